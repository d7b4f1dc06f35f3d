//! The list of models. A new one is a file, a variant here, and its line in each `match`.

use super::definition::Definition;
use super::{Parameter, film, single_constant};
use crate::text::{Named, named_enum};

named_enum! {
    /// How the absorption of inks adds up.
    pub enum Model {
        /// Kubelka-Munk with one constant, K/S = (1 − R)² / 2R: for inks that are mixed before they are
        /// applied.
        #[default]
        SingleConstant = "single-constant",
        /// A non-scattering film with Saunderson's corrections, for inks that are printed one over another.
        Film = "film",
    }
}

impl Model {
    /// The model of a printed chart that has no overprints to choose one by.
    pub(crate) const FOR_PRINTS: Self = Self::Film;

    pub(crate) fn definition(self) -> &'static Definition {
        match self {
            Self::SingleConstant => &single_constant::DEFINITION,
            Self::Film => &film::DEFINITION,
        }
    }

    /// The model under which a search's winner is challenged.
    pub(crate) fn rival(self) -> Self {
        match self {
            Self::SingleConstant => Self::Film,
            Self::Film => Self::SingleConstant,
        }
    }

    /// The parameters of every model that an ink may have its own value of.
    pub(crate) fn ink_parameters() -> impl Iterator<Item = &'static Parameter> {
        let all = Self::ALL.iter().flat_map(|model| model.definition().parameters);
        all.filter(|parameter| parameter.by_ink)
    }
}
