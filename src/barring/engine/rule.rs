//! The source of a check, and how a check ends the evaluation.

/// A check and its source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub check: &'static str,
    pub clause: &'static str,
    pub caveat: Option<&'static str>,
}

impl Rule {
    pub(crate) const fn new(check: &'static str, clause: &'static str) -> Self {
        Self { check, clause, caveat: None }
    }

    /// Says in a few words that the rule is unverified, or our reading of an unclear text.
    pub(crate) const fn with_caveat(self, caveat: &'static str) -> Self {
        Self { caveat: Some(caveat), ..self }
    }
}

/// Why the rules end before their last check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The attempt is barred, or the outcome is unknown.
    Decided,
    /// The value that was assumed for a missing fact contradicts the messages.
    Impossible,
}

/// `Ok` if the next check is to be made.
pub(crate) type Flow<T = ()> = Result<T, Stop>;
