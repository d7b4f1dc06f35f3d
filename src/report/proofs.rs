//! The section that shows a picture as each set would print it.

use super::html::{embedded_png, figure, paragraph, section};
use crate::error::Result;
use crate::study::Proof;
use crate::wording::markup;

/// In pixels: twice what a panel has on the page.
const ROOM: [usize; 2] = [560, 700];

fn row(proof: &Proof) -> Result<String> {
    let mut figures = String::new();
    for (panel, caption) in proof.panels.iter().zip(proof.captions()) {
        let source = embedded_png(&panel.resized(panel.size_within(ROOM)).png()?);
        figures += &figure(&caption, &format!(r#"<img alt="{}" src="{source}">"#, markup(&caption)));
    }
    let text = format!("{}: {} ΔE00 {}.", proof.name, proof.headline(), proof.delta_e00.text());
    Ok(paragraph("", &text) + &format!(r#"<div class="slices proof">{figures}</div>"#))
}

pub(super) fn section_of(proofs: &[Proof]) -> Result<String> {
    let Some(first) = proofs.first() else { return Ok(String::new()) };
    let mut parts: Vec<String> = proofs.iter().map(row).collect::<Result<_>>()?;
    let note = "The figures and the map are colorimetric, with the substrate as white. On the map, grey is within the \
        tolerance, amber just outside it, and dark red five times as far. Only sets of inks are shown.";
    parts.push(paragraph("note", &format!("{note} {}", first.note)));
    Ok(section(&format!("{} in print", first.picture), &parts))
}
