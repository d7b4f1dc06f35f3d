//! The job that tells what a file holds, and how it was read.

use super::inspection::{InspectedSample, Inspection};
use crate::color::{Conditions, Viewing};
use crate::error::Result;
use crate::measurement::{Device, Measurements, Sample, gather_inks};
use crate::model::{Ink, InkSet, Opacity};
use crate::wording::results::opacity_text;
use crate::wording::sentences;

/// Lists the samples of a file with the reader's decisions, and says what the file can serve for.
pub fn inspect(file: &Measurements, conditions: &Conditions) -> Result<Inspection> {
    file.check()?;
    let conditions =
        &file.all_lights().map_or_else(|| conditions.clone(), |white| conditions.of_lights(white));
    let viewing = Viewing::new(conditions)?;
    let mut decisions = file.decisions.clone();
    decisions.extend([
        ("channels", channels_text(file)),
        ("condition", file.condition.clone().unwrap_or("unknown".into())),
        ("colours", colours_text(file, conditions)),
    ]);
    decisions.extend(decisions_as_inks(file));
    let opacity = opacities_of_drawdowns(file).unwrap_or_default();
    decisions.extend(opacity_text(&opacity).map(|text| ("opacity", text)));
    let describe = |sample: &Sample| InspectedSample {
        name: sample.name.clone(),
        amounts: sample.amounts.clone(),
        lab: sample.spectrum.map(|spectrum| viewing.lab_of(&spectrum)).or(sample.lab),
        background: sample.background,
        quantity: sample.spectrum.map(|_| sample.quantity),
        ..InspectedSample::default()
    };
    let warnings = file.warnings_under(conditions);
    Ok(Inspection {
        decisions,
        channels: file.channels.clone(),
        samples: file.samples.iter().map(describe).collect(),
        opacity,
        conditions: conditions.clone(),
        warnings: sentences(&warnings),
        warning_details: warnings,
    })
}

fn opacities_of_drawdowns(file: &Measurements) -> Option<Vec<Opacity>> {
    file.by_background()?;
    let mut gathered = gather_inks(file).ok()?;
    let substrate = gathered.take_plain_substrate().ok()?;
    Some(gathered.into_set(String::new(), substrate).ok()?.opacities())
}

fn channels_text(file: &Measurements) -> String {
    match file.device {
        _ if file.channels.is_empty() => "none".into(),
        Device::Rgb => "a driver's R, G and B, shown in percent".into(),
        Device::Inks | Device::Guessed => file.channels.join(", "),
    }
}

fn colours_text(file: &Measurements, conditions: &Conditions) -> String {
    if file.samples.iter().any(|sample| sample.spectrum.is_some()) {
        let Conditions { illuminant, observer, .. } = conditions;
        let of_layers =
            if file.has_layers() { "; of a layer, that of the light that it transmits" } else { "" };
        return format!("computed from the spectra for {}, {observer}°{of_layers}", illuminant.name);
    }
    if !file.has_colours() {
        return "none: device values only".into();
    }
    let observer = file.stored_observer.unwrap_or_default();
    match &file.stored_illuminant {
        Some(illuminant) => format!("as stored, for {illuminant}, {observer}°"),
        None => format!("as stored, assumed to be for D50, {observer}°"),
    }
}

/// Which sample would be the substrate, and whether the others can serve as inks.
fn decisions_as_inks(file: &Measurements) -> [(&'static str, String); 2] {
    let found = gather_inks(file)
        .and_then(|mut gathered| Ok((gathered.take_plain_substrate()?, gathered.inks.len())));
    match found {
        Ok((substrate, inks)) => [("substrate", substrate.name), ("as inks", format!("yes: {inks}"))],
        Err(refusal) => {
            let is_bare = |sample: &Sample| !sample.amounts.is_empty() && sample.inks_used() == 0;
            let has_paper = file.device == Device::Inks && file.samples.iter().any(is_bare);
            let substrate = if has_paper { "the unprinted patch" } else { "none found" };
            [("substrate", substrate.into()), ("as inks", refusal.without_place())]
        }
    }
}

/// The substrate and the solids of a set, as the model gives them.
pub(crate) fn inspect_set(set: &InkSet, format: &str) -> Result<Inspection> {
    set.check()?;
    let viewing = set.viewing()?;
    let mixer = set.mixer();
    let channels = if set.check_mixable().is_ok() { set.names() } else { Vec::new() };
    let sample = |name: &str, spectrum, ink: Option<usize>| InspectedSample {
        name: name.into(),
        amounts: (0..channels.len()).map(|channel| if Some(channel) == ink { 100.0 } else { 0.0 }).collect(),
        lab: Some(viewing.lab_of(&spectrum)),
        ..InspectedSample::default()
    };
    let basis = set.basis();
    let solid = |(index, ink): (usize, &Ink)| {
        let constants = basis.opacity.get(index).map(|own| (own.absorption.clone(), own.scattering.clone()));
        let (absorption, scattering) = constants.unwrap_or_default();
        InspectedSample { absorption, scattering, ..sample(&ink.name, mixer.solid(index), Some(index)) }
    };
    let solids = set.inks.iter().enumerate().map(solid);
    let samples =
        [sample(&set.substrate.name, set.substrate.spectrum, None)].into_iter().chain(solids).collect();
    let ramps = set.inks.iter().filter(|ink| !ink.tints.is_empty()).count();
    let mut decisions = vec![
        ("format", format.into()),
        ("name", set.name.clone()),
        ("inks", format!("{}, {ramps} with tint ramps", set.inks.len())),
    ];
    let topics = [
        "model",
        "process",
        "conditions",
        "substrate",
        "limits",
        "white",
        "opacity",
        "spectra",
        "estimated",
        "layers",
        "hypothetical",
    ];
    for (label, text) in basis.lines() {
        if let Some(topic) = topics.into_iter().find(|topic| topic.eq_ignore_ascii_case(label)) {
            decisions.push((topic, text));
        }
    }
    let warnings = set.warning_details();
    Ok(Inspection {
        decisions,
        channels,
        samples,
        opacity: basis.opacity,
        conditions: set.seen_under(),
        warnings: sentences(&warnings),
        warning_details: warnings,
    })
}

impl Inspection {
    /// Records the substrate that the user named, and the inks that it leaves.
    pub(crate) fn settle_substrate(&mut self, set: &InkSet) {
        self.decisions.retain(|(topic, _)| !["substrate", "as inks"].contains(topic));
        self.decisions.extend([
            ("substrate", format!("{} (as asked)", set.substrate.name)),
            ("as inks", format!("yes: {}", set.inks.len())),
        ]);
    }
}
