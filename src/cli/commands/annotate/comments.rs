//! What there is to say of each message, a line for each thing.

use std::time::Duration;

use super::restrictions::{Restrictions, describe};
use crate::barring::{Attempt, NasEvent, Outcome, rules};
use crate::cli::options::CheckOptions;
use crate::message::Record;
use crate::render::text::nas;
use crate::render::text::style::Style;
use crate::render::words::{self, gather};
use crate::timeline::{Event, EventKind, Monitor, Timeline};
use crate::usim::Profile;

pub(super) struct Comments<'a> {
    options: &'a CheckOptions,
    timeline: Timeline,
    restrictions: Restrictions<'a>,
    /// The last message that refused the device, and the comment on it. A modem logs it twice: inside RRC
    /// and alone.
    last_refusal: Option<(Record, String)>,
}

impl<'a> Comments<'a> {
    pub(super) fn new(options: &'a CheckOptions, profile: &'a Profile) -> Self {
        let attempts = options.attempts(Attempt::ALL);
        Self {
            options,
            timeline: Timeline::new(profile.clone(), options.request(), attempts),
            restrictions: Restrictions::new(options, profile),
            last_refusal: None,
        }
    }

    /// Lets time pass. What that changes is told with the next message.
    pub(super) fn advance(&mut self, time: Duration) {
        self.timeline.advance(self.options.limit(time));
    }

    /// The state at the moment to be judged.
    pub(super) fn finish(&mut self) -> &Monitor {
        self.timeline.advance(self.options.at.unwrap_or_default());
        self.timeline.monitor()
    }

    /// Takes in the next message, and returns the comments for its packet.
    pub(super) fn on(&mut self, record: &Record) -> Vec<String> {
        let options = self.options;
        if options.at.is_some_and(|at| record.frame.time > at) {
            return Vec::new();
        }
        // A message that does not decode is reported by its input.
        let _ = self.timeline.observe(record);
        let mut events = self.timeline.events();
        let mut comments = Vec::from_iter(self.refusal(record, &events));
        let restrictions = self.restrictions.in_broadcast(self.timeline.monitor(), record);
        events.retain(|event| {
            options.admits(event.verdict.cell) && self.is_news(event, restrictions.is_some())
        });
        let alike = gather(&events, |&event| {
            let Event { kind, time, cell_number, from, verdict, .. } = event;
            (*kind, *time, *cell_number, *from, verdict.answer, verdict.deciding_step())
        });
        comments.extend(alike.iter().filter_map(|events| self.change(events)));
        // The change of a device's verdict has named the restriction already.
        let has_named = |event: &Event| {
            let step = event.verdict.deciding_step();
            step.is_some_and(|step| step.fields.iter().any(|it| it.frame == record.frame.number))
        };
        if !events.iter().any(has_named) {
            comments.extend(restrictions.into_iter().flatten());
        }
        if comments.is_empty() {
            comments.extend(self.rejected_connection(record));
        }
        comments
    }

    /// Whether an event of a verdict deserves a comment. A cell's first verdict does not, if it is
    /// `allowed` or only waits for further messages.
    fn is_news(&self, event: &Event, is_broadcast: bool) -> bool {
        let verdict = &event.verdict;
        let is_restricted =
            matches!(verdict.answer.outcome, Outcome::Barred | Outcome::Conditional);
        let mut fields = verdict.deciding_step().into_iter().flat_map(|step| &step.fields);
        let is_by_this_message = fields.any(|field| Some(field.frame) == event.frame);
        // With nothing said of the device, the restrictions tell what a broadcast does to every kind.
        let is_told_otherwise = is_broadcast
            && event.frame.is_some()
            && !self.options.profile.is_given()
            && !verdict.rests_on_refusal();
        match event.kind {
            EventKind::Violation => true,
            _ if is_told_otherwise => false,
            EventKind::Change => event.from.is_some() || is_restricted || is_by_this_message,
            EventKind::Refinement => is_restricted && is_by_this_message,
            _ => false,
        }
    }

    /// One line for the attempts that have changed alike.
    fn change(&self, events: &[&Event]) -> Option<String> {
        let Event { kind, time, frame, trigger, from, verdict, .. } = events.first()?;
        let followed = self.options.attempts(Attempt::ALL);
        let mut all = rules(verdict.radio).attempts(self.options.request().core).to_vec();
        all.retain(|attempt| followed.contains(attempt));
        let attempts: Vec<Attempt> = events.iter().map(|event| event.verdict.attempt).collect();
        let text = describe(verdict, &attempts, &all);
        let before = from.filter(|from| *from != verdict.answer);
        let before = before.map(|from| format!(" Before: {from}.")).unwrap_or_default();
        Some(match (kind, frame) {
            (EventKind::Violation, _) => format!("VIOLATION: {trigger} was sent while {text}"),
            (_, Some(_)) => format!("{text}{before}"),
            (_, None) => format!("Since {:.3} s ({trigger}): {text}{before}", time.as_secs_f64()),
        })
    }

    /// The comment on a refusal by the core network, or on the second copy of one.
    fn refusal(&mut self, record: &Record, events: &[Event]) -> Option<String> {
        let Some((event, nas)) = events.iter().find_map(|event| Some((event, event.nas.as_ref()?)))
        else {
            let (last, comment) = self.last_refusal.as_ref()?;
            // One of the two may have a security header in front.
            let (one, other) = (&last.frame.bytes, &record.frame.bytes);
            let is_copy = record.frame.channel.is_nas()
                && (one.ends_with(other) || other.ends_with(one))
                && last.tree.title() == record.tree.title();
            return is_copy.then(|| comment.clone());
        };
        let is_due = event.kind == EventKind::Refusal && self.options.admits(nas.cell);
        self.last_refusal = is_due.then(|| (record.clone(), refusal(nas)));
        self.last_refusal.as_ref().map(|(_, comment)| comment.clone())
    }

    /// The comment on a reject by RRC that has changed no verdict.
    fn rejected_connection(&self, record: &Record) -> Option<String> {
        let channel = record.frame.channel;
        let title = record.tree.title();
        if channel.is_nas() || channel.is_uplink() || !title.to_lowercase().contains("reject") {
            return None;
        }
        let cell = self.timeline.monitor().followed().pop()?;
        let is_due = self.options.admits(cell.id()) && !self.options.request().broadcast_only;
        is_due.then(|| {
            format!("REFUSED connection on {}: {title}.", words::cell(cell.radio(), cell.id()))
        })
    }
}

fn refusal(event: &NasEvent) -> String {
    let (word, subject) = nas::heading(event, Style::default());
    let reason = event.reason.as_ref().map(|reason| format!(": {reason}")).unwrap_or_default();
    let first = format!("{word} {subject}on {}{reason}.", words::cell(event.radio, event.cell));
    [vec![first], nas::details(event)].concat().join(" ")
}
