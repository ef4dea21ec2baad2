//! Takes in a modem's AT line. A registration report names its cell by identity and area, but not by
//! network (TS 27.007 10.1.22).

use super::Monitor;
use super::nas::{last_cell, radios_of};
use crate::barring::{CellId, Heard, Reported, System, modem};
use crate::base::channel::Radio;
use crate::codec::tree::MaybeField;
use crate::message::Record;
use crate::message::at::{AtLine, Registration, Signal, Stat};
use crate::message::nas::{Kind, Protocol};
use crate::timeline::attribution::Carrier;

const EVERY_RADIO: &[Radio] = &[Radio::Lte, Radio::NbIot, Radio::Nr, Radio::Utran, Radio::Geran];

pub(super) fn observe(monitor: &mut Monitor, record: &Record) {
    for line in AtLine::of(&record.tree) {
        modem::hear_setting(&mut monitor.device, &line, record.frame.number);
        match line {
            AtLine::Registration(report) => registration(monitor, record, &report),
            AtLine::Operator { plmn } => {
                let registered_in =
                    monitor.serving.filter(|_| monitor.device.modem.is_registered());
                // The line may be about a cell that has not been reported yet.
                if let Some(cell) = registered_in.filter(|_| record.tree.title() == "COPS") {
                    report(monitor, cell, |known| known.plmn = known.plmn.or(Some(plmn.value)));
                }
            }
            AtLine::Signal(Signal { radio, rsrp, rsrq }) => {
                let radios = if radio == Radio::Nr { &[Radio::Nr] } else { radios_of(System::Eps) };
                // A range at an end of the scale has no middle.
                let [rsrp, rsrq] = [rsrp, rsrq].map(|range| {
                    range
                        .map(|it| it.value.start.midpoint(it.value.end))
                        .filter(|it| it.is_finite())
                });
                if let Some(cell) = monitor.attribution.last_cell_of(radios) {
                    report(monitor, cell, |known| (known.rsrp, known.rsrq) = (rsrp, rsrq));
                }
            }
            AtLine::FailureReport { text, cause: Some((protocol, cause)) } => {
                refusal(monitor, record, Protocol::from(protocol), cause, text.field, true);
            }
            AtLine::NetworkError { protocol, cause } => {
                refusal(monitor, record, Protocol::from(protocol), cause.value, cause.field, false);
            }
            _ => {}
        }
    }
}

fn registration(monitor: &mut Monitor, record: &Record, line: &Registration<'_>) {
    let protocol = Protocol::from(line.protocol);
    let system = System::of(protocol);
    // A line may leave out its radio, and the older commands also report on LTE.
    let radios = match line.radio {
        Some(radio) => &[radio.family()],
        None if system == System::GsmUmts => EVERY_RADIO,
        None => radios_of(system),
    };
    let usual = line.radio.unwrap_or(radios_of(system)[0]);
    let is_registered = modem::is_registered(line);
    let is_news = line.cause.is_some() || is_registered || line.stat.value == Stat::Denied;
    let cell = match line.cell {
        Some(identity) => {
            cell_named(monitor, radios, usual, identity.value, line.area.map(|area| area.value))
        }
        None if is_news => {
            last_cell(monitor, system, radios).unwrap_or_else(|| monitor.add_cell(usual))
        }
        None => {
            monitor.device.modem.report(protocol, false);
            return;
        }
    };
    let plmn = monitor.device.modem.network_of(line);
    // A shared cell that refused the device in one network may have accepted it in another.
    let last_here = monitor.device.history.answers.iter().rfind(|it| it.place.cell() == cell);
    let keeps_plmn = !is_registered || last_here.is_none_or(|last| last.leaves_registered());
    report(monitor, cell, |known| {
        known.area = line.area.map(|area| area.value).or(known.area);
        known.plmn = plmn.or(known.plmn.filter(|_| keeps_plmn));
    });
    monitor.hear_device_in(cell);
    let heard = Heard { record, location: &monitor.location(cell), now: monitor.now };
    modem::hear_registration(&mut monitor.device, heard, line);
}

/// A line that gives a cause and no cell.
fn refusal(
    monitor: &mut Monitor,
    record: &Record,
    protocol: Protocol,
    cause: u8,
    field: MaybeField<'_>,
    may_be_old: bool,
) {
    // The last failure may be older than the registration that holds now.
    let mut answers = monitor.device.history.answers.iter();
    let last = answers.rfind(|it| it.kind != Some(Kind::SessionReject));
    if may_be_old && last.is_some_and(|last| last.accepted.is_some()) {
        return;
    }
    let system = System::of(protocol);
    let cell = last_cell(monitor, system, radios_of(system))
        .unwrap_or_else(|| monitor.add_cell(radios_of(system)[0]));
    monitor.hear_device_in(cell);
    let heard = Heard { record, location: &monitor.location(cell), now: monitor.now };
    modem::hear_refusal(&mut monitor.device, heard, protocol, Some(cause), field, may_be_old);
}

/// The cell with this identity and area on one of `radios`. If it is new, it gets the radio `usual`.
fn cell_named(
    monitor: &mut Monitor,
    radios: &[Radio],
    usual: Radio,
    identity: u64,
    area: Option<u32>,
) -> usize {
    for &family in radios {
        let Some(cell) = monitor.attribution.cell_with_identity(family, identity) else { continue };
        let location = monitor.location(cell);
        let mut codes =
            location.areas.iter().chain(&location.areas_5gc).map(|it| it.code).peekable();
        if codes.peek().is_none()
            || codes.any(|code| code.zip(area).is_none_or(|(code, area)| code == area))
        {
            // What the line does not locate goes to the cell last heard. A cell's own broadcast tells better.
            if location.kind.is_none() || location.id.is_some_and(|id| id.plmn.is_none()) {
                monitor
                    .attribution
                    .hear(cell, Carrier { family, frequency: None, physical_cell: None });
            }
            return cell;
        }
    }
    // A GSM cell identity has 16 bits.
    let radio = if usual == Radio::Geran && identity > 0xffff { Radio::Utran } else { usual };
    let unnamed = monitor
        .attribution
        .last_cell_of(&[radio.family()])
        .filter(|&cell| monitor.cells[cell].id.is_none());
    let cell = unnamed.unwrap_or_else(|| monitor.add_cell(radio));
    let (bits, area) = match radio {
        Radio::Geran => (16, area.map(|code| code as u16)),
        Radio::Nr => (36, None),
        _ => (28, None),
    };
    let id = CellId { plmn: None, area, identity, bits };
    monitor.cells[cell].id = Some(id);
    monitor.attribution.name_by_identity(cell, radio.family(), identity);
    monitor.mark_changed(cell);
    cell
}

/// Changes what the modem has reported of a cell.
fn report(monitor: &mut Monitor, cell: usize, change: impl Fn(&mut Reported)) {
    let mut has_changed = false;
    for broadcast in &mut monitor.cells[cell].broadcasts {
        let before = broadcast.sysinfo.reported;
        change(&mut broadcast.sysinfo.reported);
        has_changed |= broadcast.sysinfo.reported != before;
    }
    if has_changed {
        monitor.mark_changed(cell);
    }
}
