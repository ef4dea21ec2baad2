//! The rules of each radio.

pub(crate) mod geran;
pub(crate) mod lte;
pub(crate) mod nbiot;
pub(crate) mod nr;
pub(crate) mod utran;
