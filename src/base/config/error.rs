//! What is wrong with a profile or a fixture.

/// What is wrong with a document, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{message}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
pub(crate) struct Error {
    pub(crate) line: Option<usize>,
    pub(crate) message: String,
    pub(crate) kind: DocumentErrorKind,
}

impl Error {
    pub(crate) fn new(line: impl Into<Option<usize>>, message: impl Into<String>) -> Self {
        Self { line: line.into(), message: message.into(), kind: DocumentErrorKind::Invalid }
    }

    pub(crate) fn of_kind(self, kind: DocumentErrorKind) -> Self {
        Self { kind, ..self }
    }
}

/// The kinds of [`ProfileError`](crate::ProfileError) and of
/// [`FixtureError`](crate::fixture::FixtureError).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DocumentErrorKind {
    /// A file cannot be read.
    Io,
    /// The document is too large, or nested too deeply.
    Limit,
    /// The text is not valid TOML or JSON.
    Syntax,
    /// The document is of a version that only a later cellbar reads.
    NewerVersion,
    /// A key is not one of those that may stand there.
    UnknownKey,
    /// Anything else: a value is wrong or missing, or the document is of another kind.
    Invalid,
}
