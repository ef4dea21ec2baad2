//! AT logs: the text of a terminal or of a program's log, and the `at` packets of Nordic's traces.

mod frames;
mod log;
#[cfg(feature = "capture")]
mod packets;
mod stamp;

pub(super) use log::{AtLog, FORMAT, is_response};
#[cfg(feature = "capture")]
pub(super) use packets::AtPackets;
