//! Our errors as Python's exceptions.

use crate::cli::embedded::Misuse;
use crate::error::{Error, ErrorKind, Result};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

pyo3::import_exception!(inkset._errors, InputError);
pyo3::import_exception!(inkset._errors, FileError);
pyo3::import_exception!(inkset._errors, NoVolumeError);

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        let arguments = (error.to_string(), error.file().map(String::from), error.line());
        match error.kind() {
            ErrorKind::Io => FileError::new_err(arguments),
            ErrorKind::NoVolume => NoVolumeError::new_err(arguments),
            ErrorKind::Input | ErrorKind::Cancelled => InputError::new_err(arguments),
        }
    }
}

impl From<Misuse> for PyErr {
    fn from(misuse: Misuse) -> Self {
        match misuse {
            Misuse::Keyword(message) => PyTypeError::new_err(message),
            Misuse::Value(message) => Error::input(message).into(),
        }
    }
}

/// A panic is an error like any other, and not one that `except Exception` would miss.
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    crate::panics::contained("a fault in inkset stopped the job", work)
}
