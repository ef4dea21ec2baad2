//! Why an input, or one line or packet of it, could not be read.

use std::fmt;
use std::io;

/// After so many failures with nothing sound between them, the input is taken for garbage.
pub(super) const MOST_ERRORS_IN_A_ROW: u32 = 1000;

/// Where and why an input could not be read, or a capture not be written.
///
/// Unless it [is fatal](Self::is_fatal), it concerns one line or packet, or the end of a file that
/// was cut short, and everything else in the input is still read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Fault>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Fault {
    kind: ErrorKind,
    place: Option<Place>,
    cause: &'static str,
    detail: String,
    fatal: bool,
}

/// The kinds of [`Error`] and of [`JsonError`](super::JsonError).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The source or the sink failed.
    Io,
    /// The input is in no format that holds messages, or in one whose cargo feature is off.
    UnknownFormat,
    /// A message's channel is misspelt, or is not given and cannot be guessed.
    UnknownChannel,
    /// The file, or a packet or dump in it, ends early.
    Truncated,
    /// Something is past one of the limits on size, count or time.
    Limit,
    /// The message is sound, but cannot be read or written here.
    Unsupported,
    /// A line or packet breaks the rules of its format.
    Malformed,
}

/// A position in an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// A line of text, from 1.
    Line(usize),
    /// A packet or record, and the offset of its first octet in the decompressed input.
    #[cfg(feature = "capture")]
    Frame { number: u64, offset: u64 },
    /// A datagram of a live input, from 1.
    #[cfg(feature = "cli")]
    Datagram(u64),
}

impl Error {
    /// An error of the kind [`ErrorKind::Malformed`].
    pub(super) fn new(cause: &'static str) -> Self {
        Self::of_kind(ErrorKind::Malformed, cause)
    }

    pub(super) fn of_kind(kind: ErrorKind, cause: &'static str) -> Self {
        Self(Box::new(Fault { kind, place: None, cause, detail: String::new(), fatal: false }))
    }

    /// The input ends in the middle of something.
    #[cfg(feature = "capture")]
    pub(super) fn cut_short() -> Self {
        Self::of_kind(ErrorKind::Truncated, "the file is cut short")
    }

    pub(super) fn too_many() -> Self {
        let detail = format!("giving up after {MOST_ERRORS_IN_A_ROW}");
        Self::of_kind(ErrorKind::Limit, "too many errors in a row").detail(detail).fatal()
    }

    /// Adds the particulars, or the remedy.
    pub(super) fn detail(mut self, detail: impl fmt::Display) -> Self {
        self.0.detail = detail.to_string();
        self
    }

    /// Says where it happened, unless that is known already.
    pub(super) fn at(mut self, place: Place) -> Self {
        self.0.place.get_or_insert(place);
        self
    }

    pub(super) fn fatal(mut self) -> Self {
        self.0.fatal = true;
        self
    }

    /// What kind of error this is, for a program to match on.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line at fault in a text, counted from 1.
    pub fn line(&self) -> Option<usize> {
        match self.0.place? {
            Place::Line(line) => Some(line),
            #[cfg(feature = "capture")]
            Place::Frame { .. } => None,
            #[cfg(feature = "cli")]
            Place::Datagram(_) => None,
        }
    }

    /// The packet or record at fault in a capture, counted from 1 as [frames](crate::Frame::number) are.
    pub fn frame(&self) -> Option<u64> {
        match self.0.place? {
            Place::Line(_) => None,
            #[cfg(feature = "capture")]
            Place::Frame { number, .. } => Some(number),
            #[cfg(feature = "cli")]
            Place::Datagram(number) => Some(number),
        }
    }

    /// A few words without positions or values, the same for every failure of this kind.
    pub fn cause(&self) -> &'static str {
        self.0.cause
    }

    /// Whether the input is unreadable: the source failed, it is in no known format, or it is past a
    /// limit that ends the reading. Nothing follows a fatal error.
    pub fn is_fatal(&self) -> bool {
        self.0.fatal
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.downcast::<Self>() {
            Ok(ours) => ours,
            Err(error) => {
                Self::of_kind(ErrorKind::Io, "cannot read the input").detail(error).fatal()
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.place {
            Some(Place::Line(line)) => write!(f, "line {line}: ")?,
            #[cfg(feature = "capture")]
            Some(Place::Frame { number, offset }) => {
                write!(f, "frame {number} at offset {offset}: ")?;
            }
            #[cfg(feature = "cli")]
            Some(Place::Datagram(number)) => write!(f, "frame {number}: ")?,
            None => {}
        }
        f.write_str(self.0.cause)?;
        match self.0.detail.as_str() {
            "" => Ok(()),
            detail => write!(f, ": {detail}"),
        }
    }
}

impl std::error::Error for Error {}
