//! Closed triangle meshes.

use super::{Point, Triangle, convex_hull, length, normal, sub, triple_product};

#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    pub vertices: Vec<Point>,
    pub triangles: Vec<Triangle>,
}

impl Mesh {
    pub fn hull(vertices: Vec<Point>) -> Option<Self> {
        Some(Self { triangles: convex_hull(&vertices)?, vertices })
    }

    #[inline]
    pub fn face(&self, [a, b, c]: Triangle) -> [Point; 3] {
        [self.vertices[a as usize], self.vertices[b as usize], self.vertices[c as usize]]
    }

    pub fn faces(&self) -> impl Iterator<Item = [Point; 3]> {
        self.triangles.iter().map(|&triangle| self.face(triangle))
    }

    /// The signed volume: positive when the triangles face outward.
    pub fn volume(&self) -> f64 {
        let origin = self.vertices.first().copied().unwrap_or_default();
        let cone = |[a, b, c]: [Point; 3]| triple_product([sub(a, origin), sub(b, origin), sub(c, origin)]);
        self.faces().map(cone).sum::<f64>() / 6.0
    }

    /// The same mesh, turned inside out if its volume is negative.
    pub fn outward(self) -> Self {
        if self.volume() < 0.0 { self.flipped() } else { self }
    }

    pub fn flipped(mut self) -> Self {
        for triangle in &mut self.triangles {
            triangle.swap(0, 1);
        }
        self
    }

    pub fn append(&mut self, other: Self) {
        let offset = self.vertices.len() as u32;
        self.vertices.extend(other.vertices);
        self.triangles
            .extend(other.triangles.into_iter().map(|triangle| triangle.map(|corner| corner + offset)));
    }

    /// The share of the area that falls to each vertex, which has a third of each of its triangles.
    pub fn area_shares(&self) -> Vec<f64> {
        let mut shares = vec![0.0; self.vertices.len()];
        for &triangle in &self.triangles {
            let area = super::length(super::normal(self.face(triangle)));
            triangle.into_iter().for_each(|vertex| shares[vertex as usize] += area);
        }
        let total: f64 = shares.iter().sum();
        shares.into_iter().map(|share| share / total).collect()
    }

    pub fn area(&self) -> f64 {
        self.faces().map(|face| length(normal(face))).sum::<f64>() / 2.0
    }

    /// Drops the vertices that no triangle uses, and returns the old index of each that stays.
    pub fn compact(&mut self) -> Vec<usize> {
        let mut used = vec![false; self.vertices.len()];
        for &corner in self.triangles.as_flattened() {
            used[corner as usize] = true;
        }
        let kept: Vec<usize> = (0..used.len()).filter(|&i| used[i]).collect();
        let mut renumbered = vec![0; used.len()];
        for (new, &old) in kept.iter().enumerate() {
            renumbered[old] = new as u32;
        }
        for corner in self.triangles.as_flattened_mut() {
            *corner = renumbered[*corner as usize];
        }
        self.vertices = kept.iter().map(|&i| self.vertices[i]).collect();
        kept
    }

    /// Every edge is run through equally often in both directions.
    #[cfg(test)]
    pub fn is_closed(&self) -> bool {
        let mut forward: Vec<_> =
            self.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
        let mut backward: Vec<_> = forward.iter().map(|&(a, b)| (b, a)).collect();
        forward.sort_unstable();
        backward.sort_unstable();
        !forward.is_empty() && forward == backward
    }
}
