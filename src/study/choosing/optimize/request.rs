//! What the optimiser is asked, and whether that can be met.

use super::score::{Cover, Subset};
use crate::color::{Illuminant, Space, Viewing};
use crate::error::{Error, ErrorKind, Result, bail, ensure};
use crate::model::{InkSet, MAX_SET_INKS};
use crate::option_name::TOP;
use crate::study::predicting::Targets;
use crate::study::predicting::check_tolerance;
use std::ops::RangeInclusive;
use std::time::Duration;

/// What makes a set the best.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Objective {
    /// The volume of its gamut.
    #[default]
    Volume,
    /// The share of these colours that it matches within this ΔE00. Volume settles ties.
    Coverage(Targets, f64),
}

/// What [`optimize`](crate::optimize) is asked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OptimizeOptions {
    /// The numbers of inks; 8 by default.
    pub sizes: Option<RangeInclusive<usize>>,
    /// Inks that every set must have.
    pub require: Vec<String>,
    /// Inks that no set may have.
    pub exclude: Vec<String>,
    /// A set that the lab has: only single additions and swaps are tried, on its substrate and with its settings.
    pub from: Option<InkSet>,
    /// What to maximise.
    pub objective: Objective,
    /// The space of the volumes.
    pub space: Space,
    /// How many sets to return; 5 by default.
    pub top: usize,
    /// The light under which the winner is challenged; A by default, or D50 if A is the first.
    pub second_illuminant: Option<Illuminant>,
    /// When to return the best so far.
    pub time_limit: Option<Duration>,
    /// Seeds the search.
    pub seed: u64,
}

impl Default for OptimizeOptions {
    fn default() -> Self {
        let (sizes, require, exclude, from, objective, space, second_illuminant, time_limit, seed) =
            Default::default();
        Self { sizes, require, exclude, from, objective, space, top: 5, second_illuminant, time_limit, seed }
    }
}

/// The options, resolved against the library.
pub(super) struct Request {
    pub library: InkSet,
    pub sizes: RangeInclusive<usize>,
    pub required: Subset,
    pub pool: Subset,
    /// The lab's set.
    pub own: Option<Subset>,
    pub cover: Option<Cover>,
    pub second_illuminant: Illuminant,
    pub warnings: Vec<String>,
}

impl Request {
    pub fn new(library: &InkSet, options: &OptimizeOptions) -> Result<Self> {
        let mut warnings = library.warnings();
        let library = options.from.as_ref().map_or_else(|| library.clone(), |own| own.joined(library));
        library.check()?;
        let indices = |names: &[String]| -> Result<Subset> {
            let found: std::collections::BTreeSet<usize> =
                names.iter().map(|name| library.find(name)).collect::<Result<_>>()?;
            Ok(found.into_iter().collect())
        };
        let (required, excluded) = (indices(&options.require)?, indices(&options.exclude)?);
        if let Some(&both) = required.iter().find(|ink| excluded.contains(ink)) {
            bail!("\"{}\" is both required and excluded", library.inks[both].name);
        }
        let pool: Subset = (0..library.inks.len())
            .filter(|ink| !required.contains(ink) && !excluded.contains(ink))
            .collect();
        let available = pool.len() + required.len();
        let own: Option<Subset> = options.from.as_ref().map(|own| (0..own.inks.len()).collect());
        let sizes = match (&options.sizes, &own) {
            (Some(sizes), _) => sizes.clone(),
            (None, Some(own)) => {
                own.len().max(3).max(required.len()).min(own.len() + 1)
                    ..=(own.len() + 1).min(MAX_SET_INKS).min(available).max(own.len())
            }
            (None, None) => 8..=8,
        };
        let (least, most) = (*sizes.start(), *sizes.end());
        ensure!(least <= most, "the sizes must run upward, not from {least} to {most}");
        ensure!(most <= MAX_SET_INKS, "a size of {most} is past the limit of {MAX_SET_INKS} inks in a set");
        if least < 3 {
            return Err(Error::new(
                ErrorKind::NoVolume,
                "one or two inks have no volume; a set needs at least 3",
            ));
        }
        ensure!(
            required.len() <= least,
            "{} inks are required, more than the size of {least}",
            required.len()
        );
        let after = if excluded.is_empty() { "" } else { " that are not excluded" };
        ensure!(most <= available, "a size of {most} is more than the library's {available} inks{after}");
        if let Some(held) = own.as_ref().map(Vec::len) {
            ensure!(
                least >= held && most <= held + 1,
                "from a set of {held} inks, one swap or addition gives a size of {held} or {}",
                held + 1
            );
        }
        ensure!((1..=100).contains(&options.top), "{TOP} must be from 1 to 100, not {}", options.top);
        ensure!(
            library.limits.count() >= 3,
            "with at most {} in a patch, inks have no volume",
            library.limits.count()
        );
        let cover = match &options.objective {
            Objective::Volume => None,
            Objective::Coverage(targets, tolerance) => {
                check_tolerance(*tolerance)?;
                warnings.extend(targets.warnings(&library));
                let colours = targets.colours(&Viewing::new(&library.conditions)?)?;
                Some(Cover {
                    targets: colours.into_iter().map(|(_, lab)| lab).collect(),
                    tolerance: *tolerance,
                })
            }
        };
        let other_light = if library.conditions.illuminant.name == "A" { "D50" } else { "A" };
        let second_illuminant =
            options.second_illuminant.clone().map_or_else(|| Illuminant::named(other_light), Ok)?;
        Ok(Self { library, sizes, required, pool, own, cover, second_illuminant, warnings })
    }

    pub fn admits(&self, subset: &Subset) -> bool {
        self.sizes.contains(&subset.len())
            && self.required.iter().all(|ink| subset.contains(ink))
            && subset.iter().all(|ink| self.required.contains(ink) || self.pool.contains(ink))
    }

    pub fn why_none(&self) -> Error {
        match self.own {
            Some(_) => Error::input(
                "no single addition or swap gives a set with a volume that has the required inks and none of the excluded",
            ),
            None => Error::new(
                ErrorKind::NoVolume,
                "no set of these inks has a volume: it needs three that differ in more than strength",
            ),
        }
    }
}
