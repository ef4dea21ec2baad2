//! Asking about one cell.

use std::fmt;

use super::monitor::Monitor;
use super::site::{Broadcast, CellState};
use crate::barring::{Attempt, CellId, CellSnapshot, Core, Request, Verdict, WhoIsBarred};
use crate::base::channel::Radio;
use crate::usim::{Device, Profile};

/// One of a [`Monitor`]'s cells. An LTE cell that also broadcasts for LTE-M counts as two.
///
/// Timers are judged at the monitor's present time. So is the age of the information of the cell last
/// heard; any other cell is judged as it was when last heard.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    monitor: &'a Monitor,
    site: usize,
    side: usize,
}

impl<'a> Cell<'a> {
    pub(super) fn new(monitor: &'a Monitor, site: usize, side: usize) -> Self {
        Self { monitor, site, side }
    }

    /// A number that tells this cell from the monitor's others, and stays when it gets a name.
    pub fn number(&self) -> usize {
        self.site * 2 + self.side
    }

    /// The cell's radio.
    pub fn radio(&self) -> Radio {
        self.side().radio
    }

    /// The cell's identity, if a message has named it.
    pub fn id(&self) -> Option<CellId> {
        self.situation().full_id()
    }

    /// The radio channel number on which it was last heard, if the input gave one.
    pub fn frequency(&self) -> Option<u32> {
        self.site().frequency
    }

    /// The kinds of attempt that its radio has with this core network.
    pub fn attempts(&self, core: Core) -> &'static [Attempt] {
        self.situation().rules().attempts(core)
    }

    /// Whether this device may make this attempt here, and why.
    pub fn check(&self, profile: &Profile, request: &Request) -> Verdict {
        self.situation().verdict(profile, request)
    }

    /// Who is barred from these `attempts`, among devices with these capabilities. `request` gives the
    /// circumstances, and its own attempt is not used.
    pub fn who_is_barred(
        &self,
        device: &Device,
        request: &Request,
        attempts: &[Attempt],
    ) -> WhoIsBarred {
        self.situation().who_is_barred(device, request, attempts)
    }

    pub(super) fn situation(&self) -> CellSnapshot<'a> {
        let Monitor { timers, current, .. } = self.monitor;
        let (now, Broadcast { radio, information, .. }) = (self.monitor.now(), self.side());
        let heard = if current.is_some_and(|(site, _)| site == self.site) {
            now
        } else {
            self.site().heard
        };
        CellSnapshot {
            radio: *radio,
            id: self.site().id,
            number: self.site,
            information,
            timers,
            now,
            heard,
        }
    }

    /// Whether it has a name, or has sent something that bears on access.
    pub(super) fn matters(&self) -> bool {
        self.site().id.is_some()
            || !self.side().information.is_empty()
            || self.monitor.timers.began_in(self.site)
    }

    /// What its verdicts follow from, if no timer plays a part: the revision of its information, and
    /// how many of the blocks have grown too old.
    pub(super) fn stamp(&self) -> Option<(u64, usize)> {
        let CellSnapshot { information, timers, heard, .. } = self.situation();
        timers.is_empty().then(|| (self.site().revision, information.count_stale(heard)))
    }

    pub(super) fn seen(&self) -> u64 {
        self.side().seen
    }

    fn site(&self) -> &'a CellState {
        &self.monitor.sites[self.site]
    }

    fn side(&self) -> &'a Broadcast {
        &self.site().sides[self.side]
    }
}

impl fmt::Debug for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cell").field("radio", &self.radio()).field("id", &self.id()).finish()
    }
}
