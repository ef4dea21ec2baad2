//! Whether the device may camp on the cell at all (TS 25.304 5.3.1.1, TS 25.331 10.3.2.1).

use super::{MIB, Mib, SIB3, Sib3, UNVERIFIED};
use crate::barring::Cause;
use crate::barring::checks::unevaluated::Mechanism;
use crate::barring::checks::{cell_status, lifted_bar, plmn_selection};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::codec::tree::View;
use crate::message::rrc::meaning::number_in;

static OPEN: Rule = Rule::new("cell status", "TS 25.331 10.3.2.1");
static STATUS: Rule = Rule::new("cell status", "TS 25.304 5.3.1.1").with_caveat(UNVERIFIED);
static SERVICE: Rule = Rule::new("normal service", "TS 25.304 4.3").with_caveat(UNVERIFIED);

static BROADCAST_ONLY: Mechanism = Mechanism {
    rule: &STATUS,
    cause: Cause::Unsupported,
    what: "the cell's limit to broadcast services",
    why: "is not evaluated",
    advice: "SIB3 says that the cell offers only MBSFN; ask about another cell.",
};

pub(super) fn check<'a>(context: &mut Context<'a>, sib3: Sib3<'a>) -> Flow {
    if cell_status::is_past_camping(context, &STATUS) {
        return Ok(());
    }
    if sib3.is_present() {
        barred(context, sib3)?;
        reserved(context, sib3)?;
        if let Some(flag) = sib3.v770().mbsfn_only_service().present() {
            BROADCAST_ONLY.may_bar(context, flag)?;
        }
    }
    let mib: Mib<'_> = context.sysinfo().latest(MIB);
    let closed = mib.v860().csg_indicator().present();
    let closed = closed.or(sib3.v870().cell_access_restriction().cell_reserved_for_csg().present());
    let mut is_limited = plmn_selection::require_network(context, &SERVICE)?;
    if !is_limited && let Some(flag) = closed.filter(|_| sib3.is_present()) {
        is_limited = cell_status::require_csg(context, &SERVICE, flag, sib3.v860().csg_identity())?;
    }
    // An emergency call in the PS domain is one by IMS.
    if is_limited && !context.is_circuit_switched() && sib3.is_present() {
        let support = sib3.v920().ims_emergency_support_indicator();
        cell_status::require_emergency_support(context, &SERVICE, support)?;
    }
    Ok(())
}

fn barred<'a>(context: &mut Context<'a>, sib3: Sib3<'a>) -> Flow {
    let flag = sib3.cell_access_restriction().cell_barred();
    let Some(barred) = flag.barred().present() else {
        context.ok(&OPEN, "cell is open", &[flag.untyped()]);
        lifted_bar::note(context, &STATUS, flag.untyped());
        return Ok(());
    };
    let (reselection, time) = (barred.intra_freq_cell_reselection_ind(), barred.t_barred());
    let and_frequency = if reselection.is("notAllowed") { " and its frequency" } else { "" };
    let seconds = number_in(time).unwrap_or_default();
    let text = format_args!(
        "cell is barred for everyone; the device avoids it{and_frequency} for {seconds} s"
    );
    context.bar(&STATUS, Cause::CellBarred, text, &[flag.untyped(), reselection, time]);
    Err(context.lifts("SIB3 no longer bars the cell"))
}

/// The reservation extension counts only in a cell that is not reserved for its operator.
fn reserved<'a>(context: &mut Context<'a>, sib3: Sib3<'a>) -> Flow {
    let access = sib3.cell_access_restriction();
    let operator = access.cell_reserved_for_operator_use();
    cell_status::check_reservation(context, &STATUS, operator, SIB3.name)?;
    if operator.is("reserved") {
        return Ok(());
    }
    let extension = access.cell_reservation_extension();
    let for_csg = sib3.v870().cell_access_restriction().cell_reserved_for_csg();
    if !extension.is("reserved") {
        lifted_bar::note(context, &STATUS, extension);
        return Ok(());
    }
    if for_csg.is_present() && context.device().csg {
        return Ok(());
    }
    let text = "cell is reserved; the device avoids it and its frequency for 1280 s";
    context.bar(&STATUS, Cause::CellReserved, text, &[extension]);
    if for_csg.is_present() {
        context.given("profile device.csg");
    }
    Err(context.lifts("SIB3 no longer reserves the cell"))
}
