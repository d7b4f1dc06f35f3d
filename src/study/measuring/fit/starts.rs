//! What a fit starts from: the spectra that the chart has, and for each that it lacks a known one of about
//! that colour.

use super::estimate::{Density, Detail};
use super::readings::Reading;
use crate::color::{Lab, Spectrum, VISIBLE, Viewing, Xyz};
use crate::error::Result;
use crate::geometry::best_by;
use crate::measurement::ChartInks;
use crate::model::{Ink, InkSet, Origin, Substrate, Tint};
use crate::solve::Cholesky;
use crate::wording::fold;
use ndarray::{Array1, Array2};

/// A known ink, from which a solid can be estimated.
#[derive(Clone)]
pub(super) struct Likeness {
    pub name: String,
    pub density: Density,
    /// Whether the user supplied it.
    pub is_supplied: bool,
    solid: Spectrum,
}

#[derive(Clone)]
pub(super) struct Start {
    /// The chart's inks. What was not measured holds a first guess, and is marked as estimated.
    pub set: InkSet,
    /// For each ink whose solid is to be estimated.
    pub likenesses: Vec<Option<Likeness>>,
    pub detail: Detail,
    known: Vec<Likeness>,
}

fn known_inks(library: &InkSet, is_supplied: bool) -> impl Iterator<Item = Likeness> {
    library.inks.iter().map(move |ink| Likeness {
        name: ink.name.clone(),
        density: Density::of(&ink.solid, library.paper_of(ink)),
        is_supplied,
        solid: ink.solid,
    })
}

/// The colour of each solid, if the logarithms of X, Y and Z were linear in the amounts. They nearly are in
/// light patches, so those count most.
fn rough_solids(readings: &[Reading], inks: usize, viewing: &Viewing) -> Vec<Lab> {
    const RIDGE: f64 = 1e-6;
    const WEIGHT_OF_A_SOLID: f64 = 1000.0;
    const DARKEST: f64 = 0.1;
    // The last unknown is the paper.
    let mut normal = Array2::eye(inks + 1) * RIDGE;
    let mut right = [(); 3].map(|()| Array1::zeros(inks + 1));
    for reading in readings.iter().filter(|reading| !reading.is_over_black) {
        let row: Vec<f64> = reading.amounts.iter().copied().chain([1.0]).collect();
        let is_solid = (0..inks).any(|ink| reading.is_solid_of(ink));
        let weight =
            if is_solid { WEIGHT_OF_A_SOLID } else { (-2.0 * reading.amounts.iter().sum::<f64>()).exp() };
        let xyz = reading.lab.to_xyz(viewing.white).0;
        for (place, &amount) in row.iter().enumerate() {
            normal
                .row_mut(place)
                .iter_mut()
                .zip(&row)
                .for_each(|(sum, other)| *sum += weight * amount * other);
            for (sums, value) in right.iter_mut().zip(xyz) {
                sums[place] += weight * amount * value.max(DARKEST).ln();
            }
        }
    }
    let factored = Cholesky::new(normal);
    let logs =
        right.map(|sums| factored.as_ref().map_or(Array1::zeros(inks + 1), |factored| factored.solve(sums)));
    let solid = |ink: usize| Xyz([0, 1, 2].map(|axis| (logs[axis][ink] + logs[axis][inks]).exp()));
    (0..inks).map(|ink| viewing.lab(solid(ink))).collect()
}

impl Start {
    /// `colorimetry` is that of the chart's colours, if it has no spectra.
    pub fn new(
        name: String,
        measured: ChartInks,
        readings: &[Reading],
        supplied: Option<&InkSet>,
        colorimetry: Option<String>,
        viewing: &Viewing,
    ) -> Result<Self> {
        let built_in = InkSet::modelled_library()?;
        let substrate = match measured.paper {
            Some(spectrum) => {
                Substrate { name: "Unprinted patch".into(), spectrum, origin: Origin::Measured }
            }
            None => {
                let spectrum = supplied.unwrap_or(&built_in).substrate.spectrum;
                Substrate { name: "Paper".into(), spectrum, origin: Origin::Estimated }
            }
        };
        let is_unknown: Vec<bool> = measured.inks.iter().map(|(_, ink)| ink.is_none()).collect();
        let bare_black = measured.black.map(|spectrum| Tint { percent: 0.0, spectrum, is_estimated: false });
        let to_estimate = |name: String| Ink {
            origin: Origin::Estimated,
            estimated_under: colorimetry.clone(),
            over_black: Vec::from_iter(bare_black.clone()),
            ..Ink::new(name, substrate.spectrum)
        };
        let inks =
            measured.inks.into_iter().map(|(name, ink)| ink.unwrap_or_else(|| to_estimate(name))).collect();
        let set = InkSet { notes: measured.notes, ..InkSet::on(name, substrate, inks)? };
        let mut start = Self {
            set,
            likenesses: vec![None; is_unknown.len()],
            detail: Detail::of(colorimetry.is_none()),
            known: Vec::new(),
        };
        if is_unknown.contains(&true) {
            start.known.extend(supplied.into_iter().flat_map(|inks| known_inks(inks, true)));
            start.known.extend(known_inks(&built_in, false));
            let colours = rough_solids(readings, is_unknown.len(), viewing);
            start.liken(&|ink, known| colours[ink].delta_e00(viewing.lab_of(known)));
        }
        Ok(start)
    }

    pub fn estimates_solids(&self) -> bool {
        self.likenesses.iter().any(Option::is_some)
    }

    /// Chooses again, now that a first fit shows better what the solids are like.
    pub fn liken_to(&mut self, fitted: &InkSet, has_spectra: bool, viewing: &Viewing) {
        /// Makes a difference of cube roots of reflectance comparable to ΔE00.
        const LIGHTNESS_SCALE: f64 = 116.0;
        self.liken(&|ink, known| {
            let solid = &fitted.inks[ink].solid;
            if !has_spectra {
                return viewing.lab_of(solid).delta_e00(viewing.lab_of(known));
            }
            let squares = VISIBLE.map(|band| (solid.0[band].cbrt() - known.0[band].cbrt()).powi(2));
            LIGHTNESS_SCALE * (squares.sum::<f64>() / VISIBLE.len() as f64).sqrt()
        });
    }

    /// A supplied solid of the ink's own name comes first, then one of nearly its colour, then a built-in
    /// one.
    fn liken(&mut self, unlikeness: &dyn Fn(usize, &Spectrum) -> f64) {
        /// How much nearer a built-in ink must be than a supplied one, in ΔE00.
        const HEAD_START: f64 = 8.0;
        for (index, ink) in
            self.set.inks.iter_mut().enumerate().filter(|(_, ink)| ink.origin == Origin::Estimated)
        {
            let merit = |known: &Likeness| match known.is_supplied {
                true if fold(&known.name) == fold(&ink.name) => f64::INFINITY,
                true => HEAD_START - unlikeness(index, &known.solid),
                false => -unlikeness(index, &known.solid),
            };
            let best = &self.known[best_by(&self.known, merit)];
            ink.solid = best.solid;
            self.likenesses[index] = Some(best.clone());
        }
    }
}
