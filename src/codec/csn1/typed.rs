//! Typed structs: read from a tree, and written by way of their JSON form.

use serde_json::Value as Json;

use super::layout::{Kind, Member, Width};
use crate::codec::tree::{EncodeError, List, MaybeField, View};

/// The type of a field of a typed struct.
pub(crate) trait FieldValue {
    /// The value at a place in a message that decoded to its end.
    fn read(place: MaybeField<'_>) -> Self
    where
        Self: Sized;

    /// The JSON form of a member of this kind. It is `null` for an absent one.
    fn json(&self, kind: Kind) -> Result<Json, EncodeError>;
}

/// The JSON form of a record, from a value for each of its members.
pub(crate) fn object(members: &[Member], values: &[&dyn FieldValue]) -> Result<Json, EncodeError> {
    let entry = |(member, value): (&Member, &&dyn FieldValue)| match value.json(member.kind) {
        Ok(json) => Ok((member.name(), json)),
        Err(error) => Err(error.within(member.name())),
    };
    members.iter().zip(values).map(entry).collect()
}

impl FieldValue for bool {
    fn read(place: MaybeField<'_>) -> Self {
        place.is_true() || place.identifier() == Some("H")
    }

    fn json(&self, kind: Kind) -> Result<Json, EncodeError> {
        Ok(match kind {
            Kind::LowHigh => if *self { "H" } else { "L" }.into(),
            _ => (*self).into(),
        })
    }
}

impl FieldValue for u16 {
    fn read(place: MaybeField<'_>) -> Self {
        place.unsigned().unwrap_or(0) as Self
    }

    fn json(&self, kind: Kind) -> Result<Json, EncodeError> {
        let Kind::Bitmap(Width::Fixed(width @ 1..=16)) = kind else {
            return Ok((*self).into());
        };
        if self.unbounded_shr(width as u32) != 0 {
            let legal = format_args!("a number of {width} bits");
            return Err(EncodeError::expected(legal, &(*self).into()));
        }
        let octets = (self << (16 - width)).to_be_bytes();
        Ok(hex::encode(&octets[..width.div_ceil(8)]).into())
    }
}

impl FieldValue for u8 {
    fn read(place: MaybeField<'_>) -> Self {
        u16::read(place) as Self
    }

    fn json(&self, kind: Kind) -> Result<Json, EncodeError> {
        u16::from(*self).json(kind)
    }
}

impl FieldValue for [u8; 3] {
    fn read(place: MaybeField<'_>) -> Self {
        let [.., first, second, third] = place.unsigned().unwrap_or(0).to_be_bytes();
        [first, second, third]
    }

    fn json(&self, _: Kind) -> Result<Json, EncodeError> {
        Ok(hex::encode(self).into())
    }
}

impl<T: FieldValue> FieldValue for Option<T> {
    fn read(place: MaybeField<'_>) -> Self {
        place.present().map(T::read)
    }

    fn json(&self, kind: Kind) -> Result<Json, EncodeError> {
        self.as_ref().map_or(Ok(Json::Null), |value| value.json(kind))
    }
}

impl<T: FieldValue> FieldValue for Vec<T> {
    fn read(place: MaybeField<'_>) -> Self {
        List::at(place).iter().map(T::read).collect()
    }

    fn json(&self, kind: Kind) -> Result<Json, EncodeError> {
        let element = |(index, element): (usize, &T)| {
            let json = element.json(kind);
            json.map_err(|error| error.within(&format!("[{index}]")))
        };
        self.iter().enumerate().map(element).collect()
    }
}
