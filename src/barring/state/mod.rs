//! What is remembered from the messages so far. Nothing here judges an attempt.

pub(crate) mod cell;
pub(crate) mod device;
pub(crate) mod snapshot;
pub(crate) mod stored_field;
pub(crate) mod update;
