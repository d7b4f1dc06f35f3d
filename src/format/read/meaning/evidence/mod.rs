//! What a file's spectra are, and on what scale. The other files here only gather evidence. This one weighs it, in
//! this order:
//!
//! 1. What the user says.
//! 2. What the file proves: stored colours that agree with one reading of its spectra (`proof`).
//! 3. What the file states: in a label, then in a keyword, then in a title (`statement`).
//! 4. The shape of the values, also in the files that are read with it (`shape` and `scale`).
//!
//! With none of these, the spectra are taken as reflectance, and a warning says that this is a guess.

mod proof;
pub(crate) mod scale;
mod shape;
pub(super) mod statement;

use super::layout::Layout;
use crate::error::{Error, Result};
use crate::format::read::options::{ReadOptions, Scale};
use crate::format::read::table::header::Context;
use crate::format::read::table::rows::{Row, Table};
use crate::format::read::table::units::Unit;
use crate::measurement::{Measurements, Quantity, Sample, is_substrate_name};
use crate::wording::option_name::{ADDITIVE, ILLUMINANT, QUANTITY};
use crate::wording::{Named, excerpt, warn};
use proof::Reading;
use scale::Divisor;

/// No instrument reads a higher one, and nearly every colour reflects more percent somewhere.
pub(super) const HIGHEST_ABSORBANCE: f64 = 8.0;

/// What the choice of a quantity rests on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Grounds {
    /// Or there are no spectra.
    #[default]
    Asked,
    Proved,
    Stated,
    /// Such files hold reflectance unless they say otherwise.
    Format,
    Shape,
    Nothing,
    /// The file names a unit that says nothing, so the shape alone cannot vouch for it.
    ArbitraryUnit,
}

/// The evidence on one file, as far as it has been weighed.
#[derive(Default)]
pub(crate) struct Verdict {
    grounds: Grounds,
    /// The scale that the stored colours prove.
    proved_divisor: Option<f64>,
    /// `None` while only the values can tell.
    divisor: Option<Divisor>,
}

impl Verdict {
    /// Steps 1 to 3 for the quantity. Gives each row its unit. `unusable` is the file's word for what it holds, if
    /// that is none of ours.
    pub(super) fn on_quantity(
        table: &mut Table,
        layout: &Layout,
        context: &Context,
        wanted: Option<Quantity>,
        unusable: &str,
    ) -> Result<Self> {
        if !layout.has_spectra() || table.rows.is_empty() {
            return Ok(Self::default());
        }
        let is_held = |quantity: Quantity| table.rows.iter().any(|row| row.quantity() == Some(quantity));
        let stated = Quantity::ALL.iter().copied().find(|&quantity| is_held(quantity));
        let agreeing = proof::readings_that_agree(table, layout, context);
        let allows = |quantity: Quantity| agreeing.iter().find(|reading| reading.is_of(quantity));
        let proved = wanted.or(stated).and_then(allows).or(agreeing.first().filter(|_| wanted.is_none()));
        // The quantity for all rows in place of their own, or only for those that state none.
        let (grounds, for_all, for_the_rest) = match (wanted, proved, stated) {
            (Some(wanted), ..) if is_held(wanted) => (Grounds::Stated, None, Some(wanted)),
            (Some(wanted), ..) => (Grounds::Asked, Some(wanted), None),
            (None, Some(proved), _) if stated.is_none_or(|stated| !proved.is_of(stated)) => {
                let (stated, found) = (stated.map(Quantity::title), proved.quantity.title());
                table.warnings.extend(stated.map(|stated| warn::quantity_disproved(stated, found)));
                (Grounds::Proved, Some(proved.quantity), None)
            }
            (None, _, Some(_)) => (Grounds::Stated, None, None),
            (None, _, None) => (grounds_without_a_statement(table, layout, unusable)?, None, None),
        };
        for row in &mut table.rows {
            if let Some(quantity) = for_all.or(for_the_rest.filter(|_| row.quantity().is_none())) {
                let in_percent = row.unit.is_some_and(Unit::is_percent) && quantity.has_a_scale();
                row.unit = Some(if in_percent { Unit::PercentOf(quantity) } else { Unit::Of(quantity) });
            }
        }
        table.decisions.push(("quantity", describe(&table.rows, grounds)));
        Ok(Self { grounds, proved_divisor: proved.and_then(Reading::divisor), divisor: None })
    }

    /// Steps 1 to 3 for the scale. Percent signs on the values leave no choice.
    pub(super) fn weigh_scale(
        &mut self,
        found: &mut Measurements,
        table: &Table,
        asked: Scale,
        has_signs: bool,
    ) {
        let norm = table.keyword_number("SPECTRAL_NORM").filter(|&norm| norm > 0.0);
        let says_percent = table.rows.iter().any(|row| row.unit.is_some_and(Unit::is_percent));
        let stated = norm.or(says_percent.then_some(100.0));
        let because = |value: f64, reason: &str| Some(Divisor { value, reason: reason.into() });
        self.divisor = match (asked, self.proved_divisor, stated) {
            _ if has_signs => because(100.0, "percent signs"),
            (Scale::Fraction, ..) => because(1.0, "as asked"),
            (Scale::Percent, ..) => because(100.0, "as asked"),
            (_, Some(proved), _) if stated != Some(proved) => {
                because(proved, "agrees with the stored colours")
            }
            (_, None, Some(_)) if norm.is_none() && scale::plainly_run_to_1(&found.samples) => {
                found.warn([warn::fractions_under_percent_heading()]);
                None
            }
            (_, _, stated) => stated.and_then(|stated| because(stated, "stated by the file")),
        };
    }

    /// Step 4 for the quantity. The shape cannot overrule a statement, but it can cast doubt on one.
    pub(super) fn weigh_shape(
        &mut self,
        found: &mut Measurements,
        stem: &str,
        options: &ReadOptions,
    ) -> Result<()> {
        let is_converted =
            found.samples.iter().any(|own| matches!(own.quantity, Quantity::Absorbance | Quantity::KOverS));
        match self.grounds {
            Grounds::Stated if is_converted => {
                found.warn(shape::dark_paper(found, 1.0).map(|paper| warn::paper_reads_as_dark(&paper)));
            }
            Grounds::Asked | Grounds::Proved | Grounds::Stated => {}
            open => match shape::doubt(found) {
                // A stored set must still open.
                Some(doubt) if options.is_for_a_set_file => {
                    found.warn([doubt.warning()]);
                    self.grounds = Grounds::Shape;
                }
                Some(doubt) => return Err(found.refusal(doubt.warning().to_string())),
                None if open == Grounds::Format => {}
                None if is_substrate_name(stem) || shape::has_a_light_paper(found) => {
                    self.grounds = Grounds::Shape
                }
                None if open == Grounds::Nothing
                    && shape::are_like_reflectance(&Vec::from_iter(&found.samples)) =>
                {
                    self.grounds = Grounds::Shape;
                }
                None => {}
            },
        }
        Ok(())
    }

    /// Step 4 for the scale, and the end: puts the spectra on 0–1, and warns of a guess.
    pub fn conclude(&self, found: &mut Measurements) -> Result<()> {
        let divisor = self.divisor_of(found)?;
        let warnings = scale::apply(&mut found.samples, divisor.value)?;
        if found.samples.iter().any(|sample| sample.spectrum.is_some() && sample.quantity.has_a_scale()) {
            found.decisions.push(("scale", format!("0–{} ({})", divisor.value, divisor.reason)));
        }
        found.warn(warnings);
        found.warn(
            matches!(self.grounds, Grounds::Nothing | Grounds::ArbitraryUnit).then(warn::quantity_guessed),
        );
        Ok(())
    }

    fn divisor_of(&self, found: &Measurements) -> Result<Divisor> {
        self.divisor.clone().map_or_else(|| scale::infer(&found.samples), Ok)
    }
}

/// Fails if the file says that it holds something else.
fn grounds_without_a_statement(table: &Table, layout: &Layout, unusable: &str) -> Result<Grounds> {
    let first = &table.rows[0];
    let unusable = excerpt(unusable);
    let refusal = match first.unit {
        Some(Unit::Light) => format!(
            "\"{unusable}\" shows that it holds the emission of a lamp or a display, and no reflectance. Give a \
             lamp to {ILLUMINANT}, and mix lights with {ADDITIVE}; if it is a reflectance after all, set {QUANTITY}"
        ),
        Some(Unit::Counts | Unit::Foreign) => format!(
            "its values are in \"{unusable}\", which is no reflectance, transmittance, absorbance or K/S; export \
             one of those. If they are one after all, set {QUANTITY}; if they are of lights, use {ADDITIVE}"
        ),
        _ if table.rows.iter().any(|row| row.unit == Some(Unit::Arbitrary)) => {
            return Ok(Grounds::ArbitraryUnit);
        }
        _ if statement::is_by_format(table, layout) => return Ok(Grounds::Format),
        _ => return Ok(Grounds::Nothing),
    };
    Err(Error::input(refusal).at_line(first.line))
}

fn describe(rows: &[Row], grounds: Grounds) -> String {
    let is_held =
        |quantity: &&Quantity| rows.iter().any(|row| row.quantity().unwrap_or_default() == **quantity);
    let held: Vec<&Quantity> = Quantity::ALL.iter().filter(is_held).collect();
    let titles: Vec<&str> = held.iter().map(|quantity| quantity.title()).collect();
    let reason = match grounds {
        Grounds::Asked => "as asked",
        Grounds::Proved => "agrees with the stored colours",
        Grounds::Stated => "stated by the file",
        _ => "assumed, since the file does not say",
    };
    let meaning = match held[..] {
        _ if held.iter().any(|quantity| quantity.is_of_a_layer()) => ": that of a layer, not of a print",
        [Quantity::KOverS] => ", turned into reflectance",
        _ => "",
    };
    format!("{} ({reason}){meaning}", titles.join(" and "))
}

/// A file among those of one library.
pub(crate) struct Neighbour<'a> {
    pub verdict: &'a mut Verdict,
    pub found: &'a mut Measurements,
    pub stem: &'a str,
}

/// Step 4 for a library of one file an ink, where each file alone shows too little.
pub(crate) fn weigh_together(files: &mut [Neighbour]) {
    back_guesses(files);
    let could_be_black_in_percent = |file: &Neighbour| {
        let samples = &file.found.samples;
        let names_paper =
            is_substrate_name(file.stem) || samples.iter().any(|own| is_substrate_name(&own.name));
        file.verdict.divisor.is_none() && !names_paper && scale::are_dark_and_flat(samples)
    };
    let scales: Vec<Divisor> = files
        .iter()
        .filter(|file| !could_be_black_in_percent(file))
        .filter(|file| file.found.samples.iter().any(|sample| sample.quantity.has_a_scale()))
        .filter_map(|file| file.verdict.divisor_of(file.found).ok())
        .collect();
    if scales.is_empty() || scales.iter().any(|divisor| divisor.value == 1.0) {
        return;
    }
    for file in files.iter_mut().filter(|file| could_be_black_in_percent(file)) {
        file.verdict.divisor = Some(Divisor::percent("like the other files"));
        file.found.warn([warn::percent_like_other_files()]);
    }
}

/// Files that state nothing and have one grid are from one instrument, so what backs some of them backs all.
fn back_guesses(files: &mut [Neighbour]) {
    let mut by_grid: std::collections::BTreeMap<&str, Vec<usize>> = Default::default();
    for (place, file) in files.iter().enumerate() {
        if matches!(file.verdict.grounds, Grounds::Format | Grounds::Shape | Grounds::Nothing) {
            by_grid.entry(file.found.decision("grid").unwrap_or_default()).or_default().push(place);
        }
    }
    let is_backed = |places: &Vec<usize>| {
        let samples: Vec<&Sample> = places.iter().flat_map(|&place| &files[place].found.samples).collect();
        places.iter().any(|&place| files[place].verdict.grounds != Grounds::Nothing)
            || shape::are_like_reflectance(&samples)
    };
    for place in Vec::from_iter(by_grid.into_values().filter(is_backed).flatten()) {
        files[place].verdict.grounds = Grounds::Shape;
    }
}
