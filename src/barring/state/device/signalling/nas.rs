//! The NAS messages of the device's connection, alone or from inside RRC.

use std::time::Duration;

use super::begin_procedure;
use crate::barring::Timer;
use crate::barring::state::device::causes::{Consequence, Domains};
use crate::barring::state::device::checkpoint::{Checkpoint, Provisional};
use crate::barring::state::device::connection::{NasRequest, Progress, Security};
use crate::barring::state::device::heard::Heard;
use crate::barring::state::device::place::System;
use crate::barring::state::device::retry::{Increase, LEAST_WAIT};
use crate::barring::state::device::{DeviceState, Latest, answers};
use crate::base::frame::Direction;
use crate::message::nas::{Kind, NasMessage, Procedure, SecurityHeader};

/// A device has given up on a request after this time (TS 24.301 table 10.2.1, T3410).
const ANSWER_TIME: Duration = Duration::from_secs(15);

pub(crate) fn hear_nas(device: &mut DeviceState, heard: Heard<'_>, message: NasMessage<'_>) {
    let frame = &heard.record.frame;
    if let Some(imsi) = message.imsi() {
        device.identify(imsi);
    }
    match message.kind() {
        Kind::Request(procedure) => hear_request(device, heard, message, procedure),
        Kind::DeviceDetach if !device.last_uplink.is_copy(message, frame) => {
            hear_detach(device, message, frame.number);
        }
        Kind::DeviceDetach | Kind::IdentityResponse => {}
        Kind::Ciphered | Kind::Other if frame.nas.direction == Some(Direction::Uplink) => {}
        Kind::Ciphered => {
            device.ciphered = Some((heard.keep("NAS", message.field()), heard.location.cell));
            device.connection.hear_ciphered(message);
        }
        Kind::SecurityModeCommand => {
            device.connection.security = Security::Command;
            device.ciphered = None;
        }
        Kind::Other => {
            // It is the deciphered copy of the one before, or the log shows such copies.
            device.ciphered = None;
            device.connection.deciphers(message);
            // Data in reply completes a service request, as CM SERVICE ACCEPT does (TS 24.301 5.6.1.4.2).
            let services = device.connection.requests_mut();
            services.for_each(|it| it.may_be_answered |= it.procedure == Procedure::Service);
        }
        _ => hear_answer(device, heard, message),
    }
}

/// The device detaches itself.
fn hear_detach(device: &mut DeviceState, message: NasMessage<'_>, frame: u64) {
    device.timers.stop(Timer::T3448);
    if let Some(protocol) = message.protocol() {
        *device.connection.progress_in(protocol) = Progress::Answered;
    }
    match (message.switch_off().is_true(), device.modem.is_radio_off) {
        (true, false) => device.switch_off(Some(frame)),
        // The modem stays on, and may keep its lists.
        (true, true) => device.perhaps_switch_off(frame),
        _ => {}
    }
}

fn hear_request(
    device: &mut DeviceState,
    heard: Heard<'_>,
    message: NasMessage<'_>,
    procedure: Procedure,
) {
    let (Some(protocol), frame) = (message.protocol(), &heard.record.frame) else { return };
    let (kind, system) = (message.request_kind(), System::of(protocol));
    if device.last_uplink.is_copy(message, frame) {
        // The copy inside RRC comes with the network that the device has selected.
        return device.timers.start_procedure_in(&heard.place(device, system), heard.now);
    }
    let earlier = device.connection.pending_in(protocol).filter(|it| it.procedure == procedure);
    // No retry comes sooner than the shortest wait. Under new keys, the same request is sent once more.
    let is_resent = earlier.is_some_and(|it| heard.now.saturating_sub(it.time) < LEAST_WAIT);
    if let Some(earlier) = earlier.filter(|_| !is_resent) {
        count_unanswered(device, earlier, heard.now);
    }
    let connection = &mut device.connection;
    let security = connection.security;
    if !connection.is_open() {
        connection.begin_without_rrc(protocol, heard.now);
    }
    if is_resent && security == Security::Command {
        connection.security = security;
    } else if procedure == Procedure::Attach {
        connection.security = Security::NotShown;
    }
    connection.go_on_in(heard.location, heard.now);
    connection.give_up_on_ciphered();
    // The short SERVICE REQUEST has no indicator, so the cause of its RRC request counts too.
    let by_rrc = !connection.shows_nas() && connection.is_low_priority == Some(true);
    connection.is_low_priority = Some(by_rrc || message.low_priority().is_true());
    let request = NasRequest {
        protocol,
        procedure,
        kind,
        time: heard.now,
        has_imsi: message.imsi().is_some(),
        is_sent: frame.nas.carrier.is_some() || !connection.is_answered(),
        may_be_answered: false,
    };
    *connection.progress_in(protocol) = Progress::Pending(request);
    device.is_low_priority |= message.low_priority().is_true();
    device.last_downlink.forget(Some(protocol));
    if procedure == Procedure::Update {
        // TS 24.301 5.6.1.5, cause 39.
        device.history.supersede(|answer| answer.consequence == Consequence::CsFallbackLater);
    }
    // A page ends the back-off of its domain (TS 24.301 5.6.2.2, TS 24.008 4.7.9.1).
    if kind.paged {
        let domains = if kind.cs_fallback { Domains::Both } else { Domains::of(protocol) };
        answers::back_offs_in(domains).for_each(|timer| device.timers.stop(timer));
    }
    begin_procedure(device, heard, system);
    device.latest = Some(Latest::Request(request, heard.place(device, system)));
}

/// A registration that is tried again has had no answer, which counts as a failure. One for which the
/// cell refused a connection does not count (TS 24.301 5.5.1.2.6 a and c).
fn count_unanswered(device: &mut DeviceState, request: NasRequest, now: Duration) {
    let NasRequest { protocol, procedure, .. } = request;
    let connection = &device.connection;
    let Some(place) = connection.place(System::of(protocol)) else { return };
    if procedure == Procedure::Service || request.kind.emergency || connection.is_released {
        return;
    }
    let may_be_answered = request.may_be_answered || connection.has_unread_ciphered();
    let increase = if may_be_answered { Increase::NotKnown } else { Increase::One };
    device.counters.of(protocol).fail(protocol, procedure, &place, increase, now);
}

fn hear_answer(device: &mut DeviceState, heard: Heard<'_>, message: NasMessage<'_>) {
    let (Some(protocol), frame) = (message.protocol(), &heard.record.frame) else { return };
    device.connection.go_on_in(heard.location, heard.now);
    device.ciphered = None;
    let was_ciphered = device.connection.deciphers(message);
    let is_copy = device.last_downlink.is_copy(message, frame);
    if was_carried_by_last_answer(device, message) {
        return;
    }
    let shows_protection = match message.security_header() {
        SecurityHeader::Present | SecurityHeader::Absent => true,
        SecurityHeader::Removed => was_ciphered,
        SecurityHeader::NotUsed => frame.nas.carrier.is_some(),
    };
    let corrected = device.checkpoint.take_if(|checkpoint| match checkpoint.provisional {
        Provisional::Release(time) => {
            !is_copy
                && message.kind() != Kind::SessionReject
                && heard.now.saturating_sub(time) < ANSWER_TIME
        }
        Provisional::Copy { protocol: own, .. } => is_copy && shows_protection && own == protocol,
    });
    let mut is_own = true;
    match corrected {
        Some(checkpoint) => {
            is_own = !matches!(checkpoint.provisional, Provisional::Copy { is_own: false, .. });
            checkpoint.restore(device);
        }
        None if is_copy => return,
        None => {}
    }
    let is_protected =
        was_ciphered.then_some(true).or(device.connection.protection(message, frame));
    is_own &= is_for_this_card(device, heard, message, is_protected);
    let checkpoint =
        (!shows_protection).then(|| Checkpoint::of(device, Provisional::Copy { protocol, is_own }));
    answers::nas(device, heard, message, is_protected, is_own);
    device.checkpoint = checkpoint;
    device.last_uplink.forget(Some(protocol));
    if is_copy {
        device.latest = None;
    }
}

/// Whether `message` is the session reject inside the last answer, which a modem logs once more alone.
fn was_carried_by_last_answer(device: &DeviceState, message: NasMessage<'_>) -> bool {
    let last = device.history.answers.last();
    let carrier =
        last.and_then(|last| last.message()).filter(|it| it.protocol() != message.protocol());
    let carried = carrier.and_then(NasMessage::session_reject);
    carried.is_some_and(|carried| carried.plain_octets() == message.plain_octets())
}

/// In an input of several devices, an answer may be to any of them that has just asked. It is applied to
/// the others as one that may be theirs. Returns whether it is surely for the present card.
fn is_for_this_card(
    device: &mut DeviceState,
    heard: Heard<'_>,
    message: NasMessage<'_>,
    is_protected: Option<bool>,
) -> bool {
    let is_waiting = |other: &&mut DeviceState| {
        other.connection.requests().any(|it| heard.now.saturating_sub(it.time) < ANSWER_TIME)
    };
    let mut is_own =
        device.others.is_empty() || device.connection.requests().any(|request| request.has_imsi);
    for other in device.others.iter_mut().filter(is_waiting) {
        answers::nas(other, heard, message, is_protected, false);
        is_own = false;
    }
    is_own
}
