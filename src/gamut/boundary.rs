//! The boundary of an ink set's gamut: a closed mesh whose vertices know their recipes.

use super::{Frame, Maxima};
use crate::color::{Space, chroma, hue_degrees};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Mesh, Point, best_by, radial_triangles};
use crate::model::kernel::Kernel;
use crate::wording::option_name::STEPS;
use ndarray::Array2;
use serde::Serialize;

/// A colour on the boundary, and how to mix it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BoundaryPoint {
    /// Lightness, a and b in the boundary's space.
    pub point: [f64; 3],
    /// Percent of each ink.
    pub amounts: Vec<f64>,
}

/// A closed triangle mesh through the outermost colours of an ink set.
#[derive(Clone, Debug)]
pub struct Boundary {
    pub(crate) space: Space,
    pub(crate) mesh: Mesh,
    pub(crate) frame: Frame,
    /// Percent, for each vertex in turn.
    amounts: Vec<f64>,
    inks: usize,
}

/// A mesh with the amounts (0–1) of each vertex in turn.
pub(super) struct MixedMesh {
    pub mesh: Mesh,
    pub amounts: Vec<f64>,
}

impl MixedMesh {
    /// Triangulates anew, with more colours and their amounts.
    pub fn extended<A: IntoIterator<Item = f64>>(
        self,
        more: impl IntoIterator<Item = (Point, A)>,
        frame: &Frame,
    ) -> Option<Self> {
        let Self { mesh: Mesh { mut vertices, .. }, mut amounts } = self;
        for (point, recipe) in more {
            vertices.push(point);
            amounts.extend(recipe);
        }
        let triangles = radial_triangles(vertices.iter().map(|&vertex| frame.offset(vertex)))?;
        Some(Self { mesh: Mesh { vertices, triangles }, amounts })
    }
}

/// Where an edge passes through the plane of a hue.
struct HueCrossing {
    nearer_vertex: usize,
    /// Negative at the opposite hue.
    chroma: f64,
}

impl Boundary {
    /// The mesh through the segment maxima alone.
    pub(crate) fn new(maxima: &Maxima, kernel: &Kernel) -> Result<Self> {
        let found = maxima.mesh().map(|mesh| MixedMesh { mesh, amounts: maxima.vertex_amounts() });
        Self::from_mesh(found, maxima.frame, kernel)
    }

    pub(super) fn from_mesh(found: Option<MixedMesh>, frame: Frame, kernel: &Kernel) -> Result<Self> {
        let flat = || {
            Error::new(
                ErrorKind::NoVolume,
                format!("the samples enclose no volume; raise {STEPS}, or loosen the limits"),
            )
        };
        let MixedMesh { mut mesh, amounts: mut all } =
            found.filter(|found| found.mesh.volume() > 0.0).ok_or_else(flat)?;
        let inks = kernel.ink_count();
        // Rounding in f32 may have overshot the limit.
        for amounts in all.chunks_mut(inks) {
            kernel.limits.scale_to_fit(amounts);
        }
        let amounts = mesh
            .compact()
            .into_iter()
            .flat_map(|vertex| &all[vertex * inks..][..inks])
            .map(|amount| amount * 100.0)
            .collect();
        Ok(Self { space: kernel.space, mesh, frame, amounts, inks })
    }

    /// The vertices.
    pub fn points(&self) -> impl ExactSizeIterator<Item = BoundaryPoint> {
        (0..self.mesh.vertices.len()).map(|vertex| self.point(vertex))
    }

    /// Indices into [`Self::points`], counter-clockwise seen from outside.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.mesh.triangles
    }

    /// A row of lightness, a and b for each vertex.
    pub fn colours(&self) -> Array2<f64> {
        Array2::from(self.mesh.vertices.clone())
    }

    /// A row for each vertex, with the percent of each ink.
    pub fn recipes(&self) -> Array2<f64> {
        Array2::from_shape_fn((self.mesh.vertices.len(), self.inks), |(vertex, ink)| {
            self.amounts(vertex)[ink]
        })
    }

    /// [`Self::triangles`], a row for each.
    pub fn faces(&self) -> Array2<u32> {
        Array2::from(self.mesh.triangles.clone())
    }

    pub(crate) fn amounts(&self, vertex: usize) -> &[f64] {
        &self.amounts[vertex * self.inks..][..self.inks]
    }

    pub(crate) fn point(&self, vertex: usize) -> BoundaryPoint {
        BoundaryPoint { point: self.mesh.vertices[vertex], amounts: self.amounts(vertex).to_vec() }
    }

    /// The vertex with the highest score.
    pub(crate) fn best(&self, score: impl Fn(Point) -> f64) -> BoundaryPoint {
        self.point(best_by(&self.mesh.vertices, |&vertex| score(vertex)))
    }

    /// The vertex nearest to where the mesh is most chromatic at a hue.
    /// `None` if the gamut does not reach that hue.
    pub(crate) fn cusp(&self, hue: f64) -> Option<BoundaryPoint> {
        let (sin, cos) = hue.to_radians().sin_cos();
        let vertices = &self.mesh.vertices;
        let asides = Vec::from_iter(vertices.iter().map(|[_, a, b]| b * cos - a * sin));
        let aside = |vertex: usize| asides[vertex];
        let crossing = |from: usize, to: usize| {
            let t = aside(from) / (aside(from) - aside(to));
            let [a, b] =
                [1, 2].map(|axis| vertices[from][axis] + t * (vertices[to][axis] - vertices[from][axis]));
            HueCrossing { nearer_vertex: if t < 0.5 { from } else { to }, chroma: a * cos + b * sin }
        };
        let mut cusp = HueCrossing { nearer_vertex: 0, chroma: 0.0 };
        for &[a, b, c] in &self.mesh.triangles {
            for &(from, to) in &[(a, b), (b, c), (c, a)] {
                let (from, to) = (from as usize, to as usize);
                if (aside(from) <= 0.0) & (aside(to) > 0.0) && crossing(from, to).chroma >= cusp.chroma {
                    cusp = crossing(from, to);
                }
            }
        }
        (cusp.chroma > 0.0).then(|| self.point(cusp.nearer_vertex))
    }
}

impl BoundaryPoint {
    pub(crate) fn lch(&self) -> [f64; 3] {
        [self.point[0], chroma(self.point), hue_degrees(self.point)]
    }
}
