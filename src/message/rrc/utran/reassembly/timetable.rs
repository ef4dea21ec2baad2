//! Which block is sent in which frame, by the last MIB and its scheduling blocks.

use crate::base::channel::Channel;
use crate::codec::tree::{BitBuffer, MaybeField, Tree, View};
use crate::message::rrc::utran::bch::Heading;
use crate::message::rrc::utran::content;
use crate::message::rrc::utran::schedule::{Timing, entries};

/// The frames that one block is sent in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Slot {
    pub block: Channel,
    /// The MIB or scheduling block that says so.
    pub source: Channel,
    is_extension: bool,
    timing: Timing,
}

impl Slot {
    pub(super) fn segments(&self) -> usize {
        self.timing.segments()
    }

    fn has_label_of(&self, heading: Heading) -> bool {
        heading.block == (!self.is_extension).then_some(self.block)
    }
}

/// What the timetable makes of a piece.
pub(super) enum Fit<'a> {
    Fits(&'a Slot),
    /// The piece is in the place of a block that has another number of segments.
    OtherCount(&'a Slot),
    /// No block has that place, or several have.
    None,
}

/// How a MIB or scheduling block compares with the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum News {
    First,
    Same,
    Changed,
}

#[derive(Debug)]
struct Source {
    channel: Channel,
    content: BitBuffer,
    slots: Vec<Slot>,
    /// Whether it is known to go with the MIB that is held, rather than with one still to come.
    is_settled: bool,
}

#[derive(Debug, Default)]
pub(super) struct Timetable {
    sources: Vec<Source>,
    /// There are signs of another cell, so nothing is identified until a MIB has been read again.
    pub is_in_doubt: bool,
}

impl Timetable {
    /// Takes in a MIB or a scheduling block.
    pub(super) fn read(&mut self, tree: &Tree) -> News {
        let (channel, content) = (tree.channel(), content(tree));
        let news = match self.source(channel) {
            None => News::First,
            Some(old) if old.content == content => News::Same,
            Some(_) => News::Changed,
        };
        if news != News::Same {
            let is_settled = news == News::First && self.is_trusted();
            self.sources.retain(|source| source.channel != channel);
            self.sources.push(Source {
                channel,
                content: content.to_bitvec(),
                slots: slots(tree),
                is_settled,
            });
        }
        if channel == Channel::UtranMib {
            if news == News::Changed {
                self.sources.retain(|source| !source.is_settled);
            }
            for source in &mut self.sources {
                source.is_settled = true;
            }
        }
        self.is_in_doubt &= channel != Channel::UtranMib && self.has_mib();
        news
    }

    pub(super) fn fit(&self, heading: Heading, sfn: u16) -> Fit<'_> {
        let mut there = self.slots().filter(|slot| {
            !self.is_in_doubt && slot.has_label_of(heading) && slot.timing.has(heading.index, sfn)
        });
        let agrees = |slot: &&Slot| heading.count.is_none_or(|count| count == slot.segments());
        let mut agreeing = there.clone().filter(agrees);
        match agreeing.next() {
            Some(slot) if agreeing.all(|other| other.block == slot.block) => Fit::Fits(slot),
            Some(_) => Fit::None,
            None => there.next().map_or(Fit::None, Fit::OtherCount),
        }
    }

    /// Whether the MIB and every scheduling block that it names on this BCH are held.
    pub(super) fn is_complete(&self) -> bool {
        let is_lacking = |slot: &Slot| {
            matches!(slot.block, Channel::UtranSb1 | Channel::UtranSb2)
                && self.source(slot.block).is_none()
        };
        self.is_trusted() && !self.slots().any(is_lacking)
    }

    /// Whether a piece that does not fit may be one of the scheduling block that is still to come.
    pub(super) fn awaits(&self, heading: Heading) -> bool {
        let is_elsewhere = |slot: &Slot| heading.block == Some(slot.block);
        self.is_trusted() && !self.is_complete() && !self.slots().any(is_elsewhere)
    }

    fn has_mib(&self) -> bool {
        self.source(Channel::UtranMib).is_some()
    }

    fn is_trusted(&self) -> bool {
        self.has_mib() && !self.is_in_doubt
    }

    fn source(&self, channel: Channel) -> Option<&Source> {
        self.sources.iter().find(|source| source.channel == channel)
    }

    fn slots(&self) -> impl Iterator<Item = &Slot> + Clone {
        self.sources.iter().flat_map(|source| &source.slots)
    }
}

fn slots(tree: &Tree) -> Vec<Slot> {
    let slots = entries(MaybeField::of(tree.root())).filter_map(|entry| {
        Some(Slot {
            block: entry.block,
            source: tree.channel(),
            is_extension: entry.is_extension,
            timing: entry.timing()?,
        })
    });
    slots.collect()
}
