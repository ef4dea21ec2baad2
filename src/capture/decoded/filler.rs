//! Values for members that the text does not give by name.

use bitvec::prelude::*;
use serde_json::{Map, Value as Json, json};

use super::node::Node;
use super::scalar::{bits, hex_of};
use crate::codec::tree::{BitBuffer, Bits, Shape};
use crate::codec::uper::table::{Member, Wire};

/// The shortest value of a type. It stands in for what lies beyond a cut so that the part before the cut
/// can be encoded, and is never shown.
pub(super) fn filler(member: &Member) -> Json {
    let zeros = |length: usize| hex_of(&BitBuffer::repeat(false, length));
    match member.wire {
        Wire::Plain { bits, .. } => {
            from_bits(member, &BitBuffer::repeat(false, bits.into())).unwrap_or_default()
        }
        Wire::Enumerated(_) => from_bits(member, &BitBuffer::repeat(false, 1)).unwrap_or_default(),
        Wire::String(text) => {
            let length = text.size.map_or(0, |size| usize::from(size.min) * usize::from(text.unit));
            match member.label.shape {
                Shape::BitString { fixed: false } => {
                    json!({"value": zeros(length), "length": length})
                }
                _ => zeros(length).into(),
            }
        }
        Wire::Sequence(sequence) => {
            object(sequence.members.iter().filter(|member| !member.optional))
        }
        Wire::Choice(choice) => object(choice.options.iter().take(1)),
        Wire::List(list) => (0..list.size.min).map(|_| filler(&list.element)).collect(),
        Wire::Undescribed => json!({"_raw": ""}),
    }
}

fn object<'a>(members: impl Iterator<Item = &'a Member>) -> Json {
    Json::Object(members.map(|member| (member.label.name.into(), filler(member))).collect())
}

/// The values of `members`, which a decoder of an earlier release printed together as `spare` bits. The
/// MIBs and the connection requests have grown by taking bits from the front of their spare field.
pub(super) fn from_spare(members: &[&'static Member], spare: &Node) -> Option<Map<String, Json>> {
    let widths: Vec<usize> = members.iter().map(|member| width(member)).collect::<Option<_>>()?;
    let all = bits(spare, Some(widths.iter().sum()))?;
    let mut rest = all.as_bitslice();
    let value = |(member, width): (&&Member, usize)| {
        let own;
        (own, rest) = rest.split_at(width);
        Some((member.label.name.into(), from_bits(member, own)?))
    };
    members.iter().zip(widths).map(value).collect()
}

/// The bits that every value of a type takes, if that is a fixed number.
fn width(member: &Member) -> Option<usize> {
    match member.wire {
        Wire::Plain { bits, .. } => Some(bits.into()),
        Wire::Choice(choice) if !choice.extensible => {
            let first = width(choice.options.first()?)?;
            let is_even = choice.options.iter().all(|option| width(option) == Some(first));
            is_even.then_some(usize::from(choice.index.bits) + first)
        }
        _ => None,
    }
}

/// The value that a type of fixed [`width`] has for these bits.
fn from_bits(member: &Member, bits: &Bits) -> Option<Json> {
    let number = |bits: &Bits| if bits.is_empty() { 0 } else { bits.load_be::<u64>() };
    if let Wire::Choice(choice) = member.wire {
        let (index, rest) = bits.split_at(choice.index.bits.into());
        let option = choice.options.get(number(index) as usize)?;
        return Some(json!({option.label.name: from_bits(option, rest)?}));
    }
    Some(match member.label.shape {
        Shape::Boolean => bits.any().into(),
        Shape::Integer { min } => min.saturating_add_unsigned(number(bits)).into(),
        Shape::Enumerated(names) => (*names.get(number(bits) as usize)?).into(),
        Shape::BitString { .. } | Shape::OctetString => hex_of(bits).into(),
        _ => Json::Null,
    })
}
