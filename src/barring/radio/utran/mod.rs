//! Access control in UTRAN, after TS 25.331 (Releases 12 to 17) and TS 24.008 and 22.011 V18.5.0.

mod dsac;
mod eab;
mod schedule;
mod sharing;
mod status;
mod updates;

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::barring::checks::plmn_selection::Network;
use crate::barring::engine::context::{Context, Flow, Rule};
use crate::barring::state::early_messages::MIB_LEAD;
use crate::barring::{
    Attempt, Block, Cause, CellId, Core, EarlyMessage, Rules, SysInfo, Timer, Update,
};
use crate::base::channel::{Channel, Radio};
use crate::codec::tree::{MaybeField, Tree, View};
use crate::message::rrc::utran::{content, view};
use crate::usim::Device;

type Mib<'a> = view::MasterInformationBlock<'a>;
type Sib3<'a> = view::SysInfoType3<'a>;
type Sib21<'a> = view::SysInfoType21<'a>;

const MIB: Block = Block::named("MIB");
const SB1: Block = Block::named("SB1");
const SB2: Block = Block::named("SB2");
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

/// The MIB comes every 80 ms, so an older one that shows no change is not the next cell's.
const REPEATED_MIB_LEAD: Duration = Duration::from_millis(100);

const UNVERIFIED: &str = "not checked against the text";

static VALIDITY: Rule = Rule::new("system information", "TS 25.331 8.1.1.5");
static CHANGE: Rule = Rule::new("system information", "TS 25.331 8.1.1.7").with_caveat(UNVERIFIED);
static WAIT: Rule = Rule::new("wait time", "TS 25.331 8.1.3.9").with_caveat(UNVERIFIED);
static CONNECTED: Rule = Rule::new("connected mode", "TS 24.008 4.1.1.5").with_caveat(UNVERIFIED);

pub(crate) struct Utran;

impl Rules for Utran {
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

    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)> {
        let id = CellId {
            plmn: None,
            area: None,
            identity: Sib3::cast(message.root())?.cell_identity().unsigned()?,
            bits: 28,
        };
        Some((Radio::Utran, id))
    }

    fn leading_block(&self, message: &Tree) -> Option<Block> {
        block_on(message.channel()).filter(|&block| block != SIB3)
    }

    /// A new cell shows first in its MIB, and the other blocks go with that.
    fn lead(&self, message: &Tree, information: &SysInfo, silence: Duration) -> EarlyMessage {
        match information.latest::<MaybeField<'_>>(MIB).field() {
            _ if message.channel() != Channel::UtranMib => EarlyMessage::Follows,
            Some(held) if content(held.tree()) == content(message) => EarlyMessage::Repeats,
            None if MIB_LEAD.contains(&silence) => EarlyMessage::Follows,
            _ => EarlyMessage::Restarts,
        }
    }

    fn lead_times(&self, begun_by: EarlyMessage) -> RangeInclusive<Duration> {
        match begun_by {
            EarlyMessage::Repeats => Duration::ZERO..=REPEATED_MIB_LEAD,
            _ => MIB_LEAD,
        }
    }

    fn absorb(&self, update: &mut Update<'_>) {
        updates::absorb(update);
    }

    fn networks<'a>(&self, information: &'a SysInfo, device: &Device, _: Core) -> Vec<Network<'a>> {
        sharing::networks(information.latest(MIB), device)
    }

    fn check(&self, context: &mut Context<'_>) -> Flow {
        expect_blocks(context);
        context.require_any(&[SIB3, SIB21], "Add the cell's SIB3.")?;
        context.report_selection();
        context.report_invalid_classes();
        if let Some(paging) = context.staleness(MIB).and_then(View::present) {
            let text = "a change is announced; each block applies until its own tag changes";
            context.note(&CHANGE, text, &[paging]);
        }
        let sib3: Sib3<'_> = context.held(SIB3, &VALIDITY);
        status::check(context, sib3)?;
        context.back_off_in_domain()?;
        if context.request.connected {
            let text = "a new signalling connection is judged like an idle device's request";
            context.note(&CONNECTED, text, &[]).given("--connected");
        } else {
            wait_time(context)?;
        }
        eab::check(context)?;
        dsac::check(context, sib3)
    }
}

fn block_on(channel: Channel) -> Option<Block> {
    let found = BLOCKS.iter().find(|(_, own)| *own == channel);
    found.map(|&(block, _)| block)
}

/// Says which messages could bar this attempt.
fn expect_blocks(context: &mut Context<'_>) {
    // The MIB may show that the cell lacks the network asked for, or that another block has changed.
    if context.request.plmn.is_some() || context.staleness(MIB).is_some() {
        context.expect(MIB);
    }
    if let Some(listing) = schedule::listing(context.information(), SIB3) {
        context.expect(listing.scheduler);
    }
    context.expect(SIB3);
    eab::expect_blocks(context);
}

/// A wait time of 0 ends the rejected attempt, and holds back no later one.
fn wait_time(context: &mut Context<'_>) -> Flow {
    let started = context.started(Timer::WaitTime);
    let field =
        started.map_or(MaybeField::default(), |started| MaybeField::of(started.cause.field()));
    let is_running = context.is_running(Timer::WaitTime);
    if is_running && context.attempt() == Attempt::Emergency {
        let text = "the wait time does not hold back a new emergency call";
        context.ok(&WAIT, text, &[field]);
    } else if !is_running && field.integer() == Some(0) {
        let text = "the rejected request is not repeated, but a new one may be made";
        context.note(&WAIT, text, &[field]);
    } else {
        context.wait_for(Timer::WaitTime, &WAIT, Cause::WaitTime)?;
    }
    Ok(())
}
