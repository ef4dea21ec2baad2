//! Asking about one cell.

use std::fmt;

use super::cell_state::{Broadcast, CellState};
use crate::barring::{
    Answer, Attempt, CellId, CellSnapshot, Core, Request, Verdict, WhoIsBarred, judge, rules,
    who_is_barred,
};
use crate::base::channel::Radio;
use crate::codec::tree::Field;
use crate::usim::{Device, Profile};

/// One of a [`Monitor`](crate::Monitor)'s cells. An LTE cell that also broadcasts for LTE-M counts as two.
///
/// Timers are judged at the monitor's present time. So is the age of the information of the cell last
/// heard; any other cell is judged as it was when last heard.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub(super) state: &'a CellState,
    /// The position of its broadcast in `state`.
    pub(super) broadcast: usize,
    pub(super) snapshot: CellSnapshot<'a>,
}

impl<'a> Cell<'a> {
    /// A number that tells this cell from the monitor's others, and stays when it gets a name.
    pub fn number(&self) -> usize {
        self.snapshot.number * 2 + self.broadcast
    }

    /// The cell's radio.
    pub fn radio(&self) -> Radio {
        self.snapshot.radio
    }

    /// The cell's identity, if a message has named it.
    pub fn id(&self) -> Option<CellId> {
        judge::full_id(&self.snapshot)
    }

    /// The radio channel number on which it was last heard, if the input gave one.
    pub fn frequency(&self) -> Option<u32> {
        self.state.frequency
    }

    /// Its physical cell identity, scrambling code or BSIC, if the input gave one.
    pub fn physical_cell(&self) -> Option<u16> {
        self.state.physical_cell
    }

    /// The code of its first network's tracking area, or on 2G and 3G its location area.
    pub fn tracking_area(&self) -> Option<u32> {
        judge::location(&self.snapshot).areas.first()?.code
    }

    /// The messages that are held of it, each with its name, such as `SIB2`, and the field at which it
    /// starts. Those that have changed or grown too old are left out.
    pub fn messages(&self) -> Vec<(&'static str, Field<'a>)> {
        self.snapshot.sysinfo.valid_copies(self.snapshot.heard).collect()
    }

    /// The kinds of attempt that its radio has with this core network.
    pub fn attempts(&self, core: Core) -> &'static [Attempt] {
        rules(self.radio()).attempts(core)
    }

    /// Whether this device may make this attempt here, and why. An LTE-M device is judged by the cell's
    /// bandwidth-reduced broadcast, whichever of the two this is.
    pub fn check(&self, profile: &Profile, request: &Request) -> Verdict {
        judge::verdict(&self.as_read_by(&profile.device).snapshot, profile, request)
    }

    /// The answer of [`check`](Self::check), without the cost of its words.
    pub(crate) fn answer(&self, profile: &Profile, request: &Request) -> Answer {
        judge::fingerprint(&self.as_read_by(&profile.device).snapshot, profile, request).answer
    }

    /// Who is barred from these `attempts`, among devices with these capabilities. `request` gives the
    /// circumstances, and its own attempt is not used.
    pub fn who_is_barred(
        &self,
        device: &Device,
        request: &Request,
        attempts: &[Attempt],
    ) -> WhoIsBarred {
        who_is_barred::tabulate(&self.as_read_by(device).snapshot, device, request, attempts)
    }

    /// The broadcast of this cell that the device reads in place of this one. An LTE-M device reads only
    /// the bandwidth-reduced one (TS 36.331 5.2.2.3).
    pub(super) fn as_read_by(&self, device: &Device) -> Self {
        let reduced = self.state.broadcasts.iter().position(|it| it.radio == Radio::LteM);
        let Some(broadcast) = reduced.filter(|_| device.lte_m) else { return *self };
        let Broadcast { radio, sysinfo, .. } = &self.state.broadcasts[broadcast];
        Self {
            broadcast,
            snapshot: CellSnapshot { radio: *radio, sysinfo, ..self.snapshot },
            ..*self
        }
    }

    pub(crate) fn is_read_by(&self, device: &Device) -> bool {
        self.as_read_by(device).broadcast == self.broadcast
    }

    /// Whether a NAS event happened in this cell.
    #[cfg(feature = "html")]
    pub(crate) fn is_place_of(&self, event: &crate::NasEvent) -> bool {
        event.cell_number == self.snapshot.number
    }

    /// Whether it has a name, or has sent something that bears on access.
    pub(super) fn matters(&self) -> bool {
        let CellSnapshot { id, sysinfo, device, number, .. } = self.snapshot;
        id.is_some()
            || !sysinfo.is_empty()
            || device.all().any(|device| device.was_answered_in(number))
    }

    /// A value that stays the same as long as the cell's verdicts do: the revision of its system
    /// information, and how many blocks have grown too old. `None` if the device's state may play a part.
    pub(super) fn version(&self) -> Option<(u64, usize)> {
        let CellSnapshot { sysinfo, device, heard, .. } = self.snapshot;
        device.is_blank().then(|| (self.state.revision, sysinfo.count_stale(heard)))
    }

    pub(super) fn seen(&self) -> u64 {
        self.state.broadcasts[self.broadcast].seen
    }
}

impl fmt::Debug for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cell").field("radio", &self.radio()).field("id", &self.id()).finish()
    }
}
