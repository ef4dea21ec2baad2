//! Refusals and their bars in words.

use std::time::Duration;

use super::bar::{Bar, Holds, Reach, SwitchOff};
use crate::barring::Cause;
use crate::barring::checks::timers::seconds;
use crate::barring::state::device::causes::Domains;
use crate::barring::state::device::history::NetworkAnswer;
use crate::barring::state::device::period::{NEVER, Period};
use crate::barring::state::device::place::{Area, System};
use crate::base::channel::Channel;
use crate::message::nas::{Kind, Procedure, Protocol};

/// What was asked for, such as "attach".
pub(super) fn procedure(
    protocol: Protocol,
    kind: Option<Kind>,
    procedure: Option<Procedure>,
) -> &'static str {
    match (kind, procedure, protocol) {
        (Some(Kind::SessionReject), ..) => "session",
        (Some(Kind::AuthenticationReject), ..) => "authentication",
        (Some(Kind::NetworkDetach), ..) => "staying attached",
        (_, Some(Procedure::Service), _) => "service request",
        (_, Some(Procedure::Attach), Protocol::Emm | Protocol::Gmm) => "attach",
        (_, Some(Procedure::Update), Protocol::Emm) => "tracking area update",
        (_, Some(Procedure::Update), Protocol::Gmm) => "routing area update",
        (_, Some(Procedure::Update), Protocol::Mm) => "location update",
        (_, Some(Procedure::Update), _) => "registration update",
        _ => "registration",
    }
}

/// The name of the message or AT line.
pub(super) fn message(answer: &NetworkAnswer) -> String {
    match answer.message() {
        Some(message) => message.name(),
        None if answer.source.tree.channel() == Channel::At => answer.source.name.into(),
        None => answer.source.tree.title(),
    }
}

/// `PLMN not allowed (EMM cause 11)`.
fn cause(protocol: Protocol, number: u8) -> String {
    let name = protocol.cause_name(number).unwrap_or("a cause that is not defined");
    format!("{name} ({} {number})", protocol.cause_type())
}

/// The protocol and the cause of the session reject that an answer is or carries.
pub(super) fn session_cause(answer: &NetworkAnswer) -> Option<(Protocol, u8)> {
    let reject = answer.message()?.session_reject()?;
    Some((reject.protocol()?, reject.cause().integer()? as u8))
}

/// Why the device was refused.
pub(super) fn reason(answer: &NetworkAnswer) -> String {
    let own = answer.cause.filter(|_| answer.kind != Some(Kind::SessionReject));
    let session = session_cause(answer).map(|(protocol, number)| cause(protocol, number));
    match (own.map(|number| cause(answer.protocol, number)), session, answer.kind) {
        (.., Some(Kind::Accept(_))) if answer.is_heeded == Some(false) => {
            "an accept without a security header".into()
        }
        (Some(own), Some(session), _) => format!("{own}, with {session}"),
        (Some(own), None, Some(Kind::Accept(_))) => {
            format!("accepted for packet services only, {own}")
        }
        (Some(only), None, _) | (None, Some(only), _) => only,
        (.., Some(Kind::AuthenticationReject)) => {
            "the network did not accept the card's answer".into()
        }
        (.., Some(Kind::NetworkDetach)) => {
            "the network detached the device and gave no cause".into()
        }
        (.., Some(Kind::Accept(_))) => "accepted with limits".into(),
        _ if answer.source.tree.channel() == Channel::At => {
            "denied, and the log shows no cause".into()
        }
        _ if answer.back_off.is_some() => "released with an extended wait time".into(),
        _ => "released before any answer".into(),
    }
}

/// The refusal in a step: its reason, and its frame.
pub(super) fn refusal(answer: &NetworkAnswer) -> String {
    format!("{} in frame {}", reason(answer), answer.source.frame)
}

/// `tracking area 0x0051 of 002-03 is forbidden for 30 to 60 min`. `area` is where the answer was given.
pub(super) fn bar(answer: &NetworkAnswer, bar: &Bar, area: Area) -> String {
    let plmn = area.plmn.map_or("the PLMN".into(), |plmn| format!("PLMN {plmn}"));
    let core = if answer.place.system == System::FiveGs { "5G core" } else { "4G core" };
    let subject = match bar.reach {
        Reach::PlmnInSystem if bar.domains == Domains::Cs => format!("CS fallback in {plmn}"),
        Reach::Area if bar.holds == Holds::Registration => {
            format!("registration in {}", area_name(answer.place.system, area))
        }
        Reach::Everywhere if bar.cause == Cause::CardInvalid => "the card".into(),
        Reach::Everywhere => "the card, the PLMN or the area".into(),
        Reach::System => format!("the device's use of the {core}"),
        Reach::Plmn => plmn,
        Reach::PlmnInSystem => format!("the {core} of {plmn}"),
        Reach::PlmnOnRadio(radio) => format!("{radio} of {plmn}"),
        Reach::Satellite => format!("satellite access to {plmn}"),
        Reach::ClosedGroup => "the cell's closed subscriber group".into(),
        Reach::AccessGroups(true) => format!("every cell of {plmn} with closed access groups"),
        Reach::AccessGroups(false) => format!("every cell of {plmn} without closed access groups"),
        Reach::Area => area_name(answer.place.system, area),
        Reach::Listed(id) => {
            area_name(answer.place.system, Area { plmn: Some(id.plmn), code: Some(id.code) })
        }
        Reach::Cell => "the cell".into(),
    };
    let verb = if bar.period.sure_until.is_zero() && bar.period.until > answer.time {
        "may be"
    } else {
        "is"
    };
    let timer = answer
        .wait
        .filter(|_| bar.cause == Cause::RetryWait)
        .map(|wait| format!(" ({})", wait.timer));
    format!(
        "{subject} {verb} {}{}{}",
        bar.state,
        length(answer.time, bar.period),
        timer.unwrap_or_default()
    )
}

fn area_name(system: System, Area { plmn, code }: Area) -> String {
    let (kind, digits) = match system {
        System::GsmUmts => ("location area", 4),
        System::Eps => ("tracking area", 4),
        System::FiveGs => ("tracking area", 6),
    };
    let name = code.map_or(format!("the {kind}"), |code| format!("{kind} 0x{code:0digits$x}"));
    plmn.map_or(name.clone(), |plmn| format!("{name} of {plmn}"))
}

/// ` for 30 to 60 min`, or nothing for a bar that time does not lift.
pub(super) fn length(start: Duration, Period { sure_until, until }: Period) -> String {
    let (least, most) = (sure_until.saturating_sub(start), until.saturating_sub(start));
    let [(least_count, least_unit), (most_count, most_unit)] = [least, most].map(in_units);
    match (sure_until, until) {
        (NEVER, _) => String::new(),
        (_, NEVER) if least_count == 0 => String::new(),
        (_, NEVER) => format!(" for at least {least_count} {least_unit}"),
        _ if least == most => format!(" for {most_count} {most_unit}"),
        _ if least_count == 0 => format!(" for up to {most_count} {most_unit}"),
        _ if least_unit == most_unit => format!(" for {least_count} to {most_count} {most_unit}"),
        _ => format!(" for {least_count} {least_unit} to {most_count} {most_unit}"),
    }
}

/// A time in the largest unit that keeps it readable, rounded to a whole number.
fn in_units(time: Duration) -> (u64, &'static str) {
    match time.as_secs_f64().round() as u64 {
        seconds @ 7200.. if seconds % 3600 == 0 || seconds > 36_000 => {
            (seconds.saturating_add(1800) / 3600, "h")
        }
        seconds @ 60.. if seconds % 60 == 0 || seconds > 600 => ((seconds + 30) / 60, "min"),
        seconds => (seconds, "s"),
    }
}

/// When a bar ends, in the input's times: `between 1802.4 s and 3602.4 s`.
pub(super) fn ends(answer: &NetworkAnswer, bar: &Bar) -> Option<String> {
    let Period { sure_until, until } = bar.period;
    let (earliest, latest) = (seconds(sure_until), seconds(until));
    match (sure_until > answer.time && sure_until != NEVER, until != NEVER) {
        (_, true) if sure_until == until => Some(format!("at {latest}")),
        (true, true) => Some(format!("between {earliest} and {latest}")),
        (true, false) => Some(format!("at {earliest} or at any time after")),
        (false, true) => Some(format!("by {latest}")),
        (false, false) => None,
    }
}

/// What lifts a bar besides time, in words that follow "when" or "until".
pub(super) fn other_end(bar: &Bar) -> &'static str {
    match (bar.cause, bar.switch_off) {
        (Cause::RetryWait, _) => "the device enters another area or is switched off",
        (Cause::ForbiddenPlmn, SwitchOff::Keeps) => {
            "it is selected by hand and accepts the device, or is erased from the card's EF_FPLMN"
        }
        (_, SwitchOff::Lifts) => "the device is switched off",
        _ => "the network accepts the device there",
    }
}

pub(super) fn lifts(answer: &NetworkAnswer, bar: &Bar) -> String {
    // Here no earlier words have named what "it" is.
    let other = other_end(bar).replacen("it is selected", "the PLMN is selected", 1);
    match ends(answer, bar) {
        Some(end) => format!("its time ends {end}, or {other}"),
        None => other,
    }
}
