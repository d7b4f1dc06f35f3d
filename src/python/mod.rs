//! The module `inkset._native`, which the Python package in python/ wraps. It holds no colour science.

mod errors;
mod jobs;
mod predictor;
mod sets;

use crate::wording::option_name::{Audience, speak_to};
use pyo3::prelude::*;
use std::ffi::OsString;

/// Runs the `inkset` program, and returns its exit status.
#[pyfunction]
fn main(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| crate::cli::run_program(words))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    speak_to(Audience::Python);
    crate::panics::report_only_those_not_contained();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<sets::Set>()?;
    module.add_class::<predictor::Predictor>()?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_function(wrap_pyfunction!(jobs::run, module)?)?;
    module.add_function(wrap_pyfunction!(jobs::keywords, module)?)
}
