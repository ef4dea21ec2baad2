//! The reason of a verdict in words, and for an unknown one what it needs.

use super::rule::Rule;
use super::unknowns::Possibilities;
use crate::barring::verdict::percent;
use crate::barring::{Answer, Need, NeedKind, Outcome, Status, Step, Verdict};

static STRICT: Rule = Rule::new("strict", "TS 22.011 4");

pub(super) fn reason(answer: Answer) -> String {
    match (answer.cause, answer.pass_probability, answer.backoff_s) {
        (Some(cause), Some(chance), Some([shortest, longest])) if chance > 0.0 => {
            let (phrase, chance) = (cause.phrase(), percent(chance));
            format!("by {phrase}: {chance} % pass, the rest wait {shortest} to {longest} s")
        }
        (Some(cause), ..) => format!("by {}", cause.phrase()),
        _ => "nothing in the messages given bars it".into(),
    }
}

fn unknown_step(rule: &Rule, result: String) -> Step {
    let Rule { check, clause, caveat } = *rule;
    Step { check, clause, status: Status::Unknown, result, fields: Vec::new(), given: None, caveat }
}

fn add_need(verdict: &mut Verdict, need: Need) {
    if !verdict.needed.contains(&need) {
        verdict.needs.push(need.to_string());
        verdict.needed.push(need);
    }
}

/// Explains a verdict that depends on missing facts. The steps from the position `first` on held only
/// for an assumed value, so they give way to one step for each such fact.
pub(super) fn missing_facts(
    verdict: &mut Verdict,
    possibilities: &Possibilities,
    first: Option<usize>,
) {
    let dropped = verdict.steps.split_off(first.unwrap_or(verdict.steps.len()));
    let mut fields = dropped.into_iter().next().map(|step| step.fields);
    let mut clauses = Vec::new();
    for fact in &possibilities.deciding {
        let clause = format!("{} {}", fact.what, fact.why);
        let fields = fields.take().unwrap_or_default();
        verdict.steps.push(Step { fields, ..unknown_step(fact.rule, clause.clone()) });
        clauses.push(clause);
        add_need(verdict, fact.need);
        // The home network is of use only beside the selected one.
        if fact.need.kind == NeedKind::HomeNetwork && verdict.plmn.is_none() {
            add_need(verdict, Need::PLMN);
        }
    }
    let is_possible =
        |outcome: &&Outcome| possibilities.answers.iter().any(|answer| answer.outcome == **outcome);
    let possible: Vec<&str> =
        Outcome::ALL.iter().filter(is_possible).map(|outcome| outcome.name()).collect();
    verdict.reason = match possible[..] {
        [.., "unknown"] => clauses.join(", and "),
        [_] => format!("{}, so the odds are not known", clauses.join(", and ")),
        _ => format!("{}, so it may be {}", clauses.join(", and "), possible.join(" or ")),
    };
    verdict.lifts = None;
}

/// Explains a verdict whose last step could not be made.
pub(super) fn given_up(verdict: &mut Verdict, need: Need) {
    verdict.reason = verdict.steps.last().map(|step| step.result.clone()).unwrap_or_default();
    add_need(verdict, need);
    verdict.lifts = None;
}

/// Explains a verdict that is unknown only because the request is strict.
pub(super) fn missing_messages(verdict: &mut Verdict) {
    verdict.reason = format!("{} could still bar it", verdict.missing.join(" and "));
    let step = unknown_step(&STRICT, verdict.reason.clone());
    verdict.steps.push(Step { given: Some("strict".into()), ..step });
    verdict.needs.push(format!("Add the cell's {}.", verdict.missing.join(" and ")));
    verdict.needed.extend(verdict.missing.iter().copied().map(Need::message));
    verdict.lifts = None;
}
