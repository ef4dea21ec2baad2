//! Conditions for camping on a cell that several radios have in common.

use std::fmt::Display;

use crate::barring::engine::context::{Context, Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Attempt, Cause};
use crate::base::AccessClasses;
use crate::codec::tree::{MaybeField, View};
use crate::usim::Device;

/// A `cellBarred` flag of E-UTRA or NR. No class and no emergency gets past it.
#[derive(Clone, Copy)]
pub(crate) struct CellBarred<'a> {
    /// Only the flag for a 5G core may be absent.
    pub flag: MaybeField<'a>,
    /// The message that sends it.
    pub block: &'static str,
    /// Words to follow "cell is barred".
    pub whom: &'a str,
    /// `intraFreqReselection`, and whether it makes the device avoid the whole frequency.
    pub reselection: MaybeField<'a>,
    pub blocks_frequency: bool,
}

impl<'a> CellBarred<'a> {
    pub(crate) fn new(
        flag: MaybeField<'a>,
        reselection: MaybeField<'a>,
        block: &'static str,
    ) -> Self {
        Self {
            flag,
            block,
            whom: "for every class",
            reselection,
            blocks_frequency: reselection.is("notAllowed"),
        }
    }

    /// On E-UTRA, an NTN device obeys `cellBarred-NTN` instead, if the cell sends it.
    pub(crate) fn or_ntn(self, ntn: MaybeField<'a>, device: &Device) -> Self {
        Self {
            flag: ntn.present().filter(|_| device.ntn).unwrap_or(self.flag),
            whom: if ntn.is("notBarred") { "for all but NTN devices" } else { self.whom },
            ..self
        }
    }

    /// On a 5G core, E-UTRA has this flag instead. A cell without it has no such core.
    pub(crate) fn on_5gc(self, flag: MaybeField<'a>) -> Self {
        Self { flag, whom: "for its 5G core", ..self }
    }

    pub(crate) fn check(self, context: &mut Context<'_>, rule: &Rule) -> Flow {
        let Self { flag, block, whom, .. } = self;
        if !flag.is_present() {
            context
                .bar(rule, Cause::Unsupported, "cell has no 5G core", &[flag])
                .given("--core 5gc");
            return Err(context.lifts("the device uses the 4G core"));
        }
        if !flag.is("barred") {
            context.ok(rule, "cell is open", &[flag]);
            return Ok(());
        }
        let and_frequency = if self.blocks_frequency { " and its frequency" } else { "" };
        let text =
            format_args!("cell is barred {whom}; the device avoids it{and_frequency} for 300 s");
        context.bar(rule, Cause::CellBarred, text, &[flag, self.reselection]);
        Err(context.lifts(format_args!("{block} no longer bars the cell")))
    }
}

impl Context<'_> {
    /// A cell that `flag` in `block` reserves for operator use admits only a valid class 11 or 15.
    /// Classes 12 to 14 do not help.
    pub(crate) fn require_operator_class(
        &mut self,
        rule: &Rule,
        flag: MaybeField<'_>,
        block: &str,
    ) -> Flow {
        let own = self.special_classes() & AccessClasses::from_iter([11, 15]);
        if own.is_empty() {
            self.bar(
                rule,
                Cause::CellReserved,
                "cell is reserved for classes 11 and 15 in their home network",
                &[flag],
            );
            return Err(self.lifts(format_args!("{block} no longer reserves the cell")));
        }
        self.ok(rule, format_args!("cell is reserved, but admits {}", own.in_words()), &[flag]);
        Ok(())
    }

    /// A cell serves `devices` only if it sends `flag`. `key` is the profile's capability.
    pub(crate) fn require_support(
        &mut self,
        rule: &Rule,
        flag: MaybeField<'_>,
        devices: &str,
        key: &str,
    ) -> Flow {
        let given = format_args!("profile device.{key}");
        if flag.is_present() {
            self.ok(rule, format_args!("cell serves {devices}"), &[flag]).given(given);
            return Ok(());
        }
        self.bar(rule, Cause::Unsupported, format_args!("cell does not serve {devices}"), &[flag])
            .given(given);
        Err(self.lifts(format_args!("the cell announces that it serves {devices}")))
    }

    /// Whether the device is an IAB node, which is reported as a step.
    pub(crate) fn is_iab_node(&mut self, rule: &Rule) -> bool {
        if self.device().iab {
            self.ok(rule, "an IAB node is not subject to access control", &[])
                .given("profile device.iab");
        }
        self.device().iab
    }

    /// Whether the device is connected, which on the 4G core ends the checks and is reported as a step.
    pub(crate) fn is_connected(&mut self, rule: &Rule) -> bool {
        if self.request.connected {
            self.ok(rule, "a connected device makes no further check", &[]).given("--connected");
        }
        self.request.connected
    }

    /// Bars all but an emergency call, for the reason `why`.
    pub(crate) fn limit_service(
        &mut self,
        rule: &Rule,
        why: impl Display,
        fields: &[MaybeField<'_>],
        lifts: &str,
    ) -> Flow {
        let attempts = self.case.situation.rules().attempts(self.request.core);
        let rest = if attempts.contains(&Attempt::Emergency) {
            ", which leaves only emergency calls"
        } else {
            ""
        };
        let text = format_args!("{why}{rest}");
        if self.attempt() == Attempt::Emergency {
            self.ok(rule, text, fields);
            return Ok(());
        }
        Err(self.bar(rule, Cause::LimitedService, text, fields).lifts(lifts))
    }

    /// A cell that `flag` closes gives normal service only to the group with this `identity`. Returns
    /// whether the device is in limited service.
    pub(crate) fn require_csg(
        &mut self,
        rule: &'static Rule,
        flag: MaybeField<'_>,
        identity: MaybeField<'_>,
    ) -> Flow<bool> {
        let doubt = MissingFact {
            rule,
            what: "whether the device belongs to the cell's closed subscriber group",
            why: "is not known",
            supposed: "it does",
            supply: "List the device's groups as device.csg_ids in the profile.",
        };
        let fields = [flag, identity];
        let member = match &self.device().csg_ids {
            Some(own) => own.iter().any(|&id| identity.unsigned() == Some(id.into())),
            None => self.doubt(doubt, 2, &fields) == 0,
        };
        if member {
            self.ok(rule, "device belongs to the closed subscriber group", &fields);
        } else {
            let why = "device is outside the closed subscriber group";
            self.limit_service(rule, why, &fields, "the device joins the group")?;
        }
        Ok(!member)
    }

    /// An emergency call in limited service needs `support`, a form of `ims-EmergencySupport`.
    pub(crate) fn require_emergency_support(
        &mut self,
        rule: &Rule,
        support: MaybeField<'_>,
    ) -> Flow {
        if support.is_present() {
            return Ok(());
        }
        self.bar(
            rule,
            Cause::LimitedService,
            "cell takes no emergency calls in limited service",
            &[support],
        );
        Err(self.lifts("the device gets normal service, or SIB1 offers ims-EmergencySupport"))
    }

    /// One of the cell's `bands` must be among the device's `own`, which the profile gives as `key`.
    pub(crate) fn require_band(
        &mut self,
        rule: &Rule,
        bands: &[MaybeField<'_>],
        own: Option<&[u16]>,
        key: &str,
    ) -> Flow {
        let Some(own) = own else {
            return Ok(());
        };
        match bands.iter().find(|band| own.iter().any(|&own| band.integer() == Some(own.into()))) {
            Some(&band) => self
                .ok(rule, "device supports a band of the cell", &[band])
                .given(format_args!("profile device.{key}")),
            None => {
                self.bar(
                    rule,
                    Cause::Unsupported,
                    "device supports none of the cell's bands",
                    bands,
                );
                return Err(self
                    .given(format_args!("profile device.{key}"))
                    .lifts("the cell adds a band that the device supports"));
            }
        };
        Ok(())
    }
}
