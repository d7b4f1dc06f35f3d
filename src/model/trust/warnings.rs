//! What a user should know of a set's inks before trusting any result.

use crate::model::mixing::drawdown::{Assumption, IDEAL_BLACK, LayerRamp};
use crate::model::{Ink, InkSet, Origin};
use crate::wording::{Named, Warning, sentences, warn};

impl InkSet {
    /// What a user should know before trusting results: assumptions made on reading, and inks
    /// that the model cannot represent.
    pub fn warnings(&self) -> Vec<String> {
        sentences(&self.warning_details())
    }

    /// Each of [`Self::warnings`] as a value.
    pub fn warning_details(&self) -> Vec<Warning> {
        /// A lower floor changes no colour.
        const VISIBLE_FLOOR: f64 = 1e-3;
        const CLEARLY_UNDER: f64 = 0.8;
        if self.emits() {
            return self.warnings_of_lights();
        }
        let formula = (self.process.model.definition().formula)(self.materials());
        let too_dark = |ink: &Ink| {
            let floor = formula.darkest_reflectance(self.materials(), ink);
            floor > VISIBLE_FLOOR && self.materials().as_printed(ink).solid.darkest() < CLEARLY_UNDER * floor
        };
        let model = self.process.model;
        let problems = [
            warn::fluorescent(&self.names_where(|ink| self.glows(ink))),
            warn::reflects_nothing(&self.names_where(|ink| ink.solid.peak() <= 0.0)),
            warn::darker_than_surface(&self.names_where(too_dark), model.name()),
            warn::measured_as_a_layer(&self.names_where(|ink| ink.origin == Origin::Layer)),
            self.other_light_warning(),
            self.conditions.illuminant_warning(),
        ];
        let mut warnings = self.notes.clone();
        warnings.extend(problems.into_iter().flatten().chain(self.warnings_of_printing()));
        if model.definition().scatters {
            warnings.extend(self.assumptions());
        } else {
            let lighter = self.names_where(|ink| self.lightens(ink));
            warnings.extend(warn::lighter_than_its_ground(&lighter, model.name()));
        }
        warnings
    }

    fn glows(&self, ink: &Ink) -> bool {
        /// Reflectance this far out of range is instrument noise.
        const NOISE: f64 = 0.02;
        let mut bands = ink.solid.0.iter().zip(self.paper_of(ink).0);
        bands.any(|(&solid, paper)| solid > 1.0 + NOISE / 2.0 && solid > paper + NOISE)
    }

    /// Whether it is clearly lighter than a ground that it was measured on, or by its constants would be.
    fn lightens(&self, ink: &Ink) -> bool {
        /// A solid with this S reflects about a tenth over black.
        const CLEAR_SCATTERING: f64 = 0.3;
        let black = ink.over_black_at(0.0).unwrap_or(&IDEAL_BLACK);
        let mut layers = ink.constants.iter().flat_map(|given| &given.layers);
        ink.solid.is_clearly_lighter_than(self.paper_of(ink)) && !self.glows(ink)
            || ink.over_black_at(100.0).is_some_and(|solid| solid.is_clearly_lighter_than(black))
            || layers.any(|layer| layer.scattering > CLEAR_SCATTERING.max(layer.absorption))
    }

    /// What was assumed of the inks' scattering, and what to measure.
    fn assumptions(&self) -> Vec<Warning> {
        use Assumption::{Hides, NotInChart, Opaque, Transparent};
        let assumed: Vec<Option<Assumption>> =
            self.inks.iter().map(|ink| LayerRamp::of(self.materials(), ink).assumption).collect();
        let warning = |assumption: Assumption| {
            let inks = self.inks.iter().zip(&assumed).filter(|(_, own)| **own == Some(assumption));
            let names: Vec<String> = inks.map(|(ink, _)| ink.name.clone()).collect();
            match assumption {
                Transparent => warn::assumed_transparent(&names),
                Opaque => warn::assumed_opaque(&names),
                Hides => warn::assumed_to_hide_only_just(&names),
                NotInChart => warn::assumed_typical_scattering(&names),
            }
        };
        let lacks_ground = |ink: &Ink| {
            ink.constants.is_none() && !ink.over_black.is_empty() && ink.over_black_at(0.0).is_none()
        };
        let of_ground = warn::no_bare_black(&self.names_where(lacks_ground));
        [Opaque, Hides, Transparent, NotInChart].into_iter().filter_map(warning).chain(of_ground).collect()
    }

    /// Many spectra share a colour under one light, and part under another.
    fn other_light_warning(&self) -> Option<Warning> {
        let now = self.conditions.colorimetry();
        let other = |ink: &Ink| ink.estimated_under.clone().filter(|under| !under.eq_ignore_ascii_case(&now));
        let under = self.inks.iter().find_map(other)?;
        warn::estimated_under_another_light(&self.names_where(|ink| other(ink).is_some()), &under, &now)
    }
}
