//! Whether a name in the text is one of ours. Tools and older releases spell names in their own ways.

use crate::message::rrc::without_release;

/// Words of identifiers that 3GPP has replaced, each with its successor, as [`folded`] spells them.
const RENAMED: [(&str, &str); 3] =
    [("black", "excluded"), ("white", "allowed"), ("plmnidentitylist", "plmnidentityinfolist")];

fn letters(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().filter(u8::is_ascii_alphanumeric).map(|byte| byte.to_ascii_lowercase())
}

/// The name in small letters, without hyphens or underscores.
pub(super) fn folded(name: &str) -> String {
    letters(name).map(char::from).collect()
}

/// Whether the names differ at most in letter case and in what joins their words.
pub(super) fn is_same(theirs: &str, ours: &str) -> bool {
    letters(theirs).eq(letters(ours))
}

/// Whether their name is an earlier form of ours: it has a word that was replaced, or lacks the release.
pub(super) fn is_earlier_form(theirs: &str, ours: &str) -> bool {
    let (theirs, whole) = (folded(theirs), folded(ours));
    let stem = folded(without_release(ours));
    // Release 17 first had `partEARFCN-17`.
    let release = whole.get(stem.len() + 1..).unwrap_or_default();
    theirs.strip_prefix(&stem).is_some_and(|rest| rest.is_empty() || rest == release)
        || RENAMED.iter().any(|(old, new)| theirs.replace(old, new) == whole)
}

/// Whether their name is so like ours that it may be a slip of the hand.
pub(super) fn is_near(theirs: &str, ours: &str) -> bool {
    let stem = |name| folded(without_release(name));
    theirs.len() <= 2 * ours.len()
        && strsim::normalized_damerau_levenshtein(&stem(theirs), &stem(ours)) >= 0.75
}

/// Their name without its release, if it ends in one such as `-r15`.
pub(super) fn stem(theirs: &str) -> Option<&str> {
    let (stem, release) = theirs.rsplit_once(['-', '_'])?;
    release.strip_prefix('r')?.parse::<u8>().is_ok().then_some(stem)
}
