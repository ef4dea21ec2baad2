//! `cellbar check`.

use std::io;

use crate::barring::{Attempt, Group, Outcome, Verdict};
use crate::cli::arguments::TextOrJson;
use crate::cli::console::{Console, Exit};
use crate::cli::options::CheckOptions;
use crate::cli::summary::{tell_all, tell_if_empty};
use crate::render::text::{verdict, who_is_barred};
use crate::render::words::{self, list};
use crate::timeline::{Cell, Monitor};
use crate::usim::Profile;

const EXAMPLES: &str = "\
With nothing said of the device, check shows who is barred in each cell.

Examples:
  cellbar check drive.pcap
  cellbar check drive.pcap --usim card.toml --cell 0x0000101 --attempt mo-data
  cellbar check lte-sib14:4040 --access-class 3 --eab --attempt attach
  cellbar check cell.hex --usim card.toml --rsrp -102 --attempt attach --expect barred";

/// Say whether a device is barred, and why
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Check {
    #[command(flatten)]
    question: CheckOptions,
}

/// A line of JSON when nothing was said of the device: the verdict for an ordinary subscriber, and
/// the kinds of device that are restricted.
#[derive(serde::Serialize)]
struct WithGroups<'a> {
    #[serde(flatten)]
    verdict: &'a Verdict,
    groups: Vec<Group>,
}

impl Check {
    pub(crate) fn run(self, console: &Console) -> io::Result<()> {
        let question = &self.question;
        let Some(profile) = question.profile.profile(console) else {
            return Ok(());
        };
        let mut monitor = Monitor::new();
        let tallies = question.inputs.read(console, |record| {
            question.feed(console, record.frame.time, || monitor.observe(record))
        })?;
        monitor.advance(question.at.unwrap_or_default());

        tell_if_empty(console, &tallies, &monitor);
        let cells = cells(question, console, &monitor);
        let mut after_detail = false;
        for (index, &(cell, ref attempts)) in cells.iter().enumerate() {
            if question.format == TextOrJson::Json {
                self.print_json(console, cell, attempts, &profile)?;
                continue;
            }
            let text = self.text(console, cell, attempts, &profile, cells.len() > 1);
            // A cell with detail stands apart from its neighbours.
            let has_detail = text.lines().nth(1).is_some();
            let gap = if index > 0 && (has_detail || after_detail) { "\n" } else { "" };
            console.print(format_args!("{gap}{text}"))?;
            after_detail = has_detail;
        }
        hold(question, console, &cells, &profile);
        tell_all(console, &tallies);
        Ok(())
    }

    fn text(
        &self,
        console: &Console,
        cell: Cell<'_>,
        attempts: &[Attempt],
        profile: &Profile,
        brief: bool,
    ) -> String {
        if self.question.profile.is_given() {
            return verdict::cell(
                &verdicts(&self.question, cell, attempts, profile),
                brief,
                console.style,
            )
            .to_string();
        }
        who_is_barred::table(
            &cell.who_is_barred(&profile.device, &self.question.request(), attempts),
            console.style,
        )
        .to_string()
    }

    fn print_json(
        &self,
        console: &Console,
        cell: Cell<'_>,
        attempts: &[Attempt],
        profile: &Profile,
    ) -> io::Result<()> {
        verdicts(&self.question, cell, attempts, profile).iter().try_for_each(|verdict| {
            if self.question.profile.is_given() {
                return console.print_json(verdict);
            }
            let groups = cell
                .who_is_barred(&profile.device, &self.question.request(), &[verdict.attempt])
                .groups;
            console.print_json(&WithGroups { verdict, groups })
        })
    }
}

/// The cells that the question is about, each with its attempts. Reports if there is none.
pub(crate) fn cells<'a>(
    question: &CheckOptions,
    console: &Console,
    monitor: &'a Monitor,
) -> Vec<(Cell<'a>, Vec<Attempt>)> {
    let all = monitor.cells();
    let picked: Vec<Cell<'_>> =
        all.iter().copied().filter(|cell| question.admits(cell.id())).collect();
    if !all.is_empty() && picked.is_empty() {
        let names = all.iter().take(20).map(|cell| words::cell(cell.radio(), cell.id()));
        let more = if all.len() > 20 { " and more" } else { "" };
        console.error(
            Exit::Unusable,
            format_args!("--cell matches no cell; there are {}{more}", list(names)),
        );
    }
    // In a mixed capture an attempt is asked of the radios that have it. If none does, the verdict says so.
    let core = question.request().core;
    let anyone_has =
        |attempt: &Attempt| picked.iter().any(|cell| cell.attempts(core).contains(attempt));
    let lacking: Vec<Attempt> =
        Attempt::ALL.iter().copied().filter(|attempt| !anyone_has(attempt)).collect();
    let with_attempts = picked.iter().map(|&cell| {
        let asked = question.attempts(cell.attempts(core)).iter().copied();
        (
            cell,
            asked
                .filter(|attempt| {
                    cell.attempts(core).contains(attempt) || lacking.contains(attempt)
                })
                .collect::<Vec<_>>(),
        )
    });
    let (cells, left_out): (Vec<_>, Vec<_>) =
        with_attempts.partition(|(_, attempts)| !attempts.is_empty());
    if !left_out.is_empty() {
        console.note(format_args!(
            "{} left out, whose radio has no such attempt",
            words::count(left_out.len() as u64, "cell")
        ));
    }
    cells
}

fn verdicts(
    question: &CheckOptions,
    cell: Cell<'_>,
    attempts: &[Attempt],
    profile: &Profile,
) -> Vec<Verdict> {
    let request = question.request();
    attempts.iter().map(|&attempt| cell.check(profile, &request.with_attempt(attempt))).collect()
}

/// Holds the verdicts of these cells to `--expect`.
pub(crate) fn hold(
    question: &CheckOptions,
    console: &Console,
    cells: &[(Cell<'_>, Vec<Attempt>)],
    profile: &Profile,
) {
    let Some(expected) = question.expect else {
        return;
    };
    if cells.is_empty() && expected != Outcome::Unknown {
        console.error(Exit::Failed, format_args!("expected {expected}, but there is no verdict"));
    }
    if !question.profile.is_given() {
        console.note("with no --usim or --access-class, --expect is about an ordinary subscriber of whom nothing is known");
    }
    let all =
        cells.iter().flat_map(|(cell, attempts)| verdicts(question, *cell, attempts, profile));
    for verdict in all.filter(|verdict| verdict.answer.outcome != expected) {
        let (attempt, cell) = (words::subject(&verdict), words::cell(verdict.radio, verdict.cell));
        console.error(
            Exit::Failed,
            format_args!("expected {expected}, but {attempt} on {cell} is {}", verdict.answer),
        );
    }
}
