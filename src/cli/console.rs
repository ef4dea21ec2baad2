//! The standard streams, the progress line and the exit code.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anstream::{AutoStream, ColorChoice};
use indicatif::{ProgressBar, ProgressStyle};

use super::stdout::Stdout;
use crate::base::text::printable;
use crate::render::text::style::Style;

/// The streams of a command.
pub struct Streams {
    /// Standard input.
    pub input: Box<dyn Read>,
    /// Where results go.
    pub out: Box<dyn Write>,
    /// Where all else goes.
    pub err: Box<dyn Write>,
    /// Whether results are coloured.
    pub colour: bool,
    /// Whether reading a long file shows progress on the terminal.
    pub progress: bool,
}

impl Streams {
    pub(super) fn standard() -> Self {
        let colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        let out: Box<dyn Write> = match colour {
            true => Box::new(AutoStream::always(io::stdout())),
            false => Box::new(Stdout::default()),
        };
        let progress = io::stderr().is_terminal();
        Self { input: Box::new(io::stdin()), out, err: Box::new(io::stderr()), colour, progress }
    }
}

/// The exit codes, of which a command returns the highest that it meets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    Done = 0,
    /// A message did not decode, or an expectation failed.
    Failed = 1,
    /// Wrong usage or unreadable input.
    Unusable = 2,
}

/// How long a file is read before progress is shown.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);
const OUTPUT_BUFFER: usize = 128 << 10;

pub(super) struct Console {
    pub style: Style,
    input: RefCell<Box<dyn Read>>,
    out: RefCell<BufWriter<Box<dyn Write>>>,
    err: RefCell<Box<dyn Write>>,
    shows_progress: bool,
    progress: RefCell<Option<ProgressBar>>,
    exit: Cell<Exit>,
    /// The input files, none of which may be written to.
    protected: RefCell<Vec<PathBuf>>,
}

impl Console {
    pub(super) fn new(Streams { input, out, err, colour, progress }: Streams) -> Self {
        Self {
            style: Style { colour },
            input: input.into(),
            out: BufWriter::with_capacity(OUTPUT_BUFFER, out).into(),
            err: err.into(),
            shows_progress: progress,
            progress: None.into(),
            exit: Exit::Done.into(),
            protected: RefCell::default(),
        }
    }

    pub(super) fn print(&self, text: impl Display) -> io::Result<()> {
        self.print_with(|out| write!(out, "{text}"))
    }

    /// Writes a value as one line of JSON.
    pub(super) fn print_json(&self, value: &impl serde::Serialize) -> io::Result<()> {
        self.print_with(|out| {
            serde_json::to_writer(&mut *out, value)?;
            out.write_all(b"\n")
        })
    }

    pub(super) fn print_with(
        &self,
        write: impl FnOnce(&mut BufWriter<Box<dyn Write>>) -> io::Result<()>,
    ) -> io::Result<()> {
        self.end_progress();
        write(&mut self.out.borrow_mut())
    }

    pub(super) fn flush(&self) -> io::Result<()> {
        self.out.borrow_mut().flush()
    }

    /// Writes a line to standard error. It may hold users' text.
    pub(super) fn tell(&self, text: impl Display) {
        self.end_progress();
        // A failure to flush shows at the next result, and one on standard error has nowhere to go.
        let _ = self.flush();
        let _ = self
            .err
            .borrow_mut()
            .write_all(format!("{}\n", printable(&text.to_string())).as_bytes());
    }

    pub(super) fn note(&self, text: impl Display) {
        self.tell(format_args!("note: {text}"));
    }

    pub(super) fn warn(&self, text: impl Display) {
        self.tell(format_args!("warning: {text}"));
    }

    pub(super) fn error(&self, exit: Exit, text: impl Display) {
        self.fail(exit);
        self.tell(format_args!("error: {text}"));
    }

    pub(super) fn fail(&self, exit: Exit) {
        self.exit.set(self.exit.get().max(exit));
    }

    pub(super) fn exit(&self) -> Exit {
        self.exit.get()
    }

    /// Opens a file, or standard input for `-`. Reports why it cannot.
    pub(super) fn open(&self, path: &Path) -> Option<Source<'_>> {
        let opened = (path != Path::new("-")).then(|| File::open(path)).transpose();
        let file = opened
            .inspect_err(|error| {
                self.error(Exit::Unusable, format_args!("{}: {error}", path.display()))
            })
            .ok()?;
        self.protect(path);
        let length = file
            .as_ref()
            .and_then(|file| file.metadata().ok())
            .filter(|about| about.is_file())
            .map(|about| about.len());
        Some(Source { console: self, file, length, started: std::time::Instant::now() })
    }

    /// Notes that a file is an input. For `-` that is any file that standard input is redirected from.
    pub(super) fn protect(&self, path: &Path) {
        let path = if path == Path::new("-") { Path::new("/dev/stdin") } else { path };
        self.protected.borrow_mut().extend(path.canonicalize());
    }

    /// Whether a file may be written to. Reports why not.
    pub(super) fn may_write(&self, path: &Path) -> bool {
        let is_input = path
            .canonicalize()
            .is_ok_and(|real| real.is_file() && self.protected.borrow().contains(&real));
        if is_input {
            self.error(
                Exit::Unusable,
                format_args!("writing would overwrite the input {}", path.display()),
            );
        }
        !is_input
    }

    /// Creates a file, or takes standard output for `-`, and lets `write` fill it. Reports why it cannot.
    pub(super) fn create(
        &self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        if path == Path::new("-") {
            // `write` may wrap an error, which would hide that it is only a closed pipe.
            return write(&mut Results(self)).map_err(|error| self.flush().err().unwrap_or(error));
        }
        if !self.may_write(path) {
            return Ok(());
        }
        let written = File::create(path)
            .map(BufWriter::new)
            .and_then(|mut file| write(&mut file).and_then(|()| file.flush()));
        if let Err(error) = written {
            self.error(Exit::Unusable, format_args!("{}: {error}", path.display()));
        }
        Ok(())
    }

    /// Takes the progress line off the screen.
    pub(super) fn end_progress(&self) {
        if let Some(bar) = self.progress.take() {
            bar.finish_and_clear();
        }
    }

    fn show_progress(&self, position: u64, length: u64) {
        let template = ProgressStyle::with_template("{bar:40} {bytes} of {total_bytes}");
        let new = || {
            ProgressBar::new(length)
                .with_style(template.unwrap_or_else(|_| ProgressStyle::default_bar()))
        };
        self.progress.borrow_mut().get_or_insert_with(new).set_position(position);
    }
}

/// Standard output, for bytes.
struct Results<'a>(&'a Console);

impl Write for Results<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.out.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// An input. Before it waits on a pipe it sends out the results so far, and on a long file it shows progress.
pub(super) struct Source<'a> {
    console: &'a Console,
    file: Option<File>,
    /// `None` unless it is an ordinary file.
    length: Option<u64>,
    started: std::time::Instant,
}

impl Source<'_> {
    /// The file, if it is an ordinary one of at least this many octets. Whoever reads it directly has to
    /// [show the progress](Self::show_progress).
    pub(super) fn file_of_at_least(&self, octets: u64) -> Option<&File> {
        self.file.as_ref().filter(|_| self.length >= Some(octets))
    }

    /// Shows how much of a file has been read, if that is taking long.
    pub(super) fn show_progress(&self) {
        if self.console.shows_progress
            && self.started.elapsed() > PROGRESS_DELAY
            && let Some((mut file, length)) = self.file.as_ref().zip(self.length)
            && let Ok(position) = file.stream_position()
        {
            // Results must not be cut by the progress line.
            let _ = self.console.flush();
            self.console.show_progress(position, length);
        }
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.length {
            // A failure shows at the next result.
            None => drop(self.console.flush()),
            Some(_) => self.show_progress(),
        }
        match &mut self.file {
            Some(file) => file.read(buffer),
            None => self.console.input.borrow_mut().read(buffer),
        }
    }
}
