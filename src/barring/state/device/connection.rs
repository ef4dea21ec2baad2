//! The device's present connection: its cell, its security, and the request that waits for an answer.

use std::sync::Arc;
use std::time::Duration;

use super::place::{Location, Place, Selected, System};
use crate::barring::Attempt;
use crate::base::channel::Radio;
use crate::base::frame::Frame;
use crate::message::nas::{Kind, NasMessage, Procedure, Protocol, RequestKind, SecurityHeader};

/// No request waits longer than this for its answer. The longest timer, NB-IoT's T3410, is 255 s.
const LONGEST_PROCEDURE: Duration = Duration::from_secs(300);

/// A NAS request.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NasRequest {
    pub protocol: Protocol,
    pub procedure: Procedure,
    pub kind: RequestKind,
    pub has_imsi: bool,
    /// Whether a message has come since that could not be read, and may have been the answer.
    pub may_be_answered: bool,
}

/// How far the NAS procedure of a connection has come.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Progress {
    /// The input does not show.
    #[default]
    NotShown,
    Pending(NasRequest),
    Answered,
}

/// What shows that NAS messages on this connection are protected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Security {
    #[default]
    NotShown,
    /// An accept, which a device takes only with protection.
    Accept,
    /// A SECURITY MODE COMMAND.
    Command,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Connection {
    /// `None` if the input shows no connection.
    pub location: Option<Arc<Location>>,
    pub selected: Selected,
    /// Whether its RRC request has been seen, and not yet the answer to that.
    pub is_requested: bool,
    /// The attempts that can lie behind it. Empty if its RRC request was not seen.
    pub attempts: &'static [Attempt],
    /// Whether its last request had low priority, if the input shows that.
    pub is_low_priority: Option<bool>,
    pub progress: Progress,
    pub security: Security,
    /// Whether the input shows its RRC messages, and so where it begins and ends.
    pub has_rrc: bool,
    /// A released connection is kept, since a log can show its last NAS message after the release.
    pub is_released: bool,
    /// When its last message came.
    pub time: Duration,
}

impl Connection {
    pub(crate) fn cell(&self) -> Option<usize> {
        self.location.as_ref().map(|location| location.cell)
    }

    pub(crate) fn is_open(&self) -> bool {
        self.has_rrc && !self.is_released
    }

    pub(crate) fn pending(&self) -> Option<NasRequest> {
        match self.progress {
            Progress::Pending(request) => Some(request),
            _ => None,
        }
    }

    /// Whether the network has yet to answer on it. Another cell that is read meanwhile is no move.
    pub(crate) fn awaits_answer(&self, now: Duration) -> bool {
        self.location.is_some()
            && !self.is_released
            && !matches!(self.progress, Progress::Answered)
            && now.saturating_sub(self.time) <= LONGEST_PROCEDURE
    }

    /// A message of the connection has come in this cell.
    pub(crate) fn go_on_in(&mut self, location: &Arc<Location>, now: Duration) {
        self.is_requested &= self.cell() == Some(location.cell);
        if self.cell() != Some(location.cell) && matches!(self.selected, Selected::Position(_)) {
            // After a handover the network stays the same, and its position in the list may not.
            let plmn = self.place(System::Eps).and_then(|place| place.shown()?.plmn);
            self.selected = plmn.map_or(Selected::NotShown, Selected::Named);
        }
        (self.location, self.time) = (Some(Arc::clone(location)), now);
    }

    /// The device asks for an RRC connection. A modem logs the NAS request for it first, so that one is
    /// kept.
    pub(crate) fn begin(&mut self) {
        let progress = self.pending().map_or(Progress::NotShown, Progress::Pending);
        let is_low_priority = self.pending().and(self.is_low_priority);
        *self = Self { progress, is_low_priority, has_rrc: true, ..Self::default() };
    }

    pub(crate) fn place(&self, system: System) -> Option<Place> {
        let location = Arc::clone(self.location.as_ref()?);
        Some(Place { location, system, selected: self.selected })
    }

    /// Whether the device surely expects protection on this connection (TS 24.301 4.4.4.2).
    pub(crate) fn is_secured(&self) -> bool {
        match self.security {
            Security::NotShown => false,
            Security::Accept => self.is_open(),
            Security::Command => !self.is_released,
        }
    }

    /// Whether a downlink message was protected, or `None` if the input does not tell.
    pub(crate) fn protection(&self, message: NasMessage<'_>, frame: &Frame) -> Option<bool> {
        let radio = self.location.as_ref().map(|location| location.radio);
        match message.security_header() {
            SecurityHeader::Present => Some(true),
            SecurityHeader::Absent => Some(false),
            SecurityHeader::Removed if self.is_secured() || self.security == Security::Command => {
                Some(true)
            }
            // The network detaches only a device that it has accepted.
            SecurityHeader::Removed
                if self.security == Security::Accept && message.kind() == Kind::NetworkDetach =>
            {
                Some(true)
            }
            // A device that gives its IMSI has no keys yet.
            SecurityHeader::Removed => {
                self.pending().filter(|request| request.has_imsi).map(|_| false)
            }
            // TS 24.008 4.1.1.6A: GSM protects nothing, and UMTS protects the RRC message.
            SecurityHeader::NotUsed => match frame.nas.carrier {
                Some(carrier) => Some(carrier.has_integrity_check),
                None => (radio == Some(Radio::Geran)).then_some(false),
            },
        }
    }
}
