//! Where the device was when the network answered it. A reject names neither a network nor an area, so
//! both come from the cell of the connection (TS 24.301 5.5.1.1).

use std::sync::Arc;

use crate::barring::state::cell::identity::CellKind;
use crate::barring::{CellId, Core};
use crate::base::Plmn;
use crate::base::channel::Radio;
use crate::message::nas::Protocol;

/// A generation of core network. Each has its own lists of forbidden areas (TS 23.122 3.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum System {
    GsmUmts,
    Eps,
    FiveGs,
}

impl System {
    pub(crate) fn of(protocol: Protocol) -> Self {
        match protocol {
            Protocol::Mm | Protocol::Gmm => Self::GsmUmts,
            Protocol::Emm | Protocol::Esm => Self::Eps,
            Protocol::FiveGmm | Protocol::FiveGsm => Self::FiveGs,
        }
    }

    /// The system that a device reaches through this radio.
    pub(crate) fn behind(radio: Radio, core: Core) -> Self {
        match (radio, core) {
            (Radio::Utran | Radio::Geran, _) => Self::GsmUmts,
            (Radio::Nr, _) | (_, Core::FiveGc) => Self::FiveGs,
            _ => Self::Eps,
        }
    }
}

/// A network with its tracking or location area code, as far as each is known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Area {
    pub plmn: Option<Plmn>,
    pub code: Option<u32>,
}

/// Whether two values are equal, or `None` if one of them is not known.
pub(crate) fn same<T: PartialEq>(one: Option<T>, other: Option<T>) -> Option<bool> {
    Some(one? == other?)
}

/// Whether two things both hold, where `None` means that it is not known.
pub(crate) fn both(one: Option<bool>, other: Option<bool>) -> Option<bool> {
    match (one, other) {
        (Some(false), _) | (_, Some(false)) => Some(false),
        _ => one.and(other),
    }
}

/// What the input shows of a cell's networks and areas.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Location {
    /// The monitor's number for the cell.
    pub cell: usize,
    pub radio: Radio,
    pub id: Option<CellId>,
    /// One for each network, in the cell's order. Empty if they are not known.
    pub areas: Vec<Area>,
    /// The same for a 5G core, which an LTE or NB-IoT cell lists apart.
    pub areas_5gc: Vec<Area>,
    /// `None` without the broadcast that tells.
    pub kind: Option<CellKind>,
}

impl Location {
    /// False if the cell's networks are known, and this is none of them.
    pub(crate) fn may_offer(&self, plmn: Plmn) -> bool {
        let mut known =
            self.areas.iter().chain(&self.areas_5gc).filter_map(|area| area.plmn).peekable();
        known.peek().is_none() || known.any(|offered| offered == plmn)
    }

    /// Whether the cell's name, networks and areas are known.
    pub(crate) fn is_complete(&self) -> bool {
        self.id.is_some()
            && self.areas.iter().any(|area| area.plmn.is_some() && area.code.is_some())
    }
}

/// The network that the input shows the device to have selected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Selected {
    #[default]
    NotShown,
    /// Its position among the cell's networks, from 0.
    Position(usize),
    Named(Plmn),
}

/// The cell of a connection, and the network that the device used in it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Place {
    pub location: Arc<Location>,
    pub system: System,
    pub selected: Selected,
}

impl Place {
    pub(crate) fn cell(&self) -> usize {
        self.location.cell
    }

    /// The cell's networks on the core network that was used.
    pub(crate) fn offered(&self) -> &[Area] {
        match self.system {
            System::FiveGs => &self.location.areas_5gc,
            _ => &self.location.areas,
        }
    }

    /// The network that was used, if the input shows it or the cell has only one.
    pub(crate) fn shown(&self) -> Option<Area> {
        match (self.selected, self.offered()) {
            (Selected::Position(position), offered) => offered.get(position).copied(),
            (Selected::Named(plmn), offered) => {
                let listed = offered.iter().find(|area| area.plmn == Some(plmn));
                let code = listed.or(offered.first()).and_then(|area| area.code);
                Some(Area { plmn: Some(plmn), code })
            }
            (Selected::NotShown, &[only]) => Some(only),
            (Selected::NotShown, _) => None,
        }
    }

    /// The networks that may have been used.
    pub(crate) fn candidates(&self) -> impl Iterator<Item = Area> + Clone {
        let shown = self.shown();
        shown.into_iter().chain(self.offered().iter().copied().filter(move |_| shown.is_none()))
    }

    /// Whether `test` holds between the networks that were used here and in `other`. `None` if that
    /// depends on something that the input does not show.
    fn compare(&self, other: &Self, test: impl Fn(Area, Area) -> Option<bool>) -> Option<bool> {
        let (own, others) = (self.candidates(), other.candidates());
        let is_choice = || own.clone().nth(1).is_some();
        if own.clone().eq(others.clone()) && (self.cell() == other.cell() || is_choice()) {
            // Faced with the same choice, the device is taken to have made the same.
            return Some(true);
        }
        let mut results = own.flat_map(|one| others.clone().map(move |other| (one, other)));
        let first = results.next().and_then(|(one, other)| test(one, other))?;
        results.all(|(one, other)| test(one, other) == Some(first)).then_some(first)
    }

    pub(crate) fn is_same_area(&self, other: &Self) -> Option<bool> {
        let same_area = |a: Area, b: Area| both(same(a.plmn, b.plmn), same(a.code, b.code));
        both(Some(self.system == other.system), self.compare(other, same_area))
    }

    /// Whether `other` is in the same network, or in one of the `equivalent` ones.
    pub(crate) fn is_same_network(&self, other: &Self, equivalent: &[Plmn]) -> Option<bool> {
        self.compare(other, |own, other| {
            let (own, other) = (own.plmn?, other.plmn?);
            Some(own == other || (equivalent.contains(&own) && equivalent.contains(&other)))
        })
    }

    /// Takes over what has been learnt of its cell since, if it did not know its network or area.
    pub(crate) fn complete(&mut self, cell: usize, location: &Arc<Location>) {
        if self.cell() == cell && !self.location.is_complete() {
            self.location = Arc::clone(location);
        }
    }
}
