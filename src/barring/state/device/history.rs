//! The answers that the network has given the device: its refusals, and the accepts that end them.
//!
//! Each is kept with the facts from which its bars follow. The bars themselves also depend on the card,
//! so they are worked out when a verdict is asked for.

use std::time::Duration;

use super::causes::{Consequence, Domains};
use super::period::Period;
use super::place::Place;
use super::retry::Wait;
use crate::barring::Timer;
use crate::barring::state::stored_field::StoredField;
use crate::message::nas::{AreaId, Kind, NasMessage, Procedure, Protocol};

/// How many answers are kept. A device itself need hold only 40 forbidden areas (TS 24.301 5.3.2).
const MOST_ANSWERS: usize = 128;

/// One refusal or accept.
#[derive(Clone, Debug)]
pub(crate) struct NetworkAnswer {
    /// Its position among all that has happened to the device, which a time cannot give in input without
    /// times.
    pub order: u64,
    pub time: Duration,
    /// Its cause, or the whole message if it has none.
    pub source: StoredField,
    pub protocol: Protocol,
    /// `None` if the input shows only a cause or a status, as an AT line does, and for a release.
    pub kind: Option<Kind>,
    /// The procedure that it answers, if that is known.
    pub procedure: Option<Procedure>,
    /// For an accept: the domains in which it proves that the device has normal service.
    pub accepted: Option<Domains>,
    pub cause: Option<u8>,
    pub is_protected: Option<bool>,
    /// Whether the device acts on it. It ignores some messages that are not protected. In an input of
    /// several devices, it may also be open whose message it was.
    pub is_heeded: Option<bool>,
    pub place: Place,
    /// How many times it has been given in this cell. The other fields are those of the last time.
    pub count: u32,
    pub consequence: Consequence,
    /// When T3247 and T3245 end, if this answer starts them or finds them running.
    pub t3247: Option<Period>,
    pub t3245: Option<Period>,
    /// How long the back-off runs that it started.
    pub back_off: Option<(Timer, Period)>,
    /// The wait before the next registration, if it was an abnormal case.
    pub wait: Option<Wait>,
    /// The wait, or the lack of CS fallback, has been ended by a later procedure.
    pub is_superseded: bool,
    /// Whether the device was attached for CS, or `None` if the input does not show.
    pub was_attached_for_cs: Option<bool>,
    /// The areas that an accept registers the device in.
    pub registered_areas: Vec<AreaId>,
    /// Further areas that the message forbids (TS 24.301 5.3.2).
    pub forbidden_areas: Vec<AreaId>,
}

impl NetworkAnswer {
    /// An answer that has no consequence, to be filled in.
    pub(crate) fn new(
        source: StoredField,
        protocol: Protocol,
        place: Place,
        time: Duration,
    ) -> Self {
        Self {
            order: 0,
            time,
            source,
            protocol,
            kind: None,
            procedure: None,
            accepted: None,
            cause: None,
            is_protected: None,
            is_heeded: Some(true),
            place,
            count: 1,
            consequence: Consequence::None,
            t3247: None,
            t3245: None,
            back_off: None,
            wait: None,
            is_superseded: false,
            was_attached_for_cs: None,
            registered_areas: Vec::new(),
            forbidden_areas: Vec::new(),
        }
    }

    /// The NAS message, unless the answer is an AT line or a release.
    pub(crate) fn message(&self) -> Option<NasMessage<'_>> {
        NasMessage::of(&self.source.tree)
    }

    /// Whether it refuses anything. An accept for the PS domain alone does.
    pub(crate) fn is_refusal(&self) -> bool {
        self.accepted.is_none() || self.cause.is_some() || !self.forbidden_areas.is_empty()
    }

    fn repeats(&self, other: &Self) -> bool {
        let session_cause = |it: &Self| it.message()?.session_reject()?.cause().integer();
        let key = |it: &Self| {
            let what = (it.protocol, it.kind, it.cause, it.accepted, it.consequence);
            (what, it.is_protected, it.is_heeded, it.place.cell(), it.place.shown())
        };
        self.place.cell() == other.place.cell()
            && key(self) == key(other)
            && self.forbidden_areas == other.forbidden_areas
            && session_cause(self) == session_cause(other)
    }

    /// Whether its bars can reach beyond one area, or outlast a day.
    fn is_far_reaching(&self) -> bool {
        use Consequence::{Abnormal, Area, BackOff, None};
        !matches!(self.consequence, None | Area | Abnormal | BackOff)
    }
}

/// The answers in the order given. One that repeats an earlier one takes its place.
#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    pub answers: Vec<NetworkAnswer>,
    /// How many have been dropped to make room.
    pub dropped: u64,
}

impl History {
    pub(crate) fn push(&mut self, mut answer: NetworkAnswer) {
        if let Some(position) = self.answers.iter().position(|earlier| answer.repeats(earlier)) {
            answer.count = self.answers.remove(position).count.saturating_add(1);
        }
        self.answers.push(answer);
        if self.answers.len() > MOST_ANSWERS {
            let position = (0..MOST_ANSWERS).find(|&position| self.is_dispensable(position));
            self.dropped += u64::from(self.answers.remove(position.unwrap_or(0)).count);
        }
    }

    /// An accept is needed as long as it is the last in its network, since it may end a bar there.
    fn is_dispensable(&self, position: usize) -> bool {
        let answer = &self.answers[position];
        let is_like = |later: &NetworkAnswer| {
            later.accepted == answer.accepted
                && answer.place.is_same_network(&later.place, &[]) != Some(false)
        };
        !answer.is_far_reaching()
            && (answer.accepted.is_none() || self.after(answer).iter().any(is_like))
    }

    /// The answers that came after this one.
    pub(crate) fn after(&self, answer: &NetworkAnswer) -> &[NetworkAnswer] {
        &self.answers[self.answers.partition_point(|other| other.order <= answer.order)..]
    }

    /// How many times the same cause has been given without protection, in any cell.
    pub(crate) fn unprotected_like(&self, answer: &NetworkAnswer) -> u32 {
        let alike = self.answers.iter().filter(|other| {
            other.consequence == answer.consequence && other.is_protected != Some(true)
        });
        alike.map(|other| other.count).fold(0, u32::saturating_add)
    }

    /// A new procedure has ended the passing consequences of the answers that `test` picks.
    pub(crate) fn supersede(&mut self, test: impl Fn(&NetworkAnswer) -> bool) {
        for answer in &mut self.answers {
            answer.is_superseded = answer.is_superseded || test(answer);
        }
    }
}
