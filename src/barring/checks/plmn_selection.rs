//! Which of a cell's networks the device uses, and which entry of a per-PLMN list is that network's.

use crate::barring::engine::context::{Context, Flow, Rule, Stop};
use crate::barring::engine::unknowns::MissingFact;
use crate::base::Plmn;
use crate::codec::tree::{List, MaybeField, View};
use crate::message::rrc::PlmnReader;
use crate::usim::Profile;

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
    why: &'static str,
}

static SELECTION: Rule = Rule::new("PLMN selection", "TS 23.122 4.4.3");
static FORBIDDEN: Rule = Rule::new("forbidden PLMNs", "TS 31.102 4.2.16");

/// How many networks an E-UTRA or UTRAN cell can offer. NR has more, but lists them in the message
/// that has its barring, so a place there is never in doubt.
pub(crate) const MOST_NETWORKS: usize = 6;

const WHICH_ENTRY: MissingFact = MissingFact {
    rule: &SELECTION,
    what: "the PLMN's place in the cell's list",
    why: "is not known",
    supposed: "it is the first",
    supply: "Add the message that lists the cell's PLMNs.",
};

impl Selection {
    /// `asked` if it is given; else the home network, the operator's best choice, or the first.
    pub(crate) fn among(
        offered: impl Iterator<Item = Option<Plmn>> + Clone,
        profile: &Profile,
        asked: Option<Plmn>,
    ) -> Self {
        let find = |wanted: &Plmn| {
            let exact = offered.clone().position(|plmn| plmn == Some(*wanted));
            exact.or_else(|| {
                offered
                    .clone()
                    .position(|plmn| plmn.is_some_and(|plmn| wanted.is_broadcast_as(plmn)))
            })
        };
        let at = |position: usize, why| Self {
            plmn: offered.clone().nth(position).flatten(),
            position: Some(position),
            why,
        };
        if let Some(asked) = asked {
            let position = offered.clone().position(|plmn| plmn == Some(asked));
            return Self { plmn: Some(asked), position, why: "as asked" };
        }
        // TS 23.122 1.2: an EHPLMN list that is not empty replaces the IMSI's network.
        let hplmn = profile.hplmn.filter(|_| profile.ehplmn.is_empty());
        if let Some(position) = profile.ehplmn.iter().chain(&hplmn).find_map(find) {
            return at(position, "the home network");
        }
        if let Some(position) = profile.operator_plmns.iter().find_map(find) {
            return at(position, "the operator's best choice here");
        }
        let first = offered.clone().position(|plmn| plmn.is_some());
        match offered.clone().next() {
            Some(_) => at(first.unwrap_or(0), "the cell's first"),
            None => Self { plmn: None, position: None, why: "" },
        }
    }
}

impl<'a> Context<'a> {
    /// Says which network is selected.
    pub(crate) fn report_selection(&mut self) {
        let Selection { plmn: Some(plmn), position, why } = self.case.selection else {
            return;
        };
        if let Some(network) = position.and_then(|position| self.case.networks.get(position)) {
            self.ok(&SELECTION, format_args!("PLMN {plmn} is used: {why}"), &[network.identity]);
        }
        if self.profile.forbidden_plmns.contains(&plmn) {
            let text =
                format_args!("the card forbids {plmn}, so the device will not select it by itself");
            self.note(&FORBIDDEN, text, &[]).given("profile forbidden_plmns");
        }
    }

    /// The selected network, if the cell's networks are known and it is not among them.
    pub(crate) fn network_not_offered(&self) -> Option<Plmn> {
        let Selection { plmn, position, .. } = self.case.selection;
        plmn.filter(|_| position.is_none() && !self.case.networks.is_empty())
    }

    /// Bars all but an emergency call if the cell does not offer the selected network, which leaves
    /// the device in limited service. Returns whether it is in limited service.
    pub(crate) fn require_network(&mut self, rule: &Rule) -> Flow<bool> {
        let Some(plmn) = self.network_not_offered() else {
            return Ok(false);
        };
        let offered: Vec<MaybeField<'_>> =
            self.case.networks.iter().map(|network| network.identity).collect();
        let why = format_args!("the cell does not offer {plmn}");
        self.limit_service(rule, why, &offered, "the device selects a PLMN of this cell")?;
        Ok(true)
    }

    /// The selected network's place among the cell's, from 0. `list` is the field that asks.
    ///
    /// A device in limited service has no network of its own here, and is taken to use the first.
    pub(crate) fn position(&mut self, list: impl View<'a>) -> usize {
        match self.case.selection.position {
            Some(position) => position,
            None if !self.case.networks.is_empty() => 0,
            None => self.doubt(WHICH_ENTRY, MOST_NETWORKS, &[list.untyped()]),
        }
    }

    /// The selected network's entry in a list that has one for each network, in order. It is absent
    /// if the list is, or is too short.
    pub(crate) fn positional<V: View<'a>>(&mut self, list: List<'a, V>, rule: &Rule) -> Flow<V> {
        if !list.is_present() {
            return Ok(V::at(list.untyped()));
        }
        let position = self.position(list);
        let entry = list.get(position);
        match entry.present() {
            Some(entry) => Ok(entry),
            // The list itself shows how many networks there are.
            None if self.case.networks.is_empty() => Err(Stop::Impossible),
            None => {
                let text = format_args!(
                    "the list is too short for PLMN number {}, which is taken to have no entry",
                    position + 1
                );
                self.note(rule, text, &[list.untyped()]);
                Ok(entry)
            }
        }
    }

    /// The selected network's entry in a sparse list whose entries carry the network's number,
    /// counted from 1.
    pub(crate) fn indexed<V: View<'a>>(
        &mut self,
        list: List<'a, V>,
        number: fn(V) -> MaybeField<'a>,
    ) -> Option<V> {
        let wanted = self.position(list.present()?) as i64 + 1;
        list.iter().find(|&entry| number(entry).integer() == Some(wanted))
    }
}
