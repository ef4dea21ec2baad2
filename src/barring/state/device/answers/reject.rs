//! What a reject or a detach by the network does to the device's timers and counters.

use std::time::Duration;

use super::accept::end_retry_wait;
use super::back_off::{self, running_time};
use crate::barring::Timer;
use crate::barring::state::device::DeviceState;
use crate::barring::state::device::causes::{self, Consequence, Domains};
use crate::barring::state::device::connection::{NasRequest, Security};
use crate::barring::state::device::history::NetworkAnswer;
use crate::barring::state::device::period::{HOUR, Period};
use crate::barring::state::device::place::both;
use crate::barring::state::device::retry::{self, Increase};
use crate::codec::tree::{MaybeField, View};
use crate::message::nas::{AreaId, Kind, NasMessage, Procedure, Reattach, timer_value};

/// TS 24.301 5.3.7b and 5.3.7a.
const T3247: [Duration; 2] = [Duration::from_secs(30 * 60), HOUR];
const T3245: [Duration; 2] = [Duration::from_secs(12 * 3600), Duration::from_secs(24 * 3600)];
/// The back-off that replaces the value of an unprotected reject (TS 24.301 5.5.1.2.5, cause 22).
const UNPROTECTED_BACK_OFF: [Duration; 2] =
    [Duration::from_secs(15 * 60), Duration::from_secs(30 * 60)];
/// The least and the most that a back-off timer can say (TS 24.008 10.5.7.4).
const ANY_BACK_OFF: [Duration; 2] = [Duration::from_secs(2), Duration::from_secs(31 * 6 * 60)];

/// Applies a reject or a detach. Without a `message`, only its cause is known.
pub(in crate::barring::state::device) fn refuse(
    device: &mut DeviceState,
    answer: &mut NetworkAnswer,
    message: Option<NasMessage<'_>>,
    request: Option<NasRequest>,
) {
    let protocol = answer.protocol;
    let is_detach = answer.kind == Some(Kind::NetworkDetach);
    let reattach = message.filter(|_| is_detach).map(NasMessage::reattach);
    answer.consequence = consequence(answer, reattach);
    if matches!(reattach, Some(Reattach::ImsiDetach | Reattach::OtherAccessOnly)) {
        return;
    }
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
    answer.was_attached_for_cs = request.is_some_and(|it| it.kind.combined)
        || device.history.answers.iter().any(has_cs_accept);
    if let Some(timer) = message.and_then(|message| message.long_retry_timer().present()) {
        let counter = device.counters.of(protocol);
        counter.set_long_wait(timer_value(timer), answer.is_protected, &answer.place);
    }
    // The device has tried to register again, so it is no longer waiting to.
    if answer.procedure != Some(Procedure::Service) && answer.is_heeded == Some(true) {
        device.history.end_wait(protocol);
    }
    if answer.consequence == Consequence::BackOff {
        congestion(device, answer, message);
    }
    // TS 24.301 5.3.7b: an unprotected cause 31 is dropped, or forbids the area.
    let is_abnormal = matches!(answer.consequence, Consequence::Abnormal | Consequence::IabNode)
        || (answer.consequence == Consequence::OtherCore && answer.is_protected == Some(true));
    if is_abnormal {
        let is_low_priority = device.connection.is_low_priority;
        let increase = match answer.cause {
            // TS 24.301 5.5.2.3.4.
            _ if is_detach => Increase::ToLimit,
            // An AT log need not show every attempt, or show each only once.
            _ if message.is_none() || answer.is_heeded.is_none() => Increase::NotKnown,
            cause => retry::increase(protocol, cause.unwrap_or_default(), is_low_priority),
        };
        fail(device, answer, request, increase);
    }
    start_list_timers(device, answer);
    // TS 24.301 5.5.1.1, 5.3.4. A cause counts only in the procedures in which it has its own effect.
    let cause = answer.cause.filter(|_| !is_abnormal && answer.consequence != Consequence::None);
    if matches!(cause, Some(11..=15 | 25 | 35 | 73)) {
        device.counters.of(protocol).reset();
    }
    if matches!(cause, Some(3 | 6 | 8 | 11 | 13 | 14 | 35 | 42 | 73)) {
        device.equivalent_plmns.clear();
    }
}

fn consequence(answer: &NetworkAnswer, reattach: Option<Reattach>) -> Consequence {
    match (answer.kind, answer.cause, reattach) {
        (Some(Kind::AuthenticationReject), ..) => Consequence::Card(Domains::Both),
        // TS 24.301 5.5.2.3.2: with the other kinds of detach, the cause is ignored.
        (.., Some(Reattach::Required | Reattach::ImsiDetach | Reattach::OtherAccessOnly)) => {
            Consequence::None
        }
        (kind, Some(cause), _) => {
            causes::consequence(answer.protocol, kind, cause, answer.place.location.kind)
        }
        (_, None, Some(_)) => Consequence::Abnormal,
        (_, None, None) => Consequence::NotKnown,
    }
}

/// Starts the timers that will lift what the answer forbids: T3247 if it was not protected, and T3245 in
/// a device that is configured to use it.
fn start_list_timers(device: &mut DeviceState, answer: &mut NetworkAnswer) {
    use Consequence::{Area, Card, CardWhereAttached, FiveGCore, IabNode, OtherCore, Plmn, Slices};
    let (consequence, now) = (answer.consequence, answer.time);
    let forbids_widely = matches!(consequence, Card(_) | CardWhereAttached | Plmn(_) | IabNode);
    let forbids = forbids_widely
        || matches!(consequence, Area | FiveGCore | OtherCore | Slices)
        || !answer.forbidden_areas.is_empty();
    // With these three, it depends on the device whether anything is forbidden.
    let is_sure =
        answer.is_heeded.is_some() && !matches!(consequence, IabNode | OtherCore | Slices);
    if forbids_widely {
        answer.t3245 = Some(device.counters.t3245.start(now, T3245, is_sure));
    }
    if forbids && answer.is_protected != Some(true) {
        let is_sure = is_sure && answer.is_protected.is_some();
        answer.t3247 = Some(device.counters.t3247.start(now, T3247, is_sure));
    }
}

/// Cause 22 starts a back-off if it comes with a time, and is otherwise an abnormal case.
fn congestion(
    device: &mut DeviceState,
    answer: &mut NetworkAnswer,
    message: Option<NasMessage<'_>>,
) {
    let (now, timer) = (answer.time, back_off::timer_of(answer.protocol));
    let between = |[least, most]: [Duration; 2]| Period::between(now, least, most);
    let Some(message) = message else {
        return back_off::start(
            device,
            answer,
            timer,
            between(ANY_BACK_OFF),
            MaybeField::default(),
        );
    };
    for (timer, field) in [(Timer::T3448, message.t3448()), (timer, message.back_off_timer())] {
        if let Some(length) = running_time(field) {
            let exact = Period::exactly(now, length);
            let period =
                Period::by_protection(answer.is_protected, exact, between(UNPROTECTED_BACK_OFF));
            back_off::start(device, answer, timer, period, field);
        }
    }
    match answer.back_off {
        Some(_) => end_retry_wait(device, answer.protocol),
        None => answer.consequence = Consequence::Abnormal,
    }
}

/// Counts a failed registration, and starts the wait before the next. A failed service request or
/// emergency attach bars nothing.
pub(super) fn fail(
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
    let counter = device.counters.of(protocol);
    let mut wait = counter.fail(protocol, procedure, &answer.place, increase, answer.time);
    // Below the limit, a failed update leaves the device in normal service in the areas that it is
    // registered in.
    if procedure == Procedure::Update && wait.is_at_limit != Some(true) {
        let is_periodic = request.is_some_and(|request| request.kind.periodic).then_some(true);
        let is_registered = is_in_registered_area(device, answer).or(is_periodic);
        wait.keeps_service = both(is_registered, wait.is_at_limit.map(|_| true));
    }
    // TS 24.301 5.3.4.
    if wait.is_at_limit == Some(true) {
        device.equivalent_plmns.clear();
    }
    device.history.end_wait(protocol);
    answer.wait = Some(wait);
}

/// Whether the last accept that listed areas named the one where `answer` was given.
fn is_in_registered_area(device: &DeviceState, answer: &NetworkAnswer) -> Option<bool> {
    let lists_areas =
        |it: &&NetworkAnswer| it.protocol == answer.protocol && !it.registered_areas.is_empty();
    let accept = device.history.answers.iter().rfind(lists_areas)?;
    let area = answer.place.shown()?;
    Some(accept.registered_areas.contains(&AreaId { plmn: area.plmn?, code: area.code? }))
}
