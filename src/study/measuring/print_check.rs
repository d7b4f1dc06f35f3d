//! A measured print against the patch list that it was printed from.

use super::measured::{ShapeOptions, Subject, device_values};
use super::printed_list::{Listed, PrintedList, id_of, numeric_id};
use crate::color::{Viewing, Xyz};
use crate::control::Control;
use crate::error::Result;
use crate::measurement::{Device, Measurements, Sample};
use crate::model::InkSet;
use crate::study::statistics::{ErrorSummary, Misfit};
use crate::wording::{Warning, fold, phrases, warn};
use serde::Serialize;
use std::collections::BTreeSet;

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
    if channels.len() != readings.channels.len() {
        return None;
    }
    let column_of = |name: &String| readings.channels.iter().position(|other| fold(other) == fold(name));
    let named: Option<Vec<usize>> = channels.iter().map(column_of).collect();
    let unnamed =
        readings.channels.iter().enumerate().all(|(index, name)| *name == format!("Ink {}", index + 1));
    let columns = match named {
        Some(columns) => columns,
        None if unnamed => (0..channels.len()).collect(),
        None => return None,
    };
    let reordered = |sample: &Sample| columns.iter().map(|&column| sample.amounts[column]).collect();
    Some(readings.samples.iter().map(reordered).collect())
}

/// Whole-numbered ids that the readings skip. Ids with more gaps than numbers are no numbering.
fn gaps_in_ids(readings: &Measurements) -> Vec<String> {
    let ids: Option<BTreeSet<usize>> = readings.samples.iter().map(numeric_id).collect();
    let ids = ids.unwrap_or_default();
    let highest = ids.last().copied().filter(|&highest| highest <= 2 * ids.len()).unwrap_or(0);
    (1..highest).filter(|id| !ids.contains(id)).map(|id| id.to_string()).collect()
}

/// What the readings are held against.
struct Expected {
    list: PrintedList,
    /// The readings' own amounts, in the order of the list's inks, if they have them.
    amounts: Option<Vec<Vec<f64>>>,
    /// One patch for each reading: the model predicts whatever amounts were really printed, listed or not.
    as_printed: Option<PrintedList>,
}

/// A patch with its expected colour, and the reading of it.
struct Pair {
    expected: Listed,
    measured: Xyz,
}

impl Expected {
    /// The readings of which something is expected, given the place of each in the list.
    fn pairs(&self, places: &[Option<usize>], colours: &[Xyz]) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for (row, place) in places.iter().enumerate() {
            let listed = place.map(|place| &self.list.patches[place]);
            let as_printed = self.as_printed.as_ref().map(|own| &own.patches[row]);
            if let Some(patch) = as_printed.or(listed) {
                let expected = Listed { id: listed.unwrap_or(patch).id.clone(), ..patch.clone() };
                pairs.push(Pair { expected, measured: colours[row] });
            }
        }
        pairs
    }
}

impl Pair {
    fn misfit(&self, viewing: &Viewing) -> Misfit {
        Misfit {
            name: self.expected.id.clone(),
            amounts: self.expected.amounts.clone(),
            delta_e00: viewing.lab(self.measured).delta_e00(viewing.lab(self.expected.xyz)),
        }
    }
}

/// A measured print.
struct Print<'a> {
    readings: &'a Measurements,
    /// The list that it was printed from, if the user gave it.
    printed: Option<&'a Measurements>,
    options: &'a ShapeOptions,
    viewing: &'a Viewing,
}

impl Print<'_> {
    fn could_have(&self, inks: usize) -> bool {
        self.printed.is_some()
            || self.readings.device == Device::Guessed
            || [0, inks].contains(&self.readings.channels.len())
    }

    fn expected_of_set(
        &self,
        set: &InkSet,
        warnings: &mut Vec<Warning>,
        control: &Control,
    ) -> Result<Option<Expected>> {
        let Self { readings, printed, options, viewing } = *self;
        let (amounts, position_warning) = readings.amounts_for(set).ok().unzip();
        if amounts.is_none() && !self.could_have(set.inks.len()) {
            return Ok(None);
        }
        warnings.extend(position_warning.flatten());
        // The list was made under the set's own conditions, but is judged under those asked for.
        let judged = InkSet { conditions: options.conditions.clone(), ..set.clone() };
        let list = match printed {
            Some(file) => {
                let (listed_amounts, _) = file.amounts_for(set)?;
                PrintedList::predicted(&judged, viewing, file.samples.iter().map(id_of).zip(listed_amounts))
            }
            None => PrintedList::guessed(set, viewing, readings, amounts.as_deref(), options.space, control)?,
        };
        let names = readings.samples.iter().map(|sample| sample.name.as_str());
        let as_printed =
            amounts.clone().map(|amounts| PrintedList::predicted(&judged, viewing, names.zip(amounts)));
        Ok(Some(Expected { list, amounts, as_printed }))
    }

    fn expected_of_file(&self, file: &Measurements) -> Result<Option<Expected>> {
        if file.channels.is_empty() || !self.could_have(file.channels.len()) {
            return Ok(None);
        }
        Ok(Some(Expected {
            list: PrintedList::measured(file, self.viewing)?,
            amounts: in_order_of(&file.channels, self.readings),
            as_printed: None,
        }))
    }

    /// The volume of one colour of each pair, if they have one.
    fn volume(&self, pairs: &[Pair], colour: fn(&Pair) -> Xyz) -> Result<Option<f64>> {
        let tuning = self.options.tuning()?;
        let colours: Vec<Xyz> = pairs.iter().map(colour).collect();
        let device = pairs.iter().map(|pair| device_values(&pair.expected.amounts)).collect();
        let cloud = self.options.cloud(&colours, device, self.viewing);
        let shape = cloud.describe(self.options.descriptor.unwrap_or_default(), tuning);
        Ok(shape.ok().map(|shape| shape.volume))
    }
}

fn advice(mean_delta_e00: f64) -> Option<String> {
    match mean_delta_e00 {
        mean if mean > UNRELATED => Some(phrases::print_is_unrelated()),
        mean if mean > LARGE_ERROR => Some(phrases::print_is_far_off()),
        _ => None,
    }
}

/// The names of the readings that have no place in the list.
fn strangers(readings: &Measurements, places: &[Option<usize>]) -> Vec<String> {
    let unplaced = readings.samples.iter().zip(places).filter(|(_, place)| place.is_none());
    unplaced.map(|(sample, _)| sample.name.clone()).collect()
}

/// `None` unless the readings are plainly of `a`'s patches.
pub(super) fn check_print(
    a: &Subject,
    readings: &Measurements,
    printed: Option<&Measurements>,
    options: &ShapeOptions,
    warnings: &mut Vec<Warning>,
    control: &Control,
) -> Result<Option<PrintCheck>> {
    if let Some([over_white, _]) = readings.by_background() {
        warnings.push(warn::black_rows_left_out().in_file(&readings.source));
        let listed = printed.and_then(Measurements::by_background).map(|[over_white, _]| over_white);
        let a_over_white = match a {
            Subject::Measured(list) => list.by_background().map(|[list, _]| Subject::Measured(list.into())),
            _ => None,
        };
        let (a, printed) = (a_over_white.as_ref().unwrap_or(a), listed.as_ref().or(printed));
        return check_print(a, &over_white, printed, options, warnings, control);
    }
    let viewing = Viewing::new(&options.conditions)?;
    let colours = readings.colours(&viewing)?;
    let print = Print { readings, printed, options, viewing: &viewing };
    let expected = match a {
        Subject::Inks(set) => print.expected_of_set(set, warnings, control)?,
        Subject::Measured(file) => print.expected_of_file(file)?,
        Subject::Picture(_) | Subject::Reference(_) | Subject::Profile(_) => None,
    };
    let Some(expected) = expected else { return Ok(None) };
    let by_amounts = expected.amounts.is_some();
    let places = expected.list.places(readings, expected.amounts.as_deref());
    let pairs = expected.pairs(&places, &colours);
    let misfits: Vec<Misfit> = pairs.iter().map(|pair| pair.misfit(&viewing)).collect();
    let errors = ErrorSummary::of(misfits.iter().map(|misfit| misfit.delta_e00));

    let most_are_paired = 2 * pairs.len() > places.len();
    // Ids alone match any two numbered files.
    let is_related = |errors: &ErrorSummary| {
        most_are_paired && (by_amounts || printed.is_some() || errors.mean < UNRELATED)
    };
    let Some(delta_e00) = errors.filter(is_related) else {
        if !by_amounts && readings.samples.iter().any(|sample| sample.id.is_some()) {
            warnings.push(warn::rows_fit_no_patches(matches!(a, Subject::Inks(_))).in_file(&readings.source));
        }
        return Ok(None);
    };
    let list_is_known = !expected.list.patches.is_empty();
    Ok(Some(PrintCheck {
        matched_by: if by_amounts { "amounts" } else { "id" },
        matched: pairs.len(),
        missing: if list_is_known { expected.list.left_out(&places) } else { gaps_in_ids(readings) },
        unexpected: if list_is_known { strangers(readings, &places) } else { Vec::new() },
        delta_e00,
        worst: Misfit::worst(misfits),
        measured_volume: print.volume(&pairs, |pair| pair.measured)?,
        predicted_volume: print.volume(&pairs, |pair| pair.expected.xyz)?,
        advice: advice(delta_e00.mean),
    }))
}
