//! Profiles and fixtures.

use std::io::Read;
use std::path::PathBuf;

use cellbar::ProfileError;
use cellbar::capture::{Options, Reader};
use cellbar::fixture::Fixture;
use pyo3::prelude::*;

use crate::errors::{exception, to_json};
use crate::source::{Raised, Source};

#[pyclass(frozen, module = "cellbar._native")]
pub(crate) struct Profile(pub cellbar::Profile);

#[pymethods]
impl Profile {
    /// Reads a profile, a card dump, or the card that the AT packets of a capture show. Also returns the
    /// first error among a capture's packets.
    #[staticmethod]
    fn read(file: &Bound<'_, PyAny>) -> PyResult<(Self, Option<String>)> {
        let (py, raised) = (file.py(), Raised::default());
        let source = Source::new(file, &raised)?;
        let mut skipped = None;
        let read = py.detach(|| read(source, &mut skipped));
        raised.check()?;
        let fail =
            |error: ProfileError| exception(py, "ProfileError", (error.to_string(), error.line()));
        Ok((Self(read?.map_err(fail)?), skipped))
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        to_json(py, &self.0)
    }

    fn toml(&self) -> String {
        self.0.to_toml()
    }
}

fn read(
    mut source: Source,
    skipped: &mut Option<String>,
) -> std::io::Result<Result<cellbar::Profile, ProfileError>> {
    let mut start = Vec::new();
    source.by_ref().take(cellbar::Profile::MAX_INPUT as u64 + 1).read_to_end(&mut start)?;
    let reader = Reader::new(start.as_slice().chain(source), Options::default());
    let Some(capture) = reader.ok().filter(|reader| reader.summary().is_capture) else {
        return Ok(cellbar::Profile::parse(&start));
    };
    let frames = capture.filter_map(|next| {
        next.inspect_err(|error| *skipped = skipped.take().or(Some(error.to_string()))).ok()
    });
    Ok(cellbar::Profile::from_frames(frames))
}

/// Each report of a fixture as JSON, with the text of each failure and of that failure's verdict.
type Reports = Vec<(String, Vec<(String, Option<String>)>)>;

/// Runs a fixture file. If `skips_profile`, a profile gives no report in place of an error.
#[pyfunction]
pub(crate) fn run_fixture(py: Python<'_>, path: PathBuf, skips_profile: bool) -> PyResult<Reports> {
    let reports = match py.detach(|| Fixture::load(&path)?.run()) {
        Ok(reports) => reports,
        Err(error) if skips_profile && error.is_profile() => Vec::new(),
        Err(error) => {
            let text = format!("{}: {error}", path.display());
            return Err(exception(py, "FixtureError", (text, error.line())));
        }
    };
    let described = reports.iter().map(|report| {
        let failures = report.failures.iter();
        let texts =
            failures.map(|it| (it.to_string(), it.verdict.as_ref().map(ToString::to_string)));
        Ok((to_json(py, report)?, texts.collect()))
    });
    described.collect()
}
