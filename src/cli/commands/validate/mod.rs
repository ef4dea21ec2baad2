//! `cellbar validate`.

mod case;
mod junit;
mod search;

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Instant;

use crate::cli::console::{Console, Exit};
use crate::fixture::{Fixture, FixtureError};
use crate::render::text::style::Ink;
use crate::render::words::count;
use case::{Case, Suite, Totals};
use search::Search;

const EXAMPLES: &str = "\
Exits with 1 if an expectation fails, and with 2 if a fixture cannot be read.

A small fixture:
  version = 1
  profile = { access_classes = 3, nas.eab = true }

  [[step]]
  messages = \"lte-sib14 4040\"
  expect = { attempt = \"attach\", verdict = \"barred\", cause = \"eab\" }

Examples:
  cellbar validate eab.toml
  cellbar validate fixtures --junit results.xml";

/// Run fixtures: files that say what a cell sends and what must follow
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Validate {
    /// A fixture, a folder to search for *.toml at any depth, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Also write the results as JUnit XML; with -, print that in place of the text
    #[arg(long, value_name = "OUT")]
    junit: Option<PathBuf>,
}

impl Validate {
    pub(crate) fn run(self, console: &Console) -> io::Result<()> {
        if let Some(out) = self.junit.as_deref().filter(|out| search::is_toml(out)) {
            let out = out.display();
            let message = format!("--junit would write XML to {out}; name an .xml file");
            console.error(Exit::Unusable, message);
            return Ok(());
        }
        let mut session = Session {
            console,
            is_quiet: self.junit.as_deref().is_some_and(is_standard_stream),
            written: Ok(()),
            search: Search::default(),
            suites: Vec::new(),
        };
        for path in &self.paths {
            session.run(path);
        }
        let Totals { cases, failures, errors } = Totals::of(&session.suites);
        let mut summary = format!("{} passed, {failures} failed", cases - failures - errors);
        if errors > 0 {
            summary += &format!(", {}", count(errors as u64, "error"));
        }
        session.print(format_args!("{summary}\n"));
        if let Some(path) = &self.junit {
            console.create(path, |out| junit::write(&session.suites, out))?;
        }
        session.written
    }
}

fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

struct Session<'a> {
    console: &'a Console,
    is_quiet: bool,
    /// The remaining fixtures are still run after the output has failed, since the exit code speaks for them all.
    written: io::Result<()>,
    search: Search,
    suites: Vec<Suite>,
}

impl Session<'_> {
    fn run(&mut self, path: &Path) {
        if is_standard_stream(path) {
            return self.run_standard_input(path);
        }
        if !path.is_dir() {
            if self.search.is_new(path) {
                self.run_fixture(path, Fixture::load(path));
            }
            return;
        }
        let mut is_empty = true;
        for (path, found) in Search::default().folder(path) {
            let fixture = found.map(|()| Fixture::load(&path));
            if let Ok(Err(error)) = &fixture
                && error.is_profile()
            {
                if self.search.is_new(&path) {
                    let note = format!("{} is a profile, and is not run", path.display());
                    self.console.note(note);
                }
                continue;
            }
            is_empty = false;
            match fixture {
                _ if !self.search.is_new(&path) => {}
                Ok(fixture) => self.run_fixture(&path, fixture),
                Err(error) => self.refuse(&path, error),
            }
        }
        if is_empty {
            self.refuse(path, "no fixtures (*.toml) in this folder");
        }
    }

    fn run_standard_input(&mut self, path: &Path) {
        let Some(input) = self.console.open(path) else {
            return;
        };
        let (name, mut bytes) = (Path::new("standard input"), Vec::new());
        match input.take(Fixture::MAX_INPUT as u64 + 1).read_to_end(&mut bytes) {
            Ok(_) => self.run_fixture(name, Fixture::parse(&bytes)),
            Err(error) => self.refuse(name, error),
        }
    }

    fn run_fixture(&mut self, path: &Path, fixture: Result<Fixture, FixtureError>) {
        let started = Instant::now();
        let reports = match fixture.and_then(|fixture| fixture.run()) {
            Ok(reports) => reports,
            Err(error) => return self.refuse(path, error),
        };
        let suite = Suite::ran(path, &reports, started.elapsed());
        for case in &suite.cases {
            self.show(&suite.file, case);
        }
        self.suites.push(suite);
    }

    fn show(&mut self, file: &str, case: &Case) {
        let (ink, word, details) = match &case.fault {
            None => (Ink::GOOD, "ok", ""),
            Some(fault) => {
                self.console.fail(Exit::Failed);
                (Ink::BAD, "FAILED", fault.details.as_str())
            }
        };
        let word = self.console.style.paint(ink, word);
        let head = format!("{word:6}  {file}  {}", case.title);
        self.print(format_args!("{}\n", head.trim_end()));
        for line in details.lines() {
            self.print(format_args!("  {line}\n"));
        }
    }

    fn refuse(&mut self, path: &Path, cause: impl std::fmt::Display) {
        let message = format!("{}: {cause}", path.display());
        self.console.error(Exit::Unusable, &message);
        self.suites.push(Suite::refused(path, &message));
    }

    fn print(&mut self, text: impl std::fmt::Display) {
        if self.written.is_ok() && !self.is_quiet {
            self.written = self.console.print(text);
        }
    }
}
