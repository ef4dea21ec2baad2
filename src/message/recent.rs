//! The trees of recent messages, so that a broadcast that repeats is not decoded again.

use std::sync::Arc;

use crate::base::channel::Channel;
use crate::codec::tree::Tree;

/// How many trees are kept. So few stay in the processor's cache, and a stream without repeats pays
/// almost nothing for them.
const PLACES: usize = 64;
/// A tree that takes more memory is not kept.
const MOST_TREE_BYTES: usize = 32 << 10;

/// Each message has one place, by its hash, and replaces the message that was there.
#[derive(Debug, Default)]
pub(super) struct RecentTrees(Vec<Option<(u64, Arc<Tree>)>>);

impl RecentTrees {
    /// The tree that is kept for this message, or else the one that `decode` makes.
    pub(super) fn get_or_add(
        &mut self,
        channel: Channel,
        bytes: &[u8],
        decode: impl FnOnce() -> Arc<Tree>,
    ) -> Arc<Tree> {
        self.0.resize(PLACES, None);
        let hash = hash_of(bytes);
        let place = &mut self.0[(hash >> (64 - PLACES.ilog2())) as usize];
        if let Some((known, tree)) = place
            && *known == hash
            && tree.channel() == channel
            && tree.bytes() == bytes
        {
            return Arc::clone(tree);
        }
        let tree = decode();
        *place = (tree.footprint() <= MOST_TREE_BYTES).then(|| (hash, Arc::clone(&tree)));
        tree
    }
}

/// A quick hash will do, since two messages that share a place only cost a decode each.
fn hash_of(bytes: &[u8]) -> u64 {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let (words, rest) = bytes.as_chunks();
    let last = rest.iter().fold(1, |word, &octet| word << 8 | u64::from(octet));
    words.iter().map(|word| u64::from_le_bytes(*word)).fold(mix(0, last), mix)
}
