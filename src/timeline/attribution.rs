//! Which cell a message belongs to.
//!
//! Only some messages name their cell. Any other belongs to the cell that was last named on its carrier.
//! Cells are referred to by number.

use foldhash::HashMap;

use crate::barring::CellId;
use crate::base::channel::Radio;
use crate::base::frame::Frame;

/// No real input has this many carriers. At that number all are forgotten, and cells have to name
/// themselves again.
const MOST_CARRIERS: usize = 50_000;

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
    /// AT lines give a cell's identity without its network.
    by_identity: HashMap<(Radio, u64), usize>,
    by_carrier: HashMap<Carrier, usize>,
    /// The carrier on which each physical cell was last heard.
    by_physical_cell: HashMap<(Radio, u16), Carrier>,
    /// For each radio, the carrier last heard and its cell. The radio last heard comes last.
    recent: Vec<(Carrier, usize)>,
}

impl Attribution {
    /// A frame that does not say where it was heard is on its radio's last carrier. So is one on an uplink
    /// frequency, which is not that of the broadcast, unless it names another physical cell.
    pub(super) fn carrier_of(&self, frame: &Frame) -> Carrier {
        let Frame { frequency, physical_cell, .. } = *frame;
        let own = Carrier { family: frame.channel.radio().family(), frequency, physical_cell };
        let recent =
            self.recent.iter().map(|(carrier, _)| *carrier).find(|it| it.family == own.family);
        if frequency.is_none() && physical_cell.is_none() {
            return recent.unwrap_or(own);
        }
        if !frame.channel.is_uplink() || (frequency.is_some() && self.cell_on(own).is_some()) {
            return own;
        }
        let is_same_cell = |it: &Carrier| {
            physical_cell.is_none()
                || it.physical_cell.is_none_or(|cell| Some(cell) == physical_cell)
        };
        let by_physical_cell = || self.by_physical_cell.get(&(own.family, physical_cell?)).copied();
        recent.filter(is_same_cell).or_else(by_physical_cell).unwrap_or(own)
    }

    /// The cell last heard on a radio of these families.
    pub(super) fn last_cell_of(&self, families: &[Radio]) -> Option<usize> {
        self.recent
            .iter()
            .rfind(|(carrier, _)| families.contains(&carrier.family))
            .map(|(_, cell)| *cell)
    }

    pub(super) fn cell_with_identity(&self, family: Radio, identity: u64) -> Option<usize> {
        self.by_identity.get(&(family, identity)).copied()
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
        self.name_by_identity(cell, family, id.identity);
    }

    pub(super) fn name_by_identity(&mut self, cell: usize, family: Radio, identity: u64) {
        self.by_identity.insert((family, identity), cell);
    }

    /// `cell` has been heard on `carrier`.
    pub(super) fn hear(&mut self, cell: usize, carrier: Carrier) {
        if self.recent.last() == Some(&(carrier, cell)) {
            return;
        }
        if self.by_carrier.len() >= MOST_CARRIERS {
            self.by_carrier.clear();
        }
        self.by_carrier.insert(carrier, cell);
        if let (Some(physical_cell), Some(_)) = (carrier.physical_cell, carrier.frequency) {
            self.by_physical_cell.insert((carrier.family, physical_cell), carrier);
        }
        self.recent.retain(|(known, _)| known.family != carrier.family);
        self.recent.push((carrier, cell));
    }

    /// Drops the cells that are no longer remembered.
    pub(super) fn retain(&mut self, is_kept: impl Fn(usize) -> bool) {
        self.by_name.retain(|_, cell| is_kept(*cell));
        self.by_identity.retain(|_, cell| is_kept(*cell));
        self.by_carrier.retain(|_, cell| is_kept(*cell));
        self.recent.retain(|(_, cell)| is_kept(*cell));
    }
}
