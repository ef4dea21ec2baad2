//! Which of a cell's networks the device uses, and which entry of a per-PLMN list is that network's.

use super::cell_status;
use crate::barring::Need;
use crate::barring::engine::context::Context;
use crate::barring::engine::question::Selection;
use crate::barring::engine::rule::{Flow, Rule, Stop};
use crate::barring::engine::unknowns::MissingFact;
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

/// Selects one of the `offered` networks: `asked` if it is given, else the home network, the operator's best choice, or the first.
pub(crate) fn select(
    offered: impl Iterator<Item = Option<Plmn>> + Clone,
    profile: &Profile,
    asked: Option<Plmn>,
) -> Selection {
    let find = |wanted: &Plmn| {
        let exact = offered.clone().position(|plmn| plmn == Some(*wanted));
        exact.or_else(|| {
            offered.clone().position(|plmn| plmn.is_some_and(|plmn| wanted.is_broadcast_as(plmn)))
        })
    };
    let at = |position: usize, why| Selection {
        plmn: offered.clone().nth(position).flatten(),
        position: Some(position),
        why,
    };
    if let Some(asked) = asked {
        let position = offered.clone().position(|plmn| plmn == Some(asked));
        return Selection { plmn: Some(asked), position, why: "as asked" };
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
        None => Selection { plmn: None, position: None, why: "" },
    }
}

/// Says which network is selected.
pub(crate) fn report(context: &mut Context<'_>) {
    let Selection { plmn: Some(plmn), position, why } = context.question.selection else {
        return;
    };
    if let Some(network) = position.and_then(|position| context.question.networks.get(position)) {
        context.ok(&SELECTION, format_args!("PLMN {plmn} is used: {why}"), &[network.identity]);
    }
    if context.profile.forbidden_plmns.contains(&plmn) {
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

/// Bars all but an emergency call if the cell does not offer the selected network, which leaves
/// the device in limited service. Returns whether it is in limited service.
pub(crate) fn require_network(context: &mut Context<'_>, rule: &Rule) -> Flow<bool> {
    let Some(plmn) = network_not_offered(context) else {
        return Ok(false);
    };
    let offered: Vec<MaybeField<'_>> =
        context.question.networks.iter().map(|network| network.identity).collect();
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
