//! Names and values, as every notation's parser yields them.

use crate::capture::{Error, ErrorKind};

/// How deep a text may nest. The deepest message, a SIB1 with all its extensions, takes about 50 levels
/// in tshark's JSON.
pub(super) const DEEPEST: usize = 128;

/// A word of the text, and what stands under it. A value is a node too, so `cellBarred barred` and
/// `<cellBarred><barred/></cellBarred>` give the same two nodes.
#[derive(Clone, Debug)]
pub(super) struct Node {
    pub kind: Kind,
    pub text: String,
    pub children: Vec<Node>,
    /// Whether the text shows that no further children follow. A partial paste leaves nodes open.
    pub is_closed: bool,
}

/// How a node's text was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// An identifier. It is empty for brackets that have no name in front.
    Name,
    /// A number, a JSON string or the text of an XML element. Only the type can tell what it spells.
    Literal,
    /// The digits of `'0101'B`.
    Bits,
    /// The digits of `'5A'H`.
    Hex,
    /// What Wireshark's tree shows after a field's name, such as `-140dBm (-70)`.
    Shown,
    /// A field's value in tshark's JSON: a number, an index, or octets with colons between them.
    Exported,
}

impl Node {
    pub(super) fn new(kind: Kind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into(), children: Vec::new(), is_closed: true }
    }

    pub(super) fn named(name: impl Into<String>, children: Vec<Self>) -> Self {
        Self { children, ..Self::new(Kind::Name, name) }
    }

    pub(super) fn is_name(&self) -> bool {
        self.kind == Kind::Name
    }

    /// Whether it only wraps a value: it is a pair of brackets, or the name of a type, which begins with a
    /// capital letter (X.680 12.2).
    pub(super) fn is_wrapper(&self) -> bool {
        self.is_name()
            && !self.text.starts_with(|c: char| !c.is_ascii_uppercase())
            && !["TRUE", "FALSE", "NULL"].iter().any(|word| word.eq_ignore_ascii_case(&self.text))
    }

    pub(super) fn content(&self) -> Content<'_> {
        Content { nodes: &self.children, is_closed: self.is_closed }
    }
}

/// The nodes that make one value.
#[derive(Clone, Copy)]
pub(super) struct Content<'a> {
    pub nodes: &'a [Node],
    pub is_closed: bool,
}

impl<'a> Content<'a> {
    /// The value that a node is by itself, as an element of a list can be.
    pub(super) fn of(node: &'a Node) -> Self {
        Self { nodes: std::slice::from_ref(node), is_closed: true }
    }

    /// The nodes without the summary that Wireshark puts beside a name.
    pub(super) fn parts(self) -> impl Iterator<Item = &'a Node> + Clone {
        self.nodes.iter().filter(|node| !matches!(node.kind, Kind::Shown | Kind::Exported))
    }

    /// The same value without the wrappers around it.
    pub(super) fn unwrapped(mut self) -> Self {
        while let [only] = self.nodes
            && only.is_wrapper()
            && (only.text.is_empty() || !only.children.is_empty())
        {
            self = only.content();
        }
        self
    }
}

pub(super) fn too_deep() -> Error {
    let detail = format!("the limit is {DEEPEST} levels");
    Error::of_kind(ErrorKind::Limit, "the decoded text nests too deeply").detail(detail)
}
