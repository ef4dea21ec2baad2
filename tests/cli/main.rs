//! The command line, as scripts see it: streams, exit codes and JSON.
#![cfg(feature = "cli")]

mod annotate;
mod check;
mod decode;
mod dedicated;
#[cfg(unix)]
mod docs;
mod encode;
mod live;
mod streams;
mod timeline;
mod usim;
mod verdicts;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

const CELLBAR: &str = env!("CARGO_BIN_EXE_cellbar");

struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Run {
    fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// The command with these arguments, which are split at spaces, in the package's folder.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(CELLBAR);
    command.args(arguments.split_whitespace()).current_dir(env!("CARGO_MANIFEST_DIR"));
    command
        .env_remove("CLICOLOR_FORCE")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn finish(mut command: Command, input: impl AsRef<[u8]>) -> Run {
    let mut child = command.spawn().unwrap();
    let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // A command may end without reading its input.
        scope.spawn(move || drop(pipe.write_all(input)));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn piped(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    finish(command(arguments), input)
}

fn run(arguments: &str) -> Run {
    piped(arguments, "")
}

// Encoded by pycrate.
const OPEN_CELL: &str = "lte-rrc.bcch.dl.sch 404004030001000010180130105000";
const REJECT_10_S: &str = "lte-rrc.dl.ccch 4120";
const DATA_REQUEST: &str = "lte-rrc.ul.ccch 501020304058";
/// The same cell with the bit of `cellBarred` cleared.
const BARRED_CELL: &str = "lte-rrc.bcch.dl.sch 404004030001000010100130105000";

/// One of the messages above behind a header of GSMTAP version 2.
fn gsmtap(message: &str) -> Vec<u8> {
    let (channel, digits) = message.split_once(' ').unwrap();
    let sub_type = match channel {
        "lte-rrc.dl.ccch" => 0,
        "lte-rrc.ul.ccch" => 2,
        _ => 5,
    };
    [vec![2, 4, 13, 0, 0, 0, 0, 0, 0, 0, 0, 0, sub_type, 0, 0, 0], hex::decode(digits).unwrap()]
        .concat()
}
