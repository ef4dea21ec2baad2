//! The quick writer against serde_json.

use super::{JsonWriter, MOST_BYTES};
use crate::{Channel, Tree, decode_into};

fn compare(writer: &mut JsonWriter, channel: Channel, bytes: &[u8]) -> usize {
    let mut tree = Tree::new();
    let _ = decode_into(channel, bytes, &mut tree);
    let expected = serde_json::to_string(&tree).unwrap();
    assert_eq!(str::from_utf8(writer.write(&tree)).unwrap(), expected, "{channel} {bytes:02x?}");
    expected.len()
}

#[test]
fn whole_cut_and_damaged_messages_get_the_same_text() {
    let lines = include_str!("../../../../tests/data/pycrate.jsonl").lines();
    let mut writer = JsonWriter::new();
    for line in lines.chain(include_str!("../../../../tests/released/v1/messages.jsonl").lines()) {
        let record: serde_json::Value = serde_json::from_str(line).unwrap();
        let channel = record["channel"].as_str().unwrap().parse().unwrap();
        let mut bytes = hex::decode(record["hex"].as_str().unwrap()).unwrap();
        for index in (0..bytes.len()).rev().step_by(5) {
            compare(&mut writer, channel, &bytes);
            compare(&mut writer, channel, &bytes[..index]);
            bytes[index] ^= 0x11;
        }
    }
}

#[test]
fn every_channel_gets_the_same_text() {
    // An EMM reject with an optional element, an attach accept with a list of areas, and an AT line.
    let samples: [&[u8]; 4] = [
        &[0x07, 0x44, 0x16, 0x5f, 0x01, 0x21],
        &[
            0x07, 0x42, 0x01, 0x49, 0x06, 0x00, 0x00, 0xf1, 0x10, 0x00, 0x01, 0x00, 0x03, 0x02,
            0x01, 0xc2,
        ],
        br#"+CEREG: 3,"00\51","00000101",7,0,15"#,
        &[0xff; 40],
    ];
    let mut writer = JsonWriter::new();
    for channel in Channel::all() {
        for bytes in samples {
            compare(&mut writer, channel, bytes);
        }
    }
    assert_eq!(writer.write(&Tree::new()), b"{}");
}

#[test]
fn a_text_too_long_for_the_buffer_is_still_written() {
    // A SystemInformation of 32 SIB2s, with much padding.
    let sib2: serde_json::Value =
        serde_json::from_str(include_str!("../../../../tests/data/lte-sib2.json")).unwrap();
    let blocks = vec![serde_json::json!({"sib2": sib2}); 32];
    let padding = "ff".repeat(12_000);
    let value = serde_json::json!({"message": {"c1": {"systemInformation": {"criticalExtensions":
        {"systemInformation-r8": {"sib-TypeAndInfo": blocks}}}}}});
    let mut bytes = crate::encode(Channel::LteBcchDlSch, &value).unwrap();
    bytes.extend(hex::decode(padding).unwrap());
    assert!(compare(&mut JsonWriter::new(), Channel::LteBcchDlSch, &bytes) > MOST_BYTES);
}
