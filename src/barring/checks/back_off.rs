//! The back-off timers of NAS: T3346, T3246 in the CS domain, and T3448 for data over the control plane.
//!
//! A reject with the cause "congestion" starts them, and so does an extended wait time.

use super::{nas_config, plmn_selection, subscriber, timers};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::state::device::place::System;
use crate::barring::state::device::timers::BackOff;
use crate::barring::{Attempt, Cause, Need, Timer};
use crate::base::Plmn;
use crate::base::channel::Radio;
use crate::codec::tree::MaybeField;

const CHECK: &str = "NAS back-off";
static ATTACH: Rule = Rule::new(CHECK, "TS 24.301 5.5.1.2.6");
static SERVICE: Rule = Rule::new(CHECK, "TS 24.301 5.6.1.6");
static DETACH: Rule = Rule::new(CHECK, "TS 24.301 5.5.2.1");
static FIVE_GS: Rule = Rule::new(CHECK, "TS 24.501 5.3.9");
static CS: Rule = Rule::new(CHECK, "TS 24.008 4.4.4.9");
static GPRS: Rule = Rule::new(CHECK, "TS 24.008 4.7.3.1.5");
static CONTROL_PLANE: Rule = Rule::new(CHECK, "TS 24.301 5.3.9A")
    .with_caveat("the data is taken to go over the control plane");

/// Holds an attempt back while a back-off of its domain runs. `has_priority` is true for a device that
/// a 5G core spares because of an access identity.
pub(crate) fn check(
    context: &mut Context<'_>,
    has_priority: impl Fn(&mut Context<'_>) -> bool,
) -> Flow {
    let system = System::behind(context.cell.radio, context.request.core);
    let rule = match (system, context.attempt()) {
        (System::GsmUmts, _) if context.is_circuit_switched() => &CS,
        (System::GsmUmts, _) => &GPRS,
        (System::FiveGs, _) => &FIVE_GS,
        (System::Eps, Attempt::Attach) => &ATTACH,
        (System::Eps, Attempt::MoSignalling) => &DETACH,
        (System::Eps, _) => &SERVICE,
    };
    let (timer, cause) = match context.is_circuit_switched() {
        true => (Timer::T3246, Cause::T3246),
        false => (Timer::T3346, Cause::T3346),
    };
    wait_for(context, timer, cause, rule, &has_priority)?;
    let is_data = matches!(context.attempt(), Attempt::MoData | Attempt::ExceptionData);
    if is_data && system != System::GsmUmts && context.cell.radio != Radio::Nr {
        wait_for(context, Timer::T3448, Cause::T3448, &CONTROL_PLANE, &has_priority)?;
    }
    Ok(())
}

/// Whether the device has a valid class 11 to 15, which is the priority of EPS, UMTS and GSM.
pub(crate) fn has_special_class(context: &mut Context<'_>) -> bool {
    !subscriber::special_classes(context).is_empty()
}

fn wait_for(
    context: &mut Context<'_>,
    timer: Timer,
    cause: Cause,
    rule: &'static Rule,
    has_priority: &dyn Fn(&mut Context<'_>) -> bool,
) -> Flow {
    let is_stated = context.request.timers.contains(&timer);
    let started = timers::last_start(context, timer).filter(|_| !is_stated);
    let back_off = started.and_then(|started| started.back_off.as_ref());
    // What NAS has told one device says nothing of any other.
    let is_another_devices = back_off.is_some_and(|it| it.is_from_nas)
        && (context.question.is_any_device || context.question.is_one_of_several);
    if !timers::is_running(context, timer) || is_another_devices {
        return Ok(());
    }
    let field = started.map_or(MaybeField::default(), |started| started.cause.view());
    if let Some(exemption) = exemption(context, timer, back_off, has_priority) {
        context.ok(rule, format_args!("{timer} {exemption}"), &[field]);
        return Ok(());
    }
    let Some((started, back_off)) = started.zip(back_off) else {
        return timers::wait_for(context, timer, rule, cause);
    };
    let holds_here = is_in_same_network(context, back_off).unwrap_or_else(|| {
        let (what, assumed) = ("whether the back-off was set in this PLMN", "it was not");
        let fact = MissingFact { rule, what, why: "is not known", assumed, need: Need::PLMN };
        context.assume(fact, 2, &[field]) == 1
    });
    if !holds_here {
        context.ok(
            rule,
            format_args!("{timer} stops when the device moves to another PLMN"),
            &[field],
        );
        return Ok(());
    }
    let period = started.period();
    if period.sure_until == period.until {
        return timers::wait_for(context, timer, rule, cause);
    }
    let earliest = timers::seconds(period.sure_until.max(started.since));
    let ends = format!("{timer} ends between {earliest} and {}", timers::seconds(period.until));
    if period.holds_at(context.now()).is_none() {
        context.note(rule, &ends, &[field]);
        let need = Need::timer(timer.name(), "Ask about a moment after its latest end.");
        let fact = MissingFact {
            rule,
            what: timer.name(),
            why: "may or may not be running",
            assumed: "it is not",
            need,
        };
        if context.assume(fact, 2, &[field]) == 0 {
            return Ok(());
        }
    }
    context.bar(
        rule,
        cause,
        format_args!("{timer} is running, for a time that is not known exactly"),
        &[field],
    );
    Err(context.lifts(format_args!("{ends}{}", started.scope.other_end())))
}

/// Why a running back-off does not hold this attempt, in words that follow the timer's name.
fn exemption(
    context: &mut Context<'_>,
    timer: Timer,
    back_off: Option<&BackOff>,
    has_priority: &dyn Fn(&mut Context<'_>) -> bool,
) -> Option<&'static str> {
    let shown =
        back_off.and_then(|it| it.was_low_priority).filter(|_| !context.question.is_any_device);
    let was_low_priority = |context: &mut Context<'_>| {
        shown.unwrap_or_else(|| nas_config::is_configured_for_low_priority(context))
    };
    let is_packet_signalling =
        context.attempt() == Attempt::Attach || context.question.domain.is_none();
    Some(if nas_config::is_urgent(context) {
        "does not hold back emergency calls or paging responses"
    } else if context.attempt() == Attempt::MoSignalling {
        "does not hold back a detach"
    } else if context.request.connected
        && is_packet_signalling
        && context.cell.radio != Radio::Geran
    {
        // TS 24.008 4.7.5.1.5 j, TS 24.501 5.5.1.3.7.
        "does not hold back a connected device"
    } else if has_priority(context) {
        "does not hold back a device with a valid class 11-15 or a priority identity"
    } else if back_off.is_some_and(|it| it.needs_low_priority) && !was_low_priority(context) {
        "is not started, since the device is not set to low priority"
    } else if context.attempt() == Attempt::ExceptionData
        && (timer == Timer::T3448 || !back_off.is_some_and(|it| it.holds_exception_data))
        && nas_config::may_send_exception_data(context)
    {
        "does not hold back exception data, unless it was exception data that was rejected"
    } else if timer != Timer::T3448 && nas_config::overrides(context) && was_low_priority(context) {
        "does not hold back a request that overrides low priority"
    } else {
        return None;
    })
}

/// Whether the device would use, in this cell, the network that set the back-off or an equivalent one. It
/// stays on that network wherever it is offered, unless it can go home.
fn is_in_same_network(context: &Context<'_>, back_off: &BackOff) -> Option<bool> {
    let (question, origin) = (context.question, &back_off.origin);
    let first = plmn_selection::area_used(origin, question.profile, question.request).plmn;
    let (Some(first), Some(selected)) = (first, question.selection.plmn) else {
        return (origin.cell() == question.cell.number).then_some(true);
    };
    let is_home = |plmn| subscriber::is_home(question.profile, plmn) == Some(true);
    let equivalents = &back_off.equivalent_plmns;
    let is_equivalent = |plmn: Plmn| {
        plmn == first
            || (is_home(plmn) && is_home(first))
            || (equivalents.contains(&plmn) && equivalents.contains(&first))
    };
    let is_free_to_stay = question.request.plmn.is_none() && !is_home(selected);
    let mut offered = question.networks.iter().filter_map(|network| network.plmn);
    Some(is_equivalent(selected) || (is_free_to_stay && offered.any(is_equivalent)))
}
