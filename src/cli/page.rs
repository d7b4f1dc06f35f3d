//! Text for people: facts, tables and bars. Users' text is made printable on the way in.

use crate::measurement::Background;
use crate::model::Basis;
use crate::study::{Bin, Misfit};
use crate::terminal::{Depth, ansi256};
use crate::wording::{fixed, grouped, printable, recipe};
use std::io::IsTerminal;
use unicode_width::UnicodeWidthStr;

/// Text is wrapped to this many columns.
const WIDTH: usize = 100;
/// Blocks of facts with short labels all start their values in this column, and so line up.
const LEAST_INDENT: usize = 12;
/// A value keeps this many columns, however long its label is.
const LEAST_VALUE_WIDTH: usize = 40;
/// The columns of a full bar.
pub(super) const BAR_WIDTH: usize = 40;
/// The terminal's code for bold text.
const BOLD: &str = "1";

pub(super) struct Row {
    /// In sRGB.
    pub swatch: Option<[u8; 3]>,
    pub cells: Vec<String>,
}

/// A row without a swatch, or after `colour =>` with one, from anything that can be displayed.
macro_rules! row {
    ($swatch:expr => $($cell:expr),* $(,)?) => {
        $crate::cli::page::Row { swatch: $swatch.into(), cells: vec![$($cell.to_string()),*] }
    };
    ($($cell:expr),* $(,)?) => {
        $crate::cli::page::Row { swatch: None, cells: vec![$($cell.to_string()),*] }
    };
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

    /// The text that `describe` writes, with no colours.
    pub fn plain(describe: impl FnOnce(&mut Self)) -> String {
        let mut page = Self { text: String::new(), depth: Depth::None };
        describe(&mut page);
        page.text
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
        for line in lines {
            self.text.extend([line.trim_end(), "\n"]);
        }
    }

    pub fn paragraphs<S: AsRef<str>>(&mut self, paragraphs: impl IntoIterator<Item = S>) {
        self.block(paragraphs.into_iter().flat_map(|text| wrap(text.as_ref(), WIDTH)));
    }

    pub fn facts<S: AsRef<str>>(&mut self, facts: impl IntoIterator<Item = (S, String)>) {
        self.lay_out_facts(facts.into_iter().map(|(label, value)| (label.as_ref().into(), value)).collect());
    }

    fn lay_out_facts(&mut self, facts: Vec<(String, String)>) {
        let indent = facts.iter().map(|(label, _)| label.width() + 2).fold(LEAST_INDENT, usize::max);
        let value_width = WIDTH.saturating_sub(indent).max(LEAST_VALUE_WIDTH);
        let mut lines = Vec::new();
        for (label, value) in &facts {
            let label = printable(label);
            for (index, part) in wrap(value, value_width).iter().enumerate() {
                let label = if index == 0 { &label } else { "" };
                lines.push(self.styled(BOLD, &pad(label, indent, false)) + part);
            }
        }
        self.block(lines);
    }

    pub fn basis(&mut self, basis: &Basis) {
        self.facts(basis.lines());
    }

    /// A block of colour and a space, or as many spaces.
    fn swatch(&self, srgb: Option<[u8; 3]>) -> String {
        let background = match (srgb, self.depth) {
            (Some([red, green, blue]), Depth::True) => format!("48;2;{red};{green};{blue}"),
            (Some(srgb), _) => format!("48;5;{}", ansi256(srgb)),
            (None, _) => return "    ".into(),
        };
        self.styled(&background, "   ") + " "
    }

    /// A heading that starts with `>` marks a column of numbers, which is aligned to the right.
    /// A table without rows is left out.
    pub fn table(&mut self, headings: &[&str], rows: impl IntoIterator<Item = Row>) {
        self.lay_out_table(headings, rows.into_iter().collect());
    }

    fn lay_out_table(&mut self, headings: &[&str], rows: Vec<Row>) {
        let titles = headings.iter().map(|heading| heading.trim_start_matches('>').into()).collect();
        let mut rows: Vec<Row> = [Row { swatch: None, cells: titles }].into_iter().chain(rows).collect();
        if rows.len() == 1 {
            return;
        }
        for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
            *cell = printable(cell);
        }
        let widths: Vec<usize> = (0..headings.len())
            .map(|column| rows.iter().map(|row| row.cells[column].width()).max().unwrap_or(0))
            .collect();
        let has_swatches = self.depth != Depth::None && rows.iter().any(|row| row.swatch.is_some());
        let mut lines = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let swatch = if has_swatches { self.swatch(row.swatch) } else { String::new() };
            let cells: Vec<String> = (0..headings.len())
                .map(|column| pad(&row.cells[column], widths[column], headings[column].starts_with('>')))
                .collect();
            let text = cells.join("  ");
            let text = if index == 0 { self.styled(BOLD, text.trim_end()) } else { text };
            lines.push(swatch + &text);
        }
        self.block(lines);
    }

    pub fn histogram(&mut self, heading: &str, counted: &str, bins: &[Bin]) {
        let tallest = bins.iter().map(|bin| bin.count).max().unwrap_or(1);
        let bar = |bin: &Bin| {
            let length = (BAR_WIDTH * bin.count).div_ceil(tallest);
            row![bin.label(), grouped(bin.count as f64), "█".repeat(length)]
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

fn pad(text: &str, width: usize, to_the_right: bool) -> String {
    let gap = " ".repeat(width.saturating_sub(text.width()));
    if to_the_right { gap + text } else { text.to_owned() + &gap }
}

fn wrap(text: &str, width: usize) -> Vec<String> {
    crate::wording::wrap(&printable(text), width)
}

/// A sample's name, with its background if it has one.
pub(super) fn on_its_ground(name: &str, background: Option<Background>) -> String {
    background.map_or_else(|| name.into(), |background| format!("{name} over {background}"))
}
