//! The answer in a sentence, for the page and for each cell.

use std::time::Duration;

use serde::Serialize;

use super::track::{Restriction, Ruling, Track, WORST_FIRST, roughly, seconds, sum};
use crate::barring::{Attempt, Cause, NasEvent, Outcome};
use crate::render::words::subjects;
use crate::render::words::{self, count, gather, list};

/// How a cell stands over all its time, in the order in which cells are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Rank {
    /// The device was barred at some time.
    Barred,
    /// It faced a draw at some time.
    Conditional,
    /// Nothing is known of the device, and some devices were restricted.
    Restricted,
    /// A verdict was unknown in the end.
    Unknown,
    /// The device was allowed, and others were restricted.
    Spared,
    Allowed,
}

/// A time that is at least this long after the input's end is told as counted from there.
const LONG_AFTER: Duration = Duration::from_secs(120);

/// The cells of a page.
pub(super) struct Summary<'a> {
    pub tracks: &'a [Track],
    /// Whether anything is known of the device.
    pub has_device: bool,
    /// What the network has told it.
    pub answers: &'a [NasEvent],
    /// The attempts asked about, unless all were.
    pub asked: Option<&'a [String]>,
    /// The access category that was asked about in their place.
    pub category: Option<u8>,
    /// Whether the page ends before the input does.
    pub is_cut: bool,
    /// When the input ends, and when the last timer or bar does.
    pub last: Duration,
    pub end: Duration,
}

impl Summary<'_> {
    pub(super) fn rank(&self, track: &Track) -> Rank {
        let met = |outcome| restrictions(track, outcome).next().is_some();
        let restricts_others = !track.causes_for_anyone.is_empty();
        match track.outcome() {
            _ if met(Outcome::Barred) || track.violations > 0 => Rank::Barred,
            _ if met(Outcome::Conditional) => Rank::Conditional,
            _ if restricts_others && !self.has_device => Rank::Restricted,
            Some(Outcome::Unknown) | None => Rank::Unknown,
            _ if restricts_others => Rank::Spared,
            _ => Rank::Allowed,
        }
    }

    /// The worst rank of any cell.
    pub(super) fn worst(&self) -> Rank {
        let ranks = self.tracks.iter().map(|track| self.rank(track));
        ranks.min().unwrap_or(Rank::Unknown)
    }

    /// The answer.
    pub(super) fn headline(&self) -> String {
        let (rank, device) = (self.worst(), self.device());
        let mut cells = self.ranked(rank);
        let answer = match (rank, &cells[..]) {
            (_, []) => return "The verdict is unknown: no message bears on the question.".into(),
            (Rank::Barred, _) => self.restriction(Outcome::Barred, &cells),
            (Rank::Conditional, _) => self.restriction(Outcome::Conditional, &cells),
            (Rank::Restricted, _) => {
                let causes = by(cells.iter().flat_map(|cell| &cell.causes_for_anyone));
                format!("some devices are restricted, {causes}")
            }
            (Rank::Unknown, [cell]) => {
                format!("the verdict for {device} is unknown: {}", why_unknown(cell))
            }
            (Rank::Unknown, _) => format!("the verdict for {device} is unknown"),
            (Rank::Spared | Rank::Allowed, _) => {
                cells = self.tracks.iter().collect();
                let is_sure = total(&cells, &[Outcome::Unknown]).is_zero();
                let bars = if is_sure { "bars" } else { "is known to bar" };
                let from = self.asked.map(|asked| format!(" from {}", prose(&list(asked))));
                format!("nothing in the messages {bars} {device}{}", from.unwrap_or_default())
            }
        };
        let place = match (&cells[..], self.tracks.len()) {
            ([cell], 1) => cell.name(),
            ([cell], all) => format!("{}, one of {all} cells", cell.name()),
            (_, all) if cells.len() == all => format!("the {all} cells heard"),
            (_, all) => format!("{} of {all} cells", cells.len()),
        };
        let until = self.is_cut.then(|| format!("up to {}, ", seconds(self.end)));
        capitalized(&format!("{}on {place}, {answer}.", until.unwrap_or_default()))
    }

    /// The sentences that follow the answer.
    pub(super) fn details(&self) -> Vec<String> {
        let violations: u64 = self.tracks.iter().map(|track| track.violations).sum();
        let requests = count(violations, "connection request");
        let mut details =
            vec![(violations > 0).then(|| format!("{requests} went out while barred"))];
        let worst = self.worst();
        if let [track] = self.tracks {
            let unknown = track.time_in(&[Outcome::Unknown]);
            let is_news = !unknown.is_zero() && worst != Rank::Unknown;
            details.extend([
                self.ending(track),
                is_news.then(|| format!("for {} a verdict was unknown", seconds(unknown))),
                (worst == Rank::Spared)
                    .then(|| format!("other devices are restricted, {}", others(track))),
                missing(track).map(|names| format!("missing, and could bar it: {names}")),
            ]);
        } else {
            let on = |cells: usize, what| {
                (cells > 0).then(|| format!("on {}, {what}", count(cells as u64, "cell")))
            };
            let lesser = [
                (Rank::Conditional, "the device faced a random draw"),
                (Rank::Restricted, "some devices are restricted"),
                (Rank::Unknown, "the verdict is unknown"),
                (Rank::Spared, "only other devices are restricted"),
            ];
            let untold =
                lesser.into_iter().filter(|(rank, _)| *rank > worst || *rank == Rank::Spared);
            details.extend(untold.map(|(rank, what)| on(self.ranked(rank).len(), what)));
            let incomplete = self.tracks.iter().filter_map(missing).count();
            details.push(on(incomplete, "a message that could bar is missing"));
        }
        let sentences = details.into_iter().flatten();
        sentences.map(|text| capitalized(&text) + ".").collect()
    }

    /// A few words beside a cell's name.
    pub(super) fn brief(&self, track: &Track) -> String {
        let restricted = |outcome| {
            let attempts = self.restricted_attempts(track, outcome)?;
            Some(format!("{attempts}, {}", grounds(&[track], outcome)))
        };
        let rank = self.rank(track);
        let unknown = track.time_in(&[Outcome::Unknown]);
        let phrases = [
            (track.violations > 0).then(|| count(track.violations, "violation")),
            (track.refusals > 0).then(|| count(track.refusals, "refusal")),
            match rank {
                Rank::Barred => restricted(Outcome::Barred),
                Rank::Conditional => restricted(Outcome::Conditional),
                Rank::Restricted => Some(format!("some devices, {}", others(track))),
                Rank::Unknown => Some(why_unknown(track).into()),
                Rank::Spared => Some(format!("others restricted {}", others(track))),
                Rank::Allowed => None,
            },
            (rank > Rank::Unknown && !unknown.is_zero())
                .then(|| format!("unknown for {}", seconds(unknown))),
            missing(track).map(|names| format!("missing: {names}")),
        ];
        phrases.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    fn ranked(&self, rank: Rank) -> Vec<&Track> {
        self.tracks.iter().filter(|track| self.rank(track) == rank).collect()
    }

    fn device(&self) -> &'static str {
        let is_known = self.has_device || self.answers.iter().any(|answer| answer.applies);
        if is_known { "this device" } else { "an ordinary device" }
    }

    /// `some` of a cell's attempts. If only a few were asked about, none goes by "every".
    fn attempts(&self, some: &[Attempt], track: &Track) -> String {
        prose(&match self.asked {
            Some(_) => list(subjects(some, self.category)),
            None => words::attempts(some, &track.attempts(), None),
        })
    }

    /// The attempts that met this outcome in a cell, if any did.
    fn restricted_attempts(&self, track: &Track, outcome: Outcome) -> Option<String> {
        let mut some = track.attempts();
        some.retain(|&attempt| {
            restrictions(track, outcome).any(|met| met.first.attempt == attempt)
        });
        (!some.is_empty()).then(|| self.attempts(&some, track))
    }

    /// The answer when the device met this outcome in these cells.
    fn restriction(&self, outcome: Outcome, cells: &[&Track]) -> String {
        let mut attempts = cells.iter().map(|cell| self.restricted_attempts(cell, outcome));
        let first = attempts.next().flatten();
        let shared = first.filter(|first| attempts.all(|other| other.as_ref() == Some(first)));
        let span = match cells {
            [cell] => span(cell, outcome),
            _ => String::new(),
        };
        let is_present = span.is_empty()
            && (self.tracks.len() == 1 || self.end.is_zero())
            && cells.iter().all(|cell| !has_lifted(cell) && cell.outcome() == Some(outcome));
        let verb = match (outcome, is_present) {
            (Outcome::Barred, true) => "is barred from",
            (Outcome::Barred, false) => "was barred from",
            (_, true) => "faces a random draw for",
            (_, false) => "faced a random draw for",
        };
        let attempts = shared.as_deref().unwrap_or("some attempts");
        let answer = format!("{} {verb} {attempts}{span}", self.device());
        let parts = [answer, grounds(cells, outcome)];
        list(parts.iter().filter(|part| !part.is_empty()))
    }

    /// A cell's last verdicts, unless the headline has said it all.
    fn ending(&self, track: &Track) -> Option<String> {
        let phrases = self.standing(&track.rulings, track);
        let after = track.settled.saturating_sub(self.last);
        let when = match after >= LONG_AFTER {
            true => format!(
                "at the last message, {}. From {} later on",
                self.standing(track.last_rulings(), track).join("; "),
                roughly(after)
            ),
            _ if track.settled > track.first => format!("from {} on", seconds(track.settled)),
            _ if has_lifted(track) || phrases.len() > 1 => "in the end".into(),
            _ => return None,
        };
        Some(format!("{when}, {}", phrases.join("; ")))
    }

    /// Which attempts have which outcome. The allowed ones are named only if all are.
    fn standing(&self, rulings: &[Ruling], track: &Track) -> Vec<String> {
        let mut phrases: Vec<String> = Vec::new();
        for outcome in WORST_FIRST {
            let alike = rulings.iter().filter(|r| r.answer.outcome == outcome);
            let some: Vec<Attempt> = alike.map(|ruling| ruling.attempt).collect();
            if some.is_empty() || (outcome == Outcome::Allowed && !phrases.is_empty()) {
                continue;
            }
            let attempts = self.attempts(&some, track);
            let is_one = !attempts.contains(" and ") || attempts.starts_with("every");
            let verb = if is_one { "is" } else { "are" };
            phrases.push(format!("{attempts} {verb} {outcome}"));
        }
        phrases
    }
}

fn restrictions(track: &Track, outcome: Outcome) -> impl Iterator<Item = &Restriction> {
    let all = track.restrictions.iter();
    all.filter(move |met| met.first.answer.outcome == outcome)
}

/// Whether a restriction that the device met no longer holds.
fn has_lifted(track: &Track) -> bool {
    let holds = |met: &Restriction| track.rulings.iter().any(|ruling| met.covers(ruling));
    !track.restrictions.iter().all(holds)
}

/// For how long the attempts had this outcome, unless it was all the time or none.
fn span(track: &Track, outcome: Outcome) -> String {
    let by_attempt = gather(restrictions(track, outcome), |met| met.first.attempt);
    let mut times = by_attempt.iter().map(|all| sum(all.iter().map(|met| met.time)));
    let (time, followed) = (times.next().unwrap_or_default(), track.time_in(&WORST_FIRST));
    if times.any(|other| other != time) {
        " at times".into()
    } else if time.is_zero() || time == followed {
        String::new()
    } else {
        format!(" for {} of {}", seconds(time), seconds(followed))
    }
}

/// Why the device met this outcome: the one reason, or else the causes.
fn grounds(cells: &[&Track], outcome: Outcome) -> String {
    let all: Vec<_> = cells.iter().flat_map(|cell| restrictions(cell, outcome)).collect();
    let is_only =
        |reason: &&String| all.iter().all(|met| !met.varies && met.first.reason == **reason);
    let only = all.first().map(|met| &met.first.reason).filter(is_only);
    only.cloned().unwrap_or_else(|| by(all.iter().flat_map(|met| &met.first.answer.cause)))
}

fn others(track: &Track) -> String {
    by(&track.causes_for_anyone)
}

/// `by access class barring or by extended access barring`.
fn by<'a>(causes: impl IntoIterator<Item = &'a Cause>) -> String {
    let distinct = gather(causes, |cause| **cause);
    let phrases = distinct.iter().filter_map(|alike| alike.first());
    let phrases: Vec<String> = phrases.map(|cause| format!("by {}", cause.phrase())).collect();
    phrases.join(" or ")
}

/// Why the first of a cell's unknown verdicts is unknown.
fn why_unknown(track: &Track) -> &str {
    let unknown = track.last_rulings().iter().find(|r| r.answer.outcome == Outcome::Unknown);
    unknown.map_or("", |ruling| &ruling.reason)
}

/// The messages that a cell's last verdicts lack, if any.
fn missing(track: &Track) -> Option<String> {
    let names = track.last_rulings().iter().flat_map(|ruling| &ruling.missing);
    let distinct = gather(names, |name| **name);
    (!distinct.is_empty()).then(|| list(distinct.iter().filter_map(|alike| alike.first())))
}

fn total(cells: &[&Track], outcomes: &[Outcome]) -> Duration {
    sum(cells.iter().map(|cell| cell.time_in(outcomes)))
}

/// A list as it stands in a sentence, with "and" for its last comma.
fn prose(list: &str) -> String {
    let parts = list.rsplit_once(", ");
    parts.map_or(list.into(), |(most, last)| format!("{most} and {last}"))
}

fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
