//! From recipes to spectra and colours.

pub(super) mod drift;
pub(super) mod predictor;
pub(super) mod sensitivity;
