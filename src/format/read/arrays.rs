//! Spectra that a program has in memory, read as if they stood in a file.

use super::meaning::interpret::interpret;
use super::options::ReadOptions;
use super::table::rows::{Curve, Row, Table};
use super::table::units::Unit;
use super::unscaled::UnscaledFile;
use crate::error::{Result, ensure};
use crate::measurement::Measurements;
use std::path::Path;

pub(crate) struct NamedCurve {
    pub name: String,
    pub wavelengths: Vec<f64>,
    pub values: Vec<f64>,
    pub is_substrate: bool,
}

/// They are reflectance unless the `options` say otherwise.
pub(crate) fn measurements_of(
    title: &str,
    curves: Vec<NamedCurve>,
    options: &ReadOptions,
) -> Result<Measurements> {
    let mut table = Table::of_curves("arrays", &["Name", "OBJECT_TYPE"]);
    for NamedCurve { name, wavelengths, values, is_substrate } in curves {
        let counts = (values.len(), wavelengths.len());
        ensure!(counts.0 == counts.1, "\"{name}\" has {} values for {} wavelengths", counts.0, counts.1);
        let is_finite = wavelengths.iter().chain(&values).all(|value| value.is_finite());
        ensure!(is_finite, "\"{name}\" holds a value that is not a finite number");
        // Only inks can be layers, since they need something to lie on.
        let quantity =
            options.quantity.filter(|own| !(is_substrate && own.is_of_a_layer())).unwrap_or_default();
        table.push(Row {
            curve: Some(Curve { wavelengths: wavelengths.into(), values }),
            unit: Some(Unit::Of(quantity)),
            ..Row::new(0, [name.as_str(), if is_substrate { "Substrate" } else { "" }].into_iter().collect())
        })?;
    }
    ensure!(!table.rows.is_empty(), "no spectra were given");
    UnscaledFile::of(interpret(table, Path::new(title), title, options)?, title.into(), options).finish()
}
