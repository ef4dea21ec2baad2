//! Uses the memory of trees again, once their holders have let go of them.
//!
//! The pool keeps a reference to each tree that it hands out, so a holder rarely frees one. That matters
//! most if the holder is another thread: the two would keep waiting for the allocator's lock.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::codec::tree::Tree;

/// The most trees that are watched, and the most free ones of each size.
const MOST_LENT: usize = 4096;
const MOST_FREE: usize = 64;
/// No broadcast is longer.
const MOST_OCTETS: usize = 400;
/// Trees are taken back once in so many calls.
const CALLS_FOR_A_LOOK: usize = 16;

#[derive(Debug, Default)]
pub(super) struct TreePool {
    lent: VecDeque<Arc<Tree>>,
    /// By their [size](Tree::size_class). Larger trees are rare, and are not kept.
    free: [Vec<Arc<Tree>>; 24],
    calls: usize,
}

impl TreePool {
    pub(super) fn copy_of(&mut self, tree: &Tree) -> Arc<Tree> {
        self.calls = (self.calls + 1) % CALLS_FOR_A_LOOK;
        if self.calls == 0 {
            self.take_back();
        }
        let free =
            self.free.get_mut(tree.size_class()).filter(|_| tree.bytes().len() <= MOST_OCTETS);
        let is_kept = free.is_some();
        let mut copy = free.and_then(Vec::pop).unwrap_or_default();
        Arc::make_mut(&mut copy).copy_from(tree);
        if is_kept {
            self.lent.push_back(Arc::clone(&copy));
        }
        copy
    }

    /// Looks at the trees that were lent longest ago. Two for each that is lent keeps up with them.
    fn take_back(&mut self) {
        let count = self.lent.len().min(2 * CALLS_FOR_A_LOOK);
        // Their counts are in no cache, and in a loop without a branch the processor fetches them all at once.
        std::hint::black_box(self.lent.iter().take(count).map(Arc::strong_count).sum::<usize>());
        for _ in 0..count {
            let Some(tree) = self.lent.pop_front() else { return };
            if Arc::strong_count(&tree) > 1 {
                if self.lent.len() < MOST_LENT {
                    self.lent.push_back(tree);
                }
            } else if let Some(free) =
                self.free.get_mut(tree.size_class()).filter(|it| it.len() < MOST_FREE)
            {
                free.push(tree);
            }
        }
    }
}
