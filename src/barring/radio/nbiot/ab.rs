//! Access barring (TS 36.331 5.3.3.14). It applies to every NB-IoT device, configured for EAB or not,
//! and has no draw and no timer.

use super::updates::sib2_tag;
use super::{
    ESTABLISHMENT, MIB, Mib, SIB1, SIB2, SIB14, Sib1, Sib2, Sib14, VALIDITY, sib14_schedule,
};
use crate::barring::checks::signal::Threshold;
use crate::barring::checks::subscriber::{self, Category};
use crate::barring::checks::{acquisition, nas_config, plmn_selection};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Attempt, Cause, Need};
use crate::codec::tree::{List, MaybeField, View};
use crate::message::rrc::lte::view::AbConfigNbR13;
use crate::message::rrc::meaning::{barred_classes, exempt_classes};

const AB: Rule = Rule::new("access barring", "TS 36.331 5.3.3.14");
static BARRING: Rule = AB;
static BY_SIGNAL: Rule = AB.with_caveat("thresholds read on LTE's scale");
static ENABLING: Rule = Rule::new("access barring", "TS 36.331 5.2.1.7");

const ENABLED: MissingFact = MissingFact {
    rule: &ENABLING,
    what: "whether MIB-NB enables barring",
    why: "is not known",
    assumed: "it does not",
    need: Need::message("MIB-NB"),
};

pub(super) fn check(context: &mut Context<'_>) -> Flow {
    if context.attempt() == Attempt::PagingResponse {
        context.ok(&ESTABLISHMENT, "a paging response is not subject to access barring", &[]);
        return Ok(());
    }
    let Some(sib14) = in_force(context, Cause::Ab)? else {
        return Ok(());
    };
    if let Some(other) = sib14.uac_param_r16().present() {
        let text = "the barring for a 5G core does not count here";
        context.note(&BARRING, text, &[other.untyped()]).given("request core epc");
    }
    let is_exception = nas_config::is_exception_data(context);
    by_signal(context, sib14, is_exception)?;

    let parameters = sib14.ab_param_r13();
    let config = match parameters.ab_per_plmn_list_r13().present() {
        Some(list) => plmn_selection::entry_at_position(context, list, &BARRING)?.ab_config_r13(),
        None => parameters.ab_common_r13(),
    };
    let Some(category) = Category::read(config.ab_category_r13()) else {
        let absent = if parameters.is_present() { config.untyped() } else { parameters.untyped() };
        context.ok(&BARRING, "no class is barred in this PLMN", &[absent]);
        return Ok(());
    };
    if subscriber::is_in_category(context, category, &BARRING, config.ab_category_r13()) {
        by_class(context, config, is_exception)?;
    }
    Ok(())
}

/// SIB14-NB, if it is broadcast and MIB-NB enables it for the core network asked about. A cell sends
/// that block in order to bar, so without a MIB-NB one that is held counts as enabled.
pub(super) fn in_force<'a>(context: &mut Context<'a>, cause: Cause) -> Flow<Option<Sib14<'a>>> {
    let enabled = context.valid_block::<Mib<'_>>(MIB).enabled(context.request.core);
    let is_held = context.valid_block::<Sib14<'_>>(SIB14).is_present();
    if enabled.is_present() && !enabled.is_true() {
        let text = if is_held {
            "barring is switched off, so SIB14-NB has no effect"
        } else {
            "barring is switched off"
        };
        context.ok(&ENABLING, text, &[enabled]);
        return Ok(None);
    }
    let schedule = sib14_schedule(context.block(SIB1, &VALIDITY));
    if !schedule.is_sent(context) {
        if schedule.list.is_present() {
            context.ok(
                &ENABLING,
                "no barring: SIB1-NB does not schedule SIB14-NB",
                &[schedule.list],
            );
        } else if enabled.is_true() {
            acquisition::await_block(
                context,
                &ENABLING,
                cause,
                SIB14.name,
                "is enabled but was not seen",
                &[enabled],
            )?;
        }
        return Ok(None);
    }
    if enabled.is_true() {
        context.ok(&ENABLING, "barring is switched on", &[enabled]);
    } else if is_held {
        context.note(&ENABLING, "no MIB-NB says otherwise, so SIB14-NB is taken as enabled", &[]);
    } else if context.assume(ENABLED, 2, &[schedule.entry.unwrap_or_default()]) == 0 {
        return Ok(None);
    }
    schedule.acquire(context, cause)
}

/// The rule to cite for a bar by SIB14-NB, which says so if no MIB-NB has confirmed it.
pub(super) fn as_enabled(context: &Context<'_>, rule: Rule) -> Rule {
    if context.valid_block::<Mib<'_>>(MIB).is_present() {
        rule
    } else {
        rule.with_caveat("unless MIB-NB switches barring off")
    }
}

/// `ab-PerNRSRP`, which ignores category, bitmap and PLMN.
pub(super) fn by_signal<'a>(
    context: &mut Context<'a>,
    sib14: Sib14<'a>,
    is_exception: bool,
) -> Flow {
    let Some(selector) = sib14.ab_per_nrsrp_r15().present() else {
        return Ok(());
    };
    if is_exception {
        context.ok(&BARRING, "barring by signal level spares exception data", &[selector]);
        return Ok(());
    }
    let special = subscriber::special_classes(context);
    if !special.is_empty() {
        context.ok(
            &BARRING,
            format_args!("barring by signal level spares {}", special.in_words()),
            &[selector],
        );
        return Ok(());
    }
    context.expect_block(SIB2);
    // A new value tag in MIB-NB may or may not mean a new SIB2-NB, if that block has a tag of its own.
    // Until the next SIB1-NB tells, its thresholds are not known.
    let sib1: Sib1<'_> = context.sysinfo().latest(SIB1);
    let is_in_question =
        sib2_tag(sib1).is_present() && context.staleness(SIB1).is_some_and(View::is_present);
    let list = if is_in_question {
        List::at(MaybeField::default())
    } else {
        let config = context.valid_block::<Sib2<'_>>(SIB2).radio_resource_config_common_r13();
        config.nprach_config_r13().rsrp_thresholds_prach_info_list_r13()
    };
    Threshold {
        rule: &BY_SIGNAL,
        cause: Cause::Ab,
        block: SIB14.name,
        selector,
        list,
        list_need: Need::message(SIB2.name).saying("Add the present SIB1-NB, and a SIB2-NB whose rsrp-ThresholdsPrachInfoList has that entry."),
        p_max: sib1.p_max_r13(),
    }
    .check(context)
}

fn by_class(context: &mut Context<'_>, config: AbConfigNbR13<'_>, is_exception: bool) -> Flow {
    let (bitmap, special_bitmap) =
        (config.ab_barring_bitmap_r13(), config.ab_barring_for_special_ac_r13());
    // The flag cannot be sent as FALSE: its absence is what spares exception data.
    let exception_flag = config.ab_barring_for_exception_data_r13();
    if is_exception && !exception_flag.is_present() {
        context.ok(&BARRING, "exception data is spared", &[exception_flag]);
        return Ok(());
    }
    let special = subscriber::special_classes(context);
    let exempt = special & exempt_classes(special_bitmap);
    if !exempt.is_empty() {
        context.ok(&BARRING, format_args!("exempt by {}", exempt.in_words()), &[special_bitmap]);
        return Ok(());
    }
    // A special class without an exemption is no worse off than any other device.
    let barred = barred_classes(bitmap);
    let (hit, own) = subscriber::is_hit_by(context, barred);
    if !hit {
        context.ok(
            &BARRING,
            format_args!("barring spares {}", (own & !barred).in_words()),
            &[bitmap],
        );
        return Ok(());
    }
    let fields =
        [(bitmap, true), (exception_flag, is_exception), (special_bitmap, !special.is_empty())];
    let fields: Vec<_> =
        fields.into_iter().filter_map(|(field, counts)| counts.then_some(field)).collect();
    let text = format_args!("SIB14-NB bars {}", (own | special).in_words());
    context.bar(&as_enabled(context, AB), Cause::Ab, text, &fields);
    Err(context.lifts(format_args!(
        "SIB14-NB stops barring {}, or MIB-NB switches barring off",
        own.in_words()
    )))
}
