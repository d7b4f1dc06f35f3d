//! The phrases that results carry beside their warnings: labels, advice and verdicts.

use crate::wording::option_name::{CALIBRATION, COUNT, FIT, GAPS};
use crate::wording::{counted, grouped};
use std::fmt::Display;

// Of files.

// Of predictions.

pub(crate) const THREE_PARTS_HAVE_NO_VOLUME: &str = "three inks that sum to 100 % have no volume: \
    their colours lie on a surface. A volume needs four in a patch";

pub(crate) fn sampling(method: impl Display, segments: usize, steps: Option<usize>) -> String {
    let steps = steps.map(|steps| format!(", {steps} steps")).unwrap_or_default();
    format!("{method}, {segments} × {segments} segments{steps}")
}

pub(crate) fn print_a_calibration(inks: usize, could_be_dye: bool) -> String {
    /// Six steps of each ramp, and as many overprints.
    const PATCHES_AN_INK: usize = 12;
    let count = (PATCHES_AN_INK * inks).clamp(60, 240);
    let tint = if could_be_dye { " Even one 50 % tint tells dots from dye." } else { "" };
    format!("Measure the patches of {CALIBRATION} with {COUNT} {count}, and run {FIT}.{tint}")
}

pub(crate) fn print_the_gaps() -> String {
    format!("Measure the patches of {GAPS} with {COUNT} 60, and run {FIT} on both charts.")
}

// Of checks.

/// The distances are the farthest that each search got outside the refined boundary.
pub(crate) fn verdict(passed: bool, tolerance: f64, sampled: f64, climbs: usize, climbed: f64) -> String {
    let outcome = if passed {
        "Passed: the refined boundary holds within"
    } else {
        "Failed: the refined boundary misses colours by more than"
    };
    format!(
        "{outcome} the tolerance of {tolerance}; exhaustive sampling got at most {sampled:.2} outside it, \
         and {climbs} independent climbs {climbed:.2}."
    )
}

// Of choices.

pub(crate) fn on_real_presses(count: usize, kind: &str, worst: &str) -> String {
    format!("{count} real {kind} {} (worst: {worst})", if count == 1 { "press" } else { "presses" })
}

pub(crate) const UNDER_ANOTHER_SURFACE: &str = "another internal reflection k₂";

pub(crate) fn under_varied_strengths(share: f64) -> String {
    format!("ink strengths ±{:.0} %", 100.0 * share)
}

pub(crate) fn under_illuminant(name: &str) -> String {
    format!("illuminant {name}")
}

pub(crate) fn under_model(model: impl Display, lacks_fit: bool) -> String {
    format!("the {model} model{}", if lacks_fit { " (not fitted)" } else { "" })
}

pub(crate) fn best_so_far(inks: &[&str], figure: &str) -> String {
    format!("about {figure}: {}", inks.join(", "))
}

pub(crate) const NO_BOUND_FOR_LIGHTS: &str =
    "each set of lights has its own white, so their colours cannot be tabled once";
pub(crate) const NO_BOUND_FOR_TARGETS: &str = "it is a bound on volume, and the objective is another";
pub(crate) const NO_BOUND_FOR_SUBSTRATES: &str = "its table is for one substrate";
pub(crate) const NO_BOUND_FOR_BLENDS: &str = "its table is not of parts that sum to 100 %";
pub(crate) const NO_BOUND_FOR_SCATTERING: &str = "inks that scatter reach colours that its table would miss";
pub(crate) const NO_BOUND_FOR_CHANGES: &str = "every single change to the set is tried anyway";
pub(crate) const NO_BOUND_IN_TIME: &str = "the search was stopped before its table was made";

pub(crate) fn gap_so_far(volume: f64, gap_percent: f64) -> String {
    format!("about {}, and no set is over {gap_percent:.1} % larger", grouped(volume))
}

// Of fits.

pub(crate) fn best_fit_so_far(delta_e00: f64) -> String {
    format!("mean ΔE00 {delta_e00:.2} so far")
}

pub(crate) fn more_inks_than_measured(most: usize) -> String {
    format!("more than {} a patch", counted(most, "ink"))
}

pub(crate) fn more_ink_than_measured(percent: f64) -> String {
    format!("far more than {percent:.0} % of ink")
}

// Of measured prints.

pub(crate) const DEFINED_GAMUT: &str = "defined, adapted by Bradford";

pub(crate) fn predicted_by(sampling: &str) -> String {
    format!("predicted: {sampling}")
}

pub(crate) fn print_is_far_off() -> String {
    format!(
        "The prediction is far from this print. Print the chart from {CALIBRATION}, measure it, and run \
         {FIT} on it."
    )
}

pub(crate) fn print_is_unrelated() -> String {
    format!(
        "These readings are very far off. Check that no patch was skipped, which shifts the rest, and that \
         no concentration was printed as a dot area. Run {FIT} on a calibration chart to teach the model \
         your press."
    )
}

// Of profiles.

pub(crate) fn of_a_profile(is_output: bool, ink_limit: Option<f64>) -> String {
    let intent = if is_output { "absolute colorimetric" } else { "on its own white" };
    let limit = ink_limit.map(|percent| format!(", within {percent:.0} % of ink")).unwrap_or_default();
    format!("ICC profile, {intent}{limit}")
}

pub(crate) const PROFILE_COPYRIGHT: &str = "Made by inkset from a model; no copyright is claimed";

pub(crate) fn profile_description(
    name: &str,
    is_modelled: bool,
    model: impl Display,
    process: &str,
) -> String {
    let spectra = if is_modelled { " from modelled spectra" } else { "" };
    format!("{name}, predicted{spectra} by the {model} model, {process}")
}

pub(crate) const FOR_THE_OTHER_OBSERVER: &str = "for the other observer";

pub(crate) fn in_another_space(space: crate::color::Space) -> String {
    format!("in {}", space.title())
}

// Of pictures.

pub(crate) const SCREEN_LIMITS: &str = "The screen limits what can be seen: the print is clipped to sRGB, so its strongest \
    cyans, greens and oranges may look duller here than on paper.";
