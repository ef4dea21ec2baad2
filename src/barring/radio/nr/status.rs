//! Whether the device may camp on an NR cell at all (TS 38.304 5.3.1; TS 38.331 5.2.2.4.1, 5.2.2.4.2).

use super::networks::{self, Entry, Kind};
use super::{MIB, SERVICE, SIB1, STATUS, SUPPORT, reduced};
use crate::barring::checks::cell_status::{self, CellBarred};
use crate::barring::checks::signal::Minimum;
use crate::barring::checks::{lifted_bar, plmn_selection};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Cause, Need, NeedKind};
use crate::codec::tree::{MaybeField, View};
use crate::message::rrc::meaning::level_dbm;
use crate::message::rrc::nr::view::{Mib, Sib1};
use crate::usim::Device;

static AREA: Rule = Rule::new("tracking area", "TS 38.331 5.2.2.4.2");
static CRITERION: Rule = Rule::new("cell selection", "TS 38.304 5.2.3.2");

const SUPPLEMENTARY_UPLINK: MissingFact = MissingFact {
    rule: &CRITERION,
    what: "whether the device supports the cell's supplementary uplink",
    why: "is not known",
    assumed: "it does",
    need: Need::new(
        NeedKind::Unobservable,
        "Compare the RSRP with twice q-RxLevMinSUL if the device supports that uplink, and else with twice q-RxLevMin.",
    ),
};

const ENERGY_SAVING: MissingFact = MissingFact {
    rule: &STATUS,
    what: "whether SIB1 opens the barred cell to NES devices",
    why: "is not known",
    assumed: "it does",
    need: Need::message("SIB1"),
};

/// The first band of frequency range 2, in which `p-Max` does not count.
const FIRST_FR2_BAND: i64 = 257;

/// Whether the MIB's `cellBarred` can bar this device. By its mere presence, `cellBarredNES` opens the cell.
pub(super) fn heeds_mib(device: &Device, sib1: Sib1<'_>) -> bool {
    !(device.iab
        || uses_satellites(device)
        || device.atg
        || (device.nes && sib1.v1800().cell_barred_nes_r18().is_present()))
}

fn uses_satellites(device: &Device) -> bool {
    device.ntn || device.fixed_vsat || device.mobile_vsat
}

/// `sib1` is absent if it is not held.
pub(super) fn check<'a>(context: &mut Context<'a>, sib1: Sib1<'a>) -> Flow {
    if cell_status::is_past_camping(context, &STATUS) {
        return Ok(());
    }
    mib(context, sib1)?;
    if !sib1.is_present() {
        return Ok(());
    }
    let entries = networks::entries(sib1);
    let Some(entry) = entries.get(plmn_selection::position(context, sib1)) else {
        return Ok(());
    };
    if context.device().iab {
        cell_status::require_support(context, &SUPPORT, entry.iab_support, "IAB nodes", "iab")?;
    } else {
        special_access(context, sib1)?;
        reduced::check(context, sib1)?;
        reservations(context, sib1, &entries)?;
        cell_status::check_network_reservation(context, &STATUS, entry.reservation, SIB1.name)?;
    }
    // A device whose network is not offered may camp for limited service in that of any other.
    let may_use_other = plmn_selection::network_not_offered(context).is_some()
        && entries.iter().any(|other| other.area.is_present());
    if !entry.area.is_present() && !may_use_other {
        let text = "this PLMN has no tracking area here, as in a cell for non-standalone use only";
        context.bar(&AREA, Cause::CellBarred, text, &[entry.area]);
        return Err(context.lifts("SIB1 gives the PLMN, or one equivalent to it, a tracking area"));
    }
    radio(context, sib1)?;
    normal_service(context, sib1, &entries, entry)
}

fn mib<'a>(context: &mut Context<'a>, sib1: Sib1<'a>) -> Flow {
    let Some(mib) = context.valid_block::<Mib<'_>>(MIB).present() else {
        return Ok(());
    };
    let (device, flag) = (context.device(), mib.cell_barred());
    if !heeds_mib(device, sib1) {
        if flag.is("barred") {
            let opener = sib1.v1800().cell_barred_nes_r18().present_if(device.nes);
            context
                .ok(
                    &STATUS,
                    "the MIB's bar does not apply to this device",
                    &[flag, opener.unwrap_or_default()],
                )
                .given("profile [device]");
        }
        return Ok(());
    }
    if flag.is("barred")
        && device.nes
        && !sib1.is_present()
        && context.assume(ENERGY_SAVING, 2, &[flag]) == 0
    {
        return Ok(());
    }
    let reselection = reduced::reselection(device, sib1).present();
    let cell_barred =
        CellBarred::new(flag, reselection.unwrap_or(mib.intra_freq_reselection()), MIB.name);
    CellBarred { whom: "by its MIB", ..cell_barred }.check(context, &STATUS)
}

/// Satellite and air-to-ground access have flags of their own, which bar by being absent too.
fn special_access(context: &mut Context<'_>, sib1: Sib1<'_>) -> Flow {
    let (device, later) = (context.device(), sib1.v1800());
    let flags = [
        (uses_satellites(device), sib1.v1700().cell_barred_ntn_r17(), "satellite access", "ntn"),
        (device.fixed_vsat, later.cell_barred_fixed_vsat_r18(), "fixed VSATs", "fixed_vsat"),
        (device.mobile_vsat, later.cell_barred_mobile_vsat_r18(), "mobile VSATs", "mobile_vsat"),
        (device.atg, later.cell_barred_atg_r18(), "air-to-ground access", "atg"),
    ];
    for (_, flag, devices, key) in flags.into_iter().filter(|(applies, ..)| *applies) {
        if flag.is("barred") {
            let whom = &format!("for {devices}");
            return CellBarred { whom, ..CellBarred::new(flag, MaybeField::default(), SIB1.name) }
                .check(context, &STATUS);
        }
        cell_status::require_support(context, &STATUS, flag, devices, key)?;
        lifted_bar::note(context, &STATUS, flag);
    }
    Ok(())
}

/// The two reservations of the whole cell. No access identity helps.
fn reservations(context: &mut Context<'_>, sib1: Sib1<'_>, entries: &[Entry<'_>]) -> Flow {
    let (access, device) = (sib1.cell_access_related_info(), context.device());
    let is_capable = entries.iter().any(|entry| match entry.kind {
        Kind::Public => false,
        Kind::Groups(_) => !device.cag_ids.is_empty(),
        Kind::StandAlone(_) => device.nid.is_some(),
    });
    let (future, other) =
        (access.cell_reserved_for_future_use_r16(), access.cell_reserved_for_other_use());
    let (flag, purpose) = if future.is_present() {
        (future, "future use")
    } else if !other.is_present() || is_capable {
        return Ok(());
    } else if access.npn_identity_info_list_r16().is_present() {
        (other, "its private networks, of a kind that the device does not use")
    } else {
        (other, "other use")
    };
    context.bar(
        &STATUS,
        Cause::CellReserved,
        format_args!("cell is reserved for {purpose}"),
        &[flag],
    );
    Err(context.lifts("SIB1 no longer reserves the cell"))
}

/// The device must support a band of the cell, and receive it well enough.
fn radio(context: &mut Context<'_>, sib1: Sib1<'_>) -> Flow {
    let (config, device) = (sib1.serving_cell_config_common(), context.device());
    let downlink = config.downlink_config_common().frequency_info_dl().frequency_band_list();
    let uplink = config.uplink_config_common().frequency_info_ul();
    let listed = device.nr_bands.iter().flat_map(|_| downlink.iter());
    let bands: Vec<_> = listed.filter_map(|info| info.freq_band_indicator_nr().present()).collect();
    if !bands.is_empty() {
        cell_status::require_band(
            context,
            &SUPPORT,
            &bands,
            device.nr_bands.as_deref(),
            "nr_bands",
        )?;
    }
    if context.request.rsrp.is_none() {
        return Ok(());
    }
    let info = sib1.cell_selection_info();
    // A device that supports the supplementary uplink has a minimum of its own.
    let level = match info.q_rx_lev_min_sul().present() {
        Some(own) if context.assume(SUPPLEMENTARY_UPLINK, 2, &[own]) == 0 => own,
        _ => info.q_rx_lev_min(),
    };
    let quality = info.q_qual_min();
    let Some(dbm) = level_dbm(level) else {
        return Ok(());
    };
    let band = uplink.frequency_band_list().present().unwrap_or(downlink).get(0);
    let compensation = match band.freq_band_indicator_nr().integer() {
        Some(FIRST_FR2_BAND..) => 0,
        _ => Minimum::compensation(
            device,
            uplink.p_max(),
            band.nr_ns_pmax_list().get(0).additional_pmax(),
            None,
        ),
    };
    Minimum { dbm: dbm + compensation, level, quality }.check(context, &CRITERION, "camping")
}

/// A device that has no network here can only call for help. `entry` is the selected one's.
fn normal_service(
    context: &mut Context<'_>,
    sib1: Sib1<'_>,
    entries: &[Entry<'_>],
    entry: &Entry<'_>,
) -> Flow {
    let device = context.device();
    let key = if device.nid.is_some() { "profile device.nid" } else { "profile device.cag_ids" };
    if entries.iter().all(|entry| entry.admission(device).is_none()) {
        let list = sib1.cell_access_related_info().npn_identity_info_list_r16();
        let text = "the cell offers none of the device's private networks";
        cell_status::limit_service(
            context,
            &SERVICE,
            text,
            &[list.untyped()],
            "the cell adds such a network",
        )?;
    } else if !plmn_selection::require_network(context, &SERVICE)? {
        if let Some(field) = entry.admission(device).filter(|_| !matches!(entry.kind, Kind::Public))
        {
            context.ok(&SERVICE, "device belongs to this private network", &[field]).given(key);
        }
        return Ok(());
    }
    let support = match device.nid {
        None => sib1.ims_emergency_support(),
        Some(_) => {
            let list = sib1.cell_access_related_info().snpn_access_info_list_r17();
            let mut flags = list.iter().map(|info| info.ims_emergency_support_for_snpn_r17());
            flags.find(|flag| flag.is_present()).unwrap_or_default()
        }
    };
    cell_status::require_emergency_support(context, &SERVICE, support)
}
