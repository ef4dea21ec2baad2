//! Conditions for camping on a cell that several radios have in common.

use std::fmt::Display;

use super::{lifted_bar, nas_config, subscriber};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Attempt, Cause, Need};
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
    /// Whom the flag bars, in words that follow "cell is barred".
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
            flag: ntn.present_if(device.ntn).unwrap_or(self.flag),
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
                .given("request core 5gc");
            return Err(context.lifts("the device uses the 4G core"));
        }
        if !flag.is("barred") {
            context.ok(rule, "cell is open", &[flag]);
            lifted_bar::note(context, rule, flag);
            return Ok(());
        }
        let and_frequency = if self.blocks_frequency { " and its frequency" } else { "" };
        let text =
            format_args!("cell is barred {whom}; the device avoids it{and_frequency} for 300 s");
        context.bar(rule, Cause::CellBarred, text, &[flag, self.reselection]);
        Err(context.lifts(format_args!("{block} no longer bars the cell")))
    }
}

/// Whether the device is connected, so that the conditions for camping do not concern it. That is
/// reported as a step.
pub(crate) fn is_past_camping(context: &mut Context<'_>, rule: &Rule) -> bool {
    if context.request.connected {
        let text = "a connected device does not select the cell, so its status does not count";
        context.ok(rule, text, &[]).given("request connected");
    }
    context.request.connected
}

/// Applies `flag`, the reservation for one of the cell's networks. It counts only if that is the selected
/// network, and so not for a device in limited service, which has none here.
pub(crate) fn check_network_reservation(
    context: &mut Context<'_>,
    rule: &Rule,
    flag: MaybeField<'_>,
    block: &str,
) -> Flow {
    let question = context.question;
    let selected = question.selection.position.and_then(|place| question.networks.get(place));
    match selected.and_then(|network| network.plmn) {
        Some(_) => check_reservation(context, rule, flag, block),
        None => Ok(()),
    }
}

/// A cell that `flag` in `block` reserves for operator use admits only a valid class 11 or 15.
/// Classes 12 to 14 do not help.
pub(crate) fn check_reservation(
    context: &mut Context<'_>,
    rule: &Rule,
    flag: MaybeField<'_>,
    block: &str,
) -> Flow {
    if !flag.is("reserved") {
        lifted_bar::note(context, rule, flag);
        return Ok(());
    }
    let own = subscriber::special_classes(context) & AccessClasses::from_iter([11, 15]);
    if own.is_empty() {
        context.bar(
            rule,
            Cause::CellReserved,
            "cell is reserved for classes 11 and 15 in their home network",
            &[flag],
        );
        return Err(context.lifts(format_args!("{block} no longer reserves the cell")));
    }
    context.ok(rule, format_args!("cell is reserved, but admits {}", own.in_words()), &[flag]);
    Ok(())
}

/// A cell serves `devices` only if it sends `flag`. `key` is the profile's capability.
pub(crate) fn require_support(
    context: &mut Context<'_>,
    rule: &Rule,
    flag: MaybeField<'_>,
    devices: &str,
    key: &str,
) -> Flow {
    let given = format_args!("profile device.{key}");
    if flag.is_present() {
        context.ok(rule, format_args!("cell serves {devices}"), &[flag]).given(given);
        return Ok(());
    }
    context
        .bar(rule, Cause::Unsupported, format_args!("cell does not serve {devices}"), &[flag])
        .given(given);
    Err(context.lifts(format_args!("the cell announces that it serves {devices}")))
}

/// Whether the device is an IAB node, which is reported as a step.
pub(crate) fn is_iab_node(context: &mut Context<'_>, rule: &Rule) -> bool {
    if context.device().iab {
        context
            .ok(rule, "an IAB node is not subject to access control", &[])
            .given("profile device.iab");
    }
    context.device().iab
}

/// Whether the device is connected, which on the 4G core ends the checks and is reported as a step.
pub(crate) fn is_connected(context: &mut Context<'_>, rule: &Rule) -> bool {
    if context.request.connected {
        context
            .ok(rule, "a connected device makes no further check", &[])
            .given("request connected");
    }
    context.request.connected
}

/// Bars all but an emergency call, for the reason `why`.
pub(crate) fn limit_service(
    context: &mut Context<'_>,
    rule: &Rule,
    why: impl Display,
    fields: &[MaybeField<'_>],
    lifts: &str,
) -> Flow {
    let attempts = context.question.attempts;
    let rest = if attempts.contains(&Attempt::Emergency) {
        ", which leaves only emergency calls"
    } else {
        ""
    };
    let text = format_args!("{why}{rest}");
    if nas_config::is_emergency_call(context) {
        context.ok(rule, text, fields);
        return Ok(());
    }
    Err(context.bar(rule, Cause::LimitedService, text, fields).lifts(lifts))
}

/// A cell that `flag` closes gives normal service only to the group with this `identity`. Returns
/// whether the device is in limited service.
pub(crate) fn require_csg(
    context: &mut Context<'_>,
    rule: &'static Rule,
    flag: MaybeField<'_>,
    identity: MaybeField<'_>,
) -> Flow<bool> {
    let fact = MissingFact {
        rule,
        what: "whether the device belongs to the cell's closed subscriber group",
        why: "is not known",
        assumed: "it does",
        need: Need::setting("device.csg_ids")
            .saying("List the device's groups as device.csg_ids in the profile."),
    };
    let fields = [flag, identity];
    let member = match &context.device().csg_ids {
        Some(own) => own.iter().any(|&id| identity.unsigned() == Some(id.into())),
        None => context.assume(fact, 2, &fields) == 0,
    };
    if member {
        context.ok(rule, "device belongs to the closed subscriber group", &fields);
    } else {
        let why = "device is outside the closed subscriber group";
        limit_service(context, rule, why, &fields, "the device joins the group")?;
    }
    Ok(!member)
}

/// An emergency call in limited service needs `support`, a form of `ims-EmergencySupport`.
pub(crate) fn require_emergency_support(
    context: &mut Context<'_>,
    rule: &Rule,
    support: MaybeField<'_>,
) -> Flow {
    if support.is_present() {
        return Ok(());
    }
    context.bar(
        rule,
        Cause::LimitedService,
        "cell takes no emergency calls in limited service",
        &[support],
    );
    Err(context
        .lifts("the device gets normal service, or the cell announces IMS emergency support"))
}

/// One of the cell's `bands` must be among the device's `own`, which the profile gives as `key`.
pub(crate) fn require_band(
    context: &mut Context<'_>,
    rule: &Rule,
    bands: &[MaybeField<'_>],
    own: Option<&[u16]>,
    key: &str,
) -> Flow {
    let Some(own) = own else {
        return Ok(());
    };
    match bands.iter().find(|band| own.iter().any(|&own| band.integer() == Some(own.into()))) {
        Some(&band) => context
            .ok(rule, "device supports a band of the cell", &[band])
            .given(format_args!("profile device.{key}")),
        None => {
            context.bar(
                rule,
                Cause::Unsupported,
                "device supports none of the cell's bands",
                bands,
            );
            return Err(context
                .given(format_args!("profile device.{key}"))
                .lifts("the cell adds a band that the device supports"));
        }
    };
    Ok(())
}
