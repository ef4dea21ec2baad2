//! UTRAN messages (TS 25.331 11).

mod bch;
mod blocks;
mod explain;
mod reassembly;
pub(crate) mod schedule;
mod shortcuts;

pub(crate) use explain::barred_classes;
pub(crate) use reassembly::{Loss, Reassembler};

use super::{generated, uper_codec};
use crate::base::channel::Channel;
use crate::codec::tree::{Bits, Tree};
use crate::codec::uper::table::Member;
use crate::message::Codec;
use crate::message::rrc;

generated!("utran");

pub(in crate::message) static CODEC: Codec = uper_codec!(root, title, explain::explain);

pub(in crate::message) fn root(channel: Channel) -> &'static Member {
    match channel {
        Channel::UtranBcchBch => &table::BCCH_BCH_MESSAGE,
        Channel::UtranPcch => &table::PCCH_MESSAGE,
        Channel::UtranDlCcch => &table::DL_CCCH_MESSAGE,
        Channel::UtranUlCcch => &table::UL_CCCH_MESSAGE,
        Channel::UtranDlDcch => &table::DL_DCCH_MESSAGE,
        Channel::UtranUlDcch => &table::UL_DCCH_MESSAGE,
        Channel::UtranMib => &table::MASTER_INFORMATION_BLOCK,
        Channel::UtranSb1 => &table::SYS_INFO_TYPE_SB1,
        Channel::UtranSb2 => &table::SYS_INFO_TYPE_SB2,
        Channel::UtranSib1 => &table::SYS_INFO_TYPE1,
        Channel::UtranSib3 => &table::SYS_INFO_TYPE3,
        Channel::UtranSib21 => &table::SYS_INFO_TYPE21,
        _ => &table::UNDESCRIBED,
    }
}

fn title(tree: &Tree) -> String {
    match tree.channel() {
        Channel::UtranBcchBch => bch::title(tree),
        block if block.name().starts_with("rrc.si.") => blocks::name(block),
        _ => rrc::title(tree),
    }
}

/// A block's bits without the padding, which differs between copies.
pub(crate) fn content(tree: &Tree) -> &Bits {
    let root = tree.root();
    let end = root.children().last().map_or(0, |last| last.span().end);
    root.bits().get(..end).unwrap_or_default()
}
