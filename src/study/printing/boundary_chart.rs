//! A chart that spans the gamut: paper, solids, and recipes on the boundary.

use super::printable::{Printable, ink_alone};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::gamut::{Boundary, BoundaryFinder, Candidate, Refined, thin_out};
use crate::geometry::{Solid, distance};
use crate::model::kernel::Kernel;
use crate::sorting::Sorting;

/// A point this near the boundary counts as on it.
const NEAR: f64 = 0.3;

pub(super) struct BoundaryChart {
    /// In percent: paper, solids, and boundary recipes from light to dark.
    pub recipes: Vec<Vec<f64>>,
    pub volumes: Volumes,
    pub boundary: Boundary,
}

#[derive(Clone, Copy)]
pub(super) struct Volumes {
    /// Of the mesh through the patches.
    pub chart: f64,
    pub gamut: f64,
}

/// Rounding comes before choosing, so that the choice is made on the colours that will be printed.
pub(super) fn boundary_chart(
    kernel: &Kernel,
    count: usize,
    printable: &mut Printable,
    control: &Control,
) -> Result<BoundaryChart> {
    let Refined { boundary, volume, .. } = Refined::new(&BoundaryFinder::new(kernel.clone())?, control)?;
    let solid = Solid::new(boundary.mesh.clone());
    let colour = |percent: &[f64]| {
        kernel.reference_point(&percent.iter().map(|amount| amount / 100.0).collect::<Vec<_>>())
    };
    let mut recipes = paper_and_solids(kernel, printable);
    let mut candidates = Vec::new();
    for amounts in &recipes {
        let point = colour(amounts);
        // A pale or grey solid may lie deep inside: it is printed, but is no corner of the mesh.
        let is_mixable = !kernel.limits.sum_to_100 || amounts.iter().any(|&amount| amount > 0.0);
        if is_mixable && solid.signed_distance(point) > -NEAR {
            candidates.push(Candidate { point, on_boundary: true });
        }
    }
    let fixed = candidates.len();
    let mut rounded = Vec::new();
    for (vertex, &exact) in boundary.mesh.vertices.iter().enumerate() {
        if let Some(amounts) = printable.admit(boundary.amounts(vertex)) {
            let point = colour(&amounts);
            candidates.push(Candidate { point, on_boundary: distance(point, exact) < NEAR });
            rounded.push(amounts);
        }
    }

    let corners = count - recipes.len() + fixed;
    let Some((mut kept, mesh)) = thin_out(&candidates, &boundary.frame, (0..fixed).collect(), corners) else {
        return Err(Error::new(ErrorKind::NoVolume, "after rounding, the patches enclose no volume"));
    };
    let lightness = |candidate: usize| candidates[candidate].point[0];
    kept[fixed..].sort_by_number(|&index| -lightness(index));
    for &candidate in &kept[fixed..] {
        recipes.push(std::mem::take(&mut rounded[candidate - fixed]));
    }
    Ok(BoundaryChart { recipes, boundary, volumes: Volumes { chart: mesh.volume(), gamut: volume } })
}

/// Under an ink limit below 100 %, the limit stands in for the solid.
fn paper_and_solids(kernel: &Kernel, printable: &mut Printable) -> Vec<Vec<f64>> {
    let inks = kernel.ink_count();
    let percent = 100.0 * kernel.limits.total().min(1.0);
    let mut recipes = Vec::from_iter(printable.admit(&vec![0.0; inks]));
    for ink in 0..inks {
        recipes.extend(printable.admit(&ink_alone(inks, ink, percent)));
    }
    recipes
}
