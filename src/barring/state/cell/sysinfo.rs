//! What a device holds of one cell's system information.

use std::hash::{Hash, Hasher};
use std::time::Duration;

use crate::barring::state::stored_field::StoredField;
use crate::base::Plmn;
use crate::codec::tree::{Asked, Field, KeptDigest, MaybeField, View, name_hash};

/// A kind of message that is held until it is replaced, such as SIB2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    /// That of the name.
    hash: u64,
    pub name: &'static str,
    /// Tells apart the pieces of a message that is sent in several.
    pub instance: u8,
}

impl Block {
    pub(crate) const fn named(name: &'static str) -> Self {
        Self { name, instance: 0, hash: name_hash(name) }
    }

    pub(crate) const fn with_instance(self, instance: u8) -> Self {
        Self { instance, ..self }
    }

    /// As `==`, without comparing the names letter by letter.
    fn is(self, other: Self) -> bool {
        (self.hash, self.instance) == (other.hash, other.instance)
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
    /// Whether the copy bars or reserves the cell, for the blocks that `lifted_bar` stores.
    pub closes_cell: bool,
    /// The value tag in a copy of LTE's SIB1, which each new copy is compared with.
    pub value_tag: Option<i64>,
    digest: KeptDigest,
}

impl StoredBlock {
    pub(crate) fn new(block: Block, copy: Option<StoredField>) -> Self {
        let digest = KeptDigest::default();
        Self {
            block,
            copy,
            invalidated_by: None,
            expires: None,
            closes_cell: false,
            value_tag: None,
            digest,
        }
    }

    pub(crate) fn is_stale(&self, now: Duration) -> bool {
        self.invalidated_by.is_some() || self.expires.is_some_and(|end| now >= end)
    }
}

/// The system information of one cell. Only an `Update` changes it.
#[derive(Clone, Debug, Default)]
pub(crate) struct SysInfo {
    pub(crate) blocks: Vec<StoredBlock>,
    pub(crate) reported: Reported,
}

/// What the modem's AT lines have said of a cell.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Reported {
    pub plmn: Option<Plmn>,
    /// The tracking or location area code.
    pub area: Option<u32>,
    /// The middle of the range of RSRP in dBm, and of RSRQ in dB.
    pub rsrp: Option<f64>,
    pub rsrq: Option<f64>,
}

impl SysInfo {
    pub(crate) const EMPTY: &Self = &Self {
        blocks: Vec::new(),
        reported: Reported { plmn: None, area: None, rsrp: None, rsrq: None },
    };

    /// What an LTE cell's other broadcast starts with: the MIB, which serves both (TS 36.331 5.2.2.3).
    pub(crate) fn common_part(&self) -> Self {
        let mib = self.stored(Block::named("MIB")).cloned();
        Self { blocks: Vec::from_iter(mib), reported: self.reported }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// The last copy of a block, valid or not. The view is absent if there is none.
    pub(crate) fn latest<'a, V: View<'a>>(&'a self, block: Block) -> V {
        let copy = self.stored(block).and_then(|stored| stored.copy.as_ref());
        copy.map_or(V::at(MaybeField::default()), StoredField::view)
    }

    /// The name and the start of each valid copy. A message that is stored twice is given once.
    pub(crate) fn valid_copies(
        &self,
        now: Duration,
    ) -> impl Iterator<Item = (&'static str, Field<'_>)> {
        let valid = self.blocks.iter().filter(move |stored| !stored.is_stale(now));
        let copies = valid.filter_map(|stored| stored.copy.as_ref());
        let earlier = copies.clone();
        let is_first = move |(at, copy): &(usize, &StoredField)| {
            !earlier.clone().take(*at).any(|it| it.is_repeated_by(copy.field()))
        };
        copies.enumerate().filter(is_first).map(|(_, copy)| (copy.name, copy.field()))
    }

    /// Hashes all that the rules can see of it at `now`, if they ask only for these fields.
    pub(crate) fn hash(&self, asked: &Asked, now: Duration, hasher: &mut impl Hasher) {
        let Reported { plmn, area, rsrp, rsrq } = self.reported;
        if self.reported != Reported::default() {
            (plmn, area, rsrp.map(f64::to_bits), rsrq.map(f64::to_bits)).hash(hasher);
        }
        for stored in &self.blocks {
            let Block { hash, instance, .. } = stored.block;
            (hash, [instance, stored.is_stale(now).into(), stored.invalidated_by.is_some().into()])
                .hash(hasher);
            if let Some(copy) = &stored.copy {
                hasher.write_u64(asked.digest(copy.field(), &stored.digest));
            }
        }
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

    /// The most memory that the held messages take, in octets. Cells that send the same message may share it.
    pub(crate) fn footprint(&self) -> usize {
        self.fields().map(|field| field.footprint).sum()
    }

    pub(crate) fn stored(&self, block: Block) -> Option<&StoredBlock> {
        self.blocks.iter().find(|stored| stored.block.is(block))
    }

    /// The entry of a block, which is added if there is none.
    pub(crate) fn entry(&mut self, block: Block) -> &mut StoredBlock {
        let index =
            self.blocks.iter().position(|stored| stored.block.is(block)).unwrap_or_else(|| {
                self.blocks.push(StoredBlock::new(block, None));
                self.blocks.len() - 1
            });
        &mut self.blocks[index]
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = &StoredField> + Clone {
        self.blocks.iter().flat_map(|stored| stored.copy.iter().chain(&stored.invalidated_by))
    }
}
