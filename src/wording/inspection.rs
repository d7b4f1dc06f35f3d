//! What a file holds, and how it was read, in words.

use crate::color::{Conditions, Viewing};
use crate::error::Result;
use crate::measurement::{Device, Measurements, Sample, gather_inks};
use crate::model::InkSet;
use crate::study::{InspectedSample, Inspection};

/// Lists the samples of a file with the reader's decisions, and says what the file can serve for.
pub fn inspect(file: &Measurements, conditions: &Conditions) -> Result<Inspection> {
    file.check()?;
    let viewing = Viewing::new(conditions)?;
    let mut decisions = file.decisions.clone();
    let channels = match file.device {
        _ if file.channels.is_empty() => "none".into(),
        Device::Rgb => "a driver's R, G and B, shown in percent".into(),
        Device::Inks | Device::Guessed => file.channels.join(", "),
    };
    let has_spectra = file.samples.iter().any(|sample| sample.spectrum.is_some());
    let stored = format!(
        "{}, {}°",
        file.stored_illuminant.as_deref().unwrap_or("D50"),
        file.stored_observer.unwrap_or_default()
    );
    let colours = match (has_spectra, file.has_colours()) {
        (true, _) => {
            format!("computed from the spectra for {}, {}°", conditions.illuminant.name, conditions.observer)
        }
        (false, true) => format!(
            "as stored, {} {stored}",
            if file.stored_illuminant.is_some() { "for" } else { "assumed to be for" }
        ),
        (false, false) => "none: device values only".into(),
    };
    decisions.extend([
        ("channels", channels),
        ("condition", file.condition.clone().unwrap_or("unknown".into())),
        ("colours", colours),
    ]);
    let as_inks = gather_inks(file)
        .and_then(|mut gathered| Ok((gathered.take_plain_substrate()?, gathered.inks.len())));
    decisions.push((
        "substrate",
        as_inks.as_ref().map_or("none found".into(), |(substrate, _)| substrate.name.clone()),
    ));
    decisions.push((
        "as inks",
        as_inks.map_or_else(|refusal| refusal.without_place(), |(_, count)| format!("yes: {count}")),
    ));
    let describe = |sample: &Sample| InspectedSample {
        name: sample.name.clone(),
        amounts: sample.amounts.clone(),
        lab: sample.spectrum.map(|spectrum| viewing.lab_of(&spectrum)).or(sample.lab),
    };
    Ok(Inspection {
        decisions,
        channels: file.channels.clone(),
        samples: file.samples.iter().map(describe).collect(),
        conditions: conditions.clone(),
        warnings: file.warnings_under(conditions),
    })
}

/// The substrate and the solids of a set, as the model gives them.
pub(crate) fn inspect_set(set: &InkSet, format: &str) -> Result<Inspection> {
    set.check()?;
    let (viewing, mixer) = (Viewing::new(&set.conditions)?, crate::model::Mixer::new(set));
    let channels = if set.check_mixable().is_ok() { set.names() } else { Vec::new() };
    let sample = |name: &str, spectrum, ink: Option<usize>| InspectedSample {
        name: name.into(),
        amounts: (0..channels.len()).map(|channel| if Some(channel) == ink { 100.0 } else { 0.0 }).collect(),
        lab: Some(viewing.lab_of(&spectrum)),
    };
    let solids =
        set.inks.iter().enumerate().map(|(index, ink)| sample(&ink.name, mixer.solid(index), Some(index)));
    let samples =
        [sample(&set.substrate.name, set.substrate.spectrum, None)].into_iter().chain(solids).collect();
    let ramps = set.inks.iter().filter(|ink| !ink.tints.is_empty()).count();
    let mut decisions = vec![
        ("format", format.into()),
        ("name", set.name.clone()),
        ("inks", format!("{}, {ramps} with tint ramps", set.inks.len())),
    ];
    let topics = ["model", "conditions", "substrate", "limits", "spectra", "hypothetical"];
    decisions.extend(
        set.basis().lines().into_iter().filter_map(|(label, text)| {
            Some((*topics.iter().find(|t| t.eq_ignore_ascii_case(label))?, text))
        }),
    );
    Ok(Inspection {
        decisions,
        channels,
        samples,
        conditions: set.conditions.clone(),
        warnings: set.warnings(),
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
