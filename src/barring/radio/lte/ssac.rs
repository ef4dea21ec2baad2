//! Service-specific access control, which IMS applies to the calls that it starts, in idle and in
//! connected mode (TS 36.331 5.3.3.10, TS 24.173 J.2.1.1).

use super::SIB2;
use super::acb::{Parameters, is_exempt};
use crate::barring::checks::{factor, timers};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::{Attempt, Cause, Timer};
use crate::codec::tree::View;

static SSAC: Rule = Rule::new("SSAC", "TS 24.173 J.2.1.1");

pub(super) fn applies(context: &Context<'_>) -> bool {
    context.device().ssac && matches!(context.attempt(), Attempt::MoVoice | Attempt::MoVideo)
}

pub(super) fn check(context: &mut Context<'_>) -> Flow {
    if !applies(context) {
        return Ok(());
    }
    let set = Parameters::select(context);
    // A video call takes the video test alone, though it has audio too.
    let (config, timer) = match context.attempt() {
        Attempt::MoVideo => (set.ssac_video, Timer::Tx),
        _ => (set.ssac_voice, Timer::Ty),
    };
    timers::wait_for(context, timer, &SSAC, Cause::Ssac)?;
    if !config.is_present() {
        return Ok(());
    }
    context.ok(&SSAC, "SSAC applies to this call", &[config.untyped()]);
    if is_exempt(context, &SSAC, config) {
        return Ok(());
    }
    factor::draw(
        context,
        &SSAC,
        Cause::Ssac,
        [config.ac_barring_factor(), config.ac_barring_time()],
        timer,
        SIB2.name,
    )
}
