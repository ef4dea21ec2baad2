//! The rules that decide whether an attempt may go ahead: pure functions of what a cell has said,
//! the device's profile and the request.
//!
//! Each radio implements [`Rules`]. What radios have in common stands once, beside them.

mod checks;
mod engine;
mod radio;
mod request;
mod state;
mod verdict;
mod who_is_barred;

pub use checks::subscriber::Roaming;
pub(crate) use engine::evaluate::{CellSnapshot, Fingerprint};
pub use request::{Attempt, Core, Coverage, Domain, Request};
pub(crate) use state::connection::ConnectionRequest;
pub(crate) use state::early_messages::EarlyMessage;
pub(crate) use state::sysinfo::{Block, SysInfo};
pub use state::timers::Timer;
pub(crate) use state::timers::Timers;
pub(crate) use state::update::Update;
pub use verdict::{Answer, Cause, CellId, Citation, Outcome, Status, Step, Verdict};
pub use who_is_barred::{Group, WhoIsBarred};

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::base::channel::Radio;
use crate::codec::tree::Tree;
use crate::usim::Device;
use checks::plmn_selection::Network;
use engine::context::{Context, Flow};

/// What a radio's barring module provides.
pub(crate) trait Rules: Sync {
    /// The kinds of attempt that the radio has.
    fn attempts(&self, core: Core) -> &'static [Attempt];

    /// Whether circuit-switched and packet-switched access are controlled apart.
    fn has_domains(&self) -> bool {
        false
    }

    /// Whether unified access control applies with this core network.
    fn has_access_categories(&self, _core: Core) -> bool {
        false
    }

    /// The cell that a message names, if it names one, and the radio as which to show it.
    fn identify(&self, message: &Tree) -> Option<(Radio, CellId)>;

    /// The block that a message is, if a device reads it before it learns which cell it is on.
    fn leading_block(&self, _message: &Tree) -> Option<Block> {
        None
    }

    /// Whether such a message may be the next cell's, by what is held of the present one and by how
    /// long that has been silent.
    fn lead(&self, message: &Tree, information: &SysInfo, silence: Duration) -> EarlyMessage {
        let held = self.leading_block(message).map(|block| information.latest(block));
        EarlyMessage::of_mib(message, held.unwrap_or_default(), silence)
    }

    /// How long after a run of such messages a cell may name itself, and get them.
    fn lead_times(&self, _begun_by: EarlyMessage) -> RangeInclusive<Duration> {
        state::early_messages::MIB_LEAD
    }

    /// Whether a message concerns both the wideband and the bandwidth-reduced side of a cell.
    fn concerns_both_sides(&self, _message: &Tree) -> bool {
        false
    }

    /// Applies a message to what is known of its cell, and to the timers.
    fn absorb(&self, update: &mut Update<'_>);

    /// The networks that the cell offers to this device, in the order by which other lists refer to
    /// them. Empty if the message that lists them has not been seen.
    fn networks<'a>(
        &self,
        information: &'a SysInfo,
        device: &Device,
        core: Core,
    ) -> Vec<Network<'a>>;

    /// Runs the checks in the order of the specifications.
    fn check(&self, context: &mut Context<'_>) -> Flow;

    /// The message as a device's request for a connection, if it is one.
    fn request<'a>(&self, _message: &'a Tree) -> Option<ConnectionRequest<'a>> {
        None
    }
}

pub(crate) fn rules(radio: Radio) -> &'static dyn Rules {
    match radio {
        Radio::Lte | Radio::LteM => &radio::lte::Lte,
        Radio::NbIot => &radio::nbiot::NbIot,
        Radio::Nr => &radio::nr::Nr,
        Radio::Utran => &radio::utran::Utran,
        Radio::Geran => &radio::geran::Geran,
    }
}
