//! What a BCH transport block carries (TS 25.331 8.1.1.1.3, 10.2.48).

use std::fmt;

use super::blocks;
use super::view::{BcchBchMessage, FirstSegment, LastSegment, LastSegmentShort};
use crate::base::channel::Channel;
use crate::codec::tree::{Bits, Field, MaybeField, Tree, View};

/// Where a piece belongs in its block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Heading {
    /// `None` for `extensionType`, which only the schedule can resolve.
    pub block: Option<Channel>,
    /// From 0.
    pub index: usize,
    /// How many segments the block has, unless the piece is from its middle.
    pub count: Option<usize>,
}

/// The system frame number that an `sfn-Prime` stands for.
pub(super) fn frame_number(sfn_prime: MaybeField<'_>) -> Option<u16> {
    u16::try_from(sfn_prime.integer()? * 2).ok()
}

/// The system frame number at which a transport block starts.
pub(super) fn sfn(tree: &Tree) -> Option<u16> {
    frame_number(BcchBchMessage::of(tree.root()).message().sfn_prime())
}

/// The segments and whole blocks of a transport block, in wire order.
pub(super) fn pieces(tree: &Tree) -> impl Iterator<Item = (Heading, &Bits)> {
    tree.fields().filter_map(piece)
}

/// Every kind of piece has a type, perhaps a count or an index, and last its data.
fn piece(field: Field<'_>) -> Option<(Heading, &Bits)> {
    let number = |place: MaybeField<'_>| usize::try_from(place.integer()?).ok();
    let (first, later) = (FirstSegment::of(field), LastSegment::of(field));
    let block = blocks::named(first.sib_type().identifier()?);
    let is_last =
        [LastSegment::TYPE_NAME, LastSegmentShort::TYPE_NAME].contains(&field.type_name());
    let (index, count) = match number(later.segment_index()) {
        Some(index) => (index, is_last.then_some(index + 1)),
        None => (0, number(first.seg_count()).or(Some(1))),
    };
    let heading = Heading { block, index, count };
    Some((heading, field.children().last()?.content()))
}

/// `BCH[MIB, SIB7]`, `BCH[SIB5 3/3, extensionType 1/2]` or `BCH[]`.
pub(super) fn title(tree: &Tree) -> String {
    let pieces = pieces(tree).map(|(heading, _)| heading.to_string());
    format!("BCH[{}]", pieces.collect::<Vec<_>>().join(", "))
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.block.map_or("extensionType".into(), blocks::name))?;
        match self.count {
            Some(1) => Ok(()),
            Some(count) => write!(f, " {}/{count}", self.index + 1),
            None => write!(f, " {}/?", self.index + 1),
        }
    }
}
