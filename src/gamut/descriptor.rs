//! Gamut boundary descriptors for measured colours, under their published names.

use super::maxima::cell_of;
use super::{bezier, equal_count, ray_tracing};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::geometry::{
    Mesh, Point, Solid, add, alpha_shape, best_by, convex_hull, dot, length, mean, moments, radial_triangles,
    scale, shrink_wrap, spread_directions, sub,
};
use crate::option_name::ALPHA;
use crate::text::named_enum;

named_enum! {
    /// How a boundary is drawn around measured colours.
    pub enum Descriptor {
        /// The hull of the points after their radii are raised to γ, which follows concavities (Balasubramanian and Dalal).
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

/// Measured colours.
#[derive(Default)]
pub(crate) struct Cloud {
    pub points: Vec<Point>,
    pub xyz: Vec<Point>,
    /// The device values of each point, 0 to 1; empty if unknown.
    pub device: Vec<Vec<f64>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Tuning {
    pub gamma: f64,
    pub segments: usize,
    pub alpha: Option<f64>,
}

/// What every descriptor gives.
#[derive(Default)]
pub(crate) struct Shape {
    pub mesh: Mesh,
    pub volume: f64,
    /// The parameters and any choice made, in words.
    pub detail: String,
    pub concave_percent: Option<f64>,
    /// Lightness and area.
    pub slice_areas: Vec<[f64; 2]>,
}

impl Shape {
    pub fn new(mesh: Mesh, detail: String) -> Self {
        Self { volume: mesh.volume(), mesh, detail, ..Self::default() }
    }
}

fn flat() -> Error {
    Error::new(ErrorKind::NoVolume, "the colours lie in a plane or on a line, so they have no volume")
}

/// The middle of the colour space, as the papers have it, unless that is not well inside these colours.
fn centre_of(hull: &Mesh) -> Point {
    const MIDDLE: Point = [50.0, 0.0, 0.0];
    let (centroid, _) = moments(hull);
    let farther = add(centroid, scale(sub(MIDDLE, centroid), 1.5));
    if hull.faces().all(|face| crate::geometry::height(face, farther) < 0.0) { MIDDLE } else { centroid }
}

fn modified_hull(points: &[Point], centre: Point, gamma: f64) -> Option<Mesh> {
    let inflate =
        |&point: &Point| scale(sub(point, centre), length(sub(point, centre)).max(1e-12).powf(gamma - 1.0));
    Some(Mesh {
        triangles: convex_hull(&points.iter().map(inflate).collect::<Vec<_>>())?,
        vertices: points.to_vec(),
    })
}

/// The farthest point of each cell.
fn farthest(points: &[Point], centre: Point, cells: usize, cell_of: impl Fn(Point) -> usize) -> Vec<Point> {
    let mut best = vec![(0.0, centre); cells];
    for &point in points {
        let (radius, held) = (length(sub(point, centre)), &mut best[cell_of(sub(point, centre))]);
        *held = if radius > held.0 { (radius, point) } else { *held };
    }
    best.into_iter().filter(|held| held.0 > 0.0).map(|held| held.1).collect()
}

fn segment_maxima(points: &[Point], centre: Point, segments: usize) -> Vec<Point> {
    farthest(points, centre, segments * segments, |offset| cell_of(offset, segments))
}

/// Shrink-wrap draws in every point that it is given, so those inside the gamut must be left out.
fn surface_points(cloud: &Cloud, centre: Point, gamma: f64) -> Option<(Vec<Point>, &'static str)> {
    /// Its time is quadratic.
    const MOST: usize = 4000;
    let mut outer = modified_hull(&cloud.points, centre, gamma)?;
    outer.compact();
    let solid = Solid::new(outer);
    let deep = cloud
        .points
        .iter()
        .filter(|&&point| solid.contains(add(centre, scale(sub(point, centre), 1.35))))
        .count();
    let on_a_face = |(point, device): (&Point, &Vec<f64>)| {
        device.iter().any(|value| value.fract() == 0.0).then_some(*point)
    };
    let (mut points, which) = if cloud.device.first().is_some_and(|device| device.len() == 3)
        && deep > 0
        && cloud.device.iter().flatten().any(|v| *v == 1.0)
    {
        (
            cloud.points.iter().zip(&cloud.device).filter_map(on_a_face).collect(),
            "the patches on the device cube's faces",
        )
    } else if 25 * deep <= cloud.points.len() {
        (cloud.points.clone(), "all points, taken as surface points")
    } else {
        (solid.mesh().vertices.clone(), "only the modified hull's corners, since many points are inside")
    };
    points.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    points.dedup();
    Some((if points.len() > MOST { segment_maxima(&points, centre, MOST.isqrt()) } else { points }, which))
}

impl Cloud {
    fn check_device(&self, descriptor: Descriptor, why_not_more: &str) -> Result<()> {
        let channels = self.device.first().map_or(0, Vec::len);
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
        /// Bakke, Farup and Hardeberg's choice of alpha leaves this share of the convex hull.
        const ALPHA_SHARE: f64 = 0.9;
        let points = &self.points;
        let mut hull = Mesh::hull(points.clone()).ok_or_else(flat)?;
        hull.compact();
        let centre = centre_of(&hull);
        let about = format!("about ({:.0}, {:.0}, {:.0})", centre[0], centre[1], centre[2])
            .replace("-0,", "0,")
            .replace("-0)", "0)");
        let shape =
            |mesh: Option<Mesh>, detail: String| mesh.map(|mesh| Shape::new(mesh, detail)).ok_or_else(flat);
        let mut found = match descriptor {
            Descriptor::ConvexHull => Shape::new(hull, String::new()),
            Descriptor::ModifiedHull => {
                shape(modified_hull(points, centre, gamma), format!("γ {gamma}, {about}"))?
            }
            // An additive device's faces are flat in XYZ; the slightest inflation keeps their points as corners.
            Descriptor::XyzHull => {
                let mesh = modified_hull(&self.xyz, mean(&self.xyz), 0.9999)
                    .map(|mesh| Mesh { vertices: points.clone(), ..mesh }.outward());
                shape(mesh, String::new())?
            }
            Descriptor::SegmentMaxima => {
                let vertices = segment_maxima(points, centre, segments);
                let triangles = radial_triangles(vertices.iter().map(|&vertex| sub(vertex, centre)));
                shape(
                    triangles.map(|triangles| Mesh { vertices, triangles }),
                    format!("{segments} × {segments} segments, {about}"),
                )?
            }
            Descriptor::UniformSegments => {
                let directions = spread_directions(segments * segments);
                let maxima = farthest(points, centre, directions.len(), |offset| {
                    best_by(&directions, |&direction| dot(direction, offset))
                });
                shape(
                    modified_hull(&maxima, centre, gamma),
                    format!("{} segments, γ {gamma}, {about}", directions.len()),
                )?
            }
            Descriptor::AlphaShape => {
                let (mesh, radius) = alpha_shape(points, alpha, ALPHA_SHARE);
                ensure!(!mesh.triangles.is_empty(), "at this alpha no cell is left; raise {ALPHA}");
                Shape::new(
                    mesh,
                    format!(
                        "α {radius:.1}{}",
                        if alpha.is_none() { ", set to leave 90 % of the convex hull" } else { "" }
                    ),
                )
            }
            Descriptor::EqualCount => equal_count::describe(points)?,
            Descriptor::RayTracing => {
                self.check_device(descriptor, "with more, a chart leaves most of the device cube's faces unmeasured, and their simplices would join distant colours")?;
                ray_tracing::describe(self)
            }
            Descriptor::ShrinkWrap => {
                let (surface, which) = surface_points(self, centre, gamma).ok_or_else(flat)?;
                shape(shrink_wrap(&surface), which.into())?
            }
            Descriptor::Bezier => {
                self.check_device(
                    descriptor,
                    "a cubic solid has 4ⁿ control points, more than a chart can fix",
                )?;
                bezier::describe(self).ok_or_else(flat)?
            }
        };
        found.mesh.compact();
        ensure!(found.volume > 0.0, "{descriptor} finds no volume in these {} colours", points.len());
        Ok(found)
    }
}
