//! From a colour or a spectrum back to a recipe.

pub(super) mod equal_recipes;
pub(super) mod invert;
pub(super) mod spectral_match;
