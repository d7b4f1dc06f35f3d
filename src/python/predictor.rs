//! Many recipes at once, for Python.

use super::errors::guarded;
use super::sets::Set;
use crate::color::BANDS;
use crate::error::{Error, Result};
use ndarray::{Array2, ArrayView2, Axis};
use numpy::{PyArray2, PyArrayMethods, PyReadonlyArray2};
use pyo3::prelude::*;

/// Between these, Python looks for Ctrl-C.
const RECIPES_AT_ONCE: usize = 1 << 16;

type Method = fn(&crate::Predictor, ArrayView2<'_, f64>) -> Result<Array2<f64>>;

/// Boxed, since its vectors are aligned to 64 bytes and Python's objects only to 16.
#[pyclass(frozen, module = "inkset._native")]
pub(super) struct Predictor(Box<crate::Predictor>);

impl Predictor {
    /// NumPy makes the array, so that one too large for memory is an exception.
    fn rows<'py>(
        &self,
        amounts: PyReadonlyArray2<'py, f64>,
        columns: usize,
        method: Method,
    ) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let (py, amounts) = (amounts.py(), amounts.as_array());
        let made = py
            .import("numpy")?
            .call_method1("empty", ((amounts.nrows(), columns),))?
            .cast_into::<PyArray2<f64>>()?;
        let mut written = made.readwrite();
        let mut written = written.as_array_mut();
        // The threads of rayon's global pool would be gone in a process that was forked.
        let threads = usize::from(amounts.nrows() < RECIPES_AT_ONCE);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|cause| Error::input(format!("cannot start the threads: {cause}")))?;
        let all = amounts;
        for (amounts, mut rows) in amounts
            .axis_chunks_iter(Axis(0), RECIPES_AT_ONCE)
            .zip(written.axis_chunks_iter_mut(Axis(0), RECIPES_AT_ONCE))
        {
            let filled = py.detach(|| {
                guarded(|| pool.install(|| method(&self.0, amounts).map(|found| rows.assign(&found))))
            });
            // An error is to count its row from the start.
            filled.map_err(|error| self.0.check_amounts(all).err().unwrap_or(error))?;
            py.check_signals()?;
        }
        Ok(made.clone())
    }
}

#[pymethods]
impl Predictor {
    #[new]
    fn new(set: &Set, space: &str) -> PyResult<Self> {
        Ok(Self(Box::new(guarded(|| crate::Predictor::new(&set.0, space.parse()?))?)))
    }

    fn colours<'py>(&self, amounts: PyReadonlyArray2<'py, f64>) -> PyResult<Bound<'py, PyArray2<f64>>> {
        self.rows(amounts, 3, crate::Predictor::colours)
    }

    fn reflectance<'py>(&self, amounts: PyReadonlyArray2<'py, f64>) -> PyResult<Bound<'py, PyArray2<f64>>> {
        self.rows(amounts, BANDS, crate::Predictor::reflectances)
    }
}
