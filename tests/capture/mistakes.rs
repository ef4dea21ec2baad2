//! Text that is easily taken for something else.

use cellbar::Channel;
use cellbar::capture::parse_literal;

use crate::Run;

fn read(text: impl AsRef<[u8]>) -> Run {
    Run::with_channel(text.as_ref(), Some(Channel::LteSib14))
}

#[test]
fn the_bits_of_every_one_class_bitmap_are_bits() {
    for class in 0..10 {
        // eab-Common, category a, then the bitmap.
        let word: u16 = 0x4000 | 0x200 >> class;
        let frame = parse_literal(&format!("sib14 {word:016b}"), None).unwrap();
        assert_eq!(frame.bytes, word.to_be_bytes());
    }
}

#[test]
fn a_whole_message_of_zeros_and_ones_is_hex() {
    assert_eq!(Run::of("nb-mib 0100010000").messages(), ["nb-mib 0100010000"]);
}

#[test]
fn a_time_or_date_is_not_part_of_the_message() {
    let stamps = [
        "10:15:32",
        "10:15:32:",
        "9:15:32.5",
        "[10:15:32]",
        "10:15",
        "2024-01-02",
        "20240102",
        "1704190532",
    ];
    for stamp in stamps {
        for hex in ["4040", "40 40", "40:40"] {
            let error = parse_literal(&format!("sib14 {stamp} {hex}"), None).unwrap_err();
            assert!(error.to_string().contains("@SECONDS"), "{stamp} {hex}: {error}");
        }
    }
}

#[test]
fn a_card_is_one_fatal_error_that_shows_nothing_of_it() {
    let cards =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/cards")).unwrap();
    let cards = cards.map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap());
    // An AT transcript is an input as well.
    let cards = cards.filter(|card| !card.contains("AT+"));
    let lines =
        ["k = 00112233", "Ki: 00 11 22", "PIN1=1234", "opc 0011aabb", "uint8_t k[2] = {1, 2};"];
    for card in cards.chain(lines.map(String::from)) {
        let run = read(&card);
        assert_eq!((run.frames.len(), run.errors.len()), (0, 1), "{card}: {:?}", run.errors);
        let error = run.errors[0].to_string();
        assert!(error.ends_with("card dump, not messages: give it after --usim"), "{error}");
        assert!(run.errors[0].is_fatal());
    }
    assert_eq!(read("4040\nadm = 3132aabb\n00").messages(), ["sib14 4040"]);
}

#[test]
fn json_records_point_to_encode() {
    let record = r#"{"frame":1,"channel":"lte-sib14","hex":"00","value":{}}"#;
    for text in [record.to_owned(), record.replace(',', ",\n")] {
        let run = read(format!("{text}\n{text}\n"));
        assert_eq!(run.errors.len(), 1);
        assert!(run.errors[0].to_string().contains("cellbar encode"));
    }
}

#[test]
fn a_coloured_log_is_read() {
    let log = "\x1b[32m10:00:00.1 [RRC ] [D] BCCH-BCH - Rx (3 B)\x1b[0m\n\x1b[0m  0000: a8 7c 00\n";
    assert_eq!(Run::of(log).messages(), ["lte-mib a87c00"]);
}

#[test]
fn the_lines_of_plain_xxd_are_joined_until_they_decode() {
    // A SIB14 with only a lateNonCriticalExtension, of 64 octets.
    let long = format!("2815{}40", "55".repeat(63));
    let (first, second, last) = (&long[..60], &long[60..120], &long[120..]);
    let run = read(format!("{first}\n{second}\n{last}\n4040\n"));
    assert_eq!(run.messages(), [format!("sib14 {long}"), "sib14 4040".into()]);
    assert_eq!(read(format!("4040{}\n4040\n", "00".repeat(28))).frames.len(), 2);
}

#[test]
fn a_dissection_is_passed_over() {
    let dissection = "Frame 1: 2 bytes on wire (16 bits), 2 bytes captured (16 bits)\n    \
        [Frame is marked: False]\nGSM CCCH - Paging\n    IMSI: 001010000000003\n    \
        0000 .... = Skip Indicator: 0\n\n";
    let run = read(format!("{dissection}0000  40 40   @@\n\n{dissection}"));
    assert_eq!(run.messages(), ["sib14 4040"]);
    assert_eq!(run.unrelated(), ["1 dissections by tshark"]);
    assert_eq!(run.causes(), ["the dissection has no octets"]);
}
