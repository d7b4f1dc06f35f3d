//! How far a refined volume may be from the model's true one, judged from signs in the run itself.
//!
//! The weights were set on seeded sets of real inks, with a margin. The tests hold them on other sets.

use super::rounds::Cones;
use crate::control::Control;
use crate::error::Result;
use crate::gamut::segments::maxima::segment_of;
use crate::gamut::{Boundary, BoundaryFinder, Maxima, Resolution, Spacing};
use crate::geometry::{Mesh, Point, dot, length, mean, normal, radial_triangles, unit};

/// In percent: f32, and what no sign shows.
const LEAST_ERROR: f64 = 0.04;
/// A mesh's error falls with the square of its segments, so it is a third of what twice as wide ones add.
/// The ridges then win some of that back.
const FACET_WEIGHT: f64 = 0.25;
const RIDGE_WEIGHT: f64 = 0.5;
/// A second search that is far coarser finds only a part of what the first has missed.
const MISSED_WEIGHT: f64 = 2.0;
const STEEP_WEIGHT: f64 = 0.05;

/// The percentage of the boundary's area that is seen nearly edge on from the centre. Only behind such faces
/// can a fold hide anything.
pub(super) fn steep_percent(boundary: &Boundary) -> f64 {
    /// The cosine between a face's normal and the ray to it.
    const STEEP: f64 = 0.2;
    let offsets: Vec<Point> =
        boundary.mesh.vertices.iter().map(|&vertex| boundary.frame.offset(vertex)).collect();
    let mut whole = 0.0;
    let mut steep = 0.0;
    for &[a, b, c] in boundary.triangles() {
        let face = [offsets[a as usize], offsets[b as usize], offsets[c as usize]];
        let area = length(normal(face));
        whole += area;
        if dot(normal(face), unit(mean(&face))) < STEEP * area {
            steep += area;
        }
    }
    100.0 * steep / whole
}

/// The volume of the mesh through every second segment each way.
fn volume_with_wider_facets(maxima: &Maxima) -> f64 {
    let is_kept = |segment: &usize| {
        [segment / maxima.segments, segment % maxima.segments].map(|place| place % 2) == [0, 0]
    };
    let vertices: Vec<Point> = maxima.filled().filter(is_kept).map(|segment| maxima.point(segment)).collect();
    let triangles = radial_triangles(vertices.iter().map(|&vertex| maxima.frame.offset(vertex)));
    triangles.map_or(0.0, |triangles| Mesh { vertices, triangles }.volume())
}

/// By how many percent of the volume a draft gets beyond `maxima`. It has steps of its own, and takes the
/// inks in the other order.
fn missed_percent(finder: &BoundaryFinder, maxima: &Maxima, control: &Control) -> Result<f64> {
    let reversed: Vec<usize> = finder.ink_order().into_iter().rev().collect();
    let finder = BoundaryFinder { frame: maxima.frame, ..finder.clone() }.serial();
    let draft = finder.refine_in_order(Resolution::DRAFT, Spacing::Perceptual, &reversed, control)?;
    let cones = Cones::new(draft.segments);
    let mut whole = 0.0;
    let mut beyond = 0.0;
    for segment in draft.filled() {
        let own = cones.volume(segment, draft.squared_radii[segment]);
        let held =
            maxima.squared_radii[segment_of(maxima.frame.offset(draft.point(segment)), maxima.segments)];
        whole += own;
        beyond += if held > 0.0 { (own - cones.volume(segment, held)).max(0.0) } else { 0.0 };
    }
    Ok(100.0 * beyond / whole)
}

/// What further work on a boundary's maxima shows.
#[derive(Clone, Copy)]
pub(super) struct Signs {
    volume_with_wider_facets: f64,
    missed_percent: f64,
}

impl Signs {
    pub fn of(finder: &BoundaryFinder, maxima: &Maxima, control: &Control) -> Result<Self> {
        let (wider, missed) =
            rayon::join(|| volume_with_wider_facets(maxima), || missed_percent(finder, maxima, control));
        Ok(Self { volume_with_wider_facets: wider, missed_percent: missed? })
    }

    /// In percent, apart from hollows that were measured. `plain_volume` is that of the maxima without
    /// ridges.
    pub fn mesh_error(self, plain_volume: f64, boundary: &Boundary) -> f64 {
        let volume = boundary.mesh.volume();
        let percent_from_plain = |other: f64| 100.0 * (other - plain_volume).abs() / volume;
        LEAST_ERROR
            + FACET_WEIGHT * percent_from_plain(self.volume_with_wider_facets)
            + RIDGE_WEIGHT * percent_from_plain(volume)
            + MISSED_WEIGHT * self.missed_percent
            + STEEP_WEIGHT * steep_percent(boundary)
    }
}
