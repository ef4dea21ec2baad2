//! Verdicts and tables as the page's script reads them. `script/data.js` declares the same shapes.
//!
//! A reasoning is kept apart from the frames and messages that it cites, so that it is the same value
//! whenever and wherever it comes up again.

use std::collections::HashMap;

use serde::Serialize;

use super::message;
use super::store::{Id, Store};
use crate::barring::{Citation, Outcome, Status, Step, WhoIsBarred};
use crate::base::channel::Channel;
use crate::codec::tree::Tree;
use crate::render::text::who_is_barred;
use crate::render::words;
use crate::render::words::subjects;
use crate::timeline::Event;

/// The size of the store at which it takes no more detail on what is restricted.
const DETAIL_LIMIT: usize = 3 << 20;

/// The limit for a detail. What is not restricted leaves room for what is.
fn limit(is_restricted: bool) -> usize {
    DETAIL_LIMIT / if is_restricted { 1 } else { 2 }
}

pub(super) fn restricts(outcome: Outcome) -> bool {
    matches!(outcome, Outcome::Barred | Outcome::Conditional)
}

/// What a moment is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    /// The cell is followed from here on.
    Followed,
    /// It is not.
    Away,
    /// It is followed, and the device sends a request that is barred.
    Violation,
}

#[derive(Serialize)]
struct Change<'a> {
    kind: Kind,
    trigger: &'a str,
    /// Each attempt, its answer, its reasoning, and for each field cited the position of its source.
    verdicts: Vec<(String, Id, Option<Id>, Id)>,
}

#[derive(Serialize)]
struct Reasoning<'a> {
    reason: &'a str,
    network: String,
    steps: Vec<Id>,
    lifts: Option<&'a str>,
    needs: &'a [String],
    missing: &'a [&'a str],
}

#[derive(Serialize)]
struct Check<'a> {
    status: Status,
    result: &'a str,
    /// Each field's words and path.
    fields: Vec<(String, &'a str)>,
    given: Option<&'a str>,
    caveat: Option<&'a str>,
    clause: &'a str,
}

#[derive(Serialize)]
struct Table<'a> {
    attempts: Vec<String>,
    /// Each group's outcome, columns and grounds.
    rows: Vec<(Outcome, [String; 4], String)>,
    missing: &'a [&'a str],
}

/// The store, and what is needed to find things in it again.
#[derive(Debug, Default)]
pub(super) struct Parts {
    pub store: Store,
    messages: HashMap<(Channel, Vec<u8>), Id>,
}

impl Parts {
    /// Keeps the events of one moment. Returns the change, and its sources: each a message and the
    /// frame that brought it, or 0 for the moment's own.
    pub(super) fn change(&mut self, kind: Kind, events: &[Event]) -> [Id; 2] {
        let mut cited: Vec<&Citation> = Vec::new();
        let mut steps = Vec::new();
        let mut verdicts = Vec::new();
        let limit = limit(events.iter().any(|e| restricts(e.verdict.answer.outcome)));
        for event in events {
            let (verdict, answer) = (&event.verdict, event.verdict.answer);
            let fields = verdict.steps.iter().flat_map(|step| &step.fields);
            let positions: Vec<usize> = fields.map(|field| source(&mut cited, field)).collect();
            verdicts.push((
                words::subject(verdict),
                self.store.keep(&(answer.outcome, answer.to_string())),
                self.reasoning(event, &mut steps, limit),
                self.store.keep(&positions),
            ));
        }
        let own = events.first().and_then(|event| event.frame);
        let sources: Vec<_> = cited
            .iter()
            .map(|field| {
                let frame = Some(field.frame).filter(|&frame| Some(frame) != own);
                (self.message(field.tree(), limit), frame.unwrap_or(0))
            })
            .collect();
        let change =
            Change { kind, trigger: events.first().map_or("", |event| &event.trigger), verdicts };
        [self.store.keep(&change), self.store.keep(&sources)]
    }

    pub(super) fn table(&mut self, who: &WhoIsBarred) -> Option<Id> {
        let groups = who.groups.iter();
        let rows = groups
            .map(|g| (g.answer.outcome, who_is_barred::columns(who, g), who_is_barred::because(g)));
        let table = Table {
            attempts: subjects(&who.attempts, who.access_category),
            rows: rows.collect(),
            missing: &who.missing,
        };
        let is_restricted = table.rows.iter().any(|row| restricts(row.0));
        self.store.offer(&table, limit(is_restricted))
    }

    /// `known` holds the moment's steps so far, most of which its attempts share.
    fn reasoning<'a>(
        &mut self,
        Event { verdict, .. }: &'a Event,
        known: &mut Vec<(&'a Step, Id)>,
        limit: usize,
    ) -> Option<Id> {
        let mut steps = Vec::new();
        for step in &verdict.steps {
            if let Some((_, id)) = known.iter().find(|(other, _)| *other == step) {
                steps.push(*id);
                continue;
            }
            let id = self.step(step, limit)?;
            known.push((step, id));
            steps.push(id);
        }
        let domain = verdict.domain.map(|domain| domain.name().to_uppercase());
        let on = [
            verdict.plmn.map(|plmn| format!("PLMN {plmn}")),
            domain.map(|domain| format!("{domain} domain")),
        ];
        let reasoning = Reasoning {
            reason: &verdict.reason,
            network: words::list(on.iter().flatten()),
            steps,
            lifts: verdict.lifts.as_deref(),
            needs: &verdict.needs,
            missing: &verdict.missing,
        };
        self.store.offer(&reasoning, limit)
    }

    fn step(&mut self, step: &Step, limit: usize) -> Option<Id> {
        let fields = step.fields.iter();
        let check = Check {
            status: step.status,
            result: &step.result,
            fields: fields.map(|f| (f.to_string(), &f.path[..])).collect(),
            given: step.given.as_deref(),
            caveat: step.caveat,
            clause: step.clause,
        };
        self.store.offer(&check, limit)
    }

    /// Messages are large, so they stop before the reasonings do.
    fn message(&mut self, tree: &Tree, limit: usize) -> Option<Id> {
        let key = (tree.channel(), tree.bytes().to_vec());
        if let Some(id) = self.messages.get(&key) {
            return Some(*id);
        }
        let has_room = self.store.admits(limit / 8 * 7);
        let id = has_room.then(|| message::keep(&mut self.store, tree))?;
        self.messages.insert(key, id);
        Some(id)
    }
}

/// The position of a field's frame and message among those `cited`, which it joins if it is new.
fn source<'a>(cited: &mut Vec<&'a Citation>, field: &'a Citation) -> usize {
    let is_same = |other: &&Citation| {
        other.frame == field.frame && other.tree().bytes() == field.tree().bytes()
    };
    cited.iter().position(is_same).unwrap_or_else(|| {
        cited.push(field);
        cited.len() - 1
    })
}
