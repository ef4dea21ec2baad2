//! `cellbar timeline`.

use std::io;

use super::arguments::TextOrJson;
use super::check::{cells, hold};
use super::console::Console;
use super::question::Question;
use super::tally::tell_all;
use crate::barring::Attempt;
use crate::render::events;
use crate::timeline::{self, Event, EventKind};

const EXAMPLES: &str = "\
A connection request that was sent while its cause was surely barred is flagged as a VIOLATION.

Examples:
  cellbar timeline drive.pcap --usim card.toml
  cellbar timeline cell.hex --usim card.toml --rsrp -102 --attempt attach";

/// Show when a device's verdicts change, and why
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Timeline {
    #[command(flatten)]
    question: Question,
}

impl Timeline {
    pub(super) fn run(self, console: &Console) -> io::Result<()> {
        let question = &self.question;
        let Some(profile) = question.profile.profile(console) else {
            return Ok(());
        };
        let mut timeline = timeline::Timeline::new(
            profile.clone(),
            question.request(),
            question.attempts(Attempt::ALL),
        );
        let mut is_empty = true;
        let mut show = |mut events: Vec<Event>| {
            events.retain(|event| {
                event.kind != EventKind::Refinement && question.admits(event.verdict.cell)
            });
            is_empty &= events.is_empty();
            self.print(console, &events)
        };
        let tallies = question.inputs.read(console, |record| {
            let next = question.feed(console, record.frame.time, || timeline.observe(record));
            show(timeline.events())?;
            next
        })?;
        timeline.advance(question.at.unwrap_or_default());
        show(timeline.events())?;
        hold(
            question,
            console,
            &cells(question, console, timeline.monitor()),
            &profile,
        );
        if question.at.is_none() {
            timeline.run_out();
            show(timeline.events())?;
        }
        if is_empty && !timeline.monitor().cells().is_empty() {
            console.note("no message bears on the attempts asked about");
        }
        tell_all(console, &tallies);
        Ok(())
    }

    fn print(&self, console: &Console, events: &[Event]) -> io::Result<()> {
        let question = &self.question;
        match question.format {
            _ if events.is_empty() => Ok(()),
            TextOrJson::Json => events
                .iter()
                .try_for_each(|event| console.print_json(event)),
            TextOrJson::Text => console.print(events::lines(
                events,
                question.attempts(Attempt::ALL),
                question.request().core,
                console.style,
            )),
        }
    }
}
