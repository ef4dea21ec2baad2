//! What a sender may choose beyond the value. The bits are laid out by X.691, mostly on a bare SIB14:
//! three flags (additions, eab-Param, late extension), and then for additions a count, a bitmap, and
//! each with its length.

use cellbar::Channel;
use serde_json::{Value, json};

use crate::{from_bits, invariants, json};

#[track_caller]
fn assert_reads(channel: Channel, bits: &str, value: Value) {
    let tree = invariants::check(channel, &from_bits(bits));
    assert_eq!((tree.error(), json(&tree)), (None, value));
}

#[test]
fn padding_is_kept_unless_it_is_the_usual() {
    assert_reads(Channel::LteSib14, "000 00000", json!({}));
    assert_reads(Channel::LteSib14, "000 10110", json!({"_padding": {"_raw": "b0", "_bits": 5}}));
    assert_reads(
        Channel::LteSib14,
        "000 00000 00000000",
        json!({"_padding": {"_raw": "0000", "_bits": 13}}),
    );
}

#[test]
fn a_longer_bitmap_and_a_later_releases_addition_are_kept() {
    assert_reads(
        Channel::LteSib14,
        "100 0000000 1 00000001 110 00000",
        json!({"eab-PerRSRP-r15": "thresh2"}),
    );
    let longer = json!({"_additions": 3, "eab-PerRSRP-r15": "thresh2"});
    assert_reads(Channel::LteSib14, "100 0000010 100 00000001 110 00000", longer);
    let later = json!({"_additions": 2, "_addition_2": {"_raw": "beef"}});
    assert_reads(Channel::LteSib14, "100 0000001 01 00000010 1011111011101111", later);
}

#[test]
fn an_empty_bitmap_an_empty_group_and_a_groups_padding_are_kept() {
    assert_reads(Channel::LteSib14, "100 0000000 0", json!({"_additions": 1}));
    assert_reads(
        Channel::LteSib14,
        "100 0000000 1 00000001 0 0000000",
        json!({"_padding_1": {"_raw": "00", "_bits": 7}}),
    );
    let padded = json!({"eab-PerRSRP-r15": "thresh0", "_padding_1": {"_raw": "08", "_bits": 5}});
    assert_reads(Channel::LteSib14, "100 0000000 1 00000001 100 00001", padded);
}

#[test]
fn an_earlier_releases_shorter_bitmap_is_kept_and_grows_with_an_edit() {
    let mut sib2: Value = serde_json::from_str(include_str!("../data/lte-sib2.json")).unwrap();
    sib2["ac-BarringSkipForSMS-r12"] = json!("true");
    let bitmap_length = |sib2: &Value| {
        let tree =
            invariants::check(Channel::LteSib2, &cellbar::encode(Channel::LteSib2, sib2).unwrap());
        tree.segments()
            .iter()
            .find(|segment| segment.framing == Some("extension bitmap"))
            .unwrap()
            .span
            .len()
    };
    // TS 36.331 V18 has 14 additions; the skip flags are in the 4th and voiceServiceCauseIndication in the 5th.
    assert_eq!(bitmap_length(&sib2), 14);
    sib2["_additions"] = json!(4);
    assert_eq!(bitmap_length(&sib2), 4);
    sib2["voiceServiceCauseIndication-r12"] = json!("true");
    assert_eq!(bitmap_length(&sib2), 5);
}

#[test]
fn unknown_and_undescribed_blocks_are_raw_and_sib14_still_follows() {
    // Three blocks: addition 40, SIB16 (addition 4) and SIB14 (addition 2).
    let bits = "0 0 0 0 00010  1 0101000 00000001 10101010  1 0000100 00000001 11110000  1 0000010 00000010 0100000001000000";
    let tree = invariants::check(Channel::LteBcchDlSch, &from_bits(bits));
    assert_eq!(tree.title(), "unknown SIB+SIB16+SIB14");
    let blocks = serde_json::to_value(tree.find("sib-TypeAndInfo").unwrap()).unwrap();
    assert_eq!(
        (&blocks[0], &blocks[1]),
        (&json!({"_raw": "a801aa"}), &json!({"sib16-v1130": {"_raw": "f0"}}))
    );
    assert_eq!(tree.find("eab-BarringBitmap-r11").unwrap().meaning().unwrap(), "bars class 3");
}

#[test]
fn an_unrelated_message_is_named_and_raw() {
    let value = json!({"message": {"c1": {"rrcConnectionSetup": {"_raw": "a8", "_bits": 5}}}});
    assert_reads(Channel::LteDlCcch, "0 11 10101", value);
    assert_reads("rrc.si.sib5".parse().unwrap(), "11011110", json!({"_raw": "de"}));
}

#[test]
fn a_default_that_is_sent_stays_sent_and_an_absent_one_absent() {
    // pycrate's encoding of a SIB5 with one carrier, whose q-OffsetFreq is absent.
    let absent =
        cellbar::decode(Channel::LteBcchDlSch, &hex::decode("000c00003200443040").unwrap())
            .unwrap();
    assert!(absent.find("q-OffsetFreq").is_none());
    let mut value = json(&absent);
    let blocks = &mut value["message"]["c1"]["systemInformation"]["criticalExtensions"]["systemInformation-r8"]
        ["sib-TypeAndInfo"];
    blocks[0]["sib5"]["interFreqCarrierFreqList"][0]["q-OffsetFreq"] = json!("dB0");
    let sent = invariants::check(
        Channel::LteBcchDlSch,
        &cellbar::encode(Channel::LteBcchDlSch, &value).unwrap(),
    );
    assert_eq!((json(&sent), sent.find("q-OffsetFreq").unwrap().span().len()), (value, 5));
}

#[test]
fn a_contained_encoding_that_does_not_decode_stays_a_string() {
    let mut value = json(
        &cellbar::decode(Channel::LteBcchDlSch, &hex::decode(crate::vectors::SIB1).unwrap())
            .unwrap(),
    );
    value["message"]["c1"]["systemInformationBlockType1"]["nonCriticalExtension"] =
        json!({"lateNonCriticalExtension": "ff"});
    let tree = invariants::check(
        Channel::LteBcchDlSch,
        &cellbar::encode(Channel::LteBcchDlSch, &value).unwrap(),
    );
    assert_eq!(json(&tree), value);
    assert!(tree.to_string().contains("its contents do not decode"), "{tree}");
}
