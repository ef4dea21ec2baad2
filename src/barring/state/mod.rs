//! What is known of a cell and of the device.

pub(crate) mod connection;
pub(crate) mod early_messages;
pub(crate) mod sysinfo;
pub(crate) mod timers;
pub(crate) mod update;
