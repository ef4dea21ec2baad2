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
    pub time: Duration,
    pub has_imsi: bool,
    /// False if a modem has logged it while an earlier connection was still ending, and no RRC message has
    /// carried it yet.
    pub is_sent: bool,
    /// Whether a message has come since that could not be read, and may have been the answer.
    pub may_be_answered: bool,
}

/// How far the NAS procedure of one domain has come on a connection.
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
    /// An accept, which a device takes only with protection, or the start of RRC's security.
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
    /// That of the PS domain, and that of the CS domain.
    pub progress: [Progress; 2],
    /// The length of the last ciphered downlink message, until its deciphered copy is seen.
    ciphered_length: Option<usize>,
    pub security: Security,
    /// Whether the input shows its RRC messages, and so where it begins and ends.
    pub has_rrc: bool,
    /// Whether its last RRC message was a later one than that which completes its setup.
    pub is_established: bool,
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

    /// The requests that wait for an answer, at most one in each domain.
    pub(crate) fn requests(&self) -> impl Iterator<Item = NasRequest> + use<> {
        self.progress.into_iter().filter_map(|progress| match progress {
            Progress::Pending(request) => Some(request),
            _ => None,
        })
    }

    pub(crate) fn requests_mut(&mut self) -> impl Iterator<Item = &mut NasRequest> {
        self.progress.iter_mut().filter_map(|progress| match progress {
            Progress::Pending(request) => Some(request),
            _ => None,
        })
    }

    pub(crate) fn pending(&self) -> Option<NasRequest> {
        self.requests().next()
    }

    pub(crate) fn pending_in(&self, protocol: Protocol) -> Option<NasRequest> {
        self.requests().find(|request| request.protocol == protocol)
    }

    pub(crate) fn progress_in(&mut self, protocol: Protocol) -> &mut Progress {
        &mut self.progress[domain_index(protocol)]
    }

    /// Whether a NAS request or answer has been seen on it.
    pub(crate) fn shows_nas(&self) -> bool {
        !matches!(self.progress, [Progress::NotShown, Progress::NotShown])
    }

    /// Whether the network has answered every request on it.
    pub(crate) fn is_answered(&self) -> bool {
        self.shows_nas() && self.pending().is_none()
    }

    /// Whether the network has yet to answer on it. Another cell that is read meanwhile is no move.
    pub(crate) fn awaits_answer(&self, now: Duration) -> bool {
        let is_waiting = match self.pending() {
            Some(request) => !(request.may_be_answered && self.security != Security::NotShown),
            None => self.has_rrc && !self.shows_nas() && self.security == Security::NotShown,
        };
        is_waiting
            && self.location.is_some()
            && !self.is_released
            && now.saturating_sub(self.time) <= LONGEST_PROCEDURE
    }

    /// A downlink message has come that cannot be read.
    pub(crate) fn hear_ciphered(&mut self, message: NasMessage<'_>) {
        let length = message.plain_octets().len();
        if self.ciphered_length != Some(length) {
            self.give_up_on_ciphered();
        }
        self.ciphered_length = Some(length);
    }

    /// Whether `message` is the deciphered copy of the ciphered one before it. Ciphering keeps the length.
    pub(crate) fn deciphers(&mut self, message: NasMessage<'_>) -> bool {
        let length = message.plain_octets().len();
        let is_copy = self.ciphered_length.take_if(|ciphered| *ciphered == length).is_some();
        self.give_up_on_ciphered();
        is_copy
    }

    pub(crate) fn has_unread_ciphered(&self) -> bool {
        self.ciphered_length.is_some()
    }

    /// No deciphered copy of the last ciphered message is expected any more, so it may have been an answer.
    pub(crate) fn give_up_on_ciphered(&mut self) {
        if self.ciphered_length.take().is_some() {
            self.requests_mut().for_each(|request| request.may_be_answered = true);
        }
    }

    /// A message of the connection has come in this cell.
    pub(crate) fn go_on_in(&mut self, location: &Arc<Location>, now: Duration) {
        self.is_requested &= self.cell() == Some(location.cell);
        if self.cell() != Some(location.cell) {
            // After a handover the network stays the same if the new cell offers it, and its position in the
            // list may not.
            let system = self.pending().map_or(System::Eps, |it| System::of(it.protocol));
            let plmn = self.place(system).and_then(|place| place.shown()?.plmn);
            self.selected = plmn
                .filter(|&plmn| location.may_offer(plmn))
                .map_or(Selected::NotShown, Selected::Named);
        }
        (self.location, self.time) = (Some(Arc::clone(location)), now);
    }

    /// The device asks for an RRC connection. A modem logs the NAS request for it first, so that one is
    /// kept.
    pub(crate) fn begin(&mut self) {
        self.give_up_on_ciphered();
        let is_low_priority = self.pending().and(self.is_low_priority);
        let progress = self.progress.map(|progress| match progress {
            Progress::Pending(request) => {
                Progress::Pending(NasRequest { is_sent: true, ..request })
            }
            _ => Progress::NotShown,
        });
        *self = Self { progress, is_low_priority, has_rrc: true, ..Self::default() };
    }

    /// A request of `protocol` is logged while no RRC connection is known. One of the other domain may
    /// still be waiting beside it.
    pub(crate) fn begin_without_rrc(&mut self, protocol: Protocol, now: Duration) {
        let other = self.requests().find(|request| {
            domain_index(request.protocol) != domain_index(protocol)
                && now.saturating_sub(request.time) <= LONGEST_PROCEDURE
        });
        *self = Self::default();
        if let Some(request) = other {
            *self.progress_in(request.protocol) = Progress::Pending(request);
        }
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
            // TS 24.008 4.1.1.6A: GSM protects nothing. UMTS protects the RRC message, which counts only
            // for a domain that has started security. If both domains are in use, it is not known which has.
            SecurityHeader::NotUsed => match frame.nas.carrier {
                Some(carrier) if carrier.has_integrity_check && self.uses_other_domain(message) => {
                    None
                }
                Some(carrier) => Some(carrier.has_integrity_check),
                None => (radio == Some(Radio::Geran)).then_some(false),
            },
        }
    }

    fn uses_other_domain(&self, message: NasMessage<'_>) -> bool {
        let other = message.protocol().map(|protocol| self.progress[1 - domain_index(protocol)]);
        !matches!(other, Some(Progress::NotShown))
    }
}

fn domain_index(protocol: Protocol) -> usize {
    usize::from(protocol == Protocol::Mm)
}
