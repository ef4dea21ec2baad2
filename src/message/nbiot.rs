//! NB-IoT messages (TS 36.331 6.7.2). Their tables and views are among LTE's.

use super::lte::table;
use super::rrc::{title, uper_codec};
use super::{Codec, meaning};
use crate::channel::Channel;
use crate::uper::table::Member;

pub(super) static CODEC: Codec = uper_codec!(root, title, meaning::explain);

fn root(channel: Channel) -> &'static Member {
    match channel {
        Channel::NbBcchBch => &table::BCCH_BCH_MESSAGE_NB,
        Channel::NbBcchBchTdd => &table::BCCH_BCH_MESSAGE_TDD_NB,
        Channel::NbPcch => &table::PCCH_MESSAGE_NB,
        Channel::NbDlCcch => &table::DL_CCCH_MESSAGE_NB,
        Channel::NbUlCcch => &table::UL_CCCH_MESSAGE_NB,
        _ => &table::BCCH_DL_SCH_MESSAGE_NB,
    }
}
