//! Hands each line to the reader that it belongs to: decoded text, an AT log, a titled log, or hex.

use std::collections::VecDeque;

use super::colour;
use super::foreign::{self, Before, Form, Refusal};
use super::markup::{FENCE, is_comment, is_empty, without_quoting};
use super::octets::HexLines;
use super::output::Output;
use crate::Channel;
use crate::capture::at::{self, AtLog};
use crate::capture::decoded::{Margin, Opening, Printout, Reading, opening};
use crate::capture::error::Error;
use crate::capture::hex::dump::{self, Dump, Row};
use crate::capture::hex::plain;
use crate::capture::hex::prefix::{self, Prefix};
use crate::capture::logs::{self, Body, Log};
use crate::capture::message::{Miss, Outcome};

/// The most lines, empty ones included, that wait until it shows whether the first begins a decoded text.
const MOST_WAITING: usize = 32;

/// A decoded text that further lines may add to.
struct Decoded {
    line: usize,
    /// The channel that stood in front of it.
    channel: Option<Channel>,
    printout: Box<Printout>,
}

pub(super) struct Parser {
    /// The name of the kind of text, as far as it has shown.
    pub format: &'static str,
    pub at_log: AtLog,
    log: Log,
    /// What stands before each line, as a log's title or a decoded text has shown. It ends with the first
    /// line that lacks it.
    margin: Margin,
    /// The dump under a log's title.
    log_dump: Option<Dump>,
    decoded: Option<Decoded>,
    hex: HexLines,
    waiting: VecDeque<(usize, String)>,
    output: Output,
}

impl Parser {
    pub(super) fn for_file(channel: Option<Channel>) -> Self {
        Self::new(channel, false)
    }

    /// For a text that is one message, so that its lines belong together.
    pub(super) fn for_literal(channel: Option<Channel>) -> Self {
        Self::new(channel, true)
    }

    fn new(channel: Option<Channel>, is_literal: bool) -> Self {
        Self {
            format: HEX_FORMAT,
            at_log: AtLog::new(channel),
            log: Log::default(),
            margin: Margin::default(),
            log_dump: None,
            decoded: None,
            hex: HexLines::new(channel, is_literal),
            waiting: VecDeque::new(),
            output: Output::new(is_literal),
        }
    }

    /// The next message that is complete.
    pub(super) fn take(&mut self) -> Option<Outcome> {
        self.output.take()
    }

    /// Notes a line that could not be had. The error has its place.
    pub(super) fn fail(&mut self, error: Error) {
        self.read_waiting(true);
        self.hex.drop_dump();
        self.end_all();
        self.output.push(0, Err(error.into()));
    }

    /// Ends the text.
    pub(super) fn close(&mut self) {
        self.read_waiting(true);
        self.end_all();
        self.output.end();
    }

    pub(super) fn feed(&mut self, line: usize, text: &str) {
        let text = &*colour::strip(text);
        if !self.waiting.is_empty() || !self.read(line, text, &VecDeque::new(), false) {
            self.waiting.push_back((line, text.into()));
            self.read_waiting(self.waiting.len() > MOST_WAITING);
        }
    }

    fn read_waiting(&mut self, must_decide: bool) {
        let mut waiting = std::mem::take(&mut self.waiting);
        while let Some((line, text)) = waiting.pop_front() {
            if !self.read(line, &text, &waiting, must_decide) {
                waiting.push_front((line, text));
                break;
            }
        }
        self.waiting = waiting;
    }

    /// Reads a line, unless it has to wait for more `later` ones.
    fn read(
        &mut self,
        line: usize,
        whole: &str,
        later: &VecDeque<(usize, String)>,
        must_decide: bool,
    ) -> bool {
        let text = self.without_margin(whole);
        if self.extend_decoded(line, text) {
            return true;
        }
        let text = self.without_margin(whole);
        if self.extend_log_dump(text.trim()) {
            return true;
        }
        if !self.hex.is_in_comment() && !is_comment(text.trim_start()) {
            let later = later.iter().map(|(_, text)| self.margin.strip(text).unwrap_or(text));
            match opening(text, later) {
                Opening::Undecided if !must_decide => return false,
                Opening::Yes { start, printout } => {
                    self.begin_decoded(line, text, start, printout);
                    return true;
                }
                Opening::Undecided | Opening::No => {}
            }
        }
        self.read_other(line, text);
        true
    }

    fn without_margin<'a>(&mut self, line: &'a str) -> &'a str {
        self.margin.strip(line).unwrap_or_else(|| {
            self.margin = Margin::default();
            line
        })
    }

    fn read_other(&mut self, line: usize, whole: &str) {
        let unquoted = without_quoting(whole);
        let text = unquoted.trim();
        if self.hex.is_in_comment() {
            self.hex.extend(line, text, &mut self.output);
            return;
        }
        if self.read_at_log(line, whole.trim())
            || self.read_title(line, whole.trim())
            || self.read_log_line(line, unquoted)
        {
            return;
        }
        if !self.refuse(line, text)
            && !self.hex.extend(line, text, &mut self.output)
            && !is_empty(text)
        {
            self.end_at_log();
            self.end_log_entry();
            self.hex.begin(line, text, &mut self.output);
        }
    }

    fn begin_decoded(&mut self, line: usize, text: &str, start: usize, printout: Box<Printout>) {
        let mut channel = self.hex.take_heading();
        self.end_at_log();
        self.hex.close(&mut self.output);
        if !self.read_title(line, text.trim())
            && let Ok((prefix, _)) = Prefix::split(text[..start].trim())
        {
            self.hex.time = prefix.time.unwrap_or(self.hex.time);
            channel = prefix.channel.or(channel);
        }
        self.note_form(text);
        self.decoded = Some(Decoded { line, channel, printout });
        self.end_decoded_if_complete();
    }

    /// Adds a line to the open decoded text, or else ends that. Tells whether the line was added.
    fn extend_decoded(&mut self, line: usize, whole: &str) -> bool {
        let Some(Decoded { printout, .. }) = &mut self.decoded else {
            return false;
        };
        let text = printout.inside_margin(whole).unwrap_or(whole).trim();
        if printout.is_dissection() && dump::ends_dissection(text) {
            self.decoded = None;
            self.output.push(line, Err(Miss::unrelated("dissections by tshark")));
            return false;
        }
        let is_hex = |(_, rest): (_, &str)| rest.len() >= 4 && plain::is_plain(rest);
        let is_other = text.starts_with(FENCE)
            || logs::title(text).is_some()
            || Row::first(text).is_some_and(|row| row.is_titled_start())
            || prefix::is_present(text) && Prefix::split(text).is_ok_and(is_hex);
        let is_added = !is_other && printout.add(whole);
        if is_added {
            self.note_form(whole);
            self.end_decoded_if_complete();
        } else {
            self.end_decoded();
        }
        is_added
    }

    fn end_decoded_if_complete(&mut self) {
        if self.decoded.as_ref().is_some_and(|decoded| decoded.printout.is_complete()) {
            self.end_decoded();
        }
    }

    fn end_decoded(&mut self) {
        let Some(Decoded { line, channel, printout }) = self.decoded.take() else {
            return;
        };
        if self.margin.is_empty() {
            self.margin = printout.margin();
        }
        let (body, titled) = self.log.claim_text();
        self.take_from_log();
        if body == Body::Repeated {
            return;
        }
        for Reading { outcome, time } in printout.finish(titled.or(channel).or(self.hex.channel)) {
            let is_unrelated = matches!(outcome, Err(Miss::Unrelated(_)));
            if body == Body::Wanted {
                self.log.add_text(outcome);
                self.take_from_log();
            } else if !is_unrelated || self.log.format.is_none() {
                if !is_unrelated {
                    self.end_log_entry();
                    self.output.allow_prose();
                }
                if self.format == HEX_FORMAT && !is_unrelated {
                    self.format = "decoded text";
                }
                self.hex.time = time.unwrap_or(self.hex.time);
                self.output.push(line, outcome.map(|frame| frame.at(self.hex.time)));
            }
        }
    }

    /// Offers a trimmed line to the reader of AT logs, and tells whether that took it.
    fn read_at_log(&mut self, line: usize, text: &str) -> bool {
        let is_in_log = self.log.format.is_some();
        let mut time = self.hex.time;
        let Some(outcomes) = self.at_log.read(text, &mut time, is_in_log || self.hex.is_open())
        else {
            return false;
        };
        self.hex.close(&mut self.output);
        if !is_in_log {
            (self.format, self.hex.time) = (at::FORMAT, time);
        }
        if self.output.held_prose > 0 {
            self.output.allow_prose();
        }
        self.output.form = None;
        outcomes.into_iter().for_each(|outcome| self.output.push(line, outcome));
        true
    }

    /// Ends the wait for an AT command's result.
    fn end_at_log(&mut self) {
        if let Some(frame) = self.at_log.release() {
            self.output.push(0, Ok(frame));
        }
    }

    /// Begins a log's entry, if the trimmed line is a title.
    fn read_title(&mut self, line: usize, text: &str) -> bool {
        let Some(title) = logs::title(text) else {
            return false;
        };
        if title.margin > 0 && self.margin.is_empty() {
            self.margin = Margin::new(&text[..title.margin]);
        }
        self.end_at_log();
        self.hex.close(&mut self.output);
        self.log.begin(line, title);
        self.take_from_log();
        true
    }

    /// Tells whether the line belongs to a log's entry, and is not hex that someone has added.
    fn read_log_line(&mut self, line: usize, whole: &str) -> bool {
        let text = whole.trim();
        if self.log.add_record_line(line, text) {
            self.hex.close(&mut self.output);
            self.take_from_log();
            return true;
        }
        if self.log.format.is_none() || self.hex.is_open() {
            return false;
        }
        let row = Row::first(text);
        if let Some(row) = row.as_ref().filter(|_| self.log.body() == Body::Wanted) {
            self.log_dump = Some(Dump::new(row));
            self.end_log_dump_if_complete();
        }
        let is_row =
            row.is_some() || text.split_once(": ").is_some_and(|(offset, _)| offset.len() == 4);
        let is_hex = plain::is_plain(text) && !is_row && text.len() > 3;
        let has_prefix = prefix::is_present(text)
            && Prefix::split(text).is_ok_and(|(_, rest)| !foreign::is_prose(rest));
        !whole.starts_with(text) || !(is_hex || has_prefix)
    }

    fn extend_log_dump(&mut self, text: &str) -> bool {
        let Some(dump) = &mut self.log_dump else {
            return false;
        };
        let is_added = dump.add(text);
        if is_added {
            self.end_log_dump_if_complete()
        } else {
            self.end_log_dump()
        }
        is_added
    }

    fn end_log_dump_if_complete(&mut self) {
        if self.log_dump.as_ref().is_some_and(|dump| dump.is_complete(self.log.announced_size())) {
            self.end_log_dump();
        }
    }

    fn end_log_dump(&mut self) {
        if let Some(dump) = self.log_dump.take() {
            self.log.add_dump(dump.finish(self.log.announced_size()));
            self.take_from_log();
        }
    }

    fn end_log_entry(&mut self) {
        self.log.settle();
        self.take_from_log();
    }

    fn take_from_log(&mut self) {
        let Some(format) = self.log.format else {
            return;
        };
        if self.format != format {
            self.format = format;
            self.output.allow_prose();
        }
        self.hex.time = self.hex.time.max(self.log.time);
        self.log.ready.drain(..).for_each(|(line, outcome)| self.output.push(line, outcome));
    }

    fn end_all(&mut self) {
        self.end_decoded();
        self.end_log_dump();
        self.end_log_entry();
        self.end_at_log();
        self.hex.close(&mut self.output);
    }

    fn note_form(&mut self, text: &str) {
        if !self.output.has_frames {
            self.output.form = self.output.form.max(Form::of(text));
        }
    }

    /// Deals with a trimmed line that shows a file of another kind, or must not be quoted in an error.
    fn refuse(&mut self, line: usize, text: &str) -> bool {
        // The characters beside a dump's octets may spell anything.
        if is_comment(text) || Row::first(text).is_some() {
            return false;
        }
        let Output { has_frames, held_prose, allows_prose, form, .. } = self.output;
        let log = allows_prose || form.is_some_and(Form::is_log);
        self.note_form(text);
        let before = Before { log, frames: has_frames, prose: held_prose >= 3 };
        let Some(refusal) = foreign::refusal(text, before) else {
            return false;
        };
        self.hex.drop_statement();
        self.end_all();
        match refusal {
            Refusal::OtherFile(error) => self.output.push(line, Err(error.into())),
            Refusal::Private => self.output.push_prose(line, Error::new("not hex")),
        }
        true
    }
}

const HEX_FORMAT: &str = "hex text";
