//! From a stream of messages to the changes of one device's verdicts.

use std::collections::HashMap;
use std::time::Duration;

use super::audit;
use super::cell::Cell;
use super::event::{Event, EventKind};
use super::monitor::{FeedError, Monitor};
use crate::barring::{Attempt, Fingerprint, Request, judge};
use crate::base::frame::Frame;
use crate::message::Record;
use crate::usim::Profile;

/// A [`Monitor`] that reports when one device's verdicts change, and audits its connection requests.
#[derive(Debug)]
pub struct Timeline {
    monitor: Monitor,
    profile: Profile,
    request: Request,
    attempts: Vec<Attempt>,
    /// For each cell and attempt: how it was last judged.
    answers: HashMap<(usize, Attempt), Fingerprint>,
    /// For each cell: its [version](Cell::version) then, so that a cell which has not changed is not judged again.
    versions: HashMap<usize, Option<(u64, usize)>>,
    events: Vec<Event>,
}

impl Timeline {
    /// Follows these `attempts`, as far as each cell's radio has them. `request` gives the
    /// circumstances, and its own attempt is not used.
    pub fn new(profile: Profile, request: Request, attempts: &[Attempt]) -> Self {
        let (monitor, attempts) = (Monitor::new(), attempts.to_vec());
        Self {
            monitor,
            profile,
            request,
            attempts,
            answers: HashMap::new(),
            versions: HashMap::new(),
            events: Vec::new(),
        }
    }

    /// As [`Monitor::feed`]. Take what happened from [`events`](Self::events).
    ///
    /// # Errors
    /// See [`FeedError`].
    pub fn feed(&mut self, frame: Frame) -> Result<(), FeedError> {
        self.monitor
            .decode(frame)
            .iter()
            .map(|record| self.observe(record))
            .fold(Ok(()), Result::and)
    }

    /// As [`Monitor::observe`].
    ///
    /// # Errors
    /// See [`FeedError`].
    pub fn observe(&mut self, record: &Record) -> Result<(), FeedError> {
        self.advance(record.frame.time);
        let (revision, before) = (self.monitor.revision, self.monitor.active_cells());
        self.monitor.observe(record)?;
        if self.monitor.revision != revision || self.monitor.active_cells() != before {
            self.compare(before, Some(record.frame.number), || record.tree.title());
        }
        self.events.extend(audit::violation(&self.monitor, &self.profile, &self.request, record));
        Ok(())
    }

    /// Lets time pass, in which timers may end and information may grow too old.
    pub fn advance(&mut self, time: Duration) {
        while time > self.monitor.now()
            && let Some((end, timer)) = self.monitor.next_change()
            && end <= time
        {
            self.monitor.advance(end);
            let may_run = timer.is_some_and(|timer| self.monitor.device.timers.may_run(timer, end));
            let trigger = || match timer {
                Some(timer) if may_run => format!("{timer} may end"),
                Some(timer) => format!("{timer} ends"),
                None => "stored information expires".into(),
            };
            self.compare([None; 2], None, trigger);
        }
        self.monitor.advance(time);
    }

    /// Lets time pass until no timer is running.
    pub fn run_out(&mut self) {
        while let Some((end, _)) = self.monitor.device.timers.next_end(self.monitor.now()) {
            self.advance(end);
        }
    }

    /// Takes the events that have happened since the last call, in order.
    pub fn events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    /// The state that the events come from.
    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    /// Judges the active cells, and those that were active `before`, and notes what differs from last time.
    fn compare(
        &mut self,
        before: [Option<usize>; 2],
        frame: Option<u64>,
        trigger: impl Fn() -> String,
    ) {
        let mut cells = Vec::new();
        for cell in before.into_iter().chain(self.monitor.active_cells()).flatten() {
            if !cells.contains(&cell) {
                cells.push(cell);
            }
        }
        for cell in
            cells.into_iter().flat_map(|cell| self.monitor.broadcasts(cell)).filter(Cell::matters)
        {
            let version = cell.version();
            if self.versions.insert(cell.number(), version) == Some(version) && version.is_some() {
                continue;
            }
            for &attempt in cell
                .attempts(self.request.core)
                .iter()
                .filter(|attempt| self.attempts.contains(attempt))
            {
                let request = self.request.with_attempt(attempt);
                let state = judge::fingerprint(&cell.snapshot, &self.profile, &request);
                let (kind, from) = match self.answers.insert((cell.number(), attempt), state) {
                    Some(known) if known == state => continue,
                    Some(known) if known.answer == state.answer => {
                        (EventKind::Refinement, Some(known.answer))
                    }
                    known => (EventKind::Change, known.map(|known| known.answer)),
                };
                let (time, verdict) = (self.monitor.now(), cell.check(&self.profile, &request));
                self.events.push(Event {
                    kind,
                    time,
                    frame,
                    trigger: trigger(),
                    cell_number: cell.number(),
                    from,
                    verdict,
                });
            }
        }
    }
}
