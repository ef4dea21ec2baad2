//! Messages in text: lines of hex, source code, dumps, decoded text, and the logs of base stations and modems.

mod colour;
mod foreign;
mod literal;
mod markup;
mod octets;
mod output;
mod parser;
mod wrapped;

use std::io::Read;

#[cfg(feature = "cli")]
pub(crate) use literal::hex_line;
pub use literal::{looks_like_literal, parse_literal};
use parser::Parser;

use super::error::{Error, ErrorKind, Place};
use super::input::Input;
use super::message::Outcome;
use crate::Channel;
use crate::base::encoding::{LONGEST_LINE, LineError, Lines};

/// Reads the messages of a text.
pub(super) struct Text<R> {
    lines: Lines<Input<R>>,
    parser: Parser,
    /// The lines read.
    pub read: u64,
}

impl<R: Read> Text<R> {
    pub(super) fn new(input: Input<R>, channel: Option<Channel>) -> Self {
        let mut parser = Parser::for_file(channel);
        parser.at_log.preview(input.buffered());
        Self { lines: Lines::new(input), parser, read: 0 }
    }

    pub(super) fn format(&self) -> &'static str {
        self.parser.format
    }

    pub(super) fn next(&mut self) -> Option<Outcome> {
        loop {
            if let Some(outcome) = self.parser.take() {
                return Some(outcome);
            }
            match self.lines.next() {
                Some(Ok(line)) => {
                    self.read += 1;
                    self.parser.feed(line.number, &line.text);
                }
                Some(Err(LineError::TooLong { number })) => {
                    self.read += 1;
                    self.parser.fail(too_long().at(Place::Line(number)));
                }
                Some(Err(LineError::Endless { number })) => {
                    self.parser.fail(too_long().fatal().at(Place::Line(number)));
                }
                Some(Err(LineError::Io(error))) => {
                    let place = Place::Line(self.read as usize + 1);
                    self.parser.fail(Error::from(error).at(place));
                }
                None => {
                    self.parser.close();
                    return self.parser.take();
                }
            }
        }
    }
}

fn too_long() -> Error {
    let detail = format!("the limit is {} MiB", LONGEST_LINE >> 20);
    Error::of_kind(ErrorKind::Limit, "the line is too long").detail(detail)
}
