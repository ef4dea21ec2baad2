//! The commands in the manual's `console` blocks print what it shows. A line `...` stands for any lines.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::CELLBAR;

fn pages(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = entries.flat_map(|path| if path.is_dir() { pages(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|ending| ending == "md")).collect()
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["...", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        [line, rest @ ..] => actual.first() == Some(line) && matches(rest, &actual[1..]),
    }
}

#[test]
fn the_manuals_commands_print_what_it_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    // The commands run in a folder of their own, since some write files.
    let folder = tempfile::tempdir().unwrap();
    for shipped in ["examples", "fixtures", "tests"] {
        std::os::unix::fs::symlink(root.join(shipped), folder.path().join(shipped)).unwrap();
    }
    let mut count = 0;
    for page in pages(&root.join("docs")).into_iter().chain([root.join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        for transcript in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (typed, expected) = transcript.split_once('\n').unwrap_or((transcript, ""));
            let script = format!(
                "exec 2>&1; cellbar() {{ \"$0\" \"$@\"; }}; {}",
                typed.replace("cargo run -q --", "cellbar")
            );
            let output = Command::new("sh")
                .args(["-c", &script, CELLBAR])
                .current_dir(&folder)
                .env("NO_COLOR", "1")
                .output()
                .unwrap();
            let actual = String::from_utf8(output.stdout).unwrap();
            let lines = |text| str::lines(text).collect::<Vec<_>>();
            assert!(
                matches(&lines(expected), &lines(&actual)),
                "{}: `{typed}` prints\n{actual}",
                page.display()
            );
            count += 1;
        }
    }
    assert!(count >= 10, "only {count} commands were found");
}
