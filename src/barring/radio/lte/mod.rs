//! Access control in LTE and LTE-M, after TS 36.331, 36.304 and 24.173 V18.0.0 and TS 24.301 V19.6.0.

mod acb;
mod acdc;
mod coverage;
mod eab;
mod fivegc;
mod identity;
mod sib1;
mod ssac;
mod status;
mod udt;
mod updates;

use crate::barring::checks::eab::may_be_subject;
use crate::barring::checks::{back_off, cell_status, plmn_selection, refusal, subscriber, uac};
use crate::barring::engine::context::Context;
use crate::barring::engine::evaluate::JudgeAccess;
use crate::barring::engine::question::Network;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::{Attempt, Block, Core, Need, NeedKind, SysInfo};
use crate::base::AccessClasses;
use crate::codec::tree::{MaybeField, View, ignoring_cuts_if};
use crate::message::rrc::lte::view::{self, PlmnIdentityInfo};
use crate::usim::Device;
use sib1::{plmn_entries, plmn_entries_5gc, sib14_schedule};

type Sib1<'a> = view::SystemInformationBlockType1<'a>;
type Sib2<'a> = view::SystemInformationBlockType2<'a>;
type Sib14<'a> = view::SystemInformationBlockType14R11<'a>;
type Sib25<'a> = view::SystemInformationBlockType25R15<'a>;

const MIB: Block = Block::named("MIB");
const SIB1: Block = Block::named("SIB1");
const SIB2: Block = Block::named("SIB2");
const SIB14: Block = Block::named("SIB14");
const SIB25: Block = Block::named("SIB25");
/// A paging that announces new system information, held until SIB2 is read again.
const ANNOUNCEMENT: Block = Block::named("Paging");

const OTHER_CORE: &str = "SIB25 counts only on a 5G core";

static VALIDITY: Rule = Rule::new("system information", "TS 36.331 5.2.1.3");
static ESTABLISHMENT: Rule = Rule::new("connection establishment", "TS 36.331 5.3.3.2");

pub(crate) struct Lte;

impl JudgeAccess for Lte {
    fn attempts(&self, core: Core) -> &'static [Attempt] {
        use Attempt::*;
        if core == Core::FiveGc {
            return uac::ATTEMPTS;
        }
        &[Attach, MoSignalling, MoData, MoVoice, MoVideo, MoSms, MoCsfb, Emergency, PagingResponse]
    }

    fn has_access_categories(&self, core: Core) -> bool {
        core == Core::FiveGc
    }

    fn networks<'a>(&self, sysinfo: &'a SysInfo, _: &Device, core: Core) -> Vec<Network<'a>> {
        let sib1 = sysinfo.latest(SIB1);
        let epc = Network::list(plmn_entries(sib1).map(PlmnIdentityInfo::plmn_identity));
        match core {
            Core::Epc => epc,
            Core::FiveGc => {
                let names = plmn_entries_5gc(sib1).map(|entry| entry.plmn_identity_5gc_r15());
                Network::list_5gc(
                    names.map(|name| (name.plmn_identity_r15(), name.plmn_index_r15())),
                    &epc,
                )
            }
        }
    }

    fn is_reserved_for(&self, sysinfo: &SysInfo, core: Core, position: usize) -> bool {
        let sib1 = sysinfo.latest(SIB1);
        let flag = match core {
            Core::Epc => {
                plmn_entries(sib1).nth(position).map(|it| it.cell_reserved_for_operator_use())
            }
            Core::FiveGc => plmn_entries_5gc(sib1)
                .nth(position)
                .map(|it| it.cell_reserved_for_operator_use_r15()),
        };
        flag.is_some_and(|flag| flag.is("reserved"))
    }

    fn check(&self, context: &mut Context<'_>) -> Flow {
        if !context.request.connected {
            if context.device().lte_m {
                context.expect_block(MIB);
            }
            context.expect_block(SIB1);
        }
        if context.request.core == Core::FiveGc {
            return fivegc::check(context);
        }
        // The list of missing blocks decides nothing, so a cut in SIB1 does not matter for it.
        ignoring_cuts_if(true, || expect_blocks(context));
        status::bandwidth_reduced_support(context)?;
        refusal::check(context)?;
        let sib25 = context.valid_block::<MaybeField<'_>>(SIB25).present();
        if let Err(stop) = context.require_any(
            &[SIB1, SIB2, SIB14],
            Need::message("SIB1").saying("Add the cell's SIB1 and SIB2."),
        ) {
            let need = Need::new(
                NeedKind::Core,
                "Ask about the 5G core, or add the cell's SIB1 and SIB2.",
            );
            return Err(sib25.map_or(stop, |_| context.give_up(&ESTABLISHMENT, OTHER_CORE, need)));
        }
        if let Some(sib25) = sib25 {
            context.note(&ESTABLISHMENT, OTHER_CORE, &[sib25]).given("request core epc");
        }
        plmn_selection::report(context);
        subscriber::report_invalid_classes(context);
        status::heed_own_broadcast(context);
        status::check(context)?;
        if cell_status::is_iab_node(context, &ESTABLISHMENT) {
            return Ok(());
        }
        if let Some(paging) = context.valid_block::<MaybeField<'_>>(ANNOUNCEMENT).present() {
            context.note(
                &VALIDITY,
                "a change is announced; the old SIB2 applies until the new is read",
                &[paging],
            );
        }
        ssac::check(context)?;
        udt::check(context)?;
        if cell_status::is_connected(context, &ESTABLISHMENT) {
            return Ok(());
        }
        back_off::check(context, back_off::has_special_class)?;
        ignoring_cuts_if(context.profile.nas.eab == Some(false), || eab::check(context))?;
        // ACDC, where it applies, replaces the rule for the call type.
        if acdc::check(context)? { Ok(()) } else { acb::check(context) }
    }
}

/// Lists as missing those of the 4G core's barring blocks that could bar this attempt and are not held.
fn expect_blocks(context: &mut Context<'_>) {
    if context.device().iab {
        return;
    }
    let idle = !context.request.connected;
    if (idle && context.attempt() != Attempt::PagingResponse) || ssac::applies(context) {
        context.expect_block(SIB2);
    }
    let may_be_sent = sib14_schedule(context.valid_block(SIB1)).may_be_sent(context);
    if idle && may_be_sent && may_be_subject(context, AccessClasses::SPECIAL) {
        context.expect_block(SIB14);
    }
}
