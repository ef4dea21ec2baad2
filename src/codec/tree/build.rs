//! How a codec fills a tree.

use bitvec::prelude::*;

use super::{
    Absence, DecodeError, DecodeErrorKind, LONGEST_MESSAGE, Label, Node, SLACK, Shape, Tree,
};
use crate::Channel;

static ROOT: Label = Label::new("", Shape::Sequence { flags: &[] });
static UNREAD: Label = Label::new("not decoded", Shape::Framing { flags: &[] });

impl Tree {
    /// Empties the tree for another message.
    #[inline]
    pub(crate) fn begin(&mut self, channel: Channel, bytes: &[u8]) -> Result<(), DecodeError> {
        self.channel = channel;
        self.error = None;
        self.nodes.clear();
        self.padded.clear();
        self.padded.extend_from_slice(&bytes[..bytes.len().min(LONGEST_MESSAGE)]);
        self.padded.extend_from_slice(&[0; SLACK]);
        match bytes.len() {
            0 => Err(self.fail_as(DecodeErrorKind::Empty, 0, None, "the message is empty".into())),
            1..=LONGEST_MESSAGE => Ok(()),
            length => {
                let message =
                    format!("the message has {length} octets; the limit is {LONGEST_MESSAGE}");
                Err(self.fail_as(DecodeErrorKind::TooLong, 0, None, message))
            }
        }
    }

    /// The message followed by zero octets, and the nodes: for a codec that pushes them itself.
    #[inline]
    pub(crate) fn workspace(&mut self) -> (&[u8], &mut Vec<Node>) {
        (&self.padded, &mut self.nodes)
    }

    /// Starts a node that has children, and returns its index for [`Tree::close`].
    pub(crate) fn open(&mut self, label: &'static Label, start: usize) -> usize {
        let start = start as u32;
        let next = Node::OPEN;
        self.nodes.push(Node {
            label,
            start,
            end: start,
            next,
            number: 0,
            head: 0,
            unknown: false,
        });
        self.nodes.len() - 1
    }

    /// Ends a node after its last child.
    pub(crate) fn close(&mut self, index: usize, end: usize) {
        let next = self.nodes.len() as u32;
        if let Some(node) = self.nodes.get_mut(index) {
            (node.end, node.next) = (end as u32, next);
        }
    }

    /// Adds a node without children. An integer needs no `number`: it is read from its bits.
    pub(crate) fn leaf(
        &mut self,
        label: &'static Label,
        bits: std::ops::Range<usize>,
        number: u16,
    ) {
        let index = self.open(label, bits.start);
        let is_integer = matches!(label.shape, Shape::Integer { .. });
        self.nodes[index].number = if is_integer { Node::AS_SENT } else { number };
        self.close(index, bits.end);
    }

    /// As [`Tree::fail`], for a message that ran out of bits.
    #[cold]
    pub(crate) fn cut_short(
        &mut self,
        bit: usize,
        field: Option<&'static Label>,
        message: String,
    ) -> DecodeError {
        if self.nodes.is_empty() {
            self.open(&ROOT, 0);
        }
        for node in self.nodes.iter_mut().filter(|node| node.next == Node::OPEN) {
            node.number = Node::CUT_SHORT;
        }
        self.absences.clear();
        self.fail_as(DecodeErrorKind::CutShort, bit, field, message)
    }

    /// Takes away the field at `index` and all after it, as if decoding had just reached it. Returns its
    /// first bit and its label.
    pub(crate) fn drop_from(&mut self, index: usize) -> (usize, &'static Label) {
        let Node { start, label, .. } = *self.field(index).node();
        self.nodes.truncate(index);
        for around in self.nodes.iter_mut().filter(|node| node.next as usize > index) {
            around.next = Node::OPEN;
        }
        let bit = start as usize;
        self.padded.view_bits_mut::<Msb0>()[bit..].fill(false);
        self.padded.truncate(bit.div_ceil(8) + SLACK);
        (bit, label)
    }

    /// Notes what a message that is cut short is known not to hold. Anything else may lie beyond the cut.
    pub(crate) fn set_absences(&mut self, absences: Vec<(usize, Absence)>) {
        self.absences = absences;
    }

    /// Ends decoding at `bit`, the first that no node covers, and makes the partial tree whole.
    ///
    /// `field` is the field that could not be read, unless the fault lies in the innermost open node.
    #[cold]
    pub(crate) fn fail(
        &mut self,
        bit: usize,
        field: Option<&'static Label>,
        message: String,
    ) -> DecodeError {
        self.fail_as(DecodeErrorKind::Malformed, bit, field, message)
    }

    #[cold]
    fn fail_as(
        &mut self,
        kind: DecodeErrorKind,
        bit: usize,
        field: Option<&'static Label>,
        message: String,
    ) -> DecodeError {
        if self.nodes.is_empty() {
            self.open(&ROOT, 0);
        }
        let is_open = |&index: &usize| index > 0 && self.nodes[index].next == Node::OPEN;
        let open: Vec<usize> = (0..self.nodes.len()).filter(is_open).collect();
        for &index in open.iter().chain([&0]) {
            self.close(index, bit);
        }
        let parent = self.field(open.last().copied().unwrap_or(0));
        let path = match field {
            Some(label) => parent.path_of_child(label.name, parent.children().count()),
            None => parent.path(),
        };
        let end = self.bytes().len() * 8;
        self.leaf(&UNREAD, bit..end, 0);
        self.close(0, end);
        let error =
            DecodeError { bit, path, message, cut_short: kind == DecodeErrorKind::CutShort, kind };
        self.error = Some(error.clone());
        error
    }
}
