//! JSON that a person wrote or edited.

use serde_json::json;

use super::*;

/// Why a block does not encode once the key at `pointer` has this value.
fn refusal(hex: &str, pointer: &str, new: Json) -> String {
    let mut value = json_of(&read(hex));
    let (parent, key) = pointer.rsplit_once('/').unwrap();
    value.pointer_mut(parent).unwrap()[key] = new;
    let error = crate::encode(Channel::GsmCcch, &value).unwrap_err();
    error.to_string()
}

#[test]
fn the_encoder_supplies_the_header_and_padding() {
    let eab = json!({"EAB_Authorization_Mask": "0040", "EAB_Subcategory": 0});
    let rest = json!({"SI21_CHANGE_MARK": 0, "SI21_INDEX": 0, "SI21_COUNT": 0, "EAB": eab});
    assert_eq!(write(&json!({"SI21": {"Rest_Octets": rest}})), SI21);
    let paging = json!({"PagingRequestType1": {"_raw": "0001f0"}});
    assert_eq!(write(&paging), padded("1506210001f0"));
}

#[test]
fn kept_length_and_padding_yield_to_an_edit() {
    let shared = json_of(&read(SI21_SHARED))["SI21"].take();
    let edited = |hex: &str, message: &Json| {
        let mut value = json_of(&read(hex));
        value["SI21"] = message.clone();
        write(&value)
    };
    assert_eq!(edited(&SI21[..12], &shared), SI21_SHARED);
    let ending_in_ff = |hex: &str| format!("{}ff", &hex[..44]);
    let (short, long) = (ending_in_ff(SI21), ending_in_ff(SI21_SHARED));
    assert_eq!(edited(&short, &shared), long);
    assert_eq!(edited(&long, &json_of(&read(SI21))["SI21"]), short);
}

#[test]
fn errors_name_the_path_and_what_is_legal() {
    let list = "/SI21/Rest_Octets/Network_Sharing_EAB_Information/Additional_PLMNs";
    for (found, expected) in [
        (
            refusal(SI3, "/SI3/Cell_Options/DTX", json!(4)),
            "SI3.Cell_Options.DTX: expected a number from 0 to 3, found `4`",
        ),
        (
            refusal(SI3, "/SI3/RACH_Control_Parameters/CELL_BARRED", json!(true)),
            "Parameters: unknown key `CELL_BARRED`; did you mean `CELL_BAR_ACCESS`?",
        ),
        (refusal(SI3, "/SI3/Cell_Identity", Json::Null), "SI3.Cell_Identity: is missing"),
        (
            refusal(SI3, "/SI3/Rest_Octets/WHERE", json!(1)),
            "SI3.Rest_Octets.SI21_POSITION: is sent only if WHERE is absent",
        ),
        (
            refusal(SI21_SHARED, list, json!([])),
            "Additional_PLMNs: expected a list of 1 to 4 elements, found `[]`",
        ),
        (
            refusal(SI21_SHARED, &format!("{list}/1/Domain_Specific_EAB"), json!(1)),
            "Additional_PLMNs[1].Domain_Specific_EAB: expected true or false, found `1`",
        ),
        (
            refusal(SI3, "/_octets", json!(0)),
            "_octets: expected a number from 1 to 16383, found `0`",
        ),
        (refusal(SI3, "/SI21", json!({})), "expected one message"),
        (
            refusal(&padded("050607"), "/SI2quater/_raw", json!("00".repeat(21))),
            "the message needs 192 bits, and the block has 184",
        ),
    ] {
        assert!(found.contains(expected), "{found}");
    }
}
