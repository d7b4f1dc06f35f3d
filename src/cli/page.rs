//! Text for people: facts, tables and bars. Users' text is made printable on the way in.

use crate::model::Basis;
use crate::option_name::for_program_users;
use crate::study::{Bin, ErrorSummary, Misfit};
use crate::terminal::{Depth, ansi256};
use crate::text::{fixed, grouped, printable, recipe};
use std::io::IsTerminal;
use unicode_width::UnicodeWidthStr;

const WIDTH: usize = 100;

/// A table row, with the sRGB colour of its swatch.
pub(super) struct Row(pub Option<[u8; 3]>, pub Vec<String>);

/// A row without a swatch, or after `colour =>` with one, from anything that can be displayed.
macro_rules! row {
    ($swatch:expr => $($cell:expr),* $(,)?) => { $crate::cli::page::Row($swatch.into(), vec![$($cell.to_string()),*]) };
    ($($cell:expr),* $(,)?) => { $crate::cli::page::Row(None, vec![$($cell.to_string()),*]) };
}
pub(super) use row;

pub(super) struct Page {
    text: String,
    depth: Depth,
}

impl Page {
    pub fn new() -> Self {
        Self {
            text: String::new(),
            depth: if std::io::stdout().is_terminal() { Depth::of_terminal() } else { Depth::None },
        }
    }

    pub fn into_text(self) -> String {
        self.text
    }

    fn styled(&self, code: &str, text: &str) -> String {
        if self.depth == Depth::None { text.into() } else { format!("\x1b[{code}m{text}\x1b[0m") }
    }

    /// Starts a block, after an empty line.
    fn block(&mut self, lines: impl IntoIterator<Item = String>) {
        let mut lines = lines.into_iter().peekable();
        if lines.peek().is_some() && !self.text.is_empty() {
            self.text.push('\n');
        }
        lines.for_each(|line| self.text.extend([line.trim_end(), "\n"]));
    }

    pub fn paragraphs<S: AsRef<str>>(&mut self, paragraphs: impl IntoIterator<Item = S>) {
        self.block(paragraphs.into_iter().flat_map(|text| wrap(text.as_ref(), WIDTH)));
    }

    pub fn facts<S: AsRef<str>>(&mut self, facts: impl IntoIterator<Item = (S, String)>) {
        let facts: Vec<(S, String)> = facts.into_iter().collect();
        let indent = facts.iter().map(|(label, _)| label.as_ref().width() + 2).fold(12, usize::max);
        let lines = facts.iter().flat_map(|(label, value)| {
            let labels = [printable(label.as_ref())].into_iter().chain(std::iter::repeat(String::new()));
            labels.zip(wrap(value, WIDTH.saturating_sub(indent).max(40)))
        });
        let lines: Vec<String> =
            lines.map(|(label, value)| self.styled("1", &pad(&label, indent, false)) + &value).collect();
        self.block(lines);
    }

    pub fn basis(&mut self, basis: &Basis) {
        self.facts(basis.lines());
    }

    /// A heading that starts with `>` marks a column of numbers, which is aligned to the right.
    pub fn table(&mut self, headings: &[&str], rows: impl IntoIterator<Item = Row>) {
        let clean = |Row(swatch, cells): Row| Row(swatch, cells.iter().map(|cell| printable(cell)).collect());
        let head = Row(None, headings.iter().map(|heading| heading.trim_start_matches('>').into()).collect());
        let rows: Vec<Row> = [head].into_iter().chain(rows).map(clean).collect();
        let widths: Vec<usize> = (0..headings.len())
            .map(|column| rows.iter().map(|row| row.1[column].width()).max().unwrap_or(0))
            .collect();
        let has_swatches = self.depth != Depth::None && rows.iter().any(|row| row.0.is_some());
        let line = |(index, Row(swatch, cells)): (usize, &Row)| {
            let cells: Vec<String> = (0..headings.len())
                .map(|column| pad(&cells[column], widths[column], headings[column].starts_with('>')))
                .collect();
            let swatch = match (swatch, self.depth) {
                _ if !has_swatches => String::new(),
                (Some([red, green, blue]), Depth::True) => {
                    self.styled(&format!("48;2;{red};{green};{blue}"), "   ") + " "
                }
                (Some(rgb), _) => self.styled(&format!("48;5;{}", ansi256(*rgb)), "   ") + " ",
                (None, _) => "    ".into(),
            };
            swatch
                + &if index == 0 { self.styled("1", cells.join("  ").trim_end()) } else { cells.join("  ") }
        };
        let lines: Vec<String> = rows.iter().enumerate().filter(|_| rows.len() > 1).map(line).collect();
        self.block(lines);
    }

    pub fn histogram(&mut self, heading: &str, counted: &str, bins: &[Bin]) {
        let tallest = bins.iter().map(|bin| bin.count).max().unwrap_or(1);
        let bar = |bin: &Bin| {
            row![bin.label(), grouped(bin.count as f64), "█".repeat((40 * bin.count).div_ceil(tallest))]
        };
        self.table(&[&format!(">{heading}"), &format!(">{counted}"), ""], bins.iter().map(bar));
    }

    pub fn misfits(&mut self, inks: &[String], worst: &[Misfit]) {
        let rows = worst
            .iter()
            .map(|misfit| row![misfit.name, fixed(misfit.delta_e00, 2), recipe(inks, &misfit.amounts)]);
        self.table(&["Worst patches", ">ΔE00", "Amounts (%)"], rows);
    }
}

pub(super) fn errors_text(errors: &ErrorSummary) -> String {
    format!("mean {:.2}, 95th percentile {:.2}, largest {:.2}", errors.mean, errors.p95, errors.max)
}

fn pad(text: &str, width: usize, to_the_right: bool) -> String {
    let gap = " ".repeat(width.saturating_sub(text.width()));
    if to_the_right { gap + text } else { text.to_owned() + &gap }
}

fn wrap(text: &str, width: usize) -> Vec<String> {
    crate::text::wrap(&for_program_users(printable(text)), width)
}
