//! Reading a message into a tree.

use nom::bits::complete::take;

use super::layout::{Earlier, Kind, Member, Presence, Spare, UNNAMED, framing};
use super::{OCTETS_KEY, PADDING, PADDING_KEY, low};
use crate::codec::tree::{DecodeError, Label, Shape, Tree};

static SPARE: Label = framing("spare");
static MORE: Label = framing("another follows (0/1)");
static USUAL_PADDING: Label = framing("spare padding");
static ODD_PADDING: Label = Label::new("padding, not 2B", Shape::KeptBits { key: PADDING_KEY });
static ODD_LENGTH: Label = Label::new("length", Shape::KeptNumber { key: OCTETS_KEY });

/// A BCCH or CCCH block without its pseudo length.
const FULL_BLOCK_BITS: usize = 22 * 8;

/// A position in the message that a tree holds. Whatever is read becomes a node.
pub(crate) struct Reader<'t> {
    tree: &'t mut Tree,
    position: usize,
    end: usize,
    /// How many nodes the tree has.
    nodes: usize,
}

impl<'t> Reader<'t> {
    /// Opens the root of a tree that has just begun.
    pub(crate) fn new(tree: &'t mut Tree, root: &'static Label) -> Self {
        tree.open(root, 0);
        Self { position: 0, end: tree.bytes().len() * 8, nodes: 1, tree }
    }

    /// Whether a field of this name has been read.
    pub(crate) fn has_read(&self, name: &str) -> bool {
        self.latest(name, 0).is_some()
    }

    pub(crate) fn position(&self) -> usize {
        self.position
    }

    fn peek(&self, width: usize) -> Option<u64> {
        let input = (self.tree.bytes().get(self.position / 8..)?, self.position % 8);
        let taken: nom::IResult<_, u64, ()> = take(width)(input);
        taken.ok().map(|(_, value)| value)
    }

    /// Makes a node of the next `width` bits.
    pub(crate) fn leaf(&mut self, label: &'static Label, width: usize) -> Result<(), DecodeError> {
        if width > self.end - self.position {
            return Err(self.too_short(width, label));
        }
        self.push(label, width, 0);
        Ok(())
    }

    /// Makes a node of all the bits that are left.
    pub(crate) fn rest(&mut self, label: &'static Label) {
        self.push(label, self.end - self.position, 0);
    }

    /// Reads members into the innermost open node.
    pub(crate) fn members(&mut self, members: &'static [Member]) -> Result<(), DecodeError> {
        let record = self.nodes;
        members.iter().try_for_each(|member| {
            if member.applies(self, record) {
                self.member(member)?;
            }
            Ok(())
        })
    }

    /// Reads members into a node of their own.
    pub(crate) fn record(
        &mut self,
        label: &'static Label,
        members: &'static [Member],
    ) -> Result<(), DecodeError> {
        let index = self.open(label);
        self.members(members)?;
        self.tree.close(index, self.position);
        Ok(())
    }

    /// Takes what is left as padding, which may be any bits (TS 24.007 B.1.2.2), and closes the root.
    pub(crate) fn finish(mut self, usual_octets: usize) {
        if self.content_end() > self.position {
            self.rest(&ODD_PADDING);
        } else if self.position < self.end {
            self.rest(&USUAL_PADDING);
        }
        if self.end / 8 != usual_octets {
            self.push(&ODD_LENGTH, 0, (self.end / 8) as u16);
        }
        self.tree.close(0, self.end);
    }

    fn member(&mut self, member: &'static Member) -> Result<(), DecodeError> {
        if let Some(spare) = &member.spare {
            self.spare(spare, &member.label)?;
        }
        if self.is_present(member)? {
            self.value(&member.label, member.kind)?;
        }
        Ok(())
    }

    fn spare(&mut self, spare: &'static Spare, field: &'static Label) -> Result<(), DecodeError> {
        match self.number(spare.width, field)? {
            0 => self.push(&SPARE, spare.width, 0),
            bits => self.push(&spare.kept, spare.width, bits as u16),
        }
        Ok(())
    }

    fn is_present(&mut self, member: &'static Member) -> Result<bool, DecodeError> {
        let present_bit = match member.presence {
            _ if member.truncatable && self.position == self.end => return Ok(false),
            Presence::Always => return Ok(true),
            Presence::Bit(bit) => bit,
            Presence::High => !low(self.position),
            Presence::Tag(tag) => {
                let present = self.peek(8) == Some(tag.into());
                if present {
                    self.push(&member.flag, 8, 0);
                }
                return Ok(present);
            }
        };
        let present = self.bit(&member.label)? == present_bit;
        self.push(&member.flag, 1, 0);
        Ok(present)
    }

    fn value(&mut self, label: &'static Label, kind: Kind) -> Result<(), DecodeError> {
        match kind {
            Kind::Flag => {
                let set = self.bit(label)?;
                self.push(label, 1, set.into());
            }
            Kind::LowHigh => {
                let high = self.bit(label)? != low(self.position);
                self.push(label, 1, high.into());
            }
            Kind::Number(width) | Kind::Bitmap(width) => self.leaf(label, width.given(self))?,
            Kind::Octets(count) => self.leaf(label, count * 8)?,
            Kind::CountedOctets => {
                let count = self.number(8, label)? as usize;
                self.leaf(label, 8 + count * 8)?;
                self.set_head(8);
            }
            Kind::Record(members) => self.record(label, members)?,
            Kind::Chain(members) => self.chain(label, members)?,
            Kind::Repeat(width, members) => self.repeat(label, width, members)?,
            Kind::Remainder => match self.content_end().saturating_sub(self.position) {
                0 => {}
                width => self.push(label, width, 0),
            },
        }
        Ok(())
    }

    fn chain(
        &mut self,
        label: &'static Label,
        members: &'static [Member],
    ) -> Result<(), DecodeError> {
        let index = self.open(label);
        let mut more = true;
        while more {
            self.record(&UNNAMED, members)?;
            more = self.bit(&UNNAMED)?;
            self.push(&MORE, 1, 0);
        }
        self.tree.close(index, self.position);
        Ok(())
    }

    fn repeat(
        &mut self,
        label: &'static Label,
        width: u8,
        members: &'static [Member],
    ) -> Result<(), DecodeError> {
        let last = self.number(width.into(), label)?;
        let index = self.open(label);
        self.set_head(width);
        self.position += usize::from(width);
        (0..=last).try_for_each(|_| self.record(&UNNAMED, members))?;
        self.tree.close(index, self.position);
        Ok(())
    }

    /// The end of the last octet whose unread bits are not the usual padding, or 0.
    fn content_end(&self) -> usize {
        let first = self.position / 8;
        let differs = |&(index, octet): &(usize, &u8)| {
            let read = if index == first { self.position % 8 } else { 0 };
            (octet ^ PADDING) << read != 0
        };
        let mut unread = self.tree.bytes().iter().enumerate().skip(first);
        unread.rfind(differs).map_or(0, |(index, _)| index * 8 + 8)
    }

    fn bit(&mut self, field: &'static Label) -> Result<bool, DecodeError> {
        Ok(self.number(1, field)? == 1)
    }

    /// The next `width` bits as a number, without moving on. `field` is blamed if there are too few.
    pub(crate) fn number(
        &mut self,
        width: usize,
        field: &'static Label,
    ) -> Result<u64, DecodeError> {
        self.peek(width).ok_or_else(|| self.too_short(width, field))
    }

    #[cold]
    fn too_short(&mut self, width: usize, field: &'static Label) -> DecodeError {
        let unit = if width == 1 { "bit" } else { "bits" };
        let message = format!("needs {width} {unit}, {} left", self.end - self.position);
        // The content of a block of full size must fit, so that block is malformed and not cut short.
        if self.end >= FULL_BLOCK_BITS {
            return self.tree.fail(self.position, Some(field), message);
        }
        self.tree.cut_short(self.position, Some(field), message)
    }

    fn open(&mut self, label: &'static Label) -> usize {
        self.nodes += 1;
        self.tree.open(label, self.position)
    }

    fn push(&mut self, label: &'static Label, width: usize, number: u16) {
        let start = self.position;
        self.position += width;
        self.nodes += 1;
        self.tree.leaf(label, start..self.position, number);
    }

    /// Marks the first bits of the newest node as its count.
    fn set_head(&mut self, width: u8) {
        if let Some(node) = self.tree.workspace().1.last_mut() {
            node.head = width;
        }
    }
}

impl Earlier for Reader<'_> {
    fn latest(&self, name: &str, since: usize) -> Option<u64> {
        let mut fields = (since..self.nodes).map(|index| self.tree.field(index));
        let field = fields.rfind(|field| field.name() == name)?;
        Some(field.unsigned())
    }
}
