//! Finds the recipes of the tables from colour to amounts.
//!
//! With more than three inks a colour has many recipes, and each node takes the one nearest to the mean of
//! its neighbours', less a little of each ink. Repeated, from a coarse grid to a fine one, that settles on
//! recipes that change smoothly and are sparing. Neutral inks cost least, so black makes the greys.

use super::lab_grid::LabGrid;
use super::mapping::Mapping;
use super::medium::Medium;
use super::recipe_grid::RecipeGrid;
use super::tone_scale::ToneScale;
use crate::color::{Lab, chroma};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, add, dot, scale, sub};
use crate::model::kernel::Kernel;
use crate::parallel;
use crate::solve::{Variable, bounded_step};
use crate::sorting::Sorting;

/// Nodes each way, and the sweeps over them.
const GRIDS: [(usize, usize); 3] = [(9, 40), (17, 16), (33, 6)];
pub(super) const FINEST: LabGrid = LabGrid { side: GRIDS[2].0 };
/// Then each node only moves toward its colour. A limit on the inks in a patch applies from here.
const POLISHING_SWEEPS: usize = 3;
/// What straying by a whole tone scale from the wanted recipe counts for, in squared CIELAB units.
pub(super) const STIFFNESS: f64 = 40.0;
/// How much less of an ink than its neighbours a node wants, on the finest grid. More makes sparer recipes,
/// and quicker changes from ink to ink.
const THRIFT: f64 = 0.012;

/// Each ink's position on its tone scale.
pub(super) type Recipe = Vec<f64>;

/// What a node is asked for.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub colour: Point,
    pub stiffness: f64,
}

impl Aim {
    pub fn at(Lab(colour): Lab) -> Self {
        Self { colour, stiffness: STIFFNESS }
    }

    /// A difference of colour as it counts. A node that must give way gives up chroma, since a ripple in lightness
    /// shows far more.
    fn weighted(self, [lightness, a, b]: Point) -> Point {
        [lightness * (self.stiffness / STIFFNESS).sqrt(), a, b]
    }
}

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

    pub fn amounts(&self, recipe: &[f64]) -> Vec<f64> {
        self.scales.iter().zip(recipe).map(|(scale, &position)| scale.amount(position)).collect()
    }

    pub fn colour(&self, amounts: &[f64]) -> Point {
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
    fn stepped(&self, aim: Aim, own: &[f64], wanted: &[f64], allowed: &[bool]) -> Recipe {
        const NUDGE: f64 = 2e-3;
        const LIMIT_WEIGHT: f64 = 1e3;
        const SLACK_SQUARED_SCALE: f64 = 1e3;
        const SHARES_TRIED: [f64; 3] = [1.0, 0.4, 0.1];
        let limit = self.kernel.limits.most_in_all();
        let weight = if limit.is_finite() { LIMIT_WEIGHT } else { 0.0 };
        let mut amounts = self.amounts(own);
        let colour = self.colour(&amounts);
        // Both are as the slopes predict them at `wanted`.
        let mut miss = aim.weighted(sub(colour, aim.colour));
        let mut excess = if limit.is_finite() { amounts.iter().sum::<f64>() - limit } else { 0.0 };
        let mut variables = Vec::new();
        for ink in 0..own.len() {
            let (nudge, amount) = (NUDGE.copysign(0.5 - own[ink]), amounts[ink]);
            amounts[ink] = self.scales[ink].amount(own[ink] + nudge);
            let slope = aim.weighted(scale(sub(self.colour(&amounts), colour), nudge.recip()));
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
        let steps = bounded_step(&variables, [miss[0], miss[1], miss[2], weight * excess], aim.stiffness);
        let cost = |recipe: &[f64], colour: Point| {
            let strayed: f64 = recipe.iter().zip(wanted).map(|(own, wanted)| (own - wanted).powi(2)).sum();
            let miss = aim.weighted(sub(colour, aim.colour));
            dot(miss, miss) + aim.stiffness * strayed
        };
        let toward = |share: f64| {
            let position = |ink: usize| own[ink] + share * (wanted[ink] + steps[ink] - own[ink]);
            self.within_limits(&Vec::from_iter((0..own.len()).map(position)))
        };
        let is_better = |tried: &Recipe| cost(tried, self.colour(&self.amounts(tried))) < cost(own, colour);
        SHARES_TRIED.into_iter().map(toward).find(is_better).unwrap_or_else(|| own.to_vec())
    }

    /// The mean of the recipes around a node, less a little of each ink.
    pub fn wanted_at(&self, grid: LabGrid, recipes: &[Recipe], node: usize) -> Recipe {
        let thrift = THRIFT * ((FINEST.side - 1) as f64 / (grid.side - 1) as f64).powi(2);
        // The node counts among its neighbours, so that sweeps do not swing to and fro.
        let around: Vec<&Recipe> = grid.neighbours(node).chain([node]).map(|other| &recipes[other]).collect();
        let mean = |ink: usize| around.iter().map(|recipe| recipe[ink]).sum::<f64>() / around.len() as f64;
        self.costs.iter().enumerate().map(|(ink, cost)| (mean(ink) - thrift * cost).max(0.0)).collect()
    }

    /// A step with only as many of the `wanted` inks as a patch may have.
    pub fn stepped_within_count(&self, aim: Aim, own: &[f64], wanted: &[f64]) -> Recipe {
        let mut by_size = Vec::from_iter(0..wanted.len());
        by_size.sort_by_number(|&ink| -wanted[ink]);
        by_size.truncate(self.kernel.limits.count());
        let allowed: Vec<bool> = (0..wanted.len()).map(|ink| by_size.contains(&ink)).collect();
        let kept = |recipe: &[f64]| {
            let kept =
                recipe.iter().zip(&allowed).map(|(&own, &is_allowed)| if is_allowed { own } else { 0.0 });
            self.within_limits(&Vec::from_iter(kept))
        };
        self.stepped(aim, &kept(own), &kept(wanted), &allowed)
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

    /// Only amounts themselves keep their sum between the nodes, so a blend's table holds those.
    pub fn is_blend(&self) -> bool {
        self.kernel.limits.sum_to_100
    }

    pub fn polish(&self, recipes: &mut [Recipe], aims: &[Aim], nodes: &[usize]) {
        let polished = |&node: &usize| {
            (0..POLISHING_SWEEPS).fold(recipes[node].clone(), |recipe, _| {
                self.stepped_within_count(aims[node], &recipe, &recipe)
            })
        };
        let moved = parallel::map_light(nodes, polished);
        nodes.iter().zip(moved).for_each(|(&node, recipe)| recipes[node] = recipe);
    }

    fn sweep(&self, grid: LabGrid, recipes: &[Recipe], aims: &[Aim]) -> Vec<Recipe> {
        let all = vec![true; self.scales.len()];
        parallel::map_light(&Vec::from_iter(0..grid.count()), |&node| {
            self.stepped(aims[node], &recipes[node], &self.wanted_at(grid, recipes, node), &all)
        })
    }

    /// From smooth recipes on the finest grid.
    fn finished(
        &self,
        mut recipes: Vec<Recipe>,
        mut aims: Vec<Aim>,
        must_hold: &dyn Fn(usize) -> bool,
        control: &Control,
    ) -> Result<Separation> {
        /// In ΔE00: a seam that can be seen, and one that is worse than a node that is a little off.
        const VISIBLE: f64 = 1.0;
        const GLARING: f64 = 2.0;
        self.polish(&mut recipes, &aims, &Vec::from_iter(0..FINEST.count()));
        let is_grey = |node: usize| chroma(FINEST.lab(node).0) == 0.0;
        self.mend_seams(&mut recipes, &mut aims, VISIBLE, &|node| is_grey(node) || must_hold(node), control)?;
        self.mend_seams(&mut recipes, &mut aims, GLARING, &is_grey, control)?;
        if self.medium.is_substrate && !self.is_blend() {
            recipes[FINEST.white()].fill(0.0);
        }
        Ok(Separation { recipes })
    }

    fn aims(grid: LabGrid, mapped: &(dyn Fn(Lab) -> Lab + Sync)) -> Vec<Aim> {
        parallel::map_light(&Vec::from_iter(0..grid.count()), |&node| Aim::at(mapped(grid.lab(node))))
    }

    pub fn colorimetric(&self, mapping: &Mapping, control: &Control) -> Result<Separation> {
        /// Where every node starts: a light tint of each ink.
        const FIRST_POSITION: f64 = 0.1;
        let work_of = |(side, sweeps): &(usize, usize)| side.pow(3) * sweeps;
        let whole_work = GRIDS.iter().map(work_of).sum::<usize>() + FINEST.count() * POLISHING_SWEEPS;
        let (mut work, mut aims) = (0, Vec::new());
        let mut grid = LabGrid { side: GRIDS[0].0 };
        let mut recipes = vec![self.within_limits(&vec![FIRST_POSITION; self.scales.len()]); grid.count()];
        for (side, sweeps) in GRIDS {
            if side > grid.side {
                recipes = self.refined(grid, &recipes, LabGrid { side });
                grid = LabGrid { side };
            }
            aims = Self::aims(grid, &|colour| mapping.clipped(colour));
            for _ in 0..sweeps {
                control.check()?;
                control.report("Separating colours", work as f64 / whole_work as f64, "");
                work += grid.count();
                recipes = self.sweep(grid, &recipes, &aims);
            }
        }
        self.finished(recipes, aims, &|node| mapping.holds(FINEST.lab(node)), control)
    }

    /// Each node starts from the `colorimetric` recipe of the colour that it is mapped to.
    pub fn perceptual(
        &self,
        mapping: &Mapping,
        colorimetric: &Separation,
        control: &Control,
    ) -> Result<Separation> {
        const SWEEPS: usize = 3;
        let aims = Self::aims(FINEST, &|colour| mapping.compressed(colour));
        let mut recipes = parallel::map_light(&aims, |aim| {
            let around = FINEST.around(Lab(aim.colour));
            let blend = |ink: usize| {
                around.iter().map(|&(node, share)| share * colorimetric.recipes[node][ink]).sum()
            };
            self.within_limits(&Vec::from_iter((0..self.scales.len()).map(blend)))
        });
        for sweep in 0..SWEEPS {
            control.check()?;
            control.report(
                "Separating colours for pictures",
                sweep as f64 / (SWEEPS + POLISHING_SWEEPS) as f64,
                "",
            );
            recipes = self.sweep(FINEST, &recipes, &aims);
        }
        self.finished(recipes, aims, &|_| false, control)
    }

    pub fn table(&self, separation: &Separation) -> RecipeGrid {
        let recipes = &separation.recipes;
        if self.is_blend() {
            let recipes = recipes.iter().map(|recipe| self.amounts(recipe)).collect();
            RecipeGrid { grid: FINEST, recipes, scales: vec![ToneScale::linear(); self.scales.len()] }
        } else {
            RecipeGrid { grid: FINEST, recipes: recipes.clone(), scales: self.scales.clone() }
        }
    }
}

/// A recipe for each node of the finest grid.
pub(super) struct Separation {
    pub recipes: Vec<Recipe>,
}
