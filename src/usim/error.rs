//! The public error of this module.

use crate::base::config::{DocumentErrorKind, Error};

/// Why a profile or a card dump could not be read. It never quotes a card's keys.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct ProfileError(pub(super) Error);

impl ProfileError {
    /// What kind of error this is, for a program to match on.
    pub fn kind(&self) -> DocumentErrorKind {
        self.0.kind
    }

    /// The line at fault, counted from 1. The message starts with it too.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }
}
