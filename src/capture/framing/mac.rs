//! Wireshark's MAC-LTE and MAC-NR framing: a context of tags, then a MAC PDU.

use super::{other_nr, subheaders};
use crate::Channel;
use crate::capture::message::{Fields, Found, Message, Miss};

const TDD: u8 = 2;
const DOWNLINK: u8 = 1;
const PAYLOAD_TAG: u8 = 1;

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
    let [radio_type, direction, rnti_type] = fields.array()?;
    let (mut is_enhanced, mut is_narrowband) = (false, false);
    loop {
        match fields.u8()? {
            PAYLOAD_TAG => break,
            0x05 if fields.u8()? != 0 => return Err(Miss::unrelated("MAC test data")),
            0x07 if fields.u8()? != 1 => return Err(Miss::unrelated("MAC PDUs with a bad CRC")),
            0x0e => is_enhanced = fields.u8()? != 0,
            0x0f => is_narrowband = fields.u8()? == 1,
            tag => {
                let size = match tag {
                    // The value of the first two has been read above.
                    0x05 | 0x07 | 0x08 | 0x0c | 0x0d => 0,
                    0x06 | 0x0a | 0x10 => 1,
                    0x02..=0x04 | 0x09 => 2,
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
            pdu = subheaders::lte_downlink(pdu).ok_or_else(other_traffic)?;
            (Channel::LteDlCcch, Channel::NbDlCcch)
        }
        (_, C_RNTI) => {
            pdu = subheaders::lte_uplink(pdu, is_narrowband).ok_or_else(other_traffic)?;
            (Channel::LteUlCcch, Channel::NbUlCcch)
        }
        _ => return Err(other_traffic()),
    };
    let channel = if is_narrowband { narrowband } else { wideband };
    Ok(Message::new(channel, pdu))
}

pub(super) fn nr(packet: &[u8]) -> Found<'_> {
    let mut fields = Fields::new(packet, "truncated MAC-NR context");
    let [_, direction, rnti_type] = fields.array()?;
    loop {
        let size = match fields.u8()? {
            PAYLOAD_TAG => break,
            0x02..=0x04 => 2,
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
            let sdu = subheaders::nr_downlink(pdu).ok_or_else(other_traffic)?;
            Ok(Message::new(Channel::NrDlCcch, sdu))
        }
        _ => Err(other_traffic()),
    }
}

fn other_traffic() -> Miss {
    Miss::unrelated("other MAC traffic")
}
