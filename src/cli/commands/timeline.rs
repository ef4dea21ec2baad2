//! `cellbar timeline`.

use std::io;
use std::path::{Path, PathBuf};

use super::check::{check_expectation, selected_cells};
use crate::barring::Attempt;
use crate::cli::console::{Console, Exit};
use crate::cli::flags;
use crate::cli::inputs::Arrival;
use crate::cli::options::CheckOptions;
use crate::cli::read_ahead::ReadOn;
use crate::cli::summary::{tell_all, tell_if_empty};
use crate::cli::values::TextOrJson;
use crate::render::html::{Log, Scope};
use crate::render::text::events;
use crate::timeline::{self, Event, EventKind};

const EXAMPLES: &str = "\
A connection request that was sent while its cause was surely barred is flagged as a VIOLATION.

Examples:
  cellbar timeline drive.pcap --usim card.toml
  cellbar timeline cell.hex --usim card.toml --rsrp -102 --attempt attach
  cellbar timeline drive.pcap --usim card.toml --html report.html
  cellbar timeline udp://127.0.0.1:4729 --usim card.toml";

/// Show when a device's verdicts change, and why
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Timeline {
    /// Also write the timeline as one self-contained web page; `-` prints the page instead
    #[arg(long, value_name = "OUT", value_hint = clap::ValueHint::FilePath)]
    html: Option<PathBuf>,
    #[command(flatten)]
    options: CheckOptions,
}

impl Timeline {
    pub(crate) fn run(self, console: &Console) -> io::Result<()> {
        let options = &self.options;
        let Some(profile) = options.profile.profile(console) else {
            return Ok(());
        };
        let (request, attempts) = (options.request(), options.attempts(Attempt::ALL));
        let new_log = |_| Log::new(profile.clone(), request.clone(), attempts);
        let mut log = self.html.as_ref().map(new_log);
        let mut timeline = timeline::Timeline::new(profile.clone(), request, attempts);
        if log.is_none() {
            // Only the page shows them.
            timeline = timeline.without_refinements();
            if options.format == TextOrJson::Text {
                timeline = timeline.for_text();
            }
        }
        let mut is_empty = true;
        let mut printed = Ok(());
        let mut show = |timeline: &mut timeline::Timeline, log: &mut Option<Log>, frame| {
            let mut events = timeline.events();
            if events.is_empty() && log.is_none() {
                return Ok(());
            }
            events.iter_mut().for_each(|event| flags::name_in(&mut event.verdict));
            if let Some(log) = log {
                // A cell that is not yet fully named may turn out to be the one asked about.
                events.retain(|Event { verdict, .. }| {
                    verdict.cell.is_none_or(|id| id.plmn.is_none()) || options.admits(verdict.cell)
                });
                log.add(&events, timeline.monitor(), frame);
            }
            events.retain(|event| {
                event.kind != EventKind::Refinement && options.admits(event.verdict.cell)
            });
            is_empty &= events.is_empty();
            if log.is_none() {
                return self.print(console, &events);
            }
            // The page is still wanted when nobody reads the text to its end.
            if printed.is_ok() && self.html.as_deref() != Some(Path::new("-")) {
                printed = self.print(console, &events);
            }
            Ok(())
        };
        let summaries =
            options.inputs.follow(console, ReadOn::SecondThread, |arrival| match arrival {
                Arrival::Record(record) => {
                    options.feed(record.frame.time, || timeline.observe(record));
                    show(&mut timeline, &mut log, Some(record.frame.number))
                }
                Arrival::Time(time) => {
                    timeline.advance(options.limit(time));
                    show(&mut timeline, &mut log, None)
                }
                Arrival::Block(_) | Arrival::Frame(_) => Ok(()),
            })?;
        let lacks_input = console.exit() != Exit::Done;
        timeline.advance(options.at.unwrap_or_default());
        show(&mut timeline, &mut log, None)?;
        tell_if_empty(console, &summaries, timeline.monitor());
        let cells = selected_cells(options, console, timeline.monitor(), &profile);
        check_expectation(options, console, &cells, &profile);
        let is_futile = cells.is_empty() && console.exit() == Exit::Unusable;
        let admits = |cell| options.admits(cell);
        let scope = Scope {
            inputs: options.inputs.names(),
            at: options.at,
            filter: options.cell.is_some().then_some(&admits),
        };
        if let Some(log) = &mut log {
            log.lacks_input = lacks_input;
            summaries.iter().filter_map(|it| it.of_reader()).for_each(|it| log.note_input(it));
            log.end_input(timeline.monitor(), &scope);
        }
        // Of a live input only that is shown which has happened.
        if options.at.is_none() && !options.inputs.is_live() {
            timeline.run_out();
            show(&mut timeline, &mut log, None)?;
        }
        if is_empty && !timeline.monitor().cells().is_empty() {
            console.note("no message bears on the attempts asked about");
        }
        match log.zip(self.html.as_deref()) {
            Some(_) if is_futile => console.note("no page is written"),
            Some((log, out)) => {
                console.create(out, |file| log.write(timeline.monitor(), &scope, file))?;
            }
            None => {}
        }
        tell_all(console, &summaries);
        printed
    }

    fn print(&self, console: &Console, events: &[Event]) -> io::Result<()> {
        let options = &self.options;
        match options.format {
            _ if events.is_empty() => Ok(()),
            TextOrJson::Json => events.iter().try_for_each(|event| console.print_json(event)),
            TextOrJson::Text => console.print(events::lines(
                events,
                options.attempts(Attempt::ALL),
                options.request().core,
                console.style,
            )),
        }
    }
}
