//! What a model needs to know of a set.

use crate::color::Spectrum;
use crate::model::{Ink, Parameter, Parameters};
use std::borrow::Cow;

/// Inks on a substrate, with the parameters of their process.
#[derive(Clone, Copy)]
pub(crate) struct Materials<'a> {
    pub substrate: &'a Spectrum,
    pub inks: &'a [Ink],
    pub parameters: &'a Parameters,
    /// Whether an ink without measured tints is printed as dots, and not thinned.
    pub is_halftone: bool,
}

impl<'a> Materials<'a> {
    /// What the ink was measured on.
    pub fn paper_of(self, ink: &'a Ink) -> &'a Spectrum {
        ink.measured_on.as_ref().unwrap_or(self.substrate)
    }

    /// The ink with the surface that the substrate gives it.
    pub fn as_printed<'ink>(self, ink: &'ink Ink) -> Cow<'ink, Ink> {
        match (&ink.moved, &ink.measured_on) {
            (Some(moved), Some(paper)) if moved.changes_the_surface() => {
                Cow::Owned(moved.applied_to(ink, paper, self.substrate))
            }
            _ => Cow::Borrowed(ink),
        }
    }

    /// The ink's own value of a parameter, or else the process's.
    pub fn value_for(self, ink: &Ink, parameter: &Parameter) -> f64 {
        ink.parameters.given(parameter).unwrap_or(self.parameters.value(parameter))
    }
}
