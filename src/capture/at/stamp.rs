//! The time stamps that terminals and logs put in front of a line.

use std::time::Duration;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while_m_n};
use nom::character::complete::{alpha1, char, digit1, one_of, space0, space1, u32 as number};
use nom::combinator::{opt, recognize, verify};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use crate::capture::hex::prefix::seconds;

const DAY: Duration = Duration::from_secs(86_400);

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// What a stamp counts from. Stamps of different kinds cannot be compared.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// A date and a time of day.
    Date,
    TimeOfDay,
    /// The start of the program or device, or some other moment.
    Uptime,
}

#[derive(Clone, Copy)]
struct Stamp {
    kind: Kind,
    time: Duration,
}

/// Counts from a log's first stamp. Time goes on across midnight and a restart, and never goes back.
#[derive(Default)]
pub(super) struct StampClock {
    latest: Option<Stamp>,
}

impl StampClock {
    /// The time of a line that starts with `prefix`, after a line at `before`.
    pub(super) fn time(&mut self, prefix: &str, before: Duration) -> Duration {
        // `@SECONDS`, as in any text that cellbar reads.
        if let Some(time) =
            prefix.strip_prefix('@').and_then(|it| seconds(it.split_whitespace().next()?))
        {
            return time;
        }
        let Some(stamp) = Stamp::find(prefix) else { return before };
        let latest = *self.latest.get_or_insert(stamp);
        let passed = match stamp.time.checked_sub(latest.time) {
            _ if stamp.kind != latest.kind => return before,
            // A device that learns the date jumps by years, which is no time that passed.
            Some(ahead) if ahead > DAY * 365 => Duration::ZERO,
            Some(ahead) => ahead,
            // Two threads may log slightly out of order.
            None if latest.time - stamp.time < Duration::from_secs(1) => return before,
            None if stamp.kind == Kind::TimeOfDay && stamp.time + DAY / 2 < latest.time => {
                (stamp.time + DAY).saturating_sub(latest.time)
            }
            None => Duration::ZERO,
        };
        self.latest = Some(stamp);
        before.saturating_add(passed)
    }
}

type Parsed<'a, T> = IResult<&'a str, T, ()>;

impl Stamp {
    /// The first stamp near the start of a line.
    fn find(prefix: &str) -> Option<Self> {
        const FARTHEST: usize = 120;
        let starts = prefix.char_indices().take(FARTHEST).map(|(start, _)| prefix.split_at(start));
        let mut starts =
            starts.filter(|(before, _)| !before.ends_with(|c: char| c.is_ascii_digit()));
        starts.find_map(|(before, text)| {
            let esp_idf = esp_idf(text).ok().filter(|_| before.is_empty());
            esp_idf
                .or_else(|| alt((dated, clock, bracketed)).parse(text).ok())
                .map(|(_, stamp)| stamp)
        })
    }

    fn uptime(time: Duration) -> Self {
        Self { kind: Kind::Uptime, time }
    }
}

fn digits<'a>(least: usize, most: usize) -> impl Parser<&'a str, Output = u32, Error = ()> {
    take_while_m_n(least, most, |c: char| c.is_ascii_digit()).and_then(number)
}

/// `10:00:00`, with any fraction after a point, a comma or a colon. Zephyr's `00:00:01.234,567` has the
/// same look, but counts from the device's start.
fn clock(text: &str) -> Parsed<'_, Stamp> {
    let sixtieths = || preceded(char(':'), verify(digits(2, 2), |&count| count <= 60));
    let fraction = opt(preceded(one_of(".,:"), digit1));
    let (rest, (hours, minutes, whole, fraction, zephyr)) =
        (digits(1, 4), sixtieths(), sixtieths(), fraction, opt(preceded(char(','), digit1)))
            .parse(text)?;
    let fraction = format!("0.{}{}", fraction.unwrap_or_default(), zephyr.unwrap_or_default());
    let whole = Duration::from_secs(((hours * 60 + minutes) * 60 + whole).into());
    let kind = if zephyr.is_some() { Kind::Uptime } else { Kind::TimeOfDay };
    Ok((rest, Stamp { kind, time: whole + seconds(&fraction).unwrap_or_default() }))
}

/// A clock after `2024-01-02`, `2024/01/02`, Android's `01-02` or syslog's `Jan  2`. A date that ends in
/// its year is not read, since its day and month may be in either order.
fn dated(text: &str) -> Parsed<'_, Stamp> {
    // Without a year, take one that has no leap day.
    const SOME_YEAR: u32 = 2001;
    let part = || preceded(one_of("-/."), digits(1, 2));
    let month = alpha1.map_opt(|name: &str| {
        (1..)
            .zip(MONTHS)
            .find_map(|(month, known)| known.eq_ignore_ascii_case(name).then_some(month))
    });
    let date = alt((
        (digits(4, 4), part(), part()),
        (digits(2, 2), preceded(char('-'), digits(2, 2)))
            .map(|(month, day)| (SOME_YEAR, month, day)),
        (month, preceded(space1, digits(1, 2))).map(|(month, day)| (SOME_YEAR, month, day)),
    ));
    let date = verify(date, |(_, month, _)| (1..=12).contains(month));
    let (rest, ((year, month, day), _, _, stamp)) =
        (date, one_of("T_- "), space0, clock).parse(text)?;
    Ok((rest, Stamp { kind: Kind::Date, time: DAY * day_number(year, month, day) + stamp.time }))
}

/// The days from some fixed date, in the Gregorian calendar.
fn day_number(year: u32, month: u32, day: u32) -> u32 {
    // Count years from March, so that the leap day comes last. The calendar repeats every 400 years.
    let (year, month) = if month < 3 { (year + 399, month + 9) } else { (year + 400, month - 3) };
    year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day
}

/// `[  12.345678]` in seconds, as from Linux and ModemManager, or Mbed OS's `[00012345ms]`.
fn bracketed(text: &str) -> Parsed<'_, Stamp> {
    let in_seconds = recognize((digit1, char('.'), digit1)).map_opt(seconds);
    let time = alt((in_seconds, terminated(milliseconds, (space0, tag("ms")))));
    delimited((char('['), space0), time, char(']')).map(Stamp::uptime).parse(text)
}

/// ESP-IDF's level and milliseconds, as in `I (12345)`.
fn esp_idf(text: &str) -> Parsed<'_, Stamp> {
    delimited((one_of("EWIDV"), tag(" (")), milliseconds, char(')')).map(Stamp::uptime).parse(text)
}

fn milliseconds(text: &str) -> Parsed<'_, Duration> {
    number.map(|count| Duration::from_millis(count.into())).parse(text)
}
