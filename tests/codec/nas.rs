//! NAS messages and the RRC messages that carry them. The readings are those of tshark 4.0.

use cellbar::{Channel, Decoder, Frame, Tree};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::json;

use crate::invariants;

/// A channel, a message, its title, and lines that its tree must show.
const EXAMPLES: &[(&str, &str, &str, &[&str])] = &[
    (
        "nas-eps",
        "0741 71 08 0910100000000030 02e0e0 0004 0201d011 d1",
        "AttachRequest",
        &["type: EPS", "(IMSI 001010000000003)", "PdnConnectivityRequest", "low_priority: true"],
    ),
    (
        "nas-eps",
        "0744 0f a1",
        "AttachReject",
        &["cause: 15  (no suitable cells in tracking area)", "E-UTRAN_not_allowed: true"],
    ),
    (
        "nas-eps",
        "17 a1b2c3d4 05 0744 16 5f0125 160143",
        "AttachReject",
        &["type: integrity", "cause: 22  (congestion)", "T3346  (5 min)", "T3402  (18 min)"],
    ),
    (
        "nas-eps",
        "0744 13 780007 0201d1 1a 3701a5",
        "AttachReject",
        &[
            "cause: 19  (ESM failure)",
            "cause: 26  (insufficient resources)",
            "back_off_timer  (5 min)",
        ],
    ),
    (
        "nas-eps",
        "074e 16 5f010f 6b0123",
        "ServiceReject",
        &["T3346  (30 s)", "value: 15  (T3346 is 30 s)", "T3448  (3 min)"],
    ),
    (
        "nas-eps_plain",
        "0745 02 530e",
        "DetachRequestDownlink",
        &["type: re-attach-not-required", "cause: 14"],
    ),
    (
        "nas-eps_plain",
        "0749 00 5406 20 00f110 0007 1721 4a06 00f120 130014",
        "TrackingAreaUpdateAccept",
        &["(001-01)", "first_TAC: 7", "T3402  (1 min)", "(001-02)", "(310-410)"],
    ),
    (
        "nas-5gs",
        "7e01 a1b2c3d4 05 7e0044 16 5f0125 160121",
        "RegistrationReject",
        &["cause: 22  (congestion)", "T3346  (5 min)", "T3502  (1 min)"],
    ),
    (
        "gsm_a_dtap",
        "080b 16 00 3a0125",
        "RoutingAreaUpdateReject",
        &["cause: 22", "T3346  (5 min)"],
    ),
    ("lte-rrc.dl.dcch", "0800183a2078", "DLInformationTransfer", &["dedicatedInfoNAS: 07440f"]),
    (
        "lte-rrc.dl.dcch",
        "280ab12b",
        "RRCConnectionRelease",
        &["extendedWaitTime-r10: 300  (300 s)"],
    ),
    (
        "lte-rrc.dl.dcch.nb",
        "200a81d8",
        "RRCConnectionRelease-NB",
        &["extendedWaitTime-CPdata-r14: 60  (60 s)"],
    ),
    ("nr-rrc.dl.dcch", "1006b0", "RRCRelease", &["waitTime: 12  (12 s)"]),
    (
        "rrc.dl.dcch",
        "1400040a081e",
        "DownlinkDirectTransfer",
        &["cs-domain", "nas-Message: 05040f"],
    ),
    // 4E is a reject in EPS and an accept in 5GS.
    ("nas-5gs", "7e004e 6b0123", "ServiceAccept", &["T3448  (3 min)"]),
    // Elements of fixed size have no length, and would swallow what follows if one were read.
    (
        "nas-eps",
        "0749 00 5a49 1300f1100001 5312 1721 5949 6b0123",
        "TrackingAreaUpdateAccept",
        &["cause: 18", "T3402  (1 min)", "T3448  (3 min)"],
    ),
    (
        "nas-eps",
        "0748 70 0bf600f11000000000000000 19010203 5501020304 5200f1100001 5c0a00 1300f1100001 d1 1701",
        "TrackingAreaUpdateRequest",
        &["low_priority: true"],
    ),
    ("nas-eps", "074e 27 5b21 5f0125", "ServiceReject", &["T3442  (1 min)", "T3346  (5 min)"]),
    (
        "nas-5gs",
        "7e0047 01 5816 5f0125",
        "DeregistrationRequestDownlink",
        &["cause: 22", "T3346  (5 min)"],
    ),
    (
        "nas-5gs",
        "7e0041 71 000100 5200f110000007 2f020101",
        "RegistrationRequest",
        &["TAC: 7", "IEI 2F"],
    ),
    (
        "gsm_a_dtap",
        "0809 00 49 00f110000101 19010203 1716 2510 2a0121",
        "RoutingAreaUpdateAccept",
        &["cause: 16", "T3302  (1 min)"],
    ),
    // Unknown elements of one octet, with a short length and with a long one.
    (
        "nas-eps",
        "0744 16 e1 7a0002aabb 3301cc 5f0125",
        "AttachReject",
        &["IEI E-", "IEI 7A", "T3346  (5 min)"],
    ),
    ("nas-5gs", "7e0044 16 710002aabb 5f0125", "RegistrationReject", &["IEI 71", "T3346  (5 min)"]),
    ("gsm_a_dtap", "0804 16 7a01aa 3a0125", "AttachReject", &["IEI 7A", "T3346  (5 min)"]),
    // Of a repeated element the first counts. Order and a longer length do no harm.
    ("nas-eps", "0744 16 5f0125 5f0121", "AttachReject", &["T3346  (5 min)", "IEI 5F"]),
    ("nas-eps", "0744 16 160143 5f0225ff", "AttachReject", &["T3346  (5 min)", "T3402  (18 min)"]),
    // The zeros after a Qualcomm uplink record.
    ("nas-eps_plain", "074d 70 d1 000000", "ControlPlaneServiceRequest", &["low_priority: true"]),
    // One message type serves both directions.
    ("nas-eps", "0745 79 0bf600f11000000000000000", "DetachRequestUplink", &["switch_off: true"]),
    ("gsm_a_dtap", "0805 09", "DetachRequestUplink", &["switch_off: true"]),
    ("gsm_a_dtap", "0805 01 1805f400000000", "DetachRequestUplink", &["switch_off: false"]),
    ("gsm_a_dtap", "0805 02 2507", "DetachRequestDownlink", &["cause: 7"]),
    // The top two bits of an MM message type are a sequence number.
    ("gsm_a_dtap", "0564 71 035758a6 05f400000000", "CmServiceRequest", &["sequence_number: 1"]),
    ("gsm_a_dtap", "0504 16 3601e0", "LocationUpdatingReject", &["T3246  (deactivated)"]),
    ("nas-eps", "c7 41 aabb", "ServiceRequest", &["key_set_identifier: 2", "short_MAC: aabb"]),
    (
        "nas-eps",
        "37 a1b2c3d4 00 075d 22 00 02e0e0",
        "SecurityModeCommand",
        &["ciphering_algorithm: 2"],
    ),
    ("nas-eps", "0761 4640", "EmmInformation", &["contents: 4640"]),
    ("nas-eps", "07ff 00", "OtherMessage", &[]),
    // A body under a header that says "ciphered" is read only if it parses to its exact end.
    ("nas-eps", "27 a1b2c3d4 05 9e31c0", "Ciphered", &["type: ciphered"]),
    ("nas-eps", "27 a1b2c3d4 05 07440f", "AttachReject", &["cause: 15"]),
    ("nas-eps", "27 a1b2c3d4 05 07440f 5f09", "Ciphered", &[]),
    ("nas-eps", "27 a1b2c3d4 05 c741aabb", "Ciphered", &[]),
    ("nas-5gs", "7e02 a1b2c3d4 05 9e31c0", "Ciphered", &[]),
];

fn octets(hex: &str) -> Vec<u8> {
    hex::decode(hex.replace(' ', "")).unwrap()
}

fn checked(channel: &str, hex: &str) -> Tree {
    invariants::check(channel.parse().unwrap(), &octets(hex))
}

#[test]
fn the_examples_decode_and_encode_back() {
    for &(channel, hex, title, lines) in EXAMPLES {
        let tree = checked(channel, hex);
        assert_eq!((tree.error(), tree.title().as_str()), (None, title), "{hex}");
        let shown = tree.to_string();
        assert!(lines.iter().all(|line| shown.contains(line)), "{lines:?} in\n{shown}");
    }
}

#[test]
fn a_fault_says_where_and_why() {
    for (channel, hex, expected) in [
        ("nas-eps", "0744", "bit 16, AttachReject.cause: needs 8 bits, 0 left"),
        ("nas-eps", "0744165f02aa", "bit 40, AttachReject.T3346: needs 16 bits, 8 left"),
        ("nas-eps", "17a1b2", "bit 8, security_header.MAC: needs 32 bits, 16 left"),
        ("nas-eps", "7e00440f", "bit 0: no header of a nas-eps message fits here, from 0x7e on"),
        ("gsm_a_dtap", "05", "bit 0: the message's header needs 16 bits, 8 left"),
    ] {
        assert_eq!(checked(channel, hex).error().unwrap().to_string(), expected);
    }
}

#[test]
fn values_written_by_hand_encode_in_the_order_of_the_specification() {
    for (channel, value, hex) in [
        (
            Channel::NasEps,
            json!({"AttachReject": {"T3402": "18 min", "T3346": "5 min", "cause": 22}, "security_header": {}}),
            "17 00000000 00 0744 16 5f0125 160132",
        ),
        (
            Channel::NasEps,
            json!({"AttachRequest": {"identity": "IMSI 001010000000003", "low_priority": true}}),
            "0741 71 08 0910100000000030 02e0e0 0004 0201d011 d1",
        ),
        (
            Channel::NasEps,
            json!({"TrackingAreaUpdateAccept": {
                "TAI_list": [{"PLMN": "001-01", "first_TAC": 7, "count": 1}],
                "T3402": "1 min",
                "equivalent_PLMNs": ["001-02", "310-410"],
            }}),
            "0749 00 5406 20 00f110 0007 1721 4a06 00f120 130014",
        ),
        (
            Channel::Nas5gs,
            json!({"IdentityResponse": {"identity": "IMSI 001-01-0000000003"}}),
            "7e005c 000d 0100f110f0ff0000 0000000030",
        ),
        (
            Channel::GsmDtap,
            json!({"CmServiceReject": {"cause": 22, "T3246": "deactivated"}}),
            "0522 16 3601e0",
        ),
    ] {
        assert_eq!(cellbar::encode(channel, &value), Ok(octets(hex)), "{value}");
    }
}

#[test]
fn a_wrong_value_is_refused_with_what_would_be_right() {
    for (value, expected) in [
        (json!({"AttachRejekt": {}}), "did you mean `AttachReject`"),
        (json!({"AttachReject": {}}), "AttachReject.cause: is missing"),
        (json!({"AttachReject": {"cause": 22, "T3364": "1 min"}}), "did you mean `T3346`"),
        (
            json!({"AttachReject": {"cause": 22, "T3346": "61 s"}}),
            "up to 31 times one of 2s, 1min, 6min",
        ),
        (json!({"AttachReject": {"cause": 256}}), "a number from 0 to 255"),
        (json!({"AttachRequest": {"type": "normal"}}), "one of EPS, combined, RLOS, emergency"),
        (json!({"AttachAccept": {"TAI_list": [{"PLMN": "1-1", "TACs": [1]}]}}), "TAI_list[0].PLMN"),
        (json!({"security_header": {}}), "just one message"),
    ] {
        let error = cellbar::encode(Channel::NasEps, &value).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

/// An LTE DLInformationTransfer with this NAS message.
fn inside_rrc(nas: &str) -> Frame {
    let info = json!({"dedicatedInfoType": {"dedicatedInfoNAS": nas.replace(' ', "")}});
    let transfer = json!({
        "rrc-TransactionIdentifier": 0,
        "criticalExtensions": {"c1": {"dlInformationTransfer-r8": info}},
    });
    let value = json!({"message": {"c1": {"dlInformationTransfer": transfer}}});
    Frame::new(Channel::LteDlDcch, cellbar::encode(Channel::LteDlDcch, &value).unwrap())
}

#[test]
fn the_decoder_yields_a_carried_message_after_its_carrier() {
    for (nas, channel) in [("07440f", Channel::NasEps), ("7e00440f", Channel::Nas5gs)] {
        let records: Vec<_> = Decoder::new().decode(inside_rrc(nas).numbered(7)).collect();
        let [carrier, carried] = &records[..] else { panic!("{records:?}") };
        assert_eq!((carrier.frame.channel, carrier.frame.carried_on()), (Channel::LteDlDcch, None));
        let frame = &carried.frame;
        assert_eq!((frame.number, frame.channel, &frame.bytes), (7, channel, &octets(nas)));
        assert_eq!(serde_json::to_value(carried).unwrap()["carried_on"], "lte-rrc.dl.dcch");
    }
}

#[test]
fn after_a_real_algorithm_is_chosen_only_a_lone_copy_is_read() {
    let looks_like_a_reject = "27 a1b2c3d4 05 07440f";
    let command = |algorithms| inside_rrc(&format!("37 a1b2c3d4 00 075d {algorithms} 00 02e0e0"));
    let mut decoder = Decoder::new();
    let mut title = |frame| decoder.decode(frame).last().unwrap().tree.title();
    assert_eq!(title(inside_rrc(looks_like_a_reject)), "AttachReject");
    title(command("22"));
    assert_eq!(title(inside_rrc(looks_like_a_reject)), "Ciphered");
    assert_eq!(title(Frame::new(Channel::NasEps, octets(looks_like_a_reject))), "AttachReject");
    title(command("02"));
    assert_eq!(title(inside_rrc(looks_like_a_reject)), "AttachReject");
}

#[test]
fn json_from_before_a_message_was_described_still_encodes() {
    let raw = json!({"_raw": "00", "_bits": 4});
    let value =
        json!({"message": {"messageClassExtension": {"c2": {"rrcEarlyDataComplete-r15": raw}}}});
    assert_eq!(cellbar::encode(Channel::LteDlCcch, &value), Ok(vec![0x80]));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(24301), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_invariants_hold_for_damaged_and_cut_examples(
        (channel, hex, ..) in select(EXAMPLES),
        flips in prop::collection::vec(any::<Index>(), 0..3),
        tail in prop::collection::vec(any::<u8>(), 0..4),
        cut in 0..3_usize,
    ) {
        let mut bytes = [octets(hex), tail].concat();
        for bit in flips.iter().map(|flip| flip.index(bytes.len() * 8)).collect::<Vec<_>>() {
            bytes[bit / 8] ^= 0x80 >> (bit % 8);
        }
        bytes.truncate(bytes.len() - cut);
        let tree = invariants::check(channel.parse().unwrap(), &bytes);
        prop_assert!(!tree.title().is_empty());
        tree.fields().for_each(|field| drop(field.meaning()));
    }
}
