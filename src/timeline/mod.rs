//! Barring over time: which cell a message belongs to, what is still valid, and what changed when.

mod attribution;
mod audit;
mod cell;
mod cell_state;
mod cells;
mod changes;
mod early_messages;
mod event;
mod memo;
mod monitor;

pub(crate) use audit::violation;
pub use cell::Cell;
pub use changes::Timeline;
pub use event::{Event, EventKind};
#[cfg(feature = "cli")]
pub(crate) use memo::Memo;
pub use monitor::{FeedError, Monitor};
