//! The times in a log's titles.

use std::time::Duration;

use crate::capture::hex::prefix::seconds;

/// A time of day, and the day of the month if the log has dates.
#[derive(Clone, Copy)]
pub(super) struct Stamp {
    day: Option<u8>,
    time: Duration,
}

impl Stamp {
    /// `10:00:00.000001`, or the same behind `2024-04-28T`.
    pub(super) fn parse(word: &str) -> Option<Self> {
        let (date, time) = word.split_once('T').unwrap_or(("", word));
        let (hours, rest) = time.split_once(':')?;
        let (minutes, rest) = rest.split_once(':').filter(|_| rest.contains('.'))?;
        let minutes =
            u64::from(hours.parse::<u8>().ok()?) * 60 + u64::from(minutes.parse::<u8>().ok()?);
        let within = seconds(rest).filter(|within| within.as_secs() <= 60)?;
        Some(Self {
            day: date.rsplit('-').next().and_then(|day| day.parse().ok()),
            time: Duration::from_secs(minutes * 60) + within,
        })
    }
}

/// Counts from a log's first title, across midnight.
#[derive(Default)]
pub(super) struct WallClock {
    first_and_latest: Option<(Duration, Stamp)>,
    days: u32,
}

impl WallClock {
    pub(super) fn time(&mut self, stamp: Stamp) -> Duration {
        const DAY: Duration = Duration::from_secs(86_400);
        let (first, latest) = self.first_and_latest.unwrap_or((stamp.time, stamp));
        let days = match (latest.day, stamp.day) {
            (Some(before), Some(now)) if now > before => (now - before).into(),
            _ => u32::from(stamp.time + DAY / 2 < latest.time),
        };
        self.days = self.days.saturating_add(days);
        self.first_and_latest = Some((first, stamp));
        (DAY * self.days + stamp.time).saturating_sub(first)
    }
}
