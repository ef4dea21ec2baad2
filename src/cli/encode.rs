//! `cellbar encode`.

use std::io::{self, BufReader};
use std::path::PathBuf;

use super::console::{Console, Exit};
use super::inputs::name;
use crate::capture::{JsonReader, PcapWriter};
use crate::frame::Frame;

const EXAMPLES: &str = r#"Examples:
  cellbar decode lte-sib14:4040 --format json | sed 's/"a"/"b"/' | cellbar encode
  echo '{"channel":"lte-sib14","value":{"eab-PerRSRP-r15":"thresh2"}}' | cellbar encode
  cellbar encode messages.json --pcap messages.pcap"#;

/// Turn the JSON of `decode` back into messages
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Encode {
    /// JSON records with "channel" and "value", or `-` for standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Write a capture that Wireshark dissects, in place of CHANNEL HEX lines
    #[arg(long, value_name = "OUT")]
    pcap: Option<PathBuf>,
}

impl Encode {
    pub(super) fn run(self, console: &Console) -> io::Result<()> {
        let Some(source) = console.open(&self.file) else {
            return Ok(());
        };
        let input = name(&self.file);
        let mut frames = JsonReader::new(BufReader::new(source)).filter_map(|next| {
            let exit = |fatal| if fatal { Exit::Unusable } else { Exit::Failed };
            next.inspect_err(|error| {
                console.error(exit(error.fatal), format_args!("{input}: {error}"))
            })
            .ok()
        });
        let Some(path) = &self.pcap else {
            return frames.try_for_each(|Frame { channel, bytes, .. }| {
                console.print(format_args!("{channel} {}\n", hex::encode(bytes)))
            });
        };
        console.create(path, |sink| {
            let mut writer = PcapWriter::new(sink).map_err(io::Error::other)?;
            for frame in frames {
                match writer.write(&frame) {
                    Err(error) if error.is_fatal() => return Err(io::Error::other(error)),
                    Err(error) => console.error(
                        Exit::Failed,
                        format_args!("{input}: record {}: {error}", frame.number),
                    ),
                    Ok(()) => {}
                }
            }
            writer.finish().map(drop).map_err(io::Error::other)
        })
    }
}
