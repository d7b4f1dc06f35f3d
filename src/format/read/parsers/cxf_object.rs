//! One object of a CxF file, kept as compactly as a row.

use super::xml::Element;
use crate::error::Result;
use crate::format::read::table::limits::{Allowance, MAX_COLUMNS};
use crate::format::read::table::number::{BYTE_MAX, number_in};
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
    /// The same colour under further lights or at further angles.
    pub other_colours: Vec<OtherColour>,
}

#[derive(Clone)]
pub(super) struct OtherColour {
    pub specification: Rc<str>,
    /// By their columns.
    cells: Vec<(usize, String)>,
}

fn tag<'a>(object: &'a Element, name: &str) -> Option<&'a str> {
    let tag = object.all("Tag").into_iter().find(|tag| tag.attribute("Name") == Some(name))?;
    tag.attribute("Value").filter(|value| !value.is_empty())
}

/// The elements that hold a colour. Of an object's, those of the first kind that it has are read.
const COLOURS: [&str; 3] = ["ColorCIELab", "ColorCIELCh", "ColorCIEXYZ"];

/// One of the [`COLOURS`], under the headings that CGATS gives its values.
fn values_of_colour(colour: &Element) -> Vec<(String, String)> {
    let texts = |parts: [&str; 3]| parts.map(|part| colour.text_of(part).to_owned());
    let (headings, values) = if colour.is("ColorCIEXYZ") {
        (["XYZ_X", "XYZ_Y", "XYZ_Z"], texts(["X", "Y", "Z"]))
    } else if colour.is("ColorCIELab") {
        (["LAB_L", "LAB_A", "LAB_B"], texts(["L", "A", "B"]))
    } else {
        let [lightness, chroma, hue] = texts(["L", "C", "H"]);
        let along = |part: fn(f64) -> f64| {
            let value =
                number_in(&chroma).zip(number_in(&hue)).map(|(chroma, hue)| chroma * part(hue.to_radians()));
            value.map(|value| value.to_string()).unwrap_or_default()
        };
        (["LAB_L", "LAB_A", "LAB_B"], [lightness, along(f64::cos), along(f64::sin)])
    };
    headings.map(String::from).into_iter().zip(values).collect()
}

/// Its name and device values, under the headings that CGATS gives them.
fn values_of(object: &Element) -> Vec<(String, String)> {
    const CMYK: [(&str, &str); 4] = [("Cyan", "C"), ("Magenta", "M"), ("Yellow", "Y"), ("Black", "K")];
    let name = tag(object, "SampleName").or(object.attribute("Name")).unwrap_or_default();
    let mut values = vec![("SAMPLE_NAME".into(), name.into())];
    if let Some(rgb) = object.first("ColorRGB") {
        let full = number_in(rgb.text_of("MaxRange")).filter(|&full| full > 0.0 && full != BYTE_MAX);
        for part in ["R", "G", "B"] {
            let in_percent = number_in(rgb.text_of(part)).zip(full).map(|(value, full)| 100.0 * value / full);
            let text = in_percent.map_or(rgb.text_of(part).into(), |percent| format!("{percent}%"));
            values.push((format!("RGB_{part}"), text));
        }
    }
    for inks in ["ColorCMYK", "ColorCMYKPlusN"].into_iter().filter_map(|name| object.first(name)) {
        values.extend(CMYK.map(|(part, code)| (format!("CMYK_{code}"), inks.text_of(part).into())));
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
        let colours = COLOURS.into_iter().map(|name| element.all(name)).find(|found| !found.is_empty());
        let colours = colours.unwrap_or_default();
        let mut values = values_of(element);
        values.extend(colours.first().into_iter().flat_map(|colour| values_of_colour(colour)));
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
        let other = |colour: &&Element| OtherColour {
            specification: shared.word(colour.attribute("ColorSpecification")),
            cells: values_of_colour(colour)
                .into_iter()
                .map(|(heading, value)| (shared.column(&heading), value))
                .collect(),
        };
        let other_colours = colours.iter().skip(1).map(other).collect();
        Ok(Self {
            row,
            id: element.attribute("Id").unwrap_or_default().into(),
            kind: shared.word(element.attribute("ObjectType")),
            location: tag(element, "Row")
                .map(|row| format!("{} {row} {}", place("Page"), place("Column")).into()),
            readings,
            other_colours,
            colour_specification: colours
                .first()
                .map(|colour| shared.word(colour.attribute("ColorSpecification"))),
        })
    }

    /// Puts one of its `other_colours` in the place of the first.
    pub fn take_other_colour(&mut self, place: usize) {
        let OtherColour { specification, cells } = self.other_colours.swap_remove(place);
        cells.iter().for_each(|(column, text)| self.row.set_cell(*column, text));
        self.colour_specification = Some(specification);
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
