//! The values of timers (TS 24.008 10.5.3.16, 10.5.7.3, 10.5.7.4 and 10.5.7.4a).

use std::fmt;
use std::time::Duration;

use serde_json::{Value as Json, json};

use super::tables::elements::GPRS_TIMER_3;
use crate::codec::tree::{EncodeError, MaybeField, View};

const DEACTIVATED: &str = "deactivated";

/// The units of each coding with their seconds, the smallest first.
const UNITS: &[(&str, u64)] = &[("2s", 2), ("1min", 60), ("6min", 360)];
const UNITS_OF_TIMER_3: &[(&str, u64)] = &[
    ("2s", 2),
    ("30s", 30),
    ("1min", 60),
    ("10min", 600),
    ("1h", 3600),
    ("10h", 36_000),
    ("320h", 1_152_000),
];

/// What a timer element says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimerValue {
    /// How long the timer runs, which may be zero.
    Runs(Duration),
    Deactivated,
}

/// The value of a timer element, if it is present and readable.
pub(crate) fn timer_value(timer: MaybeField<'_>) -> Option<TimerValue> {
    let unit = timer.member::<MaybeField<'_>>("unit").identifier()?;
    let count = timer.member::<MaybeField<'_>>("value").unsigned()?;
    if unit == DEACTIVATED {
        return Some(TimerValue::Deactivated);
    }
    let known = units_of(timer.field()?.type_name()).iter().find(|(name, _)| *name == unit);
    // TS 24.008 10.5.7.3: the unused units count as one minute.
    let seconds = known.map_or(60, |(_, seconds)| *seconds);
    Some(TimerValue::Runs(Duration::from_secs(count * seconds)))
}

fn units_of(type_name: &str) -> &'static [(&'static str, u64)] {
    if type_name == GPRS_TIMER_3 { UNITS_OF_TIMER_3 } else { UNITS }
}

/// The JSON of a timer that is written as `30 s`, `5 min`, `2 h` or `deactivated`.
pub(super) fn long_form(type_name: &str, text: &str) -> Result<Json, EncodeError> {
    if text == DEACTIVATED {
        return Ok(json!({"unit": DEACTIVATED}));
    }
    let (count, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let (scale, count) = match (unit.trim(), count.parse::<u32>()) {
        ("s", Ok(count)) => (1, count),
        ("min", Ok(count)) => (60, count),
        ("h", Ok(count)) => (3600, count),
        _ => {
            let legal = r#"a time such as "30 s", "5 min" or "2 h", or "deactivated""#;
            return Err(EncodeError::expected(legal, &text.into()));
        }
    };
    let (seconds, units) = (u64::from(count) * scale, units_of(type_name));
    let fitting = units.iter().filter(|(_, unit)| seconds % unit == 0 && seconds / unit < 32);
    // The unit that was written is preferred, so that "1 min" is not sent as 30 times 2 s.
    let Some((name, unit)) = fitting.min_by_key(|(_, unit)| *unit < scale) else {
        let names: Vec<_> = units.iter().map(|(name, _)| *name).collect();
        let legal = format_args!("up to 31 times one of {}", names.join(", "));
        return Err(EncodeError::expected(legal, &text.into()));
    };
    Ok(json!({"unit": name, "value": seconds / unit}))
}

impl fmt::Display for TimerValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::Runs(duration) = self else {
            return f.write_str(DEACTIVATED);
        };
        match duration.as_secs() {
            seconds @ 1.. if seconds % 3600 == 0 => write!(f, "{} h", seconds / 3600),
            seconds @ 1.. if seconds % 60 == 0 => write!(f, "{} min", seconds / 60),
            seconds => write!(f, "{seconds} s"),
        }
    }
}
