//! What an accept does: it ends the device's waits, and may set limits of its own.

use super::accepted_domains;
use super::back_off::{self, running_time};
use crate::barring::Timer;
use crate::barring::state::device::DeviceState;
use crate::barring::state::device::causes::{self, Domains};
use crate::barring::state::device::connection::{NasRequest, Security};
use crate::barring::state::device::history::NetworkAnswer;
use crate::barring::state::device::period::Period;
use crate::barring::state::device::place::Selected;
use crate::codec::tree::View;
use crate::message::nas::{
    NasMessage, Procedure, Protocol, area_of, plmns_in, timer_value, tracking_areas_in,
};

pub(super) fn accept(
    device: &mut DeviceState,
    answer: &mut NetworkAnswer,
    message: NasMessage<'_>,
    request: Option<NasRequest>,
) {
    let (protocol, now) = (answer.protocol, answer.time);
    let domains = accepted_domains(protocol, message);
    device.connection.security = Security::Accept;
    answer.accepted = Some(domains);
    answer.is_for_emergency = request.is_some_and(|request| request.kind.emergency);
    if answer.is_for_emergency {
        return;
    }
    answer.is_registration = answer.procedure != Some(Procedure::Service);
    answer.registered_areas = tracking_areas_in(message.tai_list());
    answer.registered_areas.extend(area_of(message.location_area()));
    // It may have been for another device.
    if answer.is_heeded.is_none() {
        let timers = back_offs_in(domains).chain([Timer::T3448]);
        return timers.for_each(|timer| device.timers.may_stop(timer, now));
    }
    back_offs_in(domains).for_each(|timer| device.timers.stop(timer));
    if answer.place.shown().is_none()
        && let Some(area) = answer.registered_areas.first()
    {
        answer.place.selected = Selected::Named(area.plmn);
    }
    if answer.is_registration {
        end_retry_wait(device, protocol);
        device.equivalent_plmns = plmns_in(message.equivalent_plmns());
        device.equivalent_plmns.extend(answer.place.shown().and_then(|area| area.plmn));
        let long_wait = timer_value(message.long_retry_timer());
        device.counters.of(protocol).set_long_wait(long_wait, Some(true), &answer.place);
        device.history.supersede(|earlier| earlier.protocol == protocol);
    }
    // TS 24.301 5.3.9A.
    if protocol != Protocol::Mm {
        device.timers.stop(Timer::T3448);
    }
    if let Some(length) = running_time(message.t3448()) {
        back_off::start(
            device,
            answer,
            Timer::T3448,
            Period::exactly(now, length),
            message.t3448(),
        );
    }
    answer.limits_data =
        running_time(message.t3447()).is_some() || message.service_restrictions().is_present();
    if let Some(cause) = answer.cause {
        answer.consequence = causes::consequence_in_accept(protocol, cause);
    }
}

/// The back-off timers of these domains.
pub(in crate::barring::state::device) fn back_offs_in(
    domains: Domains,
) -> impl Iterator<Item = Timer> {
    let timers = [(Timer::T3346, Domains::Ps), (Timer::T3246, Domains::Cs)].into_iter();
    timers.filter(move |&(_, domain)| domains.overlaps(domain)).map(|(timer, _)| timer)
}

/// Resets the attempt counter, and ends the wait that followed the last failure.
pub(in crate::barring::state::device) fn end_retry_wait(
    device: &mut DeviceState,
    protocol: Protocol,
) {
    device.counters.of(protocol).reset();
    device.history.end_wait(protocol);
}
