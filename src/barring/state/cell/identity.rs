//! Telling which cell a message is from.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::early_messages::{Boundary, MIB_WINDOW};
use super::sysinfo::{Block, SysInfo};
use crate::barring::{CellId, Core};
use crate::base::channel::Radio;
use crate::codec::tree::Tree;

/// What kind of cell it is, as far as the consequences of a reject depend on that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CellKind {
    /// Its CSG identity, if it serves only that closed subscriber group.
    pub closed_group: Option<u64>,
    pub is_satellite: bool,
    /// Whether it has closed access groups.
    pub has_access_groups: bool,
    /// Whether it offers a stand-alone private network.
    pub is_private: bool,
    /// On 2G and 3G, the period of location updating. Zero means that there is none.
    pub t3212: Option<Duration>,
}

/// A cell gives T3212 in tenths of an hour.
pub(crate) fn t3212_length(tenths: u64) -> Duration {
    Duration::from_secs(tenths * 360)
}

/// How a radio's messages show which cell they are from.
pub(crate) trait IdentifyCell {
    /// The cell that a message names, if it names one, and the radio as which to show that cell.
    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)>;

    /// The code of the tracking or location area of the network at this position of the cell's list.
    fn area_code(&self, sysinfo: &SysInfo, core: Core, position: usize) -> Option<u32>;

    /// `None` without the message that tells.
    fn kind(&self, sysinfo: &SysInfo) -> Option<CellKind>;

    /// The block that a message is, if a device reads it before the message that names the cell.
    fn early_block(&self, message: &Tree) -> Option<Block>;

    /// Whether such an early message may be the next cell's first. `sysinfo` is the present cell's,
    /// and `silence` the time since that cell was last heard.
    fn boundary(&self, message: &Tree, sysinfo: &SysInfo, silence: Duration) -> Boundary {
        let stored = self.early_block(message).map(|block| sysinfo.latest(block));
        Boundary::of_mib(message, stored.unwrap_or_default(), silence)
    }

    /// How long after the last early message a cell may name itself, and still be given those
    /// messages. `first` is what the first of them showed.
    fn early_window(&self, _first: Boundary) -> RangeInclusive<Duration> {
        MIB_WINDOW
    }

    /// Whether a message concerns both the wideband and the bandwidth-reduced broadcast of an LTE cell.
    fn concerns_both_broadcasts(&self, _message: &Tree) -> bool {
        false
    }
}
