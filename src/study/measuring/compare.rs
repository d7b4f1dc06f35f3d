//! Two gamuts, predicted or measured, against each other.

use super::measured::{GamutShape, ShapeOptions, Subject, measured};
use super::print_check::{PrintCheck, check_print};
use crate::color::HUE_NAMES;
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::gamut::Overlap;
use crate::measurement::Measurements;
use crate::model::InkSet;
use crate::wording::{Warning, carries_warnings};
use serde::Serialize;

/// Columns each way, through both gamuts.
const COLUMNS: usize = 240;
/// The widths of the regions by which [`Overlap`] sums.
const HUE_SECTOR_DEGREES: f64 = 30.0;
const LIGHTNESS_RANGE: usize = 10;

/// Where one gamut has colours that the other lacks.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The region: a hue's name, or a range of lightness.
    pub region: String,
    /// The middle of its range, in degrees of hue or in lightness.
    pub middle: f64,
    /// The volume there that only A has.
    pub only_a: f64,
    /// The volume there that only B has.
    pub only_b: f64,
}

/// What [`compare`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The first gamut.
    pub a: GamutShape,
    /// The second.
    pub b: GamutShape,
    /// The volume that they share.
    pub intersection: f64,
    /// The share of B that A covers, 0 to 1.
    pub a_covers_b: f64,
    /// The share of A that B covers, 0 to 1.
    pub b_covers_a: f64,
    /// The Gamut Comparison Index: the intersection squared over the product of the volumes.
    pub gci: f64,
    /// Bakke's relative mismatch: the volume in only one of them, over that of B.
    pub mismatch: f64,
    /// By sectors of 30°.
    pub by_hue: Vec<Difference>,
    /// By tens of lightness.
    pub by_lightness: Vec<Difference>,
    /// If B is the measurement of A's patches: how the print departs from the prediction.
    pub patches: Option<PrintCheck>,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The same as values.
    pub warning_details: Vec<Warning>,
}

carries_warnings!(Comparison);

impl Comparison {
    pub(crate) fn of(a: GamutShape, b: GamutShape) -> Self {
        let overlap = Overlap::of(&a.solid, &b.solid, COLUMNS);
        // Scaling by what the columns make of the two whole volumes cancels most of their error.
        let by_columns = 2.0 * overlap.shared + overlap.only(0) + overlap.only(1);
        let scale = (a.volume + b.volume) / by_columns.max(1e-12);
        let intersection = (overlap.shared * scale).min(a.volume).min(b.volume);
        let difference = |region: String, middle: f64, [only_a, only_b]: [f64; 2]| Difference {
            region,
            middle,
            only_a: only_a * scale,
            only_b: only_b * scale,
        };
        let at_hue = |(sector, &only): (usize, &[f64; 2])| {
            difference(HUE_NAMES[sector].into(), HUE_SECTOR_DEGREES * sector as f64, only)
        };
        let at_lightness = |(range, &only): (usize, &[f64; 2])| {
            let from = LIGHTNESS_RANGE * range;
            let to = from + LIGHTNESS_RANGE;
            difference(format!("{from}–{to}"), (from + to) as f64 / 2.0, only)
        };
        Self {
            intersection,
            a_covers_b: intersection / b.volume,
            b_covers_a: intersection / a.volume,
            gci: intersection * intersection / (a.volume * b.volume),
            mismatch: (a.volume + b.volume - 2.0 * intersection) / b.volume,
            by_hue: overlap.by_hue.iter().enumerate().map(at_hue).collect(),
            by_lightness: overlap.by_lightness.iter().enumerate().map(at_lightness).collect(),
            patches: None,
            warnings: [&a.warnings[..], &b.warnings].concat(),
            warning_details: [&a.warning_details[..], &b.warning_details].concat(),
            a,
            b,
        }
    }

    /// Adds [`Self::patches`] if `other` proves to be the measurement of patches of `set`. Nobody said that
    /// it is, so nothing is said if it is not.
    pub(crate) fn look_for_patches(
        &mut self,
        set: &InkSet,
        other: &Subject,
        options: &ShapeOptions,
        control: &Control,
    ) -> Result<()> {
        if let Subject::Measured(readings) = other {
            let (set, mut warnings) = (Subject::Inks(set.clone().into()), Vec::new());
            self.patches = check_print(&set, readings, None, options, &mut warnings, control).unwrap_or(None);
            if self.patches.is_some() {
                self.warn(warnings);
            }
        }
        control.check()
    }
}

/// Compares two gamuts. If `b` is the measurement of `a`'s patches, it also compares them patch by patch;
/// `printed` is the list that was printed, where that is not the one that [`patches`](crate::patches) makes
/// by default.
pub fn compare(
    a: &Subject,
    b: &Subject,
    printed: Option<&Measurements>,
    options: &ShapeOptions,
    control: &Control,
) -> Result<Comparison> {
    let mut comparison = Comparison::of(measured(a, options, control)?, measured(b, options, control)?);
    if let Subject::Measured(readings) = b {
        let mut warnings = Vec::new();
        comparison.patches = check_print(a, readings, printed, options, &mut warnings, control)?;
        comparison.warn(warnings);
    }
    ensure!(
        printed.is_none() || comparison.patches.is_some(),
        "the second side is not a measurement of the given patches: no ink amounts or ids match"
    );
    Ok(comparison)
}
