//! Access control in NB-IoT, after TS 36.331 and 36.304 V18.0.0 and TS 24.301 V19.6.0.

mod ab;
mod fivegc;
mod status;
mod updates;

use crate::barring::checks::plmn_selection::Network;
use crate::barring::checks::schedule::Schedule;
use crate::barring::engine::context::{Context, Flow, Rule};
use crate::barring::{
    Attempt, Block, CellId, ConnectionRequest, Core, Rules, SysInfo, Timer, Update,
};
use crate::base::channel::{Channel, Radio};
use crate::codec::tree::{MaybeField, Tree, View};
use crate::message::rrc::lte::view::{self, PlmnIdentityInfoNbR13, RrcConnectionRequestNb};
use crate::message::rrc::{self, PlmnReader};
use crate::usim::Device;

type Sib1<'a> = view::SystemInformationBlockType1Nb<'a>;
type Sib2<'a> = view::SystemInformationBlockType2NbR13<'a>;
type Sib14<'a> = view::SystemInformationBlockType14NbR13<'a>;

const MIB: Block = Block::named("MIB-NB");
const SIB1: Block = Block::named("SIB1-NB");
const SIB2: Block = Block::named("SIB2-NB");
const SIB14: Block = Block::named("SIB14-NB");

static VALIDITY: Rule = Rule::new("system information", "TS 36.331 5.2.1.3");
static BACK_OFF: Rule = Rule::new("extended wait time", "TS 24.301 5.3.9");
static ESTABLISHMENT: Rule = Rule::new("connection establishment", "TS 36.331 5.3.3.2");

pub(crate) struct NbIot;

impl Rules for NbIot {
    fn attempts(&self, _: Core) -> &'static [Attempt] {
        use Attempt::*;
        &[Attach, MoSignalling, MoData, MoSms, PagingResponse, ExceptionData]
    }

    fn has_access_categories(&self, core: Core) -> bool {
        core == Core::FiveGc
    }

    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)> {
        let access = Sib1::cast(rrc::message(message))?.cell_access_related_info_r13();
        let plmn =
            PlmnReader::default().read(access.plmn_identity_list_r13().get(0).plmn_identity_r13());
        let id =
            CellId { plmn, area: None, identity: access.cell_identity_r13().unsigned()?, bits: 28 };
        Some((Radio::NbIot, id))
    }

    fn leading_block(&self, message: &Tree) -> Option<Block> {
        matches!(message.channel(), Channel::NbBcchBch | Channel::NbBcchBchTdd).then_some(MIB)
    }

    fn absorb(&self, update: &mut Update<'_>) {
        updates::absorb(update);
    }

    fn networks<'a>(&self, information: &'a SysInfo, _: &Device, core: Core) -> Vec<Network<'a>> {
        let sib1: Sib1<'_> = information.latest(SIB1);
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

    fn check(&self, context: &mut Context<'_>) -> Flow {
        expect_blocks(context);
        context.require_any(&[MIB, SIB1, SIB14], "Add the cell's MIB-NB and SIB1-NB.")?;
        context.report_selection();
        if context.request.core == Core::FiveGc {
            context.report_invalid_identities();
            status::check(context)?;
            return fivegc::check(context);
        }
        context.report_invalid_classes();
        status::check(context)?;
        if context.is_connected(&ESTABLISHMENT) {
            return Ok(());
        }
        context.back_off(Timer::T3346, &BACK_OFF)?;
        ab::check(context)
    }

    /// The causes of TS 24.301 table D.1.1 and TS 24.501 4.5.6.
    fn request<'a>(&self, message: &'a Tree) -> Option<ConnectionRequest<'a>> {
        use Attempt::*;
        let extensions = RrcConnectionRequestNb::cast(rrc::message(message))?.critical_extensions();
        let (core, cause) = match extensions.rrc_connection_request_r13().present() {
            Some(request) => (Core::Epc, request.establishment_cause_r13()),
            None => (
                Core::FiveGc,
                extensions.later().rrc_connection_request_r16().establishment_cause_r16(),
            ),
        };
        let attempts: &[Attempt] = match rrc::without_release(cause.identifier()?) {
            "mt-Access" | "mt-EDT" => &[PagingResponse],
            "mo-Signalling" => &[Attach, MoSignalling],
            "mo-Data" => &[MoData, MoSms],
            "mo-ExceptionData" => &[ExceptionData],
            "delayTolerantAccess" => &[Attach, MoSignalling, MoData, MoSms],
            _ => self.attempts(core),
        };
        Some(ConnectionRequest {
            cause: cause.field()?,
            core,
            attempts,
            via_tau: &[],
            category: None,
        })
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
        Core::FiveGc => context.faces_access_check(),
    };
    let enabled = context.valid::<Mib<'_>>(MIB).enabled(context.request.core);
    let may_bar = is_checked
        && (enabled.is_true() || !enabled.is_present())
        && sib14_schedule(context.valid(SIB1)).may_be_sent(context);
    if may_bar && !context.valid::<Sib14<'_>>(SIB14).is_present() {
        context.expect(MIB);
    }
    context.expect(SIB1);
    if may_bar {
        context.expect(SIB14);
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
