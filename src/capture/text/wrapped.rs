//! One message whose hex is wrapped over several lines, with nothing to mark that.
//!
//! In a file each line is a message, and a logger may have cut each short. So lines are joined only if the
//! first is not whole, no later one looks like a message, and together they make more sense than apart.

use crate::Channel;
use crate::capture::guess::{self, Fit};
use crate::capture::hex::{digits, plain};
use crate::codec::tree::LONGEST_MESSAGE;

/// Nobody wraps at fewer octets than this.
pub(super) const NARROWEST: usize = 8;

/// The [scores](guess::fit) from which a line counts as a message of its own, if it is whole and if it is
/// cut short. Lines from the middle of real messages stay below them.
const WHOLE_ALONE: f32 = 6.0;
const CUT_ALONE: f32 = 12.0;

pub(super) struct Wrapped {
    channel: Option<Channel>,
    /// Each line's number and octets.
    pub rows: Vec<(usize, Vec<u8>)>,
}

impl Wrapped {
    pub(super) fn new(channel: Option<Channel>, line: usize, octets: Vec<u8>) -> Self {
        Self { channel, rows: vec![(line, octets)] }
    }

    fn width(&self) -> usize {
        self.rows.first().map_or(0, |(_, octets)| octets.len())
    }

    /// Adds a trimmed line, if it may go on with the message.
    pub(super) fn add(&mut self, line: usize, text: &str) -> bool {
        let octets = plain::is_plain(text).then(|| digits::of_row(text)).flatten();
        let row =
            octets.filter(|octets| octets.len() <= self.width() && !self.stands_alone(octets));
        row.map(|octets| self.rows.push((line, octets))).is_some()
    }

    fn stands_alone(&self, octets: &[u8]) -> bool {
        // Zeros fill a transport block, though they decode on most channels.
        octets.iter().any(|&octet| octet != 0)
            && match self.channel {
                Some(channel) => guess::fit(channel, octets).is_some_and(|fit| {
                    fit.score >= if fit.is_whole { WHOLE_ALONE } else { CUT_ALONE }
                }),
                None => guess::channel(octets).is_ok(),
            }
    }

    /// Whether no further line can belong to it.
    pub(super) fn is_complete(&self) -> bool {
        self.rows.last().is_some_and(|(_, octets)| octets.len() < self.width())
            || self.rows.len() * self.width() > LONGEST_MESSAGE
    }

    pub(super) fn joined(&self) -> Vec<u8> {
        self.rows.iter().flat_map(|(_, octets)| octets).copied().collect()
    }

    /// Whether the lines are likelier one message on this channel than the first is by itself.
    pub(super) fn is_better_joined(&self, channel: Channel) -> bool {
        /// A whole message may lose this much of its score to padding that is not zero.
        const ALLOWANCE: f32 = 8.0;
        let first = self.rows.first().and_then(|(_, octets)| guess::fit(channel, octets));
        let first = first.map_or(0.0, |fit| fit.score);
        guess::fit(channel, &self.joined()).is_some_and(|Fit { score, is_whole }| {
            score + if is_whole { ALLOWANCE } else { 0.0 } >= first
        })
    }
}
