//! How long a bar lasts, when its end is random or is the device's choice.

use std::time::Duration;

pub(crate) const HOUR: Duration = Duration::from_secs(3600);
/// The end of a bar that time does not lift.
pub(crate) const NEVER: Duration = Duration::MAX;

/// A bar whose timer may end at any moment is still sure for this long: at the moment of its reject.
pub(crate) const MOMENT: Duration = Duration::from_millis(1);

/// A bar surely holds before `sure_until`, and may hold before `until`. Both count from the start of the
/// input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Period {
    pub sure_until: Duration,
    pub until: Duration,
}

impl Period {
    pub(crate) const ENDLESS: Self = Self { sure_until: NEVER, until: NEVER };

    /// It lasts between `least` and `most`.
    pub(crate) fn between(start: Duration, least: Duration, most: Duration) -> Self {
        Self { sure_until: start.saturating_add(least), until: start.saturating_add(most) }
    }

    pub(crate) fn exactly(start: Duration, length: Duration) -> Self {
        Self::between(start, length, length)
    }

    /// The same, for a bar that may not have been set at all.
    pub(crate) fn perhaps(self) -> Self {
        Self { sure_until: Duration::ZERO, ..self }
    }

    /// One of the two applies, and it is not known which.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            sure_until: self.sure_until.min(other.sure_until),
            until: self.until.max(other.until),
        }
    }

    /// `protected` or `unprotected` according to `is_protected`, and either if that is not known.
    pub(crate) fn by_protection(
        is_protected: Option<bool>,
        protected: Self,
        unprotected: Self,
    ) -> Self {
        match is_protected {
            Some(true) => protected,
            Some(false) => unprotected,
            None => protected.or(unprotected),
        }
    }

    /// Whether the bar holds at `time`, or `None` if it may.
    pub(crate) fn holds_at(self, time: Duration) -> Option<bool> {
        (time < self.sure_until || time >= self.until).then_some(time < self.sure_until)
    }
}

/// A timer of random length that a later reject does not restart: T3247 or T3245.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RandomTimer {
    /// When it ends, if it has been started.
    end: Option<Period>,
    /// Whether it is sure to have been started.
    is_sure: bool,
}

impl RandomTimer {
    /// The timer may have been stopped.
    pub(crate) fn may_stop(&mut self) {
        self.is_sure = false;
    }

    /// Starts the timer unless it is running, and returns when it ends. `is_sure` is false if the message
    /// may not start it.
    pub(crate) fn start(
        &mut self,
        now: Duration,
        [least, most]: [Duration; 2],
        is_sure: bool,
    ) -> Period {
        let fresh = Period::between(now, least, most);
        let end = match self.end.map(|end| (end, end.holds_at(now))) {
            Some((end, Some(true))) if self.is_sure => return end,
            None | Some((_, Some(false))) => fresh,
            // Either it still runs and may end at any moment, or it starts anew.
            Some((end, _)) => {
                let sure_until = end.sure_until.max(now.saturating_add(MOMENT));
                fresh.or(Period { sure_until, ..end })
            }
        };
        *self = Self { end: Some(end), is_sure };
        end
    }
}
