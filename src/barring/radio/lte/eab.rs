//! Extended access barring (TS 36.331 5.3.3.12). It has no draw and no timer.

use super::sib1::sib14_schedule;
use super::{SIB1, SIB2, SIB14, Sib1, Sib2, Sib14, VALIDITY, coverage};
use crate::barring::checks::signal::Threshold;
use crate::barring::checks::subscriber::Category;
use crate::barring::checks::{eab, plmn_selection};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Cause, Coverage, Need, NeedKind};
use crate::base::AccessClasses;
use crate::codec::tree::{List, MaybeField, View};
use crate::message::rrc::meaning::barred_classes;

static SUBJECT: Rule = Rule::new("subject to EAB", "TS 24.301 D.1");
static EAB: Rule = Rule::new("extended access barring", "TS 36.331 5.3.3.12");

pub(super) fn check(context: &mut Context<'_>) -> Flow {
    let schedule = sib14_schedule(context.block(SIB1, &VALIDITY));
    if !schedule.is_sent(context) {
        if schedule.list.is_present() && context.profile.nas.eab != Some(false) {
            context.ok(&EAB, "no EAB: SIB1 does not schedule SIB14", &[schedule.list]);
        }
        return Ok(());
    }
    // The clause itself exempts nobody: NAS just never marks some requests as subject to EAB.
    if !eab::is_subject(context, &SUBJECT, AccessClasses::SPECIAL) {
        return Ok(());
    }
    let Some(sib14) = schedule.acquire::<Sib14<'_>>(context, Cause::Eab)? else {
        return Ok(());
    };
    // This ignores category, bitmap and PLMN.
    by_signal(context, &EAB, Cause::Eab, SIB14.name, sib14.eab_per_rsrp_r15())?;

    let parameters = sib14.eab_param_r11();
    let config = match parameters.eab_per_plmn_list_r11().present() {
        Some(list) => plmn_selection::entry_at_position(context, list, &EAB)?.eab_config_r11(),
        None => parameters.eab_common_r11(),
    };
    let (category, bitmap) = (config.eab_category_r11(), config.eab_barring_bitmap_r11());
    match Category::read(category) {
        Some(letter) => eab::apply(
            context,
            &EAB,
            letter,
            barred_classes(bitmap),
            [category, bitmap],
            SIB14.name,
        ),
        None => {
            let absent =
                if parameters.is_present() { config.untyped() } else { parameters.untyped() };
            context.ok(&EAB, "EAB bars no class in this PLMN", &[absent]);
            Ok(())
        }
    }
}

/// Applies `selector`, which `block` sends: `thresh0` to `thresh3`, or absent.
pub(super) fn by_signal<'a>(
    context: &mut Context<'a>,
    rule: &'static Rule,
    cause: Cause,
    block: &'static str,
    selector: MaybeField<'a>,
) -> Flow {
    if !selector.is_present() {
        return Ok(());
    }
    let sib1: Sib1<'_> = context.block(SIB1, &VALIDITY);
    if !selector.is("thresh0") {
        let prach = context
            .valid_block::<Sib2<'_>>(SIB2)
            .radio_resource_config_common()
            .prach_config_common_v1310();
        // TS 36.331 6.3.2: the thresholds are to be ignored if there is only CE level 0.
        let list = match prach.prach_parameters_list_ce_r13().iter().count() {
            1 => List::at(MaybeField::default()),
            _ => prach.rsrp_thresholds_prach_info_list_r13(),
        };
        return Threshold {
            rule,
            cause,
            block,
            selector,
            list,
            list_need: Need::message(SIB2.name).saying("Add a SIB2 whose rsrp-ThresholdsPrachInfoList has that entry and that has more than one CE level."),
            p_max: sib1.p_max(),
        }
        .check(context);
    }
    let fact = MissingFact {
        rule,
        what: "the coverage",
        why: "was not given",
        assumed: "it is normal",
        need: Need::new(NeedKind::Coverage, "Give the coverage, or the RSRP and the cell's SIB1."),
    };
    let enhanced = match coverage::coverage(context, sib1) {
        Some(coverage) => coverage == Coverage::Enhanced,
        None => context.assume(fact, 2, &[selector]) == 1,
    };
    if enhanced {
        context.bar(rule, cause, "device is in enhanced coverage", &[selector]);
        return Err(
            context.lifts(format_args!("the device reaches normal coverage or {block} changes"))
        );
    }
    if context.request.coverage == Some(Coverage::Enhanced) {
        let text = "the signal meets the criterion for normal coverage, so thresh0 does not apply";
        context.ok(rule, text, &[selector, sib1.cell_selection_info().q_rx_lev_min()]);
    } else {
        context.ok(rule, "device is in normal coverage", &[selector]);
    }
    Ok(())
}
