//! Recognises the copies of one NAS message.
//!
//! A log can hold a message inside RRC, alone with its security header, and alone without it. A real
//! retry has the same octets too, but comes from a layer that has already logged the message, or after
//! a new request.

use crate::base::channel::Channel;
use crate::base::frame::Frame;
use crate::message::nas::{NasMessage, Protocol};

/// The last NAS message in one direction, and the layers that have logged it.
#[derive(Clone, Debug, Default)]
pub(crate) struct LastMessage {
    octets: Vec<u8>,
    /// For each copy: its channel, and whether it came inside RRC.
    layers: Vec<(Channel, bool)>,
}

impl LastMessage {
    /// Remembers a message, and returns whether it is another copy of the one before.
    pub(crate) fn is_copy(&mut self, message: NasMessage<'_>, frame: &Frame) -> bool {
        let mut octets = message.plain_octets().to_vec();
        // TS 24.007 11.2.3.2.3: a lower layer puts a sequence number into the type of an MM message.
        if let (Some(Protocol::Mm), Some(message_type)) = (message.protocol(), octets.get_mut(1)) {
            *message_type &= 0x3f;
        }
        let layer = (frame.channel, frame.nas.carrier.is_some());
        let is_copy = self.octets == octets && !self.layers.contains(&layer);
        if !is_copy {
            *self = Self { octets, layers: Vec::new() };
        }
        self.layers.push(layer);
        is_copy
    }
}
