//! Colour for terminals. It only ever repeats what the words say.

use std::fmt::{self, Display};

use crate::barring::{Outcome, Status};

/// Whether text is coloured.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Style {
    pub colour: bool,
}

/// An ANSI graphic rendition.
#[derive(Clone, Copy)]
pub(crate) struct Ink(&'static str);

impl Ink {
    pub(crate) const GOOD: Self = Self("1;32");
    pub(crate) const BAD: Self = Self("1;31");
    pub(crate) const MIXED: Self = Self("1;33");
    pub(crate) const OPEN: Self = Self("1;35");
    #[cfg(feature = "cli")]
    pub(crate) const TITLE: Self = Self("1");
    pub(crate) const FAINT: Self = Self("2");
    pub(crate) const MEANING: Self = Self("36");
}

impl From<Outcome> for Ink {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Allowed => Self::GOOD,
            Outcome::Barred => Self::BAD,
            Outcome::Conditional => Self::MIXED,
            Outcome::Unknown => Self::OPEN,
        }
    }
}

impl From<Status> for Ink {
    fn from(status: Status) -> Self {
        match status {
            Status::Ok => Self::GOOD,
            Status::Barred => Self::BAD,
            Status::Conditional => Self::MIXED,
            Status::Unknown => Self::OPEN,
            Status::Note => Self::FAINT,
        }
    }
}

impl Style {
    /// The text in this ink. A width in the format applies to the text alone.
    pub(crate) fn paint(self, ink: impl Into<Ink>, text: impl Display) -> impl Display {
        let Ink(code) = ink.into();
        fmt::from_fn(move |f| {
            if !self.colour {
                return text.fmt(f);
            }
            write!(f, "\x1b[{code}m")?;
            text.fmt(f)?;
            f.write_str("\x1b[0m")
        })
    }
}
