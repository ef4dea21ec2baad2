//! Gathers lines of hex into messages. Most are one line; a dump or an array is several.

use std::time::Duration;

use super::foreign::is_prose;
use super::output::Output;
use super::wrapped::{NARROWEST, Wrapped};
use crate::capture::error::Error;
use crate::capture::hex::dump::{self, Dump, Row};
use crate::capture::hex::prefix::{self, Prefix};
use crate::capture::hex::statement::Statement;
use crate::capture::hex::{digits, plain};
use crate::capture::message::{Miss, Outcome, check_size};
use crate::capture::{framing, guess};
use crate::{Channel, Frame, Tree, decode_into};

/// What is known of a message before its octets.
#[derive(Clone, Copy, Default)]
struct Heading {
    line: usize,
    channel: Option<Channel>,
    /// Whether the channel is a word such as `SIB1`, which people also use as a label.
    may_be_label: bool,
    /// Whether the octets only repeat a part of the packet before them.
    is_copy: bool,
}

/// A message that further lines may add to.
enum Open {
    /// A time or channel on a line of its own, or tshark's title of a dump.
    Heading,
    Dump(Dump),
    Statement(Statement),
    Wrapped(Wrapped),
}

pub(super) struct HexLines {
    /// The channel of hex that names none.
    pub channel: Option<Channel>,
    /// Whether the text is one message, so that its lines belong together.
    is_literal: bool,
    /// The time of a message that states none.
    pub time: Duration,
    /// Whether tshark's title of a packet has been seen, so that other titles name parts of one.
    follows_frame: bool,
    open: Option<(Heading, Open)>,
    /// The number of the latest line that was a message by itself, and its octets.
    latest_row: (usize, usize),
    scratch: Tree,
}

impl HexLines {
    pub(super) fn new(channel: Option<Channel>, is_literal: bool) -> Self {
        Self {
            channel,
            is_literal,
            time: Duration::ZERO,
            follows_frame: false,
            open: None,
            latest_row: (0, 0),
            scratch: Tree::new(),
        }
    }

    pub(super) fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub(super) fn is_in_comment(&self) -> bool {
        matches!(&self.open, Some((_, Open::Statement(statement))) if statement.in_comment())
    }

    /// The channel on a line of its own just before, which then heads something other than hex.
    pub(super) fn take_heading(&mut self) -> Option<Channel> {
        self.open.take_if(|(_, open)| matches!(open, Open::Heading))?.0.channel
    }

    /// Forgets an open statement, which has turned out to be the start of a foreign file.
    pub(super) fn drop_statement(&mut self) {
        self.open.take_if(|(_, open)| matches!(open, Open::Statement(_) | Open::Heading));
    }

    /// Forgets an open dump. One that lost a line must not pass for a shorter message.
    pub(super) fn drop_dump(&mut self) {
        self.open.take_if(|(_, open)| matches!(open, Open::Dump(_) | Open::Wrapped(_)));
    }

    /// Adds a trimmed line to the open message, or else ends that. Tells whether the line was added.
    pub(super) fn extend(&mut self, line: usize, text: &str, output: &mut Output) -> bool {
        let is_added = self.add(line, text);
        if !is_added {
            self.close(output);
        }
        self.close_if_complete(output);
        is_added
    }

    fn add(&mut self, line: usize, text: &str) -> bool {
        let Some((_, open)) = &mut self.open else {
            return false;
        };
        match open {
            Open::Dump(dump) => return dump.add(text),
            Open::Wrapped(wrapped) => return Row::first(text).is_none() && wrapped.add(line, text),
            Open::Statement(statement) if statement.in_comment() => statement.add(text),
            _ if prefix::is_present(text) => return false,
            Open::Statement(statement) if statement.is_enclosed() => statement.add(text),
            Open::Statement(_) if text.is_empty() => return self.is_literal,
            Open::Statement(statement) => statement.add(text),
            Open::Heading if text.is_empty() || text.starts_with('#') => {}
            Open::Heading => {
                *open = match Row::first(text) {
                    Some(row) => Open::Dump(Dump::new(&row)),
                    // In a file, a line of plain hex is a message of its own, unless a label heads it.
                    None if plain::is_plain(text) && !self.is_literal => return false,
                    None => Open::Statement(Statement::new(text)),
                };
            }
        }
        true
    }

    /// Begins a message with a trimmed line.
    pub(super) fn begin(&mut self, line: usize, text: &str, output: &mut Output) {
        let mut heading = Heading { line, ..Heading::default() };
        if let Some(name) = dump::source_name(text) {
            heading.is_copy = !dump::is_whole_packet(name) && self.follows_frame;
            self.follows_frame |= dump::is_whole_packet(name);
            self.open = Some((heading, Open::Heading));
            return;
        }
        let (prefix, rest) = match Prefix::split(text) {
            Ok(split) => split,
            Err(error) if is_prose(text) => return output.push_prose(line, error),
            Err(error) => return output.push(line, Err(error.into())),
        };
        self.time = prefix.time.unwrap_or(self.time);
        heading.channel = prefix.channel;
        heading.may_be_label =
            matches!(prefix.channel, Some(Channel::LteSib1 | Channel::LteSib2 | Channel::LteSib14))
                && !text[..text.len() - rest.len()].to_ascii_lowercase().contains("lte");
        let open = match Row::first(rest) {
            Some(row) => Open::Dump(Dump::new(&row)),
            None if rest.is_empty() || rest.starts_with('#') => Open::Heading,
            None => Open::Statement(Statement::new(rest)),
        };
        // A bracket that prose leaves open must not swallow the lines after it.
        let is_code = || {
            rest.ends_with(['{', '[', '(', '=', ',', '\\', '"', '\'']) || rest.contains(['=', '*'])
        };
        let is_over = matches!(&open, Open::Statement(it) if it.is_enclosed() && is_prose(rest) && !is_code());
        self.open = Some((heading, open));
        if is_over && !self.is_literal {
            self.close(output);
        }
        self.close_if_complete(output);
    }

    fn close_if_complete(&mut self, output: &mut Output) {
        let is_complete = match &self.open {
            Some((_, Open::Dump(dump))) => dump.is_complete(None),
            Some((_, Open::Statement(statement))) => statement.is_complete(self.is_literal),
            Some((_, Open::Wrapped(wrapped))) => wrapped.is_complete(),
            Some((_, Open::Heading)) | None => false,
        };
        if is_complete {
            self.end_open(output, !self.is_literal);
        }
    }

    /// Ends the open message.
    pub(super) fn close(&mut self, output: &mut Output) {
        self.end_open(output, false);
    }

    /// Ends the open message, unless it `may_wrap` and is a line of plain hex that seems to go on.
    fn end_open(&mut self, output: &mut Output, may_wrap: bool) {
        let Some((heading, open)) = self.open.take() else {
            return;
        };
        let outcome = match open {
            Open::Heading => self.frame(heading, Vec::new()),
            Open::Dump(dump) => {
                dump.finish(None).map_err(Miss::from).and_then(|octets| self.frame(heading, octets))
            }
            Open::Wrapped(wrapped) => return self.end_wrapped(heading, wrapped, output),
            Open::Statement(statement) if statement.is_only_comment() => match heading.channel {
                Some(_) => self.frame(heading, Vec::new()),
                None => return,
            },
            Open::Statement(statement) => {
                return self.end_statement(heading, statement, output, may_wrap);
            }
        };
        output.push(heading.line, outcome);
    }

    fn end_statement(
        &mut self,
        heading: Heading,
        statement: Statement,
        output: &mut Output,
        may_wrap: bool,
    ) {
        let channel = heading.channel.or(self.channel);
        let octets = statement.text().and_then(|text| prefix::octets(text, channel));
        let outcome = octets.map_err(Miss::from).and_then(|octets| self.frame(heading, octets));
        let text = statement.first_line();
        if self.is_wrapped_padding(heading, text) {
            return output.push(heading.line, Err(Miss::unrelated("lines of padding")));
        }
        if let Ok(frame) = &outcome {
            self.latest_row = (heading.line, frame.bytes.len());
        }
        let is_unfinished = match &outcome {
            Ok(Frame { guessed: false, channel, bytes, .. })
                if may_wrap && bytes.len() >= NARROWEST =>
            {
                decode_into(*channel, bytes, &mut self.scratch).is_err_and(|error| error.cut_short)
            }
            Err(Miss::Failed(_)) => may_wrap && channel.is_none(),
            _ => false,
        };
        let row = (is_unfinished && statement.is_one_line() && plain::is_plain(text))
            .then(|| digits::of_row(text));
        match (row.flatten().filter(|row| row.len() >= NARROWEST), outcome) {
            (Some(row), _) => {
                self.open = Some((heading, Open::Wrapped(Wrapped::new(channel, heading.line, row))))
            }
            (None, Err(Miss::Failed(error))) if is_prose(text) => {
                self.end_prose(heading.line, text, error, output)
            }
            (None, outcome) => output.push(heading.line, outcome),
        }
    }

    /// Whether a line is the zeros that fill the transport block of the line above it. By themselves they
    /// would be the start of a SIB2 that bars nobody.
    fn is_wrapped_padding(&mut self, heading: Heading, text: &str) -> bool {
        let (line, width) = self.latest_row;
        let is_under = heading.line == line + 1 && heading.channel.is_none() && width >= NARROWEST;
        let is_padding = is_under
            && !self.is_literal
            && text.chars().all(|c| c == '0' || c == ' ')
            && text.matches('0').count() <= 2 * width;
        self.latest_row.0 += usize::from(is_padding);
        is_padding
    }

    /// Prose that names a barring field is a piece of a decoded message, and must not be passed over.
    fn end_prose(&self, line: usize, text: &str, error: Error, output: &mut Output) {
        if output.allows_prose
            && ["cellBarred", "-Barring", "AccessClassBarred"]
                .iter()
                .any(|name| text.contains(name))
        {
            let error = Error::new("a field stands outside any decoded message");
            return output
                .push(line, Err(error.detail("copy the message from its first line").into()));
        }
        output.push_prose(line, error);
    }

    fn end_wrapped(&mut self, heading: Heading, wrapped: Wrapped, output: &mut Output) {
        for (line, octets) in wrapped.into_messages() {
            let own = if line == heading.line { heading } else { Heading::default() };
            output.push(line, self.frame(own, octets));
        }
    }

    fn frame(&self, heading: Heading, octets: Vec<u8>) -> Outcome {
        if heading.is_copy {
            return Err(Miss::unrelated("dumps of a part of a packet"));
        }
        let mut known = heading.channel.or(self.channel);
        if let Some(found) = framing::pasted(&octets, known.is_some()) {
            return found?.into_frame(self.time);
        }
        check_size(octets.len())?;
        known
            .take_if(|&mut bare| heading.may_be_label && guess::is_whole_message_of(bare, &octets));
        let channel = known.map_or_else(|| guess::channel(&octets), Ok)?;
        Ok(Frame { guessed: known.is_none(), ..Frame::new(channel, octets).at(self.time) })
    }
}
