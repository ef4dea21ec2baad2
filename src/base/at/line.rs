//! Finds the commands and responses in a line, whatever a terminal or a log has put around them.

use super::escapes::{strip_ending, strip_start, unescape};
use super::parameters;

/// The responses that are read. Others are recognised only in capitals, as modems send them.
const RESPONSES: [&str; 14] = [
    "+CREG",
    "+CGREG",
    "+CEREG",
    "+C5GREG",
    "+COPS",
    "+CEER",
    "+CIMI",
    "+CESQ",
    "%CESQ",
    "+CRSM",
    "+CSIM",
    "%XMONITOR",
    "+CME",
    "+CMS",
];

/// A command or a response.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Named {
    /// In capitals, such as `+CEREG`. Empty for a basic command such as `ATE1`.
    pub name: String,
    /// What follows `=` or `:`. Empty for a read or test command. It may be a secret.
    pub parameters: String,
}

impl Named {
    /// Whether it is a command to the card or the response to one, which does not name its file. The
    /// test command `AT+CRSM=?` is none.
    pub(crate) fn is_for_the_card(&self) -> bool {
        matches!(&*self.name, "+CRSM" | "+CSIM") && !self.parameters.is_empty()
    }
}

/// One thing that the host or the modem says.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece {
    Command(Named),
    Response(Named),
    /// Digits alone, which is how a modem gives its IMSI, IMEI or ICCID.
    Number(String),
    Ok,
    /// `ERROR`, `+CME ERROR` or `+CMS ERROR`.
    Error,
}

/// What one line of a log holds.
#[derive(Debug, Default)]
pub(crate) struct Line {
    pub pieces: Vec<Piece>,
    /// Whether the line shows by itself that it is of an AT log. `OK` or a number does not.
    pub is_at: bool,
    /// The text before the first command or response, where a time stamp may be.
    pub prefix: String,
}

impl Line {
    /// Reads text that is whole, such as a packet of a modem trace.
    pub(crate) fn of(text: &str) -> Self {
        let text = unescape(text);
        let mut line = Self::default();
        for (index, segment) in text.split(['\r', '\n']).enumerate() {
            let mut next = Mark::find(segment, 0);
            let before = &segment[..next.as_ref().map_or(segment.len(), |mark| mark.start)];
            if index == 0 {
                line.prefix = before.into();
            }
            if next.is_none() {
                line.pieces.extend(unnamed(before));
            }
            while let Some(mark) = next {
                next = Mark::find(segment, mark.end);
                let end = next.as_ref().map_or(segment.len(), |mark| mark.start);
                line.add(&mark, before, &segment[mark.end..end]);
            }
        }
        line
    }

    /// Adds what a mark begins. `rest` is the text up to the next mark.
    fn add(&mut self, mark: &Mark, prefix: &str, rest: &str) {
        self.is_at = true;
        let name = mark.name.clone();
        let (text, result) = split_result(rest);
        let piece = match (mark.is_command, &*name) {
            (true, _) => {
                let list = text.trim_start().strip_prefix('=').unwrap_or_default();
                Piece::Command(Named { name, parameters: parameter_list(list) })
            }
            (false, "+CME" | "+CMS") => return self.pieces.push(Piece::Error),
            (false, "+CEER") => Piece::Response(Named { name, parameters: free_text(text) }),
            // Zephyr's `modem_chat` logs a response with a space in place of each comma.
            (false, _) if prefix.contains("modem_chat") && !text.contains(',') => {
                let parameters = parameter_list(&commas_for_spaces(text.trim()));
                Piece::Response(Named { name, parameters })
            }
            (false, _) => Piece::Response(Named { name, parameters: parameter_list(text) }),
        };
        self.pieces.push(piece);
        self.pieces.extend(result);
    }
}

/// Where a command or a response is named in a line.
struct Mark {
    start: usize,
    /// The offset after a command's name, or after a response's colon.
    end: usize,
    name: String,
    is_command: bool,
}

impl Mark {
    fn find(text: &str, from: usize) -> Option<Self> {
        let mut signs = text[from..].match_indices(['+', '%', '#', '^', '$']);
        signs.find_map(|(offset, _)| Self::at(text, from, from + offset))
    }

    /// The mark whose name starts at the offset `sign`, if there is one that starts at or after
    /// `from`.
    fn at(text: &str, from: usize, sign: usize) -> Option<Self> {
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let (before, word) = (&text[from..sign], &text[sign + 1..]);
        let after = word.trim_start_matches(is_in_name);
        let end = text.len() - after.len();
        let written = &text[sign..end];
        if written.len() < 4 || !word.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return None;
        }
        let name = written.to_ascii_uppercase();
        // Terminals run the last result and the next command together, as in `OKAT+CFUN=1`.
        let starts_word = |before: &str| {
            !before.strip_suffix("OK").unwrap_or(before).ends_with(char::is_alphabetic)
        };
        if let Some(before) = strip_ending(before, "AT").filter(|before| starts_word(before)) {
            return Some(Self { start: from + before.len(), end, name, is_command: true });
        }
        let is_known = RESPONSES.contains(&&*name);
        let is_standard = is_known || written == name && name.starts_with("+C");
        let after = after.trim_start();
        let after = if is_known { strip_start(after, "ERROR").unwrap_or(after) } else { after };
        match after.strip_prefix(':') {
            Some(rest) if is_standard => {
                Some(Self { start: sign, end: text.len() - rest.len(), name, is_command: false })
            }
            // `mmcli --command` takes a command without its `AT`, and so does one that is joined to
            // another with a semicolon.
            None if is_standard
                && (after.starts_with(['=', '?']) || matches!(&*name, "+CIMI" | "+CGSN")) =>
            {
                Some(Self { start: sign, end, name, is_command: true })
            }
            _ => None,
        }
    }
}

/// What a line without a named command or response ends in.
fn unnamed(text: &str) -> impl Iterator<Item = Piece> {
    let (text, result) = split_result(text);
    let text = text.trim_end_matches(is_wrapping);
    let before = text.trim_end_matches(|c: char| c.is_ascii_alphanumeric());
    let word = &text[before.len()..];
    let piece = if word.bytes().all(|byte| byte.is_ascii_digit()) {
        // Other numbers end the lines of a log too: the fraction of a time, a size, an IMEI.
        let has_words = before.contains(char::is_alphabetic);
        let is_other = before.ends_with('.') || before.to_ascii_uppercase().contains("IMEI");
        let fewest_digits = if has_words { 14 } else { 6 };
        (word.len() >= fewest_digits && !is_other).then(|| Piece::Number(word.into()))
    } else {
        let is_basic =
            |rest: &str| ["", "I", "Z", "E0", "E1"].iter().any(|it| it.eq_ignore_ascii_case(rest));
        let command = Named { name: String::new(), parameters: String::new() };
        strip_start(word, "AT").is_some_and(is_basic).then_some(Piece::Command(command))
    };
    piece.into_iter().chain(result)
}

/// Splits off the final result code, which some logs put on the line of the response.
fn split_result(text: &str) -> (&str, Option<Piece>) {
    let trimmed = text.trim_end_matches(is_wrapping);
    for (word, piece) in [("OK", Piece::Ok), ("ERROR", Piece::Error)] {
        let is_whole_word =
            |before: &&str| !before.ends_with(|c: char| c.is_alphabetic() || c == '_');
        if let Some(before) = strip_ending(trimmed, word).filter(is_whole_word) {
            return (before, Some(piece));
        }
    }
    (text, None)
}

/// What logs and programs put around the text of a line.
fn is_wrapping(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\'' | '"' | '`' | ']' | ')' | '\0')
}

/// The parameters without what follows them. A string that is cut short is kept, so that the line
/// does not pass for a shorter one.
fn parameter_list(text: &str) -> String {
    let text = text.trim();
    let last = parameters(text).last().unwrap_or_default();
    let is_cut = last.value.is_empty() && !last.is_quoted && text[last.end..].starts_with('"');
    text[..last.end + usize::from(is_cut)].trim_end().into()
}

/// A maker's own words, without the quote or bracket that a log closes the line with.
fn free_text(text: &str) -> String {
    let mut text = text.trim().trim_end_matches(['\'', '`']);
    if text.matches('"').count() % 2 == 1 {
        text = text.strip_suffix('"').unwrap_or(text);
    }
    text.trim_end().into()
}

fn commas_for_spaces(text: &str) -> String {
    let mut in_string = false;
    let replace = |c: char| {
        in_string ^= c == '"';
        if c == ' ' && !in_string { ',' } else { c }
    };
    text.chars().map(replace).collect()
}
