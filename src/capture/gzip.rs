//! Decompresses gzip as it arrives, and refuses a bomb.

use std::io::{self, BufRead, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::bufread::MultiGzDecoder;

use super::{Error, ErrorKind};

/// What any input may expand to, whatever it holds.
const FREE_OCTETS: u64 = 16 << 20;
/// What each compressed octet adds to that. Captures shrink by about 10 to 1, and bombs by 1000.
const OCTETS_PER_OCTET: u64 = 200;
/// What each frame adds, so that a long capture of one repeated message is no bomb.
const OCTETS_PER_FRAME: u64 = 16 << 10;

/// How many frames the decompressed octets have given.
#[derive(Clone, Default)]
pub(super) struct FrameCount(Arc<AtomicU64>);

impl FrameCount {
    pub(super) fn set(&self, frames: u64) {
        self.0.store(frames, Ordering::Relaxed);
    }
}

/// A source of compressed octets that knows how many it has given.
pub(super) trait Compressed: BufRead {
    fn consumed(&self) -> u64;
}

pub(super) struct Gunzip<R> {
    decoder: MultiGzDecoder<R>,
    frames: FrameCount,
    produced: u64,
}

impl<R: Compressed> Gunzip<R> {
    pub(super) fn new(input: R, frames: FrameCount) -> Self {
        Self { decoder: MultiGzDecoder::new(input), frames, produced: 0 }
    }

    fn allowance(&self) -> u64 {
        let (compressed, frames) = (self.decoder.get_ref().consumed(), &self.frames.0);
        FREE_OCTETS
            .saturating_add(compressed.saturating_mul(OCTETS_PER_OCTET))
            .saturating_add(frames.load(Ordering::Relaxed).saturating_mul(OCTETS_PER_FRAME))
    }
}

impl<R: Compressed> Read for Gunzip<R> {
    fn read(&mut self, space: &mut [u8]) -> io::Result<usize> {
        if self.produced > self.allowance() {
            let error = Error::of_kind(ErrorKind::Limit, "the gzip data looks like a bomb").detail(
                format_args!(
                    "it expands more than {OCTETS_PER_OCTET} times and holds next to no messages; \
                 if it is genuine, decompress it first"
                ),
            );
            return Err(io::Error::other(error.fatal()));
        }
        let count = self.decoder.read(space).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => {
                io::Error::other(Error::cut_short().detail("the gzip data has no end"))
            }
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                io::Error::other(Error::new("damaged gzip data").detail(error).fatal())
            }
            _ => error,
        })?;
        self.produced += count as u64;
        Ok(count)
    }
}
