//! Card dumps: what other tools print or store about a USIM.
//!
//! A dump may hold the card's keys. Its readers keep only the files of [`crate::base::Ef`], and
//! no error or note quotes the dump.

mod at;
mod image;
mod location;
mod pysim_dialogue;
mod pysim_json;
mod pysim_prog;
mod pysim_read;
mod pysim_shell;
mod shown;
mod srsue;
mod ueransim;

use super::Profile;
use crate::base::config::Error;

pub(super) use at::read_lines as read_at_lines;
pub(super) use pysim_json::{is_fsdump, read_fsdump};

/// Reads a line-based dump. `None` if the text is of no known kind.
pub(super) fn read(text: &str) -> Option<Result<Profile, Error>> {
    // A profile's comments may well quote a dump.
    let lines = || text.lines().map(without_comment);
    Some(if lines().any(|line| pysim_dialogue::prompt(line).is_some()) {
        pysim_dialogue::read(text)
    } else if lines().any(pysim_shell::is_select) {
        pysim_shell::read(text)
    } else if lines().any(at::is_about_files) {
        at::read(text)
    } else if lines().any(srsue::is_usim_header) {
        srsue::read(text)
    } else if lines().any(ueransim::is_own_key) {
        ueransim::read(text)
    } else if lines().any(pysim_prog::is_report_line) {
        pysim_prog::read(text)
    } else if pysim_read::recognises(lines()) {
        pysim_read::read(text)
    } else if text.contains(['+', '%']) && at::is_at_log(lines()) {
        at::read(text)
    } else {
        return None;
    })
}

/// Whether a trimmed line without its comment shows a dump. An AT log is not counted as one, since it
/// holds messages too.
pub(crate) fn is_dump_line(line: &str) -> bool {
    pysim_shell::is_select(line)
        || pysim_dialogue::prompt(line).is_some()
        || pysim_prog::is_report_line(line)
        || ueransim::is_supi(line)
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
