//! What the messages of the device's connection do to its state, on every radio.

use std::time::Duration;

use super::causes::Consequence;
use super::connection::{Connection, NasRequest, Progress, Security};
use super::copies::LastMessage;
use super::heard::Heard;
use super::history::NetworkAnswer;
use super::place::{Selected, System};
use super::retry::Increase;
use super::rrc_request::ConnectionRequest;
use super::timers::{Scope, StartedTimer};
use super::{DeviceState, Latest, answers};
use crate::barring::{Attempt, Core, Domain, Timer};
use crate::base::channel::Radio;
use crate::base::frame::{CnDomain, Direction};
use crate::codec::tree::{Field, MaybeField, Tree, View};
use crate::message::nas::{Kind, NasMessage, Procedure, Protocol, SecurityHeader};
use crate::message::rrc::dedicated::{ConnectionMessage, Release};

/// A device has given up on a request after this time (TS 24.301 table 10.2.1, T3410).
const ANSWER_TIME: Duration = Duration::from_secs(15);

/// The device asks for an RRC connection.
pub(crate) fn hear_rrc_request(
    device: &mut DeviceState,
    heard: Heard<'_>,
    request: &ConnectionRequest<'_>,
) {
    let connection = &mut device.connection;
    connection.begin();
    connection.go_on_in(heard.location, heard.now);
    connection.is_requested = true;
    connection.attempts = request.attempts;
    connection.is_low_priority = request.is_low_priority().max(connection.is_low_priority);
    device.is_low_priority |= request.is_low_priority() == Some(true);
    let system = System::behind(heard.location.radio, request.core);
    begin_procedure(device, heard, system, request.attempts == [Attempt::PagingResponse]);
}

/// Any other message of a dedicated or common RRC channel.
pub(crate) fn hear_rrc(device: &mut DeviceState, heard: Heard<'_>) {
    let (tree, connection) = (&*heard.record.tree, &mut device.connection);
    let message = ConnectionMessage::of(tree);
    let is_setup = matches!(message, Some(ConnectionMessage::SetupComplete { .. }));
    if is_setup && (!connection.is_open() || connection.security != Security::NotShown) {
        // The input lacks the request that began this connection.
        connection.begin();
    }
    connection.go_on_in(heard.location, heard.now);
    connection.has_rrc |= tree.channel().is_for_one_device();
    match message {
        Some(ConnectionMessage::SetupComplete { selected_plmn }) => {
            let position =
                selected_plmn.integer().and_then(|number| usize::try_from(number - 1).ok());
            connection.selected = position.map_or(Selected::NotShown, Selected::Position);
        }
        Some(ConnectionMessage::InitialDirectTransfer { chosen_plmn: Some(plmn) }) => {
            connection.selected = Selected::Named(plmn);
        }
        Some(ConnectionMessage::Release(release)) => hear_release(device, heard, release),
        // The network starts RRC's security once it has decided to accept. The accept itself then rides
        // in a reconfiguration, which is not decoded.
        Some(ConnectionMessage::SecurityModeCommand) => {
            if let Progress::Pending(request) = &mut connection.progress {
                request.may_be_answered = true;
                if request.procedure == Procedure::Service {
                    connection.progress = Progress::Answered;
                }
            }
        }
        _ => {}
    }
}

/// The device starts a procedure. That ends a back-off if it answers a page (TS 24.301 5.6.2.2), or is
/// in a network that is not equivalent (TS 24.301 5.3.9). Merely reading such a network's cells does not.
fn begin_procedure(device: &mut DeviceState, heard: Heard<'_>, system: System, is_paged: bool) {
    let place = heard.place(device, system);
    device.last_request = Some((device.moment(Some(heard.record.frame.number)), place.cell()));
    device.last_downlink = LastMessage::default();
    device.before_last_answer = None;
    if is_paged {
        device.timers.stop(Timer::T3346);
        device.timers.stop(Timer::T3246);
    }
    device.timers.start_procedure_in(&place, heard.now);
    // TS 24.301 5.5.1.1: a new area ends the wait before the next attempt.
    device.history.supersede(|answer| {
        answer.wait.is_some()
            && answer.place.system == system
            && answer.place.is_same_area(&place) == Some(false)
    });
}

/// TS 36.331 5.3.8.3, TS 38.331 5.3.8.3, TS 24.301 5.3.1.2.1.
fn hear_release(device: &mut DeviceState, heard: Heard<'_>, release: Release<'_>) {
    let name = release.message.field().map_or("", Field::name);
    let seconds =
        |field: MaybeField<'_>| Some(Duration::from_secs(field.integer()?.unsigned_abs()));
    if let Some(length) = seconds(release.wait_time) {
        let cause = heard.keep(name, release.wait_time);
        let started = StartedTimer::new(
            Timer::T302,
            Scope::Camping,
            heard.location.cell,
            cause,
            heard.now,
            length,
        );
        device.timers.start(StartedTimer { is_for_5g_core: true, ..started });
    }
    let progress = std::mem::replace(&mut device.connection.progress, Progress::Answered);
    device.connection.is_released = true;
    // Whether a request was still waiting for its answer, or `None` if one may have been.
    let (request, is_waiting) = match progress {
        Progress::Pending(request) => (Some(request), (!request.may_be_answered).then_some(true)),
        Progress::NotShown => (None, None),
        Progress::Answered => return,
    };
    let protocol = match (request, heard.location.radio, release.domain) {
        (Some(request), ..) => request.protocol,
        (_, Radio::Nr, _) => Protocol::FiveGmm,
        (_, Radio::Utran, Some(CnDomain::Cs)) => Protocol::Mm,
        (_, Radio::Utran, _) => Protocol::Gmm,
        _ => Protocol::Emm,
    };
    let wait = release.extended_wait_time.present().unwrap_or(release.extended_wait_time_cp_data);
    let source = heard.keep(name, wait.present().unwrap_or(release.message));
    let mut answer =
        NetworkAnswer::new(source, protocol, heard.place(device, System::of(protocol)), heard.now);
    (answer.procedure, answer.is_heeded) = (request.map(|request| request.procedure), is_waiting);
    let waits = [release.extended_wait_time, release.extended_wait_time_cp_data].map(seconds);
    if waits != [None; 2] || is_waiting.is_some() {
        answers::release(device, answer, request, waits);
    }
}

/// A NAS message, alone or from inside RRC.
pub(crate) fn hear_nas(device: &mut DeviceState, heard: Heard<'_>, message: NasMessage<'_>) {
    let frame = &heard.record.frame;
    if let Some(imsi) = message.imsi() {
        device.identify(imsi);
    }
    match message.kind() {
        Kind::Request(procedure) => hear_request(device, heard, message, procedure),
        Kind::DeviceDetach if !device.last_uplink.is_copy(message, frame) => {
            device.timers.stop(Timer::T3448);
            device.connection.progress = Progress::Answered;
            match (message.switch_off().is_true(), device.modem.is_radio_off) {
                (true, false) => device.switch_off(Some(frame.number)),
                // The modem stays on, and may keep its lists.
                (true, true) => {
                    device.perhaps_switched_off = Some(device.moment(Some(frame.number)))
                }
                _ => {}
            }
        }
        Kind::DeviceDetach | Kind::IdentityResponse => {}
        Kind::SecurityModeCommand => {
            device.connection.security = Security::Command;
            device.ciphered = None;
        }
        Kind::Ciphered | Kind::Other if frame.nas.direction == Some(Direction::Uplink) => {}
        Kind::Ciphered => {
            device.ciphered = Some((heard.keep("NAS", message.field()), heard.location.cell));
            if let Progress::Pending(request) = &mut device.connection.progress {
                request.may_be_answered = true;
            }
        }
        // It is the deciphered copy of the one before, or the log shows such copies.
        Kind::Other => device.ciphered = None,
        _ => hear_answer(device, heard, message),
    }
}

fn hear_request(
    device: &mut DeviceState,
    heard: Heard<'_>,
    message: NasMessage<'_>,
    procedure: Procedure,
) {
    let Some(protocol) = message.protocol() else { return };
    if device.last_uplink.is_copy(message, &heard.record.frame) {
        return;
    }
    let (kind, system) = (message.request_kind(), System::of(protocol));
    // The request before it has had no answer, which counts as a failed attempt.
    if let Some(earlier) = device.connection.pending()
        && let Some(place) = device.connection.place(system)
        && (earlier.protocol, earlier.procedure) == (protocol, procedure)
        && !(earlier.may_be_answered || earlier.kind.emergency || procedure == Procedure::Service)
    {
        device.counters.of(protocol).fail(protocol, procedure, &place, Increase::One, heard.now);
    }
    let connection = &mut device.connection;
    if !connection.is_open() {
        *connection = Connection::default();
    }
    connection.go_on_in(heard.location, heard.now);
    let has_imsi = message.imsi().is_some();
    let request = NasRequest { protocol, procedure, kind, has_imsi, may_be_answered: false };
    // The short SERVICE REQUEST has no indicator, so the cause of its RRC request counts too.
    let by_rrc = matches!(connection.progress, Progress::NotShown)
        && connection.is_low_priority == Some(true);
    connection.is_low_priority = Some(by_rrc || message.low_priority().is_true());
    connection.progress = Progress::Pending(request);
    if procedure == Procedure::Attach {
        connection.security = Security::NotShown;
    }
    device.is_low_priority |= message.low_priority().is_true();
    if procedure == Procedure::Update {
        // TS 24.301 5.6.1.5, cause 39.
        device.history.supersede(|answer| answer.consequence == Consequence::CsFallbackLater);
    }
    begin_procedure(device, heard, system, kind.paged);
    device.latest = Some(Latest::Request(request, heard.place(device, system)));
}

fn hear_answer(device: &mut DeviceState, heard: Heard<'_>, message: NasMessage<'_>) {
    let frame = &heard.record.frame;
    device.connection.go_on_in(heard.location, heard.now);
    device.ciphered = None;
    let is_protected = device.connection.protection(message, frame);
    let is_copy = device.last_downlink.is_copy(message, frame);
    // A release that seemed to come before the answer, or a copy without its header, was misleading.
    let last = device.history.answers.last();
    let corrects_last = match last {
        Some(last) if is_copy => {
            let header = last.message().map(NasMessage::security_header);
            let has_header = matches!(
                message.security_header(),
                SecurityHeader::Present | SecurityHeader::Absent
            );
            (header == Some(SecurityHeader::Removed) && has_header)
                || (header == Some(SecurityHeader::NotUsed) && frame.nas.carrier.is_some())
        }
        Some(last) => {
            let is_release = ConnectionMessage::of(&last.source.tree).is_some();
            is_release && device.connection.is_released && heard.now - last.time < ANSWER_TIME
        }
        None => false,
    };
    if corrects_last {
        answers::take_back_last(device);
    } else if is_copy {
        return;
    }
    // In an input of several devices, the answer may be to any of them that has just asked.
    let is_waiting = |other: &&mut DeviceState| {
        other.connection.pending().is_some()
            && heard.now.saturating_sub(other.connection.time) < ANSWER_TIME
    };
    let mut is_own = device.others.is_empty()
        || device.connection.pending().is_some_and(|request| request.has_imsi);
    for other in device.others.iter_mut().filter(is_waiting) {
        answers::nas(other, heard, message, is_protected, false);
        is_own = false;
    }
    answers::nas(device, heard, message, is_protected, is_own);
    if is_copy {
        device.latest = None;
    }
}

/// What a NAS request shows of the attempt behind it, and its domain on 2G and 3G. `None` if the RRC
/// request of its connection has already shown that.
pub(crate) fn nas_request<'a>(
    device: &DeviceState,
    tree: &'a Tree,
) -> Option<(ConnectionRequest<'a>, Option<Domain>)> {
    use Attempt::*;
    let request = device.connection.pending().filter(|_| device.connection.attempts.is_empty())?;
    let message = NasMessage::of(tree)?;
    let attempts: &[Attempt] = match (request.procedure, request.protocol) {
        _ if request.kind.emergency => &[Emergency],
        _ if request.kind.paged => &[PagingResponse],
        // The short SERVICE REQUEST does not say whether it answers a page.
        (Procedure::Service, _) if !message.type_field().is_present() => return None,
        (Procedure::Service, _) => &[MoData, MoVoice, MoVideo, MoSms, MoCsfb, ExceptionData],
        (_, Protocol::Mm) => &[LocationUpdate],
        _ => &[Attach, ExceptionData],
    };
    let is_tracking_area_update =
        (request.procedure, request.protocol) == (Procedure::Update, Protocol::Emm);
    let via_tau: &[Attempt] =
        if is_tracking_area_update { &[MoVoice, MoVideo, MoSms] } else { &[] };
    let (core, domain) = match request.protocol {
        Protocol::Mm => (Core::Epc, Some(Domain::Cs)),
        Protocol::Gmm => (Core::Epc, Some(Domain::Ps)),
        Protocol::Emm | Protocol::Esm => (Core::Epc, None),
        Protocol::FiveGmm | Protocol::FiveGsm => (Core::FiveGc, None),
    };
    Some((
        ConnectionRequest {
            cause: message.field().field()?,
            core,
            attempts,
            via_tau,
            category: None,
        },
        domain,
    ))
}
