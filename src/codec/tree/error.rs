//! Why a message could not be decoded or encoded.

use std::fmt;

/// Where and why a message stopped making sense.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct DecodeError {
    /// The offset of the first bit that could not be read, from 0.
    pub bit: usize,
    /// The field that was being read. Empty for the message as a whole.
    pub path: String,
    /// What was wrong.
    pub message: String,
    /// Whether the message only ran out of bits, as it does after a logger's size limit or a partial
    /// paste.
    #[serde(skip)]
    pub cut_short: bool,
    #[serde(skip)]
    pub(crate) kind: DecodeErrorKind,
}

/// The kinds of [`DecodeError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecodeErrorKind {
    /// The message has no octets.
    Empty,
    /// The message has more octets than any can have.
    TooLong,
    /// The message ran out of bits. Its fields are sound as far as they go.
    CutShort,
    /// The bits are no message of this channel: a value, an index or a length is illegal.
    Malformed,
    /// The field is not of the [typed](crate::typed) value's type, or holds a value that the type lacks.
    WrongType,
}

impl DecodeError {
    /// What kind of error this is, for a program to match on.
    pub fn kind(&self) -> DecodeErrorKind {
        self.kind
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path.as_str() {
            "" => write!(f, "bit {}: {}", self.bit, self.message),
            path => write!(f, "bit {}, {path}: {}", self.bit, self.message),
        }
    }
}

impl std::error::Error for DecodeError {}

/// Which value could not be encoded, and what would be legal there.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct EncodeError {
    /// The field at fault. Empty for the message as a whole.
    pub path: String,
    /// What was wrong.
    pub message: String,
    #[serde(skip)]
    kind: EncodeErrorKind,
}

/// The kinds of [`EncodeError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EncodeErrorKind {
    /// A member that must be sent is absent.
    Missing,
    /// A key names no member or alternative.
    UnknownName,
    /// A value has the wrong form, is out of range, or does not go with the others.
    Invalid,
}

impl EncodeError {
    /// What kind of error this is, for a program to match on.
    pub fn kind(&self) -> EncodeErrorKind {
        self.kind
    }

    pub(crate) fn missing(message: impl Into<String>) -> Self {
        Self { kind: EncodeErrorKind::Missing, ..Self::new(message) }
    }

    pub(crate) fn unknown_name(message: impl Into<String>) -> Self {
        Self { kind: EncodeErrorKind::UnknownName, ..Self::new(message) }
    }

    /// An error in the value at hand. Its containers add the path as it passes through them.
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { path: String::new(), message: message.into(), kind: EncodeErrorKind::Invalid }
    }

    /// "expected ..., found ...", with the value shown briefly.
    pub(crate) fn expected(legal: impl fmt::Display, found: &serde_json::Value) -> Self {
        Self::new(format!(
            "expected {legal}, found {}",
            crate::base::text::quoted(&found.to_string())
        ))
    }

    /// Puts a member's name, or an index in brackets, in front of the path.
    pub(crate) fn within(mut self, step: &str) -> Self {
        if !self.path.is_empty() && !self.path.starts_with('[') {
            self.path.insert(0, '.');
        }
        self.path.insert_str(0, step);
        self
    }
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path.as_str() {
            "" => f.write_str(&self.message),
            path => write!(f, "{path}: {}", self.message),
        }
    }
}

impl std::error::Error for EncodeError {}
