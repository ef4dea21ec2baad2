//! The reading API, on messages whose readings were checked with tshark 4.0.

use std::time::Duration;

use super::*;
use crate::base::frame::{CnDomain, Direction, Frame};
use crate::codec::tree::View;
use crate::message::identities::identity_spans;
use crate::message::rrc::dedicated::ConnectionMessage;
use crate::message::{Decoder, decode, encode};

fn tree(channel: &str, hex: &str) -> Tree {
    decode(channel.parse().unwrap(), &hex::decode(hex.replace(' ', "")).unwrap()).unwrap()
}

fn runs(seconds: u64) -> Option<TimerValue> {
    Some(TimerValue::Runs(Duration::from_secs(seconds)))
}

const NAS_CHANNELS: [Channel; 3] = [Channel::NasEps, Channel::Nas5gs, Channel::GsmDtap];

#[test]
fn each_message_has_its_own_name_and_reads_back_from_its_defaults() {
    for channel in NAS_CHANNELS {
        for (_, message) in system_of(channel).messages() {
            let mut body = serde_json::json!({});
            for element in message.mandatory().filter(|element| element.default.is_none()) {
                body[element.name()] = match element.name() {
                    "cause" => 15.into(),
                    "TAI_list" => serde_json::json!([{"PLMN": "001-01", "TACs": [1]}]),
                    "payload" => serde_json::json!({"5gsmStatus": {}}),
                    _ => serde_json::Value::Null,
                };
            }
            let name = message.label.name;
            let bytes = encode(channel, &serde_json::json!({name: body})).unwrap();
            let mut frame = Frame::new(channel, bytes);
            frame.nas.direction = message.direction;
            let record = Decoder::new().decode(frame).next().unwrap();
            let read = NasMessage::of(&record.tree).unwrap().field().field().unwrap();
            assert!(std::ptr::eq(read.node().label, &message.label), "{name}");
            assert!(record.tree.fields().all(|field| !field.node().unknown), "{name}");
        }
    }
}

#[test]
fn a_protected_reject_gives_its_cause_and_timers_with_their_bits() {
    let tree = tree("nas-eps", "17 a1b2c3d4 05 0744 16 5f0125 160143");
    let reject = NasMessage::of(&tree).unwrap();
    assert_eq!(
        (reject.protocol(), reject.kind()),
        (Some(Protocol::Emm), Kind::Reject(Procedure::Attach))
    );
    assert_eq!(reject.name(), "ATTACH REJECT");
    assert_eq!(reject.security_header(), SecurityHeader::Present);
    assert_eq!(hex::encode(reject.plain_octets()), "0744165f0125160143");
    assert_eq!(
        (reject.cause().integer(), reject.cause().field().unwrap().span()),
        (Some(22), 64..72)
    );
    assert_eq!(timer_value(reject.back_off_timer()), runs(300));
    assert_eq!(timer_value(reject.long_retry_timer()), runs(18 * 60));
    assert_eq!(timer_value(reject.t3448()), None);
}

#[test]
fn a_missing_header_means_what_the_channel_says() {
    for (channel, hex, expected) in [
        ("nas-eps", "07440f", SecurityHeader::Absent),
        ("nas-eps_plain", "07440f", SecurityHeader::Removed),
        ("nas-5gs", "7e00440f", SecurityHeader::Absent),
        ("nas-5gs_plain", "7e00440f", SecurityHeader::Removed),
        ("gsm_a_dtap", "05040f", SecurityHeader::NotUsed),
        ("nas-eps_plain", "c7010203", SecurityHeader::Present),
    ] {
        assert_eq!(NasMessage::of(&tree(channel, hex)).unwrap().security_header(), expected);
    }
}

#[test]
fn the_plain_octets_leave_out_padding() {
    for (hex, plain) in [("074d70d10000", "074d70d1"), ("07540000", "0754"), ("074300", "074300")] {
        let tree = tree("nas-eps_plain", hex);
        assert_eq!(hex::encode(NasMessage::of(&tree).unwrap().plain_octets()), plain);
    }
}

#[test]
fn a_session_reject_is_found_alone_and_inside_its_carriers() {
    for (channel, hex, kind, protocol) in [
        ("nas-eps", "0201d1 1a 3701a5", Kind::SessionReject, Protocol::Esm),
        (
            "nas-eps",
            "0744 13 780007 0201d1 1a 3701a5",
            Kind::Reject(Procedure::Attach),
            Protocol::Esm,
        ),
        (
            "nas-5gs",
            "7e0068 01 0008 2e0101c3 1a 3701a5 1201",
            Kind::SessionReject,
            Protocol::FiveGsm,
        ),
    ] {
        let tree = tree(channel, hex);
        let message = NasMessage::of(&tree).unwrap();
        let reject = message.session_reject().unwrap();
        assert_eq!((message.kind(), reject.protocol()), (kind, Some(protocol)));
        assert_eq!(
            (reject.cause().integer(), timer_value(reject.back_off_timer())),
            (Some(26), runs(300))
        );
    }
    // Payload type 5 is a policy container, which may start like a 5GSM message.
    let policy = tree("nas-5gs", "7e0068 05 0005 2e0101c3 1a");
    assert_eq!(NasMessage::of(&policy).unwrap().kind(), Kind::Other);
}

#[test]
fn requests_say_what_they_are_for() {
    use Procedure::{Attach, Service, Update};
    let none = RequestKind::default();
    let guti = "0b f600f110000000 00000000";
    for (channel, hex, procedure, expected) in [
        (
            "nas-eps",
            format!("074176 {guti} 02e0e0 00040201d011"),
            Attach,
            RequestKind { emergency: true, ..none },
        ),
        ("nas-eps", format!("074873 {guti}"), Update, RequestKind { periodic: true, ..none }),
        ("nas-eps", format!("074872 {guti}"), Update, RequestKind { combined: true, ..none }),
        (
            "nas-eps",
            "074c71 05f400000000".into(),
            Service,
            RequestKind { paged: true, cs_fallback: true, ..none },
        ),
        ("nas-5gs", "7e004173 0001 00".into(), Update, RequestKind { periodic: true, ..none }),
        ("nas-5gs", "7e004174 0001 00".into(), Attach, RequestKind { emergency: true, ..none }),
        ("nas-5gs", "7e004c27 0001 00".into(), Service, RequestKind { paged: true, ..none }),
        (
            "gsm_a_dtap",
            "052472 035758a6 05f400000000".into(),
            Service,
            RequestKind { emergency: true, ..none },
        ),
        ("gsm_a_dtap", "080c27 05f400000000".into(), Service, RequestKind { paged: true, ..none }),
    ] {
        let tree = tree(channel, &hex);
        let request = NasMessage::of(&tree).unwrap();
        assert_eq!(
            (request.kind(), request.request_kind()),
            (Kind::Request(procedure), expected),
            "{hex}"
        );
    }
}

#[test]
fn an_imsi_is_read_from_each_coding() {
    let home = "001-01".parse().ok();
    let digits = Some("001010000000003".to_owned());
    for (channel, hex, expected) in [
        ("nas-eps", "0756 08 0910100000000030", Some(Imsi { digits: digits.clone(), home: None })),
        (
            "gsm_a_dtap",
            "0559 08 0910100000000030",
            Some(Imsi { digits: digits.clone(), home: None }),
        ),
        ("nas-5gs", "7e005c 000d 0100f110f0ff0000 0000000030", Some(Imsi { digits, home })),
        ("nas-5gs", "7e005c 000d 0100f110f0ff0101 1234567890", Some(Imsi { digits: None, home })),
        // An IMEI.
        ("nas-eps", "0756 08 0a10100000000030", None),
    ] {
        assert_eq!(NasMessage::of(&tree(channel, hex)).unwrap().imsi(), expected, "{hex}");
    }
}

#[test]
fn an_accept_gives_its_areas_and_networks() {
    let runs_of_each_type = "01 00f110 0001 0005  22 00f110 0007  41 00f120 0001 130014 0002";
    let tree = tree("nas-eps", &format!("0749 00 5419 {runs_of_each_type} 4a06 00f120 130014"));
    let accept = NasMessage::of(&tree).unwrap();
    let areas = tracking_areas_in(accept.tai_list());
    let areas: Vec<_> = areas.iter().map(|area| format!("{}/{}", area.plmn, area.code)).collect();
    assert_eq!(areas.join(" "), "001-01/1 001-01/5 001-01/7 001-01/8 001-01/9 001-02/1 310-410/2");
    assert_eq!(
        plmns_in(accept.equivalent_plmns()),
        ["001-02", "310-410"].map(|it| it.parse().unwrap())
    );

    let tree = self::tree("gsm_a_dtap", "0502 00f110 002a");
    let area = area_of(NasMessage::of(&tree).unwrap().location_area());
    assert_eq!(area, Some(AreaId { plmn: "001-01".parse().unwrap(), code: 42 }));
}

#[test]
fn a_reject_gives_its_extended_cause_and_the_areas_that_it_forbids() {
    let tree = tree("nas-eps", "0744 0f a4 1d06 00 00f110 0007 1e06 00 00f110 0008");
    let reject = NasMessage::of(&tree).unwrap();
    assert!(reject.nb_iot_not_allowed().is_true() && !reject.e_utran_not_allowed().is_true());
    let lists = [reject.forbidden_tais_for_roaming(), reject.forbidden_tais_for_regional_service()];
    assert_eq!(lists.map(|list| tracking_areas_in(list)[0].code), [7, 8]);
}

#[test]
fn a_network_detach_says_what_is_to_follow() {
    for (channel, hex, expected) in [
        ("nas-eps", "074501", Reattach::Required),
        ("nas-eps", "074503", Reattach::ImsiDetach),
        ("nas-eps", "074505", Reattach::NotRequired),
        ("gsm_a_dtap", "080502 2507", Reattach::NotRequired),
        ("nas-5gs", "7e004705", Reattach::Required),
        ("nas-5gs", "7e004701", Reattach::NotRequired),
        ("nas-5gs", "7e004702", Reattach::OtherAccessOnly),
    ] {
        let tree = tree(channel, hex);
        let detach = NasMessage::of(&tree).unwrap();
        assert_eq!((detach.kind(), detach.reattach()), (Kind::NetworkDetach, expected), "{hex}");
    }
}

#[test]
fn a_bare_gprs_detach_goes_by_the_direction_of_its_record() {
    let mut frame = Frame::new(Channel::GsmDtap, [0x08, 0x05, 0x01]);
    frame.nas.direction = Some(Direction::Uplink);
    assert_eq!(Decoder::new().decode(frame).next().unwrap().tree.title(), "DetachRequestUplink");
}

#[test]
fn an_element_that_does_not_decode_counts_as_absent() {
    let tree = tree("nas-eps", "074416 5f00");
    assert!(!NasMessage::of(&tree).unwrap().back_off_timer().is_present());
}

#[test]
fn a_umts_carrier_tells_its_domain_and_protection() {
    let frame = Frame::new(Channel::UtranDlDcch, hex::decode("1400040a081e").unwrap());
    let carried = Decoder::new().decode(frame).nth(1).unwrap().frame.nas;
    let carrier = carried.carrier.unwrap();
    assert_eq!(carried.direction, Some(Direction::Downlink));
    assert_eq!((carrier.has_integrity_check, carrier.domain), (false, Some(CnDomain::Cs)));
}

#[test]
fn the_releases_of_all_radios_give_their_wait_times() {
    for (channel, hex, expected) in [
        ("lte-rrc.dl.dcch", "280ab12b", [Some(300), None, None]),
        ("lte-rrc.dl.dcch.nb", "200a81d8", [None, Some(60), None]),
        ("nr-rrc.dl.dcch", "1006b0", [None, None, Some(12)]),
    ] {
        let tree = tree(channel, hex);
        let Some(ConnectionMessage::Release(release)) = ConnectionMessage::of(&tree) else {
            panic!("{hex} is a release");
        };
        let times =
            [release.extended_wait_time, release.extended_wait_time_cp_data, release.wait_time];
        assert_eq!(times.map(|time| time.integer()), expected);
    }
}

#[test]
fn identities_and_whatever_is_not_decoded_are_located() {
    let spans = |channel: &str, hex: &str| {
        let mut tree = Tree::new();
        let bytes = hex::decode(hex.replace(' ', "")).unwrap();
        let _ = crate::decode_into(channel.parse().unwrap(), &bytes, &mut tree);
        identity_spans(&tree).iter().map(|span| (span.start, span.end)).collect::<Vec<_>>()
    };
    assert_eq!(spans("nas-eps", "0744165f0125"), []);
    assert_eq!(spans("nas-eps", "0756 08 0910100000000030"), [(24, 88)]);
    // Cut short, only named, and ciphered.
    assert_eq!(spans("nas-eps", "0756 08 09101000"), [(24, 56)]);
    assert_eq!(spans("nas-eps", "0750 0bf600f110"), [(16, 56)]);
    assert_eq!(spans("nas-eps", "27 a1b2c3d4 05 f1f2f3"), [(48, 72)]);
    // The length and octets of the NAS message in a DLInformationTransfer.
    assert_eq!(spans("lte-rrc.dl.dcch", "0800183a2078"), [(13, 45)]);
    // The S-TMSI of a paging record, and the identity of a request, each with its choice index.
    assert_eq!(spans("lte-rrc.pcch", "40001234567890"), [(10, 52)]);
    assert_eq!(spans("lte-rrc.ul.ccch", "412345678906"), [(3, 44)]);
    assert_eq!(spans("nr-rrc.ul.ccch", "012345678906"), [(3, 43)]);
    assert_eq!(spans("lte-sib14", "4040ff"), []);
    let paging = spans("gsm_a_ccch", &format!("2506210005f412345678{}", "2b".repeat(13)));
    assert!(paging.iter().any(|&(start, end)| start <= 48 && end >= 80), "{paging:?}");
}
