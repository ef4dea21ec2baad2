//! One device's verdict in one cell.

use super::checks::{plmn_selection, subscriber};
use super::engine::evaluate::{self, Fingerprint};
use super::engine::question::Question;
use super::radio::rules;
use super::state::snapshot::CellSnapshot;
use super::{CellId, Core, Request, Verdict};
use crate::base::Plmn;
use crate::usim::{Device, Profile};

pub(crate) fn verdict(cell: &CellSnapshot<'_>, profile: &Profile, request: &Request) -> Verdict {
    evaluate::verdict(rules(cell.radio), &question(cell, profile, request), full_id(cell))
}

/// The same as [`verdict`], without its words.
pub(crate) fn fingerprint(
    cell: &CellSnapshot<'_>,
    profile: &Profile,
    request: &Request,
) -> Fingerprint {
    evaluate::evaluate(rules(cell.radio), &question(cell, profile, request)).fingerprint()
}

/// The networks that the cell offers to an ordinary device.
pub(crate) fn plmns(cell: &CellSnapshot<'_>) -> Vec<Plmn> {
    let networks = rules(cell.radio).networks(cell.sysinfo, &Device::default(), Core::Epc);
    networks.iter().filter_map(|network| network.plmn).collect()
}

/// The cell's identity, with its first network if the message that names it has none.
pub(crate) fn full_id(cell: &CellSnapshot<'_>) -> Option<CellId> {
    cell.id.map(|id| CellId { plmn: id.plmn.or_else(|| plmns(cell).first().copied()), ..id })
}

/// Selects the device's network, and gathers all that the rules are given.
pub(super) fn question<'a>(
    cell: &'a CellSnapshot<'a>,
    profile: &'a Profile,
    request: &'a Request,
) -> Question<'a> {
    let rules = rules(cell.radio);
    let networks = rules.networks(cell.sysinfo, &profile.device, request.core);
    let offered = networks.iter().map(|network| network.plmn);
    let selection = plmn_selection::select(offered, profile, request.plmn);
    // Where the selected network is not offered, the device is in limited service on the first.
    let used = networks
        .get(selection.position.unwrap_or(0))
        .map_or(selection.plmn, |network| network.plmn);
    Question {
        cell,
        profile,
        request,
        attempts: rules.attempts(request.core),
        domain: rules.has_domains().then(|| request.domain()),
        networks,
        selection,
        relation: used.and_then(|plmn| subscriber::relation_to(profile, plmn)),
        is_any_device: false,
    }
}
