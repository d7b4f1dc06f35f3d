//! The table from colour to amounts.
//!
//! With more than three inks a colour has many recipes, and each node takes the one nearest to the mean of
//! its neighbours', less a little of each ink. Repeated, from a coarse grid to a fine one, that settles on
//! recipes that change smoothly and are sparing. Neutral inks cost least, so black makes the greys.

use super::clipping::Clipping;
use super::lab_grid::LabGrid;
use super::medium::Medium;
use super::tone_scale::ToneScale;
use crate::color::chroma;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, add, dot, scale, sub};
use crate::icc::Lut16;
use crate::model::kernel::Kernel;
use crate::parallel;
use crate::solve::{Variable, bounded_step};
use crate::sorting::Sorting;

/// Nodes each way, and the sweeps over them.
const GRIDS: [(usize, usize); 3] = [(9, 40), (17, 16), (33, 6)];
/// Then each node only moves toward its colour. A limit on the inks in a patch applies from here.
const POLISHING_SWEEPS: usize = 3;
/// What straying by a whole tone scale from the wanted recipe counts for, in squared CIELAB units.
const STIFFNESS: f64 = 40.0;
/// How much less of an ink than its neighbours a node wants, on the finest grid. More makes sparer recipes,
/// and quicker changes from ink to ink.
const THRIFT: f64 = 0.012;

/// Each ink's position on its tone scale.
type Recipe = Vec<f64>;

pub(super) struct Separator<'a> {
    kernel: &'a Kernel,
    medium: Medium,
    scales: Vec<ToneScale>,
    /// Of each ink, up to 1.
    costs: Vec<f64>,
}

impl<'a> Separator<'a> {
    pub fn new(kernel: &'a Kernel, medium: Medium, scales: &[ToneScale]) -> Self {
        const COST_OF_A_NEUTRAL: f64 = 0.2;
        /// A solid of this chroma has the full cost.
        const COLOURFUL: f64 = 30.0;
        let cost = |ink: usize| {
            (chroma(kernel.viewing.lab_of(&kernel.mixer.solid(ink)).0) / COLOURFUL)
                .clamp(COST_OF_A_NEUTRAL, 1.0)
        };
        Self {
            kernel,
            medium,
            scales: scales.iter().map(ToneScale::convex).collect(),
            costs: (0..scales.len()).map(cost).collect(),
        }
    }

    fn amounts(&self, recipe: &[f64]) -> Vec<f64> {
        self.scales.iter().zip(recipe).map(|(scale, &position)| scale.amount(position)).collect()
    }

    fn colour(&self, amounts: &[f64]) -> Point {
        self.kernel.viewing.xyz(&self.kernel.mixer.reflectance(amounts)).to_lab(self.medium.white).0
    }

    fn within_limits(&self, recipe: &[f64]) -> Recipe {
        let mut amounts = self.amounts(recipe);
        self.kernel.limits.scale_to_fit(&mut amounts);
        self.scales.iter().zip(amounts).map(|(scale, amount)| scale.position(amount)).collect()
    }

    /// One Gauss-Newton step from `own` toward the recipe for `target` that is nearest to `wanted`. An ink
    /// that is not `allowed` stays at 0. The ink limit is a fourth, heavily weighted residual, with its
    /// slack.
    fn stepped(&self, target: Point, own: &[f64], wanted: &[f64], allowed: &[bool]) -> Recipe {
        const NUDGE: f64 = 2e-3;
        const LIMIT_WEIGHT: f64 = 1e3;
        const SLACK_SQUARED_SCALE: f64 = 1e3;
        const SHARES_TRIED: [f64; 3] = [1.0, 0.4, 0.1];
        let limit = self.kernel.limits.most_in_all();
        let weight = if limit.is_finite() { LIMIT_WEIGHT } else { 0.0 };
        let mut amounts = self.amounts(own);
        let colour = self.colour(&amounts);
        // Both are as the slopes predict them at `wanted`.
        let mut miss = sub(colour, target);
        let mut excess = if limit.is_finite() { amounts.iter().sum::<f64>() - limit } else { 0.0 };
        let mut variables = Vec::new();
        for ink in 0..own.len() {
            let (nudge, amount) = (NUDGE.copysign(0.5 - own[ink]), amounts[ink]);
            amounts[ink] = self.scales[ink].amount(own[ink] + nudge);
            let slope = scale(sub(self.colour(&amounts), colour), nudge.recip());
            let of_total = (std::mem::replace(&mut amounts[ink], amount) - amount) / nudge;
            miss = add(miss, scale(slope, wanted[ink] - own[ink]));
            excess += of_total * (wanted[ink] - own[ink]);
            let high = if allowed[ink] { 1.0 - wanted[ink] } else { 0.0 };
            let [l, a, b] = slope;
            variables.push(Variable {
                slope: [l, a, b, weight * of_total],
                squared_scale: 1.0,
                low: -wanted[ink],
                high,
            });
        }
        if limit.is_finite() && !self.kernel.limits.sum_to_100 {
            let slope = [0.0, 0.0, 0.0, weight];
            variables.push(Variable {
                slope,
                squared_scale: SLACK_SQUARED_SCALE,
                low: excess.min(0.0),
                high: f64::MAX,
            });
            excess = excess.max(0.0);
        }
        let steps = bounded_step(&variables, [miss[0], miss[1], miss[2], weight * excess], STIFFNESS);
        let cost = |recipe: &[f64], colour: Point| {
            let strayed: f64 = recipe.iter().zip(wanted).map(|(own, wanted)| (own - wanted).powi(2)).sum();
            dot(sub(colour, target), sub(colour, target)) + STIFFNESS * strayed
        };
        let toward = |share: f64| {
            let position = |ink: usize| own[ink] + share * (wanted[ink] + steps[ink] - own[ink]);
            self.within_limits(&Vec::from_iter((0..own.len()).map(position)))
        };
        let is_better = |tried: &Recipe| cost(tried, self.colour(&self.amounts(tried))) < cost(own, colour);
        SHARES_TRIED.into_iter().map(toward).find(is_better).unwrap_or_else(|| own.to_vec())
    }

    fn smoothed(&self, grid: LabGrid, recipes: &[Recipe], node: usize, target: Point) -> Recipe {
        let [.., (finest, _)] = GRIDS;
        let thrift = THRIFT * ((finest - 1) as f64 / (grid.side - 1) as f64).powi(2);
        // The node counts among its neighbours, so that sweeps do not swing to and fro.
        let around: Vec<&Recipe> = grid.neighbours(node).chain([node]).map(|other| &recipes[other]).collect();
        let mean = |ink: usize| around.iter().map(|recipe| recipe[ink]).sum::<f64>() / around.len() as f64;
        let wanted: Recipe =
            self.costs.iter().enumerate().map(|(ink, cost)| (mean(ink) - thrift * cost).max(0.0)).collect();
        self.stepped(target, &recipes[node], &wanted, &vec![true; wanted.len()])
    }

    fn polished(&self, recipe: &[f64], target: Point) -> Recipe {
        let mut by_size = Vec::from_iter(0..recipe.len());
        by_size.sort_by_number(|&ink| -recipe[ink]);
        by_size.truncate(self.kernel.limits.count());
        let allowed: Vec<bool> = (0..recipe.len()).map(|ink| by_size.contains(&ink)).collect();
        let kept: Recipe = recipe
            .iter()
            .zip(&allowed)
            .map(|(&own, &is_allowed)| if is_allowed { own } else { 0.0 })
            .collect();
        let kept = self.within_limits(&kept);
        self.stepped(target, &kept, &kept, &allowed)
    }

    /// The recipes of `coarse`, blended onto the grid with twice as many steps.
    fn refined(&self, coarse: LabGrid, recipes: &[Recipe], fine: LabGrid) -> Vec<Recipe> {
        let blend = |node: usize| {
            let corner = |bits: usize| {
                let place = fine.place(node);
                &recipes[coarse.node([0, 1, 2].map(|axis| (place[axis] + (bits >> axis & 1)) / 2))]
            };
            let mean = |ink: usize| (0..8).map(|bits| corner(bits)[ink]).sum::<f64>() / 8.0;
            self.within_limits(&Vec::from_iter((0..self.scales.len()).map(mean)))
        };
        (0..fine.count()).map(blend).collect()
    }

    pub fn table(&self, clipping: &Clipping, control: &Control) -> Result<Lut16> {
        /// Where every node starts: a light tint of each ink.
        const FIRST_POSITION: f64 = 0.1;
        let polishing = GRIDS[GRIDS.len() - 1].0.pow(3) * POLISHING_SWEEPS;
        let whole_work = GRIDS.iter().map(|(side, sweeps)| side.pow(3) * sweeps).sum::<usize>() + polishing;
        let mut work = 0;
        let mut grid = LabGrid { side: GRIDS[0].0 };
        let mut recipes = vec![self.within_limits(&vec![FIRST_POSITION; self.scales.len()]); grid.count()];
        for (level, (side, sweeps)) in GRIDS.into_iter().enumerate() {
            if level > 0 {
                recipes = self.refined(grid, &recipes, LabGrid { side });
                grid = LabGrid { side };
            }
            let nodes = Vec::from_iter(0..grid.count());
            let targets = parallel::map_light(&nodes, |&node| clipping.clipped(grid.lab(node)).0);
            for sweep in 0..sweeps + if level + 1 == GRIDS.len() { POLISHING_SWEEPS } else { 0 } {
                control.check()?;
                control.report("Separating colours", work as f64 / whole_work as f64, "");
                work += nodes.len();
                recipes = parallel::map_light(&nodes, |&node| {
                    if sweep < sweeps {
                        self.smoothed(grid, &recipes, node, targets[node])
                    } else {
                        self.polished(&recipes[node], targets[node])
                    }
                });
            }
        }
        let is_blend = self.kernel.limits.sum_to_100;
        if self.medium.is_substrate && !is_blend {
            recipes[grid.white()].fill(0.0);
        }
        // Only amounts themselves keep their sum between the nodes.
        let stored = |recipe: &Recipe| if is_blend { self.amounts(recipe) } else { recipe.clone() };
        let curve = |scale: &ToneScale| if is_blend { ToneScale::linear().curve() } else { scale.curve() };
        Ok(Lut16 {
            input_curves: LabGrid::input_curves(),
            nodes: grid.side,
            grid: recipes.iter().flat_map(stored).map(|value| value as f32).collect(),
            output_curves: self.scales.iter().map(curve).collect(),
        })
    }
}
