//! From a stream of messages to the changes of one device's verdicts.

use std::collections::HashMap;
use std::time::Duration;

use serde::Serialize;

use super::cell::Cell;
use super::monitor::{FeedError, Monitor};
use crate::barring::{Answer, Attempt, Fingerprint, Outcome, Request, Verdict, rules};
use crate::base::frame::Frame;
use crate::base::text::keywords;
use crate::message::Record;
use crate::usim::Profile;

keywords! {
    /// What an [`Event`] tells.
    #[non_exhaustive]
    pub enum EventKind as "event" {
        /// An attempt has its first answer in a cell, or another than before.
        Change = "change",
        /// The answer stands, but other fields decide it or other messages are missing.
        Refinement = "refinement",
        /// The device asked for a connection with a cause that was surely barred.
        Violation = "violation",
    }
}

/// Something that happened to one attempt in one cell. It serializes as a line of
/// `timeline --format json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Event {
    /// What happened.
    #[serde(rename = "event")]
    pub kind: EventKind,
    /// When. It serializes as seconds.
    #[serde(serialize_with = "as_seconds")]
    pub time: Duration,
    /// The frame that caused it, unless it was the passing of time.
    pub frame: Option<u64>,
    /// What caused it, such as `SIB14` or `T302 ends`.
    pub trigger: String,
    /// The [number](Cell::number) of the cell.
    pub cell_number: usize,
    /// The answer until then, unless this is the first.
    pub from: Option<Answer>,
    /// The verdict from then on.
    #[serde(flatten)]
    pub verdict: Verdict,
}

pub(crate) fn as_seconds<S: serde::Serializer>(
    time: &Duration,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64(time.as_secs_f64())
}

/// A [`Monitor`] that reports when one device's verdicts change, and audits its connection requests.
#[derive(Debug)]
pub struct Timeline {
    monitor: Monitor,
    profile: Profile,
    request: Request,
    attempts: Vec<Attempt>,
    /// For each cell and attempt: how it was last judged.
    answers: HashMap<(usize, Attempt), Fingerprint>,
    /// For each cell: its [stamp](Cell::stamp) then. Coming back to a cell as it was costs no judging.
    stamps: HashMap<usize, Option<(u64, usize)>>,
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
            stamps: HashMap::new(),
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
        let (revision, before) = (self.monitor.revision, self.monitor.sites_in_play());
        self.monitor.observe(record)?;
        if self.monitor.revision != revision || self.monitor.sites_in_play() != before {
            self.compare(before, Some(record.frame.number), || record.tree.title());
        }
        self.audit(record);
        Ok(())
    }

    /// Lets time pass, in which timers may end and information may grow too old.
    pub fn advance(&mut self, time: Duration) {
        while time > self.monitor.now()
            && let Some((end, timer)) = self.monitor.next_change()
            && end <= time
        {
            self.monitor.advance(end);
            let may_run = timer.is_some_and(|timer| self.monitor.timers.may_run(timer, end));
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
        while let Some((end, _)) = self.monitor.timers.next_end(self.monitor.now()) {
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

    /// Judges the sites in play, and those that were `before`, and notes what differs from last time.
    fn compare(
        &mut self,
        before: [Option<usize>; 2],
        frame: Option<u64>,
        trigger: impl Fn() -> String,
    ) {
        let mut sites = Vec::new();
        for site in before.into_iter().chain(self.monitor.sites_in_play()).flatten() {
            if !sites.contains(&site) {
                sites.push(site);
            }
        }
        for cell in
            sites.into_iter().flat_map(|site| self.monitor.sides(site)).filter(Cell::matters)
        {
            let stamp = cell.stamp();
            if self.stamps.insert(cell.number(), stamp) == Some(stamp) && stamp.is_some() {
                continue;
            }
            for &attempt in cell
                .attempts(self.request.core)
                .iter()
                .filter(|attempt| self.attempts.contains(attempt))
            {
                let request = self.request.with_attempt(attempt);
                let state = cell.situation().fingerprint(&self.profile, &request);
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

    /// Flags a connection request if every attempt that can lie behind its cause is barred, on every
    /// side of the cell and by the rules of the core network that it is bound for.
    fn audit(&mut self, record: &Record) {
        let Some(sent) = rules(record.frame.channel.radio()).request(&record.tree) else { return };
        let Some((site, side)) = self.monitor.current else { return };
        let is_barred = |request: Request| {
            let outcome = |cell: Cell<'_>| {
                cell.situation().fingerprint(&self.profile, &request).answer.outcome
            };
            self.monitor.sides(site).all(|cell| outcome(cell) == Outcome::Barred)
        };
        if !sent.candidates(&self.request).all(is_barred) {
            return;
        }
        let cell = Cell::new(&self.monitor, site, side);
        self.events.extend(sent.candidates(&self.request).next().map(|likeliest| Event {
            kind: EventKind::Violation,
            time: self.monitor.now(),
            frame: Some(record.frame.number),
            trigger: format!("{} with cause {}", record.tree.title(), sent.cause.value()),
            cell_number: cell.number(),
            from: None,
            verdict: cell.check(&self.profile, &likeliest),
        }));
    }
}
