//! UTRAN.

pub mod cell;
mod classes;
mod eab;
mod state;
mod status;
