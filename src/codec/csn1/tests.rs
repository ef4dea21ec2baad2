use serde_json::json;

use super::*;
use crate::{Channel, Tree};

records! {
    /// Both kinds of flag, in one octet.
    layout Mixed {
        first: bool = "first".low_high();
        second: bool = "second".low_high();
        third: Option<u8> = "third".bits(2).after_h();
        fourth: Option<bool> = "fourth".after_1();
        fifth: bool = "fifth".low_high();
        later: Option<u8> = "later".bits(3).after_h().or_truncated();
    }
}

fn read(octets: &[u8]) -> serde_json::Value {
    let mut tree = Tree::new();
    tree.begin(Channel::GsmCcch, octets).unwrap();
    let mut reader = Reader::new(&mut tree, &UNNAMED);
    reader.members(Mixed::MEMBERS).unwrap();
    reader.finish(2);
    serde_json::to_value(&tree).unwrap()
}

fn write(value: &serde_json::Value) -> Vec<u8> {
    let content = |writer: &mut Writer| writer.record(Mixed::MEMBERS, value, &BLOCK_KEYS);
    write_block(value, 2, content).unwrap()
}

#[test]
fn only_flags_marked_l_h_follow_the_padding() {
    // L is 0, 0, 1 in bits 0 to 2, and 1 in bit 7.
    let value = json!({"first": "L", "second": "H", "third": 1, "fourth": true, "fifth": "L"});
    let octets = [0b0100_1111, 0x2b];
    assert_eq!(read(&octets), value);
    assert_eq!(write(&value), octets);
}

#[test]
fn a_truncated_flag_counts_as_l_until_its_member_is_added() {
    let mut value = read(&[0b0100_1111]);
    assert_eq!((value.get("later"), &value["_octets"]), (None, &json!(1)));
    assert_eq!(write(&value), [0b0100_1111]);
    value["later"] = json!(5);
    assert_eq!(write(&value), [0b0100_1111, 0b1101_1011]);
}
