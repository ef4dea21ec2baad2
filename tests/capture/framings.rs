//! GSMTAP, MAC contexts and exported PDUs.

use crate::build::{RAW_IP, gsmtap, ipv4, pcap};
use crate::{MIB, Run, SI3, octets};

fn over_udp(payloads: impl IntoIterator<Item = Vec<u8>>) -> Run {
    Run::of(pcap(RAW_IP, payloads.into_iter().map(|payload| ipv4(4729, &payload))))
}

#[test]
fn gsmtap_2_names_its_channels() {
    let cases = [
        (13, 0, "lte-dl"),
        (13, 5, "lte-si"),
        (13, 9, "ltem-si"),
        (13, 18, "nb-mib"),
        (13, 20, "nb-si"),
        (12, 2, "umts-dl"),
        (12, 13, "umts-bch"),
        (12, 16, "umts-mib"),
        (12, 28, "umts-sib11"),
        (12, 56, "umts-sib21"),
        (12, 59, "umts-sb2"),
    ];
    let run = over_udp(cases.map(|(kind, sub_type, _)| gsmtap(kind, sub_type, 0, MIB)));
    assert_eq!(run.messages(), cases.map(|(.., alias)| format!("{alias} a87c00")));
}

#[test]
fn only_a_downlink_number_other_than_zero_is_a_frequency() {
    let cases = [(4, 1300), (4, 0), (4, 0x8000 | 512), (2, 0x4000 | 1300), (2, 1300)];
    let run = over_udp(cases.map(|(sub_type, number)| gsmtap(13, sub_type, number, MIB)));
    let frequencies: Vec<_> = run.frames.iter().map(|frame| frame.frequency).collect();
    assert_eq!(frequencies, [Some(1300), None, Some(512), None, None]);
}

#[test]
fn gsm_blocks_are_told_from_other_signalling() {
    let block = octets(SI3);
    let run = over_udp([
        gsmtap(1, 1, 1, &block),
        gsmtap(2, 1, 1, &block[1..]),
        gsmtap(1, 0x86, 1, &block),
        gsmtap(2, 0, 1, &octets("06 0d 00")),
        gsmtap(1, 2, 1, &[&[3, 3, 1][..], &[0x2b; 20]].concat()),
    ]);
    assert_eq!(run.messages(), [format!("gsm {SI3}"), format!("gsm {}", &SI3[2..])]);
    assert_eq!(run.unrelated(), ["2 other GSM channels", "1 GSM fill frames"]);
}

#[test]
fn both_layouts_of_gsmtap_3_are_read() {
    let run = over_udp(
        [
            "03 00 0007 0503 0001 0002 0004 0009c400 0005 0002 01f4 fffe 6e8006",
            "03 00 0005 0403 0201 0002 0004 00000000 fffe b884900000",
            "03 00 0002 0303 012e a4efc0",
            "03 07 0c00 0bf7 0000 00000000 38 000000 0000000000000000 00000000 a4efc0",
            "04 00",
        ]
        .map(octets),
    );
    assert_eq!(
        run.messages(),
        ["nr-mib 6e8006", "nb-mib b884900000", "umts-sib21 a4efc0", "umts-sib21 a4efc0"]
    );
    assert_eq!((run.frames[0].frequency, run.frames[0].physical_cell), (Some(640_000), Some(500)));
    assert_eq!(run.unrelated(), ["!1 GSMTAP version 4"]);
}

fn mac(signature: &str, packets: &[&str]) -> Run {
    let packet = |rest: &&str| ipv4(9999, &[signature.as_bytes(), &octets(rest)].concat());
    Run::of(pcap(RAW_IP, packets.iter().map(packet)))
}

#[test]
fn the_mac_lte_context_gives_the_channel() {
    let run = mac(
        "mac-lte",
        &[
            "010104 02ffff 040105 0500 0701 0a00 0c 0f00 01 004101202000",
            "010104 0e01 01 004101202000",
            "010100 0f01 01 b884900000",
            "010101 01 20",
            "010104 0700 01 00",
            "010104 7f 01 00",
            "010104 02ff",
        ],
    );
    assert_eq!(
        run.messages(),
        ["lte-si 004101202000", "ltem-si 004101202000", "nb-mib b884900000", "lte-paging 20"]
    );
    assert_eq!(run.unrelated(), ["1 MAC PDUs with a bad CRC", "!1 MAC-LTE framing with tag 127"]);
    assert_eq!(run.causes(), ["truncated MAC-LTE context"]);
}

#[test]
fn ccch_messages_are_found_behind_subheaders() {
    let run = mac(
        "mac-lte",
        &[
            // Contention resolution, then a reject: as the last SDU, and with a length before padding.
            "010103 01 3c00 401122334456 4080",
            "010103 01 3c20021f 401122334456 4080 0000",
            "010003 01 3d00 05 401122334456",
            // NB-IoT's power headroom octet shares the subheader.
            "010003 0f01 01 20 0a 1f 01 200000000000000000 00",
            "010103 01 01 8800",
            "010103 01 207f1f 4080",
        ],
    );
    assert_eq!(
        run.messages(),
        ["lte-dl 4080", "lte-dl 4080", "lte-ul 401122334456", "nb-ul 200000000000000000"]
    );
    assert_eq!(run.unrelated(), ["?1 MAC PDUs of dedicated signalling", "1 other MAC traffic"]);

    let run = mac(
        "mac-nr",
        &["010100 0703760000 01 6e8006", "010103 024601 01 3e 101122334456 0002 0880 3f00"],
    );
    assert_eq!(run.messages(), ["nr-mib 6e8006", "nr-dl 0880"]);
}

#[test]
fn exported_pdus_go_by_either_spelling() {
    let exported = |(name, pdu): (&str, &str)| {
        let head = [0, 12, 0, name.len() as u8];
        [&head, name.as_bytes(), &octets("0023 0004 00000001 0000 0000"), &octets(pdu)].concat()
    };
    let packets = [
        ("lte-rrc.bcch.bch", "a87c00"),
        ("lte_rrc.bcch_bch.nb", "b884900000"),
        ("mac-nr-framed\0\0\0", "010100 01 6e8006"),
        ("udp\0", "beef dead 0016 0000 6d61632d6c7465 010100 01 a87c00"),
        ("at", "4154"),
    ];
    let run = Run::of(pcap(252, packets.map(exported)));
    assert_eq!(
        run.messages(),
        ["lte-mib a87c00", "nb-mib b884900000", "nr-mib 6e8006", "lte-mib a87c00"]
    );
    assert_eq!(run.unrelated(), ["1 AT commands"]);
}
