//! From a command's INPUT arguments to one stream of decoded messages.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::console::{Console, Exit};
use super::summary::InputSummary;
use crate::base::channel::Channel;
use crate::base::frame::Frame;
use crate::base::text::quoted;
use crate::capture::{self, Options, Reader};
use crate::message::{Decoder, Record};

#[derive(Debug, clap::Args)]
pub(super) struct Inputs {
    /// A capture, a modem log, a file of hex, `-` for standard input, HEX, or CHANNEL:HEX
    #[arg(value_name = "INPUT", required = true, value_hint = clap::ValueHint::FilePath)]
    inputs: Vec<PathBuf>,
    /// The channel of hex that names none, such as lte-rrc.bcch.dl.sch, lte-sib14, rrc.si.sib21 or gsm_a_ccch
    #[arg(long = "as", value_name = "CHANNEL")]
    channel: Option<Channel>,
}

/// The inputs of one command while they are read. Their frames are numbered through, and a capture's time goes on from the
/// input before it.
struct Reading<'a, F> {
    console: &'a Console,
    decoder: Decoder,
    each: F,
    last_number: u64,
    last_time: Duration,
}

impl Inputs {
    /// Hands every message to `each`, decoded or not, and reports all that goes wrong. Returns the
    /// summary of each input, to be printed after the results.
    pub(super) fn read(
        &self,
        console: &Console,
        each: impl FnMut(&Record) -> io::Result<()>,
    ) -> io::Result<Vec<InputSummary>> {
        let mut reading = Reading {
            console,
            decoder: Decoder::new(),
            each,
            last_number: 0,
            last_time: Duration::ZERO,
        };
        let is_octet = |input: &PathBuf| {
            input.to_str().is_some_and(|text| text.len() == 2 && hex::decode(text).is_ok())
        };
        if self.inputs.windows(2).any(|pair| pair.iter().all(is_octet)) {
            console.warn("each argument is a message of its own; put hex with spaces in quotes");
        }
        let mut summaries = Vec::new();
        let mut channel = self.channel;
        for (index, input) in self.inputs.iter().enumerate() {
            let word = input.to_str().filter(|text| !input.exists() && *text != "-");
            // `CHANNEL HEX`, as `encode` prints it, arrives as two arguments.
            if let Some(named) =
                word.and_then(Channel::named).filter(|_| index + 1 < self.inputs.len())
            {
                channel = Some(named);
                continue;
            }
            let literal = word.filter(|text| capture::looks_like_literal(text));
            let mut summary =
                InputSummary::new(if literal.is_some() { String::new() } else { name(input) });
            match literal {
                Some(text) => reading.literal(text, channel, &mut summary)?,
                None => reading.file(input, channel, &mut summary)?,
            }
            if index + 1 == self.inputs.len() {
                reading.decoder.finish();
                summary.warn(console, reading.decoder.warnings());
            }
            summaries.push(summary);
        }
        Ok(summaries)
    }

    /// The inputs as they were given.
    pub(super) fn names(&self) -> Vec<String> {
        self.inputs.iter().map(|input| name(input)).collect()
    }
}

/// What to call a file in a message.
pub(super) fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

impl<F: FnMut(&Record) -> io::Result<()>> Reading<'_, F> {
    fn literal(
        &mut self,
        text: &str,
        channel: Option<Channel>,
        summary: &mut InputSummary,
    ) -> io::Result<()> {
        match capture::parse_literal(text, channel) {
            Ok(frame) => {
                let time = if frame.time.is_zero() { self.last_time } else { frame.time };
                self.take(frame.numbered(self.last_number + 1).at(time), summary)?;
            }
            // A fatal error may be about a card's key, which is not repeated.
            Err(error) if error.is_fatal() => self.console.error(Exit::Unusable, error),
            Err(error) => {
                self.console.error(Exit::Unusable, format_args!("{}: {error}", quoted(text)))
            }
        }
        Ok(())
    }

    fn file(
        &mut self,
        path: &Path,
        channel: Option<Channel>,
        summary: &mut InputSummary,
    ) -> io::Result<()> {
        let Some(source) = self.console.open(path) else {
            return Ok(());
        };
        let mut reader = match Reader::new(source, Options { channel }) {
            Ok(reader) => reader,
            Err(error) => {
                summary.unreadable(self.console, &error);
                return Ok(());
            }
        };
        summary.is_capture = reader.summary().is_capture;
        let numbers_from = self.last_number;
        let mut time_from = self.last_time;
        while let Some(next) = reader.next() {
            summary.is_recording = reader.summary().is_recording();
            match next {
                Ok(frame) => {
                    // Text has the time of the input before it only until it states one of its own.
                    if !summary.is_capture && !frame.time.is_zero() {
                        time_from = Duration::ZERO;
                    }
                    let (number, time) =
                        (numbers_from + frame.number, time_from.saturating_add(frame.time));
                    self.take(frame.numbered(number).at(time), summary)?;
                }
                Err(error) => summary.unreadable(self.console, &error),
            }
        }
        summary.close(self.console, reader.summary());
        Ok(())
    }

    fn take(&mut self, frame: Frame, summary: &mut InputSummary) -> io::Result<()> {
        summary.begin(self.console, &frame, self.last_time);
        (self.last_number, self.last_time) = (frame.number, frame.time);
        for record in self.decoder.decode(frame) {
            (self.each)(&record)?;
            summary.count(self.console, &record);
        }
        summary.warn(self.console, self.decoder.warnings());
        Ok(())
    }
}
