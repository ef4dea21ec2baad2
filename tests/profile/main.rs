//! Profiles and card dumps, through the public API. Every card here is made up.

mod dumps;
mod files;
mod keys;
mod robustness;
mod sessions;
mod transcripts;

use cellbar::{AccessClasses, Plmn, Profile};

macro_rules! samples {
    ($($name:literal),+) => {
        [$(($name, include_str!(concat!("../data/cards/", $name)))),+]
    };
}

/// One card in every form. The last four cannot tell all of it.
const SAMPLES: [(&str, &str); 13] = samples!(
    "plain.toml",
    "files.toml",
    "export.txt",
    "export-json.txt",
    "fsdump.json",
    "fsdump-json.json",
    "crsm.txt",
    "csim.txt",
    "pysim-session.txt",
    "pysim-read.txt",
    "pysim-prog.txt",
    "ueransim.yaml",
    "ue.conf"
);

fn sample(name: &str) -> &'static str {
    SAMPLES.iter().find(|sample| sample.0 == name).unwrap().1
}

#[track_caller]
fn read(text: &str) -> Profile {
    Profile::parse(text.as_bytes()).unwrap()
}

#[track_caller]
fn error(text: &str) -> String {
    Profile::parse(text.as_bytes()).unwrap_err().to_string()
}

/// Checks that each text is refused with a message that holds the words beside it.
#[track_caller]
fn assert_errors(cases: &[(&str, &str)]) {
    for (text, words) in cases {
        let message = error(text);
        assert!(message.contains(words), "{text}: {message}");
    }
}

fn has_note(profile: &Profile, words: &str) -> bool {
    profile.notes().iter().any(|note| note.contains(words))
}

fn plmns(list: &str) -> Vec<Plmn> {
    let words = list.split_whitespace();
    words.map(|plmn| plmn.parse().unwrap()).collect()
}

fn home(profile: &Profile) -> String {
    profile.hplmn.unwrap().to_string()
}

fn classes(list: &[u8]) -> Option<AccessClasses> {
    Some(list.iter().copied().collect())
}
