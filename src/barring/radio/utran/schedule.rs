//! What the MIB and the scheduling blocks that are held say of the other blocks (TS 25.331 8.1.1.1.1).

use super::{MIB, Mib, SB1, SB2, block_on};
use crate::barring::{Block, SysInfo};
use crate::codec::tree::{MaybeField, View};
use crate::message::rrc::utran::schedule::{Entry, entries};

/// The blocks that schedule others.
pub(super) const SCHEDULERS: [Block; 3] = [MIB, SB1, SB2];

/// A block's entry, and the block that holds it.
#[derive(Clone, Copy)]
pub(super) struct Listing<'a> {
    pub scheduler: Block,
    pub entry: Entry<'a>,
}

/// A second entry for `block`, which records that the block was read while its scheduling block was out
/// of date. The value tag in the next copy of that scheduling block is then taken to describe it.
pub(super) const fn untagged(block: Block) -> Block {
    block.with_instance(1)
}

/// The entries of the last copies, valid or not.
pub(super) fn listings(sysinfo: &SysInfo) -> impl Iterator<Item = Listing<'_>> {
    SCHEDULERS.into_iter().flat_map(|scheduler| {
        let copy: MaybeField<'_> = sysinfo.latest(scheduler);
        entries(copy).map(move |entry| Listing { scheduler, entry })
    })
}

pub(super) fn listing(sysinfo: &SysInfo, block: Block) -> Option<Listing<'_>> {
    listings(sysinfo).find(|listing| block_on(listing.entry.block) == Some(block))
}

/// SB1 and SB2, as far as the MIB names them, each with the field that does.
pub(super) fn scheduling_blocks(mib: Mib<'_>) -> impl Iterator<Item = (Block, MaybeField<'_>)> {
    entries(mib.sib_sb_reference_list())
        .filter_map(|entry| Some((block_on(entry.block)?, entry.name)))
        .filter(|(block, _)| SCHEDULERS.contains(block))
}

/// The field that names SB3. That block is sent on a second BCH and is not decoded, so a schedule
/// that has it is never known in full.
pub(super) fn sb3(mib: Mib<'_>) -> MaybeField<'_> {
    mib.vc50().sb3_information().untyped()
}
