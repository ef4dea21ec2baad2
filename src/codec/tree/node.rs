//! What a tree stores for each field.

use super::{Value, name_hash};

/// What is known of a field before any message is read. `hash` and `values` follow from `name` and
/// `shape`, so make a new label to change either.
#[derive(Debug)]
pub(crate) struct Label {
    /// The specification's identifier. Empty for the root and for an element of a list.
    pub name: &'static str,
    /// The name of the field's type, or empty if it has none.
    pub type_name: &'static str,
    pub shape: Shape,
    /// The [`name_hash()`] of `name`, so that a search compares one number for each field.
    pub hash: u64,
    /// The field's value for each small [`Node::number`]. Looking a value up takes a third of the time
    /// of a `match` on the shape. A value that is not here is worked out from the shape.
    pub values: &'static [Value<'static>],
}

impl Label {
    pub(crate) const fn new(name: &'static str, shape: Shape) -> Self {
        Self::typed(name, "", shape)
    }

    pub(crate) const fn typed(name: &'static str, type_name: &'static str, shape: Shape) -> Self {
        Self { name, type_name, shape, hash: name_hash(name), values: shape.values() }
    }
}

/// Takes the name of a field that a message can have, after that of the nearest named field around it.
pub(crate) type NameVisitor<'a> = dyn FnMut(&'static str, &'static str) + 'a;

/// How a node's bits make a value. Its *content* is its span without the first [`Node::head`] bits.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    Null,
    /// True if [`Node::number`] is not 0.
    Boolean,
    /// `min` plus [`Node::number`].
    Integer {
        min: i64,
    },
    /// The content is a number in decimal digits.
    Decimal,
    /// The content is UTF-8.
    Text,
    /// The name at [`Node::number`].
    Enumerated(&'static [&'static str]),
    /// The content. JSON gives the length too unless it is `fixed`.
    BitString {
        fixed: bool,
    },
    /// The content, or the node's children if it holds an encoding.
    OctetString,
    /// Named children. `flags` describes each bit of the head.
    Sequence {
        flags: &'static [&'static str],
    },
    /// Unnamed children. The head is their count.
    List,
    /// One named child. The head is its index.
    Choice,
    /// A part that is not described: `{"_raw": ...}` in JSON.
    Raw,
    /// Bits that carry no value and that an encoder works out for itself: a flag, a length, the
    /// usual padding. It is no field, and the label's name describes it. If there are `flags`, they
    /// describe its first bits one by one.
    Framing {
        flags: &'static [&'static str],
    },
    /// Framing that an encoder would not choose by itself, such as odd padding. JSON keeps its bits
    /// under `key`, which starts with `_`.
    KeptBits {
        key: &'static str,
    },
    /// The same for framing that stands for [`Node::number`].
    KeptNumber {
        key: &'static str,
    },
}

/// The integers that most fields hold, from [`LEAST_INTEGER`] up.
static INTEGERS: [Value<'static>; 1280] = {
    let (mut values, mut index) = ([Value::Null; 1280], 0);
    while index < values.len() {
        values[index] = Value::Integer(LEAST_INTEGER + index as i64);
        index += 1;
    }
    values
};
const LEAST_INTEGER: i64 = -256;

impl Shape {
    /// See [`Label::values`].
    pub(crate) const fn values(self) -> &'static [Value<'static>] {
        match self {
            Self::Null => &[Value::Null],
            Self::Boolean => &[Value::Boolean(false), Value::Boolean(true)],
            Self::Integer { min: min @ LEAST_INTEGER..1024 } => {
                INTEGERS.split_at((min - LEAST_INTEGER) as usize).1
            }
            Self::Sequence { .. } => &[Value::Sequence],
            Self::List => &[Value::List],
            Self::Choice => &[Value::Choice],
            _ => &[],
        }
    }

    /// Whether a node of this shape is no field, but only serves the encoding.
    #[inline]
    pub(crate) fn is_framing(&self) -> bool {
        matches!(self, Self::Framing { .. } | Self::KeptBits { .. } | Self::KeptNumber { .. })
    }
}

/// One field or piece of framing. A node's descendants follow it, and with its head they cover its
/// span exactly.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub label: &'static Label,
    /// The first bit.
    pub start: u32,
    /// The bit after the last.
    pub end: u32,
    /// The index of the first node that is not a descendant, or [`Node::OPEN`].
    pub next: u32,
    /// See [`Shape`]. For [`Shape::Raw`] and [`Shape::KeptBits`], a number other than 0 is appended
    /// to the JSON key to tell siblings apart. For an `unknown` node, which addition it is, from 1.
    pub number: u16,
    /// How many leading bits are framing.
    pub head: u8,
    /// The value of an enumeration or a CHOICE is from a later release, so the whole span is kept raw.
    pub unknown: bool,
}

impl Node {
    /// `next` while the node's children are still being read.
    pub(crate) const OPEN: u32 = 0;

    /// `number` of a value whose number was not stored, and has to be read from its content.
    pub(crate) const AS_SENT: u16 = u16::MAX - 1;

    /// The widest number that is stored, in bits. A wider one could be taken for one of these constants.
    pub(crate) const STORED_BITS: u8 = 15;

    /// `number` of a string that should hold an encoding, and does not.
    pub(crate) const UNREADABLE: u16 = u16::MAX;

    /// `number` of a node with children inside which the message is cut short.
    pub(crate) const CUT_SHORT: u16 = u16::MAX - 2;

    /// Stands in for the root of a tree that holds no message.
    pub(super) const EMPTY: &Self = &Self {
        label: &Label::new("", Shape::Sequence { flags: &[] }),
        start: 0,
        end: 0,
        next: 1,
        number: 0,
        head: 0,
        unknown: false,
    };
}

/// What a message that is cut short has already said will not follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Absence {
    /// A member or an alternative.
    Member(&'static str),
    /// The elements of a list from this position on.
    ElementsFrom(usize),
}
