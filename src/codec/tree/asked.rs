//! Which fields some code has asked views for.
//!
//! Two messages that agree in all those fields look the same to that code, whatever else they hold. So its
//! result for the one can serve for the other. As in `cut_watch`, the notes are kept for the thread.

use std::cell::Cell;
use std::hash::{Hash, Hasher};

use super::Field;

const WORDS: usize = 32;

/// A set of names, a bit for each. Two names can share a bit, and then more counts than was asked for.
#[derive(Clone, Copy, Debug, Default)]
struct Names([u64; WORDS]);

/// The word and the bit of a name. It is worked out at every step of a view, so it has to be quick.
#[inline]
fn place_of(name: &str) -> (usize, u64) {
    let name = name.as_bytes();
    let mixed = match (name.first_chunk(), name.last_chunk()) {
        (Some(&first), Some(&last)) => {
            u64::from_le_bytes(first) ^ u64::from_be_bytes(last).rotate_left(4)
        }
        _ => name.iter().fold(0, |word, &letter| word << 8 | u64::from(letter)),
    };
    let hash = (mixed ^ name.len() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((hash >> 59) as usize, 1 << (hash >> 53 & 63))
}

impl Names {
    fn contains(&self, (word, bit): (usize, u64)) -> bool {
        self.0[word] & bit != 0
    }
}

thread_local! {
    static MEMBERS: [Cell<u64>; WORDS] = const { [const { Cell::new(0) }; WORDS] };
    static WHOLE: [Cell<u64>; WORDS] = const { [const { Cell::new(0) }; WORDS] };
}

/// A view has been asked for this member.
#[inline]
pub(super) fn note_member(name: &str) {
    let (word, bit) = place_of(name);
    MEMBERS.with(|words| words[word].update(|bits| bits | bit));
}

/// A view has handed out this field, so that anything inside it may be read.
pub(super) fn note_whole(field: Field<'_>) {
    let (word, bit) = place_of(field.name());
    WHOLE.with(|words| words[word].update(|bits| bits | bit));
}

/// The names of the fields that have been asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Asked {
    members: Names,
    whole: Names,
}

impl Asked {
    /// Runs `read`, and adds what it asks for. Calls must not be nested.
    pub(crate) fn watch<T>(&mut self, read: impl FnOnce() -> T) -> T {
        for notes in [&MEMBERS, &WHOLE] {
            notes.with(|words| words.iter().for_each(|word| word.set(0)));
        }
        let result = read();
        for (notes, Names(known)) in [(&MEMBERS, &mut self.members), (&WHOLE, &mut self.whole)] {
            notes.with(|words| {
                known.iter_mut().zip(words).for_each(|(known, new)| *known |= new.get())
            });
        }
        result
    }

    /// Hashes as much of `field` as has been asked for.
    pub(crate) fn hash(&self, field: Field<'_>, hasher: &mut impl Hasher) {
        let node = field.node();
        hasher.write_u64(node.label.hash);
        let is_whole =
            node.unknown || field.is_cut_short() || self.whole.contains(place_of(field.name()));
        if is_whole || field.parts().next().is_none() {
            match field.span().len() {
                length @ ..=56 if node.head == 0 => {
                    hasher.write_u64(field.unsigned() << 8 | length as u64)
                }
                _ => field.bits().hash(hasher),
            }
            return;
        }
        for child in field.children() {
            if child.name().is_empty() || self.members.contains(place_of(child.name())) {
                self.hash(child, hasher);
            }
        }
        // It marks the end of the children.
        hasher.write_u64(0);
    }
}
