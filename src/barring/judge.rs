//! One device's verdict in one cell, and what the network has told that device.

use std::borrow::Cow;
use std::time::Duration;

use super::checks::plmn_selection::{self, Preferences};
use super::checks::{refusal, subscriber};
use super::engine::evaluate::{self, Fingerprint};
use super::engine::question::{Question, Selection};
use super::radio::rules;
use super::state::device::place::{Area, Location, System};
use super::state::device::{DeviceState, Latest};
use super::state::snapshot::CellSnapshot;
use super::{CellId, Core, NasEvent, Request, Verdict};
use crate::base::Plmn;
use crate::codec::tree::watch_cuts;
use crate::message::Record;
use crate::message::nas::Imsi;
use crate::usim::{Device, Profile};

pub(crate) fn verdict(cell: &CellSnapshot<'_>, profile: &Profile, request: &Request) -> Verdict {
    let (profile, request) =
        (completed_profile(cell.device, profile), completed_request(cell, request));
    let question = question(cell, &profile, &request);
    let verdict = evaluate::verdict(rules(cell.radio), &question, full_id(cell), false);
    let tracking_area = area_code(cell, &request, question.selection);
    Verdict { refusals: refusal::listed(&question), tracking_area, ..verdict }
}

/// The same as [`verdict`], for a reader who is shown only the step that restricts the attempt. The steps
/// that it passes cite no fields, an allowed attempt has no steps, and no refusals are listed.
pub(crate) fn brief_verdict(
    cell: &CellSnapshot<'_>,
    profile: &Profile,
    request: &Request,
) -> Verdict {
    let (profile, request) =
        (completed_profile(cell.device, profile), completed_request(cell, request));
    evaluate::verdict(rules(cell.radio), &question(cell, &profile, &request), full_id(cell), true)
}

/// The code of the selected network's tracking or location area, if it is known.
fn area_code(cell: &CellSnapshot<'_>, request: &Request, selection: Selection) -> Option<u32> {
    let position = selection.position.unwrap_or(0);
    rules(cell.radio).area_code(cell.sysinfo, request.core, position).or(cell.sysinfo.reported.area)
}

/// The same as [`verdict`], without its words.
pub(crate) fn fingerprint(
    cell: &CellSnapshot<'_>,
    profile: &Profile,
    request: &Request,
) -> Fingerprint {
    let (profile, request) =
        (completed_profile(cell.device, profile), completed_request(cell, request));
    evaluate::evaluate(rules(cell.radio), &question(cell, &profile, &request)).fingerprint()
}

/// The network's answers to every card of the input, in the order given.
pub(crate) fn answers(device: &DeviceState, profile: &Profile, request: &Request) -> Vec<NasEvent> {
    let profile = &completed_profile(device, profile);
    let answers = device
        .all()
        .flat_map(|device| device.history.answers.iter().map(move |answer| (device, answer)));
    let mut events: Vec<NasEvent> = answers
        .map(|(device, answer)| refusal::event_of(device, answer, profile, request))
        .collect();
    events.sort_by_key(|event| (event.time, event.frame));
    events
}

/// The request or answer that `record` has just brought, unless it is a copy of an earlier one.
pub(crate) fn latest_event(
    device: &DeviceState,
    record: &Record,
    now: Duration,
    profile: &Profile,
    request: &Request,
) -> Option<NasEvent> {
    let latest = device.latest.as_ref()?;
    let profile = &completed_profile(device, profile);
    match latest {
        Latest::Request(sent, place) => {
            Some(refusal::request_event(device, (*sent, place), record, now, profile, request))
        }
        Latest::Answer => {
            Some(refusal::event_of(device, device.history.answers.last()?, profile, request))
        }
    }
}

/// The first moment after `now` at which a refusal's bar ends or may end, and whether it surely does.
pub(crate) fn next_end_of_bar(
    device: &DeviceState,
    profile: &Profile,
    request: &Request,
    now: Duration,
) -> Option<(Duration, bool)> {
    let profile = &completed_profile(device, profile);
    let own = device.all().filter(|device| device.may_be(profile));
    own.filter_map(|device| refusal::next_end(device, profile, request, now)).min()
}

/// What is known of a cell's networks and areas, whatever the device.
pub(crate) fn location(cell: &CellSnapshot<'_>) -> Location {
    let (rules, reported) = (rules(cell.radio), cell.sysinfo.reported);
    let areas = |core| -> Vec<Area> {
        let networks = rules.networks(cell.sysinfo, &Device::default(), core);
        let code = |position| rules.area_code(cell.sysinfo, core, position).or(reported.area);
        let mut areas: Vec<Area> = networks
            .iter()
            .enumerate()
            .map(|(at, network)| Area { plmn: network.plmn, code: code(at) })
            .collect();
        if areas.is_empty() && (reported.plmn.is_some() || code(0).is_some()) {
            areas.push(Area { plmn: reported.plmn, code: code(0) });
        }
        areas
    };
    let (areas, areas_5gc) = (areas(Core::Epc), areas(Core::FiveGc));
    Location {
        cell: cell.number,
        radio: cell.radio,
        id: full_id(cell),
        areas,
        areas_5gc,
        kind: rules.kind(cell.sysinfo),
    }
}

/// The cell's identity, with its first network if the message that names it has none.
pub(crate) fn full_id(cell: &CellSnapshot<'_>) -> Option<CellId> {
    let first = || {
        let networks = rules(cell.radio).networks(cell.sysinfo, &Device::default(), Core::Epc);
        networks.iter().find_map(|network| network.plmn).or(cell.sysinfo.reported.plmn)
    };
    cell.id.map(|id| CellId { plmn: id.plmn.or_else(first), ..id })
}

/// A profile that does not say which network is home takes it from the input, if that shows one card.
fn completed_profile<'a>(device: &DeviceState, profile: &'a Profile) -> Cow<'a, Profile> {
    let shown =
        device.imsi.as_ref().filter(|_| profile.hplmn.is_none() && device.others.is_empty());
    let Some(Imsi { digits, home }) = shown else {
        return Cow::Borrowed(profile);
    };
    let mut completed = Profile { hplmn: *home, ..profile.clone() };
    // An IMSI does not say how long its MNC is. A network that has answered the device may.
    let mut answered = device
        .history
        .answers
        .iter()
        .flat_map(|answer| answer.place.offered())
        .filter_map(|area| area.plmn);
    if let (Some(digits), None) = (digits, home) {
        let own = answered.find(|plmn| digits.starts_with(&plmn.to_string().replace('-', "")));
        // Digits that are no IMSI leave the profile as it was.
        let _ = completed.set_imsi(digits, own.map(Plmn::mnc_length));
    }
    Cow::Owned(Profile { imsi: profile.imsi.clone(), ..completed })
}

/// A request without an RSRP takes the one that the modem last reported for the cell.
fn completed_request<'a>(cell: &CellSnapshot<'_>, request: &'a Request) -> Cow<'a, Request> {
    match cell.sysinfo.reported.rsrp.filter(|_| request.rsrp.is_none() && !request.broadcast_only) {
        Some(rsrp) => Cow::Owned(Request {
            rsrp: Some(rsrp),
            rsrq: request.rsrq.or(cell.sysinfo.reported.rsrq),
            ..request.clone()
        }),
        None => Cow::Borrowed(request),
    }
}

/// Selects the device's network, and gathers all that the rules are given.
pub(super) fn question<'a>(
    cell: &'a CellSnapshot<'a>,
    profile: &'a Profile,
    request: &'a Request,
) -> Question<'a> {
    let rules = rules(cell.radio);
    let mut own =
        cell.device.all().filter(|device| !request.broadcast_only && device.may_be(profile));
    let (device, is_one_of_several) = (own.clone().last(), own.nth(1).is_some());
    let answered = device.filter(|device| !is_one_of_several && !device.history.answers.is_empty());
    let (networks, unread) =
        watch_cuts(|| rules.networks(cell.sysinfo, &profile.device, request.core));
    let mut unusable = answered
        .map(|device| refusal::forbidden_plmns(device, profile, request, cell.now))
        .unwrap_or_default();
    if networks.len() > 1 {
        let is_reserved = |&(position, _): &(usize, _)| {
            rules.is_reserved_for(cell.sysinfo, request.core, position)
        };
        unusable.extend(
            networks.iter().enumerate().filter(is_reserved).filter_map(|(_, network)| network.plmn),
        );
    }
    let system = System::behind(cell.radio, request.core);
    let last_here = answered.and_then(|device| {
        device
            .history
            .answers
            .iter()
            .rfind(|it| it.place.cell() == cell.number && it.place.system == system)
    });
    let preferences = Preferences {
        manual: request.plmn,
        shown: last_here
            .and_then(|answer| answer.place.shown()?.plmn)
            .or(cell.sysinfo.reported.plmn),
        unusable: &unusable,
        equivalent: answered.map_or(&[], |device| &device.equivalent_plmns),
    };
    let selection =
        plmn_selection::select(networks.iter().map(|network| network.plmn), profile, preferences);
    // Where the selected network is not offered, the device is in limited service on the first.
    let position = selection.position.unwrap_or(0);
    let used = networks.get(position).map_or(selection.plmn, |network| network.plmn);
    let relation = used.and_then(|plmn| subscriber::relation_to(profile, plmn));
    // Networks beyond a cut matter only if the device could prefer one of them.
    let is_settled = selection.position.is_some()
        && (request.plmn.is_some() || relation.is_some_and(|it| it.home_network));
    Question {
        cell,
        profile,
        request,
        attempts: rules.attempts(request.core),
        domain: rules.has_domains().then(|| request.domain()),
        networks,
        selection,
        relation,
        area_code: answered.and_then(|_| area_code(cell, request, selection)),
        kind: answered.and_then(|_| rules.kind(cell.sysinfo)),
        device,
        is_one_of_several,
        unread: unread.filter(|_| !is_settled),
        is_any_device: false,
    }
}
