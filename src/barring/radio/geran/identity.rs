//! Which cell a GERAN message is from.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::stored::Stored;
use super::{Geran, SI3, updates};
use crate::barring::state::cell::early_messages::Boundary;
use crate::barring::state::cell::identity::{CellKind, IdentifyCell, t3212_length};
use crate::barring::state::cell::sysinfo::{Block, SysInfo};
use crate::barring::{CellId, Core};
use crate::base::channel::Radio;
use crate::codec::tree::Tree;
use crate::message::geran::Block as Message;

/// SI3 comes every four multiframes, a little under this time.
const SI3_PERIOD: Duration = Duration::from_secs(1);

impl IdentifyCell for Geran {
    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)> {
        let si3 = Message::of(message).si3();
        let id = CellId {
            plmn: si3.location_area().plmn(),
            area: Some(si3.location_area().lac().unsigned()? as u16),
            identity: si3.cell_identity().unsigned()?,
            bits: 16,
        };
        Some((Radio::Geran, id))
    }

    fn area_code(&self, sysinfo: &SysInfo, _: Core, _: usize) -> Option<u32> {
        Some(Stored(sysinfo).location_area().lac().unsigned()? as u32)
    }

    fn kind(&self, sysinfo: &SysInfo) -> Option<CellKind> {
        let si3 = Stored(sysinfo).message(SI3).si3();
        let t3212 = si3.control_channel_description().t3212().unsigned();
        Some(CellKind { t3212: t3212.map(t3212_length), ..CellKind::default() })
    }

    fn early_block(&self, message: &Tree) -> Option<Block> {
        updates::block_of(Message::of(message)).filter(|block| block.name != SI3.name)
    }

    /// GSM has no message that always comes first. So a message may be a new cell's if it follows a
    /// pause, or if it contradicts what the present cell has sent.
    fn boundary(&self, message: &Tree, sysinfo: &SysInfo, silence: Duration) -> Boundary {
        if silence >= SI3_PERIOD || updates::contradicts(Stored(sysinfo), Message::of(message)) {
            Boundary::Possible
        } else {
            Boundary::None
        }
    }

    /// A window that starts above 0 leaves out input without times, in which nothing shows that a
    /// message was not the present cell's.
    fn early_window(&self, _: Boundary) -> RangeInclusive<Duration> {
        Duration::from_nanos(1)..=SI3_PERIOD - Duration::from_nanos(1)
    }
}
