//! The page's sections on what else could be had, and on recipes.

use super::html::{facts, number_cell, paragraph, section, swatch_cell, table, text_cell};
use super::plots;
use crate::color::Lab;
use crate::study::{Finalist, Gamut, Matches, Optimization, Sketch, percent_over};
use crate::wording::results::{ceiling_text, change_text};
use crate::wording::{fixed, grouped, recipe, signed_percent};

/// The set of `gamut` against the library that was searched.
pub(super) fn search(found: &Optimization, gamut: &Gamut, sketch: &Sketch) -> String {
    let volume = gamut.volume * (1.0 - gamut.unmixable_percent / 100.0);
    let mut lines = Vec::new();
    if let Some(ceiling) = &found.ceiling {
        let hues = ceiling.hues_beyond(&sketch.solid, volume);
        lines.push((
            "Ceiling",
            ceiling_text(gamut.inks.len(), volume, found.candidates, ceiling.volume.max(volume), &hues),
        ));
    }
    lines.extend(found.search_facts());
    lines.extend(found.halftone_facts().into_iter().chain(found.terms_facts()));
    let row = |label: String, set: &Finalist| {
        let is_own =
            set.inks.len() == gamut.inks.len() && set.inks.iter().all(|ink| gamut.inks.contains(ink));
        vec![
            text_cell(&label),
            number_cell(&grouped(set.volume)),
            number_cell(&signed_percent(percent_over(set.volume, volume), 1)),
            number_cell(&set.objective().1),
            text_cell(&if is_own { "this set".into() } else { change_text(&gamut.inks, &set.inks) }),
        ]
    };
    let ranked = (1..)
        .zip(&found.sets)
        .map(|(rank, set)| row(format!("{rank}{}", if set.tied { ", tied" } else { "" }), set));
    let distinct = found.distinct.iter().map(|set| row("Distinct".into(), set));
    let objective = format!(">{}", found.sets[0].objective().0);
    let sizes: Vec<[f64; 2]> = found.sizes.iter().map(|step| [step.size as f64, step.best.volume]).collect();
    let note = "The ceiling is the gamut of all the library's inks at once, under the same limits. \
        In a distinct set, no ink serves only as strength for another.";
    let parts = [
        facts(lines),
        table(
            &["Rank", ">Volume", ">Against this set", &objective, "Inks"],
            ranked.chain(distinct).chain(found.with_black.iter().map(|set| row("With a black".into(), set))),
        ),
        if sizes.len() > 1 { plots::gain_by_size(&sizes, found.library_volume) } else { String::new() },
        paragraph("note", note),
    ];
    section("What else the library offers", &parts)
}

pub(super) fn recipes(found: &Matches, sketch: &Sketch) -> String {
    let srgb = |lab: Lab| sketch.viewing.srgb(lab.to_xyz(sketch.viewing.white));
    let rows = found.targets.iter().map(|own| {
        vec![
            swatch_cell(srgb(own.target), &own.name),
            swatch_cell(srgb(own.lab), if own.delta_e00 > found.tolerance { "out" } else { "" }),
            number_cell(&fixed(own.delta_e00, 2)),
            number_cell(&fixed(own.drift, 2)),
            number_cell(&own.under_second_light().map(|change| fixed(change, 2)).unwrap_or_default()),
            text_cell(&recipe(&found.inks, &own.amounts)),
        ]
    });
    let relit = format!(">{}", found.light_heading());
    section(
        "Recipes",
        &[facts(found.facts()), table(&["Target", "Match", ">ΔE00", ">Drift", &relit, "Recipe, %"], rows)],
    )
}
