//! Files that belong to another option or command. No error here quotes the text.

use crate::base::secrets::is_secret_name;
use crate::capture::{Error, ErrorKind};
use crate::usim::is_dump_line;

/// Keys that only a profile or a card dump has.
const CARD_KEYS: [&str; 11] = [
    "imsi",
    "iccid",
    "mnc_length",
    "hplmn",
    "ehplmn",
    "access_classes",
    "operator_plmns",
    "forbidden_plmns",
    "mps",
    "mcs",
    "files",
];

/// The fatal error for a trimmed line that shows such a file. Weaker signs count only `at_start`,
/// before any message.
pub(super) fn refusal(line: &str, at_start: bool) -> Option<Error> {
    let line = line.split('#').next().unwrap_or(line).trim_end();
    let is_record = line.starts_with(['{', '[', '"']) && line.contains("\"channel\":");
    let error = if is_record {
        Error::of_kind(ErrorKind::UnknownFormat, "this is JSON as `decode` writes it")
            .detail("turn it into hex with `cellbar encode`")
    } else if is_dump_line(line) || holds_secret(line) || at_start && opens_card(line) {
        Error::of_kind(ErrorKind::UnknownFormat, "this is a profile or card dump, not messages")
            .detail("give it after --usim")
    } else {
        return None;
    };
    Some(error.fatal())
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Each name that stands before `=` or `:`, with the text after the sign.
fn assignments(line: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut start = 0;
    line.match_indices(['=', ':']).filter_map(move |(sign, _)| {
        let before = line[start..sign].trim_end();
        start = sign + 1;
        let array = before.strip_suffix(']').and_then(|sized| sized.rsplit_once('['));
        let before = array.map_or(before, |(name, _)| name).trim_end_matches(['"', '\'']);
        Some((before.rsplit(|c| !is_in_name(c)).next()?, &line[start..]))
    })
}

fn holds_secret(line: &str) -> bool {
    // A log's `k=1` or `op: read` is no secret.
    let may_be_key = |value: &str| {
        let mut words = value.trim_start().split(' ');
        let word = words.next().unwrap_or_default();
        let is_octet = word.len() == 2 && words.next().is_some_and(|next| next.len() == 2);
        is_octet
            || word.is_empty()
            || word.contains(|c: char| !c.is_ascii_alphanumeric() && c != ',')
            || word.bytes().filter(u8::is_ascii_hexdigit).count() >= 4
    };
    let mut pairs = assignments(line).chain(line.split_once(char::is_whitespace));
    pairs.any(|(name, value)| is_secret_name(name) && may_be_key(value))
}

/// Whether the line is one that profiles and dumps have ahead of what proves them.
fn opens_card(line: &str) -> bool {
    const OPENINGS: [&str; 5] = ["AT+", "at+", "Reading ...", "Using PC/SC", "version = "];
    let is_section = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(is_in_name)
            && !name.chars().all(|c| c.is_ascii_hexdigit())
    };
    let is_card_key = |name: &str| {
        name.starts_with("EF_") || CARD_KEYS.iter().any(|key| key.eq_ignore_ascii_case(name))
    };
    let is_setting = line.starts_with(['{', '"'])
        || line.split(['=', ':']).next().is_some_and(|key| key.trim_end().chars().all(is_in_name));
    OPENINGS.iter().any(|opening| line.starts_with(opening))
        || line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).is_some_and(is_section)
        || is_setting && assignments(line).any(|(name, _)| is_card_key(name))
}
