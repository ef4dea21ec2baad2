//! The library's errors as the exceptions of `cellbar._errors`.

use std::fmt::Display;

use cellbar::{DecodeError, capture};
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;

/// An exception of the class with this name.
pub(crate) fn exception<'py>(
    py: Python<'py>,
    class: &str,
    arguments: impl PyCallArgs<'py>,
) -> PyErr {
    let made = py.import("cellbar._errors").and_then(|it| it.getattr(class)?.call1(arguments));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

/// A wrong argument, such as a misspelt channel.
pub(crate) fn usage(py: Python<'_>, error: impl Display) -> PyErr {
    exception(py, "Error", (error.to_string(),))
}

/// `frame` is the message's number, if it is one of a stream.
pub(crate) fn decode(py: Python<'_>, error: &DecodeError, frame: Option<u64>) -> PyErr {
    let place = frame.map(|frame| format!("frame {frame}, ")).unwrap_or_default();
    let text = format!("{place}{error}");
    exception(py, "DecodeError", (text, error.bit, &error.path, error.cut_short, frame))
}

pub(crate) fn input(py: Python<'_>, error: &capture::Error) -> PyErr {
    exception(py, "InputError", (error.to_string(), error.line(), error.frame()))
}

pub(crate) fn to_json(py: Python<'_>, value: &impl serde::Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(|error| usage(py, error))
}
