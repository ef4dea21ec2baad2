//! NR.

mod barring;
mod category;
pub mod cell;
mod networks;
mod status;
mod timers;
