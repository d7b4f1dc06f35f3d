//! Follows the creases of a gamut under a limit on inks per patch.
//!
//! Such a gamut is the union of the gamuts of each few inks. Those stand out of each other as fins and
//! spikes, many of them thinner than a segment. So their edges and faces are sampled on far finer segments,
//! and the mesh then takes in whichever of those colours it has left outside.

use crate::control::Control;
use crate::error::Result;
use crate::gamut::boundary::MixedMesh;
use crate::gamut::segments::pairs::pairs;
use crate::gamut::{BoundaryFinder, Maxima, Spacing};
use crate::geometry::Solid;
use crate::model::kernel::Sweep;
use crate::parallel;
use std::collections::BTreeSet;

/// Against the segments of the mesh, each way.
const FINER: usize = 3;
const MOST_SEGMENTS: usize = 512;
const EDGE_STEPS: usize = 192;
const FACE_STEPS: usize = 32;
/// A thin fin may own no segment, so every choice of inks is sampled if there are no more than this.
const MOST_CHOICES: usize = 1000;
/// Local moves only polish what the edges and faces have found, and follow the ink limit.
const SETTLED: f64 = 1e-3;

/// Every way to take `size` of `inks`; none if those are too many.
fn all_choices(inks: usize, size: usize) -> Vec<Vec<usize>> {
    let binomial: f64 = (0..size).map(|i| (inks - i) as f64 / (i + 1) as f64).product();
    let mut choices = if binomial <= MOST_CHOICES as f64 { vec![Vec::new()] } else { Vec::new() };
    for still_to_come in (0..size).rev() {
        for choice in std::mem::take(&mut choices) {
            let first = choice.last().map_or(0, |last| last + 1);
            choices.extend((first..inks - still_to_come).map(|ink| [&choice[..], &[ink]].concat()));
        }
    }
    choices
}

impl BoundaryFinder {
    pub(crate) fn has_creases(&self) -> bool {
        self.kernel.limits.count() < self.kernel.ink_count()
    }

    /// The farthest colours on finer segments than those of `maxima`.
    pub(crate) fn along_creases(&self, maxima: &Maxima, control: &Control) -> Result<Maxima> {
        let inks = self.kernel.ink_count();
        let mut choices: BTreeSet<Vec<usize>> =
            maxima.filled().map(|segment| maxima.inks_at(segment)).collect();
        choices.extend(all_choices(inks, self.kernel.limits.count()));
        let choices = Vec::from_iter(choices);

        let levels = |ink: usize, steps: usize| Spacing::Perceptual.levels(&self.kernel, ink, steps);
        let sweeps = |steps: usize| -> Vec<Sweep> {
            (0..inks).map(|ink| Sweep::new(&self.kernel, &[ink], &[levels(ink, steps)])).collect()
        };
        let (edges, faces) = (sweeps(EDGE_STEPS), sweeps(FACE_STEPS));
        let mut fine = maxima.regridded(self.frame, (FINER * maxima.segments).min(MOST_SEGMENTS));
        self.sample(&mut fine, 0..choices.len(), |sampler, _, choice| {
            let chosen = &choices[choice];
            let mut solids = vec![0.0; inks];
            chosen.iter().for_each(|&ink| solids[ink] = 1.0);
            chosen.iter().for_each(|&ink| sampler.sweep(&solids, &edges[ink]));
            for (first, second) in pairs(chosen.len()).map(|(i, j)| (chosen[i], chosen[j])) {
                let mut parent = solids.clone();
                for level in levels(first, FACE_STEPS) {
                    parent[first] = level;
                    sampler.sweep(&parent, &faces[second]);
                }
            }
        });
        self.settle(&mut fine, SETTLED, &mut 0, control)?;
        Ok(fine)
    }

    /// `mixed` with those colours of `finer` that stand out of it. New vertices change the triangles about
    /// them, which may leave other colours outside, so this is done a few times.
    pub(super) fn taking_in(&self, mut mixed: MixedMesh, finer: &Maxima) -> Option<MixedMesh> {
        const MOST_ROUNDS: usize = 4;
        /// In units of the space.
        const LEFT_OUTSIDE: f64 = 0.25;
        let segments: Vec<usize> = finer.filled().collect();
        let with_recipe =
            |segment: usize| (finer.point(segment), finer.amounts(segment).iter().copied().map(f64::from));
        for _ in 0..MOST_ROUNDS {
            let solid = Solid::new(mixed.mesh.clone());
            let if_far =
                |&segment: &usize| (solid.excess(finer.point(segment)) > LEFT_OUTSIDE).then_some(segment);
            let far: Vec<usize> = parallel::map_light(&segments, if_far).into_iter().flatten().collect();
            if far.is_empty() {
                break;
            }
            mixed = mixed.extended(far.into_iter().map(with_recipe), &self.frame)?;
        }
        Some(mixed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn choices_are_all_there_or_none() {
        assert_eq!(all_choices(4, 3), [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]);
        assert_eq!([all_choices(12, 4).len(), all_choices(32, 4).len()], [495, 0]);
    }
}
