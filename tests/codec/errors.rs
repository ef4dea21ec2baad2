//! Errors say where, what and how much.

use cellbar::{Channel, Tree};
use serde_json::{Value, json};

use crate::{from_bits, invariants, json, vectors};

fn failure(bits: &str) -> (String, Value) {
    let tree = invariants::check(Channel::LteSib14, &from_bits(bits));
    (tree.error().unwrap().to_string(), json(&tree))
}

#[test]
fn a_cut_message_gives_the_bit_the_path_and_the_tree_so_far() {
    let error = "bit 6, eab-Param-r11.eab-Common-r11.eab-BarringBitmap-r11: needs 10 bits, 2 left";
    let partial = json!({"eab-Param-r11": {"eab-Common-r11": {"eab-Category-r11": "b"}}});
    assert_eq!(failure("010 0 01 00"), (error.into(), partial));
    assert_eq!(
        failure("010 1 001 0").0,
        "bit 8, eab-Param-r11.eab-PerPLMN-List-r11[1]: needs 1 bit, 0 left"
    );
    assert_eq!(failure("").0, "bit 0: the message is empty");
}

#[test]
fn an_illegal_value_gives_the_legal_range() {
    assert_eq!(
        failure("010 0 11 0000000000").0,
        "bit 4, eab-Param-r11.eab-Common-r11.eab-Category-r11: the index 3 is outside 0..2"
    );
    assert_eq!(
        failure("010 1 110 0").0,
        "bit 4, eab-Param-r11.eab-PerPLMN-List-r11: the count 7 is outside 1..6"
    );
    assert_eq!(
        failure("001 10 00000000000001 00000000").0,
        "bit 3, lateNonCriticalExtension: the length 1 must take one octet, not two"
    );
    assert!(failure("001 11000001").0.contains("16384 or more"));
    assert!(failure("100 1000000").0.contains("over 64 bits"));
}

#[test]
fn every_truncation_fails_and_a_tree_can_be_used_again() {
    let mut tree = Tree::new();
    for vector in vectors() {
        for end in 0..vector.bytes.len() {
            let error =
                cellbar::decode_into(vector.channel, &vector.bytes[..end], &mut tree).unwrap_err();
            assert!(error.bit <= end * 8, "{error}");
        }
        cellbar::decode_into(vector.channel, &vector.bytes, &mut tree).unwrap();
        assert_eq!((tree.error(), json(&tree)), (None, vector.value));
    }
}

#[test]
fn an_overlong_message_is_refused() {
    assert!(cellbar::decode(Channel::LteSib14, &[0; 16_383]).is_ok());
    assert!(
        cellbar::decode(Channel::LteSib14, &[0; 16_384])
            .unwrap_err()
            .message
            .contains("the limit is 16383")
    );
}

#[test]
fn a_bad_value_names_its_path_and_what_is_legal() {
    let config = |category: Value, bitmap: Value| json!({"eab-Config-r11": {"eab-Category-r11": category, "eab-BarringBitmap-r11": bitmap}});
    let list = |entries: Value| json!({"eab-Param-r11": {"eab-PerPLMN-List-r11": entries}});
    let reject =
        json!({"criticalExtensions": {"c1": {"rrcConnectionReject-r8": {"waitTime": 17}}}});
    let cases = [
        (
            list(json!([{}, config(json!("d"), json!("0000"))])),
            "List-r11[1].eab-Config-r11.eab-Category-r11: expected one of a, b, c, found `\"d\"`",
        ),
        (
            list(json!([config(json!("a"), json!("0001"))])),
            "eab-BarringBitmap-r11: expected 10 bits as a string of 4 hex digits",
        ),
        (list(json!([])), "eab-PerPLMN-List-r11: expected 1..6 elements, found 0"),
        (
            list(json!([{"eab-Config-r11": {}}])),
            "eab-Config-r11.eab-Category-r11: this member is mandatory",
        ),
        (
            json!({"eab-Param-r11": {}}),
            "eab-Param-r11: expected an object with just one of eab-Common-r11, eab-PerPLMN-List-r11",
        ),
        (
            json!({"eab-PerRSRP": "thresh1"}),
            "unknown member `eab-PerRSRP`; did you mean `eab-PerRSRP-r15`?",
        ),
        (json!({"_additions": 65}), "_additions: expected an integer in 0..64"),
        (json!({"_padding": {"_raw": "ff", "_bits": 3}}), "_padding._raw: expected 3 bits"),
        (
            json!({"_addition_70": {"_raw": "ff"}}),
            "_addition_70: there is no place for this addition",
        ),
    ];
    for (value, words) in cases {
        let error = cellbar::encode(Channel::LteSib14, &value).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let error = cellbar::encode(
        Channel::LteDlCcch,
        &json!({"message": {"c1": {"rrcConnectionReject": reject}}}),
    )
    .unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("rrcConnectionReject-r8.waitTime: expected an integer in 1..16, found `17`"),
        "{error}"
    );
}
