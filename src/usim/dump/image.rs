//! A file put together from the pieces that a transcript reads.

use crate::base::Ef;
use crate::usim::card::File;
use crate::usim::card::files::Content;
use crate::usim::card::files::{FILL, tlv};

#[derive(Default)]
pub(super) struct Image {
    bytes: Vec<Option<u8>>,
    /// The file's size, if the transcript shows it. A read of a given length does not.
    size: Option<usize>,
    /// The line of the last piece.
    line: Option<usize>,
    /// Whether a piece differs from what was there before.
    pub changed: bool,
}

impl Image {
    /// Takes the reply to a read of `asked` bytes.
    pub(super) fn read(&mut self, offset: usize, data: &[u8], asked: usize, line: usize) {
        let asked = if asked == 0 { 256 } else { asked };
        if data.len() < asked {
            self.size = self.size.or(Some(offset + data.len()));
        }
        self.write(offset, data, line);
    }

    pub(super) fn write(&mut self, offset: usize, data: &[u8], line: usize) {
        let length = self.bytes.len().max(offset + data.len());
        self.bytes.resize(length, None);
        for (slot, &byte) in self.bytes[offset..].iter_mut().zip(data) {
            self.changed |= slot.replace(byte).is_some_and(|earlier| earlier != byte);
        }
        self.line = Some(line);
    }

    /// Takes the size from the reply to GET RESPONSE.
    pub(super) fn describe(&mut self, response: &[u8]) {
        self.size = file_size(response).map(usize::from).or(self.size);
    }

    pub(super) fn set_size(&mut self, size: usize) {
        self.size = Some(size);
    }

    /// As much of the file as was read without a gap from its start, and a remark if that is not all.
    pub(super) fn into_file(self, ef: Ef) -> (Option<File>, Option<String>) {
        let mut start: Vec<u8> = self.bytes.iter().map_while(|byte| *byte).collect();
        let least_size = self.bytes.len().max(self.size.unwrap_or(0));
        start.truncate(start.len() - start.len() % ef.entry_size().unwrap_or(1));
        let content = Content::parse(ef, &start);
        // Nothing follows the fill in EF_NASCONFIG.
        let filled = ef == Ef::NasConfig && start.ends_with(&[FILL; 2]);
        let cut = start.len() < least_size && !filled;
        let remark = (cut && !self.bytes.is_empty()).then(|| {
            let read = start.len();
            format!("{ef} is read only in part: its first {read} of at least {least_size} bytes")
        });
        let whole = filled || (!cut && self.size.is_some());
        let is_usable = !start.is_empty() && (content.is_ok() || !cut);
        (is_usable.then_some(File { line: self.line, content, whole }), remark)
    }
}

fn file_size(response: &[u8]) -> Option<u16> {
    match *response {
        // TS 102 221 11.1.1.3: tag 80 in the file control parameters, which may be cut short.
        [0x62, 0x81, _, ref objects @ ..] | [0x62, _, ref objects @ ..] => {
            let mut objects = nom::combinator::iterator(objects, tlv);
            let (_, size) = objects.find(|(tag, _)| *tag == 0x80)?;
            size.try_into().ok().map(u16::from_be_bytes)
        }
        // TS 51.011 9.2.1: bytes 3 and 4.
        [0, 0, high, low, ..] => Some(u16::from_be_bytes([high, low])),
        _ => None,
    }
}
