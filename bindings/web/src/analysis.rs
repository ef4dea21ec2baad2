//! One pass through an input: its report, its messages, and what went wrong.

use std::collections::HashMap;
use std::fmt::Display;

use cellbar::capture::{Options, Reader};
use cellbar::{Channel, Decoder, Frame, Record, Report};
use serde_json::json;
use wasm_bindgen::prelude::*;

use crate::Source;
use crate::inspection::Inspection;
use crate::messages::{Messages, Original};
use crate::question::Question;

/// How many errors, and how many notes, are told in full.
const MOST_TOLD: usize = 5;

/// The result of reading one input for one question.
#[wasm_bindgen]
#[derive(Default)]
pub struct Analysis {
    report: String,
    messages: Messages,
    /// The input's format, and how much of it was used.
    summary: String,
    errors: Remarks,
    notes: Remarks,
}

/// The first few distinct remarks, and how many more there were.
#[derive(Default, serde::Serialize)]
struct Remarks {
    first: Vec<String>,
    more: u64,
}

impl Remarks {
    fn add(&mut self, remark: impl Display) {
        if self.first.len() == MOST_TOLD {
            self.more += 1;
        } else if !self.first.contains(&remark.to_string()) {
            self.first.push(remark.to_string());
        }
    }
}

/// The user's changes: new octets for every message that has certain old ones.
struct Changes(HashMap<Original, Vec<u8>>);

impl Changes {
    /// `json` maps the [key](Original::key) of each message to its new hex.
    fn parse(json: &str) -> Option<Self> {
        let all: HashMap<String, String> = serde_json::from_str(json).ok()?;
        let parse = |(key, hex): (String, String)| {
            Some((Original::from_key(&key)?, hex::decode(hex).ok()?))
        };
        all.into_iter().map(parse).collect::<Option<_>>().map(Self)
    }

    /// Puts the new octets in a frame that has any, and returns what it was before.
    fn apply(&self, frame: &mut Frame) -> Original {
        let original = Original { channel: frame.channel, bytes: frame.bytes.clone() };
        if let Some(bytes) = self.0.get(&original) {
            (frame.bytes, frame.rebuilt) = (bytes.clone(), None);
        }
        original
    }
}

#[wasm_bindgen]
impl Analysis {
    /// Reads `source`, which the report calls `name`, with the user's `changes` made to its messages.
    ///
    /// # Errors
    /// If the `question` has a value that is not legal. Faults of the input are part of the outcome.
    #[wasm_bindgen(constructor)]
    pub fn new(source: Source, name: &str, question: &str, changes: &str) -> Result<Self, String> {
        let question: Question = serde_json::from_str(question).map_err(|it| it.to_string())?;
        let changes = Changes::parse(changes).ok_or("a changed message is not hex")?;
        let mut report =
            Report::new(question.profile()?, question.request()?, &question.attempts()?);
        let mut options = Options::default();
        options.channel = question.channel()?;

        let mut analysis = Self::default();
        match Reader::new(source, options) {
            Ok(reader) => analysis.read(reader, &changes, &mut report),
            Err(error) => analysis.errors.add(error),
        }
        let mut page = Vec::new();
        report.write(&[name], &mut page).map_err(|error| error.to_string())?;
        analysis.report = String::from_utf8_lossy(&page).into();
        Ok(analysis)
    }

    /// The `Outcome`.
    pub fn outcome(&self) -> String {
        let Self { report, messages, summary, errors, notes } = self;
        json!({
            "report": report,
            "messages": messages.len(),
            "summary": summary,
            "errors": errors,
            "notes": notes,
        })
        .to_string()
    }

    /// A `Listing` of the messages that match `filter`: the page of `count` that holds the position `from`.
    pub fn list(&self, filter: &str, from: usize, count: usize) -> String {
        json!(self.messages.list(filter, from, count)).to_string()
    }

    /// The position of the message that has this frame number and channel.
    pub fn find(&self, frame: f64, channel: &str) -> Option<usize> {
        self.messages.find(frame as u64, channel.parse::<Channel>().ok()?)
    }

    /// The `Inspection` of the message at a position, or null.
    pub fn inspect(&self, position: usize) -> String {
        let opened = self.messages.open(position);
        json!(opened.as_ref().map(Inspection::new)).to_string()
    }
}

impl Analysis {
    fn read(&mut self, mut reader: Reader<Source>, changes: &Changes, report: &mut Report) {
        let mut decoder = Decoder::new();
        for next in reader.by_ref() {
            let mut frame = match next {
                Ok(frame) => frame,
                Err(error) => {
                    self.errors.add(error);
                    continue;
                }
            };
            let original = changes.apply(&mut frame);
            let mut records = decoder.decode(frame).collect::<Vec<_>>().into_iter();
            decoder.warnings().iter().for_each(|warning| self.notes.add(warning));
            if let Some(record) = records.next() {
                self.take(&record, original, report);
            }
            // What came inside the frame, or was joined from its segments, can be changed too.
            for mut record in records {
                let original = changes.apply(&mut record.frame);
                if original.bytes != record.frame.bytes {
                    record = decoder.decode(record.frame.clone()).next().unwrap_or(record);
                }
                self.take(&record, original, report);
            }
        }
        decoder.finish();
        decoder.warnings().iter().for_each(|warning| self.notes.add(warning));

        let summary = reader.summary();
        report.note_input(summary);
        let unit = if summary.is_capture { "frame" } else { "line" };
        let plural = if summary.read == 1 { "" } else { "s" };
        self.summary = format!("{}, {} {unit}{plural}", summary.format, summary.read);
        if summary.unrelated > 0 {
            self.summary += &format!(", {} unrelated", summary.unrelated);
        }
    }

    fn take(&mut self, record: &Record, original: Original, report: &mut Report) {
        let Frame { number, channel, guessed, rebuilt, .. } = &record.frame;
        if let Err(error) = report.observe(record) {
            self.errors.add(format_args!("frame {number} ({channel}), {error}"));
        }
        if *guessed {
            self.notes.add(format_args!("frame {number} names no channel; guessed {channel}"));
        }
        if let Some(rebuilt) = rebuilt {
            self.notes
                .add("rebuilt from decoded text: the octets and bit positions are cellbar's own");
            for path in &rebuilt.unknown_names {
                self.notes.add(format_args!("frame {number}: the unknown name {path} is left out"));
            }
        }
        self.messages.add(record, original);
    }
}
