//! The device's requests and the network's answers, as the page shows them. They stand beside the strips,
//! and change none.

use std::collections::HashMap;

use serde::Serialize;

use super::scope::Scope;
use super::store::{Id, Store};
use super::track::millis;
use crate::barring::{Attempt, CellId, NasEvent, NasEventKind, Request};
use crate::render::text::nas;
use crate::render::words::count;
use crate::timeline::{Event, Monitor};
use crate::usim::Profile;

/// How many requests and answers a page lists. Each takes about 25 octets.
const MOST_LISTED: usize = 20_000;

/// `Exchange` in `script/data.js`: the time in milliseconds, the frame, the number of the cell, and what
/// was said.
#[derive(Debug, Serialize)]
pub(super) struct Exchange(u64, Option<u64>, usize, Id);

/// `Said` in `script/data.js`.
#[derive(Serialize)]
struct Said<'a> {
    kind: NasEventKind,
    word: String,
    procedure: &'a str,
    message: &'a str,
    reason: Option<&'a str>,
    place: String,
    details: Vec<String>,
}

/// The requests and answers in the order given.
#[derive(Debug, Default)]
pub(super) struct Signalling {
    exchanges: Vec<(Exchange, Option<CellId>)>,
    /// How many refusals were given in each cell, by its number.
    pub refusals: HashMap<usize, u64>,
    /// Whether some are left out.
    pub is_cut: bool,
}

impl Signalling {
    /// Takes in an event if it is a request or an answer.
    pub(super) fn add(&mut self, event: &Event, store: &mut Store) {
        let Some(nas) = &event.nas else { return };
        if nas.kind == NasEventKind::Refusal && nas.applies {
            *self.refusals.entry(event.cell_number).or_default() += 1;
        }
        if self.exchanges.len() >= MOST_LISTED {
            self.is_cut = true;
            return;
        }
        let said = store.keep(&Said {
            kind: nas.kind,
            word: nas::word(nas).to_lowercase(),
            procedure: nas.procedure,
            message: &nas.message,
            reason: nas.reason.as_deref(),
            place: nas::place(nas),
            details: nas::details(nas),
        });
        let exchange = Exchange(millis(event.time), event.frame, event.cell_number, said);
        self.exchanges.push((exchange, event.verdict.cell));
    }

    /// Those of the cells that `is_shown` picks by number and identity.
    pub(super) fn of_cells(
        self,
        is_shown: impl Fn(usize, Option<CellId>) -> bool,
    ) -> Vec<Exchange> {
        let shown = self.exchanges.into_iter().filter(|(exchange, id)| is_shown(exchange.2, *id));
        shown.map(|(exchange, _)| exchange).collect()
    }
}

/// The network's answers. On a page for some of the cells, those that were given there or bear on them.
pub(super) fn answers(
    monitor: &Monitor,
    scope: &Scope<'_>,
    profile: &Profile,
    request: &Request,
) -> Vec<NasEvent> {
    if request.broadcast_only {
        return Vec::new();
    }
    let mut events = monitor.answers(profile, request);
    if scope.filter.is_some() {
        let mut cells = monitor.cells();
        cells.retain(|cell| scope.admits(cell.id()));
        let attach = request.with_attempt(Attempt::Attach);
        let reaching: Vec<NasEvent> =
            cells.iter().flat_map(|cell| cell.check(profile, &attach).refusals).collect();
        events.retain(|event| {
            reaching.contains(event) || cells.iter().any(|cell| cell.is_place_of(event))
        });
    }
    events
}

/// What happened to the device in a sentence, if it was refused, and whether it was accepted afterwards.
pub(super) fn headline(answers: &[NasEvent]) -> Option<(String, bool)> {
    let own = answers.iter().filter(|answer| answer.applies);
    let refusals = own.clone().filter(|answer| answer.kind == NasEventKind::Refusal);
    let last = refusals.clone().next_back()?;
    let times: u64 = refusals.map(|refusal| u64::from(refusal.count)).sum();
    let reason = last.reason.as_deref().unwrap_or("no reason is known");
    let refused = match (times, nas::word(last)) {
        (1, "DETACHED") => format!("The network detached this device: {reason}."),
        (1, _) => format!("The network refused this device's {}: {reason}.", last.procedure),
        _ => format!("This device was refused {}. The last time: {reason}.", count(times, "time")),
    };
    let accept = own.clone().next_back().filter(|answer| answer.kind == NasEventKind::Accept);
    let later = accept.map(|accept| format!(" Later its {} was accepted.", accept.procedure));
    Some((refused + &later.unwrap_or_default(), accept.is_some()))
}
