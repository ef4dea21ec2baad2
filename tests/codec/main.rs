//! The codecs, through the public API.

mod at;
mod errors;
mod invariants;
mod lossless;
#[cfg(feature = "lte-messages")]
mod lte_messages;
mod nas;
mod properties;
#[cfg(feature = "lte-messages")]
mod rasn_reader;
#[cfg(feature = "lte-messages")]
mod released_names;
mod selectors;
mod typed;
mod vectors;

use cellbar::{Channel, Tree};
use serde_json::Value;

/// A message with the value that an independent decoder gave it.
struct Vector {
    channel: Channel,
    bytes: Vec<u8>,
    value: Value,
}

/// Random messages of every ASN.1 channel, made and decoded by pycrate 0.8.1.
fn vectors() -> Vec<Vector> {
    let vector = |line| {
        let record: Value = serde_json::from_str(line).unwrap();
        let text = |key: &str| record[key].as_str().unwrap();
        Vector {
            channel: text("channel").parse().unwrap(),
            bytes: hex::decode(text("hex")).unwrap(),
            value: record["value"].clone(),
        }
    };
    include_str!("../data/pycrate.jsonl").lines().map(vector).collect()
}

fn json(tree: &Tree) -> Value {
    serde_json::to_value(tree).unwrap()
}

/// Octets from their bits, filled with zeros. Spaces only group the fields.
fn from_bits(bits: &str) -> Vec<u8> {
    let bits = bits.replace(' ', "");
    let octet =
        |chunk| u8::from_str_radix(&format!("{:0<8}", str::from_utf8(chunk).unwrap()), 2).unwrap();
    bits.as_bytes().chunks(8).map(octet).collect()
}
