//! NB-IoT.

mod barring;
pub mod cell;
mod state;
mod status;
