//! The tables that describe a type on the wire. The build script generates them from `asn1/`.

use crate::codec::tree::NameVisitor;
pub(crate) use std::num::NonZeroU64;

pub(crate) use super::reader::Reader;
pub(crate) use crate::codec::tree::{Label, Shape, Value};

pub(crate) struct Type {
    pub name: &'static str,
    pub shape: Shape,
    pub wire: Wire,
    /// The values of an ENUMERATED. See [`Label::values`].
    pub values: &'static [Value<'static>],
}

/// A type under a name: a member, an alternative, a list's element or a whole message.
pub(crate) struct Member {
    pub label: Label,
    pub wire: Wire,
    /// OPTIONAL or DEFAULT. An absent default stays absent, so the two need no telling apart.
    pub optional: bool,
}

impl Member {
    /// `hash` is that of `name`. The build script works it out, which is quicker than the compiler.
    pub(crate) const fn new(name: &'static str, hash: u64, optional: bool, of: &Type) -> Self {
        let values = if of.values.is_empty() { of.shape.values() } else { of.values };
        let label = Label { name, type_name: of.name, shape: of.shape, hash, values };
        Self { label, wire: of.wire, optional }
    }

    /// Visits this field and every one that can lie inside it.
    pub(crate) fn visit_names(&self, parent: &'static str, visit: &mut NameVisitor<'_>) {
        let name = self.label.name;
        visit(parent, name);
        let parent = if name.is_empty() { parent } else { name };
        let mut inside = |member: &Self| member.visit_names(parent, visit);
        match self.wire {
            Wire::String(text) => text.containing.iter().for_each(inside),
            Wire::Sequence(of) => {
                let added = of.additions.iter().flat_map(|addition| addition.members);
                of.members.iter().chain(added).for_each(inside);
            }
            Wire::List(of) => inside(&of.element),
            Wire::Choice(of) => of.options.iter().for_each(inside),
            Wire::Plain { .. } | Wire::Enumerated(_) | Wire::Undescribed => {}
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Wire {
    /// A number of fixed width, 56 bits at most: NULL, BOOLEAN, INTEGER, a short string of fixed
    /// size, or an ENUMERATED without an extension marker.
    Plain {
        bits: u8,
        /// The highest legal number, unless all are legal.
        max: Option<NonZeroU64>,
    },
    /// An ENUMERATED with an extension marker, and the range of its root.
    Enumerated(Size),
    String(&'static Text),
    Sequence(&'static Sequence),
    List(&'static List),
    Choice(&'static Choice),
    /// The rest of the enclosing encoding.
    Undescribed,
}

/// A range of lengths or indices, sent as the offset from `min` in `bits` bits.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub min: u16,
    pub max: u16,
    pub bits: u8,
}

/// A BIT STRING or OCTET STRING.
pub(crate) struct Text {
    /// 1 or 8 bits.
    pub unit: u8,
    pub size: Option<Size>,
    pub containing: Option<Member>,
}

/// Reads a value of one type under a label at a position. See [`reader`]. A type without one is
/// read by a loop over its table.
pub(crate) type Read = fn(&mut Reader<'_>, &'static Label, u32) -> Option<u32>;

pub(crate) struct Sequence {
    pub extensible: bool,
    /// The length of the preamble: the extension flag, and one flag for each optional member.
    pub flags: u8,
    pub members: &'static [Member],
    pub additions: &'static [Addition],
    pub read: Option<Read>,
}

/// A `[[ ]]` group, or a lone addition.
pub(crate) struct Addition {
    pub preamble: Label,
    pub flags: u8,
    pub members: &'static [Member],
    pub read: Option<Read>,
}

impl Addition {
    pub(crate) const fn new(
        flags: &'static [&'static str],
        members: &'static [Member],
        read: Option<Read>,
    ) -> Self {
        Self {
            preamble: Label::new("flags", Shape::Framing { flags }),
            flags: flags.len() as u8,
            members,
            read,
        }
    }
}

pub(crate) struct List {
    pub size: Size,
    pub element: Member,
    pub read: Option<Read>,
}

pub(crate) struct Choice {
    pub extensible: bool,
    /// The range of the root alternatives. Additions follow them in `options`.
    pub index: Size,
    pub options: &'static [Member],
    pub read: Option<Read>,
}

/// The [`Read`] of a static SEQUENCE, group, CHOICE or list, whose root members have these positions.
///
/// It is the reader's loop over the members, written out. The compiler then knows each member's
/// table entry, and leaves only the work that the member needs. It is a function and no closure,
/// since only then does the compiler see that adding a node leaves the reader's own fields unchanged.
macro_rules! reader {
    ($kind:ident $table:expr, $($position:literal)*) => {{
        fn read(reader: &mut Reader<'_>, label: &'static Label, at: u32) -> Option<u32> {
            reader!(@$kind reader, label, &$table, at, $($position)*)
        }
        read
    }};
    (@sequence $reader:ident, $label:ident, $table:expr, $at:ident, $($position:literal)*) => {
        $reader.sequence($label, $table, $at, #[inline(always)] |_reader, _ahead, at| {
            $(let at = _reader.member(&$table.members[$position], _ahead, at)?;)*
            Some(at)
        })
    };
    (@group $reader:ident, $label:ident, $table:expr, $at:ident, $($position:literal)*) => {
        $reader.group($label, $table, $at, #[inline(always)] |reader, ahead, at| {
            $(let at = reader.member(&$table.members[$position], ahead, at)?;)*
            Some(at)
        })
    };
    (@choice $reader:ident, $label:ident, $table:expr, $at:ident, $($position:literal)*) => {
        $reader.choice($label, $table, $at, #[inline(always)] |reader, index, at| match index {
            $($position => reader.value(&$table.options[$position], at),)*
            _ => None,
        })
    };
    (@list $reader:ident, $label:ident, $table:expr, $at:ident,) => {
        $reader.list($label, $table, $at)
    };
}
pub(crate) use reader;
