//! Messages and verdicts for the terminal.

#[cfg(feature = "cli")]
pub(crate) mod bits;
#[cfg(feature = "cli")]
pub(crate) mod events;
#[cfg(feature = "html")]
pub(crate) mod nas;
pub(crate) mod style;
pub(crate) mod tree;
pub(crate) mod verdict;
pub(crate) mod who_is_barred;
