//! The bars that one answer of the network sets for one card.
//!
//! Where the specification leaves the device a choice, or the input does not show a fact that matters, a
//! bar's period says for how long it is sure and for how long it may hold.

use std::time::Duration;

use super::bar::{Bar, Holds, Reach, SpecialClasses, SwitchOff, Uncertainty};
use crate::barring::checks::{plmn_selection, subscriber};
use crate::barring::state::device::causes::{Consequence, Domains};
use crate::barring::state::device::history::{History, NetworkAnswer};
use crate::barring::state::device::period::{MOMENT, NEVER, Period};
use crate::barring::state::device::place::System;
use crate::barring::{Cause, Request};
use crate::base::channel::Radio;
use crate::message::nas::{Kind, Procedure, Protocol, TimerValue, timer_value};
use crate::usim::Profile;

const FORBIDDEN_AREA: Bar = Bar::new(Reach::Area, Cause::ForbiddenArea, "forbidden");
const NO_CS_FALLBACK: Bar = Bar {
    domains: Domains::Cs,
    holds: Holds::AllButEmergency,
    ..Bar::new(Reach::PlmnInSystem, Cause::ServiceRefused, "not available")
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
    /// A device that uses T3245 treats every reject like a protected one (TS 24.301 5.3.7b). The same
    /// goes for an accept, which is protected wherever the radio has protection.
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
    if !answer.may_set_bar() {
        return Vec::new();
    }
    let plmn = plmn_selection::area_used(&answer.place, profile, request).plmn;
    // TS 23.122 3.1: an EHPLMN list that is not empty replaces the IMSI's network.
    let is_home = plmn.and_then(|plmn| match &profile.ehplmn[..] {
        [] => subscriber::is_home(profile, plmn),
        homes => Some(homes.iter().any(|home| home.is_broadcast_as(plmn))),
    });
    let counts_as_protected = profile.nas.t3245 == Some(true) || answer.accepted.is_some();
    let is_protected = if counts_as_protected { Some(true) } else { answer.is_protected };
    let facts = Facts { answer, history, profile, is_protected, is_home };
    let listed = answer
        .forbidden_areas
        .iter()
        .map(|&area| Bar { reach: Reach::Listed(area), ..facts.area() });
    let mut bars: Vec<Bar> = listed.collect();
    bars.extend(facts.waits());
    bars.extend(facts.limit_on_data());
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
            Consequence::CardWhereAttached if answer.was_attached_for_cs => {
                self.card(Domains::Both)
            }
            Consequence::CardWhereAttached => {
                let cs = self.card(Domains::Cs).into_iter().map(|bar| bar.perhaps(DeviceChoice));
                cs.chain(self.card(Domains::Ps)).collect()
            }
            Consequence::Plmn(domains) => self.plmn(domains),
            Consequence::IabNode if self.profile.device.iab => self.plmn(Domains::Both),
            Consequence::IabNode => Vec::new(),
            Consequence::NoCsFallback => vec![NO_CS_FALLBACK],
            Consequence::CsFallbackLater if answer.is_superseded => Vec::new(),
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
                vec![refused(Reach::System, "disabled").perhaps(DeviceChoice)]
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
                    domains: Domains::of(answer.protocol),
                    switch_off: SwitchOff::MayLift,
                    ..refused(Reach::Everywhere, "barred")
                };
                vec![bar.perhaps(Uncertainty::Cause)]
            }
        }
    }

    /// The limits in an accept are not evaluated, so they may hold back any data.
    fn limit_on_data(&self) -> Option<Bar> {
        let state =
            "limited for data by a service gap, a service area or the operator's access categories";
        let bar = Bar {
            holds: Holds::Data,
            switch_off: SwitchOff::MayLift,
            ..Bar::new(Reach::PlmnInSystem, Cause::ServiceRefused, state)
        };
        (self.answer.limits_data && !self.answer.is_superseded)
            .then(|| bar.perhaps(Uncertainty::NotEvaluated))
    }

    fn t3247(&self) -> Period {
        self.answer.t3247.unwrap_or(Period::ENDLESS)
    }

    /// How long a card or network stays forbidden after an unprotected reject. T3247 lifts it, unless the
    /// device has counted as many such rejects as it chooses to bear.
    fn unprotected(&self) -> Period {
        let is_repeated = self.history.is_counted_again(self.answer);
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
                let earliest = end.sure_until.max(self.answer.time.saturating_add(MOMENT));
                protected.sure_until = protected.sure_until.min(earliest);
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
        let is_update = self.answer.procedure == Some(Procedure::Update);
        let special_classes = match wait.is_at_limit {
            // Any other device backs off instead (TS 24.301 5.5.1.2.6 l).
            _ if self.answer.back_off.is_some() => SpecialClasses::BarredAlone,
            // TS 24.301 5.2.2.3.3.
            Some(true) => SpecialClasses::MayIgnore,
            _ => SpecialClasses::Barred,
        };
        let all = Bar {
            domains: Domains::of(self.answer.protocol),
            // After a failed update the device is still paged (TS 24.301 5.2.3.2.2, TS 24.008 4.2.2.2).
            holds: if is_update { Holds::Originating } else { Holds::AllButEmergency },
            period: wait.period,
            special_classes,
            clause: Some(clause),
            ..Bar::new(Reach::Area, Cause::RetryWait, "not tried again")
        };
        let registration = Bar { holds: Holds::Registration, ..all };
        let mut bars = match wait.keeps_service {
            Some(false) => vec![all],
            Some(true) => vec![registration],
            None => {
                let service = Bar { state: "closed to data and calls", ..all };
                vec![service.perhaps(Uncertainty::Registration), registration]
            }
        };
        // TS 24.301 4.5, TS 24.501 4.9.2.
        if wait.is_at_limit == Some(true) && self.answer.place.system != System::GsmUmts {
            let reach = Reach::PlmnOnRadio(self.answer.place.location.radio.family());
            bars.push(Bar { reach, state: "turned off", ..all }.perhaps(Uncertainty::DeviceChoice));
        }
        bars
    }
}
