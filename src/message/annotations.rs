//! The keys of the JSON form that start with `_`.
//!
//! Ours hold what an exact encoding needs, and any other is the user's own remark. A misspelt one of ours
//! would pass for a remark, and its bits would be lost in silence.

use serde_json::Value as Json;

use crate::base::text::{printable, unknown_name};
use crate::codec::tree::EncodeError;

/// Ours, with 1 for any number.
const KEYS: [&str; 10] = [
    "_raw",
    "_bits",
    "_padding",
    "_padding_1",
    "_addition_1",
    "_additions",
    "_pseudo_length",
    "_octets",
    "_spare",
    "_assumed",
];

/// Refuses a key, at any depth, that is nearly one of ours.
pub(super) fn check(value: &Json) -> Result<(), EncodeError> {
    match value {
        Json::Array(elements) => elements.iter().enumerate().try_for_each(|(index, element)| {
            check(element).map_err(|error| error.within(&format!("[{index}]")))
        }),
        Json::Object(members) => members
            .iter()
            .try_for_each(|(key, member)| {
                let checked = match key.starts_with('_').then(|| meant_by(key)) {
                    Some(Some(ours)) => {
                        Err(EncodeError::unknown_name(unknown_name("key", key, [ours])))
                    }
                    Some(None) => Ok(()),
                    None => check(member),
                };
                checked.map_err(|error| error.within(&printable(key)))
            })
            .and_then(|()| check_raw(members)),
        _ => Ok(()),
    }
}

/// The keys inside one of ours, as in `"_padding": {"_raw": "80", "_bits": 1}`.
fn check_raw(members: &serde_json::Map<String, Json>) -> Result<(), EncodeError> {
    let mut ours =
        members.iter().filter(|(key, member)| key.starts_with('_') && member.get("_raw").is_some());
    ours.try_for_each(|(key, member)| check(member).map_err(|error| error.within(&printable(key))))
}

/// The key of ours that this one misspells or shortens.
fn meant_by(key: &str) -> Option<&'static str> {
    let stem = key.trim_end_matches(|c: char| c.is_ascii_digit());
    let key = if stem.len() < key.len() { format!("{stem}1") } else { key.to_owned() };
    if KEYS.contains(&key.as_str()) || key.len() > 20 {
        return None;
    }
    let key = key.to_ascii_lowercase();
    let distance = |ours: &&str| strsim::damerau_levenshtein(&key, ours);
    let is_near = |ours: &&str| {
        distance(ours) <= if ours.len() > 7 { 2 } else { 1 }
            || key.len() > 3 && ours.starts_with(&key)
    };
    KEYS.into_iter().filter(is_near).min_by_key(distance)
}
