//! Follows a device through its messages.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::time::Duration;

use super::cell::Cell;
use super::site::{Broadcast, CellState};
use crate::barring::{
    Block, CellId, CellSnapshot, EarlyMessage, Request, SysInfo, Timer, Timers, Update, Verdict,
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
    pub(super) sites: Vec<CellState>,
    named: HashMap<(Radio, CellId), usize>,
    /// The site last named on each carrier.
    carriers: HashMap<Carrier, usize>,
    /// For each radio, the carrier last heard and its site.
    recent: Vec<(Carrier, usize)>,
    lead: Option<Run>,
    /// The site that the device is on.
    pub(super) serving: Option<usize>,
    /// The site and side last heard.
    pub(super) current: Option<(usize, usize)>,
    pub(super) timers: Timers,
    now: Duration,
    messages: u64,
    footprint: usize,
    /// Counts the changes that can alter a verdict.
    pub(super) revision: u64,
}

/// A radio family, a frequency and a physical cell identity, as far as the input tells them.
type Carrier = (Radio, Option<u32>, Option<u16>);

/// Messages such as the MIB, which a device reads before it learns which cell it is on. They were put
/// down to `site`, but if another cell names itself next, they were that one's.
#[derive(Debug)]
struct Run {
    site: usize,
    before: Vec<Broadcast>,
    /// The last of each kind, in the order in which the kinds came.
    records: Vec<(Block, Record)>,
    time: Duration,
    begun_by: EarlyMessage,
    /// How long after `time` the cell may name itself.
    window: RangeInclusive<Duration>,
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
        let identity = rules(record.frame.channel.radio()).identify(&record.tree);
        let carrier = self.carrier_of(&record.frame);
        let last = self.site_on(carrier);
        let was_nameless = last.is_some_and(|last| self.sites[last].id.is_none());
        let site = match (identity, last) {
            (Some((_, id)), _) => self.site_named(carrier.0, id, last)?,
            (None, Some(last)) => last,
            (None, None) => self.add_site()?,
        };
        self.tune(carrier, site, last)?;
        if identity.is_some() {
            self.settle_lead(last, site);
        }
        let leads = self.note_lead(site, record);
        let (touched, started) = self.apply(site, record, identity.map(|(radio, _)| radio));
        if touched && !leads {
            self.lead = None;
        }
        if started || (identity.is_some() && (was_nameless || self.serving != Some(site))) {
            self.serve(site);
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
        let timer = self.timers.next_end(self.now);
        let current = self.current.into_iter();
        let expiries = current
            .flat_map(|(site, _)| &self.sites[site].sides)
            .filter_map(|side| side.information.next_expiry(self.now));
        timer
            .map(|(end, timer)| (end, Some(timer)))
            .into_iter()
            .chain(expiries.map(|end| (end, None)))
            .min_by_key(|(end, _)| *end)
    }

    /// The device is switched off and on, which stops every timer but the extended wait time.
    pub fn restart(&mut self) {
        self.timers.restart();
        self.revision += 1;
    }

    /// The time of the last frame, or the latest given to [`advance`](Self::advance).
    pub fn now(&self) -> Duration {
        self.now
    }

    /// The cells in the order last seen, the latest last. One that has no name and has sent nothing
    /// that bears on access is left out, unless there is no other.
    pub fn cells(&self) -> Vec<Cell<'_>> {
        let all = (0..self.sites.len()).flat_map(|site| self.sides(site));
        let mut cells: Vec<Cell<'_>> = all.filter(Cell::matters).collect();
        cells.sort_by_key(Cell::seen);
        if cells.is_empty() {
            cells.extend(self.current.map(|(site, side)| Cell::new(self, site, side)));
        }
        cells
    }

    /// The verdict for the last of the [`cells`](Self::cells), now. It is unknown if there is none.
    pub fn check(&self, profile: &Profile, request: &Request) -> Verdict {
        if let Some(cell) = self.cells().last() {
            return cell.check(profile, request);
        }
        let (information, timers, now) = (&SysInfo::default(), &self.timers, self.now);
        CellSnapshot {
            radio: Radio::Lte,
            id: None,
            number: 0,
            information,
            timers,
            now,
            heard: now,
        }
        .verdict(profile, request)
    }

    pub(super) fn sides(&self, site: usize) -> impl Iterator<Item = Cell<'_>> {
        (0..self.sites[site].sides.len()).map(move |side| Cell::new(self, site, side))
    }

    /// A frame without a frequency is on its radio's last.
    fn carrier_of(&self, frame: &Frame) -> Carrier {
        let own = (frame.channel.radio().family(), frame.frequency, frame.physical_cell);
        let recent = self.recent.iter().find(|(carrier, _)| carrier.0 == own.0);
        recent.filter(|_| own == (own.0, None, None)).map_or(own, |(carrier, _)| *carrier)
    }

    fn site_on(&self, carrier: Carrier) -> Option<usize> {
        let recent = self.recent.iter().find(|(known, _)| *known == carrier);
        recent.map(|(_, site)| site).or_else(|| self.carriers.get(&carrier)).copied()
    }

    /// Notes that `site` is on `carrier`, where `last` was before.
    fn tune(
        &mut self,
        carrier: Carrier,
        site: usize,
        last: Option<usize>,
    ) -> Result<(), FeedError> {
        if self.footprint > MOST_BYTES || (last.is_none() && self.carriers.len() >= MOST_CELLS) {
            return Err(FeedError::TooManyCells);
        }
        if last != Some(site) {
            self.carriers.insert(carrier, site);
        }
        self.recent.retain(|(known, _)| known.0 != carrier.0);
        self.recent.push((carrier, site));
        self.sites[site].frequency = carrier.1;
        Ok(())
    }

    fn add_site(&mut self) -> Result<usize, FeedError> {
        if self.sites.len() >= MOST_CELLS {
            return Err(FeedError::TooManyCells);
        }
        self.sites.push(CellState::default());
        Ok(self.sites.len() - 1)
    }

    /// The site of a cell that has named itself. If the `last` site on its carrier has no name, it
    /// was this cell all along.
    fn site_named(
        &mut self,
        family: Radio,
        id: CellId,
        last: Option<usize>,
    ) -> Result<usize, FeedError> {
        if let Some(same) = last.filter(|&last| self.sites[last].id == Some(id)) {
            return Ok(same);
        }
        let nameless = last.filter(|&last| self.sites[last].id.is_none());
        let site = match (self.named.get(&(family, id)).copied(), nameless) {
            (Some(known), Some(nameless)) => {
                let sides = std::mem::take(&mut self.sites[nameless].sides);
                self.sites[known].adopt(sides);
                self.timers.rename(nameless, known);
                self.reweigh(nameless);
                self.reweigh(known);
                known
            }
            (Some(site), None) | (None, Some(site)) => site,
            (None, None) => self.add_site()?,
        };
        self.sites[site].id = Some(id);
        self.named.insert((family, id), site);
        Ok(site)
    }

    /// Remembers a message that may prove to be the next cell's, and returns whether it is of such a kind.
    fn note_lead(&mut self, site: usize, record: &Record) -> bool {
        let rules = rules(record.frame.channel.radio());
        let Some(block) = rules.leading_block(&record.tree) else {
            return false;
        };
        let CellState { id, sides, heard, .. } = &self.sites[site];
        self.lead.take_if(|run| run.site != site || self.now - run.time > *run.window.end());
        let role =
            |side: &Broadcast| rules.lead(&record.tree, &side.information, self.now - *heard);
        let role = sides.iter().map(role).max().unwrap_or(EarlyMessage::Follows);
        let begins = match (role, self.lead.as_ref().map(|run| run.begun_by)) {
            (EarlyMessage::Repeats, Some(EarlyMessage::Restarts)) => return true,
            (EarlyMessage::Follows, _) | (EarlyMessage::Opens, Some(_)) => false,
            _ => id.is_some(),
        };
        if begins {
            self.lead = Some(Run {
                site,
                before: sides.clone(),
                records: Vec::new(),
                time: self.now,
                begun_by: role,
                window: rules.lead_times(role),
            });
        }
        if let Some(run) = &mut self.lead {
            match run.records.iter_mut().find(|(kind, _)| *kind == block) {
                Some((_, earlier)) => earlier.clone_from(record),
                None => run.records.push((block, record.clone())),
            }
            run.time = self.now;
        }
        true
    }

    /// `site` has named itself on the carrier where `last` was. Hands it the messages that led up to that.
    fn settle_lead(&mut self, last: Option<usize>, site: usize) {
        let is_handed_over = |lead: &Run| {
            Some(lead.site) == last
                && lead.site != site
                && lead.window.contains(&(self.now - lead.time))
        };
        let Some(lead) = self.lead.take().filter(is_handed_over) else {
            return;
        };
        self.sites[lead.site].sides = lead.before;
        self.reweigh(lead.site);
        for (_, record) in &lead.records {
            self.apply(site, record, None);
        }
    }

    /// Hands a message to its radio's rules. Returns whether it bore on access, and whether it started a timer.
    fn apply(&mut self, site: usize, record: &Record, shown_as: Option<Radio>) -> (bool, bool) {
        let radio = record.frame.channel.radio();
        let rules = rules(radio);
        let lane = (!rules.concerns_both_sides(&record.tree)).then_some(radio);
        let (mut touched, mut changed, mut started) = (false, false, false);
        self.messages += 1;
        self.sites[site].heard = self.now;
        for index in self.sites[site].sides_for(radio, lane, shown_as.is_some()) {
            let side = &mut self.sites[site].sides[index];
            (side.seen, side.radio) = (self.messages, shown_as.unwrap_or(side.radio));
            let mut update =
                Update::new(record, self.now, site, &mut side.information, &mut self.timers);
            rules.absorb(&mut update);
            (touched, changed, started) =
                (touched | update.touched, changed | update.changed, started | update.started);
            self.current = Some((site, index));
        }
        if changed {
            self.reweigh(site);
        }
        (touched, started)
    }

    /// The device is on `site` now.
    fn serve(&mut self, site: usize) {
        self.serving = Some(site);
        if !self.timers.is_empty() {
            let networks =
                self.sides(site).next().map(|cell| cell.situation().plmns()).unwrap_or_default();
            self.timers.reselect(site, &networks);
        }
        self.revision += 1;
    }

    fn reweigh(&mut self, site: usize) {
        let (old, new) = self.sites[site].weigh();
        self.footprint = self.footprint - old + new;
        self.revision += 1;
        self.sites[site].revision = self.revision;
    }
}
