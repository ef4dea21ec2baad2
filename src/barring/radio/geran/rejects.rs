//! The wait indication of IMMEDIATE ASSIGNMENT REJECT, and implicit reject (TS 44.018 3.3.1.1.1a,
//! 3.3.1.1.3.2, 3.3.1.1.3.2a, 3.5.2.1.3.4).

use std::time::Duration;

use crate::barring::checks::nas_config;
use crate::barring::checks::timers::{self, seconds};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::state::device::timers::{Scope, StartedTimer};
use crate::barring::{Attempt, Cause, Need, Timer, Update};
use crate::codec::tree::MaybeField;
use crate::message::geran::{Block as Message, Purpose};

const REJECT: &str = "ImmediateAssignmentReject";

/// T3234 and T3236 are drawn from between these (11.1.1).
const SHORTEST_BACK_OFF: Duration = Duration::from_secs(10);
const LONGEST_BACK_OFF: Duration = Duration::from_secs(200);

static T3122: Rule = Rule::new("wait indication", "TS 44.018 3.3.1.1.3.2");
static T3142: Rule = Rule::new("wait indication", "TS 44.018 3.5.2.1.3.4");
static IMPLICIT: Rule = Rule::new("implicit reject", "TS 44.018 3.3.1.1.3.2a");

const WHICH_SLOT: MissingFact = MissingFact {
    rule: &T3122,
    what: "which of the rejected requests was the device's",
    why: "is not known",
    assumed: "it is the first",
    need: Need::message(REJECT)
        .saying("Give a reject that holds only the device's request reference."),
};

/// The length of a back-off after an implicit reject, which the device draws at random.
fn drawn(timer: Timer) -> MissingFact {
    MissingFact {
        rule: &IMPLICIT,
        what: "the back-off that the device drew",
        why: "is not known",
        assumed: "it is over",
        need: Need::timer(timer.name(), "Ask about a moment 200 s after the implicit reject."),
    }
}

/// One rejected request.
#[derive(Clone, Copy)]
struct RejectedRequest<'a> {
    purpose: Purpose,
    request: MaybeField<'a>,
    wait: MaybeField<'a>,
}

impl RejectedRequest<'_> {
    fn timer(self) -> Timer {
        match self.purpose {
            Purpose::Packet => Timer::T3142,
            Purpose::Connection | Purpose::Emergency => Timer::T3122,
        }
    }

    fn length(self) -> Duration {
        Duration::from_secs(self.wait.unsigned().unwrap_or(0))
    }
}

/// The slots that differ in their effect. None unless the message is a reject.
fn slots(message: Message<'_>) -> Vec<RejectedRequest<'_>> {
    let mut slots: Vec<RejectedRequest<'_>> = Vec::new();
    for (reference, wait) in message.reject().slots() {
        let request = reference.ra();
        let slot = request.integer().map(Purpose::of).map(|purpose| RejectedRequest {
            purpose,
            request,
            wait,
        });
        let effect = |slot: &RejectedRequest<'_>| (slot.purpose, slot.length());
        slots.extend(slot.filter(|new| !slots.iter().any(|old| effect(old) == effect(new))));
    }
    slots
}

pub(super) fn apply(update: &mut Update<'_>) {
    let message = Message::of(update.message());
    let slots = slots(message);
    for timer in [Timer::T3122, Timer::T3142] {
        let own = slots.iter().filter(|slot| slot.timer() == timer);
        if let Some(longest) = own.clone().max_by_key(|slot| slot.length()) {
            update.start_for(timer, Scope::Cell, REJECT, longest.wait);
            own.for_each(|slot| update.may_end_after(timer, slot.length()));
        }
    }
    let Some((name, indicator)) = message.feature_indicator() else {
        return;
    };
    for (timer, flag) in [
        (Timer::T3234, indicator.implicit_reject_cs()),
        (Timer::T3236, indicator.implicit_reject_ps()),
    ] {
        if flag.is_true() {
            update.start(timer, Scope::Camping, LONGEST_BACK_OFF, name, flag);
            update.may_end_after(timer, SHORTEST_BACK_OFF);
        } else if update.started_by(timer) != Some(REJECT) {
            // An assignment does not show that this device was trying, and so that its timer runs.
            update.stop(timer);
        }
    }
}

pub(super) fn check(context: &mut Context<'_>) -> Flow {
    if context.is_circuit_switched() {
        wait_indication(context, Timer::T3122, &T3122, Cause::T3122)?;
        implicit_reject(context, Timer::T3234)
    } else {
        wait_indication(context, Timer::T3142, &T3142, Cause::T3142)?;
        implicit_reject(context, Timer::T3236)
    }
}

/// The start of a timer that may still be running, unless the request says outright that it is.
fn started_by_message<'a>(context: &Context<'a>, timer: Timer) -> Option<&'a StartedTimer> {
    let is_stated = context.request.timers.contains(&timer);
    timers::last_start(context, timer).filter(|started| !is_stated && started.until > context.now())
}

fn wait_indication(
    context: &mut Context<'_>,
    timer: Timer,
    rule: &'static Rule,
    cause: Cause,
) -> Flow {
    let is_exempt = timer == Timer::T3122 && context.attempt() == Attempt::Emergency;
    let exemption = "T3122 holds back an emergency call only if one was rejected";
    let Some(started) = started_by_message(context, timer) else {
        if is_exempt && timers::is_running(context, timer) {
            context.ok(rule, exemption, &[]);
            return Ok(());
        }
        return timers::wait_for(context, timer, rule, cause);
    };
    let slots = slots(Message::of(&started.cause.tree));
    let choice = match &slots[..] {
        [_] => 0,
        _ => {
            let requests: Vec<_> = slots.iter().map(|slot| slot.request).collect();
            context.assume(MissingFact { rule, ..WHICH_SLOT }, slots.len(), &requests)
        }
    };
    match slots.get(choice).filter(|slot| slot.timer() == timer) {
        Some(slot) if is_exempt && slot.purpose != Purpose::Emergency => {
            context.ok(rule, exemption, &[slot.request]);
            Ok(())
        }
        Some(slot) => {
            let until = started.since.saturating_add(slot.length());
            timers::wait_until(context, started, until, slot.wait, rule, cause)
        }
        None => Ok(()),
    }
}

/// It is low priority that counts here, and not the EAB setting.
fn implicit_reject(context: &mut Context<'_>, timer: Timer) -> Flow {
    let started = started_by_message(context, timer);
    let flag = started.map_or(MaybeField::default(), |started| started.cause.view());
    if timers::is_running(context, timer) && !nas_config::is_low_priority(context) {
        let text = "implicit reject holds back only requests of low priority";
        context.ok(&IMPLICIT, text, &[flag]);
        return Ok(());
    }
    let Some(started) = started else {
        return timers::wait_for(context, timer, &IMPLICIT, Cause::ImplicitReject);
    };
    let earliest = started.since.saturating_add(SHORTEST_BACK_OFF);
    if context.now() >= earliest && context.assume(drawn(timer), 2, &[flag]) == 0 {
        return Ok(());
    }
    let text =
        format_args!("a request of low priority is given up, and {timer} runs for 10 to 200 s");
    context.bar(&IMPLICIT, Cause::ImplicitReject, text, &[flag]).given("profile nas.low_priority");
    let (earliest, latest) = (seconds(earliest), seconds(started.until));
    Err(context.lifts(format_args!(
        "{timer} ends between {earliest} and {latest}, or the device answers paging or reselects"
    )))
}
