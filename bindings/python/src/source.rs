//! A Python file as a source of octets, for code that has released the GIL.

use std::io::{self, Read};
use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// Each read takes the GIL, and so also lets Python answer Ctrl-C.
pub(crate) struct Source {
    /// The file's method `read1` or `read`.
    read: Py<PyAny>,
    raised: Raised,
}

/// The exception that made a read fail. The library's own error keeps only its text.
#[derive(Clone, Default)]
pub(crate) struct Raised(Arc<Mutex<Option<PyErr>>>);

impl Raised {
    pub(crate) fn check(&self) -> PyResult<()> {
        self.0.lock().ok().and_then(|mut raised| raised.take()).map_or(Ok(()), Err)
    }
}

impl Source {
    pub(crate) fn new(file: &Bound<'_, PyAny>, raised: &Raised) -> PyResult<Self> {
        // `read1` returns what a pipe has, where `read` would wait for more.
        let read = file.getattr("read1").or_else(|_| file.getattr("read"))?.unbind();
        Ok(Self { read, raised: raised.clone() })
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = Python::attach(|py| -> PyResult<PyBackedBytes> {
            py.check_signals()?;
            Ok(self.read.bind(py).call1((buffer.len(),))?.extract()?)
        });
        match read {
            Ok(octets) if octets.len() <= buffer.len() => (&octets[..]).read(buffer),
            Ok(_) => Err(io::Error::other("the file gave more than was asked for")),
            Err(error) => {
                if let Ok(mut raised) = self.raised.0.lock() {
                    *raised = Some(error);
                }
                Err(io::Error::other("Python raised an exception"))
            }
        }
    }
}
