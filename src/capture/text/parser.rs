//! Gathers lines into messages. Most are one line; a dump, an array or a log entry is several.

use std::collections::VecDeque;
use std::time::Duration;

use super::{colour, foreign};
use crate::capture::at::{self, AtLog};
use crate::capture::error::{Error, Place};
use crate::capture::framing::{self, diag::Records};
use crate::capture::guess;
use crate::capture::hex::dump::{self, Dump, Row};
use crate::capture::hex::prefix;
use crate::capture::hex::prefix::Prefix;
use crate::capture::hex::statement::Statement;
use crate::capture::hex::{digits, plain};
use crate::capture::logs::qcat::Export;
use crate::capture::logs::titles;
use crate::capture::logs::titles::{Title, WallClock};
use crate::capture::message::{Miss, Outcome, check_size};
use crate::{Channel, Frame, decode};

/// The octets in a full line of `xxd -p`.
const PLAIN_ROW: usize = 30;

/// What is known of a message before its octets.
#[derive(Clone, Copy)]
struct Heading {
    line: usize,
    channel: Option<Channel>,
    /// The octets that a log's title announces.
    size: Option<usize>,
    /// Whether the octets only repeat a part of the packet before them.
    is_copy: bool,
}

/// A message that further lines may add to.
enum Open {
    /// A title, or a time or channel on a line of its own.
    Heading,
    Dump(Dump),
    Statement(Statement),
    Export(Export),
    /// Full lines of `xxd -p` that are no message so far.
    Wrapped(Vec<u8>),
    /// What `tshark -V` prints above a packet's dump.
    Dissection,
}

pub(super) struct Parser {
    /// The name of the kind of text, as far as it has shown.
    pub format: &'static str,
    channel: Option<Channel>,
    /// Whether the text is one message, so that its lines belong together.
    is_literal: bool,
    /// Whether a log's title has been seen. A log is full of lines that are no messages.
    in_log: bool,
    /// Whether tshark's title of a packet has been seen, so that other titles name parts of one.
    follows_frame: bool,
    open: Option<(Heading, Open)>,
    time: Duration,
    wall_clock: WallClock,
    records: Records,
    pub at_log: AtLog,
    messages: u64,
    has_frames: bool,
    ready: VecDeque<Outcome>,
}

impl Parser {
    pub(super) fn for_file(channel: Option<Channel>) -> Self {
        Self {
            format: "hex text",
            channel,
            is_literal: false,
            in_log: false,
            follows_frame: false,
            open: None,
            time: Duration::ZERO,
            wall_clock: WallClock::default(),
            records: Records::default(),
            at_log: AtLog::new(channel),
            messages: 0,
            has_frames: false,
            ready: VecDeque::new(),
        }
    }

    pub(super) fn for_literal(channel: Option<Channel>) -> Self {
        Self { is_literal: true, ..Self::for_file(channel) }
    }

    /// The next message that is complete.
    pub(super) fn take(&mut self) -> Option<Outcome> {
        self.ready.pop_front()
    }

    /// Notes a line that could not be had.
    pub(super) fn fail(&mut self, error: Error) {
        // A dump that lost a line must not pass for a shorter message.
        if let Some((_, Open::Dump(_) | Open::Wrapped(_))) = self.open {
            self.open = None;
        }
        self.close();
        self.messages += 1;
        self.ready.push_back(Err(error.into()));
    }

    pub(super) fn feed(&mut self, line: usize, text: &str) {
        let text = &*colour::strip(text);
        if self.feed_at_log(line, text) {
            return;
        }
        if let Some(error) = self.refusal(text) {
            if let Some((_, Open::Statement(_) | Open::Heading)) = self.open {
                self.open = None;
            }
            self.close();
            return self.emit(line, Err(error.into()));
        }
        if !self.extend(text.trim()) {
            self.close();
            self.begin(line, text);
        }
        let is_complete = match &self.open {
            Some((heading, Open::Dump(dump))) => dump.is_complete(heading.size),
            Some((_, Open::Statement(statement))) => statement.is_complete(self.is_literal),
            Some((_, Open::Export(export))) => export.is_complete(),
            Some((heading, Open::Wrapped(octets))) => {
                !octets.len().is_multiple_of(PLAIN_ROW)
                    || check_size(octets.len()).is_err()
                    || self.is_message(*heading, octets)
            }
            Some((_, Open::Heading | Open::Dissection)) | None => false,
        };
        if is_complete {
            self.close();
        }
    }

    /// Offers a line to the reader of AT logs, and tells whether that took it.
    fn feed_at_log(&mut self, line: usize, text: &str) -> bool {
        let is_in_entry = match &self.open {
            Some((_, Open::Export(_) | Open::Dissection)) => return false,
            Some((_, Open::Statement(statement))) if statement.in_comment() => return false,
            open => open.is_some() || self.in_log,
        };
        let mut time = self.time;
        let Some(outcomes) = self.at_log.read(text.trim(), &mut time, is_in_entry) else {
            return false;
        };
        if self.open.is_some() {
            self.end_message();
        }
        if !self.in_log {
            (self.format, self.time) = (at::FORMAT, time);
        }
        outcomes.into_iter().for_each(|outcome| self.emit(line, outcome));
        true
    }

    /// The error that ends the reading, if the line shows a file of another kind. Lines that are
    /// passed over, and so never shown, may say anything.
    fn refusal(&self, line: &str) -> Option<Error> {
        let text = line.trim();
        let is_passed_over = match self.open {
            Some((_, Open::Export(_) | Open::Dissection)) => true,
            Some((_, Open::Statement(ref statement))) => statement.in_comment(),
            _ => self.in_log && is_part_of_entry(line) || titles::title(text).is_some(),
        };
        // The characters beside a dump's octets may spell anything too.
        let is_row = || Row::first(text).is_some();
        if is_passed_over || text.starts_with("//") || text.starts_with("/*") || is_row() {
            return None;
        }
        foreign::refusal(text, !self.has_frames)
    }

    /// Whether the octets need no more to be decoded.
    fn is_message(&self, heading: Heading, octets: &[u8]) -> bool {
        match self.frame(heading, octets.to_vec()) {
            Ok(frame) => decode(frame.channel, &frame.bytes).is_ok(),
            Err(miss) => matches!(miss, Miss::Unrelated(_)),
        }
    }

    /// Adds a line to the open message, if it belongs there.
    fn extend(&mut self, text: &str) -> bool {
        let Some((heading, open)) = &mut self.open else {
            return false;
        };
        match open {
            Open::Dump(dump) => return dump.add(text),
            Open::Wrapped(octets) => match plain_row(text) {
                Some(row) => octets.extend(row),
                None => return false,
            },
            Open::Dissection if dump::ends_dissection(text) => {
                let line = heading.line;
                self.open = None;
                self.emit(line, Err(Miss::unrelated("dissections by tshark")));
                return false;
            }
            Open::Dissection => {
                let is_hex = |(_, rest)| plain::is_plain(rest);
                let is_message = prefix::is_present(text) && Prefix::split(text).is_ok_and(is_hex);
                return !is_message && !dump::starts_dissection(text);
            }
            Open::Statement(statement) if statement.in_comment() => statement.add(text),
            _ if titles::title(text).is_some() => return false,
            Open::Export(export) => return export.add(text),
            _ if prefix::is_present(text) => return false,
            Open::Statement(statement) if statement.is_enclosed() => statement.add(text),
            Open::Statement(_) if text.is_empty() => return self.is_literal,
            Open::Statement(statement) => statement.add(text),
            Open::Heading if text.is_empty() || text.starts_with('#') => {}
            Open::Heading => {
                // In a file, a line of plain hex is a message of its own.
                let is_plain = plain::is_plain(text) && !self.is_literal;
                *open = match Row::first(text) {
                    Some(row) => Open::Dump(Dump::new(&row)),
                    None if is_plain || self.in_log => return false,
                    None => Open::Statement(Statement::new(text)),
                };
            }
        }
        true
    }

    fn begin(&mut self, line: usize, whole: &str) {
        let text = whole.trim();
        if text.is_empty() || text.starts_with('#') {
            return;
        }
        let mut heading = Heading { line, channel: None, size: None, is_copy: false };
        if let Some(title) = titles::title(text) {
            return self.begin_entry(heading, title);
        }
        if let Some(export) = Export::untitled(text).filter(|_| !self.in_log) {
            self.open = Some((heading, Open::Export(export)));
            return;
        }
        if self.in_log && is_part_of_entry(whole) {
            return;
        }
        if dump::starts_dissection(text) {
            self.open = Some((heading, Open::Dissection));
            return;
        }
        if let Some(name) = dump::source_name(text) {
            heading.is_copy = !dump::is_whole_packet(name) && self.follows_frame;
            self.follows_frame |= dump::is_whole_packet(name);
            self.open = Some((heading, Open::Heading));
            return;
        }
        match Prefix::split(text) {
            Ok((prefix, rest)) => {
                self.time = prefix.time.unwrap_or(self.time);
                heading.channel = prefix.channel;
                let open = match Row::first(rest) {
                    Some(row) => Open::Dump(Dump::new(&row)),
                    None if rest.is_empty() || rest.starts_with('#') => Open::Heading,
                    None => {
                        self.wrapped(rest).unwrap_or_else(|| Open::Statement(Statement::new(rest)))
                    }
                };
                self.open = Some((heading, open));
            }
            Err(error) => self.emit(line, Err(error.into())),
        }
    }

    /// The text as a full line of `xxd -p`, unless it may be bits. A literal wraps in any case.
    fn wrapped(&self, text: &str) -> Option<Open> {
        let is_full = text.len() == 2 * PLAIN_ROW && !self.is_literal && !digits::is_binary(text);
        is_full.then(|| plain_row(text).map(Open::Wrapped))?
    }

    fn begin_entry(&mut self, heading: Heading, title: Title) {
        self.in_log = true;
        self.format = title.format;
        if let Some(stamp) = title.stamp {
            self.time = self.wall_clock.time(stamp);
        }
        match title.entry {
            titles::Entry::Dump { channel, size } => {
                let heading = Heading { channel: Some(channel), size, ..heading };
                self.open = Some((heading, Open::Heading));
            }
            titles::Entry::Export => self.open = Some((heading, Open::Export(Export::default()))),
            titles::Entry::Other(what) => self.emit(heading.line, Err(Miss::unrelated(what))),
        }
    }

    /// Ends the open message, or the wait for an AT command's result.
    pub(super) fn close(&mut self) {
        if let Some(frame) = self.at_log.release() {
            self.emit(0, Ok(frame));
        }
        self.end_message();
    }

    fn end_message(&mut self) {
        let Some((heading, open)) = self.open.take() else {
            return;
        };
        let octets = match open {
            Open::Heading if self.in_log => Err(titles::no_dump()),
            Open::Heading => Ok(Vec::new()),
            Open::Dump(dump) => dump.finish(heading.size),
            Open::Dissection => {
                Err(Error::new("the dissection has no octets").detail("run tshark with -x"))
            }
            Open::Wrapped(octets)
                if octets.len() > PLAIN_ROW && !self.is_message(heading, &octets) =>
            {
                Err(Error::new("a line of 30 octets decodes neither alone nor with the next")
                    .detail(
                        "end each line with `\\` to join them, or part them with an empty line",
                    ))
            }
            Open::Wrapped(octets) => Ok(octets),
            Open::Statement(statement) if statement.is_only_comment() => {
                if heading.channel.is_none() {
                    return;
                }
                Ok(Vec::new())
            }
            Open::Statement(statement) => {
                let channel = heading.channel.or(self.channel);
                statement.finish().and_then(|text| prefix::octets(&text, channel))
            }
            Open::Export(export) => {
                let record = export.finish().map_err(Miss::from);
                let (records, time) = (&mut self.records, self.time);
                let outcome = record.and_then(|record| records.message(&record)?.into_frame(time));
                return self.emit(heading.line, outcome);
            }
        };
        let outcome = octets.map_err(Miss::from).and_then(|octets| self.frame(heading, octets));
        self.emit(heading.line, outcome);
    }

    fn frame(&self, heading: Heading, octets: Vec<u8>) -> Outcome {
        if heading.is_copy {
            return Err(Miss::unrelated("dumps of a part of a packet"));
        }
        let known = heading.channel.or(self.channel);
        if let Some(found) = framing::pasted(&octets, known.is_some()) {
            return found?.into_frame(self.time);
        }
        check_size(octets.len())?;
        let channel = known.map_or_else(|| guess::channel(&octets), Ok)?;
        Ok(Frame { guessed: known.is_none(), ..Frame::new(channel, octets).at(self.time) })
    }

    fn emit(&mut self, line: usize, outcome: Outcome) {
        self.messages += u64::from(!matches!(outcome, Err(Miss::Unrelated(_))));
        self.has_frames |= outcome.is_ok();
        self.ready.push_back(match outcome {
            Ok(frame) => Ok(frame.numbered(self.messages)),
            Err(miss) if self.is_literal && line == 1 => Err(miss),
            Err(miss) => Err(miss.at(Place::Line(line))),
        });
    }
}

/// The octets of a trimmed line that `xxd -p` could have written.
fn plain_row(text: &str) -> Option<Vec<u8>> {
    (1..=2 * PLAIN_ROW).contains(&text.len()).then(|| hex::decode(text).ok())?
}

/// Whether a line in a log is a decode or a dump under some title, and not a line of hex that someone
/// has added.
fn is_part_of_entry(line: &str) -> bool {
    let text = line.trim();
    let is_hex = plain::is_plain(text) && Row::first(text).is_none();
    !line.starts_with(text) || !(is_hex || prefix::is_present(text))
}
