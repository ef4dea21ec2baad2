//! The cell status for devices of reduced capability: RedCap, eRedCap and 2Rx XR (TS 38.331 5.2.2.4.2).

use super::{SERVICE, SIB1, STATUS, SUPPORT};
use crate::barring::checks::cell_status::{self, CellBarred};
use crate::barring::checks::lifted_bar;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Attempt, Cause, Need};
use crate::codec::tree::{MaybeField, View};
use crate::message::rrc::nr::view::Sib1;
use crate::usim::Device;

static DUPLEX: Rule = Rule::new("device support", "TS 38.331 5.2.2.4.2")
    .with_caveat("the clause does not set TDD cells apart");

const BRANCHES: MissingFact = MissingFact {
    rule: &STATUS,
    what: "the device's number of receive branches",
    why: "is not known",
    assumed: "it is 2",
    need: Need::setting("device.rx_branches")
        .saying("Set device.rx_branches in the profile to 1 or 2."),
};

/// This kind of device's own `intraFreqReselection`. It is absent for any other kind.
pub(super) fn reselection<'a>(device: &Device, sib1: Sib1<'a>) -> MaybeField<'a> {
    if device.eredcap {
        sib1.v1800().intra_freq_reselection_e_red_cap_r18()
    } else if device.redcap {
        sib1.v1700().intra_freq_reselection_red_cap_r17()
    } else if device.xr_2rx {
        sib1.v1800().intra_freq_reselection2_rx_xr_r18()
    } else {
        MaybeField::default()
    }
}

pub(super) fn check(context: &mut Context<'_>, sib1: Sib1<'_>) -> Flow {
    let device = context.device();
    let (devices, key, [one, two]) = if device.eredcap {
        let flags = sib1.v1800().e_red_cap_config_common_r18().cell_barred_e_red_cap_r18();
        (
            "eRedCap devices",
            "eredcap",
            [flags.cell_barred_e_red_cap1_rx_r18(), flags.cell_barred_e_red_cap2_rx_r18()],
        )
    } else if device.redcap {
        let flags = sib1.v1700().red_cap_config_common_r17().cell_barred_red_cap_r17();
        (
            "RedCap devices",
            "redcap",
            [flags.cell_barred_red_cap1_rx_r17(), flags.cell_barred_red_cap2_rx_r17()],
        )
    } else if device.xr_2rx {
        return obey(context, sib1, sib1.v1800().cell_barred2_rx_xr_r18(), "for 2Rx XR devices");
    } else {
        return Ok(());
    };
    // A cell that says nothing of these devices bars them. One that only omits the flags does not.
    cell_status::require_support(context, &SUPPORT, reselection(device, sib1), devices, key)?;
    if device.half_duplex {
        half_duplex(context, sib1)?;
    }
    let has_one = match device.rx_branches {
        Some(branches) => branches == 1,
        None if one.identifier() == two.identifier() => {
            return obey(context, sib1, two, &format!("for {devices}"));
        }
        None => context.assume(BRANCHES, 2, &[one, two]) == 1,
    };
    let (flag, branches) =
        if has_one { (one, "one receive branch") } else { (two, "two receive branches") };
    obey(context, sib1, flag, &format!("for {devices} with {branches}"))
}

fn half_duplex(context: &mut Context<'_>, sib1: Sib1<'_>) -> Flow {
    let allowed = sib1.v1700().red_cap_config_common_r17().half_duplex_red_cap_allowed_r17();
    let tdd = sib1.serving_cell_config_common().tdd_ul_dl_configuration_common();
    if tdd.is_present() {
        context.ok(&DUPLEX, "half-duplex FDD is of no concern to a TDD cell", &[tdd.untyped()]);
        return Ok(());
    }
    cell_status::require_support(context, &SUPPORT, allowed, "half-duplex devices", "half_duplex")
}

/// Applies a flag that bars the cell for `whom`, and from which the cell may exempt emergency calls.
fn obey(context: &mut Context<'_>, sib1: Sib1<'_>, flag: MaybeField<'_>, whom: &str) -> Flow {
    if !flag.is("barred") {
        context.ok(&STATUS, format_args!("cell is open {whom}"), &[flag]);
        lifted_bar::note(context, &STATUS, flag);
        return Ok(());
    }
    let exemption = sib1.v1800().barring_exempt_emergency_call_r18();
    if !exemption.is_present() {
        let cell_barred = CellBarred::new(flag, reselection(context.device(), sib1), SIB1.name);
        return CellBarred { whom, ..cell_barred }.check(context, &STATUS);
    }
    let text = format_args!("cell is barred {whom}, but not for emergency calls");
    if context.attempt() == Attempt::Emergency {
        context.ok(&STATUS, text, &[flag, exemption]);
        // TS 38.304 5.3.1, 4.5: the exemption makes the cell an acceptable one, for limited service.
        let support = sib1.ims_emergency_support();
        return cell_status::require_emergency_support(context, &SERVICE, support);
    }
    Err(context
        .bar(&STATUS, Cause::CellBarred, text, &[flag, exemption])
        .lifts("SIB1 no longer bars the cell"))
}
