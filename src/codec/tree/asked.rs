//! Which fields some code has asked views for.
//!
//! Two messages that agree in all those fields look the same to that code, whatever else they hold. So its
//! result for the one can serve for the other. As in `cut_watch`, the notes are kept for the thread.

use std::cell::Cell;
use std::hash::{BuildHasher, Hasher};
use std::sync::OnceLock;

use foldhash::fast::{FoldHasher, RandomState};

use super::Field;

const WORDS: usize = 32;

/// A set of names, a bit for each. Two names can share a bit, and then more counts than was asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Names([u64; WORDS]);

/// The word and the bit of the name that has this hash.
#[inline]
fn place_of(hash: u64) -> (usize, u64) {
    // Names that differ only at their end have hashes that begin alike.
    let hash = hash.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((hash >> 59) as usize, 1 << (hash >> 53 & 63))
}

impl Names {
    #[inline]
    fn contains(&self, field: Field<'_>) -> bool {
        let (word, bit) = place_of(field.node().label.hash);
        self.0[word] & bit != 0
    }
}

thread_local! {
    static MEMBERS: [Cell<u64>; WORDS] = const { [const { Cell::new(0) }; WORDS] };
    static WHOLE: [Cell<u64>; WORDS] = const { [const { Cell::new(0) }; WORDS] };
}

/// A view has been asked for the member whose name has this hash.
#[inline]
pub(super) fn note_member(hash: u64) {
    let (word, bit) = place_of(hash);
    MEMBERS.with(|words| words[word].update(|bits| bits | bit));
}

/// A view has handed out this field, so that anything inside it may be read.
pub(super) fn note_whole(field: Field<'_>) {
    let (word, bit) = place_of(field.node().label.hash);
    WHOLE.with(|words| words[word].update(|bits| bits | bit));
}

/// The names of the fields that have been asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Asked {
    members: Names,
    whole: Names,
    /// How many times these have grown.
    generation: u32,
    seed: RandomState,
}

/// A field's [digest](Asked::digest), with the generation of the names that it was made for.
#[derive(Clone, Debug, Default)]
pub(crate) struct KeptDigest(OnceLock<(u32, u64)>);

impl Asked {
    /// Runs `read`, and adds what it asks for. Calls must not be nested.
    pub(crate) fn watch<T>(&mut self, read: impl FnOnce() -> T) -> T {
        for notes in [&MEMBERS, &WHOLE] {
            notes.with(|words| words.iter().for_each(|word| word.set(0)));
        }
        let result = read();
        let before = (self.members, self.whole);
        for (notes, Names(known)) in [(&MEMBERS, &mut self.members), (&WHOLE, &mut self.whole)] {
            notes.with(|words| {
                known.iter_mut().zip(words).for_each(|(known, new)| *known |= new.get())
            });
        }
        self.generation += u32::from(before != (self.members, self.whole));
        result
    }

    /// A hash of as much of `field` as has been asked for. `kept` must go with this field and this set alone.
    pub(crate) fn digest(&self, field: Field<'_>, kept: &KeptDigest) -> u64 {
        let digest = || {
            let mut hasher = self.seed.build_hasher();
            self.hash(field, &mut hasher);
            hasher.finish()
        };
        match *kept.0.get_or_init(|| (self.generation, digest())) {
            (generation, kept) if generation == self.generation => kept,
            _ => digest(),
        }
    }

    #[inline(always)]
    fn hash(&self, field: Field<'_>, hasher: &mut FoldHasher<'_>) {
        let node = field.node();
        let mut mix =
            |word: u64| hasher.write_u128(u128::from(node.label.hash) << 64 | u128::from(word));
        if field.is_leaf() && field.listed_value().is_some() && node.head == 0 {
            mix(node.number.into());
        } else if field.is_leaf() || self.whole.contains(field) || field.is_cut_short() {
            mix(field.span().len() as u64);
            for word in field.words() {
                mix(word);
            }
        } else {
            self.hash_children(field, hasher);
        }
    }

    #[inline(never)]
    fn hash_children(&self, field: Field<'_>, hasher: &mut FoldHasher<'_>) {
        let mut count = 0_u64;
        for part in field.parts() {
            if (self.members.contains(part) || part.name().is_empty()) && !part.is_framing() {
                self.hash(part, hasher);
                count += 1;
            }
        }
        // Their number tells which of the fields before it are its children.
        hasher.write_u128(u128::from(!field.node().label.hash) << 64 | u128::from(count));
    }
}
