//! Seeded properties of the codecs.

use cellbar::Channel;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::Value;

use crate::{invariants, json, vectors};

/// SIB1 as rasn types, generated from the same modules.
#[allow(dead_code, clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/sib1_reference.rs"));
}

/// One of the messages with a few bits flipped.
fn damaged(messages: Vec<(Channel, Vec<u8>)>) -> impl Strategy<Value = (Channel, Vec<u8>)> {
    (select(messages), prop::collection::vec(any::<Index>(), 0..4)).prop_map(
        |((channel, mut bytes), flips)| {
            for bit in flips.iter().map(|flip| flip.index(bytes.len() * 8)).collect::<Vec<_>>() {
                bytes[bit / 8] ^= 0x80 >> (bit % 8);
            }
            (channel, bytes)
        },
    )
}

fn bare_sib1s() -> Vec<(Channel, Vec<u8>)> {
    let values = vectors().into_iter().filter(|vector| vector.channel == Channel::LteBcchDlSch);
    let values = values.filter_map(|vector| {
        vector.value["message"]["c1"].get("systemInformationBlockType1").cloned()
    });
    values
        .map(|sib1| (Channel::LteSib1, cellbar::encode(Channel::LteSib1, &sib1).unwrap()))
        .collect()
}

/// The value without what only records the sender's choices.
fn without_annotations(value: Value) -> Value {
    match value {
        Value::Object(members) => {
            let members = members.into_iter().filter(|(key, _)| !key.starts_with('_'));
            members.map(|(key, member)| (key, without_annotations(member))).collect()
        }
        Value::Array(elements) => elements.into_iter().map(without_annotations).collect(),
        other => other,
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(36331), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_invariants_hold_for_any_octets(
        channel in select(Channel::all().filter(|channel| !matches!(channel, Channel::UtranOther(_))).collect::<Vec<_>>()),
        bytes in prop::collection::vec(any::<u8>(), 0..48),
    ) {
        let tree = invariants::check(channel, &bytes);
        prop_assert!(!tree.title().is_empty());
    }

    #[test]
    fn the_invariants_hold_for_damaged_messages(
        (channel, bytes) in damaged(vectors().into_iter().map(|vector| (vector.channel, vector.bytes)).collect()),
    ) {
        invariants::check(channel, &bytes);
    }

    #[test]
    fn our_reader_agrees_with_rasn((channel, bytes) in damaged(bare_sib1s())) {
        let theirs = rasn::uper::decode_with_remainder::<generated::reference::SystemInformationBlockType1>(&bytes);
        let Ok(tree) = cellbar::decode(channel, &bytes) else { return Ok(()) };
        // rasn fails on an enumeration from a later release.
        if tree.fields().any(|field| matches!(field.value(), cellbar::Value::Raw(_))) {
            return Ok(());
        }
        // Its JSON is not X.697, so its value is compared through its encoding.
        let again = cellbar::decode(channel, &rasn::uper::encode(&theirs.unwrap().0).unwrap()).unwrap();
        prop_assert_eq!(without_annotations(json(&again)), without_annotations(json(&tree)));
    }
}
