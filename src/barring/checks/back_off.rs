//! The back-off timers of NAS: T3346, and T3246 in the CS domain.

use super::{nas_config, plmn_selection, subscriber, timers};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::state::device::timers::StartedTimer;
use crate::barring::{Attempt, Cause, Roaming, Timer};
use crate::base::Plmn;
use crate::base::channel::Radio;
use crate::codec::tree::MaybeField;

static CS_BACK_OFF: Rule = Rule::new("extended wait time", "TS 24.008 4.4.4.9")
    .with_caveat("the rejected request is taken to be in this domain");
static PS_BACK_OFF: Rule = Rule { clause: "TS 24.008 4.7.3.1.5", ..CS_BACK_OFF };

/// Holds an attempt back while the extended wait time of its domain runs.
pub(crate) fn check_in_domain(context: &mut Context<'_>) -> Flow {
    if context.is_circuit_switched() {
        check(context, Timer::T3246, &CS_BACK_OFF)
    } else {
        check(context, Timer::T3346, &PS_BACK_OFF)
    }
}

/// Holds an attempt back while the extended wait time runs as `timer`, T3346 or T3246
/// (TS 24.301 5.3.9, 5.5.1.2.6; TS 24.008 4.4.4.9, 4.7.3.1.5).
pub(crate) fn check(context: &mut Context<'_>, timer: Timer, rule: &Rule) -> Flow {
    let cause = if timer == Timer::T3246 { Cause::T3246 } else { Cause::T3346 };
    if !timers::is_running(context, timer) {
        return Ok(());
    }
    let started =
        timers::last_start(context, timer).filter(|_| !context.request.timers.contains(&timer));
    let field = started.map_or(MaybeField::default(), |started| started.cause.view());
    // NAS takes the value up for a request of low priority, and on NB-IoT for any.
    let from_nb_iot =
        started.is_some_and(|started| started.cause.tree.channel().radio() == Radio::NbIot);
    let exemption = if nas_config::is_urgent(context) {
        "does not hold back emergency calls or paging responses"
    } else if !subscriber::special_classes(context).is_empty() {
        "does not hold back a device with a valid class 11-15"
    } else if started.is_some()
        && !from_nb_iot
        && !nas_config::is_configured_for_low_priority(context)
    {
        "is not started, since the device is not set to low priority"
    } else if context.attempt() == Attempt::ExceptionData
        && !started.is_some_and(|started| started.holds_exception_data)
        && nas_config::may_send_exception_data(context)
    {
        "does not hold back exception data, unless it was exception data that was rejected"
    } else if nas_config::overrides(context) && nas_config::is_configured_for_low_priority(context)
    {
        "does not hold back a request that overrides low priority"
    } else if started.is_some_and(|started| has_left_network(context, started)) {
        "stopped when the device moved to another PLMN"
    } else {
        return timers::wait_for(context, timer, rule, cause);
    };
    context.ok(rule, format_args!("{timer} {exemption}"), &[field]);
    Ok(())
}

/// Whether the device has had to, or would, select a network that is not equivalent to the one that
/// rejected it. It stays on that one wherever it is offered, unless it can go home.
fn has_left_network(context: &Context<'_>, started: &StartedTimer) -> bool {
    let is_home = |plmn| {
        subscriber::relation_to(context.profile, plmn)
            .is_some_and(|relation| relation.roaming == Roaming::Home)
    };
    let Some((origin, since)) = started.plmn_lists.split_first() else { return false };
    let asked = context.request.plmn.filter(|asked| origin.contains(asked));
    let selection =
        plmn_selection::select(origin.iter().copied().map(Some), context.profile, asked);
    let Some(first) = selection.plmn else { return false };
    let keeps = |offered: &[Plmn]| match offered.iter().any(|&plmn| is_home(plmn)) {
        true => is_home(first) || asked.is_some() && offered.contains(&first),
        false => offered.is_empty() || offered.contains(&first),
    };
    let here: Vec<Plmn> = match context.request.plmn {
        Some(asked) => vec![asked],
        None => context.question.networks.iter().filter_map(|network| network.plmn).collect(),
    };
    !since.iter().chain([&here]).all(|offered| keeps(offered))
}
