//! Kress and Stevens's collapsing hull, for points that all lie on a surface.
//!
//! The paper measures from a point to the centroids of the facets that it is under. A hull's long facets
//! have their centroids far from the points just under them, and a turned edge can leave a point above
//! its own facet; either way it is drawn in from elsewhere, which on real charts loses 15 to 57 % of the
//! volume. So the distance here is to the facet itself, from either side.

use super::nearest::nearest_on_triangle;
use super::{Mesh, Point, Triangle, best_by, convex_hull, distance, dot, mean, normal, sub, unit};
use std::collections::HashMap;

#[derive(Clone, Copy)]
struct Facet {
    corners: Triangle,
    centroid: Point,
    /// Of a sphere about the centroid that holds the facet.
    radius: f64,
    normal: Point,
}

#[derive(Clone, Copy)]
struct Nearest {
    facet: usize,
    /// Infinite if there is no facet.
    gap: f64,
}

/// A point that is not yet on the surface.
struct Unused {
    point: usize,
    nearest: Nearest,
}

struct Wrap<'a> {
    points: &'a [Point],
    /// Corners of the convex hull, which the paper calls primary.
    primary: Vec<bool>,
    /// `None` once replaced.
    facets: Vec<Option<Facet>>,
    /// The facet that runs along each directed edge.
    by_edge: HashMap<(u32, u32), usize>,
}

fn edges([a, b, c]: Triangle) -> [(u32, u32); 3] {
    [(a, b), (b, c), (c, a)]
}

impl Wrap<'_> {
    fn add(&mut self, triangle: Triangle) {
        let face = triangle.map(|corner| self.points[corner as usize]);
        self.by_edge.extend(edges(triangle).map(|edge| (edge, self.facets.len())));
        let centroid = mean(&face);
        let radius = face.iter().map(|&corner| distance(corner, centroid)).fold(0.0, f64::max);
        self.facets.push(Some(Facet { corners: triangle, centroid, radius, normal: unit(normal(face)) }));
    }

    fn remove(&mut self, facet: usize) -> Option<Triangle> {
        let triangle = self.facets[facet].take()?.corners;
        for edge in edges(triangle) {
            self.by_edge.remove(&edge);
        }
        Some(triangle)
    }

    /// The nearest facet, from `first` on.
    fn nearest(&self, point: usize, first: usize) -> Nearest {
        /// Of two facets that are nearest at their shared edge, the one wins that the point is more
        /// squarely before.
        const TIE_BREAK: f64 = 1e-6;
        let point = self.points[point];
        let mut best = Nearest { facet: 0, gap: f64::INFINITY };
        for (index, facet) in self.facets.iter().enumerate().skip(first) {
            if let Some(facet) = facet
                && distance(point, facet.centroid) < best.gap + facet.radius
            {
                let depth = dot(facet.normal, sub(facet.centroid, point)).abs();
                let face = facet.corners.map(|corner| self.points[corner as usize]);
                let gap = distance(nearest_on_triangle(face, point), point) - TIE_BREAK * depth;
                if gap < best.gap {
                    best = Nearest { facet: index, gap };
                }
            }
        }
        best
    }

    /// The facet that runs along an edge, and its third corner.
    fn facet_along(&self, from: u32, to: u32) -> Option<(usize, u32)> {
        let facet = *self.by_edge.get(&(from, to))?;
        let third = self.facets[facet]?.corners.into_iter().find(|&corner| corner != from && corner != to)?;
        Some((facet, third))
    }

    /// Turns each edge whose other diagonal is shorter, unless that would join two primary points
    /// or fold the surface.
    fn optimise(&mut self, mut suspects: Vec<(u32, u32)>) {
        while let Some((a, b)) = suspects.pop() {
            let Some((left, c)) = self.facet_along(a, b) else { continue };
            let Some((right, d)) = self.facet_along(b, a) else { continue };
            let length = |from: u32, to: u32| distance(self.points[from as usize], self.points[to as usize]);
            let allowed = c != d
                && !(self.primary[c as usize] && self.primary[d as usize])
                && !self.by_edge.contains_key(&(c, d));
            let facing = |corners: Triangle| normal(corners.map(|corner| self.points[corner as usize]));
            let folds = || dot(facing([c, a, d]), facing([d, b, c])) < 0.0;
            if allowed && length(c, d) < length(a, b) && !folds() {
                self.remove(left);
                self.remove(right);
                self.add([c, a, d]);
                self.add([d, b, c]);
                suspects.extend([(c, a), (a, d), (d, b), (b, c)]);
            }
        }
    }
}

/// From the convex hull, the point nearest to a facet is drawn in, again and again. `None` for flat points.
pub(crate) fn shrink_wrap(points: &[Point]) -> Option<Mesh> {
    let mut wrap =
        Wrap { points, primary: vec![false; points.len()], facets: Vec::new(), by_edge: HashMap::new() };
    for triangle in convex_hull(points)? {
        for corner in triangle {
            wrap.primary[corner as usize] = true;
        }
        wrap.add(triangle);
    }
    let mut unused: Vec<Unused> = (0..points.len())
        .filter(|&point| !wrap.primary[point])
        .map(|point| Unused { point, nearest: wrap.nearest(point, 0) })
        .collect();
    while !unused.is_empty() {
        let Unused { point, nearest } = unused.swap_remove(best_by(&unused, |unused| -unused.nearest.gap));
        if !nearest.gap.is_finite() {
            continue;
        }
        let first_new = wrap.facets.len();
        let Some(triangle) = wrap.remove(nearest.facet) else { continue };
        for (from, to) in edges(triangle) {
            wrap.add([from, to, point as u32]);
        }
        wrap.optimise(edges(triangle).to_vec());
        for Unused { point, nearest } in &mut unused {
            let among_new = wrap.nearest(*point, first_new);
            if among_new.gap <= nearest.gap {
                *nearest = among_new;
            } else if wrap.facets[nearest.facet].is_none() {
                *nearest = wrap.nearest(*point, 0);
            }
        }
    }
    Some(Mesh {
        vertices: points.to_vec(),
        triangles: wrap.facets.into_iter().flatten().map(|facet| facet.corners).collect(),
    })
}
