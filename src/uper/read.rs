//! Walks a message and its table side by side, and fills a tree.

use super::table::{Addition, Choice, List, Member, Sequence, Size, Text, Wire};
use super::{ADDITION, ADDITIONS, MOST_ADDITIONS, PADDING, usual_padding};
use crate::tree::{DecodeError, Label, Node, Shape, Tree};

const FRAMING: Shape = Shape::Framing { flags: &[] };
static LENGTH: Label = Label::new("length of the addition", FRAMING);
static BITMAP: Label = Label::new("extension bitmap", FRAMING);
static ODD_BITMAP: Label = Label::new("extension bitmap", Shape::KeptNumber { key: ADDITIONS });
static USUAL_PADDING: Label = Label::new("padding", FRAMING);
static ODD_PADDING: Label = Label::new("padding", Shape::KeptBits { key: PADDING });
static UNKNOWN_ADDITION: Label = Label::new(ADDITION, Shape::Raw);

/// Reads the message that `tree` has begun as a `root`.
pub(crate) fn decode(root: &'static Member, tree: &mut Tree) -> Result<(), DecodeError> {
    let end = tree.bytes().len() as u32 * 8;
    let (bytes, nodes) = tree.workspace();
    let mut reader = Reader {
        bytes,
        nodes,
        limit: end,
        fault: Fault::default(),
    };
    if let Some(position) = reader.value(root, 0) {
        reader.padding(0, position, 0, false);
        reader.close(0, end);
        return Ok(());
    }
    let Fault {
        bit,
        field,
        message,
    } = reader.fault;
    Err(tree.fail(bit as usize, field, message))
}

#[derive(Default)]
struct Fault {
    bit: u32,
    field: Option<&'static Label>,
    message: String,
}

/// Each method takes the position of what it reads and returns the position after it, or records a
/// fault and returns `None`. Passing the position along keeps it in a register.
struct Reader<'a> {
    /// The message, and enough zeros after it to load a word anywhere.
    bytes: &'a [u8],
    nodes: &'a mut Vec<Node>,
    /// The end of the innermost complete encoding.
    limit: u32,
    fault: Fault,
}

/// Where a fault is reported: the start of the field being read, and the field unless its node is open.
type Site = (u32, Option<&'static Label>);

impl Reader<'_> {
    #[inline(always)]
    fn value(&mut self, member: &'static Member, at: u32) -> Option<u32> {
        let label = &member.label;
        match member.wire {
            Wire::Plain { bits, max } => {
                let number = self.number(at, bits, (at, Some(label)))?;
                if number > max {
                    return self.out_of_range(at, label, number, max);
                }
                let end = at + u32::from(bits);
                self.leaf(label, at, end, 0, number as u16);
                Some(end)
            }
            Wire::Sequence(sequence) => self.sequence(label, sequence, at),
            _ => self.other(member, at),
        }
    }

    #[inline(always)]
    fn other(&mut self, member: &'static Member, at: u32) -> Option<u32> {
        let label = &member.label;
        match member.wire {
            Wire::List(list) => self.list(label, list, at),
            Wire::Choice(choice) => self.choice(label, choice, at),
            Wire::Enumerated(root) => self.enumerated(label, root, at),
            Wire::String(text) => self.string(label, text, at),
            _ => {
                self.leaf(label, at, self.limit, 0, 0);
                Some(self.limit)
            }
        }
    }

    /// X.691 19.
    fn sequence(&mut self, label: &'static Label, sequence: &Sequence, at: u32) -> Option<u32> {
        self.require(at, sequence.flags.into(), (at, Some(label)))?;
        let flags = self.word(at);
        let node = self.open(label, at, sequence.flags);
        let presence = flags << u8::from(sequence.extensible);
        let mut end = self.members(sequence.members, presence, at + u32::from(sequence.flags))?;
        if sequence.extensible && leads_with_one(flags) {
            end = self.additions(sequence.additions, end)?;
        }
        self.close(node, end);
        Some(end)
    }

    /// `presence` has the flags of the optional members from its top bit down.
    #[inline(always)]
    fn members(
        &mut self,
        members: &'static [Member],
        mut presence: u64,
        mut at: u32,
    ) -> Option<u32> {
        for member in members {
            if member.optional {
                let present = leads_with_one(presence);
                presence <<= 1;
                if !present {
                    continue;
                }
            }
            at = self.value(member, at)?;
        }
        Some(at)
    }

    /// X.691 19.7 to 19.9. The bitmap is as long as the sender's release makes it.
    #[inline(never)]
    fn additions(&mut self, known: &'static [Addition], at: u32) -> Option<u32> {
        let count = self.number(at, 7, (at, None))? as u32 + 1;
        if count as usize > MOST_ADDITIONS {
            return self.fail(
                (at, None),
                format_args!("the extension bitmap is over {MOST_ADDITIONS} bits long"),
            );
        }
        let bitmap = at + 7;
        let mut end = self.require(bitmap, count, (at, None))?;
        let bitmap_node = self.nodes.len();
        self.leaf(&ODD_BITMAP, at, end, 7, count as u16);
        for index in 0..count {
            if leads_with_one(self.word(bitmap + index)) {
                end = self.addition(known.get(index as usize), index as u16 + 1, end)?;
            }
        }
        if count as usize == known.len() && end > bitmap + count {
            self.nodes[bitmap_node].label = &BITMAP;
        }
        Some(end)
    }

    fn addition(&mut self, known: Option<&'static Addition>, ordinal: u16, at: u32) -> Option<u32> {
        let (start, end) = self.counted(at, 8, (at, None))?;
        self.leaf(&LENGTH, at, start, 0, 0);
        let Some(addition) = known else {
            self.leaf(&UNKNOWN_ADDITION, start, end, 0, ordinal);
            return Some(end);
        };
        let outer = std::mem::replace(&mut self.limit, end);
        let first = self.require(start, addition.flags.into(), (start, None))?;
        self.leaf(&addition.preamble, start, first, 0, 0);
        let before = self.nodes.len();
        let last = self.members(addition.members, self.word(start), first)?;
        // A group without a member leaves no other trace in JSON than its padding.
        self.padding(start, last, ordinal, self.nodes.len() == before);
        self.limit = outer;
        Some(end)
    }

    /// X.691 20.
    fn list(&mut self, label: &'static Label, list: &'static List, at: u32) -> Option<u32> {
        let count = self.sized(at, list.size, "count", (at, Some(label)))?;
        let node = self.open(label, at, list.size.bits);
        let mut end = at + u32::from(list.size.bits);
        for _ in 0..count {
            end = self.value(&list.element, end)?;
        }
        self.close(node, end);
        Some(end)
    }

    /// X.691 23.
    fn choice(&mut self, label: &'static Label, choice: &'static Choice, at: u32) -> Option<u32> {
        let site = (at, Some(label));
        if choice.extensible && self.number(at, 1, site)? == 1 {
            return self.added_choice(label, choice, at);
        }
        let flag = u8::from(choice.extensible);
        let index = self.sized(at + u32::from(flag), choice.index, "choice index", site)?;
        let head = flag + choice.index.bits;
        let node = self.open(label, at, head);
        let end = self.value(choice.options.get(index as usize)?, at + u32::from(head))?;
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
        let site = (at, Some(label));
        let (addition, after_index) = self.addition_index(at + 1, site)?;
        let (start, end) = self.counted(after_index, 8, site)?;
        let index = addition.map(|addition| usize::from(choice.index.max + 1 + addition));
        let Some(option) = index.and_then(|index| choice.options.get(index)) else {
            return self.unknown(label, at, end, addition);
        };
        let node = self.open(label, at, 8);
        self.leaf(&LENGTH, after_index, start, 0, 0);
        self.enclosed(option, start, end)?;
        self.close(node, end);
        Some(end)
    }

    /// X.691 14.3.
    fn enumerated(&mut self, label: &'static Label, root: Size, at: u32) -> Option<u32> {
        let site = (at, Some(label));
        let (index, end) = if self.number(at, 1, site)? == 0 {
            (
                self.sized(at + 1, root, "index", site)? as u16,
                at + 1 + u32::from(root.bits),
            )
        } else {
            let (addition, end) = self.addition_index(at + 1, site)?;
            match (
                addition.map(|addition| root.max + 1 + addition),
                label.shape,
            ) {
                (Some(index), Shape::Enumerated(names)) if usize::from(index) < names.len() => {
                    (index, end)
                }
                _ => return self.unknown(label, at, end, addition),
            }
        };
        self.leaf(label, at, end, 1, index);
        Some(end)
    }

    /// X.691 16 and 17.
    fn string(&mut self, label: &'static Label, text: &'static Text, at: u32) -> Option<u32> {
        let site = (at, Some(label));
        let (start, end) = match text.size {
            Some(size) => {
                let length = self.sized(at, size, "length", site)? * u32::from(text.unit);
                let start = at + u32::from(size.bits);
                (start, self.require(start, length, site)?)
            }
            None => self.counted(at, text.unit.into(), site)?,
        };
        let node = self.open(label, at, (start - at) as u8);
        let outer = self.limit;
        if text
            .containing
            .as_ref()
            .is_some_and(|inner| self.enclosed(inner, start, end).is_none())
        {
            // Contents that do not decode stay a plain string, which is all that a device of an
            // earlier release sees of them.
            self.nodes.truncate(node + 1);
            self.nodes[node].number = Node::UNREADABLE;
            self.limit = outer;
        }
        self.close(node, end);
        Some(end)
    }

    /// A complete encoding that fills `start..end` (X.691 11.1, 11.2).
    fn enclosed(&mut self, member: &'static Member, start: u32, end: u32) -> Option<()> {
        let outer = std::mem::replace(&mut self.limit, end);
        let last = self.value(member, start)?;
        self.padding(start, last, 0, false);
        self.limit = outer;
        Some(())
    }

    /// What follows `at` in the complete encoding that began at `start`.
    fn padding(&mut self, start: u32, at: u32, ordinal: u16, always_keep: bool) {
        let length = self.limit - at;
        let usual = length as usize == usual_padding((at - start) as usize)
            && self.word(at).leading_zeros() >= length
            && !always_keep;
        self.leaf(
            if usual { &USUAL_PADDING } else { &ODD_PADDING },
            at,
            self.limit,
            0,
            ordinal,
        );
    }

    /// X.691 11.6: a normally small number, which is `None` if it is not small, and its end.
    fn addition_index(&mut self, at: u32, site: Site) -> Option<(Option<u16>, u32)> {
        let short = self.number(at, 7, site)? as u16;
        if usize::from(short) < MOST_ADDITIONS {
            return Some((Some(short), at + 7));
        }
        Some((None, self.counted(at + 1, 8, site)?.1))
    }

    /// X.691 11.9.3.6 and 11.9.3.7: a length in `unit`s, then the start and end of what it counts.
    fn counted(&mut self, at: u32, unit: u32, site: Site) -> Option<(u32, u32)> {
        let (length, start) = match self.number(at, 8, site)? {
            short @ ..0x80 => (short, at + 8),
            0x80..0xc0 => match self.number(at, 16, site)? & 0x3fff {
                short @ ..0x80 => {
                    return self.fail(
                        site,
                        format_args!("the length {short} must take one octet, not two"),
                    );
                }
                long => (long, at + 16),
            },
            _ => {
                return self.fail(
                    site,
                    format_args!("the length is 16384 or more, which no message holds"),
                );
            }
        };
        Some((start, self.require(start, length as u32 * unit, site)?))
    }

    #[inline(always)]
    fn sized(&mut self, at: u32, size: Size, what: &str, site: Site) -> Option<u32> {
        let Size { min, max, bits } = size;
        let value = self.number(at, bits, site)? as u32 + u32::from(min);
        if value > max.into() {
            return self.outside(site, what, value.into(), min.into(), max.into());
        }
        Some(value)
    }

    #[inline(always)]
    fn number(&mut self, at: u32, bits: u8, site: Site) -> Option<u64> {
        self.require(at, bits.into(), site)?;
        // Two shifts, since one by 64 would overflow for a field of no bits.
        Some((self.word(at) >> 1) >> (63 - bits))
    }

    /// The position `bits` bits on, if the encoding reaches that far.
    #[inline(always)]
    fn require(&mut self, at: u32, bits: u32, site: Site) -> Option<u32> {
        let end = at + bits;
        if end > self.limit {
            self.too_short(site, end)
        } else {
            Some(end)
        }
    }

    /// The 57 or more bits from `at` on, at the top of a word.
    #[inline(always)]
    fn word(&self, at: u32) -> u64 {
        let first = at as usize / 8;
        let octets = self
            .bytes
            .get(first..first + 8)
            .and_then(|octets| octets.try_into().ok());
        octets.map_or(0, u64::from_be_bytes) << (at % 8)
    }

    #[inline(always)]
    fn leaf(&mut self, label: &'static Label, start: u32, end: u32, head: u8, number: u16) {
        let next = self.nodes.len() as u32 + 1;
        self.nodes.push(Node {
            label,
            start,
            end,
            next,
            number,
            head,
            unknown: false,
        });
    }

    #[inline(always)]
    fn open(&mut self, label: &'static Label, start: u32, head: u8) -> usize {
        let index = self.nodes.len();
        self.nodes.push(Node {
            label,
            start,
            end: start,
            next: Node::OPEN,
            number: 0,
            head,
            unknown: false,
        });
        index
    }

    #[inline(always)]
    fn close(&mut self, index: usize, end: u32) {
        let next = self.nodes.len() as u32;
        if let Some(node) = self.nodes.get_mut(index) {
            (node.end, node.next) = (end, next);
        }
    }

    #[cold]
    fn unknown(
        &mut self,
        label: &'static Label,
        start: u32,
        end: u32,
        addition: Option<u16>,
    ) -> Option<u32> {
        let (next, number) = (
            self.nodes.len() as u32 + 1,
            addition.map_or(0, |index| index + 1),
        );
        self.nodes.push(Node {
            label,
            start,
            end,
            next,
            number,
            head: 0,
            unknown: true,
        });
        Some(end)
    }

    #[cold]
    fn too_short<T>(&mut self, site: Site, end: u32) -> Option<T> {
        let (needed, left) = (end - site.0, self.limit - site.0);
        let plural = if needed == 1 { "" } else { "s" };
        self.fail(
            site,
            format_args!("needs {needed} bit{plural}, {left} left"),
        )
    }

    #[cold]
    fn out_of_range<T>(
        &mut self,
        at: u32,
        label: &'static Label,
        number: u64,
        max: u64,
    ) -> Option<T> {
        let (what, min) = match label.shape {
            Shape::Integer { min } => ("value", min),
            _ => ("index", 0),
        };
        self.outside(
            (at, Some(label)),
            what,
            min + number as i64,
            min,
            min + max as i64,
        )
    }

    #[cold]
    fn outside<T>(&mut self, site: Site, what: &str, value: i64, min: i64, max: i64) -> Option<T> {
        self.fail(
            site,
            format_args!("the {what} {value} is outside {min}..{max}"),
        )
    }

    #[cold]
    fn fail<T>(&mut self, (bit, field): Site, message: std::fmt::Arguments<'_>) -> Option<T> {
        self.fault = Fault {
            bit,
            field,
            message: message.to_string(),
        };
        None
    }
}

fn leads_with_one(word: u64) -> bool {
    word.cast_signed() < 0
}
