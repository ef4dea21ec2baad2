//! The text logs of base stations and modem tools.
//!
//! A log is a series of entries, each a title line and the lines under it. An entry may give its message
//! as a dump, as decoded text, as both or not at all, and srsRAN spreads one message over up to three
//! entries. [`Log`] picks the best that there is, and yields each message once.

mod amarisoft;
mod clock;
mod entry;
mod qcat;
mod srsran;
mod title;

use std::time::Duration;

use clock::{Stamp, WallClock};
use entry::Entry;
use title::{Subject, Title};

use super::Error;
use super::framing::diag::Records;
use super::message::{Miss, Outcome};
use crate::Channel;

/// The trimmed line as a title, if it is one.
pub(super) fn title(text: &str) -> Option<Title> {
    if !text.contains('[') && !text.contains("0x") {
        return None;
    }
    layered(text).or_else(|| qcat::title(text))
}

/// Whether the trimmed line is the title of a message.
pub(super) fn is_title_of_message(text: &str) -> bool {
    title(text)
        .is_some_and(|title| matches!(title.subject, Subject::Message(_) | Subject::Record(_)))
}

/// `TIME [LAYER] ...`, where srsRAN goes on with a level and Amarisoft with a direction.
fn layered(text: &str) -> Option<Title> {
    let (before, layer, rest, stamp) = text.match_indices('[').take(3).find_map(|(start, _)| {
        let (layer, rest) = text[start + 1..].split_once(']')?;
        let before = text[..start].trim_end();
        let word = before.rsplit([' ', '\t']).next()?;
        let stamp = Stamp::parse(word);
        let is_layer = layer.starts_with(|c: char| c.is_ascii_uppercase()) && layer.len() > 1;
        (is_layer && (stamp.is_some() || before.is_empty() && layer.starts_with("RRC"))).then_some(
            (&before[..before.len() - word.len()], layer.trim_end(), rest.trim_start(), stamp),
        )
    })?;
    let (format, subject) = match srsran::subject(layer, rest) {
        Some(subject) => ("srsRAN log", subject),
        None => ("Amarisoft log", amarisoft::subject(layer, rest)?),
    };
    Some(Title { format, margin: before.len(), stamp, subject })
}

/// What has been read of a log.
#[derive(Default)]
pub(super) struct Log {
    /// The name of the kind of log, once a title has shown it.
    pub format: Option<&'static str>,
    clock: WallClock,
    records: Records,
    /// The time of the latest title.
    pub time: Duration,
    /// A message that later lines may still give better.
    pending: Option<Entry>,
    /// What the lines under the latest title are.
    body: Body,
    /// Whether the latest message is done with, so that a printout of it under a later title is not needed.
    is_settled: bool,
    /// Whether any NAS message has had its octets.
    has_nas: bool,
    /// What is complete, each with its line.
    pub ready: Vec<(usize, Outcome)>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Body {
    /// They give the pending message.
    Wanted,
    /// They give a message that is done with.
    Repeated,
    #[default]
    Unrelated,
}

impl Log {
    /// Begins an entry.
    pub(super) fn begin(&mut self, line: usize, title: Title) {
        self.format = Some(title.format);
        if let Some(stamp) = title.stamp {
            self.time = self.clock.time(stamp);
        }
        let mut skip = |miss| self.ready.push((line, Err(miss)));
        self.body = match title.subject {
            Subject::Content if self.pending.is_some() => Body::Wanted,
            Subject::Content => {
                skip(Miss::unrelated(title::OTHER_RRC));
                if self.is_settled { Body::Repeated } else { Body::Unrelated }
            }
            Subject::Other(what) => {
                skip(Miss::unrelated(what));
                Body::Unrelated
            }
            Subject::Refusal => {
                skip(if self.has_nas {
                    Miss::unrelated(title::OTHER_LAYERS)
                } else {
                    entry::unread_refusal()
                });
                Body::Unrelated
            }
            Subject::OtherMessage => {
                self.settle();
                self.ready.push((line, Err(Miss::unrelated(title::OTHER_RRC))));
                self.is_settled = true;
                Body::Repeated
            }
            Subject::Message(about) => return self.open(Entry::of_message(line, self.time, about)),
            Subject::Record(code) => {
                return self.open(Entry::of_record(line, self.time, Some(code)));
            }
        };
    }

    fn open(&mut self, mut entry: Entry) {
        if let Some(earlier) = self.pending.take_if(|earlier| earlier.is_repeated_by(&entry)) {
            entry.inherit(earlier);
        }
        self.settle();
        (self.pending, self.body, self.is_settled) = (Some(entry), Body::Wanted, false);
        self.settle_if_whole();
    }

    pub(super) fn body(&self) -> Body {
        self.body
    }

    fn wanted(&mut self) -> Option<&mut Entry> {
        self.pending.as_mut().filter(|_| self.body == Body::Wanted)
    }

    /// Takes a trimmed line, if it is one of the facts or octets of a QCAT entry. An entry that was pasted
    /// without its title begins with such a line.
    pub(super) fn add_record_line(&mut self, line: usize, text: &str) -> bool {
        let is_expected = self.wanted().is_some_and(|entry| entry.is_record() && !entry.has_text());
        let is_first = match self.format {
            None => text.starts_with("Header:") || text.starts_with("Pkt Version"),
            Some(_) => {
                text.starts_with("Pkt Version") && !is_expected && self.body != Body::Unrelated
            }
        };
        if is_first {
            self.format = Some(qcat::FORMAT);
            self.open(Entry::of_record(line, self.time, None));
        }
        let is_taken = self.wanted().is_some_and(|entry| entry.add_record_line(text));
        if is_taken {
            self.settle_if_whole();
        }
        is_taken || is_first
    }

    /// If the lines at hand are wanted: the size that their title announced, if any.
    pub(super) fn announced_size(&self) -> Option<usize> {
        self.pending.as_ref().and_then(Entry::size)
    }

    /// Takes the dump under the latest title.
    pub(super) fn add_dump(&mut self, octets: Result<Vec<u8>, Error>) {
        if let Some(entry) = self.wanted() {
            entry.set_octets(octets);
            self.settle_if_whole();
        }
    }

    /// Says what to do with a decoded text under the latest title, and the channel that is expected of it.
    /// An entry has one message, so a further text in it is one that a person has added.
    pub(super) fn claim_text(&mut self) -> (Body, Option<Channel>) {
        if self.wanted().is_some_and(|entry| entry.has_text()) {
            self.settle();
            self.body = Body::Unrelated;
        }
        let body = self.body;
        if body == Body::Repeated {
            self.body = Body::Unrelated;
        }
        (body, self.wanted().and_then(|entry| entry.expected_channel()))
    }

    /// Takes what a text that [is wanted](Body::Wanted) gave.
    pub(super) fn add_text(&mut self, outcome: Outcome) {
        if let Some(entry) = self.wanted() {
            entry.set_text(outcome);
            self.settle_if_whole();
        }
    }

    fn settle_if_whole(&mut self) {
        if self.pending.as_ref().is_some_and(Entry::is_final) {
            self.settle();
        }
    }

    /// Yields the pending message as it stands.
    pub(super) fn settle(&mut self) {
        let Some(entry) = self.pending.take() else {
            return;
        };
        if self.body == Body::Wanted {
            self.body = if entry.has_text() { Body::Unrelated } else { Body::Repeated };
        }
        let line = entry.line;
        let outcome = entry.finish(&mut self.records);
        self.has_nas |= outcome.as_ref().is_ok_and(|frame| frame.channel.is_nas());
        self.is_settled = true;
        self.ready.push((line, outcome));
    }
}
