//! Files of hex lines.

use std::io::{self, Read};
use std::time::Duration;

use cellbar::Channel;
use cellbar::capture::{Options, Reader};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{MIB, Run, first_on_a_pipe};

const FILE: &str = "# A cell\nlte-mib a87c00\n\n@1.5 sib14 40 40 # barred\nsib14 404\nSIB14:00\n";

#[test]
fn a_bad_line_is_named_and_the_rest_are_read() {
    let run = Run::of(FILE);
    assert_eq!(run.messages(), ["lte-mib a87c00", "sib14 4040", "sib14 00"]);
    assert_eq!(run.milliseconds(), [0, 1500, 1500]);
    assert_eq!(run.numbers(), [1, 2, 4]);
    assert_eq!(run.errors[0].to_string(), "line 5: odd number of hex digits: `404` has 3");
    assert!(!run.errors[0].is_fatal());
    assert_eq!(
        (run.summary.format, run.summary.is_capture, run.summary.read),
        ("hex text", false, 6)
    );
    let groups = run.summary.failed_groups();
    assert_eq!((groups[0].name.as_str(), groups[0].count), ("odd number of hex digits", 1));
    assert!(run.unrelated().is_empty());
}

#[test]
fn every_way_of_saving_gives_the_same() {
    let expected = Run::of(FILE).frames;
    let windows = FILE.replace('\n', "\r\n").replace(' ', "\u{a0}").to_uppercase();
    for text in [FILE.replace('\n', "\r"), format!("\u{feff}{windows}"), windows] {
        let savings: [Vec<u8>; 4] = [
            text.clone().into(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        ];
        for saved in savings {
            assert_eq!(Run::of(&saved).frames, expected, "{saved:02x?}");
        }
    }
}

#[test]
fn a_named_channel_beats_the_option() {
    let run = Run::with_channel(&b"4040\nlte-mib a87c00"[..], Some(Channel::LteSib14));
    assert_eq!(run.messages(), ["sib14 4040", "lte-mib a87c00"]);
    assert!(run.frames.iter().all(|frame| !frame.guessed));
}

#[test]
fn times_are_exact() {
    let run = Run::of("@1749224162.000000001 sib14 00");
    assert_eq!(run.frames[0].time, Duration::new(1_749_224_162, 1));
}

#[test]
fn an_unclosed_bracket_ends_at_the_next_message() {
    let run = Run::of("sib14 {0x40,\nlte-mib a87c00\n");
    assert_eq!(run.errors[0].to_string(), "line 1: a bracket, quote or comment is not closed");
    assert_eq!(run.messages(), ["lte-mib a87c00"]);
}

#[test]
fn an_empty_input_has_nothing_to_report() {
    let run = Run::of("");
    assert_eq!((run.frames.len(), run.errors.len()), (0, 0));
}

#[test]
fn a_line_is_yielded_as_soon_as_it_has_arrived() {
    assert_eq!(first_on_a_pipe(b"lte-mib a87c00\n").bytes, MIB);
}

#[test]
fn a_reader_can_move_to_another_thread() {
    let reader = Reader::new(FILE.as_bytes(), Options::default()).unwrap();
    assert_eq!(std::thread::spawn(|| reader.count()).join().unwrap(), 4);
}

#[test]
fn long_lines_and_messages_fail_alone() {
    let (line, brackets) = ("0".repeat(2 << 20), "[".repeat(1_000_000));
    let message = "ab".repeat(16_384);
    let run = Run::of(format!("{line}\n{brackets}\nsib14 {message}\nlte-mib a87c00"));
    let unclosed = "a bracket, quote or comment is not closed";
    assert_eq!(run.causes(), ["the line is too long", unclosed, "the message is too long"]);
    assert_eq!(run.messages(), ["lte-mib a87c00"]);
}

#[test]
fn endless_errors_end() {
    struct Endless(&'static [u8]);
    impl Read for Endless {
        fn read(&mut self, space: &mut [u8]) -> io::Result<usize> {
            { self.0 }.read(space)
        }
    }
    let prose = Run::with_channel(Endless(b"y\n"), None);
    assert_eq!(prose.causes(), ["this text holds no message in any form that cellbar reads"]);
    let run = Run::with_channel(Endless(b"123\n"), None);
    assert_eq!(run.errors.len(), 1001);
    assert_eq!(run.errors[1000].to_string(), "too many errors in a row: giving up after 1000");
    assert!(run.errors[1000].is_fatal());
}

#[test]
#[cfg(not(feature = "capture"))]
fn a_capture_asks_for_the_feature() {
    let error = Reader::new(&b"\xd4\xc3\xb2\xa1"[..], Options::default()).unwrap_err();
    assert!(error.to_string().contains("feature `capture`"));
}

const PIECES: &[&str] = &[
    "0000",
    "0000000",
    "0000010",
    "0010",
    "00000000:",
    " ",
    "  ",
    "\n",
    "a8",
    "0x",
    "0b",
    "1",
    "é",
    "'",
    "\"",
    "\\",
    "\\x",
    "[",
    "]",
    "{",
    "}",
    "(",
    ")",
    ",",
    ":",
    ": ",
    "=",
    ";",
    "#",
    "/*",
    "*/",
    "*",
    "H",
    "b",
    "@",
    ".",
    "|",
    "sib14",
    "Header:",
    "Payload:",
    "10:00:00.1 [RRC] ",
    "[D] ",
    "DL BCCH: ",
    "BCCH-BCH (3 B)",
    "0xB0C0 RRC",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_text_is_accounted_for(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..24)) {
        let text = pieces.concat();
        let run = Run::with_channel(text.as_bytes(), Some(Channel::LteSib14));
        prop_assert!(run.errors.iter().all(|error| error.to_string().starts_with("line ")));
        let literal = cellbar::capture::parse_literal(&text, None);
        prop_assert!(literal.is_err() || cellbar::capture::looks_like_literal(&text));
    }
}
