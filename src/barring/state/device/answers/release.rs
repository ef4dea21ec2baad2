//! A release that comes before the answer to a request (TS 24.301 5.5.1.2.6 b, l and la, 5.5.3.2.6 k and
//! ka, 5.6.1.6 l and la).

use std::time::Duration;

use super::accept::end_retry_wait;
use super::reject::fail;
use super::{back_off, record};
use crate::barring::Timer;
use crate::barring::state::device::DeviceState;
use crate::barring::state::device::causes::Consequence;
use crate::barring::state::device::connection::NasRequest;
use crate::barring::state::device::history::NetworkAnswer;
use crate::barring::state::device::period::Period;
use crate::barring::state::device::retry::Increase;
use crate::base::channel::Radio;
use crate::codec::tree::MaybeField;
use crate::message::nas::Procedure;

/// The connection was released while `request` was waiting for its answer, or may have been. `waits` are
/// the release's extended wait times, for all access and for data over the control plane.
pub(in crate::barring::state::device) fn release(
    device: &mut DeviceState,
    mut answer: NetworkAnswer,
    request: Option<NasRequest>,
    waits: [Option<Duration>; 2],
) {
    let (now, timer) = (answer.time, back_off::timer_of(answer.protocol));
    let is_nb_iot = answer.place.location.radio == Radio::NbIot;
    let is_low_priority = device.connection.is_low_priority;
    let absent = MaybeField::default();
    answer.consequence = Consequence::BackOff;
    match waits {
        [Some(length), _] if is_nb_iot || is_low_priority != Some(false) => {
            back_off::start_if(
                !is_nb_iot,
                device,
                &mut answer,
                timer,
                Period::exactly(now, length),
                absent,
            );
            if answer.is_heeded.is_some() {
                end_retry_wait(device, answer.protocol);
            }
            // A device with a valid class 11 to 15 starts no back-off, and counts a failure instead.
            if is_low_priority != Some(true) && answer.is_heeded.is_some() {
                fail(device, &mut answer, request, Increase::One);
                device.counters.of(answer.protocol).reset();
            }
        }
        [_, Some(length)] if answer.procedure == Some(Procedure::Attach) => {
            back_off::start(device, &mut answer, timer, Period::exactly(now, length), absent);
        }
        // Outside an attach it is T3448, but T3346 in a device that lacks T3448.
        [_, Some(length)] => {
            let period = Period::exactly(now, length);
            back_off::start(device, &mut answer, timer, period.perhaps(), absent);
            back_off::start(device, &mut answer, Timer::T3448, period, absent);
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
