//! Inputs of every kind, built here from the formats' descriptions.

#[cfg(feature = "capture")]
mod at;
#[cfg(feature = "capture")]
mod build;
mod decoded;
#[cfg(feature = "capture")]
mod dedicated;
#[cfg(feature = "capture")]
mod diag;
mod dumps;
mod foreign;
#[cfg(feature = "capture")]
mod framings;
mod guessing;
#[cfg(feature = "capture")]
mod limits;
mod logs;
mod loose_hex;
mod mistakes;
mod notations;
#[cfg(feature = "capture")]
mod pcap;
mod text;
#[cfg(feature = "capture")]
mod tools;
#[cfg(feature = "capture")]
mod writer;

use std::io::{self, Read};

use cellbar::capture::{Error, Group, Options, Reader, Summary};
use cellbar::{Channel, Frame};

/// An LTE MIB.
const MIB: &[u8] = &[0xa8, 0x7c, 0x00];

/// SI 3 of cell 1 in PLMN 001-01.
const SI3: &str = "49061b000100f1100001c90305274740e500003c032b2b";

fn octets(text: &str) -> Vec<u8> {
    hex::decode(text.replace(' ', "")).unwrap()
}

/// All that an input gave.
struct Run {
    frames: Vec<Frame>,
    errors: Vec<Error>,
    summary: Summary,
}

impl Run {
    fn with_channel(source: impl Read, channel: Option<Channel>) -> Self {
        let mut options = Options::default();
        options.channel = channel;
        let mut reader = Reader::new(source, options).unwrap();
        let (mut frames, mut errors) = (Vec::new(), Vec::new());
        for item in &mut reader {
            match item {
                Ok(frame) => frames.push(frame),
                Err(error) => errors.push(error),
            }
        }
        let summary = reader.summary().clone();
        assert_eq!(summary.frames, frames.len() as u64);
        assert_eq!(summary.failed, errors.len() as u64);
        Self { frames, errors, summary }
    }

    fn of(input: impl AsRef<[u8]>) -> Self {
        Self::with_channel(input.as_ref(), None)
    }

    /// The frames as `CHANNEL HEX`.
    fn messages(&self) -> Vec<String> {
        let line =
            |frame: &Frame| format!("{} {}", frame.channel.alias(), hex::encode(&frame.bytes));
        self.frames.iter().map(line).collect()
    }

    fn milliseconds(&self) -> Vec<u128> {
        self.frames.iter().map(|frame| frame.time.as_millis()).collect()
    }

    fn numbers(&self) -> Vec<u64> {
        self.frames.iter().map(|frame| frame.number).collect()
    }

    fn causes(&self) -> Vec<&'static str> {
        self.errors.iter().map(Error::cause).collect()
    }

    /// The groups as `COUNT NAME`, with `!` before one that may bear on access, and `?` before one that
    /// may hold a refusal.
    fn unrelated(&self) -> Vec<String> {
        let groups = self.summary.unrelated_groups().into_iter();
        let mark = |group: &Group| match (group.unsupported, group.may_hold_refusal) {
            (true, _) => "!",
            (_, true) => "?",
            _ => "",
        };
        groups.map(|group| format!("{}{} {}", mark(&group), group.count, group.name)).collect()
    }
}

/// A pipe that gives one octet at a time, and on which a read past them would wait for ever.
struct Pipe<'a>(&'a [u8]);

impl Read for Pipe<'_> {
    fn read(&mut self, space: &mut [u8]) -> io::Result<usize> {
        assert!(!self.0.is_empty(), "the reader waits for more than it needs");
        self.0.read(&mut space[..1])
    }
}

fn first_on_a_pipe(input: &[u8]) -> Frame {
    let mut reader = Reader::new(Pipe(input), Options::default()).unwrap();
    reader.next().unwrap().unwrap()
}
