//! Tells the kind of an input from its first octets.

use std::io::Read;

use super::Error;
use super::input::Input;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Text,
    Gzip,
    Pcap,
    Pcapng,
    /// DIAG, which has no magic number, or nothing that cellbar reads.
    OtherBinary,
}

const MAGIC_NUMBERS: [(&[u8], Format); 10] = [
    (b"\x1f\x8b\x08", Format::Gzip),
    (b"\xd4\xc3\xb2\xa1", Format::Pcap),
    (b"\xa1\xb2\xc3\xd4", Format::Pcap),
    (b"\x4d\x3c\xb2\xa1", Format::Pcap),
    (b"\xa1\xb2\x3c\x4d", Format::Pcap),
    (b"\x0a\x0d\x0d\x0a", Format::Pcapng),
    (b"\xef\xbb\xbf", Format::Text),
    (b"\xff\xfe", Format::Text),
    (b"\xfe\xff", Format::Text),
    (b"\0\0\xfe\xff", Format::Text),
];

/// How much of the start is looked at.
const HEAD: usize = 512;

/// Waits for just enough of the input to tell its format. A line of text is enough.
pub(super) fn format(input: &mut Input<impl Read>) -> Result<Format, Error> {
    const SHORTEST_LINE: usize = 3;
    loop {
        let head = input.buffered();
        let head = head.get(..HEAD).unwrap_or(head);
        let mut magic_numbers = MAGIC_NUMBERS.iter();
        if let Some((_, format)) = magic_numbers.find(|(magic, _)| head.starts_with(magic)) {
            return Ok(*format);
        }
        let is_text = is_text(head);
        let has_line = head.iter().skip(SHORTEST_LINE - 1).any(|&octet| octet == b'\n');
        let may_be_magic = MAGIC_NUMBERS.iter().any(|(magic, _)| magic.starts_with(head));
        let is_enough = head.len() >= 32 || (is_text && has_line && !may_be_magic);
        if is_enough || !input.more()? {
            return Ok(if is_text { Format::Text } else { Format::OtherBinary });
        }
    }
}

fn is_text(head: &[u8]) -> bool {
    let is_control = |octet: u8| octet < b' ' && !matches!(octet, b'\t'..=b'\r' | 0x1a | 0x1b);
    // A stray control character spoils its line, not the file. Captures have them from the start.
    let controls = head.iter().filter(|&&octet| is_control(octet)).count();
    let starts_well = !head.iter().take(4).any(|&octet| is_control(octet));
    // UTF-16 and UTF-32 without a byte-order mark: a character, and zeros beside it.
    let is_wide = |(width, low): (usize, usize)| {
        let is_latin = |unit: &[u8]| {
            !is_control(unit[low]) && unit.iter().filter(|&&octet| octet != 0).count() == 1
        };
        head.len() >= width && head.chunks_exact(width).take(4).all(is_latin)
    };
    (starts_well && controls <= head.len().div_ceil(64))
        || [(2, 0), (2, 1), (4, 0), (4, 3)].into_iter().any(is_wide)
}
