//! The barring rules, through the public API. Expected values are model-labelled from the clauses named.

mod cells;
mod classes;
mod connected;
mod cut_messages;
mod fivegc;
mod geran;
mod laws;
mod lifted;
mod limited_service;
mod lte;
mod missing_facts;
mod nbiot;
mod nr;
mod refusals;
mod support;
mod timeline;
mod unevaluated;
mod utran;
mod words;
