//! How the subscriber stands to the selected network: which classes count there, and which
//! category of roamer the device is.

use crate::barring::engine::context::{Context, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::base::text::keywords;
use crate::base::{AccessClasses, Plmn};
use crate::codec::tree::MaybeField;
use crate::usim::Profile;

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

impl Roaming {
    fn in_words(self) -> &'static str {
        match self {
            Self::Home => "at home",
            Self::Preferred => "roaming on its preferred PLMN",
            Self::Other => "roaming, not on its preferred PLMN",
        }
    }
}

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PlmnRelation {
    /// Classes 11 and 15 are valid.
    pub home_network: bool,
    /// Classes 12 to 14 are valid.
    pub home_country: bool,
    pub roaming: Roaming,
}

impl PlmnRelation {
    /// Every relation that a subscriber can have. The first is the plain one at home.
    const ALL: [Self; 7] = [
        Self::new(true, true, Roaming::Home),
        Self::new(true, false, Roaming::Home),
        Self::new(false, true, Roaming::Home),
        Self::new(false, true, Roaming::Preferred),
        Self::new(false, true, Roaming::Other),
        Self::new(false, false, Roaming::Preferred),
        Self::new(false, false, Roaming::Other),
    ];

    pub(crate) const fn new(home_network: bool, home_country: bool, roaming: Roaming) -> Self {
        Self { home_network, home_country, roaming }
    }

    /// `None` if the profile does not say which network is home.
    pub(crate) fn of(profile: &Profile, plmn: Plmn) -> Option<Self> {
        let hplmn = profile.hplmn?;
        Some(Self::given_home(profile, plmn, hplmn.is_broadcast_as(plmn), hplmn.same_country(plmn)))
    }

    /// The standings that the profile's lists leave open when the IMSI's network is not known.
    fn possible(profile: &Profile, plmn: Plmn) -> [Self; 3] {
        [(true, true), (false, true), (false, false)]
            .map(|(is_hplmn, home_country)| Self::given_home(profile, plmn, is_hplmn, home_country))
    }

    fn given_home(profile: &Profile, plmn: Plmn, is_hplmn: bool, home_country: bool) -> Self {
        let is_ehplmn = profile.ehplmn.iter().any(|home| home.is_broadcast_as(plmn));
        // TS 22.011 4.3.4.1: the operator's first entry for this country, not the first of the list.
        let top_ranked = profile.operator_plmns.iter().find(|entry| entry.same_country(plmn));
        Self {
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
    fn valid_special_classes(self) -> AccessClasses {
        AccessClasses::flagged(
            11..=15,
            [
                self.home_network,
                self.home_country,
                self.home_country,
                self.home_country,
                self.home_network,
            ],
        )
    }
}

static VALIDITY: Rule = Rule::new("valid classes", "TS 22.011 4.3.1");
static CLASS: Rule = Rule::new("access class", "TS 22.011 4.2");
static ROAMING: Rule = Rule::new("home or roaming", "TS 22.011 4.3");

const WHICH_PLMN: MissingFact = MissingFact {
    rule: &ROAMING,
    what: "the selected PLMN",
    why: "is not known",
    supposed: "the device is at home",
    supply: "Give the PLMN with --plmn MCC-MNC, or add the message that lists the cell's PLMNs.",
};
const WHICH_HOME: MissingFact = MissingFact {
    what: "the device's home network",
    supply: "Give the IMSI with --imsi, or in the profile.",
    ..WHICH_PLMN
};
const WHICH_PLMN_AND_HOME: MissingFact = MissingFact {
    what: "whether the device is at home or roaming",
    supply: "Give the IMSI with --imsi and the PLMN with --plmn MCC-MNC.",
    ..WHICH_PLMN
};
const WHICH_CLASS: MissingFact = MissingFact {
    rule: &CLASS,
    what: "the device's class in 0-9",
    why: "is not known",
    supposed: "it is 0",
    supply: "Give the class with --access-class, or as access_classes in the profile.",
};

impl Context<'_> {
    /// `fields` are those that ask.
    pub(crate) fn relation(&mut self, fields: &[MaybeField<'_>]) -> PlmnRelation {
        self.used_roaming = true;
        self.case.relation.unwrap_or_else(|| {
            let listed =
                self.case.selection.plmn.map(|plmn| PlmnRelation::possible(self.profile, plmn));
            let (doubt, possible) = match (self.profile.hplmn, &listed) {
                (Some(_), _) => (WHICH_PLMN, &PlmnRelation::ALL[..]),
                (None, Some(listed)) => (WHICH_HOME, &listed[..]),
                (None, None) => (WHICH_PLMN_AND_HOME, &PlmnRelation::ALL[..]),
            };
            possible[self.doubt(doubt, possible.len(), fields)]
        })
    }

    /// The classes 11 to 15 on the card, valid here or not.
    pub(crate) fn held_special_classes(&self) -> AccessClasses {
        self.profile.access_classes.unwrap_or_default() & AccessClasses::SPECIAL
    }

    /// The device's classes 11 to 15 that are valid in the selected network. The others count as not held.
    pub(crate) fn special_classes(&mut self) -> AccessClasses {
        let held = self.held_special_classes();
        if held.is_empty() { held } else { held & self.relation(&[]).valid_special_classes() }
    }

    /// Says which special classes on the card do not count here, if that is known.
    pub(crate) fn report_invalid_classes(&mut self) {
        if self.profile.access_classes.is_none() {
            self.note(
                &CLASS,
                "no classes were given, so the device is taken to have none of 11-15",
                &[],
            );
        }
        let Some(relation) = self.case.relation else {
            return;
        };
        let invalid = self.held_special_classes() & !relation.valid_special_classes();
        if !invalid.is_empty() {
            let text =
                format_args!("not valid in this PLMN, so not counted: {}", invalid.in_words());
            self.note(&VALIDITY, text, &[]).given("profile access_classes");
        }
    }

    /// The device's classes in 0..9: one on a proper card, but none or several on some test cards.
    pub(crate) fn ordinary_classes(&mut self) -> AccessClasses {
        self.used_class = true;
        match self.profile.access_classes {
            Some(classes) => classes & AccessClasses::ORDINARY,
            None => self.any_ordinary_class(),
        }
    }

    pub(crate) fn knows_ordinary_class(&self) -> bool {
        self.profile.access_classes.is_some_and(|own| own.intersects(AccessClasses::ORDINARY))
    }

    fn any_ordinary_class(&mut self) -> AccessClasses {
        AccessClasses::only(self.doubt(WHICH_CLASS, 10, &[]) as u8)
    }

    /// Whether a bitmap of classes 0 to 9 hits the device, and the device's classes. Such a bitmap
    /// takes it to have exactly one: with several, any open one admits it; with none, it could be any.
    pub(crate) fn is_hit_by(&mut self, barred: AccessClasses) -> (bool, AccessClasses) {
        let own = Some(self.ordinary_classes()).filter(|own| !own.is_empty());
        let own = own.unwrap_or_else(|| self.any_ordinary_class());
        (!own.intersects(!barred), own)
    }

    /// Whether the device is in a category, which is reported as a step that cites `field`.
    pub(crate) fn is_in_category(
        &mut self,
        category: Category,
        rule: &Rule,
        field: MaybeField<'_>,
    ) -> bool {
        if category == Category::A {
            self.ok(rule, "category a takes in every device", &[field]);
            return true;
        }
        let roaming = self.relation(&[field]).roaming;
        let (letter, member) = match category {
            Category::B => ('b', roaming != Roaming::Home),
            _ => ('c', roaming == Roaming::Other),
        };
        let is = if member { "in" } else { "not in" };
        self.ok(
            rule,
            format_args!("device is {}: {is} category {letter}", roaming.in_words()),
            &[field],
        );
        member
    }
}
