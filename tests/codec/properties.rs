//! Seeded properties of the codecs.

use cellbar::Channel;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::{invariants, vectors};

/// One of the messages with a few bits flipped.
pub fn damaged(messages: Vec<(Channel, Vec<u8>)>) -> impl Strategy<Value = (Channel, Vec<u8>)> {
    (select(messages), prop::collection::vec(any::<Index>(), 0..4)).prop_map(
        |((channel, mut bytes), flips)| {
            for bit in flips.iter().map(|flip| flip.index(bytes.len() * 8)).collect::<Vec<_>>() {
                bytes[bit / 8] ^= 0x80 >> (bit % 8);
            }
            (channel, bytes)
        },
    )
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
}
