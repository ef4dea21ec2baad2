//! The log records of Qualcomm's DIAG protocol that carry signalling. All are little-endian.

use std::time::Duration;

use super::{diag_nas, gsm, logged_nr, other_lte, other_nr, other_utran, utran_block};
use crate::Channel;
use crate::capture::Error;
use crate::capture::message::{Fields, Found, Message, Miss, check_size};

const TRUNCATED: &str = "truncated DIAG log record";

const LTE_RRC: u16 = 0xb0c0;
const NR_RRC: u16 = 0xb821;
const WCDMA_RRC: u16 = 0x412f;
const GSM_RR: u16 = 0x512f;
const GSM_RR_DUAL_SIM: u16 = 0x5b2f;

/// The octets of a record's length, code and time.
pub(in crate::capture) const HEADER: usize = 12;

/// Whether records with this log code can hold a message.
pub(in crate::capture) fn is_signalling(code: u16) -> bool {
    [LTE_RRC, NR_RRC, WCDMA_RRC, GSM_RR, GSM_RR_DUAL_SIM].contains(&code)
}

/// The header of a log record.
#[derive(Clone, Copy)]
pub(in crate::capture) struct Header {
    /// The octets in the record, the header's included.
    pub length: usize,
    pub code: u16,
    /// The time since 1970.
    #[cfg_attr(not(feature = "capture"), allow(dead_code))]
    pub stamp: Duration,
}

impl Header {
    pub(in crate::capture) fn parse(record: &[u8]) -> Result<Self, Error> {
        const GPS_EPOCH: Duration = Duration::from_secs(315_964_800);
        let mut fields = Fields::new(record, TRUNCATED);
        let (length, code) = (fields.le_u16()?.into(), fields.le_u16()?);
        let ticks = u64::from_le_bytes(fields.array()?) >> 16;
        Ok(Self { length, code, stamp: GPS_EPOCH + Duration::from_micros(ticks * 1250) })
    }
}

/// Reads log records, and joins the messages that are logged in pieces.
#[derive(Default)]
pub(in crate::capture) struct Records {
    lte: Pieces,
    nr: Pieces,
}

impl Records {
    /// The message in a record, which starts with its header.
    pub(in crate::capture) fn message<'a>(&'a mut self, record: &'a [u8]) -> Found<'a> {
        let code = Header::parse(record)?.code;
        let mut body = Fields::new(record, TRUNCATED);
        body.take(HEADER + usize::from(code == GSM_RR_DUAL_SIM))?;
        match code {
            LTE_RRC => self.lte.message(lte(body)?),
            NR_RRC => self.nr.message(nr(body)?),
            WCDMA_RRC => wcdma(body),
            GSM_RR | GSM_RR_DUAL_SIM => gsm_rr(body),
            _ => diag_nas::message(code, body).unwrap_or_else(|| Err(other_log())),
        }
    }
}

pub(in crate::capture) fn other_log() -> Miss {
    Miss::unrelated("other DIAG logs")
}

/// What one RRC log holds of a message.
struct Piece<'a> {
    /// 0 for a whole message, 1 to 6 for a leading piece, and 7 for the last.
    number: u8,
    message: Message<'a>,
}

/// The leading pieces of a message.
#[derive(Default)]
struct Pieces {
    octets: Vec<u8>,
    /// The number of the latest piece, or 0 if no message is under way.
    latest: u8,
}

impl Pieces {
    /// Takes a piece, and gives the message if it is whole now.
    fn message<'a>(&'a mut self, Piece { number, message }: Piece<'a>) -> Found<'a> {
        let bytes = self.join(number, message.bytes).map_err(|miss| miss.on(message.channel))?;
        Ok(Message { bytes, ..message })
    }

    fn join<'a>(&'a mut self, number: u8, piece: &'a [u8]) -> Result<&'a [u8], Miss> {
        const LAST: u8 = 7;
        let latest = std::mem::take(&mut self.latest);
        match number {
            0 => return Ok(piece),
            1 => self.octets.clear(),
            2..=LAST if latest != 0 && (number == latest + 1 || number == LAST) => {}
            _ => return Err(Error::new("a piece of a DIAG message is missing").into()),
        }
        check_size(self.octets.len() + piece.len())?;
        self.octets.extend_from_slice(piece);
        if number == LAST {
            return Ok(&self.octets);
        }
        self.latest = number;
        Err(Miss::unrelated("leading pieces of a message"))
    }
}

/// The channels of LTE and NB-IoT, in the order in which [`lte_pdu_numbers`] lists them. `None` is the MCCH.
const LTE_CHANNELS: [Option<Channel>; 15] = [
    Some(Channel::LteBcchBch),
    Some(Channel::LteBcchDlSch),
    None,
    Some(Channel::LtePcch),
    Some(Channel::LteDlCcch),
    Some(Channel::LteDlDcch),
    Some(Channel::LteUlCcch),
    Some(Channel::LteUlDcch),
    Some(Channel::NbBcchBch),
    Some(Channel::NbBcchDlSch),
    Some(Channel::NbPcch),
    Some(Channel::NbDlCcch),
    Some(Channel::NbDlDcch),
    Some(Channel::NbUlCcch),
    Some(Channel::NbUlDcch),
];

/// The PDU numbers of LTE's channels, and of NB-IoT's if the version has any.
fn lte_pdu_numbers(version: u8) -> Option<&'static [u8]> {
    Some(match version {
        2..=4 | 6..=8 | 13 | 22 => &[1, 2, 3, 4, 5, 6, 7, 8],
        9 | 12 => &[8, 9, 10, 11, 12, 13, 14, 15],
        14..=16 => &[1, 2, 4, 5, 6, 7, 8, 9],
        20 | 24 | 25 => &[1, 2, 4, 5, 6, 7, 8, 9, 54, 55, 56, 57, 58, 59, 61],
        19 | 26 | 27 | 29..=31 => &[1, 3, 6, 7, 8, 9, 10, 11, 45, 46, 47, 48, 49, 50, 52],
        _ => return None,
    })
}

fn lte(mut body: Fields<'_>) -> Result<Piece<'_>, Miss> {
    let version = body.u8()?;
    let unknown = || Miss::unsupported("DIAG log 0xB0C0 (LTE RRC) version", version);
    let numbers = lte_pdu_numbers(version).ok_or_else(unknown)?;
    // The releases and the bearer.
    body.take(if version >= 25 { 5 } else { 3 })?;
    let cell = body.le_u16()?;
    let frequency = match version {
        ..8 => body.le_u16()?.into(),
        8.. => body.le_u32()?,
    };
    let [_, _, pdu_number] = body.array()?;
    let channel = match numbers.iter().zip(LTE_CHANNELS).find(|(it, _)| **it == pdu_number) {
        Some((_, channel)) => channel.ok_or_else(other_lte)?,
        None => return Err(Miss::unsupported("DIAG log 0xB0C0 (LTE RRC) PDU number", pdu_number)),
    };
    let sib_mask = if version > 4 { 4 } else { 0 };
    let (number, bytes) = contents(body, sib_mask, if version >= 30 { 3 } else { 0 })
        .map_err(|error| Miss::from(error).on(channel))?;
    let message = Message::new(channel, bytes).in_cell(Some(frequency), known_cell(cell));
    Ok(Piece { number, message })
}

fn nr(mut body: Fields<'_>) -> Result<Piece<'_>, Miss> {
    const MIB: usize = 3;
    let version = body.le_u32()?;
    // The sizes of the cell identity, the timing, and what follows the length.
    let (identity, timing, extra) = match version {
        8 | 9 => (0, 4, 0),
        12 | 14 => (0, 3, 0),
        17 => (8, 3, 0),
        19 | 20 | 25 => (8, 3, 1),
        23 | 24 | 26 | 28 => (8, 3, 4),
        _ => {
            return Err(Miss::unsupported("DIAG log 0xB821 (NR RRC) version", version));
        }
    };
    // The release and the bearer.
    body.take(3)?;
    let cell = body.le_u16()?;
    body.take(identity)?;
    let frequency = body.le_u32()?;
    body.take(timing)?;
    let channel = nr_channel(version, body.u8()?)?;
    let (number, bytes) =
        contents(body, 4, extra).map_err(|error| Miss::from(error).on(channel))?;
    let mut message = logged_nr(channel, bytes)?.in_cell(Some(frequency), known_cell(cell));
    if channel == Channel::NrBcchBch {
        message.bytes = bytes.get(..MIB).unwrap_or(bytes);
    }
    Ok(Piece { number, message })
}

fn nr_channel(version: u32, pdu_number: u8) -> Result<Channel, Miss> {
    // Later versions give a number to the MCCH, which moves those of the uplink up by one.
    let has_mcch = matches!(version, 20 | 23 | 24 | 26 | 28);
    Ok(match (pdu_number, has_mcch) {
        (1, _) => Channel::NrBcchBch,
        (2, _) => Channel::NrBcchDlSch,
        (3, _) => Channel::NrDlCcch,
        (4, _) => Channel::NrDlDcch,
        (6, false) | (7, true) => Channel::NrUlCcch,
        (8, false) | (9, true) => Channel::NrUlDcch,
        // Paging, and the reconfigurations, bearers and capabilities of a cell that is added to LTE.
        (5..=12 | 24 | 25 | 28 | 29 | 31..=33 | 36, _) => return Err(other_nr()),
        _ => return Err(Miss::unsupported("DIAG log 0xB821 (NR RRC) PDU number", pdu_number)),
    })
}

/// The message in the body of an NR RRC log that comes without its record.
pub(super) fn nr_body(body: &[u8]) -> Found<'_> {
    match nr(Fields::new(body, TRUNCATED))? {
        Piece { number: 0, message } => Ok(message),
        Piece { message, .. } if message.channel.is_for_one_device() => {
            Err(Miss::dedicated("pieces of long NR messages"))
        }
        _ => Err(Miss::unreadable("pieces of long NR messages")),
    }
}

/// The end of an RRC log: a SIB mask, a length, `extra` octets and the message. If there are three or
/// more extra octets, the last is the number of the piece.
fn contents(mut body: Fields<'_>, sib_mask: usize, extra: usize) -> Result<(u8, &[u8]), Error> {
    body.take(sib_mask)?;
    let length = body.le_u16()?;
    let number = match body.take(extra)? {
        [_, _, .., last] => *last,
        _ => 0,
    };
    Ok((number, body.take(length.into())?))
}

/// No physical cell identity is above 1007 (TS 38.211 7.4.2.1). Modems log all ones for none.
fn known_cell(cell: u16) -> Option<u16> {
    (cell <= 1007).then_some(cell)
}

fn wcdma(mut body: Fields<'_>) -> Found<'_> {
    let [kind, _] = body.array()?;
    let length = body.le_u16()?;
    let (mut frequency, mut cell) = (None, None);
    if matches!(kind, 0x80..=0x89 | 0xf0) {
        (frequency, cell) = (Some(body.le_u16()?.into()), known_cell(body.le_u16()?));
    }
    let channel = match kind {
        0x00 | 0x80 => Some(Channel::UtranUlCcch),
        0x01 | 0x81 => Some(Channel::UtranUlDcch),
        0x02 | 0x82 => Some(Channel::UtranDlCcch),
        0x03 | 0x83 => Some(Channel::UtranDlDcch),
        0x04 | 0x84 => Some(Channel::UtranBcchBch),
        0x06 | 0x86 => Some(Channel::UtranPcch),
        0x09 | 0x89 | 0xf0 | 0xfe => None,
        _ => return Err(other_utran()),
    };
    let blame = |error| channel.into_iter().fold(Miss::from(error), Miss::on);
    let mut content = Fields::new(body.take(length.into()).map_err(blame)?, TRUNCATED);
    let channel = match channel {
        Some(channel) => channel,
        None => whole_block(content.u8()?).ok_or(Miss::unrelated("other whole UMTS blocks"))?,
    };
    Ok(Message::new(channel, content.rest()).in_cell(frequency, cell))
}

fn whole_block(kind: u8) -> Option<Channel> {
    const FIRST: [&str; 8] = ["mib", "sib1", "sib2", "sib3", "sib4", "sib5", "sib6", "sib7"];
    utran_block(match kind {
        11 => "sib11",
        26 => "sib18",
        27 => "sb1",
        28 => "sb2",
        67 => "sib19",
        _ => FIRST.get(usize::from(kind))?,
    })
}

fn gsm_rr(mut body: Fields<'_>) -> Found<'_> {
    match body.array()? {
        // BCCH and CCCH, with the downlink flag.
        [0x81 | 0x83, _, length] => gsm::block(body.take(length.into())?),
        _ => Err(gsm::other_channel()),
    }
}
