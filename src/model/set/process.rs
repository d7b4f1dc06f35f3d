//! A way of printing: the mixing model, its parameters, and how well it was found to hold.

use crate::error::Result;
use crate::model::mixing::Rival;
use crate::model::mixing::halftone::{self};
use crate::model::{Model, Parameter, Parameters, Printing, Support};

/// Who has said how the inks are used. It changes no colour, so it tells no two processes apart.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Stated {
    #[default]
    No,
    /// Only a built-in substrate, which a model that is named later overrules.
    BySubstrate,
    Yes,
}

impl PartialEq for Stated {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A fitted gamut against that of its own chart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ChartErrors {
    pub model: Model,
    pub volume_error_percent: f64,
    pub mismatch_percent: f64,
}

/// The error of each model on overprints that it was not fitted to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Validation {
    pub chart: String,
    pub overprints: usize,
    /// The inks that the chart was printed with.
    pub inks: Vec<String>,
    /// The mean ΔE00 of each model that was tried.
    pub errors: Vec<(Model, f64)>,
    /// Release 1 did not record it.
    pub support: Option<Support>,
    /// The kind of printing that the chart's paper and solids look like.
    pub printing: Option<Printing>,
    pub gamut: Option<ChartErrors>,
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
    /// Whether an ink without measured tints is printed as dots, and not thinned.
    pub is_halftone: bool,
    /// The built-in process that it started from.
    pub kind: Printing,
    pub validation: Option<Validation>,
    pub stated: Stated,
}

impl Process {
    pub fn built_in(kind: Printing) -> Self {
        let model = match kind {
            Printing::Lights => Model::FOR_LIGHTS,
            _ if kind.prints_dots() => Model::FOR_PRINTS,
            _ => Model::default(),
        };
        let (parameters, is_halftone) = (kind.parameters(), kind.prints_dots());
        // The model alone says that they are lights.
        let kind = if kind == Printing::Lights { Printing::default() } else { kind };
        Self { model, parameters, is_halftone, kind, validation: None, stated: Stated::Yes }
    }

    /// The built-in process that this one equals, if any.
    pub fn as_built_in(&self) -> Option<Printing> {
        [self.kind, Printing::Lights].into_iter().find(|&printing| *self == Self::built_in(printing))
    }

    /// The real presses of a kind of printing, each with the name of its chart.
    pub fn presses_of(kind: Printing) -> Vec<(&'static str, Self)> {
        let dots = Self::built_in(if kind.prints_dots() { kind } else { Printing::Halftone });
        kind.presses().map(|(chart, parameters)| (chart, Self { parameters, ..dots.clone() })).collect()
    }

    /// The other model, or other value, under which a winner that no press prints is challenged.
    pub fn rival(&self) -> Self {
        let mut rival = self.clone();
        match self.model.definition().rival {
            Rival::Model(model) => rival.model = model,
            Rival::OtherValue(parameter, value) => {
                let is_taken = self.parameters.value(parameter) == value;
                rival.set_nearest(parameter, if is_taken { parameter.default } else { value });
            }
        }
        rival
    }

    pub fn is_stated(&self) -> bool {
        !matches!(self.stated, Stated::No)
    }

    /// Those that have an effect.
    pub fn parameters_in_use(&self) -> impl Iterator<Item = &'static Parameter> + use<> {
        let of_dots = if self.is_halftone { halftone::PARAMETERS } else { &[] };
        self.model.definition().parameters.iter().chain(of_dots)
    }

    /// The value is brought within the parameter's bounds.
    pub fn set_nearest(&mut self, parameter: &Parameter, value: f64) {
        self.parameters.give_nearest(parameter, value);
        self.forget_default(parameter);
    }

    pub fn set(&mut self, parameter: &Parameter, value: f64) -> Result<()> {
        self.parameters.give(parameter, value)?;
        self.forget_default(parameter);
        Ok(())
    }

    /// Two processes are equal whether or not a default was spelt out.
    fn forget_default(&mut self, parameter: &Parameter) {
        if self.parameters.value(parameter) == parameter.default {
            self.parameters.forget(parameter);
        }
    }
}
