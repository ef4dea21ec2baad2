//! Follows a device through its messages.

use std::time::Duration;

use super::attribution::Attribution;
use super::cell::Cell;
use super::cell_state::{Broadcast, CellState};
use super::early_messages::EarlyMessages;
use crate::barring::{
    CellId, CellSnapshot, DeviceState, Effect, Request, SysInfo, Timer, Update, Verdict, judge,
    rules,
};
use crate::base::channel::Radio;
use crate::base::frame::Frame;
use crate::codec::tree::DecodeError;
use crate::message::{Decoder, Record};
use crate::usim::Profile;

/// The most cells, and the most frequencies, that are told apart. A day's drive meets a few thousand.
const MOST_CELLS: usize = 20_000;
/// The most memory that the cells' messages may take. A real cell needs about 10 KiB.
const MOST_BYTES: usize = 256 << 20;

/// Why a frame was not taken in. The monitor is as it was, and takes further frames.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FeedError {
    /// The message did not decode. No part of it is trusted.
    #[error(transparent)]
    Decode(#[from] DecodeError),
    /// The monitor holds as much as it may.
    #[error("too many cells: the limit is {MOST_CELLS}, or {} MiB of their messages", MOST_BYTES >> 20)]
    TooManyCells,
}

/// The state of every cell heard so far, and of the device's timers.
///
/// Feed it frames in time order and ask at any moment. A message that names another cell (SIB1, SIB3
/// or SI3) is a reselection; other messages belong to the cell last named on their frequency. A reject
/// is taken as addressed to this device. Memory grows with the number of cells, not of messages.
#[derive(Debug, Default)]
pub struct Monitor {
    decoder: Decoder,
    /// Every cell, at the position that is its number.
    cells: Vec<CellState>,
    attribution: Attribution,
    early_messages: EarlyMessages,
    /// The cell that the device is on.
    serving: Option<usize>,
    /// The cell last heard, and the position of its broadcast.
    pub(super) last_heard: Option<(usize, usize)>,
    pub(super) device: DeviceState,
    now: Duration,
    /// How many messages have been applied.
    messages: u64,
    /// The memory that the cells' messages take, in octets.
    footprint: usize,
    /// Counts the changes that can alter a verdict.
    pub(super) revision: u64,
}

impl Monitor {
    /// A monitor that has heard nothing, at time 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Decodes a frame and takes it in, with any block that it completes.
    ///
    /// # Errors
    /// See [`FeedError`].
    pub fn feed(&mut self, frame: Frame) -> Result<(), FeedError> {
        self.decode(frame).iter().map(|record| self.observe(record)).fold(Ok(()), Result::and)
    }

    pub(super) fn decode(&mut self, frame: Frame) -> Vec<Record> {
        self.decoder.decode(frame).collect()
    }

    /// Takes in a message from a [`Decoder`] of the caller's.
    ///
    /// # Errors
    /// See [`FeedError`].
    pub fn observe(&mut self, record: &Record) -> Result<(), FeedError> {
        self.advance(record.frame.time);
        if let Some(error) = record.tree.error() {
            return Err(error.clone().into());
        }
        if record.frame.channel == crate::Channel::At || record.frame.channel.is_for_one_device() {
            return Ok(());
        }
        let identity = rules(record.frame.channel.radio()).identify(&record.tree);
        let carrier = self.attribution.carrier_of(&record.frame);
        let previous = self.attribution.cell_on(carrier);
        let was_unnamed = previous.is_some_and(|cell| self.cells[cell].id.is_none());
        let cell = match (identity, previous) {
            (Some((_, id)), _) => self.cell_named(carrier.family, id, previous)?,
            (None, Some(previous)) => previous,
            (None, None) => self.add_cell()?,
        };
        let is_carrier_too_many =
            previous.is_none() && self.attribution.carrier_count() >= MOST_CELLS;
        if self.footprint > MOST_BYTES || is_carrier_too_many {
            return Err(FeedError::TooManyCells);
        }
        self.attribution.hear(cell, carrier);
        self.cells[cell].frequency = carrier.frequency;
        if identity.is_some() {
            self.move_early_messages(previous, cell);
        }
        let is_early = self.early_messages.note(cell, &self.cells[cell], record, self.now);
        let effect = self.apply(cell, record, identity.map(|(radio, _)| radio));
        if effect.is_relevant && !is_early {
            self.early_messages.clear();
        }
        let is_reselection = identity.is_some() && (was_unnamed || self.serving != Some(cell));
        if effect.has_started_timer || is_reselection {
            self.camp_on(cell);
        }
        Ok(())
    }

    /// Lets time pass. Time never goes back.
    pub fn advance(&mut self, time: Duration) {
        self.now = self.now.max(time);
    }

    /// The next moment at which time alone can change a verdict, and the timer that ends then. Without
    /// a timer, it is stored information that expires.
    pub(crate) fn next_change(&self) -> Option<(Duration, Option<Timer>)> {
        let timer = self.device.timers.next_end(self.now).map(|(end, timer)| (end, Some(timer)));
        let broadcasts = self.last_heard.iter().flat_map(|&(cell, _)| &self.cells[cell].broadcasts);
        let expiries = broadcasts.filter_map(|broadcast| broadcast.sysinfo.next_expiry(self.now));
        timer.into_iter().chain(expiries.map(|end| (end, None))).min_by_key(|(end, _)| *end)
    }

    /// The device is switched off and on, which stops every timer but the extended wait time.
    pub fn restart(&mut self) {
        self.device.timers.restart();
        self.revision += 1;
    }

    /// The time of the last frame, or the latest given to [`advance`](Self::advance).
    pub fn now(&self) -> Duration {
        self.now
    }

    /// The cells in the order last seen, the latest last. One that has no name and has sent nothing
    /// that bears on access is left out, unless there is no other.
    pub fn cells(&self) -> Vec<Cell<'_>> {
        let all = (0..self.cells.len()).flat_map(|cell| self.broadcasts(cell));
        let mut cells: Vec<Cell<'_>> = all.filter(Cell::matters).collect();
        cells.sort_by_key(Cell::seen);
        if cells.is_empty() {
            cells.extend(self.last_heard.map(|(cell, broadcast)| self.cell(cell, broadcast)));
        }
        cells
    }

    /// The verdict for the last of the [`cells`](Self::cells), now. It is unknown if there is none.
    pub fn check(&self, profile: &Profile, request: &Request) -> Verdict {
        if let Some(cell) = self.cells().last() {
            return cell.check(profile, request);
        }
        let (sysinfo, device, now) = (&SysInfo::default(), &self.device, self.now);
        let nothing = CellSnapshot {
            radio: Radio::Lte,
            id: None,
            number: 0,
            sysinfo,
            device,
            now,
            heard: now,
        };
        judge::verdict(&nothing, profile, request)
    }

    /// The cells whose verdicts a timeline keeps up to date: the one that the device is on, and the one
    /// last heard if that is another.
    pub(super) fn active_cells(&self) -> [Option<usize>; 2] {
        let heard = self.last_heard.map(|(cell, _)| cell);
        [self.serving, heard.filter(|_| heard != self.serving)]
    }

    /// Each broadcast of the [active cells](Self::active_cells).
    #[cfg(feature = "html")]
    pub(crate) fn followed(&self) -> Vec<Cell<'_>> {
        self.active_cells().into_iter().flatten().flat_map(|cell| self.broadcasts(cell)).collect()
    }

    pub(super) fn broadcasts(&self, cell: usize) -> impl Iterator<Item = Cell<'_>> {
        (0..self.cells[cell].broadcasts.len()).map(move |broadcast| self.cell(cell, broadcast))
    }

    pub(super) fn cell(&self, number: usize, broadcast: usize) -> Cell<'_> {
        let (state, device, now) = (&self.cells[number], &self.device, self.now);
        let Broadcast { radio, sysinfo, .. } = &state.broadcasts[broadcast];
        let is_last_heard = self.last_heard.is_some_and(|(cell, _)| cell == number);
        let heard = if is_last_heard { now } else { state.heard };
        let snapshot =
            CellSnapshot { radio: *radio, id: state.id, number, sysinfo, device, now, heard };
        Cell { state, broadcast, snapshot }
    }

    fn add_cell(&mut self) -> Result<usize, FeedError> {
        if self.cells.len() >= MOST_CELLS {
            return Err(FeedError::TooManyCells);
        }
        self.cells.push(CellState::default());
        Ok(self.cells.len() - 1)
    }

    /// The number of a cell that has named itself. If the `previous` cell on its carrier has no name,
    /// that was this cell all along.
    fn cell_named(
        &mut self,
        family: Radio,
        id: CellId,
        previous: Option<usize>,
    ) -> Result<usize, FeedError> {
        if let Some(same) = previous.filter(|&cell| self.cells[cell].id == Some(id)) {
            return Ok(same);
        }
        let unnamed = previous.filter(|&cell| self.cells[cell].id.is_none());
        let cell = match (self.attribution.cell_named(family, id), unnamed) {
            (Some(known), Some(unnamed)) => {
                let broadcasts = std::mem::take(&mut self.cells[unnamed].broadcasts);
                self.cells[known].adopt(broadcasts);
                self.device.rename_cell(unnamed, known);
                self.mark_changed(unnamed);
                self.mark_changed(known);
                known
            }
            (Some(cell), None) | (None, Some(cell)) => cell,
            (None, None) => self.add_cell()?,
        };
        self.cells[cell].id = Some(id);
        self.attribution.name(cell, family, id);
        Ok(cell)
    }

    /// The cell `named` has named itself on the carrier where the cell `previous` was.
    fn move_early_messages(&mut self, previous: Option<usize>, named: usize) {
        let Some(early) = self.early_messages.take_for(named, previous, self.now) else {
            return;
        };
        self.cells[early.cell].broadcasts = early.before;
        self.mark_changed(early.cell);
        for (_, record) in &early.records {
            self.apply(named, record, None);
        }
    }

    /// Applies a message by the rules of its radio. If it names its cell, `shown_as` is that cell's radio.
    fn apply(&mut self, cell: usize, record: &Record, shown_as: Option<Radio>) -> Effect {
        let radio = record.frame.channel.radio();
        let rules = rules(radio);
        let channel_radio = (!rules.concerns_both_broadcasts(&record.tree)).then_some(radio);
        let mut effect = Effect::default();
        self.messages += 1;
        self.cells[cell].heard = self.now;
        for index in self.cells[cell].broadcasts_for(radio, channel_radio, shown_as.is_some()) {
            let broadcast = &mut self.cells[cell].broadcasts[index];
            broadcast.seen = self.messages;
            broadcast.radio = shown_as.unwrap_or(broadcast.radio);
            let (sysinfo, device) = (&mut broadcast.sysinfo, &mut self.device);
            Update { record, now: self.now, cell, sysinfo, device, effect: &mut effect }
                .apply(rules);
            self.last_heard = Some((cell, index));
        }
        if effect.has_changed {
            self.mark_changed(cell);
        }
        effect
    }

    /// The device is on `cell` now.
    fn camp_on(&mut self, cell: usize) {
        self.serving = Some(cell);
        if !self.device.timers.is_empty() {
            let networks = self.broadcasts(cell).next().map(|cell| judge::plmns(&cell.snapshot));
            self.device.timers.reselect(cell, &networks.unwrap_or_default());
        }
        self.revision += 1;
    }

    /// A cell's system information has changed, and with it perhaps its verdicts and its size.
    fn mark_changed(&mut self, cell: usize) {
        let cell = &mut self.cells[cell];
        let footprint = cell.measure();
        self.footprint = self.footprint - cell.footprint + footprint;
        self.revision += 1;
        (cell.footprint, cell.revision) = (footprint, self.revision);
    }
}
