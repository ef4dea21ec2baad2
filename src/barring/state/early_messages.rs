//! Messages that a device reads before it learns which cell it is on.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::codec::tree::{Field, MaybeField, Tree, View};

/// What such a message does to the run of them that goes to the next cell to name itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum EarlyMessage {
    /// It goes with a run that is open, and is otherwise the present cell's.
    Follows,
    /// It begins a run if none is open.
    Opens,
    /// It begins the run anew, unless [`Restarts`](Self::Restarts) began that.
    Repeats,
    /// It begins the run anew: what came before it is the present cell's.
    Restarts,
}

/// A cell that has been silent for this long may have been left.
const PAUSE: Duration = Duration::from_secs(1);

impl EarlyMessage {
    /// The part of an E-UTRA or NR MIB, given the one `held`. The first that a cell gets is its own, and so
    /// is all that came before a change or a pause.
    pub(crate) fn of_mib(message: &Tree, held: MaybeField<'_>, silence: Duration) -> Self {
        fn settings(tree: &Tree) -> impl Iterator<Item = impl PartialEq> {
            let counts_time = |field: &Field<'_>| {
                ["FrameNumber", "SFN"].iter().any(|word| field.name().contains(word))
            };
            tree.fields().filter(move |field| !counts_time(field)).map(Field::value)
        }
        match held.field() {
            None => Self::Follows,
            Some(held) if silence < PAUSE && settings(held.tree()).eq(settings(message)) => {
                Self::Opens
            }
            Some(_) => Self::Restarts,
        }
    }
}

/// How long before a cell names itself its MIB may have been read.
pub(crate) const MIB_LEAD: RangeInclusive<Duration> = Duration::ZERO..=Duration::from_secs(10);
