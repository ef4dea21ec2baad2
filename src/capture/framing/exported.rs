//! Wireshark's exported PDUs: tags that name a dissector, then what it is to dissect.

use super::{core_network, gsm, gsmtap, mac};
use crate::Channel;
use crate::capture::message::{Fields, Found, Message, Miss, check_size};

pub(in crate::capture) const DISSECTOR_TAG: u16 = 12;
const HEURISTIC_TAG: u16 = 13;
const TABLE_TAG: u16 = 14;
const TABLE_ENTRY_TAG: u16 = 32;
/// The text of Wireshark's protocol column. Our writer names a channel there that has no dissector.
pub(in crate::capture) const PROTOCOL_COLUMN_TAG: u16 = 33;

/// The dissector of GSM layer 3 messages that have no pseudo length.
pub(in crate::capture) const GSM_LAYER_3: &str = "gsm_a_dtap";

/// Whether the octets begin with a dissector's name.
pub(super) fn is_likely(octets: &[u8]) -> bool {
    let [0, 12, 0, 3..=40, name @ ..] = octets else {
        return false;
    };
    let starts: [&[u8]; 7] = [b"lte", b"nr-", b"rrc", b"gsm", b"mac", b"udp", b"nas"];
    starts.iter().any(|start| name.starts_with(start))
}

pub(in crate::capture) fn message(packet: &[u8]) -> Found<'_> {
    let mut fields = Fields::new(packet, "truncated exported PDU tags");
    let (mut name, mut entry): (&[u8], &[u8]) = (&[], &[]);
    loop {
        let (tag, length) = (fields.be_u16()?, fields.be_u16()?);
        let value = fields.take(length.into())?;
        match tag {
            0 => break,
            DISSECTOR_TAG | HEURISTIC_TAG | TABLE_TAG => name = value,
            TABLE_ENTRY_TAG => entry = value,
            PROTOCOL_COLUMN_TAG if value.starts_with(Channel::Nas5gsPlain.name().as_bytes()) => {
                name = value
            }
            _ => {}
        }
    }
    let pdu = fields.rest();
    let name = str::from_utf8(name).unwrap_or_default();
    match name.trim_end_matches('\0') {
        "mac-lte-framed" => mac::lte(pdu),
        "mac-nr-framed" => mac::nr(pdu),
        "udp" => super::udp(pdu),
        "gsmtap" => gsmtap::message(pdu),
        "udp.port" if entry.ends_with(&super::GSMTAP_PORT.to_be_bytes()) => gsmtap::message(pdu),
        GSM_LAYER_3 => gsm::layer_3(pdu),
        "at" if check_size(pdu.len()).is_err() => Err(Miss::unrelated("AT commands")),
        name => match Channel::named(name) {
            Some(channel) => Ok(Message::new(channel, pdu)),
            None => mac::signed(pdu).unwrap_or_else(|| {
                Err(core_network::named(name).unwrap_or(Miss::unrelated("other exported PDUs")))
            }),
        },
    }
}
