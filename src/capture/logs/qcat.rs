//! One entry of a QCAT or QXDM export: a decode, and the DIAG record if its hex dump is switched on.

use crate::capture::Error;
use crate::capture::framing::diag::Header;
use crate::capture::hex::errors::wrong_size;
use crate::capture::hex::plain;
use crate::capture::hex::prefix;

#[derive(Default)]
pub(crate) struct Export {
    /// The octets from `Header:` on.
    record: Vec<u8>,
    error: Option<Error>,
}

impl Export {
    /// An entry that was pasted without its title, if the trimmed line begins one.
    pub(crate) fn untitled(text: &str) -> Option<Self> {
        let begins = text.starts_with("Header:")
            || text.starts_with("Pkt Version")
            || text.starts_with("value ") && text.contains("::=");
        begins.then(|| {
            let mut export = Self::default();
            export.add(text);
            export
        })
    }

    /// Adds a trimmed line, if it belongs to the entry.
    pub(crate) fn add(&mut self, text: &str) -> bool {
        let digits = if self.record.is_empty() {
            match text.strip_prefix("Header:") {
                Some(digits) => digits,
                None => return !prefix::is_present(text),
            }
        } else {
            match text.strip_prefix("Payload:") {
                Some(digits) => digits,
                None if plain::is_plain(text) => text,
                None => return false,
            }
        };
        match plain::hex(digits) {
            Ok(octets) => self.record.extend(octets),
            Err(error) => self.error = Some(error),
        }
        true
    }

    pub(crate) fn is_complete(&self) -> bool {
        let is_whole = |header: Header| self.record.len() >= header.length;
        self.error.is_some() || Header::parse(&self.record).is_ok_and(is_whole)
    }

    /// The DIAG record.
    pub(crate) fn finish(self) -> Result<Vec<u8>, Error> {
        if let Some(error) = self.error {
            return Err(error);
        }
        if self.record.is_empty() {
            return Err(Error::new("the export has a decode but no raw octets")
                .detail("in QCAT, switch on the hex dump, or give the QMDL or DLF file itself"));
        }
        match Header::parse(&self.record)?.length {
            length if length == self.record.len() => Ok(self.record),
            length => Err(wrong_size(self.record.len(), length)),
        }
    }
}
