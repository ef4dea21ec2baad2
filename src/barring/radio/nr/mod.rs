//! Access control in NR, after TS 38.331 V19.3.0 and TS 38.304 V19.2.0.

mod identity;
mod networks;
mod reduced;
mod status;
mod tables;
mod updates;

use crate::barring::checks::{cell_status, plmn_selection, refusal, uac};
use crate::barring::engine::context::Context;
use crate::barring::engine::evaluate::JudgeAccess;
use crate::barring::engine::question::Network;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::{Attempt, Block, Core, Need, SysInfo};
use crate::codec::tree::View;
use crate::message::rrc::nr::view::{RrcRejectIEs, Sib1};
use crate::usim::Device;
use tables::PROCEDURE;

const MIB: Block = Block::named("MIB");
const SIB1: Block = Block::named("SIB1");
/// A reject without a wait time, held until the next reject or set-up.
const REJECT: Block = Block::named("RRCReject");

static VALIDITY: Rule = Rule::new("system information", "TS 38.331 5.2.2.2.1");
static STATUS: Rule = Rule::new("cell status", "TS 38.304 5.3.1");
static SERVICE: Rule = Rule::new("normal service", "TS 38.304 4.5");
static SUPPORT: Rule = Rule::new("device support", "TS 38.331 5.2.2.4.2");
static INITIATION: Rule = Rule::new("unified access control", "TS 38.331 5.3.14.1");
static REJECTION: Rule = Rule::new("reject", "TS 38.331 5.3.15");

pub(crate) struct Nr;

impl JudgeAccess for Nr {
    fn attempts(&self, _: Core) -> &'static [Attempt] {
        uac::ATTEMPTS
    }

    fn has_access_categories(&self, _: Core) -> bool {
        true
    }

    fn networks<'a>(&self, sysinfo: &'a SysInfo, device: &Device, _: Core) -> Vec<Network<'a>> {
        networks::offered(sysinfo.latest(SIB1), device)
    }

    fn is_reserved_for(&self, sysinfo: &SysInfo, _: Core, position: usize) -> bool {
        networks::entries(sysinfo.latest(SIB1))
            .get(position)
            .is_some_and(|it| it.reservation.is("reserved"))
    }

    fn check(&self, context: &mut Context<'_>) -> Flow {
        let heeds_mib = status::heeds_mib(context.device(), context.valid_block(SIB1));
        let is_idle = !context.request.connected;
        if heeds_mib && is_idle {
            context.expect_block(MIB);
        }
        if is_idle || uac::faces_access_check(context) {
            context.expect_block(SIB1);
        }
        refusal::check(context)?;
        if heeds_mib {
            context.require_any(
                &[MIB, SIB1, REJECT],
                Need::message("MIB").saying("Add the cell's MIB and SIB1."),
            )?;
        } else {
            context.require_any(
                &[SIB1, REJECT],
                Need::message("SIB1")
                    .saying("Add the cell's SIB1; this device ignores the MIB's cellBarred."),
            )?;
        }
        plmn_selection::report(context);
        uac::report_invalid_identities(context);
        let sib1: Sib1<'_> = context.block(SIB1, &VALIDITY);
        status::check(context, sib1)?;
        if cell_status::is_iab_node(context, &INITIATION) {
            return Ok(());
        }
        if let Some(reject) = context.valid_block::<RrcRejectIEs<'_>>(REJECT).present() {
            context.ok(&REJECTION, "the reject stops T302 and starts none", &[reject.wait_time()]);
        }
        match PROCEDURE.begin(context, sib1)? {
            Some(category) if sib1.is_present() => PROCEDURE.check(context, sib1, category),
            _ => Ok(()),
        }
    }
}
