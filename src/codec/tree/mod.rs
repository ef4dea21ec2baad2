//! A decoded message: fields with a name, a value and a bit span.
//!
//! The codecs fill a flat vector of [`Node`]s in wire order. A node holds a small number itself, and
//! refers to the message's own bits for any other value, so decoding allocates nothing for a field.

mod asked;
mod bits;
mod build;
mod cut_watch;
mod error;
mod field;
mod json;
#[cfg(feature = "cli")]
mod json_text;
mod name_hash;
mod node;
mod segments;
mod value;
mod view;

use bitvec::prelude::*;

pub(crate) use asked::{Asked, KeptDigest};
#[cfg(feature = "cli")]
pub(crate) use bits::hex_into;
pub(crate) use cut_watch::{ignoring_cuts_if, watch_cuts};
pub use error::{DecodeError, DecodeErrorKind, EncodeError, EncodeErrorKind};
pub use field::Field;
pub(crate) use json::{bits_from_hex, raw_from_json};
#[cfg(feature = "cli")]
pub(crate) use json_text::JsonWriter;
pub(crate) use name_hash::name_hash;
pub(crate) use node::{Absence, Label, NameVisitor, Node, Shape};
pub use segments::Segment;
pub use value::Value;
pub(crate) use view::{List, MaybeField, View, view};

use crate::Channel;

/// Bits in wire order.
pub type Bits = BitSlice<u8, Msb0>;

/// Owned bits in wire order.
pub(crate) type BitBuffer = BitVec<u8, Msb0>;

/// The longest message, in octets. X.691 splits longer strings into fragments, and the largest
/// system information message has under 400.
pub(crate) const LONGEST_MESSAGE: usize = 16_383;

/// Zero octets kept after the message, so that a reader can load a whole word at any position.
const SLACK: usize = 8;

/// See [`Tree::size_class`].
const NODES_IN_A_CLASS: usize = 16;

/// A decoded message. It serializes as X.697 JSON.
///
/// One tree can serve for any number of messages through [`decode_into`](crate::decode_into), which
/// then allocates nothing. After a failure the tree holds the fields that came before it.
#[derive(Clone, Debug)]
pub struct Tree {
    channel: Channel,
    padded: Vec<u8>,
    nodes: Vec<Node>,
    error: Option<DecodeError>,
    /// What is known to be absent from the nodes that are cut short, each with its node's index.
    absences: Vec<(usize, Absence)>,
}

impl Tree {
    /// A tree that holds no message yet.
    pub fn new() -> Self {
        Self {
            channel: Channel::LteBcchDlSch,
            padded: vec![0; SLACK],
            nodes: Vec::new(),
            error: None,
            absences: Vec::new(),
        }
    }

    /// The channel that the message was read as.
    pub fn channel(&self) -> Channel {
        self.channel
    }

    /// The message's octets.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.padded[..self.padded.len() - SLACK]
    }

    /// Why the message did not decode to its end, if it did not.
    pub fn error(&self) -> Option<&DecodeError> {
        self.error.as_ref()
    }

    /// Whether the message only ran out of bits. Its fields are then sound as far as they go, which
    /// cannot be said after any other [error](Self::error).
    pub fn is_cut_short(&self) -> bool {
        self.error.as_ref().is_some_and(|error| error.cut_short)
    }

    /// The whole message. Its name is empty.
    #[inline]
    pub fn root(&self) -> Field<'_> {
        self.field(0)
    }

    /// Every field below the root, in wire order.
    #[inline]
    pub fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        self.root().descendants()
    }

    /// The first field whose path is `path` or ends with it, such as `cellBarred` or
    /// `ac-BarringForMO-Data.ac-BarringFactor`.
    pub fn find(&self, path: &str) -> Option<Field<'_>> {
        let last = path.rsplit_once('.').map_or(path, |(_, last)| last);
        let name = if last.ends_with(']') { "" } else { last };
        let is_name = !name.is_empty() && name.len() == path.len();
        self.named(name_hash(name))
            .find(|field| if is_name { field.name() == name } else { field.path_ends_with(path) })
    }

    /// The fields below the root whose names have this [hash](name_hash()), in wire order.
    #[inline]
    pub(crate) fn named(&self, hash: u64) -> impl Iterator<Item = Field<'_>> {
        let mut from = 1;
        let next = move || {
            let index = from + position_of(self.nodes.get(from..)?, hash)?;
            from = index + 1;
            Some(self.field(index))
        };
        std::iter::from_fn(next).filter(|field| !field.is_framing())
    }

    #[inline]
    pub(crate) fn field(&self, index: usize) -> Field<'_> {
        Field::new(self, index)
    }

    /// Brings the start of a tree that another thread has filled into this processor's cache. To follow it
    /// from node to node would wait for each line of memory in turn.
    #[cfg(feature = "cli")]
    pub(crate) fn prefetch(&self) {
        // Most of a SIB1 is read, and little of a longer message.
        let count = if self.nodes.len() <= 96 { 96 } else { 12 };
        let starts = self.nodes.iter().take(count).step_by(2).map(|node| node.start);
        let ends = (self.padded.first().copied(), self.padded.last().copied());
        std::hint::black_box((starts.fold(0, u32::wrapping_add), ends, self.error.is_some()));
    }

    /// Trees of one size class have room for as many nodes, once they are [copies](Self::copy_from).
    pub(crate) fn size_class(&self) -> usize {
        self.nodes.len().div_ceil(NODES_IN_A_CLASS)
    }

    /// Makes this tree a copy of another, in the memory that it already has.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.nodes.clear();
        self.nodes.reserve_exact(other.size_class() * NODES_IN_A_CLASS);
        self.nodes.extend_from_slice(&other.nodes);
        self.padded.clone_from(&other.padded);
        self.absences.clone_from(&other.absences);
        (self.channel, self.error) = (other.channel, other.error.clone());
    }

    /// About how much memory a copy of the tree takes, in octets.
    pub(crate) fn footprint(&self) -> usize {
        size_of::<Self>()
            + self.padded.len()
            + self.size_class() * NODES_IN_A_CLASS * size_of::<Node>()
    }
}

/// Where the first node with this name is. Four at a time take a third fewer instructions.
fn position_of(nodes: &[Node], hash: u64) -> Option<usize> {
    let has_name = |node: &Node| node.label.hash == hash;
    let (groups, _) = nodes.as_chunks::<4>();
    let passed = 4 * groups.iter().take_while(|group| !group.iter().any(has_name)).count();
    Some(passed + nodes[passed..].iter().position(has_name)?)
}

impl Default for Tree {
    fn default() -> Self {
        Self::new()
    }
}
