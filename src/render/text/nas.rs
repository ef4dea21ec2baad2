//! What the network has told the device, as a few lines that can be pasted into a ticket.

#[cfg(feature = "cli")]
use std::fmt::{self, Display};

#[cfg(feature = "cli")]
use super::style::{Ink, Style};
use crate::barring::{NasEvent, NasEventKind};
use crate::render::words::{self, count, gather};

/// How many kinds of refusal are told of. The latest are kept.
const MOST_KINDS: usize = 5;

/// The refusals, those with the same cause in the same network together, and the last accept.
pub(crate) struct Answers<'a> {
    /// A sentence on those that are left out.
    pub earlier: Option<String>,
    pub entries: Vec<Entry<'a>>,
}

/// The last of some answers that are alike.
pub(crate) struct Entry<'a> {
    pub last: &'a NasEvent,
    /// What follows its [`word`]: what was asked for, where, when, and why it was refused.
    pub text: String,
    pub details: Vec<String>,
}

impl<'a> Answers<'a> {
    pub(crate) fn new(events: &'a [NasEvent]) -> Self {
        let refusals = events.iter().filter(|event| event.kind == NasEventKind::Refusal);
        let mut kinds =
            gather(refusals, |event| (event.procedure, event.plmn, &event.reason, event.applies));
        let accept = events.iter().rfind(|event| event.kind == NasEventKind::Accept);
        kinds.extend(accept.map(|accept| vec![accept]));
        kinds.sort_by_key(|kind| kind.last().map(|last| (last.time, last.frame)));
        let earlier = kinds.drain(..kinds.len().saturating_sub(MOST_KINDS)).flatten();
        let earlier: u64 = earlier.map(|event| u64::from(event.count)).sum();
        let sentence =
            || format!("{} came before these; the timeline has all.", count(earlier, "answer"));
        Self {
            earlier: (earlier > 0).then(sentence),
            entries: kinds.iter().filter_map(|alike| entry(alike)).collect(),
        }
    }
}

/// The [`Answers`] for the terminal.
#[cfg(feature = "cli")]
pub(crate) fn summary(events: &[NasEvent], style: Style) -> impl Display {
    fmt::from_fn(move |f| {
        let Answers { earlier, entries } = Answers::new(events);
        earlier.iter().try_for_each(|line| writeln!(f, "{line}"))?;
        entries.iter().try_for_each(|Entry { last, text, details }| {
            writeln!(f, "{:8} {text}", heading(last, style).0)?;
            details.iter().try_for_each(|line| writeln!(f, "  {line}"))
        })
    })
}

fn entry<'a>(alike: &[&'a NasEvent]) -> Option<Entry<'a>> {
    let last = *alike.last()?;
    let time = Some(last.time.as_secs_f64()).filter(|seconds| *seconds > 0.0);
    let time = time.map(|seconds| format!(" at {seconds:.1} s")).unwrap_or_default();
    let reason = last.reason.as_ref().map(|reason| format!(": {reason}")).unwrap_or_default();
    let text = format!("{}on {}{time} (frame {}){reason}", subject(last), place(last), last.frame);
    let times: u64 = alike.iter().map(|event| u64::from(event.count)).sum();
    let repeated = (times > 1 && last.kind == NasEventKind::Refusal).then(|| {
        let cells = gather(alike, |event| event.cell_number).len() as u64;
        format!("That is the last of {times} such refusals, in {}.", count(cells, "cell"))
    });
    Some(Entry { last, text, details: repeated.into_iter().chain(details(last)).collect() })
}

/// The word in capitals that an event starts with.
pub(crate) fn word(event: &NasEvent) -> &'static str {
    match (event.kind, event.procedure) {
        (NasEventKind::Request, _) => "REQUEST",
        (NasEventKind::Refusal, "staying attached") => "DETACHED",
        (NasEventKind::Refusal, _) => "REFUSED",
        (_, "attach" | "registration") => "ATTACHED",
        _ => "ACCEPTED",
    }
}

/// What was asked for, followed by a space, unless the event's [`word`] says it.
fn subject(event: &NasEvent) -> String {
    match word(event) {
        "DETACHED" | "ATTACHED" => String::new(),
        _ => format!("{} ", event.procedure),
    }
}

/// An event's [`word`] in its colour, and its [`subject`].
#[cfg(feature = "cli")]
pub(crate) fn heading(event: &NasEvent, style: Style) -> (impl Display, String) {
    let ink = match event.kind {
        NasEventKind::Request => Ink::FAINT,
        NasEventKind::Refusal => Ink::BAD,
        NasEventKind::Accept => Ink::GOOD,
    };
    (style.paint(ink, word(event)), subject(event))
}

/// The cell, and the network if that is not the cell's first.
pub(crate) fn place(event: &NasEvent) -> String {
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
