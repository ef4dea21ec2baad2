//! `cellbar decode`.

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use crate::cli::console::Console;
use crate::cli::inputs::Inputs;
use crate::cli::summary::tell_all;
use crate::codec::tree::{JsonWriter, hex_into};
use crate::message::{Record, WithValue};
use crate::render::text::style::Ink;
use crate::render::text::{bits, tree};
use crate::render::words::{count, list};

const EXAMPLES: &str = "\
Examples:
  cellbar decode lte-sib14:4040
  cellbar decode --as rrc.si.sib21 a4efc0 --format bits
  cellbar decode drive.pcap --only SIB1,SIB14 --distinct
  tcpdump -U -w - -i lo udp port 4729 | cellbar decode - --format json";

/// How many distinct messages `--distinct` remembers before it starts afresh.
const MOST_DISTINCT: usize = 1 << 20;

/// Show the fields of messages
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Decode {
    #[command(flatten)]
    inputs: Inputs,
    /// How to show them
    #[arg(long, value_enum, default_value_t = Format::Tree, ignore_case = true)]
    format: Format,
    /// Show only these messages, by their names (SIB14, Paging, ...) or channels
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    only: Vec<String>,
    /// Show a message that repeats octet for octet only once
    #[arg(long)]
    distinct: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Fields with their values and meanings
    Tree,
    /// Every bit and what it is for
    Bits,
    /// One object a line, which `encode` reads back
    Json,
}

impl Decode {
    pub(crate) fn run(self, console: &Console) -> io::Result<()> {
        let mut seen = HashSet::new();
        let mut json = (self.format == Format::Json).then(JsonLines::new);
        let (mut shown, mut passed_over) = (0, Vec::new());
        let summaries = self.inputs.read(console, |record| {
            if !self.selects(record, &mut passed_over) {
                return Ok(());
            }
            if seen.len() == MOST_DISTINCT {
                seen.clear();
            }
            if !self.distinct
                || seen.insert(seen.hasher().hash_one((record.frame.channel, &record.frame.bytes)))
            {
                match &mut json {
                    Some(json) => json.print(console, record)?,
                    None => self.show(console, record, shown == 0)?,
                }
                shown += 1;
            }
            Ok(())
        })?;
        if shown == 0 && !passed_over.is_empty() {
            console.note(format_args!(
                "no message is a {}; there are {}",
                self.only.join(" or "),
                list(passed_over)
            ));
        }
        tell_all(console, &summaries);
        Ok(())
    }

    /// Whether `--only` admits a message. `SIB1` admits `SIB1-BR` and `SIB1-NB` too. The names of
    /// other messages are added to `passed_over`.
    fn selects(&self, record: &Record, passed_over: &mut Vec<String>) -> bool {
        if self.only.is_empty() {
            return true;
        }
        let title = record.tree.title();
        // What a BCH block carries is not a message yet.
        let title = title.split('[').next().unwrap_or_default();
        let names =
            title.split('+').flat_map(|name| [name, name.split('-').next().unwrap_or(name)]);
        let mut names = names.chain([record.frame.channel.name(), record.frame.channel.alias()]);
        if names.any(|name| self.only.iter().any(|wanted| wanted.trim().eq_ignore_ascii_case(name)))
        {
            return true;
        }
        for name in title.split('+') {
            if !passed_over.iter().any(|known| known == name) {
                passed_over.push(name.into());
            }
        }
        false
    }

    fn show(&self, console: &Console, record: &Record, is_first: bool) -> io::Result<()> {
        let (style, Record { frame, tree }) = (console.style, record);
        let mut facts = vec![
            frame.channel.to_string() + if frame.guessed { " (guessed)" } else { "" },
            count(frame.bytes.len() as u64, "octet"),
        ];
        facts.extend(
            (!frame.time.is_zero()).then(|| format!("at {:.3} s", frame.time.as_secs_f64())),
        );
        facts.extend(frame.frequency.map(|frequency| format!("ARFCN {frequency}")));
        let plural = if frame.reassembled_from.len() == 1 { "" } else { "s" };
        facts.extend(
            (!frame.reassembled_from.is_empty()).then(|| {
                format!("reassembled from frame{plural} {}", list(&frame.reassembled_from))
            }),
        );
        facts.extend(frame.rebuilt.as_ref().map(|_| "rebuilt from text".into()));
        facts.extend(frame.carried_on().map(|channel| format!("carried on {channel}")));
        let gap = if is_first { "" } else { "\n" };
        console.print(format_args!(
            "{gap}frame {}  {}  {}\n",
            frame.number,
            style.paint(Ink::TITLE, tree.title()),
            style.paint(Ink::FAINT, list(facts))
        ))?;
        match self.format {
            Format::Bits => console.print(bits::table(tree, style))?,
            _ => console.print(tree::fields(tree, style))?,
        }
        match tree.error() {
            Some(error) => {
                let word = if error.cut_short { "CUT SHORT at" } else { "FAILED at" };
                console.print(format_args!("  {} {error}\n", style.paint(Ink::BAD, word)))
            }
            None => Ok(()),
        }
    }
}

/// Prints records as JSON. serde_json writes what is known of the frame, and [`JsonWriter`] its tree.
struct JsonLines {
    writer: JsonWriter,
    hex: Vec<u8>,
}

impl JsonLines {
    fn new() -> Self {
        Self { writer: JsonWriter::new(), hex: Vec::new() }
    }

    fn print(&mut self, console: &Console, record: &Record) -> io::Result<()> {
        let digits = 2 * record.frame.bytes.len();
        self.hex.clear();
        self.hex.resize(digits + 2, b'"');
        hex_into(&record.frame.bytes, &mut self.hex[1..=digits]);
        let value = self.writer.write(&record.tree);
        console.print_with(|out| {
            let mut serializer = Serializer::with_formatter(&mut *out, BytesAreJson);
            WithValue { record, hex: Verbatim(&self.hex), value: Verbatim(value) }
                .serialize(&mut serializer)?;
            out.write_all(b"\n")
        })
    }
}

/// Text that is JSON already. serde_json's own `RawValue` would parse it again to make sure.
struct Verbatim<'a>(&'a [u8]);

impl Serialize for Verbatim<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0)
    }
}

/// Writes a [`Verbatim`] as it is. No other part of a record serializes as bytes.
struct BytesAreJson;

impl Formatter for BytesAreJson {
    fn write_byte_array<W: io::Write + ?Sized>(
        &mut self,
        out: &mut W,
        json: &[u8],
    ) -> io::Result<()> {
        out.write_all(json)
    }
}
