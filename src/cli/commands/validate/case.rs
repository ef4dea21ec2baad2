//! The results of fixtures in words, for the terminal and for JUnit XML alike. Users' text in them
//! has been made printable.

use std::path::Path;
use std::time::Duration;

use crate::base::text::printable;
use crate::fixture::{Failure, Report};

/// One file.
pub(super) struct Suite {
    pub file: String,
    pub time: Duration,
    pub cases: Vec<Case>,
}

/// One run of a fixture: it has one for each `[[each]]` table, or else just one.
pub(super) struct Case {
    /// Empty if the fixture has no title and just one run.
    pub title: String,
    pub fault: Option<Fault>,
}

pub(super) struct Fault {
    /// Whether the fixture could not be run at all.
    pub is_error: bool,
    /// One line.
    pub summary: String,
    pub details: String,
}

impl Suite {
    pub(super) fn ran(path: &Path, reports: &[Report], time: Duration) -> Self {
        let file = name(path);
        let cases = reports.iter().map(|it| Case::of(&file, it)).collect();
        Self { file, time, cases }
    }

    pub(super) fn refused(path: &Path, message: &str) -> Self {
        let fault = Some(Fault {
            is_error: true,
            summary: printable(message).into(),
            details: printable(message).into(),
        });
        let title = String::new();
        Self { file: name(path), time: Duration::ZERO, cases: vec![Case { title, fault }] }
    }
}

fn name(path: &Path) -> String {
    printable(&path.to_string_lossy()).into()
}

impl Case {
    fn of(file: &str, report: &Report) -> Self {
        let mut title = printable(report.title.as_deref().unwrap_or_default()).into_owned();
        if let Some(number) = report.each {
            title += &format!(" [each {number}]");
        }
        let fault = report.failures.first().map(|first| {
            let failures = report.failures.iter();
            let failures = failures.map(|failure| format!("{file}:{}: {failure}\n", failure.line));
            let warnings = report.warnings.iter();
            let warnings = warnings.map(|warning| format!("warning: {}\n", printable(warning)));
            Fault {
                is_error: false,
                summary: summary(first),
                details: failures.chain(warnings).collect(),
            }
        });
        let title = title.trim().into();
        Self { title, fault }
    }
}

fn summary(failure: &Failure) -> String {
    let Failure { line, subject, expected, actual, .. } = failure;
    let summary = format!("line {line}: {subject}: expected {expected}, found {actual}");
    printable(&summary).into()
}

/// How many runs there were, and how many of them went wrong in either way.
pub(super) struct Totals {
    pub cases: usize,
    pub failures: usize,
    pub errors: usize,
}

impl Totals {
    pub(super) fn of(suites: &[Suite]) -> Self {
        let cases = suites.iter().flat_map(|suite| &suite.cases);
        let faults = cases.clone().filter_map(|case| case.fault.as_ref());
        Self {
            cases: cases.count(),
            failures: faults.clone().filter(|fault| !fault.is_error).count(),
            errors: faults.filter(|fault| fault.is_error).count(),
        }
    }
}
