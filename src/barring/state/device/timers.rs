//! The timers that hold a device back.

use std::sync::Arc;
use std::time::Duration;

use super::connection::Connection;
use super::period::Period;
use super::place::{Location, Place};
use crate::barring::state::stored_field::StoredField;
use crate::barring::{Attempt, Timer};
use crate::base::Plmn;

/// The time from a request for a connection to the message that names the selected network, at most.
const SETUP_TIME: Duration = Duration::from_secs(60);

/// Where a timer applies, and what it survives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// In this cell, until the device reselects another or is switched off.
    Camping,
    /// In this cell, also on coming back to it, until the device is switched off.
    Cell,
    /// In every cell, also after switching off, until the device starts a procedure in another network.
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
    /// What more there is to know of a timer of [`Scope::Network`].
    pub back_off: Option<BackOff>,
    /// Whether it holds only on a 5G core.
    pub is_for_5g_core: bool,
}

impl StartedTimer {
    pub(crate) fn new(
        timer: Timer,
        scope: Scope,
        cell: usize,
        cause: StoredField,
        since: Duration,
        length: Duration,
    ) -> Self {
        let (until, possible_ends) = (since.saturating_add(length), Vec::new());
        Self {
            timer,
            scope,
            cell,
            cause,
            since,
            until,
            possible_ends,
            back_off: None,
            is_for_5g_core: false,
        }
    }

    /// Until when it surely runs, and until when it may.
    pub(crate) fn period(&self) -> Period {
        let sure_until = self.possible_ends.iter().copied().fold(self.until, Duration::min);
        Period { sure_until, until: self.until }
    }

    /// More is known of `cell` than before. It may also have turned out to be another that was known.
    pub(crate) fn locate(&mut self, cell: usize, location: &Arc<Location>) {
        if self.cell == cell {
            self.cell = location.cell;
        }
        if let Some(back_off) = &mut self.back_off {
            back_off.origin.complete(cell, location);
        }
    }
}

/// The circumstances in which T3346, T3246 or T3448 was started.
#[derive(Clone, Debug)]
pub(crate) struct BackOff {
    pub origin: Place,
    /// The networks that were equivalent to one another then.
    pub equivalent_plmns: Vec<Plmn>,
    /// Whether the rejected request had low priority, if the input shows that.
    pub was_low_priority: Option<bool>,
    /// Whether the device starts the timer only for a request of low priority.
    pub needs_low_priority: bool,
    /// Whether it was a request for exception data that was rejected.
    pub holds_exception_data: bool,
    /// Whether a NAS procedure started it. A cell's rejects, in contrast, show that it is congested for
    /// every device of a kind.
    pub is_from_nas: bool,
    /// When and in which cell the device started a procedure in a network that is not known yet.
    pub may_have_left: Option<(Duration, usize)>,
}

impl BackOff {
    pub(crate) fn new(origin: Place, connection: &Connection, equivalent_plmns: &[Plmn]) -> Self {
        Self {
            origin,
            equivalent_plmns: equivalent_plmns.to_vec(),
            was_low_priority: connection.is_low_priority,
            needs_low_priority: false,
            holds_exception_data: connection.attempts == [Attempt::ExceptionData],
            is_from_nas: false,
            may_have_left: None,
        }
    }

    /// Whether only the device's configuration tells if the timer was started.
    fn depends_on_priority(&self) -> bool {
        self.needs_low_priority && self.was_low_priority != Some(true)
    }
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

    /// Starts or restarts a timer.
    pub(crate) fn start(&mut self, started: StartedTimer) {
        self.stop(started.timer);
        self.started.push(started);
    }

    /// Starts or restarts a back-off. If the device may not start it, an earlier start in the same network may
    /// still hold, so the timer then ends with either of the two.
    pub(crate) fn start_back_off(&mut self, started: StartedTimer, back_off: BackOff) {
        let is_here = |earlier: &&mut StartedTimer| {
            earlier.timer == started.timer
                && earlier.until > started.since
                && earlier.back_off.as_ref().is_some_and(|it| {
                    it.origin.is_same_network(&back_off.origin, &it.equivalent_plmns) != Some(false)
                })
        };
        if let Some(earlier) = self.started.iter_mut().find(is_here) {
            let mut sure_until = earlier.period().sure_until.min(started.until);
            let was_for_some = earlier.back_off.as_ref().is_some_and(BackOff::depends_on_priority);
            let is_for_some = back_off.depends_on_priority();
            if started.period().sure_until.is_zero() || (is_for_some && !was_for_some) {
                if was_for_some && !is_for_some {
                    (earlier.back_off, sure_until) = (Some(back_off), Duration::ZERO);
                }
                (earlier.possible_ends, earlier.until) =
                    (vec![sure_until], earlier.until.max(started.until));
                return;
            }
        }
        self.start(StartedTimer { back_off: Some(back_off), ..started });
    }

    pub(crate) fn stop(&mut self, timer: Timer) {
        self.started.retain(|started| started.timer != timer);
    }

    /// The timer may end at `time`, or go on.
    pub(crate) fn may_stop(&mut self, timer: Timer, time: Duration) {
        let Some(started) = self.started.iter_mut().find(|started| started.timer == timer) else {
            return;
        };
        if time < started.period().sure_until {
            started.possible_ends.push(time);
        }
        // A request in its own network no longer shows that it still runs.
        started.back_off.iter_mut().for_each(|back_off| back_off.may_have_left = None);
    }

    /// The device has moved to `cell`.
    pub(crate) fn reselect(&mut self, cell: usize) {
        self.started.retain(|started| started.scope != Scope::Camping || started.cell == cell);
    }

    /// The device starts a procedure. In a network that is not equivalent, that stops a back-off
    /// (TS 24.301 5.3.9). In a shared cell, the network shows only once the connection is set up.
    pub(crate) fn start_procedure_in(&mut self, place: &Place, now: Duration) {
        self.started.retain_mut(|started| {
            let is_running = started.period().holds_at(now) == Some(true);
            let Some(back_off) = &mut started.back_off else { return true };
            let is_same = back_off.origin.is_same_network(place, &back_off.equivalent_plmns);
            let is_this_request = |&mut (time, cell): &mut (Duration, usize)| {
                cell == place.cell() && now.saturating_sub(time) <= SETUP_TIME
            };
            match is_same {
                None if is_running => {
                    started.possible_ends.push(now);
                    back_off.may_have_left = Some((now, place.cell()));
                }
                Some(true) => {
                    if let Some((time, _)) = back_off.may_have_left.take_if(is_this_request) {
                        started.possible_ends.retain(|&end| end != time);
                    }
                }
                _ => {}
            }
            is_same != Some(false)
        });
    }

    /// The device has been switched off and on. Only T3346 and T3246 run on (TS 24.301 5.3.9, 5.3.9A).
    pub(crate) fn restart(&mut self) {
        self.started.retain(|started| matches!(started.timer, Timer::T3346 | Timer::T3246));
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
