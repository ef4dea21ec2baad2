//! Hex with a person's or a program's words around it, as in `Sib2={ 0001401F }` or `a8 7c 00 (MIB)`.
//!
//! A slip of the hand inside the hex must not pass for a label, and a number in a label must not pass for
//! an octet. So a label needs letters that hex lacks, and a clear border to the hex.

use std::ops::Range;

/// The fewest octets that are looked for behind a label, and at the start of a line.
const FEWEST_BEHIND_LABEL: usize = 6;
const FEWEST: usize = 3;

/// The octets between the labels, if just one stretch of the text can be a message.
pub(super) fn octets(text: &str) -> Option<Vec<u8>> {
    let mut long =
        stretches(text).into_iter().filter(|span| digits(&text[span.clone()]).len() >= 2 * FEWEST);
    let span = long.next_back()?;
    let (before, inside, after) =
        (text[..span.start].trim(), &text[span.clone()], text[span.end..].trim());
    let octets = hex::decode(digits(inside)).ok()?;
    let is_one_word = !inside.contains([' ', '\t', ':']);
    let may_be_number =
        is_one_word && octets.len() < 10 && inside.bytes().all(|digit| digit.is_ascii_digit());
    let is_bordered = before.ends_with([':', '=', '>', '<', ']', '[', ')', '(', '{', '|'])
        || is_one_word && before.split_whitespace().next_back().is_some_and(is_label);
    let starts_well =
        before.is_empty() || is_label(before) && is_bordered && octets.len() >= FEWEST_BEHIND_LABEL;
    let is_alone =
        long.all(|other| digits(&text[other]).len() < 2 * FEWEST_BEHIND_LABEL && is_one_word);
    // A time of day in front would look like three more octets.
    let is_even = !(inside.contains(':') && inside.contains([' ', '\t']));
    let has_label = inside.len() < text.trim().len();
    (has_label && starts_well && ends_well(after) && is_alone && is_even && !may_be_number)
        .then_some(octets)
}

fn ends_well(after: &str) -> bool {
    let word = after.split(|c: char| !c.is_ascii_alphanumeric()).find(|word| !word.is_empty());
    // In `... 50 00 15 bytes`, the count has been taken for an octet.
    let is_unit =
        |word: &str| ["bytes", "octets", "bits"].contains(&word.to_ascii_lowercase().as_str());
    word.is_none_or(|word| {
        after.starts_with(['(', '[']) && is_label(after) || is_label(word) && !is_unit(word)
    })
}

fn is_label(text: &str) -> bool {
    text.chars().filter(|c| c.is_alphabetic() && !c.is_ascii_hexdigit()).nth(1).is_some()
}

fn digits(text: &str) -> String {
    text.replace("0x", "").replace([' ', '\t', ':'], "")
}

/// Where the text has words of whole octets with only spaces or colons between them. A word that is
/// longer than the one before it begins a new stretch.
fn stretches(text: &str) -> Vec<Range<usize>> {
    let (mut spans, mut start, mut width) = (Vec::<Range<usize>>::new(), 0, 0);
    for piece in text.split_inclusive(|c: char| !c.is_ascii_alphanumeric()) {
        let word = piece.trim_end_matches(|c: char| !c.is_ascii_alphanumeric());
        let bare = word.strip_prefix("0x").unwrap_or(word);
        if !bare.is_empty()
            && bare.len().is_multiple_of(2)
            && bare.bytes().all(|digit| digit.is_ascii_hexdigit())
        {
            let is_next = |last: &&mut Range<usize>| {
                word.len() <= width
                    && text[last.end..start].chars().all(|c| matches!(c, ' ' | '\t' | ':'))
            };
            match spans.last_mut().filter(is_next) {
                Some(last) => last.end = start + word.len(),
                None => spans.push(start..start + word.len()),
            }
            width = word.len();
        }
        start += piece.len();
    }
    spans
}
