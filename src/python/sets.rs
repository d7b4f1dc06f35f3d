//! An ink set, for Python.

use super::errors::guarded;
use crate::cli::embedded::Call;
use crate::color::Spectrum;
use crate::format::{NamedCurve, ReadOptions};
use crate::model::InkSet;
use ndarray::Array2;
use numpy::{IntoPyArray, PyArray1, PyArray2};
use pyo3::prelude::*;
use std::ffi::OsString;
use std::sync::Arc;

/// A name, its wavelengths and values, and whether it is the substrate.
type Curve = (String, Vec<f64>, Vec<f64>, bool);

/// It never changes, so that jobs on several threads can share it.
#[pyclass(frozen, module = "inkset._native")]
pub(super) struct Set(pub Arc<InkSet>);

impl From<InkSet> for Set {
    fn from(set: InkSet) -> Self {
        Self(set.into())
    }
}

#[pymethods]
impl Set {
    /// Of the `keywords`, only those that say how to read spectra count here.
    #[staticmethod]
    fn of_curves(
        py: Python<'_>,
        name: &str,
        curves: Vec<Curve>,
        keywords: Vec<(String, OsString)>,
    ) -> PyResult<Self> {
        let options = Call::new("save", vec![name.into()], keywords)?.reading();
        let named = |(name, wavelengths, values, is_substrate): Curve| NamedCurve {
            name,
            wavelengths,
            values,
            is_substrate,
        };
        let curves = curves.into_iter().map(named).collect();
        Ok(py.detach(|| guarded(|| InkSet::of_curves(name, curves, &options)))?.into())
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, data: &[u8]) -> PyResult<Self> {
        Ok(py.detach(|| guarded(|| InkSet::from_bytes("set.toml", data, &ReadOptions::default())))?.into())
    }

    fn to_bytes(&self) -> PyResult<Vec<u8>> {
        Ok(self.0.to_bytes()?)
    }

    fn name(&self) -> &str {
        &self.0.name
    }

    fn inks(&self) -> Vec<String> {
        self.0.names()
    }

    fn facts(&self) -> Vec<(&'static str, String)> {
        self.0.basis().lines()
    }

    fn solids<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray2<f64>> {
        Array2::from(Vec::from_iter(self.0.inks.iter().map(|ink| ink.solid.0))).into_pyarray(py)
    }

    fn substrate<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_slice(py, self.0.substrate().values())
    }

    #[staticmethod]
    fn wavelengths(py: Python<'_>) -> Bound<'_, PyArray1<f64>> {
        PyArray1::from_slice(py, &Spectrum::wavelengths())
    }
}
