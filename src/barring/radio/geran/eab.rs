//! Extended access barring (TS 44.018 3.3.1.4, 10.5.2.37m). It has no draw and no timer.

use super::held::{Announcement, Held};
use super::sharing::{Row, SHARING, Table, is_on_common};
use super::{SI9, SI21, SI21_AGE, SI22};
use crate::barring::Cause;
use crate::barring::checks::subscriber::Category;
use crate::barring::engine::context::{Context, Flow, Rule};
use crate::base::AccessClasses;
use crate::codec::csn1::At;
use crate::codec::tree::{MaybeField, View};
use crate::message::geran::barred_classes;
use crate::message::geran::typed::Eab;

static SUBJECT: Rule = Rule::new("subject to EAB", "TS 44.018 3.3.1.1.1");
static ACQUISITION: Rule = Rule::new("system information", "TS 44.018 3.2.1");
static REREAD: Rule = Rule::new("system information", "TS 44.018 3.3.1.1.1");
static EAB: Rule = Rule::new("extended access barring", "TS 44.018 3.3.1.4");
static SUBCATEGORY: Rule = Rule::new("extended access barring", "TS 44.018 10.5.2.37m");

/// Only a class 11 to 15 that the ordinary list leaves open exempts from EAB.
fn exempting(barred: AccessClasses) -> AccessClasses {
    AccessClasses::SPECIAL & !barred
}

/// Says which messages could bar this attempt by EAB.
pub(super) fn expect_blocks(context: &mut Context<'_>, held: Held<'_>) {
    let barred = barred_classes(held.rach().0.acc());
    if held.is_complete(SI21) || !context.may_be_subject_to_eab(exempting(barred)) {
        return;
    }
    match (held.si21_announcement(), held.instances(SI21).next()) {
        (Announcement::NotSent(_), None) => return,
        (Announcement::LeftToSi9(_), None) => context.expect(SI9),
        _ => {}
    }
    context.expect(held.first_lacking(SI21));
}

/// `barred` is the ordinary class list for the attempt.
pub(super) fn check<'a>(context: &mut Context<'a>, held: Held<'a>, barred: AccessClasses) -> Flow {
    let announcement = held.si21_announcement();
    let awaited = match announcement {
        _ if held.instances(SI21).next().is_some() => None,
        Announcement::Sent(field) => Some((SI21, "is announced but was not seen", field)),
        Announcement::LeftToSi9(field) => Some((SI9, "may announce SI21 and was not seen", field)),
        Announcement::NotSent(field) if context.profile.nas.eab != Some(false) => {
            context.ok(&ACQUISITION, "no EAB: SI21 is not announced", &[field]);
            return Ok(());
        }
        _ => return Ok(()),
    };
    if !context.is_subject_to_eab(&SUBJECT, exempting(barred)) {
        return Ok(());
    }
    if let Some((block, why, field)) = awaited {
        return context.await_block(&ACQUISITION, Cause::Eab, block.name, why, &[field]);
    }
    if let Announcement::NotSent(field) = announcement {
        let text = "conflict: SI21 came although it is not announced; it applies all the same";
        context.note(&ACQUISITION, text, &[field]);
    }
    let eab = parameters(context, held);
    // Only the value of the Common PLMN for CS cannot be overruled by a further instance.
    let is_final = held.is_unshared()
        || !context.device().network_sharing
        || (context.is_circuit_switched() && is_on_common(context, held));
    let is_known = held.is_complete(SI21) || (eab.is_present() && is_final);
    if !is_known {
        let count = held.instances(SI21).map(|it| it.si21_rest_octets().count()).next();
        let why = "has an instance that was not seen";
        return context.await_block(
            &ACQUISITION,
            Cause::Eab,
            SI21.name,
            why,
            &[count.unwrap_or_default()],
        );
    }
    apply(context, eab)
}

/// The mask and subcategory for the selected network and the attempt's domain.
fn parameters<'a>(context: &mut Context<'a>, held: Held<'a>) -> At<'a, Eab> {
    let instances = held.instances(SI21).map(|it| it.si21_rest_octets());
    let masks = instances.clone().map(|rest| rest.eab());
    let base = masks.clone().find_map(View::present).or(masks.clone().next());
    let shared = instances.filter_map(|rest| rest.network_sharing().present());
    let rows = shared.clone().flat_map(|it| it.additional_plmns().iter()).map(|plmn| Row {
        own: plmn.additional_eab(),
        is_domain_specific: plmn.domain_specific().is_true(),
        ps: plmn.ps_eab(),
    });
    let table = Table {
        base: base.unwrap_or(At::at(MaybeField::default())),
        common_ps: shared.clone().find_map(|it| it.common_plmn_ps_eab().present()),
        rows: rows.collect(),
    };
    let list = shared.clone().map(|it| it.additional_plmns().untyped()).next();
    if let Some(list) = list
        && held.is_complete(SI21)
        && held.is_complete(SI22)
        && held.additional_plmns().count() != table.rows.len()
    {
        let text = "SI21 and SI22 differ in their number of PLMNs, so the first mask holds for all";
        context.note(&SHARING, text, &[list]);
        return table.base;
    }
    table.value(context, held, list.unwrap_or_default())
}

fn apply<'a>(context: &mut Context<'a>, eab: At<'a, Eab>) -> Flow {
    let (subcategory, mask) = (eab.subcategory(), eab.authorization_mask());
    if eab.is_present() && context.staleness(SI21_AGE).is_some() {
        let text = "SI21 is more than 30 s old; the device reads it again first";
        context.note(&REREAD, text, &[]);
    }
    let category = match subcategory.integer() {
        Some(0) => Category::A,
        Some(1) => Category::B,
        Some(2) => Category::C,
        Some(_) => {
            context.ok(&SUBCATEGORY, "the unused subcategory targets no device", &[subcategory]);
            return Ok(());
        }
        None => {
            context.ok(&EAB, "no EAB: SI21 has no mask for this attempt", &[eab.untyped()]);
            return Ok(());
        }
    };
    context.apply_eab(&EAB, category, barred_classes(mask), [subcategory, mask], SI21.name)
}
