//! The timers that hold a device back.

use std::time::Duration;

use crate::barring::Timer;
use crate::barring::state::stored_field::StoredField;
use crate::base::Plmn;

/// Where a timer applies, and what it survives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// In this cell, until the device reselects another or is switched off.
    Camping,
    /// In this cell, also on coming back to it, until the device is switched off.
    Cell,
    /// In every cell, also after switching off, until the device moves to another network.
    Network,
}

impl Scope {
    /// What ends a timer besides its running out, as the end of a sentence.
    pub(crate) fn other_end(self) -> &'static str {
        match self {
            Self::Camping => ", or the device reselects another cell",
            Self::Cell => "; other cells are not affected",
            Self::Network => ", or the device moves to another PLMN",
        }
    }
}

/// How many distinct lists of networks a timer remembers having been carried through.
const MOST_PLMN_LISTS: usize = 16;

/// A timer that a message started. It is kept when it has run out, to be able to say so.
#[derive(Clone, Debug)]
pub(crate) struct StartedTimer {
    pub timer: Timer,
    pub scope: Scope,
    pub cell: usize,
    /// The field that gave its value.
    pub cause: StoredField,
    pub since: Duration,
    pub until: Duration,
    /// Earlier moments at which it may have run out, if its length is not known exactly.
    pub possible_ends: Vec<Duration>,
    /// For [`Scope::Network`]: the networks of the cell where it started, then of those visited since.
    pub plmn_lists: Vec<Vec<Plmn>>,
    /// Whether it was a request for exception data that was rejected.
    pub holds_exception_data: bool,
}

/// The device's timers: the latest start of each. Cells are told apart by the caller's numbers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Timers {
    pub(crate) started: Vec<StartedTimer>,
}

impl Timers {
    pub(crate) fn is_empty(&self) -> bool {
        self.started.is_empty()
    }

    /// The device has moved to `cell`, which offers `networks`.
    pub(crate) fn reselect(&mut self, cell: usize, networks: &[Plmn]) {
        self.started.retain(|started| started.scope != Scope::Camping || started.cell == cell);
        for StartedTimer { plmn_lists, .. } in &mut self.started {
            let is_new = !networks.is_empty() && !plmn_lists.iter().any(|known| known == networks);
            if is_new && plmn_lists.len() < MOST_PLMN_LISTS {
                plmn_lists.push(networks.to_vec());
            }
        }
    }

    /// The device has been switched off and on.
    pub(crate) fn restart(&mut self) {
        self.started.retain(|started| started.scope == Scope::Network);
    }

    /// What was taken for a cell of its own has turned out to be the cell `known`.
    pub(crate) fn rename(&mut self, cell: usize, known: usize) {
        let own = self.started.iter_mut().filter(|started| started.cell == cell);
        own.for_each(|started| started.cell = known);
    }

    pub(crate) fn began_in(&self, cell: usize) -> bool {
        self.started.iter().any(|started| started.cell == cell)
    }

    /// The first timer that runs out after `now`, or may do so, and when.
    pub(crate) fn next_end(&self, now: Duration) -> Option<(Duration, Timer)> {
        let ends = self.started.iter().flat_map(|started| {
            let ends = started.possible_ends.iter().chain([&started.until]);
            ends.map(|&end| (end, started.timer))
        });
        ends.filter(|&(end, _)| end > now).min_by_key(|(end, _)| *end)
    }

    /// Whether a timer can still be running at `time`.
    pub(crate) fn may_run(&self, timer: Timer, time: Duration) -> bool {
        let runs = |started: &StartedTimer| started.timer == timer && started.until > time;
        self.started.iter().any(runs)
    }

    pub(crate) fn applying_in(&self, cell: usize) -> impl Iterator<Item = &StartedTimer> {
        self.started
            .iter()
            .filter(move |started| started.scope == Scope::Network || started.cell == cell)
    }
}
