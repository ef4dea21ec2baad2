//! Barring over time: which cell a message belongs to, what is still valid, and what changed when.

mod cell;
mod changes;
mod followed;
mod monitor;
mod site;

pub use cell::Cell;
pub(crate) use changes::as_seconds;
pub use changes::{Event, EventKind, Timeline};
pub use monitor::{FeedError, Monitor};
