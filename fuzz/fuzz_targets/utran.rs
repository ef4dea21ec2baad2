//! UTRAN messages on every channel, and the rules on what they say.
#![no_main]

use cellbar::Radio;

libfuzzer_sys::fuzz_target!(|input: &[u8]| cellbar_fuzz::messages(&[Radio::Utran], input));
