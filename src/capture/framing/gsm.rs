//! Telling a GSM BCCH or CCCH block from other GSM signalling.

use crate::Channel;
use crate::capture::message::{Found, Message, Miss};

/// Skip indicator 0 and the protocol discriminator of radio resource management (TS 44.018 10.2).
const RADIO_RESOURCES: u8 = 0x06;

/// The octets in a block, with its pseudo length (TS 44.018 9.1).
const BLOCK: usize = 23;

/// Whether this message type is sent on BCCH or CCCH (TS 44.018 table 10.4.1): system information
/// other than the SACCH's, paging requests, notifications and immediate assignments.
fn is_common(message_type: u8) -> bool {
    matches!(
        message_type,
        0x00 | 0x02..=0x04 | 0x07 | 0x18..=0x1c | 0x1f | 0x20..=0x22 | 0x24 | 0x39 | 0x3a
            | 0x3d..=0x47 | 0x4f
    )
}

/// Whether the octets begin with the protocol discriminator. No pseudo length can look like it,
/// since that ends in the bits `01` (TS 44.018 10.5.2.19).
pub(in crate::capture) fn lacks_pseudo_length(block: &[u8]) -> bool {
    block.first() == Some(&RADIO_RESOURCES)
}

/// Whether the octets have the size and header of a block, with or without its pseudo length.
pub(in crate::capture) fn is_block(octets: &[u8]) -> bool {
    match *octets {
        [RADIO_RESOURCES, kind, ..] => octets.len() == BLOCK - 1 && is_common(kind),
        [length, RADIO_RESOURCES, kind, ..] => {
            octets.len() == BLOCK && length & 3 == 1 && is_common(kind)
        }
        _ => false,
    }
}

/// A block from a channel that the container says is BCCH or CCCH.
pub(super) fn block(octets: &[u8]) -> Found<'_> {
    match octets {
        [RADIO_RESOURCES, ..] | [_, RADIO_RESOURCES, ..] => {
            Ok(Message::new(Channel::GsmCcch, octets))
        }
        _ => Err(Miss::unrelated("GSM fill frames")),
    }
}

/// A layer 3 message from any channel.
pub(super) fn layer_3(octets: &[u8]) -> Found<'_> {
    match *octets {
        [RADIO_RESOURCES, kind, ..] if is_common(kind) => block(octets),
        _ if is_block(octets) => block(octets),
        _ => Err(other_channel()),
    }
}

pub(super) fn other_channel() -> Miss {
    Miss::unrelated("other GSM channels")
}
