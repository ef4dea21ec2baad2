//! Access control in NB-IoT, after TS 36.331 and 36.304 V18.0.0 and TS 24.301 V19.6.0.

mod ab;
mod fivegc;
mod identity;
mod status;
mod updates;

use crate::barring::checks::acquisition::Schedule;
use crate::barring::checks::{back_off, cell_status, plmn_selection, refusal, subscriber, uac};
use crate::barring::engine::context::Context;
use crate::barring::engine::evaluate::JudgeAccess;
use crate::barring::engine::question::Network;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::{Attempt, Block, Core, Need, SysInfo};
use crate::codec::tree::{MaybeField, View, ignoring_cuts_if};
use crate::message::rrc::lte::view::{self, PlmnIdentityInfoNbR13};
use crate::usim::Device;

type Sib1<'a> = view::SystemInformationBlockType1Nb<'a>;
type Sib2<'a> = view::SystemInformationBlockType2NbR13<'a>;
type Sib14<'a> = view::SystemInformationBlockType14NbR13<'a>;

const MIB: Block = Block::named("MIB-NB");
const SIB1: Block = Block::named("SIB1-NB");
const SIB2: Block = Block::named("SIB2-NB");
const SIB14: Block = Block::named("SIB14-NB");

static VALIDITY: Rule = Rule::new("system information", "TS 36.331 5.2.1.3");
static ESTABLISHMENT: Rule = Rule::new("connection establishment", "TS 36.331 5.3.3.2");

pub(crate) struct NbIot;

impl JudgeAccess for NbIot {
    fn attempts(&self, _: Core) -> &'static [Attempt] {
        use Attempt::*;
        &[Attach, MoSignalling, MoData, MoSms, PagingResponse, ExceptionData]
    }

    fn has_access_categories(&self, core: Core) -> bool {
        core == Core::FiveGc
    }

    fn networks<'a>(&self, sysinfo: &'a SysInfo, _: &Device, core: Core) -> Vec<Network<'a>> {
        let sib1: Sib1<'_> = sysinfo.latest(SIB1);
        let entries = sib1.cell_access_related_info_r13().plmn_identity_list_r13().iter();
        let epc = Network::list(entries.map(PlmnIdentityInfoNbR13::plmn_identity_r13));
        match core {
            Core::Epc => epc,
            Core::FiveGc => {
                let entries =
                    sib1.v1610().cell_access_related_info_5gc_r16().plmn_identity_list_r16().iter();
                let names = entries.map(|entry| entry.plmn_identity_5gc_r16());
                Network::list_5gc(
                    names.map(|name| (name.plmn_identity_r16(), name.plmn_index_r16())),
                    &epc,
                )
            }
        }
    }

    fn is_reserved_for(&self, sysinfo: &SysInfo, core: Core, position: usize) -> bool {
        status::reservation(sysinfo.latest(SIB1), core, position).is("reserved")
    }

    fn check(&self, context: &mut Context<'_>) -> Flow {
        // The list of missing blocks decides nothing, so a cut in SIB1-NB does not matter for it.
        ignoring_cuts_if(true, || expect_blocks(context));
        refusal::check(context)?;
        context.require_any(
            &[MIB, SIB1, SIB14],
            Need::message("MIB-NB").saying("Add the cell's MIB-NB and SIB1-NB."),
        )?;
        plmn_selection::report(context);
        if context.request.core == Core::FiveGc {
            uac::report_invalid_identities(context);
            status::check(context)?;
            return fivegc::check(context);
        }
        subscriber::report_invalid_classes(context);
        status::check(context)?;
        if cell_status::is_connected(context, &ESTABLISHMENT) {
            return Ok(());
        }
        back_off::check(context, back_off::has_special_class)?;
        ab::check(context)
    }
}

/// MIB-NB or MIB-TDD-NB, which say the same of access in fields of different names.
#[derive(Clone, Copy)]
struct Mib<'a>(MaybeField<'a>);

impl<'a> View<'a> for Mib<'a> {
    fn at(place: MaybeField<'a>) -> Self {
        Self(place)
    }

    fn untyped(self) -> MaybeField<'a> {
        self.0
    }
}

impl<'a> Mib<'a> {
    fn value_tag(self) -> MaybeField<'a> {
        let tdd = view::MasterInformationBlockTddNbR15::at(self.0).system_info_value_tag_r15();
        tdd.present().unwrap_or(self.fdd().system_info_value_tag_r13())
    }

    /// The switch that puts SIB14-NB in force for this core network.
    fn enabled(self, core: Core) -> MaybeField<'a> {
        let tdd = view::MasterInformationBlockTddNbR15::at(self.0).ab_enabled_r15();
        match core {
            Core::Epc => tdd.present().unwrap_or(self.fdd().ab_enabled_r13()),
            Core::FiveGc => self.fdd().ab_enabled_5gc_r16(),
        }
    }

    fn fdd(self) -> view::MasterInformationBlockNb<'a> {
        View::at(self.0)
    }
}

/// Says which messages could bar this attempt. MIB-NB can only by enabling a SIB14-NB that is not held.
fn expect_blocks(context: &mut Context<'_>) {
    let is_checked = match context.request.core {
        Core::Epc => !context.request.connected && context.attempt() != Attempt::PagingResponse,
        Core::FiveGc => uac::faces_access_check(context),
    };
    let enabled = context.valid_block::<Mib<'_>>(MIB).enabled(context.request.core);
    let may_bar = is_checked
        && (enabled.is_true() || !enabled.is_present())
        && sib14_schedule(context.valid_block(SIB1)).may_be_sent(context);
    if may_bar && !context.valid_block::<Sib14<'_>>(SIB14).is_present() {
        context.expect_block(MIB);
    }
    if may_bar || !context.request.connected {
        context.expect_block(SIB1);
    }
    if may_bar {
        context.expect_block(SIB14);
    }
}

fn sib14_schedule(sib1: Sib1<'_>) -> Schedule<'_> {
    let list = sib1.scheduling_info_list_r13();
    let mut listed = list.iter().flat_map(|info| info.sib_mapping_info_r13().iter());
    Schedule {
        block: SIB14,
        list: list.untyped(),
        entry: listed.find(|sib| sib.is("sibType14-NB-r13")),
    }
}
