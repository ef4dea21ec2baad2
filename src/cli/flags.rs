//! Words a verdict for the command line.
//!
//! The library says what a verdict needs, and what a step took from the request, without naming a flag.
//! Here the flags are put in.

use crate::barring::{Need, NeedKind, Step, Verdict};

/// Names the flags in a verdict's needs and steps.
pub(super) fn name_in(verdict: &mut Verdict) {
    for &need in &verdict.needed {
        let sentence = verdict.needs.iter_mut().find(|sentence| **sentence == need.to_string());
        if let Some((sentence, with_flags)) = sentence.zip(advice(need)) {
            *sentence = with_flags;
        }
    }
    verdict.steps.iter_mut().for_each(name_in_step);
}

/// Turns `request override_eab` into `--override-eab`. Each field of a request has a flag of its name.
pub(super) fn name_in_step(step: &mut Step) {
    if let Some(given) = step.given.as_deref().and_then(|given| given.strip_prefix("request ")) {
        let (field, rest) = given.split_at(given.find([' ', ',']).unwrap_or(given.len()));
        step.given = Some(format!("--{}{rest}", field.replace('_', "-")));
    }
}

fn advice(need: Need) -> Option<String> {
    let sentence = match (need.kind, need.name) {
        (NeedKind::Rsrp, _) => "Give it with --rsrp DBM.",
        (NeedKind::Coverage, _) => {
            "Give it with --coverage normal|enhanced, or give --rsrp DBM and the cell's SIB1."
        }
        (NeedKind::Plmn, _) => {
            "Give the PLMN with --plmn MCC-MNC, or add the message that lists the cell's PLMNs."
        }
        (NeedKind::HomeNetwork, _) => "Give the IMSI with --imsi, or in the profile.",
        (NeedKind::AccessClass, _) => {
            "Give the class with --access-class, or as access_classes in the profile."
        }
        (NeedKind::Setting, Some("nas.eab")) => {
            "Say so with --eab or --no-eab, or as nas.eab in the profile."
        }
        (NeedKind::Core, _) => return Some(format!("{need} --core 5gc asks about the 5G core.")),
        (NeedKind::Timer, Some(timer)) => {
            return Some(format!("{need} --timer {timer} says that it still runs."));
        }
        _ => return None,
    };
    Some(sentence.into())
}
