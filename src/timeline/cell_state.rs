//! What is kept for one cell.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use crate::barring::{CellId, Location, SysInfo};
use crate::base::channel::Radio;

/// The state of one cell.
#[derive(Clone, Debug, Default)]
pub(super) struct CellState {
    /// Tells it from the monitor's other cells, and is never given to another.
    pub number: usize,
    /// `None` until a message names the cell.
    pub id: Option<CellId>,
    /// One, or two for an LTE cell that also serves LTE-M.
    pub broadcasts: Vec<Broadcast>,
    pub frequency: Option<u32>,
    pub physical_cell: Option<u16>,
    /// Its networks and areas, once they have been asked for and until its system information changes.
    pub location: Option<Arc<Location>>,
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
                let added = Broadcast {
                    channel_radio,
                    radio,
                    sysinfo: broadcasts
                        .first()
                        .map(|other| other.sysinfo.common_part())
                        .unwrap_or_default(),
                    seen: 0,
                };
                broadcasts.push(added);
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

    /// The position of the broadcast that was last heard.
    pub(super) fn last_broadcast(&self) -> usize {
        (0..self.broadcasts.len()).max_by_key(|&index| self.broadcasts[index].seen).unwrap_or(0)
    }

    /// The memory that it takes now, in octets.
    pub(super) fn measure(&self) -> usize {
        /// Its own fields, its entries in the tables that find it, and a timeline's record of its verdicts.
        const OVERHEAD: usize = 1536;
        OVERHEAD
            + self.broadcasts.iter().map(|broadcast| broadcast.sysinfo.footprint()).sum::<usize>()
    }
}
