//! Profiles, in any text encoding.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| cellbar_fuzz::profile(input));
