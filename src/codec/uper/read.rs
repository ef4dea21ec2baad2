//! Walks a message and its table side by side, and fills a tree.

use std::num::NonZeroU64;

use super::fault::{Fault, Location};
use super::reader::{Lookahead, Reader, leading, leads_with_one};
use super::table::{Addition, Choice, List, Member, Sequence, Size, Text, Wire};
use super::{ADDITION, ADDITIONS, MOST_ADDITIONS, PADDING, cut, usual_padding};
use crate::codec::tree::{DecodeError, Label, Node, Shape, Tree};

const FRAMING: Shape = Shape::Framing { flags: &[] };
static LENGTH: Label = Label::new("length of the addition", FRAMING);
static BITMAP: Label = Label::new("extension bitmap", FRAMING);
static ODD_BITMAP: Label = Label::new("extension bitmap", Shape::KeptNumber { key: ADDITIONS });
static USUAL_PADDING: Label = Label::new("padding", FRAMING);
static ODD_PADDING: Label = Label::new("padding", Shape::KeptBits { key: PADDING });
static UNKNOWN_ADDITION: Label = Label::new(ADDITION, Shape::Raw);

/// Room for nearly any real message. The reader never grows the vector, since a call to do so would
/// cost its loops their registers: it starts again with a larger one.
const FIRST_CAPACITY: usize = 256;

/// Reads the message that `tree` has begun as a `root`.
pub(crate) fn decode(root: &'static Member, tree: &mut Tree) -> Result<(), DecodeError> {
    let end = tree.bytes().len() as u32 * 8;
    let (bytes, nodes) = tree.workspace();
    let mut reader = Reader {
        bytes,
        nodes: std::mem::take(nodes),
        limit: end,
        is_open_ended: true,
        fault: None,
    };
    while reader.message(root).is_none() && matches!(reader.fault, Some((_, Fault::Full))) {
        reader.nodes = Vec::with_capacity((reader.nodes.capacity() * 2).max(FIRST_CAPACITY));
        (reader.limit, reader.is_open_ended, reader.fault) = (end, true, None);
    }
    *nodes = reader.nodes;
    match reader.fault {
        None => Ok(()),
        Some((location, fault @ Fault::Short { .. })) if reader.is_open_ended => {
            let message = fault.message(location).to_string();
            Err(cut::end_at(root, tree, location.0 as usize, location.1, message))
        }
        Some((location, fault)) => {
            Err(tree.fail(location.0 as usize, location.1, fault.message(location).to_string()))
        }
    }
}

/// The methods that each type's own reader calls are inlined only in an optimized build, where the
/// table entry folds them to a few instructions.
impl Reader<'_> {
    fn message(&mut self, root: &'static Member) -> Option<()> {
        let last = self.value(root, 0)?;
        self.padding(0, last, 0, false)?;
        self.close(0, self.limit);
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn value(&mut self, member: &'static Member, at: u32) -> Option<u32> {
        let label = &member.label;
        match member.wire {
            Wire::Plain { bits, max } => {
                self.plain(label, bits, max, &mut Lookahead::default(), at)
            }
            Wire::Sequence(Sequence { read: Some(read), .. })
            | Wire::List(List { read: Some(read), .. })
            | Wire::Choice(Choice { read: Some(read), .. }) => read(self, label, at),
            Wire::Sequence(sequence) => self.any_sequence(label, sequence, at),
            Wire::List(list) => self.any_list(label, list, at),
            Wire::Choice(choice) => self.any_choice(label, choice, at),
            Wire::Enumerated(root) => self.enumerated(label, root, at),
            Wire::String(text) => self.string(label, text, at),
            Wire::Undescribed => self.leaf(label, at, self.limit, 0, 0).map(|_| self.limit),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain(
        &mut self,
        label: &'static Label,
        bits: u8,
        max: Option<NonZeroU64>,
        ahead: &mut Lookahead,
        at: u32,
    ) -> Option<u32> {
        let location = (at, Some(label));
        let end = self.require(at, bits.into(), location)?;
        let number = if bits == 0 { 0 } else { self.take(ahead, bits, at) };
        if let Some(max) = max {
            self.at_most(number, max.get(), 0, location)?;
        }
        let stored = match label.shape {
            Shape::BitString { .. } | Shape::OctetString => 0,
            _ if bits > Node::STORED_BITS => Node::AS_SENT,
            _ => number as u16,
        };
        self.leaf(label, at, end, 0, stored)?;
        Some(end)
    }

    /// X.691 19. `members` reads the root members, given their presence flags and their position.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn sequence(
        &mut self,
        label: &'static Label,
        sequence: &Sequence,
        at: u32,
        members: impl FnOnce(&mut Self, &mut Lookahead, u32) -> Option<u32>,
    ) -> Option<u32> {
        self.require(at, sequence.flags.into(), (at, Some(label)))?;
        let flags = if sequence.flags == 0 { 0 } else { self.word(at) };
        let node = self.open(label, at, sequence.flags)?;
        let mut ahead = Lookahead::after(flags, sequence.flags);
        ahead.presence <<= u8::from(sequence.extensible);
        let mut end = members(self, &mut ahead, at + u32::from(sequence.flags))?;
        if sequence.extensible && leads_with_one(flags) {
            end = self.additions(sequence.additions, end)?;
        }
        self.close(node, end);
        Some(end)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn member(
        &mut self,
        member: &'static Member,
        ahead: &mut Lookahead,
        at: u32,
    ) -> Option<u32> {
        if member.optional {
            let is_present = leads_with_one(ahead.presence);
            ahead.presence <<= 1;
            if !is_present {
                return Some(at);
            }
        }
        if let Wire::Plain { bits, max } = member.wire {
            return self.plain(&member.label, bits, max, ahead, at);
        }
        ahead.loaded = 0;
        self.value(member, at)
    }

    /// X.691 19.7 to 19.9. The bitmap is as long as the sender's release makes it.
    #[inline(never)]
    fn additions(&mut self, known: &'static [Addition], at: u32) -> Option<u32> {
        let count = self.number(at, 7, (at, None))? as u32 + 1;
        if count as usize > MOST_ADDITIONS {
            return self.fail((at, None), Fault::LongBitmap);
        }
        let bitmap = at + 7;
        let mut end = self.require(bitmap, count, (at, None))?;
        let bitmap_node = self.leaf(&ODD_BITMAP, at, end, 7, count as u16)?;
        // A word has 57 bits at least, and the bitmap 64 at most.
        let rest = if count > 32 { self.word(bitmap + 32) >> 32 } else { 0 };
        let mut flags = leading(self.word(bitmap) >> 32 << 32 | rest, count as u8) << (64 - count);
        while flags != 0 {
            let index = flags.leading_zeros();
            flags ^= 1 << (63 - index);
            end = self.addition(known.get(index as usize), index as u16 + 1, end)?;
        }
        if count as usize == known.len() && end > bitmap + count {
            self.nodes[bitmap_node].label = &BITMAP;
        }
        Some(end)
    }

    fn addition(&mut self, known: Option<&'static Addition>, ordinal: u16, at: u32) -> Option<u32> {
        let (start, end) = self.counted(at, 8, known.is_some(), (at, None))?;
        self.leaf(&LENGTH, at, start, 0, 0)?;
        let Some(addition) = known else {
            self.leaf(&UNKNOWN_ADDITION, start, end, 0, ordinal)?;
            return Some(end);
        };
        let outer = self.enter(end);
        let after_flags = self.nodes.len() + 1;
        let last = match addition.read {
            Some(read) => read(self, &addition.preamble, start)?,
            None => self.any_group(addition, start)?,
        };
        self.require(last, end - last, (last, None))?;
        // A group without a member leaves no other trace in JSON than its padding.
        self.padding(start, last, ordinal, self.nodes.len() == after_flags)?;
        self.leave(outer);
        Some(end)
    }

    /// The inside of a known addition: its flags, and what `members` reads.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn group(
        &mut self,
        preamble: &'static Label,
        addition: &Addition,
        at: u32,
        members: impl FnOnce(&mut Self, &mut Lookahead, u32) -> Option<u32>,
    ) -> Option<u32> {
        let first = self.require(at, addition.flags.into(), (at, None))?;
        self.leaf(preamble, at, first, 0, 0)?;
        let mut ahead = Lookahead::after(self.word(at), addition.flags);
        members(self, &mut ahead, first)
    }

    /// X.691 20.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn list(
        &mut self,
        label: &'static Label,
        list: &'static List,
        at: u32,
    ) -> Option<u32> {
        let count = self.sized(at, list.size, (at, Some(label)))?;
        let node = self.open(label, at, list.size.bits)?;
        let mut end = at + u32::from(list.size.bits);
        let mut ahead = Lookahead::default();
        for _ in 0..count {
            end = self.member(&list.element, &mut ahead, end)?;
        }
        self.close(node, end);
        Some(end)
    }

    /// X.691 23. `option` reads the root alternative that has an index, at a position.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn choice(
        &mut self,
        label: &'static Label,
        choice: &'static Choice,
        at: u32,
        option: impl FnOnce(&mut Self, u32, u32) -> Option<u32>,
    ) -> Option<u32> {
        let location = (at, Some(label));
        if choice.extensible && self.number(at, 1, location)? == 1 {
            return self.added_choice(label, choice, at);
        }
        let flag = u8::from(choice.extensible);
        let index = self.sized(at + u32::from(flag), choice.index, location)?;
        let head = flag + choice.index.bits;
        let node = self.open(label, at, head)?;
        let end = option(self, index, at + u32::from(head))?;
        self.close(node, end);
        Some(end)
    }

    /// X.691 23.8.
    #[inline(never)]
    fn added_choice(
        &mut self,
        label: &'static Label,
        choice: &'static Choice,
        at: u32,
    ) -> Option<u32> {
        let location = (at, Some(label));
        let (addition, after_index) = self.addition_index(at + 1, location)?;
        let index = addition.map(|addition| usize::from(choice.index.max + 1 + addition));
        let option = index.and_then(|index| choice.options.get(index));
        let (start, end) = self.counted(after_index, 8, option.is_some(), location)?;
        let Some(option) = option else {
            return self.unknown(label, at, end, addition);
        };
        let node = self.open(label, at, 8)?;
        self.leaf(&LENGTH, after_index, start, 0, 0)?;
        self.enclosed(option, start, end)?;
        self.close(node, end);
        Some(end)
    }

    /// X.691 14.3.
    #[inline(always)]
    fn enumerated(&mut self, label: &'static Label, root: Size, at: u32) -> Option<u32> {
        let (location, word) = ((at, Some(label)), self.word(at));
        if leads_with_one(word) {
            return self.added_enumerated(label, root, at);
        }
        let end = self.require(at, 1 + u32::from(root.bits), location)?;
        let index = leading(word, 1 + root.bits);
        self.at_most(index, root.max.into(), 0, location)?;
        self.leaf(label, at, end, 1, index as u16)?;
        Some(end)
    }

    #[inline(never)]
    fn added_enumerated(&mut self, label: &'static Label, root: Size, at: u32) -> Option<u32> {
        let (addition, end) = self.addition_index(at + 1, (at, Some(label)))?;
        match (addition.map(|addition| root.max + 1 + addition), label.shape) {
            (Some(index), Shape::Enumerated(names)) if usize::from(index) < names.len() => {
                self.leaf(label, at, end, 1, index).map(|_| end)
            }
            _ => self.unknown(label, at, end, addition),
        }
    }

    /// X.691 16 and 17.
    #[inline(never)]
    fn string(&mut self, label: &'static Label, text: &'static Text, at: u32) -> Option<u32> {
        let location = (at, Some(label));
        let (start, end) = match text.size {
            Some(size) => {
                let length = self.sized(at, size, location)? * u32::from(text.unit);
                let start = at + u32::from(size.bits);
                (start, self.require(start, length, location)?)
            }
            None => self.counted(at, text.unit.into(), text.containing.is_some(), location)?,
        };
        let node = self.open(label, at, (start - at) as u8)?;
        let outer = (self.limit, self.is_open_ended);
        if text.containing.as_ref().is_some_and(|inner| self.enclosed(inner, start, end).is_none())
        {
            self.fault.take_if(|(_, fault)| match fault {
                Fault::Full => false,
                Fault::Short { .. } => !self.is_open_ended,
                _ => true,
            })?;
            self.leave(outer);
            if end > self.limit {
                self.nodes.truncate(node);
                return self.require(start, end - start, location);
            }
            // Contents that do not decode stay a plain string, which is all that a device of an
            // earlier release sees of them.
            self.nodes.truncate(node + 1);
            self.nodes[node].number = Node::UNREADABLE;
        }
        self.close(node, end);
        Some(end)
    }

    /// A complete encoding that fills `start..end` (X.691 11.1, 11.2).
    fn enclosed(&mut self, member: &'static Member, start: u32, end: u32) -> Option<()> {
        let outer = self.enter(end);
        let last = self.value(member, start)?;
        self.require(last, end - last, (last, None))?;
        self.padding(start, last, 0, false)?;
        self.leave(outer);
        Some(())
    }

    /// What follows `at` in the complete encoding that began at `start`.
    #[inline]
    fn padding(&mut self, start: u32, at: u32, ordinal: u16, always_keep: bool) -> Option<usize> {
        let length = self.limit - at;
        let usual = length as usize == usual_padding((at - start) as usize)
            && self.word(at).leading_zeros() >= length
            && !always_keep;
        self.leaf(if usual { &USUAL_PADDING } else { &ODD_PADDING }, at, self.limit, 0, ordinal)
    }

    /// X.691 11.6: a normally small number, which is `None` if it is not small, and its end.
    fn addition_index(&mut self, at: u32, location: Location) -> Option<(Option<u16>, u32)> {
        let short = self.number(at, 7, location)? as u16;
        if usize::from(short) < MOST_ADDITIONS {
            return Some((Some(short), at + 7));
        }
        Some((None, self.counted(at + 1, 8, false, location)?.1))
    }

    /// X.691 11.9.3.6 and 11.9.3.7: a length in `unit`s, then the start and end of what it counts.
    /// What `has_fields` may reach past a cut, so that its fields can be read up to there.
    #[inline(always)]
    fn counted(
        &mut self,
        at: u32,
        unit: u32,
        has_fields: bool,
        location: Location,
    ) -> Option<(u32, u32)> {
        let (length, start) = match self.number(at, 8, location)? {
            short @ ..0x80 => (short, at + 8),
            0x80..0xc0 => match self.number(at, 16, location)? & 0x3fff {
                short @ ..0x80 => {
                    return self.fail(location, Fault::WideLength(short));
                }
                long => (long, at + 16),
            },
            _ => {
                return self.fail(location, Fault::Fragmented);
            }
        };
        let bits = length as u32 * unit;
        if has_fields && self.is_open_ended {
            return Some((start, start + bits));
        }
        Some((start, self.require(start, bits, location)?))
    }

    #[inline(always)]
    fn sized(&mut self, at: u32, size: Size, location: Location) -> Option<u32> {
        let Size { min, max, bits } = size;
        if bits == 0 {
            return Some(min.into());
        }
        let number = self.number(at, bits, location)?;
        self.at_most(number, u64::from(max - min), min, location)?;
        Some(number as u32 + u32::from(min))
    }
}

/// The readers of the types that have none of their own.
impl Reader<'_> {
    #[inline(never)]
    fn any_sequence(
        &mut self,
        label: &'static Label,
        of: &'static Sequence,
        at: u32,
    ) -> Option<u32> {
        self.sequence(label, of, at, |reader, ahead, at| reader.members(of.members, ahead, at))
    }

    #[inline(never)]
    fn any_group(&mut self, of: &'static Addition, at: u32) -> Option<u32> {
        self.group(&of.preamble, of, at, |reader, ahead, at| reader.members(of.members, ahead, at))
    }

    #[inline(never)]
    fn any_list(&mut self, label: &'static Label, of: &'static List, at: u32) -> Option<u32> {
        self.list(label, of, at)
    }

    #[inline(never)]
    fn any_choice(&mut self, label: &'static Label, of: &'static Choice, at: u32) -> Option<u32> {
        self.choice(label, of, at, |reader, index, at| {
            reader.value(of.options.get(index as usize)?, at)
        })
    }

    #[inline(always)]
    fn members(
        &mut self,
        members: &'static [Member],
        ahead: &mut Lookahead,
        mut at: u32,
    ) -> Option<u32> {
        for member in members {
            at = self.member(member, ahead, at)?;
        }
        Some(at)
    }
}
