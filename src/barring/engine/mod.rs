//! Runs the rules and turns their results into a verdict.

pub(crate) mod context;
pub(crate) mod evaluate;
pub(crate) mod unknowns;
