//! The parts of extended access barring that are the same on every radio (TS 22.011 4.3.4).

use super::nas_config;
use super::subscriber::{self, Category};
use crate::barring::Cause;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::base::AccessClasses;
use crate::codec::tree::MaybeField;

/// Whether the attempt is subject to EAB, which is reported as a step. A valid class 11 to 15 is an
/// exemption if it is among the `exempting` ones.
pub(crate) fn is_subject(context: &mut Context<'_>, rule: &Rule, exempting: AccessClasses) -> bool {
    if context.profile.nas.eab != Some(false) && nas_config::is_urgent(context) {
        let attempt = context.attempt();
        context.ok(rule, format_args!("{attempt} is never subject to EAB"), &[]);
        return false;
    }
    if !nas_config::is_configured_for_eab(context) {
        context.ok(rule, "device is not configured for EAB", &[]).given("profile nas.eab");
        return false;
    }
    let special = subscriber::special_classes(context) & exempting;
    if !special.is_empty() {
        context
            .ok(rule, format_args!("exempt from EAB by {}", special.in_words()), &[])
            .given("profile access_classes");
        return false;
    }
    if nas_config::overrides(context) {
        context
            .ok(rule, "EAB is overridden", &[])
            .given("request override_eab, profile nas.eab_override");
        return false;
    }
    if context.request.override_eab {
        let why = if context.is_circuit_switched() {
            "the CS domain has none"
        } else {
            "the profile does not permit one"
        };
        context.note(rule, format_args!("an override of EAB was asked for, but {why}"), &[]);
    }
    let classes = if exempting == AccessClasses::SPECIAL { "valid" } else { "valid and open" };
    context
        .ok(rule, "device is subject to EAB", &[])
        .given(format_args!("profile nas.eab, no {classes} class 11-15"));
    true
}

/// Whether an EAB block could bar this attempt, as far as that is known without assuming a missing fact.
pub(crate) fn may_be_subject(context: &mut Context<'_>, exempting: AccessClasses) -> bool {
    let nas = context.profile.nas;
    let exempt = context.question.relation.is_some()
        && subscriber::special_classes(context).intersects(exempting);
    let overridden = nas.eab_override.is_some() && nas_config::overrides(context);
    nas.eab != Some(false) && !nas_config::is_urgent(context) && !exempt && !overridden
}

/// The last test of EAB on every radio: barred if the device is in the category and the bitmap
/// hits its class (TS 22.011 4.3.4.1). `fields` are the category's and the bitmap's.
pub(crate) fn apply(
    context: &mut Context<'_>,
    rule: &Rule,
    category: Category,
    barred: AccessClasses,
    fields: [MaybeField<'_>; 2],
    block: &str,
) -> Flow {
    if !subscriber::is_in_category(context, category, rule, fields[0]) {
        return Ok(());
    }
    let (hit, own) = subscriber::is_hit_by(context, barred);
    if !hit {
        context.ok(rule, format_args!("EAB spares {}", (own & !barred).in_words()), &fields[1..]);
        return Ok(());
    }
    let or_override = match context.profile.nas.eab_override {
        Some(true) if !context.is_circuit_switched() => ", or the application overrides EAB",
        _ => "",
    };
    context.bar(rule, Cause::Eab, format_args!("EAB bars {}", own.in_words()), &fields[1..]);
    let whose = if subscriber::knows_ordinary_class(context) {
        own.in_words().to_string()
    } else {
        "the device's class".into()
    };
    Err(context.lifts(format_args!("{block} stops barring {whose}{or_override}")))
}
