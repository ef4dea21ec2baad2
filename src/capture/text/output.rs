//! The results of a text in their order, with the errors held back while it may be no input of ours.
//!
//! A line of prose is a mistake in a file of hex, and is ordinary around a pasted decode or above a log. A
//! file of nothing else deserves one error and not one a line. Which of these it is shows only later.

use std::collections::VecDeque;

use super::foreign::Form;
use crate::capture::error::{Error, MOST_ERRORS_IN_A_ROW, Place};
use crate::capture::message::{Miss, Outcome};

/// After so many lines of prose with no message among them, the text is taken for none of ours.
const MOST_PROSE: u64 = 100_000;

#[derive(Default)]
pub(super) struct Output {
    /// Whether the text is one message. Its errors are not held, and those of its first line need no place.
    is_literal: bool,
    ready: VecDeque<Outcome>,
    /// Counts that many lines of prose as unrelated before anything else is taken.
    prose_to_count: u64,
    /// How many messages there have been, failed ones included.
    messages: u64,
    pub has_frames: bool,
    /// The errors from the first line of prose on, each with whether it is about prose.
    held: Vec<(Error, bool)>,
    pub held_prose: u64,
    /// The first line that gave no message.
    first_miss: Option<usize>,
    /// Whether the text has shown itself to be a log or a pasted decode.
    pub allows_prose: bool,
    /// What kind of foreign file its lines point to.
    pub form: Option<Form>,
}

impl Output {
    pub(super) fn new(is_literal: bool) -> Self {
        Self { is_literal, ..Self::default() }
    }

    pub(super) fn take(&mut self) -> Option<Outcome> {
        if self.prose_to_count > 0 {
            self.prose_to_count -= 1;
            return Some(Err(Miss::unrelated("lines of other text")));
        }
        self.ready.pop_front()
    }

    pub(super) fn push(&mut self, line: usize, outcome: Outcome) {
        self.first_miss = self.first_miss.or(outcome.is_err().then_some(line));
        match outcome.map_err(|miss| self.placed(line, miss)) {
            Ok(frame) => {
                self.release();
                (self.messages, self.has_frames) = (self.messages + 1, true);
                self.ready.push_back(Ok(frame.numbered(self.messages)));
            }
            Err(Miss::Failed(error)) if error.is_fatal() => self.give_up(error),
            Err(Miss::Failed(error)) if self.held_prose > 0 => self.hold(error, false),
            Err(Miss::Failed(error)) => self.fail(error),
            unrelated => self.ready.push_back(unrelated),
        }
    }

    /// Takes the error of a line that is words, and not an attempt at hex.
    pub(super) fn push_prose(&mut self, line: usize, error: Error) {
        if self.allows_prose {
            self.prose_to_count += 1;
        } else if self.has_frames || self.is_literal {
            self.push(line, Err(error.into()));
        } else {
            self.held_prose += 1;
            self.first_miss.get_or_insert(line);
            self.hold(error.at(Place::Line(line)), true);
            if self.held_prose == MOST_PROSE {
                self.end();
            }
        }
    }

    /// From here on, and for the lines that are held, prose is counted and is no error.
    pub(super) fn allow_prose(&mut self) {
        self.allows_prose = true;
        self.prose_to_count += self.held_prose;
        self.held.retain(|&(_, is_prose)| !is_prose);
        self.release();
    }

    /// Decides about what is held, now that no message will come.
    pub(super) fn end(&mut self) {
        let others = self.held.iter().filter(|(_, is_prose)| !is_prose).count() as u64;
        let is_foreign = !self.has_frames && !self.allows_prose && !self.is_literal;
        if !is_foreign || self.form.is_none() && self.held_prose < others.max(2) {
            return self.release();
        }
        // Among a few words there may be one real attempt at a message, whose own error helps most.
        let attempt =
            self.held.iter().find(|(_, is_prose)| !is_prose && self.form.is_none()).cloned();
        attempt.into_iter().for_each(|(error, _)| self.fail(error));
        let error = self.form.unwrap_or(Form::Unknown).error();
        self.give_up(error.at(Place::Line(self.first_miss.unwrap_or(1))));
    }

    fn placed(&self, line: usize, miss: Miss) -> Miss {
        if self.is_literal && line == 1 { miss } else { miss.at(Place::Line(line)) }
    }

    fn hold(&mut self, error: Error, is_prose: bool) {
        // The reader gives up after so many anyway.
        if self.held.len() < MOST_ERRORS_IN_A_ROW as usize {
            self.held.push((error, is_prose));
        }
    }

    fn release(&mut self) {
        self.held_prose = 0;
        std::mem::take(&mut self.held).into_iter().for_each(|(error, _)| self.fail(error));
    }

    fn give_up(&mut self, error: Error) {
        (self.held, self.held_prose, self.form) = (Vec::new(), 0, None);
        self.fail(error);
    }

    fn fail(&mut self, error: Error) {
        self.messages += 1;
        self.ready.push_back(Err(error.into()));
    }
}
