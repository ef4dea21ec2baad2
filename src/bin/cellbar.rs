//! The `cellbar` command: hands its arguments and standard streams to the library.

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use cellbar::cli::{Arguments, Streams};
use clap::Parser;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
    let out: Box<dyn io::Write> = match colour {
        true => Box::new(AutoStream::always(io::stdout())),
        false => Box::new(io::stdout().lock()),
    };
    let progress = io::stderr().is_terminal();
    let streams = Streams {
        input: Box::new(io::stdin()),
        out,
        err: Box::new(io::stderr()),
        colour,
        progress,
    };
    ExitCode::from(cellbar::cli::run(arguments, streams))
}
