//! Finds requests that the device should not have sent.

use super::event::{Event, EventKind};
use super::monitor::Monitor;
use crate::barring::{Answer, Cause, Latest, Outcome, Request, judge, rules, signalling};
use crate::message::Record;
use crate::usim::Profile;

/// The bars that a device keeps in lists. A restart or a manual selection lifts them, and neither shows on
/// the air, so a request in spite of them is no proof of a fault.
const UNPROVABLE: [Cause; 5] = [
    Cause::ForbiddenArea,
    Cause::ForbiddenPlmn,
    Cause::CardInvalid,
    Cause::RetryWait,
    Cause::ServiceRefused,
];
const BACK_OFFS: [Cause; 3] = [Cause::T3246, Cause::T3346, Cause::T3448];

/// A violation, if `record` is a request and every attempt that can lie behind it is barred: by each
/// broadcast of the cell that the device reads, and by the rules of the core network that it is bound for.
pub(crate) fn violation(
    monitor: &Monitor,
    profile: &Profile,
    circumstances: &Request,
    record: &Record,
) -> Option<Event> {
    let (number, broadcast) = monitor.last_heard?;
    let (sent, domain) = match &monitor.device.latest {
        Some(Latest::Request(..)) => signalling::nas_request(&monitor.device, &record.tree)?,
        _ if record.frame.channel.is_uplink() => {
            (rules(record.frame.channel.radio()).request(&record.tree)?, None)
        }
        _ => return None,
    };
    // A modem logs a NAS request before it asks RRC, which may then bar it. Only NAS's own back-off holds
    // it back earlier.
    let was_sent = !record.frame.is_nas_logged_by_modem();
    let cell = monitor.cell(number, broadcast).as_read_by(&profile.device);
    let is_barred = |request: Request| {
        monitor.broadcasts(number).filter(|cell| cell.is_read_by(&profile.device)).all(|cell| {
            let Answer { outcome, cause, .. } =
                judge::fingerprint(&cell.snapshot, profile, &request).answer;
            let counts = |cause| {
                if was_sent { !UNPROVABLE.contains(&cause) } else { BACK_OFFS.contains(&cause) }
            };
            outcome == Outcome::Barred && cause.is_some_and(counts)
        })
    };
    let circumstances = Request { domain, ..circumstances.clone() };
    let is_possible = |request: &Request| cell.attempts(request.core).contains(&request.attempt);
    let likeliest = sent.candidates(&circumstances).find(is_possible)?;
    if !sent.candidates(&circumstances).filter(is_possible).all(is_barred) {
        return None;
    }
    let trigger = match record.frame.channel.is_nas() {
        true => record.tree.title(),
        false => format!("{} with cause {}", record.tree.title(), sent.cause.value()),
    };
    Some(Event {
        kind: EventKind::Violation,
        time: monitor.now(),
        frame: Some(record.frame.number),
        trigger,
        cell_number: cell.number(),
        from: None,
        nas: None,
        verdict: cell.check(profile, &likeliest),
    })
}
