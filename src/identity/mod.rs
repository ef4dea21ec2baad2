//! Identities that both the cell and the card speak of: networks and access classes.

mod classes;
mod plmn;

pub use classes::AccessClasses;
pub use plmn::Plmn;
