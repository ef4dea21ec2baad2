//! What belongs to the device, and goes with it from cell to cell.
//!
//! `signalling` reads the messages of its connection and `modem` its AT lines. Both hand what the
//! network has answered to `answers`, which fills the `history`, the `timers` and the `retry` counters.

mod answers;
pub(crate) mod causes;
mod checkpoint;
pub(crate) mod connection;
mod copies;
pub(crate) mod heard;
pub(crate) mod history;
pub(crate) mod modem;
pub(crate) mod period;
pub(crate) mod place;
pub(crate) mod retry;
pub(crate) mod rrc_request;
pub(crate) mod signalling;
pub(crate) mod timers;

use std::sync::Arc;
use std::time::Duration;

use super::stored_field::StoredField;
use crate::base::Plmn;
use crate::message::nas::{Imsi, Protocol};
use crate::usim::Profile;
use checkpoint::{Checkpoint, Provisional};
use connection::{Connection, NasRequest};
use copies::LastMessages;
use history::History;
use modem::Modem;
use period::RandomTimer;
use place::{Location, Place, same};
use retry::AttemptCounter;
use timers::Timers;

/// How many other cards are remembered. An input with more is a network's log, not a device's.
const MOST_OTHER_CARDS: usize = 16;

/// A modem logs its own copy of a NAS message at most this long after the release that followed it.
const LOGGING_DELAY: Duration = Duration::from_secs(1);

/// All that the messages have shown of the device. Cells are referred to by the monitor's numbers.
#[derive(Clone, Debug, Default)]
pub(crate) struct DeviceState {
    /// The card's IMSI, as far as the input shows it. It is never printed.
    pub imsi: Option<Imsi>,
    /// The states of the other cards that the input has shown, the latest last.
    pub others: Vec<Self>,
    /// Whether a request has shown that the device is configured for low priority.
    pub is_low_priority: bool,
    pub connection: Connection,
    pub timers: Timers,
    pub history: History,
    /// The network of the last accept, with those that the accept made equivalent to it (TS 24.301 5.3.4).
    pub equivalent_plmns: Vec<Plmn>,
    /// The last time that the device was switched off, and the last time that it may have been.
    pub switched_off: Option<Moment>,
    pub perhaps_switched_off: Option<Moment>,
    /// Its last request, and the cell that it went to.
    pub last_request: Option<(Moment, usize)>,
    /// A downlink NAS message that is ciphered, and that the input does not also show deciphered.
    pub ciphered: Option<(StoredField, usize)>,
    /// What the last message was, if a timeline shows it.
    pub latest: Option<Latest>,
    pub modem: Modem,
    counters: Counters,
    checkpoint: Option<Box<Checkpoint>>,
    last_uplink: LastMessages,
    last_downlink: LastMessages,
    /// Counts what has happened to the device.
    order: u64,
}

/// When something happened to the device.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    /// See [`NetworkAnswer::order`].
    pub order: u64,
    /// `None` if the caller said so, and no message.
    pub frame: Option<u64>,
}

/// A NAS message that has just been taken in.
#[derive(Clone, Debug)]
pub(crate) enum Latest {
    Request(NasRequest, Place),
    /// The last of the history's answers.
    Answer,
}

#[derive(Clone, Debug, Default)]
struct Counters {
    t3247: RandomTimer,
    t3245: RandomTimer,
    /// Those of EMM, 5GMM, GMM and MM.
    attempts: [AttemptCounter; 4],
}

impl Counters {
    fn of(&mut self, protocol: Protocol) -> &mut AttemptCounter {
        &mut self.attempts[protocol_index(protocol)]
    }
}

/// The position of EMM, 5GMM, GMM or MM in a list of all four.
fn protocol_index(protocol: Protocol) -> usize {
    match protocol {
        Protocol::Emm | Protocol::Esm => 0,
        Protocol::FiveGmm | Protocol::FiveGsm => 1,
        Protocol::Gmm => 2,
        Protocol::Mm => 3,
    }
}

impl DeviceState {
    /// This state and those of the other cards.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Self> + Clone {
        self.others.iter().chain([self])
    }

    /// Whether the input can be of the card that `profile` describes.
    pub(crate) fn may_be(&self, profile: &Profile) -> bool {
        let Some(Imsi { digits, home }) = &self.imsi else { return true };
        match (digits, &profile.imsi, profile.hplmn) {
            (Some(shown), Some(own), _) => shown == own,
            (Some(shown), None, Some(own)) => shown.starts_with(&own.to_string().replace('-', "")),
            (None, _, Some(own)) => home.is_none_or(|home| home == own),
            _ => true,
        }
    }

    /// The input shows an IMSI. If it is another card's than so far, that card's state becomes this one.
    fn identify(&mut self, imsi: Imsi) {
        let is_same = |known: &Imsi| match (&known.digits, &imsi.digits) {
            (Some(known), Some(shown)) => known == shown,
            _ => same(known.home, imsi.home) != Some(false),
        };
        if !self.imsi.as_ref().is_none_or(is_same) {
            let mut others = std::mem::take(&mut self.others);
            let known = others.iter().position(|other| other.imsi.as_ref().is_some_and(is_same));
            let next = known.map(|position| others.remove(position)).unwrap_or_default();
            let previous = std::mem::replace(self, next);
            // The RRC connection began before the IMSI was sent on it.
            let progress = self.connection.progress;
            self.connection = previous.connection.clone();
            (self.connection.progress, self.latest, self.checkpoint) = (progress, None, None);
            (self.order, self.modem) = (previous.order, previous.modem);
            others.push(previous);
            self.others = others.split_off(others.len().saturating_sub(MOST_OTHER_CARDS));
        }
        let known = self.imsi.take().unwrap_or(imsi.clone());
        self.imsi =
            Some(Imsi { digits: known.digits.or(imsi.digits), home: known.home.or(imsi.home) });
    }

    fn moment(&mut self, frame: Option<u64>) -> Moment {
        self.order += 1;
        Moment { order: self.order, frame }
    }

    /// The device has been switched off. `frame` is the message that shows it.
    pub(crate) fn switch_off(&mut self, frame: Option<u64>) {
        self.switched_off = Some(self.moment(frame));
        self.timers.restart();
        self.counters = Counters { t3245: self.counters.t3245, ..Counters::default() };
        (self.connection, self.checkpoint) = (Connection::default(), None);
    }

    /// The device's radio has been turned off, after which it may or may not keep its lists and counters.
    fn perhaps_switch_off(&mut self, frame: u64) {
        self.perhaps_switched_off = Some(self.moment(Some(frame)));
        self.counters.t3247.may_stop();
        self.counters.attempts.iter_mut().for_each(AttemptCounter::may_reset);
        self.checkpoint = None;
    }

    /// The device has read the broadcast of another cell than before. Its connection is kept as long as
    /// the answer on it may still be logged.
    pub(crate) fn reselect(&mut self, cell: usize, now: Duration) {
        self.timers.reselect(cell);
        let is_just_released = self.checkpoint.as_ref().is_some_and(|checkpoint| {
            matches!(checkpoint.provisional, Provisional::Release(time) if now - time < LOGGING_DELAY)
        });
        if self.connection.cell() != Some(cell)
            && !self.connection.awaits_answer(now)
            && !is_just_released
        {
            (self.connection, self.checkpoint) = (Connection::default(), None);
        }
    }

    /// Whether nothing is known of the device that could change a verdict.
    pub(crate) fn is_blank(&self) -> bool {
        self.timers.is_empty()
            && self.history.answers.is_empty()
            && self.imsi.is_none()
            && !self.is_low_priority
    }

    /// Whether something has happened to the device in `cell` while that cell's network or area was not
    /// known.
    pub(crate) fn lacks_location_of(&self, cell: usize) -> bool {
        let answers = self.history.answers.iter().map(|answer| &answer.place.location);
        let timers = self
            .timers
            .started
            .iter()
            .filter_map(|timer| Some(&timer.back_off.as_ref()?.origin.location));
        let mut locations = answers.chain(timers).chain(&self.connection.location);
        locations.any(|location| location.cell == cell && !location.is_complete())
    }

    /// More is known of `cell` than before. It may also have turned out to be another that was known.
    pub(crate) fn locate(&mut self, cell: usize, location: &Arc<Location>) {
        self.history.locate(cell, location);
        self.timers.started.iter_mut().for_each(|started| started.locate(cell, location));
        self.checkpoint.iter_mut().for_each(|checkpoint| checkpoint.locate(cell, location));
        if self.connection.cell() == Some(cell) {
            self.connection.location = Some(Arc::clone(location));
        }
        self.others.iter_mut().for_each(|other| other.locate(cell, location));
    }

    /// Whether the network has answered the device in this cell, or told it there to wait.
    pub(crate) fn was_answered_in(&self, cell: usize) -> bool {
        self.timers.began_in(cell)
            || self.history.answers.iter().any(|answer| answer.place.cell() == cell)
    }

    /// Every field that a verdict may cite.
    pub(crate) fn fields(&self) -> impl Iterator<Item = &StoredField> + Clone {
        self.all().flat_map(|device| {
            let timers = device.timers.started.iter().map(|started| &started.cause);
            let answers = device.history.answers.iter().map(|answer| &answer.source);
            timers.chain(answers).chain(device.ciphered.iter().map(|(field, _)| field))
        })
    }
}
