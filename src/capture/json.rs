//! The JSON records of `decode`, encoded back into frames.

use std::io::BufRead;
use std::time::Duration;

use serde_json::Value as Json;

use super::ErrorKind;
use crate::base::encoding::{LONGEST_LINE, LineError, Lines};
use crate::base::frame::Frame;

/// Encodes JSON records, as [`Record`](crate::Record) serializes them or a person writes them: one
/// object a line, or spread over several. It builds from `value` and never reads `hex`.
///
/// A record of a block that was joined from segments yields no frame, since its segments do.
pub struct JsonReader<R> {
    lines: Lines<R>,
    /// The record being gathered, and the line on which it starts.
    text: String,
    start: usize,
    nesting: Nesting,
    ready: std::collections::VecDeque<Result<Frame, JsonError>>,
    frames: u64,
}

/// Why a JSON record gave no frame.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
#[non_exhaustive]
pub struct JsonError {
    /// The line on which the record starts, or on which its syntax fails.
    pub line: usize,
    /// What was wrong.
    pub message: String,
    /// Whether the input itself could not be read, which ends it.
    pub fatal: bool,
    kind: ErrorKind,
}

impl JsonError {
    /// What kind of error this is, for a program to match on.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

/// Waits until the start of `source` shows whether it holds JSON records, and not decoded text, and gives
/// the whole source back.
#[cfg(feature = "cli")]
pub(crate) fn recognise_records(
    mut source: impl std::io::Read,
) -> std::io::Result<(bool, impl std::io::Read)> {
    use std::io::Read;

    use super::decoded::{Opening, opening};

    const MOST: usize = 4096;
    let mut head = Vec::new();
    let is_records = loop {
        let mut piece = [0; 512];
        let count = source.read(&mut piece)?;
        head.extend(&piece[..count]);
        let text = crate::base::encoding::decode(&head);
        let is_all = count == 0 || head.len() >= MOST;
        let arrived =
            if is_all { &text } else { text.rsplit_once('\n').map_or("", |(whole, _)| whole) };
        let mut lines = arrived
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with('#'));
        match lines.next().map(|first| first.starts_with(['{', '[']).then(|| opening(first, lines)))
        {
            Some(None | Some(Opening::Yes { .. })) => break false,
            None | Some(Some(Opening::Undecided)) if !is_all => {}
            _ => break true,
        }
    };
    Ok((is_records, std::io::Cursor::new(head).chain(source)))
}

/// How deep in brackets a text has got, not counting those in strings.
#[derive(Clone, Copy, Default)]
struct Nesting(isize);

impl Nesting {
    /// A JSON string cannot run over the end of a line.
    fn after(self, line: &str) -> Self {
        let (mut depth, mut in_string, mut escaped) = (self.0, false, false);
        for byte in line.bytes() {
            match byte {
                _ if std::mem::take(&mut escaped) => {}
                b'\\' => escaped = in_string,
                b'"' => in_string = !in_string,
                b'{' | b'[' if !in_string => depth += 1,
                b'}' | b']' if !in_string => depth -= 1,
                _ => {}
            }
        }
        Self(depth)
    }
}

impl<R: BufRead> JsonReader<R> {
    /// A reader of the records in `input`.
    pub fn new(input: R) -> Self {
        Self {
            lines: Lines::new(input),
            text: String::new(),
            start: 0,
            nesting: Nesting(0),
            ready: [].into(),
            frames: 0,
        }
    }

    /// Whether any of the input so far has been JSON.
    #[cfg(feature = "cli")]
    pub(crate) fn has_read_a_record(&self) -> bool {
        self.frames > 0
    }

    fn take_line(&mut self, number: usize, line: &str) {
        let nesting = Nesting(0).after(line);
        // A whole record on a line of its own ends a broken one before it.
        if line.starts_with('{') && nesting.0 == 0 && !self.text.trim_end().ends_with(['[', ',']) {
            self.finish_record();
        }
        if self.text.is_empty() {
            if line.trim().is_empty() || line.trim_start().starts_with('#') {
                return;
            }
            self.start = number;
        }
        self.text.push_str(line);
        self.text.push('\n');
        self.nesting = self.nesting.after(line);
        if self.nesting.0 <= 0 || self.text.len() > 16 * LONGEST_LINE {
            self.finish_record();
        }
    }

    fn finish_record(&mut self) {
        let (text, line) = (std::mem::take(&mut self.text), self.start);
        self.nesting = Nesting(0);
        for parsed in serde_json::Deserializer::from_str(&text).into_iter::<Json>() {
            let records = match parsed {
                Ok(Json::Array(records)) => records,
                Ok(record) => vec![record],
                Err(error) => {
                    let reason = error.to_string();
                    let reason = reason
                        .rsplit_once(" at line ")
                        .map_or(reason.as_str(), |(reason, _)| reason);
                    let line =
                        if error.is_eof() { line } else { line + error.line().saturating_sub(1) };
                    self.ready.push_back(Err(JsonError {
                        line,
                        message: format!("not JSON: {reason}"),
                        fatal: false,
                        kind: ErrorKind::Malformed,
                    }));
                    return;
                }
            };
            for record in records
                .iter()
                .filter(|record| record.get("reassembled_from").is_none_or(Json::is_null))
                .filter(|record| record.get("carried_on").is_none_or(Json::is_null))
            {
                self.frames += 1;
                let frame = encode(record).map(|frame| frame.numbered(self.frames));
                self.ready.push_back(frame.map_err(|message| JsonError {
                    line,
                    message,
                    fatal: false,
                    kind: ErrorKind::Malformed,
                }));
            }
        }
    }
}

fn encode(record: &Json) -> Result<Frame, String> {
    let (Some(channel), Some(value)) = (record["channel"].as_str(), record.get("value")) else {
        return Err(r#"a record is an object with "channel" and "value""#.into());
    };
    if !record["error"].is_null() {
        return Err(
            r#"this message did not decode, so its value is partial; mend it and remove "error""#
                .into(),
        );
    }
    let channel = channel.parse().map_err(|error: crate::ParseError| error.to_string())?;
    let mut frame = Frame::new(
        channel,
        crate::message::encode(channel, value).map_err(|error| error.to_string())?,
    );
    if let Some(time) = record.get("time") {
        let seconds = time.as_f64().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        frame.time = seconds.ok_or(r#""time" must be a number of seconds, 0 or more"#)?;
    }
    frame.frequency = record["frequency"].as_u64().and_then(|number| number.try_into().ok());
    frame.physical_cell =
        record["physical_cell"].as_u64().and_then(|number| number.try_into().ok());
    Ok(frame)
}

impl<R: BufRead> Iterator for JsonReader<R> {
    type Item = Result<Frame, JsonError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            match self.lines.next() {
                Some(Ok(line)) => self.take_line(line.number, &line.text),
                Some(Err(error)) => {
                    let too_long = format!("longer than {} MiB", LONGEST_LINE >> 20);
                    let kind = if matches!(error, LineError::Io(_)) {
                        ErrorKind::Io
                    } else {
                        ErrorKind::Limit
                    };
                    let (line, message, fatal) = match error {
                        LineError::TooLong { number } => (number, too_long, false),
                        LineError::Endless { number } => (number, too_long, true),
                        LineError::Io(error) => (self.start.max(1), error.to_string(), true),
                    };
                    return Some(Err(JsonError { line, message, fatal, kind }));
                }
                None if self.text.is_empty() => return None,
                None => self.finish_record(),
            }
        }
        self.ready.pop_front()
    }
}
