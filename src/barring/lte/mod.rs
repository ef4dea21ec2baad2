//! Access control in LTE and LTE-M, after TS 36.331, 36.304 and 24.173 V18.0.0 and TS 24.301 V19.6.0.

mod acb;
mod acdc;
mod coverage;
mod eab;
mod ssac;
mod status;
mod updates;

use super::inquiry::{Flow, Inquiry, Rule};
use super::networks::Network;
use super::{Attempt, Block, CellId, Core, Information, Rules, Timer, Update};
use crate::channel::{Channel, Radio};
use crate::identity::AccessClasses;
use crate::message::lte::view::{self, PlmnIdentityInfo, RrcConnectionRequest};
use crate::message::rrc::{self, PlmnReader};
use crate::tree::{Field, Spot, Tree, View};
use crate::usim::Device;

type Sib1<'a> = view::SystemInformationBlockType1<'a>;
type Sib2<'a> = view::SystemInformationBlockType2<'a>;
type Sib14<'a> = view::SystemInformationBlockType14R11<'a>;

const MIB: Block = Block::named("MIB");
const SIB1: Block = Block::named("SIB1");
const SIB2: Block = Block::named("SIB2");
const SIB14: Block = Block::named("SIB14");
/// A paging that announces new system information, held until SIB2 is read again.
const ANNOUNCEMENT: Block = Block::named("Paging");

static VALIDITY: Rule = Rule::new("system information", "TS 36.331 5.2.1.3");
static BACK_OFF: Rule = Rule::new("extended wait time", "TS 24.301 5.3.9");
static ESTABLISHMENT: Rule = Rule::new("connection establishment", "TS 36.331 5.3.3.2");

pub(super) struct Lte;

impl Rules for Lte {
    fn attempts(&self, _: Core) -> &'static [Attempt] {
        use Attempt::*;
        &[
            Attach,
            MoSignalling,
            MoData,
            MoVoice,
            MoVideo,
            MoSms,
            MoCsfb,
            Emergency,
            PagingResponse,
        ]
    }

    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)> {
        let sib1 = Sib1::cast(rrc::message(message))?;
        let access = sib1.cell_access_related_info();
        let plmn = PlmnReader::default().read(access.plmn_identity_list().get(0).plmn_identity());
        let id = CellId {
            plmn,
            area: None,
            identity: access.cell_identity().unsigned()?,
            bits: 28,
        };
        // Some modems label SIB1-BR as plain SIB1. Only SIB1-BR has this field (TS 36.331 6.2.2).
        let reduced = sib1
            .v1310()
            .bandwidth_reduced_access_related_info_r13()
            .is_present();
        Some((
            if reduced {
                Radio::LteM
            } else {
                message.channel().radio()
            },
            id,
        ))
    }

    fn leading_block(&self, message: &Tree) -> Option<Block> {
        (message.channel() == Channel::LteBcchBch).then_some(MIB)
    }

    fn concerns_both_sides(&self, message: &Tree) -> bool {
        !matches!(
            message.channel(),
            Channel::LteBcchDlSch | Channel::LteBcchDlSchBr
        )
    }

    fn absorb(&self, update: &mut Update<'_>) {
        updates::absorb(update);
    }

    fn networks<'a>(&self, information: &'a Information, _: &Device, _: Core) -> Vec<Network<'a>> {
        let mut reader = PlmnReader::default();
        let identities =
            plmn_entries(information.latest(SIB1)).map(PlmnIdentityInfo::plmn_identity);
        identities
            .map(|identity| Network {
                plmn: reader.read(identity),
                identity: identity.spot(),
            })
            .collect()
    }

    fn check(&self, inquiry: &mut Inquiry<'_>) -> Flow {
        expect_blocks(inquiry);
        status::bandwidth_reduced_support(inquiry)?;
        inquiry.require_any(&[SIB1, SIB2, SIB14], "Add the cell's SIB1 and SIB2.")?;
        inquiry.report_selection();
        inquiry.report_invalid_classes();
        status::check(inquiry)?;
        if inquiry.device().iab {
            inquiry
                .ok(
                    &ESTABLISHMENT,
                    "an IAB node is not subject to access control",
                    &[],
                )
                .given("profile device.iab");
            return Ok(());
        }
        if let Some(paging) = inquiry.valid::<Spot<'_>>(ANNOUNCEMENT).present() {
            inquiry.note(
                &VALIDITY,
                "a change is announced; the old SIB2 applies until the new is read",
                &[paging],
            );
        }
        ssac::check(inquiry)?;
        if inquiry.request.connected {
            inquiry
                .ok(
                    &ESTABLISHMENT,
                    "a connected device makes no further check",
                    &[],
                )
                .given("--connected");
            return Ok(());
        }
        inquiry.back_off(Timer::T3346, &BACK_OFF)?;
        eab::check(inquiry)?;
        // ACDC, where it applies, replaces the rule for the call type.
        if acdc::check(inquiry)? {
            Ok(())
        } else {
            acb::check(inquiry)
        }
    }

    /// The causes of TS 24.301 table D.1.1, with the replacements of TS 36.331 5.3.3.3.
    fn request<'a>(&self, message: &'a Tree) -> Option<(Field<'a>, &'static [Attempt])> {
        use Attempt::*;
        let extensions = RrcConnectionRequest::cast(rrc::message(message))?.critical_extensions();
        let epc = extensions
            .rrc_connection_request_r8()
            .establishment_cause()
            .present();
        let cause = epc.unwrap_or(
            extensions
                .rrc_connection_request_r15()
                .establishment_cause_r15(),
        );
        let attempts: &[Attempt] = match rrc::without_release(cause.identifier()?) {
            "emergency" => &[Emergency],
            "mt-Access" => &[PagingResponse],
            "mo-Signalling" => &[Attach, MoSignalling],
            "mo-Data" => &[MoData, MoVoice, MoVideo, MoSms, MoCsfb],
            "mo-VoiceCall" => &[MoVoice, MoVideo],
            "delayTolerantAccess" => &[Attach, MoSignalling, MoData],
            _ => self.attempts(Core::Epc),
        };
        Some((cause.field()?, attempts))
    }
}

/// Says which messages could bar this attempt.
fn expect_blocks(inquiry: &mut Inquiry<'_>) {
    if inquiry.device().lte_m {
        inquiry.expect(MIB);
    }
    inquiry.expect(SIB1);
    if inquiry.device().iab {
        return;
    }
    let idle = !inquiry.request.connected;
    if (idle && inquiry.attempt() != Attempt::PagingResponse) || ssac::applies(inquiry) {
        inquiry.expect(SIB2);
    }
    let sib1: Sib1<'_> = inquiry.valid(SIB1);
    let may_be_sent =
        !sib1.is_present() || sib14_entry(sib1).is_some() || inquiry.staleness(SIB14).is_some();
    if idle && may_be_sent && inquiry.may_be_subject_to_eab(AccessClasses::SPECIAL) {
        inquiry.expect(SIB14);
    }
}

/// The cell's networks on the 4G core, in the order that numbers them (TS 36.331 6.2.2).
fn plmn_entries(sib1: Sib1<'_>) -> impl Iterator<Item = PlmnIdentityInfo<'_>> {
    let further = sib1.v1430().cell_access_related_info_list_r14().iter();
    let first = sib1.cell_access_related_info().plmn_identity_list().iter();
    first.chain(further.flat_map(|info| info.plmn_identity_list_r14().iter()))
}

/// The entry of SIB1's schedule that lists SIB14.
fn sib14_entry(sib1: Sib1<'_>) -> Option<Spot<'_>> {
    let mut listed = sib1
        .scheduling_info_list()
        .iter()
        .flat_map(|info| info.sib_mapping_info().iter());
    listed.find(|sib| sib.is("sibType14-v1130"))
}
