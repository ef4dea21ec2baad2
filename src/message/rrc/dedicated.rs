//! What the RRC messages of one device's connection say, whichever radio they belong to.

use bitvec::field::BitField;

use super::{PlmnReader, message, without_release};
use crate::base::Plmn;
use crate::base::channel::{Channel, Radio};
use crate::base::frame::{CnDomain, Direction, Frame, NasCarrier, NasOrigin};
use crate::codec::tree::{Field, MaybeField, Tree, View};

/// The types of the strings in which RRC carries a NAS message.
const NAS_CONTAINERS: [&str; 3] = ["DedicatedInfoNAS", "DedicatedNAS-Message", "NAS-Message"];

/// An RRC message that begins, secures or ends a device's connection to the core network.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ConnectionMessage<'a> {
    /// RRCConnectionSetupComplete or RRCSetupComplete.
    SetupComplete {
        /// Counts from 1 through the networks of SIB1.
        selected_plmn: MaybeField<'a>,
    },
    /// UTRAN's INITIAL DIRECT TRANSFER, which does the same for one domain.
    InitialDirectTransfer {
        /// The network that the device chose, which it names only in a shared cell.
        chosen_plmn: Option<Plmn>,
    },
    /// The command that starts the security of RRC. Its contents are not decoded.
    SecurityModeCommand,
    Release(Release<'a>),
}

/// RRCConnectionRelease, RRCRelease, RRCEarlyDataComplete or SIGNALLING CONNECTION RELEASE. Its times are
/// in seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Release<'a> {
    pub message: MaybeField<'a>,
    pub extended_wait_time: MaybeField<'a>,
    pub extended_wait_time_cp_data: MaybeField<'a>,
    pub wait_time: MaybeField<'a>,
    /// The one domain that is released, in UTRAN's SIGNALLING CONNECTION RELEASE.
    pub domain: Option<CnDomain>,
}

impl<'a> ConnectionMessage<'a> {
    /// `None` for any other message. Two releases come on a DL-CCCH: RRCEarlyDataComplete, and that of
    /// UTRAN, whose contents are not decoded there.
    pub(crate) fn of(tree: &'a Tree) -> Option<Self> {
        // The CCCH of GSM and NAS have no `message`.
        tree.root().child("message")?;
        let message = message(tree);
        Some(match without_release(message.name()) {
            "rrcConnectionSetupComplete" | "rrcSetupComplete"
                if tree.channel().radio() != Radio::Utran =>
            {
                Self::SetupComplete { selected_plmn: find(message, "selectedPLMN-Identity") }
            }
            "initialDirectTransfer" => Self::InitialDirectTransfer {
                chosen_plmn: PlmnReader::default().read(find(message, "plmn-Identity")),
            },
            "securityModeCommand" => Self::SecurityModeCommand,
            "rrcConnectionRelease"
            | "rrcRelease"
            | "rrcEarlyDataComplete"
            | "signallingConnectionRelease" => Self::Release(Release {
                message: MaybeField::of(message),
                extended_wait_time: find(message, "extendedWaitTime"),
                extended_wait_time_cp_data: find(message, "extendedWaitTime-CPdata"),
                wait_time: find(message, "waitTime"),
                domain: domain_of(message),
            }),
            _ => return None,
        })
    }
}

/// The field of this name, of any release, at any depth of a message.
fn find<'a>(message: Field<'a>, name: &'static str) -> MaybeField<'a> {
    let found = message.descendants().find(|field| without_release(field.name()) == name);
    found.map_or_else(|| MaybeField::of(message).member(name), MaybeField::of)
}

fn domain_of(message: Field<'_>) -> Option<CnDomain> {
    let domain = find(message, "cn-DomainIdentity").present()?;
    Some(if domain.is("cs-domain") { CnDomain::Cs } else { CnDomain::Ps })
}

/// Whether a field is a string that holds a NAS message.
pub(crate) fn is_nas_container(field: Field<'_>) -> bool {
    NAS_CONTAINERS.contains(&field.type_name())
}

/// The NAS message inside an RRC message, as a frame of its own. A fault in a later field of the RRC
/// message does not matter.
#[inline]
pub(in crate::message) fn carried_nas(frame: &Frame, tree: &Tree) -> Option<Frame> {
    // RRCEarlyDataComplete is the one carrier on a common channel.
    let is_common = matches!(frame.channel, Channel::LteDlCcch | Channel::NbDlCcch);
    if !(is_common || frame.channel.is_for_one_device()) {
        return None;
    }
    let direction = Direction::uplink_if(frame.channel.is_uplink());
    let container = tree.fields().find(|&field| is_nas_container(field))?;
    let bytes: Vec<u8> = container.content().chunks(8).map(BitField::load_be).collect();
    let channel = match (frame.channel.radio(), bytes.first()?) {
        (Radio::Utran, _) => Channel::GsmDtap,
        // LTE and NB-IoT can be connected to a 5G core, whose messages start with 7E.
        (Radio::Nr, _) | (_, 0x7e) => Channel::Nas5gs,
        _ => Channel::NasEps,
    };
    let carrier = NasCarrier {
        channel: frame.channel,
        has_integrity_check: tree.root().child("integrityCheckInfo").is_some(),
        domain: domain_of(tree.root()),
    };
    let nas = NasOrigin {
        direction: Some(direction),
        as_sent: true,
        carrier: Some(carrier),
        ..frame.nas
    };
    Some(Frame { channel, bytes, nas, guessed: false, ..frame.clone() })
}
