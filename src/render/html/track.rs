//! What happened in one cell.

use std::time::Duration;

use serde::Serialize;

use super::parts::{Kind, restricts};
use super::store::Id;
use crate::barring::{Answer, Attempt, Cause, CellId, Outcome, Verdict, WhoIsBarred};
use crate::base::channel::Radio;
use crate::render::words;
use crate::timeline::Event;

/// The outcomes, the worst first.
pub(super) const WORST_FIRST: [Outcome; 4] =
    [Outcome::Barred, Outcome::Conditional, Outcome::Unknown, Outcome::Allowed];

/// Where a strip may change: the milliseconds and frames since the moment before, the change, and its
/// sources. The frames are null if it was the passing of time.
#[derive(Debug, Serialize)]
pub(super) struct Moment(u64, Option<i128>, Id, Id);

/// What is remembered of an attempt's verdict.
#[derive(Clone, Debug)]
pub(super) struct Ruling {
    pub attempt: Attempt,
    pub answer: Answer,
    pub reason: String,
    pub missing: Vec<&'static str>,
}

/// All the times at which one cause gave one attempt one outcome that restricts it.
#[derive(Debug)]
pub(super) struct Restriction {
    pub first: Ruling,
    /// Whether a later ruling gave another reason.
    pub varies: bool,
    pub time: Duration,
}

impl Restriction {
    pub(super) fn covers(&self, ruling: &Ruling) -> bool {
        let key = |r: &Ruling| (r.attempt, r.answer.outcome, r.answer.cause);
        key(&self.first) == key(ruling)
    }
}

#[derive(Debug)]
pub(super) struct Track {
    /// The cell's [number](crate::Cell::number).
    pub number: usize,
    pub radio: Radio,
    pub id: Option<CellId>,
    pub moments: Vec<Moment>,
    /// The who-is-barred tables of some moments, each after its moment's position.
    pub tables: Vec<(usize, Id)>,
    pub last_table: Option<Id>,
    /// What restricted any device in those tables.
    pub causes_for_anyone: Vec<Cause>,
    /// The verdicts when the cell was last followed, in the order of [`Attempt::ALL`].
    pub rulings: Vec<Ruling>,
    pub restrictions: Vec<Restriction>,
    /// The verdicts when the input ended, once it has. Time does not count from then on.
    at_last_message: Option<Vec<Ruling>>,
    pub violations: u64,
    pub refusals: u64,
    pub is_followed: bool,
    /// When it was first followed, and when an answer last changed.
    pub first: Duration,
    pub settled: Duration,
    /// Verdicts that came as the cell was left, and that hold if it is followed again.
    pending: Vec<Ruling>,
    /// For each of [`WORST_FIRST`], how long it was the worst outcome.
    spent: [Duration; 4],
    time: Duration,
    frame: u64,
}

impl Track {
    pub(super) fn new(first: &Event) -> Self {
        Self {
            number: first.cell_number,
            radio: first.verdict.radio,
            id: first.verdict.cell,
            moments: Vec::new(),
            tables: Vec::new(),
            last_table: None,
            causes_for_anyone: Vec::new(),
            rulings: Vec::new(),
            restrictions: Vec::new(),
            at_last_message: None,
            violations: 0,
            refusals: 0,
            is_followed: false,
            first: first.time,
            settled: first.time,
            pending: Vec::new(),
            spent: [Duration::ZERO; 4],
            time: Duration::ZERO,
            frame: 0,
        }
    }

    pub(super) fn name(&self) -> String {
        words::cell(self.radio, self.id)
    }

    pub(super) fn attempts(&self) -> Vec<Attempt> {
        self.rulings.iter().map(|ruling| ruling.attempt).collect()
    }

    /// The verdicts at the last message. A day later, the cell's system information would be too old.
    pub(super) fn last_rulings(&self) -> &[Ruling] {
        self.at_last_message.as_deref().unwrap_or(&self.rulings)
    }

    /// The worst of the last verdicts.
    pub(super) fn outcome(&self) -> Option<Outcome> {
        let has =
            |outcome: &Outcome| self.last_rulings().iter().any(|r| r.answer.outcome == *outcome);
        WORST_FIRST.into_iter().find(has)
    }

    /// How long the worst outcome was one of these.
    pub(super) fn time_in(&self, outcomes: &[Outcome]) -> Duration {
        let all = WORST_FIRST.iter().zip(self.spent);
        sum(all.filter_map(|(outcome, time)| outcomes.contains(outcome).then_some(time)))
    }

    /// Adds a moment, of which the store holds the change and the sources.
    pub(super) fn add(
        &mut self,
        (time, frame): (Duration, Option<u64>),
        kind: Kind,
        events: &[Event],
        [change, sources]: [Id; 2],
    ) {
        let frames = frame.map(|frame| i128::from(frame) - i128::from(self.frame));
        let elapsed = millis(time).saturating_sub(millis(self.time));
        self.moments.push(Moment(elapsed, frames, change, sources));
        self.frame = frame.unwrap_or(self.frame);
        self.pass(time);
        self.is_followed = kind != Kind::Away;
        if kind == Kind::Violation {
            self.violations += 1;
        } else {
            let rulings = events.iter().map(|event| Ruling::from(&event.verdict));
            self.pending.extend(rulings);
        }
        if self.is_followed {
            for ruling in std::mem::take(&mut self.pending) {
                self.rule(ruling);
            }
        }
    }

    pub(super) fn end_input(&mut self, now: Duration) {
        self.pass(now);
        self.at_last_message = Some(self.rulings.clone());
    }

    /// Counts the time since the last moment.
    fn pass(&mut self, now: Duration) {
        let elapsed = now.saturating_sub(std::mem::replace(&mut self.time, now));
        let Some(worst) =
            self.outcome().filter(|_| self.is_followed && self.at_last_message.is_none())
        else {
            return;
        };
        let spent = WORST_FIRST.iter().zip(&mut self.spent);
        let spent = spent.filter_map(|(outcome, time)| (*outcome == worst).then_some(time));
        let restricted = self.restrictions.iter_mut().filter_map(|met| {
            let holds = self.rulings.iter().any(|ruling| met.covers(ruling));
            holds.then_some(&mut met.time)
        });
        for time in spent.chain(restricted) {
            *time = time.saturating_add(elapsed);
        }
    }

    /// Notes what restricts anyone in a table of this cell.
    pub(super) fn note_causes(&mut self, who: &WhoIsBarred) {
        for answer in who.groups.iter().map(|group| group.answer) {
            let is_new = |cause: &Cause| !self.causes_for_anyone.contains(cause);
            let cause = answer.cause.filter(is_new);
            self.causes_for_anyone.extend(cause.filter(|_| restricts(answer.outcome)));
        }
    }

    fn rule(&mut self, ruling: Ruling) {
        if restricts(ruling.answer.outcome) {
            match self.restrictions.iter_mut().find(|met| met.covers(&ruling)) {
                Some(met) => met.varies |= met.first.reason != ruling.reason,
                None => self.restrictions.push(Restriction {
                    first: ruling.clone(),
                    varies: false,
                    time: Duration::ZERO,
                }),
            }
        }
        let order = |ruling: &Ruling| ruling.attempt as usize;
        let (Ok(position) | Err(position)) =
            self.rulings.binary_search_by_key(&order(&ruling), order);
        let old = self.rulings.get_mut(position);
        let old = old.filter(|old| old.attempt == ruling.attempt);
        if old.as_ref().is_none_or(|old| old.answer != ruling.answer) {
            self.settled = self.time;
        }
        match old {
            Some(old) => *old = ruling,
            None => self.rulings.insert(position, ruling),
        }
    }
}

impl From<&Verdict> for Ruling {
    fn from(verdict: &Verdict) -> Self {
        Self {
            attempt: verdict.attempt,
            answer: verdict.answer,
            reason: verdict.reason.clone(),
            missing: verdict.missing.clone(),
        }
    }
}

pub(super) fn sum(times: impl Iterator<Item = Duration>) -> Duration {
    times.fold(Duration::ZERO, Duration::saturating_add)
}

/// A time as the page counts it: to the nearest millisecond, as the text form has it.
pub(super) fn millis(time: Duration) -> u64 {
    u64::try_from((time.as_micros() + 500) / 1000).unwrap_or(u64::MAX)
}

/// `90 s`, `0.25 s`.
pub(super) fn seconds(time: Duration) -> String {
    format!("{} s", millis(time) as f64 / 1e3)
}

/// A time that may be long, roughly: `90 s`, `30 min`, `12.5 h`.
pub(super) fn roughly(time: Duration) -> String {
    let in_units = |unit: f64| (time.as_secs_f64() / unit * 10.0).round() / 10.0;
    match time.as_secs() {
        ..120 => seconds(time),
        120..7000 => format!("{} min", in_units(60.0)),
        _ => format!("{} h", in_units(3600.0)),
    }
}
