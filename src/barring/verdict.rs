//! The answer, and the reasoning behind it.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use serde::Serialize;

use super::{Attempt, CellId, Domain, NasEvent, Need};
use crate::base::Plmn;
use crate::base::channel::Radio;
use crate::base::text::keywords;
use crate::codec::tree::Tree;

keywords! {
    /// Whether an attempt may go ahead.
    pub enum Outcome as "verdict" {
        /// Nothing in the messages given bars it.
        Allowed = "allowed",
        /// It cannot succeed now.
        Barred = "barred",
        /// It depends on the device's random draw.
        Conditional = "conditional",
        /// It depends on something that is missing.
        Unknown = "unknown",
    }
}

macro_rules! causes {
    ($($variant:ident = $word:literal, $phrase:literal;)+) => {
        keywords! {
            /// The mechanism that bars an attempt or puts it to a draw.
            #[non_exhaustive]
            pub enum Cause as "cause" {
                $(#[doc = concat!("Restricted by ", $phrase, ".")] $variant = $word,)+
            }
        }

        impl Cause {
            /// The mechanism in plain words, to follow "by".
            pub(crate) fn phrase(self) -> &'static str {
                match self {
                    $(Self::$variant => $phrase,)+
                }
            }
        }
    };
}

causes! {
    CellBarred = "cell-barred", "a bar on the whole cell";
    CellReserved = "cell-reserved", "a reservation of the cell";
    Unsupported = "unsupported", "a lack of support for this kind of device";
    Coverage = "coverage", "a signal too weak to camp on the cell";
    LimitedService = "limited-service", "a limit to emergency service";
    Eab = "eab", "extended access barring";
    Acb = "acb", "access class barring";
    Acdc = "acdc", "application-specific congestion control";
    Ssac = "ssac", "service-specific access control";
    Dsac = "dsac", "domain-specific access control";
    Ppac = "ppac", "paging permission with access control";
    PriorityAccess = "priority-access", "the radio priority threshold for packet access";
    Ab = "ab", "NB-IoT access barring";
    Uac = "uac", "unified access control";
    ImplicitReject = "implicit-reject", "an implicit reject";
    T302 = "t302", "the wait time of a reject (T302)";
    WaitTime = "wait-time", "the wait time of a reject";
    T3122 = "t3122", "the wait indication of a reject (T3122)";
    T3142 = "t3142", "the wait indication of a reject (T3142)";
    T3246 = "t3246", "the back-off of a reject (T3246)";
    T3346 = "t3346", "the back-off of a reject (T3346)";
    T3448 = "t3448", "the back-off for data over the control plane (T3448)";
    ForbiddenArea = "forbidden-area", "a forbidden area";
    ForbiddenPlmn = "forbidden-plmn", "a forbidden PLMN";
    CardInvalid = "card-invalid", "a refusal of the card";
    RetryWait = "retry-wait", "the wait after a failed registration";
    ServiceRefused = "service-refused", "a refusal of this service";
}

/// A verdict without its reasons.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// Whether the attempt may go ahead.
    #[serde(rename = "verdict")]
    pub outcome: Outcome,
    /// What bars it or puts it to a draw. With two draws, the harder one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<Cause>,
    /// If it faces a draw: the chance of passing, from 0 to 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pass_probability: Option<f64>,
    /// If it faces a draw: the shortest and the longest wait after failing, in seconds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub backoff_s: Option<[f64; 2]>,
}

impl Answer {
    pub(crate) const fn plain(outcome: Outcome) -> Self {
        Self { outcome, cause: None, pass_probability: None, backoff_s: None }
    }
}

/// Prints as `allowed`, `barred (eab)` or `conditional (acb, 30 % pass)`.
impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.outcome, self.cause, self.pass_probability) {
            (Outcome::Conditional, Some(cause), Some(chance)) => {
                write!(f, "conditional ({cause}, {} % pass)", percent(chance))
            }
            (outcome, Some(cause), _) => write!(f, "{outcome} ({cause})"),
            (outcome, None, _) => write!(f, "{outcome}"),
        }
    }
}

/// A probability in percent, without the noise of binary fractions.
pub(crate) fn percent(probability: f64) -> f64 {
    (probability * 1e6).round() / 1e4
}

/// Whether one attempt may go ahead in one cell, and why. It serializes as a line of
/// `check --format json`, and prints as `check` shows it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The outcome, its cause and its odds.
    #[serde(flatten)]
    pub answer: Answer,
    /// The attempt that was judged.
    pub attempt: Attempt,
    /// The cell's radio.
    pub radio: Radio,
    /// The cell, if a message named it.
    pub cell: Option<CellId>,
    /// The selected network, if it is known.
    pub plmn: Option<Plmn>,
    /// The code of that network's tracking area, or on 2G and 3G its location area, if it is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tracking_area: Option<u32>,
    /// The radio channel number on which the cell was last heard, if the input gave one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequency: Option<u32>,
    /// On 2G and 3G, the domain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub domain: Option<Domain>,
    /// Under unified access control, the attempt's access category.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub access_category: Option<u8>,
    /// The access category that was asked about in place of `attempt`.
    #[serde(skip)]
    pub(crate) asked_category: Option<u8>,
    /// The reason in one phrase.
    pub reason: String,
    /// The messages that could still bar the attempt and are not held.
    pub missing: Vec<&'static str>,
    /// If the attempt is restricted: what would lift that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lifts: Option<String>,
    /// If the outcome is unknown: how to supply each thing that it depends on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub needs: Vec<String>,
    /// The same things as in [`needs`](Self::needs), as values for a program to act on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub needed: Vec<Need>,
    /// The network's refusals in this cell, and those from elsewhere whose bars reach it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub refusals: Vec<NasEvent>,
    /// The checks, in the order made.
    pub steps: Vec<Step>,
}

impl Verdict {
    /// Whether it is not allowed, and something that NAS has told the device is why, or may be.
    #[cfg(feature = "cli")]
    pub(crate) fn rests_on_refusal(&self) -> bool {
        let is_of_nas = |step: &Step| matches!(step.check, "refusal" | "NAS back-off");
        !self.refusals.is_empty() && self.deciding_step().is_some_and(is_of_nas)
    }

    /// The last step that bars the attempt, puts it to a draw or cannot be made.
    pub fn deciding_step(&self) -> Option<&Step> {
        self.steps.iter().rfind(|step| !matches!(step.status, Status::Ok | Status::Note))
    }
}

keywords! {
    /// How one check came out.
    #[non_exhaustive]
    pub enum Status as "status" {
        /// It lets the attempt go on.
        Ok = "ok",
        /// It stops the attempt.
        Barred = "barred",
        /// It puts the attempt to a random draw.
        Conditional = "conditional",
        /// It cannot be made.
        Unknown = "unknown",
        /// It decides nothing, but is worth knowing.
        Note = "note",
    }
}

/// One check on the way to a verdict.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// What was checked, such as `cell status`.
    pub check: &'static str,
    /// Where the rule is written, such as `TS 36.304 5.3.1`.
    pub clause: &'static str,
    /// How it came out.
    pub status: Status,
    /// What was found, in plain words.
    pub result: String,
    /// The broadcast fields that decided it.
    pub fields: Vec<Citation>,
    /// What it took from the profile or the request, such as `profile nas.eab` or `request connected`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub given: Option<String>,
    /// If the rule is an interpretation, or was not checked against its specification: how so.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caveat: Option<&'static str>,
}

/// A field that a [`Step`] rests on. It prints as `SIB1 cellBarred = notBarred`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Citation {
    /// The frame that first brought the message as it stands.
    pub frame: u64,
    /// The message, such as `SIB14`.
    pub message: &'static str,
    /// The field's path in that frame. For an absent field, that of the first missing member.
    pub path: String,
    /// The field as JSON, or null if it is absent.
    pub value: serde_json::Value,
    /// The field's bits, unless it is absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bits: Option<Range<usize>>,
    /// The field's name and value as a person reads them.
    #[serde(skip)]
    pub(crate) text: String,
    #[serde(skip)]
    pub(crate) tree: Arc<Tree>,
}

impl Citation {
    /// The whole message that holds the field.
    pub fn tree(&self) -> &Tree {
        &self.tree
    }
}

impl PartialEq for Citation {
    fn eq(&self, other: &Self) -> bool {
        (self.frame, &self.path, &self.text) == (other.frame, &other.path, &other.text)
    }
}

impl fmt::Display for Citation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.message, self.text)
    }
}
