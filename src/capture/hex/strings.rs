//! Octets in quotes: escaped strings, hex in a call, and the values of ASN.1 and TTCN-3.

use super::errors::{ambiguous, unclosed};
use super::plain;
use crate::base::text::quoted;
use crate::capture::Error;

struct Literal<'a> {
    content: &'a str,
    /// The letter after the closing quote, in upper case.
    suffix: Option<char>,
    /// Whether it is marked as bytes, as in Python and Rust.
    is_bytes: bool,
}

/// The octets of an expression with one or more string literals.
pub(crate) fn octets(text: &str) -> Result<Vec<u8>, Error> {
    let (literals, is_list) = split(text)?;
    let is_text = |content: &str| !content.chars().all(|c| c.is_ascii_hexdigit() || c == ' ');
    let is_escaped = literals.iter().any(|literal| {
        literal.content.contains('\\') || literal.is_bytes && is_text(literal.content)
    });
    let contents: Vec<_> = literals.iter().map(|literal| literal.content).collect();
    match literals.as_slice() {
        [Literal { content, suffix: Some('B'), .. }] => plain::bits(content),
        [Literal { content, suffix: Some(_), .. }] => {
            plain::hex(&content.replace(char::is_whitespace, ""))
        }
        _ if literals.iter().any(|literal| literal.suffix.is_some()) => Err(several()),
        _ if is_list => {
            // Only a list of single octets is one message.
            let octet = |content: &&str| match plain::hex(content).as_deref() {
                Ok(&[octet]) => Ok(octet),
                _ => Err(several()),
            };
            contents.iter().map(octet).collect()
        }
        _ if is_escaped => {
            let parts: Result<Vec<_>, _> = contents.iter().map(|part| unescape(part)).collect();
            Ok(parts?.concat())
        }
        _ => plain::hex(&contents.join("\n")),
    }
}

fn several() -> Error {
    ambiguous("there are several strings, so it is not clear which is the message")
}

/// The literals, and whether more than white space or `+` stands between any two.
fn split(mut text: &str) -> Result<(Vec<Literal<'_>>, bool), Error> {
    let (mut literals, mut is_list) = (Vec::new(), false);
    while let Some(start) = text.find(['\'', '"']) {
        let (before, rest) = text.split_at(start);
        let is_bytes = before.ends_with(['b', 'B']);
        if literals.is_empty() {
            check_wrapper(before)?;
        } else {
            is_list |= before.contains(|c: char| !c.is_whitespace() && !"bB+".contains(c));
        }
        let (content, after) = quoted_part(rest).ok_or_else(unclosed)?;
        let letter = after.chars().next().map(|c| c.to_ascii_uppercase());
        let suffix = letter.filter(|c| "HBO".contains(*c) && !after[1..].starts_with(['\'', '"']));
        literals.push(Literal { content, suffix, is_bytes });
        text = &after[usize::from(suffix.is_some())..];
    }
    // A call such as `.unwrap()` may follow, but no further octets.
    if text.trim_start().starts_with(char::is_alphanumeric) {
        return Err(ambiguous("text follows the closing quote"));
    }
    Ok((literals, is_list))
}

/// Before the first quote there may be calls and brackets, but no word that stands by itself.
fn check_wrapper(before: &str) -> Result<(), Error> {
    let is_word = before.trim_end().ends_with(char::is_alphanumeric);
    if is_word && before.ends_with(char::is_whitespace) {
        let detail = format!("{} is a field of a decoded message", quoted(before.trim()));
        return Err(Error::new("decoded text in place of octets").detail(detail));
    }
    Ok(())
}

/// What is inside the quotes that the text opens with, and what follows them.
fn quoted_part(text: &str) -> Option<(&str, &str)> {
    let mut chars = text.char_indices();
    let (_, quote) = chars.next()?;
    loop {
        match chars.next()? {
            (_, '\\') => _ = chars.next(),
            (end, c) if c == quote => return Some((&text[1..end], &text[end + 1..])),
            _ => {}
        }
    }
}

/// The octets of a string with the escapes of C, Python and Rust.
pub(crate) fn unescape(text: &str) -> Result<Vec<u8>, Error> {
    let mut octets = Vec::new();
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        let bad = || {
            let sample: String = rest.chars().take(4).collect();
            Error::new("bad character or escape in a string").detail(quoted(&sample))
        };
        let (octet, length) = match rest.strip_prefix('\\') {
            Some(escaped) => escape(escaped).ok_or_else(bad)?,
            None if c.is_ascii() => (c as u8, 0),
            None => return Err(bad()),
        };
        octets.push(octet);
        rest = &rest[1 + length..];
    }
    Ok(octets)
}

/// The octet that follows a backslash, and how many characters spell it.
fn escape(text: &str) -> Option<(u8, usize)> {
    let number = |digits: &str, radix: u32, most: usize| {
        let length = digits.chars().take(most).take_while(|c| c.is_digit(radix)).count();
        Some((u8::from_str_radix(&digits[..length], radix).ok()?, length))
    };
    let octet = match text.bytes().next()? {
        b'x' | b'X' => return number(&text[1..], 16, 2).map(|(octet, length)| (octet, length + 1)),
        b'0'..=b'7' => return number(text, 8, 3),
        b'a' => 0x07,
        b'b' => 0x08,
        b't' => b'\t',
        b'n' => b'\n',
        b'v' => 0x0b,
        b'f' => 0x0c,
        b'r' => b'\r',
        itself @ (b'\\' | b'\'' | b'"' | b'?') => itself,
        _ => return None,
    };
    Some((octet, 1))
}
