//! The entries of a QCAT or QXDM export: facts, a decode, and the DIAG record if its hex dump is on.

use super::clock::Stamp;
use super::title::{Subject, Title};
use crate::Channel;
use crate::capture::Error;
use crate::capture::framing::diag::{self, Header};
use crate::capture::hex::errors::wrong_size;
use crate::capture::hex::plain;

pub(super) const FORMAT: &str = "QCAT export";

/// QCAT's `2024 Apr 28  09:26:17.063  [00]  0xB0C0  LTE RRC OTA Packet  --  BCCH_DL_SCH`, or QXDM's
/// `09:26:17.063 [0xB821] BCCH_BCH / Mib`. The date and time may be left out.
pub(super) fn title(text: &str) -> Option<Title> {
    let (before, rest) = text.split_once("0x")?;
    let (digits, name) = rest.split_at_checked(4)?;
    let code = u16::from_str_radix(digits, 16).ok()?;
    let is_bracketed = before.ends_with('[') && name.starts_with([']', '/']);
    let is_after_bracket = before.trim_end().ends_with(']')
        || before.trim_end().ends_with(|c: char| c.is_ascii_digit());
    let is_set_off =
        (before.is_empty() || is_after_bracket) && name.starts_with(char::is_whitespace);
    if !is_bracketed && !is_set_off {
        return None;
    }
    let stamp = text.split_whitespace().take(8).find_map(Stamp::parse);
    let is_signalling = diag::is_signalling(code);
    let is_named = ["RRC", "Signaling", "CCH", "NAS"].iter().any(|word| name.contains(word));
    let subject =
        if is_signalling { Subject::Record(code) } else { Subject::Other("other DIAG logs") };
    let is_title = stamp.is_some() && !before.contains("] [") || is_signalling && is_named;
    is_title.then_some(Title { format: FORMAT, margin: 0, stamp, subject })
}

/// A channel of the radio whose RRC messages have this log code. The decode's type tells the rest.
pub(super) fn channel_of_radio(code: u16) -> Option<Channel> {
    match code {
        0xb0c0 => Some(Channel::LteBcchDlSch),
        0xb821 => Some(Channel::NrBcchDlSch),
        0x412f => Some(Channel::UtranBcchBch),
        _ => None,
    }
}

/// What an entry gives beside its decode.
#[derive(Default)]
pub(super) struct Export {
    pub frequency: Option<u32>,
    pub physical_cell: Option<u16>,
    /// The octets from `Header:` on.
    record: Vec<u8>,
    error: Option<Error>,
}

impl Export {
    /// Reads a trimmed line, and tells whether it was a part of the record.
    pub(super) fn add(&mut self, text: &str) -> bool {
        let digits = match (
            self.record.is_empty(),
            text.strip_prefix("Header:"),
            text.strip_prefix("Payload:"),
        ) {
            (true, Some(digits), _) | (false, _, Some(digits)) => digits,
            (false, ..) if plain::is_plain(text) => text,
            _ => {
                self.add_facts(text);
                return false;
            }
        };
        match plain::hex(digits) {
            Ok(octets) => self.record.extend(octets),
            Err(error) => self.error = Some(error),
        }
        true
    }

    /// Such as `Radio Bearer ID = 0, Physical Cell ID = 7`.
    fn add_facts(&mut self, text: &str) {
        for (name, value) in text.split(',').filter_map(|fact| fact.split_once('=')) {
            match name.trim() {
                "Freq" => self.frequency = value.trim().parse().ok(),
                "Physical Cell ID" => self.physical_cell = value.trim().parse().ok(),
                _ => {}
            }
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.record.is_empty() && self.error.is_none()
    }

    pub(super) fn is_complete(&self) -> bool {
        let is_whole = |header: Header| self.record.len() >= header.length;
        self.error.is_some() || Header::parse(&self.record).is_ok_and(is_whole)
    }

    /// The DIAG record.
    pub(super) fn record(&self) -> Result<&[u8], Error> {
        if let Some(error) = &self.error {
            return Err(error.clone());
        }
        match Header::parse(&self.record)?.length {
            length if length == self.record.len() => Ok(&self.record),
            length => Err(wrong_size(self.record.len(), length)),
        }
    }
}
