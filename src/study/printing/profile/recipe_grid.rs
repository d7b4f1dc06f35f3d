//! A table from colour to amounts.

use super::lab_grid::LabGrid;
use super::tone_scale::ToneScale;
use crate::color::Lab;
use crate::icc::Lut16;

pub(crate) struct RecipeGrid {
    pub(super) grid: LabGrid,
    /// At each node, each ink's position on its scale.
    pub(super) recipes: Vec<Vec<f64>>,
    pub(super) scales: Vec<ToneScale>,
}

impl RecipeGrid {
    /// Fills in the amounts (0–1) for a colour that is relative to the medium.
    pub fn separate(&self, colour: Lab, amounts: &mut [f64]) {
        amounts.fill(0.0);
        for (node, share) in self.grid.around(colour) {
            amounts.iter_mut().zip(&self.recipes[node]).for_each(|(sum, position)| *sum += share * position);
        }
        amounts.iter_mut().zip(&self.scales).for_each(|(own, scale)| *own = scale.amount(*own));
    }

    pub(super) fn table(&self) -> Lut16 {
        Lut16 {
            input_curves: LabGrid::input_curves(),
            nodes: self.grid.side,
            grid: self.recipes.iter().flatten().map(|&position| position as f32).collect(),
            output_curves: self.scales.iter().map(ToneScale::curve).collect(),
        }
    }
}
