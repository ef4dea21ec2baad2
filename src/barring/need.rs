//! What an unknown verdict needs in order to become a sure one.

use std::fmt;

use serde::Serialize;

use crate::base::text::keywords;

keywords! {
    /// The kind of thing that a [`Need`] asks for.
    #[non_exhaustive]
    pub enum NeedKind as "kind of need" {
        /// A message, or a newer copy of one. [`Need::name`] says which.
        Message = "message",
        /// A setting of the device. [`Need::name`] is its key in a profile.
        Setting = "setting",
        /// The card's access classes.
        AccessClass = "access-class",
        /// The card's IMSI or home network.
        HomeNetwork = "home-network",
        /// [`Request::plmn`](crate::Request::plmn).
        Plmn = "plmn",
        /// [`Request::rsrp`](crate::Request::rsrp).
        Rsrp = "rsrp",
        /// [`Request::coverage`](crate::Request::coverage).
        Coverage = "coverage",
        /// The same question with another [`Request::core`](crate::Request::core).
        Core = "core",
        /// A question about another attempt or access category.
        Attempt = "attempt",
        /// Whether a timer of random length still runs: a later moment, or
        /// [`Request::timers`](crate::Request::timers). [`Need::name`] is the timer's.
        Timer = "timer",
        /// Something that no input can show, such as a choice that the device makes by itself.
        Unobservable = "unobservable",
    }
}

/// One thing that an unknown verdict depends on. It prints as a sentence that says how to supply it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Need {
    /// What is needed.
    pub kind: NeedKind,
    /// Which message, setting or timer it is, such as `SIB14` or `nas.eab`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<&'static str>,
    /// The sentence, unless it follows from the kind and the name.
    #[serde(skip)]
    advice: Option<&'static str>,
}

impl Need {
    pub(crate) const PLMN: Self = Self::new(
        NeedKind::Plmn,
        "Give the selected PLMN, or add the message that lists the cell's PLMNs.",
    );

    pub(crate) const fn new(kind: NeedKind, advice: &'static str) -> Self {
        Self { kind, name: None, advice: Some(advice) }
    }

    pub(crate) const fn message(name: &'static str) -> Self {
        Self { kind: NeedKind::Message, name: Some(name), advice: None }
    }

    pub(crate) const fn setting(key: &'static str) -> Self {
        Self { kind: NeedKind::Setting, name: Some(key), advice: None }
    }

    pub(crate) const fn timer(name: &'static str, advice: &'static str) -> Self {
        Self { kind: NeedKind::Timer, name: Some(name), advice: Some(advice) }
    }

    /// The same need with a sentence of its own.
    pub(crate) const fn saying(self, advice: &'static str) -> Self {
        Self { advice: Some(advice), ..self }
    }
}

impl fmt::Display for Need {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name.unwrap_or_default();
        match (self.advice, self.kind) {
            (Some(advice), _) => f.write_str(advice),
            (None, NeedKind::Setting) => write!(f, "Set {name} in the profile."),
            (None, _) => write!(f, "Add the cell's {name}."),
        }
    }
}
