//! The networks of a shared cell, and the values that each has or inherits (TS 44.018 3.8.3, 3.8.4,
//! 10.5.2.37m, 10.5.2.37n, annex M).

use super::stored::Stored;
use super::{SI3, SI22};
use crate::barring::Need;
use crate::barring::checks::plmn_selection;
use crate::barring::engine::context::Context;
use crate::barring::engine::question::Network;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::base::Plmn;
use crate::codec::tree::{MaybeField, View};
use crate::message::geran::{assumed_mcc_digits, assumed_mnc_digits};
use crate::usim::Device;

pub(super) static SHARING: Rule = Rule::new("shared network", "TS 44.018 10.5.2.37n");
static ADDITIONAL: Rule = SHARING.with_caveat("the order of the digits in SI22 is assumed");
static SERVICE: Rule = Rule::new("normal service", "TS 23.122 3.5");

const WHICH_PLMN: MissingFact = MissingFact {
    rule: &SHARING,
    what: "the PLMN's place in the cell's list",
    why: "is not known",
    assumed: "it is the Common PLMN",
    need: Need::message("SI3").saying("Add the cell's SI3 and SI22."),
};

/// The index of an Additional PLMN, or `None` for the Common PLMN.
type Place = Option<usize>;

/// The networks that the device may select. None while the Common PLMN is not known.
pub(super) fn offered<'a>(stored: Stored<'a>, device: &Device) -> Vec<(Network<'a>, Place)> {
    let Some(area) = stored.location_area().present() else {
        return Vec::new();
    };
    let common = Network { plmn: area.plmn(), identity: area.plmn_octets() };
    let mut networks = vec![(common, None)];
    if !device.network_sharing {
        return networks;
    }
    let digits = |plmn: Plmn| [100, 10, 1].map(|unit| (plmn.mcc() / unit % 10) as u8).to_vec();
    let mut mcc = common.plmn.map(digits).unwrap_or_default();
    for (index, entry) in stored.additional_plmns().enumerate() {
        mcc = entry.mcc().unsigned().map_or(mcc, assumed_mcc_digits);
        let mnc = entry.mnc().unsigned().map(assumed_mnc_digits);
        let plmn = Plmn::from_digits(&mcc, &mnc.unwrap_or_default());
        // A network that has been named before is ignored.
        if !networks.iter().any(|(known, _)| known.plmn == plmn) {
            let identity = entry.mnc();
            networks.push((Network { plmn, identity }, Some(index)));
        }
    }
    if stored.sharing().any(|sharing| !sharing.common_plmn_allowed().is_true()) {
        networks.remove(0);
    }
    networks
}

/// Whether the cell is known to be shared, and the device has yet to read all of SI22.
pub(super) fn awaits_si22(stored: Stored<'_>, device: &Device) -> bool {
    device.network_sharing
        && !stored.is_complete(SI22)
        && (stored.si22_indicator().is_true() || stored.instances(SI22).next().is_some())
}

/// Whether the cell may offer networks beyond those known.
fn may_offer_more(stored: Stored<'_>, device: &Device) -> bool {
    let is_open = !stored.message(SI3).is_present() && !stored.is_complete(SI22);
    awaits_si22(stored, device) || (device.network_sharing && is_open)
}

pub(super) fn require_network(context: &mut Context<'_>, stored: Stored<'_>) -> Flow {
    let is_shared = stored.additional_plmns().next().is_some() && context.device().network_sharing;
    if plmn_selection::network_not_offered(context).is_none()
        || !may_offer_more(stored, context.device())
    {
        let rule = if is_shared { &ADDITIONAL } else { &SERVICE };
        return plmn_selection::require_network(context, rule).map(drop);
    }
    let fact = MissingFact {
        what: "whether the cell offers the selected PLMN",
        assumed: "it does",
        ..WHICH_PLMN
    };
    if context.assume(fact, 2, &[stored.si22_indicator()]) == 0 {
        return Ok(());
    }
    plmn_selection::require_network(context, &SERVICE).map(drop)
}

/// Whether the values for the PS domain count. Only a device that supports domain-specific access control
/// reads them (3.3.1.1.1, 3.8.1).
pub(super) fn uses_ps_values(context: &Context<'_>) -> bool {
    !context.is_circuit_switched() && context.device().dsac
}

/// The values of one Additional PLMN, each of which may be absent.
pub(super) struct Row<V> {
    pub own: V,
    pub is_domain_specific: bool,
    pub ps: V,
}

/// Class lists, or EAB parameters, by network and domain.
pub(super) struct Table<V> {
    /// For the Common PLMN, and for a device that does not support sharing.
    pub base: V,
    pub common_ps: Option<V>,
    pub rows: Vec<Row<V>>,
}

impl<'a, V: View<'a>> Table<V> {
    /// The value for the selected network and the attempt's domain. One that is left out is
    /// inherited, and does not mean that nothing is barred. `list` is the field that has the rows.
    pub(super) fn value(
        &self,
        context: &mut Context<'_>,
        stored: Stored<'_>,
        list: MaybeField<'_>,
    ) -> V {
        // 3.2.1: a cell without SI22 is not shared, whatever SI21 has for other networks or domains.
        let is_unshared = stored.is_unshared() && stored.instances(SI22).next().is_none();
        if !context.device().network_sharing || is_unshared {
            return self.base;
        }
        let place = place(context, stored, self.rows.len(), list);
        let rows = place.and_then(|index| self.rows.get(..=index)).unwrap_or_default();
        let nearest =
            |value: fn(&Row<V>) -> V| rows.iter().rev().find_map(|row| value(row).present());
        let cs = nearest(|row| row.own).unwrap_or(self.base);
        if !uses_ps_values(context) || rows.last().is_some_and(|row| !row.is_domain_specific) {
            return cs;
        }
        nearest(|row| row.ps).or(self.common_ps).unwrap_or(cs)
    }
}

/// The selected network's place, among the Common PLMN and `additional` others. A device in limited
/// service has none of its own, and is taken to use the Common PLMN.
fn place(
    context: &mut Context<'_>,
    stored: Stored<'_>,
    additional: usize,
    list: MaybeField<'_>,
) -> Place {
    let offered = offered(stored, context.device());
    if let Some(position) = context.question.selection.position {
        return offered.get(position)?.1;
    }
    if additional == 0 || !(offered.is_empty() || may_offer_more(stored, context.device())) {
        return None;
    }
    context.assume(WHICH_PLMN, additional + 1, &[list]).checked_sub(1)
}

/// Says that the selected network was read from SI22.
pub(super) fn report_additional(context: &mut Context<'_>, stored: Stored<'_>) {
    let offered = offered(stored, context.device());
    let selected = context.question.selection.position.and_then(|position| offered.get(position));
    if let Some((network, Some(index))) = selected {
        let text = format_args!("it is Additional PLMN {}", index + 1);
        context.ok(&ADDITIONAL, text, &[network.identity]);
    }
}

/// Whether the selected network is known to be the Common PLMN.
pub(super) fn is_on_common(context: &Context<'_>, stored: Stored<'_>) -> bool {
    let common = stored.location_area().plmn();
    common.is_some() && context.question.selection.plmn == common
}
