//! The bars that one answer of the network sets for one card.
//!
//! Where the specification leaves the device a choice, or the input does not show a fact that matters, a
//! bar's period says for how long it is sure and for how long it may hold.

use std::time::Duration;

use crate::barring::checks::{plmn_selection, subscriber};
use crate::barring::state::device::causes::{Consequence, Domains};
use crate::barring::state::device::history::{History, NetworkAnswer};
use crate::barring::state::device::period::{NEVER, Period};
use crate::barring::state::device::place::System;
use crate::barring::{Cause, Request};
use crate::base::channel::Radio;
use crate::message::nas::{AreaId, Kind, Procedure, Protocol, TimerValue, timer_value};
use crate::usim::Profile;

/// Where a bar holds, seen from the cell of the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    Everywhere,
    /// Every network, on the same generation of core network.
    System,
    /// The same network, on every radio.
    Plmn,
    /// The same network, on the same generation of core network.
    PlmnInSystem,
    /// The same network, on this radio.
    PlmnOnRadio(Radio),
    /// The same network's satellite cells.
    Satellite,
    /// The same network's cells of the same closed subscriber group.
    ClosedGroup,
    /// The same network's cells that have closed access groups, or those that have none.
    AccessGroups(bool),
    /// The same tracking or location area.
    Area,
    /// An area that the message lists.
    Listed(AreaId),
    Cell,
}

/// Which attempts a bar holds back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    /// All, which leaves emergency calls in limited service.
    All,
    AllButEmergency,
    Registration,
    /// Data, calls and messages that the device starts.
    Data,
}

/// Whether switching the device off lifts a bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SwitchOff {
    Lifts,
    MayLift,
    /// The bar is stored on the card or in the device.
    Keeps,
}

/// Why a bar is not sure from its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Uncertainty {
    DeviceChoice,
    Protection,
    HomeNetwork,
    /// The specification gives the message no effect in the home network.
    Unspecified,
    Cause,
    NotEvaluated,
    /// The message may not have been for this device, or may not have found a request waiting.
    Addressee,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bar {
    pub reach: Reach,
    pub domains: Domains,
    pub holds: Holds,
    pub cause: Cause,
    /// What its area, network or card is, in words that follow "is".
    pub state: &'static str,
    pub period: Period,
    pub switch_off: SwitchOff,
    pub uncertainty: Uncertainty,
    /// Whether a device with a valid class 11 to 15 may ignore it.
    pub spares_special_classes: bool,
    /// Its clause, if that is not the one of the message.
    pub clause: Option<&'static str>,
}

impl Bar {
    /// A bar on all attempts in both domains, until the device is switched off.
    const fn new(reach: Reach, cause: Cause, state: &'static str) -> Self {
        Self {
            reach,
            domains: Domains::Both,
            holds: Holds::All,
            cause,
            state,
            period: Period::ENDLESS,
            switch_off: SwitchOff::Lifts,
            uncertainty: Uncertainty::DeviceChoice,
            spares_special_classes: false,
            clause: None,
        }
    }

    fn lasting(self, period: Period) -> Self {
        Self { period, ..self }
    }

    /// The same bar, if it may not have been set at all.
    fn perhaps(self, uncertainty: Uncertainty) -> Self {
        Self { period: self.period.perhaps(), uncertainty, ..self }
    }
}

const FORBIDDEN_AREA: Bar = Bar::new(Reach::Area, Cause::ForbiddenArea, "forbidden");
const NO_CS_FALLBACK: Bar = Bar {
    domains: Domains::Cs,
    holds: Holds::AllButEmergency,
    ..Bar::new(Reach::PlmnInSystem, Cause::ServiceRefused, "without CS fallback")
};

/// TS 24.301 5.3.2: the lists of forbidden areas are erased every 12 to 24 h.
const ERASURE: [Duration; 2] = [Duration::from_secs(12 * 3600), Duration::from_secs(24 * 3600)];
/// Twice the default period of the search for a better network, and the same for a device that has only
/// IoT radios (TS 23.122 4.4.3.3).
const TWO_SEARCHES: [Duration; 2] =
    [Duration::from_secs(2 * 3600), Duration::from_secs(144 * 3600)];
/// For how long a bar is taken as sure when the device ends it by a timer of its own choice.
const LEAST_OWN_TIMER: Duration = Duration::from_secs(30 * 60);

/// What the bars of an answer follow from.
struct Facts<'a> {
    answer: &'a NetworkAnswer,
    history: &'a History,
    profile: &'a Profile,
    /// A device that uses T3245 treats every reject like a protected one (TS 24.301 5.3.7b).
    is_protected: Option<bool>,
    /// Whether the answer came from the home network.
    is_home: Option<bool>,
}

/// The bars of `answer`, the widest last. A back-off is not among them: it runs as a timer.
pub(super) fn of(
    answer: &NetworkAnswer,
    history: &History,
    profile: &Profile,
    request: &Request,
) -> Vec<Bar> {
    if answer.is_heeded == Some(false)
        || (answer.consequence == Consequence::None && answer.forbidden_areas.is_empty())
    {
        return Vec::new();
    }
    let plmn = plmn_selection::area_used(&answer.place, profile, request).plmn;
    let is_home = plmn.and_then(|plmn| subscriber::is_home(profile, plmn));
    let is_protected =
        if profile.nas.t3245 == Some(true) { Some(true) } else { answer.is_protected };
    let facts = Facts { answer, history, profile, is_protected, is_home };
    let listed = answer
        .forbidden_areas
        .iter()
        .map(|&area| Bar { reach: Reach::Listed(area), ..facts.area() });
    let mut bars: Vec<Bar> = listed.collect();
    bars.extend(facts.waits());
    bars.extend(facts.own_bars());
    if answer.is_heeded.is_none() {
        let needs_protection = answer.is_protected.is_none() && answer.message().is_some();
        let why = if needs_protection { Uncertainty::Protection } else { Uncertainty::Addressee };
        bars.iter_mut().for_each(|bar| *bar = bar.perhaps(why));
    }
    bars
}

impl Facts<'_> {
    fn own_bars(&self) -> Vec<Bar> {
        use Uncertainty::{DeviceChoice, NotEvaluated};
        let (answer, time) = (self.answer, self.answer.time);
        let refused = |reach, state| Bar::new(reach, Cause::ServiceRefused, state);
        let kind = answer.place.location.kind.unwrap_or_default();
        match answer.consequence {
            Consequence::None | Consequence::BackOff | Consequence::Abnormal => Vec::new(),
            Consequence::Area => [self.area()].into_iter().chain(self.disabled_radios()).collect(),
            Consequence::Card(domains) => self.card(domains),
            Consequence::CardWhereAttached if answer.was_attached_for_cs == Some(true) => {
                self.card(Domains::Both)
            }
            Consequence::CardWhereAttached => {
                let cs = self.card(Domains::Cs).into_iter().map(|bar| bar.perhaps(DeviceChoice));
                cs.chain(self.card(Domains::Ps)).collect()
            }
            Consequence::Plmn(domains) => self.plmn(domains),
            Consequence::IabNode if self.profile.device.iab => self.plmn(Domains::Both),
            Consequence::IabNode => Vec::new(),
            _ if answer.is_superseded && answer.wait.is_none() => Vec::new(),
            Consequence::NoCsFallback => vec![NO_CS_FALLBACK],
            Consequence::CsFallbackLater => {
                match answer.message().and_then(|it| timer_value(it.t3442())) {
                    Some(TimerValue::Runs(length)) => {
                        vec![NO_CS_FALLBACK.lasting(Period::exactly(time, length))]
                    }
                    _ => vec![NO_CS_FALLBACK],
                }
            }
            Consequence::ClosedGroup => {
                vec![Bar {
                    switch_off: SwitchOff::Keeps,
                    ..refused(Reach::ClosedGroup, "not allowed")
                }]
            }
            // Unprotected, the device drops the reject or forbids the area.
            Consequence::OtherCore if self.is_protected == Some(false) => {
                vec![self.area().perhaps(DeviceChoice)]
            }
            Consequence::OtherCore => {
                vec![refused(Reach::System, "turned off").perhaps(DeviceChoice)]
            }
            Consequence::Slices => vec![self.area().perhaps(NotEvaluated)],
            Consequence::PlmnOnRadio => {
                let [least, most] = TWO_SEARCHES;
                let radio = answer.place.location.radio;
                let is_iot =
                    self.profile.device.lte_m || matches!(radio, Radio::LteM | Radio::NbIot);
                let period = Period::between(time, least, if is_iot { most } else { least });
                vec![Bar {
                    period,
                    switch_off: SwitchOff::MayLift,
                    ..refused(Reach::PlmnOnRadio(radio.family()), "left out of selection")
                }]
            }
            Consequence::Satellite => {
                vec![Bar {
                    switch_off: SwitchOff::MayLift,
                    ..refused(Reach::Satellite, "not allowed at this location")
                }]
            }
            Consequence::FiveGCore => {
                let period = Period::by_protection(
                    self.is_protected,
                    Period::between(time, LEAST_OWN_TIMER, NEVER),
                    self.unprotected(),
                );
                vec![refused(Reach::PlmnInSystem, "not allowed").lasting(period)]
            }
            Consequence::NoDataInArea => {
                vec![Bar { holds: Holds::Data, ..refused(Reach::Area, "closed to data") }]
            }
            // Other cells may or may not be of the same private network or group.
            Consequence::PrivateNetwork => {
                let cell = Bar {
                    switch_off: SwitchOff::MayLift,
                    ..refused(Reach::Cell, "of a forbidden private network")
                };
                vec![
                    Bar {
                        reach: Reach::PlmnInSystem,
                        state: "forbidden as a private network",
                        ..cell
                    }
                    .perhaps(NotEvaluated),
                    cell,
                ]
            }
            Consequence::AccessGroup => {
                let cell =
                    Bar { switch_off: SwitchOff::Keeps, ..refused(Reach::Cell, "not allowed") };
                let alike = Bar { reach: Reach::AccessGroups(kind.has_access_groups), ..cell };
                let is_sure = answer.place.location.kind.is_some() && !kind.has_access_groups;
                vec![cell, if is_sure { alike } else { alike.perhaps(NotEvaluated) }]
            }
            Consequence::NotKnown => {
                let bar = Bar {
                    domains: self.own_domain(),
                    switch_off: SwitchOff::MayLift,
                    ..refused(Reach::Everywhere, "barred")
                };
                vec![bar.perhaps(Uncertainty::Cause)]
            }
            Consequence::UnevaluatedLimit => {
                let state = "limited for data by a service gap, a service area or the operator's access categories";
                vec![
                    Bar {
                        holds: Holds::Data,
                        switch_off: SwitchOff::MayLift,
                        ..refused(Reach::PlmnInSystem, state)
                    }
                    .perhaps(NotEvaluated),
                ]
            }
        }
    }

    fn own_domain(&self) -> Domains {
        if self.answer.protocol == Protocol::Mm { Domains::Cs } else { Domains::Ps }
    }

    fn t3247(&self) -> Period {
        self.answer.t3247.unwrap_or(Period::ENDLESS)
    }

    /// How long a card or network stays forbidden after an unprotected reject. T3247 lifts it, unless the
    /// device has counted as many such rejects as it chooses to bear.
    fn unprotected(&self) -> Period {
        let is_repeated = self.history.unprotected_like(self.answer) > 1;
        Period { until: if is_repeated { NEVER } else { self.t3247().until }, ..self.t3247() }
    }

    /// How long it stays forbidden after a protected one.
    fn protected(&self) -> Period {
        self.answer
            .t3245
            .filter(|_| self.profile.nas.t3245 == Some(true))
            .unwrap_or(Period::ENDLESS)
    }

    fn area(&self) -> Bar {
        let [least, most] = ERASURE;
        let mut protected = Period::between(self.answer.time, least, most);
        // TS 24.008 4.1.1.6A: on 2G and 3G, the end of T3247 erases the entries of protected rejects too.
        if self.answer.place.system == System::GsmUmts && self.profile.nas.t3245 != Some(true) {
            let ends = self
                .history
                .answers
                .iter()
                .filter(|it| it.place.system == System::GsmUmts)
                .filter_map(|it| it.t3247);
            for end in ends.filter(|end| end.until > self.answer.time) {
                let is_ahead = end.sure_until > self.answer.time;
                protected.sure_until = protected.sure_until.min(end.sure_until);
                protected.until = protected.until.min(if is_ahead { end.until } else { NEVER });
            }
        }
        FORBIDDEN_AREA.lasting(Period::by_protection(self.is_protected, protected, self.t3247()))
    }

    /// With the extended cause of cause 15, a device may turn a radio off, for as long as it chooses
    /// (TS 24.301 4.5, 4.9).
    fn disabled_radios(&self) -> Vec<Bar> {
        let Some(message) = self.answer.message().filter(|_| self.answer.cause == Some(15)) else {
            return Vec::new();
        };
        let disables_lte = message.e_utran_not_allowed().is_true()
            && self.profile.nas.eutra_disabling != Some(false);
        let radios =
            [(Radio::Lte, disables_lte), (Radio::NbIot, message.nb_iot_not_allowed().is_true())];
        let bar = |radio| Bar::new(Reach::PlmnOnRadio(radio), Cause::ServiceRefused, "turned off");
        radios
            .into_iter()
            .filter(|(_, is_off)| *is_off)
            .map(|(radio, _)| bar(radio).perhaps(Uncertainty::DeviceChoice))
            .collect()
    }

    /// After an unprotected reject, the device chooses between an invalid card and a forbidden area
    /// (TS 24.301 5.3.7b).
    fn card(&self, domains: Domains) -> Vec<Bar> {
        let state = match domains {
            Domains::Cs => "invalid for CS services",
            Domains::Ps => "invalid for packet services",
            Domains::Both => "invalid",
        };
        let period = Period::by_protection(self.is_protected, self.protected(), self.unprotected());
        let card =
            Bar { domains, period, ..Bar::new(Reach::Everywhere, Cause::CardInvalid, state) };
        let why = match self.is_protected {
            Some(true) => return vec![card],
            // The cause of an accept is always protected, or comes from a radio that has no protection.
            _ if self.answer.accepted.is_some() => return vec![card.lasting(self.protected())],
            Some(false) => Uncertainty::DeviceChoice,
            None => Uncertainty::Protection,
        };
        let area = Bar { reach: Reach::Area, state: "closed to this card", ..card };
        // If the device chose the area, that is forbidden in the other domain too.
        let other_domain = (domains != Domains::Both
            && self.answer.place.system == System::GsmUmts)
            .then(|| FORBIDDEN_AREA.lasting(self.t3247()).perhaps(why));
        other_domain.into_iter().chain([area, card.perhaps(why)]).collect()
    }

    /// The home network never enters a list of forbidden networks (TS 23.122 3.1). After an unprotected
    /// reject its area is forbidden instead (TS 24.301 5.3.7b), and after a protected one nothing is
    /// specified.
    fn plmn(&self, domains: Domains) -> Vec<Bar> {
        let (state, switch_off, unprotected) = match domains {
            Domains::Both => ("forbidden", SwitchOff::Keeps, self.unprotected()),
            // T3247 lifts this one only in a device that counts such rejects.
            _ => (
                "forbidden for packet services",
                SwitchOff::Lifts,
                Period { until: NEVER, ..self.t3247() },
            ),
        };
        let period = Period::by_protection(self.is_protected, self.protected(), unprotected);
        let plmn = Bar {
            domains,
            period,
            switch_off,
            ..Bar::new(Reach::Plmn, Cause::ForbiddenPlmn, state)
        };
        match (self.is_home, self.is_protected) {
            (Some(false), _) => vec![plmn],
            (Some(true), Some(false)) => vec![self.area()],
            (Some(true), _) => vec![
                Bar { switch_off: SwitchOff::MayLift, ..plmn }.perhaps(Uncertainty::Unspecified),
            ],
            // Wherever the device is, the network does not serve it in this area.
            (None, _) => {
                let area = Bar { reach: Reach::Area, switch_off: SwitchOff::Lifts, ..plmn };
                vec![area, plmn.perhaps(Uncertainty::HomeNetwork)]
            }
        }
    }

    /// The wait after a failed registration.
    fn waits(&self) -> Vec<Bar> {
        let Some(wait) = self.answer.wait.filter(|_| !self.answer.is_superseded) else {
            return Vec::new();
        };
        let clause = match (self.answer.protocol, self.answer.procedure) {
            (Protocol::Emm, _) if self.answer.kind == Some(Kind::NetworkDetach) => {
                "TS 24.301 5.5.2.3.4"
            }
            (Protocol::Emm, Some(Procedure::Update)) => "TS 24.301 5.5.3.2.6",
            (Protocol::Emm | Protocol::Esm, _) => "TS 24.301 5.5.1.2.6",
            (Protocol::FiveGmm | Protocol::FiveGsm, _) => "TS 24.501 5.5.1.2.7",
            (Protocol::Gmm, _) => "TS 24.008 4.7.3.1.5",
            (Protocol::Mm, _) => "TS 24.008 4.4.4.9",
        };
        let all = Bar {
            domains: self.own_domain(),
            holds: Holds::AllButEmergency,
            period: wait.period,
            // TS 24.301 5.2.2.3.3.
            spares_special_classes: wait.is_at_limit == Some(true),
            clause: Some(clause),
            ..Bar::new(Reach::Area, Cause::RetryWait, "not tried again")
        };
        let registration = Bar { holds: Holds::Registration, ..all };
        let mut bars = match wait.keeps_service {
            Some(false) => vec![all],
            Some(true) => vec![registration],
            None => vec![all.perhaps(Uncertainty::NotEvaluated), registration],
        };
        // TS 24.301 4.5, TS 24.501 4.9.2.
        if wait.is_at_limit == Some(true) && self.answer.place.system != System::GsmUmts {
            let reach = Reach::PlmnOnRadio(self.answer.place.location.radio.family());
            bars.push(Bar { reach, state: "turned off", ..all }.perhaps(Uncertainty::DeviceChoice));
        }
        bars
    }
}
