//! A way of printing: the mixing model, its parameters, and how well it was found to hold.

use crate::error::Result;
use crate::model::mixing::Rival;
use crate::model::mixing::film::{INTERNAL, SURFACE, TRAPPING};
use crate::model::mixing::halftone::{self, MATTE, YULE_NIELSEN};
use crate::model::{Model, Parameter, Parameters, Support};
use crate::wording::named_enum;

named_enum! {
    /// A built-in process, for inks of which only the solids were measured.
    pub enum Printing {
        /// The inks are mixed before they are applied. An amount is a concentration.
        #[default]
        Premixed = "premixed",
        /// The inks are printed as dots, one over another. An amount is a dot area.
        Halftone = "halftone",
        /// The primaries are lights. An amount is a share of the full emission.
        Lights = "lights",
    }
}

/// Chosen on real prints, by `benches/halftone.rs`.
const TYPICAL_PRESS: [(&Parameter, f64); 5] =
    [(&SURFACE, 0.011), (&INTERNAL, 0.05), (&TRAPPING, 0.15), (&YULE_NIELSEN, 2.0), (&MATTE, 2.0)];
/// As far from that as a real print was: about what FOGRA51 fits.
const OTHER_PRESS: [(&Parameter, f64); 5] =
    [(&SURFACE, 0.017), (&INTERNAL, 0.1), (&TRAPPING, 0.03), (&YULE_NIELSEN, 1.5), (&MATTE, 2.0)];

/// Whether anybody has said how the inks are used. It changes no colour, so it tells no two processes apart.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stated(pub bool);

impl PartialEq for Stated {
    fn eq(&self, _: &Self) -> bool {
        true
    }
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
    pub validation: Option<Validation>,
    pub stated: Stated,
}

impl Process {
    pub fn built_in(printing: Printing) -> Self {
        match printing {
            Printing::Premixed => Self { stated: Stated(true), ..Self::default() },
            Printing::Halftone => Self::press(TYPICAL_PRESS),
            Printing::Lights => Self { model: Model::FOR_LIGHTS, stated: Stated(true), ..Self::default() },
        }
    }

    fn press(values: [(&Parameter, f64); 5]) -> Self {
        let mut press =
            Self { model: Model::FOR_PRINTS, is_halftone: true, stated: Stated(true), ..Self::default() };
        for (parameter, value) in values {
            press.set_nearest(parameter, value);
        }
        press
    }

    /// The built-in process that this one equals, if any.
    pub fn as_built_in(&self) -> Option<Printing> {
        [Printing::Premixed, Printing::Halftone, Printing::Lights]
            .into_iter()
            .find(|&printing| *self == Self::built_in(printing))
    }

    /// The process under which a search's winner is challenged: another press, or else another model.
    pub fn rival(&self) -> Self {
        match (self.is_halftone && !self.model.definition().scatters, self.as_built_in()) {
            (true, Some(_)) => Self::press(OTHER_PRESS),
            (true, None) => Self::press(TYPICAL_PRESS),
            (false, _) => {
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
        }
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
