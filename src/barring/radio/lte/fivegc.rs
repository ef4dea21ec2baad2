//! LTE on a 5G core: unified access control by SIB25 (TS 36.331 5.3.16). The barring of SIB2 and SIB14
//! plays no part.

use super::sib1::sib25_schedule;
use super::{ESTABLISHMENT, SIB1, SIB25, Sib25, VALIDITY, eab, status};
use crate::barring::checks::uac::{self, Assistance, EMERGENCY, Listing, Procedure, Set, Tables};
use crate::barring::checks::{cell_status, plmn_selection, refusal};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::{Cause, Need, Timer};
use crate::codec::tree::{MaybeField, View};
use crate::message::rrc::lte::view::UacBarringPerPlmnR15;

const LOOKUP: Rule = Rule::new("unified access control", "TS 36.331 5.3.16.2");
static PRIORITY_EMERGENCY: Rule =
    LOOKUP.with_caveat("a priority identity replaces the cause emergency");

static PROCEDURE: Procedure = Procedure {
    block: SIB25,
    timer: Timer::T309,
    lookup: LOOKUP,
    own_entry: LOOKUP.with_caveat("the index is taken to count the 5G core's PLMNs"),
    spared: LOOKUP,
    set: Rule::new("unified access control", "TS 36.331 5.3.16.5"),
};

pub(super) fn check(context: &mut Context<'_>) -> Flow {
    if !context.device().iab
        && uac::faces_access_check(context)
        && sib25_schedule(context.valid_block(SIB1)).may_be_sent(context)
    {
        context.expect_block(SIB25);
    }
    status::bandwidth_reduced_support(context)?;
    refusal::check(context)?;
    context.require_any(
        &[SIB1, SIB25],
        Need::message("SIB1").saying("Add the cell's SIB1, and SIB25 if it sends one."),
    )?;
    plmn_selection::report(context);
    uac::report_invalid_identities(context);
    status::heed_own_broadcast(context);
    status::check(context)?;
    if cell_status::is_iab_node(context, &ESTABLISHMENT) {
        return Ok(());
    }
    let Some(category) = PROCEDURE.begin(context, context.valid_block::<Sib25<'_>>(SIB25))? else {
        return Ok(());
    };
    let schedule = sib25_schedule(context.block(SIB1, &VALIDITY));
    if !schedule.is_sent(context) {
        if schedule.list.is_present() {
            context.ok(&LOOKUP, "no barring: SIB1 does not schedule SIB25", &[schedule.list]);
        }
        return Ok(());
    }
    let Some(sib25) = schedule.acquire::<Sib25<'_>>(context, Cause::Uac)? else {
        return Ok(());
    };
    by_signal(context, sib25.ab_per_rsrp_r16(), category)?;
    PROCEDURE.check(context, sib25, category)
}

/// Unlike `eab-PerRSRP`, this hits every device and spares no identity, only the cause emergency.
fn by_signal<'a>(context: &mut Context<'a>, selector: MaybeField<'a>, category: u8) -> Flow {
    let rule = match category {
        _ if !selector.is_present() => return Ok(()),
        EMERGENCY if uac::access_identities(context).is_empty() => {
            context.ok(&LOOKUP, "barring by signal level spares emergency calls", &[selector]);
            return Ok(());
        }
        // TS 24.501 4.5.6: its cause is highPriorityAccess.
        EMERGENCY => &PRIORITY_EMERGENCY,
        _ => &PROCEDURE.lookup,
    };
    eab::by_signal(context, rule, Cause::Uac, SIB25.name, selector)
}

impl<'a> Tables<'a> for Sib25<'a> {
    fn assistance(self) -> Assistance<'a> {
        let (first, later) =
            (self.uac_ac1_select_assist_info_r15(), self.uac_ac1_select_assist_info_r16());
        Assistance {
            per_plmn: later.present().unwrap_or(first.individual_plmn_list_r15()),
            common: first.plmn_common_r15(),
        }
    }

    fn listing(self, context: &mut Context<'a>) -> Listing<'a> {
        let own = plmn_selection::entry_with_index(
            context,
            self.uac_barring_per_plmn_list_r15(),
            UacBarringPerPlmnR15::plmn_identity_index_r15,
        );
        let entry = own.unwrap_or(View::at(MaybeField::default()));
        let explicit = match own {
            Some(own) => own.uac_ac_barring_list_type_r15().uac_explicit_ac_barring_list_r15(),
            None => self.uac_barring_for_common_r15(),
        };
        Listing {
            own: entry.plmn_identity_index_r15(),
            implicit: entry.uac_ac_barring_list_type_r15().uac_implicit_ac_barring_list_r15(),
            explicit: explicit.untyped(),
            entries: explicit
                .iter()
                .map(|entry| [entry.access_category_r15(), entry.uac_barring_info_set_index_r15()])
                .collect(),
        }
    }

    fn set(self, position: usize) -> Set<'a> {
        let set = self.uac_barring_info_set_list_r15().get(position);
        Set {
            factor: set.uac_barring_factor_r15(),
            time: set.uac_barring_time_r15(),
            identities: set.uac_barring_for_access_identity_r15(),
            disaster_factor: self
                .uac_barring_info_set_list_v1700()
                .get(position)
                .uac_barring_factor_for_ai3_r17(),
        }
    }
}
