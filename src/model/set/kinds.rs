//! The tables of the kinds of printing, which `benches/processes.rs` makes from real charts.

use crate::model::mixing::halftone;
use crate::model::{Model, Parameters, Printing};
use std::collections::HashMap;
use std::sync::LazyLock;

/// A row of a compiled-in table, by its headings.
pub(crate) struct Row(HashMap<String, String>);

impl Row {
    pub fn all_of(table: &str) -> Vec<Self> {
        let mut lines = table.lines().filter(|line| !line.starts_with('#')).map(|line| line.split(','));
        let headings = lines.next().into_iter().flatten().map(String::from);
        lines.map(|cells| Self(headings.clone().zip(cells.map(String::from)).collect())).collect()
    }

    pub fn text(&self, heading: &str) -> &str {
        self.0.get(heading).map_or("", String::as_str)
    }

    /// `None` for an empty cell.
    pub fn number(&self, heading: &str) -> Option<f64> {
        self.text(heading).parse().ok()
    }

    pub fn is_of(&self, kind: Printing) -> bool {
        self.text("kind") == kind.kind_name()
    }

    /// Those of the film and of its dots.
    pub(super) fn parameters(&self) -> Parameters {
        let mut given = Parameters::default();
        for parameter in Model::FOR_PRINTS.definition().parameters.iter().chain(halftone::PARAMETERS) {
            if let Some(value) = self.number(parameter.name).filter(|&value| value != parameter.default) {
                given.give_nearest(parameter, value);
            }
        }
        given
    }
}

static KINDS: LazyLock<Vec<Row>> =
    LazyLock::new(|| Row::all_of(include_str!("../../../inksets/printing/kinds.csv")));
static PRESSES: LazyLock<Vec<Row>> =
    LazyLock::new(|| Row::all_of(include_str!("../../../inksets/printing/presses.csv")));

/// What the prints of one kind have in common.
#[derive(Clone, Copy)]
pub(crate) struct Paper {
    /// The least and the most that the darkest reading of a print's solids was, with or without its black.
    pub darkest: [f64; 2],
    /// The L* of the unprinted paper.
    pub lightness: f64,
    /// The m and g of an ink that is [moved](crate::model::Moved) onto it from coated paper.
    pub surface: f64,
    pub density_gain: f64,
}

impl Printing {
    pub(super) fn parameters(self) -> Parameters {
        KINDS.iter().find(|row| row.is_of(self)).map(Row::parameters).unwrap_or_default()
    }

    /// `None` unless it prints dots.
    pub(crate) fn paper(self) -> Option<Paper> {
        let row = KINDS.iter().find(|row| row.is_of(self.by_paper()))?;
        Some(Paper {
            darkest: [row.number("darkest_least")?, row.number("darkest_most")?],
            lightness: row.number("paper_lightness")?,
            surface: row.number("moved_surface")?,
            density_gain: row.number("moved_density_gain")?,
        })
    }

    /// The name and parameters of each real press of this kind.
    pub(super) fn presses(self) -> impl Iterator<Item = (&'static str, Parameters)> {
        PRESSES.iter().filter(move |row| row.is_of(self)).map(|row| (row.text("chart"), row.parameters()))
    }
}
