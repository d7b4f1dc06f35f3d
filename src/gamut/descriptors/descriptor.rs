//! Gamut boundary descriptors for measured colours, under their published names.

use super::shape::{Cloud, Shape};
use super::{bezier, equal_count, ray_tracing};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::gamut::segments::maxima::segment_of;
use crate::geometry::{
    Mesh, Point, Solid, add, alpha_shape, best_by, convex_hull, dot, height, keep_distinct, length, mean,
    moments, radial_triangles, scale, shrink_wrap, spread_directions, sub,
};
use crate::wording::option_name::ALPHA;
use crate::wording::{fixed, named_enum};

named_enum! {
    /// How a boundary is drawn around measured colours.
    pub enum Descriptor {
        /// The hull of the points after their radii are raised to γ, which follows concavities
        /// (Balasubramanian and Dalal).
        #[default]
        ModifiedHull = "modified-hull",
        /// The convex hull, which overstates a print's gamut by 5 to 12 %.
        ConvexHull = "convex-hull",
        /// The convex hull in XYZ, with its corners put back (Guyler).
        XyzHull = "xyz-hull",
        /// The farthest point in each segment of hue and elevation (Morovič and Luo).
        SegmentMaxima = "segment-maxima",
        /// The modified hull of the farthest points in segments of equal size (Bakke and others).
        UniformSegments = "uniform-segments",
        /// The Delaunay cells with small spheres (Cholewo and Love).
        AlphaShape = "alpha-shape",
        /// The farthest points in segments that hold equally many (Saito and Kotera).
        EqualCount = "equal-count",
        /// Rays cast at the device-space boundary, for three or four inks (Gusev).
        RayTracing = "ray-tracing",
        /// The convex hull collapsed onto surface points (Kress and Stevens).
        ShrinkWrap = "shrink-wrap",
        /// A Bezier solid fitted by least squares, for three or four inks (Kress and Stevens).
        Bezier = "bezier",
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Tuning {
    pub gamma: f64,
    pub segments: usize,
    pub alpha: Option<f64>,
}

fn flat() -> Error {
    Error::new(ErrorKind::NoVolume, "the colours lie in a plane or on a line, so they have no volume")
}

/// The middle of the colour space, as the papers have it, unless that is not well inside these colours.
fn centre_of(hull: &Mesh) -> Point {
    const MIDDLE: Point = [50.0, 0.0, 0.0];
    /// The middle is well inside if a point this many times as far from the centroid is inside too.
    const MARGIN: f64 = 1.5;
    let centroid = moments(hull).centroid;
    let farther = add(centroid, scale(sub(MIDDLE, centroid), MARGIN));
    if hull.faces().all(|face| height(face, farther) < 0.0) { MIDDLE } else { centroid }
}

/// A centre in words, with no "-0".
fn about(centre: Point) -> String {
    format!("about ({})", centre.map(|value| fixed(value, 0)).join(", "))
}

/// Balasubramanian and Dalal: the triangles of the hull after each radius r is made r^γ.
fn modified_hull(points: &[Point], centre: Point, gamma: f64) -> Option<Mesh> {
    let inflate = |&point: &Point| {
        let offset = sub(point, centre);
        scale(offset, length(offset).max(1e-12).powf(gamma - 1.0))
    };
    let inflated: Vec<Point> = points.iter().map(inflate).collect();
    Some(Mesh { triangles: convex_hull(&inflated)?, vertices: points.to_vec() })
}

/// Guyler: the triangles of the hull in XYZ.
fn xyz_hull(cloud: &Cloud) -> Option<Mesh> {
    /// An additive device's faces are flat in XYZ; the slightest inflation keeps their points as corners.
    const GAMMA: f64 = 0.9999;
    let Mesh { triangles, .. } = modified_hull(&cloud.xyz, mean(&cloud.xyz), GAMMA)?;
    Some(Mesh { vertices: cloud.points.clone(), triangles }.outward())
}

/// The farthest point in each of `count` segments that holds any.
fn farthest(
    points: &[Point],
    centre: Point,
    count: usize,
    segment_of: impl Fn(Point) -> usize,
) -> Vec<Point> {
    let mut radii = vec![0.0; count];
    let mut maxima = vec![None; count];
    for &point in points {
        let offset = sub(point, centre);
        let segment = segment_of(offset);
        if length(offset) > radii[segment] {
            radii[segment] = length(offset);
            maxima[segment] = Some(point);
        }
    }
    maxima.into_iter().flatten().collect()
}

fn segment_maxima(points: &[Point], centre: Point, segments: usize) -> Vec<Point> {
    farthest(points, centre, segments * segments, |offset| segment_of(offset, segments))
}

/// Morovič and Luo: the segment maxima, joined by the hull of their directions.
fn segment_maxima_mesh(points: &[Point], centre: Point, segments: usize) -> Option<Mesh> {
    let vertices = segment_maxima(points, centre, segments);
    let triangles = radial_triangles(vertices.iter().map(|&vertex| sub(vertex, centre)))?;
    Some(Mesh { vertices, triangles })
}

/// Bakke and others: the modified hull of the farthest points about `count` evenly spread directions.
fn uniform_segments(points: &[Point], centre: Point, count: usize, gamma: f64) -> Option<Mesh> {
    let directions = spread_directions(count);
    let nearest_direction = |offset: Point| best_by(&directions, |&direction| dot(direction, offset));
    modified_hull(&farthest(points, centre, count, nearest_direction), centre, gamma)
}

/// Cholewo and Love's alpha shape.
fn describe_alpha_shape(points: &[Point], alpha: Option<f64>) -> Result<Shape> {
    /// Bakke, Farup and Hardeberg's choice of alpha leaves this share of the convex hull.
    const ALPHA_SHARE: f64 = 0.9;
    let (mesh, radius) = alpha_shape(points, alpha, ALPHA_SHARE);
    ensure!(!mesh.triangles.is_empty(), "at this alpha no cell is left; raise {ALPHA}");
    let choice = if alpha.is_none() { ", set to leave 90 % of the convex hull" } else { "" };
    Ok(Shape::new(mesh, format!("α {radius:.1}{choice}")))
}

/// Kress and Stevens's shrink-wrap.
fn describe_shrink_wrap(cloud: &Cloud, centre: Point, gamma: f64) -> Option<Shape> {
    /// Its time is quadratic.
    const MOST_POINTS: usize = 4000;
    let (mut points, which) = surface_points(cloud, centre, gamma)?;
    keep_distinct(&mut points);
    if points.len() > MOST_POINTS {
        points = segment_maxima(&points, centre, MOST_POINTS.isqrt());
    }
    Some(Shape::new(shrink_wrap(&points)?, which.into()))
}

/// Shrink-wrap draws in every point that it is given, so those inside the gamut must be left out.
/// Also says which points these are.
fn surface_points(cloud: &Cloud, centre: Point, gamma: f64) -> Option<(Vec<Point>, &'static str)> {
    /// A point is deep if it would still be inside this many times as far from the centre.
    const DEEP: f64 = 1.35;
    /// Points pass for a surface if at most one in this many is deep.
    const POINTS_A_DEEP_ONE: usize = 25;
    let mut outer = modified_hull(&cloud.points, centre, gamma)?;
    outer.compact();
    let solid = Solid::new(outer);
    let is_deep = |point: Point| solid.contains(add(centre, scale(sub(point, centre), DEEP)));
    let deep = cloud.points.iter().filter(|&&point| is_deep(point)).count();
    let has_solids = cloud.device.iter().flatten().any(|&value| value == 1.0);
    Some(if cloud.channels() == 3 && deep > 0 && has_solids {
        (cloud.on_device_faces(), "the patches on the device cube's faces")
    } else if POINTS_A_DEEP_ONE * deep <= cloud.points.len() {
        (cloud.points.clone(), "all points, taken as surface points")
    } else {
        (solid.mesh().vertices.clone(), "only the modified hull's corners, since many points are inside")
    })
}

impl Cloud {
    fn channels(&self) -> usize {
        self.device.first().map_or(0, Vec::len)
    }

    /// The colours with a channel at an end of its range.
    fn on_device_faces(&self) -> Vec<Point> {
        let patches = self.points.iter().zip(&self.device);
        let on_faces = patches.filter(|(_, device)| device.iter().any(|value| value.fract() == 0.0));
        on_faces.map(|(&point, _)| point).collect()
    }

    fn check_device(&self, descriptor: Descriptor, why_not_more: &str) -> Result<()> {
        let channels = self.channels();
        ensure!(
            channels >= 3,
            "{descriptor} needs the device values of three or four inks, and these colours have {channels}"
        );
        ensure!(
            channels <= 4,
            "{descriptor} takes three or four inks, not {channels}: {why_not_more}. Use modified-hull"
        );
        let spanned = (0..channels)
            .all(|channel| self.device.iter().any(|device| device[channel] != self.device[0][channel]));
        ensure!(spanned, "{descriptor} needs every channel to vary, and one never does");
        Ok(())
    }

    pub fn describe(
        &self,
        descriptor: Descriptor,
        Tuning { gamma, segments, alpha }: Tuning,
    ) -> Result<Shape> {
        let points = &self.points;
        let mut hull = Mesh::hull(points.clone()).ok_or_else(flat)?;
        hull.compact();
        let centre = centre_of(&hull);
        let about = about(centre);
        let shape =
            |mesh: Option<Mesh>, detail: String| mesh.map(|mesh| Shape::new(mesh, detail)).ok_or_else(flat);
        let mut found = match descriptor {
            Descriptor::ConvexHull => Shape::new(hull, String::new()),
            Descriptor::ModifiedHull => {
                shape(modified_hull(points, centre, gamma), format!("γ {gamma}, {about}"))?
            }
            Descriptor::XyzHull => shape(xyz_hull(self), String::new())?,
            Descriptor::SegmentMaxima => {
                let detail = format!("{segments} × {segments} segments, {about}");
                shape(segment_maxima_mesh(points, centre, segments), detail)?
            }
            Descriptor::UniformSegments => {
                let count = segments * segments;
                let detail = format!("{count} segments, γ {gamma}, {about}");
                shape(uniform_segments(points, centre, count, gamma), detail)?
            }
            Descriptor::AlphaShape => describe_alpha_shape(points, alpha)?,
            Descriptor::EqualCount => equal_count::describe(points)?,
            Descriptor::RayTracing => {
                let why_not_more = "with more, a chart leaves most of the device cube's faces unmeasured, \
                                    and their simplices would join distant colours";
                self.check_device(descriptor, why_not_more)?;
                ray_tracing::describe(self)
            }
            Descriptor::ShrinkWrap => describe_shrink_wrap(self, centre, gamma).ok_or_else(flat)?,
            Descriptor::Bezier => {
                let why_not_more = "a cubic solid has 4ⁿ control points, more than a chart can fix";
                self.check_device(descriptor, why_not_more)?;
                bezier::describe(self).ok_or_else(flat)?
            }
        };
        found.mesh.compact();
        ensure!(found.volume > 0.0, "{descriptor} finds no volume in these {} colours", points.len());
        Ok(found)
    }
}
