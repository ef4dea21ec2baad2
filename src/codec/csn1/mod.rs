//! CSN.1 (TS 24.007 annex B), as far as GERAN's broadcast messages use it.
//!
//! [`records!`] declares a layout once. The declaration gives the [`Member`] table that [`Reader`]
//! and [`Writer`] walk, a view for the rules and, where asked for, a typed struct.

mod declare;
mod layout;
mod read;
#[cfg(test)]
mod tests;
mod typed;
mod write;

pub(crate) use declare::{At, Record, Remainder, records};
pub(crate) use layout::{
    Condition, Element, FlagNames, Kind, Member, UNNAMED, Width, framing, label_of,
};
pub(crate) use read::Reader;
pub(crate) use typed::{FieldValue, object};
pub(crate) use write::{Writer, check_keys, member_of, write_block};

/// Padding is this octet over and over, in step with the message's octets (TS 24.007 B.1.2.2).
const PADDING: u8 = 0x2b;

/// The JSON key of padding other than the usual.
const PADDING_KEY: &str = "_padding";

/// The JSON key of a length other than the usual, in octets.
const OCTETS_KEY: &str = "_octets";

/// The JSON keys that [`Reader::finish`] adds to the root and [`write_block`] reads.
pub(crate) const BLOCK_KEYS: [&str; 2] = [PADDING_KEY, OCTETS_KEY];

/// The bit that stands for L at a position: the padding's own. H is its inverse.
fn low(position: usize) -> bool {
    PADDING & (0x80 >> (position % 8)) != 0
}
