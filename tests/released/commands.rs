//! Every command and flag of the first release, with its exit code and its JSON.

use std::process::Command;

use crate::{json_lines, keeps, stored, text};

#[test]
fn stored_commands_give_their_exit_codes_and_their_json() {
    let commands = json_lines(&text("commands.jsonl"));
    assert_eq!(commands.len(), 55);
    for command in commands {
        let arguments = command["arguments"].as_str().unwrap();
        let mut process = Command::new(env!("CARGO_BIN_EXE_cellbar"));
        let output = process.args(arguments.split(' ')).current_dir(stored("")).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code().unwrap(), command["exit"], "{arguments}\n{errors}");
        if let Some(old) = command["output"].as_array() {
            let new = json_lines(str::from_utf8(&output.stdout).unwrap());
            assert_eq!(new.len(), old.len(), "{arguments}");
            for (old, new) in old.iter().zip(&new) {
                assert_eq!(keeps(old, new, ""), Ok(()), "{arguments}\n{new}");
            }
        }
    }
}
