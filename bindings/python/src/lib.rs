//! `cellbar._native`: the library's calls, for the Python package to wrap.
//!
//! Profiles, questions and verdicts cross as JSON text, so their keys are those of the command line. The
//! documented classes and functions are in `python/cellbar`.

mod documents;
mod errors;
mod follower;
mod message;
mod source;
mod stream;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::documents::{Profile, run_fixture};
    #[pymodule_export]
    use crate::follower::Follower;
    #[pymodule_export]
    use crate::message::{Message, decode, encode};
    #[pymodule_export]
    use crate::stream::{Stream, looks_like_literal};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs a command line, and returns its exit code.
    #[pyfunction]
    fn main(py: Python<'_>, words: Vec<OsString>) -> u8 {
        py.detach(|| cellbar::cli::main(words))
    }
}
