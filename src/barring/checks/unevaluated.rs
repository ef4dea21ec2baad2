//! Mechanisms that a cell announces, and whose outcome the rules cannot work out.
//!
//! Such a mechanism never leaves a sure verdict that it could overturn. A bar by any other check still
//! stands, since it holds whatever the mechanism does.

use crate::barring::engine::context::Context;
use crate::barring::engine::rule::{Flow, Rule};
use crate::barring::engine::unknowns::MissingFact;
use crate::barring::{Cause, Need, NeedKind};
use crate::codec::tree::MaybeField;

/// A mechanism that may or may not bar an attempt.
pub(crate) struct Mechanism {
    pub rule: &'static Rule,
    pub cause: Cause,
    /// `what` and `why` form a sentence that says what is not known.
    pub what: &'static str,
    pub why: &'static str,
    /// How the user can find out.
    pub advice: &'static str,
}

impl Mechanism {
    /// Evaluates the rules both as if the mechanism let the attempt pass and as if it barred it.
    /// `announcement` is the field that shows the mechanism to be in use.
    pub(crate) fn may_bar(&self, context: &mut Context<'_>, announcement: MaybeField<'_>) -> Flow {
        let Self { rule, cause, what, why, advice } = *self;
        let need = Need::new(NeedKind::Unobservable, advice);
        let fact = MissingFact { rule, what, why, assumed: "it bars nothing", need };
        if context.assume(fact, 2, &[announcement]) == 0 {
            return Ok(());
        }
        Err(context.bar(rule, cause, "it bars the attempt", &[announcement]).lifts("that ends"))
    }
}
