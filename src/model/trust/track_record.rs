//! How far each way of predicting was from real prints, in the table that `benches/processes.rs` makes.

use crate::color::{Conditions, Lab, Viewing};
use crate::model::set::kinds::Row;
use crate::model::{ChartErrors, Ink, InkSet, Model, Origin, Printing, Process};
use serde::Serialize;
use std::sync::LazyLock;

static RECORDS: LazyLock<Vec<Row>> =
    LazyLock::new(|| Row::all_of(include_str!("../../../inksets/printing/track-record.csv")));

/// How far gamuts that were predicted in the same way were from real prints of the same kind: in CIELAB, against
/// the modified hull of their measured patches. Each pair is the least and the most to expect of another print.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TrackRecord {
    /// By how much the predicted volume is too large.
    pub volume_error_percent: [f64; 2],
    /// The volume in only one of the two gamuts, over the measured one's.
    pub mismatch_percent: [f64; 2],
    /// The mismatch of the middle one of those charts.
    pub median_mismatch_percent: f64,
    /// How many charts the figures come from.
    pub charts: usize,
    /// Their kind of printing, or `None` if they are of all kinds.
    pub printing: Option<Printing>,
    /// Whether the figures are those of the set's own chart. Both ends of each pair are then the same.
    pub is_own_chart: bool,
}

/// Why a prediction has no [`TrackRecord`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Untried {
    Lights,
    Scattering,
    Blends,
    Layers,
    OwnParameters,
    Move,
    Contradiction,
    /// It was fitted with fewer parameters than `fit` has now.
    OldFit,
    ThisWay,
}

impl TrackRecord {
    fn of(way: &str, printing: Option<Printing>) -> Result<Self, Untried> {
        let is_wanted = |row: &&Row| row.text("way") == way && printing.is_none_or(|kind| row.is_of(kind));
        let read = |row: &Row| {
            Some(Self {
                volume_error_percent: [row.number("volume_least")?, row.number("volume_most")?],
                mismatch_percent: [row.number("least")?, row.number("most")?],
                median_mismatch_percent: row.number("median")?,
                charts: row.number("charts")? as usize,
                printing,
                is_own_chart: false,
            })
        };
        RECORDS.iter().find(is_wanted).and_then(read).ok_or(Untried::ThisWay)
    }

    fn of_own_chart(errors: ChartErrors) -> Self {
        Self {
            volume_error_percent: [errors.volume_error_percent; 2],
            mismatch_percent: [errors.mismatch_percent; 2],
            median_mismatch_percent: errors.mismatch_percent,
            charts: 1,
            printing: None,
            is_own_chart: true,
        }
    }

    /// Candidates can be expected to do no better than the inks that their press was fitted to.
    fn no_better_than(self, own: ChartErrors) -> Self {
        let ([least, most], volume) = (self.volume_error_percent, own.volume_error_percent);
        Self {
            volume_error_percent: [least.min(volume.floor()), most.max(volume.ceil())],
            mismatch_percent: [
                self.mismatch_percent[0],
                self.mismatch_percent[1].max(own.mismatch_percent.ceil()),
            ],
            ..self
        }
    }
}

/// The least and the most mean ΔE00 of fitted paints, on mixtures that the fit had not seen.
pub(crate) fn record_of_paints() -> Option<[f64; 2]> {
    let row = RECORDS.iter().find(|row| row.text("way") == "paints")?;
    Some([row.number("least")?, row.number("most")?])
}

impl InkSet {
    pub(crate) fn track_record(&self, is_validated: bool) -> Result<TrackRecord, Untried> {
        let Process { model, validation, .. } = &self.process;
        let own = validation.as_ref().and_then(|chart| chart.gamut).filter(|errors| errors.model == *model);
        let obstacles = [
            (self.emits(), Untried::Lights),
            (self.limits.sum_to_100, Untried::Blends),
            (model.definition().scatters && !(is_validated && own.is_some()), Untried::Scattering),
            (self.inks.iter().any(|ink| ink.origin == Origin::Layer), Untried::Layers),
            (!is_validated && self.contradiction().is_some(), Untried::Contradiction),
        ];
        if let Some((_, obstacle)) = obstacles.into_iter().find(|(holds, _)| *holds) {
            return Err(obstacle);
        }
        let Some(chart) = validation else { return self.record_without_a_chart() };
        match own {
            Some(errors) if is_validated => Ok(TrackRecord::of_own_chart(errors)),
            _ if chart.support.is_none() => Err(Untried::OldFit),
            _ if !self.prints_halftones() => Err(Untried::ThisWay),
            _ if is_validated => TrackRecord::of("fitted", None),
            _ if self.is_moved() => self.record_of_move(self.kind_as_printed()),
            _ => {
                let record = TrackRecord::of("candidates", self.kind_of_press())?;
                Ok(own.map_or(record, |own| record.no_better_than(own)))
            }
        }
    }

    fn record_without_a_chart(&self) -> Result<TrackRecord, Untried> {
        let as_built_in =
            Process { model: Process::built_in(self.process.kind).model, ..self.process.clone() };
        let has_own = |ink: &Ink| ink.parameters != Default::default();
        let kind = as_built_in.as_built_in().filter(|_| !self.inks.iter().any(has_own));
        let kind = kind.ok_or(Untried::OwnParameters)?;
        let way = match (kind, self.process.model == Model::FOR_PRINTS, self.has_device_values()) {
            (Printing::Premixed, ..) if self.is_moved() => return Err(Untried::Move),
            (Printing::Premixed, false, false) => "premixed",
            (Printing::Premixed, false, true) => "ramps",
            (Printing::Premixed, true, false) => "thinned",
            _ if kind == Printing::Premixed || as_built_in != self.process => return Err(Untried::ThisWay),
            _ if self.is_moved() => return self.record_of_move(kind),
            _ => return TrackRecord::of("solids", Some(kind)),
        };
        TrackRecord::of(way, Some(self.kind_as_printed()))
    }

    /// Whether any ink is on another substrate than it was measured on, and not just on another sheet.
    fn is_moved(&self) -> bool {
        self.inks.iter().any(|ink| ink.moved.is_some() || self.keeps_its_gloss(ink))
    }

    /// Only inks from coated paper were tried, and only on the white papers of each kind.
    fn record_of_move(&self, kind: Printing) -> Result<TrackRecord, Untried> {
        /// In ΔE00. The papers of one kind are all nearer to its typical grey than this, and kraft is far past it.
        const ALIKE: f64 = 12.0;
        let is_tried = |ink: &Ink| {
            ink.moved.map_or(!self.keeps_its_gloss(ink), |moved| moved.from == Printing::Halftone)
        };
        let is_alike =
            kind.paper().zip(Viewing::new(&Conditions::default()).ok()).is_some_and(|(paper, viewing)| {
                viewing.lab_of(&self.substrate.spectrum).delta_e00(Lab([paper.lightness, 0.0, 0.0])) <= ALIKE
            });
        if is_alike && self.inks.iter().all(is_tried) {
            TrackRecord::of("moved", Some(kind))
        } else {
            Err(Untried::Move)
        }
    }
}
