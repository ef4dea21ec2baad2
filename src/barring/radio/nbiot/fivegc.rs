//! Unified access control for NB-IoT on a 5G core (TS 36.331 5.3.16.2). There is no T302, and each
//! category has its own factor and time in place of a set.

use super::{MIB, Mib, SIB14, Sib14, ab};
use crate::barring::checks::uac::{self, Assistance, EXCEPTION_DATA, Set};
use crate::barring::checks::{plmn_selection, timers};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::{Cause, Core, Timer};
use crate::codec::tree::{List, MaybeField, View};
use crate::message::rrc::lte::view::UacBarringNbR16;

const UAC: Rule = Rule::new("unified access control", "TS 36.331 5.3.16.2");

pub(super) fn check(context: &mut Context<'_>) -> Flow {
    uac::check_back_off(context)?;
    if !uac::starts_access_check(context) {
        return Ok(());
    }
    // The category depends on the parameters, as far as they are in force.
    let enabled = context.valid_block::<Mib<'_>>(MIB).enabled(Core::FiveGc);
    let config = if enabled.is_true() || !enabled.is_present() {
        select(context, context.valid_block(SIB14))?
    } else {
        // The MIB-NB has no parameters, and shows that none are in force.
        View::at(enabled)
    };
    let assistance = Assistance {
        per_plmn: List::at(MaybeField::default()),
        common: config.uac_ac1_select_assist_info_r16(),
    };
    let category = uac::access_category(context, assistance)?;
    if uac::is_never_barred(context, category, &UAC) {
        return Ok(());
    }
    timers::wait_for(context, Timer::T309, &UAC, Cause::Uac)?;
    let Some(sib14) = ab::in_force(context, Cause::Uac)? else {
        return Ok(());
    };
    // 5.3.3.2: the test of the signal is a step of setting up or resuming a connection.
    if !context.request.connected {
        ab::by_signal(context, sib14, category == EXCEPTION_DATA)?;
    }

    let list = config.uac_barring_per_cat_list_r16();
    let listed = list.iter().map(|entry| entry.uac_access_category_r16());
    uac::note_operator_categories(context, category, listed);
    let Some(entry) = list
        .iter()
        .find(|entry| entry.uac_access_category_r16().integer() == Some(category.into()))
    else {
        context.ok(&UAC, "this access category is not barred", &[list.untyped()]);
        return Ok(());
    };
    context.ok(&UAC, "barring applies to this access category", &[entry.uac_access_category_r16()]);
    let set = Set {
        factor: entry.uac_barring_factor_r16(),
        time: entry.uac_barring_time_r16(),
        identities: config.uac_barring_for_access_identity_r16(),
        disaster_factor: MaybeField::default(),
    };
    if uac::is_exempt_by_identity(context, &UAC, set.identities) {
        return Ok(());
    }
    set.draw(context, &ab::as_enabled(context, UAC), Timer::T309, SIB14)
}

/// The selected network's parameters. The list for each PLMN is positional.
fn select<'a>(context: &mut Context<'a>, sib14: Sib14<'a>) -> Flow<UacBarringNbR16<'a>> {
    let parameters = sib14.uac_param_r16();
    match parameters.uac_barring_per_plmn_list().present() {
        Some(list) => plmn_selection::entry_at_position(context, list, &UAC),
        None => Ok(parameters.uac_barring_common()),
    }
}
