//! What a broadcast message restricts, told at each of its repeats.

use std::collections::HashMap;
use std::hash::BuildHasher;

use crate::barring::{Attempt, Outcome, Request, Step, Verdict};
use crate::cli::options::CheckOptions;
use crate::codec::tree::Tree;
use crate::message::Record;
use crate::render::text::verdict::{aside, one_line};
use crate::render::text::who_is_barred::{because, columns, is_everyone};
use crate::render::words::{self, gather};
use crate::timeline::{Cell, Monitor};
use crate::usim::Profile;

/// How many cells are remembered before all are judged afresh.
const MOST_CELLS: usize = 4096;

/// The restrictions of each cell: of the device if something was said of it, and otherwise of anyone.
pub(super) struct Restrictions<'a> {
    options: &'a CheckOptions,
    profile: &'a Profile,
    /// By the cell's number: a hash of the messages that it was judged by, and the result.
    judged: HashMap<usize, (u64, Vec<Restriction>)>,
}

struct Restriction {
    text: String,
    outcome: Outcome,
    step: Option<Step>,
}

impl<'a> Restrictions<'a> {
    pub(super) fn new(options: &'a CheckOptions, profile: &'a Profile) -> Self {
        Self { options, profile, judged: HashMap::new() }
    }

    /// The comments on a message that the monitor has just taken in. `None` unless it is system
    /// information that a cell now holds.
    pub(super) fn in_broadcast(
        &mut self,
        monitor: &Monitor,
        record: &Record,
    ) -> Option<Vec<String>> {
        let title = record.tree.title();
        // A block that has not changed is held as it first came, perhaps beside other blocks.
        let is_in_record = |name: &str, held: &Tree| {
            held.channel() == record.tree.channel()
                && (held.bytes() == record.tree.bytes() || title.split('+').any(|it| it == name))
        };
        let holds_it = |cell: &Cell<'_>| {
            cell.messages().iter().any(|(name, it)| is_in_record(name, it.tree()))
        };
        let cell = monitor.followed().into_iter().rfind(holds_it)?;
        if !self.options.admits(cell.id()) || !cell.is_read_by(&self.profile.device) {
            return Some(Vec::new());
        }
        let before = self.update(cell);
        let now = &self.judged.get(&cell.number())?.1;
        let is_cited = |restriction: &Restriction| {
            let mut fields = restriction.step.iter().flat_map(|step| &step.fields);
            fields.any(|field| is_in_record(field.message, field.tree()))
        };
        // A device's changes are events of the timeline. Those for anyone are found here.
        let before = before.filter(|_| !self.options.profile.is_given());
        let is_new = |it: &Restriction| {
            before.as_ref().is_some_and(|before| before.iter().all(|old| old.text != it.text))
        };
        let told = now.iter().filter(|it| match it.outcome {
            // What may only restrict is not told again at each repeat.
            Outcome::Unknown => before.is_some() && is_cited(it),
            _ => is_new(it) || is_cited(it),
        });
        let mut comments: Vec<String> = told.map(|it| it.text.clone()).collect();
        if comments.is_empty() {
            let is_lifted = |old: &&Restriction| {
                old.outcome != Outcome::Unknown && now.iter().all(|it| it.text != old.text)
            };
            let lifted = before.iter().flatten().filter(is_lifted);
            comments.extend(lifted.map(|old| format!("No longer: {}", old.text)));
        }
        Some(comments)
    }

    /// Judges a cell again if its messages have changed, and then returns its restrictions until now.
    fn update(&mut self, cell: Cell<'_>) -> Option<Vec<Restriction>> {
        let messages = cell.messages();
        let held: Vec<_> = messages.iter().map(|(name, it)| (name, it.tree().bytes())).collect();
        let hash = self.judged.hasher().hash_one(held);
        match self.judged.get(&cell.number()) {
            Some((known, _)) if *known == hash => return None,
            None if self.judged.len() == MOST_CELLS => self.judged.clear(),
            _ => {}
        }
        let before = self.judged.insert(cell.number(), (hash, self.judge(cell)));
        Some(before.unwrap_or_default().1)
    }

    fn judge(&self, cell: Cell<'_>) -> Vec<Restriction> {
        let request = Request { broadcast_only: true, ..self.options.request() };
        let available = cell.attempts(request.core);
        let mut attempts = self.options.attempts(available).to_vec();
        attempts.retain(|attempt| available.contains(attempt));
        match self.options.profile.is_given() {
            true => of_device(cell, self.profile, &request, &attempts),
            false => of_anyone(cell, self.profile, &request, &attempts),
        }
    }
}

fn of_device(
    cell: Cell<'_>,
    profile: &Profile,
    request: &Request,
    all: &[Attempt],
) -> Vec<Restriction> {
    let check = |&attempt| cell.check(profile, &request.with_attempt(attempt));
    let verdicts: Vec<Verdict> = all.iter().map(check).collect();
    let restricted = verdicts.iter().filter(|verdict| verdict.answer.outcome != Outcome::Allowed);
    let groups = gather(restricted, |verdict| (verdict.answer, verdict.deciding_step()));
    let restriction = |alike: &Vec<&Verdict>| {
        let attempts: Vec<Attempt> = alike.iter().map(|verdict| verdict.attempt).collect();
        alike.first().map(|first| Restriction {
            text: describe(first, &attempts, all),
            outcome: first.answer.outcome,
            step: first.deciding_step().cloned(),
        })
    };
    groups.iter().filter_map(restriction).collect()
}

fn of_anyone(
    cell: Cell<'_>,
    profile: &Profile,
    request: &Request,
    all: &[Attempt],
) -> Vec<Restriction> {
    let table = cell.who_is_barred(&profile.device, request, all);
    let name = words::cell(table.radio, table.cell);
    let restrictions = table.groups.iter().map(|group| {
        let [answer, devices, classes, attempts] = columns(&table, group);
        let (outcome, reason) = (group.answer.outcome, because(group));
        let text = if is_everyone(&table, group) {
            let word = outcome.name().to_uppercase();
            format!("{word} {attempts} by every device on {name}: {reason}.")
        } else {
            let word = if outcome == Outcome::Unknown { "UNKNOWN" } else { "RESTRICTED" };
            format!("{word} {name}: {answer} for {attempts}; devices: {devices}; classes: {classes}; {reason}.")
        };
        Restriction { text, outcome, step: group.step.clone() }
    });
    restrictions.collect()
}

/// A verdict that holds for some of `all` attempts, with its deciding step.
pub(super) fn describe(verdict: &Verdict, attempts: &[Attempt], all: &[Attempt]) -> String {
    let word = verdict.answer.outcome.name().to_uppercase();
    let attempts = words::attempts(attempts, all, verdict.asked_category);
    let start = format!("{word} {attempts} on {}", words::cell(verdict.radio, verdict.cell));
    match (verdict.answer.outcome, verdict.deciding_step()) {
        (Outcome::Allowed, _) => format!("{start}{}.", aside(&verdict.missing)),
        (Outcome::Unknown, _) | (_, None) => format!("{start}: {}.", verdict.reason),
        (_, Some(step)) => format!("{start}, {}: {}.", verdict.reason, one_line(step)),
    }
}
