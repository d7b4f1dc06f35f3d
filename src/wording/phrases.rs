//! The sentences that results carry: warnings, advice and verdicts. The jobs and the model decide which
//! apply.

use crate::model::Basis;
use crate::model::mixing::drawdown::Assumption;
use crate::wording::option_name::{
    CALIBRATION, FIT, GAPS, HALFTONE, INK_LIMIT, PRINTED, SELECT, SUM_TO_100, TWO_CONSTANT,
};
use crate::wording::{counted, grouped, some_of};
use std::fmt::Display;

// Of inks.

pub(crate) const FLUORESCENT: &str = "fluorescent (reflects more than 100 % and more than its paper); \
    no model here covers that, so its colours are underestimated";
pub(crate) const REFLECTS_NOTHING: &str = "it reflects nothing at all; was the reading a failure?";
pub(crate) const NAMESAKE: &str = "the set has an ink of that name with another spectrum, so both \
    are kept, and this one is named after its source";
pub(crate) const MEASURED_AS_A_LAYER: &str = "absorbance or transmittance tells of a layer, so its print is \
    computed as that layer on the substrate. How strong a real print is depends on its thickness";
pub(crate) const NO_BARE_BLACK: &str = "the black under it was not measured bare, and is taken to reflect \
    nothing, so its scattering is overestimated; measure the black, and call it \"Paper over black\"";

pub(crate) fn darker_than_surface(model: impl Display) -> String {
    format!("darker than the {model} model's surface reflection allows, so it is predicted too light")
}

pub(crate) fn lighter_than_its_ground(model: impl Display) -> String {
    format!(
        "lighter than its substrate or a black under it, so it scatters light. The {model} model knows only \
         absorption, and gets its mixtures and the gamut wrong; use {TWO_CONSTANT}"
    )
}

pub(crate) fn scattering_assumed(assumption: Assumption) -> String {
    let (assumed, to_measure) = match assumption {
        Assumption::Transparent => {
            ("one reading cannot tell K from S, so it is assumed not to scatter", "it over black too")
        }
        Assumption::Opaque => (
            "one reading cannot tell K from S, so it is assumed to hide, being lighter than its substrate",
            "it over black and white",
        ),
        Assumption::Hides => (
            "it hides black and white, which tells only K/S, so it is assumed to hide only just, and may be \
             stronger in mixtures",
            "a thinner layer",
        ),
        Assumption::NotInChart => {
            ("the fitted chart cannot tell its K from its S, so a typical S is assumed", "it over black")
        }
    };
    format!("{assumed}. Measure {to_measure}, or fit the mixtures from {CALIBRATION}")
}

/// `None` if no ink has the problem.
pub(crate) fn of_inks(names: &[String], problem: &str) -> Option<String> {
    (!names.is_empty()).then(|| format!("{}: {problem}", some_of(names)))
}

// Of predictions.

pub(crate) const THREE_PARTS_HAVE_NO_VOLUME: &str = "three inks that sum to 100 % have no volume: \
    their colours lie on a surface. A volume needs four in a patch";

pub(crate) fn sampling(method: impl Display, segments: usize, steps: Option<usize>) -> String {
    let steps = steps.map(|steps| format!(", {steps} steps")).unwrap_or_default();
    format!("{method}, {segments} × {segments} segments{steps}")
}

/// `None` if all of the volume can be mixed.
pub(crate) fn hollow(volume: f64, unmixable_percent: f64) -> Option<String> {
    (unmixable_percent > 0.0).then(|| {
        format!(
            "the gamut is thin or folded, and its mesh bridges hollows: about {unmixable_percent:.0} % \
             of the enclosed colours cannot be mixed, so the true volume is nearer {}",
            grouped(volume * (1.0 - unmixable_percent / 100.0))
        )
    })
}

pub(crate) fn more_ink_than_a_press_lays(percent: f64) -> String {
    format!(
        "the boundary needs up to {percent:.0} % of ink in a patch, more than any press lays; \
         set {INK_LIMIT} to yours, such as 300"
    )
}

pub(crate) fn past_the_limits(patches: &[&str]) -> String {
    format!("past the set's limits, but predicted all the same: patch {}", some_of(patches))
}

pub(crate) const BLACK_IS_ASSUMED: &str =
    "no bare black was measured, so the patches over black are predicted on one that reflects nothing";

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

pub(crate) const NOT_EXPLAINED: &str = "there was no time to explain the winner in full";
pub(crate) const NO_BETTER_DESIGN: &str = "nothing within the bounds does as well as the set does now";

pub(crate) const UNDER_ANOTHER_PRESS: &str = "another press";
pub(crate) const UNDER_ANOTHER_SURFACE: &str = "another internal reflection k₂";

pub(crate) fn answer_is_for_premixed_inks() -> String {
    format!(
        "no model or process was named, so this answer is for premixed inks; for inks that a press prints as \
         dots, use {HALFTONE}"
    )
}

pub(crate) fn order_could_swap(rank: usize) -> String {
    format!("another order of the primaries could swap sets {rank} and {}", rank + 1)
}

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

/// `None` if all of the volume can be mixed.
pub(crate) fn ranked_without_hollows(unmixable_percent: f64) -> Option<String> {
    (unmixable_percent > 0.0).then(|| {
        format!(
            "the winner's gamut is thin or folded: about {unmixable_percent:.0} % of what its mesh encloses \
             cannot be mixed, and is left out of its volume here"
        )
    })
}

// Of patch lists.

pub(crate) fn fewer_patches(made: usize, wanted: usize) -> String {
    format!("only {made} different patches are of use at this rounding and least amount, not {wanted}")
}

pub(crate) fn list_spans_little(share: f64) -> String {
    format!(
        "the list spans only {:.0} % of the gamut; more patches, finer rounding or smaller amounts \
         would keep more",
        100.0 * share
    )
}

// Of fits.

pub(crate) const NO_OVERPRINTS: &str = "the chart has no overprints, so nothing could be validated, and \
    the model has typical parameters. Measure patches with two or more inks";
pub(crate) const ONLY_SOLID_OVERPRINTS: &str =
    "all overprints are of solids, so halftone overprints will be off by more than this";
pub(crate) const POOR_FIT: &str = "even the best model is far from this chart: check that the readings are \
    in step with the amounts, and that every ink has a column";

pub(crate) fn chart_sums_to_100() -> String {
    format!("the parts of every patch sum to 100 %; to keep results to such mixtures, set {SUM_TO_100}")
}

pub(crate) fn best_fit_so_far(delta_e00: f64) -> String {
    format!("mean ΔE00 {delta_e00:.2} so far")
}

pub(crate) fn solids_not_used(were_needed: bool) -> String {
    let reason =
        if were_needed { "none has the name or about the colour of an ink" } else { "the chart has its own" };
    format!("the solids that were supplied are not used: {reason}")
}

pub(crate) fn rare_inks(names: &[String]) -> String {
    format!(
        "the chart hardly has {}, whose colours are largely guessed; {GAPS} lists what to measure",
        some_of(names)
    )
}

pub(crate) fn estimated_under_another_light(under: &str, now: &str) -> String {
    format!(
        "its spectra were estimated from colours for {under}°, so its colours for {now}° are a guess; \
         measure spectra to know them"
    )
}

pub(crate) fn more_inks_than_measured(most: usize) -> String {
    format!("more than {} a patch", counted(most, "ink"))
}

pub(crate) fn more_ink_than_measured(percent: f64) -> String {
    format!("far more than {percent:.0} % of ink")
}

/// `gaps` name what the recipes have and the chart has not.
pub(crate) fn boundary_past_the_chart(share: f64, gaps: &[String]) -> String {
    format!(
        "{:.0} % of the boundary rests on recipes that the fitted chart says little about ({}); measure \
         those from {GAPS} and fit again, or tighten the limits",
        100.0 * share,
        some_of(gaps)
    )
}

pub(crate) const NO_GAPS: &str = "the fitted chart covers the whole boundary, so these patches only check it";

pub(crate) fn few_overprints(count: usize) -> String {
    format!("with only {}, the errors themselves are uncertain", counted(count, "overprint"))
}

// Of measured prints.

pub(crate) const DEFINED_GAMUT: &str = "defined, adapted by Bradford";

pub(crate) fn predicted_by(sampling: &str) -> String {
    format!("predicted: {sampling}")
}

pub(crate) fn samples_not_mixtures(source: &str) -> String {
    format!(
        "{source}: this is the gamut of the samples themselves; for that of their mixtures, make a set of \
         them or pick them with {SELECT}"
    )
}

/// `list_is_unknown` if the first side is a set, whose printed list had to be guessed.
pub(crate) fn rows_fit_no_patches(source: &str, list_is_unknown: bool) -> String {
    let advice = if list_is_unknown {
        format!("give the list as {PRINTED}")
    } else {
        "check that no patch was skipped in reading".into()
    };
    format!(
        "{source}: its rows fit no patches of the first side by ink amounts or id, so only the gamuts are \
         compared; if it is their measurement, {advice}"
    )
}

pub(crate) fn black_rows_left_out(source: &str) -> String {
    format!("{source}: its readings over black are not compared; `predict` gives their errors")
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

pub(crate) fn profile_without_ink_limit(source: &str) -> String {
    format!("{source}: no ink limit is known for it, so all its inks may be solid at once; set {INK_LIMIT}")
}

pub(crate) fn profile_is_for_d50(source: &str) -> String {
    format!(
        "{source}: its colours are for D50 and 2°, and are adapted by Bradford; its inks may change otherwise"
    )
}

pub(crate) fn profile_made_for_d50(colorimetry: &str) -> String {
    format!("an ICC profile is for D50 and 2°, so it is made under those and not the set's {colorimetry}°")
}

pub(crate) fn coarse_table(nodes: usize, mean: f64) -> String {
    format!(
        "with only {nodes} nodes an ink, the profile's table is a mean ΔE00 of {mean:.1} from the model; it \
         shows the gamut, and is too coarse to proof colours by"
    )
}

pub(crate) fn more_inks_between_nodes(most: usize) -> String {
    format!(
        "each node of the separation has at most {}, but a colour between nodes blends their recipes, and \
         may have more",
        counted(most, "ink")
    )
}

pub(crate) const WHITE_IS_AN_INK: &str =
    "the inks are lighter than their substrate, so the profile's media white is their lightest colour";

pub(crate) const PROFILE_COPYRIGHT: &str = "Made by inkset from a model; no copyright is claimed";

pub(crate) fn profile_description(name: &str, basis: &Basis) -> String {
    let spectra = if basis.modelled.is_empty() { "" } else { " from modelled spectra" };
    format!("{name}, predicted{spectra} by the {} model, {}", basis.model, basis.process)
}

pub(crate) const EMITS_NOTHING: &str = "no light at any visible wavelength";

pub(crate) fn tinted_white([x, y]: [f64; 2]) -> String {
    format!(
        "all lights at full are far from white (x {x:.3}, y {y:.3}), and no eye adapts to that in full; \
         balance them by their strengths"
    )
}

pub(crate) const FOR_THE_OTHER_OBSERVER: &str = "for the other observer";

pub(crate) fn in_another_space(space: crate::color::Space) -> String {
    format!("in {}", space.title())
}
