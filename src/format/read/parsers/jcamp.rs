//! JCAMP-DX (McDonald and Wilks, 1988): lists of points, and tables with or without its compression.

use crate::error::{Error, Result, bail, ensure};
use crate::format::read::table::number::number_in;
use crate::format::read::table::rows::{Curve, Row, Table};
use crate::format::read::table::units::UNIT_HEADING;
use crate::wording::excerpt;
use std::collections::HashMap;

/// In one spectrum, after its repeats are written out.
const MAX_POINTS: usize = 1_000_000;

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
            block.data.extend((is_in_data && !line.trim().is_empty()).then_some((number, line)));
            continue;
        };
        is_in_data = label == "XYDATA" || label == "XYPOINTS";
        if label == "END" && !block.data.is_empty() {
            let row = block.row().map_err(|error| error.at_line(block.line))?;
            table.push(row)?;
            block = Block::default();
        } else if label == "TITLE" && block.data.is_empty() {
            block = Block { line: number, ..Block::default() };
        }
        block.labels.insert(label, value);
    }
    if let Some(&(line, _)) = block.data.last() {
        return Err(Error::input("the spectrum is cut short: the file ends without ##END").at_line(line));
    }
    ensure!(
        !table.rows.is_empty(),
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
        let (abscissae, mut values) = if is_a_table { self.table()? } else { self.points()? };
        if let Some(stated) = self.number("NPOINTS").filter(|&stated| stated != values.len() as f64) {
            bail!("##NPOINTS says {stated}, but the spectrum has {}", values.len());
        }
        let factor = self.factor("YFACTOR")?;
        values.iter_mut().for_each(|value| *value *= factor);
        let to_nm: fn(f64) -> f64 = match self.text("XUNITS").to_uppercase() {
            unit if unit.contains("1/CM") || unit.contains("CM-1") => |wavenumber| 1e7 / wavenumber,
            unit if unit.contains("MICROM") => |micrometres| 1e3 * micrometres,
            unit if unit.is_empty() || unit.contains("NANOM") || unit.contains("NM") => |nm| nm,
            unit => bail!("its ##XUNITS are {}, and no wavelengths", excerpt(&unit)),
        };
        let curve = Some(Curve { wavelengths: abscissae.into_iter().map(to_nm).collect(), values });
        Ok(Row {
            curve,
            ..Row::new(self.line, [self.text("TITLE"), self.text("YUNITS")].into_iter().collect())
        })
    }

    /// (XY..XY). Under some languages the decimal mark is a comma, and the one between x and y has a space.
    fn points(&self) -> Result<(Vec<f64>, Vec<f64>)> {
        let has_decimal_commas =
            ["FIRSTX", "LASTX", "XFACTOR", "FIRSTY"].iter().any(|label| self.text(label).contains(','));
        let factor = self.factor("XFACTOR")?;
        let (mut abscissae, mut values) = (Vec::new(), Vec::new());
        for &(line, text) in &self.data {
            let words =
                text.split(|c: char| c.is_whitespace() || c == ';' || c == ',' && !has_decimal_commas);
            let words = words.map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty());
            let numbers: Option<Vec<f64>> = words.map(number_in).collect();
            let Some(numbers) = numbers.filter(|numbers| numbers.len() % 2 == 0) else {
                return Err(
                    Error::input(format!("\"{}\" is no list of x and y", excerpt(text))).at_line(line)
                );
            };
            abscissae.extend(numbers.iter().step_by(2).map(|x| x * factor));
            values.extend(numbers.iter().skip(1).step_by(2));
        }
        Ok((abscissae, values))
    }

    /// (X++(Y..Y)): each line has an x, then values at even steps.
    fn table(&self) -> Result<(Vec<f64>, Vec<f64>)> {
        let mut values: Vec<f64> = Vec::new();
        let mut repeats_last = false;
        let is_plain = self.data.iter().all(|(_, text)| plain_numbers(text).is_some());
        for &(line, text) in &self.data {
            let fault =
                |problem: &str| Error::input(format!("\"{}\" {problem}", excerpt(text))).at_line(line);
            let read = if is_plain {
                plain_numbers(text).map(|numbers| (numbers, false))
            } else {
                decompressed(text)
            };
            let (numbers, ends_in_a_difference) =
                read.ok_or_else(|| fault("is no line of a JCAMP-DX table"))?;
            let mut own = numbers.get(1..).unwrap_or_default();
            // After a difference, the next line gives the same value again as a check.
            if repeats_last && let [check, rest @ ..] = own {
                if values.last().is_some_and(|last| (last - check).abs() > 1e-6 * (1.0 + last.abs())) {
                    return Err(fault("does not go on from the line before"));
                }
                own = rest;
            }
            values.extend(own);
            repeats_last = ends_in_a_difference;
            ensure!(values.len() <= MAX_POINTS, "the spectrum is past the limit of a million points");
        }
        let (Some(first), Some(last)) = (self.number("FIRSTX"), self.number("LASTX")) else {
            bail!("the table needs ##FIRSTX and ##LASTX");
        };
        let steps = values.len().saturating_sub(1).max(1) as f64;
        Ok(((0..values.len()).map(|step| first + (last - first) * step as f64 / steps).collect(), values))
    }
}

/// `None` unless spaces or commas part all numbers. In "380E12" the letter is a digit, and no exponent.
fn plain_numbers(line: &str) -> Option<Vec<f64>> {
    let words = line.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
    let is_compressed = |word: &str| word.contains(['E', 'e']) && !word.contains(['.', '+', '-']);
    words.map(|word| number_in(word).filter(|_| !is_compressed(word))).collect()
}

/// What a letter stands for: a value's first digit, that of a difference, or that of a count of repeats.
#[derive(Clone, Copy, PartialEq)]
enum Token {
    Value,
    Difference,
    Repeat,
}

fn token_of(c: char) -> Option<(Token, String)> {
    const LETTERS: [(Token, &str, &str); 5] = [
        (Token::Value, "@ABCDEFGHI", ""),
        (Token::Value, " abcdefghi", "-"),
        (Token::Difference, "%JKLMNOPQR", ""),
        (Token::Difference, " jklmnopqr", "-"),
        (Token::Repeat, " STUVWXYZs", ""),
    ];
    match c {
        '+' | '-' => Some((Token::Value, c.into())),
        ' ' | '\t' | ',' => Some((Token::Value, String::new())),
        _ => LETTERS
            .iter()
            .find_map(|(token, letters, sign)| Some((*token, format!("{sign}{}", letters.find(c)?)))),
    }
}

/// The numbers of a line in the forms PAC, SQZ, DIF and DUP, and whether the last was a difference.
fn decompressed(line: &str) -> Option<(Vec<f64>, bool)> {
    let mut tokens = vec![(Token::Value, String::new())];
    for c in line.chars() {
        if c.is_ascii_digit() || c == '.' { tokens.last_mut()?.1.push(c) } else { tokens.push(token_of(c)?) }
    }
    let mut numbers: Vec<f64> = Vec::new();
    let mut difference = None;
    for (token, digits) in tokens.into_iter().filter(|(_, digits)| !digits.is_empty()) {
        let number = number_in(&digits)?;
        let steps = match token {
            Token::Value => {
                numbers.push(number);
                difference = None;
                0
            }
            Token::Difference => {
                difference = Some(number);
                1
            }
            Token::Repeat => (number as usize)
                .checked_sub(1)
                .filter(|&more| more <= MAX_POINTS - numbers.len().min(MAX_POINTS))?,
        };
        for _ in 0..steps {
            numbers.push(numbers.last()? + difference.unwrap_or(0.0));
        }
    }
    Some((numbers, difference.is_some()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_compression_gives_the_same_values() {
        for line in ["7 1+2+3+3+2+1+0-1-2-3", "7 1BCCBA@abc", "7 1JJ%jjjjjj", "7 1JT%jX"] {
            let expected = [7.0, 1.0, 2.0, 3.0, 3.0, 2.0, 1.0, 0.0, -1.0, -2.0, -3.0];
            assert_eq!(decompressed(line).unwrap().0, expected, "{line}");
        }
        assert!(decompressed("7 1Js99999999").is_none() && decompressed("7 1?").is_none());
    }
}
