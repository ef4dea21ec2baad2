//! What went right and wrong in one input, told as it happens and summed up at the end.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::time::Duration;

use super::console::{Console, Exit};
use crate::base::frame::Frame;
use crate::capture::{self, Summary};
use crate::message::{Record, Warning};
use crate::render::words::{count, list};
use crate::timeline::Monitor;

/// How many errors or warnings of one kind are printed for a capture. The summary counts them all.
const MOST_PRINTED: u64 = 3;
/// How many kinds of error or warning are counted separately.
const MOST_CAUSES: usize = 200;

#[derive(Debug, Default)]
pub(super) struct InputSummary {
    /// The input's name, or empty for hex on the command line.
    name: String,
    pub is_capture: bool,
    /// Whether a tool recorded the input, as against messages that someone chose and listed.
    pub is_recording: bool,
    summary: Option<Summary>,
    decoded: u64,
    reassembled: u64,
    carried: u64,
    failures: Causes,
    warnings: Causes,
    guesses: u64,
    rebuilt: u64,
    has_gone_back: bool,
}

#[derive(Debug, Default)]
struct Causes(BTreeMap<String, u64>);

impl Causes {
    /// Counts an error or a warning, and returns how many of its kind there have been.
    fn add(&mut self, cause: &str) -> u64 {
        let is_known = self.0.len() < MOST_CAUSES || self.0.contains_key(cause);
        let count = self.0.entry(if is_known { cause } else { "other causes" }.into()).or_default();
        *count += 1;
        *count
    }

    fn tell(&self, console: &Console, verb: &str) {
        let mut causes: Vec<_> = self.0.iter().collect();
        causes.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
        for (cause, count) in causes {
            console.tell(format_args!("  {count} {verb}: {cause}"));
        }
    }
}

impl InputSummary {
    pub(super) fn new(name: String) -> Self {
        Self { name, ..Self::default() }
    }

    /// What its reader met, unless it was hex on the command line or could not be opened.
    pub(super) fn of_reader(&self) -> Option<&Summary> {
        self.summary.as_ref()
    }

    fn located(&self, text: impl Display) -> String {
        if self.name.is_empty() { text.to_string() } else { format!("{}: {text}", self.name) }
    }

    fn fail(&mut self, console: &Console, exit: Exit, cause: &str, text: impl Display) {
        console.fail(exit);
        if self.failures.add(cause) <= MOST_PRINTED || !self.is_recording {
            console.error(exit, self.located(text));
        }
    }

    /// A line or packet, or the whole input, could not be read.
    pub(super) fn unreadable(&mut self, console: &Console, error: &capture::Error) {
        // Some logs have no signature that is publicly known, so only their names can tell.
        let named = capture::foreign_by_extension(&self.name);
        let error = named
            .as_ref()
            .filter(|_| error.kind() == capture::ErrorKind::UnknownFormat)
            .unwrap_or(error);
        self.fail(
            console,
            if error.is_fatal() { Exit::Unusable } else { Exit::Failed },
            error.cause(),
            error,
        );
    }

    /// A frame has been read, after one at `earlier`.
    pub(super) fn begin(&mut self, console: &Console, frame: &Frame, earlier: Duration) {
        let number = frame.number;
        self.guesses += u64::from(frame.guessed);
        if frame.guessed && self.guesses <= MOST_PRINTED {
            let rest = if self.guesses == MOST_PRINTED {
                "; further guesses show only in the output of `decode`"
            } else {
                ""
            };
            console.note(self.located(format_args!(
                "frame {number} names no channel; guessed {}{rest}",
                frame.channel
            )));
        }
        if let Some(rebuilt) = &frame.rebuilt {
            self.rebuilt += 1;
            for path in &rebuilt.unknown_names {
                let name = path.rsplit('.').next().unwrap_or(path);
                let cause = format!("the unknown name `{name}` is left out");
                let message = format!("{cause}: {path}");
                self.warn(console, &[Warning { frame: number, cause, message }]);
            }
        }
        if frame.time < earlier
            && !self.is_capture
            && !std::mem::replace(&mut self.has_gone_back, true)
        {
            console.warn(self.located(format_args!(
                "frame {number} goes back in time; messages count in the order given"
            )));
        }
    }

    pub(super) fn count(&mut self, console: &Console, Record { frame, tree }: &Record) {
        match tree.error() {
            None if frame.carried_on().is_some() => self.carried += 1,
            None if frame.reassembled_from.is_empty() => self.decoded += 1,
            None => self.reassembled += 1,
            Some(error) if self.is_recording && frame.channel.may_be_unreadable() => {
                let channel = frame.channel;
                let risk = if channel.is_uplink() { "" } else { ", and may hold a refusal" };
                let cause = format!("{channel} does not decode{risk}");
                let message = format!("{cause}: {error}");
                self.warn(console, &[Warning { frame: frame.number, cause, message }]);
            }
            Some(error) if error.cut_short => {
                let Frame { number, channel, .. } = frame;
                let is_dump = self.is_recording && !self.is_capture && frame.rebuilt.is_none();
                let remedy = if is_dump { ", so raise the log's hex limit" } else { "" };
                let text = format_args!(
                    "frame {number} ({channel}), {error}; the message is cut short{remedy}"
                );
                self.fail(console, Exit::Failed, &format!("{channel} is cut short"), text);
            }
            Some(error) => {
                let field = error
                    .path
                    .rsplit('.')
                    .next()
                    .filter(|name| !name.is_empty())
                    .unwrap_or("its start");
                let cause = format!("{} does not decode at {field}", frame.channel);
                self.fail(
                    console,
                    Exit::Failed,
                    &cause,
                    format_args!("frame {} ({}), {error}", frame.number, frame.channel),
                );
            }
        }
    }

    pub(super) fn warn(&mut self, console: &Console, warnings: &[Warning]) {
        for warning in warnings {
            if self.warnings.add(&warning.cause) <= MOST_PRINTED || !self.is_recording {
                console.warn(self.located(warning));
            }
        }
    }

    /// The reader has finished.
    pub(super) fn close(&mut self, console: &Console, summary: &Summary) {
        if !summary.is_capture && summary.frames == 0 && summary.failed > 0 {
            console.fail(Exit::Unusable);
        }
        self.summary = Some(summary.clone());
    }

    /// Sums up a capture, or a text of which something was passed over.
    pub(super) fn tell(&self, console: &Console) {
        if self.rebuilt > 0 {
            console.note(self.located(format_args!(
                "{} rebuilt from decoded text; the octets and bit positions are cellbar's own",
                count(self.rebuilt, "message")
            )));
        }
        let mut counts = self.failures.0.values().chain(self.warnings.0.values());
        let is_abridged = self.is_recording && counts.any(|&count| count > MOST_PRINTED);
        let is_due =
            |summary: &&Summary| summary.is_capture || summary.unrelated > 0 || is_abridged;
        let Some(summary) = self.summary.as_ref().filter(is_due) else {
            return;
        };
        let (read, failed) = (
            count(summary.read, if summary.is_capture { "frame" } else { "line" }),
            self.failures.0.values().sum::<u64>(),
        );
        let counts = format!(
            "{read} read, {} decoded, {} unrelated, {failed} failed",
            self.decoded, summary.unrelated
        );
        console.tell(self.located(format_args!("{}, {counts}", summary.format)));
        if self.reassembled > 0 {
            console.tell(format_args!(
                "  {} reassembled from segments",
                count(self.reassembled, "block")
            ));
        }
        if self.carried > 0 {
            console.tell(format_args!("  {} inside RRC", count(self.carried, "NAS message")));
        }
        let groups = summary.unrelated_groups().into_iter();
        let (of_concern, unrelated): (Vec<_>, Vec<_>) =
            groups.partition(|group| group.unsupported || group.may_hold_refusal);
        if !unrelated.is_empty() {
            console.tell(format_args!(
                "  unrelated: {}",
                list(unrelated.iter().map(|group| format!("{} {}", group.count, group.name)))
            ));
        }
        for group in of_concern {
            let concern = match group.unsupported {
                true => "not understood, and may bear on access",
                false => "not read, and may hold a refusal",
            };
            console.tell(format_args!("  {} {concern}: {}", group.count, group.name));
        }
        self.failures.tell(console, "failed");
        self.warnings.tell(console, "warned of");
    }
}

/// Says so if there was no message to judge by. That is no fault if the messages came after the moment
/// asked about, or an input was a capture, which may well hold other traffic alone.
pub(super) fn tell_if_empty(console: &Console, summaries: &[InputSummary], monitor: &Monitor) {
    if !monitor.cells().is_empty() || console.exit() != Exit::Done {
        return;
    }
    if summaries.iter().any(|summary| summary.decoded > 0) {
        console.note("there is no message up to that moment");
    } else if summaries.iter().any(|summary| summary.is_capture) {
        console.note("there is no message to judge by");
    } else {
        console.error(Exit::Unusable, "there is no message to judge by");
    }
}

/// Ends a command's output with the summary of each input.
pub(super) fn tell_all(console: &Console, summaries: &[InputSummary]) {
    console.end_progress();
    summaries.iter().for_each(|summary| summary.tell(console));
}
