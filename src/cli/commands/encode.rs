//! `cellbar encode`.

use std::fmt::Display;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use crate::base::channel::Channel;
use crate::base::frame::Frame;
use crate::capture::{JsonReader, Options, PcapWriter, Reader, hex_line, recognise_records};
use crate::cli::console::{Console, Exit};
use crate::cli::inputs::name;
use crate::message::Decoder;

const EXAMPLES: &str = r#"Examples:
  cellbar decode lte-sib14:4040 --format json | sed 's/"a"/"b"/' | cellbar encode
  echo '{"channel":"lte-sib14","value":{"eab-PerRSRP-r15":"thresh2"}}' | cellbar encode
  cellbar encode messages.json --pcap messages.pcap
  cellbar encode copied-from-wireshark.txt"#;

/// Turn the JSON of `decode`, or another tool's decoded text, into messages
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Encode {
    /// JSON records with "channel" and "value", decoded text, or `-` for standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// The channel of decoded text that does not show its own
    #[arg(long = "as", value_name = "CHANNEL")]
    channel: Option<Channel>,
    /// Write a capture that Wireshark dissects, in place of CHANNEL HEX lines
    #[arg(long, value_name = "OUT")]
    pcap: Option<PathBuf>,
    /// Start each line with its time, as @SECONDS
    #[arg(long, conflicts_with = "pcap")]
    times: bool,
}

impl Encode {
    pub(crate) fn run(self, console: &Console) -> io::Result<()> {
        let Some(source) = console.open(&self.file) else {
            return Ok(());
        };
        let input = name(&self.file);
        let (is_records, source) = match recognise_records(source) {
            Ok(recognised) => recognised,
            Err(error) => {
                console.error(Exit::Unusable, format_args!("{input}: {error}"));
                return Ok(());
            }
        };
        let report = |fatal: bool, error: &dyn Display| {
            console.error(
                if fatal { Exit::Unusable } else { Exit::Failed },
                format_args!("{input}: {error}"),
            );
        };
        let has_read_any = if is_records {
            let mut reader = JsonReader::new(BufReader::new(source));
            let frames = reader
                .by_ref()
                .filter_map(|next| next.inspect_err(|error| report(error.fatal, error)).ok());
            self.write(console, &input, frames)?;
            reader.has_read_a_record()
        } else {
            let reader = Reader::new(source, Options { channel: self.channel });
            let Ok(mut reader) = reader.inspect_err(|error| report(true, error)) else {
                return Ok(());
            };
            let frames = reader
                .by_ref()
                .filter_map(|next| next.inspect_err(|error| report(error.is_fatal(), error)).ok());
            let frames = frames.filter(|frame| {
                let gap =
                    what_is_lacking(frame).map(|gap| format!("message {}: {gap}", frame.number));
                gap.inspect(|gap| report(false, gap)).is_none()
            });
            self.write(console, &input, frames)?;
            if reader.summary().frames + reader.summary().failed == 0 {
                report(true, &"there is no message to encode");
            }
            reader.summary().frames > 0
        };
        if console.exit() == Exit::Failed && !has_read_any {
            console.fail(Exit::Unusable);
        }
        Ok(())
    }

    fn write(
        &self,
        console: &Console,
        input: &str,
        frames: impl Iterator<Item = Frame>,
    ) -> io::Result<()> {
        match &self.pcap {
            Some(path) => write_capture(console, input, frames, path),
            None => self.print(console, frames),
        }
    }

    fn print(&self, console: &Console, frames: impl Iterator<Item = Frame>) -> io::Result<()> {
        let mut has_times = false;
        for Frame { channel, bytes, time, .. } in frames {
            has_times |= !time.is_zero();
            if self.times {
                console.print(format_args!("@{} ", time.as_secs_f64()))?;
            }
            console.print(format_args!("{}\n", hex_line(channel, &bytes)))?;
        }
        if has_times && !self.times {
            console.note("the records' times are left out; --times keeps them");
        }
        Ok(())
    }
}

/// Why the octets of a frame are not the whole of the text that they were rebuilt from.
fn what_is_lacking(frame: &Frame) -> Option<String> {
    let rebuilt = frame.rebuilt.as_ref()?;
    if rebuilt.is_cut_short() {
        let record = Decoder::new().decode(frame.clone()).next()?;
        return record.tree.error().map(|error| format!("{}: {}", error.path, error.message));
    }
    let unknown = rebuilt.unknown_names.first().map(|path| format!("{path}: unknown name"));
    let undescribed = rebuilt.undescribed.first();
    unknown.or_else(|| {
        undescribed.map(|path| {
            format!("{path}: cellbar knows this part by name only, and cannot encode it")
        })
    })
}

fn write_capture(
    console: &Console,
    input: &str,
    frames: impl Iterator<Item = Frame>,
    path: &Path,
) -> io::Result<()> {
    console.create(path, |sink| {
        let mut writer = PcapWriter::new(sink).map_err(io::Error::other)?;
        for frame in frames {
            match writer.write(&frame) {
                Err(error) if error.is_fatal() => return Err(io::Error::other(error)),
                Err(error) => console
                    .error(Exit::Failed, format_args!("{input}: record {}: {error}", frame.number)),
                Ok(()) => {}
            }
        }
        writer.finish().map(drop).map_err(io::Error::other)
    })
}
