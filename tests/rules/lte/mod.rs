//! LTE and LTE-M.

mod acb;
mod acdc;
pub mod cell;
mod eab;
mod networks;
mod state;
mod status;
