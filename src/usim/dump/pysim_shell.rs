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
    read_script(numbered_lines(text), &mut shown);
    shown.into_profile("pySim-shell export")
}

pub(super) fn read_script<'a>(lines: impl Iterator<Item = (usize, &'a str)>, shown: &mut Shown) {
    let mut location = Location::default();
    for (number, line) in lines {
        let (command, argument) = split_command(line);
        let word = || without_comment(argument).trim_matches(['\'', '"']);
        let file = |content| File::new(Some(number), content);
        match (&*command.to_ascii_lowercase(), location.file()) {
            ("select", _) => location = location.follow(word()),
            ("#", _) => read_comment(argument, shown),
            ("update_binary", Some(place @ (_, ef))) => {
                shown.insert(place, file(Content::from_hex(ef, word())))
            }
            ("update_binary_decoded", Some(place)) => {
                match serde_json::from_str(argument.trim_matches('\'')) {
                    Ok(json) => pysim_json::add(place, &json, Some(number), shown),
                    Err(_) => shown.insert(place, file(Err("is not valid JSON".into()))),
                }
            }
            _ => {}
        }
    }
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
