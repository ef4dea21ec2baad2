//! Which class list governs an attempt: the cell's, its domain's (DSAC), or that of paging permission
//! with access control (PPAC) (TS 25.331 8.1.1.6.3, TS 24.008 4.1.1.5).

use super::schedule::listings;
use super::{SIB3, Sib3, UNVERIFIED, sharing};
use crate::barring::checks::class_list::ClassList;
use crate::barring::engine::context::{Flow, Inquiry, Rule};
use crate::barring::{Attempt, Cause};
use crate::codec::tree::{List, Spot, View};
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
static ACDC: Rule = Rule::new("ACDC", "TS 24.008 4.1.1.5");

type Classes<'a> = List<'a, Spot<'a>>;

pub(super) fn check<'a>(inquiry: &mut Inquiry<'a>, sib3: Sib3<'a>) -> Flow {
    note_acdc(inquiry);
    if !sib3.is_present() {
        return Ok(());
    }
    let ppac = ppac(inquiry, sib3);
    if let Some((text, field)) = permission(inquiry, ppac) {
        inquiry.ok(&PPAC, text, &[field]);
        return Ok(());
    }
    let registration = ppac.location_registration().restriction();
    if registration.is_present() && is_registration_of(inquiry, ppac) {
        return apply(inquiry, &PPAC, Cause::Ppac, registration);
    }
    let dsac = dsac(inquiry, sib3);
    let own = dsac.restriction().domain_specfic_access_class_barred_list();
    let plain = sib3.cell_access_restriction().access_class_barred_list();
    if dsac.no_restriction().is_present() {
        inquiry.ok(&DSAC, "no class is barred in this domain", &[dsac.spot()]);
    } else if own.is_present() {
        apply(inquiry, &DSAC, Cause::Dsac, own)?;
    } else if plain.is_present() {
        apply(inquiry, &CLASSES, Cause::Acb, plain)?;
    } else {
        inquiry.ok(&CLASSES, "no class is barred", &[plain.spot()]);
    }
    Ok(())
}

fn apply<'a>(inquiry: &mut Inquiry<'a>, rule: &Rule, cause: Cause, list: Classes<'a>) -> Flow {
    let barred = barred_classes(list);
    let is_disputed = inquiry.attempt() == Attempt::PagingResponse
        && !inquiry.is_circuit_switched()
        && !inquiry.deciding_classes(barred).0;
    let list = ClassList { barred, field: list.spot(), block: SIB3.name, cause };
    inquiry.check_classes(if is_disputed { &PS_PAGING } else { rule }, list)
}

fn note_acdc(inquiry: &mut Inquiry<'_>) {
    if !inquiry.device().acdc || inquiry.is_circuit_switched() || inquiry.is_urgent() {
        return;
    }
    let mut listings = listings(inquiry.information());
    if let Some(sib25) = listings.find(|it| it.entry.block.name() == "rrc.si.sib25") {
        let text = "SIB25 is scheduled and not evaluated; ACDC may overrule the class check";
        inquiry.note(&ACDC, text, &[sib25.entry.name]);
    }
}

/// The selected network's set of parameters. The set for all covers `multiplePLMNs` only.
fn select<'a, V: View<'a>>(
    inquiry: &mut Inquiry<'a>,
    own: V,
    shared: Spot<'a>,
    for_all: V,
    operators: [V; 5],
) -> V {
    match sharing::operator(inquiry, shared).checked_sub(1) {
        None => own,
        Some(index) => operators.get(index).and_then(|set| set.present()).unwrap_or(for_all),
    }
}

/// DSAC for the selected network and the attempt's domain. It is absent if none applies.
fn dsac<'a>(inquiry: &mut Inquiry<'a>, sib3: Sib3<'a>) -> Restriction<'a> {
    if !inquiry.device().dsac {
        return Restriction::at(Spot::default());
    }
    let shared = sib3.v670().domain_specific_access_restiction_for_shared_network();
    let list = shared.domain_specific_access_restiction_list();
    let set = select(
        inquiry,
        sib3.v670().domain_specific_access_restriction_parameters_for_plmn_of_mib(),
        shared.spot(),
        shared.domain_specific_access_restiction_parameters_for_all(),
        [
            list.domain_specific_access_restriction_parameters_for_operator1(),
            list.domain_specific_access_restriction_parameters_for_operator2(),
            list.domain_specific_access_restriction_parameters_for_operator3(),
            list.domain_specific_access_restriction_parameters_for_operator4(),
            list.domain_specific_access_restriction_parameters_for_operator5(),
        ],
    );
    if inquiry.is_circuit_switched() {
        set.c_s_domain_specific_access_restriction()
    } else {
        set.p_s_domain_specific_access_restriction()
    }
}

/// PPAC for the selected network. It is absent if none applies.
fn ppac<'a>(inquiry: &mut Inquiry<'a>, sib3: Sib3<'a>) -> Ppac<'a> {
    use Attempt::{Attach, LocationUpdate, PagingResponse};
    if !inquiry.device().ppac
        || !matches!(inquiry.attempt(), Attach | LocationUpdate | PagingResponse)
    {
        return Ppac::at(Spot::default());
    }
    let shared = sib3.v830().paging_permission_with_access_control_parameters_for_shared_network();
    let list = shared.paging_permission_with_access_control_list();
    select(
        inquiry,
        sib3.v830().paging_permission_with_access_control_parameters_for_plmn_of_mib(),
        shared.spot(),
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
fn names_domain(inquiry: &Inquiry<'_>, indicator: Spot<'_>) -> bool {
    indicator.is("all") || indicator.is(if inquiry.is_circuit_switched() { "cS" } else { "pS" })
}

/// Whether the attempt is a registration that follows PPAC's own rule.
fn is_registration_of(inquiry: &Inquiry<'_>, ppac: Ppac<'_>) -> bool {
    inquiry.attempt() != Attempt::PagingResponse
        && names_domain(inquiry, ppac.location_registration_restriction_indicator())
}

/// If PPAC frees the attempt from every class list: in words, and the field that does.
fn permission<'a>(inquiry: &Inquiry<'_>, ppac: Ppac<'a>) -> Option<(&'static str, Spot<'a>)> {
    let paging = ppac.paging_response_restriction_indicator().present()?;
    let registration = ppac.location_registration();
    if inquiry.attempt() == Attempt::PagingResponse && !names_domain(inquiry, paging) {
        Some(("every class may answer paging in this domain", paging))
    } else if is_registration_of(inquiry, ppac) && registration.no_restriction().is_present() {
        Some(("every class may register in this domain", registration.spot()))
    } else {
        None
    }
}
