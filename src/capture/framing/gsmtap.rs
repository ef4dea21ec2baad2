//! GSMTAP version 2, and the two layouts that call themselves version 3. All are big-endian.

use super::{gsm, logged_nr, mac, other_lte, other_nr, other_utran, utran_block};
use crate::Channel;
use crate::base::frame::Direction;
use crate::capture::Error;
use crate::capture::message::{Fields, Found, Message, Miss};

const TRUNCATED: &str = "truncated GSMTAP header";

/// The whole UTRAN blocks, which both versions number in this order.
const UTRAN_BLOCKS: [&str; 44] = [
    "mib",
    "sib1",
    "sib2",
    "sib3",
    "sib4",
    "sib5",
    "sib5bis",
    "sib6",
    "sib7",
    "sib8",
    "sib9",
    "sib10",
    "sib11",
    "sib11bis",
    "sib12",
    "sib13",
    "sib13-1",
    "sib13-2",
    "sib13-3",
    "sib13-4",
    "sib14",
    "sib15",
    "sib15bis",
    "sib15-1",
    "sib15-1bis",
    "sib15-2",
    "sib15-2bis",
    "sib15-2ter",
    "sib15-3",
    "sib15-3bis",
    "sib15-4",
    "sib15-5",
    "sib15-6",
    "sib15-7",
    "sib15-8",
    "sib16",
    "sib17",
    "sib18",
    "sib19",
    "sib20",
    "sib21",
    "sib22",
    "sb1",
    "sb2",
];

/// Whether the octets begin as a version 2 header of GSM, UMTS or LTE signalling does.
pub(super) fn is_likely(octets: &[u8]) -> bool {
    matches!(octets, [2, 4, 1 | 2 | 12 | 13 | 18, 0..=7, ..]) && octets.len() > 16
}

/// Whether the octets have a known version, and are as long as the header that they announce.
#[cfg(feature = "cli")]
pub(super) fn has_header(octets: &[u8]) -> bool {
    let words = match *octets {
        [3, 0, high, low, ..] => u16::from_be_bytes([high, low]),
        [2 | 3, words @ 4..=255, ..] => words.into(),
        _ => return false,
    };
    (2..=octets.len() / 4).contains(&words.into())
}

pub(super) fn message(packet: &[u8]) -> Found<'_> {
    match *packet {
        [3, 0, ..] => version_3(packet),
        // The early version 3 only appends a time to the header of version 2.
        [2 | 3, ..] | [] => version_2(packet),
        [version, ..] => Err(Miss::unsupported("GSMTAP version", version)),
    }
}

fn version_2(packet: &[u8]) -> Found<'_> {
    const UPLINK: u16 = 0x4000;
    let mut fields = Fields::new(packet, TRUNCATED);
    let [_, words, kind, _, high, low, .., sub_type, _, _, _] = fields.array::<16>()?;
    let extra = words.checked_sub(4).ok_or_else(|| Error::new(TRUNCATED))?;
    fields.take(usize::from(extra) * 4)?;
    let payload = fields.rest();
    let number = u16::from_be_bytes([high, low]);
    let is_uplink = number & UPLINK != 0;
    // Tools that do not know the direction leave the flag clear.
    let direction = is_uplink.then_some(Direction::Uplink);
    let message = match kind {
        1 if is_uplink => return Err(gsm::other_channel()),
        1 => um(sub_type.into(), payload)?,
        2 => abis(sub_type.into(), payload, direction)?,
        12 => Message::new(utran_2(sub_type).ok_or_else(other_utran)?, payload),
        13 => Message::new(lte_2(sub_type).ok_or_else(other_lte)?, payload),
        15 => mac::lte(payload)?,
        16 => return Err(Miss::unrelated("log text")),
        17 => return Err(Miss::unsupported("GSMTAP type", kind)),
        18 => {
            nas([Channel::NasEpsPlain, Channel::NasEps], sub_type.into(), payload).going(direction)
        }
        _ => return Err(Miss::unrelated("other GSMTAP types")),
    };
    let frequency = (!is_uplink).then_some(u32::from(number % UPLINK));
    Ok(message.in_cell(frequency, None))
}

fn version_3(packet: &[u8]) -> Found<'_> {
    const END: [u8; 2] = [0xff, 0xfe];
    const SMALLEST_ITEM: usize = 4;
    let mut fields = Fields::new(packet, TRUNCATED);
    fields.take(2)?;
    let (words, kind, sub_type) = (fields.be_u16()?, fields.be_u16()?, fields.be_u16()?);
    let (mut frequency, mut physical_cell) = (None, None);
    // SCAT has ended the items in two ways. With an end tag, the header is not padded, and its length,
    // which is rounded up, is only a bound. Without one, what is too short for an item is padding.
    loop {
        let left = (usize::from(words) * 4).saturating_sub(packet.len() - fields.rest().len());
        if left >= END.len() && fields.rest().starts_with(&END) {
            fields.take(END.len())?;
            break;
        }
        if left < SMALLEST_ITEM {
            fields.take(left)?;
            break;
        }
        let tag = fields.be_u16()?;
        let length = fields.be_u16()?;
        match (tag, fields.take(length.into())?) {
            (2, &[a, b, c, d]) => frequency = Some(u32::from_be_bytes([a, b, c, d])),
            (5, &[a, b]) => physical_cell = Some(u16::from_be_bytes([a, b])),
            _ => {}
        }
    }
    let payload = fields.rest();
    let message = match kind {
        0x0000 => return Err(Miss::unrelated("log text")),
        0x0200 => um(sub_type, payload)?,
        0x0205 => abis(0, payload, None)?,
        0x0303 => Message::new(utran_3(sub_type).ok_or_else(other_utran)?, payload),
        0x0403 => Message::new(lte_3(sub_type).ok_or_else(other_lte)?, payload),
        0x0503 => logged_nr(nr_3(sub_type).ok_or_else(other_nr)?, payload)?,
        0x0404 => nas([Channel::NasEpsPlain, Channel::NasEps], sub_type, payload),
        0x0504 => nas([Channel::Nas5gsPlain, Channel::Nas5gs], sub_type, payload),
        _ => return Err(Miss::unrelated("other GSMTAP types")),
    };
    Ok(message.in_cell(frequency, physical_cell))
}

fn um(sub_type: u16, payload: &[u8]) -> Found<'_> {
    match sub_type {
        // BCCH, CCCH, AGCH and PCH.
        1 | 2 | 4 | 5 => gsm::block(payload),
        // SDCCH and TCH, whose messages lie in LAPDm frames, and PDCH, in RLC blocks.
        6..=10 | 13 => Err(Miss::dedicated("frames of dedicated GSM channels")),
        _ => Err(gsm::other_channel()),
    }
}

/// A layer 3 message without the layers below it. Those of radio resources on dedicated channels, mostly
/// measurement reports, are of no interest.
fn abis(sub_type: u16, payload: &[u8], direction: Option<Direction>) -> Found<'_> {
    // QCSuper also sends the BCCH, CCCH, RACH and SACCH under this type, with the sub-types of Um.
    let may_be_nas = !matches!(sub_type, 1..=5 | 0x80..) && !gsm::lacks_pseudo_length(payload);
    match gsm::layer_3(payload)? {
        block if block.channel == Channel::GsmCcch && direction.is_none() => Ok(block),
        message if message.channel == Channel::GsmDtap && may_be_nas => {
            Ok(message.going(direction))
        }
        _ => Err(gsm::other_channel()),
    }
}

/// Sub-type 0 is a message whose security header was removed, and 1 is a message as it was sent.
fn nas([plain, protected]: [Channel; 2], sub_type: u16, payload: &[u8]) -> Message<'_> {
    match sub_type {
        0 => Message::new(plain, payload),
        _ => Message::new(protected, payload).not_deciphered(),
    }
}

fn whole_block(sub_type: u16, mib: u16) -> Option<Channel> {
    utran_block(UTRAN_BLOCKS.get(usize::from(sub_type.checked_sub(mib)?))?)
}

fn utran_2(sub_type: u8) -> Option<Channel> {
    match sub_type {
        0 => Some(Channel::UtranDlDcch),
        1 => Some(Channel::UtranUlDcch),
        2 => Some(Channel::UtranDlCcch),
        3 => Some(Channel::UtranUlCcch),
        4 => Some(Channel::UtranPcch),
        8 | 13 => Some(Channel::UtranBcchBch),
        _ => whole_block(sub_type.into(), 16),
    }
}

fn utran_3(sub_type: u16) -> Option<Channel> {
    match sub_type {
        1 => Some(Channel::UtranDlDcch),
        2 => Some(Channel::UtranUlDcch),
        3 => Some(Channel::UtranDlCcch),
        4 => Some(Channel::UtranUlCcch),
        5 => Some(Channel::UtranPcch),
        9 | 0x103 => Some(Channel::UtranBcchBch),
        _ => whole_block(sub_type, 0x106),
    }
}

fn lte_2(sub_type: u8) -> Option<Channel> {
    Some(match sub_type {
        0 => Channel::LteDlCcch,
        1 => Channel::LteDlDcch,
        2 => Channel::LteUlCcch,
        3 => Channel::LteUlDcch,
        4 => Channel::LteBcchBch,
        5 => Channel::LteBcchDlSch,
        6 => Channel::LtePcch,
        9 => Channel::LteBcchDlSchBr,
        14 => Channel::NbDlCcch,
        15 => Channel::NbDlDcch,
        16 => Channel::NbUlCcch,
        17 => Channel::NbUlDcch,
        18 => Channel::NbBcchBch,
        19 => Channel::NbBcchBchTdd,
        20 => Channel::NbBcchDlSch,
        21 => Channel::NbPcch,
        _ => return None,
    })
}

fn lte_3(sub_type: u16) -> Option<Channel> {
    Some(match sub_type {
        1 => Channel::LteBcchBch,
        3 => Channel::LteBcchDlSch,
        4 => Channel::LteBcchDlSchBr,
        7 => Channel::LtePcch,
        8 => Channel::LteDlCcch,
        9 => Channel::LteDlDcch,
        10 => Channel::LteUlCcch,
        11 => Channel::LteUlDcch,
        0x201 => Channel::NbBcchBch,
        0x202 => Channel::NbBcchBchTdd,
        0x203 => Channel::NbBcchDlSch,
        0x204 => Channel::NbPcch,
        0x205 => Channel::NbDlCcch,
        0x206 => Channel::NbDlDcch,
        0x207 => Channel::NbUlCcch,
        0x209 => Channel::NbUlDcch,
        _ => return None,
    })
}

fn nr_3(sub_type: u16) -> Option<Channel> {
    Some(match sub_type {
        1 => Channel::NrBcchBch,
        2 => Channel::NrBcchDlSch,
        3 => Channel::NrDlCcch,
        4 => Channel::NrDlDcch,
        7 => Channel::NrUlCcch,
        9 => Channel::NrUlDcch,
        0x207 => Channel::NrSib1,
        _ => return None,
    })
}
