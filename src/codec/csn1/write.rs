//! Writing a message from its JSON form.

use bitvec::prelude::*;
use serde_json::Value as Json;

use super::layout::{Earlier, Kind, Member, Presence};
use super::{OCTETS_KEY, PADDING_KEY, low};
use crate::base::text::unknown_name;
use crate::codec::tree::{
    BitBuffer, Bits, EncodeError, LONGEST_MESSAGE, bits_from_hex, raw_from_json,
};

/// The bits of a message so far.
pub(crate) struct Writer {
    bits: BitBuffer,
    /// Where the block ends, which is where truncation sets in.
    end: usize,
    written: Vec<Written>,
    /// The tagged members that were left out, and where each would have been.
    untagged: Vec<(&'static str, u8, usize)>,
}

struct Written {
    name: &'static str,
    start: usize,
    value: u64,
}

/// Calls `content` and pads the result to a block, as the `_octets` and `_padding` of `root` say.
///
/// Both yield to an edit: a short block that the content has outgrown becomes one of `usual_octets`,
/// and kept padding stays at the block's end while the content takes or leaves room before it.
pub(crate) fn write_block(
    root: &Json,
    usual_octets: usize,
    content: impl Fn(&mut Writer) -> Result<(), EncodeError>,
) -> Result<Vec<u8>, EncodeError> {
    let octets = match member_of(root, OCTETS_KEY) {
        Some(value) => number(value, 1, LONGEST_MESSAGE as u64)
            .map_err(|error| error.within(OCTETS_KEY))? as usize,
        None => usual_octets,
    };
    let padding = member_of(root, PADDING_KEY).map(raw_from_json).transpose();
    let padding = padding.map_err(|error| error.within(PADDING_KEY))?;
    let write_into = |octets: usize| {
        let mut writer = Writer::new(octets * 8);
        content(&mut writer).map(|()| writer)
    };
    let mut writer = write_into(octets)?;
    if writer.position() > writer.end {
        writer = write_into(octets.max(usual_octets))?;
    }
    writer.finish(&padding.unwrap_or_default())
}

impl Writer {
    fn new(end: usize) -> Self {
        Self { bits: BitBuffer::new(), end, written: Vec::new(), untagged: Vec::new() }
    }

    pub(crate) fn position(&self) -> usize {
        self.bits.len()
    }

    /// Where the first member of this name starts.
    pub(crate) fn start_of(&self, name: &str) -> Option<usize> {
        let member = self.written.iter().find(|member| member.name == name);
        member.map(|member| member.start)
    }

    pub(crate) fn push(&mut self, value: u64, width: usize) {
        self.bits.extend((0..width).rev().map(|shift| value >> shift & 1 == 1));
    }

    pub(crate) fn extend(&mut self, bits: &Bits) {
        self.bits.extend_from_bitslice(bits);
    }

    /// Fills in a first octet whose value was not known when it was pushed.
    pub(crate) fn replace_first_octet(&mut self, octet: u8) {
        if let Some(first) = self.bits.get_mut(..8) {
            first.store_be(octet);
        }
    }

    /// Writes the members of an object, which may also have `other_keys`.
    pub(crate) fn record(
        &mut self,
        members: &'static [Member],
        object: &Json,
        other_keys: &[&str],
    ) -> Result<(), EncodeError> {
        let spare_keys = members.iter().filter_map(|member| Some(member.spare.as_ref()?.key));
        let keys = members.iter().map(Member::name).chain(spare_keys);
        check_keys(object, keys.map(|key| key as &str).chain(other_keys.iter().copied()))?;
        let record = self.written.len();
        for member in members {
            if let Some(spare) = &member.spare {
                let zero = Json::from(0);
                self.number(member_of(object, spare.key).unwrap_or(&zero), spare.width)
                    .map_err(|error| error.within(spare.key))?;
            }
            self.member(member, member_of(object, member.name()), record)
                .map_err(|error| error.within(member.name()))?;
        }
        Ok(())
    }

    fn member(
        &mut self,
        member: &'static Member,
        value: Option<&Json>,
        record: usize,
    ) -> Result<(), EncodeError> {
        match (member.applies(self, record), value) {
            (true, Some(value)) => self.present(member, value),
            (true, None) => self.absent(member),
            (false, None) => Ok(()),
            (false, Some(_)) => {
                Err(EncodeError::new(format!("is sent only if {}", conditions(member))))
            }
        }
    }

    fn present(&mut self, member: &'static Member, value: &Json) -> Result<(), EncodeError> {
        match member.presence {
            Presence::Always => {}
            Presence::Bit(bit) => self.bits.push(bit),
            Presence::High => self.low_high(true),
            Presence::Tag(tag) => self.push(tag.into(), 8),
        }
        self.written.push(Written {
            name: member.name(),
            start: self.position(),
            value: value.as_u64().unwrap_or((*value == true).into()),
        });
        self.value(member.kind, value)
    }

    fn absent(&mut self, member: &'static Member) -> Result<(), EncodeError> {
        match member.presence {
            _ if member.truncatable && self.position() == self.end => {}
            Presence::Always if matches!(member.kind, Kind::Remainder) => {}
            Presence::Always if member.conditions.is_empty() => {
                return Err(EncodeError::missing("is missing"));
            }
            Presence::Always => {
                let message = format!("is missing; it is sent if {}", conditions(member));
                return Err(EncodeError::missing(message));
            }
            Presence::Bit(bit) => self.bits.push(!bit),
            Presence::High => self.low_high(false),
            Presence::Tag(tag) => self.untagged.push((member.name(), tag, self.position())),
        }
        Ok(())
    }

    fn value(&mut self, kind: Kind, value: &Json) -> Result<(), EncodeError> {
        match kind {
            Kind::Flag => match value {
                Json::Bool(set) => self.bits.push(*set),
                _ => return Err(EncodeError::expected("true or false", value)),
            },
            Kind::LowHigh => match value.as_str() {
                Some(letter @ ("L" | "H")) => self.low_high(letter == "H"),
                _ => return Err(EncodeError::expected(r#""L" or "H""#, value)),
            },
            Kind::Number(width) => self.number(value, width.given(self))?,
            Kind::Bitmap(width) => self.extend(&bits_from_hex(value, Some(width.given(self)))?),
            Kind::Octets(count) => self.extend(&bits_from_hex(value, Some(count * 8))?),
            Kind::CountedOctets => {
                let bits = bits_from_hex(value, None)?;
                let count = u8::try_from(bits.len() / 8)
                    .map_err(|_| EncodeError::expected("255 octets at most", value))?;
                self.push(count.into(), 8);
                self.extend(&bits);
            }
            Kind::Record(members) => self.record(members, value, &[])?,
            Kind::Chain(members) => self.list(None, members, value)?,
            Kind::Repeat(width, members) => self.list(Some(width), members, value)?,
            Kind::Remainder => self.remainder(&raw_from_json(value)?)?,
        }
        Ok(())
    }

    /// Writes a count first if it has a width, and else a flag after each element.
    fn list(
        &mut self,
        count_width: Option<u8>,
        members: &'static [Member],
        value: &Json,
    ) -> Result<(), EncodeError> {
        let elements = value.as_array().map_or(&[][..], Vec::as_slice);
        let count = elements.len();
        match count_width {
            Some(width) if (1..=1 << width).contains(&count) => {
                self.push(count as u64 - 1, width.into());
            }
            Some(width) => {
                let legal = format_args!("a list of 1 to {} elements", 1 << width);
                return Err(EncodeError::expected(legal, value));
            }
            None if count == 0 => {
                return Err(EncodeError::expected("a list of 1 or more elements", value));
            }
            None => {}
        }
        for (index, element) in elements.iter().enumerate() {
            self.record(members, element, &[])
                .map_err(|error| error.within(&format!("[{index}]")))?;
            if count_width.is_none() {
                self.bits.push(index + 1 < count);
            }
        }
        Ok(())
    }

    /// Raw bits may hold L/H flags, which would change their meaning if they moved within an octet.
    fn remainder(&mut self, bits: &Bits) -> Result<(), EncodeError> {
        if !(self.position() + bits.len()).is_multiple_of(8) {
            return Err(EncodeError::new(
                "raw bits must end on an octet boundary, since L and H depend on the position; \
                 leave them out after an edit that moves them",
            ));
        }
        self.extend(bits);
        Ok(())
    }

    fn number(&mut self, value: &Json, width: usize) -> Result<(), EncodeError> {
        self.push(number(value, 0, (1 << width) - 1)?, width);
        Ok(())
    }

    fn low_high(&mut self, high: bool) {
        self.bits.push(low(self.position()) != high);
    }

    fn finish(mut self, padding: &Bits) -> Result<Vec<u8>, EncodeError> {
        let Some(room) = self.end.checked_sub(self.position()) else {
            return Err(EncodeError::new(format!(
                "the message needs {} bits, and the block has {}",
                self.position(),
                self.end
            )));
        };
        let kept = padding.get(padding.len().saturating_sub(room)..);
        let kept = kept.unwrap_or_default();
        (kept.len()..room).for_each(|_| self.low_high(false));
        self.extend(kept);
        let octets = self.bits.into_vec();
        let mut left_out = self.untagged.into_iter();
        match left_out.find(|(_, tag, position)| octets.get(position / 8) == Some(tag)) {
            Some((name, tag, _)) => Err(EncodeError::new(format!(
                "{name} is absent, but what follows starts with {tag:#04x} and would be taken for it"
            ))),
            None => Ok(octets),
        }
    }
}

impl Earlier for Writer {
    fn latest(&self, name: &str, since: usize) -> Option<u64> {
        let mut members = self.written.get(since..)?.iter();
        Some(members.rfind(|member| member.name == name)?.value)
    }
}

/// Refuses anything but an object whose keys are all `known`.
pub(crate) fn check_keys<'a>(
    value: &Json,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Result<(), EncodeError> {
    let Some(object) = value.as_object() else {
        return Err(EncodeError::expected("an object", value));
    };
    let is_unknown = |key: &&String| known.clone().all(|name| name != *key);
    match object.keys().find(is_unknown) {
        Some(key) => Err(EncodeError::unknown_name(unknown_name("key", key, known))),
        None => Ok(()),
    }
}

/// The value of a key. `null` counts as absent.
pub(crate) fn member_of<'a>(object: &'a Json, key: &str) -> Option<&'a Json> {
    object.get(key).filter(|value| !value.is_null())
}

fn number(value: &Json, min: u64, max: u64) -> Result<u64, EncodeError> {
    let number = value.as_u64().filter(|number| (min..=max).contains(number));
    number.ok_or_else(|| EncodeError::expected(format_args!("a number from {min} to {max}"), value))
}

fn conditions(member: &Member) -> String {
    let each = member.conditions.iter().map(ToString::to_string);
    each.collect::<Vec<_>>().join(" and ")
}
