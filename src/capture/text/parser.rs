//! Gathers lines into messages. Most are one line; a dump, an array or a log entry is several.

use std::collections::VecDeque;
use std::time::Duration;

use super::dump::{self, Dump, Row};
use super::lead::{self, Lead};
use super::log::{self, Title, WallClock};
use super::notation;
use super::qcat::Export;
use super::statement::Statement;
use crate::capture::error::{Error, Place};
use crate::capture::framing::{self, diag::Records};
use crate::capture::guess;
use crate::capture::message::{Miss, Outcome, check_size};
use crate::{Channel, Frame};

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
    messages: u64,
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
            messages: 0,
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
        if let Some((_, Open::Dump(_))) = self.open {
            self.open = None;
        }
        self.close();
        self.messages += 1;
        self.ready.push_back(Err(error.into()));
    }

    pub(super) fn feed(&mut self, line: usize, text: &str) {
        if !self.extend(text.trim()) {
            self.close();
            self.begin(line, text);
        }
        let is_complete = match &self.open {
            Some((heading, Open::Dump(dump))) => dump.is_complete(heading.size),
            Some((_, Open::Statement(statement))) => statement.is_complete(self.is_literal),
            Some((_, Open::Export(export))) => export.is_complete(),
            Some((_, Open::Heading)) | None => false,
        };
        if is_complete {
            self.close();
        }
    }

    /// Adds a line to the open message, if it belongs there.
    fn extend(&mut self, text: &str) -> bool {
        let Some((_, open)) = &mut self.open else {
            return false;
        };
        match open {
            Open::Dump(dump) => return dump.add(text),
            Open::Statement(statement) if statement.in_comment() => statement.add(text),
            _ if log::title(text).is_some() => return false,
            Open::Export(export) => return export.add(text),
            _ if lead::is_present(text) => return false,
            Open::Statement(statement) if statement.is_enclosed() => statement.add(text),
            Open::Statement(_) if text.is_empty() => return self.is_literal,
            Open::Statement(statement) => statement.add(text),
            Open::Heading if text.is_empty() || text.starts_with('#') => {}
            Open::Heading => {
                // In a file, a line of plain hex is a message of its own.
                let is_plain = notation::is_plain(text) && !self.is_literal;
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
        if let Some(title) = log::title(text) {
            return self.begin_entry(heading, title);
        }
        if let Some(export) = Export::untitled(text).filter(|_| !self.in_log) {
            self.open = Some((heading, Open::Export(export)));
            return;
        }
        if self.in_log && is_part_of_entry(whole) {
            return;
        }
        if let Some(name) = dump::source_name(text) {
            heading.is_copy = name != "Frame" && self.follows_frame;
            self.follows_frame |= name == "Frame";
            self.open = Some((heading, Open::Heading));
            return;
        }
        match Lead::split(text) {
            Ok((lead, rest)) => {
                self.time = lead.time.unwrap_or(self.time);
                heading.channel = lead.channel;
                let open = match Row::first(rest) {
                    Some(row) => Open::Dump(Dump::new(&row)),
                    None if rest.is_empty() || rest.starts_with('#') => Open::Heading,
                    None => Open::Statement(Statement::new(rest)),
                };
                self.open = Some((heading, open));
            }
            Err(error) => self.emit(line, Err(error.into())),
        }
    }

    fn begin_entry(&mut self, heading: Heading, title: Title) {
        self.in_log = true;
        self.format = title.format;
        if let Some(stamp) = title.stamp {
            self.time = self.wall_clock.time(stamp);
        }
        match title.entry {
            log::Entry::Dump { channel, size } => {
                let heading = Heading { channel: Some(channel), size, ..heading };
                self.open = Some((heading, Open::Heading));
            }
            log::Entry::Export => self.open = Some((heading, Open::Export(Export::default()))),
            log::Entry::Other(what) => self.emit(heading.line, Err(Miss::unrelated(what))),
        }
    }

    /// Ends the open message.
    pub(super) fn close(&mut self) {
        let Some((heading, open)) = self.open.take() else {
            return;
        };
        let octets = match open {
            Open::Heading if self.in_log => Err(log::no_dump()),
            Open::Heading => Ok(Vec::new()),
            Open::Dump(dump) => dump.finish(heading.size),
            Open::Statement(statement) if statement.is_only_comment() => {
                if heading.channel.is_none() {
                    return;
                }
                Ok(Vec::new())
            }
            Open::Statement(statement) => {
                let channel = heading.channel.or(self.channel);
                statement.finish().and_then(|text| lead::octets(&text, channel))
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
        self.ready.push_back(match outcome {
            Ok(frame) => Ok(frame.numbered(self.messages)),
            Err(miss) if self.is_literal && line == 1 => Err(miss),
            Err(miss) => Err(miss.at(Place::Line(line))),
        });
    }
}

/// Whether a line in a log is a decode or a dump under some title, and not a line of hex that someone
/// has added.
fn is_part_of_entry(line: &str) -> bool {
    let text = line.trim();
    let is_hex = notation::is_plain(text) && Row::first(text).is_none();
    !line.starts_with(text) || !(is_hex || lead::is_present(text))
}
