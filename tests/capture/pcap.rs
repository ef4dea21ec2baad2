//! The pcap and pcapng files, their link types and their clocks.

use crate::build::{RAW_IP, gsmtap, gzip, ipv4, mib_packet, pcap, timed_pcap, udp};
use crate::{MIB, Run, first_on_a_pipe, octets};

#[test]
fn every_link_type_leads_to_the_message() {
    let (ip, datagram) = (mib_packet(), udp(4729, &gsmtap(13, 4, 100, MIB)));
    let ipv6 = [&octets("60000000 001b 11 40")[..], &[0; 32], &datagram].concat();
    let behind = |header: &str, rest: &[u8]| [&octets(header), rest].concat();
    for (link_type, packet) in [
        (0, behind("02000000", &ip)),
        (0, behind("1e000000", &ipv6)),
        (1, behind("000000000000 000000000000 0800", &[&ip[..], &[0xee; 4]].concat())),
        (1, behind("000000000000 000000000000 8100 0001 0800", &ip)),
        (101, ipv6.clone()),
        (113, behind("0000 0304 0006 0000000000000000 0800", &ip)),
        (276, behind("0800 0000 00000001 0304 00 06 0000000000000000", &ip)),
        (147, octets("010100 01 a87c00")),
        (149, udp(0xdead, &behind("6d61632d6c7465 010100 01", MIB))),
        (228, ip.clone()),
    ] {
        assert_eq!(
            Run::of(pcap(link_type, [packet])).messages(),
            ["lte-mib a87c00"],
            "{link_type}"
        );
    }
    assert_eq!(Run::of(pcap(105, [ip])).unrelated(), ["!1 link type 105"]);
}

#[test]
fn frames_keep_wireshark_s_numbers_and_count_from_the_first_packet() {
    let packets = [
        (1_700_000_000, 500_000, ipv4(53, b"query")),
        (1_700_000_001, 0, mib_packet()),
        (1_700_000_002, 0, ipv4(4729, &[2, 4, 13])),
        (1_699_999_999, 0, mib_packet()),
    ];
    let run = Run::of(timed_pcap(RAW_IP, &packets));
    assert_eq!((run.numbers(), run.milliseconds()), (vec![2, 4], vec![500, 0]));
    assert!(
        run.errors[0].to_string().starts_with("frame 3 at offset 136: truncated GSMTAP header")
    );
    assert_eq!(run.unrelated(), ["1 other UDP traffic"]);
    assert_eq!((run.summary.format, run.summary.is_capture, run.summary.read), ("pcap", true, 4));
}

#[test]
fn a_clock_that_is_not_set_adds_no_decades() {
    let stamps = [315_964_900, 315_964_902, 1_700_000_000, 1_700_000_001, 0, 1_700_000_003];
    let packets = stamps.map(|seconds| (seconds, 0, mib_packet()));
    assert_eq!(
        Run::of(timed_pcap(RAW_IP, &packets)).milliseconds(),
        [0, 2000, 2000, 3000, 3000, 5000]
    );
}

#[test]
fn big_endian_nanosecond_pcap_is_read() {
    let packet =
        |fraction| format!("00000001 {fraction} 0000002f 0000002f {}", hex::encode(mib_packet()));
    let header = "a1b23c4d 00020004 00000000 00000000 0000ffff 000000e4";
    let run = Run::of(octets(&[header, &packet("00000000"), &packet("000f4240")].concat()));
    assert_eq!(run.milliseconds(), [0, 1]);
}

#[test]
fn a_packet_that_the_snapshot_length_cut_is_no_message() {
    let mut file = pcap(RAW_IP, [mib_packet()]);
    file[36] += 1;
    assert_eq!(Run::of(file).causes(), ["the snapshot length cut the packet"]);
}

fn block(kind: u32, body: &str) -> Vec<u8> {
    let mut body = octets(body);
    body.resize(body.len().next_multiple_of(4), 0);
    let size = (body.len() as u32 + 12).to_le_bytes();
    [&kind.to_le_bytes()[..], &size, &body, &size].concat()
}

/// Two sections. The second has an interface that counts in 1/1024 s from second 1.
fn pcapng() -> Vec<u8> {
    let section = block(0x0a0d_0d0a, "4d3c2b1a 0100 0000 ffffffffffffffff");
    let packet = hex::encode(mib_packet());
    let enhanced = |interface: &str, ticks: &str| {
        block(6, &format!("{interface} 00000000 {ticks} 2f000000 2f000000 {packet}"))
    };
    [
        section.clone(),
        block(1, "e400 0000 00000000"),
        enhanced("00000000", "00000000"),
        block(4, "00000000"),
        block(3, &format!("2f000000 {packet}")),
        enhanced("00000000", "e8030000"),
        section,
        block(1, "0100 0000 00000000"),
        block(1, "e400 0000 00000000 0900 0100 8a000000 0e00 0800 0100000000000000 00000000"),
        enhanced("01000000", "00020000"),
    ]
    .concat()
}

#[test]
fn pcapng_follows_its_sections_and_interfaces() {
    let run = Run::of(pcapng());
    assert_eq!((run.numbers(), run.milliseconds()), (vec![1, 2, 3, 4], vec![0, 0, 1, 1500]));
    assert_eq!((run.summary.format, run.errors.len()), ("pcapng", 0));
}

#[test]
fn a_file_cut_anywhere_gives_what_came_before() {
    let classic = pcap(RAW_IP, vec![mib_packet(); 3]);
    for (file, shortest) in [(gzip(&classic), 80), (classic, 24), (pcapng(), 4)] {
        let whole = Run::of(&file).frames;
        for end in shortest..file.len() {
            let run = Run::of(&file[..end]);
            assert!(whole.starts_with(&run.frames));
            assert!(
                run.errors
                    .iter()
                    .all(|error| error.cause() == "the file is cut short" && !error.is_fatal())
            );
        }
        let run = Run::of(&file[..file.len() - 1]);
        assert_eq!(run.causes(), ["the file is cut short"]);
        assert!(run.frames.len() + 1 >= whole.len());
    }
}

#[test]
fn a_packet_is_yielded_as_soon_as_it_has_arrived() {
    let file = pcap(RAW_IP, [mib_packet()]);
    for input in [&gzip(&file), &file, &pcapng()[..128]] {
        assert_eq!(first_on_a_pipe(input).bytes, MIB);
    }
}
