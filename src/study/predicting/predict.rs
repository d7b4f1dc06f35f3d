//! The colours of given ink amounts.

use crate::color::{Jab, Lab, Space, Spectrum, Viewing, Xyz};
use crate::error::Result;
use crate::measurement::{Background, Measurements, Sample};
use crate::model::mixing::drawdown::IDEAL_BLACK;
use crate::model::{Basis, InkSet, check_recipe};
use crate::study::statistics::{ErrorSummary, Misfit};
use crate::wording::{Warning, sentences, warn};
use serde::Serialize;

/// Ink amounts and the colour that the model gives them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Patch {
    /// Its name or id.
    pub name: String,
    /// Percent of each ink.
    pub amounts: Vec<f64>,
    /// What it is to lie on, in a list that has drawdowns over black and white.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub background: Option<Background>,
    /// Tristimulus values.
    pub xyz: Xyz,
    /// CIELAB.
    pub lab: Lab,
    /// CIECAM02.
    pub jab: Jab,
    /// CAM02-UCS.
    pub ucs: [f64; 3],
    /// From 380 to 730 nm by 10. [`predict`] gives it; in a list of patches to print it is empty.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub reflectance: Vec<f64>,
    /// The difference from its measurement, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delta_e00: Option<f64>,
}

impl Patch {
    pub(crate) fn new(name: String, amounts: Vec<f64>, spectrum: &Spectrum, viewing: &Viewing) -> Self {
        let xyz = viewing.xyz(spectrum);
        let jab = viewing.jab(xyz);
        Self {
            name,
            amounts,
            background: None,
            xyz,
            lab: viewing.lab(xyz),
            jab,
            ucs: viewing.cam.to_ucs(jab),
            reflectance: Vec::new(),
            delta_e00: None,
        }
    }

    pub(crate) fn point(&self, space: Space) -> [f64; 3] {
        match space {
            Space::Jab => self.jab.0,
            Space::Lab => self.lab.0,
            Space::Ucs => self.ucs,
        }
    }

    pub(crate) fn misfit(&self) -> Option<Misfit> {
        Some(Misfit { name: self.name.clone(), amounts: self.amounts.clone(), delta_e00: self.delta_e00? })
    }
}

/// What [`predict`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Prediction {
    /// The inks, in the order of all amounts.
    pub inks: Vec<String>,
    /// One for each sample.
    pub patches: Vec<Patch>,
    /// The error, where the samples were measured.
    pub delta_e00: Option<ErrorSummary>,
    /// What the result rests on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The same as values.
    pub warning_details: Vec<Warning>,
}

/// Predicts each sample of `patches`, whose channels are matched to the set's inks by name.
/// A sample over black is predicted on the bare black of its file, or else of the set's drawdowns.
/// It takes the f64 reference path; for many recipes, a [`Predictor`](crate::Predictor) is far faster.
pub fn predict(set: &InkSet, patches: &Measurements) -> Result<Prediction> {
    /// A substrate that reflects less than this anywhere can stand for a black ground.
    const LIGHTEST_BLACK: f64 = 0.12;
    set.check_mixable()?;
    set.check()?;
    let mixer = set.mixer();
    let viewing = set.viewing()?;
    let (amounts, by_position) = patches.amounts_for(set)?;
    let has_black = patches.samples.iter().any(Sample::is_over_black);
    let black = patches.bare_black().or(set.black_ground().map(|ground| ground.spectrum));
    let black = black.or(Some(set.substrate.spectrum).filter(|own| own.peak() < LIGHTEST_BLACK));
    let on_black = has_black.then(|| set.moved_onto(black.unwrap_or(IDEAL_BLACK)).mixer());
    let predict_one = |(sample, amounts): (&Sample, Vec<f64>)| {
        let mixer = on_black.as_ref().filter(|_| sample.is_over_black()).unwrap_or(&mixer);
        let spectrum = mixer.reflectance_of_percent(&amounts);
        let patch = Patch::new(sample.name.clone(), amounts, &spectrum, &viewing);
        Patch {
            reflectance: spectrum.0.to_vec(),
            background: sample.background,
            delta_e00: sample.xyz(&viewing).map(|measured| viewing.lab(measured).delta_e00(patch.lab)),
            ..patch
        }
    };
    let predicted: Vec<Patch> = patches.samples.iter().zip(amounts).map(predict_one).collect();
    let over: Vec<&str> = predicted
        .iter()
        .filter(|patch| !set.limits.allow_percent(&patch.amounts))
        .map(|patch| patch.name.as_str())
        .collect();
    let mut warnings = set.warning_details();
    let of_patches: Vec<Warning> = patches
        .warnings_under(&set.conditions)
        .into_iter()
        .filter(|warning| !warnings.contains(warning))
        .collect();
    warnings.extend(of_patches.into_iter().chain(by_position));
    warnings.extend((!over.is_empty()).then(|| warn::past_the_limits(&over)));
    warnings.extend((has_black && black.is_none()).then(warn::black_is_assumed));
    Ok(Prediction {
        inks: set.names(),
        delta_e00: ErrorSummary::of(predicted.iter().filter_map(|patch| patch.delta_e00)),
        patches: predicted,
        basis: set.basis(),
        warnings: sentences(&warnings),
        warning_details: warnings,
    })
}

/// Predicts recipes, each the percent of every ink in the set's order.
///
/// ```
/// let set = inkset::InkSet::open(&["cmyk"], &Default::default())?;
/// let green = &inkset::predict_amounts(&set, &[vec![100.0, 0.0, 100.0, 0.0]])?.patches[0];
/// assert!(green.lab.0[1] < -30.0);
/// # Ok::<(), inkset::Error>(())
/// ```
pub fn predict_amounts(set: &InkSet, recipes: &[Vec<f64>]) -> Result<Prediction> {
    set.check_mixable()?;
    for recipe in recipes {
        check_recipe(&set.names(), recipe)?;
    }
    let sample = |(number, amounts): (usize, &Vec<f64>)| Sample {
        name: number.to_string(),
        amounts: amounts.clone(),
        ..Sample::default()
    };
    predict(
        set,
        &Measurements::new("the list of recipes", set.names(), (1..).zip(recipes).map(sample).collect())?,
    )
}
