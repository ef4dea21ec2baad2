//! Finds connection requests that the device should not have sent.

use super::cell::Cell;
use super::event::{Event, EventKind};
use super::monitor::Monitor;
use crate::barring::{Outcome, Request, judge, rules};
use crate::message::Record;
use crate::usim::Profile;

/// A violation, if `record` is a connection request and every attempt that can lie behind its cause is
/// barred: by each broadcast of the cell, and by the rules of the core network that it is bound for.
pub(super) fn violation(
    monitor: &Monitor,
    profile: &Profile,
    circumstances: &Request,
    record: &Record,
) -> Option<Event> {
    let sent = rules(record.frame.channel.radio()).request(&record.tree)?;
    let (number, broadcast) = monitor.last_heard?;
    let is_barred = |request: Request| {
        let outcome =
            |cell: Cell<'_>| judge::fingerprint(&cell.snapshot, profile, &request).answer.outcome;
        monitor.broadcasts(number).all(|cell| outcome(cell) == Outcome::Barred)
    };
    if !sent.candidates(circumstances).all(is_barred) {
        return None;
    }
    let (cell, likeliest) =
        (monitor.cell(number, broadcast), sent.candidates(circumstances).next()?);
    Some(Event {
        kind: EventKind::Violation,
        time: monitor.now(),
        frame: Some(record.frame.number),
        trigger: format!("{} with cause {}", record.tree.title(), sent.cause.value()),
        cell_number: cell.number(),
        from: None,
        verdict: cell.check(profile, &likeliest),
    })
}
