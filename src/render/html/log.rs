//! Gathers a timeline's events for the page.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::Duration;

use super::page::Page;
use super::parts::{Kind, Parts};
use super::scope::{self, Scope};
use super::signalling::{self, Signalling};
use super::store::Id;
use super::summary::Summary;
use super::track::{Track, seconds};
use crate::barring::{Attempt, Request};
use crate::capture;
use crate::render::words::subjects;
use crate::timeline::{Cell, Event, EventKind, Monitor};
use crate::usim::Profile;

/// The page ends early at this many moments, which take about 12 octets each, or at this size of store.
const MOST_MOMENTS: usize = 250_000;
const MOST_STORED: usize = 8 << 20;
/// How many moments get a who-is-barred table, in one cell and in all. A table takes hundreds of verdicts.
const MOST_TABLES_OF_A_CELL: usize = 50;
const MOST_TABLES: usize = 1000;

/// All that the page shows of a [`Timeline`](crate::Timeline).
#[derive(Debug)]
pub(crate) struct Log {
    /// Whether part of the input could not be used.
    pub lacks_input: bool,
    profile: Profile,
    request: Request,
    /// The attempts asked about, unless all were.
    asked: Option<Vec<String>>,
    parts: Parts,
    /// The cells by their numbers.
    tracks: BTreeMap<usize, Track>,
    signalling: Signalling,
    /// What the inputs held that was not read, and may bear on the verdicts.
    unread: Vec<String>,
    followed: Vec<usize>,
    now: Duration,
    /// When the input ended. Timers and bars may run on for a day after that.
    last: Duration,
    moments: usize,
    tables: usize,
    lacks_tables: bool,
    has_ended_early: bool,
}

impl Log {
    /// Takes what the timeline was made with.
    pub(crate) fn new(profile: Profile, request: Request, attempts: &[Attempt]) -> Self {
        let category = request.access_category;
        let is_limited = attempts != Attempt::ALL || category.is_some();
        let asked = is_limited.then(|| subjects(attempts, category));
        Self {
            lacks_input: false,
            profile,
            request,
            asked,
            parts: Parts::default(),
            tracks: BTreeMap::new(),
            signalling: Signalling::default(),
            unread: Vec::new(),
            followed: Vec::new(),
            last: Duration::ZERO,
            now: Duration::ZERO,
            moments: 0,
            tables: 0,
            lacks_tables: false,
            has_ended_early: false,
        }
    }

    /// Call this after each `frame`, even one without events, and after time has passed without one.
    pub(crate) fn add(&mut self, events: &[Event], monitor: &Monitor, frame: Option<u64>) {
        if self.moments >= MOST_MOMENTS || self.parts.store.size() >= MOST_STORED {
            self.has_ended_early = true;
            return;
        }
        self.now = monitor.now();
        let mut cells = monitor.followed();
        cells.retain(|cell| cell.is_read_by(&self.profile.device));
        let followed: Vec<usize> = cells.iter().map(Cell::number).collect();
        let is_violation = |event: &Event| event.kind == EventKind::Violation;
        let key = |event: &Event| {
            (event.time, event.frame, event.cell_number, is_violation(event), event.nas.is_some())
        };
        let mut changed = Vec::new();
        for moment in events.chunk_by(|a, b| key(a) == key(b)) {
            let Some(first) = moment.first() else {
                continue;
            };
            if first.nas.is_some() {
                moment.iter().for_each(|event| self.signalling.add(event, &mut self.parts.store));
                continue;
            }
            let number = first.cell_number;
            let track = self.tracks.entry(number);
            let track = track.or_insert_with(|| Track::new(first));
            (track.radio, track.id) = (first.verdict.radio, first.verdict.cell);
            let kind = match first.frame {
                _ if is_violation(first) => Kind::Violation,
                Some(_) if !followed.contains(&number) => Kind::Away,
                _ => Kind::Followed,
            };
            self.mark(number, (first.time, first.frame), kind, moment);
            changed.extend((first.time == self.now).then_some(number));
        }
        let before = std::mem::replace(&mut self.followed, followed.clone());
        for &number in before.iter().chain(&followed) {
            let is_followed = followed.contains(&number);
            let track = self.tracks.get(&number);
            if track.is_some_and(|track| track.is_followed != is_followed) {
                let kind = if is_followed { Kind::Followed } else { Kind::Away };
                self.mark(number, (self.now, frame), kind, &[]);
            }
        }
        for cell in cells.into_iter().filter(|cell| changed.contains(&cell.number())) {
            self.tabulate_moment(cell);
        }
    }

    /// Notes what a reader has failed on or passed over.
    pub(crate) fn note_input(&mut self, summary: &capture::Summary) {
        self.lacks_input |= summary.failed > 0;
        for group in summary.unrelated_groups() {
            let concern = match group {
                capture::Group { unsupported: true, .. } => {
                    "Not understood, and may bear on access"
                }
                capture::Group { may_hold_refusal: true, .. } => "Not read, and may hold a refusal",
                _ => continue,
            };
            self.unread.push(format!("{concern}: {} ({}).", group.name, group.count));
        }
    }

    /// Call this once after the last frame, before the timers run out. The page's figures and last tables
    /// are of the time until now.
    pub(crate) fn end_input(&mut self, monitor: &Monitor, scope: &Scope<'_>) {
        self.last = self.now;
        for cell in monitor.cells() {
            // An LTE-M device has no use for what was heard of a cell before its bandwidth-reduced SIB1.
            if !cell.is_read_by(&self.profile.device) {
                self.tracks
                    .retain(|&number, track| number != cell.number() || track.violations > 0);
            }
            let is_shown = scope.admits(cell.id()) && !self.has_ended_early;
            let table = is_shown.then(|| self.tabulate(cell)).flatten();
            if let Some(track) = self.tracks.get_mut(&cell.number()) {
                (track.radio, track.id, track.last_table) = (cell.radio(), cell.id(), table);
            }
        }
        self.tracks.values_mut().for_each(|track| track.end_input(self.last));
    }

    /// Writes the page, after [`end_input`](Self::end_input). `monitor` is the timeline's.
    pub(crate) fn write(
        self,
        monitor: &Monitor,
        scope: &Scope<'_>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let notes = self.notes();
        let mut tracks: Vec<Track> = self.tracks.into_values().collect();
        tracks.retain(|track| scope.admits(track.id));
        for track in &mut tracks {
            track.refusals = self.signalling.refusals.get(&track.number).copied().unwrap_or(0);
        }
        let exchanges = self.signalling.of_cells(|number, id| {
            scope.admits(id) || tracks.iter().any(|track| track.number == number)
        });
        let summary = Summary {
            tracks: &tracks,
            has_device: scope::is_described(&self.profile),
            answers: &signalling::answers(monitor, scope, &self.profile, &self.request),
            asked: self.asked.as_deref(),
            category: self.request.access_category,
            is_cut: self.has_ended_early,
            last: self.last,
            end: self.now,
        };
        let facts = scope::facts(scope, &self.profile, &self.request, summary.asked);
        Page::new(&summary, facts, notes, &exchanges, &self.parts.store).write(out)
    }

    fn mark(&mut self, number: usize, when: (Duration, Option<u64>), kind: Kind, events: &[Event]) {
        if let Some(track) = self.tracks.get_mut(&number) {
            track.add(when, kind, events, self.parts.change(kind, events));
            self.moments += 1;
        }
    }

    /// Gives the cell's last moment a table, if it may have one.
    fn tabulate_moment(&mut self, cell: Cell<'_>) {
        let own = self.tracks.get(&cell.number()).map(|track| track.tables.len());
        if own >= Some(MOST_TABLES_OF_A_CELL) || self.tables >= MOST_TABLES {
            self.lacks_tables = true;
            return;
        }
        self.tables += 1;
        let table = self.tabulate(cell);
        if let (Some(table), Some(track)) = (table, self.tracks.get_mut(&cell.number())) {
            track.tables.push((track.moments.len().saturating_sub(1), table));
        }
    }

    /// Keeps the cell's present table.
    fn tabulate(&mut self, cell: Cell<'_>) -> Option<Id> {
        let track = self.tracks.get_mut(&cell.number())?;
        let who = cell.who_is_barred(&self.profile.device, &self.request, &track.attempts());
        track.note_causes(&who);
        self.parts.table(&who)
    }

    /// What the page lacks.
    fn notes(&self) -> Vec<String> {
        let early = format!(
            "To stay small, this page ends at {}, before the input does. \
             Narrow it to one cell or one attempt, or read the timeline as text.",
            seconds(self.now)
        );
        let notes = [
            (
                self.lacks_input,
                "Part of the input could not be read or decoded, and no verdict rests on it.",
            ),
            (self.has_ended_early, &early),
            (
                self.parts.store.has_refused,
                "To stay small, this page leaves out some messages, reasonings or tables, those \
                 of unrestricted cells first. A page for one cell has room for more.",
            ),
            (
                self.signalling.is_cut,
                "To stay small, this page lists only the first requests and answers.",
            ),
            (
                self.lacks_tables,
                "To stay quick, this page has who-is-barred tables only for the first changes, \
                 and for each cell as last heard.",
            ),
        ];
        let applying = notes.into_iter().filter(|(applies, _)| *applies);
        self.unread.iter().cloned().chain(applying.map(|(_, note)| note.into())).collect()
    }
}
