//! Pseudo lengths, block lengths, padding, and blocks that are not read.

use serde_json::json;

use super::*;

/// The JSON of a block that says the same as `usual`, without the message.
fn kept(hex: &str, usual: &str) -> Json {
    let (mut value, usual) = (json_of(&read(hex)), read(usual));
    let message = value.as_object_mut().unwrap().remove(&usual.title());
    assert_eq!(message.as_ref(), json_of(&usual).get(usual.title()));
    value
}

#[test]
fn a_usual_block_needs_no_extra_keys() {
    for hex in [SI3, SI21, SI21_SHARED, SI22, REJECT] {
        assert_eq!(kept(hex, hex), json!({}));
    }
}

#[test]
fn the_pseudo_length_may_be_missing_or_wrong() {
    for octet in ["", "59", "00"] {
        let value = kept(&format!("{octet}{}", &SI3[2..]), SI3);
        assert_eq!(value, json!({"_pseudo_length": {"_raw": octet}}));
    }
}

#[test]
fn a_block_may_be_short_or_long_and_have_any_padding() {
    assert_eq!(kept(&SI21[..12], SI21), json!({"_octets": 6}));
    assert_eq!(kept(&format!("{SI21}2b"), SI21), json!({"_octets": 24}));
    assert_eq!(
        kept("09064600802000", SI21),
        json!({"_padding": {"_raw": "0000", "_bits": 10}, "_octets": 7})
    );
}

#[test]
fn spare_bits_are_kept() {
    let value = json_of(&read(&SI3.replace("c903", "c913")));
    assert_eq!(value["SI3"]["Control_Channel_Description"]["_spare"], 2);
}

#[test]
fn other_blocks_are_named_and_kept_raw() {
    assert_eq!(read(&padded("050607")).title(), "SI2quater");
    for (header, why) in
        [("49161b", "skip indicator is 1"), ("49051b", "protocol 5"), ("4906ff", "type 0xff")]
    {
        let tree = read(&format!("{header}{}", &SI3[6..]));
        assert_eq!(tree.fields().count(), 1);
        assert!(meaning(&tree, "OtherMessage").contains(why));
    }
}

#[test]
fn si3_and_si22_may_not_be_truncated() {
    let error = |hex| crate::decode(Channel::GsmCcch, &bytes(hex)).unwrap_err();
    assert_eq!(
        error(&SI3[..38]).to_string(),
        "bit 152, SI3.Rest_Octets.Selection_Parameters: needs 1 bit, 0 left"
    );
    assert_eq!(
        error(&SI22[..12]).to_string(),
        "bit 39, SI22.Rest_Octets.Network_Sharing_Information.Additional_PLMNs[0].MNC: \
         needs 12 bits, 9 left"
    );
}

#[test]
fn flags_are_described() {
    let tree = read(SI3);
    let flag = tree.segments().into_iter().find(|part| part.span == (164..165));
    assert_eq!(flag.unwrap().framing, Some("SI21_POSITION present (L/H)"));
}
