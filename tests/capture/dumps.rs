//! Dumps with offsets.

use cellbar::Channel;

use crate::Run;

const REVERSED: &str = "the dump's groups are little-endian";

fn read(text: &str) -> Run {
    Run::with_channel(text.as_bytes(), Some(Channel::LteSib2))
}

#[test]
fn every_tool_s_dump_is_one_message() {
    for dump in [
        // xxd, and xxd -i.
        "00000000: 4023 2061 0001 0203 0405 0607 0809 0a7c  @# a...........|\n\
         00000010: 6162 ff                                  ab.",
        "unsigned char m[] = {\n  0x40, 0x23, 0x20, 0x61, 0x00, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07,\n  \
         0x08, 0x09, 0x0a, 0x7c, 0x61, 0x62, 0xff\n};\nunsigned int m_len = 19;",
        // hexdump -C, and hexdump.
        "00000000  40 23 20 61 00 01 02 03  04 05 06 07 08 09 0a 7c  |@# a...........||\n\
         00000010  61 62 ff                                          |ab.|\n00000013",
        "0000000 2340 6120 0100 0302 0504 0706 0908 7c0a\n0000010 6261 00ff\n0000013",
        // od -t x1, and od -x.
        "0000000 40 23 20 61 00 01 02 03 04 05 06 07 08 09 0a 7c\n0000020 61 62 ff\n0000023",
        "0000000 2340 6120 0100 0302 0504 0706 0908 7c0a\n0000020 6261 00ff\n0000023",
        // Wireshark, as copied and after a web page has squeezed its spaces.
        "0000   40 23 20 61 00 01 02 03 04 05 06 07 08 09 0a 7c   @# a...........|\n0010   61 62 ff   ab.",
        "0000 40 23 20 61 00 01 02 03 04 05 06 07 08 09 0a 7c @# a...........|\n0010 61 62 ff ab.",
        // tcpdump -x.
        "\t0x0000:  4023 2061 0001 0203 0405 0607 0809 0a7c\n\t0x0010:  6162 ff",
    ] {
        let expected = "sib2 40232061000102030405060708090a7c6162ff";
        let run = read(&format!("{dump}\n{dump}\nabcd\n"));
        assert_eq!(run.messages(), [expected, expected, "sib2 abcd"], "{dump}: {:?}", run.errors);
    }
}

#[test]
fn characters_that_look_like_hex_are_not_octets() {
    assert_eq!(read("0000:  61 62 20 63 64   ab cd").messages(), ["sib2 6162206364"]);
    assert_eq!(read("0000: 34 30 40").messages(), ["sib2 343040"]);
}

#[test]
fn an_edited_octet_need_not_match_its_character() {
    assert_eq!(read("0000   41 7c 00   .|.").messages(), ["sib2 417c00"]);
}

#[test]
fn a_star_repeats_a_row() {
    let row = "00 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00";
    let run = read(&format!("00000000  {row}  |................|\n*\n00000030  01  |.|\n00000031"));
    assert_eq!(run.frames[0].bytes, [&[0; 48][..], &[1]].concat());
}

#[test]
fn a_line_before_a_dump_may_give_time_and_channel() {
    let run = read("@2 lte-mib\n0000  a8 7c 00  .|.\n");
    assert_eq!((run.messages(), run.milliseconds()), (vec!["lte-mib a87c00".into()], vec![2000]));
}

#[test]
fn a_faulty_dump_is_one_error() {
    for (dump, cause) in [
        ("0000  01 02\n0020  03 04\n0030  05 06", "a line of the dump is missing"),
        ("0020   40 40 04 03\n0030   01", "the dump does not start at offset 0"),
        ("0120   40 40 04 03", "the dump does not start at offset 0"),
        ("00000000: 03049080   a39281                    .......", REVERSED),
        ("00000000:   049080                             ...", REVERSED),
        ("00000000: 9080 0304   01                           .....", REVERSED),
        ("00000000: 4180 0304                                .A..", REVERSED),
        ("00000000: 80208182                             .. .", REVERSED),
        ("00000000: 64636261  abcd", REVERSED),
        ("0000  01 02 03 0g", "not hex"),
        ("00000000: 64636261  abcx", "the dump's characters do not match its octets"),
        ("0000000 021500 060440\n0000004", "the dump shows words, not octets"),
        ("0000: 01 02\n*\nffffffff", "the dump is cut short"),
        ("0000000 0000 0000\n*\n0000020 0001\n0000021", "ambiguous text"),
        ("00000000  01 02\n*\n0fffffff", "the message is too long"),
    ] {
        assert_eq!(read(dump).causes(), [cause], "{dump}");
    }
}

#[test]
fn a_whole_packet_gives_the_message_inside() {
    let run = read(
        "Frame (61 bytes):\n\
         0000   00 00 00 00 00 00 00 00 00 00 00 00 08 00 45 00\n\
         0010   00 2f 00 00 40 00 40 11 00 00 7f 00 00 01 7f 00\n\
         0020   00 01 34 19 12 79 00 1b 00 00 02 04 0d 00 00 64\n\
         0030   00 00 00 00 00 00 04 00 00 00 a8 7c 00\n\
         Bitstring tvb (1 byte):\n\
         0000   1f\n",
    );
    assert_eq!(run.messages(), ["lte-mib a87c00"]);
    assert_eq!(run.frames[0].frequency, Some(100));
    assert_eq!(Run::of("02040d00006400000000000004000000a87c00").messages(), ["lte-mib a87c00"]);
}
