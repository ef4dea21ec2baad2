//! Messages that a device reads before it learns which cell it is on.
//!
//! A device reads a new cell's MIB first and its SIB1 afterwards, and only the SIB1 names the cell. So
//! a MIB in a log may be a repeat from the present cell, or the first message of the next one.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::codec::tree::{Field, MaybeField, Tree, View};

/// Whether an early message may be the first one of the next cell, from the weakest sign to the
/// strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Boundary {
    /// It is not. It belongs to the same cell as the early message before it, if there is one, and
    /// otherwise to the present cell.
    None,
    /// It may be, unless an earlier message is already taken to be the first.
    Possible,
    /// It repeats what the present cell has sent. The next cell may send the same, so the latest such
    /// repeat is taken to be the first, unless there has been a `Likely` one.
    Repeat,
    /// It differs from what the present cell has sent, or comes after a pause. All earlier messages
    /// stay with the present cell.
    Likely,
}

/// A cell that has been silent for this long may have been left.
const PAUSE: Duration = Duration::from_secs(1);

/// How long after its MIB a cell may name itself, and still be given that MIB.
pub(crate) const MIB_WINDOW: RangeInclusive<Duration> = Duration::ZERO..=Duration::from_secs(10);

impl Boundary {
    /// Judges an E-UTRA or NR MIB by the one `stored` for the present cell, and by how long that cell
    /// has been silent. A cell that has no MIB yet keeps this one.
    pub(crate) fn of_mib(message: &Tree, stored: MaybeField<'_>, silence: Duration) -> Self {
        /// The values of a MIB but for its frame numbers, which change all the time.
        fn settings(tree: &Tree) -> impl Iterator<Item = impl PartialEq> {
            let counts_time = |field: &Field<'_>| {
                ["FrameNumber", "SFN"].iter().any(|word| field.name().contains(word))
            };
            tree.fields().filter(move |field| !counts_time(field)).map(Field::value)
        }
        match stored.field() {
            None => Self::None,
            Some(stored) if silence < PAUSE && settings(stored.tree()).eq(settings(message)) => {
                Self::Possible
            }
            Some(_) => Self::Likely,
        }
    }
}
