//! One module for each command.

pub(crate) mod annotate;
pub(crate) mod check;
pub(crate) mod decode;
pub(crate) mod encode;
pub(crate) mod manual;
pub(crate) mod timeline;
pub(crate) mod usim;
pub(crate) mod validate;
