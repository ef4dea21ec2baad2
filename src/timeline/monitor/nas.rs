//! Takes in a NAS message. It names no cell and no frequency, so it belongs to the cell of the device's
//! connection, and without one to the cell last heard on a radio that can carry it.

use std::sync::Arc;

use super::Monitor;
use crate::barring::{Core, Heard, Location, System, signalling};
use crate::base::channel::Radio;
use crate::message::Record;
use crate::message::nas::{Kind, NasMessage};

/// The families of the radios that lead to a system, the usual one first.
pub(super) fn radios_of(system: System) -> &'static [Radio] {
    match system {
        System::GsmUmts => &[Radio::Geran, Radio::Utran],
        System::Eps => &[Radio::Lte, Radio::NbIot],
        System::FiveGs => &[Radio::Nr, Radio::Lte, Radio::NbIot],
    }
}

pub(super) fn observe(monitor: &mut Monitor, record: &Record) {
    let Some(message) = NasMessage::of(&record.tree) else { return };
    let system = System::behind(record.frame.channel.radio(), Core::Epc);
    let carrier = record.frame.nas.carrier.map(|carrier| [carrier.channel.radio()]);
    let radios = carrier.as_ref().map_or(radios_of(system), |own| own);
    let connection = &monitor.device.connection;
    // A request that is logged alone comes before the connection that will carry it.
    let is_new = matches!(message.kind(), Kind::Request(_)) && !connection.is_open();
    let can_carry =
        |it: &&Arc<Location>| radios.contains(&it.radio.family()) && has_core(it, system, radios);
    let connected = connection.location.as_ref().filter(|_| !is_new).filter(can_carry);
    let cell = match connected
        .map(|location| location.cell)
        .or_else(|| last_cell(monitor, system, radios))
    {
        Some(cell) => cell,
        None => monitor.add_cell(radios[0]),
    };
    let heard = Heard { record, location: &monitor.location(cell), now: monitor.now };
    signalling::hear_nas(&mut monitor.device, heard, message);
    if monitor.device.latest.is_some() || monitor.last_heard.is_none() {
        monitor.hear_device_in(cell);
    }
}

/// The cell last heard on one of `radios` that leads to `system`.
pub(super) fn last_cell(monitor: &mut Monitor, system: System, radios: &[Radio]) -> Option<usize> {
    let cell = monitor.attribution.last_cell_of(radios)?;
    match has_core(&monitor.location(cell), system, radios) {
        true => Some(cell),
        false => monitor.attribution.last_cell_of(&[Radio::Nr]),
    }
}

/// Where a 5GS message could be of several `radios`, an LTE cell counts only if it has a 5G core.
fn has_core(location: &Location, system: System, radios: &[Radio]) -> bool {
    system != System::FiveGs
        || radios.len() == 1
        || location.radio == Radio::Nr
        || !location.areas_5gc.is_empty()
}
