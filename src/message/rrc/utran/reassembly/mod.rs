//! Joins system information blocks from the pieces on the BCH (TS 25.331 8.1.1.1.4).
//!
//! Hand each UTRAN message to [`Reassembler::observe`], then take blocks from
//! [`Reassembler::next_block`] until there is none. Observe each of those too, as soon as it is
//! decoded: it may be the schedule that identifies the pieces after it.

mod carrier;
mod clock;
mod partial;
mod timetable;

pub(crate) use partial::Loss;

use crate::base::frame::Frame;
use crate::codec::tree::Tree;
use carrier::Carrier;

/// How many carriers are followed at once. The one that has been silent longest makes room.
const MOST_CARRIERS: usize = 64;

/// A frequency and a scrambling code, as far as the input tells them.
type Key = (Option<u32>, Option<u16>);

#[derive(Debug, Default)]
pub(crate) struct Reassembler {
    /// The one last heard is last.
    carriers: Vec<(Key, Carrier)>,
    losses: Vec<Loss>,
}

impl Reassembler {
    /// Takes in a message. One that did not decode is not trusted.
    pub(crate) fn observe(&mut self, frame: &Frame, tree: &Tree) {
        if tree.error().is_some() {
            return;
        }
        self.tune((frame.frequency, frame.physical_cell));
        if let Some((_, carrier)) = self.carriers.last_mut() {
            carrier.observe(frame, tree, &mut self.losses);
        }
    }

    /// The next block that `frame`, the one last observed, has completed or identified.
    pub(crate) fn next_block(&mut self, frame: &Frame) -> Option<Frame> {
        let (_, carrier) = self.carriers.last_mut()?;
        let block = carrier.next_block(&mut self.losses)?;
        Some(Frame {
            number: frame.number,
            time: frame.time,
            frequency: frame.frequency,
            physical_cell: frame.physical_cell,
            ..block
        })
    }

    /// Gives up on all that is unfinished, and forgets the schedules.
    pub(crate) fn finish(&mut self) {
        for (_, mut carrier) in self.carriers.drain(..) {
            carrier.give_up(&mut self.losses, "the input ends", |_| true);
        }
    }

    /// Takes what has been lost since the last call.
    pub(crate) fn losses(&mut self) -> impl Iterator<Item = Loss> {
        self.losses.drain(..)
    }

    /// Puts a carrier last. A frame that names none is on the one last heard.
    fn tune(&mut self, key: Key) {
        if key == (None, None) && !self.carriers.is_empty() {
            return;
        }
        let known = self.carriers.iter().rposition(|(known, _)| *known == key);
        let carrier = known.map(|index| self.carriers.remove(index).1);
        if self.carriers.len() == MOST_CARRIERS {
            let (_, mut oldest) = self.carriers.remove(0);
            oldest.give_up(&mut self.losses, "its cell has fallen silent", |_| true);
        }
        self.carriers.push((key, carrier.unwrap_or_default()));
    }
}
