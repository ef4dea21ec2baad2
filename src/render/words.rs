//! Phrases that several views share.

use std::fmt::Display;

use crate::barring::{Attempt, CellId, Verdict};
use crate::base::channel::Radio;

/// `LTE cell 001-01 / 0x0000101`, or `an unnamed LTE cell`.
pub(crate) fn cell(radio: Radio, id: Option<CellId>) -> String {
    match id {
        Some(id) => format!("{radio} cell {id}"),
        None => format!("an unnamed {radio} cell"),
    }
}

/// The items with commas between them.
pub(crate) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// `some` of `all` attempts, in the fewest words, or the access `category` that was asked about in
/// their place.
pub(crate) fn attempts(some: &[Attempt], all: &[Attempt], category: Option<u8>) -> String {
    if let Some(category) = category {
        return format!("access category {category}");
    }
    let others: Vec<&Attempt> = all.iter().filter(|attempt| !some.contains(attempt)).collect();
    match others.len() {
        0 if some.len() > 1 => "every attempt".into(),
        count if count > 0 && count + 1 < some.len() => {
            format!("every attempt but {}", list(others))
        }
        _ => list(some),
    }
}

/// The names of these attempts, or of the access `category` that was asked about in their place.
#[cfg(feature = "html")]
pub(super) fn subjects(some: &[Attempt], category: Option<u8>) -> Vec<String> {
    let name = |&attempt: &Attempt| attempts(&[attempt], &[], category);
    let mut names: Vec<String> = some.iter().map(name).collect();
    names.dedup();
    names
}

/// What a verdict is about: its attempt, or the access category that was asked about.
pub(crate) fn subject(verdict: &Verdict) -> String {
    attempts(&[verdict.attempt], &[], verdict.asked_category)
}

/// `1 frame`, `2 frames`.
#[cfg(feature = "html")]
pub(crate) fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The length of the longest text.
pub(super) fn widest<'a>(texts: impl IntoIterator<Item = &'a String>) -> usize {
    texts.into_iter().map(|text| text.chars().count()).max().unwrap_or(0)
}

/// Items gathered by a key, in the order in which the keys first appear.
#[cfg(feature = "html")]
pub(crate) fn gather<T, K: PartialEq>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let mut groups: Vec<(K, Vec<T>)> = Vec::new();
    for item in items {
        let own = key(&item);
        match groups.iter_mut().find(|(known, _)| *known == own) {
            Some((_, group)) => group.push(item),
            None => groups.push((own, vec![item])),
        }
    }
    groups.into_iter().map(|(_, group)| group).collect()
}
