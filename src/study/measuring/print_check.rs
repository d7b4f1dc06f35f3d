//! A measured print against the patch list that it was printed from.

use super::measured::{ShapeOptions, Subject};
use super::printed_list::{Listed, PrintedList, id_of};
use crate::color::{Viewing, Xyz};
use crate::control::Control;
use crate::error::Result;
use crate::measurement::{Device, Measurements, Sample};
use crate::model::InkSet;
use crate::remark;
use crate::study::statistics::{ErrorSummary, Misfit};
use crate::text::fold;
use serde::Serialize;

/// A mean ΔE00 above this is more than a press and an instrument account for.
const LARGE_ERROR: f64 = 3.0;
/// Above this, the rows are hardly the same patches.
const UNRELATED: f64 = 15.0;

/// How a measured print departs from the prediction for the same patches.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PrintCheck {
    /// What the rows were matched by: `amounts` or `id`.
    pub matched_by: &'static str,
    /// How many measured rows were matched.
    pub matched: usize,
    /// The patches of the list that were not measured.
    pub missing: Vec<String>,
    /// The measured rows that are no patch of the list.
    pub unexpected: Vec<String>,
    /// Measurement against prediction.
    pub delta_e00: ErrorSummary,
    /// The patches that are farthest off.
    pub worst: Vec<Misfit>,
    /// The volume of the matched patches as measured, if they have one.
    pub measured_volume: Option<f64>,
    /// The volume of the same patches as predicted, by the same descriptor.
    pub predicted_volume: Option<f64>,
    /// What to do, if the error is large.
    pub advice: Option<String>,
}

/// The readings' amounts in the order of `channels`, if they are the same channels.
fn in_order_of(channels: &[String], readings: &Measurements) -> Option<Vec<Vec<f64>>> {
    let named: Option<Vec<usize>> = channels
        .iter()
        .map(|name| readings.channels.iter().position(|other| fold(other) == fold(name)))
        .collect();
    let unnamed =
        readings.channels.iter().enumerate().all(|(index, name)| *name == format!("Ink {}", index + 1));
    let columns = named
        .or(unnamed.then(|| (0..channels.len()).collect()))
        .filter(|_| channels.len() == readings.channels.len())?;
    Some(
        readings
            .samples
            .iter()
            .map(|sample| columns.iter().map(|&column| sample.amounts[column]).collect())
            .collect(),
    )
}

/// Whole-numbered ids that the readings skip.
fn gaps_in_ids(readings: &Measurements) -> Vec<String> {
    let ids: Option<std::collections::BTreeSet<usize>> =
        readings.samples.iter().map(|sample| sample.id.as_ref()?.parse().ok()).collect();
    let ids = ids.unwrap_or_default();
    let highest = ids.last().copied().filter(|&highest| highest <= 2 * ids.len()).unwrap_or(0);
    (1..highest).filter(|id| !ids.contains(id)).map(|id| id.to_string()).collect()
}

/// `None` unless the readings are plainly of `a`'s patches.
pub(super) fn check_print(
    a: &Subject,
    readings: &Measurements,
    printed: Option<&Measurements>,
    options: &ShapeOptions,
    warnings: &mut Vec<String>,
    control: &Control,
) -> Result<Option<PrintCheck>> {
    let viewing = Viewing::new(&options.conditions)?;
    let colours = readings.colours(&viewing)?;
    let could_have = |inks: usize| {
        printed.is_some()
            || readings.device == Device::Guessed
            || [0, inks].contains(&readings.channels.len())
    };
    let (list, amounts, as_printed) = match a {
        Subject::Inks(set) => {
            let (amounts, by_position) = readings.amounts_for(set).ok().unzip();
            if amounts.is_none() && !could_have(set.inks.len()) {
                return Ok(None);
            }
            warnings.extend(by_position.flatten());
            // The list was made under the set's own conditions, but is judged under those asked for.
            let judged = InkSet { conditions: options.conditions.clone(), ..InkSet::clone(set) };
            let list = match printed {
                Some(file) => PrintedList::predicted(
                    &judged,
                    &viewing,
                    file.samples.iter().map(id_of).zip(file.amounts_for(set)?.0),
                ),
                None => {
                    PrintedList::guessed(set, &viewing, readings, amounts.as_deref(), options.space, control)?
                }
            };
            // The model predicts whatever amounts were really printed, listed or not.
            let names = readings.samples.iter().map(|sample| sample.name.as_str());
            let as_printed =
                amounts.clone().map(|amounts| PrintedList::predicted(&judged, &viewing, names.zip(amounts)));
            (list, amounts, as_printed)
        }
        Subject::Measured(file) if !file.channels.is_empty() && could_have(file.channels.len()) => {
            let listed = |(sample, xyz): (&Sample, Xyz)| Listed {
                id: id_of(sample).into(),
                amounts: sample.amounts.clone(),
                xyz,
            };
            (
                PrintedList(file.samples.iter().zip(file.colours(&viewing)?).map(listed).collect()),
                in_order_of(&file.channels, readings),
                None,
            )
        }
        _ => return Ok(None),
    };
    let places = amounts.as_ref().map_or_else(|| list.by_id(readings), |amounts| list.by_amounts(amounts));
    let pair = |(row, place): (usize, &Option<usize>)| {
        let listed = place.map(|place| &list.0[place]);
        let patch = as_printed.as_ref().map(|own| &own.0[row]).or(listed)?;
        Some((Listed { id: listed.unwrap_or(patch).id.clone(), ..patch.clone() }, colours[row]))
    };
    let pairs: Vec<(Listed, Xyz)> = places.iter().enumerate().filter_map(pair).collect();
    let misfit = |(patch, xyz): &(Listed, Xyz)| Misfit {
        name: patch.id.clone(),
        amounts: patch.amounts.clone(),
        delta_e00: viewing.lab(*xyz).delta_e00(viewing.lab(patch.xyz)),
    };
    let misfits: Vec<Misfit> = pairs.iter().map(misfit).collect();
    // Ids alone match any two numbered files.
    let related = |errors: &ErrorSummary| {
        2 * pairs.len() > places.len() && (amounts.is_some() || printed.is_some() || errors.mean < UNRELATED)
    };
    let Some(delta_e00) = ErrorSummary::of(misfits.iter().map(|misfit| misfit.delta_e00)).filter(related)
    else {
        if amounts.is_none() && readings.samples.iter().any(|sample| sample.id.is_some()) {
            warnings.push(remark::rows_fit_no_patches(&readings.source, matches!(a, Subject::Inks(_))));
        }
        return Ok(None);
    };
    let tuning = options.tuning()?;
    let volume = |colours: Vec<Xyz>| {
        let device = pairs
            .iter()
            .map(|(patch, _)| patch.amounts.iter().map(|percent| percent / 100.0).collect())
            .collect();
        options
            .cloud(&colours, device, &viewing)
            .describe(options.descriptor.unwrap_or_default(), tuning)
            .ok()
            .map(|shape| shape.volume)
    };
    let strangers =
        readings.samples.iter().zip(&places).filter(|(_, place)| place.is_none() && !list.0.is_empty());
    let advice = match delta_e00.mean {
        mean if mean > UNRELATED => Some(remark::print_is_unrelated()),
        mean if mean > LARGE_ERROR => Some(remark::print_is_far_off()),
        _ => None,
    };
    Ok(Some(PrintCheck {
        matched_by: if amounts.is_some() { "amounts" } else { "id" },
        matched: pairs.len(),
        missing: if list.0.is_empty() { gaps_in_ids(readings) } else { list.left_out(&places) },
        unexpected: strangers.map(|(sample, _)| sample.name.clone()).collect(),
        delta_e00,
        worst: Misfit::worst(misfits),
        measured_volume: volume(pairs.iter().map(|pair| pair.1).collect()),
        predicted_volume: volume(pairs.iter().map(|pair| pair.0.xyz).collect()),
        advice,
    }))
}
