//! Why the reader stopped. It notes only numbers, so that its loops hold no formatting.

use std::fmt;

use super::MOST_ADDITIONS;
use crate::codec::tree::{Label, Shape};

/// Where a fault is reported: the start of the field being read, and the field unless its node is open.
pub(super) type Location = (u32, Option<&'static Label>);

#[derive(Clone, Copy)]
pub(super) enum Fault {
    /// The node vector has no room. That is no fault of the message.
    Full,
    /// The field reaches to `end`, and the encoding only to `limit`.
    Short {
        end: u32,
        limit: u32,
    },
    /// A number on the wire is above its `max`. Both count from `min`.
    Range {
        number: u64,
        max: u64,
        min: u16,
    },
    LongBitmap,
    /// A length in the two-octet form that fits in one.
    WideLength(u64),
    Fragmented,
}

impl Fault {
    pub(super) fn message(self, (start, field): Location) -> impl fmt::Display {
        fmt::from_fn(move |f| match self {
            Self::Full => f.write_str("the message has too many fields"),
            Self::Short { end, limit } => {
                let plural = if end - start == 1 { "" } else { "s" };
                write!(f, "needs {} bit{plural}, {} left", end - start, limit - start)
            }
            Self::Range { number, max, min } => {
                let (what, min) = match field.map(|label| label.shape) {
                    Some(Shape::Integer { min }) => ("value", min),
                    Some(Shape::List) => ("count", min.into()),
                    Some(Shape::BitString { .. } | Shape::OctetString) => ("length", min.into()),
                    _ => ("index", 0),
                };
                write!(
                    f,
                    "the {what} {} is outside {min}..{}",
                    min + number as i64,
                    min + max as i64
                )
            }
            Self::LongBitmap => {
                write!(f, "the extension bitmap is over {MOST_ADDITIONS} bits long")
            }
            Self::WideLength(length) => {
                write!(f, "the length {length} must take one octet, not two")
            }
            Self::Fragmented => f.write_str("the length is 16384 or more, which no message holds"),
        })
    }
}
