//! GERAN.

pub mod cell;
mod eab;
mod rejects;
mod sharing;
mod status;
