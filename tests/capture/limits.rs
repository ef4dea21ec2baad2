//! Damaged and oversized captures.

use std::io::{self, Read};

use cellbar::capture::{Options, Reader};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::Run;
use crate::build::{RAW_IP, gzip, ipv4, log_frame, mib_packet, mib_record, pcap};

fn assert_ends_with(run: &Run, cause: &str) {
    let last = run.errors.last().unwrap();
    assert_eq!((last.cause(), last.is_fatal()), (cause, true));
}

#[test]
fn a_header_that_claims_4_gb_is_refused_at_once() {
    let mut file = pcap(RAW_IP, vec![mib_packet(); 2]);
    file[95..99].fill(0xff);
    let run = Run::with_channel(file.as_slice().chain(io::repeat(0)), None);
    assert_eq!(run.frames.len(), 1);
    assert_ends_with(&run, "a packet is too long");
}

#[test]
fn endless_garbage_after_a_sound_start_ends() {
    let endless = |start: &[u8], octet| Run::with_channel(start.chain(io::repeat(octet)), None);
    assert_ends_with(&endless(&pcap(RAW_IP, []), 0), "too many errors in a row");
    assert_ends_with(&endless(&log_frame(&mib_record(0)), 0), "a packet is too long");
    assert_ends_with(&endless(&mib_record(0), 0), "damaged DLF record");
    let bad_frames = [log_frame(&mib_record(0)), b"bad\x7e".repeat(2000)].concat();
    assert_ends_with(&Run::of(bad_frames), "too many errors in a row");
}

#[test]
fn other_binary_data_is_an_unknown_format() {
    let refusal = |source: &mut dyn Read| Reader::new(source, Options::default()).unwrap_err();
    let error = refusal(&mut io::repeat(0));
    assert_eq!((error.cause(), error.is_fatal()), ("unknown format", true));
    assert_eq!(refusal(&mut gzip(&[0; 1 << 17]).as_slice()).cause(), "unknown format");
    assert!(refusal(&mut &b"PK\x03\x04\0\0"[..]).to_string().contains("zip data"));
}

#[test]
fn a_gzip_bomb_is_refused_and_a_repetitive_capture_is_not() {
    let start = pcap(RAW_IP, []);
    let filler = ipv4(53, &[0; 8000]);
    let compressed = |packets: [Vec<u8>; 2]| {
        let member = gzip(&pcap(RAW_IP, packets)[start.len()..].repeat(128));
        [gzip(&start), member.repeat(60)].concat()
    };
    let bomb = Run::of(compressed([filler.clone(), filler.clone()]));
    assert_ends_with(&bomb, "the gzip data looks like a bomb");
    let long = Run::of(compressed([filler, mib_packet()]));
    assert_eq!((long.frames.len(), long.errors.len()), (128 * 60, 0));
}

#[test]
fn gzip_holds_text_too_and_its_damage_is_named() {
    let mut file = gzip(b"lte-mib a87c00\n");
    assert_eq!(Run::of(&file).messages(), ["lte-mib a87c00"]);
    *file.last_mut().unwrap() ^= 1;
    assert_ends_with(&Run::of(&file), "damaged gzip data");
}

fn samples() -> Vec<Vec<u8>> {
    let mut writer = cellbar::capture::PcapWriter::new(Vec::new()).unwrap();
    writer.write(&Run::of("lte-mib a87c00").frames[0]).unwrap();
    vec![
        pcap(RAW_IP, vec![mib_packet(); 2]),
        pcap(147, [crate::octets("010103 0b00 01 3c20021f 401122334456 4080 0000")]),
        writer.finish().unwrap(),
        mib_record(0).repeat(3),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_packet_of_a_damaged_capture_is_accounted_for(
        mut file in prop::sample::select(samples()),
        changes in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..5),
    ) {
        for (place, octet) in changes {
            *place.get_mut(&mut file) = octet;
        }
        if let Ok(mut reader) = Reader::new(file.as_slice(), Options::default()) {
            reader.by_ref().for_each(drop);
            let summary = reader.summary();
            prop_assert!(!summary.is_capture || summary.read == summary.frames + summary.unrelated + summary.failed);
        }
    }
}
