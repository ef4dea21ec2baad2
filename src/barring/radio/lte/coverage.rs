//! The cell selection criterion S, and normal or enhanced coverage (TS 36.304 5.2.3.2).

use super::Sib1;
use crate::barring::checks::signal::Minimum;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::{Coverage, Request};
use crate::codec::tree::{MaybeField, View};
use crate::message::rrc::meaning::{level_dbm, number_in};

static CRITERION: Rule = Rule::new("cell selection", "TS 36.304 5.2.3.2");

/// The minimums that this device can use, in the order tried.
fn minimums<'a>(context: &Context<'_>, sib1: Sib1<'a>) -> Vec<(Coverage, Minimum<'a>)> {
    let device = context.device();
    let offset =
        number_in(sib1.v1530().cell_selection_info_ce_v1530().power_class14d_bm_offset_r15());
    // TS 36.331 5.2.2.7: a device applies the first emission limit that it supports, taken to be the first.
    let additional = sib1.v10j0().freq_band_info_r10().get(0).additional_pmax_r10();
    let compensation = Minimum::compensation(device, sib1.p_max(), additional, offset);
    let row = |coverage, level: MaybeField<'a>, delta: MaybeField<'_>, quality| {
        let dbm = level_dbm(level)? + level_dbm(delta).unwrap_or(0) + compensation;
        Some((coverage, Minimum { dbm, level, quality }))
    };
    let none = MaybeField::default();
    let (mode_a, mode_b) =
        (sib1.v1310().cell_selection_info_ce_r13(), sib1.v1350().cell_selection_info_ce1_r13());
    let delta = sib1.v1360().cell_selection_info_ce1_v1360().delta_rx_lev_min_ce1_v1360();
    let rows = [
        row(
            Coverage::Normal,
            sib1.cell_selection_info().q_rx_lev_min(),
            none,
            sib1.v920().cell_selection_info_v920().q_qual_min_r9(),
        ),
        row(
            Coverage::Enhanced,
            mode_a.q_rx_lev_min_ce_r13(),
            none,
            mode_a.q_qual_min_rsrq_ce_r13(),
        )
        .filter(|_| device.coverage_enhancement),
        row(
            Coverage::Enhanced,
            mode_b.q_rx_lev_min_ce1_r13(),
            delta,
            mode_b.q_qual_min_rsrq_ce1_r13(),
        )
        .filter(|_| device.coverage_enhancement && device.ce_mode_b),
    ];
    rows.into_iter().flatten().collect()
}

/// The device's coverage, if the request, the profile or the RSRP and SIB1 show it.
///
/// A device that meets the criterion for normal coverage counts as being in it, even if it has chosen to
/// use coverage enhancement (TS 36.331 6.3.1, `eab-PerRSRP`).
pub(super) fn coverage(context: &Context<'_>, sib1: Sib1<'_>) -> Option<Coverage> {
    let Request { rsrp, rsrq, coverage: stated, .. } = *context.request;
    let met = minimums(context, sib1)
        .into_iter()
        .find(|(_, minimum)| rsrp.is_some_and(|rsrp| minimum.is_met(rsrp, rsrq)));
    match (met, stated) {
        // If the quality counts and was not given, it may be the reason for the stated coverage.
        (Some((Coverage::Normal, minimum)), _)
            if rsrq.is_some() || !minimum.quality.is_present() =>
        {
            Some(Coverage::Normal)
        }
        (_, Some(stated)) => Some(stated),
        (Some((coverage, _)), None) => Some(coverage),
        (None, None) => (!context.device().coverage_enhancement).then_some(Coverage::Normal),
    }
}

/// Bars a device whose signal meets no minimum. One that states its coverage is camping already.
pub(super) fn check(context: &mut Context<'_>, sib1: Sib1<'_>) -> Flow {
    let (Some(rsrp), None) = (context.request.rsrp, context.request.coverage) else {
        return Ok(());
    };
    let minimums = minimums(context, sib1);
    let met = minimums.iter().find(|(_, minimum)| minimum.is_met(rsrp, context.request.rsrq));
    match met.or(minimums.iter().min_by_key(|(_, minimum)| minimum.dbm)) {
        Some((coverage, minimum)) => {
            minimum.check(context, &CRITERION, format_args!("{coverage} coverage"))
        }
        None => Ok(()),
    }
}
