//! Access control in GSM and GPRS (A/Gb mode), after TS 44.018 V15.5.0 and TS 24.008 V18.5.0.

mod eab;
mod identity;
mod implicit_reject;
mod sharing;
mod status;
mod stored;
mod updates;
mod wait_indication;

use crate::barring::checks::class_list::{self, ClassList};
use crate::barring::checks::unevaluated::Mechanism;
use crate::barring::checks::{back_off, plmn_selection, refusal, subscriber};
use crate::barring::engine::context::Context;
use crate::barring::engine::evaluate::JudgeAccess;
use crate::barring::engine::question::Network;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Attempt, Block, Cause, Core, Need, NeedKind, SysInfo};
use crate::codec::tree::View;
use crate::message::geran::barred_classes;
use crate::usim::Device;
use sharing::{Row, Table};
use stored::Stored;

const SI1: Block = Block::named("SI1");
const SI2: Block = Block::named("SI2");
const SI2BIS: Block = Block::named("SI2bis");
const SI3: Block = Block::named("SI3");
/// The rest octets of SI3, given without their message.
const SI3_REST: Block = SI3.with_instance(1);
const SI4: Block = Block::named("SI4");
const SI9: Block = Block::named("SI9");
/// SI9 as a source of RACH control parameters, which later messages replace.
const SI9_RACH: Block = SI9.with_instance(1);
const SI13: Block = Block::named("SI13");
const SI21: Block = Block::named("SI21");
const SI22: Block = Block::named("SI22");
/// A second entry for SI21, which expires 30 s after any instance was last read (TS 44.018 3.3.1.1.1).
const SI21_AGE: Block = SI21.with_instance(8);

static CLASSES: Rule = Rule::new("access classes", "TS 44.018 3.3.1.1.1");
static PAGED: Rule = Rule::new("access classes", "TS 44.018 3.3.2.2");
static CONNECTED: Rule = Rule::new("connected mode", "TS 44.018 3.3.1.1.1");
static NO_EMERGENCY: Rule = Rule::new("packet access", "TS 44.018 3.5.2.1.1");

static PBCCH: Mechanism = Mechanism {
    rule: &Rule::new("packet access", "TS 44.018 3.5.2.1"),
    cause: Cause::Acb,
    what: "the PBCCH, which has its own control of packet access,",
    why: "is not evaluated",
    advice: "Read the cell's PSI1 with another decoder.",
};

const MODE: MissingFact = MissingFact {
    rule: &CONNECTED,
    what: "whether the attempt can use the device's connection",
    why: "is not known",
    assumed: "it can, and needs no channel request",
    need: Need::new(
        NeedKind::Unobservable,
        "Only a channel request is checked. If the attempt needs one, ask about an idle device.",
    ),
};

const OWN_LIST: MissingFact = MissingFact {
    rule: &sharing::SHARING,
    what: "SI22",
    why: "may give this attempt a class list of its own and was not seen",
    assumed: "that list bars nothing",
    need: Need::message("SI22"),
};

pub(crate) struct Geran;

impl JudgeAccess for Geran {
    fn attempts(&self, _: Core) -> &'static [Attempt] {
        use Attempt::*;
        &[Attach, LocationUpdate, MoSignalling, MoData, MoVoice, MoSms, Emergency, PagingResponse]
    }

    fn has_domains(&self) -> bool {
        true
    }

    fn networks<'a>(&self, sysinfo: &'a SysInfo, device: &Device, _: Core) -> Vec<Network<'a>> {
        let offered = sharing::offered(Stored(sysinfo), device);
        offered.into_iter().map(|(network, _)| network).collect()
    }

    fn check(&self, context: &mut Context<'_>) -> Flow {
        let stored = Stored(context.sysinfo());
        expect_blocks(context, stored);
        refusal::check(context)?;
        if !stored.bears_on_access() && !status::limits_packet_access(context, stored) {
            context.require_any(&[SI3], Need::message("SI3"))?;
        }
        plmn_selection::report(context);
        sharing::report_additional(context, stored);
        subscriber::report_invalid_classes(context);
        status::check(context, stored)?;
        let uses_connection =
            context.request.connected && context.assume(MODE, 2, &[stored.rach().0.acc()]) == 0;
        if !uses_connection {
            check_broadcast(context, stored)?;
        }
        back_off::check(context, back_off::has_special_class)?;
        if uses_connection {
            return Ok(());
        }
        wait_indication::check(context)?;
        implicit_reject::check(context)
    }
}

/// The checks that the system information puts on a channel request.
fn check_broadcast<'a>(context: &mut Context<'a>, stored: Stored<'a>) -> Flow {
    if !context.is_circuit_switched() {
        if context.attempt() == Attempt::Emergency {
            context.note(&NO_EMERGENCY, "packet access has no exception for emergencies", &[]);
        }
        if let Some(announcement) = stored.pbcch() {
            return PBCCH.may_bar(context, announcement);
        }
    }
    let list = class_list(context, stored);
    eab::check(context, stored, list.barred)?;
    check_classes(context, stored, list)?;
    status::check_priority(context, stored)
}

/// Says which messages could bar this attempt.
fn expect_blocks(context: &mut Context<'_>, stored: Stored<'_>) {
    context.expect_block(SI3);
    if !context.is_circuit_switched() && !stored.lacks_gprs() {
        context.expect_block(SI13);
    }
    eab::expect_blocks(context, stored);
    if sharing::awaits_si22(stored, context.device()) {
        context.expect_block(stored.first_lacking(SI22));
    }
}

/// The class list for the selected network and the attempt's domain.
fn class_list<'a>(context: &mut Context<'a>, stored: Stored<'a>) -> ClassList<'a> {
    let (rach, block) = stored.rach();
    let rows = stored.additional_plmns().map(|plmn| Row {
        own: plmn.additional_acc(),
        is_domain_specific: plmn.domain_specific().is_true(),
        ps: plmn.ps_acc(),
    });
    let table = Table {
        base: rach.acc(),
        common_ps: stored.sharing().find_map(|sharing| sharing.common_plmn_ps_acc().present()),
        rows: rows.collect(),
    };
    let list = stored.sharing().next().map(|sharing| sharing.additional_plmns().untyped());
    let field = table.value(context, stored, list.unwrap_or_default());
    let is_base = field.field().zip(rach.field()).is_some_and(|(field, rach)| rach.holds(field));
    ClassList {
        barred: barred_classes(field),
        field,
        block: if is_base { block.name } else { SI22.name },
        cause: Cause::Acb,
    }
}

fn check_classes(context: &mut Context<'_>, stored: Stored<'_>, list: ClassList<'_>) -> Flow {
    if !list.field.is_present() {
        return Ok(());
    }
    // The list of SI3 is sure to hold only for the CS domain of the Common PLMN.
    let may_be_replaced = sharing::awaits_si22(stored, context.device())
        && (sharing::uses_ps_values(context)
            || plmn_selection::network_not_offered(context).is_some());
    let announcement = stored.si22_indicator();
    if may_be_replaced
        && !class_list::deciding_classes(context, list.barred).0
        && context.assume(OWN_LIST, 2, &[announcement]) == 0
    {
        return Ok(());
    }
    // There is no paging permission: the list holds for every attempt.
    let is_paged = context.attempt() == Attempt::PagingResponse;
    class_list::check(context, if is_paged { &PAGED } else { &CLASSES }, list)
}
