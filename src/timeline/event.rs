//! What a timeline reports.

use std::time::Duration;

use serde::Serialize;

use crate::barring::{Answer, NasEvent, Verdict};
use crate::base::text::keywords;

keywords! {
    /// What an [`Event`] tells.
    #[non_exhaustive]
    pub enum EventKind as "event" {
        /// An attempt has its first answer in a cell, or another than before.
        Change = "change",
        /// The answer stands, but other fields decide it or other messages are missing.
        Refinement = "refinement",
        /// The device asked for a connection with a cause that was surely barred.
        Violation = "violation",
        /// The device sent a NAS request. See [`Event::nas`].
        Request = "request",
        /// The network refused the device. See [`Event::nas`].
        Refusal = "refusal",
        /// The network accepted it. See [`Event::nas`].
        Accept = "accept",
    }
}

/// Something that happened to one attempt in one cell. It serializes as a line of
/// `timeline --format json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Event {
    /// What happened.
    #[serde(rename = "event")]
    pub kind: EventKind,
    /// When. It serializes as seconds.
    #[serde(serialize_with = "crate::base::frame::as_seconds")]
    pub time: Duration,
    /// The frame that caused it, unless it was the passing of time.
    pub frame: Option<u64>,
    /// What caused it, such as `SIB14` or `T302 ends`.
    pub trigger: String,
    /// The [number](crate::Cell::number) of the cell.
    pub cell_number: usize,
    /// The answer until then, unless this is the first.
    pub from: Option<Answer>,
    /// For a request, a refusal or an accept: what was said. The verdict is then that of the attempt that
    /// it is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nas: Option<NasEvent>,
    /// The verdict from then on.
    #[serde(flatten)]
    pub verdict: Verdict,
}
