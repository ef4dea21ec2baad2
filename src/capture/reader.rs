//! The iterator over an input of any kind.

use std::fmt;
use std::io::Read;
use std::iter::FusedIterator;

#[cfg(feature = "capture")]
use super::at::AtPackets;
#[cfg(feature = "capture")]
use super::binary::Capture;
use super::detect::{self, Format};
use super::error::{Error, MOST_ERRORS_IN_A_ROW};
#[cfg(feature = "capture")]
use super::framing::core_network;
#[cfg(feature = "capture")]
use super::gzip::{FrameCount, Gunzip};
use super::input::Input;
use super::message::{Miss, Outcome};
use super::summary::Summary;
use super::text::Text;
use crate::{Channel, Frame};

/// How to read an input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The channel of text that names none. Without it, the channel is guessed.
    pub channel: Option<Channel>,
}

/// Yields the frames of an input, each as soon as it has arrived, in bounded memory.
///
/// The kind of input is told from its content. What holds nothing for cellbar is skipped and counted
/// in the [summary](Self::summary). After an error the reading goes on wherever it can. The reader
/// has a buffer of its own.
pub struct Reader<R> {
    source: Source<R>,
    summary: Summary,
    errors_in_a_row: u32,
    ended: bool,
    #[cfg(feature = "capture")]
    frames: FrameCount,
}

enum Source<R> {
    Text(Box<Text<R>>),
    #[cfg(feature = "capture")]
    Capture(Box<Capture<R>>, Box<AtPackets>),
}

impl<R: Read> Reader<R> {
    /// Waits for the start of `source` and tells its kind.
    ///
    /// # Errors
    /// If the source fails, or is in no format that cellbar reads. The error is fatal.
    pub fn new(source: R, options: Options) -> Result<Self, Error> {
        Self::open(Input::new(source), &options).map_err(Error::fatal)
    }

    fn open(mut input: Input<R>, options: &Options) -> Result<Self, Error> {
        #[cfg(feature = "capture")]
        let frames = FrameCount::default();
        #[cfg(feature = "capture")]
        if detect::format(&mut input)? == Format::Gzip {
            input = Input::decompressed(Gunzip::new(input, frames.clone()));
        }
        let (source, summary) = match detect::format(&mut input)? {
            Format::Text => {
                let text = Text::new(input, options.channel);
                let summary = Summary::new(text.format(), false);
                (Source::Text(Box::new(text)), summary)
            }
            #[cfg(feature = "capture")]
            format => {
                let (capture, name) = Capture::open(input, format)?;
                (Source::Capture(Box::new(capture), Box::default()), Summary::new(name, true))
            }
            #[cfg(not(feature = "capture"))]
            _ => {
                return Err(Error::of_kind(
                    super::ErrorKind::UnknownFormat,
                    "the input is not text",
                )
                .detail("captures and gzip need cellbar's cargo feature `capture`"));
            }
        };
        Ok(Self {
            source,
            summary,
            errors_in_a_row: 0,
            ended: false,
            #[cfg(feature = "capture")]
            frames,
        })
    }

    /// As `next`, but it also returns after something that was skipped, with `Some(None)`.
    #[inline]
    pub(crate) fn step(&mut self) -> Option<Option<Result<Frame, Error>>> {
        if self.ended {
            return None;
        }
        let outcome = self.outcome();
        self.ended = outcome.is_none();
        Some(match outcome? {
            Ok(frame) => {
                self.errors_in_a_row = 0;
                self.summary.frames += 1;
                #[cfg(feature = "capture")]
                self.frames.set(self.summary.frames);
                Some(Ok(frame))
            }
            Err(Miss::Unrelated(kind)) => {
                self.errors_in_a_row = 0;
                self.summary.skip(kind);
                None
            }
            Err(Miss::Failed(error)) => {
                self.errors_in_a_row += 1;
                self.summary.fail(error.cause());
                self.ended = error.is_fatal();
                Some(Err(error))
            }
        })
    }

    /// From now on keeps a copy of all that is read, if this is a pcap or pcapng file, and says whether it is.
    #[cfg(feature = "cli")]
    pub(crate) fn start_copying(&mut self) -> bool {
        match &mut self.source {
            Source::Capture(capture, _) => capture.start_copying(),
            Source::Text(_) => false,
        }
    }

    /// Takes the copies of what has been read since the last call.
    #[cfg(feature = "cli")]
    pub(crate) fn copies(&mut self) -> impl Iterator<Item = super::Block> {
        let copies = match &mut self.source {
            Source::Capture(capture, _) => capture.copies.as_mut(),
            Source::Text(_) => None,
        };
        copies.into_iter().flat_map(|copies| copies.drain(..))
    }

    #[inline(always)]
    fn outcome(&mut self) -> Option<Outcome> {
        if self.errors_in_a_row == MOST_ERRORS_IN_A_ROW {
            return Some(Err(Error::too_many().into()));
        }
        match &mut self.source {
            Source::Text(text) => {
                let outcome = text.next();
                (self.summary.read, self.summary.format) = (text.read, text.format());
                outcome
            }
            #[cfg(feature = "capture")]
            Source::Capture(capture, at_packets) => {
                let outcome = at_packets.next(|| capture.next());
                self.summary.read = capture.read;
                outcome
                    .or_else(|| core_network::refusal(&mut self.summary).map(|it| Err(it.into())))
            }
        }
    }
}

impl<R> Reader<R> {
    /// What has been read so far.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Frame, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(next) = self.step()? {
                return Some(next);
            }
        }
    }
}

impl<R: Read> FusedIterator for Reader<R> {}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut reader = f.debug_struct("Reader");
        reader.field("summary", &self.summary).finish_non_exhaustive()
    }
}
