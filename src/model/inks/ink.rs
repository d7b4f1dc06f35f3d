//! An ink and a substrate, as measured.

use crate::color::{BANDS, Spectrum};
use crate::error::{Result, ensure};
use crate::model::{Columns, Layers, Moved, Parameters, Printing};
use crate::sorting::Sorting;
use crate::wording::named_enum;

/// Anything above this is a solid, since files round percentages.
pub(crate) const SOLID_PERCENT: f64 = 99.99;
/// Files round percentages.
const SAME_PERCENT: f64 = 1e-3;
/// The range of strengths that an ink may have.
const WEAKEST: f64 = 0.01;
const STRONGEST: f64 = 100.0;

named_enum! {
    /// Where a spectrum comes from.
    pub enum Origin {
        #[default]
        Measured = "measured",
        /// Computed from absorption bands to resemble a real ink.
        Modelled = "modelled",
        /// Proposed by `design`; no such ink has been made.
        Hypothetical = "hypothetical",
        /// Worked out by `fit` from other patches, or from colours alone.
        Estimated = "estimated",
        /// Computed from the transmittance of a layer; no such print was measured.
        Layer = "layer",
    }
}

/// What inks are printed on.
#[derive(Clone, Debug, PartialEq)]
pub struct Substrate {
    pub(crate) name: String,
    pub(crate) spectrum: Spectrum,
    pub(crate) origin: Origin,
}

/// An ink's K and S, as given or fitted.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Constants {
    pub layers: Layers,
    /// Whether the chart that they were fitted to leaves S open.
    pub is_assumed: bool,
}

/// One step of a tint ramp.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tint {
    pub percent: f64,
    pub spectrum: Spectrum,
    pub is_estimated: bool,
}

/// An ink: its solid, and perhaps a ramp of tints.
#[derive(Clone, Debug, PartialEq)]
pub struct Ink {
    pub(crate) name: String,
    pub(crate) solid: Spectrum,
    /// Ascending, strictly between paper and solid. With none, an amount is a concentration relative to the
    /// solid.
    pub(crate) tints: Vec<Tint>,
    /// What the ink was measured on, where that is not the set's substrate.
    pub(crate) measured_on: Option<Spectrum>,
    /// If it was moved from there: what that does to its surface.
    pub(crate) moved: Option<Moved>,
    /// Its readings over black, ascending: the bare black at 0 %, tints, and the solid at 100 %. Any may
    /// lack.
    pub(crate) over_black: Vec<Tint>,
    /// If it has them, they stand in place of those that its readings would give.
    pub(crate) constants: Option<Box<Constants>>,
    /// Multiplies the ink's absorption, and its scattering.
    pub(crate) strength: f64,
    /// Its own values of a model's parameters; for the others, the process's apply.
    pub(crate) parameters: Parameters,
    /// That of its solid.
    pub(crate) origin: Origin,
    /// If its spectra were estimated from colours alone: the light and observer of those.
    pub(crate) estimated_under: Option<String>,
    /// What its sheet said of it besides, such as its price, by heading.
    pub(crate) columns: Columns,
    /// Whether its spectra are emission, in any unit.
    pub(crate) is_light: bool,
}

/// Patches of (percent, spectrum) in ascending order, with repeats averaged.
fn averaged_steps(ink: &str, patches: &[(f64, Spectrum)]) -> Result<Vec<Tint>> {
    let mut patches: Vec<&(f64, Spectrum)> = patches.iter().collect();
    patches.sort_by_number(|patch| patch.0);
    for (percent, _) in &patches {
        ensure!(
            (0.0..=100.0).contains(percent),
            "a tint of \"{ink}\" is at {percent} %; tints run from 0 to 100"
        );
    }
    let step = |repeats: &[&(f64, Spectrum)]| {
        let spectrum = Spectrum::mean(repeats.iter().map(|patch| &patch.1))?;
        Some(Tint { percent: repeats[0].0, spectrum, is_estimated: false })
    };
    Ok(patches.chunk_by(|a, b| b.0 - a.0 < SAME_PERCENT).filter_map(step).collect())
}

impl Ink {
    /// An ink of which only the solid was measured.
    pub fn new(name: impl Into<String>, solid: Spectrum) -> Self {
        Self {
            name: name.into(),
            solid,
            tints: Vec::new(),
            measured_on: None,
            moved: None,
            over_black: Vec::new(),
            constants: None,
            strength: 1.0,
            parameters: Parameters::default(),
            origin: Origin::Measured,
            estimated_under: None,
            columns: Columns::default(),
            is_light: false,
        }
    }

    /// An ink from patches of (percent, spectrum). Repeats are averaged; a patch at 0 % is the
    /// substrate that they were measured on. Fails without a patch at 100 %.
    pub fn from_ramp(name: impl Into<String>, patches: &[(f64, Spectrum)]) -> Result<Self> {
        let name = name.into();
        let mut tints = averaged_steps(&name, patches)?;
        let Some(solid) = tints.pop_if(|last| last.percent > SOLID_PERCENT) else {
            crate::error::bail!("\"{name}\" has no solid: measure it alone at 100 %");
        };
        let measured_on =
            tints.first().is_some_and(|first| first.percent < SAME_PERCENT).then(|| tints.remove(0).spectrum);
        Ok(Self { tints, measured_on, ..Self::new(name, solid.spectrum) })
    }

    /// The ink with its readings over black, as patches of (percent, spectrum): the bare black at 0 %, the
    /// solid at 100 %, and any tints. From these [`Model::TwoConstant`](crate::Model) learns its scattering.
    pub fn with_black(self, patches: &[(f64, Spectrum)]) -> Result<Self> {
        Ok(Self { over_black: averaged_steps(&self.name, patches)?, ..self })
    }

    pub(crate) fn over_black_at(&self, percent: f64) -> Option<&Spectrum> {
        let is_there = |step: &&Tint| {
            (step.percent - percent).abs() < SAME_PERCENT || step.percent.min(percent) > SOLID_PERCENT
        };
        self.over_black.iter().find(is_there).map(|step| &step.spectrum)
    }

    /// Its readings as patches of (percent, spectrum), with its own paper if it has one.
    pub(crate) fn patches(&self) -> Vec<(f64, Spectrum)> {
        let tints = self.tints.iter().map(|tint| (tint.percent, tint.spectrum));
        self.measured_on
            .map(|paper| (0.0, paper))
            .into_iter()
            .chain(tints)
            .chain([(100.0, self.solid)])
            .collect()
    }

    /// The ink's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The reflectance of its solid.
    pub fn solid(&self) -> &Spectrum {
        &self.solid
    }

    /// The percent and reflectance of each tint, measured or estimated by `fit`, the lightest first.
    pub fn tints(&self) -> impl ExactSizeIterator<Item = (f64, &Spectrum)> {
        self.tints.iter().map(|tint| (tint.percent, &tint.spectrum))
    }

    /// What its sheet had under a `heading` of the lab's own, such as `Price`.
    pub fn column(&self, heading: &str) -> Option<&str> {
        self.columns.get(heading)
    }

    /// What its absorption and scattering are multiplied by; 1 as measured.
    pub fn strength(&self) -> f64 {
        self.strength
    }

    /// What is to be said beside its name, unless all of it was measured.
    pub(crate) fn caveat(&self) -> Option<String> {
        match self.origin {
            Origin::Measured => self.has_estimated_tints().then(|| "tints estimated".into()),
            Origin::Layer => Some("from a layer's transmittance".into()),
            origin => Some(origin.to_string()),
        }
    }

    pub(crate) fn has_estimated_tints(&self) -> bool {
        self.tints.iter().any(|tint| tint.is_estimated)
    }

    /// It stays within what an ink may have.
    pub(crate) fn scale_strength(&mut self, factor: f64) {
        self.strength = (self.strength * factor).clamp(WEAKEST, STRONGEST);
    }

    pub(crate) fn check(&self) -> Result<()> {
        let Self { name, strength, .. } = self;
        ensure!(!name.trim().is_empty(), "an ink has no name");
        ensure!(
            (WEAKEST..=STRONGEST).contains(strength),
            "the strength of \"{name}\" must be from {WEAKEST} to {STRONGEST}, not {strength}"
        );
        Ok(())
    }
}

impl From<Ink> for Substrate {
    fn from(sample: Ink) -> Self {
        Self { name: sample.name, spectrum: sample.solid, origin: sample.origin }
    }
}

impl Substrate {
    /// The kind of printing that goes with a built-in paper.
    pub(crate) fn printing(&self) -> Option<Printing> {
        match self.name.as_str() {
            _ if self.origin != Origin::Modelled => None,
            "Coated" => Some(Printing::Halftone),
            "Uncoated" | "Kraft" => Some(Printing::Uncoated),
            "Newsprint" => Some(Printing::Newsprint),
            _ => None,
        }
    }

    /// That of lights.
    pub(crate) fn none() -> Self {
        Self { name: "None".into(), spectrum: Spectrum([0.0; BANDS]), origin: Origin::Measured }
    }
}
