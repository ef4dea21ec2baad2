//! Hex in every style, logs and dumps, as a file and as an argument.
#![no_main]

use cellbar::Channel;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let channel = text.len().is_multiple_of(2).then_some(Channel::LteSib14);
    cellbar_fuzz::capture(text.as_bytes(), channel);
    cellbar::capture::looks_like_literal(text);
    if let Ok(frame) = cellbar::capture::parse_literal(text, channel) {
        cellbar_fuzz::invariants::check(frame.channel, &frame.bytes);
    }
});
