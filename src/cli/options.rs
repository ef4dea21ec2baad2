//! The options that `check`, `timeline` and `annotate` share.

use std::time::Duration;

use super::commands::usim::ProfileOptions;
use super::flags;
use super::inputs::Inputs;
use super::values::{TextOrJson, keyword, seconds};
use crate::barring::{Attempt, CellId, Core, Coverage, Domain, Outcome, Request, Timer, Verdict};
use crate::base::Plmn;
use crate::base::text::{ParseError, quoted};
use crate::timeline::{Cell, FeedError};
use crate::usim::Profile;

#[derive(Debug, clap::Args)]
pub(super) struct CheckOptions {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Judge this moment, from the messages up to then [default: the last message's time]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub at: Option<Duration>,
    /// Only this cell: its identity (257 or 0x101), or its name as shown (001-01/0x0000101)
    #[arg(long, value_name = "CELL")]
    pub cell: Option<CellFilter>,
    /// Answer unknown while a message that could still bar is missing
    #[arg(long)]
    strict: bool,
    /// Leave out all that was said to one device: rejects, releases and their timers
    #[arg(long)]
    broadcast_only: bool,
    /// Exit with 1 unless every verdict, at the end, is this one
    #[arg(long, value_name = "VERDICT", ignore_case = true, value_parser = keyword(Outcome::ALL, Outcome::name))]
    pub expect: Option<Outcome>,
    /// How to print
    #[arg(long, value_enum, default_value_t = TextOrJson::Text, ignore_case = true)]
    pub format: TextOrJson,
    #[command(flatten)]
    pub profile: ProfileOptions,
    #[command(flatten)]
    circumstances: Circumstances,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "The attempt")]
struct Circumstances {
    /// What the device wants to do [default: every kind that the radio has]
    #[arg(long, value_name = "KIND", value_delimiter = ',', ignore_case = true, value_parser = keyword(Attempt::ALL, Attempt::name))]
    attempt: Vec<Attempt>,
    /// Select this network by hand [default: as the input shows, else home, else the operator's best, else the first that is not forbidden]
    #[arg(long, value_name = "MCC-MNC")]
    plmn: Option<Plmn>,
    /// On 2G and 3G, the domain [default: by the kind of attempt]
    #[arg(long, ignore_case = true, value_parser = keyword(Domain::ALL, Domain::name))]
    domain: Option<Domain>,
    /// The signal level, RSRP or NRSRP
    #[arg(long, value_name = "DBM", allow_hyphen_values = true, value_parser = |text: &str| level(text, Request::RSRP))]
    rsrp: Option<f64>,
    /// The signal quality [default: good enough]
    #[arg(long, value_name = "DB", allow_hyphen_values = true, value_parser = |text: &str| level(text, Request::RSRQ))]
    rsrq: Option<f64>,
    /// The device's coverage on LTE [default: from --rsrp and SIB1]
    #[arg(long, ignore_case = true, value_parser = keyword(Coverage::ALL, Coverage::name))]
    coverage: Option<Coverage>,
    /// The application asks to override EAB and low priority; the profile must permit it
    #[arg(long)]
    override_eab: bool,
    /// The application's ACDC category
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=16))]
    acdc_category: Option<u8>,
    /// On a 5G core, ask about this access category, operator-defined ones included
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(0..=63))]
    access_category: Option<u8>,
    /// The core network, on LTE and NB-IoT
    #[arg(long, default_value = "epc", ignore_case = true, value_parser = keyword(Core::ALL, Core::name))]
    core: Core,
    /// The device already has an RRC connection
    #[arg(long)]
    connected: bool,
    /// On LTE, the call or message has to wait for a tracking area update
    #[arg(long)]
    via_tau: bool,
    /// The attempt follows a redirect with mpsPriorityIndication
    #[arg(long)]
    mps_redirect: bool,
    /// On a 5G core, the device is roaming because of a disaster (access identity 3)
    #[arg(long)]
    disaster_roaming: bool,
    /// A timer is running that the messages do not show, such as one started by a draw
    #[arg(long, value_name = "NAME", value_delimiter = ',', ignore_case = true, value_parser = keyword(Timer::ALL, Timer::name))]
    timer: Vec<Timer>,
}

/// A number in `range`, with or without its unit and with either minus sign.
fn level(text: &str, range: std::ops::RangeInclusive<f64>) -> Result<f64, String> {
    let number = text
        .to_lowercase()
        .replace('\u{2212}', "-")
        .trim()
        .trim_end_matches(['d', 'b', 'm'])
        .trim()
        .parse()
        .ok();
    number
        .filter(|number| range.contains(number))
        .ok_or_else(|| format!("give a number from {} to {}", range.start(), range.end()))
}

impl CheckOptions {
    /// The circumstances. The attempt in it is a placeholder.
    pub(super) fn request(&self) -> Request {
        let given = &self.circumstances;
        Request {
            attempt: Attempt::Attach,
            plmn: given.plmn,
            domain: given.domain,
            rsrp: given.rsrp,
            rsrq: given.rsrq,
            coverage: given.coverage,
            override_eab: given.override_eab,
            acdc_category: given.acdc_category,
            access_category: given.access_category,
            core: given.core,
            connected: given.connected,
            via_tau: given.via_tau,
            mps_redirect: given.mps_redirect,
            disaster_roaming: given.disaster_roaming,
            timers: given.timer.clone(),
            strict: self.strict,
            broadcast_only: self.broadcast_only,
        }
    }

    /// The attempts asked about, or else the `available` ones. A category of its own is one attempt.
    pub(super) fn attempts<'a>(&'a self, available: &'a [Attempt]) -> &'a [Attempt] {
        match (&self.circumstances.attempt[..], self.circumstances.access_category) {
            ([], None) => available,
            ([], Some(_)) => &[Attempt::MoData],
            (asked, _) => asked,
        }
    }

    /// Feeds a message unless it comes after `--at`.
    pub(super) fn feed(&self, time: Duration, feed: impl FnOnce() -> Result<(), FeedError>) {
        if self.at.is_none_or(|at| time <= at) {
            // A message that does not decode is reported by its input.
            let _ = feed();
        }
    }

    /// The present time of a live input, unless that is past `--at`.
    pub(super) fn limit(&self, time: Duration) -> Duration {
        self.at.map_or(time, |at| time.min(at))
    }

    /// The device's verdicts in a cell, worded for the command line.
    pub(super) fn verdicts(
        &self,
        cell: Cell<'_>,
        attempts: &[Attempt],
        profile: &Profile,
    ) -> Vec<Verdict> {
        let request = self.request();
        let check = |&attempt| cell.check(profile, &request.with_attempt(attempt));
        let mut verdicts: Vec<Verdict> = attempts.iter().map(check).collect();
        verdicts.iter_mut().for_each(flags::name_in);
        verdicts
    }

    pub(super) fn admits(&self, cell: Option<CellId>) -> bool {
        self.cell.as_ref().is_none_or(|filter| cell.is_some_and(|cell| filter.matches(cell)))
    }
}

/// The cells that `--cell` picks.
#[derive(Clone, Debug)]
pub(super) struct CellFilter {
    plmn: Option<Plmn>,
    area: Option<u64>,
    identity: u64,
}

impl CellFilter {
    fn matches(&self, cell: CellId) -> bool {
        self.identity == cell.identity
            && self.plmn.is_none_or(|plmn| Some(plmn) == cell.plmn)
            && self.area.is_none_or(|area| Some(area) == cell.area.map(u64::from))
    }
}

impl std::str::FromStr for CellFilter {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let number = |word: &str| {
            let word = word.trim().to_lowercase();
            let word = word.trim_start_matches("lac").trim();
            let number = word
                .strip_prefix("0x")
                .map_or_else(|| word.parse(), |digits| u64::from_str_radix(digits, 16));
            number.map_err(|_| {
                ParseError(format!(
                    "{} is not a decimal number, or a hex one after 0x",
                    quoted(word)
                ))
            })
        };
        let (before, identity) = text.rsplit_once('/').unwrap_or(("", text));
        let (plmn, area) = before.split_once('/').unwrap_or((before, ""));
        Ok(Self {
            plmn: (!plmn.is_empty()).then(|| plmn.parse()).transpose()?,
            area: (!area.is_empty()).then(|| number(area)).transpose()?,
            identity: number(identity)?,
        })
    }
}
