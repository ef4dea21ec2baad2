//! The answers that the network has given the device: its refusals, and the accepts that end them.
//!
//! Each is kept with the facts from which its bars follow. The bars themselves also depend on the card,
//! so they are worked out when a verdict is asked for.

use std::sync::Arc;
use std::time::Duration;

use super::causes::{Consequence, Domains};
use super::period::Period;
use super::place::{Location, Place};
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
    /// For an accept: the domains that it is for.
    pub accepted: Option<Domains>,
    /// Whether it accepts a new registration. The accept of a service request does not, and nor does an AT
    /// line that only says that the device is still registered.
    pub is_registration: bool,
    /// Whether it accepts an emergency attach, which shows nothing of normal service.
    pub is_for_emergency: bool,
    /// Whether it is an accept that limits data by a service gap, a service area list or operator-defined
    /// access categories, none of which is evaluated.
    pub limits_data: bool,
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
    /// Whether a later procedure has ended its wait, its limit on data, or its T3442.
    pub is_superseded: bool,
    /// Whether a later answer has forbidden its area again, in the same way.
    is_renewed: bool,
    /// Whether it has an extended cause, which can turn a radio off.
    pub has_extended_cause: bool,
    /// Whether the input shows that the device was attached for CS, or asked to be.
    pub was_attached_for_cs: bool,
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
            is_registration: false,
            is_for_emergency: false,
            limits_data: false,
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
            is_renewed: false,
            has_extended_cause: false,
            was_attached_for_cs: false,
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

    /// Whether it can bar an attempt. A back-off does not count, since it runs as a timer.
    pub(crate) fn may_set_bar(&self) -> bool {
        self.is_heeded != Some(false)
            && (!matches!(self.consequence, Consequence::None | Consequence::BackOff)
                || self.wait.is_some()
                || self.limits_data
                || !self.forbidden_areas.is_empty())
    }

    /// Whether the device is still registered after it.
    pub(crate) fn leaves_registered(&self) -> bool {
        use Consequence::{Abnormal, BackOff, CsFallbackLater, NoCsFallback, NoDataInArea};
        let passes = matches!(
            self.consequence,
            Abnormal | BackOff | CsFallbackLater | NoCsFallback | NoDataInArea
        );
        let was_registered = self.kind != Some(Kind::NetworkDetach)
            && matches!(self.procedure, Some(Procedure::Service | Procedure::Update));
        self.accepted.is_some() || (passes && was_registered)
    }

    fn repeats(&self, other: &Self) -> bool {
        let session_cause = |it: &Self| it.message()?.session_reject()?.cause().integer();
        let key = |it: &Self| {
            let what = (it.protocol, it.kind, it.cause, it.accepted, it.consequence);
            (
                what,
                (it.is_registration, it.is_for_emergency),
                it.is_protected,
                it.is_heeded,
                it.place.cell(),
                it.place.shown(),
            )
        };
        self.place.cell() == other.place.cell()
            && key(self) == key(other)
            && self.forbidden_areas == other.forbidden_areas
            && self.registered_areas == other.registered_areas
            && session_cause(self) == session_cause(other)
    }

    /// Whether it forbids the area that `earlier` forbade, in the same way.
    fn renews(&self, earlier: &Self) -> bool {
        let what = |it: &Self| (it.consequence, it.cause, it.is_protected, it.has_extended_cause);
        self.consequence == Consequence::Area
            && self.is_heeded == Some(true)
            && what(self) == what(earlier)
            && self.forbidden_areas == earlier.forbidden_areas
            && earlier.place.is_same_area(&self.place) == Some(true)
    }

    /// Whether its bars can reach beyond one area, or outlast a day.
    fn is_far_reaching(&self) -> bool {
        use Consequence::{Abnormal, Area, BackOff, None};
        !matches!(self.consequence, None | Area | Abnormal | BackOff)
    }

    /// The codes of the areas that it is about.
    fn area_codes(&self) -> impl Iterator<Item = Option<u32>> {
        let listed = self.registered_areas.iter().chain(&self.forbidden_areas);
        let own = self.place.offered().iter().map(|area| area.code);
        own.chain(listed.map(|area| Some(area.code)))
    }
}

/// The answers in the order given. One that repeats an earlier one takes its place.
#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    pub answers: Vec<NetworkAnswer>,
}

impl History {
    pub(crate) fn push(&mut self, mut answer: NetworkAnswer) {
        if let Some(position) = self.answers.iter().position(|earlier| answer.repeats(earlier)) {
            answer.count = self.answers.remove(position).count.saturating_add(1);
        }
        for earlier in &mut self.answers {
            earlier.is_renewed = earlier.is_renewed || answer.renews(earlier);
        }
        self.answers.push(answer);
        if self.answers.len() > MOST_ANSWERS {
            // Failing all else the oldest goes, which takes no accept away from a bar that it has ended.
            let answers = &self.answers[..MOST_ANSWERS];
            let is_local = |it: &NetworkAnswer| it.accepted.is_none() && !it.is_far_reaching();
            let position = answers.iter().position(|answer| self.is_redundant(answer));
            self.answers
                .remove(position.or_else(|| answers.iter().position(is_local)).unwrap_or(0));
        }
    }

    /// Whether no verdict depends on an answer any more.
    fn is_redundant(&self, answer: &NetworkAnswer) -> bool {
        if answer.accepted.is_none() {
            return !answer.may_set_bar()
                || answer.is_renewed
                || (answer.consequence == Consequence::Abnormal && answer.is_superseded);
        }
        let mut later = self
            .after(answer)
            .iter()
            .filter(|it| it.is_heeded == Some(true) && !it.is_for_emergency);
        // An accept is needed if it is the last in its network and kind of cell, or may end the bar of an area.
        let what = |it: &NetworkAnswer| {
            let location = &it.place.location;
            (it.protocol, it.accepted, it.consequence, location.radio.family(), location.kind)
        };
        let is_like = |it: &NetworkAnswer| {
            what(it) == what(answer) && answer.place.is_same_network(&it.place, &[]) != Some(false)
        };
        let may_be_ended = |it: &NetworkAnswer| {
            (it.accepted.is_none() || !it.forbidden_areas.is_empty())
                && it.area_codes().any(|code| answer.area_codes().any(|own| own == code))
        };
        let mut earlier = self.answers.iter().take_while(|it| it.order < answer.order);
        answer.forbidden_areas.is_empty()
            && (!answer.limits_data || answer.is_superseded)
            && later.any(is_like)
            && !earlier.any(may_be_ended)
    }

    /// More is known of `cell` than before.
    pub(crate) fn locate(&mut self, cell: usize, location: &Arc<Location>) {
        self.answers.iter_mut().for_each(|answer| answer.place.complete(cell, location));
    }

    /// The answers that came after this one.
    pub(crate) fn after(&self, answer: &NetworkAnswer) -> &[NetworkAnswer] {
        &self.answers[self.answers.partition_point(|other| other.order <= answer.order)..]
    }

    /// Whether the device may have counted more than one unprotected reject like this one. It counts those
    /// of the card in all networks together, and the others for each network (TS 24.301 5.3.7b).
    pub(crate) fn is_counted_again(&self, answer: &NetworkAnswer) -> bool {
        let card = |it: &NetworkAnswer| match it.consequence {
            Consequence::Card(domains) => Some(domains),
            Consequence::CardWhereAttached => Some(Domains::Both),
            _ => None,
        };
        let is_alike = |other: &NetworkAnswer| match (card(answer), card(other)) {
            (Some(own), Some(other)) => own.overlaps(other),
            _ => {
                other.consequence == answer.consequence
                    && answer.place.is_same_network(&other.place, &[]) != Some(false)
            }
        };
        let is_counted = |it: &&NetworkAnswer| it.t3247.is_some() && is_alike(it);
        answer.count > 1 || self.answers.iter().filter(is_counted).nth(1).is_some()
    }

    /// Ends the wait that followed the last failed registration of this protocol.
    pub(crate) fn end_wait(&mut self, protocol: Protocol) {
        self.supersede(|earlier| earlier.wait.is_some() && earlier.protocol == protocol);
    }

    /// A new procedure has ended the passing consequences of the answers that `test` picks.
    pub(crate) fn supersede(&mut self, test: impl Fn(&NetworkAnswer) -> bool) {
        for answer in &mut self.answers {
            answer.is_superseded = answer.is_superseded || test(answer);
        }
    }
}
