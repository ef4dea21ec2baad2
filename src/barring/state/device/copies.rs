//! Recognises the copies of one NAS message.
//!
//! A log can hold a message inside RRC, alone with its security header, and alone without it. A real
//! retry has the same octets too, but comes from a layer that has already logged the message, or after
//! a message in the other direction.

use crate::base::channel::Channel;
use crate::base::frame::Frame;
use crate::message::nas::{Kind, NasMessage, Protocol};

/// The last NAS message of each protocol in one direction. The copies of two protocols' messages can
/// alternate, as when a device updates its location area and attaches for GPRS at once.
#[derive(Clone, Debug, Default)]
pub(super) struct LastMessages(Vec<Logged>);

#[derive(Clone, Debug)]
struct Logged {
    protocol: Option<Protocol>,
    kind: Kind,
    octets: Vec<u8>,
    /// For each copy: its channel, and whether it came inside RRC.
    layers: Vec<(Channel, bool)>,
}

impl LastMessages {
    /// Remembers a message, and returns whether it is another copy of the one before.
    pub(super) fn is_copy(&mut self, message: NasMessage<'_>, frame: &Frame) -> bool {
        let (protocol, kind) = (message.protocol(), message.kind());
        // The copies of a request can differ, so its kind has to do. On the air, a part of it may be
        // ciphered or left out (TS 24.301 4.4.5, TS 24.501 4.4.6), and MM adds a sequence number.
        let is_uplink = matches!(kind, Kind::Request(_) | Kind::DeviceDetach);
        let octets = if is_uplink { &[] } else { message.plain_octets() };
        let layer = (frame.channel, frame.nas.carrier.is_some());
        if let Some(last) = self.0.iter_mut().find(|last| last.protocol == protocol)
            && (last.kind, &last.octets[..]) == (kind, octets)
            && !last.layers.contains(&layer)
        {
            last.layers.push(layer);
            return true;
        }
        self.forget(protocol);
        self.0.push(Logged { protocol, kind, octets: octets.to_vec(), layers: vec![layer] });
        false
    }

    /// The next message of this protocol is a new one, whatever it holds.
    pub(super) fn forget(&mut self, protocol: Option<Protocol>) {
        self.0.retain(|last| last.protocol != protocol);
    }
}
