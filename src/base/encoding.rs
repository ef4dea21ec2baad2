//! From the bytes that an editor or a shell saved to plain text.
//!
//! The result has `\n` for every line end and an ordinary space for every Unicode space but the
//! tab. Byte-order marks, zero-width characters and Ctrl-Z are gone. A byte that belongs to no
//! character becomes U+FFFD, so a comment in a code page does no harm.

use std::io::{self, BufRead};

/// The longest line that [`Lines`] accepts, in bytes of decoded text.
pub(crate) const LONGEST_LINE: usize = 1 << 20;
/// How much of a longer line is skipped before the input is given up.
const LONGEST_SKIP: usize = 128 << 20;

/// Decodes a whole file: UTF-8, UTF-16 or UTF-32, in either byte order, with or without a mark.
pub fn decode(bytes: &[u8]) -> String {
    let mut decoder = Decoder::default();
    decoder.push(bytes, true);
    decoder.plain.text
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
    Utf32(fn([u8; 4]) -> u32),
}

impl Encoding {
    /// Goes by the mark, or else by the zero bytes that a wide encoding gives to ASCII. `None`
    /// while more bytes could change the answer.
    fn detect(head: &[u8], at_end: bool) -> Option<Self> {
        Some(match head {
            [1..0x80, 1..0x80] | [1..0x80, 1..0x80, b'\n'] if head.ends_with(b"\n") => Self::Utf8,
            _ if head.len() < 4 && !at_end => return None,
            [0xff, 0xfe, 0, 0, ..] | [1..=0xff, 0, 0, 0, ..] => Self::Utf32(u32::from_le_bytes),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0xff, ..] => Self::Utf32(u32::from_be_bytes),
            [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => Self::Utf16(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => Self::Utf16(u16::from_be_bytes),
            [_, _, 1..=0xff, 0, ..] => Self::Utf16(u16::from_le_bytes),
            [_, _, 0, 1..=0xff, ..] => Self::Utf16(u16::from_be_bytes),
            _ => Self::Utf8,
        })
    }
}

/// Decodes bytes that arrive in pieces, which may split a character.
#[derive(Default)]
struct Decoder {
    encoding: Option<Encoding>,
    pending: Vec<u8>,
    plain: Plain,
}

impl Decoder {
    fn push(&mut self, bytes: &[u8], at_end: bool) {
        self.pending.extend_from_slice(bytes);
        let detect = || Encoding::detect(&self.pending, at_end);
        self.encoding = self.encoding.or_else(detect);
        let unused = match self.encoding {
            None => return,
            Some(Encoding::Utf8) => self.plain.push_utf8(&self.pending, at_end),
            Some(Encoding::Utf16(unit)) => self.plain.push_utf16(&self.pending, unit),
            Some(Encoding::Utf32(unit)) => self.plain.push_utf32(&self.pending, unit),
        };
        self.pending.drain(..self.pending.len() - unused);
        if at_end && unused > 0 {
            // DOS tools append their end mark as one byte, whatever the encoding.
            let only_end_mark = self.pending == [CTRL_Z];
            self.plain.push((!only_end_mark).then_some(REPLACEMENT));
        }
    }
}

const CTRL_Z: u8 = 0x1a;
const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;

/// The text so far. Each `push_utf*` returns how many bytes at the end await the rest of their
/// character.
#[derive(Default)]
struct Plain {
    text: String,
    after_cr: bool,
}

impl Plain {
    fn push_utf8(&mut self, bytes: &[u8], at_end: bool) -> usize {
        let mut left = bytes.len();
        for chunk in bytes.utf8_chunks() {
            self.push_str(chunk.valid());
            left -= chunk.valid().len() + chunk.invalid().len();
            if left == 0 && !at_end {
                return chunk.invalid().len();
            }
            // A0 is the no-break space of the Windows and ISO 8859 code pages.
            let stray = |&byte: &u8| if byte == 0xa0 { ' ' } else { REPLACEMENT };
            self.push(chunk.invalid().iter().map(stray));
        }
        0
    }

    fn push_utf16(&mut self, bytes: &[u8], unit: fn([u8; 2]) -> u16) -> usize {
        let units = match bytes.as_chunks().0 {
            [whole @ .., last] if (0xd800..0xdc00).contains(&unit(*last)) => whole,
            whole => whole,
        };
        let chars = char::decode_utf16(units.iter().copied().map(unit));
        self.push(chars.map(|c| c.unwrap_or(REPLACEMENT)));
        bytes.len() - 2 * units.len()
    }

    fn push_utf32(&mut self, bytes: &[u8], unit: fn([u8; 4]) -> u32) -> usize {
        let (units, rest) = bytes.as_chunks();
        let chars = units.iter().copied().map(unit).map(char::from_u32);
        self.push(chars.map(|c| c.unwrap_or(REPLACEMENT)));
        rest.len()
    }

    fn push_str(&mut self, text: &str) {
        let is_plain = |byte: u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
        if !self.after_cr && text.bytes().all(is_plain) {
            self.text.push_str(text);
        } else {
            self.push(text.chars());
        }
    }

    fn push(&mut self, chars: impl IntoIterator<Item = char>) {
        for c in chars {
            let after_cr = std::mem::replace(&mut self.after_cr, c == '\r');
            match c {
                '\n' if after_cr => {}
                '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => self.text.push('\n'),
                _ if c.is_whitespace() && c != '\t' => self.text.push(' '),
                _ if is_invisible(c) => {}
                _ => self.text.push(c),
            }
        }
    }
}

/// Ctrl-Z, the soft hyphen, zero-width characters, direction marks and the byte-order mark.
fn is_invisible(c: char) -> bool {
    c == char::from(CTRL_Z)
        || matches!(c, '\u{ad}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// One line of decoded text, without its line end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Line {
    /// Counted from 1.
    pub(crate) number: usize,
    pub(crate) text: String,
}

/// Why [`Lines`] has no line to give.
#[derive(Debug, thiserror::Error)]
pub(crate) enum LineError {
    /// The lines after this one are still read.
    #[error("line {number} is longer than {} MiB", LONGEST_LINE >> 20)]
    TooLong { number: usize },
    /// The line seems to have no end, and so cannot be skipped. Nothing follows this error.
    #[error("line {number} has no end")]
    Endless { number: usize },
    /// Nothing follows this error.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Decodes a stream as [`decode`] does, and yields each line as soon as it has arrived.
pub(crate) struct Lines<R> {
    input: R,
    decoder: Decoder,
    /// How much of the decoder's text has been consumed.
    used: usize,
    number: usize,
    /// How many octets have come since the last line end.
    unbroken: usize,
    at_end: bool,
}

impl<R: BufRead> Lines<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { input, decoder: Decoder::default(), used: 0, number: 0, unbroken: 0, at_end: false }
    }

    /// Replaces the decoder's text with the next piece of the input.
    fn refill(&mut self) -> Result<(), LineError> {
        const PIECE: usize = 64 << 10;
        self.decoder.plain.text.clear();
        self.used = 0;
        match self.input.fill_buf() {
            Ok(bytes) => {
                let length = bytes.len().min(PIECE);
                self.at_end = length == 0;
                self.unbroken = match memchr::memrchr2(b'\n', b'\r', &bytes[..length]) {
                    Some(_) => 0,
                    None => self.unbroken + length,
                };
                if self.unbroken > LONGEST_SKIP {
                    self.at_end = true;
                    return Err(LineError::Endless { number: self.number + 1 });
                }
                self.decoder.push(&bytes[..length], self.at_end);
                self.input.consume(length);
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => {
                self.at_end = true;
                return Err(error.into());
            }
        }
        Ok(())
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = Result<Line, LineError>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut text = String::new();
        let mut length = 0usize;
        loop {
            let rest = &self.decoder.plain.text[self.used..];
            let whole = rest.split_once('\n').map(|(line, _)| line);
            let piece = whole.unwrap_or(rest);
            self.used += piece.len() + usize::from(whole.is_some());
            length = length.saturating_add(piece.len());
            if length <= LONGEST_LINE {
                text.push_str(piece);
            }
            if whole.is_some() || (self.at_end && length > 0) {
                break;
            }
            if self.at_end {
                return None;
            }
            if let Err(error) = self.refill() {
                return Some(Err(error));
            }
        }
        self.number += 1;
        let number = self.number;
        Some(match length {
            ..=LONGEST_LINE => Ok(Line { number, text }),
            _ => Err(LineError::TooLong { number }),
        })
    }
}

#[cfg(test)]
mod tests {
    use std::io::{BufReader, Read};

    use super::*;

    const SAVED: &str = "a\u{a0}b\u{200b}\r\n\t# é 📶\rc\u{3000}d\n\nend\u{1a}";
    const PLAIN: &str = "a b\n\t# é 📶\nc d\n\nend";

    fn encodings(text: &str) -> [Vec<u8>; 5] {
        let wide = || text.chars().map(u32::from);
        [
            text.into(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            wide().flat_map(u32::to_le_bytes).collect(),
            wide().flat_map(u32::to_be_bytes).collect(),
        ]
    }

    #[test]
    fn every_encoding_gives_the_same_text_in_pieces_of_any_size() {
        let marked = format!("\u{feff}{SAVED}");
        for bytes in [encodings(SAVED), encodings(&marked)].concat() {
            assert_eq!(decode(&bytes), PLAIN);
            for size in 1..8 {
                let lines = Lines::new(BufReader::with_capacity(size, &bytes[..]));
                let lines: Vec<_> = lines.map(|line| line.unwrap().text).collect();
                assert_eq!(lines.join("\n"), PLAIN);
            }
        }
    }

    #[test]
    fn stray_bytes_stop_nothing() {
        assert_eq!(decode(b"# caf\xe9\n40\xa041"), "# caf\u{fffd}\n40 41");
        assert_eq!(decode(b"\xff\xfea\0\x1a"), "a");
        assert_eq!(decode(b"\xff\xfea\0b"), "a\u{fffd}");
        assert_eq!(decode(b""), "");
    }

    #[test]
    fn an_overlong_line_fails_alone() {
        let long = |length| io::repeat(b'0').take(length as u64).chain(&b"\n"[..]);
        let input = long(LONGEST_LINE).chain(long(LONGEST_LINE + 1));
        let mut lines = Lines::new(BufReader::new(input.chain(&b"ok"[..])));
        assert_eq!(lines.next().unwrap().unwrap().text.len(), LONGEST_LINE);
        let error = lines.next().unwrap().unwrap_err();
        assert_eq!(error.to_string(), "line 2 is longer than 1 MiB");
        let last = lines.next().unwrap().unwrap();
        assert_eq!((last.number, &*last.text), (3, "ok"));
        assert!(lines.next().is_none());
    }

    #[test]
    fn a_line_is_given_before_more_is_read() {
        struct Broken;
        impl Read for Broken {
            fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
                Err(io::ErrorKind::BrokenPipe.into())
            }
        }
        for first in [&b"40\n"[..], b"4041\r"] {
            let mut lines = Lines::new(BufReader::new(first.chain(Broken)));
            assert_eq!(lines.next().unwrap().unwrap().number, 1);
            assert!(matches!(lines.next(), Some(Err(LineError::Io(_)))));
            assert!(lines.next().is_none());
        }
    }
}
