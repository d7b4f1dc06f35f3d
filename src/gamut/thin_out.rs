//! Chooses the few boundary points whose mesh keeps the most of a gamut.

use super::Frame;
use crate::geometry::{
    Mesh, Point, Triangle, best_by, cross, dot, height, radial_triangles, spread_directions,
};
use crate::sorting::Sorting;
use std::collections::{HashMap, HashSet};

pub(crate) struct Candidate {
    pub point: Point,
    /// Whether it is known to lie on the boundary, so that it may pull the mesh into a concavity.
    pub on_boundary: bool,
}

impl Candidate {
    /// Six times the volume that it would add to a triangle, or the worth of the dent that it would make.
    fn gain(&self, face: [Point; 3]) -> f64 {
        /// Following a concavity costs volume but makes the mesh true, so it counts, though for less.
        const INWARD_WEIGHT: f64 = 0.4;
        let rise = height(face, self.point);
        if self.on_boundary { rise.max(-INWARD_WEIGHT * rise) } else { rise }
    }
}

/// The candidate that gains most in a triangle.
struct Insertion {
    triangle: Triangle,
    candidate: usize,
    gain: f64,
}

/// The directions from the centre that pass through a triangle.
struct Cone {
    triangle: Triangle,
    /// Their normals point inward.
    walls: [Point; 3],
}

impl Cone {
    fn new(triangle: Triangle, [a, b, c]: [Point; 3]) -> Self {
        Self { triangle, walls: [cross(a, b), cross(b, c), cross(c, a)] }
    }

    fn holds(&self, offset: Point) -> bool {
        self.walls.iter().all(|&wall| dot(wall, offset) >= 0.0)
    }
}

/// For each candidate, the triangle that its direction passes through.
struct Homes {
    of_candidate: Vec<Option<Triangle>>,
    triangles: HashSet<Triangle>,
}

impl Homes {
    /// A candidate whose triangle is gone can only be in a new one. Those in `kept` have no home.
    fn update(&mut self, mesh: &Mesh, kept: &[usize], offsets: &[Point]) {
        let triangles: Vec<Triangle> =
            mesh.triangles.iter().map(|&triangle| lowest_first(triangle)).collect();
        let cone =
            |&triangle: &Triangle| Cone::new(triangle, triangle.map(|corner| offsets[kept[corner as usize]]));
        let new: Vec<Cone> =
            triangles.iter().filter(|triangle| !self.triangles.contains(*triangle)).map(cone).collect();
        self.triangles = triangles.into_iter().collect();
        let taken: HashSet<usize> = kept.iter().copied().collect();
        for (index, home) in self.of_candidate.iter_mut().enumerate() {
            if taken.contains(&index) {
                *home = None;
            } else if home.is_none_or(|home| !self.triangles.contains(&home)) {
                *home = new.iter().find(|cone| cone.holds(offsets[index])).map(|cone| cone.triangle);
            }
        }
    }

    /// One for each triangle in which a candidate gains anything, the greatest gain first.
    fn insertions(&self, candidates: &[Candidate], mesh: &Mesh) -> Vec<Insertion> {
        let mut best: HashMap<Triangle, Insertion> = HashMap::new();
        for (candidate, &home) in self.of_candidate.iter().enumerate() {
            let Some(triangle) = home else { continue };
            let gain = candidates[candidate].gain(mesh.face(triangle));
            if gain > best.get(&triangle).map_or(0.0, |held| held.gain) {
                best.insert(triangle, Insertion { triangle, candidate, gain });
            }
        }
        let mut insertions: Vec<Insertion> = best.into_values().collect();
        insertions.sort_with(|a, b| b.gain.total_cmp(&a.gain).then(a.candidate.cmp(&b.candidate)));
        insertions
    }
}

/// Greedy insertion: starting from `kept`, each round adds the points that stand farthest out of
/// their triangles, by volume. Returns at most `count` indices and the mesh through them.
pub(crate) fn thin_out(
    candidates: &[Candidate],
    frame: &Frame,
    mut kept: Vec<usize>,
    count: usize,
) -> Option<(Vec<usize>, Mesh)> {
    /// The extremes in this many directions make a first mesh around the centre.
    const FIRST_DIRECTIONS: usize = 8;
    /// A round adds one point, and one more for each this many that are kept.
    const KEPT_AN_INSERTION: usize = 24;
    let offsets: Vec<Point> = candidates.iter().map(|candidate| frame.offset(candidate.point)).collect();
    for direction in spread_directions(FIRST_DIRECTIONS) {
        let extreme = best_by(&offsets, |&offset| dot(offset, direction));
        if !kept.contains(&extreme) && kept.len() < count {
            kept.push(extreme);
        }
    }
    let mut homes = Homes { of_candidate: vec![None; candidates.len()], triangles: HashSet::new() };
    loop {
        let triangles = radial_triangles(kept.iter().map(|&index| offsets[index]))?;
        let mesh = Mesh { vertices: kept.iter().map(|&index| candidates[index].point).collect(), triangles };
        homes.update(&mesh, &kept, &offsets);
        let insertions = homes.insertions(candidates, &mesh);
        if kept.len() >= count || insertions.is_empty() {
            return Some((kept, mesh));
        }
        let room = (count - kept.len()).min(1 + kept.len() / KEPT_AN_INSERTION);
        // Neighbouring triangles tend to want the same spot, so only one of them is served in a round.
        let mut served: HashSet<u32> = HashSet::new();
        for Insertion { triangle, candidate, .. } in insertions.into_iter().take(room) {
            if triangle.iter().all(|corner| !served.contains(corner)) {
                served.extend(triangle);
                kept.push(candidate);
            }
        }
    }
}

/// The same triangle, written one way whichever corner the hull began it at.
fn lowest_first(mut triangle: Triangle) -> Triangle {
    let lowest = best_by(triangle, |corner| -f64::from(corner));
    triangle.rotate_left(lowest);
    triangle
}
