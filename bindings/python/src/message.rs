//! One message, decoded or encoded.

use cellbar::{Channel, Field, Frame, Record, Tree};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;
use pythonize::pythonize;

use crate::errors;

#[pyclass(frozen, module = "cellbar._native")]
pub(crate) struct Message(pub Origin);

pub(crate) enum Origin {
    /// It was decoded by itself.
    Alone(Frame, Box<Tree>),
    /// It is one of a stream.
    Read(Record),
}

/// A field's path, name, value, first bit, end and meaning.
type Row<'py> = (String, &'static str, Bound<'py, PyAny>, usize, usize, Option<String>);

fn row<'py>(py: Python<'py>, field: Field<'_>) -> PyResult<Row<'py>> {
    let (value, bits) = (pythonize(py, &field)?, field.span());
    Ok((field.path(), field.name(), value, bits.start, bits.end, field.meaning()))
}

impl Message {
    fn tree(&self) -> &Tree {
        match &self.0 {
            Origin::Alone(_, tree) => tree,
            Origin::Read(record) => &record.tree,
        }
    }

    fn origin(&self) -> &Frame {
        match &self.0 {
            Origin::Alone(frame, _) | Origin::Read(Record { frame, .. }) => frame,
        }
    }
}

#[pymethods]
impl Message {
    fn channel(&self) -> &'static str {
        self.origin().channel.name()
    }

    fn name(&self) -> String {
        self.tree().title()
    }

    fn data(&self) -> &[u8] {
        &self.origin().bytes
    }

    fn frame(&self) -> u64 {
        self.origin().number
    }

    fn time(&self) -> f64 {
        self.origin().time.as_secs_f64()
    }

    fn frequency(&self) -> Option<u32> {
        self.origin().frequency
    }

    fn physical_cell(&self) -> Option<u16> {
        self.origin().physical_cell
    }

    fn carried_on(&self) -> Option<&'static str> {
        self.origin().carried_on().map(Channel::name)
    }

    fn value<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(pythonize(py, self.tree())?)
    }

    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Vec<Row<'py>>> {
        self.tree().fields().map(|field| row(py, field)).collect()
    }

    fn find<'py>(&self, py: Python<'py>, path: &str) -> PyResult<Option<Row<'py>>> {
        self.tree().find(path).map(|field| row(py, field)).transpose()
    }

    fn error(&self, py: Python<'_>) -> Option<Py<PyBaseException>> {
        let error = self.tree().error()?;
        Some(errors::decode(py, error, Some(self.frame())).into_value(py))
    }

    fn text(&self) -> String {
        self.tree().to_string()
    }
}

pub(crate) fn channel(py: Python<'_>, name: &str) -> PyResult<Channel> {
    name.parse().map_err(|error| errors::usage(py, error))
}

/// It keeps the GIL, since it takes less time than giving that up would.
#[pyfunction]
pub(crate) fn decode(py: Python<'_>, channel: &str, data: &[u8]) -> PyResult<Message> {
    let channel = self::channel(py, channel)?;
    let tree = cellbar::decode(channel, data).map_err(|error| errors::decode(py, &error, None))?;
    Ok(Message(Origin::Alone(Frame::new(channel, data), Box::new(tree))))
}

#[pyfunction]
pub(crate) fn encode(py: Python<'_>, channel: &str, json: &str) -> PyResult<Vec<u8>> {
    let channel = self::channel(py, channel)?;
    let fail = |text: String, path: &str| errors::exception(py, "EncodeError", (text, path));
    let value = serde_json::from_str(json).map_err(|error| fail(error.to_string(), ""))?;
    cellbar::encode(channel, &value).map_err(|error| fail(error.to_string(), &error.path))
}
