//! From a command's INPUT arguments to one stream of decoded messages.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::console::{Console, Exit, Source};
use super::live;
use super::read_ahead::{self, ReadOn, Step};
use super::summary::InputSummary;
use super::values::seconds;
use crate::base::channel::Channel;
use crate::base::frame::Frame;
use crate::base::text::quoted;
use crate::capture::{self, Block, Options, Reader};
use crate::message::{Decoder, Record};

#[derive(Debug, clap::Args)]
pub(super) struct Inputs {
    /// A capture, a modem log, a file of hex, `-` for standard input, HEX, CHANNEL:HEX, or udp://HOST:PORT to listen there
    #[arg(value_name = "INPUT", required = true, value_hint = clap::ValueHint::FilePath)]
    inputs: Vec<PathBuf>,
    /// The channel of hex that names none, such as lte-rrc.bcch.dl.sch, lte-sib14, rrc.si.sib21 or gsm_a_ccch
    #[arg(long = "as", value_name = "CHANNEL")]
    channel: Option<Channel>,
    /// Stop listening to udp:// after this time [default: at Ctrl-C]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    duration: Option<Duration>,
}

/// What the inputs bring.
pub(super) enum Arrival<'a> {
    /// A message, decoded or not.
    Record(&'a Record),
    /// The present time of a live input, several times a second.
    Time(Duration),
    /// For a command that copies its inputs: a block of a pcap or pcapng file, before the messages in it.
    Block(Block),
    /// For such a command: a frame of any other input, before its records.
    Frame(&'a Frame),
}

/// The inputs of one command while they are read. Their frames are numbered through, and a capture's time goes on from the
/// input before it.
struct Reading<'a, F> {
    console: &'a Console,
    decoder: Decoder,
    each: F,
    /// Whether the command copies its inputs.
    copies: bool,
    read_on: ReadOn,
    last_number: u64,
    last_time: Duration,
}

impl Inputs {
    /// Hands every message to `each`, decoded or not, and reports all that goes wrong. Returns the
    /// summary of each input, to be printed after the results.
    pub(super) fn read(
        &self,
        console: &Console,
        mut each: impl FnMut(&Record) -> io::Result<()>,
    ) -> io::Result<Vec<InputSummary>> {
        self.follow(console, ReadOn::SecondThread, |arrival| match arrival {
            Arrival::Record(record) => each(record),
            _ => Ok(()),
        })
    }

    /// As [`read`](Self::read), for a command that also follows the time.
    pub(super) fn follow(
        &self,
        console: &Console,
        read_on: ReadOn,
        each: impl FnMut(Arrival<'_>) -> io::Result<()>,
    ) -> io::Result<Vec<InputSummary>> {
        self.deliver(console, false, read_on, each)
    }

    /// As [`follow`](Self::follow), for a command that also copies its inputs.
    pub(super) fn copy(
        &self,
        console: &Console,
        each: impl FnMut(Arrival<'_>) -> io::Result<()>,
    ) -> io::Result<Vec<InputSummary>> {
        self.deliver(console, true, ReadOn::FirstThread, each)
    }

    fn deliver(
        &self,
        console: &Console,
        copies: bool,
        read_on: ReadOn,
        each: impl FnMut(Arrival<'_>) -> io::Result<()>,
    ) -> io::Result<Vec<InputSummary>> {
        if let Some(fault) = self.misuse() {
            console.error(Exit::Unusable, fault);
            return Ok(Vec::new());
        }
        let mut reading = Reading {
            console,
            decoder: Decoder::new(),
            each,
            copies,
            read_on,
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
            let address = live::address_in(input);
            let literal =
                word.filter(|text| address.is_none() && capture::looks_like_literal(text));
            let mut summary =
                InputSummary::new(if literal.is_some() { String::new() } else { name(input) });
            match (literal, address) {
                (Some(text), _) => reading.literal(text, channel, &mut summary)?,
                (_, Some(address)) => reading.live(address, self.duration, &mut summary)?,
                _ => reading.file(input, channel, &mut summary)?,
            }
            if index + 1 == self.inputs.len() {
                reading.decoder.finish();
                summary.warn(console, reading.decoder.warnings());
            }
            summaries.push(summary);
        }
        Ok(summaries)
    }

    /// Whether the last input is one to listen to.
    pub(super) fn is_live(&self) -> bool {
        self.inputs.last().is_some_and(|input| live::address_in(input).is_some())
    }

    fn misuse(&self) -> Option<&'static str> {
        if self.inputs.iter().rev().skip(1).any(|input| live::address_in(input).is_some()) {
            return Some("udp:// must be the last input, and there can be only one");
        }
        (self.duration.is_some() && !self.is_live())
            .then_some("--duration is for a udp:// input; --at picks a moment of a file")
    }

    /// The arguments, any of which may name a file.
    pub(super) fn paths(&self) -> &[PathBuf] {
        &self.inputs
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

impl<F: FnMut(Arrival<'_>) -> io::Result<()>> Reading<'_, F> {
    fn literal(
        &mut self,
        text: &str,
        channel: Option<Channel>,
        summary: &mut InputSummary,
    ) -> io::Result<()> {
        match capture::parse_literal(text, channel) {
            Ok(frame) => {
                let time = if frame.time.is_zero() { self.last_time } else { frame.time };
                self.take(frame.numbered(self.last_number + 1).at(time), false, summary)?;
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
        match source.file_of_at_least(read_ahead::LEAST_FILE_BYTES).filter(|_| !self.copies) {
            Some(file) => match self.reader(file, channel, summary) {
                Some(reader) => self.read_ahead(reader, &source, summary),
                None => Ok(()),
            },
            None => match self.reader(source, channel, summary) {
                Some(reader) => self.read(reader, summary),
                None => Ok(()),
            },
        }
    }

    /// Reports why there is none.
    fn reader<R: Read>(
        &self,
        source: R,
        channel: Option<Channel>,
        summary: &mut InputSummary,
    ) -> Option<Reader<R>> {
        let reader = Reader::new(source, Options { channel });
        let reader = reader.inspect_err(|error| summary.unreadable(self.console, error)).ok()?;
        summary.is_capture = reader.summary().is_capture;
        Some(reader)
    }

    /// Gives each frame of an input its number and time, which go on from those of the input before it.
    fn continuation(&self, is_capture: bool) -> impl FnMut(Frame) -> Frame + use<F> {
        let (numbers_from, mut time_from) = (self.last_number, self.last_time);
        move |frame| {
            // Text has the time of the input before it only until it states one of its own.
            if !is_capture && !frame.time.is_zero() {
                time_from = Duration::ZERO;
            }
            let (number, time) =
                (numbers_from + frame.number, time_from.saturating_add(frame.time));
            frame.numbered(number).at(time)
        }
    }

    fn read(
        &mut self,
        mut reader: Reader<Source<'_>>,
        summary: &mut InputSummary,
    ) -> io::Result<()> {
        let (numbers_from, mut place) = (self.last_number, self.continuation(summary.is_capture));
        let is_copied = self.copies && reader.start_copying();
        loop {
            let step = reader.step();
            for mut block in reader.copies() {
                block.number = block.number.map(|number| numbers_from + number);
                (self.each)(Arrival::Block(block))?;
            }
            let Some(step) = step else { break };
            let Some(next) = step else { continue };
            summary.is_recording = reader.summary().is_recording();
            match next {
                Ok(frame) => self.take(place(frame), is_copied, summary)?,
                Err(error) => summary.unreadable(self.console, &error),
            }
        }
        if is_copied {
            self.last_number = numbers_from + reader.summary().read;
        }
        summary.close(self.console, reader.summary());
        Ok(())
    }

    /// Does what [`Self::read`] does, with the decoding on a second thread if there can be one.
    fn read_ahead(
        &mut self,
        mut reader: Reader<&File>,
        source: &Source<'_>,
        summary: &mut InputSummary,
    ) -> io::Result<()> {
        let mut place = self.continuation(summary.is_capture);
        let steps = std::iter::from_fn(|| {
            let next = reader.step()?.map(|next| next.map(&mut place));
            Some(next.map(|next| Step { next, is_recording: reader.summary().is_recording() }))
        });
        read_ahead::for_each(steps, self.read_on, &mut self.decoder, |batch| {
            source.show_progress();
            for Step { next, is_recording } in batch.drain() {
                summary.is_recording = is_recording;
                let (records, warnings) = next
                    .inspect_err(|error| summary.unreadable(self.console, error))
                    .unwrap_or_default();
                if let Some(Record { frame, .. }) = records.first() {
                    summary.begin(self.console, frame, self.last_time);
                    (self.last_number, self.last_time) = (frame.number, frame.time);
                }
                for record in records {
                    (self.each)(Arrival::Record(record))?;
                    summary.count(self.console, record);
                }
                summary.warn(self.console, warnings);
            }
            Ok(())
        })?;
        summary.close(self.console, reader.summary());
        Ok(())
    }

    fn live(
        &mut self,
        address: &str,
        duration: Option<Duration>,
        summary: &mut InputSummary,
    ) -> io::Result<()> {
        let console = self.console;
        (summary.is_capture, summary.is_recording) = (true, true);
        let (numbers_from, time_from) = (self.last_number, self.last_time);
        let counts = live::listen(console, address, duration, |time, next| {
            let time = time_from.saturating_add(time);
            match next {
                Some(Ok(frame)) => {
                    let number = numbers_from + frame.number;
                    return self.take(frame.numbered(number).at(time), false, summary);
                }
                Some(Err(error)) => summary.unreadable(console, &error),
                None => {}
            }
            (self.each)(Arrival::Time(time))
        })?;
        counts.iter().for_each(|counts| summary.close(console, counts));
        Ok(())
    }

    /// `is_copied` says that the frame's packet has been handed on as a block.
    fn take(
        &mut self,
        mut frame: Frame,
        is_copied: bool,
        summary: &mut InputSummary,
    ) -> io::Result<()> {
        if self.copies && !is_copied {
            // Frames are then cited by the numbers that Wireshark gives them in the copy.
            frame.number = self.last_number + 1;
            (self.each)(Arrival::Frame(&frame))?;
        }
        summary.begin(self.console, &frame, self.last_time);
        (self.last_number, self.last_time) = (frame.number, frame.time);
        for record in self.decoder.decode(frame) {
            (self.each)(Arrival::Record(&record))?;
            summary.count(self.console, &record);
        }
        summary.warn(self.console, self.decoder.warnings());
        Ok(())
    }
}
