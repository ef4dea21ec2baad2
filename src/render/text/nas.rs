//! What the network has told the device, as a few lines that can be pasted into a ticket.

use std::fmt::{self, Display, Formatter};

use super::style::{Ink, Style};
use crate::barring::{NasEvent, NasEventKind};
use crate::render::words::{self, count, gather};

/// How many kinds of refusal are told of. The latest are kept.
const MOST_KINDS: usize = 5;

/// The refusals, those with the same cause in the same network together, and the last accept.
pub(crate) fn summary(events: &[NasEvent], style: Style) -> impl Display {
    fmt::from_fn(move |f| {
        let refusals = events.iter().filter(|event| event.kind == NasEventKind::Refusal);
        let mut kinds =
            gather(refusals, |event| (event.procedure, event.plmn, &event.reason, event.applies));
        kinds.extend(
            events
                .iter()
                .rfind(|event| event.kind == NasEventKind::Accept)
                .map(|accept| vec![accept]),
        );
        kinds.sort_by_key(|kind| kind.last().map(|last| (last.time, last.frame)));
        let earlier = kinds.drain(..kinds.len().saturating_sub(MOST_KINDS)).flatten();
        match earlier.map(|event| u64::from(event.count)).sum() {
            0 => {}
            earlier => writeln!(
                f,
                "{} came before these; the timeline has all.",
                count(earlier, "answer")
            )?,
        }
        kinds.iter().try_for_each(|alike| entry(f, alike, style))
    })
}

/// The last of some answers that are alike.
fn entry(f: &mut Formatter<'_>, alike: &[&NasEvent], style: Style) -> fmt::Result {
    let Some(last) = alike.last() else { return Ok(()) };
    let time = Some(last.time.as_secs_f64()).filter(|seconds| *seconds > 0.0);
    let time = time.map(|seconds| format!(" at {seconds:.1} s")).unwrap_or_default();
    let (word, subject) = heading(last, style);
    write!(f, "{word:8} {subject}on {}{time} (frame {})", place(last), last.frame)?;
    match &last.reason {
        Some(reason) => writeln!(f, ": {reason}")?,
        None => writeln!(f)?,
    }
    let times: u64 = alike.iter().map(|event| u64::from(event.count)).sum();
    if times > 1 && last.kind == NasEventKind::Refusal {
        let cells = gather(alike, |event| event.cell_number).len() as u64;
        writeln!(f, "  That is the last of {times} such refusals, in {}.", count(cells, "cell"))?;
    }
    details(last).iter().try_for_each(|line| writeln!(f, "  {line}"))
}

/// The word in capitals that an event starts with, and what was asked for, followed by a space.
pub(crate) fn heading(event: &NasEvent, style: Style) -> (impl Display, String) {
    let procedure = format!("{} ", event.procedure);
    let (ink, word, subject) = match (event.kind, event.procedure) {
        (NasEventKind::Request, _) => (Ink::FAINT, "REQUEST", procedure),
        (NasEventKind::Refusal, "staying attached") => (Ink::BAD, "DETACHED", String::new()),
        (NasEventKind::Refusal, _) => (Ink::BAD, "REFUSED", procedure),
        (_, "attach" | "registration") => (Ink::GOOD, "ATTACHED", String::new()),
        _ => (Ink::GOOD, "ACCEPTED", procedure),
    };
    (style.paint(ink, word), subject)
}

/// The cell, and the network if that is not the cell's first.
fn place(event: &NasEvent) -> String {
    let cell = words::cell(event.radio, event.cell);
    match event.plmn.filter(|&plmn| Some(plmn) != event.cell.and_then(|cell| cell.plmn)) {
        Some(plmn) => format!("{cell} (PLMN {plmn})"),
        None => cell,
    }
}

/// What an event usually means and what follows from it, a sentence each.
pub(crate) fn details(event: &NasEvent) -> Vec<String> {
    let usually = event.usually.map(|usually| format!("Usually: {usually}."));
    let whose = (!event.applies)
        .then(|| "It concerns another card than the one asked about, so it does not apply.".into());
    usually.into_iter().chain(event.effects.iter().cloned()).chain(whose).collect()
}
