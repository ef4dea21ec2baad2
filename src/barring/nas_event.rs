//! What has passed between the device and the core network, as it is shown to the user.

use std::time::Duration;

use serde::Serialize;

use super::{Attempt, CellId};
use crate::base::Plmn;
use crate::base::channel::Radio;
use crate::base::text::keywords;

keywords! {
    /// What a [`NasEvent`] is.
    #[non_exhaustive]
    pub enum NasEventKind as "kind of NAS event" {
        /// The device has asked to register, or for service.
        Request = "request",
        /// The network has refused the device, wholly or in part.
        Refusal = "refusal",
        /// The network has accepted it.
        Accept = "accept",
    }
}

/// A request of the device, or the network's answer. It holds no identity of the subscriber.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NasEvent {
    /// What it is.
    pub kind: NasEventKind,
    /// When it last happened. It serializes as seconds.
    #[serde(serialize_with = "crate::base::frame::as_seconds")]
    pub time: Duration,
    /// The frame of that last time.
    pub frame: u64,
    /// How many times the same answer has been given in this cell. Copies of one message count once.
    pub count: u32,
    /// The message or AT line, such as `ATTACH REJECT` or `+CEREG`.
    pub message: String,
    /// What was asked for, such as `attach`, `tracking area update` or `session`.
    pub procedure: &'static str,
    /// The radio of the connection.
    pub radio: Radio,
    /// Its cell, if a message named it.
    pub cell: Option<CellId>,
    /// The network that the device used there, if it is known.
    pub plmn: Option<Plmn>,
    /// The code of that network's tracking or location area, if it is known.
    pub tracking_area: Option<u32>,
    /// The number of the network's cause.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reject_cause: Option<u8>,
    /// Why the device was refused, such as `PLMN not allowed (EMM cause 11)`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Whether the message was integrity protected, if the input shows that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub protected: Option<bool>,
    /// What most often lies behind the cause in practice. No specification says this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub usually: Option<&'static str>,
    /// What follows from it and for how long, a sentence each.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub effects: Vec<String>,
    /// `false` if the input shows that it was said to another card than the profile's.
    pub applies: bool,
    /// The kind of attempt that it is about.
    #[serde(skip)]
    pub(crate) attempt: Attempt,
    /// The monitor's number for its cell.
    #[serde(skip)]
    pub(crate) cell_number: usize,
}
