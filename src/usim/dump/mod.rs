//! Card dumps: what other tools print or store about a USIM.
//!
//! A dump may hold the card's keys. Its readers keep only the files of [`crate::base::Ef`], and
//! no error or note quotes the dump.

mod crsm;
mod location;
mod pysim_json;
mod pysim_read;
mod pysim_shell;
mod shown;
mod srsue;

use super::Profile;
use crate::base::config::Error;

pub(super) use pysim_json::{is_fsdump, read_fsdump};

/// Reads a line-based dump. `None` if the text is of no known kind.
pub(super) fn read(text: &str) -> Option<Result<Profile, Error>> {
    // A profile's comments may well quote a dump.
    let lines = || text.lines().map(without_comment);
    Some(if lines().any(pysim_shell::is_select) {
        pysim_shell::read(text)
    } else if lines().any(crsm::is_mentioned) {
        crsm::read(text)
    } else if lines().any(srsue::is_usim_header) {
        srsue::read(text)
    } else if pysim_read::recognises(lines()) {
        pysim_read::read(text)
    } else {
        return None;
    })
}

/// Whether a trimmed line without its comment shows a dump of some kind.
pub(crate) fn is_dump_line(line: &str) -> bool {
    pysim_shell::is_select(line)
        || crsm::is_mentioned(line)
        || srsue::is_usim_header(line)
        || pysim_read::recognises([line].into_iter())
}

fn without_comment(line: &str) -> &str {
    line.split_once('#').map_or(line, |(code, _)| code).trim()
}

fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines())
}

/// Whether a tool's complaint holds a status word that means "file not found".
fn says_not_found(complaint: &str) -> bool {
    // TS 102 221 10.2.1 for a UICC, and TS 51.011 9.4 for a SIM.
    let is_not_found = |word: &str| word.eq_ignore_ascii_case("6a82") || word == "9404";
    complaint.split(|c: char| !c.is_ascii_alphanumeric()).any(is_not_found)
}
