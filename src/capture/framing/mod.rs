//! The headers that tools put around a message. They occur in captures, and in text when someone
//! pastes a whole packet.

pub(super) mod core_network;
pub(super) mod diag;
mod diag_nas;
pub(super) mod exported;
mod gsm;
mod gsmtap;
pub(super) mod mac;
mod subheaders;

pub(super) use gsm::{is_block as is_gsm_block, lacks_pseudo_length};

use super::message::{Fields, Found, Message, Miss};
use crate::Channel;

pub(super) const GSMTAP_PORT: u16 = 4729;

/// Where QCSuper sends the body of Qualcomm's NR RRC log, for which GSMTAP version 2 has no type.
const QCSUPER_NR_PORT: u16 = 47928;

/// A UDP datagram, from its header on. Lengths and checksums are often made up, so they are ignored.
pub(super) fn udp(datagram: &[u8]) -> Found<'_> {
    let mut fields = Fields::new(datagram, "truncated UDP header");
    let ports = [fields.be_u16()?, fields.be_u16()?];
    fields.take(4)?;
    let payload = fields.rest();
    match mac::signed(payload) {
        Some(found) => found,
        None if ports.contains(&GSMTAP_PORT) => gsmtap::message(payload),
        None if is_qcsuper_nr(ports[1], payload) => diag::nr_body(payload),
        None => Err(Miss::unrelated("other UDP traffic")),
    }
}

/// The payload of a datagram that was sent to cellbar at `port`. GSMTAP may come to any port, so only its
/// header tells it from a stray datagram.
#[cfg(feature = "cli")]
pub(super) fn received(port: u16, payload: &[u8]) -> Found<'_> {
    match mac::signed(payload) {
        Some(found) => found,
        None if is_qcsuper_nr(port, payload) => diag::nr_body(payload),
        None if gsmtap::has_header(payload) => gsmtap::message(payload),
        None => Err(Miss::unrelated("stray datagrams")),
    }
}

/// Other traffic may have this port by chance, but not with the small version that opens the log.
fn is_qcsuper_nr(port: u16, payload: &[u8]) -> bool {
    port == QCSUPER_NR_PORT && matches!(payload, [_, 0, 0, 0, ..])
}

/// The content of pasted octets, if they are a whole packet and not a message. A message whose
/// channel is known may well begin like a GSMTAP header, so that alone then proves nothing.
pub(super) fn pasted(octets: &[u8], channel_is_known: bool) -> Option<Found<'_>> {
    // Text does not name its link type. The shortest way to UDP is no header at all, and the longest
    // is a Linux cooked header, a VLAN tag and IPv4 with options.
    let mut tails = (0..=84).step_by(2).filter_map(|start| octets.get(start..));
    if let Some(datagram) = tails.find(|tail| is_our_datagram(tail)) {
        return Some(udp(datagram));
    }
    if exported::is_likely(octets) {
        return Some(exported::message(octets));
    }
    if !channel_is_known && gsmtap::is_likely(octets) {
        return Some(gsmtap::message(octets));
    }
    mac::signed(octets)
}

fn is_our_datagram(octets: &[u8]) -> bool {
    let [a, b, c, d, high, low, _, _, payload @ ..] = octets else {
        return false;
    };
    usize::from(u16::from_be_bytes([*high, *low])) == octets.len()
        && ([[*a, *b], [*c, *d]].contains(&GSMTAP_PORT.to_be_bytes())
            || mac::signed(payload).is_some())
}

/// The channel of a whole UTRAN block, given as `mib`, `sib3` or the like.
fn utran_block(block: &str) -> Option<Channel> {
    Channel::all().find(|channel| channel.name().strip_prefix("rrc.si.") == Some(block))
}

/// An NR message that comes from a modem's log, where the MIB fills a word of four octets.
fn logged_nr(channel: Channel, bytes: &[u8]) -> Found<'_> {
    match (channel, bytes) {
        // Some modems log no MIB at all. Read as one, the zeros would say that the cell is barred.
        (Channel::NrBcchBch, [0, 0, 0, 0]) => {
            Err(Miss::unreadable("NR MIBs that the modem logged as zeros"))
        }
        _ => Ok(Message::new(channel, bytes)),
    }
}

fn other_lte() -> Miss {
    Miss::unrelated("other LTE RRC channels")
}

fn other_nr() -> Miss {
    Miss::unrelated("other NR RRC channels")
}

fn other_utran() -> Miss {
    Miss::unrelated("other UMTS RRC channels")
}
