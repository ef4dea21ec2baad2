//! The command line's top level.

use clap::{Parser, Subcommand};

use super::commands::{annotate, check, decode, encode, manual, timeline, usim, validate};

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
    Annotate(annotate::Annotate),
    Validate(validate::Validate),
    Usim(usim::Usim),
    Completions(manual::Completions),
    Man(manual::Man),
}
