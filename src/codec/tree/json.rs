//! The JSON form of a tree (X.697), and the pieces of it that every encoder reads back.

use std::borrow::Cow;

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::Value as Json;

use super::bits::hex_of;
use super::{BitBuffer, EncodeError, Field, LONGEST_MESSAGE, Shape, Tree, Value};

const RAW: &str = "_raw";
const RAW_LENGTH: &str = "_bits";

impl Serialize for Tree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

impl Serialize for Field<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.value() {
            _ if matches!(self.node().label.shape, Shape::KeptNumber { .. }) => {
                serializer.serialize_u16(self.node().number)
            }
            Value::Null => serializer.serialize_unit(),
            Value::Boolean(flag) => serializer.serialize_bool(flag),
            Value::Integer(number) => serializer.serialize_i64(number),
            Value::Enumerated(name) | Value::Text(name) => serializer.serialize_str(name),
            Value::BitString(bits)
                if matches!(self.node().label.shape, Shape::BitString { fixed: false }) =>
            {
                let mut object = serializer.serialize_map(Some(2))?;
                object.serialize_entry("value", &hex_of(bits))?;
                object.serialize_entry("length", &bits.len())?;
                object.end()
            }
            Value::BitString(bits) | Value::OctetString(bits) => {
                serializer.serialize_str(&hex_of(bits))
            }
            Value::List => serializer.collect_seq(self.children()),
            Value::Sequence | Value::Choice => serialize_members(*self, serializer),
            Value::Raw(bits) => {
                let mut object = serializer.serialize_map(None)?;
                object.serialize_entry(RAW, &hex_of(bits))?;
                if !bits.len().is_multiple_of(8) {
                    object.serialize_entry(RAW_LENGTH, &bits.len())?;
                }
                object.end()
            }
        }
    }
}

fn serialize_members<S: Serializer>(field: Field<'_>, serializer: S) -> Result<S::Ok, S::Error> {
    let mut object = serializer.serialize_map(None)?;
    for part in field.parts() {
        if let Some(key) = part.json_key() {
            object.serialize_entry(&key, &part)?;
        }
    }
    object.end()
}

impl Field<'_> {
    /// The key of a member or of a piece of framing. `None` for framing that JSON leaves out.
    pub(super) fn json_key(self) -> Option<Cow<'static, str>> {
        Some(match (self.node().label.shape, self.node().number) {
            (Shape::Framing { .. }, _) => return None,
            (Shape::KeptNumber { key }, _) | (Shape::KeptBits { key }, 0) => key.into(),
            (Shape::KeptBits { key }, number) => format!("{key}_{number}").into(),
            (Shape::Raw, number @ 1..) => format!("{}_{number}", self.name()).into(),
            _ => self.name().into(),
        })
    }
}

/// Reads a hex string as `length` bits, or as whole octets if there is no `length`.
pub(crate) fn bits_from_hex(value: &Json, length: Option<usize>) -> Result<BitBuffer, EncodeError> {
    let octets = value.as_str().filter(|text| text.len() <= 2 * LONGEST_MESSAGE);
    let bits = octets.and_then(|text| hex::decode(text).ok()).map(BitBuffer::from_vec);
    let Some(length) = length else {
        let legal = format_args!("a string of hex digit pairs, {LONGEST_MESSAGE} at most");
        return bits.ok_or_else(|| EncodeError::expected(legal, value));
    };
    match bits {
        Some(mut bits) if bits.len() / 8 == length.div_ceil(8) && bits[length..].not_any() => {
            bits.truncate(length);
            Ok(bits)
        }
        _ => {
            let digits = length.div_ceil(8).saturating_mul(2);
            let legal = format_args!(
                "{length} bits as a string of {digits} hex digits, filled with zero bits on the right"
            );
            Err(EncodeError::expected(legal, value))
        }
    }
}

/// The bits of a `{"_raw": ...}` object.
pub(crate) fn raw_from_json(value: &Json) -> Result<BitBuffer, EncodeError> {
    let Some(hex) = value.get(RAW) else {
        return Err(EncodeError::expected(r#"raw bits, as {"_raw": "hex"}"#, value));
    };
    let length = value.get(RAW_LENGTH).map(|length| {
        let bits = length.as_u64().and_then(|bits| usize::try_from(bits).ok());
        bits.ok_or_else(|| EncodeError::expected("a number of bits", length).within(RAW_LENGTH))
    });
    bits_from_hex(hex, length.transpose()?).map_err(|error| error.within(RAW))
}
