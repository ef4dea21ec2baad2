//! What each bit of a message is for.

use std::ops::Range;

use super::{Field, Shape, Tree, Value};

/// Consecutive bits with one purpose. See [`Tree::segments`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Segment<'a> {
    /// Which bits.
    pub span: Range<usize>,
    /// The field that they belong to.
    pub field: Field<'a>,
    /// What they do for that field, such as `length` or `p-Max present`. `None` if they are its value.
    pub framing: Option<&'static str>,
}

impl Tree {
    /// The message cut into values and framing (presence flags, indices, lengths and padding). The
    /// segments are in order, none is empty, and together they cover every bit once, even after a
    /// failure.
    pub fn segments(&self) -> Vec<Segment<'_>> {
        let mut segments = Vec::new();
        collect(self.root(), self.root(), &mut segments);
        segments
    }
}

/// Adds the segments of `part`, which is the field `owner` or a piece of its framing.
fn collect<'a>(part: Field<'a>, owner: Field<'a>, segments: &mut Vec<Segment<'a>>) {
    let Range { start, end } = part.span();
    let mut position = start;
    let mut cut = |until: usize, framing| {
        let until = until.min(end);
        if until > position {
            segments.push(Segment { span: position..until, field: owner, framing });
            position = until;
        }
    };
    let (flags, head) = match part.node().label.shape {
        // Of all framing, only an extension bitmap has a head (X.691 19.8).
        Shape::Framing { flags } => (flags, "length of the extension bitmap"),
        Shape::KeptNumber { .. } => (&[][..], "length of the extension bitmap"),
        Shape::Sequence { flags } => (flags, "length"),
        Shape::Choice => (&[][..], "choice index"),
        Shape::List => (&[][..], "count"),
        Shape::Enumerated(_) => (&[][..], "extension flag"),
        _ => (&[][..], "length"),
    };
    let head_end = start + usize::from(part.node().head);
    let flags_end = if part.is_framing() { end } else { head_end };
    for (until, flag) in (start + 1..=flags_end).zip(flags) {
        cut(until, Some(flag));
    }
    cut(head_end, Some(head));
    if part.is_framing() {
        cut(end, Some(part.name()));
    } else if !matches!(part.value(), Value::Sequence | Value::List | Value::Choice) {
        cut(end, None);
    }
    for inner in part.parts() {
        collect(inner, if inner.is_framing() { part } else { inner }, segments);
    }
}
