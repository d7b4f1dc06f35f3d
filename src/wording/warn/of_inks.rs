//! Warnings about a set's inks.

use crate::wording::option_name::{CALIBRATION, TWO_CONSTANT};
use crate::wording::warning::{warnings, warnings_of_inks};

warnings_of_inks! {
    fluorescent() => "fluorescent (reflects more than 100 % and more than its paper); no model here covers \
        that, so its colours are underestimated";
    reflects_nothing() => "it reflects nothing at all; was the reading a failure?";
    emits_nothing() => "no light at any visible wavelength";
    namesake() => "the set has an ink of that name with another spectrum, so both are kept, and this one is \
        named after its source";
    measured_as_a_layer() => "absorbance or transmittance tells of a layer, so its print is computed as that \
        layer on the substrate. How strong a real print is depends on its thickness";
    no_bare_black() => "the black under it was not measured bare, and is taken to reflect nothing, so its \
        scattering is overestimated; measure the black, and call it \"Paper over black\"";
    darker_than_surface(model: &str) => "darker than the {model} model's surface reflection allows, so it is \
        predicted too light";
    lighter_than_its_ground(model: &str) => "lighter than its substrate or a black under it, so it scatters \
        light. The {model} model knows only absorption, and gets its mixtures and the gamut wrong; use \
        {TWO_CONSTANT}";
    assumed_transparent() => "one reading cannot tell K from S, so it is assumed not to scatter. Measure it \
        over black too, or fit the mixtures from {CALIBRATION}";
    assumed_opaque() => "one reading cannot tell K from S, so it is assumed to hide, being lighter than its \
        substrate. Measure it over black and white, or fit the mixtures from {CALIBRATION}";
    assumed_to_hide_only_just() => "it hides black and white, which tells only K/S, so it is assumed to hide \
        only just, and may be stronger in mixtures. Measure a thinner layer, or fit the mixtures from \
        {CALIBRATION}";
    assumed_typical_scattering() => "the fitted chart cannot tell its K from its S, so a typical S is assumed. \
        Measure it over black, or fit the mixtures from {CALIBRATION}";
    estimated_under_another_light(under: &str, now: &str) => "its spectra were estimated from colours for \
        {under}°, so its colours for {now}° are a guess; measure spectra to know them";
}

warnings! {
    tinted_white(x: f64, y: f64) => "all lights at full are far from white (x {x:.3}, y {y:.3}), and no eye \
        adapts to that in full; balance them by their strengths";
    blank_divided_out(sample: &str) => "\"{sample}\" is taken as the blank, and divided out of the other layers";
    illuminant_of_lights() => "lights are seen on their own white, so --illuminant bears only on samples that \
        reflect";
}
