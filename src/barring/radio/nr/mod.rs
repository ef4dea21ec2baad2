//! Access control in NR, after TS 38.331 V19.3.0 and TS 38.304 V19.2.0.

mod networks;
mod reduced;
mod status;
mod tables;

use std::time::Duration;

use crate::barring::checks::plmn_selection::Network;
use crate::barring::checks::uac;
use crate::barring::engine::context::{Context, Flow, Rule};
use crate::barring::state::timers::Scope;
use crate::barring::{Attempt, Block, CellId, Core, Rules, SysInfo, Timer, Update};
use crate::base::channel::{Channel, Radio};
use crate::codec::tree::{Tree, View};
use crate::message::rrc;
use crate::message::rrc::nr::view::{Mib, RrcReject, RrcRejectIEs, Sib1};
use crate::usim::Device;
use tables::PROCEDURE;

const MIB: Block = Block::named("MIB");
const SIB1: Block = Block::named("SIB1");
/// A reject without a wait time, held until the next reject or set-up.
const REJECT: Block = Block::named("RRCReject");

/// 5.2.2.2.1.
const LIFETIME: Duration = Duration::from_secs(3 * 3600);

static VALIDITY: Rule = Rule::new("system information", "TS 38.331 5.2.2.2.1");
static INITIATION: Rule = Rule::new("unified access control", "TS 38.331 5.3.14.1");
static REJECTION: Rule = Rule::new("reject", "TS 38.331 5.3.15");

pub(crate) struct Nr;

impl Rules for Nr {
    fn attempts(&self, _: Core) -> &'static [Attempt] {
        uac::ATTEMPTS
    }

    fn has_access_categories(&self, _: Core) -> bool {
        true
    }

    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)> {
        let first = *networks::entries(Sib1::cast(rrc::message(message))?).first()?;
        let id =
            CellId { plmn: first.plmn, area: None, identity: first.cell.unsigned()?, bits: 36 };
        Some((Radio::Nr, id))
    }

    fn leading_block(&self, message: &Tree) -> Option<Block> {
        (message.channel() == Channel::NrBcchBch).then_some(MIB)
    }

    fn absorb(&self, update: &mut Update<'_>) {
        let message = rrc::message(update.message());
        if let Some(mib) = Mib::cast(message) {
            update.store(MIB, mib, None);
        } else if let Some(sib1) = Sib1::cast(message) {
            // A new SIB1 stops no timer.
            update.store(SIB1, sib1, Some(LIFETIME));
        } else if let Some(reject) = RrcReject::cast(message) {
            // 5.3.15: every reject stops T302, and only one with a wait time starts it again.
            let reject = reject.critical_extensions().rrc_reject();
            update.stop(Timer::T302);
            update.discard(REJECT);
            match reject.wait_time().present() {
                Some(wait) => update.start_for(Timer::T302, Scope::Camping, REJECT.name, wait),
                None => update.store(REJECT, reject, None),
            }
        } else if message.name() == "rrcSetup" {
            // 5.3.3.4.
            update.stop(Timer::T302);
            update.discard(REJECT);
        }
    }

    fn networks<'a>(&self, information: &'a SysInfo, device: &Device, _: Core) -> Vec<Network<'a>> {
        networks::offered(information.latest(SIB1), device)
    }

    fn check(&self, context: &mut Context<'_>) -> Flow {
        let heeds_mib = status::heeds_mib(context.device(), context.valid(SIB1));
        if heeds_mib {
            context.expect(MIB);
        }
        context.expect(SIB1);
        if heeds_mib {
            context.require_any(&[MIB, SIB1, REJECT], "Add the cell's MIB and SIB1.")?;
        } else {
            context.require_any(
                &[SIB1, REJECT],
                "Add the cell's SIB1; this device ignores the MIB's cellBarred.",
            )?;
        }
        context.report_selection();
        context.report_invalid_identities();
        let sib1: Sib1<'_> = context.held(SIB1, &VALIDITY);
        status::check(context, sib1)?;
        if context.is_iab_node(&INITIATION) {
            return Ok(());
        }
        if let Some(reject) = context.valid::<RrcRejectIEs<'_>>(REJECT).present() {
            context.ok(&REJECTION, "the reject stops T302 and starts none", &[reject.wait_time()]);
        }
        match PROCEDURE.begin(context, sib1)? {
            Some(category) if sib1.is_present() => PROCEDURE.check(context, sib1, category),
            _ => Ok(()),
        }
    }
}
