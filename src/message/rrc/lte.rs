//! LTE and LTE-M messages (TS 36.331 6.2).

use super::meaning;
use super::{generated, title, uper_codec};
use crate::base::channel::Channel;
use crate::codec::uper::table::Member;
use crate::message::Codec;

// NB-IoT shares this namespace.
generated!("eutra");

pub(in crate::message) static CODEC: Codec = uper_codec!(root, title, meaning::explain);

pub(in crate::message) fn root(channel: Channel) -> &'static Member {
    match channel {
        Channel::LteBcchBch => &table::BCCH_BCH_MESSAGE,
        Channel::LteBcchDlSchBr => &table::BCCH_DL_SCH_MESSAGE_BR,
        Channel::LtePcch => &table::PCCH_MESSAGE,
        Channel::LteDlCcch => &table::DL_CCCH_MESSAGE,
        Channel::LteUlCcch => &table::UL_CCCH_MESSAGE,
        Channel::LteDlDcch => &table::DL_DCCH_MESSAGE,
        Channel::LteUlDcch => &table::UL_DCCH_MESSAGE,
        Channel::LteSib1 => &table::SYSTEM_INFORMATION_BLOCK_TYPE1,
        Channel::LteSib2 => &table::SYSTEM_INFORMATION_BLOCK_TYPE2,
        Channel::LteSib14 => &table::SYSTEM_INFORMATION_BLOCK_TYPE14_R11,
        _ => &table::BCCH_DL_SCH_MESSAGE,
    }
}
