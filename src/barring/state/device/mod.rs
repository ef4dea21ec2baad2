//! What belongs to the device, and goes with it from cell to cell.

pub(crate) mod connection;
pub(crate) mod timers;

use connection::PendingRequest;
use timers::Timers;

/// All that the messages have shown of the device. Cells are referred to by the monitor's numbers.
#[derive(Clone, Debug, Default)]
pub(crate) struct DeviceState {
    pub timers: Timers,
    /// Its last request for a connection, until the cell answers it.
    pub request: Option<PendingRequest>,
}

impl DeviceState {
    /// What was taken for a cell of its own has turned out to be the cell `known`.
    pub(crate) fn rename_cell(&mut self, cell: usize, known: usize) {
        self.timers.rename(cell, known);
        if let Some(request) = self.request.as_mut().filter(|request| request.cell == cell) {
            request.cell = known;
        }
    }

    /// Whether the device has asked this cell for a connection, or was told by it to wait.
    pub(crate) fn has_used(&self, cell: usize) -> bool {
        self.timers.began_in(cell) || self.request.is_some_and(|request| request.cell == cell)
    }
}
