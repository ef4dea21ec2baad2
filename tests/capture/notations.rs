//! The ways of pasting one message.

use cellbar::Channel;
use cellbar::capture::{looks_like_literal, parse_literal};

use crate::{Run, SI3, octets};

const CHANNEL: Option<Channel> = Some(Channel::LteSib14);

const STYLES: &[(&str, &str)] = &[
    ("A87c00", "a87c00"),
    ("a8  7c\t00 ", "a87c00"),
    ("a8:7c:00", "a87c00"),
    ("A8-7C-00", "a87c00"),
    ("a87c 00", "a87c00"),
    ("0000 4900 1250", "000049001250"),
    ("0xa87c00", "a87c00"),
    ("0xa8 0x7c 0x0", "a87c00"),
    ("0xa8, 0x7c,\n0x00", "a87c00"),
    ("a87c\\\n00", "a87c00"),
    ("uint8_t m[18] = {0x40, 0x48, 0x3, 0xb};", "4048030b"),
    ("uint8_t m[] =\n{\n 0x40, /* 0x41,\n */ 0, // it's 0x42\n\n // 0x43,\n 12\n};", "40000c"),
    ("let m: [u8; 2] = [0xa8_u8, 0b11];", "a803"),
    ("let m = vec![168u8, 124];", "a87c"),
    ("m := []byte{0xa8, 0x7c}", "a87c"),
    ("new byte[] {(byte) 0xa8, -88}", "a8a8"),
    ("[21, 6, 33, 0, 1]", "1506210001"),
    ("bytes([21, 33])", "1521"),
    ("[a8, 7c, 00]", "a87c00"),
    (r"b'\x04\x81' b'\x3f'", "04813f"),
    (r#"b'@H#\n\\\'"\x00'"#, "4048230a5c272200"),
    ("b'@H'", "4048"),
    ("m = (b'\\x04'\n     b'ab')", "046162"),
    ("const char *m = \"\\x04\"\n  \"\\201\";", "0481"),
    (r"\x04\x81", "0481"),
    (r#"unhexlify("7481")"#, "7481"),
    ("binascii.a2b_hex(b'7481')", "7481"),
    (r#"let m = hex::decode("68CC").unwrap();"#, "68cc"),
    ("bytes.fromhex('''\n74 81\n01''')", "748101"),
    (r#"["a8", "0x7c"]"#, "a87c"),
    ("'A8 7C\n 00'H", "a87c00"),
    ("'10101000 01111100'B", "a87c"),
    ("'101'B", "a0"),
    ("'49061B'O", "49061b"),
    ("0b0110", "60"),
    ("10101000 01111100", "a87c"),
    ("01000000 01000000", "4040"),
    ("11000000 01000000", "c040"),
    ("0100 0000 0100 0000", "4040"),
    ("0100000001000000", "4040"),
    ("\"0100000001000000\"", "4040"),
    ("0x0100000001000000", "0100000001000000"),
    ("00000000", "00000000"),
    ("0001", "0001"),
    ("(byte)0xa8, (byte)0x7c,\n(byte) 0x00", "a87c00"),
    ("\x1b[1;32ma87c\x1b(B\x1b[m\x1b[K", "a87c"),
    ("011000001", "6080"),
    ("01 10 00 11", "01100011"),
    ("1000", "1000"),
    ("0b0000", "0b0000"),
    ("Rx data: [3] a8 7c 00", "a87c00"),
];

#[test]
fn every_style_gives_its_octets_alone_behind_a_channel_and_in_a_file() {
    for (text, expected) in STYLES {
        for literal in [text.to_string(), format!("lte-sib14:{text}"), format!("SIB14 {text}")] {
            let channel = CHANNEL.filter(|_| literal == *text);
            let frame =
                parse_literal(&literal, channel).unwrap_or_else(|e| panic!("{literal}: {e}"));
            assert_eq!(
                (frame.channel, frame.bytes),
                (Channel::LteSib14, octets(expected)),
                "{literal}"
            );
            assert!(looks_like_literal(&literal), "{literal}");
        }
        let run = Run::with_channel(format!("{text}\nffff\n").as_bytes(), CHANNEL);
        assert_eq!(run.messages(), [format!("sib14 {expected}"), "sib14 ffff".into()], "{text}");
    }
}

#[test]
fn a_literal_may_wrap_anywhere() {
    for text in ["a87\r\nc00\n", "a8 7c\n00", "\u{feff}a8\u{a0}7c\u{200b}00"] {
        assert_eq!(parse_literal(text, CHANNEL).unwrap().bytes, crate::MIB);
    }
}

#[test]
fn a_mib_is_hex_even_if_it_is_spelt_like_bits() {
    assert_eq!(parse_literal("lte-mib 0b1000", None).unwrap().bytes, [0x0b, 0x10, 0]);
}

#[test]
fn the_lines_of_gr_gsm_and_osmocom_give_their_block() {
    let spaced: Vec<_> = octets(SI3).iter().map(|octet| format!("{octet:02x}")).collect();
    let spaced = spaced.join(" ");
    for text in [
        format!("860933 1329237:  {spaced}"),
        format!("860933 132923: {spaced}"),
        format!("SI3 [00/00]: [23] {spaced} "),
        format!("<0004> bts.c:12 SI3: {SI3}"),
        format!("sending block {spaced}"),
    ] {
        assert_eq!(Run::of(&text).messages(), [format!("gsm {SI3}")], "{text}");
    }
}

#[test]
fn faulty_text_is_refused_with_its_cause() {
    for (text, cause) in [
        ("a87c0", "odd number of hex digits"),
        ("a8 7 c00", "odd number of hex digits"),
        ("'A87'H", "odd number of hex digits"),
        ("a8 7g 00", "not hex"),
        ("a8: 7c: 00 x", "not hex"),
        ("length: 23", "not hex"),
        ("011000001101", "ambiguous text"),
        ("01000000", "ambiguous text"),
        ("010000000100", "ambiguous text"),
        ("00000001, 00000010", "a number in the list is not an octet"),
        ("21, 33", "ambiguous text"),
        ("[[1, 2], [3, 4]]", "ambiguous text"),
        (r#"{"hex": "a87c00"}"#, "ambiguous text"),
        ("[1, 256]", "a number in the list is not an octet"),
        ("{0x40, 0x41", "a bracket, quote or comment is not closed"),
        (r"b'\q'", "bad character or escape in a string"),
        ("cellIdentity '0001'H,", "decoded text in place of octets"),
        ("data: [4] a8 7c 00", "the octets differ from their announced length"),
        ("lte-sib41:a87c", "unknown channel"),
        ("mbi a87c", "unknown channel"),
        ("@soon a87c", "bad time"),
        ("lte-mib", "the message has no octets"),
        ("", "the message has no octets"),
        ("sib14 4040\nsib14 4040", "more than one message"),
    ] {
        assert_eq!(
            parse_literal(text, CHANNEL).map_err(|error| error.cause()),
            Err(cause),
            "{text}"
        );
    }
}

#[test]
fn file_names_do_not_look_like_literals() {
    for name in
        ["a.pcap", "cafe.hex", "logs/1234", "drive test", "-", "capture1", r"C:\x\y.qmdl", "gsm"]
    {
        assert!(!looks_like_literal(name), "{name}");
    }
    for text in ["a87c0", "a8 7g 00", "lte-rrc.bcch.bhc:a87c00", "lte-mib:zz", "lte-rrc.pcch:40"] {
        assert!(looks_like_literal(text), "{text}");
    }
}
