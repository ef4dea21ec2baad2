//! Hex with labels around it, without leading zeros, or wrapped over lines.

use cellbar::Channel;
use cellbar::capture::parse_literal;

use crate::Run;

/// A SIB1 and a SIB2 of a made-up cell.
const SIB1: &str = "404004030001000010100130105000";
const SIB2: &str = "0001401f98c1fad902c19414e40440082c0005354aad091004c1131548b030400703048070304c070305007016d0c00e";

fn rows(message: &str, octets: usize) -> String {
    let row =
        |row: &[u8]| row.iter().map(|octet| format!("{octet:02x} ")).collect::<String>() + "\n";
    crate::octets(message).chunks(octets).map(row).collect()
}

#[test]
fn labels_may_stand_around_the_hex() {
    let spaced = rows(SIB1, 100);
    let spaced = spaced.trim();
    for text in [
        format!("{spaced}\t(sib1)"),
        format!("{spaced} (15 bytes)"),
        format!("{spaced} <- from the modem"),
        format!("Sib1={{ {SIB1} }}"),
        format!("RX> {spaced}"),
        format!("received payload {SIB1} on cell 7"),
        format!("SIB1: {spaced}"),
        "40 40 4 3 0 1 0 0 10 10 1 30 10 50 0".into(),
    ] {
        assert_eq!(Run::of(&text).messages(), [format!("lte-si {SIB1}")], "{text}");
    }
    for text in [
        spaced.replace("03", "0g"),
        spaced.replace("03", "3"),
        format!("length 15 {spaced}"),
        format!("{spaced} 15 bytes"),
        format!("{SIB1} and then {SIB1}"),
    ] {
        assert!(parse_literal(&text, Some(Channel::LteBcchDlSch)).is_err(), "{text}");
    }
}

#[test]
fn a_message_may_be_wrapped_at_any_width() {
    for width in 8..48 {
        let text = format!("{}{SIB1}\n", rows(SIB2, width));
        for channel in [Some(Channel::LteBcchDlSch), None] {
            let run = Run::with_channel(text.as_bytes(), channel);
            assert_eq!(
                run.messages(),
                [SIB2, SIB1].map(|hex| format!("lte-si {hex}")),
                "{width} {channel:?}"
            );
        }
    }
}

#[test]
fn messages_that_are_each_cut_short_are_not_joined() {
    let cut = &SIB2[..64];
    let run = Run::with_channel(
        format!("{cut}\n{cut}\n{SIB1}\n").as_bytes(),
        Some(Channel::LteBcchDlSch),
    );
    assert_eq!(run.messages(), [cut, cut, SIB1].map(|hex| format!("lte-si {hex}")));
}

#[test]
fn zeros_that_wrap_under_a_whole_message_are_its_padding() {
    let text = rows(&format!("{SIB1}{}", "00".repeat(26)), 16);
    let run = Run::with_channel(text.as_bytes(), Some(Channel::LteBcchDlSch));
    assert_eq!(run.messages(), [format!("lte-si {SIB1}00")]);
    assert_eq!(run.unrelated(), ["2 lines of padding"]);
}
