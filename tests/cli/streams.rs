//! Pipes, colour, help and generated pages.

use std::io::{BufRead, BufReader, Write};

use crate::{command, finish, piped, run};

#[test]
fn output_appears_while_the_input_is_still_open() {
    let mut child = command("decode - --format json").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"lte-sib14 4040\n").unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    assert!(line.contains("eab-Param-r11"));
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let inputs = [
        ("decode -", "lte-sib14 4040\n"),
        ("decode - --format json", "lte-sib14 4040\n"),
        ("timeline -", "lte-sib14 4040\nlte-sib14 00\n"),
        ("encode --pcap -", "{\"channel\":\"lte-sib14\",\"value\":{}}\n"),
    ];
    for (arguments, lines) in inputs {
        let mut child = command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        // The input has no end, so only the closed pipe can stop the command.
        let mut input = child.stdin.take().unwrap();
        while input.write_all(lines.as_bytes()).is_ok() {}
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), String::from_utf8_lossy(&output.stderr).as_ref()),
            (Some(0), ""),
            "{arguments}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_however_long_the_output() {
    for count in [1, 500, 5000] {
        let mut command = command("decode - --format json");
        command.stdout(std::fs::File::create("/dev/full").unwrap());
        let failed = finish(command, "lte-sib14 4040\n".repeat(count));
        assert!(failed.err.contains("cannot write the output"), "{count}: {}", failed.err);
        assert_eq!(failed.code, 2);
    }
}

#[test]
fn colour_is_for_terminals_and_no_color_is_honoured() {
    let is_coloured = |variables: &[&str]| {
        let mut command = command("check lte-sib14:4040");
        command.env_remove("NO_COLOR").envs(variables.iter().map(|name| (name, "1")));
        finish(command, "").out.contains('\x1b')
    };
    assert!(
        !is_coloured(&[])
            && is_coloured(&["CLICOLOR_FORCE"])
            && !is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"])
    );
}

#[test]
fn a_file_name_cannot_drive_the_terminal() {
    let refused = run("decode no\x1b[2Jsuch.pcap");
    assert!(
        refused.err.contains("such.pcap") && !refused.err.contains('\x1b'),
        "{:?}",
        refused.err
    );
}

#[test]
fn every_commands_help_ends_with_examples() {
    for name in [
        "",
        "decode",
        "encode",
        "check",
        "timeline",
        "annotate",
        "validate",
        "usim",
        "completions",
        "man",
    ] {
        let help = run(&format!("{name} --help")).out;
        let examples = help.rsplit_once("Examples:\n").unwrap_or_else(|| panic!("{help}")).1;
        assert!(
            examples.lines().all(|line| line.starts_with("  ") && line.contains("cellbar")),
            "{examples}"
        );
    }
}

#[test]
fn completions_and_manual_pages_are_generated() {
    assert!(run("completions bash").out.contains("paging-response"));
    assert!(run("man").out.contains(".TH cellbar 1"));
    let folder = tempfile::tempdir().unwrap();
    let mut man = command("man");
    man.arg(folder.path());
    assert_eq!(finish(man, "").code, 0);
    assert!(
        std::fs::read_to_string(folder.path().join("cellbar-check.1")).unwrap().contains("rsrp")
    );
}

#[test]
fn an_output_never_overwrites_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("precious");
    let cases = [
        ("timeline lte-sib14:00 --usim precious --html precious", "access_classes = [3]"),
        ("encode precious --pcap ./precious", r#"{"channel":"lte-sib14","value":{}}"#),
    ];
    for (arguments, contents) in cases {
        std::fs::write(&file, contents).unwrap();
        let mut command = command(arguments);
        command.current_dir(&folder);
        assert_eq!(finish(command, "").code, 2);
        assert_eq!(std::fs::read_to_string(&file).unwrap(), contents);
    }
}

#[test]
fn a_key_given_in_place_of_a_message_is_not_printed() {
    let refused = run("decode --as sib14 k=00112233445566778899aabbccddeeff");
    assert!(
        refused.code == 2 && !format!("{}{}", refused.out, refused.err).contains("00112233"),
        "{}",
        refused.err
    );
}

#[test]
fn a_long_file_which_a_second_thread_decodes_reads_as_it_does_from_a_pipe() {
    // Cells, their bars, a reject inside RRC, a message that is cut short and a line that is none.
    let part = |cell: u32| {
        format!(
            "lte-si 404004030001{cell:07x}80130105000\nlte-sib14 4040\nlte-dl-dcch 0800183a2078\n\
             lte-sib14 40\nlte-si 4x\n# {}\n",
            "-".repeat(4000)
        )
    };
    let text: String =
        (0..300).map(|cell| part(cell % 7) + &"lte-mib a87c00\n".repeat(20)).collect();
    assert!(text.len() > 1 << 20);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("long.hex"), &text).unwrap();
    let timeline = "timeline --attempt attach --access-class 3 --eab";
    for arguments in ["decode --format json", "check --all", timeline] {
        let mut from_file = command(&format!("{arguments} long.hex"));
        from_file.current_dir(folder.path());
        let (file, pipe) = (finish(from_file, ""), piped(&format!("{arguments} -"), &text));
        assert_eq!((file.code, &file.out), (1, &pipe.out));
        assert_eq!(file.err.replace("long.hex", "standard input"), pipe.err);
        assert_eq!(file.err.lines().filter(|line| line.starts_with("error")).count(), 600);
    }
}
