//! What a lab should make next: a new ink, or its inks at other strengths.

use crate::color::{BANDS, Lab, Space, Spectrum, VISIBLE, wavelength};
use crate::control::Control;
use crate::error::{ErrorKind, Result, ensure};
use crate::gamut::{BoundaryFinder, Refined};
use crate::geometry::best_by;
use crate::model::kernel::Kernel;
use crate::model::{Basis, Ink, InkSet, MAX_SET_INKS, Mixer, Origin};
use crate::remark;
use crate::solve::{nelder_mead, particle_swarm};
use crate::study::statistics::percent_over;
use rayon::prelude::*;
use serde::Serialize;

/// What [`design`] is to find.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Aim {
    /// One more ink.
    #[default]
    NewInk,
    /// An ink to take the place of the named one.
    Replace(String),
    /// A strength for each ink, between these multiples of its present one.
    Strengths(f64, f64),
}

/// What [`design`] is asked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DesignOptions {
    /// The space of the volumes.
    pub space: Space,
    /// What to find.
    pub aim: Aim,
    /// Seeds the search.
    pub seed: u64,
}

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
    /// The bound on what it absorbs elsewhere, in percent of its peak: the least that the library's strong inks do.
    pub residual_percent: f64,
}

/// The best strength of one ink.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Strength {
    /// The ink.
    pub ink: String,
    /// A multiple of its present strength.
    pub factor: f64,
    /// The gain in volume if only this ink were changed.
    pub gain_alone_percent: f64,
}

/// What [`design`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Design {
    /// The set's volume as it is.
    pub volume_before: f64,
    /// Its volume with the change.
    pub volume: f64,
    /// The gain; 0 if it had no volume before.
    pub gain_percent: f64,
    /// The space of the volumes.
    pub space: Space,
    /// The ink, if one was sought.
    pub ink: Option<DesignedInk>,
    /// The strengths, if they were sought.
    pub strengths: Vec<Strength>,
    /// What the result rests on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The set with the change.
    #[serde(skip)]
    pub set: InkSet,
}

/// What real inks show, in optical density over their paper.
struct Envelope {
    peak: f64,
    /// Per nm, where absorption rises with wavelength and where it falls.
    steepest: [f64; 2],
    /// The residual density in each band, as a share of the ink's own peak.
    floor: [f64; BANDS],
}

impl Envelope {
    /// With fewer inks, a gap in the floor is more likely a missing ink than a law of chemistry.
    const FLOOR_BY_BAND_FROM: usize = 16;

    fn of(library: &InkSet) -> Self {
        let density = |ink: &Ink| -> [f64; BANDS] {
            std::array::from_fn(|band| {
                (library.paper_of(ink).0[band].max(1e-3) / ink.solid.0[band].max(1e-3)).log10().max(0.0)
            })
        };
        let made: Vec<[f64; BANDS]> =
            library.inks.iter().filter(|ink| ink.origin != Origin::Hypothetical).map(density).collect();
        let highest = |curve: &[f64; BANDS]| curve[VISIBLE].iter().copied().fold(0.0, f64::max);
        let peak = made.iter().map(highest).fold(0.05, f64::max);
        let steepest = [1.0, -1.0].map(|sign: f64| {
            made.iter()
                .flat_map(|curve| curve[VISIBLE].windows(2))
                .map(|pair| sign * (pair[1] - pair[0]) / 10.0)
                .fold(0.002, f64::max)
        });
        let strong: Vec<&[f64; BANDS]> = made.iter().filter(|curve| highest(curve) >= 0.4 * peak).collect();
        let mut floor: [f64; BANDS] = std::array::from_fn(|band| {
            strong.iter().map(|curve| curve[band] / highest(curve)).fold(1.0, f64::min)
        });
        if made.len() < Self::FLOOR_BY_BAND_FROM {
            floor = [floor[VISIBLE].iter().copied().fold(1.0, f64::min); BANDS];
        }
        Self { peak, steepest, floor }
    }

    /// Each band is four parameters: where it starts, its width, its height, and how soft its edges are.
    fn range(band: &[f64]) -> [f64; 2] {
        let start = 300.0 + 380.0 * band[0];
        [start, start + 30.0 + 330.0 * band[1]]
    }

    /// Flat-topped bands with logistic edges, whose steepest slope is height / 4 widths.
    fn solid(&self, parameters: &[f64], paper: &Spectrum) -> Spectrum {
        let band_density = |band: &[f64], nm: f64| {
            let ([start, end], height) = (Self::range(band), self.peak * band[2]);
            let edge = |inside: f64, steepest: f64| {
                1.0 / (1.0
                    + (-inside * 4.0 * steepest * (0.3 + 0.7 * band[3]) / height.max(0.25 * self.peak)).exp())
            };
            height * edge(nm - start, self.steepest[0]).min(edge(end - nm, self.steepest[1]))
        };
        let height = self.peak * parameters.chunks(4).map(|band| band[2]).fold(0.0, f64::max);
        Spectrum(std::array::from_fn(|index| {
            let density = parameters
                .chunks(4)
                .map(|band| band_density(band, wavelength(index)))
                .fold(self.floor[index] * height, f64::max);
            paper.0[index] * 10f64.powf(-density)
        }))
    }
}

struct Designer<'a> {
    set: &'a InkSet,
    kernel: Kernel,
    control: &'a Control,
}

impl Designer<'_> {
    fn finder(&self, set: &InkSet) -> Result<BoundaryFinder> {
        BoundaryFinder::new(Kernel::under(set, self.kernel.viewing.clone(), self.kernel.space))
    }

    /// A set with no volume has 0.
    fn volume(&self, set: &InkSet) -> Result<f64> {
        match self.finder(set).and_then(|finder| Refined::new(&finder, self.control)) {
            Err(error) if error.kind() == ErrorKind::NoVolume => Ok(0.0),
            found => Ok(found?.volume),
        }
    }

    /// As a cost near −1, where the solvers' tolerances mean shares of the volume.
    fn cost(&self, set: &InkSet, volume: fn(&BoundaryFinder) -> f64) -> f64 {
        -self.finder(set).map_or(0.0, |finder| volume(&finder.serial())) / 500_000.0
    }

    fn strengths(&self, least: f64, most: f64) -> Result<(InkSet, Vec<Strength>)> {
        ensure!(
            0.1 <= least && least <= most && most <= 10.0,
            "the strengths must run upward, between 0.1 and 10, not from {least} to {most}"
        );
        let scaled = |factor: &dyn Fn(usize) -> f64| {
            let scale = |(index, ink): (usize, &Ink)| Ink {
                strength: (ink.strength * factor(index)).clamp(0.01, 100.0),
                ..ink.clone()
            };
            self.set.with_inks(self.set.inks.iter().enumerate().map(scale).collect())
        };
        let factor = |share: f64| least * (most / least).powf(share);
        let cost =
            |shares: &[f64]| self.cost(&scaled(&|ink| factor(shares[ink])), BoundaryFinder::draft_volume);
        self.control.report("Trying strengths", 0.0, "");
        let inks = self.set.inks.len();
        let found = nelder_mead(&cost, &vec![1.0; inks], 0.5, 60 + 10 * inks as u64, self.control)?;
        // A stronger ink can always be thinned, so anything short of the strongest must prove itself.
        let rounded: Vec<f64> =
            found.iter().map(|&share| ((factor(share) * 100.0).round() / 100.0).clamp(least, most)).collect();
        let gains = self.volume(&scaled(&|ink| rounded[ink]))? > 1.001 * self.volume(&scaled(&|_| most))?;
        let factors = if gains { rounded } else { vec![most; inks] };
        let before = self.cost(self.set, BoundaryFinder::draft_volume);
        let strength = |ink: usize| {
            let alone = self.cost(
                &scaled(&|other| if other == ink { factors[ink] } else { 1.0 }),
                BoundaryFinder::draft_volume,
            );
            Strength {
                ink: self.set.inks[ink].name.clone(),
                factor: factors[ink],
                gain_alone_percent: percent_over(-alone, -before),
            }
        };
        Ok((scaled(&|ink| factors[ink]), (0..inks).into_par_iter().map(strength).collect()))
    }

    fn new_ink(&self, kept: &[Ink], library: &InkSet, seed: u64) -> Result<(InkSet, DesignedInk)> {
        ensure!(kept.len() >= 2, "a new ink needs at least two others to make a volume with");
        ensure!(
            kept.len() < MAX_SET_INKS,
            "the set is at the limit of {MAX_SET_INKS} inks; replace one instead"
        );
        let envelope = Envelope::of(library);
        let names = (1..).map(|number| {
            if number == 1 { "Hypothetical ink".into() } else { format!("Hypothetical ink {number}") }
        });
        let name: String = names
            .into_iter()
            .find(|name| library.inks.iter().chain(kept).all(|ink| ink.name != *name))
            .unwrap_or_default();
        let with = |parameters: &[f64]| {
            let solid = envelope.solid(parameters, &self.set.substrate.spectrum);
            self.set
                .with_inks([kept, &[Ink { origin: Origin::Hypothetical, ..Ink::new(&name, solid) }]].concat())
        };
        let screened = |parameters: &[f64]| self.cost(&with(parameters), |finder| finder.screen().volume());
        let drafted = |parameters: &[f64]| self.cost(&with(parameters), BoundaryFinder::draft_volume);
        // The swarms place the bands, at full height and steepness; the polish frees the rest.
        let placed = |places: &[f64]| {
            places.chunks(2).flat_map(|place| [place[0], place[1], 1.0, 1.0]).collect::<Vec<f64>>()
        };
        self.control.report("Placing absorption bands", 0.0, "");
        let fly = |(run, bands): (usize, usize)| {
            Ok(placed(&particle_swarm(
                &|places| screened(&placed(places)),
                2 * bands,
                seed.wrapping_mul(8).wrapping_add(run as u64),
                self.control,
            )?))
        };
        let mut starts: Vec<Vec<f64>> =
            [1, 2, 2, 2].into_par_iter().enumerate().map(fly).collect::<Result<_>>()?;
        starts.sort_by(|a, b| drafted(a).total_cmp(&drafted(b)));
        self.control.report("Shaping the ink", 0.5, "");
        let shaped: Vec<Vec<f64>> = starts[..2]
            .par_iter()
            .map(|start| nelder_mead(&drafted, start, 0.06, 70, self.control))
            .collect::<Result<_>>()?;
        let mut best = shaped[best_by(&shaped, |parameters| -drafted(parameters))].clone();
        // A second band that adds nothing is left out.
        if let Some(one) = best.chunks(4).find(|band| drafted(band) < 0.999 * drafted(&best)) {
            best = one.to_vec();
        }

        let set = with(&best);
        let (solid, viewing) = (set.inks[kept.len()].solid, &self.kernel.viewing);
        let lab = viewing.lab_of(&solid);
        let real: Vec<Ink> = library
            .inks
            .iter()
            .filter(|ink| ink.origin != Origin::Hypothetical)
            .map(|ink| set.adopt(library, ink))
            .collect();
        ensure!(!real.is_empty(), "the library has no real inks to bound a new one by");
        let mixer = Mixer::new(&set.with_inks(real.clone()));
        let difference = |ink: usize| lab.delta_e00(viewing.lab_of(&mixer.solid(ink)));
        let nearest = best_by(0..real.len(), |ink| -difference(ink));
        let mut bands: Vec<[f64; 2]> = best
            .chunks(4)
            .map(|band| Envelope::range(band).map(|nm| nm.clamp(380.0, 730.0).round()))
            .collect();
        bands.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let ink = DesignedInk {
            name,
            reflectance: solid.0.to_vec(),
            lab,
            bands,
            nearest: real[nearest].name.clone(),
            nearest_delta_e00: difference(nearest),
            peak_density: envelope.peak,
            edge_steepness: 10.0 * envelope.steepest[0].max(envelope.steepest[1]),
            residual_percent: 100.0 * envelope.floor[VISIBLE].iter().copied().fold(f64::MAX, f64::min),
        };
        Ok((set, ink))
    }
}

/// MaximaList the hypothetical ink, or the strengths, that would add most to `set`. A new ink absorbs no
/// more deeply, sharply or cleanly than those of `library`, which may be the set itself.
pub fn design(set: &InkSet, library: &InkSet, options: &DesignOptions, control: &Control) -> Result<Design> {
    let designer = Designer { set, kernel: Kernel::mixing_all(set, options.space)?, control };
    let new_ink = |kept: &[Ink]| {
        designer.new_ink(kept, library, options.seed).map(|(changed, ink)| (changed, Some(ink), Vec::new()))
    };
    let (changed, ink, strengths) = match &options.aim {
        Aim::NewInk => new_ink(&set.inks)?,
        Aim::Replace(name) => {
            let mut kept = set.inks.clone();
            kept.remove(set.find(name)?);
            new_ink(&kept)?
        }
        Aim::Strengths(least, most) => {
            designer.strengths(*least, *most).map(|(changed, strengths)| (changed, None, strengths))?
        }
    };
    let (volume_before, volume) =
        (designer.volume(set)?, Refined::new(&designer.finder(&changed)?, control)?.volume);
    let mut warnings = set.warnings();
    if volume < volume_before {
        warnings.push(remark::NO_BETTER_DESIGN.into());
    }
    Ok(Design {
        volume_before,
        volume,
        gain_percent: percent_over(volume, volume_before),
        space: options.space,
        ink,
        strengths,
        basis: changed.basis(),
        warnings,
        set: changed,
    })
}
