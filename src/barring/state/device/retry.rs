//! The attempt counters, and the waits that follow a failed registration (TS 24.301 5.5.1.2.6,
//! 5.5.3.2.6; TS 24.501 5.5.1.2.7; TS 24.008 4.4.4.9, 4.7.3.1.5).

use std::time::Duration;

use super::period::{NEVER, Period};
use super::place::{Place, both};
use crate::message::nas::{Procedure, Protocol, TimerValue};

/// The default of T3402, T3502 and T3302.
const DEFAULT_LONG_WAIT: Duration = Duration::from_secs(12 * 60);
/// The least value of T3212, which the cell gives in tenths of an hour.
const LEAST_T3212: Duration = Duration::from_secs(6 * 60);

/// The timers and the limit of one protocol.
struct Limits {
    short_timer: &'static str,
    short_wait: Duration,
    attempts: u8,
    long_timer: &'static str,
}

fn limits(protocol: Protocol) -> Limits {
    let (short_timer, seconds, attempts, long_timer) = match protocol {
        Protocol::Emm | Protocol::Esm => ("T3411", 10, 5, "T3402"),
        Protocol::FiveGmm | Protocol::FiveGsm => ("T3511", 10, 5, "T3502"),
        Protocol::Gmm => ("T3311", 15, 5, "T3302"),
        Protocol::Mm => ("T3211", 15, 4, "T3212"),
    };
    Limits { short_timer, short_wait: Duration::from_secs(seconds), attempts, long_timer }
}

/// The wait after one failure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wait {
    pub period: Period,
    /// The timer that surely runs.
    pub timer: &'static str,
    /// Whether the attempt counter has reached its limit, or `None` if it may have.
    pub is_at_limit: Option<bool>,
    /// Whether the device is still in normal service, so that only registration waits.
    pub keeps_service: Option<bool>,
}

/// What a failure does to the attempt counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Increase {
    One,
    /// One, or the device may choose to go to the limit at once.
    OneOrToLimit,
    ToLimit,
}

/// The failed attempts of one protocol.
#[derive(Clone, Debug, Default)]
pub(crate) struct AttemptCounter {
    failures: u8,
    /// Whether the device may have counted otherwise.
    is_uncertain: bool,
    /// The procedure that was counted, and where it last failed.
    counted: Option<(Procedure, Place)>,
    /// The network's value for the long wait (TS 24.301 5.3.6).
    long_wait: Option<Duration>,
    /// The value of a reject that may not have been protected, and so may not count.
    possible_long_wait: Option<Duration>,
}

impl AttemptCounter {
    pub(crate) fn reset(&mut self) {
        (self.failures, self.is_uncertain, self.counted) = (0, false, None);
    }

    /// Takes the long wait from an accept or a reject. It counts only if the message was protected. A
    /// message without it, or with "deactivated", brings back the default.
    pub(crate) fn set_long_wait(&mut self, value: Option<TimerValue>, is_protected: Option<bool>) {
        let length = match value {
            Some(TimerValue::Runs(length)) => Some(length),
            _ => None,
        };
        match is_protected {
            Some(true) => (self.long_wait, self.possible_long_wait) = (length, None),
            None => self.possible_long_wait = Some(length.unwrap_or(DEFAULT_LONG_WAIT)),
            Some(false) => {}
        }
    }

    /// Counts a failure at `now`, and returns the wait that follows it.
    pub(crate) fn fail(
        &mut self,
        protocol: Protocol,
        procedure: Procedure,
        place: &Place,
        increase: Increase,
        now: Duration,
    ) -> Wait {
        // TS 24.301 5.5.1.1: attach and update are counted apart, and a new area starts the count anew.
        match self
            .counted
            .as_ref()
            .map(|(counted, at)| both(Some(*counted == procedure), at.is_same_area(place)))
        {
            Some(Some(false)) => self.reset(),
            Some(None) => self.is_uncertain = true,
            _ => {}
        }
        let Limits { short_timer, short_wait, attempts, long_timer } = limits(protocol);
        self.failures += 1;
        self.is_uncertain |= increase == Increase::OneOrToLimit;
        self.counted = Some((procedure, place.clone()));
        let is_at_limit = match increase {
            Increase::ToLimit => Some(true),
            _ if self.is_uncertain => None,
            _ => Some(self.failures == attempts),
        };
        if self.failures == attempts || increase == Increase::ToLimit {
            self.failures = 0;
        }
        let (short, long) = (Period::exactly(now, short_wait), self.long_period(protocol, now));
        let (period, timer) = match is_at_limit {
            Some(true) => (long, long_timer),
            Some(false) => (short, short_timer),
            None => (short.or(long), short_timer),
        };
        Wait { period, timer, is_at_limit, keeps_service: Some(false) }
    }

    fn long_period(&self, protocol: Protocol, now: Duration) -> Period {
        if protocol == Protocol::Mm {
            return Period::between(now, LEAST_T3212, NEVER);
        }
        let sure = Period::exactly(now, self.long_wait.unwrap_or(DEFAULT_LONG_WAIT));
        self.possible_long_wait.map_or(sure, |length| sure.or(Period::exactly(now, length)))
    }
}

/// What a reject with an abnormal `cause` does to the counter.
pub(crate) fn increase(protocol: Protocol, cause: u8, is_low_priority: Option<bool>) -> Increase {
    let may_jump = match (protocol, cause) {
        (_, 95..=97 | 99 | 111) | (Protocol::Mm, 22) => true,
        (Protocol::Emm, 19) => is_low_priority != Some(true),
        // A value that the protocol does not define counts as 111. In MM it counts as 34.
        _ => protocol != Protocol::Mm && protocol.cause_name(cause).is_none(),
    };
    if may_jump { Increase::OneOrToLimit } else { Increase::One }
}
