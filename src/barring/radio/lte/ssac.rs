//! Service-specific access control, which IMS applies to the calls that it starts, in idle and in
//! connected mode (TS 36.331 5.3.3.10, TS 24.173 J.2.1.1).

use super::SIB2;
use super::acb::{Parameters, is_exempt};
use crate::barring::engine::context::{Flow, Inquiry, Rule};
use crate::barring::{Attempt, Cause, Timer};
use crate::codec::tree::View;

static SSAC: Rule = Rule::new("SSAC", "TS 24.173 J.2.1.1");

pub(super) fn applies(inquiry: &Inquiry<'_>) -> bool {
    inquiry.device().ssac && matches!(inquiry.attempt(), Attempt::MoVoice | Attempt::MoVideo)
}

pub(super) fn check(inquiry: &mut Inquiry<'_>) -> Flow {
    if !applies(inquiry) {
        return Ok(());
    }
    let set = Parameters::select(inquiry);
    // A video call takes the video test alone, though it has audio too.
    let (config, timer) = match inquiry.attempt() {
        Attempt::MoVideo => (set.ssac_video, Timer::Tx),
        _ => (set.ssac_voice, Timer::Ty),
    };
    inquiry.wait_for(timer, &SSAC, Cause::Ssac)?;
    if !config.is_present() {
        return Ok(());
    }
    inquiry.ok(&SSAC, "SSAC applies to this call", &[config.spot()]);
    if is_exempt(inquiry, &SSAC, config) {
        return Ok(());
    }
    inquiry.draw(
        &SSAC,
        Cause::Ssac,
        [config.ac_barring_factor(), config.ac_barring_time()],
        timer,
        SIB2.name,
    )
}
