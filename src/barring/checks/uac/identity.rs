//! The device's access identities (TS 24.501 4.5.2, table 4.5.2.1). Classes 0 to 9 play no part.

use crate::barring::Roaming;
use crate::barring::checks::subscriber;
use crate::barring::engine::context::Context;
use crate::barring::engine::question::PlmnRelation;
use crate::barring::engine::rule::Rule;
use crate::base::AccessClasses;
use crate::codec::tree::MaybeField;
use crate::message::rrc::meaning::{exempt_identities, identities_in_words};

static VALIDITY: Rule = Rule::new("access identities", "TS 24.501 4.5.2")
    .with_caveat("unless the network grants it at registration");

/// Whether identities 1 and 2 on the card count: in a home network, or in the home country.
fn honours_priority_services(relation: PlmnRelation) -> bool {
    relation.home_country || relation.roaming == Roaming::Home
}

/// Identities 1 (MPS) and 2 (MCS), as far as the card has them.
fn held_priority_services(context: &Context<'_>) -> AccessClasses {
    AccessClasses::flagged([1, 2], [context.profile.mps, context.profile.mcs])
}

/// Those of identities 1, 2 and 11 to 15 that the device has and that are valid here.
pub(crate) fn access_identities(context: &mut Context<'_>) -> AccessClasses {
    let services = held_priority_services(context);
    if !services.is_empty() && honours_priority_services(subscriber::relation(context, &[])) {
        services | subscriber::special_classes(context)
    } else {
        subscriber::special_classes(context)
    }
}

/// Says which identities on the card do not count here, if that is known.
pub(crate) fn report_invalid_identities(context: &mut Context<'_>) {
    subscriber::report_invalid_classes(context);
    let services = held_priority_services(context);
    if !services.is_empty()
        && context.question.relation.is_some_and(|relation| !honours_priority_services(relation))
    {
        let text =
            format_args!("not valid abroad, so not counted: {}", identities_in_words(services));
        context.note(&VALIDITY, text, &[]).given("profile mps, mcs");
    }
}

/// Whether a valid identity has a 0 in `uac-BarringForAccessIdentity`, which is reported as a
/// step. A 1 does not bar: it leaves the device to the draw.
pub(crate) fn is_exempt_by_identity(
    context: &mut Context<'_>,
    rule: &Rule,
    bitmap: MaybeField<'_>,
) -> bool {
    let exempt = access_identities(context) & exempt_identities(bitmap);
    if !exempt.is_empty() {
        context.ok(rule, format_args!("exempt by {}", identities_in_words(exempt)), &[bitmap]);
    }
    !exempt.is_empty()
}
