//! Implicit reject, by which a cell turns away requests of low priority (TS 44.018 3.3.1.1.1a, 3.3.1.1.2,
//! 3.3.1.1.3.2a, 3.5.2.1.2).
//!
//! Before its request, a device decodes the next paging, assignment or reject, whoever that is for. So the
//! bits are a state of the cell, which the last such message gives. The input does not show when the
//! device tried, so its back-off is counted from the last message that had the bit set.

use std::time::Duration;

use super::wait_indication::started_by_message;
use crate::barring::checks::nas_config;
use crate::barring::checks::timers::{self, seconds};
use crate::barring::checks::unevaluated::Mechanism;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::state::device::timers::Scope;
use crate::barring::{Block, Cause, Need, Timer, Update};
use crate::codec::tree::MaybeField;
use crate::message::geran::{Block as Message, Indication};

/// T3234 and T3236 are drawn from between these (11.1.1).
const SHORTEST_BACK_OFF: Duration = Duration::from_secs(10);
const LONGEST_BACK_OFF: Duration = Duration::from_secs(200);

/// For the CS and the PS domain: the timer, and the block that holds the last message if its bit could not
/// be read.
const DOMAINS: [(Timer, Block); 2] =
    [(Timer::T3234, Block::named("CCCH")), (Timer::T3236, Block::named("CCCH").with_instance(1))];

static IMPLICIT: Rule = Rule::new("implicit reject", "TS 44.018 3.3.1.1.3.2a");

static UNREADABLE: Mechanism = Mechanism {
    rule: &IMPLICIT,
    cause: Cause::ImplicitReject,
    what: "the implicit reject bit of the last paging or assignment",
    why: "could not be read",
    advice: "Add a later paging or assignment of the cell.",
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

pub(super) fn apply(update: &mut Update<'_>) {
    let message = Message::of(update.message());
    for ((timer, unread), indication) in DOMAINS.into_iter().zip(message.implicit_reject()) {
        match indication {
            Indication::Nothing => {}
            Indication::Reject(bit) => {
                update.discard(unread);
                update.start(timer, Scope::Camping, LONGEST_BACK_OFF, message.name(), bit);
                update.may_end_after(timer, SHORTEST_BACK_OFF);
            }
            Indication::NoReject => {
                update.discard(unread);
                stop_in_this_cell(update, timer);
            }
            Indication::Unreadable(_) => {
                stop_in_this_cell(update, timer);
                update.store(unread, message, Some(LONGEST_BACK_OFF));
            }
        }
    }
}

fn stop_in_this_cell(update: &mut Update<'_>, timer: Timer) {
    if update.last_start(timer).is_some() {
        update.stop(timer);
    }
}

/// It is low priority that counts here, and not the EAB setting.
pub(super) fn check(context: &mut Context<'_>) -> Flow {
    let domain = usize::from(!context.is_circuit_switched());
    let (timer, unread) = DOMAINS[domain];
    back_off(context, timer)?;
    match context.valid_block::<Message<'_>>(unread).implicit_reject()[domain] {
        Indication::Unreadable(flag) if nas_config::is_low_priority(context) => {
            UNREADABLE.may_bar(context, flag)
        }
        _ => Ok(()),
    }
}

fn back_off(context: &mut Context<'_>, timer: Timer) -> Flow {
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
