//! The subscriber in the selected network: which access classes count there, and which category of
//! roamer the device is (TS 22.011 4.3).

use crate::barring::engine::context::Context;
use crate::barring::engine::question::PlmnRelation;
use crate::barring::engine::rule::Rule;
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Need, NeedKind, Roaming};
use crate::base::{AccessClasses, Plmn};
use crate::codec::tree::MaybeField;
use crate::usim::Profile;

/// The category of devices that a barring bitmap is meant for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Category {
    A,
    B,
    C,
}

impl Category {
    /// From the identifiers `a`, `b` and `c`.
    pub(crate) fn read(field: MaybeField<'_>) -> Option<Self> {
        match field.identifier()? {
            "a" => Some(Self::A),
            "b" => Some(Self::B),
            "c" => Some(Self::C),
            _ => None,
        }
    }
}

/// Every relation that a subscriber can have to a network. The first is the ordinary one at home.
const ALL_RELATIONS: [PlmnRelation; 7] = [
    PlmnRelation::new(true, true, Roaming::Home),
    PlmnRelation::new(true, false, Roaming::Home),
    PlmnRelation::new(false, true, Roaming::Home),
    PlmnRelation::new(false, true, Roaming::Preferred),
    PlmnRelation::new(false, true, Roaming::Other),
    PlmnRelation::new(false, false, Roaming::Preferred),
    PlmnRelation::new(false, false, Roaming::Other),
];

/// The subscriber's relation to `plmn`, or `None` if the profile does not say which network is home.
pub(crate) fn relation_to(profile: &Profile, plmn: Plmn) -> Option<PlmnRelation> {
    let hplmn = profile.hplmn?;
    Some(relation_given(profile, plmn, hplmn.is_broadcast_as(plmn), hplmn.same_country(plmn)))
}

/// Whether `plmn` is the subscriber's home network or an equivalent one, if the profile tells.
pub(crate) fn is_home(profile: &Profile, plmn: Plmn) -> Option<bool> {
    let is_ehplmn = profile.ehplmn.iter().any(|home| home.is_broadcast_as(plmn));
    is_ehplmn.then_some(true).or(relation_to(profile, plmn).map(|it| it.roaming == Roaming::Home))
}

/// The relations that the profile's lists leave open when the IMSI's network is not known.
fn possible_relations(profile: &Profile, plmn: Plmn) -> [PlmnRelation; 3] {
    [(true, true), (false, true), (false, false)]
        .map(|(is_hplmn, home_country)| relation_given(profile, plmn, is_hplmn, home_country))
}

fn relation_given(
    profile: &Profile,
    plmn: Plmn,
    is_hplmn: bool,
    home_country: bool,
) -> PlmnRelation {
    let is_ehplmn = profile.ehplmn.iter().any(|home| home.is_broadcast_as(plmn));
    // TS 22.011 4.3.4.1: the operator's first entry for this country, not the first of the list.
    let top_ranked = profile.operator_plmns.iter().find(|entry| entry.same_country(plmn));
    PlmnRelation {
        // TS 23.122 1.2: an EHPLMN list that is not empty replaces the IMSI's network.
        home_network: if profile.ehplmn.is_empty() { is_hplmn } else { is_ehplmn },
        home_country,
        roaming: match top_ranked {
            _ if is_hplmn || is_ehplmn => Roaming::Home,
            Some(entry) if entry.is_broadcast_as(plmn) => Roaming::Preferred,
            _ => Roaming::Other,
        },
    }
}

/// TS 22.011 4.3.1.
fn valid_special_classes(relation: PlmnRelation) -> AccessClasses {
    let PlmnRelation { home_network, home_country, .. } = relation;
    AccessClasses::flagged(
        11..=15,
        [home_network, home_country, home_country, home_country, home_network],
    )
}

static VALIDITY: Rule = Rule::new("valid classes", "TS 22.011 4.3.1");
static CLASS: Rule = Rule::new("access class", "TS 22.011 4.2");
static ROAMING: Rule = Rule::new("home or roaming", "TS 22.011 4.3");

const WHICH_PLMN: MissingFact = MissingFact {
    rule: &ROAMING,
    what: "the selected PLMN",
    why: "is not known",
    assumed: "the device is at home",
    need: Need::PLMN,
};
const WHICH_HOME: MissingFact = MissingFact {
    what: "the device's home network",
    need: Need::new(NeedKind::HomeNetwork, "Give the IMSI in the profile."),
    ..WHICH_PLMN
};
const WHICH_PLMN_AND_HOME: MissingFact =
    MissingFact { what: "whether the device is at home or roaming", ..WHICH_HOME };
const WHICH_CLASS: MissingFact = MissingFact {
    rule: &CLASS,
    what: "the device's class in 0-9",
    why: "is not known",
    assumed: "it is 0",
    need: Need::new(NeedKind::AccessClass, "Give the class as access_classes in the profile."),
};

/// The subscriber's relation to the selected network. `fields` are those that make it matter.
pub(crate) fn relation(context: &mut Context<'_>, fields: &[MaybeField<'_>]) -> PlmnRelation {
    context.used_roaming = true;
    context.question.relation.unwrap_or_else(|| {
        let listed =
            context.question.selection.plmn.map(|plmn| possible_relations(context.profile, plmn));
        let (fact, possible) = match (context.profile.hplmn, &listed) {
            (Some(_), _) => (WHICH_PLMN, &ALL_RELATIONS[..]),
            (None, Some(listed)) => (WHICH_HOME, &listed[..]),
            (None, None) => (WHICH_PLMN_AND_HOME, &ALL_RELATIONS[..]),
        };
        possible[context.assume(fact, possible.len(), fields)]
    })
}

/// The classes 11 to 15 on the card, valid here or not.
pub(crate) fn held_special_classes(context: &Context<'_>) -> AccessClasses {
    context.profile.access_classes.unwrap_or_default() & AccessClasses::SPECIAL
}

/// The device's classes 11 to 15 that are valid in the selected network. The others count as not held.
pub(crate) fn special_classes(context: &mut Context<'_>) -> AccessClasses {
    let held = held_special_classes(context);
    if held.is_empty() { held } else { held & valid_special_classes(relation(context, &[])) }
}

/// Says which special classes on the card do not count here, if that is known.
pub(crate) fn report_invalid_classes(context: &mut Context<'_>) {
    if context.profile.access_classes.is_none() {
        context.note(
            &CLASS,
            "no classes were given, so the device is taken to have none of 11-15",
            &[],
        );
    }
    let Some(relation) = context.question.relation else {
        return;
    };
    let invalid = held_special_classes(context) & !valid_special_classes(relation);
    if !invalid.is_empty() {
        let text = format_args!("not valid in this PLMN, so not counted: {}", invalid.in_words());
        context.note(&VALIDITY, text, &[]).given("profile access_classes");
    }
}

/// The device's classes in 0..9: one on a proper card, but none or several on some test cards.
pub(crate) fn ordinary_classes(context: &mut Context<'_>) -> AccessClasses {
    context.used_class = true;
    match context.profile.access_classes {
        Some(classes) => classes & AccessClasses::ORDINARY,
        None => any_ordinary_class(context),
    }
}

pub(crate) fn knows_ordinary_class(context: &Context<'_>) -> bool {
    context.profile.access_classes.is_some_and(|own| own.intersects(AccessClasses::ORDINARY))
}

fn any_ordinary_class(context: &mut Context<'_>) -> AccessClasses {
    AccessClasses::only(context.assume(WHICH_CLASS, 10, &[]) as u8)
}

/// Whether a bitmap of classes 0 to 9 bars the device, and the classes by which that was judged. The
/// specifications expect a card to have exactly one. With several, any open one admits the device.
/// With none, its class is treated as not known.
pub(crate) fn is_hit_by(context: &mut Context<'_>, barred: AccessClasses) -> (bool, AccessClasses) {
    let own = Some(ordinary_classes(context)).filter(|own| !own.is_empty());
    let own = own.unwrap_or_else(|| any_ordinary_class(context));
    (!own.intersects(!barred), own)
}

/// Whether the device is in a category, which is reported as a step that cites `field`.
pub(crate) fn is_in_category(
    context: &mut Context<'_>,
    category: Category,
    rule: &Rule,
    field: MaybeField<'_>,
) -> bool {
    if category == Category::A {
        context.ok(rule, "category a takes in every device", &[field]);
        return true;
    }
    let roaming = relation(context, &[field]).roaming;
    let (letter, member) = match category {
        Category::B => ('b', roaming != Roaming::Home),
        _ => ('c', roaming == Roaming::Other),
    };
    let place = match roaming {
        Roaming::Home => "at home",
        Roaming::Preferred => "roaming on its preferred PLMN",
        Roaming::Other => "roaming, not on its preferred PLMN",
    };
    let is = if member { "in" } else { "not in" };
    context.ok(rule, format_args!("device is {place}: {is} category {letter}"), &[field]);
    member
}
