//! The page's text and tables. Users' text passes through `markup` in the helpers at the top.

use super::{Report, plots};
use crate::gamut::{BoundaryPoint, Cut};
use crate::geometry::bounds;
use crate::model::{InkSet, Mixer, Origin};
use crate::study::{Comparison, Sketch};
use crate::text::{fixed, grouped, markup, recipe, signed_percent, trimmed};

fn text(content: &str) -> String {
    format!("<td>{}</td>", markup(content))
}

fn number(content: &str) -> String {
    format!(r#"<td class="number">{}</td>"#, markup(content))
}

fn swatched(srgb: [u8; 3], content: &str) -> String {
    format!(
        r#"<td style="white-space:nowrap"><span class="swatch" style="background:{}"></span>{}</td>"#,
        plots::hex(srgb),
        markup(content)
    )
}

fn paragraph(class: &str, content: &str) -> String {
    format!("<p class=\"{class}\">{}</p>\n", markup(content))
}

/// A heading that starts with `>` stands over numbers.
fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let heading = |name: &&str| {
        name.strip_prefix('>').map_or_else(
            || format!("<th>{}</th>", markup(name)),
            |name| format!(r#"<th class="number">{}</th>"#, markup(name)),
        )
    };
    let rows: String = rows.into_iter().map(|cells| format!("<tr>{}</tr>\n", cells.concat())).collect();
    format!(
        "<table><thead><tr>{}</tr></thead><tbody>\n{rows}</tbody></table>\n",
        headings.iter().map(heading).collect::<String>()
    )
}

fn facts(facts: impl IntoIterator<Item = (&'static str, String)>) -> String {
    let rows: String = facts
        .into_iter()
        .map(|(label, value)| format!("<tr><th>{label}</th>{}</tr>\n", text(&value)))
        .collect();
    format!("<table><tbody>\n{rows}</tbody></table>\n")
}

fn section(title: &str, parts: &[String]) -> String {
    format!("<section class=\"whole\"><h2>{}</h2>\n{}</section>\n", markup(title), parts.concat())
}

pub(super) fn page(set: &InkSet, mixer: &Mixer, sketch: &Sketch, report: &Report) -> String {
    let (gamut, order) = (&report.gamut, &report.order);
    let accuracy = gamut.accuracy_percent.unwrap_or_default();
    let headline = format!(
        "{} inks span a predicted volume of {} in {}.",
        set.inks.len(),
        grouped(gamut.volume),
        gamut.space.title()
    );
    let method =
        format!("{}; the volume is that of the model to within {accuracy:.1} %", gamut.method_text());
    let body = [
        format!("<h1>{}</h1>\n", markup(&set.name)),
        paragraph("headline", &headline),
        facts(gamut.basis.lines().into_iter().chain([("Method", method)])),
        report.warnings.iter().map(|warning| paragraph("warning", warning)).collect(),
        inks(set, mixer, sketch, report),
        slices(sketch, report.comparison.as_ref()),
        report.comparison.as_ref().map(comparison).unwrap_or_default(),
        landmarks(sketch, report),
        section(
            "Sensitivity to the order of the inks",
            &[
                paragraph("", &order.verdict()),
                plots::histogram(&order.histogram, "PSS volume, % about the mean"),
                facts(order.facts()),
            ],
        ),
        format!(
            "<footer>Made by inkset {}. Colours on this page are clipped to sRGB.</footer>\n",
            env!("CARGO_PKG_VERSION")
        ),
    ];
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{}: gamut report</title>\n<style>\n{}</style>\n</head>\n<body>\n{}</body>\n</html>\n",
        markup(&set.name),
        include_str!("style.css"),
        body.concat()
    )
}

fn inks(set: &InkSet, mixer: &Mixer, sketch: &Sketch, report: &Report) -> String {
    let solids: Vec<_> = (0..set.inks.len())
        .map(|ink| mixer.solid(ink))
        .map(|solid| (solid, sketch.viewing.srgb(sketch.viewing.xyz(&solid))))
        .collect();
    let largest = report.contributions.iter().map(|given| given.loss_percent).fold(1e-9, f64::max);
    let rows =
        set.inks.iter().zip(&solids).zip(&report.contributions).map(|((ink, (solid, srgb)), given)| {
            let mut remarks =
                Vec::from_iter((ink.origin != Origin::Measured).then(|| ink.origin.to_string()));
            remarks.extend((ink.strength != 1.0).then(|| format!("strength × {}", trimmed(ink.strength, 2))));
            remarks.extend(given.strength_for.as_ref().map(|twin| format!("only strength for {twin}")));
            let share = format!(
                r#"<td><span class="share" style="width:{:.1}em"></span></td>"#,
                6.0 * given.loss_percent / largest
            );
            let lab = sketch.viewing.lab_of(solid).0.map(|value| number(&fixed(value, 1)));
            [
                &[swatched(*srgb, &ink.name)][..],
                &lab,
                &[
                    number(&signed_percent(-given.loss_percent, 1)),
                    share,
                    text(&given.hues.join(", ")),
                    text(&remarks.join("; ")),
                ],
            ]
            .concat()
        });
    let note = "“Without it” is the change in volume when that ink alone is taken out, on 48 × 48 segments. The dashed curve is the substrate.";
    let headings = ["Ink", ">L*", ">a*", ">b*", ">Without it", "", "Lost at", ""];
    section(
        "The inks, and what each gives",
        &[table(&headings, rows), plots::spectra(&set.substrate.spectrum, &solids), paragraph("note", note)],
    )
}

fn slices(sketch: &Sketch, comparison: Option<&Comparison>) -> String {
    let second = comparison.map(|comparison| comparison.b.solid.mesh());
    let (low, high) =
        bounds(&[&sketch.boundary.mesh.vertices[..], second.map_or(&[], |mesh| &mesh.vertices)].concat());
    let reach = ([low[1], low[2], high[1], high[2]].map(f64::abs).into_iter().fold(0.0, f64::max) / 10.0
        + 0.5)
        .ceil()
        * 10.0;
    let ([lightness, a, b], (darkest, lightest)) = (sketch.boundary.space.axes(), sketch.solid.bounds());
    let figure = |caption: String, plot: String| {
        format!("<figure><figcaption>{}</figcaption>{plot}</figure>\n", markup(&caption))
    };
    let flat = (1..=6)
        .map(|step| (darkest[0] + (lightest[0] - darkest[0]) * f64::from(step) / 7.0).round())
        .map(|level| {
            figure(
                format!("{lightness} {level}"),
                plots::slice(sketch, second, Cut::Lightness(level), [[-reach, reach]; 2], [a, b]),
            )
        });
    let upright = (0..6).map(|step| 30.0 * f64::from(step)).map(|hue| {
        figure(
            format!("Hue {}° left, {hue}° right", hue + 180.0),
            plots::slice(sketch, second, Cut::Hue(hue), [[-reach, reach], [0.0, 100.0]], ["C", lightness]),
        )
    });
    let note = comparison
        .map(|comparison| paragraph("note", &format!("The black outline is {}.", comparison.b.name)));
    section(
        "Slices",
        &[
            note.unwrap_or_default(),
            format!(r#"<div class="slices">{}</div>"#, flat.chain(upright).collect::<String>()),
        ],
    )
}

fn comparison(found: &Comparison) -> String {
    let second = &found.b;
    let mut lines = vec![
        ("A", format!("this set, {}", grouped(found.a.volume))),
        ("B", format!("{}, {} ({})", second.name, grouped(second.volume), second.method)),
    ];
    lines.extend(second.basis.iter().map(|basis| {
        let modelled = if basis.modelled.is_empty() { "" } else { "; modelled spectra" };
        ("B's model", format!("{}; limits: {}{modelled}", basis.trust(), basis.limits_text()))
    }));
    let rows = found.by_hue.iter().enumerate().map(|(index, hue)| {
        let level = found.by_lightness.get(index).map_or([text(""), text(""), text("")], |part| {
            [text(&part.region), number(&grouped(part.only_a)), number(&grouped(part.only_b))]
        });
        [
            &[text(&hue.region), number(&grouped(hue.only_a)), number(&grouped(hue.only_b)), text("")][..],
            &level,
        ]
        .concat()
    });
    let headings = ["Hue", ">Only in A", ">Only in B", "", "Lightness", ">Only in A", ">Only in B"];
    section(
        &format!("Against {}", second.name),
        &[facts(lines.into_iter().chain(found.facts())), table(&headings, rows)],
    )
}

fn landmarks(sketch: &Sketch, report: &Report) -> String {
    let gamut = &report.gamut;
    let row = |label: &str, at: &BoundaryPoint| {
        let [lightness, chroma, hue] = at.lch();
        let hue = if chroma == 0.0 { String::new() } else { fixed(hue, 0) };
        vec![
            swatched(sketch.srgb(at.point), label),
            number(&fixed(lightness, 1)),
            number(&fixed(chroma, 1)),
            number(&hue),
            text(&recipe(&gamut.inks, &at.amounts)),
        ]
    };
    let ends = [row("Lightest", &gamut.lightest), row("Darkest", &gamut.darkest)]
        .into_iter()
        .chain(report.darkest_neutral.iter().map(|at| row("Darkest neutral", at)));
    let cusps = gamut.cusps.iter().map(|cusp| row(&format!("Cusp at {}°", cusp.hue), &cusp.at));
    let headings = ["Point", &format!(">{}", gamut.space.axes()[0]), ">C", ">h", "Amounts, %"];
    let note = gamut.basis.amounts_note().map(|note| paragraph("note", &note));
    section("Landmarks of the boundary", &[table(&headings, ends.chain(cusps)), note.unwrap_or_default()])
}
