//! Barring over time: which cell a message belongs to, what is still valid, and what changed when.

mod attribution;
mod audit;
mod cell;
mod cell_state;
mod changes;
mod early_messages;
mod event;
mod monitor;

pub use cell::Cell;
pub use changes::Timeline;
pub(crate) use event::as_seconds;
pub use event::{Event, EventKind};
pub use monitor::{FeedError, Monitor};
