//! Which cell a UTRAN message is from.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::{MIB, SIB3, Sib3, Utran, block_on, undecoded};
use crate::barring::CellId;
use crate::barring::state::cell::early_messages::{Boundary, MIB_WINDOW};
use crate::barring::state::cell::identity::IdentifyCell;
use crate::barring::state::cell::sysinfo::{Block, SysInfo};
use crate::base::channel::{Channel, Radio};
use crate::codec::tree::{MaybeField, Tree, View};
use crate::message::rrc::utran::content;

/// The MIB comes every 80 ms. So an unchanged MIB can be the next cell's only if that cell names itself
/// within this time; otherwise a further MIB would have come between.
const REPEATED_MIB_WINDOW: Duration = Duration::from_millis(100);

impl IdentifyCell for Utran {
    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)> {
        let id = CellId {
            plmn: None,
            area: None,
            identity: Sib3::cast(message.root())?.cell_identity().unsigned()?,
            bits: 28,
        };
        Some((Radio::Utran, id))
    }

    fn early_block(&self, message: &Tree) -> Option<Block> {
        let channel = message.channel();
        block_on(channel).or(undecoded::block_on(channel)).filter(|&block| block != SIB3)
    }

    /// A device reads a new cell's MIB before any other block, so only a MIB can mark a new cell.
    fn boundary(&self, message: &Tree, sysinfo: &SysInfo, silence: Duration) -> Boundary {
        match sysinfo.latest::<MaybeField<'_>>(MIB).field() {
            _ if message.channel() != Channel::UtranMib => Boundary::None,
            Some(held) if content(held.tree()) == content(message) => Boundary::Repeat,
            None if MIB_WINDOW.contains(&silence) => Boundary::None,
            _ => Boundary::Likely,
        }
    }

    fn early_window(&self, first: Boundary) -> RangeInclusive<Duration> {
        match first {
            Boundary::Repeat => Duration::ZERO..=REPEATED_MIB_WINDOW,
            _ => MIB_WINDOW,
        }
    }
}
