//! Holding an attempt back while a timer runs.

use std::fmt::{self, Display};
use std::time::Duration;

use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule, Stop};
use crate::barring::state::device::place::System;
use crate::barring::state::device::timers::StartedTimer;
use crate::barring::{Cause, Timer};
use crate::codec::tree::MaybeField;

/// The last start of a timer that applies in this cell, whether or not it has run out.
pub(crate) fn last_start<'a>(context: &Context<'a>, timer: Timer) -> Option<&'a StartedTimer> {
    // An implicit reject is said to every device that hears it.
    let is_for_all = matches!(timer, Timer::T3234 | Timer::T3236);
    let device = if is_for_all { context.cell.device } else { context.question.device? };
    let is_on_5g_core = System::behind(context.cell.radio, context.request.core) == System::FiveGs;
    let mut applying = device.timers.applying_in(context.cell.number);
    applying.find(|started| started.timer == timer && (is_on_5g_core || !started.is_for_5g_core))
}

/// Whether a timer is running, by the messages or by the request.
pub(crate) fn is_running(context: &Context<'_>, timer: Timer) -> bool {
    context.request.timers.contains(&timer)
        || last_start(context, timer).is_some_and(|started| started.until > context.now())
}

/// Bars the attempt if the timer is running.
pub(crate) fn wait_for(context: &mut Context<'_>, timer: Timer, rule: &Rule, cause: Cause) -> Flow {
    if context.request.timers.contains(&timer) {
        context
            .bar(rule, cause, format_args!("{timer} is running"), &[])
            .given(format_args!("timer {timer}"));
        context.lifts(format_args!("{timer} ends"));
        return Err(Stop::Decided);
    }
    let Some(started) = last_start(context, timer) else {
        return Ok(());
    };
    let field = started.cause.view();
    wait_until(context, started, started.until, field, rule, cause)
}

/// Bars the attempt until `end`, at which `field` makes a timer run out.
pub(crate) fn wait_until(
    context: &mut Context<'_>,
    started: &StartedTimer,
    end: Duration,
    field: MaybeField<'_>,
    rule: &Rule,
    cause: Cause,
) -> Flow {
    let (timer, until) = (started.timer, seconds(end));
    if end <= context.now() {
        context.ok(rule, format_args!("{timer} ended at {until}"), &[field]);
        return Ok(());
    }
    let left = seconds(end - context.now());
    let text = format_args!("{timer} runs for another {left}");
    context
        .bar(rule, cause, text, &[field])
        .given("the reject is taken as addressed to this device");
    let or_else = started.scope.other_end();
    Err(context.lifts(format_args!("{timer} ends at {until}{or_else}")))
}

/// A time as `12.5 s`, to the millisecond.
pub(crate) fn seconds(time: Duration) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{} s", (time.as_secs_f64() * 1e3).round() / 1e3))
}
