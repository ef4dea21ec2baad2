//! A block of which the first segments have come.

use std::fmt::Display;
use std::time::Duration;

use super::clock::frames_between;
use super::timetable::Slot;
use crate::base::channel::Channel;
use crate::base::frame::Frame;
use crate::codec::tree::BitBuffer;
use crate::message::rrc::utran::bch::Heading;
use crate::message::rrc::utran::blocks;

/// The greatest SIB_OFF, in frames.
const LONGEST_OFFSET: u16 = 32;

/// A segment or a whole block, with when it came.
#[derive(Debug)]
pub(super) struct Piece {
    pub heading: Heading,
    pub bits: BitBuffer,
    pub sfn: u16,
    pub frame: u64,
    pub time: Duration,
    /// Whether it is known to go with the MIB that is held, rather than with one still to come.
    pub is_settled: bool,
}

/// Something that was received and will not become a block.
#[derive(Debug)]
pub(crate) struct Loss {
    /// The last frame that brought a piece of it.
    pub frame: u64,
    pub cause: &'static str,
    pub message: String,
}

const MISSING: &str = "a UTRAN block lacks a segment";
const REPEATED: &str = "a segment of a UTRAN block is repeated";
const COUNT: &str = "the segment count of a UTRAN block disagrees";
const UNIDENTIFIED: &str = "an extensionType piece was never identified";

impl Piece {
    fn loss(&self, cause: &'static str, message: String) -> Loss {
        let frame = self.frame;
        Loss { frame, cause, message }
    }

    pub(super) fn unidentified(&self, why: &str) -> Loss {
        let Self { heading, sfn, frame, .. } = self;
        let message = format!("{heading} of frame {frame} (SFN {sfn}) is not identified: {why}");
        self.loss(UNIDENTIFIED, message)
    }

    /// `by` gives the block `segments`, and this piece says otherwise.
    pub(super) fn miscounted(&self, block: Channel, segments: usize, by: &str) -> Loss {
        let (name, count) = (blocks::name(block), self.heading.count.unwrap_or_default());
        let message =
            format!("{name} is dropped: its segment count is {count}, and {segments} by {by}");
        self.loss(COUNT, message)
    }

    /// The segment with index `lacking` should have come before this one.
    pub(super) fn after_gap(&self, block: Channel, lacking: usize) -> Loss {
        let (name, lacking) = (blocks::name(block), lacking + 1);
        let message = match self.heading.index {
            last if last > lacking => {
                format!("{name} is dropped: segments {lacking} to {last} are missing")
            }
            _ => format!("{name} is dropped: segment {lacking} is missing"),
        };
        self.loss(MISSING, message)
    }
}

#[derive(Debug)]
pub(super) struct Partial {
    pub block: Channel,
    /// `None` while the schedule does not show the block in these frames.
    pub slot: Option<Slot>,
    /// The index of the segment that is due.
    pub next: usize,
    /// Empty once the block is lost, so that its remaining segments are passed over as one loss.
    pub pieces: Vec<Piece>,
}

impl Partial {
    /// A block that was lost at `piece`.
    pub(super) fn lost(block: Channel, slot: Option<Slot>, piece: &Piece) -> Self {
        Self { block, slot, next: piece.heading.index + 1, pieces: Vec::new() }
    }

    /// Why `piece`, which was sent in `slot`, does not go on with this block. `None` if it does.
    pub(super) fn refuses(&self, piece: &Piece, slot: Option<&Slot>) -> Option<Loss> {
        let Heading { index, count, .. } = piece.heading;
        let (last, segments) = (self.pieces.last()?, self.segments()?);
        let is_near = slot.is_some() || frames_between(last.sfn, piece.sfn) <= LONGEST_OFFSET;
        if index + 1 == self.next && last.sfn == piece.sfn {
            let (name, segment) = (blocks::name(self.block), index + 1);
            let outcome = if index == 0 { "starts anew" } else { "is dropped" };
            let message = format!("{name} {outcome}: segment {segment} is repeated");
            Some(piece.loss(REPEATED, message))
        } else if index > self.next {
            Some(piece.after_gap(self.block, self.next))
        } else if index < self.next {
            self.cut_short(format_args!("segment {} comes again", index + 1))
        } else if self.slot.as_ref() != slot || !is_near {
            self.cut_short(format_args!("SFN {} is not that segment's", piece.sfn))
        } else if count.is_some_and(|count| count != segments) {
            Some(piece.miscounted(self.block, segments, "its first segment"))
        } else {
            None
        }
    }

    /// The loss of this block, unless that has been told.
    pub(super) fn cut_short(&self, why: impl Display) -> Option<Loss> {
        let (name, segments) = (blocks::name(self.block), self.segments()?);
        let lacking = self.next + 1;
        let message =
            format!("{name} is dropped: segment {lacking} of {segments} is missing, and {why}");
        Some(self.pieces.last()?.loss(MISSING, message))
    }

    /// The block, if it has all its segments. They are joined bit by bit, and padded with zeros.
    pub(super) fn joined(&self) -> Option<Frame> {
        self.segments().filter(|&segments| segments == self.next)?;
        let mut bits = BitBuffer::new();
        for piece in &self.pieces {
            bits.extend_from_bitslice(&piece.bits);
        }
        bits.set_uninitialized(false);
        Some(Frame {
            reassembled_from: self.pieces.iter().map(|piece| piece.frame).collect(),
            ..Frame::new(self.block, bits.into_vec())
        })
    }

    fn segments(&self) -> Option<usize> {
        self.pieces.first()?.heading.count
    }
}
