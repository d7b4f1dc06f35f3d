//! CxF3 (ISO 17972-1) and the ink ramps of CxF/X-4.

use super::number::number_in;
use super::table::{MAX_CELLS, MAX_COLUMNS, Row, Table, check_row_count, push_row};
use crate::error::{Error, Result, bail, ensure};
use crate::measurement::Background;
use crate::text::Named;
use quick_xml::events::Event;
use roxmltree::{Document, Node};
use std::collections::{HashMap, HashSet};

const MAX_DEPTH: usize = 64;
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

/// The tree parser recurses, so depth is checked first, on a stream.
fn check_structure(text: &str) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut depth = 0usize;
    loop {
        match reader.read_event() {
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => depth = depth.saturating_sub(1),
            Ok(Event::DocType(_)) => {
                bail!("the XML has a DOCTYPE, whose entities could expand without limit; CxF needs none")
            }
            Ok(Event::Eof) => return Ok(()),
            Ok(_) => {}
            Err(cause) => {
                let before = &text.as_bytes()[..(reader.error_position() as usize).min(text.len())];
                return Err(Error::input(format!("the XML is damaged: {cause}"))
                    .at_line(before.split(|&byte| byte == b'\n').count()));
            }
        }
        ensure!(depth <= MAX_DEPTH, "the XML is nested past the limit of {MAX_DEPTH} levels");
    }
}

fn all<'a>(node: Node<'a, 'a>, name: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.descendants().filter(move |found| found.tag_name().name().eq_ignore_ascii_case(name))
}

fn content(node: Node) -> String {
    node.children()
        .filter(Node::is_text)
        .filter_map(|child| child.text())
        .collect::<String>()
        .trim()
        .to_owned()
}

fn text_of(node: Node, name: &'static str) -> String {
    all(node, name).next().map(content).unwrap_or_default()
}

/// A value with its heading, since objects need not all have the same columns.
struct Cell {
    heading: String,
    value: String,
}

impl Cell {
    fn new(heading: &str, value: &str) -> Self {
        Self { heading: heading.into(), value: value.into() }
    }
}

/// What becomes a row.
struct Object<'a> {
    line: usize,
    /// Its `ObjectType`.
    kind: Option<&'a str>,
    cells: Vec<Cell>,
}

struct Tint<'a> {
    ink: &'a str,
    level: &'a str,
    background: Background,
}

/// The ramps of CxF/X-4, by the ids of their objects.
#[derive(Default)]
struct Ramps<'a> {
    tints: HashMap<&'a str, Tint<'a>>,
    /// On a ground that is neither the substrate nor black.
    left_out: HashSet<&'a str>,
}

pub(super) fn read(text: &str) -> Result<Table> {
    check_structure(text)?;
    let offset = text.len() - text.trim_start().len();
    let document = Document::parse(&text[offset..])
        .map_err(|cause| Error::input(format!("the XML is damaged: {cause}")))?;
    let root = document.root_element();
    ensure!(
        root.tag_name().name().eq_ignore_ascii_case("CxF"),
        "this XML is not CxF: it starts with <{}>",
        root.tag_name().name()
    );
    let specifications: HashMap<&str, Node> =
        all(root, "ColorSpecification").filter_map(|node| Some((node.attribute("Id")?, node))).collect();
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let Ramps { tints, left_out } = ramps(root);
    let mut table = Table::new(if tints.is_empty() { "CxF3" } else { "CxF/X-4" });
    table.grids_differ = true;
    table.keywords.push(("SPECTRAL_NORM".into(), "1".into()));
    let has_black = tints.values().any(|tint| tint.background == Background::Black);
    let mut objects = Vec::new();
    for node in all(root, "Object") {
        let id = node.attribute("Id");
        if id.is_some_and(|id| left_out.contains(id)) {
            continue;
        }
        let line = line_ends.partition_point(|&end| end < offset + node.range().start) + 1;
        let mut cells =
            object_cells(node, &specifications, &mut table).map_err(|error| error.at_line(line))?;
        if let Some(tint) = id.and_then(|id| tints.get(id)) {
            cells.extend(has_black.then(|| Cell::new("BACKGROUND", tint.background.name())));
            cells.extend([Cell::new("SAMPLE_NAME", tint.ink), Cell::new("TINT", tint.level)]);
        }
        check_row_count(objects.len() + 1)?;
        objects.push(Object { line, kind: node.attribute("ObjectType"), cells });
    }
    ensure!(!objects.is_empty(), "the CxF file has no colour objects; only CxF3 is read, not CxF1 or CxF2");
    if !left_out.is_empty() {
        table.warnings.push(format!(
            "{} patches that were printed on neither the bare substrate nor black are left out",
            left_out.len()
        ));
    }
    pair_targets(&mut objects);
    fill(&mut table, &objects)?;
    Ok(table)
}

fn ramps<'a>(root: Node<'a, 'a>) -> Ramps<'a> {
    let mut ramps = Ramps::default();
    for spot in all(root, "SpotInkCharacterisation").chain(all(root, "SpotInkCharacterization")) {
        let ink = spot.attribute("SpotInkName").unwrap_or("Spot ink");
        for set in all(spot, "MeasurementSet") {
            let background =
                set.attribute("Background").map_or(Some(Background::White), Background::in_words);
            for measurement in all(set, "Measurement") {
                let Some(id) = measurement.attribute("ObjectRef") else { continue };
                let Some(level) = measurement.attribute("TintLevel") else { continue };
                if let Some(background) = background {
                    ramps.tints.insert(id, Tint { ink, level, background });
                } else {
                    ramps.left_out.insert(id);
                }
            }
        }
    }
    ramps
}

fn object_cells(object: Node, specifications: &HashMap<&str, Node>, table: &mut Table) -> Result<Vec<Cell>> {
    let mut cells = vec![Cell::new("SAMPLE_NAME", object.attribute("Name").unwrap_or_default())];
    add_colours(&mut cells, object);
    let background = all(object, "Tag").find(|tag| tag.attribute("Name") == Some("Background"));
    cells.extend(
        background.and_then(|tag| tag.attribute("Value")).map(|under| Cell::new("BACKGROUND", under)),
    );
    let spectra: Vec<Node> = all(object, "ReflectanceSpectrum").collect();
    if spectra.len() > 1 && table.warnings.is_empty() {
        table.warnings.push("objects hold several spectra; the first of each is read".into());
    }
    let colour = spectra.first().copied().or_else(|| all(object, "ColorCIELab").next());
    let specification =
        colour.and_then(|colour| specifications.get(colour.attribute("ColorSpecification")?)).copied();
    if let Some(specification) = specification {
        cells.extend([
            Cell::new("ILLUMINANT", &text_of(specification, "Illuminant")),
            Cell::new("OBSERVER", &text_of(specification, "Observer")),
            Cell::new("MEASUREMENT_CONDITION", &text_of(specification, "DeviceIllumination")),
        ]);
    }
    if let Some(&spectrum) = spectra.first() {
        add_spectrum(&mut cells, spectrum, specification)?;
    }
    Ok(cells)
}

/// Colorimetric and device values, under the headings that CGATS gives them.
fn add_colours(cells: &mut Vec<Cell>, object: Node) {
    const CMYK: &[(&str, &str)] = &[("Cyan", "C"), ("Magenta", "M"), ("Yellow", "Y"), ("Black", "K")];
    for (element, prefix, parts) in [
        ("ColorCIELab", "LAB", &[("L", "L"), ("A", "A"), ("B", "B")][..]),
        ("ColorCIEXYZ", "XYZ", &[("X", "X"), ("Y", "Y"), ("Z", "Z")]),
        ("ColorRGB", "RGB", &[("R", "R"), ("G", "G"), ("B", "B")]),
        ("ColorCMYK", "CMYK", CMYK),
        ("ColorCMYKPlusN", "CMYK", CMYK),
    ] {
        let Some(colour) = all(object, element).next() else { continue };
        for (part, code) in parts {
            cells.push(Cell { heading: format!("{prefix}_{code}"), value: text_of(colour, part) });
        }
    }
    for spot in all(object, "SpotColor") {
        let heading = format!("ink:{}", text_of(spot, "Name"));
        cells.push(Cell { heading, value: text_of(spot, "Percentage") });
    }
}

fn add_spectrum(cells: &mut Vec<Cell>, spectrum: Node, specification: Option<Node>) -> Result<()> {
    let range = specification.and_then(|specification| all(specification, "WavelengthRange").next());
    let number = |node: Option<Node>, name: &str| number_in(node?.attribute(name)?);
    let start = number(Some(spectrum), "StartWL").or(number(range, "StartWL"));
    let step = number(range, "Increment").filter(|&step| step > 0.0);
    let (Some(start), Some(step)) = (start, step) else {
        bail!("the spectrum's ColorSpecification gives no WavelengthRange with a start and an Increment");
    };
    for (band, value) in content(spectrum).split_whitespace().take(MAX_COLUMNS).enumerate() {
        cells.push(Cell { heading: format!("nm{}", start + step * band as f64), value: value.into() });
    }
    Ok(())
}

/// Profiling software lists a chart's device values as Targets, then its readings in the same
/// order, once for each measurement condition. Each target gets its reading of the first condition.
fn pair_targets(objects: &mut Vec<Object>) {
    let is_colour = |cell: &Cell| cell.heading.starts_with("nm") || cell.heading == "LAB_L";
    let is_target = |object: &&Object| object.kind == Some("Target") && !object.cells.iter().any(is_colour);
    let targets = objects.iter().take_while(is_target).count();
    let next_kind = objects.get(targets).and_then(|object| object.kind);
    let Some(first_condition) = next_kind.filter(|kind| kind.contains("Measurement")) else { return };
    let is_reading = |object: &Object| object.kind == Some(first_condition);
    if targets == 0 || objects.iter().filter(|object| is_reading(object)).count() != targets {
        return;
    }
    let readings = objects.split_off(targets).into_iter().filter(is_reading);
    for (target, reading) in objects.iter_mut().zip(readings) {
        // The first cell is the name, and the target keeps its own.
        target.cells.extend(reading.cells.into_iter().skip(1));
    }
}

/// Gives the table a column for each heading, the bands last, and a row for each object.
fn fill(table: &mut Table, objects: &[Object]) -> Result<()> {
    let mut columns: HashMap<&str, usize> = HashMap::new();
    let headings = objects.iter().flat_map(|object| &object.cells).map(|cell| cell.heading.as_str());
    for heading in headings.clone().filter(|heading| !heading.starts_with("nm")).chain(headings) {
        if !columns.contains_key(heading) {
            columns.insert(heading, columns.len());
            table.header.cells.push_field(heading);
        }
    }
    ensure!(columns.len() * objects.len() <= MAX_CELLS, "the file is past the limit of 20 million values");
    // An object lists only the inks that it uses.
    let absent: Vec<&str> =
        table.header.cells.iter().map(|heading| if heading.starts_with("ink:") { "0" } else { "" }).collect();
    for object in objects {
        let mut row = absent.clone();
        for cell in &object.cells {
            row[columns[cell.heading.as_str()]] = &cell.value;
        }
        push_row(&mut table.rows, Row { line: object.line, cells: row.into() })?;
    }
    Ok(())
}
