//! What a file proves of its spectra, by storing their colours beside them.

use crate::color::{Conditions, Illuminant, Lab, Spectrum, Viewing, Xyz};
use crate::format::read::meaning::layout::Layout;
use crate::format::read::meaning::row_reader::RowReader;
use crate::format::read::meaning::stored_colours::HIGHEST_FRACTION_Y;
use crate::format::read::table::header::Context;
use crate::format::read::table::rows::{Row, Table};
use crate::measurement::Quantity;

/// Spread over the table.
const ROWS_TRIED: usize = 24;
/// The mean ΔE00 within which a reading agrees. Colours for D65 and 10° that do not say so are about 3 off, and a
/// wrong reading of a colour is 20 or more.
const AGREES: f64 = 5.0;

/// One way to take a file's values.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub quantity: Quantity,
    full_scale: f64,
}

/// The likeliest first, since a grey may agree with several.
const READINGS: [Reading; 4] = [
    Reading { quantity: Quantity::Reflectance, full_scale: 1.0 },
    Reading { quantity: Quantity::Reflectance, full_scale: 100.0 },
    Reading { quantity: Quantity::Absorbance, full_scale: 1.0 },
    Reading { quantity: Quantity::KOverS, full_scale: 1.0 },
];

impl Reading {
    /// A colour cannot tell the light that is reflected from that which is transmitted.
    pub fn is_of(&self, quantity: Quantity) -> bool {
        self.quantity == quantity || self.quantity.has_a_scale() && quantity.has_a_scale()
    }

    pub fn divisor(&self) -> Option<f64> {
        self.quantity.has_a_scale().then_some(self.full_scale)
    }

    fn colour(&self, values: &Spectrum, viewing: &Viewing) -> Lab {
        viewing.lab_of(&Spectrum(values.0.map(|value| self.quantity.share_of_light(value / self.full_scale))))
    }
}

/// Empty if the file stores no colours, or if they are not those of its spectra.
pub(super) fn readings_that_agree(table: &Table, layout: &Layout, context: &Context) -> Vec<Reading> {
    let are_alike = || table.rows.iter().all(|row| row.quantity() == table.rows[0].quantity());
    let Some(viewing) = layout.lab.or(layout.xyz).filter(|_| are_alike()).and_then(|_| viewing_of(context))
    else {
        return Vec::new();
    };
    // Under this, the XYZ themselves could be on either scale.
    let runs_to_100 = layout.xyz.is_some_and(|[_, y, _]| table.numbers(y).any(|y| y > HIGHEST_FRACTION_Y));
    let mut reader = RowReader::new(table, layout);
    let pair = |row: &Row| {
        let of_xyz = reader.stored_xyz(row).ok()?.filter(|_| runs_to_100).map(|xyz| viewing.lab(Xyz(xyz)));
        let stored = reader.stored_lab(row).ok()?.or(of_xyz)?;
        let curve = reader.curve(row).ok()?;
        Some((Spectrum::new(&curve.wavelengths, &curve.values).ok()?, stored))
    };
    let pairs: Vec<(Spectrum, Lab)> =
        table.rows.iter().step_by(table.rows.len().div_ceil(ROWS_TRIED)).filter_map(pair).collect();
    let agrees = |reading: &Reading| {
        let errors = pairs.iter().map(|(values, stored)| reading.colour(values, &viewing).delta_e00(*stored));
        errors.sum::<f64>() < AGREES * pairs.len() as f64
    };
    READINGS.into_iter().filter(agrees).collect()
}

fn viewing_of(context: &Context) -> Option<Viewing> {
    let illuminant = Illuminant::named(context.illuminant.as_deref().unwrap_or("D50")).ok()?;
    let observer = context.observer.unwrap_or_default();
    Viewing::new(&Conditions { illuminant, observer, ..Conditions::default() }).ok()
}
