//! The two blocks that bear on access and are not decoded: SIB25 for ACDC, and SIB24 for the access groups
//! of connected devices (TS 25.300 7 and 16).

use super::schedule::{listings, sb3, scheduling_blocks};
use super::{MIB, Mib};
use crate::barring::checks::acdc;
use crate::barring::checks::unevaluated::Mechanism;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::{Attempt, Block, Cause};
use crate::base::channel::Channel;
use crate::codec::tree::{MaybeField, View};

const SIB24: Block = Block::named("SIB24");
const SIB25: Block = Block::named("SIB25");

static SUBJECT: Rule = Rule::new("subject to ACDC", "TS 22.011 4.3.5.2.1");

static ACDC: Mechanism = Mechanism {
    rule: &Rule::new("ACDC", "TS 25.300 16"),
    cause: Cause::Acdc,
    what: "ACDC in SIB25, which would replace the class list,",
    why: "is not evaluated",
    advice: "Read the cell's SIB25 with another decoder, or set device.acdc = false in the profile if the device lacks ACDC.",
};

static ACCESS_GROUPS: Mechanism = Mechanism {
    rule: &Rule::new("access groups", "TS 25.300 7"),
    cause: Cause::Acb,
    what: "the blocking of access groups by SIB24",
    why: "is not evaluated",
    advice: "Compare the access group that the network gave the device with the cell's SIB24.",
};

pub(super) fn block_on(channel: Channel) -> Option<Block> {
    match channel.name() {
        "rrc.si.sib24" => Some(SIB24),
        "rrc.si.sib25" => Some(SIB25),
        _ => None,
    }
}

/// The field that shows that `block` is sent, or that names SB3, which is not decoded and may schedule
/// it. Without a MIB, it is the block itself if that was seen.
fn announcement<'a>(context: &Context<'a>, block: Block) -> Option<MaybeField<'a>> {
    let mib: Mib<'_> = context.sysinfo().latest(MIB);
    let listing = listings(context.sysinfo()).find(|it| block_on(it.entry.block) == Some(block));
    let is_schedule_held = mib.is_present() && unread_scheduling_block(context).is_none();
    let copy = context.valid_block::<MaybeField<'_>>(block).present_if(!is_schedule_held);
    listing.map(|listing| listing.entry.name).or(copy).or(sb3(mib).present())
}

/// A scheduling block that the MIB names and that is not held, with the field that names it.
fn unread_scheduling_block<'a>(context: &Context<'a>) -> Option<(Block, MaybeField<'a>)> {
    scheduling_blocks(context.sysinfo().latest(MIB))
        .find(|&(block, _)| !context.valid_block::<MaybeField<'_>>(block).is_present())
}

/// Returns whether ACDC may apply to an idle device's attempt. It then replaces the class lists, and so
/// may admit a barred class as well as bar an open one.
pub(super) fn check_acdc(context: &mut Context<'_>) -> Flow<bool> {
    if !acdc::is_from_application(context) {
        return Ok(false);
    }
    // A category shows that the device's operator uses ACDC, so then an unread schedule counts too.
    let unread =
        unread_scheduling_block(context).filter(|_| context.request.acdc_category.is_some());
    let Some(field) = announcement(context, SIB25).or(unread.map(|(_, name)| name)) else {
        return Ok(false);
    };
    if acdc::is_exempt(context, &SUBJECT) {
        return Ok(false);
    }
    if let Some((block, _)) = unread {
        context.expect_block(block);
    }
    ACDC.may_bar(context, field).map(|()| true)
}

/// SIB24 can block the data of a connected device, by a group that dedicated signalling has assigned.
pub(super) fn check_access_groups(context: &mut Context<'_>) -> Flow {
    let is_data = context.attempt() == Attempt::MoData && !context.is_circuit_switched();
    match announcement(context, SIB24).filter(|_| is_data) {
        Some(field) => ACCESS_GROUPS.may_bar(context, field),
        None => Ok(()),
    }
}
