//! One message whose hex is wrapped over several lines, with nothing to mark that.
//!
//! In a file each line is a message, and a logger may have cut each short. So lines are joined only if the
//! first is not whole, and together they make more sense than any of them does alone.

use crate::Channel;
use crate::capture::framing;
use crate::capture::guess::{self, Fit};
use crate::capture::hex::{digits, plain};
use crate::codec::tree::LONGEST_MESSAGE;

/// Nobody wraps at fewer octets than this.
pub(super) const NARROWEST: usize = 8;

/// The [score](guess::fit) from which a line may be a message of its own.
const PLAUSIBLE: f32 = 6.0;
/// How much of its score a whole message may lose to padding that is not zero.
const ALLOWANCE: f32 = 8.0;

/// A line's number and its octets.
type Row = (usize, Vec<u8>);

/// Lines of the same width, of which the first is no whole message.
pub(super) struct Wrapped {
    channel: Option<Channel>,
    rows: Vec<Row>,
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
        let may_follow = |octets: &Vec<u8>| {
            octets.len() <= self.width()
                && (self.channel.is_some() || guess::channel(octets).is_err())
        };
        octets.filter(may_follow).map(|octets| self.rows.push((line, octets))).is_some()
    }

    /// Whether no further line can belong to it.
    pub(super) fn is_complete(&self) -> bool {
        self.rows.last().is_some_and(|(_, octets)| octets.len() < self.width())
            || self.rows.len() * self.width() > LONGEST_MESSAGE
    }

    /// The messages that the lines make, each with the number of its first line.
    pub(super) fn into_messages(self) -> Vec<Row> {
        let all = joined(&self.rows);
        let is_packet = framing::pasted(&all, self.channel.is_some()).is_some();
        let mut rows = &self.rows[..];
        let mut messages = Vec::new();
        while let Some(&(line, _)) = rows.first() {
            let count = match self.channel {
                _ if is_packet => rows.len(),
                Some(channel) => {
                    rows_of_whole(channel, rows).unwrap_or_else(|| rows_of_cut(channel, rows))
                }
                None if messages.is_empty() && guess::channel(&all).is_ok() => rows.len(),
                None => 1,
            };
            messages.push((line, joined(&rows[..count])));
            rows = &rows[count..];
        }
        messages
    }
}

fn joined(rows: &[Row]) -> Vec<u8> {
    rows.iter().flat_map(|(_, octets)| octets).copied().collect()
}

/// The score of a line by itself. Zeros decode on most channels, but a line that is half zeros is padding.
fn score_alone(channel: Channel, (_, octets): &Row) -> f32 {
    let is_padding = octets.iter().filter(|&&octet| octet == 0).count() * 2 >= octets.len();
    guess::fit(channel, octets).filter(|_| !is_padding).map_or(f32::MIN, |fit| fit.score)
}

/// The fit of the first line, of the first two, and so on, until they are malformed.
fn fits(channel: Channel, rows: &[Row]) -> impl Iterator<Item = (usize, Fit)> {
    (1..=rows.len())
        .map_while(move |count| Some((count, guess::fit(channel, &joined(&rows[..count]))?)))
}

/// How many of the lines make a whole message, with the padding after it, if they make one.
fn rows_of_whole(channel: Channel, rows: &[Row]) -> Option<usize> {
    let (count, whole) = fits(channel, rows).find(|(_, fit)| fit.is_whole)?;
    let (message, rest) = rows.split_at(count);
    let is_rival = |row: &Row| {
        // A logger cuts every message at the same length, so a shorter line would have to be whole.
        let may_be_message =
            row.1.len() == message[0].1.len() || crate::decode(channel, &row.1).is_ok();
        may_be_message && score_alone(channel, row) >= PLAUSIBLE
    };
    let has_rival = message[1..].iter().any(is_rival);
    let first = score_alone(channel, &message[0]);
    // A line that is cut short can be completed by any bits, though seldom so that it ends well.
    let is_best = whole.score + ALLOWANCE >= first && (!has_rival || whole.ends_in_zeros);
    let is_padding = |row: &&Row| score_alone(channel, row) < PLAUSIBLE;
    is_best.then(|| count + rest.iter().take_while(is_padding).count())
}

/// How many of the lines make a message that is cut short. Each must add to its score.
fn rows_of_cut(channel: Channel, rows: &[Row]) -> usize {
    let mut score = f32::MIN;
    let goes_on = |&(count, fit): &(usize, Fit)| {
        let is_part = count == 1 || score_alone(channel, &rows[count - 1]) < PLAUSIBLE;
        is_part && fit.score >= std::mem::replace(&mut score, fit.score)
    };
    fits(channel, rows).take_while(goes_on).count().max(1)
}
