//! The tables that describe a type on the wire. The build script generates them from `asn1/`.

pub(crate) use crate::tree::{Label, Shape};

pub(crate) struct Type {
    pub name: &'static str,
    pub shape: Shape,
    pub wire: Wire,
}

/// A type under a name: a member, an alternative, a list's element or a whole message.
pub(crate) struct Member {
    pub label: Label,
    pub wire: Wire,
    /// OPTIONAL or DEFAULT. An absent default stays absent, so the two need no telling apart.
    pub optional: bool,
}

impl Member {
    pub(crate) const fn new(name: &'static str, optional: bool, of: &Type) -> Self {
        Self {
            label: Label {
                name,
                type_name: of.name,
                shape: of.shape,
            },
            wire: of.wire,
            optional,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Wire {
    /// A number of fixed width, 56 bits at most: NULL, BOOLEAN, INTEGER, a short string of fixed
    /// size, or an ENUMERATED without an extension marker.
    Plain {
        bits: u8,
        max: u64,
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

pub(crate) struct Sequence {
    pub extensible: bool,
    /// The length of the preamble: the extension flag, and one flag for each optional member.
    pub flags: u8,
    pub members: &'static [Member],
    pub additions: &'static [Addition],
}

/// A `[[ ]]` group, or a lone addition.
pub(crate) struct Addition {
    pub preamble: Label,
    pub flags: u8,
    pub members: &'static [Member],
}

impl Addition {
    pub(crate) const fn new(flags: &'static [&'static str], members: &'static [Member]) -> Self {
        Self {
            preamble: Label::new("flags", Shape::Framing { flags }),
            flags: flags.len() as u8,
            members,
        }
    }
}

pub(crate) struct List {
    pub size: Size,
    pub element: Member,
}

pub(crate) struct Choice {
    pub extensible: bool,
    /// The range of the root alternatives. Additions follow them in `options`.
    pub index: Size,
    pub options: &'static [Member],
}
