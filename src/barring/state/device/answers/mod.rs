//! Applies an answer of the network: an accept, a reject, a detach or an early release.

mod accept;
mod back_off;
mod reject;
mod release;

use super::causes::Domains;
use super::connection::Progress;
use super::heard::Heard;
use super::history::NetworkAnswer;
use super::place::{Place, System, both};
use super::{DeviceState, Latest};
use crate::base::Plmn;
use crate::codec::tree::{Field, View};
use crate::message::nas::{
    AreaId, Kind, NasMessage, Procedure, Protocol, SecurityHeader, plmns_in, tracking_areas_in,
};

pub(super) use accept::{back_offs_in, end_retry_wait};
pub(super) use reject::refuse;
pub(super) use release::release;

/// Applies a NAS message of the network. `is_own` is false if it may have been meant for another device.
pub(super) fn nas(
    device: &mut DeviceState,
    heard: Heard<'_>,
    message: NasMessage<'_>,
    is_protected: Option<bool>,
    is_own: bool,
) {
    let Some(protocol) = message.protocol() else { return };
    let cause = message.cause().present().or(message.session_reject().map(NasMessage::cause));
    let source = match cause.and_then(View::present) {
        Some(cause) => heard.keep(message.field().field().map_or("", Field::name), cause),
        None => heard.keep("NAS", message.field()),
    };
    let mut answer =
        NetworkAnswer::new(source, protocol, heard.place(device, System::of(protocol)), heard.now);
    let request = device.connection.pending_in(protocol);
    // A 5GS answer does not say which kind of registration it is for, and the request does.
    let is_update = protocol == Protocol::FiveGmm
        && request.is_some_and(|it| it.procedure == Procedure::Update);
    let kind = match message.kind() {
        Kind::Accept(Procedure::Attach) if is_update => Kind::Accept(Procedure::Update),
        Kind::Reject(Procedure::Attach) if is_update => Kind::Reject(Procedure::Update),
        kind => kind,
    };
    answer.kind = Some(kind);
    answer.procedure = match kind {
        Kind::Accept(procedure) | Kind::Reject(procedure) => Some(procedure),
        _ => request.map(|request| request.procedure),
    };
    answer.cause = message.cause().integer().map(|cause| cause as u8);
    answer.has_extended_cause = message.has_extended_cause();
    answer.is_protected = is_protected;
    answer.is_heeded = both(is_heeded(device, &answer, message), is_own.then_some(true));
    answer.forbidden_areas = forbidden_areas(device, message, &answer.place);
    if answer.is_heeded != Some(false) && kind != Kind::SessionReject {
        match kind {
            Kind::Accept(_) => accept::accept(device, &mut answer, message, request),
            _ => refuse(device, &mut answer, Some(message), request),
        }
        *device.connection.progress_in(protocol) = Progress::Answered;
    }
    record(device, answer);
}

/// Without protection, a device acts only on rejects, on most of their causes, and only until security
/// is running (TS 24.301 4.4.4.2, TS 24.501 4.4.4.2).
fn is_heeded(
    device: &DeviceState,
    answer: &NetworkAnswer,
    message: NasMessage<'_>,
) -> Option<bool> {
    let needs_protection = match (answer.kind?, answer.protocol, answer.cause) {
        (_, Protocol::Mm | Protocol::Gmm, _) | (Kind::SessionReject, ..) => return Some(true),
        // No network sends an accept without protection, so one whose header was removed had it.
        (Kind::Accept(_), ..) => return Some(message.security_header() != SecurityHeader::Absent),
        (Kind::NetworkDetach, ..) => true,
        (_, Protocol::Emm, Some(25 | 78)) | (_, Protocol::FiveGmm, Some(76 | 78 | 81 | 82)) => true,
        _ => device.connection.is_secured(),
    };
    if needs_protection { answer.is_protected } else { Some(true) }
}

/// The areas that a message lists as forbidden. They count only if they are of the serving network or an
/// equivalent one (TS 24.301 5.3.2).
fn forbidden_areas(device: &DeviceState, message: NasMessage<'_>, place: &Place) -> Vec<AreaId> {
    let lists =
        [message.forbidden_tais_for_roaming(), message.forbidden_tais_for_regional_service()];
    let mut areas: Vec<AreaId> = lists.into_iter().flat_map(tracking_areas_in).collect();
    if areas.is_empty() {
        return areas;
    }
    let serving: Vec<Plmn> = place.candidates().filter_map(|area| area.plmn).collect();
    let equivalent =
        [device.equivalent_plmns.clone(), plmns_in(message.equivalent_plmns())].concat();
    areas.retain(|area| {
        serving.is_empty() || serving.contains(&area.plmn) || equivalent.contains(&area.plmn)
    });
    areas
}

/// Adds an answer that has been applied to the history.
pub(super) fn record(device: &mut DeviceState, mut answer: NetworkAnswer) {
    answer.order = device.moment(None).order;
    device.history.push(answer);
    device.latest = Some(Latest::Answer);
    device.checkpoint = None;
}

/// The domains that an accept registers the device in.
fn accepted_domains(protocol: Protocol, message: NasMessage<'_>) -> Domains {
    match message.is_combined_accept() && !message.cause().is_present() {
        true => Domains::Both,
        false => Domains::of(protocol),
    }
}
