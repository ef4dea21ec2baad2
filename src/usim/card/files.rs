//! The layouts of the USIM's elementary files (TS 31.102).
//!
//! A parser's error continues a sentence that starts with the file's name, and quotes no content.

use std::collections::BTreeMap;

use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::combinator::verify;
use nom::multi::length_data;
use nom::number::complete::{be_u8, be_u16};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use crate::base::{AccessClasses, Ef, Plmn};
use crate::usim::profile::imsi::Imsi;
use crate::usim::profile::nas::{OVERRIDE_PRIORITY_TAG, PRIORITY_TAG, Setting};

/// What a file says.
#[derive(Clone, PartialEq)]
pub(crate) enum Content {
    Imsi(Imsi),
    MncLength(u8),
    Classes(AccessClasses),
    /// Whether each service is available, from service 1 on.
    Services(Vec<bool>),
    /// The settings of interest that are present, by tag.
    NasTags(BTreeMap<u8, bool>),
    /// The slots in use. `None` is one whose digits are not decimal.
    Plmns(Vec<Option<Plmn>>),
    Identities {
        mps: bool,
        mcs: bool,
    },
    /// The file has not been given a value.
    Blank,
}

/// What fills the unused part of a file.
pub(crate) const FILL: u8 = 0xff;

impl Content {
    pub(crate) fn from_hex(ef: Ef, text: &str) -> Result<Self, String> {
        Self::parse(ef, &octets(text)?)
    }

    pub(crate) fn parse(ef: Ef, bytes: &[u8]) -> Result<Self, String> {
        if let Some(size) = ef.entry_size() {
            return plmns(bytes, size);
        }
        match (ef, bytes) {
            (Ef::NasConfig, _) => nas_tags(bytes),
            (_, []) => Err("is empty".into()),
            (Ef::Imsi | Ef::UacAic, _) if is_fill(bytes) => Ok(Content::Blank),
            (Ef::Imsi, _) => imsi(bytes),
            // 4.2.18: the low half of byte 4. An old SIM's file ends before it.
            (Ef::Ad, [_, _, _, byte, ..]) => mnc_length(u64::from(byte & 0xf)),
            (Ef::Ad, [_, _, _]) => Ok(Content::Blank),
            (Ef::Ad, _) => Err(format!("must have 4 bytes, not {}", bytes.len())),
            // 4.2.15: the bit of value 2^n stands for class n.
            (Ef::Acc, &[high, low]) => {
                let bits = u16::from_be_bytes([high, low]);
                Ok(Content::Classes(AccessClasses::from_bits(bits)))
            }
            // 4.2.8: service 1 is the least significant bit of the first byte.
            (Ef::Ust, _) => {
                let bits = |&byte: &u8| (0..8).map(move |bit| byte >> bit & 1 == 1);
                Ok(Content::Services(bytes.iter().flat_map(bits).collect()))
            }
            // 4.4.11.7
            (Ef::UacAic, [byte, ..]) => {
                Ok(Content::Identities { mps: byte & 1 != 0, mcs: byte & 2 != 0 })
            }
            _ => Err(format!("must have 2 bytes, not {}", bytes.len())),
        }
    }
}

/// Reads hex whose bytes may be set apart by spaces, colons, commas or hyphens, or marked `0x`.
pub(crate) fn octets(text: &str) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    for word in text.split(|c: char| c.is_whitespace() || ":,-".contains(c)) {
        let digits = word.strip_prefix("0x").or(word.strip_prefix("0X"));
        let digits = digits.unwrap_or(word);
        if !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return Err("has a character that is not a hex digit".into());
        }
        bytes.extend(hex::decode(digits).map_err(|_| "has an odd number of hex digits")?);
    }
    Ok(bytes)
}

fn is_fill(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == FILL)
}

/// 4.2.18: the length is 0 on a card without an IMSI.
pub(crate) fn mnc_length(length: u64) -> Result<Content, String> {
    match length {
        2 | 3 => Ok(Content::MncLength(length as u8)),
        0 | 0xf => Ok(Content::Blank),
        _ => Err(format!("gives an MNC length of {length}, not 2 or 3")),
    }
}

/// 4.2.2: a length, then half-bytes, low first: the kind of identity, the digits and a fill.
fn imsi(bytes: &[u8]) -> Result<Content, String> {
    let counted: IResult<_, _, ()> = length_data(be_u8).parse(bytes);
    let Ok((_, body @ [kind, ..])) = counted else {
        return Err("must start with the count of the bytes that follow, usually 08".into());
    };
    if kind & 0b111 != 0b001 {
        return Err("is not marked as an IMSI: its second byte must end in 9 or 1".into());
    }
    let swapped: Vec<u8> = body.iter().map(|byte| byte.rotate_left(4)).collect();
    let halves: String = hex::encode(swapped).chars().skip(1).collect();
    Imsi::new(halves.trim_end_matches('f')).map(Content::Imsi)
}

/// An empty slot may be anywhere, and does not end the list (4.2.16). Access technologies play no
/// part in barring.
fn plmns(bytes: &[u8], size: usize) -> Result<Content, String> {
    let entries = bytes.chunks_exact(size);
    if !is_fill(entries.remainder()) {
        let length = bytes.len();
        return Err(format!("has {length} bytes, but each entry takes {size}"));
    }
    let codes = entries.filter_map(|entry| entry.first_chunk().copied());
    let used = codes.filter(|code: &[u8; 3]| !is_fill(code));
    Ok(Content::Plmns(used.map(Plmn::from_octets).collect()))
}

/// One tag, and a value with a BER length.
pub(crate) fn tlv(bytes: &[u8]) -> IResult<&[u8], (u8, &[u8]), ()> {
    let length = alt((
        verify(be_u8, |&length| length < 0x80).map(u16::from),
        preceded(tag(&[0x81][..]), be_u8).map(u16::from),
        preceded(tag(&[0x82][..]), be_u16),
    ));
    (be_u8, length_data(length)).parse(bytes)
}

/// 4.2.94: a run of TLVs up to the fill.
fn nas_tags(mut bytes: &[u8]) -> Result<Content, String> {
    let mut tags = BTreeMap::new();
    // No tag is 00, with which some cards fill the file.
    while let [tag @ 0x01..=0xfe, ..] = *bytes {
        let (rest, (_, value)) =
            tlv(bytes).map_err(|_| format!("ends inside the value of tag {tag:02X}"))?;
        bytes = rest;
        let of_interest = tag == OVERRIDE_PRIORITY_TAG || Setting::ALL.iter().any(|s| s.tag == tag);
        let on = match value {
            // TS 24.368 5.3: 1 is low priority, and every other number is reserved.
            [high @ .., low] if tag == PRIORITY_TAG => *low == 1 && high.iter().all(|&b| b == 0),
            [flags, ..] if of_interest => flags & 1 == 1,
            _ => continue,
        };
        if tags.insert(tag, on) == Some(!on) {
            return Err(format!("has tag {tag:02X} twice, with different values"));
        }
    }
    if bytes.starts_with(&[0]) && bytes.iter().any(|byte| (1..FILL).contains(byte)) {
        return Err("has 00 where a tag should be".into());
    }
    Ok(Content::NasTags(tags))
}
