//! Whether a refusal of the network bars the device in this cell. It is the same check on every radio.
//!
//! `bars` turns each of the network's answers into bars, `reach` says whether a bar holds in a cell now,
//! and `words` and `events` put both into words.

mod bar;
mod bars;
mod events;
mod reach;
mod usually;
mod words;

use std::fmt;
use std::time::Duration;

use super::{plmn_selection, subscriber};
use crate::barring::engine::context::Context;
use crate::barring::engine::question::Question;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::state::device::causes::{self, Consequence, Domains};
use crate::barring::state::device::history::NetworkAnswer;
use crate::barring::state::device::period::NEVER;
use crate::barring::state::device::{DeviceState, Moment};
use crate::barring::{Attempt, Cause, Domain, NasEvent, Need, NeedKind, Request};
use crate::base::Plmn;
use crate::usim::Profile;
use bar::{Bar, Holds, Reach, SpecialClasses};
use reach::{Holding, JudgedCell};

pub(crate) use events::{event_of, request_event};

static WHOSE: Rule = Rule::new("refusal", "TS 23.122 3.1");
static CIPHERED: Rule = Rule::new("refusal", "TS 24.301 4.4.5");

const WHICH_CARD: MissingFact = MissingFact {
    rule: &WHOSE,
    what: "the input shows several cards, and whether a refused one is this device's",
    why: "is not known",
    assumed: "it is not",
    need: Need::new(NeedKind::HomeNetwork, "Give the IMSI in the profile."),
};

/// A bar that holds, or may hold, in the cell that is judged.
struct Found<'a> {
    answer: &'a NetworkAnswer,
    bar: Bar,
    holding: Holding,
}

/// Bars the attempt if a refusal does, and otherwise names the last refusal in this cell.
pub(crate) fn check(context: &mut Context<'_>) -> Flow {
    let question = context.question;
    if question.is_any_device || question.request.broadcast_only {
        return Ok(());
    }
    if question.is_one_of_several {
        return check_several(context);
    }
    let Some(device) = question.device else {
        if question
            .cell
            .device
            .all()
            .any(|other| other.history.answers.iter().any(NetworkAnswer::is_refusal))
        {
            let text = "the refusals in the input were for another card, so none applies";
            context.note(&WHOSE, text, &[]).given("profile imsi");
        }
        return Ok(());
    };
    if let Some((message, _)) =
        device.ciphered.as_ref().filter(|(_, cell)| *cell == question.cell.number)
    {
        context.note(
            &CIPHERED,
            "the network's last message is ciphered, and may be a refusal",
            &[message.view()],
        );
    }
    let mut found: Vec<Found<'_>> = reaching(question, device).collect();
    found.retain(|found| applies_to_attempt(context, &found.bar));
    let lifted = found.extract_if(.., |found| found.holding == Holding::SwitchedOff).last();
    let mut is_special = || !subscriber::special_classes(context).is_empty();
    found.retain(|found| found.bar.special_classes != SpecialClasses::BarredAlone || is_special());
    // A sure bar comes before one that may hold, and a later one before an earlier.
    let mut may_ignore =
        |bar: &Bar| bar.special_classes == SpecialClasses::MayIgnore && is_special();
    let sure =
        found.iter().rfind(|found| found.holding == Holding::Sure && !may_ignore(&found.bar));
    match sure.or(found.last()) {
        Some(found) => apply(context, device, found, sure.is_some()),
        None => {
            name_last_refusal(context, device, lifted.map(|found| found.answer));
            Ok(())
        }
    }
}

/// The bars that hold in the question's cell now, or may.
fn in_force<'a>(
    question: &Question<'_>,
    device: &'a DeviceState,
) -> impl Iterator<Item = Found<'a>> {
    reaching(question, device).filter(|found| found.holding != Holding::SwitchedOff)
}

/// The same, with those that only a switch-off has lifted. For each answer the widest comes last.
fn reaching<'a>(
    question: &Question<'_>,
    device: &'a DeviceState,
) -> impl Iterator<Item = Found<'a>> {
    let here = JudgedCell::of(question);
    let answers =
        device.history.answers.iter().filter(move |answer| reach::may_reach(answer, &here));
    answers.flat_map(move |answer| {
        let bars = bars::of(answer, &device.history, question.profile, question.request);
        bars.into_iter().filter_map(move |bar| {
            let holding = reach::holding(device, answer, &bar, &here, question)?;
            Some(Found { answer, bar, holding })
        })
    })
}

fn applies_to_attempt(context: &Context<'_>, bar: &Bar) -> bool {
    let attempt = context.attempt();
    // CS fallback needs the device to be attached in both domains.
    let domains = match context.question.domain {
        Some(Domain::Cs) => Domains::Cs,
        _ if attempt == Attempt::MoCsfb => Domains::Both,
        _ => Domains::Ps,
    };
    let is_registration = matches!(attempt, Attempt::Attach | Attempt::LocationUpdate);
    let is_held = match bar.holds {
        Holds::All => true,
        Holds::AllButEmergency => attempt != Attempt::Emergency,
        Holds::Originating => !matches!(attempt, Attempt::Emergency | Attempt::PagingResponse),
        Holds::Registration => is_registration,
        Holds::Data => {
            !is_registration
                && !matches!(
                    attempt,
                    Attempt::MoSignalling | Attempt::Emergency | Attempt::PagingResponse
                )
        }
    };
    is_held && bar.domains.overlaps(domains)
}

fn apply(
    context: &mut Context<'_>,
    device: &DeviceState,
    found: &Found<'_>,
    is_sure: bool,
) -> Flow {
    let Found { answer, bar, holding } = found;
    let rule =
        Rule::new("refusal", bar.clause.unwrap_or(causes::clause(answer.protocol, answer.kind)));
    let (fields, question) = ([answer.source.view()], context.question);
    // Most evaluations write no words, so these are made only when they are written.
    let text = fmt::from_fn(|f| {
        let area = plmn_selection::area_used(&answer.place, question.profile, question.request);
        write!(f, "{}: {}", words::refusal(answer), words::bar(answer, bar, area))
    });
    if !is_sure {
        context.note(&rule, &text, &fields);
        let fact = holding.missing_fact(bar);
        if let Some(end) = words::ends(answer, bar) {
            context.note(&rule, format_args!("it ends {end}"), &[]);
        }
        if context.assume(fact, 2, &[]) == 0 {
            return Ok(());
        }
    }
    // TS 23.122 3.5.
    if context.attempt() == Attempt::Emergency {
        context.ok(
            &rule,
            format_args!("{text}; an emergency call is made in limited service"),
            &fields,
        );
        context.is_in_limited_service = true;
        return Ok(());
    }
    if let Some((Moment { order, frame: Some(frame) }, cell)) = device.last_request
        && order > answer.order
        && cell == question.cell.number
    {
        let text = format_args!(
            "the device asked here again in frame {frame}, so it may have been restarted"
        );
        context.note(&rule, text, &[]);
    }
    context.bar(&rule, bar.cause, text, &fields);
    Err(context.lifts(fmt::from_fn(|f| f.write_str(&words::lifts(answer, bar)))))
}

/// A refusal that bars nothing now is still worth knowing of: the one that a switch-off has `lifted`, or
/// else the last in this cell.
fn name_last_refusal(
    context: &mut Context<'_>,
    device: &DeviceState,
    lifted: Option<&NetworkAnswer>,
) {
    let cell = context.cell.number;
    let last = device.history.answers.iter().rfind(|answer| answer.place.cell() == cell);
    let last = last.filter(|answer| answer.is_refusal() && answer.back_off.is_none());
    let Some(answer) = lifted.or(last) else { return };
    let (rule, question) =
        (Rule::new("refusal", causes::clause(answer.protocol, answer.kind)), context.question);
    let outcome = match device.switched_off {
        _ if answer.is_heeded == Some(false) => {
            "the device ignores it, since it is not protected".into()
        }
        _ if bars::of(answer, &device.history, question.profile, question.request).is_empty() => {
            "it sets no bar".into()
        }
        Some(Moment { frame: None, .. }) if lifted.is_some() => {
            "the device has been switched off since, which lifts it".into()
        }
        Some(Moment { frame: Some(frame), .. }) if lifted.is_some() => {
            format!(
                "the device is taken to have been switched off in frame {frame}, which lifts it"
            )
        }
        _ => "it does not bar this attempt now".into(),
    };
    context.note(
        &rule,
        format_args!("{}: {outcome}", words::refusal(answer)),
        &[answer.source.view()],
    );
}

/// The profile does not say which of the input's cards it is, so no refusal binds it for sure.
fn check_several(context: &mut Context<'_>) -> Flow {
    let question = context.question;
    let is_refused = |device: &DeviceState| {
        let mut timers = device.timers.applying_in(question.cell.number);
        let backs_off = timers.any(|it| it.until > question.cell.now);
        backs_off || in_force(question, device).any(|found| applies_to_attempt(context, &found.bar))
    };
    let is_any_refused =
        question.cell.device.all().filter(|device| device.may_be(question.profile)).any(is_refused);
    if !is_any_refused
        || context.attempt() == Attempt::Emergency
        || context.assume(WHICH_CARD, 2, &[]) == 0
    {
        return Ok(());
    }
    Err(context
        .bar(&WHOSE, Cause::ServiceRefused, "the network has refused this card", &[])
        .lifts("that bar ends"))
}

/// The refusals to list with a verdict: those in its cell, and those whose bars reach it.
pub(crate) fn listed(question: &Question<'_>) -> Vec<NasEvent> {
    let mut events = Vec::new();
    for device in question.cell.device.all().filter(|_| !question.request.broadcast_only) {
        let applies = device.may_be(question.profile);
        let barring: Vec<u64> =
            in_force(question, device).map(|found| found.answer.order).collect();
        let is_listed = |answer: &&NetworkAnswer| {
            let backs_off = answer.back_off.is_some_and(|(timer, period)| {
                period.until > question.cell.now && device.timers.may_run(timer, question.cell.now)
            });
            answer.place.cell() == question.cell.number
                || (applies && (backs_off || barring.contains(&answer.order)))
        };
        let refusals =
            device.history.answers.iter().filter(|answer| answer.is_refusal()).filter(is_listed);
        events.extend(
            refusals.map(|answer| event_of(device, answer, question.profile, question.request)),
        );
    }
    events
}

/// The networks that automatic selection surely leaves out, because a reject has forbidden them. A
/// reject counts only if the input shows which network gave it.
pub(crate) fn forbidden_plmns(
    device: &DeviceState,
    profile: &Profile,
    request: &Request,
    now: Duration,
) -> Vec<Plmn> {
    let forbids = |answer: &&NetworkAnswer| {
        let is_sure = |bar: &Bar| {
            bar.reach == Reach::Plmn
                && bar.domains == Domains::Both
                && bar.period.holds_at(now) == Some(true)
        };
        matches!(answer.consequence, Consequence::Plmn(_))
            && bars::of(answer, &device.history, profile, request).iter().any(is_sure)
            && !device.history.after(answer).iter().any(|later| {
                later.accepted.is_some()
                    && answer.place.is_same_network(&later.place, &[]) != Some(false)
            })
    };
    device
        .history
        .answers
        .iter()
        .filter(forbids)
        .filter_map(|answer| answer.place.shown()?.plmn)
        .collect()
}

/// The first moment after `now` at which a bar ends or may end, and whether it surely does.
pub(crate) fn next_end(
    device: &DeviceState,
    profile: &Profile,
    request: &Request,
    now: Duration,
) -> Option<(Duration, bool)> {
    let bars = device
        .history
        .answers
        .iter()
        .flat_map(|answer| bars::of(answer, &device.history, profile, request));
    let ends = bars.flat_map(|Bar { period, .. }| {
        [(period.until, true), (period.sure_until, period.sure_until == period.until)]
    });
    ends.filter(|&(end, _)| end > now && end != NEVER).min()
}
