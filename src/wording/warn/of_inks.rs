//! Warnings about a set's inks.

use crate::wording::option_name::{CALIBRATION, PROCESS, SUBSTRATE, TWO_CONSTANT};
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
    no_value_for_a_rule(column: &str, rule: &str) => "left out, for want of a value under {column} that the rule \
        {rule} can use";
    keeps_its_gloss(substrate: &str) => "measured on another paper, and stored with that paper's surface, so the \
        gamut is too large; give {substrate} as {SUBSTRATE} to move it in full";
    estimated_under_another_light(under: &str, now: &str) => "its spectra were estimated from colours for \
        {under}°, so its colours for {now}° are a guess; measure spectra to know them";
}

warnings! {
    tinted_white(x: f64, y: f64) => "all lights at full are far from white (x {x:.3}, y {y:.3}), and no eye \
        adapts to that in full; balance them by their strengths";
    coloured_illuminant(illuminant: &str, x: f64, y: f64) => "the light \"{illuminant}\" is far from white (x \
        {x:.3}, y {y:.3}), and no eye adapts to it in full. CIECAM02 fails under such a light: J, a and b may be 0 \
        or far too large, and so may volumes";
    blank_divided_out(sample: &str) => "\"{sample}\" is taken as the blank, and divided out of the other layers";
    illuminant_of_lights() => "lights are seen on their own white, so another illuminant bears only on samples that \
        reflect";
}

// Of their kind of printing. `fitting` is the process that the readings do fit.
warnings! {
    solids_never_get_dark(darkest_percent: f64, process: &str, fitting: &str) => "no solid reflects under \
        {darkest_percent:.1} %, which is lighter than on any {process} print that we know. Unless these inks are \
        all pale, use {PROCESS} {fitting}";
    solids_are_pale(darkest_percent: f64, process: &str) => "no solid reflects under {darkest_percent:.1} %, so \
        these inks are paler than those of any print that we know, and the {process} process is untried for them";
    solids_are_too_dark(darkest_percent: f64, process: &str, fitting: &str) => "a solid reflects only \
        {darkest_percent:.1} %, which is darker than on any {process} print that we know. For the paper that it \
        was measured on, use {PROCESS} {fitting}; to move the inks onto another, use {SUBSTRATE}";
    process_is_for_another_paper(substrate: &str, process: &str, fitting: &str) => "on {substrate} the solids \
        have the surface of {fitting} paper, but the process is for {process}; use {PROCESS} {fitting}";
    tints_look_like_dye(process: &str, fitting: &str) => "the tints look like a thinned dye, and not like the dots \
        of {process} printing; use {PROCESS} {fitting}, or premixed. One 50 % tint of a strong colour settles this";
    tints_look_like_dots(fitting: &str) => "the tints look like dots, and not like ink that has run together on \
        cloth; use {PROCESS} {fitting}";
    surface_is_kept(substrate: &str, from: &str) => "a spectrum does not tell the surface of {substrate}, so the \
        inks are assumed to keep that of {from} paper; if it is of another kind, name that with {PROCESS}";
    surface_is_assumed(substrate: &str, from: &str, to: &str) => "inks from {from} paper are assumed to take the \
        surface of {to} paper on {substrate}, since that is its kind of printing";
    fit_is_for_another_paper(fitted: &str, process: &str) => "the set was fitted on {fitted} paper, so the built-in \
        {process} process is used in place of its own";
    moved_from_matte(from: &str) => "no solid gets dark, so the inks are assumed to have been measured on {from} \
        paper, and are moved from that surface";
}
