//! Evaluates a radio's rules and explains the result. It holds no rule of its own.

pub(crate) mod context;
pub(crate) mod evaluate;
mod explain;
pub(crate) mod question;
pub(crate) mod rule;
pub(crate) mod unknowns;
