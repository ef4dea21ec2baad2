//! `cellbar encode`.

use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use crate::base::frame::Frame;
use crate::capture::{JsonReader, PcapWriter};
use crate::cli::console::{Console, Exit};
use crate::cli::inputs::name;

const EXAMPLES: &str = r#"Examples:
  cellbar decode lte-sib14:4040 --format json | sed 's/"a"/"b"/' | cellbar encode
  echo '{"channel":"lte-sib14","value":{"eab-PerRSRP-r15":"thresh2"}}' | cellbar encode
  cellbar encode messages.json --pcap messages.pcap"#;

/// Turn the JSON of `decode` back into messages
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Encode {
    /// JSON records with "channel" and "value", or `-` for standard input
    #[arg(default_value = "-")]
    file: PathBuf,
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
        let mut reader = JsonReader::new(BufReader::new(source));
        let frames = reader.by_ref().filter_map(|next| {
            let exit = |fatal| if fatal { Exit::Unusable } else { Exit::Failed };
            next.inspect_err(|error| {
                console.error(exit(error.fatal), format_args!("{input}: {error}"))
            })
            .ok()
        });
        match &self.pcap {
            Some(path) => write_capture(console, &input, frames, path)?,
            None => self.print(console, frames)?,
        }
        if console.exit() == Exit::Failed && !reader.has_read_a_record() {
            console.fail(Exit::Unusable);
        }
        Ok(())
    }

    fn print(&self, console: &Console, frames: impl Iterator<Item = Frame>) -> io::Result<()> {
        let mut has_times = false;
        for Frame { channel, bytes, time, .. } in frames {
            has_times |= !time.is_zero();
            if self.times {
                console.print(format_args!("@{} ", time.as_secs_f64()))?;
            }
            console.print(format_args!("{channel} {}\n", hex::encode(bytes)))?;
        }
        if has_times && !self.times {
            console.note("the records' times are left out; --times keeps them");
        }
        Ok(())
    }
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
