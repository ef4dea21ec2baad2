//! One message of a log, and the choice between the forms in which the log gives it.

use std::time::Duration;

use super::qcat::{self, Export};
use super::title::{About, Layer};
use crate::capture::Error;
use crate::capture::framing::diag::Records;
use crate::capture::message::{Message, Miss, Outcome};
use crate::{Channel, Frame, decode};

pub(super) struct Entry {
    pub line: usize,
    time: Duration,
    source: Source,
    /// What its decoded text gave.
    text: Option<Outcome>,
}

enum Source {
    /// srsRAN and Amarisoft: what the title says, and the dump under it.
    Titled(About, Option<Result<Vec<u8>, Error>>),
    /// QCAT: the log code if the title was pasted too, and the lines under it.
    Record(Option<u16>, Export),
}

/// A NAS reject that a log names, but of which it has no octets.
pub(super) fn unread_refusal() -> Miss {
    Miss::dedicated("NAS rejects without octets (switch on the hex dump of the NAS layer)")
}

impl Entry {
    pub(super) fn of_message(line: usize, time: Duration, about: About) -> Self {
        Self { line, time, source: Source::Titled(about, None), text: None }
    }

    pub(super) fn of_record(line: usize, time: Duration, code: Option<u16>) -> Self {
        Self { line, time, source: Source::Record(code, Export::default()), text: None }
    }

    /// Whether `next` is the same message again: from a higher layer of srsUE, or under the second of the
    /// two titles that QXDM copies.
    pub(super) fn is_repeated_by(&self, next: &Self) -> bool {
        match (&self.source, &next.source) {
            (Source::Titled(ours, _), Source::Titled(theirs, _)) => {
                // RLC's title does not always tell NR from LTE.
                let logical =
                    |about: &About| about.channel.name().split_once('.').map(|(_, name)| name);
                ours.layer < theirs.layer && logical(ours) == logical(theirs)
            }
            (Source::Record(ours, export), Source::Record(theirs, _)) => {
                (ours, self.time) == (theirs, next.time) && export.is_empty() && !self.has_text()
            }
            _ => false,
        }
    }

    /// Takes over the dump of an entry that this one [repeats](Self::is_repeated_by).
    pub(super) fn inherit(&mut self, earlier: Self) {
        if let Source::Titled(_, Some(octets)) = earlier.source {
            self.set_octets(octets);
        }
    }

    pub(super) fn is_record(&self) -> bool {
        matches!(self.source, Source::Record(..))
    }

    pub(super) fn size(&self) -> Option<usize> {
        match self.source {
            Source::Titled(about, _) => about.size,
            Source::Record(..) => None,
        }
    }

    pub(super) fn expected_channel(&self) -> Option<Channel> {
        match self.source {
            Source::Titled(about, _) => Some(about.channel),
            Source::Record(code, _) => qcat::channel_of_radio(code?),
        }
    }

    pub(super) fn add_record_line(&mut self, text: &str) -> bool {
        match &mut self.source {
            Source::Record(_, export) => export.add(text),
            Source::Titled(..) => false,
        }
    }

    /// Takes a dump, unless a lower layer with a higher hex limit gave a longer one.
    pub(super) fn set_octets(&mut self, new: Result<Vec<u8>, Error>) {
        let length = |octets: &Result<Vec<u8>, Error>| octets.as_ref().map_or(0, Vec::len);
        if let Source::Titled(_, octets) = &mut self.source
            && octets.as_ref().is_none_or(|old| length(old) <= length(&new))
        {
            *octets = Some(new);
        }
    }

    pub(super) fn has_text(&self) -> bool {
        self.text.is_some()
    }

    pub(super) fn set_text(&mut self, outcome: Outcome) {
        self.text = Some(outcome);
    }

    /// Whether no later line can give the message better.
    pub(super) fn is_final(&self) -> bool {
        match &self.source {
            Source::Titled(about, Some(Ok(octets))) => {
                about.layer == Layer::Decoded && (self.has_text() || is_whole(about, octets))
            }
            Source::Titled(..) => false,
            Source::Record(_, export) => export.is_complete(),
        }
    }

    /// Whole octets win, then a whole text. Of two that are cut, the octets say more, since their flags
    /// tell what would have followed.
    pub(super) fn finish(self, records: &mut Records) -> Outcome {
        let Self { time, source, text, .. } = self;
        let is_cut =
            |frame: &Frame| frame.rebuilt.as_ref().is_some_and(|rebuilt| rebuilt.is_cut_short());
        let text = text.map(|outcome| outcome.map(|frame| frame.at(time)));
        match (source, text) {
            (Source::Titled(about, Some(Ok(octets))), Some(Ok(frame)))
                if !is_whole(&about, &octets) && !is_cut(&frame) =>
            {
                Ok(frame)
            }
            (Source::Titled(about, Some(Ok(octets))), _) => {
                let message = Message::new(about.channel, &octets).going(about.direction);
                let message = if about.as_sent { message.not_deciphered() } else { message };
                message.into_frame(time).map_err(|miss| miss.on(about.channel))
            }
            (Source::Titled(..), Some(Ok(frame))) => Ok(frame),
            (Source::Titled(about, Some(Err(error))), _)
            | (Source::Titled(about, None), Some(Err(Miss::Failed(error)))) => {
                Err(Miss::from(error).on(about.channel))
            }
            (Source::Titled(about, None), _) => Err(without_octets(&about)),
            (Source::Record(code, export), text) => match (export.record(), text) {
                (Ok(record), _) => records.message(record)?.into_frame(time),
                (_, Some(Ok(frame))) => {
                    let cell = Message::new(frame.channel, &[])
                        .in_cell(export.frequency, export.physical_cell);
                    Ok(Frame {
                        frequency: cell.frequency,
                        physical_cell: cell.physical_cell,
                        ..frame
                    })
                }
                (Err(error), _) if !export.is_empty() => Err(error.into()),
                (_, Some(Err(miss))) => Err(miss),
                _ => Err(without_record(code)),
            },
        }
    }
}

fn is_whole(about: &About, octets: &[u8]) -> bool {
    about.size.is_some_and(|size| octets.len() >= size)
        || !decode(about.channel, octets).is_err_and(|error| error.cut_short)
}

/// What it amounts to that an entry has neither a dump nor a decoded text.
fn without_octets(about: &About) -> Miss {
    match (about.channel.is_nas(), about.is_needed) {
        (true, true) => unread_refusal(),
        (true, false) => Miss::unrelated("NAS log entries without octets"),
        (false, true) if about.layer == Layer::Decoded => {
            let error = Error::new("the log entry has no octets");
            error.detail("switch on the hex dump of the RRC layer").into()
        }
        (false, false) if !about.channel.is_uplink() && about.channel.is_for_one_device() => {
            Miss::dedicated("dedicated messages without octets")
        }
        (false, _) => Miss::unrelated("RRC log entries without octets"),
    }
}

fn without_record(code: Option<u16>) -> Miss {
    const GSM_RR: [u16; 2] = [0x512f, 0x5b2f];
    if code.is_some_and(|code| qcat::channel_of_radio(code).is_none() && !GSM_RR.contains(&code)) {
        return Miss::dedicated("NAS messages without octets (switch on QCAT's hex dump)");
    }
    let error = Error::new("the export has neither raw octets nor an ASN.1 decode");
    error.detail("in QCAT, switch on the hex dump, or give the QMDL or DLF file itself").into()
}
