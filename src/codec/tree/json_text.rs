//! A tree's JSON, written straight to text.
//!
//! The result is what serde_json makes of a tree, and a test holds the two to each other. This way is
//! several times as fast. The text of most fields, such as `"cellBarred":"notBarred",`, follows from
//! the field's label and number alone. So it is made once, and from then on copied in one move.

use super::bits::{hex_into, hex_length, write_hex};
use super::{Bits, Field, Node, Shape, Tree, Value};

/// The room for one prepared text. A longer one is made afresh each time.
const TEXT_BYTES: usize = 64;
/// How many prepared texts are kept. Each has one place, and replaces the text that was there.
const PLACES: usize = 1 << 15;
/// A tree whose JSON is longer than this is left to serde_json.
const MOST_BYTES: usize = 1 << 16;

type Buffer = [u8; MOST_BYTES + TEXT_BYTES];

/// Writes trees as JSON.
pub(crate) struct JsonWriter {
    texts: Texts,
    buffer: Box<Buffer>,
    /// A text that serde_json has made.
    piece: Vec<u8>,
}

/// The prepared texts, and an entry for each at the [place](place_of) of its key.
struct Texts {
    entries: Box<[Entry; PLACES]>,
    /// They are filled from the start, so that those in use lie close together in memory.
    texts: Box<[[u8; TEXT_BYTES]; PLACES]>,
    filled: u16,
}

#[derive(Clone, Copy)]
struct Entry {
    /// See [`key_of`]. It is 0 if the place is free.
    key: u64,
    /// The index in [`Texts::texts`].
    text: u16,
    length: u8,
    extent: Extent,
}

/// How much of a node a text covers.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    /// Its key and the opening bracket.
    List,
    /// Its key and the opening brace.
    Object,
    /// All of it, with a comma at the end. Framing that JSON leaves out has no text.
    Whole,
    /// Its key alone, since its value lies in the message's bits.
    KeyOnly,
}

impl JsonWriter {
    pub(crate) fn new() -> Self {
        let entries = boxed(Entry { key: 0, text: 0, length: 0, extent: Extent::Whole });
        Self {
            texts: Texts { entries, texts: boxed([0; _]), filled: 0 },
            buffer: boxed(0),
            piece: Vec::new(),
        }
    }

    pub(crate) fn write(&mut self, tree: &Tree) -> &[u8] {
        if let Some(length) = write_tree(tree, &mut self.texts, &mut self.buffer, &mut self.piece) {
            return &self.buffer[..length];
        }
        self.piece.clear();
        serialize(tree, &mut self.piece);
        &self.piece
    }
}

/// How far a tree has been written.
struct Progress {
    /// The next node, and the length of the text.
    index: usize,
    at: usize,
    /// The innermost container, and how many are around it.
    inner: Container,
    depth: usize,
}

/// The containers around the innermost. No message nests nearly so deep.
type Outer = [Container; 64];

impl Progress {
    /// Goes past a node whose text has been written as far as `extent`, and closes what ends with it.
    ///
    /// Every value gets a comma after it, and a closing bracket takes the place of the last.
    #[inline(always)]
    fn pass(
        &mut self,
        node: &Node,
        extent: Extent,
        outer: &mut Outer,
        out: &mut Buffer,
    ) -> Option<()> {
        self.index += 1;
        if matches!(extent, Extent::Object | Extent::List) {
            *outer.get_mut(self.depth)? = self.inner;
            self.inner = Container::new(node.next, extent == Extent::Object);
            self.depth += 1;
        }
        while self.index == self.inner.end() {
            let last = self.at.wrapping_sub(1) % MOST_BYTES;
            let at = last + usize::from(out[last] != b',');
            out[at..at + 2].copy_from_slice(if self.inner.has_keys() { b"}," } else { b"]," });
            (self.at, self.depth) = (at + 2, self.depth.wrapping_sub(1));
            self.inner = *outer.get(self.depth)?;
            (self.at < MOST_BYTES).then_some(())?;
        }
        Some(())
    }
}

/// Returns the length of the text, or `None` if it does not fit. The root is written as the one element of
/// a list without brackets.
fn write_tree(
    tree: &Tree,
    texts: &mut Texts,
    out: &mut Buffer,
    piece: &mut Vec<u8>,
) -> Option<usize> {
    let mut progress = Progress { index: 0, at: 0, inner: Container(u32::MAX - 1), depth: 0 };
    let outer = &mut [Container(0); _];
    loop {
        let has_key_text;
        (progress, has_key_text) =
            write_prepared(&tree.nodes, progress, &texts.entries, &texts.texts, outer, out)?;
        let Some(node) = tree.nodes.get(progress.index) else { return progress.at.checked_sub(1) };
        let mut extent = Extent::KeyOnly;
        if !has_key_text {
            extent = texts.prepare(tree, progress.index, progress.inner.has_keys(), piece);
            progress.at = put(piece, out, progress.at)?;
        }
        if extent == Extent::KeyOnly {
            let field = tree.field(progress.index);
            // A string that holds an encoding, or a part that is cut short, has no listed value.
            (extent, progress.at) = match (!field.is_leaf()).then(|| field.value()) {
                Some(Value::List) => (Extent::List, put(b"[", out, progress.at)?),
                Some(Value::Sequence | Value::Choice) => {
                    (Extent::Object, put(b"{", out, progress.at)?)
                }
                _ => {
                    progress.index = node.next as usize - 1;
                    (Extent::Whole, write_value(field, out, progress.at, piece)?)
                }
            };
        }
        (progress.at < MOST_BYTES).then_some(())?;
        progress.pass(node, extent, outer, out)?;
    }
}

/// Writes nodes for as long as their texts are prepared. It calls nothing, and so keeps all in registers.
/// Also returns whether it has written the key of the node at which it stops.
#[inline(never)]
fn write_prepared(
    nodes: &[Node],
    mut progress: Progress,
    entries: &[Entry; PLACES],
    texts: &[[u8; TEXT_BYTES]; PLACES],
    outer: &mut Outer,
    out: &mut Buffer,
) -> Option<(Progress, bool)> {
    while let Some(node) = nodes.get(progress.index) {
        let key = key_of(node, progress.inner.has_keys());
        let entry = &entries[place_of(key)];
        if entry.key != key {
            break;
        }
        let at = progress.at % MOST_BYTES;
        out[at..at + TEXT_BYTES].copy_from_slice(&texts[usize::from(entry.text) % PLACES]);
        progress.at = at + usize::from(entry.length);
        (progress.at < MOST_BYTES).then_some(())?;
        if entry.extent == Extent::KeyOnly {
            return Some((progress, true));
        }
        progress.pass(node, entry.extent, outer, out)?;
    }
    Some((progress, false))
}

/// An object or a list that is being written, packed to take one register.
#[derive(Clone, Copy)]
struct Container(u32);

impl Container {
    fn new(end: u32, has_keys: bool) -> Self {
        Self(end * 2 + u32::from(has_keys))
    }

    /// The index of the first node after it.
    fn end(self) -> usize {
        self.0 as usize / 2
    }

    fn has_keys(self) -> bool {
        self.0 % 2 == 1
    }
}

/// All that a node's text depends on: the address of its static label, its number, its flag, and whether it
/// is a member of an object. Labels are aligned and lie far closer together than 2^48, so the sum tells any
/// two apart.
#[inline(always)]
fn key_of(node: &Node, has_key: bool) -> u64 {
    let rest = u64::from(node.number) << 48 | u64::from(node.unknown) << 1 | u64::from(has_key);
    (std::ptr::from_ref(node.label).addr() as u64).wrapping_add(rest)
}

#[inline(always)]
fn place_of(key: u64) -> usize {
    (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - PLACES.ilog2())) as usize
}

impl Texts {
    /// Makes the text of the node at `index` in `piece`, and keeps it if it fits.
    #[cold]
    fn prepare(&mut self, tree: &Tree, index: usize, has_key: bool, piece: &mut Vec<u8>) -> Extent {
        let field = tree.field(index);
        piece.clear();
        let extent = start_text(field, has_key, piece);
        if piece.len() <= TEXT_BYTES {
            let key = key_of(field.node(), has_key);
            let entry = &mut self.entries[place_of(key)];
            if entry.key == 0 {
                entry.text = self.filled;
                self.filled += 1;
            }
            *entry = Entry { key, text: entry.text, length: piece.len() as u8, extent };
            self.texts[usize::from(entry.text)][..piece.len()].copy_from_slice(piece);
        }
        extent
    }
}

/// Writes as much of a node as does not depend on the message's bits.
fn start_text(field: Field<'_>, has_key: bool, out: &mut Vec<u8>) -> Extent {
    let Some(key) = field.json_key().filter(|_| has_key || !field.is_framing()) else {
        return Extent::Whole;
    };
    if has_key {
        serialize(&key, out);
        out.push(b':');
    }
    let (extent, last) = match field.listed_value() {
        Some(Value::Sequence | Value::Choice) => (Extent::Object, b'{'),
        Some(Value::List) => (Extent::List, b'['),
        None if !matches!(field.node().label.shape, Shape::KeptNumber { .. }) => {
            return Extent::KeyOnly;
        }
        _ => {
            serialize(&field, out);
            (Extent::Whole, b',')
        }
    };
    out.push(last);
    extent
}

/// Writes a field's value, with all that is inside it, and returns where it ends.
fn write_value(
    field: Field<'_>,
    out: &mut Buffer,
    mut at: usize,
    piece: &mut Vec<u8>,
) -> Option<usize> {
    let (node, width) = (field.node(), field.span().len());
    // The usual case, such as an area code or a cell identity.
    if matches!(node.label.shape, Shape::BitString { fixed: true })
        && node.head == 0
        && (1..=56).contains(&width)
    {
        let octets = (field.unsigned() << (64 - width)).to_be_bytes();
        let digits = 2 * width.div_ceil(8);
        let text = out.get_mut(at..at + 19)?;
        text[0] = b'"';
        hex_into(&octets, &mut text[1..17]);
        text[digits + 1..digits + 3].copy_from_slice(b"\",");
        return Some(at + digits + 3);
    }
    match (node.label.shape, field.value()) {
        (Shape::BitString { fixed: true }, Value::BitString(bits))
        | (_, Value::OctetString(bits)) => {
            at = put(b"\"", out, at)?;
            at = put_hex(bits, out, at)?;
            return put(b"\",", out, at);
        }
        (_, Value::Raw(bits)) => {
            at = put(br#"{"_raw":""#, out, at)?;
            at = put_hex(bits, out, at)?;
            if bits.len().is_multiple_of(8) {
                return put(b"\"},", out, at);
            }
            piece.clear();
            serialize(&bits.len(), piece);
            at = put(br#"","_bits":"#, out, at)?;
            at = put(piece, out, at)?;
            return put(b"},", out, at);
        }
        _ => {}
    }
    piece.clear();
    serialize(&field, piece);
    piece.push(b',');
    put(piece, out, at)
}

fn put_hex(bits: &Bits, out: &mut Buffer, at: usize) -> Option<usize> {
    let end = at + hex_length(bits);
    write_hex(bits, out.get_mut(at..end)?);
    Some(end)
}

#[inline(always)]
fn put(text: &[u8], out: &mut Buffer, at: usize) -> Option<usize> {
    out.get_mut(at..at + text.len())?.copy_from_slice(text);
    Some(at + text.len())
}

fn serialize(value: &impl serde::Serialize, out: &mut Vec<u8>) {
    // Neither a field nor a vector can make this fail.
    let _ = serde_json::to_writer(out, value);
}

/// An array that is too large to be built on the stack.
fn boxed<T: Copy, const N: usize>(value: T) -> Box<[T; N]> {
    vec![value; N].try_into().unwrap_or_else(|_| unreachable!("the vector has N items"))
}

#[cfg(test)]
mod tests;
