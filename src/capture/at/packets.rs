//! The `at` packets of a Nordic modem trace. Each holds a command, a response with its result, or a
//! report, and none says which way it went.

use std::collections::VecDeque;

use super::frames::Frames;
use crate::Channel;
use crate::base::at::Line;
use crate::capture::message::{Miss, Outcome};

/// Stands between a capture and its user, and puts the frames of the dialogue in place of its packets.
#[derive(Default)]
pub(in crate::capture) struct AtPackets {
    frames: Frames,
    ready: VecDeque<Outcome>,
}

impl AtPackets {
    /// The next outcome, given the means to get that of the capture's next packet.
    #[inline(always)]
    pub(in crate::capture) fn next(
        &mut self,
        mut packet: impl FnMut() -> Option<Outcome>,
    ) -> Option<Outcome> {
        while self.ready.is_empty() {
            match packet() {
                Some(Ok(frame)) if frame.channel == Channel::At => {
                    let line = Line::of(&String::from_utf8_lossy(&frame.bytes));
                    // The modem wrote the packet, so a fault in it is no reason to fail the capture.
                    let malformed = |_| {
                        Miss::unsupported(
                            "AT response in frame",
                            frame.number.try_into().unwrap_or(u32::MAX),
                        )
                    };
                    let outcomes = self.frames.read(line.pieces, &frame).into_iter();
                    self.ready
                        .extend(outcomes.map(|it| it.map_err(|why| why.into_miss(malformed))));
                }
                Some(Err(Miss::Unrelated(kind))) => return Some(Err(Miss::Unrelated(kind))),
                other => {
                    let Some(held) = self.frames.release() else { return other };
                    self.ready.push_back(Ok(held));
                    self.ready.extend(other);
                }
            }
        }
        self.ready.pop_front()
    }
}
