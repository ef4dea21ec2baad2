//! Rest octets that come without their message. They start on an octet boundary, so L and H are as
//! in the block.

use serde_json::Value as Json;

use super::si3::Si3RestOctets;
use super::si21::Si21RestOctets;
use crate::Channel;
use crate::codec::csn1::{BLOCK_KEYS, Element, Member, Reader, Record, label_of, write_block};
use crate::codec::tree::{DecodeError, EncodeError, Label, Shape, Tree};

/// A field without bits, added where the reading depends on CBQ3, which lies outside the rest octets.
pub(super) static ASSUMED: Label = Label::new("_assumed", Shape::Enumerated(&["no-Iu-mode"]));

/// The rest octets of one type of message.
pub(super) struct RestOctets {
    pub title: &'static str,
    root: Label,
    pub members: &'static [Member],
    /// How many a block holds.
    octets: usize,
}

static SI3: RestOctets = RestOctets::of::<Si3RestOctets>("SI3", 4);
static SI21: RestOctets = RestOctets::of::<Si21RestOctets>("SI21", 20);

impl RestOctets {
    const fn of<R: Record + Element>(title: &'static str, octets: usize) -> Self {
        Self { title, root: label_of::<R>(""), members: R::MEMBERS, octets }
    }

    pub(super) fn on(channel: Channel) -> Option<&'static Self> {
        match channel {
            Channel::GsmSi3Rest => Some(&SI3),
            Channel::GsmSi21Rest => Some(&SI21),
            _ => None,
        }
    }

    pub(super) fn decode(&'static self, tree: &mut Tree) -> Result<(), DecodeError> {
        let is_si3 = tree.channel() == Channel::GsmSi3Rest;
        let mut reader = Reader::new(tree, &self.root);
        reader.members(self.members)?;
        if is_si3 && !reader.has_read("GPRS_Indicator") {
            reader.leaf(&ASSUMED, 0)?;
        }
        reader.finish(self.octets);
        Ok(())
    }

    pub(super) fn encode(&self, root: &Json) -> Result<Vec<u8>, EncodeError> {
        let other_keys = [&BLOCK_KEYS[..], &[ASSUMED.name]].concat();
        write_block(root, self.octets, |writer| writer.record(self.members, root, &other_keys))
    }
}
