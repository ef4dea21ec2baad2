//! Everything that the rules are given: the state, the device, the attempt and the selected network.

use crate::barring::state::cell::identity::CellKind;
use crate::barring::state::device::DeviceState;
use crate::barring::state::snapshot::CellSnapshot;
use crate::barring::{Attempt, Domain, Request};
use crate::base::Plmn;
use crate::base::text::keywords;
use crate::codec::tree::{MaybeField, View};
use crate::message::rrc::PlmnReader;
use crate::usim::Profile;

/// One attempt by one device in one cell.
pub(crate) struct Question<'a> {
    pub cell: &'a CellSnapshot<'a>,
    pub profile: &'a Profile,
    pub request: &'a Request,
    /// The kinds of attempt that the cell's radio has.
    pub attempts: &'static [Attempt],
    /// The attempt's domain, on a radio that controls CS and PS access apart.
    pub domain: Option<Domain>,
    /// The networks that the cell offers to this device, in the order by which its other lists refer
    /// to them. Empty if they are not known.
    pub networks: Vec<Network<'a>>,
    pub selection: Selection,
    /// The subscriber's relation to the selected network, if that is known.
    pub relation: Option<PlmnRelation>,
    /// The code of the selected network's tracking or location area. It is looked up only if the network
    /// has answered the device.
    pub area_code: Option<u32>,
    /// What kind of cell it is. The same goes for that.
    pub kind: Option<CellKind>,
    /// What the input has shown of this device. `None` if it is to be left out, or is of another card.
    pub device: Option<&'a DeviceState>,
    /// Whether the input shows several cards, of which the profile could be more than one.
    pub is_one_of_several: bool,
    /// A field that could change which network is selected, and that lies beyond a cut.
    pub unread: Option<&'static str>,
    /// Whether the profile stands for a whole kind of device, as in the table of who is barred. A
    /// class 11 to 15 then comes together with any class in 0 to 9.
    pub is_any_device: bool,
}

/// A network that a cell offers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Network<'a> {
    /// `None` if the broadcast identity is incomplete or not decimal, or the device would not select
    /// this entry.
    pub plmn: Option<Plmn>,
    /// The field that names it.
    pub identity: MaybeField<'a>,
}

impl<'a> Network<'a> {
    /// From a list of PLMN identities.
    pub(crate) fn list(identities: impl Iterator<Item = impl View<'a>>) -> Vec<Self> {
        let mut reader = PlmnReader::default();
        identities
            .map(|identity| Self { plmn: reader.read(identity), identity: identity.untyped() })
            .collect()
    }

    /// From an E-UTRA list for the 5G core. Each entry has an identity, or else the number of one of
    /// the networks on the 4G core, `epc`.
    pub(crate) fn list_5gc(
        entries: impl Iterator<Item = (impl View<'a>, MaybeField<'a>)>,
        epc: &[Self],
    ) -> Vec<Self> {
        let mut reader = PlmnReader::default();
        let network = |(identity, number): (_, MaybeField<'a>)| match number.integer() {
            None => Self { plmn: reader.read(identity), identity: View::untyped(identity) },
            Some(count) => {
                // Reading up to that network leaves its MCC for the next entry to inherit.
                let read = epc.get(..count as usize).unwrap_or_default().iter();
                Self {
                    plmn: read.fold(None, |_, known| reader.read(known.identity)),
                    identity: number,
                }
            }
        };
        entries.map(network).collect()
    }
}

/// The network that the device has selected.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Selection {
    pub plmn: Option<Plmn>,
    /// Its place among the cell's networks, from 0, if they are known and it is one of them.
    pub position: Option<usize>,
    /// Whether the cell offers only networks that automatic selection must leave out.
    pub is_forbidden: bool,
    /// Why it was selected, in words.
    pub why: &'static str,
}

keywords! {
    /// Where a subscriber is, as the categories a, b and c tell devices apart (TS 22.011 4.3.4.1).
    pub enum Roaming as "roaming state" {
        /// On its home network or an equivalent one.
        Home = "home",
        /// Roaming on the network that its operator ranks first for that country.
        Preferred = "preferred",
        /// Roaming on any other network.
        Other = "other",
    }
}

/// What a network is to a subscriber.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PlmnRelation {
    /// It is a home network, so classes 11 and 15 are valid.
    pub home_network: bool,
    /// It is in the home country, so classes 12 to 14 are valid.
    pub home_country: bool,
    pub roaming: Roaming,
}

impl PlmnRelation {
    pub(crate) const fn new(home_network: bool, home_country: bool, roaming: Roaming) -> Self {
        Self { home_network, home_country, roaming }
    }
}
