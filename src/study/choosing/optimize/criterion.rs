//! What sets are judged by: the objective, resolved against the library.

use super::request::Objective;
use crate::color::{Lab, Spectrum, Viewing};
use crate::error::{Error, Result, ensure};
use crate::gamut::Maxima;
use crate::geometry::Solid;
use crate::model::{InkSet, Substrate};
use crate::study::predicting::check_tolerance;
use crate::wording::{Warning, grouped};

/// The search looks at no more targets than this; finalists are judged on all.
const MOST_TARGETS: usize = 600;
/// Added to a spectral error before it is inverted into a score: about what an instrument repeats to.
const SPECTRAL_FLOOR: f64 = 1e-3;

#[derive(Clone)]
pub(super) enum Criterion {
    Volume,
    /// The geometric mean of the volumes on the library's substrate and on these.
    Volumes(Vec<Substrate>),
    Cover(Cover),
    Spectra(Vec<Spectrum>),
}

/// Colours to cover, and the ΔE00 within which they count.
#[derive(Clone)]
pub(super) struct Cover {
    /// Each with its weight.
    pub targets: Vec<(Lab, f64)>,
    pub tolerance: f64,
}

/// At most `most` of the items, evenly spread.
pub(super) fn thinned<T: Copy>(items: &[T], most: usize) -> Vec<T> {
    items.iter().step_by(items.len().div_ceil(most)).copied().collect()
}

/// At most `most` targets, with about the same weight in each stretch of the list. No heavy one is lost.
fn by_weight(targets: &[(Lab, f64)], most: usize) -> Vec<(Lab, f64)> {
    if targets.len() <= most {
        return targets.into();
    }
    let (share, mut held) = (targets.iter().map(|(_, weight)| weight).sum::<f64>() / most as f64, 0.0);
    let stands_for = |&(lab, weight): &(Lab, f64)| {
        held += weight;
        (held >= share).then(|| (lab, std::mem::take(&mut held)))
    };
    targets.iter().filter_map(stands_for).collect()
}

/// More is better, and a change of 1 % is about one of 1 % in the error.
pub(super) fn spectral_score(error: f64) -> f64 {
    (error + SPECTRAL_FLOOR).recip()
}

impl Criterion {
    pub fn of(
        objective: &Objective,
        also_on: &[Substrate],
        library: &InkSet,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let viewing = Viewing::new(&library.conditions)?;
        ensure!(
            also_on.is_empty() || matches!(objective, Objective::Volume),
            "a search over several substrates is by volume, and takes no targets"
        );
        match objective {
            Objective::Volume if !also_on.is_empty() => {
                library.check_printed("another substrate").map(|()| Self::Volumes(also_on.into()))
            }
            Objective::Volume => Ok(Self::Volume),
            Objective::Coverage(targets, tolerance) => {
                check_tolerance(*tolerance)?;
                warnings.extend(targets.warnings(&library.conditions));
                let targets = targets.weighted(&viewing, library.media_white(&viewing))?;
                Ok(Self::Cover(Cover { targets, tolerance: *tolerance }))
            }
            Objective::Spectral(targets) => {
                library.check_printed("the spectral objective")?;
                warnings.extend(targets.warnings(&library.conditions));
                let spectrum_of = |((name, _), spectrum): ((String, Lab), Option<Spectrum>)| {
                    spectrum.ok_or_else(|| {
                        Error::input(format!(
                            "the spectral objective needs the spectrum of each target, and \"{name}\" has \
                             only a colour; give measured spectra or colorchecker, or cover the colours"
                        ))
                    })
                };
                let all = targets.colours(&viewing, viewing.white)?.into_iter().zip(targets.spectra());
                all.map(spectrum_of).collect::<Result<_>>().map(Self::Spectra)
            }
        }
    }

    /// With no more targets than a search can afford.
    pub fn for_a_search(&self) -> Self {
        match self {
            Self::Volume | Self::Volumes(_) => self.clone(),
            Self::Cover(cover) => {
                Self::Cover(Cover { targets: by_weight(&cover.targets, MOST_TARGETS), ..*cover })
            }
            Self::Spectra(targets) => Self::Spectra(thinned(targets, MOST_TARGETS)),
        }
    }

    /// The library on each further substrate.
    pub fn other_libraries(&self, library: &InkSet) -> Vec<InkSet> {
        let Self::Volumes(substrates) = self else { return Vec::new() };
        let moved = |substrate: &Substrate| {
            let mut moved = library.clone();
            moved.move_onto(substrate.clone());
            moved
        };
        substrates.iter().map(moved).collect()
    }

    pub fn is_volume(&self) -> bool {
        matches!(self, Self::Volume)
    }

    /// A score, as the figure that it stands for.
    pub fn figure(&self, score: f64) -> String {
        match self {
            Self::Volume | Self::Volumes(_) => grouped(score),
            Self::Cover(_) => format!("{:.0} %", 100.0 * score),
            Self::Spectra(_) => format!("RMS {:.4}", (score.recip() - SPECTRAL_FLOOR).clamp(0.0, 1.0)),
        }
    }
}

/// Coverage judged from the mesh, with a soft edge so that a search feels a target come nearer.
pub(super) fn soft_coverage(maxima: &Maxima, cover: &Cover) -> f64 {
    /// Most of a target's credit falls away steeply at the tolerance.
    const EDGE_WEIGHT: f64 = 0.9;
    const EDGE_POWER: i32 = 8;
    /// The rest fades slowly, so that far targets still pull.
    const TAIL_WEIGHT: f64 = 0.1;
    /// Volume settles what coverage leaves open.
    const VOLUME_WEIGHT: f64 = 1e-9;
    let Some(solid) = maxima.mesh().map(Solid::new) else { return 0.0 };
    let credit = |(target, weight): &(Lab, f64)| {
        // In tolerances.
        let miss = if solid.contains(target.0) {
            0.0
        } else {
            target.delta_e00(Lab(solid.nearest(target.0))) / cover.tolerance
        };
        weight * (EDGE_WEIGHT / (1.0 + miss.powi(EDGE_POWER)) + TAIL_WEIGHT / (1.0 + miss))
    };
    let mean_credit = cover.targets.iter().map(credit).sum::<f64>()
        / cover.targets.iter().map(|(_, weight)| weight).sum::<f64>();
    mean_credit + solid.mesh().volume() * VOLUME_WEIGHT
}

pub(super) fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
