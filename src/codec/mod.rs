//! The wire formats, and the tree of fields that they decode to.

pub(crate) mod csn1;
pub(crate) mod tree;
pub(crate) mod uper;
