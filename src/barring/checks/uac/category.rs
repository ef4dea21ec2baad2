//! The access category of an attempt (TS 24.501 4.5.2, table 4.5.2.2).

use crate::barring::Attempt;
use crate::barring::checks::subscriber::{self, Category};
use crate::barring::checks::{nas_config, plmn_selection};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::codec::tree::{List, MaybeField, View};
use crate::message::rrc::meaning::access_category_in_words;

pub(crate) const PAGING: u8 = 0;
const DELAY_TOLERANT: u8 = 1;
pub(crate) const EMERGENCY: u8 = 2;
const SIGNALLING: u8 = 3;
const VOICE: u8 = 4;
const VIDEO: u8 = 5;
const SMS: u8 = 6;
const DATA: u8 = 7;
pub(crate) const IMS_REGISTRATION: u8 = 9;
pub(crate) const EXCEPTION_DATA: u8 = 10;
const FIRST_OF_OPERATOR: i64 = 32;

static CATEGORY: Rule = Rule::new("access category", "TS 24.501 4.5.2");
static GROUP: Rule = Rule::new("access category 1", "TS 22.261 6.22.2.3");

/// Which devices configured for EAB the cell puts into category 1: `a`, `b`, `c` or none.
#[derive(Clone, Copy)]
pub(crate) struct Assistance<'a> {
    /// One value for each network, in order. If it is present, `common` does not count.
    pub per_plmn: List<'a, MaybeField<'a>>,
    pub common: MaybeField<'a>,
}

/// Says so if one of the `listed` categories is an operator's own, which would replace the attempt's
/// `category` on a device that has a matching definition. Only NAS signalling gives it one.
pub(crate) fn note_operator_categories<'a>(
    context: &mut Context<'_>,
    category: u8,
    mut listed: impl Iterator<Item = MaybeField<'a>>,
) {
    if context.request.access_category.is_none()
        && category != EMERGENCY
        && let Some(field) = listed.find(|number| number.integer() >= Some(FIRST_OF_OPERATOR))
    {
        let text =
            "the cell restricts an operator's own category; the attempt is taken not to be in it";
        context.note(&CATEGORY, text, &[field]);
    }
}

/// The attempt's access category, which is reported as a step.
pub(crate) fn access_category<'a>(
    context: &mut Context<'a>,
    assistance: Assistance<'a>,
) -> Flow<u8> {
    if let Some(asked) = context.request.access_category {
        let words = access_category_in_words(asked.into());
        context
            .ok(&CATEGORY, format_args!("access category {asked} ({words}), as asked"), &[])
            .given("request access_category");
        return Ok(asked);
    }
    let own = match context.attempt() {
        Attempt::PagingResponse => PAGING,
        Attempt::Emergency => EMERGENCY,
        _ if nas_config::is_exception_data(context) => EXCEPTION_DATA,
        Attempt::MoVoice => VOICE,
        Attempt::MoVideo => VIDEO,
        Attempt::MoSms => SMS,
        Attempt::Attach | Attempt::MoSignalling => SIGNALLING,
        _ => DATA,
    };
    // Category 1 ranks below paging, emergency and exception data, and replaces all the others.
    let category = if (SIGNALLING..=DATA).contains(&own) && is_delay_tolerant(context, assistance)?
    {
        let text = "access category 1 (delay tolerant) replaces the attempt's own";
        context.ok(&CATEGORY, text, &[]).given("profile nas.eab");
        DELAY_TOLERANT
    } else {
        let words = access_category_in_words(own.into());
        context.ok(&CATEGORY, format_args!("the attempt has access category {own} ({words})"), &[]);
        own
    };
    // Without the message that could put the device into category 1, its category is not known.
    let is_sure = assistance.common.nearest().is_some()
        || context.missing.is_empty()
        || context.profile.nas.eab == Some(false)
        || !(SIGNALLING..=DATA).contains(&own);
    context.access_category = is_sure.then_some(category);
    Ok(category)
}

/// Neither low priority nor a class 11 to 15 plays a part.
fn is_delay_tolerant<'a>(context: &mut Context<'a>, assistance: Assistance<'a>) -> Flow<bool> {
    let Assistance { per_plmn, common } = assistance;
    if !(per_plmn.is_present() || common.is_present())
        || !nas_config::is_configured_for_eab(context)
    {
        return Ok(false);
    }
    if nas_config::overrides(context) {
        context
            .ok(&CATEGORY, "EAB is overridden, so access category 1 does not apply", &[])
            .given("request override_eab, profile nas.eab_override");
        return Ok(false);
    }
    let field = match per_plmn.present() {
        Some(list) => plmn_selection::entry_at_position(context, list, &GROUP)?,
        None => common,
    };
    let Some(group) = Category::read(field) else {
        context.ok(&GROUP, "this PLMN puts no device into access category 1", &[field]);
        return Ok(false);
    };
    Ok(subscriber::is_in_category(context, group, &GROUP, field))
}
