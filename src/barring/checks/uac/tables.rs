//! From an access category to its set of barring parameters, and from the set to an answer
//! (TS 38.331 5.3.14.2, 5.3.14.5; TS 36.331 5.3.16.2, 5.3.16.5).

use super::{Assistance, Procedure, identity, note_operator_categories};
use crate::barring::checks::factor;
use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::{Block, Cause, Timer};
use crate::base::AccessClasses;
use crate::codec::tree::{List, MaybeField, View};
use crate::message::rrc::meaning::exempt_identities;

/// The message that holds a cell's parameters: SIB1 on NR, and SIB25 on LTE.
pub(crate) trait Tables<'a>: View<'a> {
    fn assistance(self) -> Assistance<'a>;

    /// The selected network's own entry if it has one, and otherwise the common list.
    fn listing(self, context: &mut Context<'a>) -> Listing<'a>;

    /// The set at a position counted from 0. Its fields are absent if there is none.
    fn set(self, position: usize) -> Set<'a>;
}

/// The list that ties categories to sets, in whichever of its two forms is present.
pub(crate) struct Listing<'a> {
    /// `plmn-IdentityIndex`, if the list is a network's own.
    pub own: MaybeField<'a>,
    /// A set index for each category from 1 on.
    pub implicit: List<'a, MaybeField<'a>>,
    pub explicit: MaybeField<'a>,
    /// The category and the set index of each element of `explicit`.
    pub entries: Vec<[MaybeField<'a>; 2]>,
}

/// One set of barring parameters.
#[derive(Clone, Copy)]
pub(crate) struct Set<'a> {
    pub factor: MaybeField<'a>,
    pub time: MaybeField<'a>,
    /// `uac-BarringForAccessIdentity`.
    pub identities: MaybeField<'a>,
    /// `uac-BarringFactorForAI3`.
    pub disaster_factor: MaybeField<'a>,
}

impl<'a> Listing<'a> {
    /// The fields that give a category its set: the category's number, unless it is implied, and the
    /// set index.
    fn find(&self, category: u8) -> Option<[MaybeField<'a>; 2]> {
        match self.implicit.present() {
            Some(list) => {
                Some([MaybeField::default(), list.get(usize::from(category).checked_sub(1)?)])
            }
            None => self
                .entries
                .iter()
                .copied()
                .find(|[number, _]| number.integer() == Some(category.into())),
        }
    }
}

impl Procedure {
    /// Finds the parameters of a category other than 0, and applies them.
    pub(crate) fn check<'a>(
        &self,
        context: &mut Context<'a>,
        tables: impl Tables<'a>,
        category: u8,
    ) -> Flow {
        let listing = tables.listing(context);
        // There is no way back to the common list, not even for a category that the entry omits.
        if listing.own.is_present() {
            let text = "this PLMN's own entry replaces the common barring list";
            context.ok(&self.own_entry, text, &[listing.own]);
        }
        note_operator_categories(context, category, listing.entries.iter().map(|entry| entry[0]));
        let Some(fields @ [_, index]) = listing.find(category) else {
            let text = if listing.explicit.is_present() {
                "the barring list leaves this access category out"
            } else {
                "no access category is barred"
            };
            context.ok(&self.lookup, text, &[listing.explicit]);
            return Ok(());
        };
        let number = index.integer().unwrap_or_default();
        let set = tables.set((number as usize).wrapping_sub(1));
        if !set.factor.is_present() {
            let text = format_args!("there is no barring set {number}, so nothing is barred");
            context.ok(&self.lookup, text, &fields);
            return Ok(());
        }
        context.ok(&self.lookup, format_args!("barring set {number} applies"), &fields);
        self.apply(context, set)
    }

    fn apply(&self, context: &mut Context<'_>, set: Set<'_>) -> Flow {
        if identity::is_exempt_by_identity(context, &self.set, set.identities) {
            return Ok(());
        }
        if context.request.mps_redirect && exempt_identities(set.identities).contains(1) {
            context
                .ok(&self.set, "exempt after a redirect with MPS priority", &[set.identities])
                .given("request mps_redirect");
            return Ok(());
        }
        if !context.request.disaster_roaming {
            return set.draw(context, &self.set, self.timer, self.block);
        }
        let (factor, rule) = (
            set.disaster_factor,
            self.set.with_caveat("the two lists of sets are paired by position"),
        );
        let has = if factor.is_present() {
            "a factor of its own"
        } else {
            "no factor, so it is not barred"
        };
        context
            .ok(&rule, format_args!("access identity 3 has {has}"), &[factor])
            .given("request disaster_roaming");
        match factor.present() {
            Some(factor) => Set { factor, ..set }.draw(context, &self.set, self.timer, self.block),
            None => Ok(()),
        }
    }
}

impl Set<'_> {
    /// The draw of a device that no identity exempts.
    pub(crate) fn draw(
        self,
        context: &mut Context<'_>,
        rule: &Rule,
        timer: Timer,
        block: Block,
    ) -> Flow {
        let flow =
            factor::draw(context, rule, Cause::Uac, [self.factor, self.time], timer, block.name);
        // The table of who is barred has no column for identities 1 and 2. Citing the bitmap shows
        // there that they are exempt.
        if exempt_identities(self.identities).intersects(AccessClasses::from_iter([1, 2])) {
            context.cite(self.identities);
        }
        flow
    }
}
