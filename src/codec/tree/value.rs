//! The value of a field.

use std::fmt;

use bitvec::prelude::*;

use super::Bits;
use super::bits::hex_of;
use crate::base::text::printable;

/// The value of a [`Field`](super::Field). It prints as the `tree` view shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// NULL.
    Null,
    /// BOOLEAN, or a flag.
    Boolean(bool),
    /// INTEGER, or a number.
    Integer(i64),
    /// ENUMERATED, as the value's identifier.
    Enumerated(&'static str),
    /// BIT STRING, or a bitmap.
    BitString(&'a Bits),
    /// OCTET STRING. It need not start on an octet boundary of the message.
    OctetString(&'a Bits),
    /// Text, such as a string in an AT response.
    Text(&'a str),
    /// Named [children](super::Field::children): a SEQUENCE, or a string that holds an encoding.
    Sequence,
    /// Unnamed [children](super::Field::children): a SEQUENCE OF.
    List,
    /// One [child](super::Field::children), the chosen alternative.
    Choice,
    /// A part that cellbar does not describe: an unrelated message or a later release's addition.
    Raw(&'a Bits),
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Null => f.write_str("null"),
            Self::Boolean(flag) => flag.fmt(f),
            Self::Integer(number) => number.fmt(f),
            Self::Enumerated(name) => f.write_str(name),
            Self::Text(text) => f.write_str(&printable(text)),
            Self::BitString(bits) | Self::OctetString(bits) | Self::Raw(bits)
                if bits.is_empty() =>
            {
                f.write_str("(empty)")
            }
            Self::BitString(bits) if bits.len() <= 16 => {
                bits.iter().try_for_each(|bit| f.write_str(if *bit { "1" } else { "0" }))
            }
            Self::BitString(bits) if bits.len() <= 64 => {
                write!(f, "0x{:01$x}", bits.load_be::<u64>(), bits.len().div_ceil(4))
            }
            Self::OctetString(bits) => f.write_str(&hex_of(bits)),
            Self::BitString(bits) | Self::Raw(bits) => {
                write!(f, "{} ({} bits)", hex_of(bits), bits.len())
            }
            Self::Sequence | Self::List | Self::Choice => f.write_str("present"),
        }
    }
}
