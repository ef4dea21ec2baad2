//! Messages that a device reads before it learns which cell it is on.

use std::ops::RangeInclusive;
use std::time::Duration;

/// What such a message does to the run of them that goes to the next cell to name itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lead {
    /// It goes with a run that is open, and is otherwise the present cell's.
    Follows,
    /// It begins a run if none is open.
    Opens,
    /// It begins the run anew, unless [`Restarts`](Self::Restarts) began that.
    Repeats,
    /// It begins the run anew: what came before it is the present cell's.
    Restarts,
}

/// How long before a cell names itself its MIB may have been read.
pub(super) const MIB_LEAD: RangeInclusive<Duration> = Duration::ZERO..=Duration::from_secs(10);
