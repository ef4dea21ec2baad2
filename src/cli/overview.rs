//! The text of `check`: what has happened to the device, a count of the cells, and then the cells.

use std::collections::HashMap;
use std::io;

use super::console::Console;
use super::options::CheckOptions;
use crate::barring::{Attempt, Group, NasEvent, Outcome, Verdict, WhoIsBarred};
use crate::render::text::verdict::Detail;
use crate::render::text::{nas, verdict, who_is_barred};
use crate::render::words::{self, count, list};
use crate::timeline::{Cell, Memo, Monitor};
use crate::usim::Profile;

/// Up to this many cells, the open ones are listed too. Up to as many restricted ones get every step.
const FEW_CELLS: usize = 4;

/// How a cell is counted, from the worst to the best.
const STATES: [&str; 7] =
    ["barred", "partly barred", "restricted", "conditional", "unknown", "allowed", "open"];

/// What there is to say of one cell.
struct Judged {
    /// The device's verdicts. If nothing was said of the device, only those that a refusal decides.
    verdicts: Vec<Verdict>,
    /// Who is barred, if nothing was said of the device.
    table: Option<WhoIsBarred>,
    /// One of [`STATES`].
    state: &'static str,
}

impl Judged {
    fn new(
        options: &CheckOptions,
        cell: Cell<'_>,
        attempts: &[Attempt],
        profile: &Profile,
    ) -> Self {
        let mut verdicts = options.verdicts(cell, attempts, profile);
        if options.profile.is_given() {
            return Self { state: state_of(outcomes(&verdicts)), verdicts, table: None };
        }
        let table = cell.who_is_barred(&profile.device, &options.request(), attempts);
        if !verdicts.iter().any(Verdict::rests_on_refusal) {
            verdicts.clear();
        }
        let is_unknown = |group: &Group| group.answer.outcome == Outcome::Unknown;
        let state = match &table.groups[..] {
            _ if !verdicts.is_empty() => state_of(outcomes(&verdicts)),
            [] => "open",
            groups if groups.iter().all(is_unknown) => "unknown",
            [group]
                if group.answer.outcome == Outcome::Barred
                    && who_is_barred::is_everyone(&table, group) =>
            {
                "barred"
            }
            _ => "restricted",
        };
        Self { verdicts, table: Some(table), state }
    }

    fn text(&self, console: &Console, detail: Detail) -> String {
        let own = verdict::cell(&self.verdicts, detail, console.style);
        // Beside the device's own verdicts, a table is of interest only if the broadcast restricts someone.
        let restricts = |table: &WhoIsBarred| {
            table.groups.iter().any(|it| it.answer.outcome != Outcome::Unknown)
        };
        match self.table.as_ref().filter(|table| self.verdicts.is_empty() || restricts(table)) {
            Some(table) => format!("{own}{}", who_is_barred::table(table, console.style)),
            None => own.to_string(),
        }
    }
}

fn is_open(state: &str) -> bool {
    matches!(state, "allowed" | "open")
}

fn outcomes(verdicts: &[Verdict]) -> Vec<Outcome> {
    verdicts.iter().map(|verdict| verdict.answer.outcome).collect()
}

/// A cell counts as barred if its first attempt is, which unless others were asked for is the attach.
fn state_of(outcomes: Vec<Outcome>) -> &'static str {
    let has = |outcome| outcomes.contains(&outcome);
    match outcomes.first() {
        Some(Outcome::Barred) => "barred",
        _ if has(Outcome::Barred) => "partly barred",
        _ if has(Outcome::Conditional) => "conditional",
        _ if has(Outcome::Unknown) => "unknown",
        _ => "allowed",
    }
}

/// `shows_all` asks for every cell with every step, however many there are.
pub(super) fn print(
    options: &CheckOptions,
    console: &Console,
    monitor: &Monitor,
    cells: &[(Cell<'_>, Vec<Attempt>)],
    profile: &Profile,
    shows_all: bool,
) -> io::Result<()> {
    let judge = |(cell, attempts): &(Cell<'_>, Vec<Attempt>)| {
        Judged::new(options, *cell, attempts, profile)
    };
    // The verdicts of thousands of cells are large and slow to word, so only those that are printed are.
    let mut memo = Memo::default();
    let state = |selected @ (cell, attempts): &(Cell<'_>, Vec<Attempt>)| {
        if !options.profile.is_given() {
            return judge(selected).state;
        }
        let all = memo.judge(cell, profile, &options.request(), attempts.iter().copied());
        state_of(all.iter().map(|it| it.answer.outcome).collect())
    };
    let states: Vec<&str> = cells.iter().map(state).collect();
    let restricted = states.iter().filter(|state| !is_open(state)).count();
    let lists_open = shows_all || cells.len() <= FEW_CELLS;
    let detail = match cells.len() {
        1 => Detail::Full,
        _ if shows_all || restricted <= FEW_CELLS => Detail::Restrictions,
        _ => Detail::DecidingSteps,
    };

    let mut opening =
        nas::summary(&events(options, monitor, cells, profile), console.style).to_string();
    if cells.len() > 1 {
        let counts =
            STATES.iter().map(|state| (states.iter().filter(|it| *it == state).count(), state));
        let counts =
            counts.filter(|(cells, _)| *cells > 0).map(|(cells, state)| format!("{cells} {state}"));
        opening += &format!("{}: {}\n", count(cells.len() as u64, "cell"), list(counts));
    }
    console.print(&opening)?;
    let listed = cells.iter().zip(&states).filter(|(_, state)| lists_open || !is_open(state));
    let texts = listed.map(|(cell, _)| (cell.0, judge(cell).text(console, detail)));
    let texts: Box<dyn Iterator<Item = String>> = match detail {
        Detail::DecidingSteps => Box::new(merged(texts)),
        _ => Box::new(texts.map(|(_, text)| text)),
    };
    let mut needs_gap = !opening.is_empty();
    for (index, text) in texts.enumerate() {
        // A cell with its reasoning stands apart from its neighbours.
        let stands_apart = text.lines().count() > 1;
        let gap = if needs_gap || (index > 0 && stands_apart) { "\n" } else { "" };
        console.print(format_args!("{gap}{text}"))?;
        needs_gap = stands_apart;
    }
    if !lists_open && (restricted < cells.len() || detail == Detail::DecidingSteps) {
        console.note("--all lists every cell with its reasoning, and --cell picks one");
    }
    Ok(())
}

/// One text for all the cells whose texts differ only in the cell's name, with their names under it.
fn merged<'a>(texts: impl Iterator<Item = (Cell<'a>, String)>) -> impl Iterator<Item = String> {
    let (mut groups, mut positions) = (Vec::<(String, Vec<Cell<'a>>)>::new(), HashMap::new());
    for (cell, text) in texts {
        let name = words::cell(cell.radio(), cell.id());
        let key = (cell.radio(), text.split(&name).map(String::from).collect::<Vec<_>>());
        let position = *positions.entry(key).or_insert_with(|| {
            groups.push((text, Vec::new()));
            groups.len() - 1
        });
        groups[position].1.push(cell);
    }
    groups.into_iter().map(|(text, cells)| {
        let [first, _, ..] = cells[..] else { return text };
        let name = words::cell(first.radio(), first.id());
        let ids = cells.iter().rev().filter_map(Cell::id).take(FEW_CELLS);
        let more = cells.len().checked_sub(FEW_CELLS).filter(|&more| more > 0);
        let more = more.map(|more| format!(" and {more} more")).unwrap_or_default();
        let all = format!("{} {} cells", cells.len(), first.radio());
        format!("{}  Cells: {}{more}\n", text.replace(&name, &all), list(ids))
    })
}

/// The network's answers. With `--cell`, those that were given in that cell or bear on it.
fn events(
    options: &CheckOptions,
    monitor: &Monitor,
    cells: &[(Cell<'_>, Vec<Attempt>)],
    profile: &Profile,
) -> Vec<NasEvent> {
    let request = options.request();
    let mut events =
        if request.broadcast_only { Vec::new() } else { monitor.answers(profile, &request) };
    if options.cell.is_some() {
        let verdicts =
            cells.iter().flat_map(|(cell, attempts)| options.verdicts(*cell, attempts, profile));
        let listed: Vec<NasEvent> = verdicts.flat_map(|verdict| verdict.refusals).collect();
        events.retain(|event| {
            listed.contains(event) || cells.iter().any(|(cell, _)| cell.is_place_of(event))
        });
    }
    events
}
