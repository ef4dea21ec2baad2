//! What the fuzz targets share. Each asserts more than the absence of a panic.

#[path = "../../tests/capture/decoded/invariants.rs"]
pub mod decoded;
#[path = "../../tests/codec/invariants.rs"]
pub mod invariants;

use std::time::Duration;

use cellbar::capture::{Options, Reader};
use cellbar::{Attempt, Channel, Core, Frame, Outcome, Profile, Radio, Request, Timeline};

/// Reads the input as messages of these radios, each a channel, a length and that many octets. Holds each
/// to the codec's invariants, and all of them to those of the rules.
pub fn messages(radios: &[Radio], input: &[u8]) {
    let channels: Vec<Channel> =
        Channel::all().filter(|channel| radios.contains(&channel.radio())).collect();
    messages_on(&channels, input);
}

/// The same for messages on these channels.
pub fn messages_on(channels: &[Channel], input: &[u8]) {
    let Some((&setting, mut rest)) = input.split_first() else {
        return;
    };
    let (profile, request) = question(setting);
    let mut timeline = Timeline::new(profile.clone(), request.clone(), &[request.attempt]);
    let mut number = 0;
    while let [selector, length, after @ ..] = rest {
        let bytes;
        (bytes, rest) = after.split_at(usize::from(*length).min(after.len()));
        let channel = channels[usize::from(*selector) % channels.len()];
        let tree = invariants::check(channel, bytes);
        assert!(!tree.title().is_empty());
        tree.fields().for_each(|field| drop(field.meaning()));
        number += 1;
        let frame = Frame::new(channel, bytes).numbered(number).at(Duration::from_secs(number));
        assert!(timeline.feed(frame).is_err() || tree.error().is_none());
    }
    timeline.run_out();
    for event in timeline.events() {
        let verdict = event.verdict;
        let is_restricted =
            matches!(verdict.answer.outcome, Outcome::Barred | Outcome::Conditional);
        assert_eq!(
            is_restricted,
            verdict.answer.cause.is_some() && verdict.lifts.is_some(),
            "{verdict}"
        );
        assert_eq!(
            verdict.answer.outcome == Outcome::Unknown,
            !verdict.needs.is_empty(),
            "{verdict}"
        );
        assert_eq!(
            verdict.answer.outcome == Outcome::Allowed,
            verdict.deciding_step().is_none(),
            "{verdict}"
        );
    }
}

fn question(setting: u8) -> (Profile, Request) {
    let mut profile = Profile::default();
    let mut request = Request::new(Attempt::ALL[usize::from(setting & 0xf) % Attempt::ALL.len()]);
    profile.nas.eab = Some(setting & 0x10 != 0);
    profile.nas.low_priority = profile.nas.eab;
    if setting & 0x20 != 0 {
        profile.hplmn = "001-01".parse().ok();
        profile.access_classes = Some([3, 12].into_iter().collect());
    }
    request.rsrp = (setting & 0x40 != 0).then_some(-105.0);
    request.core = if setting & 0x80 != 0 { Core::FiveGc } else { Core::Epc };
    (profile, request)
}

/// Reads a capture or a text. Every frame must be counted, and hold to the codec's invariants.
pub fn capture(input: &[u8], channel: Option<Channel>) {
    let mut options = Options::default();
    options.channel = channel;
    let Ok(mut reader) = Reader::new(input, options) else {
        return;
    };
    let mut frames = 0;
    for next in reader.by_ref() {
        match next {
            Ok(frame) => {
                frames += 1;
                invariants::check(frame.channel, &frame.bytes);
            }
            Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
        }
    }
    assert_eq!(reader.summary().frames, frames);
}

/// Reads a profile or a dump. What was understood must read back the same, as TOML and as JSON.
pub fn profile(input: &[u8]) {
    match Profile::parse(input) {
        Ok(profile) => {
            assert_eq!(profile.to_toml().parse::<Profile>().expect("its own TOML"), profile);
            let json = serde_json::to_vec(&profile).expect("a profile serializes");
            assert_eq!(Profile::parse(&json).expect("its own JSON"), profile);
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    }
}
