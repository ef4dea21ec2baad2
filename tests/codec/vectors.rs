//! Values and octets, pinned in both directions.

use cellbar::{Channel, Value};

use crate::{json, vectors};

#[test]
fn pycrates_messages_decode_to_its_values() {
    for vector in vectors() {
        assert_eq!(json(&cellbar::decode(vector.channel, &vector.bytes).unwrap()), vector.value);
    }
}

#[test]
fn pycrates_values_encode_to_its_messages() {
    for vector in vectors() {
        assert_eq!(cellbar::encode(vector.channel, &vector.value).unwrap(), vector.bytes);
    }
}

/// Encoded by pycrate: cell 0x101 of 001-01, which schedules SIB14.
pub const SIB1: &str = "40400403000100001018013010ae80";

#[test]
fn a_field_has_its_name_value_span_and_path() {
    let tree = cellbar::decode(Channel::LteBcchDlSch, &hex::decode(SIB1).unwrap()).unwrap();
    assert_eq!(tree.title(), "SIB1");
    // Two choices, 3 + 1 flags, a count of 3, one PLMN of 1 + 12 + 9 + 1, and a tracking area of 16.
    let identity = tree.find("cellIdentity").unwrap();
    assert_eq!((identity.span(), identity.value().to_string()), (48..76, "0x0000101".into()));
    assert_eq!(tree.find("cellBarred").unwrap().value(), Value::Enumerated("notBarred"));
    assert_eq!(tree.find("q-RxLevMin").unwrap().value(), Value::Integer(-70));
    assert_eq!(tree.find("csg-Indication").unwrap().value(), Value::Boolean(false));
    let digit = tree.find("plmn-Identity.mnc[1]").unwrap();
    let path = "message.c1.systemInformationBlockType1.cellAccessRelatedInfo.plmn-IdentityList[0].plmn-Identity.mnc[1]";
    assert_eq!((digit.path().as_str(), digit.value()), (path, Value::Integer(1)));
    assert_eq!(digit.parent().unwrap().name(), "mnc");
    assert!(
        tree.find("Barred").is_none()
            && tree.find("p-Max").is_none()
            && tree.root().parent().is_none()
    );
}

#[test]
fn index_0_is_barred_and_reserved() {
    let mut bytes = hex::decode(SIB1).unwrap();
    for bit in [31, 76] {
        bytes[bit / 8] &= !(0x80 >> (bit % 8));
    }
    let tree = cellbar::decode(Channel::LteBcchDlSch, &bytes).unwrap();
    assert_eq!(tree.find("cellBarred").unwrap().value(), Value::Enumerated("barred"));
    assert_eq!(
        tree.find("cellReservedForOperatorUse").unwrap().value(),
        Value::Enumerated("reserved")
    );
}

#[test]
fn access_control_values_are_explained() {
    let cell = include_str!("../../examples/cell.hex");
    let reader = cellbar::capture::Reader::new(cell.as_bytes(), Default::default()).unwrap();
    let text: String = reader
        .map(|frame| {
            frame
                .map(|frame| cellbar::decode(frame.channel, &frame.bytes).unwrap().to_string())
                .unwrap()
        })
        .collect();
    let lines = [
        "plmn-Identity  (001-01)",
        "ac-BarringFactor: p30  (30 % pass)",
        "ac-BarringForSpecialAC: 00000  (exempts classes 11-15)",
        "[1]: 42  (-99 dBm)",
        "q-RxLevMin: -70  (-140 dBm)",
    ];
    for line in lines {
        assert!(text.lines().any(|shown| shown.trim() == line), "{line} is not in\n{text}");
    }
}
