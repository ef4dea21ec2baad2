//! Follows a device through its messages.
//!
//! Each kind of message finds its cell in its own way: `radio` takes in what a cell sends or is sent, `nas`
//! the messages of the core network, and `at` a modem's AT lines.

mod at;
mod nas;
mod radio;

use std::sync::Arc;
use std::time::Duration;

use super::attribution::{Attribution, Carrier};
use super::cell::Cell;
use super::cell_state::Broadcast;
use super::cells::Cells;
use super::early_messages::EarlyMessages;
use crate::barring::{
    Attempt, CellSnapshot, DeviceState, Location, NasEvent, NasEventKind, Request, SysInfo, Timer,
    Verdict, judge,
};
use crate::base::channel::{Channel, Radio};
use crate::base::frame::Frame;
use crate::codec::tree::{DecodeError, Tree};
use crate::message::{Decoder, Record};
use crate::usim::Profile;

/// Why a frame was not taken in whole. Its time has passed all the same, and the monitor takes further
/// frames.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FeedError {
    /// The message did not decode. System information that is merely
    /// [cut short](DecodeError::cut_short) is used as far as it goes. Of any other, no part is trusted.
    #[error(transparent)]
    Decode(#[from] DecodeError),
    /// No longer returned: a monitor that is full [forgets cells](Monitor::forgotten_cells) instead.
    #[error("too many cells")]
    TooManyCells,
}

/// The state of the cells heard so far, and of the device.
///
/// Feed it frames in time order and ask at any moment. A message that names another cell (SIB1, SIB3
/// or SI3) is a reselection; other messages belong to the cell last named on their frequency. A reject
/// is taken as addressed to this device, unless the input shows that it was for another card. Memory is
/// bounded, so a monitor can run for ever.
#[derive(Debug, Default)]
pub struct Monitor {
    decoder: Decoder,
    pub(super) cells: Cells,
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
    /// Counts the changes that can alter a verdict.
    pub(super) revision: u64,
    /// Counts the changes of the device's state among them.
    pub(super) device_revision: u64,
}

/// What can change a verdict when only time passes.
#[derive(Clone, Copy)]
pub(super) enum Ending {
    Timer(Timer),
    /// A refusal's bar. It surely ends, or only may.
    Bar {
        is_sure: bool,
    },
    Information,
}

impl Monitor {
    /// A monitor that has heard nothing, at time 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Decodes a frame and takes it in, with any block that it completes or NAS message that it carries.
    ///
    /// # Errors
    /// See [`FeedError`].
    pub fn feed(&mut self, frame: Frame) -> Result<(), FeedError> {
        self.decode(frame).iter().map(|record| self.observe(record)).fold(Ok(()), Result::and)
    }

    /// As [`feed`](Self::feed), for a frame that the caller has already decoded into `tree`, for example
    /// with [`decode_into`](crate::decode_into). The message is not decoded again.
    ///
    /// # Errors
    /// See [`FeedError`].
    pub fn feed_decoded(&mut self, frame: Frame, tree: &Tree) -> Result<(), FeedError> {
        self.decoder.remember(tree);
        self.feed(frame)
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
        self.device.latest = None;
        let (channel, error) = (record.frame.channel, record.tree.error());
        if error.is_none() || radio::is_usable_though_cut(record) {
            match channel {
                Channel::At => self.changing_device(|monitor| at::observe(monitor, record)),
                _ if channel.is_nas() => {
                    self.changing_device(|monitor| nas::observe(monitor, record))
                }
                _ => radio::observe(self, record),
            }
            self.make_room();
        }
        error.map_or(Ok(()), |error| Err(error.clone().into()))
    }

    /// Lets time pass. Time never goes back.
    pub fn advance(&mut self, time: Duration) {
        self.now = self.now.max(time);
    }

    /// The device is switched off and on. That stops every timer but T3346 and T3246, and lifts the bars
    /// of refusals, except that of a forbidden PLMN.
    pub fn restart(&mut self) {
        self.changing_device(|monitor| monitor.device.switch_off(None));
    }

    /// The time of the last frame, or the latest given to [`advance`](Self::advance).
    pub fn now(&self) -> Duration {
        self.now
    }

    /// The cells in the order last seen, the latest last. One that has no name and has sent nothing
    /// that bears on access is left out, unless there is no other.
    pub fn cells(&self) -> Vec<Cell<'_>> {
        let all = self.cells.iter().flat_map(|cell| self.broadcasts(cell.number));
        let mut cells: Vec<Cell<'_>> = all.filter(Cell::matters).collect();
        cells.sort_by_key(Cell::seen);
        if cells.is_empty() {
            cells.extend(self.last_heard.map(|(cell, broadcast)| self.cell(cell, broadcast)));
        }
        cells
    }

    /// How many cells have been forgotten to keep the memory bounded. Those go first that have not been
    /// heard for longest. Several thousand are kept.
    pub fn forgotten_cells(&self) -> u64 {
        self.cells.forgotten
    }

    /// The timers that messages have started and that may still run, each with its latest end.
    pub fn running_timers(&self) -> Vec<(Timer, Duration)> {
        let timers =
            self.device.timers.started.iter().map(|started| (started.timer, started.until));
        timers.filter(|&(_, end)| end > self.now).collect()
    }

    /// The network's refusals and accepts in the order given, with what follows from each for this
    /// profile. An answer that is repeated in a cell is listed once, and the last 128 are kept.
    pub fn nas_events(&self, profile: &Profile) -> Vec<NasEvent> {
        self.answers(profile, &Request::new(Attempt::Attach))
    }

    /// The refusals among the [`nas_events`](Self::nas_events).
    pub fn refusals(&self, profile: &Profile) -> Vec<NasEvent> {
        let mut events = self.nas_events(profile);
        events.retain(|event| event.kind == NasEventKind::Refusal);
        events
    }

    pub(crate) fn answers(&self, profile: &Profile, request: &Request) -> Vec<NasEvent> {
        judge::answers(&self.device, profile, request)
    }

    /// The verdict for the last of the [`cells`](Self::cells), now. It is unknown if there is none.
    pub fn check(&self, profile: &Profile, request: &Request) -> Verdict {
        let last_heard = self.last_heard.map(|(cell, broadcast)| self.cell(cell, broadcast));
        if let Some(cell) = last_heard.filter(Cell::matters).or_else(|| self.cells().pop()) {
            return cell.check(profile, request);
        }
        let (sysinfo, device, now) = (SysInfo::EMPTY, &self.device, self.now);
        let nothing = CellSnapshot {
            radio: Radio::Lte,
            id: None,
            number: usize::MAX,
            frequency: None,
            sysinfo,
            device,
            now,
            heard: now,
        };
        judge::verdict(&nothing, profile, request)
    }

    /// The next moment at which time alone can change this device's verdicts.
    pub(crate) fn next_change(&self, profile: &Profile, request: &Request) -> Option<Duration> {
        let bar = judge::next_end_of_bar(&self.device, profile, request, self.now);
        self.next_ending(bar, true).map(|(end, _)| end)
    }

    /// The same with what ends then, given the next end of a refusal's `bar`.
    pub(super) fn next_ending(
        &self,
        bar: Option<(Duration, bool)>,
        with_information: bool,
    ) -> Option<(Duration, Ending)> {
        let mut first: Option<(Duration, Ending)> = None;
        let mut consider = |next: Option<(Duration, Ending)>| {
            if next.is_some_and(|(end, _)| first.is_none_or(|(known, _)| end < known)) {
                first = next;
            }
        };
        for device in self.device.all().filter(|device| !device.timers.is_empty()) {
            consider(
                device.timers.next_end(self.now).map(|(end, timer)| (end, Ending::Timer(timer))),
            );
        }
        consider(bar.map(|(end, is_sure)| (end, Ending::Bar { is_sure })));
        if let Some((cell, _)) = self.last_heard.filter(|_| with_information) {
            for broadcast in &self.cells[cell].broadcasts {
                consider(
                    broadcast.sysinfo.next_expiry(self.now).map(|end| (end, Ending::Information)),
                );
            }
        }
        first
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
        let (id, frequency) = (state.id, state.frequency);
        let snapshot =
            CellSnapshot { radio: *radio, id, number, frequency, sysinfo, device, now, heard };
        Cell { state, broadcast, snapshot }
    }

    /// A cell's networks and areas, by the broadcast that was last heard.
    fn location(&mut self, cell: usize) -> Arc<Location> {
        let state = &self.cells[cell];
        let snapshot = self.cell(cell, state.last_broadcast()).snapshot;
        let known = state.location.clone().filter(|location| location.radio == snapshot.radio);
        let location = known.unwrap_or_else(|| Arc::new(judge::location(&snapshot)));
        self.cells[cell].location = Some(Arc::clone(&location));
        location
    }

    /// Adds a cell that only NAS or an AT line has shown.
    fn add_cell(&mut self, radio: Radio) -> usize {
        let cell = self.cells.add();
        self.cells[cell].broadcasts_for(radio, None, false);
        self.attribution
            .hear(cell, Carrier { family: radio.family(), frequency: None, physical_cell: None });
        cell
    }

    /// A message that is no broadcast has shown the device to be in `cell`.
    fn hear_device_in(&mut self, cell: usize) {
        self.messages += 1;
        let state = &mut self.cells[cell];
        let broadcast = state.last_broadcast();
        (state.heard, state.broadcasts[broadcast].seen) = (self.now, self.messages);
        self.last_heard = Some((cell, broadcast));
        if self.serving != Some(cell) {
            self.camp_on(cell);
        }
    }

    /// The device is on `cell` now.
    fn camp_on(&mut self, cell: usize) {
        self.serving = Some(cell);
        self.device.reselect(cell, self.now);
        self.revision += 1;
    }

    /// Makes a change to the device's state, and counts it if it can alter a verdict.
    fn changing_device(&mut self, change: impl FnOnce(&mut Self)) {
        let was_blank = self.device.is_blank();
        change(self);
        if !(was_blank && self.device.is_blank()) {
            self.revision += 1;
            self.device_revision += 1;
        }
    }

    /// A cell's system information has changed, and with it perhaps its verdicts, its size and its areas.
    fn mark_changed(&mut self, cell: usize) {
        self.revision += 1;
        self.cells.measure(cell);
        (self.cells[cell].revision, self.cells[cell].location) = (self.revision, None);
        if self.device.lacks_location_of(cell) && !self.cells[cell].broadcasts.is_empty() {
            let location = self.location(cell);
            self.device.locate(cell, &location);
            self.device_revision += 1;
        }
    }

    fn make_room(&mut self) {
        let [serving, heard] = self.active_cells();
        if self.cells.make_room([serving, heard, self.device.connection.cell()]) {
            self.attribution.retain(|cell| self.cells.contains(cell));
            self.early_messages.clear();
        }
    }
}
