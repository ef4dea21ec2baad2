//! The messages that are read as far as they bear on access.

use serde_json::json;

use super::*;
use crate::AccessClasses;
use crate::codec::tree::View;
use crate::message::geran::{Block, barred_classes};

/// The cell is barred, and so are classes 3 and 11.
const RACH: &str = "e70808";
const SI4_START: &str = "061c00f11000014740e70808";

#[test]
fn si1_si2_and_si2bis_give_their_rach_control() {
    let list = "00".repeat(16);
    let si1 = read(&format!("550619{list}{RACH}83"));
    let si2 = read(&format!("59061a{list}ff{RACH}"));
    let si2bis = read(&format!("550602{list}{RACH}2b"));
    for rach in [
        Block::of(&si1).si1().rach_control_parameters(),
        Block::of(&si2).si2().rach_control_parameters(),
        Block::of(&si2bis).si2bis().rach_control_parameters(),
    ] {
        assert!(rach.cell_bar_access().is_true());
        assert_eq!(barred_classes(rach.acc()), AccessClasses::from_bits(0x0808));
    }
    assert_eq!(json_of(&si1)["SI1"]["Rest_Octets"], json!({"_raw": "83"}));
}

#[test]
fn si4_gives_cbq_after_its_optional_elements() {
    for (pseudo_length, cbch) in [("31", ""), ("41", "64510033"), ("4d", "6451f033720107")] {
        let tree = read(&padded(&format!("{pseudo_length}{SI4_START}{cbch}c200")));
        let selection = Block::of(&tree).si4().rest_octets().selection_parameters();
        assert!(selection.cbq().is_true());
        assert_eq!(json_of(&tree).as_object().unwrap().len(), 1);
    }
}

#[test]
fn si4_may_end_before_any_flag_of_its_rest_octets() {
    let none = json_of(&read(&format!("31{SI4_START}")));
    assert_eq!(none["SI4"]["Rest_Octets"], json!({}));
    assert!(read(&format!("31{SI4_START}c200")).find("CBQ").is_some());
}

#[test]
fn an_edit_may_not_shift_raw_bits_or_imitate_a_tag() {
    let mut value = json_of(&read(&padded(&format!("31{SI4_START}c20001"))));
    let refusal = |value: &Json| crate::encode(Channel::GsmCcch, value).unwrap_err();
    value["SI4"]["Rest_Octets"]["Selection_Parameters"].take();
    assert_eq!(refusal(&value).path, "SI4.Rest_Octets.Remainder");
    let gprs = json!({"RA_COLOUR": 4, "SI13_POSITION": 0});
    value["SI4"]["Rest_Octets"] = json!({"Power_Offset": 2, "GPRS_Indicator": gprs});
    assert!(refusal(&value).message.contains("starts with 0x64"));
}

#[test]
fn si9_announces_si21_by_giving_it_a_position() {
    // H; type 0 0001, modulus 0, Norm, no second position, more; type 10 10000.
    let first = "050604e50000840d";
    // Modulus 1, position 10, Ext, no second position, no more.
    let tree = read(&padded(&format!("{first}01a3")));
    let entry = Block::of(&tree).si9().si21_announcement().unwrap();
    assert_eq!(entry.position().relative_position().integer(), Some(2));
    let not_sent = read(&padded(&format!("{first}000b")));
    assert_eq!(meaning(&not_sent, "Info_type_5"), "SI21");
    assert!(Block::of(&not_sent).si9().si21_announcement().is_none());
}

#[test]
fn si13_gives_its_threshold_after_any_mobile_allocation() {
    // None, a bitmap after an RFL list, a list of indices, and all frequencies.
    for start in ["8001d0", "80a2c6409503a1", "80a2b0e200e8", "80a2a03a0b"] {
        let tree = read(&padded(&format!("010600{start}")));
        let cell = Block::of(&tree).si13().rest_octets().without_pbcch();
        assert_eq!(cell.rac().integer(), Some(7), "{start}");
        assert_eq!(cell.priority_access_thr().integer(), Some(4), "{start}");
    }
    let with_pbcch = read(&padded("0106008040"));
    let rest_octets = Block::of(&with_pbcch).si13().rest_octets();
    assert!(rest_octets.is_present() && !rest_octets.without_pbcch().is_present());
}

#[test]
fn assignments_give_their_implicit_reject_bits() {
    let extended = read(&padded("49063920"));
    let bits = Block::of(&extended).assignment_extended().feature_indicator();
    assert!(bits.implicit_reject_cs().is_true() && !bits.implicit_reject_ps().is_true());
    let packet = read(&padded("0d066910"));
    let bits = Block::of(&packet).packet_assignment().feature_indicator();
    assert!(!bits.implicit_reject_cs().is_true() && bits.implicit_reject_ps().is_true());
}
