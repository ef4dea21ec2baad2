//! What is kept for one cell.

use std::time::Duration;

use crate::barring::{CellId, SysInfo};
use crate::base::channel::Radio;

/// A cell. An LTE cell that also serves LTE-M broadcasts two sets of information, its two sides.
#[derive(Clone, Debug, Default)]
pub(super) struct CellState {
    /// `None` until a message names the cell.
    pub id: Option<CellId>,
    pub sides: Vec<Broadcast>,
    pub frequency: Option<u32>,
    /// When it was last heard.
    pub heard: Duration,
    /// The memory that its messages take, in octets.
    pub footprint: usize,
    /// The monitor's revision when its information last changed.
    pub revision: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Broadcast {
    /// The radio of the channel that feeds this side. `None` while it has had only messages that
    /// concern both.
    pub lane: Option<Radio>,
    /// The radio as which it is judged and shown.
    pub radio: Radio,
    pub information: SysInfo,
    /// Counts the monitor's messages, to order cells by when they were last seen.
    pub seen: u64,
}

impl CellState {
    /// The sides that a message goes to, made if need be. `lane` is `None` if it concerns them all.
    pub(super) fn sides_for(
        &mut self,
        radio: Radio,
        lane: Option<Radio>,
        names_cell: bool,
    ) -> std::ops::Range<usize> {
        if lane.is_none() && !self.sides.is_empty() {
            return 0..self.sides.len();
        }
        let with_lane = |wanted| self.sides.iter().position(|side| side.lane == wanted);
        let index = match (with_lane(lane), with_lane(None)) {
            (Some(own), _) => own,
            (None, Some(unclaimed)) => {
                (self.sides[unclaimed].lane, self.sides[unclaimed].radio) = (lane, radio);
                unclaimed
            }
            // People and modems often give LTE-M messages LTE's channel.
            _ if radio == radio.family() && !names_cell && !self.sides.is_empty() => 0,
            _ => {
                self.sides.push(Broadcast {
                    lane,
                    radio,
                    information: SysInfo::default(),
                    seen: 0,
                });
                self.sides.len() - 1
            }
        };
        index..index + 1
    }

    /// Takes over what was gathered for a cell without a name, which has turned out to be this one.
    pub(super) fn adopt(&mut self, sides: Vec<Broadcast>) {
        for side in sides {
            for index in self.sides_for(side.radio, side.lane, true) {
                self.sides[index].information.merge(side.information.clone());
            }
        }
    }

    /// Measures the memory anew, and returns the old and the new figure.
    pub(super) fn weigh(&mut self) -> (usize, usize) {
        let new = self.sides.iter().map(|side| side.information.footprint()).sum();
        (std::mem::replace(&mut self.footprint, new), new)
    }
}
