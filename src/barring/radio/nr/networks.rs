//! An NR cell's public and private networks, and their numbers (TS 38.331 6.3.2).

use crate::barring::engine::question::Network;
use crate::base::Plmn;
use crate::codec::tree::{List, MaybeField, View};
use crate::message::rrc::PlmnReader;
use crate::message::rrc::nr::view::{CagIdentityInfoR16, NpnIdentityR16, Sib1};
use crate::usim::Device;

/// Whom a network is for.
#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    Public,
    /// The members of any of these closed access groups, within a public network.
    Groups(List<'a, CagIdentityInfoR16<'a>>),
    /// The subscribers of the stand-alone private network with this NID.
    StandAlone(MaybeField<'a>),
}

/// A network that has a number, with what it shares with the others of its element.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub kind: Kind<'a>,
    pub plmn: Option<Plmn>,
    /// The field that names the PLMN.
    pub identity: MaybeField<'a>,
    pub cell: MaybeField<'a>,
    /// The tracking area, or the list of them.
    pub area: MaybeField<'a>,
    pub reservation: MaybeField<'a>,
    pub iab_support: MaybeField<'a>,
}

impl<'a> Entry<'a> {
    /// If the device may select this network: the field that says so. A device with a NID is in SNPN
    /// access mode, in which it selects no other kind of network.
    pub(super) fn admission(&self, device: &Device) -> Option<MaybeField<'a>> {
        match (self.kind, device.nid) {
            (Kind::Public, None) => Some(self.identity),
            (Kind::Groups(groups), None) => {
                let mut ids = groups.iter().map(CagIdentityInfoR16::cag_identity_r16);
                ids.find(|id| device.cag_ids.iter().any(|&own| id.unsigned() == Some(own.into())))
            }
            (Kind::StandAlone(nid), Some(own)) => (nid.unsigned() == Some(own)).then_some(nid),
            _ => None,
        }
    }
}

/// The networks in the order that numbers them. The PLMN of a cell that is for private networks only
/// is a placeholder, and is not counted.
pub(super) fn entries(sib1: Sib1<'_>) -> Vec<Entry<'_>> {
    let access = sib1.cell_access_related_info();
    let private = access.npn_identity_info_list_r16();
    let private_only = private.is_present() && access.cell_reserved_for_other_use().is_present();
    let (mut entries, mut reader) = (Vec::new(), PlmnReader::default());
    for info in access.plmn_identity_info_list().iter().filter(|_| !private_only) {
        let areas = info.tracking_area_list_r17().untyped().present();
        entries.extend(info.plmn_identity_list().iter().map(|identity| Entry {
            kind: Kind::Public,
            plmn: reader.read(identity),
            identity: identity.untyped(),
            cell: info.cell_identity(),
            area: areas.unwrap_or(info.tracking_area_code()),
            reservation: info.cell_reserved_for_operator_use(),
            iab_support: info.iab_support_r16(),
        }));
    }
    for info in private.iter() {
        let networks = info.npn_identity_list_r16().iter().flat_map(private_networks);
        entries.extend(networks.map(|(kind, identity)| Entry {
            kind,
            plmn: reader.read(identity),
            identity,
            cell: info.cell_identity_r16(),
            area: info.tracking_area_code_r16(),
            reservation: info.cell_reserved_for_operator_use_r16(),
            iab_support: info.iab_support_r16(),
        }));
    }
    entries
}

/// One network for all the closed access groups of an element, or one for each of its NIDs.
fn private_networks(
    element: NpnIdentityR16<'_>,
) -> impl Iterator<Item = (Kind<'_>, MaybeField<'_>)> {
    let (inside, alone) = (element.pni_npn_r16().present(), element.snpn_r16());
    let groups = inside.map(|inside| {
        (Kind::Groups(inside.cag_identity_list_r16()), inside.plmn_identity_r16().untyped())
    });
    let nids = alone.nid_list_r16().iter();
    groups
        .into_iter()
        .chain(nids.map(move |nid| (Kind::StandAlone(nid), alone.plmn_identity_r16().untyped())))
}

/// The [`entries`], without a PLMN where this device would not select them. A member of a closed
/// access group reaches its PLMN through that group (TS 38.331 5.2.2.4.2).
pub(super) fn offered<'a>(sib1: Sib1<'a>, device: &Device) -> Vec<Network<'a>> {
    let entries = entries(sib1);
    let admits = |entry: &Entry<'_>| entry.admission(device).is_some();
    let has_group_in = |plmn| {
        let mut groups = entries.iter().filter(|entry| matches!(entry.kind, Kind::Groups(_)));
        groups.any(|entry| entry.plmn == plmn && admits(entry))
    };
    let is_passed_over =
        |entry: &Entry<'_>| matches!(entry.kind, Kind::Public) && has_group_in(entry.plmn);
    entries
        .iter()
        .map(|entry| Network {
            plmn: entry.plmn.filter(|_| admits(entry) && !is_passed_over(entry)),
            identity: entry.identity,
        })
        .collect()
}
