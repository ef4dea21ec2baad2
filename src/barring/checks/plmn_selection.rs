//! Which of a cell's networks the device uses, and which entry of a per-PLMN list is that network's.

use super::cell_status;
use crate::barring::engine::context::Context;
use crate::barring::engine::question::Selection;
use crate::barring::engine::rule::{Flow, Rule, Stop};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::state::device::place::{Area, Place};
use crate::barring::{Attempt, Cause, Need, Request};
use crate::base::Plmn;
use crate::codec::tree::{List, MaybeField, View};
use crate::usim::Profile;

static SELECTION: Rule = Rule::new("PLMN selection", "TS 23.122 4.4.3");
static FORBIDDEN: Rule = Rule::new("forbidden PLMNs", "TS 31.102 4.2.16");

/// How many networks an E-UTRA or UTRAN cell can offer. NR allows more, but it lists them in the same
/// message as its barring parameters, so there the position is always known.
pub(crate) const MOST_NETWORKS: usize = 6;

const WHICH_ENTRY: MissingFact = MissingFact {
    rule: &SELECTION,
    what: "the PLMN's place in the cell's list",
    why: "is not known",
    assumed: "it is the first",
    need: Need::message("SIB1").saying("Add the message that lists the cell's PLMNs."),
};

/// What bears on the choice of a network, besides the card.
#[derive(Clone, Copy, Default)]
pub(crate) struct Preferences<'a> {
    /// The network that the user has selected by hand.
    pub manual: Option<Plmn>,
    /// The network that the input shows the device to have used in this cell.
    pub shown: Option<Plmn>,
    /// Networks that a reject has forbidden, or for whose operator the cell is reserved.
    pub unusable: &'a [Plmn],
    /// Networks that an accept has made equivalent to one another (TS 24.301 5.3.4).
    pub equivalent: &'a [Plmn],
}

/// Selects one of the `offered` networks (TS 23.122 4.4.3.1). Automatic selection takes the home network,
/// else the operator's best choice, else the first, and never one that is forbidden.
pub(crate) fn select(
    offered: impl Iterator<Item = Option<Plmn>> + Clone,
    profile: &Profile,
    preferences: Preferences<'_>,
) -> Selection {
    let position_where =
        |test: &dyn Fn(Plmn) -> bool| offered.clone().position(|plmn| plmn.is_some_and(test));
    let find = |wanted: &Plmn| {
        position_where(&|plmn| plmn == *wanted)
            .or_else(|| position_where(&|plmn| wanted.is_broadcast_as(plmn)))
    };
    let plmn_at = |position: usize| offered.clone().nth(position).flatten();
    let at = |position, why| Selection {
        plmn: plmn_at(position),
        position: Some(position),
        is_forbidden: false,
        why,
    };
    if let Some(asked) = preferences.manual {
        let position = position_where(&|plmn| plmn == asked);
        let is_equivalent =
            |plmn| [plmn, asked].iter().all(|it| preferences.equivalent.contains(it));
        return match position_where(&is_equivalent).filter(|_| position.is_none()) {
            Some(position) => at(position, "equivalent to the one asked for"),
            None => Selection { plmn: Some(asked), position, is_forbidden: false, why: "as asked" },
        };
    }
    let is_on_card = |plmn| profile.forbidden_plmns.contains(&plmn);
    let is_allowed = |plmn| !is_on_card(plmn) && !preferences.unusable.contains(&plmn);
    let allowed = |position: &usize| plmn_at(*position).is_some_and(is_allowed);
    // TS 23.122 1.2: an EHPLMN list that is not empty replaces the IMSI's network. Neither is ever forbidden.
    let hplmn = profile.hplmn.filter(|_| profile.ehplmn.is_empty());
    let home = profile.ehplmn.iter().chain(&hplmn).find_map(find);
    let shown = preferences
        .shown
        .as_ref()
        .and_then(find)
        .filter(|shown| allowed(shown) && Some(*shown) != home);
    let operators = || profile.operator_plmns.iter().filter_map(find).find(allowed);
    let first = position_where(&|_| true);
    if let Some(position) = shown.filter(|_| offered.clone().count() > 1) {
        at(position, "the device selected it")
    } else if let Some(position) = home {
        at(position, "the home network")
    } else if let Some(position) = operators() {
        at(position, "the operator's best choice here")
    } else if let Some(position) = position_where(&is_allowed) {
        at(
            position,
            if Some(position) == first {
                "the cell's first"
            } else {
                "the first that the device may use"
            },
        )
    } else if let Some(position) = position_where(&|plmn| !is_on_card(plmn)) {
        // A later check bars it, and says why.
        at(position, "the cell's first")
    } else if offered.clone().next().is_some() {
        let selection = at(first.unwrap_or(0), "the cell's first");
        // A device in limited service has no network of its own here.
        first.map_or(selection, |_| Selection { position: None, is_forbidden: true, ..selection })
    } else {
        Selection { plmn: preferences.shown, position: None, is_forbidden: false, why: "" }
    }
}

/// The network and area in which the device was answered: as the input shows them, or else as the device
/// would have selected them.
pub(crate) fn area_used(place: &Place, profile: &Profile, request: &Request) -> Area {
    let area = place.shown().unwrap_or_else(|| {
        let offered = place.offered().iter().map(|area| area.plmn);
        let manual = request.plmn.filter(|&asked| offered.clone().any(|plmn| plmn == Some(asked)));
        let position =
            select(offered, profile, Preferences { manual, ..Preferences::default() }).position;
        position.and_then(|position| place.offered().get(position).copied()).unwrap_or_default()
    });
    Area { plmn: area.plmn.or(request.plmn), ..area }
}

/// Says which network is selected.
pub(crate) fn report(context: &mut Context<'_>) {
    let Selection { plmn: Some(plmn), position, why, is_forbidden: false } =
        context.question.selection
    else {
        return;
    };
    if let Some(network) = position.and_then(|position| context.question.networks.get(position)) {
        context.ok(&SELECTION, format_args!("PLMN {plmn} is used: {why}"), &[network.identity]);
    }
    if context.request.plmn.is_some() && context.profile.forbidden_plmns.contains(&plmn) {
        let text =
            format_args!("the card forbids {plmn}, so the device will not select it by itself");
        context.note(&FORBIDDEN, text, &[]).given("profile forbidden_plmns");
    }
}

/// The selected network, if the cell's networks are known and it is not among them.
pub(crate) fn network_not_offered(context: &Context<'_>) -> Option<Plmn> {
    let Selection { plmn, position, .. } = context.question.selection;
    plmn.filter(|_| position.is_none() && !context.question.networks.is_empty())
}

/// Bars all but an emergency call if the cell does not offer the selected network, or offers only
/// forbidden ones. Returns whether the device is in limited service, for that reason or after a refusal.
pub(crate) fn require_network(context: &mut Context<'_>, rule: &Rule) -> Flow<bool> {
    let offered =
        || context.question.networks.iter().map(|network| network.identity).collect::<Vec<_>>();
    if context.question.selection.is_forbidden {
        let (text, offered) = ("the card forbids every PLMN of the cell", offered());
        if context.attempt() == Attempt::Emergency {
            context.ok(&SELECTION, format_args!("{text}, which leaves emergency calls"), &offered);
            return Ok(true);
        }
        context
            .bar(&SELECTION, Cause::ForbiddenPlmn, text, &offered)
            .given("profile forbidden_plmns");
        return Err(context.lifts("the PLMN is taken off the card's list, or is selected by hand"));
    }
    let Some(plmn) = network_not_offered(context) else {
        return Ok(context.is_in_limited_service);
    };
    let offered = offered();
    let why = format_args!("the cell does not offer {plmn}");
    cell_status::limit_service(
        context,
        rule,
        why,
        &offered,
        "the device selects a PLMN of this cell",
    )?;
    Ok(true)
}

/// The selected network's place among the cell's, from 0. `list` is the field that makes it matter.
///
/// A device in limited service has no network of its own here, and is taken to use the first.
pub(crate) fn position<'a>(context: &mut Context<'a>, list: impl View<'a>) -> usize {
    match context.question.selection.position {
        Some(position) => position,
        None if !context.question.networks.is_empty() => 0,
        None => context.assume(WHICH_ENTRY, MOST_NETWORKS, &[list.untyped()]),
    }
}

/// The selected network's entry in a list that has one for each network, in order. It is absent
/// if the list is, or is too short.
pub(crate) fn entry_at_position<'a, V: View<'a>>(
    context: &mut Context<'a>,
    list: List<'a, V>,
    rule: &Rule,
) -> Flow<V> {
    if !list.is_present() {
        return Ok(V::at(list.untyped()));
    }
    let position = position(context, list);
    let entry = list.get(position);
    match entry.present() {
        Some(entry) => Ok(entry),
        // The list itself shows how many networks there are.
        None if context.question.networks.is_empty() => Err(Stop::Impossible),
        None => {
            let text = format_args!(
                "the list is too short for PLMN number {}, which is taken to have no entry",
                position + 1
            );
            context.note(rule, text, &[list.untyped()]);
            Ok(entry)
        }
    }
}

/// The selected network's entry in a sparse list whose entries carry the network's number,
/// counted from 1.
pub(crate) fn entry_with_index<'a, V: View<'a>>(
    context: &mut Context<'a>,
    list: List<'a, V>,
    number: fn(V) -> MaybeField<'a>,
) -> Option<V> {
    let wanted = position(context, list.present()?) as i64 + 1;
    list.iter().find(|&entry| number(entry).integer() == Some(wanted))
}
