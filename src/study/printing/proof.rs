//! A picture as a set would print it, through the tables of the set's profile.

use super::profile::{RecipeGrid, Separations, under_d50};
use crate::color::{Lab, Space, Viewing};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::model::{Basis, InkSet, Predictor};
use crate::options::chained;
use crate::parallel;
use crate::study::measuring::{Image, Picture, Pixel};
use crate::study::predicting::{DEFAULT_TOLERANCE, check_tolerance, weighted_share};
use crate::study::statistics::ErrorSummary;
use crate::wording::{Warning, named_enum, phrases, sentences};
use ndarray::Array2;
use serde::Serialize;

const WHITE: Lab = Lab([100.0, 0.0, 0.0]);

named_enum! {
    /// How a picture is brought into the gamut.
    pub enum Intent {
        /// Shadows are scaled to the black point, and strong colours compressed, so that details stay.
        #[default]
        Perceptual = "perceptual",
        /// Relative colorimetric: what can be printed stays as it is, and the rest is clipped.
        Relative = "relative" | "colorimetric",
    }
}

/// What [`proof`] is asked.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ProofOptions {
    /// The ΔE00 up to which a pixel counts as covered; 2 by default.
    pub tolerance: f64,
    /// That of the print that is shown. The figures are always colorimetric.
    pub intent: Intent,
}

chained! {
    ProofOptions { tolerance: f64, intent: Intent }
}

impl Default for ProofOptions {
    fn default() -> Self {
        Self { tolerance: DEFAULT_TOLERANCE, intent: Intent::default() }
    }
}

/// What [`proof`] found. Its figures tell what the set can reach: they are of the colorimetric table, with the
/// picture's white as the substrate. The perceptual table moves nearly every colour on purpose.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Proof {
    /// The set's name.
    pub name: String,
    /// The picture's.
    pub picture: String,
    /// How many of its pixels are not transparent.
    pub pixels: usize,
    /// The share of those within the tolerance, 0 to 1.
    pub coverage: f64,
    /// The share that is outside it and darker than the set's darkest grey. No coloured ink would gain much of that.
    pub too_dark: f64,
    /// In ΔE00.
    pub tolerance: f64,
    /// Over all pixels: the model's print against the picture.
    pub delta_e00: ErrorSummary,
    /// That of the print that is shown.
    pub intent: Intent,
    /// What a screen cannot show.
    pub note: &'static str,
    /// The inks.
    pub inks: Vec<String>,
    /// What the result rests on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The same as values.
    pub warning_details: Vec<Warning>,
    /// In sRGB: the original, the print, and the map of what is outside the gamut.
    #[serde(skip)]
    pub(crate) panels: [Image<[u8; 3]>; 3],
}

struct Press {
    separations: Separations,
    predictor: Predictor,
    inks: usize,
}

impl Press {
    /// The absolute colours that the model gives to the recipes of relative `colours`.
    fn print(&self, table: &RecipeGrid, colours: &[Lab]) -> Result<Vec<Lab>> {
        let mut amounts = vec![0.0; colours.len() * self.inks];
        for (&colour, recipe) in colours.iter().zip(amounts.chunks_mut(self.inks)) {
            table.separate(colour, recipe);
        }
        let percent = |(row, ink): (usize, usize)| (100.0 * amounts[row * self.inks + ink]).clamp(0.0, 100.0);
        let printed =
            self.predictor.colours(Array2::from_shape_fn((colours.len(), self.inks), percent).view())?;
        Ok(printed.rows().into_iter().map(|row| Lab([row[0], row[1], row[2]])).collect())
    }

    /// By how many ΔE00 the colorimetric print of each colour misses it.
    fn misses(&self, colours: &[Lab]) -> Result<Vec<f64>> {
        let printed = self.print(&self.separations.colorimetric, colours)?;
        let miss = |(colour, print): (&Lab, Lab)| colour.delta_e00(self.separations.medium.relative(print));
        Ok(colours.iter().zip(printed).map(miss).collect())
    }
}

/// `work` for a few thousand items at a time, on all threads.
fn in_parts<I: Sync, T: Send>(
    items: &[I],
    control: &Control,
    work: impl Fn(&[I]) -> Result<Vec<T>> + Sync,
) -> Result<Vec<T>> {
    const ITEMS_IN_A_PART: usize = 4096;
    let parts = Vec::from_iter(items.chunks(ITEMS_IN_A_PART));
    let each = parallel::all(parallel::map(&parts, |part| control.check().and_then(|()| work(part))))?;
    Ok(each.into_iter().flatten().collect())
}

/// A covered pixel is a pale grey, so that the picture can be recognised. Any other runs from amber at the
/// tolerance to a dark red at five times that.
fn on_the_map(colour: Lab, tolerances: f64) -> [u8; 3] {
    const GREY_OF_BLACK: f64 = 150.0;
    const NEAR: [f64; 3] = [255.0, 190.0, 0.0];
    const FAR: [f64; 3] = [150.0, 0.0, 20.0];
    const FAR_TOLERANCES: f64 = 5.0;
    if tolerances <= 1.0 {
        return [(GREY_OF_BLACK + colour.0[0]) as u8; 3];
    }
    let share = ((tolerances - 1.0) / (FAR_TOLERANCES - 1.0)).min(1.0);
    [0, 1, 2].map(|channel| (NEAR[channel] + share * (FAR[channel] - NEAR[channel])) as u8)
}

/// Shows a picture as `set` would print it under D50, and finds how much of it is within the gamut.
///
/// ```no_run
/// let set = inkset::InkSet::open(&["press"], &Default::default())?;
/// let proof = inkset::proof(&set, &inkset::Picture::open("label.png")?, &Default::default(), &Default::default())?;
/// println!("{:.0} % can be printed", 100.0 * proof.coverage);
/// proof.save("proof.png", inkset::Overwrite::Refuse)?;
/// # Ok::<(), inkset::Error>(())
/// ```
pub fn proof(set: &InkSet, picture: &Picture, options: &ProofOptions, control: &Control) -> Result<Proof> {
    let ProofOptions { tolerance, intent } = *options;
    check_tolerance(tolerance)?;
    let (set, relit) = under_d50(set, "a proof")?;
    let predictor = Predictor::new(&set, Space::Lab)?;
    let press = Press {
        separations: Separations::of(&set, &control.part(0.0..0.8))?,
        predictor,
        inks: set.inks.len(),
    };
    control.report("Printing the picture", 0.8, "");

    let misses = in_parts(&picture.shades, control, |shades| {
        let colours = Vec::from_iter(shades.iter().map(|&(pixel, _)| picture.colour(pixel)));
        Ok(press.misses(&colours)?.into_iter().zip(shades.iter().map(|&(_, count)| count)).collect())
    })?;

    let is_too_dark = |(&(pixel, count), &(miss, _)): (&(Pixel, f64), &(f64, f64))| {
        (miss > tolerance && picture.colour(pixel).0[0] < press.separations.black(), count)
    };
    let too_dark = weighted_share(picture.shades.iter().zip(&misses).map(is_too_dark));

    let viewing = Viewing::new(&set.conditions)?;
    let on_screen = |colour: Lab| viewing.srgb(colour.to_xyz(viewing.white));
    let Separations { perceptual, colorimetric, .. } = &press.separations;
    let shown = if intent == Intent::Perceptual { perceptual } else { colorimetric };
    let pixels: Vec<[[u8; 3]; 3]> = in_parts(&picture.preview.pixels, control, |pixels| {
        let colours =
            Vec::from_iter(pixels.iter().map(|pixel| pixel.map_or(WHITE, |own| picture.colour(own))));
        let (prints, misses) = (press.print(shown, &colours)?, press.misses(&colours)?);
        let panels = |own: usize| {
            let tolerances = if pixels[own].is_some() { misses[own] / tolerance } else { 0.0 };
            [on_screen(colours[own]), on_screen(prints[own]), on_the_map(colours[own], tolerances)]
        };
        Ok((0..pixels.len()).map(panels).collect())
    })?;
    let panel = |place: usize| Image {
        width: picture.preview.width,
        pixels: pixels.iter().map(|own| own[place]).collect(),
    };

    let warnings = [&press.separations.warnings[..], relit.as_slice(), &picture.warnings].concat();
    Ok(Proof {
        name: set.name.clone(),
        picture: picture.name.clone(),
        pixels: misses.iter().map(|&(_, count)| count as usize).sum(),
        coverage: weighted_share(misses.iter().map(|&(miss, count)| (miss <= tolerance, count))),
        too_dark,
        tolerance,
        delta_e00: ErrorSummary::of_counted(misses)
            .ok_or_else(|| Error::input("the picture has no pixels"))?,
        intent,
        note: phrases::SCREEN_LIMITS,
        inks: set.names(),
        basis: set.basis(),
        warnings: sentences(&warnings),
        warning_details: warnings,
        panels: [0, 1, 2].map(panel),
    })
}
