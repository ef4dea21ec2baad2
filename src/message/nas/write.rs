//! Writing a NAS message from its JSON form.

use serde_json::Value as Json;

use super::layout::{
    CIPHERED, Content, Element, Family, KEEP_ORDER_KEY, Message, OTHER_ELEMENT, OTHER_MESSAGE,
    PADDING_KEY,
};
use super::tables::elements::{GPRS_TIMER, GPRS_TIMER_3, PLMN_TYPE, plmn};
use super::tables::system_of;
use super::{area, identity, timer};
use crate::base::channel::Channel;
use crate::codec::csn1::{check_keys, member_of};
use crate::codec::tree::{BitBuffer, EncodeError, bits_from_hex, raw_from_json};

type Written<T = ()> = Result<T, EncodeError>;

pub(super) fn encode(channel: Channel, value: &Json) -> Written<Vec<u8>> {
    let system = system_of(channel);
    let mut out = BitBuffer::new();
    let mut other_keys = Vec::new();
    if let Some(header) = system.security_header {
        other_keys.push(header.name());
        if let Some(given) = member_of(value, header.name()) {
            element(header, given, value, &mut out).map_err(|error| error.within(header.name()))?;
            other_keys.push(CIPHERED.name);
        }
    }
    let header = system.security_header.map(Element::name);
    one_message(system.messages(), value, header, &other_keys, &mut out)?;
    Ok(out.into_vec())
}

/// Writes the message that is named by the only key of `value` beside `header`.
fn one_message(
    messages: impl Iterator<Item = (&'static Family, &'static Message)> + Clone,
    value: &Json,
    header: Option<&str>,
    other_keys: &[&str],
    out: &mut BitBuffer,
) -> Written {
    let names = messages.clone().map(|(_, message)| message.label.name as &str);
    check_keys(value, names.chain([OTHER_MESSAGE.name]).chain(other_keys.iter().copied()))?;
    let given = value.as_object().into_iter().flatten();
    let mut given = given.filter(|(key, _)| Some(key.as_str()) != header);
    let (Some((name, body)), None) = (given.next(), given.next()) else {
        let legal = r#"just one message, such as {"ServiceReject": {"cause": 22}}"#;
        return Err(EncodeError::expected(legal, value));
    };
    let written = match messages.into_iter().find(|(_, message)| message.label.name == name) {
        Some((family, known)) => message(family, known, body, out),
        None => raw_octets(body, out),
    };
    written.map_err(|error| error.within(name))
}

fn message(family: &Family, message: &Message, object: &Json, out: &mut BitBuffer) -> Written {
    let keys = object.as_object().into_iter().flat_map(|object| object.keys());
    let raw_keys = keys.map(String::as_str).filter(|key| place_of_other(key).is_some());
    let elements = family.header.iter().chain(message.elements);
    let known = elements.flat_map(keys_of).map(|key| key as &str);
    check_keys(object, known.chain([PADDING_KEY, KEEP_ORDER_KEY]).chain(raw_keys))?;
    family.header.iter().try_for_each(|it| mandatory(it, object, out))?;
    put(message.message_type.into(), family.type_bits, out);
    message.mandatory().try_for_each(|it| mandatory(it, object, out))?;
    for key in optional_keys(message, object) {
        let written = match message.optional().find(|it| it.name() == key) {
            Some(known) => element(known, &object[key], object, out),
            None => raw_octets(&object[key], out),
        };
        written.map_err(|error| error.within(key))?;
    }
    padding(object, out)
}

/// The keys of the optional elements, in the order in which they are sent.
fn optional_keys<'a>(message: &Message, object: &'a Json) -> Vec<&'a str> {
    let given = object.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
    let given = given.map(|(key, _)| key.as_str());
    let rank = |key: &str| message.optional().position(|element| element.name() == key);
    let mut keys: Vec<&str> = given.clone().filter(|key| rank(key).is_some()).collect();
    if member_of(object, KEEP_ORDER_KEY).is_none_or(|keep| keep == 0) {
        keys.sort_by_key(|key| rank(key));
    }
    let mut others: Vec<_> = given.filter_map(|key| Some((place_of_other(key)?, key))).collect();
    others.sort_unstable();
    for (place, key) in others {
        keys.insert(place.saturating_sub(1).min(keys.len()), key);
    }
    keys
}

/// The 3 of `element_3`.
fn place_of_other(key: &str) -> Option<usize> {
    key.strip_prefix(OTHER_ELEMENT.name)?.strip_prefix('_')?.parse().ok()
}

/// The keys that an element can have in the object that holds it.
fn keys_of(element: &Element) -> impl Iterator<Item = &'static str> + Clone + use<> {
    let has_value = !matches!(element.content, Content::Constant(..));
    has_value.then_some(element.name()).into_iter().chain(element.spare_key())
}

/// Writes a mandatory member of `object`, or its default.
fn mandatory(member: &Element, object: &Json, out: &mut BitBuffer) -> Written {
    let default = || serde_json::from_str::<Json>(member.default?).ok();
    let written = match (member_of(object, member.name()), member.content) {
        (_, Content::Constant(..)) => return element(member, &Json::Null, object, out),
        (Some(given), _) => element(member, given, object, out),
        (None, Content::Undescribed) => Ok(()),
        (None, _) => match default() {
            Some(default) => element(member, &default, object, out),
            None => Err(EncodeError::missing("is missing")),
        },
    };
    written.map_err(|error| error.within(member.name()))
}

/// Writes an element with its identifier and length. `parent` is the object that holds its spare bits.
fn element(element: &Element, value: &Json, parent: &Json, out: &mut BitBuffer) -> Written {
    if let Some((width, identifier)) = element.identifier_bits() {
        put(identifier, width, out);
    }
    if let (Some((width, _)), Some(key)) = (&element.spare, element.spare_key()) {
        spare(parent, key, *width, out)?;
    }
    if element.length_bits == 0 {
        return content(element, value, out);
    }
    let mut inner = BitBuffer::new();
    match value.get("_raw") {
        Some(_) => raw_octets(value, &mut inner)?,
        None => content(element, value, &mut inner)?,
    }
    let (length, longest) = (inner.len() as u64 / 8, (1 << element.length_bits) - 1);
    if length > longest {
        return Err(EncodeError::new(format!("has {length} octets; the limit is {longest}")));
    }
    put(length, element.length_bits, out);
    out.extend_from_bitslice(&inner);
    Ok(())
}

fn content(element: &Element, value: &Json, out: &mut BitBuffer) -> Written {
    let expanded = value.as_str().map(|text| long_form(element, text)).transpose()?.flatten();
    let value = expanded.as_ref().unwrap_or(value);
    match element.content {
        Content::Constant(width, constant) => put(constant, width, out),
        Content::Flag => {
            out.push(value.as_bool().ok_or_else(|| EncodeError::expected("true or false", value))?);
        }
        Content::Number(width) => put(number(value, 0, (1 << width) - 1)?, width, out),
        Content::Named(width, names) => named(width, names, value, out)?,
        Content::Octets(count) => out.extend_from_bitslice(&bits_from_hex(value, Some(count * 8))?),
        Content::AllOctets => out.extend_from_bitslice(&bits_from_hex(value, None)?),
        Content::Undescribed => raw_octets(value, out)?,
        Content::Record(members) => {
            let padding_key = (element.length_bits > 0).then_some(PADDING_KEY);
            check_keys(value, members.iter().flat_map(keys_of).chain(padding_key))?;
            members.iter().try_for_each(|member| mandatory(member, value, out))?;
            padding(value, out)?;
        }
        Content::List(each) => for_each(value, |item| content(each, item, out))?,
        Content::PartialTaiList(tac) => tai_run(tac, value, out)?,
        Content::Message(family) => {
            one_message(family.messages().map(|it| (family, it)), value, None, &[], out)?;
        }
    }
    Ok(())
}

/// The JSON that a short form such as `5 min`, `001-01` or `IMSI 001010000000003` stands for.
fn long_form(element: &Element, text: &str) -> Written<Option<Json>> {
    match element.label.type_name {
        GPRS_TIMER | GPRS_TIMER_3 => timer::long_form(element.label.type_name, text).map(Some),
        PLMN_TYPE => area::plmn_long_form(text),
        type_name => identity::long_form(type_name, text),
    }
}

fn named(width: usize, names: &[&str], value: &Json, out: &mut BitBuffer) -> Written {
    let index = names.iter().position(|name| !name.is_empty() && value == name);
    match (index, raw_from_json(value)) {
        (Some(index), _) => put(index as u64, width, out),
        (None, Ok(bits)) if bits.len() == width => out.extend_from_bitslice(&bits),
        _ => {
            let is_used = |name: &&str| {
                !(name.is_empty() || name.starts_with("unused") || name.starts_with("reserved"))
            };
            let names: Vec<_> = names.iter().copied().filter(is_used).collect();
            return Err(EncodeError::expected(format_args!("one of {}", names.join(", ")), value));
        }
    }
    Ok(())
}

/// One run of a TAI list, whose keys tell its type (TS 24.301 9.9.3.33).
fn tai_run(tac: &Element, run: &Json, out: &mut BitBuffer) -> Written {
    static PLMN: Element = plmn("PLMN");
    let tai = |object: &Json, key: &str, out: &mut BitBuffer| {
        mandatory(&PLMN, object, out)?;
        content(tac, &object[key], out).map_err(|error| error.within(key))
    };
    let (run_type, keys): (u64, &[&str]) = match (run.get("TAIs"), run.get("first_TAC")) {
        (Some(_), _) => (2, &["TAIs"]),
        (_, Some(_)) => (1, &["count", "PLMN", "first_TAC"]),
        _ => (0, &["TACs", "PLMN"]),
    };
    check_keys(run, keys.iter().copied().chain(["_spare"]))?;
    let (key, counted) = (keys[0], &run[keys[0]]);
    let count = match counted.as_array().map(Vec::len) {
        _ if run_type == 1 => number(counted, 1, 32),
        Some(count @ 1..=32) => Ok(count as u64),
        _ => Err(EncodeError::expected("a list of 1 to 32 elements", counted)),
    };
    spare(run, "_spare", 1, out)?;
    put(run_type, 2, out);
    put(count.map_err(|error| error.within(key))? - 1, 5, out);
    let elements = match run_type {
        1 => return tai(run, "first_TAC", out),
        0 => {
            mandatory(&PLMN, run, out)?;
            for_each(counted, |code| content(tac, code, out))
        }
        _ => for_each(counted, |each| {
            check_keys(each, ["PLMN", "TAC"].into_iter())?;
            tai(each, "TAC", out)
        }),
    };
    elements.map_err(|error| error.within(key))
}

fn for_each(list: &Json, mut write: impl FnMut(&Json) -> Written) -> Written {
    let items = list.as_array().ok_or_else(|| EncodeError::expected("a list", list))?;
    let mut items = items.iter().enumerate();
    items.try_for_each(|(index, item)| write(item).map_err(|it| it.within(&format!("[{index}]"))))
}

fn spare(object: &Json, key: &str, width: usize, out: &mut BitBuffer) -> Written {
    let bits = member_of(object, key).map(|bits| number(bits, 0, (1 << width) - 1));
    put(bits.unwrap_or(Ok(0)).map_err(|error| error.within(key))?, width, out);
    Ok(())
}

fn padding(object: &Json, out: &mut BitBuffer) -> Written {
    let written = member_of(object, PADDING_KEY).map(|padding| raw_octets(padding, out));
    written.unwrap_or(Ok(())).map_err(|error| error.within(PADDING_KEY))
}

fn raw_octets(value: &Json, out: &mut BitBuffer) -> Written {
    let bits = raw_from_json(value)?;
    if !bits.len().is_multiple_of(8) {
        return Err(EncodeError::expected("whole octets", value));
    }
    out.extend_from_bitslice(&bits);
    Ok(())
}

fn number(value: &Json, min: u64, max: u64) -> Written<u64> {
    let number = value.as_u64().filter(|number| (min..=max).contains(number));
    number.ok_or_else(|| EncodeError::expected(format_args!("a number from {min} to {max}"), value))
}

fn put(value: u64, width: usize, out: &mut BitBuffer) {
    out.extend((0..width).rev().map(|shift| value >> shift & 1 == 1));
}
