//! CxF3 (ISO 17972-1) and the ink ramps of CxF/X-4.

use super::number::parse_number;
use super::table::{MAX_COLUMNS, Row, Table, push_row};
use crate::error::{Error, Result, bail, ensure};
use quick_xml::events::Event;
use roxmltree::{Document, Node};
use std::collections::HashMap;

const MAX_DEPTH: usize = 64;

/// Tells XML from a table whose first cell starts with `<`.
pub(super) fn is_xml(text: &str) -> bool {
    let head = text.trim_start();
    let head = &head[..head.floor_char_boundary(2000)];
    head.starts_with("<?")
        || head.starts_with("<!")
        || head.contains("CxF")
        || head.contains("xmlns")
        || head.matches('<').count() > 20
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

/// A row as pairs of column and value, since objects need not all have the same columns.
type Cells = Vec<(String, String)>;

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
    let line_starts: Vec<usize> = text.match_indices('\n').map(|found| found.0).collect();
    let (tints, on_black) = tints(root);
    let mut table = Table::new(if tints.is_empty() { "CxF3" } else { "CxF/X-4" });
    table.grids_differ = true;
    table.keywords.push(("SPECTRAL_NORM".into(), "1".into()));
    let mut objects: Vec<(usize, Option<&str>, Cells)> = Vec::new();
    for object in
        all(root, "Object").filter(|object| !object.attribute("Id").is_some_and(|id| on_black.contains(id)))
    {
        let line = line_starts.partition_point(|&start| start < offset + object.range().start) + 1;
        let mut cells =
            object_cells(object, &specifications, &mut table).map_err(|error| error.at_line(line))?;
        if let Some((ink, level)) = object.attribute("Id").and_then(|id| tints.get(id)) {
            cells.extend([("SAMPLE_NAME".into(), ink.to_string()), ("TINT".into(), level.to_string())]);
        }
        super::table::check_row_count(objects.len() + 1)?;
        objects.push((line, object.attribute("ObjectType"), cells));
    }
    ensure!(!objects.is_empty(), "the CxF file has no colour objects; only CxF3 is read, not CxF1 or CxF2");
    if !on_black.is_empty() {
        table.warnings.push(format!(
            "{} patches that were not printed on the bare substrate are left out",
            on_black.len()
        ));
    }
    fill(&mut table, pair_targets(objects))?;
    Ok(table)
}

/// CxF/X-4: the ink and tint of each object on the substrate, and the objects on other backgrounds.
fn tints<'a>(
    root: Node<'a, 'a>,
) -> (HashMap<&'a str, (&'a str, &'a str)>, std::collections::HashSet<&'a str>) {
    let (mut tints, mut elsewhere) = (HashMap::new(), std::collections::HashSet::new());
    for ink in all(root, "SpotInkCharacterisation").chain(all(root, "SpotInkCharacterization")) {
        for set in all(ink, "MeasurementSet") {
            let on_substrate =
                set.attribute("Background").is_none_or(|under| !under.to_lowercase().contains("black"));
            for measurement in all(set, "Measurement") {
                let (Some(object), Some(level)) =
                    (measurement.attribute("ObjectRef"), measurement.attribute("TintLevel"))
                else {
                    continue;
                };
                if on_substrate {
                    tints.insert(object, (ink.attribute("SpotInkName").unwrap_or("Spot ink"), level));
                } else {
                    elsewhere.insert(object);
                }
            }
        }
    }
    (tints, elsewhere)
}

fn object_cells(object: Node, specifications: &HashMap<&str, Node>, table: &mut Table) -> Result<Cells> {
    let mut cells: Cells = vec![("SAMPLE_NAME".into(), object.attribute("Name").unwrap_or_default().into())];
    for (element, prefix, parts) in [
        ("ColorCIELab", "LAB", &[("L", "L"), ("A", "A"), ("B", "B")][..]),
        ("ColorCIEXYZ", "XYZ", &[("X", "X"), ("Y", "Y"), ("Z", "Z")]),
        ("ColorRGB", "RGB", &[("R", "R"), ("G", "G"), ("B", "B")]),
        ("ColorCMYK", "CMYK", &[("Cyan", "C"), ("Magenta", "M"), ("Yellow", "Y"), ("Black", "K")]),
        ("ColorCMYKPlusN", "CMYK", &[("Cyan", "C"), ("Magenta", "M"), ("Yellow", "Y"), ("Black", "K")]),
    ] {
        if let Some(colour) = all(object, element).next() {
            cells
                .extend(parts.iter().map(|(part, code)| (format!("{prefix}_{code}"), text_of(colour, part))));
        }
    }
    cells.extend(
        all(object, "SpotColor")
            .map(|spot| (format!("ink:{}", text_of(spot, "Name")), text_of(spot, "Percentage"))),
    );
    let spectra: Vec<Node> = all(object, "ReflectanceSpectrum").collect();
    if spectra.len() > 1 && table.warnings.is_empty() {
        table.warnings.push("objects hold several spectra; the first of each is read".into());
    }
    let colour = spectra.first().copied().or_else(|| all(object, "ColorCIELab").next());
    let specification =
        colour.and_then(|colour| specifications.get(colour.attribute("ColorSpecification")?)).copied();
    for (column, element) in [
        ("ILLUMINANT", "Illuminant"),
        ("OBSERVER", "Observer"),
        ("MEASUREMENT_CONDITION", "DeviceIllumination"),
    ] {
        cells.extend(specification.map(|specification| (column.into(), text_of(specification, element))));
    }
    if let Some(&spectrum) = spectra.first() {
        let range = specification.and_then(|specification| all(specification, "WavelengthRange").next());
        let number = |node: Option<Node>, name: &str| Some(parse_number(node?.attribute(name)?)?.0);
        let start = number(Some(spectrum), "StartWL").or(number(range, "StartWL"));
        let (Some(start), Some(step)) = (start, number(range, "Increment").filter(|&step| step > 0.0)) else {
            bail!("the spectrum's ColorSpecification gives no WavelengthRange with a start and an Increment");
        };
        let values = content(spectrum);
        let bands = values.split_whitespace().take(MAX_COLUMNS).enumerate();
        cells.extend(bands.map(|(band, value)| (format!("nm{}", start + step * band as f64), value.into())));
    }
    Ok(cells)
}

/// Profiling software lists a chart's device values as Targets, then its readings in the same
/// order, once for each measurement condition. Each target gets its reading of the first condition.
fn pair_targets(mut objects: Vec<(usize, Option<&str>, Cells)>) -> Vec<(usize, Cells)> {
    let has_colour =
        |cells: &Cells| cells.iter().any(|(column, _)| column.starts_with("nm") || column == "LAB_L");
    let targets =
        objects.iter().take_while(|(_, kind, cells)| *kind == Some("Target") && !has_colour(cells)).count();
    let first_kind = objects
        .get(targets)
        .map(|reading| reading.1)
        .filter(|kind| kind.is_some_and(|kind| kind.contains("Measurement")));
    if objects.iter().filter(|object| Some(object.1) == first_kind).count() == targets && targets > 0 {
        let readings = objects.split_off(targets).into_iter().filter(|object| Some(object.1) == first_kind);
        objects
            .iter_mut()
            .zip(readings)
            .for_each(|(target, reading)| target.2.extend(reading.2.into_iter().skip(1)));
    }
    objects.into_iter().map(|(line, _, cells)| (line, cells)).collect()
}

fn fill(table: &mut Table, objects: Vec<(usize, Cells)>) -> Result<()> {
    let mut columns: HashMap<&str, usize> = HashMap::new();
    let named = objects.iter().flat_map(|object| &object.1).map(|cell| cell.0.as_str());
    for column in named.clone().filter(|column| !column.starts_with("nm")).chain(named) {
        if !columns.contains_key(column) {
            columns.insert(column, columns.len());
            table.header.cells.push_field(column);
        }
    }
    ensure!(columns.len() * objects.len() <= 20_000_000, "the file is past the limit of 20 million values");
    // An object lists only the inks that it uses.
    let absent: Vec<&str> =
        table.header.cells.iter().map(|column| if column.starts_with("ink:") { "0" } else { "" }).collect();
    for (line, cells) in &objects {
        let mut row = absent.clone();
        cells.iter().for_each(|(column, value)| row[columns[column.as_str()]] = value);
        push_row(&mut table.rows, Row { line: *line, cells: row.into() })?;
    }
    Ok(())
}
