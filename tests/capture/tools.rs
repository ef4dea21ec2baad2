//! The habits of particular tools, and the files of those that cellbar does not read.

use cellbar::capture::{Options, Reader};

use crate::build::{RAW_IP, ipv4, log_frame, mib_packet, mib_record, pcap, record};
use crate::{Run, octets};

fn over_udp(port: u16, payloads: &[&str]) -> Run {
    Run::of(pcap(RAW_IP, payloads.iter().map(|payload| ipv4(port, &octets(payload)))))
}

fn refusal(file: &[u8]) -> String {
    Reader::new(file, Options::default()).unwrap_err().to_string()
}

const NR_LOG: &str = "09000000 0f90 00 f401 00c40900 00000000";
const MAC_LTE: &str = "6d61632d6c7465";
const MAC_NR: &str = "6d61632d6e72";

#[test]
fn qcsuper_sends_the_nr_log_to_a_port_of_its_own() {
    let run = over_udp(47928, &[&format!("{NR_LOG} 02 00000000 0100 74"), "8180 0001 0001"]);
    assert_eq!(run.messages(), ["nr-si 74"]);
    assert_eq!((run.frames[0].frequency, run.frames[0].physical_cell), (Some(640_000), Some(500)));
    assert_eq!(run.unrelated(), ["1 other UDP traffic"]);
}

#[test]
fn a_zeroed_nr_mib_is_counted_and_not_read() {
    let body = octets(&format!("{NR_LOG} 01 00000000 0400 00000000"));
    let converted = over_udp(4729, &["0300 0002 0503 0001 00000000"]);
    for run in [Run::of(record(0xb821, 0, &body)), converted] {
        assert_eq!(run.unrelated(), ["!1 NR MIBs that the modem logged as zeros"]);
    }
}

#[test]
fn a_fixed_rnti_wins_over_its_type_and_direction() {
    let run = over_udp(
        9999,
        &[
            // srsUE's NR calls it a C-RNTI, OpenAirInterface's UE says uplink, and its eNB pages so.
            &format!("{MAC_NR} 010103 02ffff 01 74"),
            &format!("{MAC_LTE} 010004 02ffff 01 40"),
            &format!("{MAC_LTE} 010104 02fffe 01 20"),
            &format!("{MAC_LTE} 010100 02ffff 01 a87c00"),
        ],
    );
    assert_eq!(run.messages(), ["nr-si 74", "lte-si 40", "lte-paging 20", "lte-mib a87c00"]);
}

#[test]
fn link_type_157_is_a_mac_nr_context() {
    let packets =
        ["010104 02ffff 01 74", "010003 024601 01 34 101122334456 3f", "010103 01 0102 aabb"];
    let run = Run::of(pcap(157, packets.map(octets)));
    assert_eq!(run.messages(), ["nr-si 74", "nr-ul 101122334456"]);
    assert_eq!(run.unrelated(), ["?1 MAC PDUs of dedicated signalling"]);
}

#[test]
fn a_gsmtap_3_header_may_end_in_padding_or_in_a_tag() {
    let run = over_udp(
        4729,
        &[
            "0300 0004 0403 0001 0005 0002 0007 0000 a87c00",
            "0300 0004 0403 0001 0005 0002 0007 fffe a87c00",
            "0300 0005 0403 0001 0002 0004 00000064 fffe a87c00",
        ],
    );
    assert_eq!(run.messages(), ["lte-mib a87c00"; 3]);
}

#[test]
fn a_qmdl2_header_does_not_cost_the_first_record() {
    let with_guid = format!("1a000000 02 01 01000000 {}", "7e".repeat(16));
    for header in ["0a000000 01 01 00000000", &with_guid] {
        let run = Run::of([octets(header), log_frame(&mib_record(0))].concat());
        assert_eq!((run.numbers(), run.summary.unrelated), (vec![1], 0));
    }
    let unframed = octets("0a000000 01 00 00000000 7e010400 10001000 7e");
    assert!(refusal(&unframed).contains("QMDL2 file without HDLC framing"));
}

#[test]
fn the_padding_of_a_simple_packet_block_is_no_data() {
    let packet = mib_packet();
    let (original, kept) = (packet.len() as u32, packet.len() as u32 - 1);
    let words =
        |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>();
    let file = [
        words(&[0x0a0d_0d0a, 28, 0x1a2b_3c4d, 1, u32::MAX, u32::MAX, 28]),
        words(&[1, 20, RAW_IP, kept, 20]),
        words(&[3, 64, original]),
        [&packet[..kept as usize], &[0; 2]].concat(),
        words(&[64]),
    ];
    assert_eq!(Run::of(file.concat()).causes(), ["the snapshot length cut the packet"]);
}

#[test]
fn the_logs_of_other_tools_are_named_with_the_way_out() {
    let bare_log = [&[0x10, 0][..], &mib_record(0)[..2], &mib_record(0), &[0xff; 5]].concat();
    for (file, expected) in [
        (
            octets("0400 01020304 1100 397f 00000000000000000000000000 0000"),
            "Samsung SDM log; convert",
        ),
        (octets("7f 0f00 00 0c00 0000 a1 02 52 00000000 00 7e"), "Samsung SDM log; convert"),
        ([vec![1, 0, 0, 0], bare_log.repeat(3)].concat(), "QXDM HDF log; save"),
        (b"!NSG\x01\0\0\0\0\0\0\0".to_vec(), "Network Signal Guru"),
        (octets("efbe 0100 0000 0000 0000"), "Nordic modem; convert"),
        (vec![1; 100], "neither text, pcap"),
    ] {
        assert!(refusal(&file).contains(expected), "{}", refusal(&file));
    }
}

/// An IP packet of SCTP with one DATA chunk of this payload protocol, after an acknowledgement.
fn sctp(protocol: u8) -> Vec<u8> {
    let ip = "4500 0044 0000 4000 4084 0000 00000000 00000000";
    let acknowledgement = "03 00 0010 00000000 00000000 00000000";
    let data = format!("00 03 0014 00000000 00000000 000000{protocol:02x} 000b4000");
    octets(&format!("{ip} 1000 1001 00000000 00000000 {acknowledgement} {data}"))
}

#[test]
fn a_capture_of_the_core_network_gets_one_error() {
    for (file, field) in [
        (pcap(RAW_IP, [sctp(18), sctp(18), sctp(46)]), "s1ap.NAS_PDU"),
        (pcap(RAW_IP, [sctp(60)]), "ngap.NAS_PDU"),
        (pcap(150, [octets("000b4000")]), "s1ap.NAS_PDU"),
        (pcap(252, [octets("000c 0004 6e676170 00000000 00044000")]), "ngap.NAS_PDU"),
    ] {
        let run = Run::of(file);
        let [error] = &run.errors[..] else { panic!("{:?}", run.errors) };
        assert!(error.is_fatal() && error.to_string().contains(field), "{error}");
    }
    let mixed = Run::of(pcap(RAW_IP, [sctp(18), mib_packet()]));
    assert_eq!((mixed.unrelated(), mixed.errors.len()), (vec!["?1 S1AP packets".into()], 0));
}
