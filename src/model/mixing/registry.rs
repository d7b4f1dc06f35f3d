//! The list of models. A new one is a file, a variant of `Model`, and its line in the `match` here.

use super::definition::{Definition, Model};
use super::{additive, film, single_constant, two_constant};
use crate::model::Parameter;
use crate::wording::Named;

impl Model {
    /// The model of a printed chart that has no overprints to choose one by.
    pub(crate) const FOR_PRINTS: Self = Self::Film;
    /// That of inks which come with K and S, or with readings over black.
    pub(crate) const FOR_CONSTANTS: Self = Self::TwoConstant;
    pub(crate) const FOR_LIGHTS: Self = Self::Additive;

    pub(crate) fn definition(self) -> &'static Definition {
        match self {
            Self::SingleConstant => &single_constant::DEFINITION,
            Self::Film => &film::DEFINITION,
            Self::TwoConstant => &two_constant::DEFINITION,
            Self::Additive => &additive::DEFINITION,
        }
    }

    /// The parameters of every model that an ink may have its own value of.
    pub(crate) fn ink_parameters() -> impl Iterator<Item = &'static Parameter> {
        let all = Self::ALL.iter().flat_map(|model| model.definition().parameters);
        all.filter(|parameter| parameter.by_ink)
    }
}
