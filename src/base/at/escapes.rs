//! The ways in which logs write what cannot stand in a line as it is.

use std::borrow::Cow;

/// How logs write a carriage return or a line feed, in any letter case.
const LINE_ENDS: [&str; 20] = [
    "<cr>", "<lf>", "<ln>", "[cr]", "[lf]", "<0d>", "<0a>", "[0d]", "[0a]", "{0d}", "{0a}",
    "\\\\r", "\\\\n", "\\r", "\\n", "\\x0d", "\\x0a", "^m", "␍", "␊",
];

/// How a shell, a string in a program and a word processor write a quote.
const QUOTES: [&str; 5] = ["\\\\\\\"", "\\\"", "&quot;", "“", "”"];

/// The text with real line ends and quotes in place of the ways to write them, and without
/// the sequences that colour text or move the cursor.
pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    let may_escape =
        |c| matches!(c, '<' | '[' | '{' | '\\' | '^' | '&' | '\t' | '\x1b') || !c.is_ascii();
    if !text.contains(may_escape) {
        return Cow::Borrowed(text);
    }
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((before, candidate)) = rest.find(may_escape).map(|at| rest.split_at(at)) {
        plain.push_str(before);
        if let Some(after) = after_control_sequence(candidate) {
            rest = after;
            continue;
        }
        let after = |escapes: &[&str]| escapes.iter().find_map(|it| strip_start(candidate, it));
        // `^M` is a line end, but not in a maker's command such as `AT^MODE`.
        let is_command = candidate.starts_with('^') && strip_ending(&plain, "AT").is_some();
        let mut characters = candidate.chars();
        let (character, after) = match (after(&LINE_ENDS), after(&QUOTES)) {
            (Some(after), _) if !is_command => (Some('\n'), after),
            (_, Some(after)) => (Some('"'), after),
            _ => (characters.next(), characters.as_str()),
        };
        plain.extend(character.map(|c| if c == '\t' { ' ' } else { c }));
        rest = after;
    }
    Cow::Owned(plain + rest)
}

/// ECMA-48 5.4: an escape, a bracket, parameters and one final character.
fn after_control_sequence(text: &str) -> Option<&str> {
    let end = text.strip_prefix("\x1b[")?.trim_start_matches(|c| matches!(c, '0'..='?'));
    end.strip_prefix(|c| matches!(c, '@'..='~'))
}

/// [`str::strip_prefix`] in any letter case.
pub(super) fn strip_start<'a>(text: &'a str, start: &str) -> Option<&'a str> {
    let (found, rest) = text.split_at_checked(start.len())?;
    found.eq_ignore_ascii_case(start).then_some(rest)
}

/// [`str::strip_suffix`] in any letter case.
pub(super) fn strip_ending<'a>(text: &'a str, ending: &str) -> Option<&'a str> {
    let (rest, found) = text.split_at_checked(text.len().checked_sub(ending.len())?)?;
    found.eq_ignore_ascii_case(ending).then_some(rest)
}
