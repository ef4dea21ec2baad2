//! The JSON that `encode` reads. What it makes must hold to the invariants like any other message.
#![no_main]

use cellbar::capture::JsonReader;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    for frame in JsonReader::new(input).flatten() {
        cellbar_fuzz::invariants::check(frame.channel, &frame.bytes);
    }
});
