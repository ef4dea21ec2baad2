//! The commands of the `cellbar` binary, which the Python package installs too.
//!
//! This module is no part of the library's API: what stays stable is the command line itself.

mod arguments;
mod commands;
mod console;
mod flags;
mod inputs;
mod live;
mod options;
mod overview;
mod read_ahead;
mod stdout;
mod summary;
mod values;
mod whole_file;

use std::ffi::OsString;
use std::io::ErrorKind;

use clap::{CommandFactory, Parser};

pub use arguments::Arguments;
pub use console::Streams;

use arguments::Command;
use console::{Console, Exit};

/// Runs a command line, whose first word is the program's name, on the standard streams of the process.
/// Returns its exit code.
pub fn main(words: impl IntoIterator<Item = OsString>) -> u8 {
    match Arguments::try_parse_from(words) {
        Ok(arguments) => run(arguments, Streams::standard()),
        // Help and the version come this way too. A failure to print them has nowhere to go.
        Err(error) => {
            let _ = error.print();
            error.exit_code() as u8
        }
    }
}

/// Runs a command, and returns its exit code.
pub fn run(arguments: Arguments, streams: Streams) -> u8 {
    let console = &Console::new(streams);
    let written = match arguments.command {
        Command::Decode(command) => command.run(console),
        Command::Encode(command) => command.run(console),
        Command::Check(command) => command.run(console),
        Command::Timeline(command) => command.run(console),
        Command::Annotate(command) => command.run(console),
        Command::Validate(command) => command.run(console),
        Command::Usim(command) => command.run(console),
        Command::Completions(command) => command.run(console, Arguments::command()),
        Command::Man(command) => command.run(console, Arguments::command()),
    };
    match written.and_then(|()| console.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            console.error(Exit::Unusable, format_args!("cannot write the output: {error}"));
        }
        _ => {}
    }
    console.exit() as u8
}
