//! The command line's top level.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, Subcommand};

use super::commands::{check, decode, encode, manual, timeline, usim, validate};

const EXAMPLES: &str = "\
Exit codes:
  0  the job was done, whatever the verdict
  1  a message did not decode, or an expectation failed
  2  wrong usage or unreadable input

Examples:
  cellbar decode lte-sib14:4040
  cellbar check lte-sib14:4040 --access-class 3 --eab --attempt attach
  cellbar check drive.pcap --usim card.toml";

/// Decodes the 3GPP messages that control access to a cell, and says whether a device is barred and why.
#[derive(Debug, Parser)]
#[command(name = "cellbar", version, max_term_width = 100, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    Decode(decode::Decode),
    Encode(encode::Encode),
    Check(check::Check),
    Timeline(timeline::Timeline),
    Validate(validate::Validate),
    Usim(usim::Usim),
    Completions(manual::Completions),
    Man(manual::Man),
}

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
