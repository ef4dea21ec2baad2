//! What is kept for one cell.

use std::ops::Range;
use std::time::Duration;

use crate::barring::{CellId, SysInfo};
use crate::base::channel::Radio;

/// The state of one cell.
#[derive(Clone, Debug, Default)]
pub(super) struct CellState {
    /// `None` until a message names the cell.
    pub id: Option<CellId>,
    /// One, or two for an LTE cell that also serves LTE-M.
    pub broadcasts: Vec<Broadcast>,
    pub frequency: Option<u32>,
    /// When it was last heard.
    pub heard: Duration,
    /// The memory that its messages take, in octets.
    pub footprint: usize,
    /// The monitor's revision when its system information last changed.
    pub revision: u64,
}

/// One set of system information. An LTE cell sends a wideband set, and for LTE-M devices a separate
/// bandwidth-reduced one.
#[derive(Clone, Debug)]
pub(super) struct Broadcast {
    /// The radio of the channel that its messages come on. `None` as long as it has had only messages
    /// that concern both broadcasts, such as the MIB.
    pub channel_radio: Option<Radio>,
    /// The radio as which it is judged and shown. It is LTE-M also if a SIB1-BR came on LTE's channel.
    pub radio: Radio,
    pub sysinfo: SysInfo,
    /// The monitor's count of messages when it was last heard, by which cells are put in order.
    pub seen: u64,
}

impl CellState {
    /// The positions of the broadcasts that a message of `radio` goes to. One is added if need be.
    /// `channel_radio` is `None` if the message concerns both.
    pub(super) fn broadcasts_for(
        &mut self,
        radio: Radio,
        channel_radio: Option<Radio>,
        names_cell: bool,
    ) -> Range<usize> {
        let broadcasts = &mut self.broadcasts;
        if channel_radio.is_none() && !broadcasts.is_empty() {
            return 0..broadcasts.len();
        }
        let find = |wanted| broadcasts.iter().position(|it| it.channel_radio == wanted);
        let index = match (find(channel_radio), find(None)) {
            (Some(own), _) => own,
            (None, Some(undecided)) => {
                broadcasts[undecided].channel_radio = channel_radio;
                broadcasts[undecided].radio = radio;
                undecided
            }
            // People and modems often give LTE-M messages LTE's channel.
            _ if radio == radio.family() && !names_cell && !broadcasts.is_empty() => 0,
            _ => {
                broadcasts.push(Broadcast {
                    channel_radio,
                    radio,
                    sysinfo: SysInfo::default(),
                    seen: 0,
                });
                broadcasts.len() - 1
            }
        };
        index..index + 1
    }

    /// Takes over what was gathered for a cell without a name, which has turned out to be this one.
    pub(super) fn adopt(&mut self, broadcasts: Vec<Broadcast>) {
        for broadcast in broadcasts {
            for index in self.broadcasts_for(broadcast.radio, broadcast.channel_radio, true) {
                self.broadcasts[index].sysinfo.merge(broadcast.sysinfo.clone());
            }
        }
    }

    /// The memory that its messages take now, in octets.
    pub(super) fn measure(&self) -> usize {
        self.broadcasts.iter().map(|broadcast| broadcast.sysinfo.footprint()).sum()
    }
}
