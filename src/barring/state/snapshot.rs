//! A read-only view of the state, from which verdicts are made.

use std::time::Duration;

use super::cell::sysinfo::SysInfo;
use super::device::DeviceState;
use crate::barring::{CellId, Citation};
use crate::base::channel::Radio;
use crate::codec::tree::MaybeField;

/// One cell and the device, at one moment.
#[derive(Clone, Copy)]
pub(crate) struct CellSnapshot<'a> {
    pub radio: Radio,
    pub id: Option<CellId>,
    /// The number by which `device` refers to this cell.
    pub number: usize,
    pub frequency: Option<u32>,
    pub sysinfo: &'a SysInfo,
    pub device: &'a DeviceState,
    /// The moment at which timers are judged.
    pub now: Duration,
    /// The moment at which the age of the system information is judged. For a cell that the device has
    /// left, it is when that cell was last heard.
    pub heard: Duration,
}

impl CellSnapshot<'_> {
    /// Cites a field of any of the stored messages. The field may be absent.
    pub(crate) fn cite(&self, place: MaybeField<'_>) -> Option<Citation> {
        let field = place.nearest()?;
        let mut stored = self.sysinfo.fields().chain(self.device.fields());
        // One message can hold several blocks. The innermost one around the field gives it its name.
        let around = stored.clone().filter(|it| it.field().holds(field)).max_by_key(|it| it.index);
        around.or_else(|| stored.find(|it| it.tree.root().holds(field)))?.cite(place)
    }
}
