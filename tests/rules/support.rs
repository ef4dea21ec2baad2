//! A small language for rule tests: what the cell sends, who asks, and what is answered.

use std::time::Duration;

use cellbar::{
    Attempt, Channel, Core, Domain, EventKind, Frame, Monitor, Profile, Request, Timeline, Verdict,
};
use serde_json::Value;

/// A message from its JSON form.
pub fn message(channel: Channel, value: &Value) -> Frame {
    Frame::new(channel, cellbar::encode(channel, value).unwrap_or_else(|error| panic!("{error}")))
}

/// The same message at a time in seconds.
pub fn at(seconds: u64, frame: Frame) -> Frame {
    frame.at(Duration::from_secs(seconds))
}

/// `base` with the members of `changes` put in, at any depth. A null removes a member.
pub fn patched(mut base: Value, changes: &Value) -> Value {
    match (base.as_object_mut(), changes.as_object()) {
        (Some(object), Some(changes)) => {
            for (key, change) in changes {
                let old = object.remove(key);
                if !change.is_null() || old.is_none() {
                    object.insert(key.clone(), patched(old.unwrap_or_default(), change));
                }
            }
            base
        }
        _ => changes.clone(),
    }
}

/// A bit string's JSON from its bits, such as `"0001000000"`.
pub fn bits(bits: &str) -> String {
    let octets =
        bits.as_bytes().chunks(8).map(|chunk| format!("{:0<8}", str::from_utf8(chunk).unwrap()));
    octets.map(|octet| format!("{:02x}", u8::from_str_radix(&octet, 2).unwrap())).collect()
}

/// A subscriber of 001-01 with these classes. `more` is further TOML.
pub fn card(classes: &[u8], more: &str) -> Profile {
    format!("hplmn = '001-01'\naccess_classes = {classes:?}\n{more}").parse().unwrap()
}

/// The TOML of a device that is configured for EAB.
pub const EAB: &str = "nas.eab = true";

/// A monitor that has heard these frames, numbered from 1.
pub fn heard(frames: impl IntoIterator<Item = Frame>) -> Monitor {
    let mut monitor = Monitor::new();
    for (number, frame) in (1..).zip(frames) {
        monitor.feed(frame.numbered(number)).unwrap();
    }
    monitor
}

/// The same monitor at a time in seconds.
pub fn later(mut monitor: Monitor, seconds: u64) -> Monitor {
    monitor.advance(Duration::from_secs(seconds));
    monitor
}

/// A request with some circumstances set.
pub fn request(attempt: Attempt, set: impl FnOnce(&mut Request)) -> Request {
    let mut request = Request::new(attempt);
    set(&mut request);
    request
}

/// An attempt in a network.
pub fn on(plmn: &str, attempt: Attempt) -> Request {
    request(attempt, |request| request.plmn = plmn.parse().ok())
}

/// An attempt in a domain of 2G or 3G.
pub fn within(domain: Domain, attempt: Attempt) -> Request {
    request(attempt, |request| request.domain = Some(domain))
}

/// An attempt, or a whole request.
pub trait Question {
    fn into_request(self) -> Request;
}

impl Question for Attempt {
    fn into_request(self) -> Request {
        Request::new(self)
    }
}

impl Question for Request {
    fn into_request(self) -> Request {
        self
    }
}

/// The verdict of the cell last heard.
pub fn verdict(monitor: &Monitor, profile: &Profile, question: impl Question) -> Verdict {
    monitor.check(profile, &question.into_request())
}

/// Asserts the answer in its printed form: `allowed`, `barred (eab)`, `conditional (acb, 30 % pass)`.
#[track_caller]
pub fn expect(monitor: &Monitor, profile: &Profile, question: impl Question, answer: &str) {
    let verdict = verdict(monitor, profile, question);
    assert_eq!(verdict.answer.to_string(), answer, "\n{verdict}");
}

/// The answer of each cell, in the order last heard.
pub fn answers_by_cell(monitor: &Monitor, profile: &Profile, attempt: Attempt) -> Vec<String> {
    let verdicts =
        monitor.cells().into_iter().map(|cell| cell.check(profile, &Request::new(attempt)));
    verdicts.map(|verdict| verdict.answer.to_string()).collect()
}

/// Asserts that some step of a verdict says these words.
#[track_caller]
pub fn says(verdict: &Verdict, words: &str) {
    assert!(
        verdict.steps.iter().any(|step| step.result.contains(words)),
        "no step says {words:?}:\n{verdict}"
    );
}

/// A subscriber of 001-01 with class 3 whose `[device]` table has these keys.
pub fn device(keys: &str) -> Profile {
    card(&[3], &format!("[device]\n{keys}"))
}

/// The verdicts of the connection requests among `frames` that a timeline flags. It is told of `core`.
pub fn violations(
    profile: &Profile,
    core: Core,
    frames: impl IntoIterator<Item = Frame>,
) -> Vec<String> {
    let circumstances = request(Attempt::Attach, |request| request.core = core);
    let mut timeline = Timeline::new(profile.clone(), circumstances, &[]);
    for frame in frames {
        timeline.feed(frame).unwrap();
    }
    let flagged = timeline.events().into_iter().filter(|event| event.kind == EventKind::Violation);
    flagged.map(|event| event.verdict.answer.to_string()).collect()
}
