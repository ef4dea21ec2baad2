//! NR messages (TS 38.331 6.2).

use super::rrc::{generated, title, uper_codec};
use super::{Codec, meaning};
use crate::channel::Channel;
use crate::uper::table::Member;

generated!("nr");

pub(super) static CODEC: Codec = uper_codec!(root, title, meaning::explain);

fn root(channel: Channel) -> &'static Member {
    match channel {
        Channel::NrBcchBch => &table::BCCH_BCH_MESSAGE,
        Channel::NrDlCcch => &table::DL_CCCH_MESSAGE,
        Channel::NrSib1 => &table::SIB1,
        _ => &table::BCCH_DL_SCH_MESSAGE,
    }
}
