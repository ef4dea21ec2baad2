//! A buffer over the source that waits for no more octets than its user asks for.

use std::io::{self, BufRead, Read};

#[cfg(feature = "capture")]
use super::gzip::{Compressed, Gunzip};

/// The most that one read asks for.
const CHUNK: usize = 64 * 1024;

enum Source<R> {
    Plain(R),
    #[cfg(feature = "capture")]
    Gzip(Box<Gunzip<Input<R>>>),
}

pub(super) struct Input<R> {
    source: Source<R>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// The octets consumed so far.
    pub offset: u64,
    /// Whether the source has ended. A terminal would wait again if it were asked twice.
    ended: bool,
}

impl<R: Read> Input<R> {
    pub(super) fn new(source: R) -> Self {
        Self::over(Source::Plain(source))
    }

    #[cfg(feature = "capture")]
    pub(super) fn decompressed(source: Gunzip<Self>) -> Self {
        Self::over(Source::Gzip(Box::new(source)))
    }

    fn over(source: Source<R>) -> Self {
        Self { source, buffer: Vec::new(), start: 0, end: 0, offset: 0, ended: false }
    }

    /// The octets that have arrived and are not yet consumed.
    pub(super) fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Waits until `count` octets are buffered. False if the source ends first.
    #[inline]
    pub(super) fn fill(&mut self, count: usize) -> io::Result<bool> {
        while self.end - self.start < count {
            if !self.more()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Waits until more is buffered. False if the source ends first.
    pub(super) fn more(&mut self) -> io::Result<bool> {
        if self.ended {
            return Ok(false);
        }
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.len() < self.end + CHUNK {
            self.buffer.resize(self.end + CHUNK, 0);
        }
        let space = &mut self.buffer[self.end..];
        let count = loop {
            let read = match &mut self.source {
                Source::Plain(source) => source.read(space),
                #[cfg(feature = "capture")]
                Source::Gzip(source) => source.read(space),
            };
            match read {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                read => break read?.min(space.len()),
            }
        };
        self.end += count;
        self.ended = count == 0;
        Ok(!self.ended)
    }
}

impl<R: Read> BufRead for Input<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.fill(1)?;
        Ok(self.buffered())
    }

    fn consume(&mut self, count: usize) {
        let count = count.min(self.end - self.start);
        self.start += count;
        self.offset += count as u64;
    }
}

#[cfg(feature = "capture")]
impl<R: Read> Compressed for Input<R> {
    fn consumed(&self) -> u64 {
        self.offset
    }
}

impl<R: Read> Read for Input<R> {
    fn read(&mut self, space: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(space)?;
        self.consume(count);
        Ok(count)
    }
}
