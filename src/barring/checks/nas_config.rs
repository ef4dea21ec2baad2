//! The NAS settings of the profile that shape a request: EAB, low priority and exception data
//! (TS 24.368 clause 5; TS 24.301 annex D; TS 24.008 annex L).

use super::subscriber;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::Rule;
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Attempt, Need};
use crate::base::channel::Radio;

static SETTINGS: Rule = Rule::new("NAS configuration", "TS 31.102 4.2.94");

const fn missing(what: &'static str, key: &'static str) -> MissingFact {
    MissingFact {
        rule: &SETTINGS,
        what,
        why: "is not known",
        assumed: "it is not",
        need: Need::setting(key),
    }
}

const EAB: MissingFact = missing("whether the device is configured for EAB", "nas.eab");
const OVERRIDE: MissingFact = missing("whether overriding EAB is permitted", "nas.eab_override");
const LOW_PRIORITY: MissingFact =
    missing("whether the device is set to low priority", "nas.low_priority");
const EXCEPTION_DATA: MissingFact =
    missing("whether exception data is permitted", "nas.exception_data");

/// A setting's value, or each value in turn if the profile leaves it open.
fn setting(context: &mut Context<'_>, value: Option<bool>, fact: MissingFact) -> bool {
    value.unwrap_or_else(|| context.assume(fact, 2, &[]) == 1)
}

pub(crate) fn is_configured_for_eab(context: &mut Context<'_>) -> bool {
    setting(context, context.profile.nas.eab, EAB)
}

pub(crate) fn is_configured_for_low_priority(context: &mut Context<'_>) -> bool {
    // What the input shows wins over the profile, where the setting is off by default.
    let is_shown = context.question.device.is_some_and(|device| device.is_low_priority);
    (is_shown && !context.question.is_any_device)
        || setting(context, context.profile.nas.low_priority, LOW_PRIORITY)
}

pub(crate) fn may_send_exception_data(context: &mut Context<'_>) -> bool {
    setting(context, context.profile.nas.exception_data, EXCEPTION_DATA)
}

/// Whether the attempt counts as exception data. Without permission it is ordinary data, which is
/// reported as a step (TS 24.301 D.1, TS 24.501 4.5.2).
pub(crate) fn is_exception_data(context: &mut Context<'_>) -> bool {
    if context.attempt() != Attempt::ExceptionData {
        return false;
    }
    let permitted = may_send_exception_data(context);
    if !permitted {
        context
            .note(&SETTINGS, "exception data is not permitted, so this is ordinary data", &[])
            .given("profile nas.exception_data");
    }
    permitted
}

/// Whether an override is both asked for and permitted. The CS domain has none (TS 24.008 L.1).
pub(crate) fn overrides(context: &mut Context<'_>) -> bool {
    context.request.override_eab
        && !context.is_circuit_switched()
        && setting(context, context.profile.nas.eab_override, OVERRIDE)
}

/// Whether the attempt gets the treatment of an emergency call. Packet access on GERAN has none
/// (TS 44.018 3.5.2.1.1, TS 24.008 table L.1.2).
pub(crate) fn is_emergency_call(context: &Context<'_>) -> bool {
    context.attempt() == Attempt::Emergency
        && (context.cell.radio != Radio::Geran || context.is_circuit_switched())
}

/// Whether the attempt is one that neither EAB nor low priority ever applies to.
pub(crate) fn is_urgent(context: &Context<'_>) -> bool {
    is_emergency_call(context) || context.attempt() == Attempt::PagingResponse
}

/// Whether the request carries the low priority indicator (TS 24.008 1.8, TS 24.301 4.2A).
pub(crate) fn is_low_priority(context: &mut Context<'_>) -> bool {
    !is_urgent(context)
        && is_configured_for_low_priority(context)
        && subscriber::special_classes(context).is_empty()
        && !overrides(context)
}
