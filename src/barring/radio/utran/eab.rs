//! Extended access barring (TS 25.331 8.1.1.6.21). It has no draw and no timer.

use super::schedule::{listing, sb3, scheduling_blocks, untagged};
use super::{MIB, Mib, SIB3, SIB21, Sib3, Sib21, VALIDITY, sharing};
use crate::barring::checks::subscriber::{self, Category};
use crate::barring::checks::{acquisition, eab};
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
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
struct UnreadBlock<'a> {
    block: Block,
    why: &'static str,
    field: MaybeField<'a>,
}

/// Says which messages could bar this attempt by EAB.
pub(super) fn expect_blocks(context: &mut Context<'_>) {
    if !eab::may_be_subject(context, AccessClasses::SPECIAL) {
        return;
    }
    if let Some(unread) = first_unread(context) {
        context.expect_block(unread.block);
        context.expect_block(SIB21);
    } else if !context.valid_block::<Sib21<'_>>(SIB21).is_present()
        && !context.valid_block::<Mib<'_>>(MIB).is_present()
    {
        context.expect_block(MIB);
        context.expect_block(SIB21);
    }
}

fn first_unread<'a>(context: &Context<'a>) -> Option<UnreadBlock<'a>> {
    let sysinfo = context.sysinfo();
    let unread = |block, why, field| Some(UnreadBlock { block, why, field });
    let stale = |block| {
        let by = context.staleness(block)?;
        unread(block, if by.is_present() { CHANGED } else { "is too old" }, by)
    };
    let listing = listing(sysinfo, SIB21);
    if context.valid_block::<Sib21<'_>>(SIB21).is_present() {
        // Its value tag may have changed with the scheduling block that holds it.
        let is_read_since = sysinfo.latest::<MaybeField<'_>>(untagged(SIB21)).is_present();
        let scheduler = listing?.scheduler;
        return stale(scheduler)
            .filter(|unread| scheduler != MIB && unread.field.is_present() && !is_read_since);
    }
    if let Some(listing) = listing {
        return stale(SIB21).or(unread(SIB21, "is scheduled but was not seen", listing.entry.name));
    }
    let mib: Mib<'_> = sysinfo.latest(MIB);
    let mut named = scheduling_blocks(mib);
    match named.find(|&(block, _)| !context.valid_block::<MaybeField<'_>>(block).is_present()) {
        Some((block, name)) => {
            stale(block).or(unread(block, "may schedule SIB21 and was not seen", name))
        }
        None if sb3(mib).is_present() => {
            unread(SIB21, "may be scheduled by SB3, which is not decoded", sb3(mib))
        }
        None => stale(SIB21),
    }
}

pub(super) fn check(context: &mut Context<'_>) -> Flow {
    let (sib21, unread) = (context.valid_block::<Sib21<'_>>(SIB21), first_unread(context));
    let schedule = context.valid_block::<Mib<'_>>(MIB).untyped();
    if !sib21.is_present() && unread.is_none() {
        if schedule.is_present() && context.profile.nas.eab != Some(false) {
            context.ok(&VALIDITY, "no EAB: SIB21 is not scheduled", &[schedule]);
        }
        return Ok(());
    }
    if !eab::is_subject(context, exemption_rule(context), AccessClasses::SPECIAL) {
        return Ok(());
    }
    if let Some(UnreadBlock { block, why, field }) = unread {
        return acquisition::await_block(context, &VALIDITY, Cause::Eab, block.name, why, &[field]);
    }
    if schedule.is_present() && listing(context.sysinfo(), SIB21).is_none() {
        let text = "the schedule that was seen does not list SIB21, which applies all the same";
        context.note(&VALIDITY, text, &[schedule]);
    }
    apply(context, sib21)
}

/// The specifications disagree on two of the exemptions.
fn exemption_rule(context: &Context<'_>) -> &'static Rule {
    let access = context.valid_block::<Sib3<'_>>(SIB3).cell_access_restriction();
    let barred = barred_classes(access.access_class_barred_list());
    match context.attempt() {
        _ if context.profile.nas.eab == Some(false) => &SUBJECT,
        Attempt::PagingResponse => &PAGED,
        _ if subscriber::held_special_classes(context).intersects(barred) => &BARRED_SPECIAL,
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
            eab::apply(context, &EAB, letter, barred_classes(list), fields, SIB21.name)?;
        }
    }
    Ok(())
}
