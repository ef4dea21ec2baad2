//! NAS and dedicated channels in each container.

use cellbar::Decoder;

use crate::build::{RAW_IP, gsmtap, ipv4, pcap, record};
use crate::{Run, octets};

fn over_udp(payloads: impl IntoIterator<Item = Vec<u8>>) -> Run {
    Run::of(pcap(RAW_IP, payloads.into_iter().map(|payload| ipv4(4729, &payload))))
}

fn dlf(records: &[(u16, &str)]) -> Run {
    let records = records.iter().flat_map(|(code, body)| record(*code, 0, &octets(body)));
    Run::of(records.collect::<Vec<_>>())
}

fn titles(run: Run) -> Vec<String> {
    let mut decoder = Decoder::new();
    let title = |frame| decoder.decode(frame).next().unwrap().tree.title();
    run.frames.into_iter().map(title).collect()
}

#[test]
fn gsmtap_2_names_the_dedicated_channels() {
    let cases = [
        (13, 1, "lte-dl-dcch"),
        (13, 3, "lte-ul-dcch"),
        (13, 15, "nb-dl-dcch"),
        (13, 17, "nb-ul-dcch"),
        (12, 0, "umts-dl-dcch"),
        (12, 1, "umts-ul-dcch"),
        (12, 3, "umts-ul"),
        (18, 0, "eps-nas-plain"),
        (18, 1, "eps-nas"),
        (2, 6, "dtap"),
    ];
    let run = over_udp(cases.map(|(kind, sub_type, _)| gsmtap(kind, sub_type, 0, &[5, 4, 15])));
    assert_eq!(run.messages(), cases.map(|(.., alias)| format!("{alias} 05040f")));
}

#[test]
fn gsmtap_3_names_the_dedicated_channels() {
    let cases = [
        ("0303 0001", "umts-dl-dcch"),
        ("0403 0009", "lte-dl-dcch"),
        ("0403 000b", "lte-ul-dcch"),
        ("0403 0206", "nb-dl-dcch"),
        ("0403 0209", "nb-ul-dcch"),
        ("0503 0004", "nr-dl-dcch"),
        ("0503 0007", "nr-ul"),
        ("0503 0009", "nr-ul-dcch"),
        ("0404 0000", "eps-nas-plain"),
        ("0404 0001", "eps-nas"),
        ("0504 0000", "5gs-nas-plain"),
        ("0504 0001", "5gs-nas"),
        ("0205 0000", "dtap"),
    ];
    let run = over_udp(cases.map(|(types, _)| octets(&format!("0300 0002 {types} 05040f"))));
    assert_eq!(run.messages(), cases.map(|(_, alias)| format!("{alias} 05040f")));
}

#[test]
fn of_gsm_only_nas_is_read_and_lapdm_is_named() {
    let run = over_udp([
        // A measurement report, a fill frame of the CCCH, and a burst of the RACH, all under Abis.
        gsmtap(2, 6, 0, &[0x06, 0x15, 0]),
        gsmtap(2, 2, 0, &[0x2b; 22]),
        gsmtap(2, 3, 0x4000, &[0x05]),
        gsmtap(1, 8, 0, &octets("03 22 0d 05040f")),
    ]);
    assert_eq!(run.unrelated(), ["3 other GSM channels", "?1 frames of dedicated GSM channels"]);
}

#[test]
fn diag_has_nas_of_every_system() {
    let run = dlf(&[
        (0xb0ec, "01 090500 07440f"),
        (0xb0e3, "01 090500 0201d011"),
        (0xb0ea, "01 090500 17a1b2c3d40507440f"),
        (0xb80a, "01000000 0f0400 7e00440f"),
        (0xb800, "01000000 0f0400 2e0101c31a"),
        (0xb809, "01000000 0f0400 7e0043"),
        (0x713a, "00 03000000 05040f 0000"),
        (0x7b3a, "01 00 03000000 08040f"),
        (0xb0ea, "01 090500 00000000"),
        (0xb0ec, "02 090500 07440f"),
    ]);
    let expected = [
        "eps-nas-plain 07440f",
        "eps-nas-plain 0201d011",
        "eps-nas 17a1b2c3d40507440f",
        "5gs-nas-plain 7e00440f",
        "5gs-nas-plain 2e0101c31a",
        "5gs-nas 7e0043",
        "dtap 05040f",
        "dtap 08040f",
    ];
    assert_eq!(run.messages(), expected);
    assert_eq!(run.unrelated(), ["1 blanked copies of NAS messages", "!1 DIAG NAS log version 2"]);
}

#[test]
fn the_uplink_of_nr_has_other_pdu_numbers_in_later_versions() {
    let cell = "0f90 00 f401 0000000000000000 00c40900 000000";
    let old = |number| format!("11000000 {cell} {number} 00000000 0100 74");
    let new = |number| format!("1a000000 {cell} {number} 00000000 0100 00000000 74");
    let bodies = [old("04"), old("06"), old("08"), new("07"), new("09"), new("06"), new("63")];
    let run = dlf(&bodies.each_ref().map(|body| (0xb821, body.as_str())));
    let expected = ["nr-dl-dcch 74", "nr-ul 74", "nr-ul-dcch 74", "nr-ul 74", "nr-ul-dcch 74"];
    assert_eq!(run.messages(), expected);
    let groups = ["1 other NR RRC channels", "!1 DIAG log 0xB821 (NR RRC) PDU number 99"];
    assert_eq!(run.unrelated(), groups);
}

#[test]
fn a_record_settles_what_the_octets_leave_open() {
    let detach = dlf(&[(0x713a, "01 03000000 080501"), (0x713a, "00 03000000 080501")]);
    assert_eq!(titles(detach), ["DetachRequestUplink", "DetachRequestDownlink"]);

    // After a real algorithm is chosen, the copy that was logged as it was sent is not read.
    let run = dlf(&[
        (0xb0ec, "01 090500 075d220002e0e0"),
        (0xb0ea, "01 090500 27a1b2c3d40507440f"),
        (0xb0ec, "01 090500 07440f"),
    ]);
    assert_eq!(titles(run), ["SecurityModeCommand", "Ciphered", "AttachReject"]);
}

#[test]
fn a_damaged_dedicated_record_is_no_error_but_may_hold_a_refusal() {
    let run = dlf(&[
        (0xb0c0, "1b 1000 0f00 00 0100 64000000 0000 09 00000000 0900 20"),
        (0xb0ec, "01 090500"),
        (0x713a, "00 09000000 05"),
        (0x412f, "03 01 0900 00"),
    ]);
    assert_eq!(run.unrelated(), ["?4 NAS or dedicated messages that are cut or empty"]);
    assert!(run.errors.is_empty());
}

#[test]
fn srsran_writes_nas_under_link_types_of_its_own() {
    assert_eq!(Run::of(pcap(148, [octets("07440f")])).messages(), ["eps-nas 07440f"]);
    assert_eq!(Run::of(pcap(151, [octets("7e00440f")])).messages(), ["5gs-nas 7e00440f"]);
}

#[test]
fn system_information_that_is_labelled_dtap_is_still_read() {
    assert_eq!(titles(Run::of(format!("gsm_a_dtap {}", &crate::SI3[2..]))), ["SI3"]);
}
