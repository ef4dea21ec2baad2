//! Which class list governs an attempt: the cell's, its domain's (DSAC), or that of paging permission
//! with access control (PPAC) (TS 25.331 8.1.1.6.3, TS 24.008 4.1.1.5).

use super::{SIB3, Sib3, UNVERIFIED, sharing};
use crate::barring::checks::class_list::{self, ClassList};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::{Attempt, Cause};
use crate::codec::tree::{List, MaybeField, View};
use crate::message::rrc::utran::barred_classes;
use crate::message::rrc::utran::view::{
    DomainSpecificAccessRestrictionV670ext as Restriction,
    PagingPermissionWithAccessControlParameters as Ppac,
};

static CLASSES: Rule = Rule::new("access classes", "TS 22.011 4.3.1");
static DSAC: Rule = Rule::new("DSAC", "TS 25.331 8.1.1.6.3").with_caveat(UNVERIFIED);
static PPAC: Rule = Rule::new("PPAC", "TS 25.331 8.1.1.6.3").with_caveat(UNVERIFIED);
static PS_PAGING: Rule = Rule::new("access classes", "TS 24.008 4.1.1.5")
    .with_caveat("4.7.13.5 exempts an answer to PS paging");

type Classes<'a> = List<'a, MaybeField<'a>>;

pub(super) fn check<'a>(context: &mut Context<'a>, sib3: Sib3<'a>) -> Flow {
    if !sib3.is_present() {
        return Ok(());
    }
    let ppac = ppac(context, sib3);
    if let Some((text, field)) = permission(context, ppac) {
        context.ok(&PPAC, text, &[field]);
        return Ok(());
    }
    let registration = ppac.location_registration().restriction();
    if registration.is_present() && is_registration_of(context, ppac) {
        return apply(context, &PPAC, Cause::Ppac, registration);
    }
    let dsac = dsac(context, sib3);
    let own = dsac.restriction().domain_specfic_access_class_barred_list();
    let plain = sib3.cell_access_restriction().access_class_barred_list();
    if dsac.no_restriction().is_present() {
        context.ok(&DSAC, "no class is barred in this domain", &[dsac.untyped()]);
    } else if own.is_present() {
        apply(context, &DSAC, Cause::Dsac, own)?;
    } else if plain.is_present() {
        apply(context, &CLASSES, Cause::Acb, plain)?;
    } else {
        context.ok(&CLASSES, "no class is barred", &[plain.untyped()]);
    }
    Ok(())
}

fn apply<'a>(context: &mut Context<'a>, rule: &Rule, cause: Cause, list: Classes<'a>) -> Flow {
    let barred = barred_classes(list);
    let is_disputed = context.attempt() == Attempt::PagingResponse
        && !context.is_circuit_switched()
        && !class_list::deciding_classes(context, barred).0;
    let list = ClassList { barred, field: list.untyped(), block: SIB3.name, cause };
    class_list::check(context, if is_disputed { &PS_PAGING } else { rule }, list)
}

/// The selected network's set of parameters. The set for all covers `multiplePLMNs` only.
fn select<'a, V: View<'a>>(
    context: &mut Context<'a>,
    own: V,
    shared: MaybeField<'a>,
    for_all: V,
    operators: [V; 5],
) -> V {
    match sharing::operator(context, shared).checked_sub(1) {
        None => own,
        Some(index) => operators.get(index).and_then(|set| set.present()).unwrap_or(for_all),
    }
}

/// DSAC for the selected network and the attempt's domain. It is absent if none applies.
fn dsac<'a>(context: &mut Context<'a>, sib3: Sib3<'a>) -> Restriction<'a> {
    if !context.device().dsac {
        return Restriction::at(MaybeField::default());
    }
    let shared = sib3.v670().domain_specific_access_restiction_for_shared_network();
    let list = shared.domain_specific_access_restiction_list();
    let set = select(
        context,
        sib3.v670().domain_specific_access_restriction_parameters_for_plmn_of_mib(),
        shared.untyped(),
        shared.domain_specific_access_restiction_parameters_for_all(),
        [
            list.domain_specific_access_restriction_parameters_for_operator1(),
            list.domain_specific_access_restriction_parameters_for_operator2(),
            list.domain_specific_access_restriction_parameters_for_operator3(),
            list.domain_specific_access_restriction_parameters_for_operator4(),
            list.domain_specific_access_restriction_parameters_for_operator5(),
        ],
    );
    if context.is_circuit_switched() {
        set.c_s_domain_specific_access_restriction()
    } else {
        set.p_s_domain_specific_access_restriction()
    }
}

/// PPAC for the selected network. It is absent if none applies.
fn ppac<'a>(context: &mut Context<'a>, sib3: Sib3<'a>) -> Ppac<'a> {
    use Attempt::{Attach, LocationUpdate, PagingResponse};
    if !context.device().ppac
        || !matches!(context.attempt(), Attach | LocationUpdate | PagingResponse)
    {
        return Ppac::at(MaybeField::default());
    }
    let shared = sib3.v830().paging_permission_with_access_control_parameters_for_shared_network();
    let list = shared.paging_permission_with_access_control_list();
    select(
        context,
        sib3.v830().paging_permission_with_access_control_parameters_for_plmn_of_mib(),
        shared.untyped(),
        shared.paging_permission_with_access_control_for_all(),
        [
            list.paging_permission_with_access_control_parameters_for_operator1(),
            list.paging_permission_with_access_control_parameters_for_operator2(),
            list.paging_permission_with_access_control_parameters_for_operator3(),
            list.paging_permission_with_access_control_parameters_for_operator4(),
            list.paging_permission_with_access_control_parameters_for_operator5(),
        ],
    )
}

/// Whether a PPAC indicator takes in the attempt's domain.
fn names_domain(context: &Context<'_>, indicator: MaybeField<'_>) -> bool {
    indicator.is("all") || indicator.is(if context.is_circuit_switched() { "cS" } else { "pS" })
}

/// Whether the attempt is a registration that follows PPAC's own rule.
fn is_registration_of(context: &Context<'_>, ppac: Ppac<'_>) -> bool {
    context.attempt() != Attempt::PagingResponse
        && names_domain(context, ppac.location_registration_restriction_indicator())
}

/// If PPAC frees the attempt from every class list: in words, and the field that does.
fn permission<'a>(context: &Context<'_>, ppac: Ppac<'a>) -> Option<(&'static str, MaybeField<'a>)> {
    let paging = ppac.paging_response_restriction_indicator().present()?;
    let registration = ppac.location_registration();
    if context.attempt() == Attempt::PagingResponse && !names_domain(context, paging) {
        Some(("every class may answer paging in this domain", paging))
    } else if is_registration_of(context, ppac) && registration.no_restriction().is_present() {
        Some(("every class may register in this domain", registration.untyped()))
    } else {
        None
    }
}
