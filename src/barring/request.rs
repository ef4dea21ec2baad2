//! The question: what the device is trying to do, and in which circumstances.

use super::Timer;
use crate::base::Plmn;
use crate::base::text::keywords;

keywords! {
    /// What a device wants a connection for.
    #[non_exhaustive]
    pub enum Attempt as "attempt" {
        /// An attach, or a tracking area, routing area or 5G registration update.
        Attach = "attach",
        /// A location update on 2G or 3G.
        LocationUpdate = "location-update",
        /// Other mobility signalling that the device starts, such as a detach.
        MoSignalling = "mo-signalling",
        /// Sending data.
        MoData = "mo-data",
        /// A voice call: MMTEL on LTE and NR, circuit switched on 2G and 3G.
        MoVoice = "mo-voice",
        /// A video call.
        MoVideo = "mo-video",
        /// Sending a short message.
        MoSms = "mo-sms",
        /// A call by circuit-switched fallback from LTE.
        MoCsfb = "mo-csfb",
        /// An emergency call.
        Emergency = "emergency",
        /// Answering a page.
        PagingResponse = "paging-response",
        /// An exception report on NB-IoT.
        ExceptionData = "exception-data",
    }
}

keywords! {
    /// The core network domain of an attempt on 2G or 3G.
    pub enum Domain as "domain" {
        /// Circuit switched.
        Cs = "cs",
        /// Packet switched.
        Ps = "ps",
    }
}

keywords! {
    /// The coverage that an LTE device is in (TS 36.304 5.2.3.2).
    #[non_exhaustive]
    pub enum Coverage as "coverage" {
        /// The signal meets the ordinary cell selection criterion.
        Normal = "normal",
        /// The device relies on coverage enhancement.
        Enhanced = "enhanced",
    }
}

keywords! {
    /// The core network that a device reaches through an LTE or NB-IoT cell.
    #[non_exhaustive]
    pub enum Core as "core" {
        /// The 4G core.
        Epc = "epc",
        /// The 5G core.
        FiveGc = "5gc",
    }
}

/// An attempt and its circumstances. Start from [`Request::new`] and set what is known; a verdict
/// that depends on something left unset is unknown.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// What the device wants to do.
    pub attempt: Attempt,
    /// The network that the device has selected. Setting it stands for manual selection. By default
    /// it is the one that the input shows, else the home network if the cell offers it, else the
    /// operator's best choice, else the cell's first that is not forbidden.
    pub plmn: Option<Plmn>,
    /// On 2G and 3G, the domain. By default CS for location updates, voice, SMS, emergency calls and
    /// paging responses, and PS for the rest.
    pub domain: Option<Domain>,
    /// The signal level in dBm: RSRP, or NRSRP on NB-IoT. By default it is the last that an AT line
    /// reported. A value outside -180 to 0 makes the verdict unknown.
    pub rsrp: Option<f64>,
    /// The signal quality in dB. By default it is taken to be good enough.
    pub rsrq: Option<f64>,
    /// The coverage. By default it is worked out from `rsrp` and SIB1.
    pub coverage: Option<Coverage>,
    /// The application asks to override EAB and low priority, which the profile must permit.
    pub override_eab: bool,
    /// The application's ACDC category, 1 to 16. By default it has none.
    pub acdc_category: Option<u8>,
    /// For unified access control, the access category, 0 to 63. `attempt` then plays no part.
    pub access_category: Option<u8>,
    /// The core network, on LTE and NB-IoT.
    pub core: Core,
    /// The device already has an RRC connection.
    pub connected: bool,
    /// A call or message has to wait for a tracking area update, so that its cause is signalling.
    pub via_tau: bool,
    /// The attempt follows a release with redirection that carried `mpsPriorityIndication`.
    pub mps_redirect: bool,
    /// On a 5G core, the device is roaming because of a disaster, and so has access identity 3.
    pub disaster_roaming: bool,
    /// Timers that are running, beyond those that the messages started. A timer that follows a
    /// random draw can only be known this way.
    pub timers: Vec<Timer>,
    /// A verdict other than barred becomes unknown if a message that could still bar is missing.
    pub strict: bool,
    /// Leave out all that was said to one device: rejects, releases and the timers that they started.
    pub broadcast_only: bool,
}

impl Request {
    /// The levels and qualities that users may state. They are wider than any that is reported, and
    /// catch a forgotten minus sign.
    pub(crate) const RSRP: std::ops::RangeInclusive<f64> = -180.0..=0.0;
    pub(crate) const RSRQ: std::ops::RangeInclusive<f64> = -60.0..=20.0;

    /// An attempt by an idle device of whose circumstances nothing is known.
    pub fn new(attempt: Attempt) -> Self {
        Self {
            attempt,
            plmn: None,
            domain: None,
            rsrp: None,
            rsrq: None,
            coverage: None,
            override_eab: false,
            acdc_category: None,
            access_category: None,
            core: Core::Epc,
            connected: false,
            via_tau: false,
            mps_redirect: false,
            disaster_roaming: false,
            timers: Vec::new(),
            strict: false,
            broadcast_only: false,
        }
    }

    /// Another attempt in the same circumstances.
    #[must_use]
    pub fn with_attempt(&self, attempt: Attempt) -> Self {
        Self { attempt, ..self.clone() }
    }

    /// The domain, on a radio that has two.
    pub(crate) fn domain(&self) -> Domain {
        use Attempt::{Emergency, LocationUpdate, MoSms, MoVoice, PagingResponse};
        self.domain.unwrap_or(match self.attempt {
            LocationUpdate | MoVoice | MoSms | Emergency | PagingResponse => Domain::Cs,
            _ => Domain::Ps,
        })
    }
}
