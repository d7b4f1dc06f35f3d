//! Pair-surface sequential sampling (Morovič, "Fast Computation of Multi-Primary Color Gamuts").

use crate::gamut::segments::pairs::pairs;
use crate::gamut::{BoundaryFinder, Maxima};
use crate::model::kernel::{Kernel, Sweep};
use crate::wording::named_enum;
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

/// An ink's steps, and their sweep.
pub(crate) struct Stepped {
    levels: Vec<f32>,
    sweep: Sweep,
}

/// The paper's two stages, at k steps an ink.
pub(crate) struct Pss<'a> {
    finder: &'a BoundaryFinder,
    inks: Vec<Arc<Stepped>>,
}

impl<'a> Pss<'a> {
    pub const PAPER_STEPS: usize = 60;
    pub const PAPER_SEGMENTS: usize = 16;

    pub fn new(finder: &'a BoundaryFinder, steps: usize, spacing: Spacing) -> Self {
        Self::continuing(finder, Vec::new(), steps, spacing)
    }

    /// With the first `inks` from another that has the same steps.
    pub fn continuing(
        finder: &'a BoundaryFinder,
        mut inks: Vec<Arc<Stepped>>,
        steps: usize,
        spacing: Spacing,
    ) -> Self {
        let kernel = &finder.kernel;
        for ink in inks.len()..kernel.ink_count() {
            let levels = spacing.levels(kernel, ink, steps);
            inks.push(Arc::new(Stepped {
                sweep: Sweep::new(kernel, &[ink], std::slice::from_ref(&levels)),
                levels,
            }));
        }
        Self { finder, inks }
    }

    pub fn into_inks(self) -> Vec<Arc<Stepped>> {
        self.inks
    }

    pub fn sweep(&self, ink: usize) -> &Sweep {
        &self.inks[ink].sweep
    }

    pub fn kernel(&self) -> &'a Kernel {
        &self.finder.kernel
    }

    /// Stage 1: every face of the ink cube that has the paper as a corner.
    pub fn sample_faces(&self, maxima: &mut Maxima) {
        self.sample_faces_of(maxima, &Vec::from_iter(pairs(self.inks.len())), 1);
    }

    /// Of the first ink of each pair, the solid and every `stride`th step below it.
    pub fn sample_faces_of(&self, maxima: &mut Maxima, pairs: &[(usize, usize)], stride: usize) {
        self.finder.sample(maxima, 0..pairs.len(), |sampler, _, pair| {
            let (i, j) = pairs[pair];
            let mut parent = vec![0.0; self.inks.len()];
            let levels = &self.inks[i].levels;
            for &level in levels[(levels.len() - 1) % stride..].iter().step_by(stride) {
                parent[i] = level;
                sampler.sweep(&parent, self.sweep(j));
            }
        });
    }

    /// One step of stage 2: the boundary of every vertex of `previous` swept along `ink`.
    pub fn extruded(&self, previous: &Maxima, ink: usize) -> Maxima {
        let mut current = Maxima::new(previous.frame, previous.segments, previous.inks);
        current.samples = previous.samples;
        let vertices: Vec<usize> = previous.filled().collect();
        self.finder.sample(&mut current, 0..vertices.len(), |sampler, _, vertex| {
            sampler.sweep(previous.amounts(vertices[vertex]), self.sweep(ink));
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
            let most = self.finder.kernel.limits.max_inks;
            if most.is_none_or(|most| parent[ink] > 0.0 || used().count() < most) {
                sampler.sweep(parent, self.sweep(ink));
                return;
            }
            // A recipe that has all the inks it may have takes the new one in place of each in turn.
            for leaving in used() {
                let mut parent = parent.to_vec();
                parent[leaving] = 0.0;
                sampler.sweep(&parent, self.sweep(ink));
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
            let own = before.amounts(vertices[vertex]);
            let mut parent = own.to_vec();
            let used = (ink + 1..own.len()).chain(0..ink).filter(|&other| own[other] > 0.0);
            for leaving in used.take(MOST_LEAVING) {
                parent[leaving] = 0.0;
                sampler.sweep(&parent, self.sweep(ink));
                parent[leaving] = own[leaving];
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
