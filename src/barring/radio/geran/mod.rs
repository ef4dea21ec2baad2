//! Access control in GSM and GPRS (A/Gb mode), after TS 44.018 V15.5.0 and TS 24.008 V18.5.0.

mod eab;
mod held;
mod rejects;
mod sharing;
mod status;
mod updates;

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::barring::checks::class_list::ClassList;
use crate::barring::checks::plmn_selection::Network;
use crate::barring::engine::context::{Context, Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Attempt, Block, Cause, CellId, Core, EarlyMessage, Rules, SysInfo, Update};
use crate::base::channel::Radio;
use crate::codec::tree::{Tree, View};
use crate::message::geran::{Block as Message, barred_classes};
use crate::usim::Device;
use held::Held;
use sharing::{Row, Table};

const SI1: Block = Block::named("SI1");
const SI2: Block = Block::named("SI2");
const SI2BIS: Block = Block::named("SI2bis");
const SI3: Block = Block::named("SI3");
/// The rest octets of SI3, given without their message.
const SI3_REST: Block = Block { instance: 1, ..SI3 };
const SI4: Block = Block::named("SI4");
const SI9: Block = Block::named("SI9");
/// SI9 as a source of RACH control parameters, which later messages replace.
const SI9_RACH: Block = Block { instance: 1, ..SI9 };
const SI13: Block = Block::named("SI13");
const SI21: Block = Block::named("SI21");
const SI22: Block = Block::named("SI22");
/// Grows too old 30 s after SI21 was last read (TS 44.018 3.3.1.1.1).
const SI21_AGE: Block = Block { instance: 8, ..SI21 };

/// SI3 comes every four multiframes, a little under this time.
const SI3_PERIOD: Duration = Duration::from_secs(1);

static CLASSES: Rule = Rule::new("access classes", "TS 44.018 3.3.1.1.1");
static PAGED: Rule = Rule::new("access classes", "TS 44.018 3.3.2.2");
static CONNECTED: Rule = Rule::new("connected mode", "TS 44.018 3.3.1.1.1");

const OWN_LIST: MissingFact = MissingFact {
    rule: &sharing::SHARING,
    what: "SI22",
    why: "may give this attempt a class list of its own and was not seen",
    supposed: "that list bars nothing",
    supply: "Add the cell's SI22.",
};

pub(crate) struct Geran;

impl Rules for Geran {
    fn attempts(&self, _: Core) -> &'static [Attempt] {
        use Attempt::*;
        &[Attach, LocationUpdate, MoSignalling, MoData, MoVoice, MoSms, Emergency, PagingResponse]
    }

    fn has_domains(&self) -> bool {
        true
    }

    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)> {
        let si3 = Message::of(message).si3();
        let id = CellId {
            plmn: si3.location_area().plmn(),
            area: Some(si3.location_area().lac().unsigned()? as u16),
            identity: si3.cell_identity().unsigned()?,
            bits: 16,
        };
        Some((Radio::Geran, id))
    }

    fn leading_block(&self, message: &Tree) -> Option<Block> {
        updates::block_of(Message::of(message)).filter(|block| block.name != SI3.name)
    }

    /// No message marks a new cell, so it takes a pause, or one that does not go with the present cell.
    fn lead(&self, message: &Tree, information: &SysInfo, silence: Duration) -> EarlyMessage {
        if silence >= SI3_PERIOD || updates::is_at_odds(Held(information), Message::of(message)) {
            EarlyMessage::Opens
        } else {
            EarlyMessage::Follows
        }
    }

    /// Without times, nothing shows that a message was not the present cell's.
    fn lead_times(&self, _: EarlyMessage) -> RangeInclusive<Duration> {
        Duration::from_nanos(1)..=SI3_PERIOD - Duration::from_nanos(1)
    }

    fn absorb(&self, update: &mut Update<'_>) {
        updates::absorb(update);
        rejects::absorb(update);
    }

    fn networks<'a>(&self, information: &'a SysInfo, device: &Device, _: Core) -> Vec<Network<'a>> {
        let offered = sharing::offered(Held(information), device);
        offered.into_iter().map(|(network, _)| network).collect()
    }

    fn check(&self, context: &mut Context<'_>) -> Flow {
        let held = Held(context.information());
        expect_blocks(context, held);
        if !held.bears_on_access() && !status::limits_packet_access(context, held) {
            context.require_any(&[SI3], "Add the cell's SI3.")?;
        }
        context.report_selection();
        sharing::report_additional(context, held);
        context.report_invalid_classes();
        status::check(context, held)?;
        if context.request.connected {
            let text = "a new channel request is judged like an idle device's";
            context.note(&CONNECTED, text, &[]).given("--connected");
        }
        let list = class_list(context, held);
        eab::check(context, held, list.barred)?;
        check_classes(context, held, list)?;
        status::check_priority(context, held)?;
        context.back_off_in_domain()?;
        rejects::check(context)
    }
}

/// Says which messages could bar this attempt.
fn expect_blocks(context: &mut Context<'_>, held: Held<'_>) {
    context.expect(SI3);
    if !context.is_circuit_switched() && !held.lacks_gprs() {
        context.expect(SI13);
    }
    eab::expect_blocks(context, held);
    if sharing::awaits_si22(held, context.device()) {
        context.expect(held.first_lacking(SI22));
    }
}

/// The class list for the selected network and the attempt's domain.
fn class_list<'a>(context: &mut Context<'a>, held: Held<'a>) -> ClassList<'a> {
    let (rach, block) = held.rach();
    let rows = held.additional_plmns().map(|plmn| Row {
        own: plmn.additional_acc(),
        is_domain_specific: plmn.domain_specific().is_true(),
        ps: plmn.ps_acc(),
    });
    let table = Table {
        base: rach.acc(),
        common_ps: held.sharing().find_map(|sharing| sharing.common_plmn_ps_acc().present()),
        rows: rows.collect(),
    };
    let list = held.sharing().next().map(|sharing| sharing.additional_plmns().untyped());
    let field = table.value(context, held, list.unwrap_or_default());
    let is_base = field.field().zip(rach.field()).is_some_and(|(field, rach)| rach.holds(field));
    ClassList {
        barred: barred_classes(field),
        field,
        block: if is_base { block.name } else { SI22.name },
        cause: Cause::Acb,
    }
}

fn check_classes(context: &mut Context<'_>, held: Held<'_>, list: ClassList<'_>) -> Flow {
    if !list.field.is_present() {
        return Ok(());
    }
    // The list of SI3 is sure to hold only for the CS domain of the Common PLMN.
    let may_be_replaced = sharing::awaits_si22(held, context.device())
        && (!context.is_circuit_switched() || context.network_not_offered().is_some());
    let announcement = held.si22_indicator();
    if may_be_replaced
        && !context.deciding_classes(list.barred).0
        && context.doubt(OWN_LIST, 2, &[announcement]) == 0
    {
        return Ok(());
    }
    // There is no paging permission: the list holds for every attempt.
    let is_paged = context.attempt() == Attempt::PagingResponse;
    context.check_classes(if is_paged { &PAGED } else { &CLASSES }, list)
}
