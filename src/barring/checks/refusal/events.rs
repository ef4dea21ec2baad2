//! The device's requests and the network's answers, as the user is told of them.

use std::time::Duration;

use super::bar::SpecialClasses;
use super::usually::{WRONG_KEYS, usually};
use super::{bars, words};
use crate::barring::checks::plmn_selection;
use crate::barring::state::device::DeviceState;
use crate::barring::state::device::connection::NasRequest;
use crate::barring::state::device::history::NetworkAnswer;
use crate::barring::state::device::period::Period;
use crate::barring::state::device::place::{Area, Place};
use crate::barring::{Attempt, NasEvent, NasEventKind, Request, Timer};
use crate::base::channel::Radio;
use crate::message::Record;
use crate::message::nas::{Kind, NasMessage, Procedure, Protocol, TimerValue, timer_value};
use crate::usim::Profile;

pub(crate) fn event_of(
    device: &DeviceState,
    answer: &NetworkAnswer,
    profile: &Profile,
    request: &Request,
) -> NasEvent {
    let area = plmn_selection::area_used(&answer.place, profile, request);
    let (is_refusal, applies) = (answer.is_refusal(), device.may_be(profile));
    let session =
        words::session_cause(answer).and_then(|(protocol, cause)| usually(protocol, cause));
    let own = answer.cause.and_then(|cause| usually(answer.protocol, cause));
    NasEvent {
        kind: if is_refusal { NasEventKind::Refusal } else { NasEventKind::Accept },
        count: answer.count,
        message: words::message(answer),
        procedure: words::procedure(answer.protocol, answer.kind, answer.procedure),
        reject_cause: answer.cause.or(words::session_cause(answer).map(|(_, cause)| cause)),
        reason: is_refusal.then(|| words::reason(answer)),
        protected: answer.is_protected,
        usually: session
            .or(own)
            .or((answer.kind == Some(Kind::AuthenticationReject)).then_some(WRONG_KEYS)),
        effects: if applies { effects(device, answer, area, profile, request) } else { Vec::new() },
        applies,
        attempt: attempt(answer.protocol, answer.procedure),
        ..event_at(&answer.place, area, answer.time, answer.source.frame)
    }
}

/// The event of a request, which `record` holds.
pub(crate) fn request_event(
    device: &DeviceState,
    (sent, place): (NasRequest, &Place),
    record: &Record,
    now: Duration,
    profile: &Profile,
    request: &Request,
) -> NasEvent {
    NasEvent {
        message: NasMessage::of(&record.tree).map(NasMessage::name).unwrap_or_default(),
        procedure: words::procedure(sent.protocol, None, Some(sent.procedure)),
        applies: device.may_be(profile),
        attempt: attempt(sent.protocol, Some(sent.procedure)),
        ..event_at(
            place,
            plmn_selection::area_used(place, profile, request),
            now,
            record.frame.number,
        )
    }
}

fn attempt(protocol: Protocol, procedure: Option<Procedure>) -> Attempt {
    match (protocol, procedure) {
        (Protocol::Mm, Some(Procedure::Service)) => Attempt::MoVoice,
        (Protocol::Mm, _) => Attempt::LocationUpdate,
        (_, Some(Procedure::Service)) => Attempt::MoData,
        _ => Attempt::Attach,
    }
}

fn event_at(place: &Place, area: Area, time: Duration, frame: u64) -> NasEvent {
    NasEvent {
        kind: NasEventKind::Request,
        time,
        frame,
        count: 1,
        message: String::new(),
        procedure: "",
        radio: place.location.radio,
        cell: place.location.id,
        plmn: area.plmn,
        tracking_area: area.code,
        reject_cause: None,
        reason: None,
        protected: None,
        usually: None,
        effects: Vec::new(),
        applies: true,
        attempt: Attempt::Attach,
        cell_number: place.cell(),
    }
}

/// What follows from an answer, a sentence each.
fn effects(
    device: &DeviceState,
    answer: &NetworkAnswer,
    area: Area,
    profile: &Profile,
    request: &Request,
) -> Vec<String> {
    if answer.is_heeded == Some(false) {
        return vec!["The device ignores it, since it is not integrity protected.".into()];
    }
    // The sentences say what the answer did at the time, whatever has ended it since.
    let mut at_the_time = answer.clone();
    at_the_time.is_superseded = false;
    let mut effects = Vec::new();
    let bars = bars::of(&at_the_time, &device.history, profile, request);
    for bar in bars.into_iter().filter(|bar| bar.special_classes != SpecialClasses::BarredAlone) {
        let mut sentence = words::bar(answer, &bar, area);
        let has_length = !words::length(answer.time, bar.period).is_empty();
        let or = if has_length { ", or" } else { "" };
        sentence[..1].make_ascii_uppercase();
        effects.push(format!("{sentence}{or} until {}.", words::other_end(&bar)));
    }
    if let Some((timer, period)) = answer.back_off {
        let is_release = answer.kind.is_none() && answer.cause.is_none();
        let needs_low_priority = is_release && answer.place.location.radio != Radio::NbIot;
        let who = if needs_low_priority { "A device of low priority" } else { "The device" };
        let does = match timer {
            Timer::T3448 if period.sure_until.is_zero() => "may hold back control plane data",
            Timer::T3448 => "holds back control plane data",
            _ if period.sure_until.is_zero() => "may back off from this PLMN",
            _ => "backs off from this PLMN",
        };
        effects.push(format!("{who} {does}{} ({timer}).", words::length(answer.time, period)));
        if answer.is_protected == Some(false)
            && answer.message().is_some()
            && answer.accepted.is_none()
        {
            effects.push(
                "It ignores the reject's own time, which was not integrity protected.".into(),
            );
        }
    }
    let session = answer.message().and_then(NasMessage::session_reject);
    match session.and_then(|reject| timer_value(reject.back_off_timer())) {
        Some(TimerValue::Runs(length)) if !length.is_zero() => {
            let length = words::length(answer.time, Period::exactly(answer.time, length));
            effects.push(format!("The same APN or slice is not asked for again{length}."));
        }
        Some(TimerValue::Deactivated) => {
            effects.push(
                "The same APN or slice is not asked for again until the device is switched off."
                    .into(),
            );
        }
        _ => {}
    }
    if effects.is_empty() && answer.is_refusal() {
        effects.push("It sets no bar.".into());
    }
    effects
}
