//! The implicit reject bits of paging and assignments.

use serde_json::json;

use super::*;
use crate::message::geran::{Block, Indication};

/// A block, and its CS and PS bits. A dash is a bit that is not sent.
pub(super) const EXAMPLES: [(&str, &str); 27] = [
    // Type 1, no identity, padding only.
    ("1506210001f02b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2b", "--"),
    // The same, with the bits.
    ("1506210001f02b4b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2b", "00"),
    // The same.
    ("1506210001f02b6b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2b", "10"),
    // The same.
    ("1506210001f02b5b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2b", "01"),
    // The same.
    ("1506210001f02b7b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2b", "11"),
    // Type 1, one TMSI; the groups of Releases 6 to 8 are empty.
    ("2506210005f41122334428512b2b2b2b2b2b2b2b2b2b2b", "10"),
    // Type 1, two TMSIs, NLN, a priority, AMR.
    ("4106210005f4112233441705f455667788a300acab2b2b", "01"),
    // Type 1, ETWS segment of 16 bits.
    ("1506210001f02ba190abcdeb2b2b2b2b2b2b2b2b2b2b2b", "11"),
    // Type 1, group call without a channel.
    ("1506210001f0300000010028ab2b2b2b2b2b2b2b2b2b2b", "01"),
    // Type 1, group ciphering with selector 00.
    ("1506210001f02932ab2b2b2b2b2b2b2b2b2b2b2b2b2b2b", "10"),
    // Type 2, two identities.
    ("2d06220011223344556677882a6b2b2b2b2b2b2b2b2b2b", "01"),
    // Type 2, three identities, CN3.
    ("4906220011223344556677881705f499aabbccaa932b2b", "10"),
    // Type 3.
    ("4d062400112233445566778899aabbccddeeff0029ab2b", "11"),
    // Type 3, CN3 and CN4, a priority.
    ("4d062400112233445566778899aabbccddeeff00b0ed2b", "01"),
    // Assignment, padding only.
    ("2d063f0041e001e1000000002b2b2b2b2b2b2b2b2b2b2b", "--"),
    // LL.
    ("2d063f0041e001e100000000382b2b2b2b2b2b2b2b2b2b", "-1"),
    // HL, length 0.
    ("2d063f0041e001e10000000080602b2b2b2b2b2b2b2b2b", "-1"),
    // HL, length 2, after a starting time.
    ("39063f0041e001e1000000007c0001820103602b2b2b2b", "-1"),
    // HH 00, dynamic.
    ("2d063f100fe0017800000000c8421149ab2b2b2b2b2b2b", "11"),
    // HH 00, single block.
    ("2d063f100fe0017800000000c0a8000bab2b2b2b2b2b2b", "01"),
    // HH 01.
    ("2d063f300fe0017f00000000dc0112233842a36b2b2b2b", "10"),
    // HH 01 with all three later groups.
    ("2d063f300fe0017f00000000dc0112233842a044426b2b", "01"),
    // HH 1.
    ("2d063f100fe0017800000000e72b2b2b2b2b2b2b2b2b2b", "11"),
    // LH 00, dynamic.
    ("2d063f100fe0017f0000000041a1085082840b2b2b2b2b", "-1"),
    // LH 00, dynamic with its later group.
    ("2d063f100fe0017f0000000041a108508294832b2b2b2b", "-1"),
    // LH 00, multiblock.
    ("2d063f100fe0017f00000000418280008e0b2b2b2b2b2b", "-1"),
    // EC assignment type 1 (body is filler).
    ("31066a30e100000000000000002b2b2b2b2b2b2b2b2b2b", "11"),
];

fn indications(tree: &Tree) -> [&'static str; 2] {
    Block::of(tree).implicit_reject().map(|indication| match indication {
        Indication::Reject(_) => "reject",
        Indication::NoReject => "no reject",
        Indication::Unreadable(_) => "unreadable",
        Indication::Nothing => "nothing",
    })
}

#[test]
fn each_example_gives_its_bits_and_encodes_back() {
    for (hex, expected) in EXAMPLES {
        let tree = read(hex);
        let bits = ["Implicit_Reject_CS", "Implicit_Reject_PS"].map(|name| {
            tree.find(name).map_or("-", |bit| if bit.unsigned() == 1 { "1" } else { "0" })
        });
        assert_eq!(bits.concat(), expected, "{hex}");
        let rejects = indications(&tree).map(|indication| indication == "reject");
        assert_eq!(rejects, bits.map(|bit| bit == "1"), "{hex}");
    }
}

#[test]
fn a_bit_has_its_own_span_and_the_pseudo_length_follows_from_the_content() {
    // Six octets, then nine L and an H.
    let tree = read(&padded("1506210001f02b7b"));
    assert_eq!(tree.find("Implicit_Reject_CS").unwrap().span(), 58..59);
    assert_eq!(json_of(&tree).as_object().unwrap().len(), 1);
}

#[test]
fn a_missing_bit_is_no_reject_if_the_message_has_a_place_for_it() {
    for (hex, expected) in [
        (padded("1506210001f0"), ["no reject"; 2]),
        ("1506210001f0".into(), ["no reject"; 2]),
        (padded("2d063f0041e001e100000000"), ["nothing", "no reject"]),
        // With NRA there is no channel description.
        (padded("21063f80e10000000038"), ["nothing", "reject"]),
        (SI3.into(), ["nothing"; 2]),
    ] {
        assert_eq!(indications(&read(&hex)), expected, "{hex}");
    }
}

#[test]
fn the_bits_are_not_known_behind_a_part_that_is_not_described() {
    for (hex, expected) in [
        // Six L, H, no group ciphering, MBMS parameters.
        ("1506210001f028ab", ["unreadable"; 2]),
        // Six L, H, MBMS parameters.
        ("2d062200112233445566778829", ["unreadable"; 2]),
        // LH 01, and LH 1.
        ("2d063f100fe0017f0000000050", ["nothing", "unreadable"]),
        ("2d063f100fe0017f0000000060", ["nothing", "unreadable"]),
    ] {
        assert_eq!(indications(&read(&padded(hex))), expected, "{hex}");
    }
}

#[test]
fn a_message_that_does_not_fit_its_layout_is_kept_raw() {
    // The identity claims 32 octets.
    let tree = read(&padded("1506210020f0"));
    assert!(json_of(&tree)["PagingRequestType1"]["_raw"].is_string());
    assert!(meaning(&tree, "PagingRequestType1").contains("does not fit"));
    assert_eq!(indications(&tree), ["unreadable"; 2]);
}

#[test]
fn the_raw_form_of_each_message_still_encodes() {
    for (hex, _) in EXAMPLES {
        let value =
            json!({"_pseudo_length": {"_raw": hex[..2]}, read(hex).title(): {"_raw": hex[6..]}});
        assert_eq!(write(&value), hex);
    }
}
