//! Turns a capture's time stamps into times from its first packet.

use std::time::Duration;

/// A device that has not learnt the time yet counts from 1970, or from the GPS epoch in 1980, and
/// jumps by decades once it has. Such a jump must not count as time that passed.
#[derive(Default)]
pub(super) struct Clock {
    anchor: Option<Anchor>,
    latest: Duration,
}

/// A stamp, and the time that it stands for.
#[derive(Clone, Copy)]
struct Anchor {
    era: Era,
    stamp: Duration,
    time: Duration,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Era {
    UnixEpoch,
    GpsEpoch,
    Set,
}

impl Clock {
    /// The time of a packet, given its stamp since 1970.
    pub(super) fn time(&mut self, stamp: Duration) -> Duration {
        const YEAR_1980: u64 = 315_532_800;
        const YEAR_1990: u64 = 631_152_000;
        let era = match stamp.as_secs() {
            ..YEAR_1980 => Era::UnixEpoch,
            YEAR_1980..YEAR_1990 => Era::GpsEpoch,
            YEAR_1990.. => Era::Set,
        };
        let time = self.latest;
        match self.anchor {
            Some(anchor) if anchor.era == era => {
                let ahead = anchor.time.saturating_add(stamp);
                self.latest = ahead.saturating_sub(anchor.stamp);
            }
            Some(anchor) if anchor.era > era => {}
            _ => self.anchor = Some(Anchor { era, stamp, time }),
        }
        self.latest
    }
}
