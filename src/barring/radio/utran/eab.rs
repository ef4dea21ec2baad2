//! Extended access barring (TS 25.331 8.1.1.6.21). It has no draw and no timer.

use super::schedule::{listing, sb3, scheduling_blocks, untagged};
use super::{MIB, Mib, SIB3, SIB21, Sib3, Sib21, VALIDITY, sharing};
use crate::barring::checks::subscriber::Category;
use crate::barring::engine::context::{Context, Flow, Rule};
use crate::barring::{Attempt, Block, Cause};
use crate::base::AccessClasses;
use crate::codec::tree::{MaybeField, View};
use crate::message::rrc::utran::barred_classes;

static SUBJECT: Rule = Rule::new("subject to EAB", "TS 24.008 L.1");
static PAGED: Rule = SUBJECT.with_caveat("TS 24.008 4.1.1.5 makes no such exemption");
static BARRED_SPECIAL: Rule = SUBJECT.with_caveat("TS 22.011 exempts only a class that is open");
static EAB: Rule = Rule::new("extended access barring", "TS 25.331 8.1.1.6.21");
static MIX: Rule = Rule::new("extended access barring", "TS 25.331 10.3.1.3d");

const CHANGED: &str = "has changed and has not been read again";

/// A block that has to be read before it is known what SIB21 says.
struct Gap<'a> {
    block: Block,
    why: &'static str,
    field: MaybeField<'a>,
}

/// Says which messages could bar this attempt by EAB.
pub(super) fn expect_blocks(context: &mut Context<'_>) {
    if !context.may_be_subject_to_eab(AccessClasses::SPECIAL) {
        return;
    }
    if let Some(gap) = gap(context) {
        context.expect(gap.block);
        context.expect(SIB21);
    } else if !context.valid::<Sib21<'_>>(SIB21).is_present()
        && !context.valid::<Mib<'_>>(MIB).is_present()
    {
        context.expect(MIB);
        context.expect(SIB21);
    }
}

fn gap<'a>(context: &Context<'a>) -> Option<Gap<'a>> {
    let information = context.information();
    let gap = |block, why, field| Some(Gap { block, why, field });
    let stale = |block| {
        let by = context.staleness(block)?;
        gap(block, if by.is_present() { CHANGED } else { "is too old" }, by)
    };
    let listing = listing(information, SIB21);
    if context.valid::<Sib21<'_>>(SIB21).is_present() {
        // Its value tag may have changed with the scheduling block that holds it.
        let is_read_since = information.latest::<MaybeField<'_>>(untagged(SIB21)).is_present();
        let scheduler = listing?.scheduler;
        return stale(scheduler)
            .filter(|gap| scheduler != MIB && gap.field.is_present() && !is_read_since);
    }
    if let Some(listing) = listing {
        return stale(SIB21).or(gap(SIB21, "is scheduled but was not seen", listing.entry.name));
    }
    let mib: Mib<'_> = information.latest(MIB);
    let mut named = scheduling_blocks(mib);
    match named.find(|&(block, _)| !context.valid::<MaybeField<'_>>(block).is_present()) {
        Some((block, name)) => {
            stale(block).or(gap(block, "may schedule SIB21 and was not seen", name))
        }
        None if sb3(mib).is_present() => {
            gap(SIB21, "may be scheduled by SB3, which is not decoded", sb3(mib))
        }
        None => stale(SIB21),
    }
}

pub(super) fn check(context: &mut Context<'_>) -> Flow {
    let (sib21, gap) = (context.valid::<Sib21<'_>>(SIB21), gap(context));
    let schedule = context.valid::<Mib<'_>>(MIB).untyped();
    if !sib21.is_present() && gap.is_none() {
        if schedule.is_present() && context.profile.nas.eab != Some(false) {
            context.ok(&VALIDITY, "no EAB: SIB21 is not scheduled", &[schedule]);
        }
        return Ok(());
    }
    if !context.is_subject_to_eab(exemption_rule(context), AccessClasses::SPECIAL) {
        return Ok(());
    }
    if let Some(Gap { block, why, field }) = gap {
        return context.await_block(&VALIDITY, Cause::Eab, block.name, why, &[field]);
    }
    if schedule.is_present() && listing(context.information(), SIB21).is_none() {
        let text = "the schedule that was seen does not list SIB21, which applies all the same";
        context.note(&VALIDITY, text, &[schedule]);
    }
    apply(context, sib21)
}

/// The specifications disagree on two of the exemptions.
fn exemption_rule(context: &Context<'_>) -> &'static Rule {
    let access = context.valid::<Sib3<'_>>(SIB3).cell_access_restriction();
    let barred = barred_classes(access.access_class_barred_list());
    match context.attempt() {
        _ if context.profile.nas.eab == Some(false) => &SUBJECT,
        Attempt::PagingResponse => &PAGED,
        _ if context.held_special_classes().intersects(barred) => &BARRED_SPECIAL,
        _ => &SUBJECT,
    }
}

fn apply<'a>(context: &mut Context<'a>, sib21: Sib21<'a>) -> Flow {
    let parameters = sib21.eab_parameters();
    let set = match parameters.eab_parameters_per_plmn_list().present() {
        Some(list) => sharing::eab_entry(context, list)?.domain_specific_eab_parameters(),
        None => parameters.eab_parameters_for_all(),
    };
    let (cs, ps) =
        (set.cs_domain_specific_eab_parameters(), set.ps_domain_specific_eab_parameters());
    let own = if context.is_circuit_switched() { cs } else { ps };
    let common = set.common_eab_parameters();
    if common.is_present() && (cs.is_present() || ps.is_present()) {
        let text = "common parameters should not come beside a domain's; each applies";
        context.note(&MIX, text, &[common.untyped()]);
    }
    if !own.is_present() && !common.is_present() {
        let (text, absent) = match (parameters.is_present(), set.is_present()) {
            (false, _) => ("no EAB: SIB21 has no parameters", parameters.untyped()),
            (_, false) => ("no EAB in this PLMN", set.untyped()),
            _ => ("no EAB in this domain", own.untyped()),
        };
        context.ok(&EAB, text, &[absent]);
    }
    for configuration in [own, common] {
        let (category, list) =
            (configuration.eab_category(), configuration.eab_access_class_barred_list());
        if let Some(letter) = Category::read(category) {
            let fields = [category, list.untyped()];
            context.apply_eab(&EAB, letter, barred_classes(list), fields, SIB21.name)?;
        }
    }
    Ok(())
}
