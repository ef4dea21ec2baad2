//! NR messages (TS 38.331 6.2).

use super::meaning;
use super::{generated, title, uper_codec};
use crate::base::channel::Channel;
use crate::codec::uper::table::Member;
use crate::message::Codec;

generated!("nr");

pub(in crate::message) static CODEC: Codec = uper_codec!(root, title, meaning::explain);

pub(in crate::message) fn root(channel: Channel) -> &'static Member {
    match channel {
        Channel::NrBcchBch => &table::BCCH_BCH_MESSAGE,
        Channel::NrDlCcch => &table::DL_CCCH_MESSAGE,
        Channel::NrUlCcch => &table::UL_CCCH_MESSAGE,
        Channel::NrDlDcch => &table::DL_DCCH_MESSAGE,
        Channel::NrUlDcch => &table::UL_DCCH_MESSAGE,
        Channel::NrSib1 => &table::SIB1,
        _ => &table::BCCH_DL_SCH_MESSAGE,
    }
}
