//! What pySim-read prints: `Label: value`, with a list's entries on the lines below its label.

use std::iter::Peekable;

use super::location::Application;
use super::shown::Shown;
use super::{numbered_lines, says_not_found, without_comment};
use crate::base::Ef;
use crate::base::config::Error;
use crate::usim::Profile;
use crate::usim::card::File;
use crate::usim::card::files::Content;
use crate::usim::profile::imsi::Imsi;

const LABELS: [(&str, Ef); 7] = [
    ("IMSI", Ef::Imsi),
    ("ACC", Ef::Acc),
    ("Administrative data", Ef::Ad),
    ("USIM Service Table", Ef::Ust),
    ("EHPLMN", Ef::Ehplmn),
    ("OPLMNwAcT", Ef::OplmnWAct),
    ("FPLMN", Ef::Fplmn),
];

/// The file that a line's label names, and the rest of the line.
fn labelled(line: &str) -> Option<(Ef, &str)> {
    let (label, value) = line.split_once(':')?;
    let mut labels = LABELS.into_iter();
    let (_, ef) = labels.find(|(known, _)| known.eq_ignore_ascii_case(label.trim()))?;
    Some((ef, value.trim()))
}

/// `imsi:` and `ehplmn:` prove nothing: a profile written with colons for `=` has them too.
pub(super) fn recognises<'a>(mut lines: impl Iterator<Item = &'a str>) -> bool {
    lines.any(|line| {
        line.starts_with("IMSI:")
            || labelled(line).is_some_and(|(ef, _)| !matches!(ef, Ef::Imsi | Ef::Ehplmn))
    })
}

pub(super) fn read(text: &str) -> Result<Profile, Error> {
    let mut shown = Shown::default();
    let mut lines = numbered_lines(text).peekable();
    while let Some((number, line)) = lines.next() {
        read_entry(number, without_comment(line), &mut lines, &mut shown);
    }
    shown.into_profile("pySim-read output")
}

/// Adds the file that a line names, if any. The entries of a list are taken from `lines`.
pub(super) fn read_entry<'a>(
    number: usize,
    line: &str,
    lines: &mut Peekable<impl Iterator<Item = (usize, &'a str)>>,
    shown: &mut Shown,
) {
    let Some((ef, value)) = labelled(line) else {
        return;
    };
    let place = (Application::Usim, ef);
    if value.to_ascii_lowercase().starts_with("can") {
        if says_not_found(value) {
            shown.insert_missing(place);
        }
        return;
    }
    let content = match ef {
        Ef::Imsi if value.eq_ignore_ascii_case("None") => Ok(Content::Blank),
        Ef::Imsi => Imsi::new(value).map(Content::Imsi),
        _ if ef.entry_size().is_some() => {
            let mut hex = value.to_owned();
            while let Some((_, entry)) = lines.next_if(|(_, line)| is_entry(line)) {
                hex.extend([" ", without_comment(entry)]);
            }
            Content::from_hex(ef, &hex)
        }
        _ => Content::from_hex(ef, value),
    };
    shown.insert(place, File::new(Some(number), content));
}

/// Pasting may lose the indent or add one, so an entry is a line of hex, or one word that is no label.
fn is_entry(line: &str) -> bool {
    let line = without_comment(line);
    !line.contains([':', ' ']) || line.chars().all(|c| c == ' ' || c.is_ascii_hexdigit())
}
