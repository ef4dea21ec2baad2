//! The script that pySim-shell's `export` writes: a `select` for each file, then its content.

use super::location::Location;
use super::shown::Shown;
use super::{numbered_lines, pysim_json, says_not_found, without_comment};
use crate::base::config::Error;
use crate::usim::Profile;
use crate::usim::card::File;
use crate::usim::card::files::Content;

pub(super) fn is_select(line: &str) -> bool {
    let (command, path) = split_command(line);
    command.eq_ignore_ascii_case("select") && !path.is_empty() && !path.contains('=')
}

fn split_command(line: &str) -> (&str, &str) {
    let line = line.trim();
    let (command, argument) = line.split_once([' ', '\t']).unwrap_or((line, ""));
    (command, argument.trim())
}

pub(super) fn read(text: &str) -> Result<Profile, Error> {
    let mut shown = Shown::default();
    let mut location = Location::default();
    for (number, line) in numbered_lines(text) {
        let (command, argument) = split_command(line);
        let word = || without_comment(argument).trim_matches(['\'', '"']);
        let (place, content) = match (&*command.to_ascii_lowercase(), location.file()) {
            ("select", _) => {
                location = location.follow(word());
                continue;
            }
            ("#", _) => {
                read_comment(argument, &mut shown);
                continue;
            }
            ("update_binary", Some(place @ (_, ef))) => (place, Content::from_hex(ef, word())),
            ("update_binary_decoded", Some(place @ (_, ef))) => {
                let json = serde_json::from_str(argument.trim_matches('\''));
                let json = json.map_err(|_| "is not valid JSON".to_owned());
                (place, json.and_then(|json| pysim_json::content(ef, &json)))
            }
            _ => continue,
        };
        shown.insert(place, File::new(Some(number), content));
    }
    shown.into_profile("pySim-shell export")
}

/// A file that could not be read leaves `bad file: PATH, CAUSE`.
fn read_comment(comment: &str, shown: &mut Shown) {
    let comment = comment.to_ascii_lowercase();
    if let Some(report) = comment.strip_prefix("bad file:")
        && let Some((path, cause)) = report.trim().split_once([',', ' '])
        && let Some(place) = Location::default().follow(path).file()
        && says_not_found(cause)
    {
        shown.insert_missing(place);
    }
}
