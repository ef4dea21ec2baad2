//! The counts of what an input held.

use std::cmp::Reverse;
use std::fmt;

/// The most groups that one count is split into. Further kinds share a last group.
const MOST_GROUPS: usize = 64;
const FURTHER_LAYOUTS: Kind = Kind::Named("further unknown layouts");

/// What a [`Reader`](super::Reader) has met so far.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The input's format, such as `pcapng`, `Qualcomm DIAG` or `hex text`.
    pub format: &'static str,
    /// Whether the input is a binary capture (pcap, pcapng or DIAG) and not text.
    pub is_capture: bool,
    /// The packets or records read from a capture, or the lines read from text.
    pub read: u64,
    /// The frames yielded.
    pub frames: u64,
    /// The packets, records or log entries that were skipped, since they hold nothing for cellbar.
    pub unrelated: u64,
    /// The errors yielded.
    pub failed: u64,
    kinds: Tally,
    causes: Tally,
}

/// A part of a count: how many there were of one kind.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// What they were, or why they failed.
    pub name: String,
    /// How many there were.
    pub count: u64,
    /// Whether they may hold messages of interest, in a layout that cellbar does not know, such as a
    /// new DIAG log version. The user deserves a warning.
    pub unsupported: bool,
    /// Whether they are signalling with one device that cellbar does not read, such as the dedicated
    /// channels of a MAC capture. A reject among them would go unnoticed.
    pub may_hold_refusal: bool,
}

impl Summary {
    pub(super) fn new(format: &'static str, is_capture: bool) -> Self {
        Self {
            format,
            is_capture,
            read: 0,
            frames: 0,
            unrelated: 0,
            failed: 0,
            kinds: Tally::default(),
            causes: Tally::default(),
        }
    }

    /// [`unrelated`](Self::unrelated) split by what they were, the most frequent first.
    pub fn unrelated_groups(&self) -> Vec<Group> {
        self.kinds.groups()
    }

    /// [`failed`](Self::failed) split by [cause](super::Error::cause), the most frequent first.
    pub fn failed_groups(&self) -> Vec<Group> {
        self.causes.groups()
    }

    /// Whether a tool recorded the input: it is a capture, or a log as far as it has been read.
    #[cfg(feature = "cli")]
    pub(crate) fn is_recording(&self) -> bool {
        self.is_capture || self.format != "hex text"
    }

    pub(super) fn skip(&mut self, kind: Kind) {
        self.unrelated += 1;
        self.kinds.add(kind);
    }

    /// Undoes one [`skip`](Self::skip) of this kind. False if there was none.
    #[cfg(feature = "capture")]
    pub(super) fn take_back(&mut self, kind: Kind) -> bool {
        let Some((_, count)) = self.kinds.0.iter_mut().find(|(known, _)| *known == kind) else {
            return false;
        };
        (*count, self.unrelated) = (*count - 1, self.unrelated - 1);
        self.kinds.0.retain(|(_, count)| *count > 0);
        true
    }

    pub(super) fn fail(&mut self, cause: &'static str) {
        self.failed += 1;
        self.causes.add(Kind::Named(cause));
    }
}

/// What something was, in a form that costs nothing to make for every packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Named(&'static str),
    /// A layout that is not known, as a name and the number that follows it.
    Unsupported(&'static str, u32),
    /// Something that may bear on access, and was not recorded in a form that can be read.
    Unreadable(&'static str),
    /// Signalling with one device that is not read.
    Dedicated(&'static str),
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(name) | Self::Unreadable(name) | Self::Dedicated(name) => f.write_str(name),
            Self::Unsupported(name, number) => write!(f, "{name} {number}"),
        }
    }
}

#[derive(Clone, Debug, Default)]
struct Tally(Vec<(Kind, u64)>);

impl Tally {
    fn add(&mut self, kind: Kind) {
        let is_full = self.0.len() >= MOST_GROUPS;
        match self.0.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, count)) => *count += 1,
            // Names are finite in number; the numbers come from the input.
            None if is_full && matches!(kind, Kind::Unsupported(..)) => {
                self.add(FURTHER_LAYOUTS);
            }
            None => self.0.push((kind, 1)),
        }
    }

    fn groups(&self) -> Vec<Group> {
        let group = |&(kind, count): &(Kind, u64)| Group {
            name: kind.to_string(),
            count,
            unsupported: matches!(
                kind,
                Kind::Unsupported(..) | Kind::Unreadable(_) | FURTHER_LAYOUTS
            ),
            may_hold_refusal: matches!(kind, Kind::Dedicated(_)),
        };
        let mut groups: Vec<_> = self.0.iter().map(group).collect();
        groups.sort_by_key(|group| Reverse(group.count));
        groups
    }
}
