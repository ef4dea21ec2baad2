//! Extended access barring (TS 44.018 3.3.1.4, 10.5.2.37m). It has no draw and no timer.

use super::sharing::{Row, SHARING, Table, is_on_common, uses_ps_values};
use super::stored::{Announcement, Stored};
use super::{SI9, SI21, SI21_AGE, SI22};
use crate::barring::Cause;
use crate::barring::checks::subscriber::Category;
use crate::barring::checks::{acquisition, eab};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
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
pub(super) fn expect_blocks(context: &mut Context<'_>, stored: Stored<'_>) {
    let barred = barred_classes(stored.rach().0.acc());
    if stored.is_complete(SI21) || !eab::may_be_subject(context, exempting(barred)) {
        return;
    }
    match (stored.si21_announcement(), stored.instances(SI21).next()) {
        (Announcement::NotSent(_), None) => return,
        (Announcement::LeftToSi9(_), None) => context.expect_block(SI9),
        _ => {}
    }
    context.expect_block(stored.first_lacking(SI21));
}

/// `barred` is the ordinary class list for the attempt.
pub(super) fn check<'a>(
    context: &mut Context<'a>,
    stored: Stored<'a>,
    barred: AccessClasses,
) -> Flow {
    let announcement = stored.si21_announcement();
    let awaited = match announcement {
        _ if stored.instances(SI21).next().is_some() => None,
        Announcement::Sent(field) => Some((SI21, "is announced but was not seen", field)),
        Announcement::LeftToSi9(field) => Some((SI9, "may announce SI21 and was not seen", field)),
        Announcement::NotSent(field) if context.profile.nas.eab != Some(false) => {
            context.ok(&ACQUISITION, "no EAB: SI21 is not announced", &[field]);
            return Ok(());
        }
        _ => return Ok(()),
    };
    if !eab::is_subject(context, &SUBJECT, exempting(barred)) {
        return Ok(());
    }
    if let Some((block, why, field)) = awaited {
        return acquisition::await_block(
            context,
            &ACQUISITION,
            Cause::Eab,
            block.name,
            why,
            &[field],
        );
    }
    if let Announcement::NotSent(field) = announcement {
        let text = "conflict: SI21 came although it is not announced; it applies all the same";
        context.note(&ACQUISITION, text, &[field]);
    }
    let eab = parameters(context, stored);
    // Only the value of the Common PLMN for CS cannot be overruled by a further instance.
    let is_final = stored.is_unshared()
        || !context.device().network_sharing
        || (!uses_ps_values(context) && is_on_common(context, stored));
    let is_known = stored.is_complete(SI21) || (eab.is_present() && is_final);
    if !is_known {
        let count = stored.instances(SI21).map(|it| it.si21_rest_octets().count()).next();
        let why = "has an instance that was not seen";
        return acquisition::await_block(
            context,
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
fn parameters<'a>(context: &mut Context<'a>, stored: Stored<'a>) -> At<'a, Eab> {
    let instances = stored.instances(SI21).map(|it| it.si21_rest_octets());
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
        && stored.is_complete(SI21)
        && stored.is_complete(SI22)
        && stored.additional_plmns().count() != table.rows.len()
    {
        let text = "SI21 and SI22 differ in their number of PLMNs, so the first mask holds for all";
        context.note(&SHARING, text, &[list]);
        return table.base;
    }
    table.value(context, stored, list.unwrap_or_default())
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
    eab::apply(context, &EAB, category, barred_classes(mask), [subcategory, mask], SI21.name)
}
