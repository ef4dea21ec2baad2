//! Hex digits and bits with nothing around them but separators.

use crate::base::text::quoted;
use crate::capture::Error;
use crate::codec::tree::BitBuffer;

pub(crate) fn is_separator(c: char) -> bool {
    c.is_ascii_whitespace() || matches!(c, ':' | '-')
}

/// Whether the text is nothing but hex digits and their separators.
pub(crate) fn is_plain(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_hexdigit())
        && text.chars().all(|c| c.is_ascii_hexdigit() || is_separator(c))
}

/// The digits behind `0x` or `0b`, and their radix.
pub(super) fn prefixed(item: &str) -> Option<(&str, u32)> {
    match item.split_at_checked(2)? {
        ("0x" | "0X", digits) => Some((digits, 16)),
        ("0b" | "0B", digits) if !digits.is_empty() => Some((digits, 2)),
        _ => None,
    }
}

/// Groups of whole octets. A group of one digit needs `0x`.
pub(crate) fn hex(text: &str) -> Result<Vec<u8>, Error> {
    // Hex without separators that was wrapped may be broken inside an octet.
    if text.contains('\n') && !text.contains([' ', ':', '-', 'x', 'X']) {
        return hex(&text.replace('\n', ""));
    }
    let mut octets = Vec::with_capacity(text.len() / 2);
    for group in text.split(is_separator).filter(|group| !group.is_empty()) {
        let digits = match prefixed(group) {
            Some((digits, 16)) => digits,
            _ => group,
        };
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return Err(not_hex(group));
        }
        if digits.len() % 2 == 1 && (digits.len() > 1 || digits == group) {
            let detail = format!("{} has {}", quoted(group), digits.len());
            return Err(Error::new("odd number of hex digits").detail(detail));
        }
        let value = |digit: &u8| char::from(*digit).to_digit(16).unwrap_or(0) as u8;
        let octet = |pair: &[u8]| pair.iter().fold(0, |sum, digit| sum << 4 | value(digit));
        octets.extend(digits.as_bytes().chunks(2).map(octet));
    }
    Ok(octets)
}

/// Bits in wire order, filled up with zeros to a whole octet.
pub(crate) fn bits(text: &str) -> Result<Vec<u8>, Error> {
    let mut bits = BitBuffer::new();
    for c in text.chars().filter(|&c| !c.is_ascii_whitespace() && c != '_') {
        let bit = c.to_digit(2).ok_or_else(|| Error::new("not bits").detail(quoted(text)))?;
        bits.push(bit == 1);
    }
    bits.set_uninitialized(false);
    Ok(bits.into_vec())
}

pub(crate) fn not_hex(text: &str) -> Error {
    let error = Error::new("not hex");
    match text.chars().find(|&c| !c.is_ascii_hexdigit() && !is_separator(c)) {
        Some(c) if text.len() > c.len_utf8() => {
            error.detail(format_args!("{} in {}", quoted(&c.to_string()), quoted(text)))
        }
        _ => error.detail(quoted(text)),
    }
}
