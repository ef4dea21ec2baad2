//! What a modem's AT lines do to the device's state (TS 27.007).

use super::causes::Consequence;
use super::heard::Heard;
use super::history::NetworkAnswer;
use super::place::{Selected, System};
use super::{DeviceState, answers};
use crate::barring::Core;
use crate::base::Plmn;
use crate::base::channel::Radio;
use crate::codec::tree::{Field, MaybeField};
use crate::message::at::{AtLine, Registration, Stat};
use crate::message::nas::{Imsi, Kind, Protocol};

/// What earlier AT lines have said.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Modem {
    /// The network that the modem says it is registered in.
    pub operator: Option<Plmn>,
    /// The network that the host has told it to select.
    pub manual_selection: Option<Plmn>,
    pub is_registered: bool,
    /// The host has turned the radio off, and left the modem on.
    pub is_radio_off: bool,
    /// Whether the log has `+CEREG`, beside which the older commands repeat it or speak of CS alone.
    has_eps_reports: bool,
}

impl Modem {
    pub(crate) fn lose_registration(&mut self) {
        (self.is_registered, self.operator) = (false, None);
    }

    /// The network that a registration report is about, if the log shows it.
    pub(crate) fn network_of(self, report: &Registration<'_>) -> Option<Plmn> {
        if is_registered(report) {
            self.operator
        } else {
            self.manual_selection.filter(|_| report.cause.is_some())
        }
    }
}

fn is_registered(report: &Registration<'_>) -> bool {
    matches!(report.stat.value, Stat::Home | Stat::Roaming)
}

/// Applies a line that is about no cell.
pub(crate) fn hear_setting(device: &mut DeviceState, line: &AtLine<'_>, frame: u64) {
    match *line {
        AtLine::Imsi(digits) => device.identify(Imsi { digits: Some(digits.into()), home: None }),
        AtLine::Operator { plmn } => device.modem.operator = Some(plmn.value),
        AtLine::Selection { plmn } => device.modem.manual_selection = plmn.map(|plmn| plmn.value),
        AtLine::Functionality { resets: true, .. } => {
            device.switch_off(Some(frame));
            device.modem = Modem::default();
        }
        // 8.2. Whether a modem then erases its lists is its maker's choice.
        AtLine::Functionality { level, .. } if level.value == 0 || level.value == 4 => {
            device.perhaps_switched_off = Some(device.moment(Some(frame)));
            device.modem =
                Modem { is_radio_off: true, is_registered: false, operator: None, ..device.modem };
        }
        AtLine::Functionality { .. } => device.modem.is_radio_off = false,
        _ => {}
    }
}

/// Applies a registration report.
pub(crate) fn hear_registration(
    device: &mut DeviceState,
    heard: Heard<'_>,
    report: &Registration<'_>,
) {
    let mut protocol = Protocol::from(report.protocol);
    device.modem.has_eps_reports |= protocol == Protocol::Emm;
    if System::of(protocol) == System::GsmUmts
        && System::behind(heard.location.radio, Core::Epc) != System::GsmUmts
    {
        // On LTE and NR, `+CREG` and `+CGREG` count only in a log that has nothing better.
        if device.modem.has_eps_reports {
            return;
        }
        protocol =
            if heard.location.radio == Radio::Nr { Protocol::FiveGmm } else { Protocol::Emm };
    }
    let was_registered = std::mem::replace(&mut device.modem.is_registered, is_registered(report));
    if is_registered(report) {
        let mut answer = answer(device, heard, protocol, report.stat.field);
        let domains = answers::domain_of(protocol);
        let last = device.history.answers.iter().rfind(|last| last.protocol == protocol);
        let is_known = last.filter(|last| last.accepted.is_some()).map(|last| last.place.cell());
        if is_known != Some(heard.location.cell) {
            answers::register(device, &mut answer, domains);
            answers::record(device, answer);
            // A move to another cell is no new registration.
            device.latest.take_if(|_| was_registered && is_known.is_some());
        }
        return;
    }
    device.modem.lose_registration();
    match report.cause {
        Some(cause) => {
            hear_refusal(device, heard, protocol, Some(cause.value), cause.field, report.is_polled)
        }
        None if report.stat.value == Stat::Denied => {
            hear_refusal(device, heard, protocol, None, report.stat.field, true)
        }
        None => {}
    }
}

/// Applies a line that says that the network has refused. If it `may_be_old`, it can be about a refusal
/// that is already known.
pub(crate) fn hear_refusal(
    device: &mut DeviceState,
    heard: Heard<'_>,
    protocol: Protocol,
    cause: Option<u8>,
    field: MaybeField<'_>,
    may_be_old: bool,
) {
    let mut answer = answer(device, heard, protocol, field);
    if let Some(last) = device
        .history
        .answers
        .iter()
        .rfind(|last| last.protocol == protocol && last.kind != Some(Kind::SessionReject))
    {
        let is_since_switch_off = device.switched_off.is_none_or(|off| off.order < last.order);
        let is_same_refusal =
            last.is_refusal() && is_since_switch_off && (cause.is_none() || last.cause == cause);
        let is_same_cell = last.place.cell() == answer.place.cell();
        // A trace shows the reject itself first, and another command may report it once more.
        let is_from_other_layer = last.source.name != answer.source.name;
        if is_same_refusal
            && (last.message().is_some() || (is_same_cell && (may_be_old || is_from_other_layer)))
        {
            return;
        }
        // The cause of a refusal that was reported without one.
        if last.consequence == Consequence::NotKnown && last.cause.is_none() && is_same_cell {
            let order = last.order;
            device.history.answers.retain(|known| known.order != order);
        }
    }
    answer.cause = cause;
    // TS 24.008 4.1.1.6A: GSM protects nothing.
    answer.is_protected = (heard.location.radio == Radio::Geran).then_some(false);
    answers::refuse(device, &mut answer, None, None);
    answers::record(device, answer);
}

fn answer(
    device: &DeviceState,
    heard: Heard<'_>,
    protocol: Protocol,
    field: MaybeField<'_>,
) -> NetworkAnswer {
    let command = heard.record.tree.root().children().next().map_or("AT", Field::name);
    let mut place = heard.place(device, System::of(protocol));
    if device.connection.cell() != Some(place.cell()) {
        place.selected = Selected::NotShown;
    }
    NetworkAnswer::new(heard.keep(command, field), protocol, place, heard.now)
}
