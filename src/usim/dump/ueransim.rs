//! UERANSIM's configuration of a UE. It is YAML, of which only the keys below are read: each occurs once,
//! with a plain value.

use std::collections::BTreeMap;

use super::{numbered_lines, without_comment};
use crate::base::config::Error;
use crate::base::{AccessClasses, Plmn};
use crate::usim::profile::imsi::Imsi;
use crate::usim::{Nas, Profile};

const SPECIAL_CLASSES: [(&str, u8); 5] =
    [("class11", 11), ("class12", 12), ("class13", 13), ("class14", 14), ("class15", 15)];
const OTHER_KEYS: [&str; 6] = ["supi", "mcc", "mnc", "mps", "mcs", "normalClass"];

/// The keys and values of a line, which has several if it is in braces.
fn pairs(line: &str) -> impl Iterator<Item = (&str, &str)> {
    let pairs = line.split(['{', '}', ',']).filter_map(|pair| pair.split_once(':'));
    pairs.map(|(key, value)| (unquoted(key), unquoted(value)))
}

fn unquoted(text: &str) -> &str {
    text.trim().trim_matches(['"', '\'', '‘', '’', '“', '”'])
}

pub(super) fn is_own_key(line: &str) -> bool {
    let key = line.split_once(':').map_or("", |(key, _)| key.trim_end());
    ["supi", "uacAcc", "gnbSearchList"].iter().any(|own| own.eq_ignore_ascii_case(key))
}

/// Whether the line gives the SUPI exactly as the configuration does, and not as a log might.
pub(super) fn is_supi(line: &str) -> bool {
    line.strip_prefix("supi:").is_some_and(|value| unquoted(value).starts_with("imsi-"))
}

/// The line and value of each key that is read.
struct Settings<'a>(BTreeMap<&'static str, (usize, &'a str)>);

impl<'a> Settings<'a> {
    fn of(text: &'a str) -> Result<Self, Error> {
        let mut settings = BTreeMap::new();
        for (number, line) in numbered_lines(text) {
            for (key, value) in pairs(without_comment(line)) {
                let mut keys = OTHER_KEYS.into_iter().chain(SPECIAL_CLASSES.map(|(key, _)| key));
                if let Some(key) = keys.find(|known| known.eq_ignore_ascii_case(key))
                    && settings
                        .insert(key, (number, value))
                        .is_some_and(|(_, earlier)| earlier != value)
                {
                    let message =
                        format!("`{key}` is given twice; give the configuration of one UE");
                    return Err(Error::new(number, message));
                }
            }
        }
        Ok(Self(settings))
    }

    /// The error of `parse` continues a sentence that starts with the key.
    fn read<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&'a str) -> Result<T, String>,
    ) -> Result<Option<T>, Error> {
        let Some(&(number, value)) = self.0.get(key) else { return Ok(None) };
        parse(value).map(Some).map_err(|cause| Error::new(number, format!("`{key}` {cause}")))
    }

    fn is_on(&self, key: &str) -> Result<bool, Error> {
        let flag = self.read(key, |value| match &*value.to_ascii_lowercase() {
            "true" | "yes" | "on" => Ok(true),
            "false" | "no" | "off" => Ok(false),
            _ => Err("must be true or false".into()),
        })?;
        Ok(flag == Some(true))
    }

    fn classes(&self) -> Result<Option<AccessClasses>, Error> {
        let normal = self.read("normalClass", |value| {
            value
                .parse()
                .ok()
                .filter(|class: &u8| *class <= 9)
                .ok_or_else(|| "must be 0 to 9".into())
        })?;
        let mut classes = Vec::from_iter(normal);
        for (key, class) in SPECIAL_CLASSES {
            classes.extend(self.is_on(key)?.then_some(class));
        }
        Ok((!classes.is_empty()).then(|| classes.into_iter().collect()))
    }

    fn imsi(&self) -> Result<Option<Imsi>, Error> {
        self.read("supi", |value| match value.split_once('-') {
            Some((kind, digits)) if kind.eq_ignore_ascii_case("imsi") => Imsi::new(digits),
            _ => Err("must be `imsi-` and the digits".into()),
        })
    }

    fn home(&self, imsi: Option<&Imsi>) -> Result<Option<Plmn>, Error> {
        let Some((_, mcc)) = self.0.get("mcc") else { return Ok(None) };
        self.read("mnc", |mnc| match format!("{mcc}-{mnc}").parse() {
            Ok(home) if imsi.is_none_or(|imsi| imsi.starts_with(home)) => Ok(home),
            Ok(_) => Err("and `mcc` are not the start of the IMSI in `supi`".into()),
            Err(_) => Err("must have 2 or 3 digits, and `mcc` 3".into()),
        })
    }
}

pub(super) fn read(text: &str) -> Result<Profile, Error> {
    let settings = Settings::of(text)?;
    let imsi = settings.imsi()?;
    let mut profile = Profile {
        hplmn: settings.home(imsi.as_ref())?,
        access_classes: settings.classes()?,
        mps: settings.is_on("mps")?,
        mcs: settings.is_on("mcs")?,
        nas: Nas::UNTOLD,
        ..Profile::default()
    };
    if let Some(imsi) = imsi {
        profile.adopt_imsi(&imsi, profile.hplmn.map(Plmn::mnc_length));
    }
    if profile.hplmn.is_none() && profile.access_classes.is_none() {
        return Err(Error::new(
            None,
            "this UERANSIM configuration has no `supi`, `mcc` or `uacAcc`",
        ));
    }
    let remark = "UERANSIM's configuration has no PLMN lists: they are taken to be empty";
    profile.origin.remarks.push(remark.into());
    Ok(profile)
}
