//! What a title line says of the entry under it.

use super::clock::Stamp;
use crate::Channel;
use crate::base::frame::Direction;

pub(super) const OTHER_LAYERS: &str = "log entries of other layers";
pub(super) const OTHER_RRC: &str = "other RRC log entries";

pub(in crate::capture) struct Title {
    pub(super) format: &'static str,
    /// How much of the line stands before the title itself, such as a container's name or a line number.
    pub margin: usize,
    pub(super) stamp: Option<Stamp>,
    pub(super) subject: Subject,
}

pub(super) enum Subject {
    /// A message that cellbar reads.
    Message(About),
    /// QCAT's printout of a DIAG record with this log code.
    Record(u16),
    /// The decoded text of the message in an earlier entry.
    Content,
    /// A message that has no bearing on access.
    OtherMessage,
    /// A remark that a NAS reject has arrived.
    Refusal,
    Other(&'static str),
}

/// What a title says of its message.
#[derive(Clone, Copy)]
pub(super) struct About {
    pub channel: Channel,
    /// The size in octets.
    pub size: Option<usize>,
    pub layer: Layer,
    /// Whether a verdict can be wrong without it, as without a broadcast or a reject.
    pub is_needed: bool,
    /// Who sent a NAS message.
    pub direction: Option<Direction>,
    /// Whether a NAS message is as it went over the air, and so may really be ciphered.
    pub as_sent: bool,
}

/// How far up the stack a message has come. srsUE logs a broadcast again at each step.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Layer {
    Rlc,
    /// RRC, before it has decoded the message.
    RrcInput,
    Decoded,
}

impl About {
    pub(super) fn new(channel: Channel, is_needed: bool) -> Self {
        Self {
            channel,
            size: None,
            layer: Layer::Decoded,
            is_needed,
            direction: None,
            as_sent: false,
        }
    }
}
