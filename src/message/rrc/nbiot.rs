//! NB-IoT messages (TS 36.331 6.7.2). Their tables and views are among LTE's.

use super::lte::table;
use super::meaning;
use super::{title, uper_codec};
use crate::base::channel::Channel;
use crate::codec::uper::table::Member;
use crate::message::Codec;

pub(in crate::message) static CODEC: Codec = uper_codec!(root, title, meaning::explain);

pub(in crate::message) fn root(channel: Channel) -> &'static Member {
    match channel {
        Channel::NbBcchBch => &table::BCCH_BCH_MESSAGE_NB,
        Channel::NbBcchBchTdd => &table::BCCH_BCH_MESSAGE_TDD_NB,
        Channel::NbPcch => &table::PCCH_MESSAGE_NB,
        Channel::NbDlCcch => &table::DL_CCCH_MESSAGE_NB,
        Channel::NbUlCcch => &table::UL_CCCH_MESSAGE_NB,
        Channel::NbDlDcch => &table::DL_DCCH_MESSAGE_NB,
        Channel::NbUlDcch => &table::UL_DCCH_MESSAGE_NB,
        _ => &table::BCCH_DL_SCH_MESSAGE_NB,
    }
}
