//! A boundary that many candidates join in turn. Each adds only its own faces and extrusions, so they share
//! the work, and much of the error.

use super::{BoundaryFinder, Maxima, Pss, Spacing};
use crate::geometry::{Mesh, Triangle};
use crate::model::kernel::{Kernel, Sweep};
use crate::model::simd::LANES;
use std::sync::Arc;

/// A vertex that has moved out by this share of its squared radius is the candidate's own, and is followed
/// up.
const GROWN: f32 = 0.01;

pub(crate) struct Host {
    /// With room for one more ink in each recipe.
    maxima: Maxima,
    sweeps: Vec<Arc<Sweep>>,
    triangles: Vec<Triangle>,
    rounds_of_moves: u64,
}

impl Host {
    /// `maxima` are those of `finder`. If they were settled by local moves, so should the candidates' be.
    pub fn new(finder: &BoundaryFinder, maxima: &Maxima, rounds_of_moves: u64) -> Option<Self> {
        Some(Self {
            triangles: maxima.mesh()?.triangles,
            sweeps: Pss::new(finder, LANES, Spacing::Perceptual).into_sweeps(),
            maxima: maxima.with_one_more_ink(),
            rounds_of_moves,
        })
    }

    /// `kernel` has the host's inks, and then the candidate.
    pub fn joined(&self, kernel: Kernel) -> Maxima {
        let finder = BoundaryFinder { kernel, frame: self.maxima.frame, parallel: false };
        let candidate = self.sweeps.len();
        let pss = Pss::continuing(&finder, self.sweeps.clone(), LANES, Spacing::Perceptual);
        let mut maxima = self.maxima.clone();
        pss.exchange(&mut maxima, candidate);
        pss.sample_faces_of(&mut maxima, &Vec::from_iter((0..candidate).map(|ink| (ink, candidate))));
        let grown = |maxima: &Maxima| {
            let has_grown = |&segment: &usize| {
                maxima.squared_radii[segment] > (1.0 + GROWN) * self.maxima.squared_radii[segment]
                    && maxima.amounts(segment)[candidate] > 0.0
            };
            Vec::from_iter(maxima.filled().filter(has_grown))
        };
        for ink in 0..candidate {
            let vertices = grown(&maxima);
            pss.extend_from(&mut maxima, &vertices, ink);
        }
        for round in 0..self.rounds_of_moves {
            let vertices = grown(&maxima);
            finder.move_vertices(&mut maxima, &vertices, round);
        }
        maxima
    }

    /// Of what [`Self::joined`] gave. Each vertex is still in its segment, so the host's triangles serve.
    pub fn volume(&self, joined: &Maxima) -> f64 {
        let vertices = self.maxima.filled().map(|segment| joined.point(segment)).collect();
        Mesh { vertices, triangles: self.triangles.clone() }.volume()
    }
}
