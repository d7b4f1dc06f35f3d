//! A boundary made ready for drawing.

use super::gamut::Gamut;
use crate::color::{Space, Viewing};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::{Boundary, BoundaryFinder, BoundaryPoint, Cut, Resolution};
use crate::geometry::{Point, Solid, distance};
use crate::model::InkSet;

/// A boundary made ready for drawing.
pub(crate) struct Sketch {
    pub inks: Vec<String>,
    pub volume: f64,
    pub boundary: Boundary,
    pub solid: Solid,
    /// The sRGB of each vertex.
    pub colours: Vec<[u8; 3]>,
    pub viewing: Viewing,
    /// Whether it is a draft, about 0.5 % low.
    pub provisional: bool,
}

impl Sketch {
    fn new(inks: Vec<String>, boundary: Boundary, viewing: Viewing, provisional: bool) -> Self {
        let colours = boundary
            .mesh
            .vertices
            .iter()
            .map(|&point| viewing.srgb_of_point(point, boundary.space))
            .collect();
        Self {
            inks,
            volume: boundary.mesh.volume(),
            solid: Solid::new(boundary.mesh.clone()),
            boundary,
            colours,
            viewing,
            provisional,
        }
    }

    /// It stays on the calling thread, so that a busy pool cannot hold it up.
    pub fn draft(set: &InkSet, space: Space, control: &Control) -> Result<Self> {
        let finder = BoundaryFinder::of_set(set, space)?.serial();
        let boundary = Boundary::new(&finder.refine(Resolution::DRAFT, control)?, &finder.kernel)?;
        Ok(Self::new(set.names(), boundary, Viewing::clone(&finder.kernel.viewing), true))
    }

    pub fn of(gamut: &Gamut) -> Result<Self> {
        let viewing = Viewing::new(&gamut.basis.conditions)?;
        Ok(Self::new(gamut.inks.clone(), gamut.boundary.clone(), viewing, false))
    }

    pub fn srgb(&self, point: Point) -> [u8; 3] {
        self.viewing.srgb_of_point(point, self.boundary.space)
    }

    /// The sRGB at a place in a cut, if that is inside the gamut.
    pub fn srgb_in(&self, cut: Cut, place: [f64; 2]) -> Option<[u8; 3]> {
        let point = cut.point(place);
        self.solid.contains(point).then(|| self.srgb(point))
    }

    /// The vertex nearest to where the gamut ends at a lightness and hue.
    pub fn edge(&self, lightness: f64, hue: f64) -> BoundaryPoint {
        // The chroma at which a side of the outline passes that lightness.
        let crossing = |[[c0, l0], [c1, l1]]: [[f64; 2]; 2]| {
            ((l0 > lightness) != (l1 > lightness)).then(|| c0 + (c1 - c0) * (lightness - l0) / (l1 - l0))
        };
        let chroma = Cut::Hue(hue).outline(&self.boundary.mesh).filter_map(crossing).fold(0.0, f64::max);
        let aim = Cut::Hue(hue).point([chroma, lightness]);
        self.boundary.best(|point| -distance(point, aim))
    }
}
