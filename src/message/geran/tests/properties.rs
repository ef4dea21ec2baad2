//! What holds for any input.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;
use crate::message::geran::catalogue::MESSAGES;
use crate::message::geran::typed::{ImmediateAssignmentReject, Si3, Si21, Si22};
use crate::typed::Typed;

fn check(channel: Channel, octets: &[u8]) {
    let mut tree = Tree::new();
    let outcome = crate::decode_into(channel, octets, &mut tree);
    let covered = tree.segments().iter().fold(0, |position, segment| {
        assert_eq!(segment.span.start, position);
        segment.span.end
    });
    assert_eq!(covered, octets.len() * 8);
    assert!(!tree.title().is_empty());
    for meaning in tree.fields().filter_map(|field| field.meaning()) {
        assert!(!meaning.is_empty());
    }
    let value = json_of(&tree);
    if outcome.is_ok() {
        assert_eq!(crate::encode(channel, &value).as_deref(), Ok(octets));
    }
    if outcome.is_ok() && octets.len() < 23 {
        survives_typing::<Si3>(&tree);
        survives_typing::<Si21>(&tree);
        survives_typing::<Si22>(&tree);
        survives_typing::<ImmediateAssignmentReject>(&tree);
    }
}

fn survives_typing<T: Typed + PartialEq + std::fmt::Debug>(tree: &Tree) {
    if let Some(typed) = T::find(tree) {
        let block = typed.as_ref().unwrap().encode().unwrap();
        assert_eq!(T::find(&read(&hex::encode(block))), Some(typed));
    }
}

/// Random octets, among which padding and SI4's tags are common.
fn octets() -> impl Strategy<Value = Vec<u8>> {
    let octet =
        prop_oneof![3 => any::<u8>(), 1 => select(&[0x2b, 0x2b, 0x00, 0x01, 0x64, 0x72][..])];
    vec(octet, 0..28)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(44018),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn random_octets_are_covered_and_encode_back(octets in octets()) {
        for channel in [Channel::GsmCcch, Channel::GsmSi3Rest, Channel::GsmSi21Rest] {
            check(channel, &octets);
        }
    }

    #[test]
    fn so_are_random_messages(first in vec(any::<u8>(), 0..2), pick: Index, content in octets()) {
        let described: Vec<_> = MESSAGES.iter().filter(|message| message.members.is_some()).collect();
        let header = vec![0x06, pick.get(&described).message_type];
        check(Channel::GsmCcch, &[first, header, content].concat());
    }

    #[test]
    fn so_are_damaged_pagings_and_assignments(
        (hex, _) in select(&implicit_reject::EXAMPLES[..]),
        flips in vec(48..184usize, 0..6),
        length in 10..32usize,
    ) {
        let mut block = bytes(hex);
        flips.iter().for_each(|bit| block[bit / 8] ^= 0x80 >> (bit % 8));
        block.truncate(length);
        check(Channel::GsmCcch, &block);
    }

    #[test]
    fn so_are_damaged_messages(
        hex in select(&[SI3, SI21, SI21_SHARED, SI22, REJECT][..]),
        flips in vec(0..184usize, 0..4),
        length in 0..32usize,
    ) {
        let mut block = bytes(hex);
        flips.iter().for_each(|bit| block[bit / 8] ^= 0x80 >> (bit % 8));
        block.truncate(length);
        check(Channel::GsmCcch, &block);
    }
}
