//! The two promises: a program written against the first release keeps working, and so do the
//! profiles, fixtures and JSON that were stored with it.
//!
//! `api/` and `v1/` are copies of that release (commit f3037f2), and the output in `v1/` is its own.
//! They are never edited, except to correct a wrong result.

#[cfg(all(feature = "capture", feature = "html"))]
mod api;
#[cfg(feature = "cli")]
mod commands;

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use cellbar::fixture::Fixture;
use cellbar::*;
use serde_json::Value as Json;

/// Keys whose values are sentences, which may be reworded.
const SENTENCES: [&str; 6] = ["reason", "result", "lifts", "needs", "given", "trigger"];
/// Keys whose lists may get more items.
const GROWING_LISTS: [&str; 3] = ["steps", "fields", "groups"];

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/v1").join(name)
}

fn text(name: &str) -> String {
    std::fs::read_to_string(stored(name)).unwrap()
}

fn json_lines(text: &str) -> Vec<Json> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn entries(folder: PathBuf) -> impl Iterator<Item = PathBuf> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path())
}

/// Checks that `new` has every key and value of `old`. The error says what is lost.
fn keeps(old: &Json, new: &Json, path: &str) -> Result<(), String> {
    let key = path.rsplit('.').next().unwrap();
    let is_sentence = SENTENCES.contains(&key) || path == ".error.message";
    match (old, new) {
        (Json::Object(old), Json::Object(new)) => old.iter().try_for_each(|(key, old)| {
            let path = format!("{path}.{key}");
            keeps(old, new.get(key).ok_or(format!("{path} is gone"))?, &path)
        }),
        // A list of sentences may be divided differently.
        (Json::Array(old), Json::Array(new)) if is_sentence && old.is_empty() == new.is_empty() => {
            Ok(())
        }
        (Json::Array(old), Json::Array(new)) if GROWING_LISTS.contains(&key) => {
            let mut rest = new.iter();
            let lost = old.iter().find(|old| !rest.any(|new| keeps(old, new, path).is_ok()));
            lost.map_or(Ok(()), |old| Err(format!("{path} no longer has {old}")))
        }
        (Json::Array(old), Json::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).try_for_each(|(old, new)| keeps(old, new, path))
        }
        (Json::String(_), Json::String(_)) if is_sentence => Ok(()),
        _ if old == new => Ok(()),
        _ => Err(format!("{path} was {old}, and is now {new}")),
    }
}

#[test]
fn the_comparison_allows_additions_and_nothing_else() {
    use serde_json::json;
    let old = json!({"verdict": "barred", "reason": "a", "steps": [{"check": "x"}]});
    let grown =
        json!({"verdict": "barred", "reason": "b", "steps": [{}, {"check": "x"}], "new": 1});
    assert_eq!(keeps(&old, &grown, ""), Ok(()));
    for (key, value) in [("verdict", json!("allowed")), ("reason", json!(1)), ("steps", json!([]))]
    {
        let mut changed = old.clone();
        changed[key] = value;
        assert!(keeps(&old, &changed, "").is_err(), "{key}");
    }
    assert!(keeps(&old, &json!({}), "").is_err());
}

#[test]
fn stored_fixtures_pass() {
    let paths: Vec<_> = entries(stored("fixtures")).flat_map(entries).collect();
    assert_eq!(paths.len(), 28);
    for path in paths {
        for report in Fixture::load(&path).and_then(|fixture| fixture.run()).unwrap() {
            assert!(report.passed(), "{}: {}", path.display(), report.failures[0]);
        }
    }
}

#[test]
fn stored_profiles_read_as_they_did() {
    let commands = json_lines(&text("commands.jsonl"));
    let paths: Vec<_> = entries(stored("profiles")).collect();
    assert_eq!(paths.len(), 14);
    for path in paths {
        let name = path.file_name().unwrap().display();
        let arguments = format!("usim profiles/{name} --format json");
        let command = commands.iter().find(|command| command["arguments"] == *arguments).unwrap();
        let profile = Profile::parse(&std::fs::read(&path).unwrap()).unwrap();
        let new = serde_json::to_value(profile).unwrap();
        assert_eq!(keeps(&command["output"][0], &new, ""), Ok(()), "{name}");
    }
}

/// Whether a value has a part that was kept raw. Such a part may since have been described.
fn has_undescribed_part(value: &Json) -> bool {
    let has = |(key, member): (&String, &Json)| {
        key == "_raw" || !key.starts_with('_') && has_undescribed_part(member)
    };
    match value {
        Json::Object(members) => members.iter().any(has),
        Json::Array(items) => items.iter().any(has_undescribed_part),
        _ => false,
    }
}

#[test]
fn stored_messages_encode_and_decode_as_they_did() {
    let records = json_lines(&text("messages.jsonl"));
    assert_eq!(records.len(), 53);
    for record in records {
        let channel: Channel = record["channel"].as_str().unwrap().parse().unwrap();
        let bytes = hex::decode(record["hex"].as_str().unwrap()).unwrap();
        assert_eq!(encode(channel, &record["value"]).as_ref(), Ok(&bytes), "{record}");
        if !has_undescribed_part(&record["value"]) {
            let new = serde_json::to_value(decode(channel, &bytes).unwrap()).unwrap();
            assert_eq!(keeps(&record["value"], &new, ".value"), Ok(()), "{}", record["hex"]);
        }
    }
}

#[test]
fn keywords_keep_their_spelling() {
    fn variant<T: FromStr<Err: Debug> + Debug>(word: &str) -> String {
        format!("{:?}", word.parse::<T>().unwrap())
    }
    for line in text("keywords.txt").lines() {
        let [kind, expected, word] = line.split(' ').collect::<Vec<_>>().try_into().unwrap();
        macro_rules! parse_as {
            ($($kind:ident)+) => {
                match kind {
                    $(stringify!($kind) => variant::<$kind>(word),)+
                    _ => panic!("{line}"),
                }
            };
        }
        let found = parse_as!(
            Attempt Cause Channel Core Coverage Domain EventKind Outcome Radio Roaming Status Timer
        );
        assert_eq!(found, expected);
    }
}
