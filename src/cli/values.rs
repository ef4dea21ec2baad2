//! The values that options of several commands take.

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// Parses one of the library's keywords, and lets help and completions list them.
pub(super) fn keyword<T>(all: &[T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + std::str::FromStr<Err = crate::ParseError> + 'static,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|word| word.parse())
}

/// How `check` and `timeline` print.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum TextOrJson {
    /// For people
    Text,
    /// One object a line
    Json,
}
