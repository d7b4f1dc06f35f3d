//! Pair-surface sequential sampling (Morovič, "Fast Computation of Multi-Primary Color Gamuts").

use super::{BoundaryFinder, Maxima};
use crate::model::kernel::{Kernel, Sweep};
use crate::text::named_enum;
use std::sync::Arc;

named_enum! {
    /// How the steps of an ink's amount are spread.
    pub enum Spacing {
        /// About equal steps of colour: for a concentration, amount = u³.
        #[default]
        Perceptual = "perceptual",
        /// Equal steps of amount, which skip the light colours of a strong ink.
        Linear = "linear",
    }
}

impl Spacing {
    /// `steps` amounts from 0 to 1.
    pub(crate) fn levels(self, kernel: &Kernel, ink: usize, steps: usize) -> Vec<f32> {
        let exponent = if self == Self::Linear { 1 } else { kernel.exponent(ink) };
        (0..steps).map(|step| (step as f64 / (steps - 1) as f64).powi(exponent) as f32).collect()
    }
}

pub(super) fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |i| (i + 1..count).map(move |j| (i, j)))
}

/// The paper's two stages, at k steps an ink.
pub(crate) struct Pss<'a> {
    finder: &'a BoundaryFinder,
    levels: Vec<Vec<f32>>,
    sweeps: Vec<Arc<Sweep>>,
}

impl<'a> Pss<'a> {
    pub const PAPER_STEPS: usize = 60;
    pub const PAPER_SEGMENTS: usize = 16;

    pub fn new(finder: &'a BoundaryFinder, steps: usize, spacing: Spacing) -> Self {
        Self::continuing(finder, Vec::new(), steps, spacing)
    }

    /// With the `sweeps` of the first inks, from another with the same steps.
    pub fn continuing(
        finder: &'a BoundaryFinder,
        mut sweeps: Vec<Arc<Sweep>>,
        steps: usize,
        spacing: Spacing,
    ) -> Self {
        let kernel = &finder.kernel;
        let levels: Vec<Vec<f32>> =
            (0..kernel.ink_count()).map(|ink| spacing.levels(kernel, ink, steps)).collect();
        for ink in sweeps.len()..levels.len() {
            sweeps.push(Arc::new(Sweep::new(kernel, &[ink], &levels[ink..=ink])));
        }
        Self { finder, levels, sweeps }
    }

    pub fn into_sweeps(self) -> Vec<Arc<Sweep>> {
        self.sweeps
    }

    pub fn sweep(&self, ink: usize) -> &Sweep {
        &self.sweeps[ink]
    }

    pub fn kernel(&self) -> &'a Kernel {
        &self.finder.kernel
    }

    /// Stage 1: every face of the ink cube that has the paper as a corner.
    pub fn sample_faces(&self, maxima: &mut Maxima) {
        self.sample_faces_of(maxima, &Vec::from_iter(pairs(self.levels.len())));
    }

    pub fn sample_faces_of(&self, maxima: &mut Maxima, pairs: &[(usize, usize)]) {
        self.finder.sample(maxima, 0..pairs.len(), |sampler, _, pair| {
            let (i, j) = pairs[pair];
            let mut parent = vec![0.0; self.levels.len()];
            for &level in &self.levels[i] {
                parent[i] = level;
                sampler.sweep(&parent, &self.sweeps[j]);
            }
        });
    }

    /// One step of stage 2: the boundary of every vertex of `previous` swept along `ink`.
    pub fn extruded(&self, previous: &Maxima, ink: usize) -> Maxima {
        let mut current = Maxima::new(previous.frame, previous.segments, previous.inks);
        current.samples = previous.samples;
        let vertices: Vec<usize> = previous.filled().collect();
        self.finder.sample(&mut current, 0..vertices.len(), |sampler, _, vertex| {
            sampler.sweep(previous.amounts(vertices[vertex]), &self.sweeps[ink]);
        });
        current
    }

    /// The same step, keeping the old vertices too, since they need not lie on these steps.
    pub fn extend(&self, maxima: &mut Maxima, ink: usize) {
        self.extend_from(maxima, &Vec::from_iter(maxima.filled()), ink);
    }

    /// The same for the vertices of only these segments.
    pub fn extend_from(&self, maxima: &mut Maxima, vertices: &[usize], ink: usize) {
        self.finder.sample(maxima, 0..vertices.len(), |sampler, before, vertex| {
            let parent = before.amounts(vertices[vertex]);
            let used = || (0..parent.len()).filter(|&other| parent[other] > 0.0);
            if parent[ink] > 0.0 || used().count() < self.finder.kernel.limits.count() {
                sampler.sweep(parent, &self.sweeps[ink]);
                return;
            }
            // A recipe that has all the inks it may have takes the new one in place of each in turn.
            for leaving in used() {
                let mut parent = parent.to_vec();
                parent[leaving] = 0.0;
                sampler.sweep(&parent, &self.sweeps[ink]);
            }
        });
    }

    /// [`Self::extend`], and where a recipe is against the ink limit, `ink` in place of each of its own.
    pub fn exchange(&self, maxima: &mut Maxima, ink: usize) {
        /// A recipe that leaves less room than this is against the limit.
        const LITTLE_ROOM: f32 = 0.5;
        /// Of a recipe with more inks, the others take their turn against other newcomers.
        const MOST_LEAVING: usize = 5;
        self.extend(maxima, ink);
        let limit = self.finder.kernel.limits.total() as f32;
        let is_tight = |&segment: &usize| maxima.amounts(segment).iter().sum::<f32>() > limit - LITTLE_ROOM;
        let vertices: Vec<usize> =
            if limit.is_finite() { maxima.filled().filter(is_tight).collect() } else { return };
        self.finder.sample(maxima, 0..vertices.len(), |sampler, before, vertex| {
            let mut parent = before.amounts(vertices[vertex]).to_vec();
            let used: Vec<usize> =
                (ink + 1..parent.len()).chain(0..ink).filter(|&other| parent[other] > 0.0).collect();
            for leaving in used.into_iter().take(MOST_LEAVING) {
                let amount = std::mem::take(&mut parent[leaving]);
                sampler.sweep(&parent, &self.sweeps[ink]);
                parent[leaving] = amount;
            }
        });
    }

    /// Both stages, from empty `maxima`, taking the inks in `order`.
    pub fn run(&self, mut maxima: Maxima, order: &[usize]) -> Maxima {
        self.sample_faces(&mut maxima);
        for &ink in order {
            maxima = self.extruded(&maxima, ink);
        }
        maxima
    }
}
