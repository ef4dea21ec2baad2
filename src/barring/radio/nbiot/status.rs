//! Whether the device may camp on an NB-IoT cell at all (TS 36.304 5.2.3.2a, 5.3.1).

use super::{SIB1, Sib1, VALIDITY};
use crate::barring::Core;
use crate::barring::checks::cell_status::{self, CellBarred};
use crate::barring::checks::plmn_selection;
use crate::barring::checks::signal::Minimum;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::codec::tree::{MaybeField, View};
use crate::message::rrc::meaning::{level_dbm, number_in};

static STATUS: Rule = Rule::new("cell status", "TS 36.304 5.3.1");
static SERVICE: Rule = Rule::new("normal service", "TS 36.304 4.3");
static SUPPORT: Rule = Rule::new("device support", "TS 36.331 5.2.2.7");
static CRITERION: Rule = Rule::new("cell selection", "TS 36.304 5.2.3.2a");

pub(super) fn check(context: &mut Context<'_>) -> Flow {
    if cell_status::is_past_camping(context, &STATUS) {
        return Ok(());
    }
    let Some(sib1) = context.block::<Sib1<'_>>(SIB1, &VALIDITY).present() else {
        return Ok(());
    };
    barred_and_reserved(context, sib1)?;
    if context.device().bands.is_some() {
        let others = sib1
            .multi_band_info_list_r13()
            .iter()
            .filter_map(|info| info.freq_band_indicator_r13().present());
        let bands: Vec<_> = [sib1.freq_band_indicator_r13()].into_iter().chain(others).collect();
        cell_status::require_band(
            context,
            &SUPPORT,
            &bands,
            context.device().bands.as_deref(),
            "bands",
        )?;
    }
    if context.request.rsrp.is_some() {
        minimum(context, sib1).check(context, &CRITERION, "camping")?;
    }
    plmn_selection::require_network(context, &SERVICE).map(drop)
}

fn barred_and_reserved<'a>(context: &mut Context<'a>, sib1: Sib1<'a>) -> Flow {
    let (access, fivegc) =
        (sib1.cell_access_related_info_r13(), sib1.v1610().cell_access_related_info_5gc_r16());
    let ordinary =
        CellBarred::new(access.cell_barred_r13(), access.intra_freq_reselection_r13(), SIB1.name);
    let ntn = sib1.v1700().cell_access_related_info_ntn_r17().cell_barred_ntn_r17();
    let barred = match context.request.core {
        Core::FiveGc => ordinary.on_5gc(fivegc.cell_barred_5gc_r16()),
        Core::Epc => ordinary.or_ntn(ntn, context.device()),
    };
    barred.check(context, &STATUS)?;
    let reservation =
        reservation(sib1, context.request.core, plmn_selection::position(context, sib1));
    cell_status::check_network_reservation(context, &STATUS, reservation, SIB1.name)
}

/// The reservation flag of the network at this position.
pub(super) fn reservation(sib1: Sib1<'_>, core: Core, position: usize) -> MaybeField<'_> {
    let (epc, fivegc) =
        (sib1.cell_access_related_info_r13(), sib1.v1610().cell_access_related_info_5gc_r16());
    match core {
        Core::Epc => {
            epc.plmn_identity_list_r13().get(position).cell_reserved_for_operator_use_r13()
        }
        Core::FiveGc => {
            fivegc.plmn_identity_list_r16().get(position).cell_reserved_for_operator_use_r16()
        }
    }
}

/// There is one criterion, which is stricter for a device that may not use enhanced coverage.
fn minimum<'a>(context: &Context<'_>, sib1: Sib1<'a>) -> Minimum<'a> {
    let (device, info) = (context.device(), sib1.cell_selection_info_r13());
    let offsets = sib1.v1430().cell_selection_info_v1430();
    let level = info.q_rx_lev_min_r13();
    let delta = sib1.v1350().cell_selection_info_v1350().delta_rx_lev_min_v1350();
    let unauthorised =
        number_in(offsets.ce_authorisation_offset_r14()).filter(|_| !device.coverage_enhancement);
    let compensation = Minimum::compensation(
        device,
        sib1.p_max_r13(),
        sib1.freq_band_info_r13().get(0).additional_pmax_r13(),
        number_in(offsets.power_class14d_bm_offset_r14()),
    );
    let terms = [level_dbm(level), level_dbm(delta), unauthorised.map(i64::from)];
    Minimum {
        dbm: terms.into_iter().flatten().sum::<i64>() + compensation,
        level,
        quality: info.q_qual_min_r13(),
    }
}
