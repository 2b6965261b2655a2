//! Integers and errors, between Rust and Python.

use enumerant::{BigInt, Error};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyInt};

/// An integer of any size. It crosses as bytes, since Python limits the length of decimal text.
pub struct Int(pub BigInt);

pub fn ints(values: impl IntoIterator<Item = BigInt>) -> Vec<Int> {
    values.into_iter().map(Int).collect()
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let bytes = PyBytes::new(py, &self.0.to_signed_bytes_le());
        let signed = [("signed", true)].into_py_dict(py)?;
        (py.get_type::<PyInt>()).call_method("from_bytes", (bytes, "little"), Some(&signed))
    }
}

impl FromPyObject<'_, '_> for Int {
    type Error = PyErr;

    fn extract(int: Borrowed<'_, '_, PyAny>) -> PyResult<Int> {
        let length = int.call_method0("bit_length")?.extract::<usize>()? / 8 + 1;
        let signed = [("signed", true)].into_py_dict(int.py())?;
        let bytes = int.call_method("to_bytes", (length, "little"), Some(&signed))?;
        Ok(Int(BigInt::from_signed_bytes_le(bytes.extract()?)))
    }
}

/// The exception of errors.py for this error.
pub fn exception(py: Python, error: Error) -> PyErr {
    let class = match error {
        Error::Negative(_) => "NoAnswerError",
        Error::Input(_) => "InputError",
        Error::TooLarge(_) => "TooLargeError",
        Error::Io { .. } => "FileError",
        Error::Damaged(_) => "DamagedError",
        _ => "Error",
    };
    let errors = py.import("enumerant.errors");
    let made = errors.and_then(|errors| errors.call_method1(class, (error.to_string(),)));
    made.map_or_else(|failure| failure, PyErr::from_value)
}
