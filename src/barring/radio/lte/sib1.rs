//! The lists in SIB1 that several checks read: the cell's networks, and the blocks that it schedules.

use super::{SIB14, SIB25, Sib1};
use crate::barring::checks::acquisition::Schedule;
use crate::barring::state::cell::sysinfo::Block;
use crate::codec::tree::View;
use crate::message::rrc::lte::view::{PlmnIdentityInfo, PlmnIdentityInfoR15};

/// The cell's networks on the 4G core, in the order that numbers them (TS 36.331 6.2.2).
pub(super) fn plmn_entries(sib1: Sib1<'_>) -> impl Iterator<Item = PlmnIdentityInfo<'_>> {
    let further = sib1.v1430().cell_access_related_info_list_r14().iter();
    let first = sib1.cell_access_related_info().plmn_identity_list().iter();
    first.chain(further.flat_map(|info| info.plmn_identity_list_r14().iter()))
}

/// What SIB1's first list of messages says of a block, which it calls `sib_type`.
fn schedule<'a>(sib1: Sib1<'a>, block: Block, sib_type: &str) -> Schedule<'a> {
    let list = sib1.scheduling_info_list();
    let mut listed = list.iter().flat_map(|info| info.sib_mapping_info().iter());
    Schedule { block, list: list.untyped(), entry: listed.find(|sib| sib.is(sib_type)) }
}

pub(super) fn sib14_schedule(sib1: Sib1<'_>) -> Schedule<'_> {
    schedule(sib1, SIB14, "sibType14-v1130")
}

/// The cell's networks on a 5G core, in the order that numbers them.
pub(super) fn plmn_entries_5gc(sib1: Sib1<'_>) -> impl Iterator<Item = PlmnIdentityInfoR15<'_>> {
    let groups =
        sib1.v1530().cell_access_related_info_5gc_r15().cell_access_related_info_list_5gc_r15();
    groups.iter().flat_map(|group| group.plmn_identity_list_r15().iter())
}

/// SIB25 may also be scheduled in either list of SIB1's late extension.
pub(super) fn sib25_schedule(sib1: Sib1<'_>) -> Schedule<'_> {
    const SIB_TYPE: &str = "sibType25-v1530";
    let (first, late) = (schedule(sib1, SIB25, SIB_TYPE), sib1.v12j0());
    let added = late.scheduling_info_list_v12j0().iter().map(|info| info.sib_mapping_info_v12j0());
    let further =
        late.scheduling_info_list_ext_r12().iter().map(|info| info.sib_mapping_info_r12());
    let mut listed = added.chain(further).flat_map(|mapping| mapping.iter());
    Schedule { entry: first.entry.or_else(|| listed.find(|sib| sib.is(SIB_TYPE))), ..first }
}
