//! Kress and Stevens's collapsing hull, for points that all lie on a surface.

use super::{Mesh, Point, Triangle, distance, dot, mean, normal, sub};
use std::collections::HashMap;

struct Wrap<'a> {
    points: &'a [Point],
    /// Corners of the convex hull, which the paper calls primary.
    primary: Vec<bool>,
    /// Each with its centroid and normal; `None` once replaced.
    facets: Vec<Option<(Triangle, Point, Point)>>,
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
        self.facets.push(Some((triangle, mean(&face), normal(face))));
    }

    fn remove(&mut self, facet: usize) -> Option<Triangle> {
        let (triangle, ..) = self.facets[facet].take()?;
        for edge in edges(triangle) {
            self.by_edge.remove(&edge);
        }
        Some(triangle)
    }

    /// The nearest centroid, from facet `first` on, among the facets that `point` is not above.
    fn nearest(&self, point: usize, first: usize) -> (f64, usize) {
        let gap = |facet: usize| {
            let (_, centroid, normal) = self.facets[facet].as_ref()?;
            let toward = sub(*centroid, self.points[point]);
            (dot(*normal, toward) >= -1e-9).then(|| (dot(toward, toward), facet))
        };
        (first..self.facets.len())
            .filter_map(gap)
            .fold((f64::INFINITY, 0), |best, next| if next.0 < best.0 { next } else { best })
    }

    /// Turns each edge whose other diagonal is shorter, unless that would join two primary points.
    fn optimise(&mut self, mut suspects: Vec<(u32, u32)>) {
        while let Some((a, b)) = suspects.pop() {
            let opposite = |edge: (u32, u32)| {
                let facet = *self.by_edge.get(&edge)?;
                Some((facet, self.facets[facet]?.0.into_iter().find(|&corner| corner != a && corner != b)?))
            };
            let (Some((left, c)), Some((right, d))) = (opposite((a, b)), opposite((b, a))) else { continue };
            let length = |from: u32, to: u32| distance(self.points[from as usize], self.points[to as usize]);
            let allowed = c != d
                && !(self.primary[c as usize] && self.primary[d as usize])
                && !self.by_edge.contains_key(&(c, d));
            if allowed && length(c, d) < length(a, b) {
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
    for triangle in super::convex_hull(points)? {
        triangle.iter().for_each(|&corner| wrap.primary[corner as usize] = true);
        wrap.add(triangle);
    }
    let mut unused: Vec<(usize, (f64, usize))> = (0..points.len())
        .filter(|&point| !wrap.primary[point])
        .map(|point| (point, wrap.nearest(point, 0)))
        .collect();
    while !unused.is_empty() {
        let (point, (gap, facet)) = unused.swap_remove(super::best_by(&unused, |(_, nearest)| -nearest.0));
        let first_new = wrap.facets.len();
        let Some(triangle) = gap.is_finite().then(|| wrap.remove(facet)).flatten() else { continue };
        edges(triangle).into_iter().for_each(|(from, to)| wrap.add([from, to, point as u32]));
        wrap.optimise(edges(triangle).to_vec());
        for (point, nearest) in &mut unused {
            let among_new = wrap.nearest(*point, first_new);
            if among_new.0 <= nearest.0 {
                *nearest = among_new;
            } else if wrap.facets[nearest.1].is_none() {
                *nearest = wrap.nearest(*point, 0);
            }
        }
    }
    Some(Mesh {
        vertices: points.to_vec(),
        triangles: wrap.facets.into_iter().flatten().map(|facet| facet.0).collect(),
    })
}
