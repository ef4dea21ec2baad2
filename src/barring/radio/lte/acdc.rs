//! Application-specific congestion control for data communication (TS 36.331 5.3.3.2, 5.3.3.13).

use super::{SIB2, Sib2, VALIDITY};
use crate::barring::checks::{acdc, factor, plmn_selection, subscriber, timers};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Cause, Need, Roaming, Timer};
use crate::codec::tree::View;
use crate::message::rrc::lte::view::AcdcBarringPerPlmnR13;

static SUBJECT: Rule = Rule::new("subject to ACDC", "TS 24.301 annex F");
static HOME_ONLY: Rule =
    Rule::new("ACDC", "TS 36.331 5.3.3.2").with_caveat("an EHPLMN is taken to count as home");
static ACDC: Rule = Rule::new("ACDC", "TS 36.331 5.3.3.13");

const WITHHELD: MissingFact = MissingFact {
    rule: &SUBJECT,
    what: "the category whose bar started T308",
    why: "is not known",
    assumed: "it ranks below the application's",
    need: Need::timer("T308", "Ask without T308 if the barred category ranks below this one."),
};

/// T308 bars nothing in RRC. But until it ends, NAS withholds the requests of the barred category, of
/// those below it, and of applications without a category.
fn withhold(context: &mut Context<'_>) -> Flow {
    if !timers::is_running(context, Timer::T308)
        || !subscriber::special_classes(context).is_empty()
        || (context.request.acdc_category.is_some() && context.assume(WITHHELD, 2, &[]) == 0)
    {
        return Ok(());
    }
    timers::wait_for(context, Timer::T308, &SUBJECT, Cause::Acdc)
}

/// Returns whether ACDC applied.
pub(super) fn check(context: &mut Context<'_>) -> Flow<bool> {
    if !acdc::is_from_application(context) {
        return Ok(false);
    }
    withhold(context)?;
    let sib2: Sib2<'_> = context.block(SIB2, &VALIDITY);
    let common = sib2.acdc_barring_for_common_r13();
    let (home_only, categories) = match plmn_selection::entry_with_index(
        context,
        sib2.acdc_barring_per_plmn_list_r13(),
        AcdcBarringPerPlmnR13::plmn_identity_index_r13,
    ) {
        Some(own) => (own.acdc_only_for_hplmn_r13(), own.barring_per_acdc_category_list_r13()),
        None => (common.acdc_hplm_nonly_r13(), common.barring_per_acdc_category_list_r13()),
    };
    let Some(last) = categories.iter().last() else {
        return Ok(false);
    };
    if acdc::is_exempt(context, &SUBJECT) {
        return Ok(false);
    }
    if home_only.is_true() && subscriber::relation(context, &[home_only]).roaming != Roaming::Home {
        context.ok(&HOME_ONLY, "ACDC is for home devices only", &[home_only]);
        return Ok(false);
    }

    let wanted = context.request.acdc_category.map(i64::from);
    let listed = categories.iter().find(|entry| entry.acdc_category_r13().integer() == wanted);
    let entry = listed.unwrap_or(last);
    let text = match (listed, wanted) {
        (Some(_), _) => "ACDC replaces class barring, with the application's category",
        (None, Some(_)) => {
            "ACDC replaces class barring; a category that is not listed takes the last entry"
        }
        (None, None) => {
            "ACDC replaces class barring; an application without a category takes the last entry"
        }
    };
    context.ok(&ACDC, text, &[entry.acdc_category_r13()]);
    // T303 and T305 are not consulted, and RRC stops T308.
    timers::wait_for(context, Timer::T302, &ACDC, Cause::T302)?;
    let config = entry.acdc_barring_config_r13();
    if config.is_present() {
        factor::draw(
            context,
            &ACDC,
            Cause::Acdc,
            [config.ac_barring_factor_r13(), config.ac_barring_time_r13()],
            Timer::T308,
            SIB2.name,
        )?;
    } else {
        context.ok(&ACDC, "this category is not barred", &[config.untyped()]);
    }
    Ok(true)
}
