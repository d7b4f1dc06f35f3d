//! The hypothetical ink that would add most to a set.

use super::band::{AbsorptionBand, solid_of};
use super::designer::Designer;
use super::envelope::{Envelope, real_inks};
use crate::color::{BANDS, FIRST_NM, Lab, STEP_NM, wavelength};
use crate::error::{Result, ensure};
use crate::geometry::best_by;
use crate::model::{Ink, InkSet, MAX_SET_INKS, Origin};
use crate::parallel;
use crate::solve::{nelder_mead, particle_swarm};
use crate::sorting::Sorting;
use serde::Serialize;

/// How many absorption bands each swarm places.
const BANDS_BY_SWARM: [usize; 4] = [1, 2, 2, 2];
/// More than there are swarms, so that no two seeds share a swarm.
const SEED_STRIDE: u64 = 8;
/// The best few placings are shaped, by Nelder-Mead from a small simplex.
const PLACINGS_SHAPED: usize = 2;
const SIMPLEX_SIZE: f64 = 0.06;
const ITERATIONS: u64 = 70;
/// If one band alone gives this share of the volume, the other adds nothing and is left out.
const AS_GOOD: f64 = 0.999;

/// An ink that nobody has made yet.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DesignedInk {
    /// Its name in the set.
    pub name: String,
    /// Its solid, from 380 to 730 nm by 10.
    pub reflectance: Vec<f64>,
    /// The colour of its solid.
    pub lab: Lab,
    /// The one or two ranges that it absorbs, in nm.
    pub bands: Vec<[f64; 2]>,
    /// The library ink whose solid is nearest in colour.
    pub nearest: String,
    /// How near.
    pub nearest_delta_e00: f64,
    /// The bound on its optical density: the highest in the library.
    pub peak_density: f64,
    /// The bound on its edges, in density per 10 nm: the steepest in the library.
    pub edge_steepness: f64,
    /// The bound on what it absorbs elsewhere, in percent of its peak: the least that the library's strong
    /// inks do.
    pub residual_percent: f64,
}

pub(super) struct NewInk {
    /// The kept inks, and the new one last.
    pub set: InkSet,
    pub ink: DesignedInk,
}

pub(super) fn new_ink(designer: &Designer, kept: &[Ink], library: &InkSet, seed: u64) -> Result<NewInk> {
    ensure!(kept.len() >= 2, "a new ink needs at least two others to make a volume with");
    ensure!(kept.len() < MAX_SET_INKS, "the set is at the limit of {MAX_SET_INKS} inks; replace one instead");
    let set = designer.set;
    // The bounds are those of the library's paper, so the new ink needs the same move as the library's inks.
    let moved = set.adopted(library, real_inks(library).take(1)).into_iter().find(|ink| ink.moved.is_some());
    // A dark substrate would show too little of a transparent ink.
    let measured_on = kept[0].measured_on.filter(|_| set.process.model.definition().scatters);
    let like = moved.filter(|_| measured_on.is_none()).unwrap_or(Ink {
        measured_on,
        moved: None,
        ..kept[0].clone()
    });
    let search =
        InkSearch { designer, kept, name: unused_name(library, kept), envelope: Envelope::of(library), like };
    let placings = search.place_bands(seed)?;
    let parameters = search.shape_bands(&placings[..PLACINGS_SHAPED])?;
    search.describe(&parameters, library)
}

fn unused_name(library: &InkSet, kept: &[Ink]) -> String {
    let mut name = String::from("Hypothetical ink");
    let mut number = 1;
    while library.inks.iter().chain(kept).any(|ink| ink.name == name) {
        number += 1;
        name = format!("Hypothetical ink {number}");
    }
    name
}

/// Its `parameters` are those of one or two [`AbsorptionBand`]s in a row.
struct InkSearch<'a> {
    designer: &'a Designer<'a>,
    kept: &'a [Ink],
    name: String,
    envelope: Envelope,
    /// The new ink is made on this one's paper, and moved as it is.
    like: Ink,
}

impl InkSearch<'_> {
    fn set_with(&self, parameters: &[f64]) -> InkSet {
        let set = self.designer.set;
        let Ink { measured_on, moved, .. } = self.like;
        let paper = measured_on.as_ref().unwrap_or(&set.substrate.spectrum);
        let solid = solid_of(&AbsorptionBand::all_of(parameters), &self.envelope, paper);
        let ink = Ink { origin: Origin::Hypothetical, measured_on, moved, ..Ink::new(&self.name, solid) };
        set.with_inks([self.kept, &[ink]].concat())
    }

    fn draft_cost(&self, parameters: &[f64]) -> f64 {
        self.designer.draft_cost(&self.set_with(parameters))
    }

    /// Swarms place the bands, at full height and steepness. Each gives its parameters, the best first.
    fn place_bands(&self, seed: u64) -> Result<Vec<Vec<f64>>> {
        let control = self.designer.control;
        control.report("Placing absorption bands", 0.0, "");
        let cost = |places: &[f64]| {
            self.designer.screen_cost(&self.set_with(&AbsorptionBand::parameters_at(places)))
        };
        let run_swarm = |(swarm, bands): (usize, usize)| {
            let seed = seed.wrapping_mul(SEED_STRIDE).wrapping_add(swarm as u64);
            let places = particle_swarm(&cost, AbsorptionBand::PLACE_PARAMETERS * bands, seed, control)?;
            Ok(AbsorptionBand::parameters_at(&places))
        };
        let mut placings: Vec<Vec<f64>> =
            parallel::all(parallel::map_indices(BANDS_BY_SWARM.len(), |swarm| {
                run_swarm((swarm, BANDS_BY_SWARM[swarm]))
            }))?;
        placings.sort_by_number(|placing| self.draft_cost(placing));
        Ok(placings)
    }

    /// Frees all the parameters of each placing, and returns the best that comes of it.
    fn shape_bands(&self, placings: &[Vec<f64>]) -> Result<Vec<f64>> {
        let control = self.designer.control;
        control.report("Shaping the ink", 0.5, "");
        let cost = |parameters: &[f64]| self.draft_cost(parameters);
        let shape = |start: &Vec<f64>| nelder_mead(&cost, start, SIMPLEX_SIZE, ITERATIONS, control);
        let shaped = parallel::all(parallel::map(placings, shape))?;
        let best = &shaped[best_by(&shaped, |parameters| -cost(parameters))];
        let enough = AS_GOOD * cost(best);
        let alone = best.chunks(AbsorptionBand::PARAMETERS).find(|band| cost(band) < enough);
        Ok(alone.unwrap_or(best).to_vec())
    }

    fn describe(&self, parameters: &[f64], library: &InkSet) -> Result<NewInk> {
        let viewing = &self.designer.kernel.viewing;
        let set = self.set_with(parameters);
        let solid = set.inks[self.kept.len()].solid;
        let lab = match set.inks[self.kept.len()].measured_on {
            Some(_) => viewing.lab_of(&set.mixer().solid(self.kept.len())),
            None => viewing.lab_of(&solid),
        };
        let real: Vec<Ink> = set.adopted(library, real_inks(library));
        ensure!(!real.is_empty(), "the library has no real inks to bound a new one by");
        let mixer = set.with_inks(real.clone()).mixer();
        let difference = |ink: usize| lab.delta_e00(viewing.lab_of(&mixer.solid(ink)));
        let nearest = best_by(0..real.len(), |ink| -difference(ink));
        let ink = DesignedInk {
            name: self.name.clone(),
            reflectance: solid.0.to_vec(),
            lab,
            bands: absorbed_ranges(parameters),
            nearest: real[nearest].name.clone(),
            nearest_delta_e00: difference(nearest),
            peak_density: self.envelope.peak,
            edge_steepness: STEP_NM * self.envelope.steepest_edge(),
            residual_percent: 100.0 * self.envelope.lowest_floor(),
        };
        Ok(NewInk { set, ink })
    }
}

/// In whole nm within the spectrum, ascending.
fn absorbed_ranges(parameters: &[f64]) -> Vec<[f64; 2]> {
    let within_spectrum = |nm: f64| nm.clamp(FIRST_NM, wavelength(BANDS - 1)).round();
    let mut ranges: Vec<[f64; 2]> =
        AbsorptionBand::all_of(parameters).iter().map(|band| band.range_nm().map(within_spectrum)).collect();
    ranges.sort_with(|[a, _], [b, _]| a.total_cmp(b));
    ranges
}
