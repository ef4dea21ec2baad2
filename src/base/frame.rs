//! One message as it was captured or pasted.

use std::time::Duration;

use crate::Channel;

/// The octets of one message, with what is known of where and when it was received.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Frame {
    /// Its position in the input, from 1. In a pcap file this is Wireshark's frame number.
    pub number: u64,
    /// When it was received, counted from the start of the input.
    pub time: Duration,
    /// How the octets are to be read.
    pub channel: Channel,
    /// The message, with any padding that followed it.
    pub bytes: Vec<u8>,
    /// The radio channel number (ARFCN, UARFCN, EARFCN or NR-ARFCN), where the input gives one.
    pub frequency: Option<u32>,
    /// The physical cell identity, scrambling code or BSIC, where the input gives one.
    pub physical_cell: Option<u16>,
    /// Whether the input named no channel, so that `channel` is a guess.
    pub guessed: bool,
    /// The frames whose segments were joined to make this one. Empty for an ordinary frame.
    pub reassembled_from: Vec<u64>,
    /// Present if the input had only names and values. `bytes` are then cellbar's encoding of them, and
    /// the bit positions need not be the sender's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rebuilt: Option<Box<Rebuilt>>,
    /// What else is known of a NAS message.
    #[serde(skip)]
    pub(crate) nas: NasOrigin,
}

/// Who sent a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Direction {
    /// From the network to the device.
    Downlink,
    /// From the device to the network.
    Uplink,
}

impl Direction {
    pub(crate) fn uplink_if(is_uplink: bool) -> Self {
        if is_uplink { Self::Uplink } else { Self::Downlink }
    }
}

/// What the log record or the RRC message around a NAS message says of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct NasOrigin {
    pub direction: Option<Direction>,
    /// The octets are those that went over the air, so no logger has deciphered them.
    pub as_sent: bool,
    /// It is from a capture or a modem's log, and was not written by hand.
    pub is_logged: bool,
    /// The RRC message that it came inside. `None` if it was logged alone.
    pub carrier: Option<NasCarrier>,
}

/// An RRC message that carried a NAS message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NasCarrier {
    pub channel: Channel,
    /// UTRAN: whether it had `integrityCheckInfo`.
    pub has_integrity_check: bool,
    /// UTRAN: its `cn-DomainIdentity`.
    pub domain: Option<CnDomain>,
}

/// One of the two domains of the core network of GSM and UMTS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CnDomain {
    /// Circuit switched.
    Cs,
    /// Packet switched.
    Ps,
}

/// What the octets of a frame lack of the decoded text that they were rebuilt from.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Rebuilt {
    /// The paths of the names that cellbar does not know. They are left out, so tell the user.
    pub unknown_names: Vec<String>,
    /// The paths of the parts that cellbar knows by name only, such as a SIB16. They are left empty.
    pub undescribed: Vec<String>,
    #[serde(skip)]
    pub(crate) cut: Option<TextCut>,
}

impl Rebuilt {
    /// Whether the text ends early or lacks a mandatory value. The frame's octets then stop up to an
    /// octet before that place, and a [`Decoder`](crate::Decoder) gives every field before it.
    pub fn is_cut_short(&self) -> bool {
        self.cut.is_some()
    }
}

/// Where a decoded text is cut short. Octets alone cannot say that, since fields do not end with them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TextCut {
    /// The encoding of the text, completed with stand-ins.
    pub padded: Vec<u8>,
    /// The position of the first stand-in in the tree of `padded`.
    pub field: usize,
    pub reason: String,
}

impl Frame {
    /// Frame 1, at time 0.
    pub fn new(channel: Channel, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            number: 1,
            time: Duration::ZERO,
            channel,
            bytes: bytes.into(),
            frequency: None,
            physical_cell: None,
            guessed: false,
            reassembled_from: Vec::new(),
            nas: NasOrigin::default(),
            rebuilt: None,
        }
    }

    /// For a NAS message that a [`Decoder`](crate::Decoder) took out of an RRC message, the channel of
    /// that message. The two frames have the same number.
    pub fn carried_on(&self) -> Option<Channel> {
        self.nas.carrier.map(|carrier| carrier.channel)
    }

    /// Whether it is a NAS message that a modem logged by itself, apart from any RRC message.
    pub(crate) fn is_nas_logged_by_modem(&self) -> bool {
        self.channel.is_nas() && self.nas.carrier.is_none() && self.nas.is_logged
    }

    /// The same frame with another number.
    #[must_use]
    pub fn numbered(self, number: u64) -> Self {
        Self { number, ..self }
    }

    /// The same frame at another time.
    #[must_use]
    pub fn at(self, time: Duration) -> Self {
        Self { time, ..self }
    }
}

/// Serializes a time as seconds.
pub(crate) fn as_seconds<S: serde::Serializer>(
    time: &Duration,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64(time.as_secs_f64())
}
