//! Applies an answer of the network: a reject, an accept, a detach or an early release.

use std::time::Duration;

use super::causes::{self, Consequence, Domains};
use super::connection::{NasRequest, Progress, Security};
use super::heard::Heard;
use super::history::NetworkAnswer;
use super::period::{HOUR, Period};
use super::place::{Place, Selected, System, both};
use super::retry::{self, Increase};
use super::timers::{BackOff, Scope, StartedTimer};
use super::{DeviceState, Latest};
use crate::barring::Timer;
use crate::barring::state::stored_field::StoredField;
use crate::base::Plmn;
use crate::base::channel::Radio;
use crate::codec::tree::{Field, MaybeField, View};
use crate::message::nas::{
    AreaId, Kind, NasMessage, Procedure, Protocol, Reattach, SecurityHeader, TimerValue, area_of,
    plmns_in, timer_value, tracking_areas_in,
};

/// TS 24.301 5.3.7b and 5.3.7a.
const T3247: [Duration; 2] = [Duration::from_secs(30 * 60), HOUR];
const T3245: [Duration; 2] = [Duration::from_secs(12 * 3600), Duration::from_secs(24 * 3600)];
/// The back-off that replaces the value of an unprotected reject (TS 24.301 5.5.1.2.5, cause 22).
const UNPROTECTED_BACK_OFF: [Duration; 2] =
    [Duration::from_secs(15 * 60), Duration::from_secs(30 * 60)];
/// The least and the most that a back-off timer can say (TS 24.008 10.5.7.4).
const ANY_BACK_OFF: [Duration; 2] = [Duration::from_secs(2), Duration::from_secs(31 * 6 * 60)];

/// Applies a NAS message of the network. `is_own` is false if it may have been meant for another device.
pub(super) fn nas(
    device: &mut DeviceState,
    heard: Heard<'_>,
    message: NasMessage<'_>,
    is_protected: Option<bool>,
    is_own: bool,
) {
    let Some(protocol) = message.protocol() else { return };
    let name = message.field().field().map_or("", Field::name);
    let cause = message.cause().present().or(message.session_reject().map(NasMessage::cause));
    let source = heard.keep(name, cause.and_then(View::present).unwrap_or(message.field()));
    let mut answer =
        NetworkAnswer::new(source, protocol, heard.place(device, System::of(protocol)), heard.now);
    let request = device.connection.pending().filter(|request| request.protocol == protocol);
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
    answer.is_protected = is_protected;
    answer.is_heeded = both(is_heeded(device, &answer, message), is_own.then_some(true));
    answer.forbidden_areas = forbidden_areas(device, message, &answer.place);
    device.before_last_answer = Some(device.counters.clone());
    match kind {
        _ if answer.is_heeded == Some(false) => {}
        Kind::Accept(_) => accept(device, &mut answer, message, request),
        Kind::SessionReject => {}
        _ => refuse(device, &mut answer, Some(message), request),
    }
    if answer.is_heeded != Some(false) && kind != Kind::SessionReject {
        device.connection.progress = Progress::Answered;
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

/// TS 24.301 5.3.2: the lists count only for the serving network and its equivalents.
fn forbidden_areas(device: &DeviceState, message: NasMessage<'_>, place: &Place) -> Vec<AreaId> {
    let lists =
        [message.forbidden_tais_for_roaming(), message.forbidden_tais_for_regional_service()];
    let mut areas: Vec<AreaId> = lists.into_iter().flat_map(tracking_areas_in).collect();
    let serving: Vec<Plmn> = place
        .shown()
        .as_slice()
        .iter()
        .chain(place.offered().iter().filter(|_| place.shown().is_none()))
        .filter_map(|area| area.plmn)
        .collect();
    let equivalent =
        [device.equivalent_plmns.clone(), plmns_in(message.equivalent_plmns())].concat();
    areas.retain(|area| {
        serving.is_empty() || serving.contains(&area.plmn) || equivalent.contains(&area.plmn)
    });
    areas
}

fn accept(
    device: &mut DeviceState,
    answer: &mut NetworkAnswer,
    message: NasMessage<'_>,
    request: Option<NasRequest>,
) {
    let (protocol, now) = (answer.protocol, answer.time);
    device.connection.security = Security::Accept;
    // An accept for emergencies alone shows nothing of normal service.
    if request.is_some_and(|request| request.kind.emergency) || answer.is_heeded.is_none() {
        answer.accepted = Some(domain_of(protocol));
        answer.is_heeded = None;
        return;
    }
    let is_combined = message.is_combined_accept() && answer.cause.is_none();
    register(device, answer, if is_combined { Domains::Both } else { domain_of(protocol) });
    answer.registered_areas = tracking_areas_in(message.tai_list());
    answer.registered_areas.extend(area_of(message.location_area()));
    if answer.place.shown().is_none()
        && let Some(area) = answer.registered_areas.first()
    {
        answer.place.selected = Selected::Named(area.plmn);
    }
    if answer.procedure != Some(Procedure::Service) {
        device.equivalent_plmns = plmns_in(message.equivalent_plmns());
        device.equivalent_plmns.extend(answer.place.shown().and_then(|area| area.plmn));
        device
            .counters
            .of(protocol)
            .set_long_wait(timer_value(message.long_retry_timer()), Some(true));
        device.history.supersede(|earlier| earlier.consequence == Consequence::UnevaluatedLimit);
    }
    // TS 24.301 5.3.9A.
    device.timers.stop(Timer::T3448);
    if let Some(length) = running_time(message.t3448()) {
        start_back_off(device, answer, Timer::T3448, Period::exactly(now, length), message.t3448());
    }
    let limits_data =
        running_time(message.t3447()).is_some() || message.service_restrictions().is_present();
    answer.consequence = match answer.cause {
        Some(cause) => causes::consequence_in_accept(protocol, cause),
        None if limits_data => Consequence::UnevaluatedLimit,
        None => Consequence::None,
    };
}

/// The device is registered in these domains, which ends its waits there.
pub(super) fn register(device: &mut DeviceState, answer: &mut NetworkAnswer, domains: Domains) {
    answer.accepted = Some(domains);
    device.counters.of(answer.protocol).reset();
    device
        .history
        .supersede(|earlier| earlier.wait.is_some() && earlier.protocol == answer.protocol);
    for (timer, domain) in [(Timer::T3346, Domains::Ps), (Timer::T3246, Domains::Cs)] {
        if domains.overlaps(domain) {
            device.timers.stop(timer);
        }
    }
}

pub(super) fn domain_of(protocol: Protocol) -> Domains {
    if protocol == Protocol::Mm { Domains::Cs } else { Domains::Ps }
}

/// Applies a reject or a detach. Without a `message`, only its cause is known.
pub(super) fn refuse(
    device: &mut DeviceState,
    answer: &mut NetworkAnswer,
    message: Option<NasMessage<'_>>,
    request: Option<NasRequest>,
) {
    let (protocol, now) = (answer.protocol, answer.time);
    let is_detach = answer.kind == Some(Kind::NetworkDetach);
    let reattach = message.filter(|_| is_detach).map(NasMessage::reattach);
    answer.consequence = match (answer.kind, answer.cause, reattach) {
        (Some(Kind::AuthenticationReject), ..) => Consequence::Card(Domains::Both),
        // TS 24.301 5.5.2.3.2: with the other kinds of detach, the cause is ignored.
        (.., Some(Reattach::Required | Reattach::ImsiDetach | Reattach::OtherAccessOnly)) => {
            Consequence::None
        }
        (kind, Some(cause), _) => {
            causes::consequence(protocol, kind, cause, answer.place.location.kind)
        }
        (_, None, Some(_)) => Consequence::Abnormal,
        (_, None, None) => Consequence::NotKnown,
    };
    // The network releases the connection next, whether or not the input shows that.
    device.connection.security = Security::NotShown;
    if reattach == Some(Reattach::Required) {
        device.timers.stop(Timer::T3346);
    }
    if is_detach {
        device.timers.stop(Timer::T3448);
    }
    let has_cs_accept =
        |earlier: &NetworkAnswer| earlier.accepted.is_some_and(|it| it.overlaps(Domains::Cs));
    let is_attached = request.is_some_and(|it| it.kind.combined)
        || device.history.answers.iter().any(has_cs_accept);
    answer.was_attached_for_cs = is_attached.then_some(true);
    if let Some(timer) = message.and_then(|message| message.long_retry_timer().present()) {
        device.counters.of(protocol).set_long_wait(timer_value(timer), answer.is_protected);
    }
    if answer.consequence == Consequence::BackOff {
        congestion(device, answer, message);
    }
    if matches!(
        answer.consequence,
        Consequence::Abnormal | Consequence::OtherCore | Consequence::IabNode
    ) {
        let increase = match answer.cause {
            // TS 24.301 5.5.2.3.4.
            _ if is_detach => Increase::ToLimit,
            // An AT log need not show every attempt, or show each only once.
            _ if message.is_none() => Increase::OneOrToLimit,
            cause => retry::increase(
                protocol,
                cause.unwrap_or_default(),
                device.connection.is_low_priority,
            ),
        };
        fail(device, answer, request, increase);
    }

    use Consequence::{Area, Card, CardWhereAttached, FiveGCore, IabNode, OtherCore, Plmn, Slices};
    let forbids_widely =
        matches!(answer.consequence, Card(_) | CardWhereAttached | Plmn(_) | IabNode);
    let forbids =
        forbids_widely || matches!(answer.consequence, Area | FiveGCore | OtherCore | Slices);
    if forbids_widely {
        answer.t3245 = Some(device.counters.t3245.start(now, T3245, true));
    }
    if (forbids || !answer.forbidden_areas.is_empty()) && answer.is_protected != Some(true) {
        answer.t3247 = Some(device.counters.t3247.start(now, T3247, answer.is_protected.is_some()));
    }
    // TS 24.301 5.5.1.1, 5.3.4.
    if matches!(answer.cause, Some(11..=15 | 25 | 35)) && answer.wait.is_none() {
        device.counters.of(protocol).reset();
    }
    let is_at_limit = answer.wait.is_some_and(|wait| wait.is_at_limit == Some(true));
    if is_at_limit || matches!(answer.cause, Some(3 | 6 | 8 | 11 | 13 | 14 | 35 | 42)) {
        device.equivalent_plmns.clear();
    }
}

/// Cause 22 starts a back-off if it comes with a time, and is otherwise an abnormal case.
fn congestion(
    device: &mut DeviceState,
    answer: &mut NetworkAnswer,
    message: Option<NasMessage<'_>>,
) {
    let (now, timer) = (answer.time, back_off_timer(answer.protocol));
    let between = |[least, most]: [Duration; 2]| Period::between(now, least, most);
    let Some(message) = message else {
        return start_back_off(device, answer, timer, between(ANY_BACK_OFF), MaybeField::default());
    };
    for (timer, field) in [(Timer::T3448, message.t3448()), (timer, message.back_off_timer())] {
        if let Some(length) = running_time(field) {
            let exact = Period::exactly(now, length);
            let period =
                Period::by_protection(answer.is_protected, exact, between(UNPROTECTED_BACK_OFF));
            start_back_off(device, answer, timer, period, field);
        }
    }
    match answer.back_off {
        Some(_) => device.counters.of(answer.protocol).reset(),
        None => answer.consequence = Consequence::Abnormal,
    }
}

/// The connection was released while `request` was waiting for its answer, or may have been. `waits` are
/// the release's extended wait times, for all access and for data over the control plane (TS 24.301
/// 5.5.1.2.6 l and la, 5.5.3.2.6 k and ka, 5.6.1.6 l and la).
pub(super) fn release(
    device: &mut DeviceState,
    mut answer: NetworkAnswer,
    request: Option<NasRequest>,
    waits: [Option<Duration>; 2],
) {
    let (now, timer) = (answer.time, back_off_timer(answer.protocol));
    let is_nb_iot = answer.place.location.radio == Radio::NbIot;
    let absent = MaybeField::default();
    device.before_last_answer = Some(device.counters.clone());
    answer.consequence = Consequence::BackOff;
    match waits {
        [Some(length), _] if is_nb_iot || device.connection.is_low_priority != Some(false) => {
            start_back_off(device, &mut answer, timer, Period::exactly(now, length), absent);
            if let Some(back_off) = device.timers.back_off_mut(timer) {
                back_off.needs_low_priority = !is_nb_iot;
            }
        }
        [_, Some(length)] => {
            // Outside an attach it is T3448, but T3346 in a device that lacks T3448.
            let (period, is_attach) =
                (Period::exactly(now, length), answer.procedure == Some(Procedure::Attach));
            start_back_off(
                device,
                &mut answer,
                timer,
                if is_attach { period } else { period.perhaps() },
                absent,
            );
            if !is_attach {
                start_back_off(device, &mut answer, Timer::T3448, period, absent);
            }
        }
        _ if answer.is_heeded.is_none() => return,
        _ => {
            answer.consequence = Consequence::Abnormal;
            fail(device, &mut answer, request, Increase::One);
            if answer.wait.is_none() {
                return;
            }
        }
    }
    record(device, answer);
}

/// Counts a failed registration, and starts the wait before the next. A failed service request or
/// emergency attach bars nothing.
fn fail(
    device: &mut DeviceState,
    answer: &mut NetworkAnswer,
    request: Option<NasRequest>,
    increase: Increase,
) {
    let procedure =
        answer.procedure.filter(|_| increase != Increase::ToLimit).unwrap_or(Procedure::Attach);
    if procedure == Procedure::Service || request.is_some_and(|request| request.kind.emergency) {
        return;
    }
    let protocol = answer.protocol;
    let mut wait = device.counters.of(protocol).fail(
        protocol,
        procedure,
        &answer.place,
        increase,
        answer.time,
    );
    // Below the limit, a failed update leaves the device in normal service in the areas that it is
    // registered in.
    if procedure == Procedure::Update && wait.is_at_limit != Some(true) {
        let mut accepts = device.history.answers.iter().rev().filter(|it| it.protocol == protocol);
        let registered =
            accepts.find(|it| !it.registered_areas.is_empty()).map(|it| &it.registered_areas);
        let area = answer
            .place
            .shown()
            .and_then(|area| Some(AreaId { plmn: area.plmn?, code: area.code? }));
        let is_registered =
            registered.zip(area).map(|(registered, area)| registered.contains(&area));
        let is_periodic = request.is_some_and(|request| request.kind.periodic).then_some(true);
        wait.keeps_service = both(is_registered.or(is_periodic), wait.is_at_limit.map(|_| true));
    }
    device.history.supersede(|earlier| earlier.wait.is_some() && earlier.protocol == protocol);
    answer.wait = Some(wait);
}

fn back_off_timer(protocol: Protocol) -> Timer {
    if protocol == Protocol::Mm { Timer::T3246 } else { Timer::T3346 }
}

/// The value of a timer element, unless it is absent, zero or deactivated.
fn running_time(timer: MaybeField<'_>) -> Option<Duration> {
    match timer_value(timer)? {
        TimerValue::Runs(length) if !length.is_zero() => Some(length),
        _ => None,
    }
}

/// `field` gave the value. If it is absent, the answer's own source is cited.
fn start_back_off(
    device: &mut DeviceState,
    answer: &mut NetworkAnswer,
    timer: Timer,
    period: Period,
    field: MaybeField<'_>,
) {
    let period = if answer.is_heeded.is_some() { period } else { period.perhaps() };
    let index = field.field().map_or(answer.source.index, Field::index);
    let cause = StoredField { index, ..answer.source.clone() };
    let back_off = BackOff {
        is_from_nas: true,
        ..BackOff::new(answer.place.clone(), &device.connection, &device.equivalent_plmns)
    };
    let length = period.until.saturating_sub(answer.time);
    let mut started =
        StartedTimer::new(timer, Scope::Network, answer.place.cell(), cause, answer.time, length);
    started.possible_ends.extend((period.sure_until < period.until).then_some(period.sure_until));
    device.timers.start(StartedTimer { back_off: Some(back_off), ..started });
    answer.back_off = Some((timer, period));
}

pub(super) fn record(device: &mut DeviceState, mut answer: NetworkAnswer) {
    answer.order = device.moment(None).order;
    device.history.push(answer);
    device.latest = Some(Latest::Answer);
}

/// Undoes the last answer, which is about to be applied again with better knowledge.
pub(super) fn take_back_last(device: &mut DeviceState) {
    let Some(counters) = device.before_last_answer.take() else { return };
    device.counters = counters;
    if let Some(mut last) = device.history.answers.pop() {
        last.back_off.into_iter().for_each(|(timer, _)| device.timers.stop(timer));
        // It may stand for earlier times too.
        last.count -= 1;
        if last.count > 0 {
            device.history.answers.push(last);
        }
    }
}
