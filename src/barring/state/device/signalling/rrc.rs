//! The RRC messages that begin, secure and end the device's connection.

use std::time::Duration;

use super::begin_procedure;
use crate::barring::state::device::checkpoint::{Checkpoint, Provisional};
use crate::barring::state::device::connection::{Progress, Security};
use crate::barring::state::device::copies::LastMessages;
use crate::barring::state::device::heard::Heard;
use crate::barring::state::device::history::NetworkAnswer;
use crate::barring::state::device::place::{Selected, System};
use crate::barring::state::device::rrc_request::ConnectionRequest;
use crate::barring::state::device::timers::{Scope, StartedTimer};
use crate::barring::state::device::{DeviceState, answers};
use crate::barring::{Attempt, Timer};
use crate::base::channel::Radio;
use crate::base::frame::CnDomain;
use crate::codec::tree::{Field, MaybeField, View};
use crate::message::nas::{Procedure, Protocol};
use crate::message::rrc::dedicated::{ConnectionMessage, Release};

/// UTRAN repeats a release, and the device confirms it, within this time.
const UTRAN_RELEASE_TIME: Duration = Duration::from_secs(2);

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
    device.last_downlink = LastMessages::default();
    let system = System::behind(heard.location.radio, request.core);
    // A page ends the back-off of its domain (TS 24.301 5.6.2.2, TS 24.008 4.7.9.1). On UTRAN, the request
    // does not say which domain has paged.
    if request.attempts == [Attempt::PagingResponse] {
        device.timers.may_stop(Timer::T3246, heard.now);
        match system {
            System::GsmUmts => device.timers.may_stop(Timer::T3346, heard.now),
            _ => device.timers.stop(Timer::T3346),
        }
    }
    begin_procedure(device, heard, system);
}

/// Any other message of a dedicated or common RRC channel.
pub(crate) fn hear_rrc(device: &mut DeviceState, heard: Heard<'_>) {
    let (channel, radio) = (heard.record.frame.channel, heard.location.radio);
    let message = ConnectionMessage::of(&heard.record.tree);
    let is_setup = matches!(message, Some(ConnectionMessage::SetupComplete { .. }));
    if begins_unrequested(device, heard, is_setup) {
        device.connection.begin();
    }
    let connection = &mut device.connection;
    connection.go_on_in(heard.location, heard.now);
    connection.has_rrc |= channel.is_for_one_device();
    connection.is_established = channel.is_for_one_device()
        && !is_setup
        && !matches!(message, Some(ConnectionMessage::InitialDirectTransfer { .. }));
    if channel.is_uplink() {
        connection.requests_mut().for_each(|request| request.is_sent = true);
    }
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
        // in a reconfiguration, which is not decoded. A service request needs no other answer.
        Some(ConnectionMessage::SecurityModeCommand) => {
            if radio != Radio::Utran && connection.security == Security::NotShown {
                connection.security = Security::Accept;
            }
            connection.requests_mut().for_each(|request| request.may_be_answered = true);
            if let [only] = connection.requests().collect::<Vec<_>>()[..]
                && only.procedure == Procedure::Service
            {
                *connection.progress_in(only.protocol) = Progress::Answered;
            }
        }
        _ => {}
    }
}

/// Whether a message shows a new connection, whose request the input lacks.
fn begins_unrequested(device: &DeviceState, heard: Heard<'_>, is_setup: bool) -> bool {
    let (connection, channel) = (&device.connection, heard.record.frame.channel);
    let was_used = connection.security != Security::NotShown || connection.is_answered();
    if heard.location.radio == Radio::Utran {
        return connection.is_released
            && heard.now.saturating_sub(connection.time) > UTRAN_RELEASE_TIME;
    }
    match channel.is_for_one_device() {
        true if is_setup => !connection.is_open() || was_used,
        true => connection.is_released && !channel.is_uplink(),
        // A message on the CCCH is for a device that has no connection.
        false => was_used && !channel.is_uplink(),
    }
}

/// TS 36.331 5.3.8.3, TS 38.331 5.3.8.3, TS 24.301 5.3.1.2.1.
fn hear_release(device: &mut DeviceState, heard: Heard<'_>, release: Release<'_>) {
    if let Some(length) = seconds(release.wait_time) {
        let (cell, cause) = (heard.location.cell, heard.keep(name(release), release.wait_time));
        let started =
            StartedTimer::new(Timer::T302, Scope::Camping, cell, cause, heard.now, length);
        device.timers.start(StartedTimer { is_for_5g_core: true, ..started });
    }
    let connection = &mut device.connection;
    connection.give_up_on_ciphered();
    connection.is_released |= release.domain.is_none();
    let protocols: &[Protocol] = match (heard.location.radio, release.domain) {
        (Radio::Utran, Some(CnDomain::Cs)) => &[Protocol::Mm],
        (Radio::Utran, Some(CnDomain::Ps)) => &[Protocol::Gmm],
        (Radio::Utran, None) => &[Protocol::Mm, Protocol::Gmm],
        // A request names its own protocol, and only LTE and NB-IoT have wait times without one.
        _ => &[Protocol::Emm],
    };
    let shows_nas = connection.shows_nas();
    let has_wait =
        release.extended_wait_time.is_present() || release.extended_wait_time_cp_data.is_present();
    if connection.pending().is_none() && (shows_nas || !has_wait) {
        return;
    }
    let checkpoint = Checkpoint::of(device, Provisional::Release(heard.now));
    for &protocol in protocols {
        release_domain(device, heard, release, protocol, shows_nas);
    }
    device.checkpoint = Some(checkpoint);
}

/// Ends the procedure that `protocol` has in progress. Unless the input `shows_nas` on this connection,
/// there may be one although none is seen.
fn release_domain(
    device: &mut DeviceState,
    heard: Heard<'_>,
    release: Release<'_>,
    protocol: Protocol,
    shows_nas: bool,
) {
    let progress = device.connection.progress_in(protocol);
    let request = match *progress {
        Progress::Pending(request) => Some(request),
        Progress::NotShown if !shows_nas => None,
        _ => return,
    };
    // A request that has not been sent yet goes on the next connection.
    if request.is_none_or(|request| request.is_sent) {
        *progress = Progress::Answered;
    }
    let protocol = request.map_or(protocol, |request| request.protocol);
    let wait = release.extended_wait_time.present().unwrap_or(release.extended_wait_time_cp_data);
    let source = heard.keep(name(release), wait.present().unwrap_or(release.message));
    let mut answer =
        NetworkAnswer::new(source, protocol, heard.place(device, System::of(protocol)), heard.now);
    answer.procedure = request.map(|request| request.procedure);
    answer.is_heeded = request.filter(|it| it.is_sent && !it.may_be_answered).map(|_| true);
    let waits = [release.extended_wait_time, release.extended_wait_time_cp_data].map(seconds);
    answers::release(device, answer, request, waits);
}

fn name(release: Release<'_>) -> &'static str {
    release.message.field().map_or("", Field::name)
}

fn seconds(field: MaybeField<'_>) -> Option<Duration> {
    Some(Duration::from_secs(field.integer()?.unsigned_abs()))
}
