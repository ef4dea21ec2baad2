//! Access control in UTRAN, after TS 25.331 (Releases 12 to 17) and TS 24.008 and 22.011 V18.5.0.

mod dsac;
mod eab;
mod identity;
mod schedule;
mod sharing;
mod status;
mod undecoded;
mod updates;

use crate::barring::checks::{back_off, plmn_selection, refusal, subscriber, timers};
use crate::barring::engine::context::Context;
use crate::barring::engine::evaluate::JudgeAccess;
use crate::barring::engine::question::Network;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Attempt, Block, Cause, Core, Need, NeedKind, SysInfo, Timer};
use crate::base::channel::Channel;
use crate::codec::tree::{MaybeField, View};
use crate::message::rrc::utran::view;
use crate::usim::Device;

type Mib<'a> = view::MasterInformationBlock<'a>;
type Sib3<'a> = view::SysInfoType3<'a>;
type Sib21<'a> = view::SysInfoType21<'a>;

const MIB: Block = Block::named("MIB");
const SB1: Block = Block::named("SB1");
const SB2: Block = Block::named("SB2");
/// It has the location area, and no part in barring.
const SIB1: Block = Block::named("SIB1");
const SIB3: Block = Block::named("SIB3");
const SIB21: Block = Block::named("SIB21");

/// The blocks that are held.
const BLOCKS: [(Block, Channel); 5] = [
    (MIB, Channel::UtranMib),
    (SB1, Channel::UtranSb1),
    (SB2, Channel::UtranSb2),
    (SIB3, Channel::UtranSib3),
    (SIB21, Channel::UtranSib21),
];

const UNVERIFIED: &str = "not checked against the text";

static VALIDITY: Rule = Rule::new("system information", "TS 25.331 8.1.1.5");
static CHANGE: Rule = Rule::new("system information", "TS 25.331 8.1.1.7").with_caveat(UNVERIFIED);
static WAIT: Rule = Rule::new("wait time", "TS 25.331 8.1.3.9").with_caveat(UNVERIFIED);
static CONNECTED: Rule = Rule::new("connected mode", "TS 24.008 4.1.1.5").with_caveat(UNVERIFIED);

const RRC_STATE: MissingFact = MissingFact {
    rule: &CONNECTED,
    what: "the device's RRC state",
    why: "is not known",
    assumed: "it is CELL_DCH, where the broadcast does not count",
    need: Need::new(
        NeedKind::Unobservable,
        "In CELL_DCH the broadcast does not bar the device. For any other state, ask about an idle device.",
    ),
};

pub(crate) struct Utran;

impl JudgeAccess for Utran {
    fn attempts(&self, _: Core) -> &'static [Attempt] {
        use Attempt::*;
        &[
            Attach,
            LocationUpdate,
            MoSignalling,
            MoData,
            MoVoice,
            MoVideo,
            MoSms,
            Emergency,
            PagingResponse,
        ]
    }

    fn has_domains(&self) -> bool {
        true
    }

    fn networks<'a>(&self, sysinfo: &'a SysInfo, device: &Device, _: Core) -> Vec<Network<'a>> {
        sharing::networks(sysinfo.latest(MIB), device)
    }

    fn check(&self, context: &mut Context<'_>) -> Flow {
        expect_blocks(context);
        refusal::check(context)?;
        context.require_any(&[SIB3, SIB21], Need::message("SIB3"))?;
        plmn_selection::report(context);
        subscriber::report_invalid_classes(context);
        if let Some(paging) = context.staleness(MIB).and_then(View::present) {
            let text = "a change is announced; each block applies until its own tag changes";
            context.note(&CHANGE, text, &[paging]);
        }
        let sib3: Sib3<'_> = context.block(SIB3, &VALIDITY);
        status::check(context, sib3)?;
        back_off::check(context, back_off::has_special_class)?;
        if context.request.connected {
            return check_connected(context, sib3);
        }
        wait_time(context)?;
        eab::check(context)?;
        if undecoded::check_acdc(context)? { Ok(()) } else { dsac::check(context, sib3) }
    }
}

/// A connected device keeps copies of the class lists and of EAB for its new signalling connections, and
/// drops them when it is taken to CELL_DCH.
fn check_connected<'a>(context: &mut Context<'a>, sib3: Sib3<'a>) -> Flow {
    undecoded::check_access_groups(context)?;
    let classes = sib3.cell_access_restriction().access_class_barred_list().untyped();
    if context.assume(RRC_STATE, 2, &[classes]) == 0 {
        return Ok(());
    }
    eab::check(context)?;
    dsac::check(context, sib3)
}

fn block_on(channel: Channel) -> Option<Block> {
    let found = BLOCKS.iter().find(|(_, own)| *own == channel);
    found.map(|&(block, _)| block)
}

/// Says which messages could bar this attempt.
fn expect_blocks(context: &mut Context<'_>) {
    // The MIB may show that the cell lacks the network asked for, or that another block has changed.
    if context.request.plmn.is_some() || context.staleness(MIB).is_some() {
        context.expect_block(MIB);
    }
    if let Some(listing) = schedule::listing(context.sysinfo(), SIB3) {
        context.expect_block(listing.scheduler);
    }
    context.expect_block(SIB3);
    eab::expect_blocks(context);
}

/// A wait time of 0 ends the rejected attempt, and holds back no later one.
fn wait_time(context: &mut Context<'_>) -> Flow {
    let started = timers::last_start(context, Timer::WaitTime);
    let field = started.map_or(MaybeField::default(), |started| started.cause.view());
    let is_running = timers::is_running(context, Timer::WaitTime);
    if is_running && context.attempt() == Attempt::Emergency {
        let text = "the wait time does not hold back a new emergency call";
        context.ok(&WAIT, text, &[field]);
    } else if !is_running && field.integer() == Some(0) {
        let text = "the rejected request is not repeated, but a new one may be made";
        context.note(&WAIT, text, &[field]);
    } else {
        timers::wait_for(context, Timer::WaitTime, &WAIT, Cause::WaitTime)?;
    }
    Ok(())
}
