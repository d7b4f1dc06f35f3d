//! Reads the values of a row by what their columns mean.

use super::layout::Layout;
use super::resampling::{NEAR_THE_VISIBLE_NM, near_the_visible, share_among_bands, smooth_if_noisy};
use super::srgb::bytes_in;
use crate::color::{Lab, NEEDED_NM, Spectrum, lab_of_srgb};
use crate::error::{Error, Result};
use crate::format::read::table::columns::Band;
use crate::format::read::table::number::{is_blank, is_number, number_in, parse_number};
use crate::format::read::table::rows::{Curve, Row, Table};
use crate::measurement::{Background, Device, Quantity, Sample};
use crate::model::Columns;
use crate::wording::excerpt;
use crate::wording::option_name::DEVICE_MAX;
use std::ops::RangeInclusive;

/// With room for noise in a black, and for a display's luminance in cd/m². Programs write −1 for "not measured".
const XYZ: RangeInclusive<f64> = -0.5..=1e5;
const LAB: [RangeInclusive<f64>; 3] = [-0.5..=400.0, -400.0..=400.0, -400.0..=400.0];
/// In percent, with room for rounding.
const AMOUNTS: RangeInclusive<f64> = -0.01..=100.01;

pub(super) struct RowReader<'a> {
    table: &'a Table,
    layout: &'a Layout,
    /// Whether any spectral value had a percent sign.
    pub saw_percent_sign: bool,
    /// The line of the first spectral value, other than 0, that had none.
    pub first_without_sign: Option<usize>,
    /// The samples whose spectra have empty cells at an end.
    pub shortened: Vec<String>,
    /// The lights that bands of 10 nm cannot hold.
    pub too_narrow: Vec<String>,
    /// Whether any scan was noisy enough to be taken by its medians.
    pub smoothed_any: bool,
    /// Those that bear on a colour. A scan's far ends are often noise, or no numbers.
    bands: Vec<Band>,
}

impl<'a> RowReader<'a> {
    pub fn new(table: &'a Table, layout: &'a Layout) -> Self {
        let mut bands = layout.bands.clone();
        if bands.iter().any(|band| NEEDED_NM.contains(&band.nm)) {
            bands.retain(|band| NEAR_THE_VISIBLE_NM.contains(&band.nm));
        }
        let shortened = Vec::new();
        Self {
            table,
            layout,
            saw_percent_sign: false,
            first_without_sign: None,
            shortened,
            too_narrow: Vec::new(),
            smoothed_any: false,
            bands,
        }
    }

    /// `number` names a sample that has neither a name nor an id.
    pub fn name(&self, row: &Row, number: usize) -> String {
        let text =
            |column: Option<usize>| column.map(|column| row.cell(column)).filter(|cell| !cell.is_empty());
        let name = text(self.layout.name).map(String::from).or_else(|| text(self.layout.id).map(plain_id));
        name.unwrap_or_else(|| number.to_string())
    }

    /// Of a row that cannot be read: whether that is for values that were not measured. Text in the place of a number
    /// is another matter, since it may mean that cells have slipped, or that a formula is broken.
    pub fn is_unmeasured(&self, row: &Row) -> bool {
        let colours = self.layout.lab.into_iter().chain(self.layout.xyz).flatten();
        let columns = self
            .bands
            .iter()
            .map(|band| band.column)
            .chain(colours)
            .chain(self.layout.srgb.iter().copied())
            .chain(self.layout.channels.ink_columns());
        let cells = Vec::from_iter(columns.map(|column| row.cells.get(column)));
        let is_cut = self.table.rows_are_padded && cells.contains(&None);
        let has_text = cells.iter().flatten().any(|cell| !is_number(cell) && !is_blank(cell));
        let has_gaps = cells.iter().any(|cell| cell.is_none_or(is_blank))
            || row.curve.as_ref().is_some_and(|own| Spectrum::new(&own.wavelengths, &own.values).is_err());
        let lacks_colour = self.stored_lab(row).and(self.stored_xyz(row)).is_err();
        !is_cut && !has_text && self.check_width(row).is_ok() && (has_gaps || lacks_colour)
    }

    pub fn sample(&mut self, row: &Row, number: usize) -> Result<Sample> {
        self.check_width(row)?;
        let layout = self.layout;
        let text =
            |column: Option<usize>| column.map(|column| row.cell(column)).filter(|cell| !cell.is_empty());
        let id = text(layout.id).map(plain_id);
        let name = self.name(row, number);
        let mut curve = self.curve(row)?;
        let is_shortened = row.curve.is_none() && (1..self.bands.len()).contains(&curve.values.len());
        let quantity = row.quantity().unwrap_or_default();
        self.convert(row, &mut curve, quantity)?;
        if quantity == Quantity::Emission {
            let is_too_narrow = share_among_bands(&mut curve);
            self.too_narrow.extend(is_too_narrow.then(|| name.clone()));
        } else {
            self.smoothed_any |= smooth_if_noisy(&mut curve);
        }
        let spectrum = self.spectrum(row, &curve, is_shortened)?;
        if is_shortened {
            self.shortened.push(name.clone());
        }
        let amounts = layout.channels.ink_columns().map(|column| self.amount(row, column));
        let spare_amounts = layout.channels.spare.iter().map(|spare| self.amount(row, spare.column).ok());
        let tint_column = layout.tint.filter(|&column| !is_blank(row.cell(column)));
        Ok(Sample {
            amounts: amounts.collect::<Result<_>>()?,
            spectrum,
            quantity,
            is_substrate: text(layout.kind).is_some_and(|kind| kind.eq_ignore_ascii_case("substrate")),
            lab: self.stored_lab(row)?.or(self.srgb(row)?),
            columns: Columns(
                layout
                    .others
                    .iter()
                    .map(|(heading, column)| (heading.clone(), plain_cell(row.cell(*column))))
                    .collect(),
            ),
            background: self.background(row)?,
            id,
            tint: tint_column.map(|column| self.amount(row, column)).transpose()?,
            origin: text(layout.origin).and_then(|origin| origin.parse().ok()).unwrap_or_default(),
            spare_amounts: spare_amounts.collect(),
            line: row.line,
            name,
        })
    }

    fn srgb(&self, row: &Row) -> Result<Option<Lab>> {
        let Some(&first) = self.layout.srgb.first() else { return Ok(None) };
        let text = Vec::from_iter(self.layout.srgb.iter().map(|&column| row.cell(column))).join(" ");
        let problem =
            || format!("is \"{}\", which is no sRGB colour such as #1A2B3C or 26 43 60", excerpt(&text));
        bytes_in(&text)
            .map(|bytes| Some(lab_of_srgb(bytes)))
            .ok_or_else(|| self.refuse(row, first, &problem()))
    }

    fn background(&self, row: &Row) -> Result<Option<Background>> {
        let Some(column) = self.layout.background.filter(|&column| !is_blank(row.cell(column))) else {
            return Ok(None);
        };
        let problem = || format!("is \"{}\"; it must be black or white", excerpt(row.cell(column)));
        Background::in_words(row.cell(column)).map(Some).ok_or_else(|| self.refuse(row, column, &problem()))
    }

    /// On the file's scale, which is not yet known.
    pub fn stored_xyz(&self, row: &Row) -> Result<Option<[f64; 3]>> {
        self.triple(row, self.layout.xyz, [XYZ; 3])
    }

    pub fn stored_lab(&self, row: &Row) -> Result<Option<Lab>> {
        Ok(self.triple(row, self.layout.lab, LAB)?.map(Lab))
    }

    pub fn curve(&mut self, row: &Row) -> Result<Curve> {
        if let Some(own) = &row.curve {
            return Ok(near_the_visible(own));
        }
        let (mut wavelengths, mut values) = (Vec::new(), Vec::new());
        for Band { nm, column } in self.measured_bands(row)? {
            let (value, has_percent_sign) = self.number_and_sign(row, column)?;
            if has_percent_sign {
                self.saw_percent_sign = true;
            } else if value != 0.0 {
                self.first_without_sign.get_or_insert(self.table.line_of(row, column));
            }
            wavelengths.push(nm);
            values.push(value);
        }
        Ok(Curve { wavelengths: wavelengths.into(), values })
    }

    /// From absorbance to transmittance, and from K/S to reflectance.
    fn convert(&self, row: &Row, curve: &mut Curve, quantity: Quantity) -> Result<()> {
        /// A baseline may drift this far below 0.
        const LOWEST: f64 = -0.3;
        if quantity.has_a_scale() || quantity == Quantity::Emission {
            return Ok(());
        }
        for (nm, value) in curve.wavelengths.iter().zip(&mut curve.values) {
            if *value < LOWEST && NEEDED_NM.contains(nm) {
                let message = format!("the value at {nm} nm is {value}, which is no {}", quantity.title());
                return Err(Error::input(message).at_line(row.line));
            }
            *value = quantity.share_of_light(value.max(LOWEST));
        }
        Ok(())
    }

    /// A spectrum may be shorter than others in the file, but has no holes.
    fn measured_bands(&self, row: &Row) -> Result<Vec<Band>> {
        let all = &self.bands;
        let is_filled = |band: &Band| !is_blank(row.cell(band.column));
        let mut bands = match (all.iter().position(is_filled), all.iter().rposition(is_filled)) {
            (Some(first), Some(last)) => all[first..=last].to_vec(),
            _ => Vec::new(),
        };
        if self.table.rows_are_padded
            && !bands.is_empty()
            && let Some(lost) = all.iter().find(|band| band.column >= row.cells.len())
        {
            return Err(self.refuse(row, lost.column, "is missing: the row is shorter than the header"));
        }
        for &column in &self.layout.pairs {
            bands.push(Band { nm: self.number(row, column)?, column: column + 1 });
        }
        Ok(bands)
    }

    fn spectrum(&self, row: &Row, curve: &Curve, is_shortened: bool) -> Result<Option<Spectrum>> {
        if curve.values.is_empty() {
            return Ok(None);
        }
        // A bad grid is the header's fault, if the row fills it.
        let blames_row = is_shortened || self.table.header.line == 0;
        let line = if blames_row { row.line } else { self.table.header.line };
        Spectrum::new(&curve.wavelengths, &curve.values).map(Some).map_err(|error| error.at_line(line))
    }

    fn triple(
        &self,
        row: &Row,
        columns: Option<[usize; 3]>,
        possible: [RangeInclusive<f64>; 3],
    ) -> Result<Option<[f64; 3]>> {
        let Some(columns) = columns else { return Ok(None) };
        if columns.iter().all(|&column| is_blank(row.cell(column))) {
            return Ok(None);
        }
        let mut values = [0.0; 3];
        for ((value, column), possible) in values.iter_mut().zip(columns).zip(possible) {
            *value = self.number(row, column)?;
            if !possible.contains(value) {
                // Beside a spectrum, it is not needed.
                if row.curve.is_some() || self.bands.iter().any(|band| is_number(row.cell(band.column))) {
                    return Ok(None);
                }
                return Err(self.refuse(row, column, &format!("is {value}, which is no colour")));
            }
        }
        Ok(Some(values))
    }

    /// In percent.
    fn amount(&self, row: &Row, column: usize) -> Result<f64> {
        let solid = self.layout.device_max;
        let (value, has_percent_sign) = self.number_and_sign(row, column)?;
        let amount = if has_percent_sign || solid == 100.0 { value } else { value * 100.0 / solid };
        // RGB is never mixed, and reference files let it run past white.
        if !AMOUNTS.contains(&amount) && self.layout.channels.device != Device::Rgb {
            let advice = self.layout.likelier_solid(self.table).map_or(String::new(), |likelier| {
                format!("; if a solid is {likelier} in this file, set {DEVICE_MAX} to that")
            });
            let problem = format!("is {value}, outside 0–{solid}{advice}");
            return Err(self.refuse(row, column, &problem));
        }
        Ok(amount.clamp(0.0, 100.0))
    }

    fn number(&self, row: &Row, column: usize) -> Result<f64> {
        self.number_and_sign(row, column).map(|(value, _)| value)
    }

    /// A number, and whether it had a percent sign.
    fn number_and_sign(&self, row: &Row, column: usize) -> Result<(f64, bool)> {
        parse_number(row.cell(column)).ok_or_else(|| match row.cell(column) {
            "" => self.refuse(row, column, "is missing"),
            cell => self.refuse(row, column, &format!("is \"{}\", which is not a number", excerpt(cell))),
        })
    }

    /// A remark may stand beyond the header, but a number there means that the row has slipped.
    fn check_width(&self, row: &Row) -> Result<()> {
        let named = self.table.header.width();
        if row.cells.iter().skip(named).any(is_number) {
            let message = format!(
                "the row has {} values, but the header names {named}; \
                 is there a stray delimiter, or a decimal comma among commas?",
                row.width()
            );
            return Err(Error::input(message).at_line(row.line));
        }
        Ok(())
    }

    fn refuse(&self, row: &Row, column: usize, problem: &str) -> Error {
        let name = self.layout.name.or(self.layout.id).map_or("", |column| row.cell(column));
        let owner = if name.is_empty() { String::new() } else { format!(" of \"{}\"", excerpt(name)) };
        let heading = excerpt(self.table.header.cell(column));
        Error::input(format!("the value{owner} under \"{heading}\" {problem}"))
            .at_line(self.table.line_of(row, column))
    }
}

/// The id 7 may have become 7.0 or 007.
fn plain_id(id: &str) -> String {
    match number_in(id) {
        Some(number) if !id.contains(['e', 'E', '%']) => number.to_string(),
        _ => id.into(),
    }
}

/// A number gets a decimal point, whatever the sheet's custom. A dash or the like is no value.
fn plain_cell(cell: &str) -> String {
    match number_in(cell) {
        Some(number) if cell.parse::<f64>().is_err() => number.to_string(),
        _ if is_blank(cell) => String::new(),
        _ => cell.into(),
    }
}
