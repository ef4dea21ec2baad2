//! `timeline --html`.

use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use super::*;

const OPTIONS: &str = "--usim examples/meter.toml --rsrp -102 --coverage enhanced";

fn timeline(input: &str, more: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cellbar"));
    command.args(["timeline", input]).args(OPTIONS.split(' ')).args(more);
    command
}

fn run(more: &[&str]) -> Output {
    timeline("examples/congestion.hex", more).output().unwrap()
}

/// The path of a file that does not exist.
fn scratch(name: &str) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_file(&path);
    path.display().to_string()
}

fn read(path: &str) -> String {
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn the_timeline_is_still_printed_and_the_page_is_the_librarys() {
    let out = scratch("same.html");
    assert_eq!(run(&["--html", &out]), run(&[]));
    let input = "examples/congestion.hex";
    assert!(read(&out) == Question { input, ..meter() }.page(congestion()));
    assert!(run(&["--html", "-"]).stdout == read(&out).as_bytes());
}

#[test]
fn at_ends_the_page() {
    let page = String::from_utf8(run(&["--html", "-", "--at", "100"]).stdout).unwrap();
    assert!(headline(&page).contains("for 98 s of 100 s"));
    assert!(page.contains("up to 100 s"));
}

#[test]
fn an_access_category_goes_by_its_own_name() {
    let output = run(&["--html", "-", "--core", "5gc", "--access-category", "33"]);
    let page = String::from_utf8(output.stdout).unwrap();
    assert_eq!(data(&page)["cells"][0]["attempts"], json!(["access category 33"]));
    assert!(!page.contains("mo-data"));
}

#[test]
fn cell_picks_a_cell_with_what_came_before_its_name() {
    let input = scratch("two-cells.hex");
    let frames = [broadcast(0, SIB14_THRESH0), cell(5, 1), cell(9, 2), cell(12, 2)];
    let line = |f: Frame| format!("@{} {} {}\n", f.time.as_secs(), f.channel, hex::encode(f.bytes));
    std::fs::write(&input, frames.map(line).concat()).unwrap();
    let cells = |number| {
        let output = timeline(&input, &["--html", "-", "--cell", number]).output();
        data(&String::from_utf8(output.unwrap().stdout).unwrap())["cells"].clone()
    };
    for (number, start) in [("1", 0), ("2", 9000)] {
        let cells = cells(number);
        assert_eq!(cells.as_array().unwrap().len(), 1);
        assert!(cells[0]["name"].as_str().unwrap().ends_with(number));
        assert_eq!(cells[0]["moments"][0][0], start);
    }
}

#[test]
fn a_closed_pipe_does_not_cost_the_page() {
    let (input, out) = (scratch("flips.hex"), scratch("piped.html"));
    let flip = format!("lte-rrc.bcch.dl.sch {SIB1}\nlte-sib14 4040\nlte-sib14 4020\n");
    std::fs::write(&input, flip.repeat(300)).unwrap();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = timeline(&input, &["--html", &out]);
    assert!(command.stdout(Stdio::from(writer)).status().unwrap().success());
    assert!(data(&read(&out))["cells"][0]["moments"].as_array().unwrap().len() > 600);
}

#[test]
fn no_input_is_overwritten_and_no_page_made_of_nothing() {
    let (input, out) = (scratch("kept.hex"), scratch("none.html"));
    let status = |input, out| timeline(input, &["--html", out]).output().unwrap().status.code();
    assert_eq!(status(&input, &out), Some(2));
    assert!(!std::fs::exists(&out).unwrap());
    std::fs::write(&input, CONGESTION).unwrap();
    assert_eq!(status(&input, &input), Some(2));
    assert_eq!(read(&input), CONGESTION);
    assert_eq!(status(&input, "no/such/folder/page.html"), Some(2));
}

#[test]
fn a_page_for_one_cell_has_its_answers_alone_and_names_no_flag() {
    let page = |cell| {
        let output = timeline("examples/refused.hex", &["--html", "-", "--cell", cell]).output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    let (refusing, accepting) = (page("0x202"), page("0x101"));
    assert!(headline(&refusing).ends_with("(EMM cause 15)."));
    assert!(!headline(&accepting).contains("refused"));
    assert_eq!(data(&accepting)["exchanges"].as_array().unwrap().len(), 2);
    for flag in ["--cell", "--attempt", "--at "] {
        assert!(!refusing.contains(flag), "{flag}");
    }
}
