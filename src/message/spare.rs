//! Trees that nobody holds any more, whose memory serves for new messages.

use std::sync::Arc;

use crate::codec::tree::Tree;

/// The most trees of one size that are kept.
const MOST_OF_A_SIZE: usize = 256;

/// The trees by their [size](Tree::size_class). Larger ones are rare.
#[derive(Debug, Default)]
pub(super) struct SpareTrees([Vec<Arc<Tree>>; 16]);

impl SpareTrees {
    /// Keeps a tree, unless it is still in use.
    pub(super) fn add(&mut self, mut tree: Arc<Tree>) {
        let spare = Arc::get_mut(&mut tree).and_then(|tree| self.0.get_mut(tree.size_class()));
        if let Some(spare) = spare.filter(|spare| spare.len() < MOST_OF_A_SIZE) {
            spare.push(tree);
        }
    }

    pub(super) fn copy_of(&mut self, tree: &Tree) -> Arc<Tree> {
        let mut copy = self.0.get_mut(tree.size_class()).and_then(Vec::pop).unwrap_or_default();
        Arc::make_mut(&mut copy).copy_from(tree);
        copy
    }
}
