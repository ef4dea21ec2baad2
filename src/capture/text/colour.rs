//! The escape sequences with which terminals colour text (ECMA-48 5.4).

use std::borrow::Cow;

const ESCAPE: char = '\x1b';

/// The text without them. An escape that starts no such sequence stays.
pub(super) fn strip(text: &str) -> Cow<'_, str> {
    let Some((first, rest)) = text.split_once(ESCAPE) else {
        return Cow::Borrowed(text);
    };
    let mut plain = first.to_owned();
    for part in rest.split(ESCAPE) {
        let after_sequence = part.strip_prefix('[').and_then(|sequence| {
            let end = sequence.trim_start_matches(|c| matches!(c, '0'..='?'));
            end.strip_prefix(['m', 'K'])
        });
        // `tput sgr0` also selects ASCII.
        match after_sequence.or(part.strip_prefix("(B")) {
            Some(text) => plain.push_str(text),
            None => plain.extend([ESCAPE].into_iter().chain(part.chars())),
        }
    }
    Cow::Owned(plain)
}
