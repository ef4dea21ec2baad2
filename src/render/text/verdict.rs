//! Verdicts as text: the answer first, then the steps.

use std::fmt::{self, Display, Formatter};

use super::style::{Ink, Style};
use crate::barring::{Outcome, Status, Step, Verdict};
use crate::render::words::{self, list, widest};

impl Display for Verdict {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let style = Style::default();
        headline(f, self, &words::subject(self), style)?;
        writeln!(f)?;
        reasoning(f, &[self], &mut Vec::new(), style)
    }
}

/// How much is said of a cell.
#[cfg(feature = "cli")]
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Every step.
    Full,
    /// Every step of an attempt that is restricted.
    Restrictions,
    /// Only the deciding step of such an attempt, and nothing of the others unless all are allowed.
    DecidingSteps,
}

/// The verdicts of one cell, those with the same reasons together.
#[cfg(feature = "cli")]
pub(crate) fn cell(verdicts: &[Verdict], detail: Detail, style: Style) -> impl Display {
    fmt::from_fn(move |f| {
        let all: Vec<_> = verdicts.iter().map(|verdict| verdict.attempt).collect();
        let mut groups = words::gather(verdicts, |verdict| {
            (verdict.answer, &verdict.reason, verdict.deciding_step())
        });
        groups.sort_by_key(|group| {
            group.iter().all(|verdict| verdict.answer.outcome == Outcome::Allowed)
        });
        let mut shown = Vec::new();
        for group in &groups {
            let Some(first) = group.first() else { continue };
            let attempts: Vec<_> = group.iter().map(|verdict| verdict.attempt).collect();
            let is_allowed = first.answer.outcome == Outcome::Allowed;
            if is_allowed && detail == Detail::DecidingSteps && groups.len() > 1 {
                continue;
            }
            headline(f, first, &words::attempts(&attempts, &all, first.asked_category), style)?;
            if is_allowed && (detail != Detail::Full || groups.len() > 1) {
                writeln!(f, "{}", style.paint(Ink::FAINT, aside(&missing(group))))?;
            } else if detail == Detail::DecidingSteps {
                writeln!(f)?;
                // An unknown verdict's headline has said as much as its step.
                let step = first.deciding_step().filter(|step| step.status != Status::Unknown);
                step.iter().try_for_each(|step| writeln!(f, "  {}", one_line(step)))?;
            } else {
                writeln!(f)?;
                reasoning(f, group, &mut shown, style)?;
            }
        }
        Ok(())
    })
}

fn headline(f: &mut Formatter<'_>, verdict: &Verdict, attempts: &str, style: Style) -> fmt::Result {
    let outcome = verdict.answer.outcome;
    let cell = words::cell(verdict.radio, verdict.cell);
    write!(f, "{}  {attempts} on {cell}", style.paint(outcome, outcome.name().to_uppercase()))?;
    if let Some(plmn) =
        verdict.plmn.filter(|&plmn| Some(plmn) != verdict.cell.and_then(|cell| cell.plmn))
    {
        write!(f, " (PLMN {plmn})")?;
    }
    match outcome {
        Outcome::Allowed => Ok(()),
        Outcome::Unknown => write!(f, ": {}", verdict.reason),
        _ => write!(f, ", {}", verdict.reason),
    }
}

/// The steps that all the verdicts share, and what follows from them. Steps that passed and have been
/// `shown` for the same cell are not repeated.
fn reasoning<'a>(
    f: &mut Formatter<'_>,
    verdicts: &[&'a Verdict],
    shown: &mut Vec<&'a Step>,
    style: Style,
) -> fmt::Result {
    let Some(first) = verdicts.first() else {
        return Ok(());
    };
    let shared = first
        .steps
        .iter()
        .filter(|step| verdicts.iter().all(|verdict| verdict.steps.contains(step)));
    let is_news =
        |step: &&Step| !matches!(step.status, Status::Ok | Status::Note) || !shown.contains(step);
    let news: Vec<&Step> = shared.filter(is_news).collect();
    steps(f, &news, style)?;
    shown.extend(news);
    if let Some(lifts) = &first.lifts {
        writeln!(f, "  Lifts when {lifts}.")?;
    }
    for need in &first.needs {
        writeln!(f, "  {need}")?;
    }
    match missing(verdicts)[..] {
        [] => Ok(()),
        ref names => writeln!(
            f,
            "  Missing, and could {} bar it: {}.",
            if first.answer.outcome == Outcome::Barred { "also" } else { "still" },
            list(names)
        ),
    }
}

fn missing(verdicts: &[&Verdict]) -> Vec<&'static str> {
    let longest_first =
        verdicts.iter().map(|verdict| &verdict.missing).max_by_key(|names| names.len());
    let mut names = longest_first.cloned().unwrap_or_default();
    for name in verdicts.iter().flat_map(|verdict| &verdict.missing) {
        if !names.contains(name) {
            names.push(name);
        }
    }
    names
}

/// What is missing, for the end of a line.
pub(crate) fn aside(missing: &[&str]) -> String {
    if missing.is_empty() { String::new() } else { format!(" (missing: {})", list(missing)) }
}

/// Where a column of the steps is wrapped.
const RESULT_WIDTH: usize = 48;

/// A table of status, result, grounds and clause.
fn steps(f: &mut Formatter<'_>, steps: &[&Step], style: Style) -> fmt::Result {
    let results: Vec<Vec<String>> = steps.iter().map(|step| wrap(&result(step))).collect();
    let grounds: Vec<Vec<String>> = steps.iter().map(|step| grounds(step)).collect();
    let (result_width, grounds_width) =
        (widest(results.iter().flatten()), widest(grounds.iter().flatten()));
    for ((step, results), grounds) in steps.iter().zip(&results).zip(&grounds) {
        for row in 0..results.len().max(grounds.len()) {
            let [result, ground] =
                [results, grounds].map(|lines| lines.get(row).map_or("", String::as_str));
            let columns = format!("{result:result_width$}   {ground:grounds_width$}");
            match row {
                0 => writeln!(
                    f,
                    "  {:7} {columns}   {}",
                    style.paint(step.status, tag(step.status)),
                    style.paint(Ink::FAINT, step.clause)
                )?,
                _ => writeln!(f, "  {:7} {}", "", columns.trim_end())?,
            }
        }
    }
    Ok(())
}

fn tag(status: Status) -> &'static str {
    match status {
        Status::Ok => "ok",
        Status::Barred => "BARRED",
        Status::Conditional => "DRAW",
        Status::Unknown => "UNKNOWN",
        Status::Note => "note",
    }
}

fn result(step: &Step) -> String {
    step.caveat.map_or_else(|| step.result.clone(), |caveat| format!("{} [{caveat}]", step.result))
}

/// The fields that a step cites, then what it was given.
fn grounds(step: &Step) -> Vec<String> {
    step.fields.iter().map(ToString::to_string).chain(step.given.clone()).collect()
}

/// A step on one line.
pub(crate) fn one_line(step: &Step) -> String {
    let grounds =
        if step.fields.is_empty() { String::new() } else { format!(" ({})", list(&step.fields)) };
    format!("{}{grounds}, {}", result(step), step.clause)
}

fn wrap(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < RESULT_WIDTH => {
                *line = format!("{line} {word}")
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}
