//! `cellbar usim`, and the options by which other commands get a profile.

use std::error::Error;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::base::Plmn;
use crate::capture::{self, Options, Reader};
use crate::cli::console::{Console, Exit};
use crate::cli::inputs::name;
use crate::usim::{Nas, Profile};

const EXAMPLES: &str = "\
Examples:
  cellbar usim card.toml
  cellbar usim pysim-export.txt > card.toml
  cellbar usim at-transcript.txt --format json";

/// Show what is understood of a profile or card dump
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Usim {
    /// A profile, pySim's output, an AT log or Nordic trace, or srsUE's or UERANSIM's configuration; `-` for standard input
    file: PathBuf,
    /// How to show it; either form reads back as a profile
    #[arg(long, value_enum, default_value_t = Format::Toml, ignore_case = true)]
    format: Format,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    Toml,
    Json,
}

impl Usim {
    pub(crate) fn run(self, console: &Console) -> io::Result<()> {
        match (read(console, &self.file), self.format) {
            (Some(profile), Format::Toml) => console.print(profile.to_toml()),
            (Some(profile), Format::Json) => console.print_json(&profile),
            (None, _) => Ok(()),
        }
    }
}

/// Reads a profile, or reports why it cannot.
fn read(console: &Console, path: &Path) -> Option<Profile> {
    let profile = profile_in(console.open(path)?, |error| {
        console.warn(format_args!("{}: {error}", name(path)))
    });
    profile
        .inspect_err(|error| console.error(Exit::Unusable, format_args!("{}: {error}", name(path))))
        .ok()
}

/// The profile in a text, or the card that the AT packets of a capture show. Packets that cannot be read
/// are warned of once.
fn profile_in(
    mut source: impl Read,
    warn: impl FnOnce(capture::Error),
) -> Result<Profile, Box<dyn Error>> {
    let mut start = Vec::new();
    source.by_ref().take(Profile::MAX_INPUT as u64 + 1).read_to_end(&mut start)?;
    let reader = Reader::new(start.as_slice().chain(source), Options::default());
    let Some(capture) = reader.ok().filter(|reader| reader.summary().is_capture) else {
        return Ok(Profile::parse(&start)?);
    };
    let mut warn = Some(warn);
    let frames =
        capture.filter_map(|next| next.map_err(|error| warn.take().map(|warn| warn(error))).ok());
    Ok(Profile::from_frames(frames)?)
}

/// A profile from a file, from flags, or from both. A flag overrides the file.
#[derive(Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "The device")]
pub(crate) struct ProfileOptions {
    /// A profile or a card dump
    #[arg(long, value_name = "FILE")]
    usim: Option<PathBuf>,
    /// The card's IMSI
    #[arg(long)]
    imsi: Option<String>,
    /// How many digits of the IMSI are the MNC [default: as usual in its country]
    #[arg(long, value_name = "2|3", requires = "imsi", value_parser = clap::value_parser!(u8).range(2..=3))]
    mnc_length: Option<u8>,
    /// The card's access classes: one of 0 to 9, and any of 11 to 15
    #[arg(long, value_name = "N", value_delimiter = ',', value_parser = access_class)]
    access_class: Vec<u8>,
    /// The card's equivalent home networks
    #[arg(long, value_name = "MCC-MNC", value_delimiter = ',')]
    ehplmn: Vec<Plmn>,
    /// The operator's choice of networks for roaming, best first
    #[arg(long, value_name = "MCC-MNC", value_delimiter = ',')]
    operator_plmn: Vec<Plmn>,
    /// The device is configured for extended access barring
    #[arg(long, overrides_with = "no_eab")]
    eab: bool,
    /// The device is not configured for extended access barring
    #[arg(long)]
    no_eab: bool,
    /// The device is configured for NAS signalling low priority
    #[arg(long)]
    low_priority: bool,
}

fn access_class(text: &str) -> Result<u8, &'static str> {
    match text.trim().parse() {
        Ok(10) => Err("no card holds class 10; ask with --attempt emergency"),
        Ok(class @ ..16) => Ok(class),
        _ => Err("a class is 0 to 9, or 11 to 15"),
    }
}

impl ProfileOptions {
    /// Whether anything was said of the device.
    pub(crate) fn is_given(&self) -> bool {
        *self != Self::default()
    }

    /// The profile, or `None` after reporting why there is none. If nothing was said of the device, it
    /// is an ordinary subscriber of whom nothing else is known.
    pub(crate) fn profile(&self, console: &Console) -> Option<Profile> {
        if !self.is_given() {
            return Some(Profile { nas: Nas::UNTOLD, ..Profile::default() });
        }
        let mut profile = match &self.usim {
            Some(path) => read(console, path)?,
            None => Profile::default(),
        };
        if let Some(imsi) = &self.imsi {
            let set = profile.set_imsi(imsi, self.mnc_length);
            set.inspect_err(|error| console.error(Exit::Unusable, format_args!("--imsi: {error}")))
                .ok()?;
        }
        if !self.access_class.is_empty() {
            profile.access_classes = Some(self.access_class.iter().copied().collect());
        }
        for (list, given) in [
            (&mut profile.ehplmn, &self.ehplmn),
            (&mut profile.operator_plmns, &self.operator_plmn),
        ] {
            if !given.is_empty() {
                list.clone_from(given);
            }
        }
        if self.eab || self.no_eab {
            profile.nas.eab = Some(self.eab);
        }
        if self.low_priority {
            profile.nas.low_priority = Some(true);
        }
        profile.warnings().iter().for_each(|warning| console.note(warning));
        Some(profile)
    }
}
