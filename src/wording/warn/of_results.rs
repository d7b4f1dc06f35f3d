//! Warnings about what a job found.

use crate::wording::option_name::{
    GAPS, HALFTONE, IGNORE_SAVED_RULES, INK_LIMIT, PRINTED, SELECT, SUM_TO_100,
};
use crate::wording::warning::warnings;
use crate::wording::{counted, duration, grouped, some_of};

// Of predictions and choices.
warnings! {
    hollow(volume: f64, unmixable_percent: f64) => "the gamut is thin or folded, and its mesh bridges hollows: \
        about {unmixable_percent:.0} % of the enclosed colours cannot be mixed, so the true volume is nearer {}",
        grouped(volume * (1.0 - unmixable_percent / 100.0));
    more_ink_than_a_press_lays(percent: f64) => "the boundary needs up to {percent:.0} % of ink in a patch, \
        more than any press lays; set {INK_LIMIT} to yours, such as 300";
    past_the_limits(patches: &[&str]) => "past the set's limits, but predicted all the same: patch {}",
        some_of(patches);
    black_is_assumed() => "no bare black was measured, so the patches over black are predicted on one that \
        reflects nothing";
    not_explained() => "there was no time to explain the winner in full";
    saved_rules(rules: &[String]) => "the set was saved with rules, which still apply: {}; {IGNORE_SAVED_RULES} lifts \
        them", rules.join("; ");
    no_bound(reason: &str) => "there is no bound on every set, since {reason}";
    too_large_to_prove(inks: usize, seconds: f64, most_inks: usize) => "this is the plain search, since {inks} inks \
        are too many for a bound: its table alone would take about {} here, and too much memory. Exclude all but \
        {most_inks}", duration(seconds);
    no_better_design() => "nothing within the bounds does as well as the set does now";
    answer_is_for_premixed_inks() => "no model or process was named, so this answer is for premixed inks; for \
        inks that a press prints as dots, use {HALFTONE}";
    order_could_swap(rank: usize) => "another order of the primaries could swap sets {rank} and {}", rank + 1;
    ranked_without_hollows(unmixable_percent: f64) => "the winner's gamut is thin or folded: about \
        {unmixable_percent:.0} % of what its mesh encloses cannot be mixed, and is left out of its volume here";
}

// Of patch lists and fits.
warnings! {
    fewer_patches(made: usize, wanted: usize) => "only {made} different patches are of use at this rounding \
        and least amount, not {wanted}";
    list_spans_little(share: f64) => "the list spans only {:.0} % of the gamut; more patches, finer rounding \
        or smaller amounts would keep more", 100.0 * share;
    no_gaps() => "the fitted chart covers the whole boundary, so these patches only check it";
    no_overprints() => "the chart has no overprints, so nothing could be validated, and the model has typical \
        parameters. Measure patches with two or more inks";
    few_overprints(count: usize) => "with only {}, the errors themselves are uncertain",
        counted(count, "overprint");
    only_solid_overprints() => "all overprints are of solids, so halftone overprints will be off by more than \
        this";
    poor_fit() => "even the best model is far from this chart: check that the readings are in step with the \
        amounts, and that every ink has a column";
    chart_sums_to_100() => "the parts of every patch sum to 100 %; to keep results to such mixtures, set \
        {SUM_TO_100}";
    solids_not_used(were_needed: bool) => "the solids that were supplied are not used: {}",
        if were_needed { "none has the name or about the colour of an ink" } else { "the chart has its own" };
    rare_inks(inks: &[String]) => "the chart hardly has {}, whose colours are largely guessed; {GAPS} lists \
        what to measure", some_of(inks);
    /// `gaps` name what the recipes have and the chart has not.
    boundary_past_the_chart(share: f64, gaps: &[String]) => "{:.0} % of the boundary rests on recipes that the \
        fitted chart says little about ({}); measure those from {GAPS} and fit again, or tighten the limits",
        100.0 * share, some_of(gaps);
}

// Of measured prints.
warnings! {
    samples_not_mixtures() => "this is the gamut of the samples themselves; for that of their mixtures, make a \
        set of them or pick them with {SELECT}";
    /// `list_is_unknown` if the first side is a set, whose printed list had to be guessed.
    rows_fit_no_patches(list_is_unknown: bool) => "its rows fit no patches of the first side by ink amounts or \
        id, so only the gamuts are compared; if it is their measurement, {}",
        if list_is_unknown { format!("give the list as {PRINTED}") }
        else { "check that no patch was skipped in reading".into() };
    black_rows_left_out() => "its readings over black are not compared; `predict` gives their errors";
    ink_options_unused(options: &[&str]) => "no effect here, since no ink set is read: {}", options.join(", ");
    descriptor_unused() => "--descriptor has no effect here, since this gamut is not drawn around measured colours";
    descriptor_options_unused(options: &[&str]) => "no effect with this descriptor: {}", options.join(", ");
}

// Of profiles.
warnings! {
    profile_without_ink_limit() => "no ink limit is known for it, so all its inks may be solid at once; set \
        {INK_LIMIT}";
    profile_is_for_d50() => "its colours are for D50 and 2°, and are adapted by Bradford; its inks may change \
        otherwise";
    profile_made_for_d50(colorimetry: &str) => "an ICC profile is for D50 and 2°, so it is made under those \
        and not the set's {colorimetry}°";
    coarse_table(nodes: usize, mean_delta_e00: f64) => "with only {nodes} nodes an ink, the profile's table is \
        a mean ΔE00 of {mean_delta_e00:.1} from the model; it shows the gamut, and is too coarse to proof \
        colours by";
    more_inks_between_nodes(most: usize) => "each node of the separation has at most {}, but a colour between \
        nodes blends their recipes, and may have more", counted(most, "ink");
    white_is_an_ink() => "the inks are lighter than their substrate, so the profile's media white is their \
        lightest colour";
}
