//! Encodes X.697 JSON by a table.

use bitvec::prelude::*;
use serde_json::{Map, Value as Json};

use super::table::{Addition, Choice, List, Member, Sequence, Size, Text, Wire};
use super::{ADDITION, ADDITIONS, MOST_ADDITIONS, PADDING, usual_padding};
use crate::base::text::{printable, unknown_name};
use crate::codec::tree::{BitBuffer, EncodeError, Shape, bits_from_hex, raw_from_json};

type Result<T = ()> = std::result::Result<T, EncodeError>;
type Object = Map<String, Json>;

/// Encodes `value` as a whole message of type `root`.
pub(crate) fn encode(root: &Member, value: &Json) -> Result<Vec<u8>> {
    let mut out = BitBuffer::new();
    write(root, value, &mut out)?;
    complete(&mut out, value.as_object(), PADDING, 8)?;
    Ok(out.into_vec())
}

fn write_member(member: &Member, value: &Json, out: &mut BitBuffer) -> Result {
    write(member, value, out).map_err(|error| error.within(member.label.name))
}

fn write(member: &Member, value: &Json, out: &mut BitBuffer) -> Result {
    let shape = member.label.shape;
    match member.wire {
        Wire::Plain { bits, max } => {
            plain(shape, bits, max.map_or((1 << bits) - 1, u64::from), value, out)
        }
        Wire::String(text) => string(shape, text, value, out),
        Wire::List(of) => list(of, value, out),
        Wire::Enumerated(root) if value.get("_raw").is_none() => {
            write_index(identifier(shape, value)?, true, root, out);
            Ok(())
        }
        Wire::Choice(of) if value.get("_raw").is_none() => choice(of, value, out),
        // Stored JSON may hold a message raw that was not described when it was written.
        Wire::Sequence(of) if value.get("_raw").is_none() => sequence(of, value, out),
        Wire::Enumerated(_) | Wire::Choice(_) | Wire::Sequence(_) | Wire::Undescribed => {
            out.extend_from_bitslice(&raw_from_json(value)?);
            Ok(())
        }
    }
}

fn plain(shape: Shape, bits: u8, max: u64, value: &Json, out: &mut BitBuffer) -> Result {
    let number = match shape {
        Shape::Boolean => {
            value.as_bool().ok_or_else(|| EncodeError::expected("true or false", value))?.into()
        }
        Shape::Integer { min } => {
            let max = min.saturating_add_unsigned(max);
            let legal = value.as_i64().filter(|number| (min..=max).contains(number));
            let error = || EncodeError::expected(format_args!("an integer in {min}..{max}"), value);
            legal.ok_or_else(error)?.abs_diff(min)
        }
        Shape::Enumerated(_) => identifier(shape, value)? as u64,
        Shape::BitString { .. } | Shape::OctetString => {
            out.extend_from_bitslice(&bits_from_hex(value, Some(bits.into()))?);
            return Ok(());
        }
        // TOML has no null, so an empty table serves as well.
        _ if value.is_null() || value.as_object().is_some_and(Map::is_empty) => 0,
        _ => return Err(EncodeError::expected("null", value)),
    };
    put(number, bits, out);
    Ok(())
}

fn identifier(shape: Shape, value: &Json) -> Result<usize> {
    let Shape::Enumerated(names) = shape else {
        return Err(EncodeError::new("not an enumeration"));
    };
    // `ENUMERATED { true }` is so common that people write it without the quotes.
    let word = if value == &Json::Bool(true) { Some("true") } else { value.as_str() };
    let index = names.iter().position(|name| Some(*name) == word);
    index.ok_or_else(|| EncodeError::expected(format_args!("one of {}", names.join(", ")), value))
}

/// X.691 14.2, 14.3, 23.5 to 23.8. Returns whether the index is that of an addition.
fn write_index(index: usize, extensible: bool, root: Size, out: &mut BitBuffer) -> bool {
    let addition = index.checked_sub(usize::from(root.max) + 1);
    if extensible {
        out.push(addition.is_some());
    }
    match addition {
        Some(addition) => put(addition as u64, 7, out),
        None => put(index as u64, root.bits, out),
    }
    addition.is_some()
}

/// X.691 16 and 17.
fn string(shape: Shape, text: &Text, value: &Json, out: &mut BitBuffer) -> Result {
    let contents = text.containing.as_ref().zip(value.get("containing"));
    let bits = match (contents, shape, text.size) {
        (Some((member, inner)), ..) => {
            let mut bits = BitBuffer::new();
            write_member(member, inner, &mut bits)?;
            complete(&mut bits, value.as_object(), PADDING, text.unit.into())?;
            bits
        }
        (None, Shape::BitString { fixed: true }, Some(size)) => {
            bits_from_hex(value, Some(size.min.into()))?
        }
        (None, Shape::BitString { .. }, _) => {
            let length = value["length"].as_u64().and_then(|length| usize::try_from(length).ok());
            let error = || EncodeError::expected(r#"{"value": hex, "length": bits}"#, value);
            bits_from_hex(&value["value"], Some(length.ok_or_else(error)?))?
        }
        _ => bits_from_hex(value, None)?,
    };
    let length = bits.len() / usize::from(text.unit);
    match text.size {
        Some(size) => put_size(length, size, if text.unit == 1 { "bits" } else { "octets" }, out)?,
        None => put_length(length, out)?,
    }
    out.extend_from_bitslice(&bits);
    Ok(())
}

/// X.691 20.
fn list(list: &List, value: &Json, out: &mut BitBuffer) -> Result {
    let elements = value.as_array().ok_or_else(|| EncodeError::expected("a list", value))?;
    put_size(elements.len(), list.size, "elements", out)?;
    elements.iter().enumerate().try_for_each(|(index, element)| {
        write(&list.element, element, out).map_err(|error| error.within(&format!("[{index}]")))
    })
}

/// X.691 23.
fn choice(choice: &Choice, value: &Json, out: &mut BitBuffer) -> Result {
    let names = choice.options.iter().map(|option| option.label.name);
    let error = || {
        let names = names.clone().collect::<Vec<_>>().join(", ");
        EncodeError::expected(format_args!("an object with just one of {names}"), value)
    };
    let object = value.as_object().ok_or_else(error)?;
    deny_unknown_keys(object, names.clone(), "alternative")?;
    let options = choice.options.iter().enumerate();
    let mut chosen =
        options.filter_map(|(index, option)| Some((index, option, object.get(option.label.name)?)));
    let (Some((index, option, inner)), None) = (chosen.next(), chosen.next()) else {
        return Err(error());
    };
    if !write_index(index, choice.extensible, choice.index, out) {
        return write_member(option, inner, out);
    }
    let mut bits = BitBuffer::new();
    write_member(option, inner, &mut bits)?;
    complete(&mut bits, Some(object), PADDING, 8)?;
    put_open_type(&bits, out)
}

/// X.691 19.
fn sequence(sequence: &Sequence, value: &Json, out: &mut BitBuffer) -> Result {
    let object = value.as_object().ok_or_else(|| EncodeError::expected("an object", value))?;
    let added = sequence.additions.iter().flat_map(|addition| addition.members);
    deny_unknown_keys(
        object,
        sequence.members.iter().chain(added).map(|member| member.label.name),
        "member",
    )?;
    deny_misplaced_additions(sequence, object)?;
    let additions =
        if sequence.extensible { additions(sequence.additions, object)? } else { Vec::new() };
    if sequence.extensible {
        out.push(!additions.is_empty());
    }
    members(sequence.members, object, out)?;
    if let Some(last) = additions.len().checked_sub(1) {
        put(last as u64, 7, out);
        out.extend(additions.iter().map(Option::is_some));
    }
    additions.iter().flatten().try_for_each(|bits| put_open_type(bits, out))
}

fn members(members: &[Member], object: &Object, out: &mut BitBuffer) -> Result {
    let optional = members.iter().filter(|member| member.optional);
    out.extend(optional.map(|member| object.contains_key(member.label.name)));
    members.iter().try_for_each(|member| match object.get(member.label.name) {
        Some(value) => write_member(member, value, out),
        None if member.optional => Ok(()),
        None => {
            Err(EncodeError::missing("this member is mandatory, but missing")
                .within(member.label.name))
        }
    })
}

/// The encoding of each addition, one entry for each bit of the extension bitmap.
fn additions(known: &[Addition], object: &Object) -> Result<Vec<Option<BitBuffer>>> {
    let annotated = object.keys().any(|key| key.starts_with('_'));
    let mut encoded = Vec::new();
    for ordinal in 1..=if annotated { MOST_ADDITIONS } else { known.len() } {
        encoded.push(match known.get(ordinal - 1) {
            Some(addition) => known_addition(addition, ordinal, object)?,
            None => annotation(object, &format!("{ADDITION}_{ordinal}"))?,
        });
    }
    let needed = encoded.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let wanted = match object.get(ADDITIONS) {
        Some(count) => {
            let legal = count.as_u64().filter(|&count| count <= MOST_ADDITIONS as u64);
            let error =
                || EncodeError::expected(format_args!("an integer in 0..{MOST_ADDITIONS}"), count);
            legal.ok_or_else(|| error().within(ADDITIONS))? as usize
        }
        None if needed > 0 => known.len(),
        None => 0,
    };
    encoded.truncate(needed.max(wanted));
    Ok(encoded)
}

fn known_addition(
    addition: &Addition,
    ordinal: usize,
    object: &Object,
) -> Result<Option<BitBuffer>> {
    let padding = format!("{PADDING}_{ordinal}");
    let has_member = addition.members.iter().any(|member| object.contains_key(member.label.name));
    let sent_empty =
        object.contains_key(&padding) && addition.members.iter().all(|member| member.optional);
    if !has_member && !sent_empty {
        return Ok(None);
    }
    let mut bits = BitBuffer::new();
    members(addition.members, object, &mut bits)?;
    complete(&mut bits, Some(object), &padding, 8)?;
    Ok(Some(bits))
}

fn annotation(object: &Object, key: &str) -> Result<Option<BitBuffer>> {
    object.get(key).map(raw_from_json).transpose().map_err(|error| error.within(key))
}

/// X.691 11.1: ends a complete encoding with the padding under `key`, or else the usual one. An edit
/// can leave kept padding short of a whole `unit`, and zeros make up for that.
fn complete(bits: &mut BitBuffer, object: Option<&Object>, key: &str, unit: usize) -> Result {
    match object.map(|object| annotation(object, key)).transpose()?.flatten() {
        Some(padding) => bits.extend_from_bitslice(&padding),
        None => bits.resize(bits.len() + usual_padding(bits.len()), false),
    }
    bits.resize(bits.len().next_multiple_of(unit), false);
    Ok(())
}

/// Keys that start with `_` are annotations, and any that we do not use are the user's own.
fn deny_unknown_keys<'a>(
    object: &Object,
    names: impl Iterator<Item = &'a str> + Clone,
    what: &str,
) -> Result {
    let is_unknown =
        |key: &&String| !key.starts_with('_') && !names.clone().any(|name| name == *key);
    match object.keys().find(is_unknown) {
        Some(key) => {
            Err(EncodeError::unknown_name(unknown_name(what, key, names)).within(&printable(key)))
        }
        None => Ok(()),
    }
}

/// An `_addition_n` that would not be written must not vanish in silence.
fn deny_misplaced_additions(sequence: &Sequence, object: &Object) -> Result {
    let free = sequence.additions.len() + 1..=if sequence.extensible { MOST_ADDITIONS } else { 0 };
    let is_misplaced = |key: &&String| {
        let ordinal = key.strip_prefix(ADDITION).and_then(|rest| rest.strip_prefix('_'));
        ordinal.is_some_and(|ordinal| !free.clone().any(|free| free.to_string() == ordinal))
    };
    match object.keys().find(is_misplaced) {
        Some(key) => {
            Err(EncodeError::new("there is no place for this addition").within(&printable(key)))
        }
        None => Ok(()),
    }
}

fn put(number: u64, bits: u8, out: &mut BitBuffer) {
    out.extend_from_bitslice(&number.to_be_bytes().view_bits::<Msb0>()[64 - usize::from(bits)..]);
}

fn put_size(
    count: usize,
    Size { min, max, bits }: Size,
    unit: &str,
    out: &mut BitBuffer,
) -> Result {
    if !(min.into()..=max.into()).contains(&count) {
        let legal = if min == max { min.to_string() } else { format!("{min}..{max}") };
        return Err(EncodeError::new(format!("expected {legal} {unit}, found {count}")));
    }
    put(count as u64 - u64::from(min), bits, out);
    Ok(())
}

/// X.691 11.9.3.6 and 11.9.3.7.
fn put_length(length: usize, out: &mut BitBuffer) -> Result {
    match length {
        ..0x80 => put(length as u64, 8, out),
        0x80..0x4000 => put(0x8000 | length as u64, 16, out),
        _ => {
            return Err(EncodeError::new(format!("expected a length in 0..16383, found {length}")));
        }
    }
    Ok(())
}

/// X.691 11.2.
fn put_open_type(bits: &BitBuffer, out: &mut BitBuffer) -> Result {
    let octets = bits.len().div_ceil(8);
    put_length(octets, out)?;
    let end = out.len() + octets * 8;
    out.extend_from_bitslice(bits);
    out.resize(end, false);
    Ok(())
}
