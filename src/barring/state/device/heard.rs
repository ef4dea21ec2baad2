//! A message of the device's connection, as it is handed to the device's state.

use std::sync::Arc;
use std::time::Duration;

use super::DeviceState;
use super::place::{Location, Place, System};
use crate::barring::state::stored_field::StoredField;
use crate::codec::tree::{MaybeField, View};
use crate::message::Record;

/// A message to or from the device, and the cell that it belongs to.
#[derive(Clone, Copy)]
pub(crate) struct Heard<'a> {
    pub record: &'a Record,
    pub location: &'a Arc<Location>,
    pub now: Duration,
}

impl Heard<'_> {
    /// Keeps a field of the message, or the whole message if that field is absent.
    pub(super) fn keep(self, name: &'static str, field: MaybeField<'_>) -> StoredField {
        StoredField::of(self.record, name, field.field().unwrap_or(self.record.tree.root()))
    }

    pub(super) fn place(self, device: &DeviceState, system: System) -> Place {
        Place { location: Arc::clone(self.location), system, selected: device.connection.selected }
    }
}
