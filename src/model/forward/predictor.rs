//! A set baked once, to predict many recipes.

use crate::color::{Space, Spectrum};
use crate::error::{Result, bail, ensure};
use crate::model::InkSet;
use crate::model::kernel::{Batch, Kernel};
use crate::model::simd::{LANES, Lanes, SQUARE, turn_into_lanes};
use fearless_simd::{Simd, dispatch};
use ndarray::{Array2, ArrayView2, Axis};
use rayon::prelude::*;
use std::fmt;

const RECIPES_IN_A_BATCH: usize = Batch::VECTORS * LANES;
/// Enough that handing them to a thread costs next to nothing.
const RECIPES_IN_A_TASK: usize = 16 * RECIPES_IN_A_BATCH;

/// Predicts recipes of one set. A recipe is the percent of each ink, in the set's order; the set's limits do
/// not apply.
///
/// ```
/// use inkset::ndarray::array;
/// use inkset::{InkSet, Predictor, Space};
///
/// let predictor = Predictor::new(&InkSet::open(&["cmyk"], &Default::default())?, Space::Lab)?;
/// let lab = predictor.colours(array![[100.0, 0.0, 100.0, 0.0], [0.0, 100.0, 100.0, 0.0]].view())?;
/// assert!(lab[[0, 1]] < -30.0 && lab[[1, 1]] > 30.0); // a green and a red
/// assert_eq!(predictor.reflectance(&[0.0, 50.0, 0.0, 0.0])?.values().len(), 36);
/// # Ok::<(), inkset::Error>(())
/// ```
#[derive(Clone)]
pub struct Predictor {
    kernel: Kernel,
    inks: Vec<String>,
}

impl fmt::Debug for Predictor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Predictor").field("inks", &self.inks).finish_non_exhaustive()
    }
}

fn is_amount(percent: f64) -> bool {
    (0.0..=100.0).contains(&percent)
}

fn check_length(inks: &[String], given: usize) -> Result<()> {
    let count = inks.len();
    ensure!(given == count, "{given} amounts for {count} inks; give one for each of {}", inks.join(", "));
    Ok(())
}

pub(crate) fn check_recipe(inks: &[String], percent: &[f64]) -> Result<()> {
    check_length(inks, percent.len())?;
    if let Some(amount) = percent.iter().find(|&&amount| !is_amount(amount)) {
        bail!("an amount is in percent, from 0 to 100, not {amount}");
    }
    Ok(())
}

impl Predictor {
    /// For colours in `space`, under the set's conditions. Fails on a set of more than 32 inks.
    pub fn new(set: &InkSet, space: Space) -> Result<Self> {
        Ok(Self { kernel: Kernel::mixing_all(set, space)?, inks: set.names() })
    }

    /// The reflectance of one recipe, in f64.
    pub fn reflectance(&self, recipe: &[f64]) -> Result<Spectrum> {
        check_recipe(&self.inks, recipe)?;
        Ok(self.kernel.mixer.reflectance_of_percent(recipe))
    }

    /// A row of reflectance, at [`Spectrum::wavelengths`], for each row of `recipes`. It runs in f64 on rayon's
    /// current thread pool.
    pub fn reflectances(&self, recipes: ArrayView2<'_, f64>) -> Result<Array2<f64>> {
        self.check_amounts(recipes)?;
        let of_row = |row: usize| self.kernel.mixer.reflectance_of_percent(&recipes.row(row).to_vec()).0;
        Ok(Array2::from((0..recipes.nrows()).into_par_iter().map(of_row).collect::<Vec<_>>()))
    }

    pub(crate) fn check_amounts(&self, recipes: ArrayView2<'_, f64>) -> Result<()> {
        check_length(&self.inks, recipes.ncols())?;
        if let Some(((row, ink), amount)) = recipes.indexed_iter().find(|(_, amount)| !is_amount(**amount)) {
            bail!(
                "row {row}: the amount of \"{}\" is in percent, from 0 to 100, not {amount}",
                self.inks[ink]
            );
        }
        Ok(())
    }

    /// A row of lightness, a and b for each row of `recipes`. It runs in f32 with SIMD on rayon's current
    /// thread pool, and is within 0.02 units of [`predict`](crate::predict()).
    pub fn colours(&self, recipes: ArrayView2<'_, f64>) -> Result<Array2<f64>> {
        check_length(&self.inks, recipes.ncols())?;
        let mut colours = Array2::zeros((recipes.nrows(), 3));
        let tasks: Vec<_> = recipes
            .axis_chunks_iter(Axis(0), RECIPES_IN_A_TASK)
            .zip(colours.axis_chunks_iter_mut(Axis(0), RECIPES_IN_A_TASK))
            .collect();
        let all_sound = tasks.into_par_iter().all(|(recipes, mut colours)| {
            let in_rows = recipes.as_standard_layout();
            let slices = in_rows.as_slice().zip(colours.as_slice_mut());
            slices.is_some_and(|(recipes, colours)| dispatch!(self.kernel.level(), simd => self.fill(simd, recipes, colours)))
        });
        if !all_sound {
            self.check_amounts(recipes)?;
        }
        Ok(colours)
    }

    /// Both slices hold one row after another. False if an amount is out of range.
    #[inline(always)]
    fn fill<S: Simd>(&self, simd: S, recipes: &[f64], colours: &mut [f64]) -> bool {
        let inks = self.inks.len();
        let mut batch = Batch::default();
        let mut amounts = vec![Lanes::default(); inks];
        // All at once, since memory is read fastest in a long run. Without an early exit, the check runs on vectors.
        let mut shares = vec![0.0; recipes.len().next_multiple_of(LANES * inks) + SQUARE];
        let mut unsound = 0_u64;
        for (share, &percent) in shares.iter_mut().zip(recipes) {
            unsound |= u64::from(!is_amount(percent));
            *share = (percent * 0.01) as f32;
        }
        if unsound != 0 {
            return false;
        }
        for (before, colours) in
            (0..).step_by(RECIPES_IN_A_BATCH).zip(colours.chunks_mut(RECIPES_IN_A_BATCH * 3))
        {
            batch.len = 0;
            for first in (before..before + colours.len() / 3).step_by(LANES) {
                turn_into_lanes(simd, &shares[first * inks..], inks, &mut amounts);
                self.kernel.push_recipes(&mut batch, &amounts);
            }
            self.kernel.finish(&mut batch);
            for (colours, [lightness, a, b]) in colours.as_chunks_mut().0.chunks_mut(LANES).zip(&batch.points)
            {
                for (lane, colour) in colours.iter_mut().enumerate().take(LANES) {
                    *colour = [lightness.0[lane].into(), a.0[lane].into(), b.0[lane].into()];
                }
            }
        }
        true
    }
}
