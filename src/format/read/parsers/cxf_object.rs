//! One object of a CxF file, kept as compactly as a row.

use super::xml::Element;
use crate::error::Result;
use crate::format::read::table::limits::{Allowance, MAX_COLUMNS};
use crate::format::read::table::number::number_in;
use crate::format::read::table::rows::Row;
use std::collections::HashMap;
use std::rc::Rc;

/// The elements that hold a spectrum, and the unit of each.
const SPECTRA: [(&str, &str); 3] = [
    ("ReflectanceSpectrum", "reflectance"),
    ("TransmittanceSpectrum", "transmittance"),
    ("EmissiveSpectrum", "emission"),
];

/// The headings of the table, since objects need not all have the same values, and the words that they share.
#[derive(Default)]
pub(super) struct Shared {
    pub headings: Vec<String>,
    columns: HashMap<String, usize>,
    words: HashMap<String, Rc<str>>,
    pub allowance: Allowance,
}

impl Shared {
    pub fn column(&mut self, heading: &str) -> usize {
        if let Some(&column) = self.columns.get(heading) {
            return column;
        }
        self.columns.insert(heading.into(), self.headings.len());
        self.headings.push(heading.into());
        self.headings.len() - 1
    }

    fn word(&mut self, word: Option<&str>) -> Rc<str> {
        let word = word.unwrap_or_default();
        self.words.entry(word.into()).or_insert_with(|| word.into()).clone()
    }
}

#[derive(Clone)]
pub(super) struct ColourValue {
    /// By which CxF/X-4 may refer to it.
    pub name: Rc<str>,
    pub unit: &'static str,
    pub specification: Rc<str>,
    pub start_nm: Option<f64>,
    pub values: Vec<f64>,
}

#[derive(Clone)]
pub(super) struct Object {
    /// Its name, colours and device values, in the columns of [`Shared`].
    pub row: Row,
    pub id: Box<str>,
    /// Its `ObjectType`.
    pub kind: Rc<str>,
    /// Its page, row and column on the chart.
    pub location: Option<Box<str>>,
    pub readings: Vec<ColourValue>,
    /// That of its Lab or XYZ, if it has those.
    pub colour_specification: Option<Rc<str>>,
}

fn tag<'a>(object: &'a Element, name: &str) -> Option<&'a str> {
    let tag = object.all("Tag").into_iter().find(|tag| tag.attribute("Name") == Some(name))?;
    tag.attribute("Value").filter(|value| !value.is_empty())
}

/// Colorimetric and device values, under the headings that CGATS gives them.
fn values_of(object: &Element) -> Vec<(String, String)> {
    const CMYK: &[(&str, &str)] = &[("Cyan", "C"), ("Magenta", "M"), ("Yellow", "Y"), ("Black", "K")];
    let name = tag(object, "SampleName").or(object.attribute("Name")).unwrap_or_default();
    let mut values = vec![("SAMPLE_NAME".into(), name.into())];
    for (element, prefix, parts) in [
        ("ColorCIELab", "LAB", &[("L", "L"), ("A", "A"), ("B", "B")][..]),
        ("ColorCIEXYZ", "XYZ", &[("X", "X"), ("Y", "Y"), ("Z", "Z")]),
        ("ColorRGB", "RGB", &[("R", "R"), ("G", "G"), ("B", "B")]),
        ("ColorCMYK", "CMYK", CMYK),
        ("ColorCMYKPlusN", "CMYK", CMYK),
    ] {
        let Some(colour) = object.first(element) else { continue };
        values.extend(
            parts.iter().map(|(part, code)| (format!("{prefix}_{code}"), colour.text_of(part).into())),
        );
    }
    if let Some(polar) = object.first("ColorCIELCh").filter(|_| object.first("ColorCIELab").is_none()) {
        let [lightness, chroma, hue] = ["L", "C", "H"].map(|part| polar.text_of(part));
        let along = |part: fn(f64) -> f64| {
            Some((number_in(chroma)? * part(number_in(hue)?.to_radians())).to_string())
        };
        let lab =
            [lightness.into(), along(f64::cos).unwrap_or_default(), along(f64::sin).unwrap_or_default()];
        values.extend(["LAB_L", "LAB_A", "LAB_B"].map(String::from).into_iter().zip(lab));
    }
    for spot in object.all("SpotColor") {
        values.push((format!("ink:{}", spot.text_of("Name")), spot.text_of("Percentage").into()));
    }
    values.extend(tag(object, "Background").map(|under| ("BACKGROUND".into(), under.into())));
    values
}

fn reading(spectrum: &Element, unit: &'static str, shared: &mut Shared) -> Result<ColourValue> {
    let mut values = Vec::new();
    for word in spectrum.text().split_whitespace().take(MAX_COLUMNS) {
        let Some(value) = number_in(word) else {
            let message =
                format!("the spectrum holds \"{}\", which is not a number", crate::wording::excerpt(word));
            return Err(crate::error::Error::input(message).at_line(spectrum.line));
        };
        values.push(value);
    }
    values.shrink_to_fit();
    shared.allowance.spend(values.len())?;
    Ok(ColourValue {
        name: shared.word(spectrum.attribute("Name")),
        unit,
        specification: shared.word(spectrum.attribute("ColorSpecification")),
        start_nm: spectrum.attribute("StartWL").and_then(number_in),
        values,
    })
}

impl Object {
    pub fn of(element: &Element, shared: &mut Shared) -> Result<Self> {
        let values = values_of(element);
        let columns: Vec<usize> = values.iter().map(|(heading, _)| shared.column(heading)).collect();
        let mut cells = vec![""; shared.headings.len()];
        for (column, (_, value)) in columns.into_iter().zip(&values) {
            cells[column] = value;
        }
        let row = Row::new(element.line, cells.into());
        shared.allowance.spend_on_row(&row)?;
        let mut readings = Vec::new();
        // An object that has a reflectance needs no other spectrum.
        if let Some((name, unit)) = SPECTRA.into_iter().find(|(name, _)| element.first(name).is_some()) {
            for spectrum in element.all(name) {
                readings.push(reading(spectrum, unit, shared)?);
            }
        }
        readings.shrink_to_fit();
        let place = |name: &str| tag(element, name).unwrap_or_default();
        let colour =
            ["ColorCIELab", "ColorCIELCh", "ColorCIEXYZ"].into_iter().find_map(|name| element.first(name));
        Ok(Self {
            row,
            id: element.attribute("Id").unwrap_or_default().into(),
            kind: shared.word(element.attribute("ObjectType")),
            location: tag(element, "Row")
                .map(|row| format!("{} {row} {}", place("Page"), place("Column")).into()),
            readings,
            colour_specification: colour.map(|colour| shared.word(colour.attribute("ColorSpecification"))),
        })
    }

    pub fn has_a_colour(&self) -> bool {
        !self.readings.is_empty() || self.colour_specification.is_some()
    }

    /// With the name and the device values of its `target`.
    pub fn join(&mut self, target: &Self) {
        let cell = |column: usize| Some(target.row.cell(column)).filter(|cell| !cell.is_empty());
        let width = self.row.cells.len().max(target.row.cells.len());
        self.row.cells = (0..width).map(|column| cell(column).unwrap_or(self.row.cell(column))).collect();
    }
}
