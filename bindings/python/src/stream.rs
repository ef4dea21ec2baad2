//! From inputs to one stream of decoded messages.

use std::collections::VecDeque;
use std::time::Duration;

use cellbar::capture::{self, Options, Reader};
use cellbar::{Channel, DecodeError, Decoder, Frame, Record};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use crate::errors;
use crate::message::{self, Message, Origin};
use crate::source::{Raised, Source};

/// Takes inputs one after another. Their frames are numbered through, and a capture's time goes on from
/// the input before it.
#[pyclass(module = "cellbar._native")]
pub(crate) struct Stream {
    channel: Option<Channel>,
    decoder: Decoder,
    file: Option<File>,
    raised: Raised,
    ready: VecDeque<Record>,
    /// Whether the first of those has an error that was raised, and so needs no warning.
    has_raised: bool,
    last_number: u64,
    last_time: Duration,
    frequency: Option<u32>,
    physical_cell: Option<u16>,
    /// What has gone wrong and has not been taken, each with a cause by which like ones are counted.
    problems: Vec<(String, Problem)>,
    fatal: Option<capture::Error>,
}

struct File {
    reader: Reader<Source>,
    numbers_from: u64,
    time_from: Duration,
    first_error: Option<capture::Error>,
}

enum Problem {
    Unreadable(capture::Error),
    Undecoded(u64, DecodeError),
    Other(String),
}

#[pymethods]
impl Stream {
    #[new]
    fn new(py: Python<'_>, channel: Option<&str>) -> PyResult<Self> {
        Ok(Self {
            channel: channel.map(|name| message::channel(py, name)).transpose()?,
            decoder: Decoder::new(),
            file: None,
            raised: Raised::default(),
            ready: VecDeque::new(),
            has_raised: false,
            last_number: 0,
            last_time: Duration::ZERO,
            frequency: None,
            physical_cell: None,
            problems: Vec::new(),
            fatal: None,
        })
    }

    fn add_file(&mut self, file: &Bound<'_, PyAny>) -> PyResult<()> {
        let (py, source) = (file.py(), Source::new(file, &self.raised)?);
        let mut options = Options::default();
        options.channel = self.channel;
        let reader = py.detach(|| Reader::new(source, options));
        self.raised.check()?;
        self.file = Some(File {
            reader: reader.map_err(|error| errors::input(py, &error))?,
            numbers_from: self.last_number,
            time_from: self.last_time,
            first_error: None,
        });
        Ok(())
    }

    fn add_literal(&mut self, py: Python<'_>, text: &str) -> PyResult<()> {
        let frame = capture::parse_literal(text, self.channel);
        self.add_decodable(py, frame.map_err(|error| errors::input(py, &error))?)
    }

    fn add_octets(&mut self, py: Python<'_>, channel: &str, data: &[u8]) -> PyResult<()> {
        self.add_decodable(py, Frame::new(message::channel(py, channel)?, data))
    }

    /// Says when and where the messages were received that are given by themselves from now on.
    fn place(&mut self, time: f64, frequency: Option<u32>, physical_cell: Option<u16>) {
        self.last_time = Duration::try_from_secs_f64(time).unwrap_or(self.last_time);
        (self.frequency, self.physical_cell) = (frequency, physical_cell);
    }

    /// A message from another stream keeps its number and time.
    fn add_message(&mut self, message: &Message) {
        match &message.0 {
            Origin::Alone(frame, _) => self.add_alone(frame.clone()),
            Origin::Read(record) => {
                (self.last_number, self.last_time) = (record.frame.number, record.frame.time);
                self.ready.push_back(record.clone());
            }
        }
    }

    /// Whether the inputs that were added are used up.
    pub(crate) fn is_empty(&self) -> bool {
        self.file.is_none() && self.ready.is_empty()
    }

    /// The next message. `None` if there was a problem or an end in its place.
    fn next(&mut self, py: Python<'_>) -> PyResult<Option<Message>> {
        let record = py.detach(|| self.step());
        self.check(py)?;
        Ok(record.map(|record| Message(Origin::Read(record))))
    }

    /// Ends the stream. Blocks that still lack a segment become problems.
    fn finish(&mut self) {
        self.decoder.finish();
        self.note_warnings();
    }

    /// Takes the problems so far, each as its cause and an exception.
    fn problems(&mut self, py: Python<'_>) -> Vec<(String, Py<PyBaseException>)> {
        let exception = |problem| match problem {
            Problem::Unreadable(error) => errors::input(py, &error),
            Problem::Undecoded(frame, error) => errors::decode(py, &error, Some(frame)),
            Problem::Other(text) => errors::exception(py, "InputError", (text,)),
        };
        let problems = self.problems.drain(..);
        problems.map(|(cause, problem)| (cause, exception(problem).into_value(py))).collect()
    }
}

impl Stream {
    /// As `next`, without the GIL. Call [`check`](Self::check) afterwards.
    pub(crate) fn step(&mut self) -> Option<Record> {
        if self.ready.is_empty() {
            self.read_on();
        }
        let record = self.ready.pop_front()?;
        if let Some(error) = record.tree.error().filter(|_| !std::mem::take(&mut self.has_raised)) {
            let cause = format!("{} does not decode", record.frame.channel);
            self.problems.push((cause, Problem::Undecoded(record.frame.number, error.clone())));
        }
        Some(record)
    }

    /// Raises what has ended the reading, if anything has.
    pub(crate) fn check(&mut self, py: Python<'_>) -> PyResult<()> {
        let fatal = self.fatal.take();
        self.raised.check()?;
        fatal.map_or(Ok(()), |error| Err(errors::input(py, &error)))
    }

    fn read_on(&mut self) {
        let Some(file) = &mut self.file else { return };
        match file.reader.next() {
            Some(Ok(frame)) => {
                // Text has the time of the input before it only until it states one of its own.
                if !file.reader.summary().is_capture && !frame.time.is_zero() {
                    file.time_from = Duration::ZERO;
                }
                let number = file.numbers_from + frame.number;
                let time = file.time_from.saturating_add(frame.time);
                self.add(frame.numbered(number).at(time));
            }
            Some(Err(error)) if error.is_fatal() => (self.file, self.fatal) = (None, Some(error)),
            Some(Err(error)) => {
                file.first_error.get_or_insert_with(|| error.clone());
                self.problems.push((error.cause().into(), Problem::Unreadable(error)));
            }
            None => self.close(),
        }
    }

    fn close(&mut self) {
        let Some(File { reader, first_error, .. }) = self.file.take() else { return };
        let summary = reader.summary();
        self.fatal = first_error.filter(|_| !summary.is_capture && summary.frames == 0);
        for group in summary.unrelated_groups() {
            let concern = match (group.unsupported, group.may_hold_refusal) {
                (true, _) => "not understood, and may bear on access",
                (_, true) => "not read, and may hold a refusal",
                _ => continue,
            };
            self.note(&group.name, format!("{} {concern}: {}", group.count, group.name));
        }
    }

    /// Adds a message that is given by itself. Raises its error if it does not decode.
    fn add_decodable(&mut self, py: Python<'_>, frame: Frame) -> PyResult<()> {
        self.add_alone(frame);
        let error = self.ready.front().and_then(|first| first.tree.error());
        self.has_raised = error.is_some();
        error.map_or(Ok(()), |error| Err(errors::decode(py, error, Some(self.last_number))))
    }

    fn add_alone(&mut self, mut frame: Frame) {
        frame.frequency = frame.frequency.or(self.frequency);
        frame.physical_cell = frame.physical_cell.or(self.physical_cell);
        let time = if frame.time.is_zero() { self.last_time } else { frame.time };
        self.add(frame.numbered(self.last_number + 1).at(time));
    }

    fn add(&mut self, frame: Frame) {
        let number = frame.number;
        (self.last_number, self.last_time) = (number, frame.time);
        if frame.guessed {
            let text = format!("frame {number} names no channel; guessed {}", frame.channel);
            self.note("the channel is guessed", text);
        }
        for path in frame.rebuilt.iter().flat_map(|rebuilt| &rebuilt.unknown_names) {
            let cause = "an unknown name is left out";
            self.note(cause, format!("frame {number}: {cause}: {path}"));
        }
        self.ready.extend(self.decoder.decode(frame));
        self.note_warnings();
    }

    fn note_warnings(&mut self) {
        let warnings = self.decoder.warnings().iter();
        self.problems.extend(warnings.map(|it| (it.cause.clone(), Problem::Other(it.to_string()))));
    }

    fn note(&mut self, cause: &str, text: String) {
        self.problems.push((cause.into(), Problem::Other(text)));
    }
}

#[pyfunction]
pub(crate) fn looks_like_literal(text: &str) -> bool {
    capture::looks_like_literal(text)
}
