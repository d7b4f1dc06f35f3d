//! Brings any colour into the gamut, along a ray as Gusev describes: to the nearest point at which the line of the
//! mapping meets the boundary.
//!
//! Each ray keeps its hue in IPT. That of a dull colour runs toward the neutral axis, and a little toward the
//! middle of its lightness, so that colours lighter or darker than the whole gamut have a ray too. The more saturated it is,
//! the nearer to the cusp its ray is aimed: a screen's yellow or green is far lighter than a press's, and a ray to the
//! axis would meet the boundary among the pale tints.
//!
//! The constants were chosen against vendors' profiles. tests/suite/pictures.rs holds them to those, and prints the
//! figures.

use super::cusps::Cusps;
use super::lab_grid::LabGrid;
use super::medium::Medium;
use crate::color::{Lab, chroma, hue_degrees, polar};
use crate::gamut::Boundary;
use crate::geometry::{Mesh, Point, Solid, add, distance, scale, sub};
use crate::icc::Lut16;
use crate::parallel;

/// All colours are relative to the medium.
pub(super) struct Mapping {
    /// In CIELAB.
    solid: Solid,
    /// The same with the hues of IPT, as are the points below.
    turned: Solid,
    /// `None` for a gamut that has no neutral axis to lie around.
    cusps: Option<Cusps>,
    /// Rays end between these two points, which are inside.
    darkest: Point,
    lightest: Point,
    /// The L* that black is printed at.
    pub black: f64,
}

fn between(from: Point, to: Point, share: f64) -> Point {
    add(from, scale(sub(to, from), share))
}

/// The first place on the way at which the boundary is crossed, from its inner side.
fn crossing(solid: &Solid, from: Point, to: Point) -> Option<Point> {
    /// In CIELAB units: the steps along the ray, and how often the last one is halved.
    const STEP: f64 = 1.0;
    const HALVINGS: usize = 10;
    let steps = (distance(from, to) / STEP).ceil().max(1.0);
    let starts_inside = solid.contains(from);
    let is_across = |step: f64| solid.contains(between(from, to, step / steps)) != starts_inside;
    let mut across = (1..=steps as u32).map(f64::from).find(|&step| is_across(step))?;
    let mut gap = 1.0;
    for _ in 0..HALVINGS {
        gap /= 2.0;
        across -= if is_across(across - gap) { gap } else { 0.0 };
    }
    Some(between(from, to, (across - if starts_inside { gap } else { 0.0 }) / steps))
}

impl Mapping {
    pub fn new(boundary: &Boundary, medium: Medium) -> Self {
        /// In L*: a gamut with less of the neutral axis than this has its rays end at its own centre.
        const SHORTEST_AXIS: f64 = 10.0;
        let relative = |&point: &Point| medium.relative(Lab(point));
        let solid_of = |place: fn(Lab) -> Point| {
            let vertices = boundary.mesh.vertices.iter().map(relative).map(place).collect();
            Solid::new(Mesh { vertices, triangles: boundary.mesh.triangles.clone() })
        };
        let (solid, turned) = (solid_of(|lab| lab.0), solid_of(Lab::with_ipt_hue));
        let greys: Vec<Point> = (0..=100).map(|lightness| [f64::from(lightness), 0.0, 0.0]).collect();
        let runs = greys.split(|&grey| !turned.contains(grey));
        match runs.max_by_key(|run| run.len()) {
            Some(&[first, .., last]) if distance(first, last) >= SHORTEST_AXIS => Self {
                darkest: between(first, last, 0.1),
                lightest: between(first, last, 0.8),
                black: crossing(&turned, first, [0.0; 3]).map_or(0.0, |[lightness, ..]| lightness),
                cusps: Some(Cusps::of(&turned)),
                solid,
                turned,
            },
            _ => {
                let centre = relative(&boundary.frame.centre).with_ipt_hue();
                let ([black, ..], _) = solid.bounds();
                Self { darkest: centre, lightest: centre, black, cusps: None, solid, turned }
            }
        }
    }

    pub fn holds(&self, colour: Lab) -> bool {
        self.solid.contains(colour.0)
    }

    /// How far a lightness is on the way from the black point to `top`, from 0 to 1.
    fn above_black(&self, lightness: f64, top: f64) -> f64 {
        ((lightness - self.black) / (top - self.black).max(1.0)).clamp(0.0, 1.0)
    }

    fn on_the_axis(&self, lightness: f64) -> Point {
        between(self.darkest, self.lightest, self.above_black(lightness, 100.0))
    }

    /// Where the ray of `colour` is aimed, and how strongly the cusp draws it, from 0 to 1.
    ///
    /// That goes by saturation, which stays the same as a colour darkens. So does the aim, down to the cusp's
    /// lightness, and a ramp to black cannot turn back.
    fn aim(&self, colour: Point) -> (Point, f64) {
        /// The share of the cusp's chroma at which the most saturated are aimed. More keeps more of their chroma,
        /// and less of the differences in lightness among them.
        const BENEATH_THE_CUSP: f64 = 0.93;
        /// How soon the draw grows with saturation. Less leaves a yellow pale, and more makes pale purples dark.
        const EAGERNESS: f64 = 1.4;
        /// No colour is drawn below this share of the way from black to white. The cusps of blues are darker, but change so fast with hue that a ramp
        /// would follow them back up; and little chroma is lost above them.
        const DARKEST_AIM: f64 = 1.0 / 3.0;
        let ([lightness, ..], hue) = (colour, hue_degrees(colour));
        let axis = self.on_the_axis(lightness);
        let Some(cusp) = self.cusps.as_ref().map(|cusps| cusps.at(hue)).filter(|cusp| cusp.chroma > 1.0)
        else {
            return (axis, 0.0);
        };
        // L* + 16 is in proportion to the cube root of Y, as chroma is.
        let saturation = |chroma: f64, lightness: f64| chroma / (lightness + 16.0);
        let of_the_cusps = saturation(chroma(colour), lightness) / saturation(cusp.chroma, cusp.lightness);
        let level = cusp.lightness.max(self.black + DARKEST_AIM * (100.0 - self.black));
        let draw = 1.0 - (-EAGERNESS * of_the_cusps.powi(2)).exp();
        let near_cusp = polar(level.min(lightness), BENEATH_THE_CUSP * cusp.chroma, hue);
        (between(axis, near_cusp, draw * self.above_black(lightness, level).powi(2)), draw)
    }

    /// A press's yellow is a narrow ridge, and a screen's is greener. At its own hue it would be printed with cyan,
    /// dull and dark. So hues near the ridge are drawn toward it, keeping their order.
    fn nearer_to_yellow(&self, colour: Point) -> Point {
        /// In degrees. No hue moves by half as much.
        const REACH: f64 = 16.0;
        let (Some(cusps), hue) = (&self.cusps, hue_degrees(colour)) else { return colour };
        let away = (cusps.brightest_hue - hue + 180.0).rem_euclid(360.0) - 180.0;
        polar(colour[0], chroma(colour), hue + away * (-(away / REACH).powi(2)).exp())
    }

    /// If the aim is itself outside, the ray turns there toward the axis.
    fn first_inside(&self, colour: Point, aim: Point) -> Point {
        let axis = self.on_the_axis(colour[0]);
        crossing(&self.turned, colour, aim).or_else(|| crossing(&self.turned, aim, axis)).unwrap_or(axis)
    }

    /// For the colorimetric intents: a colour inside stays as it is.
    pub fn clipped(&self, colour: Lab) -> Lab {
        let turned = colour.with_ipt_hue();
        if self.holds(colour) || self.turned.contains(turned) {
            return colour;
        }
        // A strong colour that is darker than the black point would otherwise be aimed at that, and turn grey.
        let (aim, _) = self.aim(self.with_scaled_shadows(turned));
        Lab::from_ipt_hue(self.first_inside(turned, aim))
    }

    /// Lifts black to the black point, and lighter colours ever less. Little CMS does not do that for more than
    /// four inks.
    fn with_scaled_shadows(&self, [lightness, a, b]: Point) -> Point {
        /// The share of their contrast that the darkest shadows keep, as in vendors' profiles.
        const CONTRAST_KEPT: f64 = 0.6;
        let exponent = ((1.0 - CONTRAST_KEPT) * 100.0 / self.black.max(1.0)).max(1.0);
        [lightness + self.black * (1.0 - lightness / 100.0).max(0.0).powf(exponent), a, b]
    }

    /// For the perceptual intent. The outer part of each ray makes room for the colours beyond it, so that those
    /// still differ from each other.
    pub fn compressed(&self, colour: Lab) -> Lab {
        /// The share of a ray that makes room, for the most saturated. A grey gives none.
        const SOFT_PART: f64 = 0.2;
        let colour = self.with_scaled_shadows(self.nearer_to_yellow(colour.with_ipt_hue()));
        let (aim, draw) = self.aim(colour);
        let soft = (SOFT_PART * draw).max(f64::EPSILON);
        let knee = 1.0 - soft;
        let edge = if self.turned.contains(colour) {
            crossing(&self.turned, colour, between(aim, colour, knee.recip()))
        } else {
            Some(self.first_inside(colour, aim))
        };
        let Some(edge) = edge else { return Lab::from_ipt_hue(colour) };
        if !self.turned.contains(aim) {
            return Lab::from_ipt_hue(if self.turned.contains(colour) { colour } else { edge });
        }
        let along = distance(aim, colour) / distance(aim, edge).max(f64::EPSILON);
        Lab::from_ipt_hue(between(
            aim,
            edge,
            along.min(knee) + soft * ((along - knee).max(0.0) / soft).tanh(),
        ))
    }

    /// The gamut tag. Its grid holds signed distances, and its curve cuts off the inner ones, so that the
    /// edge is found between the nodes.
    pub fn out_of_gamut(&self, grid: LabGrid) -> Lut16 {
        /// In CIELAB units: the distance at which the tag is full, and that up to which a colour counts as
        /// inside.
        const FARTHEST: f64 = 32.0;
        const SKIN: f64 = 0.5;
        let nodes = Vec::from_iter(0..grid.count());
        let encoded =
            |&node: &usize| 0.5 + (self.solid.signed_distance(grid.lab(node).0) - SKIN) / (2.0 * FARTHEST);
        Lut16 {
            input_curves: LabGrid::input_curves(),
            nodes: grid.side,
            grid: parallel::map_light(&nodes, |node| encoded(node) as f32),
            output_curves: vec![vec![0.0, 0.0, 1.0]],
        }
    }
}
