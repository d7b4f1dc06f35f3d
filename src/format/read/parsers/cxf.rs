//! CxF3 (ISO 17972-1), with i1Profiler's .mxf and .pxf and the ink ramps of CxF/X-4.

use super::cxf_object::{ColourValue, Object, Shared};
use super::cxf_specification::Specification;
use super::xml::{self, Element};
use crate::error::{Error, Result, bail, ensure};
use crate::format::read::table::limits::{Allowance, check_row_count};
use crate::format::read::table::rows::{Curve, Row, Table};
use crate::format::read::table::stated::{CONDITION_HEADING, StatedCondition};
use crate::format::read::table::units::UNIT_HEADING;
use crate::measurement::Background;
use crate::wording::{Named, Warning, warn};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// XML is known by this much of its start.
const HEAD_BYTES: usize = 2000;
/// A table has no more `<` than this in its head.
const MOST_STRAY_BRACKETS: usize = 20;

/// Tells XML from a table whose first cell starts with `<`.
pub(super) fn is_xml(text: &str) -> bool {
    let head = text.trim_start();
    let head = &head[..head.floor_char_boundary(HEAD_BYTES)];
    head.starts_with("<?")
        || head.starts_with("<!")
        || head.contains("CxF")
        || head.contains("xmlns")
        || head.matches('<').count() > MOST_STRAY_BRACKETS
}

/// A step of a CxF/X-4 ramp.
struct Tint {
    ink: String,
    level: String,
    /// `None` on a ground that is neither the substrate nor black.
    background: Option<Background>,
    /// The name of its spectrum, if its object holds several.
    reading: Option<String>,
}

#[derive(Default)]
struct File {
    shared: Shared,
    objects: Vec<Object>,
    specifications: HashMap<String, Specification>,
    /// By the ids of their objects.
    tints: HashMap<String, Vec<Tint>>,
    keywords: Vec<(String, String)>,
    has_root: bool,
}

pub(crate) fn read(text: &str) -> Result<Table> {
    const WHOLE: [&str; 4] =
        ["Object", "ColorSpecification", "SpotInkCharacterisation", "SpotInkCharacterization"];
    let mut file = File::default();
    xml::stream(text, &WHOLE, &mut |element| {
        file.take_in(&element).map_err(|error| error.at_line(element.line))
    })?;
    ensure!(
        !file.objects.is_empty(),
        "the CxF file has no colour objects; only CxF3 is read, so export CxF1 or CxF2 as that, or as CGATS"
    );
    let mut table = Table::new(if file.tints.is_empty() { "CxF3" } else { "CxF/X-4" });
    table.keywords = std::mem::take(&mut file.keywords);
    table.keywords.push(("SPECTRAL_NORM".into(), "1".into()));
    table.warnings.extend(file.choose_among_readings());
    table.warnings.extend(pair_targets(&mut file.objects, &mut file.shared.allowance)?);
    file.fill(&mut table)?;
    Ok(table)
}

impl File {
    fn take_in(&mut self, element: &Element) -> Result<()> {
        /// Each look-up goes through them all.
        const MAX_KEYWORDS: usize = 1000;
        if !std::mem::replace(&mut self.has_root, true) {
            ensure!(
                element.is("CxF"),
                "this XML is not CxF: it starts with <{}>; export the measurements as CxF3, CGATS or CSV",
                element.name
            );
        } else if element.is("Object") {
            check_row_count(self.objects.len() + 1)?;
            self.objects.push(Object::of(element, &mut self.shared)?);
        } else if element.is("ColorSpecification") {
            self.specifications
                .insert(element.attribute("Id").unwrap_or_default().into(), Specification::of(element));
        } else if element.is("Tag") && self.keywords.len() < MAX_KEYWORDS {
            let [name, value] = ["Name", "Value"].map(|part| element.attribute(part).unwrap_or_default());
            self.keywords.push((name.to_uppercase(), value.into()));
        } else if element.is("CustomAttributes") {
            let of_inks = element.attributes().iter().filter(|(name, _)| name.starts_with("PLUS_"));
            self.keywords.extend(of_inks.take(MAX_KEYWORDS - self.keywords.len().min(MAX_KEYWORDS)).cloned());
        } else {
            self.take_in_ramps(element)?;
        }
        Ok(())
    }

    fn take_in_ramps(&mut self, spot: &Element) -> Result<()> {
        let ink = spot.attribute("SpotInkName").unwrap_or("Spot ink");
        for set in spot.all("MeasurementSet") {
            let background =
                set.attribute("Background").map_or(Some(Background::White), Background::in_words);
            for measurement in set.all("Measurement") {
                let Some(id) = measurement.attribute("ObjectRef") else { continue };
                let Some(level) = measurement.attribute("TintLevel") else { continue };
                let reading = measurement.attribute("ReflectanceSpectrumNameRef").map(String::from);
                self.shared.allowance.spend_on_text(ink.len(), 1)?;
                let tint = Tint { ink: ink.into(), level: level.into(), background, reading };
                self.tints.entry(id.into()).or_default().push(tint);
            }
        }
        Ok(())
    }

    /// Keeps one angle of each object, and one colour.
    fn choose_among_readings(&mut self) -> Option<Warning> {
        let of = |name: &str| self.specifications.get(name);
        let mut has_angles = false;
        for object in &mut self.objects {
            let angle = |reading: &ColourValue| of(&reading.specification).and_then(|own| own.aspecular);
            let is_usual =
                |own: &&ColourValue| !of(&own.specification).is_some_and(Specification::is_at_another_angle);
            if let Some(usual) = object.readings.iter().find(is_usual).or(object.readings.first()).map(angle)
            {
                has_angles |= object.readings.iter().any(|own| angle(own) != usual);
                object.readings.retain(|own| angle(own) == usual);
            }
            let names = object
                .colour_specification
                .iter()
                .chain(object.other_colours.iter().map(|own| &own.specification));
            let nearest = names
                .enumerate()
                .min_by_key(|(_, name)| of(name).map_or([true; 3], Specification::departure));
            if let Some((place @ 1.., _)) = nearest {
                object.take_other_colour(place - 1);
            }
        }
        has_angles.then(warn::several_angles)
    }

    /// Gives the table a row for each spectrum that is a sample of its own.
    fn fill(self, table: &mut Table) -> Result<()> {
        let Self { shared, objects, specifications, tints, .. } = self;
        let has_black = tints.values().flatten().any(|tint| tint.background == Some(Background::Black));
        let mut rows = RowMaker { shared, specifications, has_black, grid: Arc::default() };
        let (mut left_out, mut has_repeats) = (0, false);
        for object in objects {
            let Some(tints) = tints.get(&*object.id) else {
                let mut conditions = HashSet::new();
                for reading in
                    object.readings.iter().map(Some).chain(object.readings.is_empty().then_some(None))
                {
                    if conditions.insert(rows.condition(&object, reading)) {
                        table.push(rows.row(&object, reading, None)?)?;
                    } else {
                        has_repeats = true;
                    }
                }
                continue;
            };
            for tint in tints {
                let is_meant =
                    |own: &&ColourValue| tint.reading.as_deref().is_none_or(|name| *own.name == *name);
                let reading = object.readings.iter().find(is_meant);
                if reading.is_none() && object.readings.len() > 1 {
                    let message = format!(
                        "the {} % tint of \"{}\" names no spectrum of its object",
                        tint.level, tint.ink
                    );
                    return Err(Error::input(message).at_line(object.row.line));
                } else if tint.background.is_some() {
                    table.push(rows.row(&object, reading.or(object.readings.first()), Some(tint))?)?;
                } else {
                    left_out += 1;
                }
            }
        }
        if has_repeats {
            table.warnings.push(warn::repeated_spectra());
        }
        if left_out > 0 {
            table.warnings.push(warn::other_backgrounds(left_out));
        }
        table.header.cells = rows.shared.headings.iter().collect();
        Ok(())
    }
}

struct RowMaker {
    shared: Shared,
    specifications: HashMap<String, Specification>,
    has_black: bool,
    /// That of the last spectrum, which the next will likely share.
    grid: Arc<[f64]>,
}

impl RowMaker {
    fn specification(&self, object: &Object, reading: Option<&ColourValue>) -> Option<&Specification> {
        self.specifications
            .get(&**reading.map(|own| &own.specification).or(object.colour_specification.as_ref())?)
    }

    fn condition(&self, object: &Object, reading: Option<&ColourValue>) -> StatedCondition {
        let specified = self.specification(object, reading).map(|own| own.condition);
        StatedCondition::in_text(&object.kind).or(specified.unwrap_or_default())
    }

    fn curve(&mut self, reading: &ColourValue) -> Result<Curve> {
        let specification = self.specifications.get(&*reading.specification);
        let start = reading.start_nm.or(specification.and_then(|own| own.start_nm));
        let (Some(start), Some(step)) = (start, specification.and_then(|own| own.step_nm)) else {
            bail!("the spectrum's ColorSpecification gives no WavelengthRange with a start and an Increment");
        };
        let wavelengths = (0..reading.values.len()).map(|band| start + step * band as f64);
        if !wavelengths.clone().eq(self.grid.iter().copied()) {
            self.grid = wavelengths.collect();
        }
        Ok(Curve { wavelengths: self.grid.clone(), values: reading.values.clone() })
    }

    fn row(&mut self, object: &Object, reading: Option<&ColourValue>, tint: Option<&Tint>) -> Result<Row> {
        let line = object.row.line;
        let curve = reading.map(|own| self.curve(own)).transpose().map_err(|error| error.at_line(line))?;
        let mut more = vec![(CONDITION_HEADING, self.condition(object, reading).text().unwrap_or_default())];
        if let Some(specification) = self.specification(object, None).or(self.specification(object, reading))
        {
            more.extend([
                ("ILLUMINANT", specification.illuminant.clone()),
                ("OBSERVER", specification.observer.clone()),
            ]);
        }
        let is_of_a_layer = self.specification(object, reading).is_some_and(|own| own.is_of_a_layer);
        more.extend(
            reading.map(|own| (UNIT_HEADING, if is_of_a_layer { "transmittance" } else { own.unit }.into())),
        );
        more.extend(
            (&*object.kind == "Substrate" && tint.is_none()).then(|| ("OBJECT_TYPE", "Substrate".into())),
        );
        if let Some(tint) = tint {
            more.extend([("SAMPLE_NAME", tint.ink.clone()), ("TINT", tint.level.clone())]);
            more.extend(
                tint.background.filter(|_| self.has_black).map(|under| ("BACKGROUND", under.name().into())),
            );
        }
        more.retain(|(_, value)| !value.is_empty());
        let columns: Vec<usize> = more.iter().map(|(heading, _)| self.shared.column(heading)).collect();
        // An object lists only the inks that it uses.
        let cell = |(column, heading): (usize, &String)| match object.row.cell(column) {
            "" if heading.starts_with("ink:") => "0",
            cell => cell,
        };
        let mut cells: Vec<&str> = self.shared.headings.iter().enumerate().map(cell).collect();
        for (column, (_, value)) in columns.into_iter().zip(&more) {
            cells[column] = value;
        }
        Ok(Row { curve, ..Row::new(line, cells.into()) })
    }
}

/// Profiling software lists a chart's device values as Targets, and its readings apart from them, once for
/// each condition. They pair by their places on the chart, or else in order. Returns a warning.
fn pair_targets(objects: &mut Vec<Object>, allowance: &mut Allowance) -> Result<Option<Warning>> {
    let is_target = |object: &Object| &*object.kind == "Target" && !object.has_a_colour();
    let is_reading = |object: &Object| object.kind.contains("Measurement") && object.has_a_colour();
    if !objects.iter().any(is_target) || !objects.iter().any(is_reading) {
        return Ok(None);
    }
    let targets: Vec<Object> = objects.extract_if(.., |object| is_target(object)).collect();
    objects.retain(is_reading);
    let places: HashMap<&str, usize> = targets
        .iter()
        .enumerate()
        .filter_map(|(index, target)| Some((target.location.as_deref()?, index)))
        .collect();
    let place_of = |reading: &Object| places.get(reading.location.as_deref()?).copied();
    let by_place = places.len() == targets.len() && objects.iter().all(|reading| place_of(reading).is_some());
    let mut counts: HashMap<String, usize> = HashMap::new();
    let mut is_measured = vec![false; targets.len()];
    for reading in objects.iter_mut() {
        let count = counts.entry(reading.kind.to_string()).or_default();
        let index = place_of(reading).filter(|_| by_place).unwrap_or(*count);
        *count += 1;
        if let Some(target) = targets.get(index) {
            allowance.spend_on_row(&target.row)?;
            reading.join(target);
            is_measured[index] = true;
        }
    }
    if let Some((kind, count)) =
        counts.iter().filter(|&(_, &count)| !by_place && count != targets.len()).min()
    {
        bail!("it has {} targets and {count} of {kind}, and no Location tags to pair them by", targets.len());
    }
    let unmeasured = is_measured.iter().filter(|&&is_measured| !is_measured).count();
    Ok((unmeasured > 0).then(|| warn::unmeasured_targets(unmeasured)))
}
