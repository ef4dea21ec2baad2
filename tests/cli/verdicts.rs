//! Whole inputs with the verdict that the specifications give them. The cases are in
//! `tests/data/verdicts.json`, and are model-labelled from the clause that each names.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::{command, finish};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    args: Vec<String>,
    /// The content of each file that `args` names.
    files: BTreeMap<String, String>,
    /// What every verdict of `check` must be.
    verdict: Option<String>,
    /// Whether `timeline` must flag a request.
    violation: Option<bool>,
    why: String,
}

impl Case {
    /// What the command printed, if that is not as expected.
    fn fault(&self) -> Option<String> {
        let folder = tempfile::tempdir().unwrap();
        for (name, content) in &self.files {
            std::fs::write(folder.path().join(name), content).unwrap();
        }
        let mut command = command("");
        command.args(&self.args).args(["--format", "json"]).current_dir(&folder);
        let run = finish(command, "");
        let lines = run.json();
        let is_expected = match (&self.verdict, self.violation) {
            (Some(verdict), None) => lines.iter().all(|line| line["verdict"] == **verdict),
            (None, Some(flagged)) => lines.iter().any(|it| it["event"] == "violation") == flagged,
            _ => panic!("{} must have one expectation", self.name),
        };
        let passes = is_expected && !lines.is_empty() && run.code == 0;
        (!passes).then(|| format!("{}: {}\n{}{}", self.name, self.why, run.out, run.err))
    }
}

#[test]
fn each_case_gets_the_verdict_of_its_clause() {
    let cases: Vec<Case> = serde_json::from_str(include_str!("../data/verdicts.json")).unwrap();
    assert!(!cases.is_empty());
    let faults: Vec<String> = cases.iter().filter_map(Case::fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
