//! Reads [`Frame`]s from hex text.

mod error;
mod summary;

use std::io::{BufRead, BufReader, Lines, Read};
use std::time::Duration;

pub use error::Error;
use error::Place;
pub use summary::{Group, Summary};

use crate::{Channel, Frame};

/// How to read an input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The channel of text that names none.
    pub channel: Option<Channel>,
}

/// Yields the frames of an input as they arrive.
pub struct Reader<R: Read> {
    lines: Lines<BufReader<R>>,
    options: Options,
    summary: Summary,
    time: Duration,
    done: bool,
}

impl<R: Read> Reader<R> {
    /// Starts to read `source`.
    pub fn new(source: R, options: Options) -> Result<Self, Error> {
        Ok(Self {
            lines: BufReader::new(source).lines(),
            options,
            summary: Summary::new("hex text", false),
            time: Duration::ZERO,
            done: false,
        })
    }

    /// What has been read so far.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    fn line(&mut self, mut text: &str) -> Result<Frame, Error> {
        if let Some(rest) = text.strip_prefix('@') {
            let (seconds, rest) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
            let time = seconds.parse().map(Duration::try_from_secs_f64);
            let time = time.ok().and_then(Result::ok);
            self.time = time.ok_or_else(|| Error::new("bad time"))?;
            text = rest;
        }
        let number = self.summary.frames + self.summary.failed + 1;
        let frame = parse_literal(text, self.options.channel)?;
        Ok(frame.numbered(number).at(self.time))
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Frame, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.done {
            let item = match self.lines.next()? {
                Ok(line) => {
                    self.summary.read += 1;
                    match line.split('#').next().unwrap_or_default().trim() {
                        "" => continue,
                        text => self.line(text),
                    }
                }
                Err(error) => Err(error.into()),
            };
            match &item {
                Ok(_) => self.summary.frames += 1,
                Err(error) => {
                    self.summary.fail(error.cause());
                    self.done = error.is_fatal();
                }
            }
            return Some(item.map_err(|error| error.at(Place::Line(self.summary.read))));
        }
        None
    }
}

/// Reads one message: `HEX`, `CHANNEL:HEX` or `CHANNEL HEX`. `channel` serves if the text names none.
pub fn parse_literal(text: &str, channel: Option<Channel>) -> Result<Frame, Error> {
    let (word, rest) = text.trim().split_once([':', ' ', '\t']).unwrap_or_default();
    let named = Channel::named(word);
    let digits = if named.is_some() { rest } else { text }.replace([':', ' ', '\t'], "");
    let bytes = hex::decode(digits).map_err(|error| Error::new("not hex").detail(error))?;
    let channel = named.or(channel);
    let channel = channel.ok_or_else(|| Error::new("no channel").detail("give one with --as"))?;
    Ok(Frame::new(channel, bytes))
}

/// Whether a command-line argument is meant as a message and not as the name of a file.
pub fn looks_like_literal(text: &str) -> bool {
    text.contains([':', ' ']) || text.bytes().all(|byte| byte.is_ascii_hexdigit())
}
