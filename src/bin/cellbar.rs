//! The `cellbar` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(cellbar::cli::main(std::env::args_os()))
}
