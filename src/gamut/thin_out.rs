//! Chooses the few boundary points whose mesh keeps the most of a gamut.

use super::Frame;
use crate::geometry::{
    Mesh, Point, Triangle, best_by, cross, dot, height, radial_triangles, spread_directions,
};
use std::collections::{HashMap, HashSet};

pub(crate) struct Candidate {
    pub point: Point,
    /// Whether it is known to lie on the boundary, so that it may pull the mesh into a concavity.
    pub on_boundary: bool,
}

/// Greedy insertion: starting from `kept`, each round adds the points that stand farthest out of
/// their triangles, by volume. Returns at most `count` indices and the mesh through them.
pub(crate) fn thin_out(
    candidates: &[Candidate],
    frame: &Frame,
    mut kept: Vec<usize>,
    count: usize,
) -> Option<(Vec<usize>, Mesh)> {
    /// Following a concavity costs volume but makes the mesh true, so it counts, though for less.
    const INWARD_WEIGHT: f64 = 0.4;
    let offsets: Vec<Point> = candidates.iter().map(|candidate| frame.offset(candidate.point)).collect();
    for direction in spread_directions(8) {
        let extreme = best_by(&offsets, |&offset| dot(offset, direction));
        if !kept.contains(&extreme) && kept.len() < count {
            kept.push(extreme);
        }
    }
    // For each candidate, the triangle that its direction passes through.
    let mut homes: Vec<Option<Triangle>> = vec![None; candidates.len()];
    let mut before: HashSet<Triangle> = HashSet::new();
    loop {
        let triangles = radial_triangles(kept.iter().map(|&index| offsets[index]))?;
        let mesh = Mesh { vertices: kept.iter().map(|&index| candidates[index].point).collect(), triangles };
        let now: Vec<Triangle> = mesh.triangles.iter().map(|&triangle| lowest_first(triangle)).collect();
        let walls = |triangle: &Triangle| {
            let [a, b, c] = triangle.map(|corner| offsets[kept[corner as usize]]);
            (*triangle, [cross(a, b), cross(b, c), cross(c, a)])
        };
        let new: Vec<(Triangle, [Point; 3])> =
            now.iter().filter(|triangle| !before.contains(*triangle)).map(walls).collect();
        before = now.into_iter().collect();
        let taken: HashSet<usize> = kept.iter().copied().collect();
        let mut best: HashMap<Triangle, (f64, usize)> = HashMap::new();
        for (index, candidate) in candidates.iter().enumerate().filter(|(index, _)| !taken.contains(index)) {
            if homes[index].is_none_or(|home| !before.contains(&home)) {
                homes[index] = new
                    .iter()
                    .find(|(_, walls)| walls.iter().all(|&wall| dot(wall, offsets[index]) >= 0.0))
                    .map(|found| found.0);
            }
            let Some(home) = homes[index] else { continue };
            let rise = height(mesh.face(home), candidate.point);
            let gain = if candidate.on_boundary { rise.max(-INWARD_WEIGHT * rise) } else { rise };
            let held = best.entry(home).or_insert((0.0, index));
            *held = if gain > held.0 { (gain, index) } else { *held };
        }
        let mut gains: Vec<(Triangle, (f64, usize))> =
            best.into_iter().filter(|(_, (gain, _))| *gain > 0.0).collect();
        if kept.len() >= count || gains.is_empty() {
            return Some((kept, mesh));
        }
        gains.sort_by(|(_, a), (_, b)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        let room = (count - kept.len()).min(1 + kept.len() / 24);
        // Neighbouring triangles tend to want the same spot, so only one of them is served in a round.
        let mut served: HashSet<u32> = HashSet::new();
        for (triangle, (_, index)) in gains.into_iter().take(room) {
            if triangle.iter().all(|corner| !served.contains(corner)) {
                served.extend(triangle);
                kept.push(index);
            }
        }
    }
}

fn lowest_first(mut triangle: Triangle) -> Triangle {
    let lowest = best_by(triangle, |corner| -f64::from(corner));
    triangle.rotate_left(lowest);
    triangle
}
