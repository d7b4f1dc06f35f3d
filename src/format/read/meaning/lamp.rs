//! The spectrum of a lamp, on its own grid and scale, as an illuminant needs it.

use super::layout::Layout;
use super::row_reader::RowReader;
use crate::color::{Conditions, Illuminant, Viewing, Xyz};
use crate::error::{Result, ensure};
use crate::format::read::options::ReadOptions;
use crate::format::read::table::rows::{Curve, Table};
use crate::geometry::{best_by, distance};
use crate::measurement::Quantity;
use std::path::Path;

/// A meter may list one reading in several steps of wavelength. The finest is taken.
pub(crate) fn lamp_in(table: &Table) -> Result<Curve> {
    /// In XYZ on 0–100. Steps of 5 nm miss part of a fluorescent lamp's lines.
    const SAME_WHITE: f64 = 2.0;
    const MOST_LISTINGS: usize = 4;
    let layout = Layout::of(table, Path::new(""), &ReadOptions::default().quantity(Quantity::Emission))?;
    let count = table.rows.len();
    ensure!(layout.has_spectra() && count > 0, "an illuminant file needs a spectrum, and this has none");
    let mut reader = RowReader::new(table, &layout);
    let mut curves: Vec<Curve> =
        table.rows.iter().take(MOST_LISTINGS).map(|row| reader.curve(row)).collect::<Result<_>>()?;
    let finest = curves.swap_remove(best_by(&curves, |curve| curve.values.len() as f64));
    let is_the_same = |other: &Curve| {
        white_of(other)
            .zip(white_of(&finest))
            .is_some_and(|(own, finest)| distance(own.0, finest.0) < SAME_WHITE)
    };
    ensure!(
        count <= MOST_LISTINGS && curves.iter().all(is_the_same),
        "an illuminant file holds one spectrum, not {count}"
    );
    Ok(finest)
}

fn white_of(lamp: &Curve) -> Option<Xyz> {
    let illuminant = Illuminant::measured("", &lamp.wavelengths, &lamp.values).ok()?;
    Some(Viewing::new(&Conditions { illuminant, ..Conditions::default() }).ok()?.white)
}
