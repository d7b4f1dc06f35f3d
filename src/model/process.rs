//! A way of printing: the mixing model, its parameters, and how well it was found to hold.

use super::Model;
use super::mixing::{Parameter, Parameters};
use crate::error::Result;

/// The error of each model on overprints that it was not fitted to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Validation {
    pub chart: String,
    pub overprints: usize,
    /// The inks that the chart was printed with.
    pub inks: Vec<String>,
    /// The mean ΔE00 of each model that was tried.
    pub errors: Vec<(Model, f64)>,
}

impl Validation {
    pub fn error_of(&self, model: Model) -> Option<f64> {
        self.errors.iter().find_map(|&(tried, error)| (tried == model).then_some(error))
    }
}

/// What is known of a way of printing, apart from its inks.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Process {
    pub model: Model,
    /// Those of every model, so that a change of model loses none.
    pub parameters: Parameters,
    pub validation: Option<Validation>,
}

impl Process {
    pub fn set(&mut self, parameter: &Parameter, value: f64) -> Result<()> {
        self.parameters.give(parameter, value)?;
        // Two processes are equal whether or not a default was spelt out.
        if value == parameter.default {
            self.parameters.forget(parameter);
        }
        Ok(())
    }
}
