//! The page's sections: their text and tables.

use super::html::{
    bar_cell, document, facts, figure, number_cell, paragraph, section, swatch_cell, table, text_cell,
};
use super::plots::{self, Axis, InkCurve};
use super::{Report, choice, proofs};
use crate::error::Result;
use crate::gamut::{BoundaryPoint, Cut};
use crate::geometry::{Mesh, bounds};
use crate::model::{Ink, InkSet, Mixer};
use crate::study::{Comparison, Contribution, Difference, Gamut, OrderStudy, SideBySide, Sketch};
use crate::wording::results::worst_patches;
use crate::wording::{at_most_percent, fixed, grouped, recipe, signed_percent, trimmed};

/// The bar of the ink that gives most.
const LONGEST_BAR_EM: f64 = 6.0;
/// Keeps the bars finite if no ink gives anything.
const LEAST_LOSS_PERCENT: f64 = 1e-9;
/// Spread evenly between the darkest and the lightest colour.
const LIGHTNESS_SLICES: i32 = 6;
/// Each shows two opposite hues, so together they go round the hue circle.
const HUE_SLICES: i32 = 6;

pub(super) fn page(set: &InkSet, mixer: &Mixer, sketch: &Sketch, report: &Report) -> Result<String> {
    let footer = format!(
        "<footer>Made by inkset {}. Colours on this page are clipped to sRGB.</footer>\n",
        env!("CARGO_PKG_VERSION")
    );
    let parts = [
        summary(set, &report.gamut),
        report.warnings.iter().map(|warning| paragraph("warning", warning)).collect(),
        inks(set, mixer, sketch, report),
        report.search.as_ref().map(|found| choice::search(found, &report.gamut, sketch)).unwrap_or_default(),
        report.side_by_side.as_ref().map(side_by_side).unwrap_or_default(),
        proofs::section_of(&report.proofs)?,
        slices(sketch, report.side_by_side.as_ref()),
        report.comparison.as_ref().map(comparison).unwrap_or_default(),
        landmarks(sketch, report),
        report.matches.as_ref().map(|found| choice::recipes(found, sketch)).unwrap_or_default(),
        order(&report.order),
        footer,
    ];
    Ok(document(&set.name, &parts))
}

fn summary(set: &InkSet, gamut: &Gamut) -> String {
    let headline = format!(
        "{} inks span a predicted volume of {} in {}.",
        set.inks.len(),
        grouped(gamut.volume),
        gamut.space.title()
    );
    let accuracy = at_most_percent(gamut.accuracy_percent.unwrap_or_default());
    let method = format!("{}; the volume is that of the model to within {accuracy}", gamut.method_text());
    let mut lines = gamut.basis.lines();
    lines.push(("Method", method));
    paragraph("headline", &headline) + &facts(lines)
}

fn inks(set: &InkSet, mixer: &Mixer, sketch: &Sketch, report: &Report) -> String {
    let contributions = &report.contributions;
    let advice: String = report.stronger_inks.iter().map(|ink| paragraph("", &ink.advice())).collect();
    let viewing = &sketch.viewing;
    let curves: Vec<InkCurve> = (0..set.inks.len())
        .map(|ink| mixer.solid(ink))
        .map(|solid| InkCurve { solid, srgb: viewing.srgb(viewing.xyz(&solid)) })
        .collect();
    let largest_loss =
        contributions.iter().map(|given| given.loss_percent).fold(LEAST_LOSS_PERCENT, f64::max);
    let rows = set.inks.iter().zip(&curves).zip(contributions).map(|((ink, curve), given)| {
        let [l, a, b] = viewing.lab_of(&curve.solid).0.map(|value| number_cell(&fixed(value, 1)));
        vec![
            swatch_cell(curve.srgb, &ink.name),
            l,
            a,
            b,
            number_cell(&signed_percent(-given.loss_percent, 1)),
            bar_cell(LONGEST_BAR_EM * given.loss_percent / largest_loss),
            text_cell(&given.hues.join(", ")),
            text_cell(&remarks(ink, given)),
        ]
    });
    let note = "“Without it” is the change in volume when that ink alone is taken out, \
        on 48 × 48 segments. The dashed curve is the substrate.";
    let headings = ["Ink", ">L*", ">a*", ">b*", ">Without it", "", "Lost at", ""];
    section(
        "The inks, and what each gives",
        &[
            table(&headings, rows),
            advice,
            plots::spectra(&set.substrate.spectrum, &curves),
            paragraph("note", note),
        ],
    )
}

fn remarks(ink: &Ink, given: &Contribution) -> String {
    let mut remarks = Vec::from_iter(ink.caveat());
    if ink.strength != 1.0 {
        remarks.push(format!("strength × {}", trimmed(ink.strength, 2)));
    }
    if let Some(twin) = &given.strength_for {
        remarks.push(format!("only strength for {twin}"));
    }
    remarks.join("; ")
}

/// Where the axes of a, b and chroma end: a multiple of 10, at least 5 beyond all gamuts.
fn axis_limit(sketch: &Sketch, others: &[&Mesh]) -> f64 {
    let vertices = Vec::from_iter(
        others.iter().flat_map(|mesh| &mesh.vertices).chain(&sketch.boundary.mesh.vertices).copied(),
    );
    let ([_, low_a, low_b], [_, high_a, high_b]) = bounds(&vertices);
    let farthest = [low_a, low_b, high_a, high_b].map(f64::abs).into_iter().fold(0.0, f64::max);
    (farthest / 10.0 + 0.5).ceil() * 10.0
}

fn side_by_side(found: &SideBySide) -> String {
    let headings = found.headings();
    let cell = |(heading, text): (&&str, &String)| {
        if heading.starts_with('>') { number_cell(text) } else { text_cell(text) }
    };
    let rows = found.rows().into_iter().map(|cells| headings.iter().zip(&cells).map(cell).collect());
    section("Side by side", &[table(&headings, rows), paragraph("", &found.verdict())])
}

fn slices(sketch: &Sketch, compared: Option<&SideBySide>) -> String {
    let shapes = Vec::from_iter(compared.iter().flat_map(|all| &all.gamuts[1..]).map(|own| &own.shape));
    let others = &Vec::from_iter(shapes.iter().map(|shape| shape.solid.mesh()));
    let limit = axis_limit(sketch, others);
    let about_neutral = |label| Axis { label, from: -limit, to: limit };
    let [lightness, a, b] = sketch.boundary.space.axes();
    let ([darkest, ..], [lightest, ..]) = sketch.solid.bounds();
    let mut figures = String::new();
    for step in 1..=LIGHTNESS_SLICES {
        let level =
            (darkest + (lightest - darkest) * f64::from(step) / f64::from(LIGHTNESS_SLICES + 1)).round();
        let svg = plots::slice(sketch, others, Cut::Lightness(level), about_neutral(a), about_neutral(b));
        figures += &figure(&format!("{lightness} {level}"), &svg);
    }
    for step in 0..HUE_SLICES {
        let hue = 180.0 / f64::from(HUE_SLICES) * f64::from(step);
        let up = Axis { label: lightness, from: 0.0, to: 100.0 };
        let svg = plots::slice(sketch, others, Cut::Hue(hue), about_neutral("C"), up);
        figures += &figure(&format!("Hue {}° left, {hue}° right", hue + 180.0), &svg);
    }
    let keys = shapes
        .iter()
        .zip(plots::OUTLINES)
        .map(|(shape, (name, _))| format!("The {name} outline is {}.", shape.name));
    let note = compared.map(|_| paragraph("note", &Vec::from_iter(keys).join(" ")));
    section("Slices", &[note.unwrap_or_default(), format!(r#"<div class="slices">{figures}</div>"#)])
}

fn comparison(found: &Comparison) -> String {
    let second = &found.b;
    let mut lines = vec![
        ("A", format!("this set, {}", grouped(found.a.volume))),
        ("B", format!("{}, {} ({})", second.name, grouped(second.volume), second.method)),
    ];
    if let Some(basis) = &second.basis {
        let modelled = if basis.modelled.is_empty() { "" } else { "; modelled spectra" };
        lines.push(("B's model", format!("{}; limits: {}{modelled}", basis.headline(), basis.limits_text())));
    }
    lines.extend(found.facts());
    if let Some(check) = &found.patches {
        lines.extend(check.facts().into_iter().chain(worst_patches(&check.worst)));
    }
    // Two tables side by side; that of lightness is the shorter.
    let rows = found.by_hue.iter().enumerate().map(|(index, hue)| {
        let level = found.by_lightness.get(index).map_or(vec![text_cell(""); 3], difference_cells);
        [difference_cells(hue), vec![text_cell("")], level].concat()
    });
    let headings = ["Hue", ">Only in A", ">Only in B", "", "Lightness", ">Only in A", ">Only in B"];
    section(&format!("Against {}", second.name), &[facts(lines), table(&headings, rows)])
}

fn difference_cells(part: &Difference) -> Vec<String> {
    vec![text_cell(&part.region), number_cell(&grouped(part.only_a)), number_cell(&grouped(part.only_b))]
}

fn landmarks(sketch: &Sketch, report: &Report) -> String {
    let gamut = &report.gamut;
    let row = |label: &str, at: &BoundaryPoint| {
        let [lightness, chroma, hue] = at.lch();
        let hue = if chroma == 0.0 { String::new() } else { fixed(hue, 0) };
        vec![
            swatch_cell(sketch.srgb(at.point), label),
            number_cell(&fixed(lightness, 1)),
            number_cell(&fixed(chroma, 1)),
            number_cell(&hue),
            text_cell(&recipe(&gamut.inks, &at.amounts)),
        ]
    };
    let mut rows = vec![row("Lightest", &gamut.lightest), row("Darkest", &gamut.darkest)];
    if let Some(at) = &report.darkest_neutral {
        rows.push(row("Darkest neutral", at));
    }
    rows.extend(gamut.cusps.iter().map(|cusp| row(&format!("Cusp at {}°", cusp.hue), &cusp.at)));
    let [lightness, ..] = gamut.space.axes();
    let headings = ["Point", &format!(">{lightness}"), ">C", ">h", "Amounts, %"];
    let note = gamut.basis.amounts_note().map(|note| paragraph("note", &note));
    section("Landmarks of the boundary", &[table(&headings, rows), note.unwrap_or_default()])
}

fn order(study: &OrderStudy) -> String {
    let parts = [
        paragraph("", &study.verdict()),
        plots::histogram(&study.histogram, "PSS volume, % about the mean"),
        facts(study.facts()),
    ];
    section("Sensitivity to the order of the inks", &parts)
}
