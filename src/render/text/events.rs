//! A timeline's events as text.

use std::fmt::{self, Display, Formatter};

use super::nas;
use super::style::{Ink, Style};
use super::verdict::{aside, one_line};
use crate::barring::{Attempt, Core, NasEvent, Outcome, Step, rules};
use crate::render::words::{self, gather};
use crate::timeline::{Event, EventKind};

/// A line for each moment and cell, and under it one for each set of attempts that changed alike.
/// `followed` are the attempts that the timeline follows.
pub(crate) fn lines<'a>(
    events: &'a [Event],
    followed: &'a [Attempt],
    core: Core,
    style: Style,
) -> impl Display {
    fmt::from_fn(move |f| {
        let is_same_moment = |a: &Event, b: &Event| {
            (a.time, a.frame, a.cell_number, a.kind) == (b.time, b.frame, b.cell_number, b.kind)
        };
        let mut last_heading = None;
        for moment in events.chunk_by(is_same_moment) {
            let Some(Event { time, frame, trigger, verdict, cell_number, .. }) = moment.first()
            else {
                continue;
            };
            let heading = Some((time, frame, trigger, cell_number));
            if std::mem::replace(&mut last_heading, heading) != heading {
                let frame = frame.map(|frame| format!("frame {frame}, ")).unwrap_or_default();
                let cell = words::cell(verdict.radio, verdict.cell);
                writeln!(f, "{:>9.3} s  {cell}  ({frame}{trigger})", time.as_secs_f64())?;
            }
            if let Some(event) = moment.iter().find_map(|event| event.nas.as_ref()) {
                nas_event(f, event, style)?;
                continue;
            }
            let all: Vec<Attempt> = rules(verdict.radio)
                .attempts(core)
                .iter()
                .copied()
                .filter(|attempt| followed.contains(attempt))
                .collect();
            for group in gather(moment, |event| {
                (event.from, event.verdict.answer, event.verdict.deciding_step())
            }) {
                change(f, &group, &all, style)?;
            }
        }
        Ok(())
    })
}

const INDENT: &str = "             ";

fn nas_event(f: &mut Formatter<'_>, event: &NasEvent, style: Style) -> fmt::Result {
    let (word, subject) = nas::heading(event, style);
    let reason = event.reason.as_ref().map(|reason| format!(": {reason}")).unwrap_or_default();
    writeln!(f, "{INDENT}{word}{}{reason}", format!(" {subject}").trim_end())?;
    nas::details(event)
        .iter()
        .try_for_each(|line| writeln!(f, "{INDENT}  {}", style.paint(Ink::FAINT, line)))
}

fn change(f: &mut Formatter<'_>, group: &[&Event], all: &[Attempt], style: Style) -> fmt::Result {
    let Some(Event { kind, frame, from, verdict, .. }) = group.first() else {
        return Ok(());
    };
    let outcome = verdict.answer.outcome;
    let to = style.paint(outcome, verdict.answer);
    let attempts: Vec<Attempt> = group.iter().map(|event| event.verdict.attempt).collect();
    let attempts = words::attempts(&attempts, all, verdict.asked_category);
    match (kind, from) {
        (EventKind::Violation, _) => {
            write!(f, "{INDENT}{}: sent while {to}", style.paint(Ink::BAD, "VIOLATION"))?
        }
        (_, Some(from)) => write!(f, "{INDENT}{attempts}: {from} -> {to}")?,
        (_, None) => write!(f, "{INDENT}{attempts}: {to}")?,
    }
    let missing = if outcome == Outcome::Allowed { aside(&verdict.missing) } else { String::new() };
    writeln!(f, "{}", style.paint(Ink::FAINT, missing))?;
    // An attempt that has been freed is explained by what the new message made of it.
    let is_new = |step: &&Step| step.fields.iter().any(|field| Some(field.frame) == *frame);
    let freeing = || verdict.steps.iter().find(is_new).filter(|_| from.is_some());
    match verdict.deciding_step().or_else(freeing) {
        Some(step) => writeln!(f, "{INDENT}  {}", style.paint(Ink::FAINT, one_line(step))),
        None => Ok(()),
    }
}
