//! `cellbar check`.

use std::io;

use crate::barring::{Attempt, Group, Outcome, Verdict};
use crate::cli::console::{Console, Exit};
use crate::cli::inputs::Arrival;
use crate::cli::options::CheckOptions;
use crate::cli::read_ahead::ReadOn;
use crate::cli::summary::{tell_all, tell_if_empty};
use crate::cli::values::TextOrJson;
use crate::cli::{flags, overview};
use crate::render::words::{self, list};
use crate::timeline::{Cell, Monitor};
use crate::usim::Profile;

const EXAMPLES: &str = "\
It opens with what the network has told the device. With nothing said of the device, it then
shows who is barred in each cell.

Examples:
  cellbar check drive.pcap
  cellbar check drive.pcap --usim card.toml --cell 0x0000101 --attempt mo-data
  cellbar check lte-sib14:4040 --access-class 3 --eab --attempt attach
  cellbar check cell.hex --usim card.toml --rsrp -102 --attempt attach --expect barred";

/// Say whether a device is barred, and why
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Check {
    /// In text, list every cell with its reasoning, however many there are
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    pub(super) options: CheckOptions,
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
        let options = &self.options;
        let Some(profile) = options.profile.profile(console) else {
            return Ok(());
        };
        let mut monitor = Monitor::new();
        let summaries = options.inputs.follow(console, ReadOn::FirstThread, |arrival| {
            match arrival {
                Arrival::Record(record) => {
                    options.feed(record.frame.time, || monitor.observe(record))
                }
                Arrival::Time(time) => monitor.advance(options.limit(time)),
                Arrival::Block(_) | Arrival::Frame(_) => {}
            }
            Ok(())
        })?;
        monitor.advance(options.at.unwrap_or_default());

        tell_if_empty(console, &summaries, &monitor);
        let cells = selected_cells(options, console, &monitor, &profile);
        self.print(console, &monitor, &cells, &profile)?;
        check_expectation(options, console, &cells, &profile);
        tell_all(console, &summaries);
        Ok(())
    }

    pub(super) fn print(
        &self,
        console: &Console,
        monitor: &Monitor,
        cells: &[(Cell<'_>, Vec<Attempt>)],
        profile: &Profile,
    ) -> io::Result<()> {
        match self.options.format {
            TextOrJson::Text => {
                overview::print(&self.options, console, monitor, cells, profile, self.all)
            }
            TextOrJson::Json => cells.iter().try_for_each(|(cell, attempts)| {
                self.print_json(console, *cell, attempts, profile)
            }),
        }
    }

    fn print_json(
        &self,
        console: &Console,
        cell: Cell<'_>,
        attempts: &[Attempt],
        profile: &Profile,
    ) -> io::Result<()> {
        self.options.verdicts(cell, attempts, profile).iter().try_for_each(|verdict| {
            if self.options.profile.is_given() {
                return console.print_json(verdict);
            }
            let mut groups = cell
                .who_is_barred(&profile.device, &self.options.request(), &[verdict.attempt])
                .groups;
            groups.iter_mut().flat_map(|group| &mut group.step).for_each(flags::name_in_step);
            console.print_json(&WithGroups { verdict, groups })
        })
    }
}

/// The cells that the options select, each with its attempts. Reports if there is none.
pub(crate) fn selected_cells<'a>(
    options: &CheckOptions,
    console: &Console,
    monitor: &'a Monitor,
    profile: &Profile,
) -> Vec<(Cell<'a>, Vec<Attempt>)> {
    if let forgotten @ 1.. = monitor.forgotten_cells() {
        let text = format_args!(
            "too many cells: the {forgotten} heard longest ago are forgotten, and not judged at the end; --at judges an earlier moment"
        );
        match (options.expect, &options.cell) {
            (Some(_), None) => console.error(Exit::Failed, text),
            _ => console.warn(text),
        }
    }
    let mut all = monitor.cells();
    all.retain(|cell| cell.is_read_by(&profile.device));
    let picked: Vec<Cell<'_>> =
        all.iter().copied().filter(|cell| options.admits(cell.id())).collect();
    if !all.is_empty() && picked.is_empty() {
        let names = all.iter().take(20).map(|cell| words::cell(cell.radio(), cell.id()));
        let more = if all.len() > 20 { " and more" } else { "" };
        console.error(
            Exit::Unusable,
            format_args!("--cell matches no cell; there are {}{more}", list(names)),
        );
    }
    // In a mixed capture an attempt is asked of the radios that have it. If none does, the verdict says so.
    let core = options.request().core;
    let anyone_has =
        |attempt: &Attempt| picked.iter().any(|cell| cell.attempts(core).contains(attempt));
    let lacking: Vec<Attempt> =
        Attempt::ALL.iter().copied().filter(|attempt| !anyone_has(attempt)).collect();
    let with_attempts = picked.iter().map(|&cell| {
        let asked = options.attempts(cell.attempts(core)).iter().copied();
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

/// Reports each verdict of these cells that is not the one given with `--expect`.
pub(crate) fn check_expectation(
    options: &CheckOptions,
    console: &Console,
    cells: &[(Cell<'_>, Vec<Attempt>)],
    profile: &Profile,
) {
    let Some(expected) = options.expect else {
        return;
    };
    if cells.is_empty() && expected != Outcome::Unknown {
        console.error(Exit::Failed, format_args!("expected {expected}, but there is no verdict"));
    }
    if !options.profile.is_given() {
        console.note("with no --usim or --access-class, --expect is about an ordinary subscriber of whom nothing is known");
    }
    let all = cells.iter().flat_map(|(cell, attempts)| options.verdicts(*cell, attempts, profile));
    for verdict in all.filter(|verdict| verdict.answer.outcome != expected) {
        let (attempt, cell) = (words::subject(&verdict), words::cell(verdict.radio, verdict.cell));
        console.error(
            Exit::Failed,
            format_args!("expected {expected}, but {attempt} on {cell} is {}", verdict.answer),
        );
    }
}
