//! Wireshark's MAC-LTE and MAC-NR framing: a context of tags, then a MAC PDU.

use super::other_nr;
use super::subheaders::{self, Signalling};
use crate::Channel;
use crate::capture::message::{Fields, Found, Message, Miss};

const TDD: u8 = 2;
const DOWNLINK: u8 = 1;
const PAYLOAD_TAG: u8 = 1;
const RNTI_TAG: u8 = 2;

const NO_RNTI: u8 = 0;
const P_RNTI: u8 = 1;
const C_RNTI: u8 = 3;
const SI_RNTI: u8 = 4;

/// The content of a UDP payload, if it opens with either signature.
pub(in crate::capture) fn signed(payload: &[u8]) -> Option<Found<'_>> {
    let as_lte = payload.strip_prefix(b"mac-lte").map(lte);
    as_lte.or_else(|| payload.strip_prefix(b"mac-nr").map(nr))
}

pub(in crate::capture) fn lte(packet: &[u8]) -> Found<'_> {
    let mut fields = Fields::new(packet, "truncated MAC-LTE context");
    let [radio_type, mut direction, mut rnti_type] = fields.array()?;
    let (mut is_enhanced, mut is_narrowband) = (false, false);
    loop {
        match fields.u8()? {
            PAYLOAD_TAG => break,
            RNTI_TAG => (direction, rnti_type) = corrected(fields.be_u16()?, direction, rnti_type),
            0x05 if fields.u8()? != 0 => return Err(Miss::unrelated("MAC test data")),
            0x07 if fields.u8()? != 1 => return Err(Miss::unrelated("MAC PDUs with a bad CRC")),
            0x0e => is_enhanced = fields.u8()? != 0,
            0x0f => is_narrowband = fields.u8()? == 1,
            tag => {
                let size = match tag {
                    // The value of the first two has been read above.
                    0x05 | 0x07 | 0x08 | 0x0c | 0x0d => 0,
                    0x06 | 0x0a | 0x10 => 1,
                    0x03 | 0x04 | 0x09 => 2,
                    0x0b => fields.u8()?.into(),
                    0x11 => usize::from(fields.be_u16()?) * 4,
                    _ => return Err(Miss::unsupported("MAC-LTE framing with tag", tag)),
                };
                fields.take(size)?;
            }
        }
        // Events such as a scheduling request have no PDU.
        if fields.rest().is_empty() {
            return Err(other_traffic());
        }
    }
    let mut pdu = fields.rest();
    let (wideband, narrowband) = match (direction, rnti_type) {
        _ if pdu.is_empty() => return Err(other_traffic()),
        (DOWNLINK, NO_RNTI) if radio_type == TDD => (Channel::LteBcchBch, Channel::NbBcchBchTdd),
        (DOWNLINK, NO_RNTI) => (Channel::LteBcchBch, Channel::NbBcchBch),
        (DOWNLINK, P_RNTI) => (Channel::LtePcch, Channel::NbPcch),
        (DOWNLINK, SI_RNTI) if is_enhanced => (Channel::LteBcchDlSchBr, Channel::NbBcchDlSch),
        (DOWNLINK, SI_RNTI) => (Channel::LteBcchDlSch, Channel::NbBcchDlSch),
        (DOWNLINK, C_RNTI) => {
            pdu = ccch(subheaders::lte_downlink(pdu, is_narrowband))?;
            (Channel::LteDlCcch, Channel::NbDlCcch)
        }
        (_, C_RNTI) => {
            pdu = ccch(subheaders::lte_uplink(pdu, is_narrowband))?;
            (Channel::LteUlCcch, Channel::NbUlCcch)
        }
        _ => return Err(other_traffic()),
    };
    let channel = if is_narrowband { narrowband } else { wideband };
    Ok(Message::new(channel, pdu))
}

pub(in crate::capture) fn nr(packet: &[u8]) -> Found<'_> {
    let mut fields = Fields::new(packet, "truncated MAC-NR context");
    let [_, mut direction, mut rnti_type] = fields.array()?;
    loop {
        let size = match fields.u8()? {
            PAYLOAD_TAG => break,
            RNTI_TAG => {
                (direction, rnti_type) = corrected(fields.be_u16()?, direction, rnti_type);
                0
            }
            0x03 | 0x04 => 2,
            0x05 | 0x06 => 1,
            0x07 => 4,
            tag => return Err(Miss::unsupported("MAC-NR framing with tag", tag)),
        };
        fields.take(size)?;
    }
    let pdu = fields.rest();
    match (direction, rnti_type) {
        (DOWNLINK, NO_RNTI) => Ok(Message::new(Channel::NrBcchBch, pdu)),
        (DOWNLINK, SI_RNTI) => Ok(Message::new(Channel::NrBcchDlSch, pdu)),
        (DOWNLINK, P_RNTI) => Err(other_nr()),
        (DOWNLINK, C_RNTI) => {
            Ok(Message::new(Channel::NrDlCcch, ccch(subheaders::nr_downlink(pdu))?))
        }
        (_, C_RNTI) => Ok(Message::new(Channel::NrUlCcch, ccch(subheaders::nr_uplink(pdu))?)),
        _ => Err(other_traffic()),
    }
}

/// The direction and the type of an RNTI. Two values are fixed (TS 36.321 and TS 38.321, table 7.1-1),
/// and are trusted over the context: srsUE and OpenAirInterface each get its type or direction wrong.
fn corrected(rnti: u16, direction: u8, rnti_type: u8) -> (u8, u8) {
    match rnti {
        // A PDU of the BCH has no RNTI, whatever value the tool has left in the field.
        _ if rnti_type == NO_RNTI => (direction, rnti_type),
        0xffff => (DOWNLINK, SI_RNTI),
        0xfffe => (DOWNLINK, P_RNTI),
        _ => (direction, rnti_type),
    }
}

fn ccch(signalling: Option<Signalling<'_>>) -> Result<&[u8], Miss> {
    match signalling {
        Some(Signalling::Ccch(message)) => Ok(message),
        Some(Signalling::Dedicated) => Err(Miss::dedicated("MAC PDUs of dedicated signalling")),
        None => Err(other_traffic()),
    }
}

fn other_traffic() -> Miss {
    Miss::unrelated("other MAC traffic")
}
