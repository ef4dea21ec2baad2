//! The table that describes a record: its members, their widths and when each is sent.

use std::fmt;

use crate::codec::tree::{Label, NameVisitor, Shape, View};

/// The label of a record that has no name: the root, or an element of a list.
pub(crate) static UNNAMED: Label = Label::new("", Shape::Sequence { flags: &[] });

/// A type that a member can have.
pub(crate) trait Element {
    /// The layout of a member that says no more than its type.
    const KIND: Kind;
    /// The name by which a typed value is found in a tree, or empty.
    const TYPE_NAME: &'static str = "";
    type View<'a>: View<'a>;
}

/// One named part of a record. It starts as a mandatory part of its type's width, and the builder
/// methods say how it differs.
#[derive(Debug)]
pub(crate) struct Member {
    pub(super) label: Label,
    pub(super) kind: Kind,
    pub(super) presence: Presence,
    /// Describes the bits that say whether the member is present.
    pub(super) flag: Label,
    /// Unless all of these hold, neither the member nor its flag is sent.
    pub(super) conditions: &'static [Condition],
    pub(super) truncatable: bool,
    pub(super) spare: Option<Spare>,
    flag_names: FlagNames,
}

/// How a member's own bits are laid out.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    /// A literal bit.
    Flag,
    /// A bit that is L or H.
    LowHigh,
    Number(Width),
    Bitmap(Width),
    Octets(usize),
    /// An octet that counts the octets after it.
    CountedOctets,
    Record(&'static [Member]),
    /// `{ <record> { 1 <record> } ** 0 }`.
    Chain(&'static [Member]),
    /// A count of this many bits, then one record more than it says.
    Repeat(u8, &'static [Member]),
    /// Undescribed bits, up to the last octet that is not padding.
    Remainder,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Width {
    Fixed(usize),
    /// One bit more than the value of the earlier member with this name.
    OneMoreThan(&'static str),
    /// The value of the earlier member with this name, in units of this many bits.
    CountedBy(&'static str, usize),
}

/// What says that a member is there.
#[derive(Clone, Copy, Debug)]
pub(super) enum Presence {
    Always,
    /// A literal bit with this value.
    Bit(bool),
    High,
    /// An information element identifier, which is itself left out with the member.
    Tag(u8),
}

/// A test of an earlier member.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Condition {
    /// The record at hand has no member of this name.
    Absent(&'static str),
    /// The message has a member of this name, and the latest is neither 0 nor false.
    Set(&'static str),
    /// The message has a member of this name, and the latest has this value. A true flag is 1.
    Is(&'static str, u64),
    /// The opposite of `Is`, which also holds if there is no such member.
    IsNot(&'static str, u64),
}

/// Bits before a member that a sender sets to 0 and a receiver ignores.
#[derive(Debug)]
pub(super) struct Spare {
    pub width: usize,
    /// The JSON key of a value other than 0.
    pub key: &'static str,
    pub kept: Label,
}

/// How each kind of flag is described for one member.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FlagNames {
    pub one: &'static str,
    pub zero: &'static str,
    pub high: &'static str,
    pub tag: &'static str,
}

/// The members that have been read or written so far.
pub(super) trait Earlier {
    /// The value of the latest member of this name, from entry `since` on.
    fn latest(&self, name: &str, since: usize) -> Option<u64>;
}

impl Member {
    pub(crate) const fn new<T: Element>(name: &'static str, flag_names: FlagNames) -> Self {
        Self {
            label: label_of::<T>(name),
            kind: T::KIND,
            presence: Presence::Always,
            flag: framing(""),
            conditions: &[],
            truncatable: false,
            spare: None,
            flag_names,
        }
    }

    /// Visits these members and every one that can lie inside them.
    pub(crate) fn visit_names(members: &[Self], parent: &'static str, visit: &mut NameVisitor<'_>) {
        for Self { label, kind, .. } in members {
            visit(parent, label.name);
            if let Kind::Record(inner) | Kind::Chain(inner) | Kind::Repeat(_, inner) = kind {
                Self::visit_names(inner, label.name, visit);
            }
        }
    }

    /// A number of `width` bits.
    pub(crate) const fn bits(self, width: usize) -> Self {
        self.of(Kind::Number(Width::Fixed(width)))
    }

    /// A string of `width` bits.
    pub(crate) const fn bitmap(self, width: usize) -> Self {
        self.of(Kind::Bitmap(Width::Fixed(width)))
    }

    /// `bit (val(name) + 1)`.
    pub(crate) const fn one_bit_more_than(self, name: &'static str) -> Self {
        let width = Width::OneMoreThan(name);
        match self.kind {
            Kind::Number(_) => self.of(Kind::Number(width)),
            _ => self.of(Kind::Bitmap(width)),
        }
    }

    /// `bit (val(name) * unit)`.
    pub(crate) const fn counted_by(self, name: &'static str, unit: usize) -> Self {
        self.of(Kind::Bitmap(Width::CountedBy(name, unit)))
    }

    /// `{ L | H }` as a value of its own.
    pub(crate) const fn low_high(self) -> Self {
        self.of(Kind::LowHigh)
    }

    /// `<n : bit (width)> <record> * (val(n) + 1)`.
    pub(crate) const fn counted(self, width: u8) -> Self {
        let Kind::Chain(members) = self.kind else {
            panic!("only a list can be counted");
        };
        self.of(Kind::Repeat(width, members))
    }

    /// `{ 0 | 1 <member> }`.
    pub(crate) const fn after_1(self) -> Self {
        let name = self.flag_names.one;
        self.after(Presence::Bit(true), name)
    }

    /// `{ 0 <member> | 1 }`.
    pub(crate) const fn after_0(self) -> Self {
        let name = self.flag_names.zero;
        self.after(Presence::Bit(false), name)
    }

    /// `{ L | H <member> }`.
    pub(crate) const fn after_h(self) -> Self {
        let name = self.flag_names.high;
        self.after(Presence::High, name)
    }

    /// An optional information element with this identifier.
    pub(crate) const fn after_tag(self, tag: u8) -> Self {
        let name = self.flag_names.tag;
        self.after(Presence::Tag(tag), name)
    }

    /// Follows `width` spare bits, which JSON keeps under `key` unless they are 0.
    pub(crate) const fn after_spare(mut self, width: usize, key: &'static str) -> Self {
        let kept = Label::new("spare, not zero", Shape::KeptNumber { key });
        self.spare = Some(Spare { width, key, kept });
        self
    }

    /// The message may end before the flag, which then counts as L (TS 44.018 8.9). A member that has no
    /// flag is then absent.
    pub(crate) const fn or_truncated(mut self) -> Self {
        self.truncatable = true;
        self
    }

    pub(crate) const fn only_if(mut self, conditions: &'static [Condition]) -> Self {
        self.conditions = conditions;
        self
    }

    pub(super) const fn name(&self) -> &'static str {
        self.label.name
    }

    /// Whether the conditions hold in the record that starts at entry `record`.
    pub(super) fn applies(&self, earlier: &impl Earlier, record: usize) -> bool {
        self.conditions.iter().all(|condition| match condition {
            Condition::Absent(name) => earlier.latest(name, record).is_none(),
            Condition::Set(name) => earlier.latest(name, 0).is_some_and(|value| value != 0),
            Condition::Is(name, value) => earlier.latest(name, 0) == Some(*value),
            Condition::IsNot(name, value) => earlier.latest(name, 0) != Some(*value),
        })
    }

    const fn of(mut self, kind: Kind) -> Self {
        self.kind = kind;
        self.label = Label::typed(self.label.name, self.label.type_name, kind.shape());
        self
    }

    const fn after(mut self, presence: Presence, name: &'static str) -> Self {
        self.presence = presence;
        self.flag = framing(name);
        self
    }
}

impl Kind {
    const fn shape(self) -> Shape {
        match self {
            Self::Flag => Shape::Boolean,
            Self::LowHigh => Shape::Enumerated(&["L", "H"]),
            Self::Number(_) => Shape::Integer { min: 0 },
            Self::Bitmap(_) => Shape::BitString { fixed: true },
            Self::Octets(_) | Self::CountedOctets => Shape::OctetString,
            Self::Record(_) => Shape::Sequence { flags: &[] },
            Self::Chain(_) | Self::Repeat(..) => Shape::List,
            Self::Remainder => Shape::Raw,
        }
    }
}

impl Width {
    pub(super) fn given(self, earlier: &impl Earlier) -> usize {
        match self {
            Self::Fixed(width) => width,
            Self::OneMoreThan(name) => earlier.latest(name, 0).unwrap_or(0) as usize + 1,
            Self::CountedBy(name, unit) => earlier.latest(name, 0).unwrap_or(0) as usize * unit,
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Absent(name) => write!(f, "{name} is absent"),
            Self::Set(name) => write!(f, "{name} is set"),
            Self::Is(name, value) => write!(f, "{name} is {value}"),
            Self::IsNot(name, value) => write!(f, "{name} is not {value}"),
        }
    }
}

/// The label of a field of type `T`.
pub(crate) const fn label_of<T: Element>(name: &'static str) -> Label {
    Label::typed(name, T::TYPE_NAME, T::KIND.shape())
}

/// The label of bits that an encoder works out for itself.
pub(crate) const fn framing(description: &'static str) -> Label {
    Label::new(description, Shape::Framing { flags: &[] })
}
