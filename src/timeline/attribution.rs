//! Which cell a message belongs to.
//!
//! Only some messages name their cell. Any other belongs to the cell that was last named on its carrier.
//! Cells are referred to by number.

use std::collections::HashMap;

use crate::barring::CellId;
use crate::base::channel::Radio;
use crate::base::frame::Frame;

/// Where a frame was heard, as far as the input tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Carrier {
    /// The radio, with LTE standing for LTE-M too.
    pub family: Radio,
    pub frequency: Option<u32>,
    pub physical_cell: Option<u16>,
}

/// Finds cells by their names and carriers.
#[derive(Debug, Default)]
pub(super) struct Attribution {
    by_name: HashMap<(Radio, CellId), usize>,
    by_carrier: HashMap<Carrier, usize>,
    /// For each radio, the carrier last heard and its cell.
    recent: Vec<(Carrier, usize)>,
}

impl Attribution {
    /// A frame that does not say where it was heard is on its radio's last carrier.
    pub(super) fn carrier_of(&self, frame: &Frame) -> Carrier {
        let Frame { frequency, physical_cell, .. } = *frame;
        let own = Carrier { family: frame.channel.radio().family(), frequency, physical_cell };
        let recent = self.recent.iter().find(|(carrier, _)| carrier.family == own.family);
        let says_where = frequency.is_some() || physical_cell.is_some();
        recent.filter(|_| !says_where).map_or(own, |(carrier, _)| *carrier)
    }

    /// The cell last heard on a carrier.
    pub(super) fn cell_on(&self, carrier: Carrier) -> Option<usize> {
        let recent = self.recent.iter().find(|(known, _)| *known == carrier);
        recent.map(|(_, cell)| cell).or_else(|| self.by_carrier.get(&carrier)).copied()
    }

    pub(super) fn cell_named(&self, family: Radio, id: CellId) -> Option<usize> {
        self.by_name.get(&(family, id)).copied()
    }

    pub(super) fn name(&mut self, cell: usize, family: Radio, id: CellId) {
        self.by_name.insert((family, id), cell);
    }

    /// `cell` has been heard on `carrier`.
    pub(super) fn hear(&mut self, cell: usize, carrier: Carrier) {
        if self.cell_on(carrier) != Some(cell) {
            self.by_carrier.insert(carrier, cell);
        }
        self.recent.retain(|(known, _)| known.family != carrier.family);
        self.recent.push((carrier, cell));
    }

    pub(super) fn carrier_count(&self) -> usize {
        self.by_carrier.len()
    }
}
