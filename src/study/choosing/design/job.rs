//! The job: find the change, and compare the set before and after it.

use super::designer::Designer;
use super::new_ink::{DesignedInk, NewInk, new_ink};
use super::strengths::{Strength, best_factors, gains_alone, with_factors};
use crate::color::Space;
use crate::control::Control;
use crate::error::Result;
use crate::gamut::Refined;
use crate::model::kernel::Kernel;
use crate::model::{Basis, InkSet};
use crate::options::chained;
use crate::study::boundary_warnings::boundary_warnings;
use crate::study::statistics::percent_over;
use crate::wording::{Warning, sentences, warn};
use serde::Serialize;

/// What [`design`] is to find.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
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
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct DesignOptions {
    /// The space of the volumes.
    pub space: Space,
    /// What to find.
    pub aim: Aim,
    /// Seeds the search.
    pub seed: u64,
}

chained! {
    DesignOptions { space: Space, aim: Aim, seed: u64 }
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
    /// The same as values.
    pub warning_details: Vec<Warning>,
    /// The set with the change.
    #[serde(skip)]
    pub set: InkSet,
}

struct Change {
    set: InkSet,
    ink: Option<DesignedInk>,
    strengths: Vec<Strength>,
}

fn find_change(designer: &Designer, library: &InkSet, options: &DesignOptions) -> Result<Change> {
    let mut kept = designer.set.inks.clone();
    match &options.aim {
        Aim::NewInk => {}
        Aim::Replace(name) => {
            kept.remove(designer.set.find(name)?);
        }
        Aim::Strengths(least, most) => {
            let factors = best_factors(designer, *least, *most)?;
            let set = with_factors(designer.set, &factors);
            return Ok(Change { set, ink: None, strengths: gains_alone(designer, &factors) });
        }
    }
    let NewInk { set, ink } = new_ink(designer, &kept, library, options.seed)?;
    Ok(Change { set, ink: Some(ink), strengths: Vec::new() })
}

/// Finds the hypothetical ink, or the strengths, that would add most to `set`. A new ink absorbs no
/// more deeply, sharply or cleanly than those of `library`, which may be the set itself.
pub fn design(set: &InkSet, library: &InkSet, options: &DesignOptions, control: &Control) -> Result<Design> {
    set.check_printed("design")?;
    let mut set = set.clone();
    set.prepare_for_candidates();
    let set = &set;
    let designer = Designer { set, kernel: Kernel::mixing_all(set, options.space)?, control };
    let Change { set: changed, ink, strengths } = find_change(&designer, library, options)?;
    let volume_before = designer.volume(set)?;
    let Refined { volume, boundary, .. } = Refined::new(&designer.finder(&changed)?, control)?;
    let mut warnings = set.warning_details();
    if set.is_premixed_by_default() {
        warnings.push(warn::answer_is_for_premixed_inks());
    }
    warnings.extend(boundary_warnings(&changed, &boundary));
    if volume < volume_before {
        warnings.push(warn::no_better_design());
    }
    Ok(Design {
        volume_before,
        volume,
        gain_percent: percent_over(volume, volume_before),
        space: options.space,
        ink,
        strengths,
        basis: changed.basis(),
        warnings: sentences(&warnings),
        warning_details: warnings,
        set: changed,
    })
}
