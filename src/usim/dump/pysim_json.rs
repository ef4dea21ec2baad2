//! pySim's JSON: the decoded form of a file, and the document that `fsdump` writes.

use serde_json::Value;

use super::location::{Application, Location};
use super::says_not_found;
use super::shown::Shown;
use crate::base::Ef;
use crate::base::Plmn;
use crate::base::config::Error;
use crate::usim::Profile;
use crate::usim::card::File;
use crate::usim::card::files::{Content, mnc_length};
use crate::usim::profile::imsi::Imsi;

/// A profile in JSON may have `files` too, but keyed by name where these are keyed by path.
pub(in crate::usim) fn is_fsdump(json: &Value) -> bool {
    files(json).any(|(path, _)| path.contains('/') || path == "MF")
}

fn files(json: &Value) -> impl Iterator<Item = (&String, &Value)> {
    json["files"].as_object().into_iter().flatten()
}

pub(in crate::usim) fn read_fsdump(json: &Value) -> Result<Profile, Error> {
    let mut shown = Shown::default();
    add_fsdump(json, &mut shown);
    shown.into_profile("pySim-shell fsdump")
}

pub(super) fn add_fsdump(json: &Value, shown: &mut Shown) {
    for (path, file) in files(json) {
        let Some(place) = Location::default().follow(path).file() else {
            continue;
        };
        if !file["body"].is_null() {
            add(place, &file["body"], None, shown);
        } else if says_not_found(&file["error"].to_string()) {
            shown.insert_missing(place);
        }
    }
}

/// Adds a file from its body, which is hex, `{"raw": hex}` or the decoded form. The decoded forms differ
/// between versions of pySim, so one that is not known costs only that file.
pub(super) fn add(place: (Application, Ef), body: &Value, line: Option<usize>, shown: &mut Shown) {
    let hex = body.as_str().or(body["raw"].as_str());
    match hex.map(|hex| Content::from_hex(place.1, hex)).or_else(|| decoded(place.1, body)) {
        Some(content) => shown.insert(place, File::new(line, content)),
        None => shown.forget(
            place,
            "is in a decoded form that is not known, and is left out; dump the card without --json",
        ),
    }
}

fn decoded(ef: Ef, body: &Value) -> Option<Result<Content, String>> {
    let content = match ef {
        Ef::Imsi => match body.get("imsi")? {
            Value::Null => Content::Blank,
            digits => return Some(Imsi::new(digits.as_str()?).map(Content::Imsi)),
        },
        // Under DF.GSM the fourth byte is an extension, which an old SIM lacks.
        Ef::Ad if body.get("mnc_len").is_none() => match body.get("extensions")? {
            Value::Null => Content::Blank,
            extensions => return decoded(ef, extensions),
        },
        Ef::Ad => match body.get("mnc_len")? {
            Value::Null => Content::Blank,
            length => return Some(mnc_length(length.as_u64()?)),
        },
        Ef::Acc => Content::Classes(flagged(body, "ACC", Value::as_bool)?.into_iter().collect()),
        Ef::Ust => {
            let on = flagged(body, "", |service| service["activated"].as_bool())?;
            Content::Services((1..=u8::MAX).map(|number| on.contains(&number)).collect())
        }
        Ef::Ehplmn | Ef::OplmnWAct | Ef::Fplmn => {
            let used = body.as_array()?.iter().filter(|slot| !slot.is_null());
            Content::Plmns(used.map(plmn).collect::<Option<_>>()?)
        }
        Ef::UacAic => {
            let flags = &body["uac_access_id_config"];
            Content::Identities {
                mps: flags["multimedia_priority_service"].as_bool()?,
                mcs: flags["mission_critical_service"].as_bool()?,
            }
        }
        Ef::NasConfig => return None,
    };
    Some(Ok(content))
}

/// The numbers whose flag is set, in an object keyed by `prefix` and a number. `None` if it has no
/// such key, or a member without a flag.
fn flagged(body: &Value, prefix: &str, flag: fn(&Value) -> Option<bool>) -> Option<Vec<u8>> {
    let number = |key: &str| key.strip_prefix(prefix)?.parse::<u8>().ok();
    let members = body.as_object()?.iter();
    let numbered = members.filter_map(|(key, value)| Some((number(key)?, value)));
    let flags = numbered.map(|(number, value)| Some(flag(value)?.then_some(number)));
    let flags: Vec<_> = flags.collect::<Option<_>>()?;
    (!flags.is_empty()).then(|| flags.into_iter().flatten().collect())
}

/// `None` unless the codes are text, since a number loses the MNC's length. `Some(None)` if they
/// are not decimal.
fn plmn(slot: &Value) -> Option<Option<Plmn>> {
    let (mcc, mnc) = (slot["mcc"].as_str()?, slot["mnc"].as_str()?);
    Some(format!("{mcc}-{mnc}").parse().ok())
}
