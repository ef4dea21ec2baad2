//! Which requests are subject to application-specific congestion control for data communication, on LTE
//! and UTRAN alike (TS 22.011 4.3.5.2.1, TS 24.301 annex F).

use super::subscriber;
use crate::barring::Attempt;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::Rule;

/// Whether the device supports ACDC and the request comes from an application. Data always does, and
/// signalling does if the application's category is given.
pub(crate) fn is_from_application(context: &Context<'_>) -> bool {
    let is_from_application = match context.attempt() {
        Attempt::MoData => true,
        Attempt::Attach | Attempt::MoSignalling => context.request.acdc_category.is_some(),
        _ => false,
    };
    is_from_application && context.device().acdc && !context.is_circuit_switched()
}

/// Whether a valid class 11 to 15 exempts the device, which is reported as a step.
pub(crate) fn is_exempt(context: &mut Context<'_>, rule: &Rule) -> bool {
    let is_exempt = !subscriber::special_classes(context).is_empty();
    if is_exempt {
        context
            .ok(rule, "a valid class 11-15 is not subject to ACDC", &[])
            .given("profile access_classes");
    }
    is_exempt
}
