//! What a device holds of one cell's system information.

use std::time::Duration;

use crate::barring::state::stored_field::StoredField;
use crate::codec::tree::{MaybeField, View};

/// A kind of message that is held until it is replaced, such as SIB2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub name: &'static str,
    /// Tells apart the pieces of a message that is sent in several.
    pub instance: u8,
}

impl Block {
    pub(crate) const fn named(name: &'static str) -> Self {
        Self { name, instance: 0 }
    }
}

/// What is known of one block.
#[derive(Clone, Debug)]
pub(crate) struct StoredBlock {
    pub block: Block,
    /// The last copy received.
    pub copy: Option<StoredField>,
    /// The field that has announced a change of the block since that copy.
    pub invalidated_by: Option<StoredField>,
    /// When the copy grows too old, unless it is confirmed first.
    pub expires: Option<Duration>,
}

impl StoredBlock {
    pub(crate) fn is_stale(&self, now: Duration) -> bool {
        self.invalidated_by.is_some() || self.expires.is_some_and(|end| now >= end)
    }
}

/// The system information of one cell. Only an `Update` changes it.
#[derive(Clone, Debug, Default)]
pub(crate) struct SysInfo {
    pub(crate) blocks: Vec<StoredBlock>,
}

impl SysInfo {
    pub(crate) fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// The last copy of a block, valid or not. The view is absent if there is none.
    pub(crate) fn latest<'a, V: View<'a>>(&'a self, block: Block) -> V {
        let copy = self.stored(block).and_then(|stored| stored.copy.as_ref());
        copy.map_or(V::at(MaybeField::default()), StoredField::view)
    }

    /// The first moment after `now` at which a block grows too old.
    pub(crate) fn next_expiry(&self, now: Duration) -> Option<Duration> {
        self.blocks.iter().filter_map(|stored| stored.expires).filter(|&end| end > now).min()
    }

    pub(crate) fn count_stale(&self, now: Duration) -> usize {
        self.blocks.iter().filter(|stored| stored.is_stale(now)).count()
    }

    /// Takes over the blocks of `newer`, in place of any older copies.
    pub(crate) fn merge(&mut self, newer: Self) {
        self.blocks.retain(|stored| newer.stored(stored.block).is_none());
        self.blocks.extend(newer.blocks);
    }

    /// The memory that the held messages take, in octets.
    pub(crate) fn footprint(&self) -> usize {
        self.fields().map(|field| field.tree.footprint()).sum()
    }

    pub(crate) fn stored(&self, block: Block) -> Option<&StoredBlock> {
        self.blocks.iter().find(|stored| stored.block == block)
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = &StoredField> + Clone {
        self.blocks.iter().flat_map(|stored| stored.copy.iter().chain(&stored.invalidated_by))
    }
}
