//! Access control in LTE and LTE-M, after TS 36.331, 36.304 and 24.173 V18.0.0 and TS 24.301 V19.6.0.

mod acb;
mod acdc;
mod coverage;
mod eab;
mod fivegc;
mod ssac;
mod status;
mod updates;

use crate::barring::checks::plmn_selection::Network;
use crate::barring::checks::schedule::Schedule;
use crate::barring::checks::uac;
use crate::barring::engine::context::{Context, Flow, Rule};
use crate::barring::{
    Attempt, Block, CellId, ConnectionRequest, Core, Rules, SysInfo, Timer, Update,
};
use crate::base::AccessClasses;
use crate::base::channel::{Channel, Radio};
use crate::codec::tree::{MaybeField, Tree, View};
use crate::message::rrc::lte::view::{self, PlmnIdentityInfo, RrcConnectionRequest};
use crate::message::rrc::{self, PlmnReader};
use crate::usim::Device;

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

const OTHER_CORE: &str = "SIB25 counts only with --core 5gc";

static VALIDITY: Rule = Rule::new("system information", "TS 36.331 5.2.1.3");
static BACK_OFF: Rule = Rule::new("extended wait time", "TS 24.301 5.3.9");
static ESTABLISHMENT: Rule = Rule::new("connection establishment", "TS 36.331 5.3.3.2");

pub(crate) struct Lte;

impl Rules for Lte {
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

    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)> {
        let sib1 = Sib1::cast(rrc::message(message))?;
        let access = sib1.cell_access_related_info();
        let plmn = PlmnReader::default().read(access.plmn_identity_list().get(0).plmn_identity());
        let id =
            CellId { plmn, area: None, identity: access.cell_identity().unsigned()?, bits: 28 };
        // Some modems label SIB1-BR as plain SIB1. Only SIB1-BR has this field (TS 36.331 6.2.2).
        let reduced = sib1.v1310().bandwidth_reduced_access_related_info_r13().is_present();
        Some((if reduced { Radio::LteM } else { message.channel().radio() }, id))
    }

    fn leading_block(&self, message: &Tree) -> Option<Block> {
        (message.channel() == Channel::LteBcchBch).then_some(MIB)
    }

    fn concerns_both_sides(&self, message: &Tree) -> bool {
        !matches!(message.channel(), Channel::LteBcchDlSch | Channel::LteBcchDlSchBr)
    }

    fn absorb(&self, update: &mut Update<'_>) {
        updates::absorb(update);
    }

    fn networks<'a>(&self, information: &'a SysInfo, _: &Device, core: Core) -> Vec<Network<'a>> {
        let sib1 = information.latest(SIB1);
        let epc = Network::list(plmn_entries(sib1).map(PlmnIdentityInfo::plmn_identity));
        match core {
            Core::Epc => epc,
            Core::FiveGc => {
                let names = fivegc::plmn_entries(sib1).map(|entry| entry.plmn_identity_5gc_r15());
                Network::list_5gc(
                    names.map(|name| (name.plmn_identity_r15(), name.plmn_index_r15())),
                    &epc,
                )
            }
        }
    }

    fn check(&self, context: &mut Context<'_>) -> Flow {
        if context.device().lte_m {
            context.expect(MIB);
        }
        context.expect(SIB1);
        if context.request.core == Core::FiveGc {
            return fivegc::check(context);
        }
        expect_blocks(context);
        status::bandwidth_reduced_support(context)?;
        let sib25 = context.valid::<MaybeField<'_>>(SIB25).present();
        if let Err(stop) =
            context.require_any(&[SIB1, SIB2, SIB14], "Add the cell's SIB1 and SIB2.")
        {
            let supply = "Ask with --core 5gc, or add the cell's SIB1 and SIB2.";
            return Err(sib25.map_or(stop, |_| context.give_up(&ESTABLISHMENT, OTHER_CORE, supply)));
        }
        if let Some(sib25) = sib25 {
            context.note(&ESTABLISHMENT, OTHER_CORE, &[sib25]);
        }
        context.report_selection();
        context.report_invalid_classes();
        status::check(context)?;
        if context.is_iab_node(&ESTABLISHMENT) {
            return Ok(());
        }
        if let Some(paging) = context.valid::<MaybeField<'_>>(ANNOUNCEMENT).present() {
            context.note(
                &VALIDITY,
                "a change is announced; the old SIB2 applies until the new is read",
                &[paging],
            );
        }
        ssac::check(context)?;
        if context.is_connected(&ESTABLISHMENT) {
            return Ok(());
        }
        context.back_off(Timer::T3346, &BACK_OFF)?;
        eab::check(context)?;
        // ACDC, where it applies, replaces the rule for the call type.
        if acdc::check(context)? { Ok(()) } else { acb::check(context) }
    }

    /// The causes of TS 24.301 table D.1.1 and TS 24.501 4.5.6, with the replacements of
    /// TS 36.331 5.3.3.3.
    fn request<'a>(&self, message: &'a Tree) -> Option<ConnectionRequest<'a>> {
        use Attempt::*;
        let extensions = RrcConnectionRequest::cast(rrc::message(message))?.critical_extensions();
        let (core, cause) = match extensions.rrc_connection_request_r8().present() {
            Some(request) => (Core::Epc, request.establishment_cause()),
            None => {
                (Core::FiveGc, extensions.rrc_connection_request_r15().establishment_cause_r15())
            }
        };
        let ims = Some(uac::IMS_REGISTRATION).filter(|_| core == Core::FiveGc);
        let (attempts, category): (&[Attempt], _) =
            match (rrc::without_release(cause.identifier()?), core) {
                ("emergency", _) => (&[Emergency], None),
                ("mt-Access", _) => (&[PagingResponse], None),
                ("mo-Signalling", _) => (&[Attach, MoSignalling], None),
                ("mo-Data", Core::Epc) => (&[MoData, MoVoice, MoVideo, MoSms, MoCsfb], None),
                ("mo-Data", Core::FiveGc) => (&[MoData, MoSms], ims),
                ("mo-VoiceCall", _) => (&[MoVoice, MoVideo], None),
                ("delayTolerantAccess", _) => (&[Attach, MoSignalling, MoData], None),
                _ => (self.attempts(core), ims),
            };
        // A call or message that waits for a tracking area update counts as signalling.
        let via_tau: &[Attempt] = match (rrc::without_release(cause.identifier()?), core) {
            ("mo-Signalling" | "highPriorityAccess", Core::Epc) => &[MoVoice, MoVideo, MoSms],
            ("mo-VoiceCall", Core::Epc) => &[MoVoice, MoVideo],
            _ => &[],
        };
        Some(ConnectionRequest { cause: cause.field()?, core, attempts, via_tau, category })
    }
}

/// Says which of the 4G core's barring blocks could bar this attempt.
fn expect_blocks(context: &mut Context<'_>) {
    if context.device().iab {
        return;
    }
    let idle = !context.request.connected;
    if (idle && context.attempt() != Attempt::PagingResponse) || ssac::applies(context) {
        context.expect(SIB2);
    }
    let may_be_sent = sib14_schedule(context.valid(SIB1)).may_be_sent(context);
    if idle && may_be_sent && context.may_be_subject_to_eab(AccessClasses::SPECIAL) {
        context.expect(SIB14);
    }
}

/// The cell's networks on the 4G core, in the order that numbers them (TS 36.331 6.2.2).
fn plmn_entries(sib1: Sib1<'_>) -> impl Iterator<Item = PlmnIdentityInfo<'_>> {
    let further = sib1.v1430().cell_access_related_info_list_r14().iter();
    let first = sib1.cell_access_related_info().plmn_identity_list().iter();
    first.chain(further.flat_map(|info| info.plmn_identity_list_r14().iter()))
}

/// What SIB1's first list of messages says of a block, which it calls `sib_type`.
fn schedule<'a>(sib1: Sib1<'a>, block: Block, sib_type: &str) -> Schedule<'a> {
    let list = sib1.scheduling_info_list();
    let mut listed = list.iter().flat_map(|info| info.sib_mapping_info().iter());
    Schedule { block, list: list.untyped(), entry: listed.find(|sib| sib.is(sib_type)) }
}

fn sib14_schedule(sib1: Sib1<'_>) -> Schedule<'_> {
    schedule(sib1, SIB14, "sibType14-v1130")
}
