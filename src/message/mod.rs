//! The messages of each radio: which type a channel carries, what its messages are called, and what
//! their values mean.

mod annotations;
pub(crate) mod at;
pub(crate) mod geran;
#[cfg(any(feature = "html", test))]
pub(crate) mod identities;
mod names;
pub(crate) mod nas;
mod pool;
mod recent;
pub(crate) mod rrc;
mod selector;
mod stream;
pub mod typed;

use serde_json::Value as Json;

pub(crate) use names::misspelling;
pub use selector::Selector;
#[cfg(feature = "cli")]
pub(crate) use stream::WithValue;
pub use stream::{Decoder, Record, Warning};

use crate::base::channel::{Channel, Radio};
use crate::codec::tree::{DecodeError, EncodeError, Field, LONGEST_MESSAGE, NameVisitor, Tree};
use crate::codec::uper::table::Member;

/// What a radio's message module provides.
struct Codec {
    /// Reads the message that the tree has begun.
    decode: fn(&mut Tree) -> Result<(), DecodeError>,
    encode: fn(Channel, &Json) -> Result<Vec<u8>, EncodeError>,
    /// Visits every field that a message on the channel can have.
    names: fn(Channel, &mut NameVisitor<'_>),
    /// See [`Tree::title`].
    title: fn(&Tree) -> String,
    /// See [`Field::meaning`].
    explain: fn(Field<'_>) -> Option<String>,
}

fn codec(channel: Channel) -> &'static Codec {
    match channel.radio() {
        _ if channel == Channel::At => &at::CODEC,
        _ if channel.is_nas() => &nas::CODEC,
        Radio::Lte | Radio::LteM => &rrc::lte::CODEC,
        Radio::NbIot => &rrc::nbiot::CODEC,
        Radio::Nr => &rrc::nr::CODEC,
        Radio::Utran => &rrc::utran::CODEC,
        Radio::Geran => &geran::CODEC,
    }
}

/// Decodes one message. Octets that follow it are kept as padding.
///
/// ```
/// let tree = cellbar::decode("lte-sib14".parse()?, &[0x40, 0x40])?;
/// let bitmap = tree.find("eab-BarringBitmap-r11").ok_or("no bitmap")?;
/// assert_eq!(bitmap.span(), 6..16);
/// assert_eq!(bitmap.meaning().as_deref(), Some("bars class 3"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the message is cut short or holds an illegal value. [`decode_into`] gives the fields that came
/// before the fault.
pub fn decode(channel: Channel, bytes: &[u8]) -> Result<Tree, DecodeError> {
    let mut tree = Tree::new();
    decode_into(channel, bytes, &mut tree)?;
    Ok(tree)
}

/// Decodes one message into a tree whose memory is used again.
///
/// # Errors
/// As [`decode`]. The tree then holds the fields that came before the fault.
pub fn decode_into(channel: Channel, bytes: &[u8], tree: &mut Tree) -> Result<(), DecodeError> {
    tree.begin(channel, bytes)?;
    (codec(channel).decode)(tree)
}

/// Encodes a message from its JSON form. For the JSON of a decoded [`Tree`], the result is the octets
/// that were decoded.
///
/// # Errors
/// If a value is missing, misspelt or out of range. The error names its path and what is legal.
pub fn encode(channel: Channel, value: &Json) -> Result<Vec<u8>, EncodeError> {
    annotations::check(value)?;
    let bytes = (codec(channel).encode)(channel, value)?;
    match bytes.len() {
        1..=LONGEST_MESSAGE => Ok(bytes),
        length => Err(EncodeError::new(format!(
            "expected 1..{LONGEST_MESSAGE} octets in all, found {length}"
        ))),
    }
}

/// The wire table of a channel whose messages are ASN.1.
pub(crate) fn table(channel: Channel) -> Option<&'static Member> {
    let is = |other: &Codec| std::ptr::eq(codec(channel), other);
    match channel.radio() {
        Radio::Lte | Radio::LteM if is(&rrc::lte::CODEC) => Some(rrc::lte::root(channel)),
        Radio::NbIot if is(&rrc::nbiot::CODEC) => Some(rrc::nbiot::root(channel)),
        Radio::Nr if is(&rrc::nr::CODEC) => Some(rrc::nr::root(channel)),
        Radio::Utran if is(&rrc::utran::CODEC) => Some(rrc::utran::root(channel)),
        _ => None,
    }
}

impl Tree {
    /// A short name for the message, such as `SIB1` or `Paging`. The blocks of a message that
    /// carries several are joined with `+`, as in `SIB2+SIB3`.
    pub fn title(&self) -> String {
        (codec(self.channel()).title)(self)
    }
}

impl Field<'_> {
    /// What the value means, where it bears on access: a factor as a percentage, a bitmap as the
    /// classes that it bars, a PLMN as `001-01`, a level in dBm.
    pub fn meaning(self) -> Option<String> {
        (codec(self.tree().channel()).explain)(self)
    }
}
