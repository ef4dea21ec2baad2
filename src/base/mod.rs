//! What every other module builds on: channels, frames, identities, and users' text.

mod access_class;
pub(crate) mod at;
pub(crate) mod channel;
pub(crate) mod config;
mod ef;
pub(crate) mod encoding;
pub(crate) mod frame;
mod plmn;
pub(crate) mod secrets;
pub(crate) mod text;

pub use access_class::AccessClasses;
pub(crate) use ef::Ef;
pub use plmn::Plmn;
