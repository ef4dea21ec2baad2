//! What every other module builds on: channels, frames, identities, and users' text.

mod access_class;
pub(crate) mod channel;
pub(crate) mod config;
pub(crate) mod encoding;
pub(crate) mod frame;
mod plmn;
pub(crate) mod secrets;
pub(crate) mod text;

pub use access_class::AccessClasses;
pub use plmn::Plmn;
