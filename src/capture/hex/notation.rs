//! Tells in which way a statement writes its octets, and reads lists of numbers.

use super::errors::{ambiguous, unclosed};
use super::plain::{is_plain, not_hex, prefixed};
use super::{digits, strings};
use crate::Channel;
use crate::base::text::quoted;
use crate::capture::Error;

const OPENERS: [char; 3] = ['(', '[', '{'];
const CLOSERS: [char; 3] = [')', ']', '}'];

/// The octets that a statement without comments spells. After a label or a name, a lone number is
/// taken for what it seems and not for hex.
pub(crate) fn octets(
    text: &str,
    is_labelled: bool,
    channel: Option<Channel>,
) -> Result<Vec<u8>, Error> {
    let unquoted = text.split(['\'', '"']).next().unwrap_or(text);
    let start = unquoted.rfind('=').map_or(0, |equals| equals + 1);
    let value = text[start..].trim().trim_end_matches([';', ',']).trim_end();
    if unquoted.len() < text.len() {
        // Quotes alone do not say that zeros and ones are hex.
        let inside = value.trim_matches(['\'', '"']);
        let may_be_bits = inside.contains('1') && digits::is_binary(inside);
        return if may_be_bits { digits::octets(inside, channel) } else { strings::octets(value) };
    }
    let digits = value.trim_start_matches('-');
    let is_number = (1..16).contains(&digits.len()) && digits.bytes().all(|d| d.is_ascii_digit());
    if (is_labelled || start > 0) && is_number {
        return Err(Error::new("not hex").detail(format_args!("{} is a number", quoted(value))));
    }
    if value.starts_with("\\x") {
        strings::unescape(&value.replace(char::is_whitespace, ""))
    } else if value.contains(OPENERS) || value.contains(CLOSERS) {
        bracketed(value)
    } else if value.contains(',') {
        list(value, false)
    } else {
        digits::octets(value, channel)
    }
}

/// A list inside any number of brackets and calls, as in `bytes([1, 2])` or `[]byte{1, 2}`.
fn bracketed(text: &str) -> Result<Vec<u8>, Error> {
    let (before, inside) = text.rsplit_once(OPENERS).ok_or_else(|| not_hex(text))?;
    let (inside, after) = inside.split_once(CLOSERS).ok_or_else(unclosed)?;
    if before.contains(',') || before.trim_end().ends_with(CLOSERS) && !text.contains('{') {
        return Err(ambiguous("there is more than one list"));
    }
    // A remark, as in `a8 7c [2]` or `length (12)`, is no list.
    let is_remark =
        is_plain(before) || text[before.len()..].starts_with('(') && !inside.contains(',');
    if is_remark || after.contains(char::is_alphanumeric) {
        return Err(not_hex(text));
    }
    list(inside, true)
}

/// Numbers of one octet each. Those without a prefix are decimal, unless one of them shows hex.
fn list(text: &str, is_bracketed: bool) -> Result<Vec<u8>, Error> {
    let items = text.split(|c: char| c == ',' || c.is_ascii_whitespace());
    let items = items.filter(|item| !item.is_empty());
    let items = items.map(|item| item.trim_end_matches("u8").trim_end_matches(['u', 'U', '_']));
    let mut bare = items.clone().filter(|item| prefixed(item).is_none()).peekable();
    let shows_hex = |item: &str| {
        item.len() == 2 && item.starts_with('0') || item.contains(|c: char| c.is_ascii_alphabetic())
    };
    let is_hex = bare.clone().any(shows_hex);
    let is_source_code =
        is_bracketed && text.contains(',') || items.clone().any(|item| prefixed(item).is_some());
    if !is_hex && !is_source_code && bare.peek().is_some() && bare.all(|item| item.len() == 2) {
        return Err(ambiguous(
            "the numbers may be decimal or hex; write [21, 33] for decimal and 21 33 for hex",
        ));
    }
    let octet = |item: &str| match prefixed(item) {
        Some((digits, radix)) => u8::from_str_radix(digits, radix).ok(),
        // Zeros in front of so many digits suggest bits.
        None if item.len() > 3 && item.starts_with('0') => None,
        None if is_hex => u8::from_str_radix(item, 16).ok(),
        // Java's bytes are signed.
        None => item.parse().ok().or_else(|| item.parse().ok().map(i8::cast_unsigned)),
    };
    let not_octet = |item| Error::new("a number in the list is not an octet").detail(quoted(item));
    items.map(|item| octet(item).ok_or_else(|| not_octet(item))).collect()
}
