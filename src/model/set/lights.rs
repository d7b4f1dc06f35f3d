//! A set whose primaries are lights: it has no substrate, and a white of its own.

use crate::color::{Conditions, White};
use crate::error::{Result, bail, ensure};
use crate::model::{Ink, InkSet, Printing, Process, Substrate};
use crate::wording::option_name::ADDITIVE;
use crate::wording::{Warning, warn};

impl InkSet {
    /// A set under [`Model::Additive`](crate::Model). Each ink's solid is the emission of a light at full,
    /// all in one unit.
    ///
    /// ```
    /// use inkset::{Ink, InkSet, Spectrum};
    ///
    /// let nm: Vec<f64> = (38..=73).map(|band| f64::from(band) * 10.0).collect();
    /// let led = |peak: f64| {
    ///     let power: Vec<f64> = nm.iter().map(|nm| (-((nm - peak) / 20.0).powi(2)).exp()).collect();
    ///     Spectrum::new(&nm, &power).map(|spectrum| Ink::new(format!("{peak} nm"), spectrum))
    /// };
    /// let lamp = InkSet::of_lights("lamp", vec![led(450.0)?, led(535.0)?, led(620.0)?])?;
    /// let white = &inkset::predict_amounts(&lamp, &[vec![100.0; 3]])?.patches[0];
    /// assert!((white.lab.0[0] - 100.0).abs() < 1e-6);
    /// # Ok::<(), inkset::Error>(())
    /// ```
    pub fn of_lights(name: impl Into<String>, lights: Vec<Ink>) -> Result<Self> {
        Self::on(
            name.into(),
            Substrate::none(),
            lights.into_iter().map(|light| Ink { is_light: true, ..light }).collect(),
        )
    }

    pub(crate) fn emits(&self) -> bool {
        self.process.model.definition().emits
    }

    /// Its conditions; for lights, with their own white in place of the illuminant.
    pub(crate) fn seen_under(&self) -> Conditions {
        if self.emits() {
            self.conditions.of_lights(self.mixer().all_at_full())
        } else {
            self.conditions.for_prints()
        }
    }

    pub(crate) fn white(&self) -> Option<White> {
        Some(White::of(&self.emits().then(|| self.viewing())?.ok()?))
    }

    pub(crate) fn tinted_white_warning(&self) -> Option<Warning> {
        self.white()
            .filter(|white| white.is_tinted())
            .map(|white| warn::tinted_white(white.xy[0], white.xy[1]))
    }

    pub(crate) fn warnings_of_lights(&self) -> Vec<Warning> {
        let dark = warn::emits_nothing(&self.names_where(|light| light.solid.peak() <= 0.0));
        self.notes.iter().cloned().chain(dark).chain(self.tinted_white_warning()).collect()
    }

    /// `job` is what cannot be done with lights.
    pub(crate) fn check_printed(&self, job: &str) -> Result<()> {
        ensure!(!self.emits(), "{job} is for inks, and these are lights");
        Ok(())
    }

    /// Lights go with their model, and with nothing of a print.
    pub(super) fn check_lights(&self) -> Result<()> {
        let model = self.process.model;
        match self.inks.iter().chain(&self.candidates).find(|ink| ink.is_light != self.emits()) {
            Some(Ink { name, is_light: true, .. }) => {
                bail!("\"{name}\" is a light, which the {model} model cannot mix; lights need {ADDITIVE}")
            }
            Some(Ink { name, .. }) => {
                bail!("\"{name}\" is an ink, and the {model} model needs the emission spectra of lights")
            }
            None => {}
        }
        ensure!(!self.emits() || self.substrate.spectrum.peak() == 0.0, "lights have no substrate");
        ensure!(!self.emits() || !self.process.is_halftone, "lights are not printed as halftones");
        Ok(())
    }
}

impl Process {
    /// That which `inks` have before anybody names one.
    pub(super) fn first_for(inks: &[Ink]) -> Self {
        let are_lights = inks.first().is_some_and(|ink| ink.is_light);
        if are_lights { Self::built_in(Printing::Lights) } else { Self::default() }
    }
}
