//! Telling a GSM BCCH or CCCH block from NAS and other GSM signalling.

use crate::Channel;
use crate::capture::message::{Found, Message, Miss};
use crate::message::nas::is_for_common_channel;

/// Skip indicator 0 and the protocol discriminator of radio resource management (TS 44.018 10.2).
const RADIO_RESOURCES: u8 = 0x06;

/// The octets in a block, with its pseudo length (TS 44.018 9.1).
const BLOCK: usize = 23;

/// Whether the octets begin with the protocol discriminator. No pseudo length can look like it,
/// since that ends in the bits `01` (TS 44.018 10.5.2.19).
pub(in crate::capture) fn lacks_pseudo_length(block: &[u8]) -> bool {
    block.first() == Some(&RADIO_RESOURCES)
}

/// Whether the octets have the size and header of a block, with or without its pseudo length.
pub(in crate::capture) fn is_block(octets: &[u8]) -> bool {
    match *octets {
        [RADIO_RESOURCES, kind, ..] => octets.len() == BLOCK - 1 && is_for_common_channel(kind),
        [length, RADIO_RESOURCES, kind, ..] => {
            octets.len() == BLOCK && length & 3 == 1 && is_for_common_channel(kind)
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
        [RADIO_RESOURCES, kind, ..] if is_for_common_channel(kind) => block(octets),
        _ if is_block(octets) => block(octets),
        _ => Ok(Message::new(Channel::GsmDtap, octets)),
    }
}

pub(super) fn other_channel() -> Miss {
    Miss::unrelated("other GSM channels")
}
