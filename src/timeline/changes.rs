//! From a stream of messages to the changes of one device's verdicts.

use std::cell::LazyCell;
use std::sync::Arc;
use std::time::Duration;

use foldhash::HashMap;

use super::audit;
use super::event::{Event, EventKind};
use super::memo::Memo;
use super::monitor::{Ending, FeedError, Monitor};
use crate::barring::{Attempt, Fingerprint, NasEventKind, Outcome, Request, judge};
use crate::base::frame::Frame;
use crate::message::Record;
use crate::usim::Profile;

/// A [`Monitor`] that reports when one device's verdicts change and what the network tells it, and audits
/// its requests.
#[derive(Debug)]
pub struct Timeline {
    monitor: Monitor,
    profile: Profile,
    request: Request,
    attempts: Vec<Attempt>,
    /// How each cell was last judged, by its [number](Cell::number).
    judged: HashMap<usize, Judged>,
    /// How many cells the monitor had forgotten when `judged` was last cleared of them.
    forgotten: u64,
    /// The next end of a refusal's bar, and the revision of the device's state that it was found for.
    next_end_of_bar: (Option<(Duration, bool)>, u64),
    memo: Memo,
    reports_refinements: bool,
    is_for_text: bool,
    events: Vec<Event>,
}

#[derive(Debug, Default)]
struct Judged {
    /// The cell's [version](Cell::version) then, so that a cell which has not changed is not judged again.
    version: Option<(u64, usize)>,
    /// One for each attempt that is followed there.
    states: Arc<[Fingerprint]>,
}

impl Timeline {
    /// Follows these `attempts`, as far as each cell's radio has them. `request` gives the
    /// circumstances, and its own attempt is not used.
    pub fn new(profile: Profile, request: Request, attempts: &[Attempt]) -> Self {
        Self {
            monitor: Monitor::new(),
            profile,
            request,
            attempts: attempts.to_vec(),
            judged: HashMap::default(),
            forgotten: 0,
            next_end_of_bar: (None, 0),
            memo: Memo::default(),
            reports_refinements: true,
            is_for_text: false,
            events: Vec::new(),
        }
    }

    /// Leaves out the events of the kind [`Refinement`](EventKind::Refinement), which saves the time of
    /// writing their verdicts.
    #[must_use]
    pub fn without_refinements(self) -> Self {
        Self { reports_refinements: false, ..self }
    }

    /// Leaves out of the verdicts what the text of `timeline` does not show.
    #[cfg(feature = "cli")]
    pub(crate) fn for_text(self) -> Self {
        Self { is_for_text: true, ..self }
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
        let observed = self.monitor.observe(record);
        if std::mem::replace(&mut self.forgotten, self.monitor.forgotten_cells()) != self.forgotten
        {
            self.judged.retain(|&number, _| self.monitor.cells.contains(number / 2));
        }
        self.events.extend(self.nas_event(record));
        if self.monitor.revision != revision || self.monitor.active_cells() != before {
            self.compare(before, Some(record.frame.number), || record.tree.title());
        }
        if observed.is_ok() {
            self.events.extend(audit::violation(
                &self.monitor,
                &self.profile,
                &self.request,
                record,
            ));
        }
        observed
    }

    /// Lets time pass, in which timers and bars may end and information may grow too old.
    pub fn advance(&mut self, time: Duration) {
        while time > self.monitor.now()
            && let Some((end, ending)) = self.next_ending(true)
            && end <= time
        {
            self.monitor.advance(end);
            let may_run =
                |timer| self.monitor.device.all().any(|device| device.timers.may_run(timer, end));
            let trigger = match ending {
                Ending::Timer(timer) if may_run(timer) => format!("{timer} may end"),
                Ending::Timer(timer) => format!("{timer} ends"),
                Ending::Bar { is_sure: true } => "a refusal's bar ends".into(),
                Ending::Bar { is_sure: false } => "a refusal's bar may end".into(),
                Ending::Information => "stored information expires".into(),
            };
            self.compare([None; 2], None, || trigger);
        }
        self.monitor.advance(time);
    }

    /// Lets time pass until no timer is running, and no bar is left that time lifts.
    pub fn run_out(&mut self) {
        while let Some((end, _)) = self.next_ending(false) {
            self.advance(end);
        }
    }

    /// The device is switched off and on. See [`Monitor::restart`].
    pub fn restart(&mut self) {
        self.monitor.restart();
        self.compare([None; 2], None, || "the device is restarted".into());
    }

    /// Takes the events that have happened since the last call, in order.
    pub fn events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    /// The state that the events come from.
    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    /// The next moment at which time alone can change a verdict.
    fn next_ending(&mut self, with_information: bool) -> Option<(Duration, Ending)> {
        let (device, now) = (&self.monitor.device, self.monitor.now());
        let (bar, revision) = self.next_end_of_bar;
        if revision != self.monitor.device_revision || bar.is_some_and(|(end, _)| end <= now) {
            let next = judge::next_end_of_bar(device, &self.profile, &self.request, now);
            self.next_end_of_bar = (next, self.monitor.device_revision);
        }
        self.monitor.next_ending(self.next_end_of_bar.0, with_information)
    }

    /// The event of a request, a refusal or an accept that `record` has just brought.
    fn nas_event(&self, record: &Record) -> Option<Event> {
        let (monitor, time) = (&self.monitor, self.monitor.now());
        let nas = judge::latest_event(&monitor.device, record, time, &self.profile, &self.request)?;
        let (number, broadcast) = monitor.last_heard.filter(|_| !self.request.broadcast_only)?;
        let cell = monitor.cell(number, broadcast).as_read_by(&self.profile.device);
        let mut followed =
            cell.attempts(self.request.core).iter().filter(|it| self.attempts.contains(it));
        let attempt = followed.clone().find(|&&it| it == nas.attempt).or(followed.next());
        Some(Event {
            kind: match nas.kind {
                NasEventKind::Request => EventKind::Request,
                NasEventKind::Refusal => EventKind::Refusal,
                NasEventKind::Accept => EventKind::Accept,
            },
            time,
            frame: Some(record.frame.number),
            trigger: record.tree.title(),
            cell_number: cell.number(),
            from: None,
            verdict: cell
                .check(&self.profile, &self.request.with_attempt(*attempt.unwrap_or(&nas.attempt))),
            nas: Some(nas),
        })
    }

    /// Judges the active cells, and those that were active `before`, and notes what differs from last time.
    fn compare(
        &mut self,
        before: [Option<usize>; 2],
        frame: Option<u64>,
        trigger: impl FnOnce() -> String,
    ) {
        let trigger = LazyCell::new(trigger);
        let [serving, heard] = self.monitor.active_cells();
        let numbers = [before[0], before[1], serving, heard];
        for (at, &number) in numbers.iter().enumerate() {
            if let Some(cell) = number.filter(|&cell| {
                !numbers[..at].contains(&number) && self.monitor.cells.contains(cell)
            }) {
                self.compare_cell(cell, frame, &trigger);
            }
        }
    }

    fn compare_cell(
        &mut self,
        number: usize,
        frame: Option<u64>,
        trigger: &LazyCell<String, impl FnOnce() -> String>,
    ) {
        let Self { monitor, profile, request, attempts, .. } = self;
        for cell in monitor.broadcasts(number) {
            if !(cell.matters() && cell.is_read_by(&profile.device)) {
                continue;
            }
            let (judged, version) = (self.judged.entry(cell.number()).or_default(), cell.version());
            if std::mem::replace(&mut judged.version, version) == version && version.is_some() {
                continue;
            }
            let followed = cell.attempts(request.core).iter().filter(|it| attempts.contains(it));
            let states = self.memo.judge(&cell, profile, request, followed.clone().copied());
            if Arc::ptr_eq(&judged.states, &states) {
                continue;
            }
            for (position, (&attempt, state)) in followed.zip(&*states).enumerate() {
                let earlier = judged.states.get(position);
                let known = earlier.map(|earlier| earlier.answer);
                if earlier == Some(state)
                    || (known == Some(state.answer) && !self.reports_refinements)
                {
                    continue;
                }
                let request = &request.with_attempt(attempt);
                self.events.push(Event {
                    kind: if known == Some(state.answer) {
                        EventKind::Refinement
                    } else {
                        EventKind::Change
                    },
                    time: monitor.now(),
                    frame,
                    trigger: String::clone(trigger),
                    cell_number: cell.number(),
                    from: known,
                    nas: None,
                    // The text says what has freed an attempt, and otherwise only what restricts it.
                    verdict: match (known, state.answer.outcome) {
                        (Some(_), Outcome::Allowed) => cell.check(profile, request),
                        _ if self.is_for_text => {
                            judge::brief_verdict(&cell.snapshot, profile, request)
                        }
                        _ => cell.check(profile, request),
                    },
                });
            }
            judged.states = states;
        }
    }
}
