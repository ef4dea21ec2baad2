//! The ways in which people and tools write octets as text.

pub(crate) mod digits;
pub(crate) mod dump;
pub(crate) mod errors;
mod labels;
mod notation;
pub(crate) mod plain;
pub(crate) mod prefix;
pub(crate) mod statement;
mod strings;
