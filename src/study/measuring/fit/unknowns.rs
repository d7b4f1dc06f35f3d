//! Everything that one variant of a model leaves open on one chart, as a list of numbers with standard normal
//! priors.

use super::estimate::{self, DotRamp, PAPER_UNKNOWNS, TINT_UNKNOWNS};
use super::starts::Start;
use crate::model::mixing::film::SURFACE;
use crate::model::mixing::{Variant, Varied};
use crate::model::{Ink, InkSet, Model, Origin};
use std::ops::Range;

/// What a run of unknowns stands for.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Paper,
    /// What the estimated ramps have in common.
    Scattering,
    Solid,
    Tints,
    Parameter(&'static str),
}

struct Block {
    part: Part,
    /// `None` if it bears on all inks.
    ink: Option<usize>,
    places: Range<usize>,
}

pub(super) struct Unknowns<'a> {
    pub start: &'a Start,
    pub model: Model,
    pub variant: &'static Variant,
    /// Those of all inks first, then each ink's.
    runs: Vec<Block>,
}

/// A ramp with a wider gap than this many percent is filled in.
const WIDEST_MEASURED_STEP: f64 = 35.0;

fn lacks_tints(ink: &Ink) -> bool {
    let percents: Vec<f64> =
        [0.0].into_iter().chain(ink.tints().map(|(percent, _)| percent)).chain([100.0]).collect();
    percents.windows(2).any(|pair| pair[1] - pair[0] > WIDEST_MEASURED_STEP)
}

impl<'a> Unknowns<'a> {
    pub fn new(start: &'a Start, model: Model, variant: &'static Variant) -> Self {
        let inks = &start.set.inks;
        // Under a model of mixing, a measured solid alone says all: its tints are dilutions.
        let needs_tints = |ink: &Ink| {
            ink.origin == Origin::Estimated || model.definition().is_for_presses && lacks_tints(ink)
        };
        let mut unknowns = Self { start, model, variant, runs: Vec::new() };
        if start.set.substrate.origin == Origin::Estimated {
            unknowns.add(Part::Paper, None, PAPER_UNKNOWNS);
        }
        if inks.iter().any(needs_tints) {
            unknowns.add(Part::Scattering, None, 1);
        }
        for varied in variant.shared.iter().chain(variant.by_ink) {
            unknowns.add(Part::Parameter(varied.parameter.name), None, 1);
        }
        for (index, ink) in inks.iter().enumerate() {
            if start.likenesses[index].is_some() {
                unknowns.add(Part::Solid, Some(index), start.detail.solid_unknowns());
            }
            if needs_tints(ink) {
                unknowns.add(Part::Tints, Some(index), TINT_UNKNOWNS);
            }
            for varied in variant.by_ink {
                unknowns.add(Part::Parameter(varied.parameter.name), Some(index), 1);
            }
        }
        unknowns
    }

    fn add(&mut self, part: Part, ink: Option<usize>, count: usize) {
        self.runs.push(Block { part, ink, places: self.count()..self.count() + count });
    }

    pub fn count(&self) -> usize {
        self.runs.last().map_or(0, |run| run.places.end)
    }

    /// How many numbers the model itself has.
    pub fn parameter_count(&self) -> usize {
        self.variant.shared.len() + self.variant.by_ink.len() * self.start.set.inks.len()
    }

    /// Whether any spectrum is estimated.
    pub fn estimates_spectra(&self) -> bool {
        self.runs.iter().any(|run| !matches!(run.part, Part::Parameter(_)))
    }

    pub fn estimates_tints_of(&self, ink: usize) -> bool {
        self.places(Part::Tints, Some(ink)).is_some()
    }

    /// The places of one ink's own unknowns, or with `None` of those that bear on all inks.
    pub fn places_of(&self, ink: Option<usize>) -> Range<usize> {
        let own = self.runs.iter().filter(|run| run.ink == ink).map(|run| run.places.clone());
        own.reduce(|first, last| first.start..last.end).unwrap_or_default()
    }

    fn places(&self, part: Part, ink: Option<usize>) -> Option<Range<usize>> {
        self.runs.iter().find(|run| run.part == part && run.ink == ink).map(|run| run.places.clone())
    }

    fn value(&self, part: Part, ink: Option<usize>, values: &[f64]) -> f64 {
        self.places(part, ink).map_or(0.0, |places| values[places.start])
    }

    /// Values that go on from those found for a simpler variant.
    pub fn carried_over(&self, simpler: &Self, found: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.count()];
        for run in &self.runs {
            if let Some(places) = simpler.places(run.part, run.ink) {
                values[run.places.clone()].copy_from_slice(&found[places]);
            }
        }
        values
    }

    /// An ink's own value, or with `None` the one that they scatter around, which candidates get.
    fn parameter(&self, varied: &Varied, ink: Option<usize>, values: &[f64]) -> f64 {
        let (least, most) = (varied.parameter.least, varied.parameter.most);
        let part = Part::Parameter(varied.parameter.name);
        let typical = (varied.typical)(self.start.set.materials());
        let own = if ink.is_some() { varied.spread_by_ink * self.value(part, ink, values) } else { 0.0 };
        let logit = ((typical - least) / (most - typical)).ln()
            + varied.spread * self.value(part, None, values)
            + own;
        least + (most - least) / (1.0 + (-logit).exp())
    }

    /// One ink of `set`, whose substrate and process are already those of `values`.
    pub fn ink(&self, set: &InkSet, index: usize, values: &[f64]) -> Ink {
        let mut ink = self.start.set.inks[index].clone();
        for varied in self.variant.by_ink {
            ink.parameters.give_nearest(varied.parameter, self.parameter(varied, Some(index), values));
        }
        let paper = &set.substrate.spectrum;
        let surface = set.value_for(&ink, &SURFACE);
        if let (Some(likeness), Some(places)) =
            (&self.start.likenesses[index], self.places(Part::Solid, Some(index)))
        {
            ink.solid = likeness.density.solid(paper, surface, self.start.detail, &values[places]);
        }
        if let Some(places) = self.places(Part::Tints, Some(index)) {
            let scattering = self.value(Part::Scattering, None, values);
            ink.tints =
                DotRamp::new(paper, &ink.solid, surface, scattering, &values[places]).tints(&ink.tints);
        }
        ink
    }

    pub fn set(&self, values: &[f64]) -> InkSet {
        let mut set = self.start.set.with_inks(Vec::new());
        set.process.model = self.model;
        if let Some(places) = self.places(Part::Paper, None) {
            set.substrate.spectrum = estimate::paper(&set.substrate.spectrum, &values[places]);
        }
        for varied in self.variant.shared.iter().chain(self.variant.by_ink) {
            set.process.set_nearest(varied.parameter, self.parameter(varied, None, values));
        }
        set.inks = (0..self.start.set.inks.len()).map(|index| self.ink(&set, index, values)).collect();
        set
    }
}
