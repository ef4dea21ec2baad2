//! Starts the back-off timers that an answer carries.

use std::time::Duration;

use crate::barring::Timer;
use crate::barring::state::device::DeviceState;
use crate::barring::state::device::history::NetworkAnswer;
use crate::barring::state::device::period::Period;
use crate::barring::state::device::timers::{BackOff, Scope, StartedTimer};
use crate::barring::state::stored_field::StoredField;
use crate::codec::tree::{Field, MaybeField, View};
use crate::message::nas::{Protocol, TimerValue, timer_value};

/// The timer that holds back all of a protocol's procedures.
pub(super) fn timer_of(protocol: Protocol) -> Timer {
    if protocol == Protocol::Mm { Timer::T3246 } else { Timer::T3346 }
}

/// The value of a timer element, unless it is absent, zero or deactivated.
pub(super) fn running_time(timer: MaybeField<'_>) -> Option<Duration> {
    match timer_value(timer)? {
        TimerValue::Runs(length) if !length.is_zero() => Some(length),
        _ => None,
    }
}

/// Starts `timer`, whose value `field` gave. If that is absent, the answer's own source is cited.
pub(super) fn start(
    device: &mut DeviceState,
    answer: &mut NetworkAnswer,
    timer: Timer,
    period: Period,
    field: MaybeField<'_>,
) {
    start_if(false, device, answer, timer, period, field);
}

/// The same for a timer that the device starts only for a request of low priority, if it `needs_low_priority`.
pub(super) fn start_if(
    needs_low_priority: bool,
    device: &mut DeviceState,
    answer: &mut NetworkAnswer,
    timer: Timer,
    period: Period,
    field: MaybeField<'_>,
) {
    let period = if answer.is_heeded.is_some() { period } else { period.perhaps() };
    let index = field.field().map_or(answer.source.index, Field::index);
    let message = answer.message().and_then(|message| message.field().field());
    let name = message.map_or(answer.source.name, Field::name);
    let cause = StoredField { name, index, ..answer.source.clone() };
    let back_off = BackOff {
        is_from_nas: true,
        needs_low_priority,
        ..BackOff::new(answer.place.clone(), &device.connection, &device.equivalent_plmns)
    };
    let length = period.until.saturating_sub(answer.time);
    let mut started =
        StartedTimer::new(timer, Scope::Network, answer.place.cell(), cause, answer.time, length);
    started.possible_ends.extend((period.sure_until < period.until).then_some(period.sure_until));
    device.timers.start_back_off(started, back_off);
    answer.back_off = Some((timer, period));
}
