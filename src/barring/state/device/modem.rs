//! What a modem's AT lines do to the device's state (TS 27.007).

use super::causes::{Consequence, Domains};
use super::heard::Heard;
use super::history::NetworkAnswer;
use super::place::{Selected, System};
use super::{DeviceState, answers, protocol_index};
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
    /// Whether the last report of each protocol said that the device is registered.
    registered: [Option<bool>; 4],
    /// The host has turned the radio off, and left the modem on.
    pub is_radio_off: bool,
    /// Whether the log has `+CEREG` or `+C5GREG`. The older commands then only repeat those on LTE and NR,
    /// or speak of CS alone.
    has_newer_reports: bool,
}

impl Modem {
    pub(crate) fn is_registered(self) -> bool {
        self.registered.contains(&Some(true))
    }

    /// Notes what a report of this protocol says, and returns what the one before it said.
    pub(crate) fn report(&mut self, protocol: Protocol, is_registered: bool) -> Option<bool> {
        self.has_newer_reports |= System::of(protocol) != System::GsmUmts;
        let before = self.registered[protocol_index(protocol)].replace(is_registered);
        // A command that always says "not registered" is about a domain that the device does not use.
        if !is_registered && (before == Some(true) || !self.is_registered()) {
            self.operator = None;
        }
        before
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

pub(crate) fn is_registered(report: &Registration<'_>) -> bool {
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
            device.perhaps_switch_off(frame);
            let registered = [Some(false); 4];
            device.modem = Modem { is_radio_off: true, registered, operator: None, ..device.modem };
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
    let own = Protocol::from(report.protocol);
    let is_older_command = System::of(own) == System::GsmUmts;
    let protocol = match System::behind(heard.location.radio, Core::Epc) {
        System::GsmUmts => own,
        // On LTE and NR, `+CREG` and `+CGREG` count only in a log that has nothing better.
        _ if is_older_command && device.modem.has_newer_reports => return,
        System::FiveGs => Protocol::FiveGmm,
        System::Eps if is_older_command => Protocol::Emm,
        System::Eps => own,
    };
    let was_registered = device.modem.report(own, is_registered(report));
    if is_registered(report) {
        let answer = answer(device, heard, protocol, report.stat.field);
        return hear_registered(device, answer, was_registered);
    }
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

/// Applies a report that the device is registered. That shows an accept only if the device was not
/// registered before: a back-off, for one, can run in a device that stays registered.
fn hear_registered(
    device: &mut DeviceState,
    mut answer: NetworkAnswer,
    was_registered: Option<bool>,
) {
    let (protocol, domains) = (answer.protocol, Domains::of(answer.protocol));
    let is_relevant = |it: &&NetworkAnswer| {
        it.protocol == protocol
            && it.kind != Some(Kind::SessionReject)
            && it.is_heeded != Some(false)
    };
    let last = device.history.answers.iter().rfind(is_relevant);
    let is_known =
        last.is_some_and(|it| it.accepted.is_some() && it.place.cell() == answer.place.cell());
    let was_refused = last.is_some_and(|last| !last.leaves_registered());
    // A modem that comes back into coverage also reports a change, and has had no accept.
    let is_change = last.is_none() || was_registered == Some(false);
    for timer in answers::back_offs_in(domains) {
        if was_refused {
            device.timers.stop(timer);
        } else if is_change {
            device.timers.may_stop(timer, answer.time);
        }
    }
    if is_known {
        return;
    }
    answer.accepted = Some(domains);
    answer.is_registration = was_refused || is_change;
    if answer.is_registration {
        answers::end_retry_wait(device, protocol);
    }
    let is_news = answer.is_registration;
    answers::record(device, answer);
    device.latest.take_if(|_| !is_news);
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
        // An accept for one domain has a cause too, but a denial without one is no copy of it.
        let fits = if cause.is_some() { last.cause == cause } else { last.accepted.is_none() };
        let is_same_refusal = fits && is_since_switch_off;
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
