//! The barring rules, through the public API. Expected values are model-labelled from the clauses named.

mod cells;
mod laws;
mod lte;
mod support;
mod timeline;
