//! What the messages of the device's connection do to its state, on every radio.

mod nas;
mod rrc;

use super::DeviceState;
use super::heard::Heard;
use super::place::System;

pub(crate) use nas::hear_nas;
pub(crate) use rrc::{hear_rrc, hear_rrc_request};

/// The device starts a procedure. In a network that is not equivalent, that ends a back-off (TS 24.301
/// 5.3.9). Merely reading such a network's cells does not.
fn begin_procedure(device: &mut DeviceState, heard: Heard<'_>, system: System) {
    let place = heard.place(device, system);
    device.last_request = Some((device.moment(Some(heard.record.frame.number)), place.cell()));
    device.checkpoint = None;
    device.timers.start_procedure_in(&place, heard.now);
    // TS 24.301 5.5.1.1: a new area ends the wait before the next attempt.
    device.history.supersede(|answer| {
        answer.wait.is_some()
            && answer.place.system == system
            && answer.place.is_same_area(&place) == Some(false)
    });
}
