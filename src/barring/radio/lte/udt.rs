//! The restriction of unattended data traffic, which SIB2 passes to the device's applications, in idle
//! and in connected mode (TS 36.331 6.3.1).

use super::{SIB2, Sib2, VALIDITY};
use crate::barring::checks::plmn_selection;
use crate::barring::checks::unevaluated::Mechanism;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::{Attempt, Cause};
use crate::codec::tree::View;
use crate::message::rrc::lte::view::UdtRestrictingPerPlmnR13;

static RESTRICTION: Mechanism = Mechanism {
    rule: &Rule::new("unattended data", "TS 36.331 6.3.1")
        .with_caveat("not checked against the text"),
    cause: Cause::Acdc,
    what: "whether the device holds the data back as unattended traffic",
    why: "is not known",
    advice: "The cell asks devices to hold back data that no user waits for; see if this one does.",
};

pub(super) fn check(context: &mut Context<'_>) -> Flow {
    let latest: Sib2<'_> = context.sysinfo().latest(SIB2);
    let is_sent = latest.udt_restricting_for_common_r13().is_present()
        || latest.udt_restricting_per_plmn_list_r13().is_present();
    if !is_sent || context.attempt() != Attempt::MoData {
        return Ok(());
    }
    let sib2: Sib2<'_> = context.block(SIB2, &VALIDITY);
    let own = plmn_selection::entry_with_index(
        context,
        sib2.udt_restricting_per_plmn_list_r13(),
        UdtRestrictingPerPlmnR13::plmn_identity_index_r13,
    );
    let parameters =
        own.map_or(sib2.udt_restricting_for_common_r13(), |it| it.udt_restricting_r13());
    match parameters.udt_restricting_r13().present() {
        Some(flag) => RESTRICTION.may_bar(context, flag),
        None => Ok(()),
    }
}
