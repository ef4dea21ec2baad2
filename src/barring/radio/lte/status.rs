//! Whether the device may camp on the cell at all (TS 36.304 4.3, 5.3.1; TS 36.331 5.2.2.5, 5.2.2.7).

use super::sib1::{plmn_entries, plmn_entries_5gc};
use super::{MIB, SIB1, Sib1, VALIDITY, coverage};
use crate::barring::checks::cell_status::{self, CellBarred};
use crate::barring::checks::plmn_selection;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::state::cell::sysinfo::{Block, SysInfo};
use crate::barring::{Cause, Core, Need};
use crate::base::channel::Radio;
use crate::codec::tree::{MaybeField, View};
use crate::message::rrc::lte::view::MasterInformationBlock;

static STATUS: Rule = Rule::new("cell status", "TS 36.304 5.3.1");
static SERVICE: Rule = Rule::new("normal service", "TS 36.304 4.3");
static SIB1_BR: Rule = Rule::new("device support", "TS 36.331 5.2.2.5");
static SUPPORT: Rule = Rule::new("device support", "TS 36.331 5.2.2.7");

pub(super) fn check(context: &mut Context<'_>) -> Flow {
    if cell_status::is_past_camping(context, &STATUS) {
        return Ok(());
    }
    let Some(sib1) = context.block::<Sib1<'_>>(SIB1, &VALIDITY).present() else {
        return Ok(());
    };
    if context.device().iab {
        iab_support(context, sib1)?;
    } else {
        barred_and_reserved(context, sib1)?;
    }
    device_support(context, sib1)?;
    coverage::check(context, sib1)?;
    normal_service(context, sib1)
}

/// Whether the device reads the `-CRS` flags in place of the ordinary ones. They are mandatory in
/// their extension, so they are often there and mean nothing.
fn uses_crs_flags(context: &Context<'_>, sib1: Sib1<'_>) -> bool {
    let config = sib1.v1530().crs_intf_mitig_config_r15();
    let muted = match context.cell.radio {
        Radio::LteM => config.crs_intf_mitig_num_pr_bs(),
        _ => config.crs_intf_mitig_enabled(),
    };
    context.device().crs_muting && muted.is_present()
}

fn barred_and_reserved<'a>(context: &mut Context<'a>, sib1: Sib1<'a>) -> Flow {
    let (access, later) = (sib1.cell_access_related_info(), sib1.v1530());
    let crs = uses_crs_flags(context, sib1);
    let choose = |ordinary, muted: MaybeField<'a>| muted.present_if(crs).unwrap_or(ordinary);
    let flag = choose(access.cell_barred(), later.cell_barred_crs_r15());
    let mut barred = CellBarred::new(flag, access.intra_freq_reselection(), SIB1.name);
    // A barred CSG cell does not block its frequency.
    barred.blocks_frequency &= !access.csg_indication().is_true();

    // Without a list of networks the cell has no 5G core, and no place in the list matters.
    let position = context.question.selection.position.unwrap_or(0);
    let (barred, reservation) = if context.request.core == Core::FiveGc {
        let (flags, entry) =
            (later.cell_access_related_info_5gc_r15(), plmn_entries_5gc(sib1).nth(position));
        (
            barred.on_5gc(choose(flags.cell_barred_5gc_r15(), flags.cell_barred_5gc_crs_r15())),
            entry.map(|entry| {
                choose(
                    entry.cell_reserved_for_operator_use_r15(),
                    entry.cell_reserved_for_operator_use_crs_r15(),
                )
            }),
        )
    } else {
        let ntn = sib1.v1700().cell_access_related_info_ntn_r17().cell_barred_ntn_r17();
        let muted =
            later.plmn_identity_list_v1530().get(position).cell_reserved_for_operator_use_crs_r15();
        (
            barred.or_ntn(ntn, context.device()),
            plmn_entries(sib1)
                .nth(position)
                .map(|entry| choose(entry.cell_reserved_for_operator_use(), muted)),
        )
    };
    barred.check(context, &STATUS)?;
    let reservation = reservation.unwrap_or_default();
    cell_status::check_network_reservation(context, &STATUS, reservation, SIB1.name)
}

fn iab_support<'a>(context: &mut Context<'a>, sib1: Sib1<'a>) -> Flow {
    let list = sib1.v1610().plmn_identity_list_v1610();
    let support = plmn_selection::entry_at_position(context, list, &STATUS)?.iab_support_r16();
    cell_status::require_support(context, &STATUS, support, "IAB nodes", "iab")
}

/// A bandwidth-reduced device reads SIB1-BR and never the wideband SIB1 (TS 36.331 5.2.2.3). If only the
/// wideband broadcast is held, the other may say the same or bar nothing.
pub(super) fn heed_own_broadcast(context: &mut Context<'_>) {
    let sib1: Sib1<'_> = context.sysinfo().latest(SIB1);
    if !context.device().lte_m || context.cell.radio == Radio::LteM || !sib1.is_present() {
        return;
    }
    context.expect_block(Block::named("SIB1-BR"));
    let fact = MissingFact {
        rule: &SIB1_BR,
        what: "SIB1-BR, which this device reads in place of SIB1,",
        why: "was not seen",
        assumed: "it bars nothing",
        need: Need::message("SIB1-BR"),
    };
    if context.assume(fact, 2, &[]) == 0 {
        context.sysinfo = SysInfo::EMPTY;
    }
}

/// The one check that needs only the MIB.
pub(super) fn bandwidth_reduced_support(context: &mut Context<'_>) -> Flow {
    let schedule =
        context.valid_block::<MasterInformationBlock<'_>>(MIB).scheduling_info_sib1_br_r13();
    if context.device().lte_m && !context.request.connected && schedule.integer() == Some(0) {
        context.bar(
            &SIB1_BR,
            Cause::Unsupported,
            "cell sends no SIB1-BR, so it does not serve LTE-M",
            &[schedule],
        );
        return Err(context.given("profile device.lte_m").lifts("the MIB schedules SIB1-BR"));
    }
    Ok(())
}

fn device_support(context: &mut Context<'_>, sib1: Sib1<'_>) -> Flow {
    if context.device().category_0 {
        let allowed = sib1.v1250().cell_access_related_info_v1250().category0_allowed_r12();
        cell_status::require_support(
            context,
            &SUPPORT,
            allowed,
            "category 0 devices",
            "category_0",
        )?;
    }
    if context.device().bands.is_none() {
        return Ok(());
    }
    // A band above 64 is sent as 64, with its number at the same place of the extension.
    let (extension, extended_list) = (sib1.v9e0(), sib1.v9e0().multi_band_info_list_v9e0());
    let main = extension.freq_band_indicator_v9e0().present().unwrap_or(sib1.freq_band_indicator());
    let others = sib1.v8h0().multi_band_info_list().iter().enumerate();
    let others = others.map(|(place, band)| {
        extended_list.get(place).freq_band_indicator_v9e0().present().unwrap_or(band)
    });
    cell_status::require_band(
        context,
        &SUPPORT,
        &[main].into_iter().chain(others).collect::<Vec<_>>(),
        context.device().bands.as_deref(),
        "bands",
    )
}

/// A device without its network or its closed subscriber group here can only call for help.
fn normal_service(context: &mut Context<'_>, sib1: Sib1<'_>) -> Flow {
    if !(plmn_selection::require_network(context, &SERVICE)? || lacks_csg(context, sib1)?) {
        return Ok(());
    }
    let support = match context.request.core {
        Core::Epc => sib1.v920().ims_emergency_support_r9(),
        Core::FiveGc => sib1.v1530().ims_emergency_support5_gc_r15(),
    };
    cell_status::require_emergency_support(context, &SERVICE, support)
}

fn lacks_csg(context: &mut Context<'_>, sib1: Sib1<'_>) -> Flow<bool> {
    let access = sib1.cell_access_related_info();
    // Without the indication, a cell with a CSG identity is a hybrid one, open to all.
    if !access.csg_indication().is_true() || context.device().iab {
        return Ok(false);
    }
    cell_status::require_csg(context, &SERVICE, access.csg_indication(), access.csg_identity())
}
