//! What belongs to one cell: its name and its system information.

pub(crate) mod early_messages;
pub(crate) mod identity;
pub(crate) mod sysinfo;
