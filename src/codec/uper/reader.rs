//! The reader's state, and the steps that need no table: taking bits and adding nodes.

use super::fault::{Fault, Location};
use crate::codec::tree::{Label, Node};

/// Each method takes the position of what it reads and returns the position after it, or records a
/// fault and returns `None`. Passing the position along keeps it in a register.
pub(crate) struct Reader<'a> {
    /// The message, and enough zeros after it to load a word anywhere.
    pub(super) bytes: &'a [u8],
    pub(super) nodes: Vec<Node>,
    /// The end of the innermost complete encoding.
    pub(super) limit: u32,
    /// Whether `limit` is only where the octets stop, and no length says that the encoding ends there.
    /// To run out of bits then means that the message is cut short, not that it is malformed.
    pub(super) is_open_ended: bool,
    pub(super) fault: Option<(Location, Fault)>,
}

/// Bits that have been loaded ahead of the position, so that one load serves several small members.
#[derive(Default)]
pub(crate) struct Lookahead {
    /// The presence flags of the optional members that are still to come, from the top bit down.
    pub(super) presence: u64,
    /// The bits from the position on, from the top bit down.
    word: u64,
    /// How many of those are valid.
    pub(super) loaded: u8,
}

impl Lookahead {
    /// For the start of a SEQUENCE or a group, whose first bits are `flags` flags.
    #[inline(always)]
    pub(super) fn after(word: u64, flags: u8) -> Self {
        let loaded = if flags == 0 { 0 } else { WORD_BITS - flags };
        Self { presence: word, word: word << flags, loaded }
    }
}

/// How many bits [`Reader::word`] is sure to give.
const WORD_BITS: u8 = 57;

impl Reader<'_> {
    /// The `bits` bits at `at`, which is where `ahead` begins.
    #[inline(always)]
    pub(super) fn take(&self, ahead: &mut Lookahead, bits: u8, at: u32) -> u64 {
        if ahead.loaded < bits {
            (ahead.word, ahead.loaded) = (self.word(at), WORD_BITS);
        }
        let number = leading(ahead.word, bits);
        (ahead.word, ahead.loaded) = (ahead.word << bits, ahead.loaded - bits);
        number
    }

    /// Begins a complete encoding that reaches to `end`, and returns what [`Self::leave`] restores.
    pub(super) fn enter(&mut self, end: u32) -> (u32, bool) {
        let outer = (self.limit, self.is_open_ended);
        (self.limit, self.is_open_ended) = (end.min(self.limit), end > self.limit);
        outer
    }

    pub(super) fn leave(&mut self, outer: (u32, bool)) {
        (self.limit, self.is_open_ended) = outer;
    }

    #[inline(always)]
    pub(super) fn at_most(
        &mut self,
        number: u64,
        max: u64,
        min: u16,
        location: Location,
    ) -> Option<()> {
        if number > max { self.fail(location, Fault::Range { number, max, min }) } else { Some(()) }
    }

    #[inline(always)]
    pub(super) fn number(&mut self, at: u32, bits: u8, location: Location) -> Option<u64> {
        self.require(at, bits.into(), location)?;
        Some(leading(self.word(at), bits))
    }

    /// The position `bits` bits on, if the encoding reaches that far.
    #[inline(always)]
    pub(super) fn require(&mut self, at: u32, bits: u32, location: Location) -> Option<u32> {
        let end = at + bits;
        if end > self.limit {
            self.fail(location, Fault::Short { end, limit: self.limit })
        } else {
            Some(end)
        }
    }

    /// The 57 or more bits from `at` on, at the top of a word.
    #[inline(always)]
    pub(super) fn word(&self, at: u32) -> u64 {
        let first = at as usize / 8;
        let octets = self.bytes[first..first + 8].try_into();
        octets.map_or(0, u64::from_be_bytes) << (at % 8)
    }

    #[inline(always)]
    pub(super) fn leaf(
        &mut self,
        label: &'static Label,
        start: u32,
        end: u32,
        head: u8,
        number: u16,
    ) -> Option<usize> {
        let next = self.nodes.len() as u32 + 1;
        self.push(Node { label, start, end, next, number, head, unknown: false })
    }

    #[inline(always)]
    pub(super) fn open(&mut self, label: &'static Label, start: u32, head: u8) -> Option<usize> {
        self.push(Node {
            label,
            start,
            end: start,
            next: Node::OPEN,
            number: 0,
            head,
            unknown: false,
        })
    }

    #[inline(always)]
    pub(super) fn push(&mut self, node: Node) -> Option<usize> {
        let index = self.nodes.len();
        if index == self.nodes.capacity() {
            return self.fail((0, None), Fault::Full);
        }
        self.nodes.push(node);
        Some(index)
    }

    #[inline(always)]
    pub(super) fn close(&mut self, index: usize, end: u32) {
        let next = self.nodes.len() as u32;
        if let Some(node) = self.nodes.get_mut(index) {
            (node.end, node.next) = (end, next);
        }
    }

    pub(super) fn unknown(
        &mut self,
        label: &'static Label,
        start: u32,
        end: u32,
        addition: Option<u16>,
    ) -> Option<u32> {
        let node = self.leaf(label, start, end, 0, addition.map_or(0, |index| index + 1))?;
        self.nodes[node].unknown = true;
        Some(end)
    }

    #[inline(always)]
    pub(super) fn fail<T>(&mut self, location: Location, fault: Fault) -> Option<T> {
        std::hint::cold_path();
        self.fault = Some((location, fault));
        None
    }
}

pub(super) fn leads_with_one(word: u64) -> bool {
    word.cast_signed() < 0
}

/// The top `bits` bits of a word, of which there must be at least one.
pub(super) fn leading(word: u64, bits: u8) -> u64 {
    word >> (64 - bits)
}
