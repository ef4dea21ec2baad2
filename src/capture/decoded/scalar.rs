//! The values that hold no others, in each notation's spelling, as the JSON that the encoder takes.

use serde_json::{Value as Json, json};

use super::names::is_same;
use super::node::{Content, Kind, Node};
use crate::codec::tree::{BitBuffer, Bits, Shape};
use crate::codec::uper::table::{Member, Wire};

/// The value of a BOOLEAN, INTEGER, ENUMERATED or string, if the content spells one.
pub(super) fn value(member: &Member, content: Content<'_>) -> Option<Json> {
    let first = content.nodes.first();
    match member.label.shape {
        Shape::Boolean => boolean(first?).map(Json::from),
        Shape::Integer { .. } => integer(first?).map(Json::from),
        Shape::Enumerated(names) => identifier(first?, names).map(Json::from),
        Shape::BitString { fixed: true } => {
            Some(hex_of(&bits(first?, fixed_length(member))?).into())
        }
        Shape::BitString { fixed: false } => {
            let bits = with_length(content).or_else(|| bits(first?, None))?;
            Some(json!({"value": hex_of(&bits), "length": bits.len()}))
        }
        Shape::OctetString => match first {
            // Wireshark shows the name of a home base station as the UTF-8 that it is.
            Some(Node { kind: Kind::Shown | Kind::Exported, text, .. })
                if member.label.name == "hnb-Name" =>
            {
                let is_intact = !text.contains([char::REPLACEMENT_CHARACTER, '\\', '&', '…']);
                (is_intact && !text.is_empty()).then(|| hex::encode(text).into())
            }
            Some(node) => octets(node).map(|octets| hex::encode(octets).into()),
            // XER writes an empty string as an empty element.
            None => content.is_closed.then(|| "".into()),
        },
        _ => Some(Json::Null),
    }
}

/// What [`value`] expects, in words.
pub(super) fn expected(member: &Member) -> String {
    match (member.label.shape, fixed_length(member)) {
        (Shape::Boolean, _) => "true or false".into(),
        (Shape::Integer { .. }, _) => "an integer".into(),
        (Shape::Enumerated(names), _) => format!("one of {}", names.join(", ")),
        (Shape::BitString { .. }, Some(length)) => format!("{length} bits"),
        (Shape::BitString { .. }, None) => "a string of bits".into(),
        _ => "a whole string of octets".into(),
    }
}

/// The length in bits of a string whose size is fixed.
pub(super) fn fixed_length(member: &Member) -> Option<usize> {
    match member.wire {
        Wire::Plain { bits, .. } => Some(bits.into()),
        Wire::String(text) => {
            let size = text.size.filter(|size| size.min == size.max)?;
            Some(usize::from(size.min) * usize::from(text.unit))
        }
        _ => None,
    }
}

/// The bits in hex, with zeros on the right.
pub(super) fn hex_of(bits: &Bits) -> String {
    let mut aligned = BitBuffer::new();
    aligned.extend_from_bitslice(bits);
    aligned.set_uninitialized(false);
    hex::encode(aligned.as_raw_slice())
}

fn boolean(node: &Node) -> Option<bool> {
    match node.text.to_ascii_lowercase().as_str() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

fn integer(node: &Node) -> Option<i64> {
    if node.kind != Kind::Shown {
        return node.text.parse().ok().filter(|_| !matches!(node.kind, Kind::Bits | Kind::Hex));
    }
    // Wireshark shows the number that was sent in brackets, or else followed by no more than its unit.
    bracketed(&node.text).or_else(|| {
        let number = node.text.split(|c: char| c.is_alphabetic() || c == ' ' || c == '%').next()?;
        number.parse().ok().filter(|_| !node.text.starts_with("0x"))
    })
}

/// The number in `-140dBm (-70)`.
fn bracketed(shown: &str) -> Option<i64> {
    shown.strip_suffix(')')?.rsplit_once('(')?.1.parse().ok()
}

fn identifier(node: &Node, names: &'static [&'static str]) -> Option<&'static str> {
    let at = |index: i64| names.get(usize::try_from(index).ok()?).copied();
    let word = node.text.as_str();
    // A hyphen can be a minus sign here, as in `dB-2` and `dB2`, so it must not be passed over.
    let is_spelt = |name: &&str| word.replace('_', "-").eq_ignore_ascii_case(name);
    match node.kind {
        Kind::Exported => at(word.parse().ok()?),
        Kind::Shown if word.ends_with(')') => at(bracketed(word)?),
        _ => names
            .iter()
            .copied()
            .find(|name| *name == word)
            .or_else(|| names.iter().copied().find(is_spelt))
            .or_else(|| {
                // An earlier release's spare values count down to `spare1` at the end.
                at(names.len() as i64
                    - word.strip_prefix("spare")?.parse::<u8>().ok().map(i64::from)?)
            }),
    }
}

/// X.697 24.3: `{"value": hex, "length": bits}`.
fn with_length(content: Content<'_>) -> Option<BitBuffer> {
    let inner =
        |name| content.nodes.iter().find(|node| is_same(&node.text, name))?.children.first();
    from_hex(&inner("value")?.text, Some(inner("length")?.text.parse().ok()?))
}

/// A bit string, which must have `length` bits if that is given.
pub(super) fn bits(node: &Node, length: Option<usize>) -> Option<BitBuffer> {
    let text = node.text.as_str();
    let from_number = |number: i64| {
        let length = length.filter(|&length| length < 63 && (0..1 << length).contains(&number))?;
        Some((0..length).rev().map(|place| number >> place & 1 == 1).collect())
    };
    let bits = match node.kind {
        Kind::Bits => from_binary(text),
        Kind::Hex => from_hex(text, length),
        Kind::Shown => match text.split_once(" [bit length ") {
            Some((digits, rest)) => {
                from_hex(digits, Some(rest.split([',', ']']).next()?.parse().ok()?))
            }
            None => from_number(bracketed(text)?),
        },
        Kind::Exported if text.contains(':') || text.len() == 2 => from_hex(text, length),
        Kind::Exported => from_number(text.parse().ok()?),
        // XER and srsRAN write bits, and X.697 hex. The number of digits tells which.
        Kind::Literal | Kind::Name => {
            let fits = |bits: &BitBuffer| length.is_none_or(|length| bits.len() == length);
            from_binary(text).filter(fits).or_else(|| from_hex(text, Some(length?)))
        }
    };
    bits.filter(|bits| length.is_none_or(|length| bits.len() == length))
}

fn octets(node: &Node) -> Option<Vec<u8>> {
    let bits = match node.kind {
        _ if !node.children.is_empty() => None,
        Kind::Bits => from_binary(&node.text),
        Kind::Shown if node.text.contains("MISSING") => Some(BitBuffer::new()),
        _ => from_hex(&node.text, None),
    };
    bits.filter(|bits| bits.len().is_multiple_of(8)).map(BitBuffer::into_vec)
}

fn digits(text: &str, radix: u32) -> impl Iterator<Item = Option<u32>> {
    text.chars().filter(|&c| !c.is_whitespace() && c != ':').map(move |c| c.to_digit(radix))
}

fn from_binary(text: &str) -> Option<BitBuffer> {
    digits(text, 2).map(|digit| Some(digit? == 1)).collect()
}

/// Hex digits as bits. Up to seven zero bits past `length` only fill up the last octet.
fn from_hex(text: &str, length: Option<usize>) -> Option<BitBuffer> {
    let mut bits = BitBuffer::new();
    for digit in digits(text, 16) {
        let digit = digit?;
        bits.extend([8, 4, 2, 1].map(|place| digit & place != 0));
    }
    let length = length.unwrap_or(bits.len());
    bits.get(length..).filter(|filling| filling.len() < 8 && filling.not_any())?;
    bits.truncate(length);
    Some(bits)
}
