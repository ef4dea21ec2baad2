//! The attempt counters, and the waits that follow a failed registration (TS 24.301 5.5.1.2.6,
//! 5.5.3.2.6; TS 24.501 5.5.1.2.7; TS 24.008 4.4.4.9, 4.7.3.1.5).

use std::time::Duration;

use super::period::{NEVER, Period};
use super::place::{Place, both};
use crate::message::nas::{Procedure, Protocol, TimerValue};

/// The default of T3402, T3502 and T3302.
const DEFAULT_LONG_WAIT: Duration = Duration::from_secs(12 * 60);
/// The shortest wait before another attempt.
pub(super) const LEAST_WAIT: Duration = Duration::from_secs(10);
/// The least value of T3212, which the cell gives in tenths of an hour.
const LEAST_T3212: Duration = Duration::from_secs(6 * 60);

/// The timers and the limit of one protocol.
struct Limits {
    short_wait: Duration,
    attempts: u8,
    /// The name of the short timer, of the long one, and of either.
    timers: [&'static str; 3],
}

fn limits(protocol: Protocol) -> Limits {
    let (seconds, attempts, timers) = match protocol {
        Protocol::Emm | Protocol::Esm => (10, 5, ["T3411", "T3402", "T3411 or T3402"]),
        Protocol::FiveGmm | Protocol::FiveGsm => (10, 5, ["T3511", "T3502", "T3511 or T3502"]),
        Protocol::Gmm => (15, 5, ["T3311", "T3302", "T3311 or T3302"]),
        Protocol::Mm => (15, 4, ["T3211", "T3212", "T3211 or T3212"]),
    };
    Limits { short_wait: Duration::from_secs(seconds), attempts, timers }
}

/// The wait after one failure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wait {
    pub period: Period,
    /// The name of the timer that runs.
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
    /// The input does not show every attempt, so the counter can have any value.
    NotKnown,
}

/// The failed attempts of one protocol.
#[derive(Clone, Debug)]
pub(crate) struct AttemptCounter {
    /// The values that the counter can have: bit n is set if it can be n.
    values: u8,
    /// The procedure that was counted, where it last failed, and until when a long wait would then last.
    counted: Option<(Procedure, Place, Period)>,
    /// The network's value for the long wait, and where it was given (TS 24.301 5.3.6).
    long_wait: Option<(Duration, Place)>,
    /// The value of a reject that may not have been protected, and so may not count.
    possible_long_wait: Option<Duration>,
}

/// [`AttemptCounter::values`] of a counter that is surely 0.
const ZERO: u8 = 1;

impl Default for AttemptCounter {
    fn default() -> Self {
        Self { values: ZERO, counted: None, long_wait: None, possible_long_wait: None }
    }
}

impl AttemptCounter {
    pub(crate) fn reset(&mut self) {
        (self.values, self.counted) = (ZERO, None);
    }

    /// The counter may have been reset.
    pub(crate) fn may_reset(&mut self) {
        self.values |= ZERO;
    }

    /// Takes the long wait from an accept or a reject. It counts only if the message was protected. A
    /// message without it, or with "deactivated", brings back the default.
    pub(crate) fn set_long_wait(
        &mut self,
        value: Option<TimerValue>,
        is_protected: Option<bool>,
        place: &Place,
    ) {
        let length = match value {
            Some(TimerValue::Runs(length)) => Some(length),
            _ => None,
        };
        match is_protected {
            Some(true) => {
                self.long_wait = length.map(|length| (length, place.clone()));
                self.possible_long_wait = None;
            }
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
        let Limits { short_wait, attempts, timers: [short_timer, long_timer, either] } =
            limits(protocol);
        let limit = 1 << attempts;
        let before = self.values_before(procedure, place, limit, now);
        self.values = match increase {
            Increase::One => before << 1,
            Increase::OneOrToLimit => before << 1 | limit,
            Increase::ToLimit => limit,
            Increase::NotKnown => (limit - 1) << 1,
        };
        let is_at_limit = match self.values & limit {
            0 => Some(false),
            _ => (self.values == limit).then_some(true),
        };
        let short = Period::exactly(now, short_wait);
        let long = self.long_period(protocol, place, now);
        self.counted = Some((procedure, place.clone(), long));
        let (period, timer) = match is_at_limit {
            Some(true) => (long, long_timer),
            Some(false) => (short, short_timer),
            None => (short.or(long), either),
        };
        Wait { period, timer, is_at_limit, keeps_service: Some(false) }
    }

    /// The values that the counter can have had when the device made this attempt (TS 24.301 5.5.1.1).
    fn values_before(&self, procedure: Procedure, place: &Place, limit: u8, now: Duration) -> u8 {
        let Some((counted, at, long_wait)) = &self.counted else { return ZERO };
        let mut values = self.values & !limit;
        // The long wait resets the counter. A device that tries again sooner had not reached the limit.
        if self.values & limit != 0 && (values == 0 || long_wait.holds_at(now) != Some(true)) {
            values |= ZERO;
        }
        // Attach and update are counted apart, and a new area starts the count anew.
        match both(Some(*counted == procedure), at.is_same_area(place)) {
            Some(true) => values,
            Some(false) => ZERO,
            None => values | ZERO,
        }
    }

    fn long_period(&self, protocol: Protocol, place: &Place, now: Duration) -> Period {
        let lasting = |length| Period::exactly(now, length);
        if protocol == Protocol::Mm {
            // In a cell without periodic updating, nothing but a new area or a call ends the wait.
            return match place.location.kind.and_then(|kind| kind.t3212) {
                Some(length) if !length.is_zero() => lasting(length),
                _ => Period::between(now, LEAST_T3212, NEVER),
            };
        }
        let default = lasting(DEFAULT_LONG_WAIT);
        // The value of another network counts only if that is equivalent, which may have changed since.
        let period = match &self.long_wait {
            Some((length, at)) if at.is_same_network(place, &[]) == Some(true) => lasting(*length),
            Some((length, _)) => lasting(*length).or(default),
            None => default,
        };
        self.possible_long_wait.map_or(period, |length| period.or(lasting(length)))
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
