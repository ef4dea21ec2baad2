//! The text logs of base stations and modem tools.

pub(crate) mod qcat;
pub(crate) mod titles;
