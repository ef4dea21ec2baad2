//! What NAS decides before the radio is asked (TS 24.301 annex D, TS 24.008 annex L).

use super::plmn_selection::Selection;
use super::subscriber::{Category, PlmnRelation, Roaming};
use crate::barring::engine::context::{Context, Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::state::timers::StartedTimer;
use crate::barring::{Attempt, Cause, Domain, Timer};
use crate::base::channel::Radio;
use crate::base::{AccessClasses, Plmn};
use crate::codec::tree::{MaybeField, View};

static SETTINGS: Rule = Rule::new("NAS configuration", "TS 31.102 4.2.94");

const fn setting(what: &'static str, supply: &'static str) -> MissingFact {
    MissingFact { rule: &SETTINGS, what, why: "is not known", supposed: "it is not", supply }
}

const EAB: MissingFact = setting(
    "whether the device is configured for EAB",
    "Say so with --eab or --no-eab, or as nas.eab in the profile.",
);
const OVERRIDE: MissingFact =
    setting("whether overriding EAB is permitted", "Set nas.eab_override in the profile.");
const LOW_PRIORITY: MissingFact =
    setting("whether the device is set to low priority", "Set nas.low_priority in the profile.");
const EXCEPTION_DATA: MissingFact =
    setting("whether exception data is permitted", "Set nas.exception_data in the profile.");

impl Context<'_> {
    fn setting(&mut self, value: Option<bool>, doubt: MissingFact) -> bool {
        value.unwrap_or_else(|| self.doubt(doubt, 2, &[]) == 1)
    }

    pub(crate) fn is_configured_for_eab(&mut self) -> bool {
        self.setting(self.profile.nas.eab, EAB)
    }

    fn may_send_exception_data(&mut self) -> bool {
        self.setting(self.profile.nas.exception_data, EXCEPTION_DATA)
    }

    /// Whether the attempt counts as exception data. Without permission it is ordinary data, which is
    /// reported as a step (TS 24.301 D.1, TS 24.501 4.5.2).
    pub(crate) fn is_exception_data(&mut self) -> bool {
        if self.attempt() != Attempt::ExceptionData {
            return false;
        }
        let permitted = self.may_send_exception_data();
        if !permitted {
            self.note(&SETTINGS, "exception data is not permitted, so this is ordinary data", &[])
                .given("profile nas.exception_data");
        }
        permitted
    }

    /// Whether the attempt is in the CS domain of 2G or 3G.
    pub(crate) fn is_circuit_switched(&self) -> bool {
        self.case.situation.rules().has_domains() && self.request.domain() == Domain::Cs
    }

    /// Whether an override is both asked for and permitted. The CS domain has none (TS 24.008 L.1).
    pub(crate) fn overrides(&mut self) -> bool {
        self.request.override_eab
            && !self.is_circuit_switched()
            && self.setting(self.profile.nas.eab_override, OVERRIDE)
    }

    /// Whether the attempt is one that neither EAB nor low priority ever applies to.
    pub(crate) fn is_urgent(&self) -> bool {
        matches!(self.attempt(), Attempt::Emergency | Attempt::PagingResponse)
    }

    /// Whether the request carries the low priority indicator (TS 24.008 1.8, TS 24.301 4.2A).
    pub(crate) fn is_low_priority(&mut self) -> bool {
        !self.is_urgent()
            && self.setting(self.profile.nas.low_priority, LOW_PRIORITY)
            && self.special_classes().is_empty()
            && !self.overrides()
    }

    /// Whether the attempt is subject to EAB, which is reported as a step. A valid class 11 to 15 is an
    /// exemption if it is among the `exempting` ones.
    pub(crate) fn is_subject_to_eab(&mut self, rule: &Rule, exempting: AccessClasses) -> bool {
        if self.profile.nas.eab != Some(false) && self.is_urgent() {
            let attempt = self.attempt();
            self.ok(rule, format_args!("{attempt} is never subject to EAB"), &[]);
            return false;
        }
        if !self.is_configured_for_eab() {
            self.ok(rule, "device is not configured for EAB", &[]).given("profile nas.eab");
            return false;
        }
        let special = self.special_classes() & exempting;
        if !special.is_empty() {
            self.ok(rule, format_args!("exempt from EAB by {}", special.in_words()), &[])
                .given("profile access_classes");
            return false;
        }
        if self.overrides() {
            self.ok(rule, "EAB is overridden", &[])
                .given("--override-eab, profile nas.eab_override");
            return false;
        }
        if self.request.override_eab {
            let why = if self.is_circuit_switched() {
                "the CS domain has none"
            } else {
                "the profile does not permit one"
            };
            self.note(rule, format_args!("an override of EAB was asked for, but {why}"), &[]);
        }
        let classes = if exempting == AccessClasses::SPECIAL { "valid" } else { "valid and open" };
        self.ok(rule, "device is subject to EAB", &[])
            .given(format_args!("profile nas.eab, no {classes} class 11-15"));
        true
    }

    /// Whether an EAB block could bar this attempt, as far as that is known without supposing anything.
    pub(crate) fn may_be_subject_to_eab(&mut self, exempting: AccessClasses) -> bool {
        let nas = self.profile.nas;
        let exempt = self.case.relation.is_some() && self.special_classes().intersects(exempting);
        let overridden = nas.eab_override.is_some() && self.overrides();
        nas.eab != Some(false) && !self.is_urgent() && !exempt && !overridden
    }

    /// The last test of EAB on every radio: barred if the device is in the category and the bitmap
    /// hits its class (TS 22.011 4.3.4.1). `fields` are the category's and the bitmap's.
    pub(crate) fn apply_eab(
        &mut self,
        rule: &Rule,
        category: Category,
        barred: AccessClasses,
        fields: [MaybeField<'_>; 2],
        block: &str,
    ) -> Flow {
        if !self.is_in_category(category, rule, fields[0]) {
            return Ok(());
        }
        let (hit, own) = self.is_hit_by(barred);
        if !hit {
            self.ok(rule, format_args!("EAB spares {}", (own & !barred).in_words()), &fields[1..]);
            return Ok(());
        }
        let or_override = match self.profile.nas.eab_override {
            Some(true) if !self.is_circuit_switched() => ", or the application overrides EAB",
            _ => "",
        };
        self.bar(rule, Cause::Eab, format_args!("EAB bars {}", own.in_words()), &fields[1..]);
        let whose = if self.knows_ordinary_class() {
            own.in_words().to_string()
        } else {
            "the device's class".into()
        };
        Err(self.lifts(format_args!("{block} stops barring {whose}{or_override}")))
    }

    /// Supposes either answer for a barring block that the device has to read first, and does not hold.
    /// `fields` announce it, or say that it has changed.
    pub(crate) fn await_block(
        &mut self,
        rule: &'static Rule,
        cause: Cause,
        block: &'static str,
        why: &'static str,
        fields: &[MaybeField<'_>],
    ) -> Flow {
        let supply = "Add that block as it is broadcast now; the device itself waits for it.";
        match self.doubt(
            MissingFact { rule, what: block, why, supposed: "it bars nothing", supply },
            2,
            fields,
        ) {
            0 => Ok(()),
            _ => Err(self
                .bar(rule, cause, format_args!("{block} bars the attempt"), &[])
                .lifts(format_args!("{block} changes"))),
        }
    }

    /// Holds an attempt back while the extended wait time runs as `timer`, T3346 or T3246
    /// (TS 24.301 5.3.9, 5.5.1.2.6; TS 24.008 4.4.4.9, 4.7.3.1.5).
    pub(crate) fn back_off(&mut self, timer: Timer, rule: &Rule) -> Flow {
        let cause = if timer == Timer::T3246 { Cause::T3246 } else { Cause::T3346 };
        if !self.is_running(timer) {
            return Ok(());
        }
        let started = self.started(timer).filter(|_| !self.request.timers.contains(&timer));
        let field =
            started.map_or(MaybeField::default(), |started| MaybeField::of(started.cause.field()));
        // NAS takes the value up for a request of low priority, and on NB-IoT for any.
        let from_nb_iot =
            started.is_some_and(|started| started.cause.tree.channel().radio() == Radio::NbIot);
        let exemption = if self.is_urgent() {
            "does not hold back emergency calls or paging responses"
        } else if !self.special_classes().is_empty() {
            "does not hold back a device with a valid class 11-15"
        } else if started.is_some()
            && !from_nb_iot
            && !self.setting(self.profile.nas.low_priority, LOW_PRIORITY)
        {
            "is not started, since the device is not set to low priority"
        } else if self.attempt() == Attempt::ExceptionData
            && !started.is_some_and(|started| started.holds_exception_data)
            && self.may_send_exception_data()
        {
            "does not hold back exception data, unless it was exception data that was rejected"
        } else if self.overrides() && self.setting(self.profile.nas.low_priority, LOW_PRIORITY) {
            "does not hold back a request that overrides low priority"
        } else if started.is_some_and(|started| self.has_left_network(started)) {
            "stopped when the device moved to another PLMN"
        } else {
            return self.wait_for(timer, rule, cause);
        };
        self.ok(rule, format_args!("{timer} {exemption}"), &[field]);
        Ok(())
    }

    /// Whether the device has had to, or would, select a network that is not equivalent to the one that
    /// rejected it. It stays on that one wherever it is offered, unless it can go home.
    fn has_left_network(&self, started: &StartedTimer) -> bool {
        let is_home = |plmn| {
            PlmnRelation::of(self.profile, plmn)
                .is_some_and(|relation| relation.roaming == Roaming::Home)
        };
        let Some((origin, since)) = started.journey.split_first() else { return false };
        let asked = self.request.plmn.filter(|asked| origin.contains(asked));
        let selection = Selection::among(origin.iter().copied().map(Some), self.profile, asked);
        let Some(first) = selection.plmn else { return false };
        let keeps = |offered: &[Plmn]| match offered.iter().any(|&plmn| is_home(plmn)) {
            true => is_home(first) || asked.is_some() && offered.contains(&first),
            false => offered.is_empty() || offered.contains(&first),
        };
        let here: Vec<Plmn> = match self.request.plmn {
            Some(asked) => vec![asked],
            None => self.case.networks.iter().filter_map(|network| network.plmn).collect(),
        };
        !since.iter().chain([&here]).all(|offered| keeps(offered))
    }
}
