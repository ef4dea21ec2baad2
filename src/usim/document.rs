//! Reads a profile's keys, from TOML or from the JSON form.

use std::collections::BTreeMap;

use super::card::{Card, File, Stated};
use super::profile::Profile;
use super::profile::device::Device;
use super::profile::imsi::Imsi;
use super::profile::nas::Setting;
use crate::base::Ef;
use crate::base::config::{Entry, Error, FromEntry};
use crate::base::{AccessClasses, Plmn};
use crate::usim::card::files::Content;

/// The newest version of the format.
const VERSION: u32 = 1;

/// How TOML, which has no null, spells a setting that is not known.
pub(super) const UNKNOWN: &str = "unknown";

/// The table may be a whole document, or part of another such as a fixture.
impl FromEntry for Profile {
    fn from_entry(entry: &Entry) -> Result<Self, Error> {
        let mut table = entry.table()?;
        table.check_version("profiles", VERSION)?;
        let mnc_length = table.get("mnc_length").map(|entry| entry.integer(2..=3));
        let hplmn = table.get("hplmn");
        let mut stated = Stated {
            imsi: table.read("imsi")?,
            mnc_length: mnc_length.transpose()?,
            hplmn: hplmn.as_ref().map(Entry::read).transpose()?,
            hplmn_line: hplmn.and_then(|entry| entry.line()),
            access_classes: table.read("access_classes")?,
            ehplmn: table.read("ehplmn")?,
            operator_plmns: table.read("operator_plmns")?,
            forbidden_plmns: table.read("forbidden_plmns")?,
            mps: table.read("mps")?,
            mcs: table.read("mcs")?,
            nas: BTreeMap::new(),
        };
        check_placement(entry, table.known())?;
        if let Some(entry) = table.get("nas") {
            stated.nas = nas(&entry)?;
        }
        let device = table.read("device")?.unwrap_or_default();
        let card: Card = table.read("files")?.unwrap_or_default();
        // The JSON form carries its notes, which say nothing that is to be read back.
        table.read::<Vec<String>>("notes")?;
        table.finish()?;
        let profile = card.into_profile(stated)?;
        Ok(Self { device, ..profile })
    }
}

/// Refuses a known key in the wrong table, for which the nearest name there is poor advice.
fn check_placement(profile: &Entry, plain_keys: &[&'static str]) -> Result<(), Error> {
    let groups = [
        (None, plain_keys),
        (Some("nas"), &Setting::ALL.map(|setting| setting.key)),
        (Some("device"), Device::KEYS),
        (Some("files"), &Ef::ALL.map(Ef::name)),
    ];
    for (name, _) in groups {
        let entry = match name {
            Some(name) => profile.table()?.get(name),
            None => Some(profile.clone()),
        };
        let Some(entry) = entry else { continue };
        let mut table = entry.table()?;
        for (home, keys) in groups.into_iter().filter(|(home, _)| *home != name) {
            if let Some((key, stray)) = keys.iter().find_map(|key| Some((key, table.get(key)?))) {
                let message = match home {
                    Some(home) => format!("`{key}` belongs under [{home}]"),
                    None => format!("`{key}` belongs above the profile's tables"),
                };
                return Err(Error::new(stray.line(), message));
            }
        }
    }
    Ok(())
}

fn nas(entry: &Entry) -> Result<BTreeMap<&'static str, Option<bool>>, Error> {
    let mut table = entry.table()?;
    let mut settings = BTreeMap::new();
    for Setting { key, .. } in Setting::ALL {
        let Some(entry) = table.get_nullable(key) else {
            continue;
        };
        let says_unknown = |text: &str| text.trim().eq_ignore_ascii_case(UNKNOWN);
        let value = if entry.is_null() || entry.text().is_ok_and(says_unknown) {
            None
        } else {
            let complaint = |_| entry.error(format_args!("must be true, false or \"{UNKNOWN}\""));
            Some(entry.read().map_err(complaint)?)
        };
        settings.insert(key, value);
    }
    table.finish().map(|()| settings)
}

impl FromEntry for Card {
    fn from_entry(entry: &Entry) -> Result<Self, Error> {
        let mut table = entry.table()?;
        let mut card = Self::default();
        for ef in Ef::ALL {
            if let Some(entry) = table.get(ef.name()) {
                let file = File::new(entry.line(), Content::from_hex(ef, entry.text()?));
                card.files.insert(ef, file);
            }
        }
        table.finish().map(|()| card)
    }
}

impl FromEntry for Imsi {
    fn from_entry(entry: &Entry) -> Result<Self, Error> {
        Self::new(entry.text()?).map_err(|cause| entry.error(cause))
    }
}

impl FromEntry for Plmn {
    fn from_entry(entry: &Entry) -> Result<Self, Error> {
        entry.parse()
    }
}

/// The classes that a card can hold (TS 22.011 4.2).
impl FromEntry for AccessClasses {
    fn from_entry(entry: &Entry) -> Result<Self, Error> {
        let class = |item: Entry| match item.integer(0..=15u8)? {
            10 => Err(item.error("cannot hold 10, which is a cell's flag for emergency calls")),
            class => Ok(class),
        };
        entry.items().map(class).collect()
    }
}
