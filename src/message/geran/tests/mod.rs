//! The vectors are made-up cells, worked out from TS 44.018 and checked with tshark 4.0.17 or
//! pycrate 0.8.1 wherever one of them reads the case correctly.

mod encoding;
mod framing;
mod implicit_reject;
mod messages;
mod partial;
mod properties;

use serde_json::Value as Json;

use crate::{Channel, Tree};

/// Open, with GPRS and SI21 on BCCH Norm.
const SI3: &str = "49061b000100f1100001c90305274740e500003c032b2b";
/// Bars class 0 in subcategory 00.
const SI21: &str = "0906460080232b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2b";
const SI21_SHARED: &str = "090646008026012c04b0204b2b2b2b2b2b2b2b2b2b2b2b";
const SI22: &str = "09064700a1e41ff0008c00432b2b2b2b2b2b2b2b2b2b2b";
const REJECT: &str = "4d063a30e100000ae100000ae100000ae100000a0b2b2b";

fn bytes(hex: &str) -> Vec<u8> {
    hex::decode(hex).unwrap()
}

/// Fills the start of a block up with padding.
fn padded(hex: &str) -> String {
    format!("{hex}{}", "2b".repeat(23 - hex.len() / 2))
}

fn json_of(tree: &Tree) -> Json {
    serde_json::to_value(tree).unwrap()
}

/// Decodes, and checks that the JSON encodes back to the same octets.
fn read_as(channel: Channel, hex: &str) -> Tree {
    let tree = crate::decode(channel, &bytes(hex)).unwrap();
    let again = crate::encode(channel, &json_of(&tree)).unwrap();
    assert_eq!(hex::encode(again), hex);
    tree
}

fn read(hex: &str) -> Tree {
    read_as(Channel::GsmCcch, hex)
}

fn write(value: &Json) -> String {
    hex::encode(crate::encode(Channel::GsmCcch, value).unwrap())
}

fn meaning(tree: &Tree, path: &str) -> String {
    tree.find(path).unwrap().meaning().unwrap()
}
