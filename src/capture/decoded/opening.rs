//! Tells where a decoded text begins, and in which notation.
//!
//! Braces also surround arrays of octets, and `sib2` is also a channel, so the first line may not be
//! enough. What settles it is a name from the wire tables in a place where no hex could have one.

use super::braces::{Token, token};
use super::margin::{Margin, indentation};
use super::node::Kind;
use super::printout::{Notation, Printout};
use super::types::{is_inner_name, is_outermost_type, is_part_name};
use super::wireshark::split_line;
use super::xml::PACKET;

/// How many lines with text are looked at before it is decided that no decoded text begins.
const MOST_LINES: usize = 6;

/// Whether a decoded text begins in the first of some lines.
pub(crate) enum Opening {
    No,
    /// The next line will tell.
    Undecided,
    Yes {
        /// Where in the line it begins.
        start: usize,
        /// It has taken the first line.
        printout: Box<Printout>,
    },
}

/// Looks at a line, and at those after it that have arrived.
pub(crate) fn opening<'a>(first: &'a str, later: impl Iterator<Item = &'a str>) -> Opening {
    let yes = |start, notation| Opening::Yes {
        start,
        printout: Box::new(Printout::new(first, start, notation)),
    };
    let has_bracket = first.contains(['{', '<']);
    let last_word = first.split_whitespace().next_back().unwrap_or_default();
    if !has_bracket
        && last_word.bytes().all(|byte| byte.is_ascii_hexdigit())
        && !first.contains(" on wire")
    {
        return Opening::No;
    }
    if let Some((start, notation)) = xml(first).or_else(|| wireshark_title(first)) {
        return yes(start, notation);
    }
    let Some(start) = start_of_value(first) else {
        return Opening::No;
    };
    let later: Vec<&str> = later.filter(|line| !line.trim().is_empty()).collect();
    let mut margin = Margin::new(&first[..start]);
    later.first().into_iter().for_each(|second| margin.narrow_to(second));
    let strip = |line: &'a str| margin.strip(line).unwrap_or(line);
    if let Some(second) = later.first().filter(|_| !has_bracket)
        && is_field_under(strip(first), strip(second))
    {
        return yes(start, Notation::WiresharkField);
    }
    match is_value([&first[start..]].into_iter().chain(later.iter().copied().map(strip))) {
        Some(true) => yes(start, Notation::Braces),
        None if later.len() < MOST_LINES => Opening::Undecided,
        // A line of Wireshark's tree is known by the one under it.
        Some(false) if later.is_empty() && !has_bracket => Opening::Undecided,
        _ => Opening::No,
    }
}

fn xml(line: &str) -> Option<(usize, Notation)> {
    let (start, name) = line.match_indices('<').take(8).find_map(|(start, _)| {
        let name = line[start + 1..].split(['>', ' ']).next()?;
        let is_pdml = [PACKET, "pdml", "/pdml"].contains(&name);
        let is_xer = line[start + 1 + name.len()..].starts_with('>')
            && !name.starts_with('/')
            && is_part_name(name);
        (is_pdml || is_xer).then_some((start, if is_pdml { PACKET } else { name }))
    })?;
    Some((start, Notation::Xml(name.into())))
}

/// The line that Wireshark puts above a packet, or above its RRC message.
fn wireshark_title(line: &str) -> Option<(usize, Notation)> {
    if let Some((before, _)) = line.split_once(" on wire") {
        return Some((before.rfind("Frame ")?, Notation::WiresharkPacket));
    }
    let before = line.trim_end().strip_suffix("Radio Resource Control (RRC) protocol")?;
    let before = before.strip_suffix("LTE ").or(before.strip_suffix("NR ")).unwrap_or(before);
    Some((before.len(), Notation::WiresharkProtocol))
}

/// Where a value would start in the line: at the words in front of its first bracket, from the first that
/// is one of our names, or else at the bracket.
fn start_of_value(line: &str) -> Option<usize> {
    let is_inside = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    if let Some((before, _)) = line.split_once("::=") {
        // Both the value's name and its type stand before the sign.
        let before_type = before.trim_end().trim_end_matches(is_inside);
        let is_named = before_type.trim_end().ends_with(|c: char| c.is_ascii_alphanumeric());
        let before_name = before_type.trim_end().trim_end_matches(is_inside);
        let has_name =
            is_named && line[before_name.len()..].starts_with(|c: char| c.is_ascii_lowercase());
        return Some(if has_name { before_name.len() } else { before_type.len() });
    }
    let brace = line.find('{');
    let mut rest = line[..brace.unwrap_or(line.len())].trim_end();
    let mut start = brace;
    if let Some(before) = rest.strip_suffix('[') {
        (rest, start) = (before, Some(before.len()));
    } else if let Some((before, index)) =
        rest.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("))
    {
        // Wireshark's `message: c1 (0)`.
        rest = if index.parse::<u8>().is_ok() { before } else { rest };
    }
    for _ in 0..8 {
        rest = rest.trim_end_matches([' ', '\t', ':', '=', '"']);
        let before = rest.trim_end_matches(is_inside);
        let word = &rest[before.len()..];
        if !word.starts_with(|c: char| c.is_ascii_alphabetic()) {
            break;
        }
        if is_part_name(word) {
            start = Some(before.strip_suffix('"').unwrap_or(before).len());
        }
        rest = before;
    }
    start
}

/// Whether the lines are a field of Wireshark's tree, and one inside it.
fn is_field_under(first: &str, second: &str) -> bool {
    let ((outer, first), (inner, second)) = (indentation(first), indentation(second));
    let name = split_line(second).1;
    let is_inside = is_inner_name(name)
        || name == "Item 0"
        || name.starts_with("plmn-")
        || name.starts_with("ac-");
    inner > outer && is_part_name(split_line(first).1) && is_inside
}

/// Whether the lines begin a value in braces. `None` if they end before that shows.
fn is_value<'a>(lines: impl Iterator<Item = &'a str>) -> Option<bool> {
    let (mut is_named, mut is_open, mut is_assigned, mut goes_on) = (false, false, false, true);
    for mut line in lines {
        let mut is_first = true;
        while let Some((token, rest)) = token(line) {
            match token {
                Token::Open(_) if is_assigned => return Some(true),
                Token::Open(_) => is_open = true,
                Token::Value(Kind::Name, name) if is_open => {
                    let is_hex = name.bytes().all(|byte| byte.is_ascii_hexdigit());
                    // srsRAN's configuration has such keys as `intra_freq_reselection`.
                    let is_setting = name.contains('_') && !name.contains(char::is_uppercase);
                    let is_known = is_inner_name(name) && !is_setting
                        || is_outermost_type(name)
                        || ["_index", "_source"].contains(&name);
                    return Some(
                        is_known || is_named && !is_hex && name.contains(char::is_uppercase),
                    );
                }
                // A definition, such as `Paging ::= SEQUENCE {`, is no value.
                Token::Value(Kind::Name, name)
                    if is_assigned && name.starts_with(char::is_uppercase) =>
                {
                    return Some(false);
                }
                Token::Value(Kind::Name, name) if goes_on || !is_first => {
                    is_named |= is_part_name(name)
                }
                Token::Assignment => is_assigned = true,
                Token::Colon => {}
                _ => return Some(false),
            }
            (line, is_first, goes_on) =
                (rest, false, matches!(token, Token::Colon | Token::Assignment));
        }
    }
    None
}
