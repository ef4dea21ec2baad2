//! Reading one field of a tree.

use std::fmt::{self, Write};
use std::iter::successors;
use std::ops::Range;

use bitvec::prelude::*;

use super::{Absence, Bits, Node, Shape, Tree, Value};

/// One field of a decoded message. It serializes as X.697 JSON.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    tree: &'a Tree,
    node: &'a Node,
    index: usize,
}

impl<'a> Field<'a> {
    #[inline]
    pub(super) fn new(tree: &'a Tree, index: usize) -> Self {
        Self { tree, node: tree.nodes.get(index).unwrap_or(Node::EMPTY), index }
    }

    /// The specification's identifier. Empty for the root and for an element of a list.
    #[inline]
    pub fn name(self) -> &'static str {
        self.node.label.name
    }

    /// The field's bits within the message, its own presence flags and length included. Bit 0 is the
    /// most significant of the first octet.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.node.start as usize..self.node.end as usize
    }

    /// The field's value.
    #[inline]
    pub fn value(self) -> Value<'a> {
        match self.listed_value() {
            Some(value) => *value,
            None => {
                std::hint::cold_path();
                Self::computed_value(self.tree, self.index)
            }
        }
    }

    /// The value, if it is in the [table](super::Label::values) of the field's label.
    #[inline]
    pub(super) fn listed_value(self) -> Option<&'static Value<'static>> {
        self.node.label.values.get(usize::from(self.node.number)).filter(|_| !self.node.unknown)
    }

    /// A value that is not in its label's table. It takes no `Field`, which a caller's loop would have
    /// to write to memory for every field.
    #[inline(never)]
    fn computed_value(tree: &'a Tree, index: usize) -> Value<'a> {
        tree.field(index).value_by_shape()
    }

    fn value_by_shape(self) -> Value<'a> {
        let number = || match self.node.number {
            Node::AS_SENT => self.unsigned(),
            number => number.into(),
        };
        match self.node.label.shape {
            _ if self.node.unknown => Value::Raw(self.bits()),
            Shape::Null => Value::Null,
            Shape::Boolean => Value::Boolean(number() != 0),
            Shape::Integer { min } => Value::Integer(min.wrapping_add_unsigned(number())),
            Shape::Decimal => self.text().parse().map_or(Value::Raw(self.bits()), Value::Integer),
            Shape::Text => Value::Text(self.text()),
            Shape::Enumerated(names) => match names.get(number() as usize) {
                Some(name) => Value::Enumerated(name),
                None => Value::Raw(self.bits()),
            },
            Shape::BitString { .. } | Shape::OctetString if !self.is_leaf() => Value::Sequence,
            Shape::BitString { .. } => Value::BitString(self.content()),
            Shape::OctetString => Value::OctetString(self.content()),
            Shape::Sequence { .. } => Value::Sequence,
            Shape::List => Value::List,
            Shape::Choice => Value::Choice,
            Shape::Raw
            | Shape::Framing { .. }
            | Shape::KeptBits { .. }
            | Shape::KeptNumber { .. } => Value::Raw(self.content()),
        }
    }

    /// The value of an INTEGER, or of a number.
    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        match self.value() {
            Value::Integer(number) => Some(number),
            _ => None,
        }
    }

    /// The value of a string of up to 64 bits, such as a cell identity, with its first bit the most
    /// significant. Also that of an integer that is not negative.
    pub fn as_unsigned(self) -> Option<u64> {
        match self.value() {
            Value::Integer(number) => number.try_into().ok(),
            Value::BitString(bits) | Value::OctetString(bits) if (1..=64).contains(&bits.len()) => {
                Some(bits.load_be())
            }
            _ => None,
        }
    }

    /// The value of a BOOLEAN, of a flag, or of RRC's `ENUMERATED {true}`.
    #[inline]
    pub fn as_bool(self) -> Option<bool> {
        match self.value() {
            Value::Boolean(flag) => Some(flag),
            Value::Enumerated(name) => name.parse().ok(),
            _ => None,
        }
    }

    /// The identifier of an ENUMERATED value, or of the alternative that a CHOICE holds.
    #[inline]
    pub fn as_name(self) -> Option<&'static str> {
        match self.value() {
            Value::Enumerated(name) => Some(name),
            Value::Choice => self.children().next().map(Self::name),
            _ => None,
        }
    }

    /// The identifiers that an ENUMERATED field may have. Empty for any other field.
    pub fn legal_names(self) -> &'static [&'static str] {
        match self.node.label.shape {
            Shape::Enumerated(names) => names,
            _ => &[],
        }
    }

    /// The bits of a BIT STRING, of an OCTET STRING, or of a part that is kept raw.
    pub fn as_bits(self) -> Option<&'a Bits> {
        match self.value() {
            Value::BitString(bits) | Value::OctetString(bits) | Value::Raw(bits) => Some(bits),
            _ => None,
        }
    }

    /// The fields directly inside this one, in wire order. Absent members are left out.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        Children::of(self)
    }

    /// The alternative that a CHOICE holds.
    #[inline]
    pub(crate) fn chosen(self) -> Option<Self> {
        matches!(self.node.label.shape, Shape::Choice).then(|| self.children().next())?
    }

    /// The member or alternative of this name, if it is present.
    #[inline]
    pub fn child(self, name: &str) -> Option<Self> {
        self.parts().find(|part| part.name() == name && !part.is_framing())
    }

    /// The field that holds this one.
    pub fn parent(self) -> Option<Self> {
        let earlier = self.tree.nodes.get(..self.index)?;
        let index = earlier.iter().rposition(|node| node.next as usize > self.index)?;
        Some(self.tree.field(index))
    }

    /// The way from the root to this field, such as `plmn-IdentityList[0].plmn-Identity.mnc`. It
    /// follows the keys of the JSON form.
    pub fn path(self) -> String {
        let (mut path, mut parent) = (String::with_capacity(128), self.tree.root());
        for child in self.lineage().skip(1) {
            let position = parent.children().take_while(|sibling| sibling.index < child.index);
            extend_path(&mut path, child.name(), || position.count());
            parent = child;
        }
        path
    }

    pub(crate) fn path_of_child(self, name: &str, position: usize) -> String {
        let mut path = self.path();
        extend_path(&mut path, name, || position);
        path
    }

    /// Whether the path is `ending`, or ends with a dot and `ending`.
    pub(crate) fn path_ends_with(self, ending: &str) -> bool {
        ending.ends_with(self.name())
            && self
                .path()
                .strip_suffix(ending)
                .is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
    }

    /// The fields at any depth inside this one, in wire order.
    #[inline]
    pub(crate) fn descendants(self) -> impl Iterator<Item = Self> {
        self.descendants_named(|_| true)
    }

    /// Those of the [descendants](Self::descendants) whose names pass a test.
    #[inline]
    pub(crate) fn descendants_named(
        self,
        test: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = Self> {
        let (tree, first) = (self.tree, self.index + 1);
        let nodes = tree.nodes.get(first..self.node.next as usize).unwrap_or_default();
        let is_wanted = move |(_, node): &(usize, &Node)| {
            test(node.label.name) && !node.label.shape.is_framing()
        };
        let inside = nodes.iter().enumerate().filter(is_wanted);
        inside.map(move |(offset, node)| Self { tree, node, index: first + offset })
    }

    /// Whether `other` is this field or lies inside it, in the very same tree.
    pub(crate) fn holds(self, other: Field<'_>) -> bool {
        std::ptr::eq(self.tree, other.tree)
            && (self.index..self.node.next as usize).contains(&other.index)
    }

    /// Whether the message is cut short inside this field, so that more of it may have followed.
    pub(crate) fn is_cut_short(self) -> bool {
        self.node.number == Node::CUT_SHORT && self.tree.is_cut_short()
    }

    /// What is known not to follow in a field that [is cut short](Self::is_cut_short).
    pub(super) fn absences(self) -> impl Iterator<Item = Absence> {
        let own = self.tree.absences.iter().filter(move |(index, _)| *index == self.index);
        own.map(|&(_, absence)| absence)
    }

    pub(crate) fn tree(self) -> &'a Tree {
        self.tree
    }

    pub(crate) fn index(self) -> usize {
        self.index
    }

    pub(crate) fn node(self) -> &'a Node {
        self.node
    }

    pub(crate) fn type_name(self) -> &'static str {
        self.node.label.type_name
    }

    /// All the bits of the span.
    #[inline]
    pub(crate) fn bits(self) -> &'a Bits {
        self.tree.padded.view_bits().get(self.span()).unwrap_or_default()
    }

    /// The bits after the head.
    #[inline]
    pub(crate) fn content(self) -> &'a Bits {
        let start = self.node.start as usize + usize::from(self.node.head);
        self.tree.padded.view_bits().get(start..self.node.end as usize).unwrap_or_default()
    }

    /// The octets of the span as text.
    fn text(self) -> &'a str {
        let octets = self.tree.padded.get(self.span().start / 8..self.span().end / 8);
        octets.and_then(|octets| str::from_utf8(octets).ok()).unwrap_or_default()
    }

    /// The content as a number. It must have at most 56 bits.
    #[inline]
    pub(crate) fn unsigned(self) -> u64 {
        let start = self.node.start as usize + usize::from(self.node.head);
        self.bits_at(start, (self.node.end as usize).saturating_sub(start))
    }

    /// The bits of the span, 56 at a time.
    #[inline]
    pub(crate) fn words(self) -> impl Iterator<Item = u64> {
        let Range { mut start, end } = self.span();
        std::iter::from_fn(move || {
            let width = (start < end).then(|| (end - start).min(56))?;
            start += width;
            Some(self.bits_at(start - width, width))
        })
    }

    #[inline]
    fn bits_at(self, start: usize, width: usize) -> u64 {
        let octets = self.tree.padded.get(start / 8..).and_then(<[u8]>::first_chunk);
        let word = octets.map_or(0, |octets| u64::from_be_bytes(*octets)) << (start % 8);
        word.unbounded_shr(64u32.saturating_sub(width as u32))
    }

    /// The children and the framing between them.
    #[inline]
    pub(crate) fn parts(self) -> Parts<'a> {
        let nodes = self.tree.nodes.get(..self.node.next as usize).unwrap_or_default();
        Parts { tree: self.tree, nodes, index: self.index + 1 }
    }

    #[inline]
    pub(super) fn is_framing(self) -> bool {
        self.node.label.shape.is_framing()
    }

    #[inline]
    pub(super) fn is_leaf(self) -> bool {
        self.node.next as usize == self.index + 1
    }

    /// The root, and every field on the way down to this one.
    fn lineage(self) -> impl Iterator<Item = Self> {
        successors(Some(self.tree.root()), move |field| field.parts().find(|part| part.holds(self)))
    }
}

/// See [`Field::parts`].
#[derive(Clone)]
pub(crate) struct Parts<'a> {
    tree: &'a Tree,
    /// The tree's nodes, as far as the end of the parent.
    nodes: &'a [Node],
    index: usize,
}

impl<'a> Iterator for Parts<'a> {
    type Item = Field<'a>;

    #[inline]
    fn next(&mut self) -> Option<Field<'a>> {
        let (node, index) = (self.nodes.get(self.index)?, self.index);
        self.index = node.next as usize;
        Some(Field { tree: self.tree, node, index })
    }
}

/// See [`Field::children`].
#[derive(Clone)]
pub(super) struct Children<'a>(Parts<'a>);

impl<'a> Children<'a> {
    #[inline]
    pub(super) fn of(parent: Field<'a>) -> Self {
        Self(parent.parts())
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Field<'a>;

    #[inline]
    fn next(&mut self) -> Option<Field<'a>> {
        self.0.find(|part| !part.is_framing())
    }
}

fn extend_path(path: &mut String, name: &str, position: impl FnOnce() -> usize) {
    if name.is_empty() {
        // Writing to a string cannot fail.
        let _ = write!(path, "[{}]", position());
        return;
    }
    if !path.is_empty() {
        path.push('.');
    }
    path.push_str(name);
}

impl fmt::Debug for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {} (bits {:?})", self.path(), self.value(), self.span())
    }
}
