//! `cellbar annotate`.

mod comments;
mod restrictions;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::check::{Check, check_expectation, selected_cells};
use crate::capture::Commenter;
use crate::cli::console::{Console, Exit};
use crate::cli::inputs::Arrival;
use crate::cli::summary::{InputSummary, tell_all, tell_if_empty};
use crate::cli::whole_file;
use crate::render::words::count;
use comments::Comments;

const EXAMPLES: &str = "\
A packet gets a comment if it restricts a cell, changes a verdict, refuses the device or violates a
bar. Wireshark finds them with the filter: frame.comment contains \"cellbar:\"
The command also prints what `check` does.

Examples:
  cellbar annotate drive.pcap --output drive.pcapng
  cellbar annotate modem.qmdl --usim card.toml --attempt attach --output modem.pcapng";

/// Copy a capture for Wireshark, with comments on the packets that bear on access
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Annotate {
    /// The pcapng file to write; `-` prints it in place of the verdicts
    #[arg(long, short, value_name = "OUT", value_hint = clap::ValueHint::FilePath)]
    output: PathBuf,
    #[command(flatten)]
    check: Check,
}

impl Annotate {
    pub(crate) fn run(self, console: &Console) -> io::Result<()> {
        let options = &self.check.options;
        let Some(profile) = options.profile.profile(console) else {
            return Ok(());
        };
        options.inputs.paths().iter().for_each(|input| console.protect(input));
        let mut comments = Comments::new(options, &profile);
        let (mut closing, mut printed) = (None, Ok(()));
        whole_file::create(console, &self.output, |sink| {
            let (summaries, counts) = self.write(console, &mut comments, sink)?;
            let monitor = comments.finish();
            tell_if_empty(console, &summaries, monitor);
            let cells = selected_cells(options, console, monitor, &profile);
            if self.output != Path::new("-") {
                // The file is still wanted when nobody reads the verdicts to their end.
                printed = self.check.print(console, monitor, &cells, &profile);
            }
            check_expectation(options, console, &cells, &profile);
            tell_all(console, &summaries);
            closing = Some(counts);
            Ok(())
        })?;
        if let Some(counts) = closing.filter(|_| console.exit() != Exit::Unusable) {
            console.tell(counts);
        }
        printed
    }

    /// Writes the capture. Returns the summaries of the inputs, and a line on what was written.
    fn write(
        &self,
        console: &Console,
        comments: &mut Comments<'_>,
        sink: &mut dyn Write,
    ) -> io::Result<(Vec<InputSummary>, String)> {
        let mut commenter = Commenter::new(sink);
        let summaries = self.check.options.inputs.copy(console, |arrival| {
            match arrival {
                Arrival::Block(block) => commenter.copy(block)?,
                Arrival::Frame(frame) => {
                    if let Err(error) = commenter.export(frame)? {
                        let text = format_args!("frame {} is left out: {error}", frame.number);
                        console.error(Exit::Failed, text);
                    }
                }
                Arrival::Record(record) => {
                    let (number, texts) = (record.frame.number, comments.on(record));
                    if !commenter.comment(number, &texts)? {
                        for text in texts {
                            console.warn(format_args!("frame {number} lacks its comment: {text}"));
                        }
                    }
                }
                Arrival::Time(time) => {
                    comments.advance(time);
                    commenter.flush()?;
                }
            }
            Ok(())
        })?;
        let counts = commenter.finish()?;
        if counts.commented_before > 0 {
            console.warn(format_args!(
                "an earlier run has commented on {}; those comments are kept, and may be about another device",
                count(counts.commented_before, "packet")
            ));
        }
        let name = match self.output == Path::new("-") {
            true => "standard output".into(),
            false => self.output.display().to_string(),
        };
        let (packets, commented) = (count(counts.written, "packet"), counts.commented);
        Ok((summaries, format!("{name}: {packets} written, {commented} with a comment")))
    }
}
