//! Digits with no brackets or quotes around them: hex, bits, or hex with a clock time in front.

use super::errors::{ambiguous, stamped};
use super::plain::{bits, hex, is_plain, is_separator};
use crate::capture::Error;
use crate::{Channel, decode};

/// The octets of such digits. The channel helps to tell bits from hex.
pub(crate) fn octets(text: &str, channel: Option<Channel>) -> Result<Vec<u8>, Error> {
    let prefixed = text.strip_prefix("0b").or(text.strip_prefix("0B"));
    let digits = prefixed.unwrap_or(text);
    if is_plain(text) && !is_evenly_grouped(text) {
        return Err(stamped());
    }
    if let Some(octets) = without_leading_zeros(text).filter(|_| !is_binary(text)) {
        return Ok(octets);
    }
    if !is_binary(digits) || groups(text).all(|group| group.len() == 2) {
        return hex(text);
    }
    let digits = digits.replace([':', '-'], " ");
    let length = digits.matches(['0', '1']).count();
    let is_zero = !digits.contains('1');
    let is_in_octets = length > 8 && groups(text).all(|group| group.len() == 8);
    let fit = |octets: Result<Vec<u8>, Error>| Fit::of(channel, &octets.ok()?);
    // What `encode` prints is whole as hex. As bits it is a quarter as long, and seldom a whole message.
    let is_only_hex = || {
        fit(hex(text)) == Some(Fit::Whole)
            && (prefixed.is_none() || fit(bits(&digits)) != Some(Fit::Whole))
    };
    if prefixed.is_some() {
        let is_hex = length < 3 || is_zero && length < 8 || is_only_hex();
        return if is_hex { hex(text) } else { bits(&digits) };
    }
    match length {
        ..8 => hex(text),
        _ if is_in_octets || length % 2 == 1 => bits(&digits),
        // Zeros are zeros either way.
        _ if is_zero || is_only_hex() => hex(text),
        16.. if fit(bits(&digits)) == Some(Fit::Whole) && fit(hex(text)) != Some(Fit::Whole) => {
            bits(&digits)
        }
        _ => Err(ambiguous("the digits may be bits or hex; put 0b or 0x in front of them")),
    }
}

/// The octets of one line among several of a wrapped message.
pub(crate) fn of_row(text: &str) -> Option<Vec<u8>> {
    let unpadded = || {
        groups(text)
            .map(|group| u8::from_str_radix(group, 16).ok().filter(|_| group.len() <= 2))
            .collect()
    };
    hex(text).ok().or_else(|| groups(text).nth(1).and_then(|_| unpadded()))
}

/// Octets as C's `%x ` prints them. A lone digit at the very end alone may as well be half an octet, and a
/// leading zero elsewhere shows that a lone digit is a slip.
fn without_leading_zeros(text: &str) -> Option<Vec<u8>> {
    let words = text.split_whitespace();
    let octet = |word: &str| match word.as_bytes() {
        [b'0' | b'+', _] | [_, _, _, ..] => None,
        _ => u8::from_str_radix(word, 16).ok(),
    };
    words.clone().rev().skip(1).any(|word| word.len() == 1).then(|| words.map(octet).collect())?
}

pub(crate) fn is_binary(text: &str) -> bool {
    text.chars().all(|c| matches!(c, '0' | '1' | '_') || is_separator(c))
}

fn groups(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator).filter(|group| !group.is_empty())
}

/// How octets that decode fit their message.
#[derive(PartialEq, Eq)]
enum Fit {
    /// It ends in the last of them.
    Whole,
    Padded,
}

impl Fit {
    fn of(channel: Option<Channel>, octets: &[u8]) -> Option<Self> {
        let tree = decode(channel?, octets).ok()?;
        let is_padded = tree.segments().iter().any(|segment| {
            segment.framing == Some("padding")
                && segment.span.len() >= 8
                && segment.span.end == octets.len() * 8
        });
        Some(if is_padded { Self::Padded } else { Self::Whole })
    }
}

/// Whether plain hex is set out as one thing. Colons and hyphens must part all of it alike.
fn is_evenly_grouped(text: &str) -> bool {
    let mut widths = groups(text).map(str::len);
    let first = groups(text).next().unwrap_or_default();
    if !text.contains([':', '-']) {
        let line = text.lines().next().unwrap_or(text);
        return !is_compact_stamp(first)
            || groups(line).nth(1).is_none_or(|second| second.len() == first.len());
    }
    let gaps = text.split(|c: char| c.is_ascii_hexdigit());
    let mut gaps = gaps.filter(|gap| !gap.is_empty() && !gap.contains('\n'));
    let gap = gaps.next().unwrap_or_default();
    widths.all(|width| width == first.len())
        && gaps.all(|other| other == gap)
        && (gap.len() <= 1 || first.len() == 2)
}

/// Whether the word could be `HHMMSS`, `YYYYMMDD` with or without that, or Unix seconds.
fn is_compact_stamp(word: &str) -> bool {
    let is_within = |start: usize, range: std::ops::RangeInclusive<u8>| {
        word.get(start..start + 2)
            .and_then(|pair| pair.parse().ok())
            .is_some_and(|n| range.contains(&n))
    };
    word.bytes().all(|digit| digit.is_ascii_digit())
        && match word.len() {
            6 => is_within(0, 0..=23) && is_within(2, 0..=59) && is_within(4, 0..=59),
            8 | 14 => is_within(0, 20..=20) && is_within(4, 1..=12) && is_within(6, 1..=31),
            10 | 16 => is_within(0, 12..=21) && !is_binary(word),
            _ => false,
        }
}

/// Whether more follows a first word such as `10:15:32.5`, `[9:15:32]` or `2024/01/02`.
pub(crate) fn starts_with_stamp(text: &str) -> bool {
    text.split_once(char::is_whitespace).is_some_and(|(word, _)| {
        let word = word.trim_matches(['[', ']']);
        word.matches([':', '-', '/']).count() >= 2
            && word.chars().all(|c| c.is_ascii_digit() || ":-/.,TZ+".contains(c))
    })
}
