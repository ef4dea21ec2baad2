//! The parameters of a command or a response: numbers and strings between commas (V.250 5.4.2).

use std::iter::successors;

/// One parameter, which may be empty.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Parameter<'a> {
    /// The text without its quotes.
    pub value: &'a str,
    /// The offset of the value in the list.
    pub start: usize,
    /// The offset after the value and its closing quote.
    pub end: usize,
    pub is_quoted: bool,
}

/// The parameters at the start of `list`. They end at the first character that cannot belong to one,
/// such as a remark after them or a quote that is never closed.
pub(crate) fn parameters(list: &str) -> impl Iterator<Item = Parameter<'_>> {
    successors(Some(parameter(list, 0)), move |before| {
        let after_comma = list[before.end..].trim_start_matches(' ').strip_prefix(',')?;
        Some(parameter(list, list.len() - after_comma.len()))
    })
}

fn parameter(list: &str, from: usize) -> Parameter<'_> {
    let text = list[from..].trim_start_matches(' ');
    let start = list.len() - text.len();
    if let Some((value, _)) = text.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
        let end = start + value.len() + 2;
        return Parameter { value, start: start + 1, end, is_quoted: true };
    }
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
    let value = &text[..text.len() - rest.len()];
    Parameter { value, start, end: start + value.len(), is_quoted: false }
}
