//! Finds requests that the device should not have sent.

use super::event::{Event, EventKind};
use super::monitor::Monitor;
use crate::barring::{
    Answer, Attempt, Cause, ConnectionRequest, Domain, Latest, Outcome, Request, rules,
};
use crate::message::Record;
use crate::message::nas::{NasMessage, Procedure};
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

/// A request to audit.
struct Audited<'a> {
    sent: ConnectionRequest<'a>,
    domain: Option<Domain>,
    /// Whether only the back-offs of NAS count against it, and not what RRC enforces.
    only_back_offs: bool,
}

/// `None` unless `record` is a request that shows more than the audit has already seen of the attempt.
fn audited<'a>(monitor: &Monitor, record: &'a Record) -> Option<Audited<'a>> {
    let (frame, connection) = (&record.frame, &monitor.device.connection);
    let Some(Latest::Request(request, _)) = monitor.device.latest else {
        let sent = frame
            .channel
            .is_uplink()
            .then(|| rules(frame.channel.radio()))?
            .request(&record.tree)?;
        return Some(Audited { sent, domain: None, only_back_offs: false });
    };
    // What a connected device sends has passed no access check.
    if connection.is_established && request.procedure != Procedure::Attach {
        return None;
    }
    // An RRC request has been audited, unless its cause could also stand for a detach, which no back-off
    // holds back.
    let has_rrc_request = !connection.attempts.is_empty();
    if has_rrc_request && !connection.attempts.contains(&Attempt::MoSignalling) {
        return None;
    }
    let (sent, domain) = ConnectionRequest::of_nas(request, NasMessage::of(&record.tree)?)?;
    // A modem logs a NAS request before it asks RRC, which may then bar it.
    Some(Audited {
        sent,
        domain,
        only_back_offs: has_rrc_request || frame.is_nas_logged_by_modem(),
    })
}

/// A violation, if `record` is a request and every attempt that can lie behind it is barred: by each
/// broadcast of the cell that the device reads, and by the rules of the core network that it is bound for.
pub(crate) fn violation(
    monitor: &Monitor,
    profile: &Profile,
    circumstances: &Request,
    record: &Record,
) -> Option<Event> {
    // The profile says nothing of what another card may do.
    let (number, broadcast) = monitor.last_heard.filter(|_| monitor.device.may_be(profile))?;
    let Audited { sent, domain, only_back_offs } = audited(monitor, record)?;
    let cell = monitor.cell(number, broadcast).as_read_by(&profile.device);
    let is_barred = |request: Request| {
        monitor.broadcasts(number).filter(|cell| cell.is_read_by(&profile.device)).all(|cell| {
            let Answer { outcome, cause, .. } = cell.answer(profile, &request);
            let counts = |cause| {
                if only_back_offs {
                    BACK_OFFS.contains(&cause)
                } else {
                    !UNPROVABLE.contains(&cause)
                }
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
