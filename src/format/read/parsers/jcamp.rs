//! JCAMP-DX (McDonald and Wilks, 1988): lists of points, and tables with or without its compression.

use super::jcamp_numbers::{Comma, MAX_POINTS, decompressed, plain_numbers, value_in};
use crate::error::{Error, Result, bail, ensure};
use crate::format::read::sheet::scan::span_nm;
use crate::format::read::table::limits::MAX_COLUMNS;
use crate::format::read::table::number::number_in;
use crate::format::read::table::rows::{Curve, Row, Table};
use crate::format::read::table::units::UNIT_HEADING;
use crate::geometry::best_by;
use crate::wording::{excerpt, trimmed};
use std::collections::HashMap;

/// Some instruments list a whole spectrum under this label.
const PEAKS: &str = "PEAKTABLE";
const DATA_LABELS: [&str; 3] = ["XYDATA", "XYPOINTS", PEAKS];

/// The x and the y of each point.
type Points = (Vec<f64>, Vec<f64>);

pub(super) fn is_jcamp(text: &str) -> bool {
    /// Its first labels come this early.
    const SEARCHED_LINES: usize = 30;
    let labels = || text.lines().take(SEARCHED_LINES).filter_map(label_of);
    labels().any(|(label, _)| label == "TITLE")
        && labels().any(|(label, _)| label == "JCAMPDX" || label == "DATATYPE")
}

/// A label without its spaces and dashes, and its value.
fn label_of(line: &str) -> Option<(String, &str)> {
    let (label, value) = line.trim_start().strip_prefix("##")?.split_once('=')?;
    Some((label.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_uppercase(), value.trim()))
}

/// One spectrum's labels, and its lines of data with their numbers.
#[derive(Default)]
struct Block<'a> {
    line: usize,
    labels: HashMap<String, &'a str>,
    data: Vec<(usize, &'a str)>,
}

pub(crate) fn read(text: &str) -> Result<Table> {
    let mut table = Table { label_columns: Some(1), ..Table::of_curves("JCAMP-DX", &["Name", UNIT_HEADING]) };
    let mut block = Block::default();
    let mut is_in_data = false;
    for (number, line) in (1..).zip(text.lines()) {
        let line = line.split("$$").next().unwrap_or_default();
        let Some((label, value)) = label_of(line) else {
            if is_in_data && !line.trim().is_empty() {
                block.data.push((number, line));
            }
            continue;
        };
        is_in_data = DATA_LABELS.contains(&label.as_str());
        if is_in_data && !block.data.is_empty() {
            // A list of peaks may follow the spectrum that they are of, or come before it.
            is_in_data = label != PEAKS;
            block.data.retain(|_| label == PEAKS);
        }
        if label == "END" && !block.data.is_empty() {
            let row = block.row().map_err(|error| error.at_line(block.line));
            // A few bytes of repeats can be a million points before they fail.
            table.allowance.spend(if row.is_err() { MAX_POINTS / 10 } else { 0 })?;
            table.push_or_note(block.text("TITLE"), row)?;
            block = Block::default();
        } else if label == "TITLE" && block.data.is_empty() {
            block = Block { line: number, ..Block::default() };
        }
        if block.labels.len() < MAX_COLUMNS {
            block.labels.insert(label, value);
        }
    }
    if let Some(&(line, _)) = block.data.last() {
        return Err(Error::input("the spectrum is cut short: the file ends without ##END").at_line(line));
    }
    ensure!(
        !table.rows.is_empty() || !table.faults.is_empty(),
        "the JCAMP-DX file has no ##XYDATA or ##XYPOINTS; export the spectrum as CSV"
    );
    Ok(table)
}

impl Block<'_> {
    fn text(&self, label: &str) -> &str {
        self.labels.get(label).copied().unwrap_or_default()
    }

    fn number(&self, label: &str) -> Option<f64> {
        number_in(self.text(label))
    }

    /// 1 if it is not given.
    fn factor(&self, label: &str) -> Result<f64> {
        match (self.number(label), self.text(label)) {
            (Some(factor), _) => Ok(factor),
            (None, "") => Ok(1.0),
            (None, text) => bail!("##{label} is \"{}\", which is not a number", excerpt(text)),
        }
    }

    fn row(&self) -> Result<Row> {
        let is_a_table = self.text("XYDATA").contains("++");
        let read = |comma: Comma| {
            let (abscissae, values) = if is_a_table { self.table(comma)? } else { self.points(comma)? };
            if let Some(stated) = self.number("NPOINTS").filter(|&stated| stated != values.len() as f64) {
                bail!("##NPOINTS says {stated}, but the spectrum has {}", values.len());
            }
            Ok((abscissae, values))
        };
        // Read with the wrong commas, a spectrum fails its own checks.
        let [likelier, other] = self.meanings_of_commas();
        let (abscissae, values): Points = read(likelier).or_else(|error| read(other).map_err(|_| error))?;
        let factor = self.factor("YFACTOR")?;
        let to_nm: fn(f64) -> f64 = match self.text("XUNITS").to_uppercase() {
            unit if unit.contains("1/CM") || unit.contains("CM-1") => |wavenumber| 1e7 / wavenumber,
            unit if unit.contains("MICROM") => |micrometres| 1e3 * micrometres,
            unit if unit.is_empty() || unit.contains("NANOM") || unit.contains("NM") => |nm| nm,
            unit => bail!("its ##XUNITS are {}, and no wavelengths", excerpt(&unit)),
        };
        let measured = abscissae.into_iter().zip(values).filter(|(_, y)| !y.is_nan());
        let (wavelengths, values): Points = measured.map(|(x, y)| (to_nm(x), y * factor)).unzip();
        let curve = Some(Curve { wavelengths: wavelengths.into(), values });
        Ok(Row {
            curve,
            ..Row::new(self.line, [self.text("TITLE"), self.text("YUNITS")].into_iter().collect())
        })
    }

    fn meanings_of_commas(&self) -> [Comma; 2] {
        if ["FIRSTX", "LASTX", "XFACTOR", "FIRSTY"].iter().any(|label| self.text(label).contains(',')) {
            [Comma::Decimal, Comma::Separator]
        } else {
            [Comma::Separator, Comma::Decimal]
        }
    }

    /// (XY..XY): pairs, whose x run one way.
    fn points(&self, comma: Comma) -> Result<Points> {
        let factor = self.factor("XFACTOR")?;
        let (mut abscissae, mut values) = (Vec::new(), Vec::new());
        for &(line, text) in &self.data {
            let numbers: Option<Vec<f64>> = comma.words(text).map(value_in).collect();
            let Some(numbers) = numbers.filter(|numbers| numbers.len() % 2 == 0) else {
                return Err(
                    Error::input(format!("\"{}\" is no list of x and y", excerpt(text))).at_line(line)
                );
            };
            abscissae.extend(numbers.iter().step_by(2).map(|x| x * factor));
            values.extend(numbers.iter().skip(1).step_by(2));
            check_point_count(values.len())?;
        }
        ensure!(span_nm(&abscissae).is_some(), "its x values do not run one way, as wavelengths do");
        Ok((abscissae, values))
    }

    /// (X++(Y..Y)): each line has an x, then values at even steps.
    fn table(&self, comma: Comma) -> Result<Points> {
        let mut values: Vec<f64> = Vec::new();
        let mut starts = Vec::new();
        let mut repeats_last = false;
        let is_plain = self.data.iter().all(|(_, text)| plain_numbers(text, comma).is_some());
        for &(line, text) in &self.data {
            let fault =
                |problem: &str| Error::input(format!("\"{}\" {problem}", excerpt(text))).at_line(line);
            let read = if is_plain {
                plain_numbers(text, comma).map(|numbers| (numbers, false))
            } else {
                decompressed(text)
            };
            let (numbers, ends_in_a_difference) =
                read.ok_or_else(|| fault("is no line of a JCAMP-DX table"))?;
            let Some((&x, mut own)) = numbers.split_first() else { continue };
            starts.push(LineStart { line, x, point: values.len(), repeats_last });
            // After a difference, the next line gives the same value again as a check.
            if repeats_last && let [check, rest @ ..] = own {
                if values.last().is_some_and(|last| (last - check).abs() > 1e-6 * (1.0 + last.abs())) {
                    return Err(fault("does not go on from the line before"));
                }
                own = rest;
            }
            values.extend(own);
            repeats_last = ends_in_a_difference;
            check_point_count(values.len())?;
        }
        let (Some(first), Some(last)) = (self.number("FIRSTX"), self.number("LASTX")) else {
            bail!("the table needs ##FIRSTX and ##LASTX");
        };
        let steps = values.len().saturating_sub(1).max(1) as f64;
        let abscissae =
            Vec::from_iter((0..values.len()).map(|step| first + (last - first) * step as f64 / steps));
        check_line_starts(&starts, first, (last - first) / steps, self.factor("XFACTOR")?)?;
        Ok((abscissae, values))
    }
}

/// The x that a line of a table states.
struct LineStart {
    line: usize,
    x: f64,
    /// The number of points before it.
    point: usize,
    repeats_last: bool,
}

/// Each line's own x shows whether a line was lost or doubled.
fn check_line_starts(starts: &[LineStart], first: f64, step: f64, factor: f64) -> Result<()> {
    let Some(opening) = starts.first() else { return Ok(()) };
    // Some writers leave the factor out of these.
    let factor = if (opening.x - first).abs() < (opening.x * factor - first).abs() { 1.0 } else { factor };
    let rounding = if starts.iter().all(|start| start.x.fract() == 0.0) { factor.abs() } else { 0.0 };
    let miss = |start: &LineStart| {
        // Writers differ in whether the x is that of the check value or of the next.
        let slack = step.abs() * if start.repeats_last { 1.5 } else { 0.5 } + rounding;
        (start.x * factor - (first + step * start.point as f64)).abs() - slack
    };
    let worst = &starts[best_by(starts, miss)];
    if miss(worst) > 0.0 {
        let message = format!(
            "this line starts at x = {}, but ##FIRSTX, ##LASTX and the number of values put it at {}; a line \
             or a value of the table is lost",
            trimmed(worst.x * factor, 2),
            trimmed(first + step * worst.point as f64, 2)
        );
        return Err(Error::input(message).at_line(worst.line));
    }
    Ok(())
}

fn check_point_count(count: usize) -> Result<()> {
    ensure!(count <= MAX_POINTS, "the spectrum is past the limit of a million points");
    Ok(())
}
