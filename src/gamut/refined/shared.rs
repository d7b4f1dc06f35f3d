//! A boundary that many candidates join in turn. Each adds only its own faces and extrusions, so they share
//! the work, and much of the error.

use super::rounds::Cones;
use crate::control::Control;
use crate::gamut::published::pss::Stepped;
use crate::gamut::{BoundaryFinder, Effort, Maxima, Pss, Resolution, Spacing};
use crate::geometry::Triangle;
use crate::model::kernel::Kernel;
use crate::model::simd::LANES;
use std::sync::Arc;

/// A vertex that has moved out by this share of its squared radius is the candidate's own, and is followed
/// up.
const GROWN: f32 = 0.01;

pub(crate) struct SharedBoundary {
    /// With room for one more ink in each recipe.
    maxima: Maxima,
    inks: Vec<Arc<Stepped>>,
    /// Their corners are segments.
    triangles: Vec<Triangle>,
    effort: Effort,
}

impl SharedBoundary {
    /// `screened` gives the screening of `finder`. At `Effort::Coarse`, volumes are in a unit of their own.
    /// `None` if that encloses no volume.
    pub fn new<'a>(
        finder: &BoundaryFinder,
        effort: Effort,
        screened: impl FnOnce() -> &'a Maxima,
    ) -> Option<Self> {
        let maxima = match effort {
            Effort::Coarse => screened().coarsened(Pss::PAPER_SEGMENTS / 2),
            Effort::Screen => screened().clone(),
            Effort::Draft => finder.refine(Resolution::DRAFT, &Control::default()).ok()?,
        };
        let segments = Vec::from_iter(maxima.filled());
        let of_segments = |triangle: Triangle| triangle.map(|vertex| segments[vertex as usize] as u32);
        Some(Self {
            triangles: maxima.mesh()?.triangles.into_iter().map(of_segments).collect(),
            inks: Pss::new(finder, LANES, Spacing::Perceptual).into_inks(),
            maxima: maxima.of_inks(&Vec::from_iter((0..maxima.inks).map(Some).chain([None]))),
            effort,
        })
    }

    /// The volume with a candidate. `kernel` has its own inks, and then that.
    pub fn volume_with(&self, kernel: Kernel) -> f64 {
        let finder = BoundaryFinder { kernel, frame: self.maxima.frame, parallel: false };
        let candidate = self.inks.len();
        let pss = Pss::continuing(&finder, self.inks.clone(), LANES, Spacing::Perceptual);
        let mut maxima = self.maxima.clone();
        pss.exchange(&mut maxima, candidate);
        // Faces matter only for the light colours, which few steps outline.
        let stride = match self.effort {
            Effort::Coarse => 6,
            Effort::Screen => 2,
            Effort::Draft => 1,
        };
        pss.sample_faces_of(&mut maxima, &Vec::from_iter((0..candidate).map(|ink| (ink, candidate))), stride);
        if self.effort == Effort::Coarse {
            // In segments this wide, a vertex that moves out and aside could shrink a mesh.
            let cones = Cones::new(maxima.segments);
            return self
                .maxima
                .filled()
                .map(|segment| cones.volume(segment, maxima.squared_radii[segment]))
                .sum();
        }
        self.follow_up(&finder, &pss, &mut maxima);
        // Each vertex is still in its segment, so its own triangles serve.
        maxima.volume_within(&self.triangles)
    }

    /// Tries its own inks on the vertices that the candidate has moved out.
    fn follow_up(&self, finder: &BoundaryFinder, pss: &Pss, maxima: &mut Maxima) {
        const ROUNDS_OF_MOVES_IN_A_DRAFT: u64 = 3;
        let candidate = self.inks.len();
        let grown = |maxima: &Maxima| {
            let has_grown = |&segment: &usize| {
                maxima.squared_radii[segment] > (1.0 + GROWN) * self.maxima.squared_radii[segment]
                    && maxima.amounts(segment)[candidate] > 0.0
            };
            Vec::from_iter((0..maxima.squared_radii.len()).filter(has_grown))
        };
        for ink in 0..candidate {
            pss.extend_from(maxima, &grown(maxima), ink);
        }
        if self.effort >= Effort::Draft {
            for round in 0..ROUNDS_OF_MOVES_IN_A_DRAFT {
                finder.move_vertices(maxima, &grown(maxima), round);
            }
        }
    }
}
