//! Messages and verdicts as text for people. Their JSON forms are their `Serialize` implementations.

#[cfg(feature = "cli")]
pub(crate) mod bits;
pub(crate) mod census;
#[cfg(feature = "cli")]
pub(crate) mod events;
#[cfg(feature = "html")]
pub(crate) mod html;
pub(crate) mod style;
pub(crate) mod tree;
pub(crate) mod verdict;
pub(crate) mod words;
