//! The names of the fields that a channel's messages can have.

use std::collections::BTreeSet;

use super::codec;
use crate::base::channel::Channel;
use crate::base::text::{nearest, quoted};

impl Channel {
    /// The name of every field that a message on this channel can have, sorted, each once.
    pub fn field_names(self) -> Vec<&'static str> {
        names_in(&[self], |_| true).into_iter().collect()
    }
}

/// The names of the fields whose nearest named ancestor `is_parent` accepts.
fn names_in(channels: &[Channel], is_parent: impl Fn(&str) -> bool) -> BTreeSet<&'static str> {
    let mut names = BTreeSet::new();
    for &channel in channels {
        (codec(channel).names)(channel, &mut |parent, name| {
            if !name.is_empty() && is_parent(parent) {
                names.insert(name);
            }
        });
    }
    names
}

/// Why no message on these channels can have this path, if none can. Each name must be one that can
/// lie directly inside the name before it. `is_same` compares two names.
pub(crate) fn misspelling(
    path: &str,
    channels: &[Channel],
    is_same: fn(&str, &str) -> bool,
) -> Option<String> {
    let mut parent: Option<&str> = None;
    for piece in path.split('.') {
        let (name, indices) = split_indices(piece);
        if !are_indices(indices) {
            return Some(format!("{} is not an index such as [0]", quoted(indices)));
        }
        // What cellbar does not describe has names such as `_addition`.
        if name.starts_with('_') {
            return None;
        }
        let known = names_in(channels, |outer| parent.is_none_or(|it| is_same(it, outer)));
        if !known.iter().any(|known| is_same(known, name)) {
            let place = parent.map_or("such a message".into(), quoted);
            let hint = nearest(name, known).map(|name| format!("; did you mean `{name}`?"));
            let (name, hint) = (quoted(name), hint.unwrap_or_default());
            return Some(format!("cellbar knows no field {name} in {place}{hint}"));
        }
        parent = Some(name);
    }
    None
}

/// `("mcc", "[0]")` for `mcc[0]`.
pub(super) fn split_indices(piece: &str) -> (&str, &str) {
    piece.split_at(piece.find('[').unwrap_or(piece.len()))
}

/// Whether the text is nothing but indices, written as paths have them.
fn are_indices(text: &str) -> bool {
    text.split_inclusive(']').all(|index| {
        let number = index.trim_matches(['[', ']']).parse::<usize>();
        number.is_ok_and(|number| format!("[{number}]") == index)
    })
}
