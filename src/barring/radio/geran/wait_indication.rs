//! The wait indication of IMMEDIATE ASSIGNMENT REJECT (TS 44.018 3.3.1.1.3.2, 3.5.2.1.3.4).

use std::time::Duration;

use super::SI3;
use super::stored::Stored;
use crate::barring::checks::timers;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::state::device::timers::{Scope, StartedTimer};
use crate::barring::{Attempt, Cause, Need, Timer, Update};
use crate::codec::tree::MaybeField;
use crate::message::geran::{Block as Message, Purpose};

const REJECT: &str = "ImmediateAssignmentReject";

/// The longest that T3126 and T3146 last (11.1.1).
const LONGEST_LISTENING: Duration = Duration::from_secs(5);

static T3122: Rule = Rule::new("wait indication", "TS 44.018 3.3.1.1.3.2");
static T3142: Rule = Rule::new("wait indication", "TS 44.018 3.5.2.1.3.4");

const WHICH_SLOT: MissingFact = MissingFact {
    rule: &T3122,
    what: "which of the rejected requests was the device's",
    why: "is not known",
    assumed: "it is the first",
    need: Need::message(REJECT)
        .saying("Give a reject that holds only the device's request reference."),
};

const WHICH_REJECT: MissingFact = MissingFact {
    what: "whether the device still ignored further rejects when the second came",
    assumed: "the shorter wait holds",
    need: Need::message(REJECT).saying("Give only the reject that the device obeyed."),
    ..WHICH_SLOT
};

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

/// The shortest that T3126 and T3146 last in a cell: T + 2S slots of its RACH (11.1.1, table 3.3.1.1.2.1).
/// What is not known of the cell takes the value that makes it shortest.
fn shortest_listening(stored: Stored<'_>) -> Duration {
    const T: [u32; 16] = [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 20, 25, 32, 50];
    const MULTIFRAME: Duration = Duration::from_micros(235_385);
    let code = stored.rach().0.tx_integer().unsigned().unwrap_or(0);
    let t = T.get(code as usize).copied().unwrap_or(T[0]);
    let [s_alone, s_combined] = match t {
        3 | 8 | 14 | 50 => [55, 41],
        4 | 9 | 16 => [76, 52],
        5 | 10 | 20 => [109, 58],
        6 | 11 | 25 => [163, 86],
        _ => [217, 115],
    };
    // A CCCH that is combined with dedicated channels has 27 RACH slots in 51 frames.
    let configuration = stored.message(SI3).si3().control_channel_description().ccch_conf();
    let (s, slots) =
        if configuration.integer() == Some(1) { (s_combined, 27) } else { (s_alone, 51) };
    MULTIFRAME * (t + 2 * s) / slots
}

pub(super) fn apply(update: &mut Update<'_>) {
    let slots = slots(Message::of(update.message()));
    // TS 24.008 4.4.4.9: a change of cell resets T3122. Nothing says so of T3142.
    for (timer, scope) in [(Timer::T3122, Scope::Camping), (Timer::T3142, Scope::Cell)] {
        let own = slots.iter().filter(|slot| slot.timer() == timer);
        let Some(longest) = own.clone().max_by_key(|slot| slot.length()) else { continue };
        let now = update.now;
        let mut ends: Vec<Duration> = own.map(|slot| now.saturating_add(slot.length())).collect();
        // After a reject, the device ignores further ones until T3126 or T3146 ends. Where that may or
        // may not have happened, either wait may hold.
        match update.last_start(timer).filter(|first| now - first.since < LONGEST_LISTENING) {
            Some(first) if now - first.since < shortest_listening(Stored(update.sysinfo())) => {
                continue;
            }
            Some(first) if first.until > now.saturating_add(longest.length()) => {}
            first => {
                ends.extend(first.iter().flat_map(|first| &first.possible_ends));
                update.start_for(timer, scope, REJECT, longest.wait);
            }
        }
        for end in ends {
            update.may_end_after(timer, end.saturating_sub(now));
        }
        update.effect.has_changed = true;
    }
}

pub(super) fn check(context: &mut Context<'_>) -> Flow {
    if context.is_circuit_switched() {
        wait_indication(context, Timer::T3122, &T3122, Cause::T3122)
    } else {
        wait_indication(context, Timer::T3142, &T3142, Cause::T3142)
    }
}

/// The start of a timer that may still be running, unless the request says outright that it is.
pub(super) fn started_by_message<'a>(
    context: &Context<'a>,
    timer: Timer,
) -> Option<&'a StartedTimer> {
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
    let end_of = |slot: &RejectedRequest<'_>| started.since.saturating_add(slot.length());
    let is_other_wait_over = |&end: &Duration| {
        end <= context.now()
            && !slots.iter().any(|slot| slot.timer() == timer && end_of(slot) == end)
    };
    if started.possible_ends.iter().any(is_other_wait_over)
        && context.assume(MissingFact { rule, ..WHICH_REJECT }, 2, &[started.cause.view()]) == 0
    {
        return Ok(());
    }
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
        Some(slot) => timers::wait_until(context, started, end_of(slot), slot.wait, rule, cause),
        None => Ok(()),
    }
}
