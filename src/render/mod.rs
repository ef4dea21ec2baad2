//! Messages and verdicts as text for people. Their JSON forms are their `Serialize` implementations.

#[cfg(feature = "html")]
pub(crate) mod html;
pub(crate) mod text;
pub(crate) mod words;
