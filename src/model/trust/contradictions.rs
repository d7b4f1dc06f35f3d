//! Where the readings contradict the process, and what a move had to assume.

use crate::model::set::readings::TintShape;
use crate::model::{Ink, InkSet, Printing};
use crate::wording::{Warning, warn};

impl InkSet {
    /// It names the process that fits.
    pub(super) fn contradiction(&self) -> Option<Warning> {
        if self.process.kind == Printing::Textile {
            let fitting = self.kind_by_readings().unwrap_or(Printing::Halftone).kind_name();
            return (self.tint_shape() == Some(TintShape::Dots)).then(|| warn::tints_look_like_dots(fitting));
        }
        let press = self.kind_of_press().filter(|_| !self.process.model.definition().scatters)?;
        // A fit has learnt the tints of its own inks, whatever their shape.
        if self.process.validation.is_none() && self.tint_shape() == Some(TintShape::Dye) {
            return Some(warn::tints_look_like_dye(press.kind_name(), Printing::Textile.kind_name()));
        }
        if let Some(moved) = self.inks.iter().find_map(|ink| ink.moved) {
            return (moved.to != press.by_paper()).then(|| {
                warn::process_is_for_another_paper(
                    &self.substrate.name,
                    press.kind_name(),
                    moved.to.kind_name(),
                )
            });
        }
        let is_charted =
            |ink: &Ink| self.process.validation.as_ref().is_some_and(|chart| chart.inks.contains(&ink.name));
        let fitting = self.kind_by_readings();
        if self.readings_allow(press) || fitting == Some(press.by_paper()) || self.inks.iter().any(is_charted)
        {
            return None;
        }
        let darkest = self.darkest_reading()?;
        let (percent, process) = (100.0 * darkest, press.kind_name());
        Some(match fitting {
            None => warn::solids_are_pale(percent, process),
            Some(fitting) if darkest > press.paper()?.darkest[1] => {
                warn::solids_never_get_dark(percent, process, fitting.kind_name())
            }
            Some(fitting) => warn::solids_are_too_dark(percent, process, fitting.kind_name()),
        })
    }

    /// Whether it was stored on a built-in paper that is not coated, and without that paper's surface.
    pub(super) fn keeps_its_gloss(&self, ink: &Ink) -> bool {
        let is_matte = self.substrate.printing().is_some_and(|kind| kind != Printing::Halftone);
        is_matte && ink.measured_on.is_some() && ink.moved.is_none()
    }

    pub(super) fn warnings_of_printing(&self) -> Vec<Warning> {
        let mut warnings = Vec::from_iter(self.contradiction());
        if self.process.model.definition().scatters {
            return warnings;
        }
        let substrate = &self.substrate.name;
        warnings.extend(warn::keeps_its_gloss(&self.names_where(|ink| self.keeps_its_gloss(ink)), substrate));
        let Some(moved) = self.inks.iter().find_map(|ink| ink.moved) else { return warnings };
        let (from, to) = (moved.from.kind_name(), moved.to.kind_name());
        match (self.substrate.printing(), moved.changes_the_surface()) {
            (None, false) => warnings.push(warn::surface_is_kept(substrate, from)),
            (None, true) => warnings.push(warn::surface_is_assumed(substrate, from, to)),
            (Some(_), _) => {
                warnings.extend((moved.from != Printing::Halftone).then(|| warn::moved_from_matte(from)))
            }
        }
        warnings
    }
}
