//! From a packet's link layer to the framing that holds its message.

use etherparse::{EtherType, IpNumber, LaxSlicedPacket, TransportSlice};

use crate::Channel;
use crate::capture::framing::{self, core_network, exported, mac};
use crate::capture::message::{Found, Message, Miss};

pub(super) const EXPORTED_PDU: u16 = 252;

pub(super) fn message(link_type: u16, packet: &[u8]) -> Found<'_> {
    let ip = |start: usize| LaxSlicedPacket::from_ip(packet.get(start..)?).ok();
    let cooked = |protocol_at: usize, size: usize| {
        let protocol = u16::from_be_bytes(*packet.get(protocol_at..)?.first_chunk()?);
        let payload = packet.get(size..)?;
        Some(LaxSlicedPacket::from_ether_type(EtherType(protocol), payload))
    };
    // The lax parsers, since tools that make up IP headers take little care over them.
    let layers = match link_type {
        // BSD loopback: an address family, whose values and byte order vary.
        0 | 108 => ip(4),
        1 => LaxSlicedPacket::from_ethernet(packet).ok(),
        12 | 14 | 101 | 228 | 229 => ip(0),
        113 => cooked(14, 16),
        276 => cooked(0, 20),
        // Some of the types for private use, as srsRAN and LTESniffer use them.
        147 => return mac::signed(packet).unwrap_or_else(|| mac::lte(packet)),
        148 => return Ok(Message::new(Channel::NasEps, packet)),
        149 => return framing::udp(packet),
        150 => return Err(Miss::dedicated(core_network::S1AP)),
        151 => return Ok(Message::new(Channel::Nas5gs, packet)),
        152 => return Err(Miss::dedicated(core_network::NGAP)),
        157 => return mac::signed(packet).unwrap_or_else(|| mac::nr(packet)),
        EXPORTED_PDU => return exported::message(packet),
        _ => return Err(Miss::unsupported("link type", link_type)),
    };
    if let Some(LaxSlicedPacket { transport: Some(TransportSlice::Udp(udp)), .. }) = &layers {
        return framing::udp(udp.slice());
    }
    let payload = layers.as_ref().and_then(LaxSlicedPacket::ip_payload);
    let sctp = payload.filter(|payload| payload.ip_number == IpNumber::SCTP);
    let named = sctp.and_then(|sctp| core_network::in_sctp(sctp.payload));
    Err(named.unwrap_or(Miss::unrelated("traffic other than UDP")))
}
