//! A measured print against the patch list that it was printed from.

use super::{ErrorSummary, Misfit, PatchOptions, ShapeOptions, Subject, patches};
use crate::color::{Viewing, Xyz};
use crate::control::Control;
use crate::error::Result;
use crate::model::{InkSet, Measurements, Mixer, Sample};
use crate::text::fold;
use serde::Serialize;
use std::collections::HashMap;

/// A mean ΔE00 above this is more than a press and an instrument account for.
const LARGE_ERROR: f64 = 3.0;
/// Amounts this many percent apart are the same patch: a file may round them to 8 bits or whole percent.
const SAME_AMOUNT: f64 = 0.51;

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

/// A patch of the printed list.
struct Listed {
    id: String,
    amounts: Vec<f64>,
    xyz: Xyz,
}

fn id_of(sample: &Sample) -> &str {
    sample.id.as_deref().unwrap_or(&sample.name)
}

/// For each reading, the patch with its amounts.
fn by_amounts(list: &[Listed], readings: &[Vec<f64>]) -> Vec<Option<usize>> {
    /// Past this many comparisons, only exact amounts match.
    const MOST_COMPARED: usize = 30_000_000;
    let key =
        |amounts: &[f64]| amounts.iter().map(|amount| (amount * 100.0).round() as i64).collect::<Vec<_>>();
    let mut exact: HashMap<Vec<i64>, Vec<usize>> = HashMap::new();
    list.iter()
        .enumerate()
        .rev()
        .for_each(|(index, patch)| exact.entry(key(&patch.amounts)).or_default().push(index));
    let nearest = |amounts: &[f64]| {
        let gap = |patch: &Listed| {
            patch.amounts.iter().zip(amounts).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
        };
        let found = (list.len() * readings.len() <= MOST_COMPARED)
            .then(|| crate::geometry::best_by(list, |patch| -gap(patch)));
        found.filter(|&index| gap(&list[index]) <= SAME_AMOUNT)
    };
    // A patch that the list repeats is handed out once for each repeat.
    let mut find = |amounts: &Vec<f64>| match exact.get_mut(&key(amounts)) {
        Some(same) if same.len() > 1 => same.pop(),
        Some(same) => same.first().copied(),
        None => nearest(amounts),
    };
    readings.iter().map(&mut find).collect()
}

fn by_id(list: &[Listed], readings: &Measurements) -> Vec<Option<usize>> {
    let ids: HashMap<&str, usize> =
        list.iter().enumerate().map(|(index, patch)| (patch.id.as_str(), index)).collect();
    readings.samples.iter().map(|sample| ids.get(id_of(sample)).copied()).collect()
}

fn mostly_found(places: &[Option<usize>]) -> bool {
    2 * places.iter().flatten().count() > places.len()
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
        .filter(|_| !channels.is_empty() && channels.len() == readings.channels.len())?;
    Some(
        readings
            .samples
            .iter()
            .map(|sample| columns.iter().map(|&column| sample.amounts[column]).collect())
            .collect(),
    )
}

/// The list that `set` was printed from: the one given, or else the default list that fits the readings best.
fn list_of(
    set: &InkSet,
    printed: Option<&Measurements>,
    readings: (&Measurements, Option<&[Vec<f64>]>),
    options: &ShapeOptions,
    control: &Control,
) -> Result<Vec<Listed>> {
    let (mixer, viewing) = (Mixer::new(set), Viewing::new(&set.conditions)?);
    let listed = |id: &str, amounts: Vec<f64>| Listed {
        id: id.into(),
        xyz: viewing.xyz(&mixer.reflectance_of_percent(&amounts)),
        amounts,
    };
    if let Some(printed) = printed {
        return Ok(printed
            .samples
            .iter()
            .zip(printed.amounts_for(set)?.0)
            .map(|(sample, amounts)| listed(id_of(sample), amounts))
            .collect());
    }
    let highest_id = readings.0.samples.iter().filter_map(|sample| id_of(sample).parse().ok()).max();
    // The volume may be asked for in another space than the list was made in.
    let guesses = [
        (options.space, None),
        (Default::default(), None),
        (options.space, highest_id),
        (Default::default(), highest_id),
    ];
    for (index, &(space, count)) in
        guesses.iter().enumerate().filter(|(index, guess)| !guesses[..*index].contains(guess))
    {
        let Ok(made) = patches(set, &PatchOptions { space, count, ..PatchOptions::default() }, control)
        else {
            continue;
        };
        let list: Vec<Listed> =
            made.patches.into_iter().map(|patch| listed(&patch.name, patch.amounts)).collect();
        let is_it = match readings.1 {
            Some(amounts) => {
                by_amounts(&list, amounts).iter().all(Option::is_some) && 2 * amounts.len() > list.len()
            }
            None => {
                index <= 2
                    && highest_id
                        .is_some_and(|highest| highest <= list.len() && 10 * highest > 9 * list.len())
            }
        };
        if is_it {
            return Ok(list);
        }
    }
    control.check().map(|()| Vec::new())
}

/// Whole-numbered ids that the readings skip.
fn gaps_in_ids(readings: &Measurements) -> Vec<String> {
    let ids: Option<std::collections::BTreeSet<usize>> =
        readings.samples.iter().map(|sample| sample.id.as_ref()?.parse().ok()).collect();
    let (ids, highest) =
        ids.and_then(|ids| ids.last().copied().map(|highest| (ids, highest))).unwrap_or_default();
    (1..highest.min(2 * ids.len()))
        .filter(|id| !ids.contains(id) && highest <= 2 * ids.len())
        .map(|id| id.to_string())
        .collect()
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
    let (mut list, amounts, set) = match a {
        Subject::Inks(set) => {
            // Another press's chart may share the inks' names or their number; it is still a fair test of the model.
            let (amounts, by_position) = readings.amounts_for(set).ok().unzip();
            warnings.extend(by_position.flatten());
            if amounts.is_none() && !readings.channels.is_empty() {
                return Ok(None);
            }
            let list = list_of(set, printed, (readings, amounts.as_deref()), options, control)?;
            (list, amounts, Some(InkSet { conditions: options.conditions.clone(), ..InkSet::clone(set) }))
        }
        Subject::Measured(list) if !list.channels.is_empty() => {
            let amounts = in_order_of(&list.channels, readings);
            if amounts.is_none()
                && !readings.channels.is_empty()
                && readings.channels.len() != list.channels.len()
            {
                return Ok(None);
            }
            let listed = |(sample, xyz): (&Sample, Xyz)| Listed {
                id: id_of(sample).into(),
                amounts: sample.amounts.clone(),
                xyz,
            };
            (list.samples.iter().zip(list.colours(&viewing)?).map(listed).collect(), amounts, None)
        }
        _ => return Ok(None),
    };
    let mut places = amounts
        .as_ref()
        .filter(|_| !list.is_empty())
        .map_or_else(|| by_id(&list, readings), |amounts| by_amounts(&list, amounts));
    let mut measured = vec![false; list.len()];
    places.iter().flatten().for_each(|&place| measured[place] = true);
    let mut missing: Vec<String> = list
        .iter()
        .zip(measured)
        .filter(|(_, measured)| !measured)
        .map(|(patch, _)| patch.id.clone())
        .collect();
    let unexpected = readings
        .samples
        .iter()
        .zip(&places)
        .filter(|(_, place)| place.is_none() && !list.is_empty())
        .map(|(sample, _)| sample.name.clone())
        .collect();
    if let Some(set) = &set {
        // The model predicts whatever amounts were really printed, listed or not.
        if let Some(amounts) = &amounts {
            missing.extend(gaps_in_ids(readings).into_iter().filter(|_| list.is_empty()));
            let id =
                |row: usize| places[row].map_or(&readings.samples[row].name, |place| &list[place].id).clone();
            list = amounts
                .iter()
                .enumerate()
                .map(|(row, amounts)| Listed { id: id(row), amounts: amounts.clone(), xyz: viewing.white })
                .collect();
            places = (0..list.len()).map(Some).collect();
        }
        let mixer = Mixer::new(set);
        list.iter_mut()
            .for_each(|patch| patch.xyz = viewing.xyz(&mixer.reflectance_of_percent(&patch.amounts)));
    }
    if !mostly_found(&places) {
        return Ok(None);
    }
    let pairs: Vec<(&Listed, Xyz)> = places
        .iter()
        .zip(readings.colours(&viewing)?)
        .filter_map(|(place, xyz)| Some((&list[(*place)?], xyz)))
        .collect();
    let misfit = |&(patch, xyz): &(&Listed, Xyz)| Misfit {
        name: patch.id.clone(),
        amounts: patch.amounts.clone(),
        delta_e00: viewing.lab(xyz).delta_e00(viewing.lab(patch.xyz)),
    };
    let misfits: Vec<Misfit> = pairs.iter().map(misfit).collect();
    // Ids alone match any two numbered files; colours this far apart show that they are not the same patches.
    let plausible = |errors: &ErrorSummary| amounts.is_some() || printed.is_some() || errors.mean < 15.0;
    let Some(delta_e00) = ErrorSummary::of(misfits.iter().map(|misfit| misfit.delta_e00)).filter(plausible)
    else {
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
    Ok(Some(PrintCheck {
        matched_by: if amounts.is_some() { "amounts" } else { "id" },
        matched: pairs.len(),
        missing,
        unexpected,
        delta_e00,
        worst: Misfit::worst(misfits),
        measured_volume: volume(pairs.iter().map(|pair| pair.1).collect()),
        predicted_volume: volume(pairs.iter().map(|pair| pair.0.xyz).collect()),
        advice: (delta_e00.mean > LARGE_ERROR).then(|| {
            "The prediction is far from this print. Print `inkset patches --chart calibration`, measure it, and run `inkset fit` on it.".into()
        }),
    }))
}
