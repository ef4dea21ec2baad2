//! An AT log in text, which has the other output of the terminal or program between its AT lines.

use std::time::Duration;

use super::frames::{Frames, bears_on_access};
use super::stamp::StampClock;
use crate::base::at::{Line, Piece, Terminal};
use crate::base::encoding;
use crate::capture::hex::prefix::Prefix;
use crate::capture::logs;
use crate::capture::message::{Miss, Outcome};
use crate::capture::{Error, guess};
use crate::codec::tree::DecodeError;
use crate::{Channel, Frame, decode};

/// The name of this kind of text.
pub(in crate::capture) const FORMAT: &str = "AT log";

/// Takes the lines of a text that belong to an AT log, and leaves the others to the other readers.
#[derive(Default)]
pub(in crate::capture) struct AtLog {
    /// The channel of hex that names none.
    channel: Option<Channel>,
    /// Whether the text is known to be an AT log, so that a line that is no message is no error.
    is_recognised: bool,
    terminal: Terminal,
    frames: Frames,
    clock: StampClock,
}

impl AtLog {
    pub(in crate::capture) fn new(channel: Option<Channel>) -> Self {
        Self { channel, ..Self::default() }
    }

    /// Looks at the start of a text before it is read, since a log seldom opens with an AT line.
    pub(in crate::capture) fn preview(&mut self, start: &[u8]) {
        if memchr::memchr2(b'+', b'%', start).is_some() {
            let text = encoding::decode(start);
            self.is_recognised = text.lines().any(|text| self.line(text.trim()).is_at);
            self.terminal = Terminal::default();
        }
    }

    /// What a trimmed line gives, or `None` if it is left to the other readers. A line with a time
    /// stamp sets `time`. `is_in_entry` says that the line may be part of something that they have begun.
    pub(in crate::capture) fn read(
        &mut self,
        text: &str,
        time: &mut Duration,
        is_in_entry: bool,
    ) -> Option<Vec<Outcome>> {
        let may_be_at =
            self.is_recognised || memchr::memchr2(b'+', b'%', text.as_bytes()).is_some();
        if !may_be_at {
            return None;
        }
        if text.is_empty() || text.starts_with('#') {
            return (self.is_recognised && !is_in_entry).then(Vec::new);
        }
        let line = self.line(text);
        if !line.is_at && (!self.is_recognised || is_in_entry || self.starts_message(text)) {
            return None;
        }
        self.is_recognised = true;
        if !line.is_at && line.pieces.is_empty() {
            return Some(vec![Err(Miss::unrelated("other lines of the AT log"))]);
        }
        *time = self.clock.time(&line.prefix, *time);
        let outcomes = self.frames.read(line.pieces, &Frame::new(Channel::At, []).at(*time));
        Some(outcomes.into_iter().map(|it| it.map_err(|why| why.into_miss(malformed))).collect())
    }

    /// The frame that waits for its result. Call this before a message of another reader, and at the end.
    pub(in crate::capture) fn release(&mut self) -> Option<Frame> {
        self.frames.release()
    }

    /// What a line holds. A command that a comment in a file of hex mentions does not count, nor does
    /// the part of one that the characters beside a dump's octets spell.
    fn line(&mut self, text: &str) -> Line {
        let line = self.terminal.read(text);
        let (code, comment) = split_comment(&line.prefix);
        let is_comment =
            comment && (code.is_empty() || self.starts_message(code) || code.ends_with([';', ',']));
        if is_comment || has_octets(&line.prefix) { Line::default() } else { line }
    }

    /// Whether a line surely starts a message of another kind: it names a channel, is the title of a
    /// dump, or is hex that decodes and answers no command.
    fn starts_message(&self, text: &str) -> bool {
        let rest = match Prefix::split(text) {
            Ok((prefix, _)) if prefix.channel.is_some() => return true,
            Ok((_, rest)) => split_comment(rest).0,
            Err(_) => text,
        };
        let decodes = |octets: Vec<u8>| match self.channel {
            Some(channel) => decode(channel, &octets).is_ok(),
            None => guess::channel(&octets).is_ok(),
        };
        logs::is_title_of_message(text)
            || !self.frames.is_waiting() && hex::decode(rest.replace(' ', "")).is_ok_and(decodes)
    }
}

/// Whether an argument is a response that gives a frame by itself.
pub(in crate::capture) fn is_response(text: &str) -> bool {
    let is_read = |piece: &Piece| matches!(piece, Piece::Response(it) if bears_on_access(it));
    Line::of(text).pieces.iter().any(is_read)
}

/// The text before a comment, and whether there is a comment.
fn split_comment(text: &str) -> (&str, bool) {
    let start = ["#", "//", "/*"].into_iter().filter_map(|mark| text.find(mark)).min();
    (text[..start.unwrap_or(text.len())].trim_end(), start.is_some())
}

/// Whether the text has a run of octets, alone or in pairs, as a row of a dump has.
fn has_octets(text: &str) -> bool {
    let is_group = |word: &&str| matches!(word.len(), 2 | 4) && hex::decode(word).is_ok();
    let words: Vec<&str> = text.split_whitespace().collect();
    words.windows(4).any(|run| run.iter().all(is_group))
}

fn malformed(error: DecodeError) -> Miss {
    let detail = format!("{}: {}", error.path, error.message);
    Error::new("an AT line is malformed").detail(detail.trim_start_matches(": ")).into()
}
