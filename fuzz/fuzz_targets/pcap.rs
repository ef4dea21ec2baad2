//! pcap, pcapng and gzip, and the framings inside them.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| cellbar_fuzz::capture(input, None));
