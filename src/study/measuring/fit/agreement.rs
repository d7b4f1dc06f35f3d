//! A fitted gamut against its chart's.

use crate::color::{Lab, Space};
use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::measurement::{Measurements, Sample};
use crate::model::{InkSet, Limits};
use crate::study::measuring::{Comparison, GamutShape, ShapeOptions, Subject, measured};
use crate::study::statistics::percent_over;
use serde::Serialize;

/// A predicted gamut against the modified hull of a chart's measured colours, in CIELAB.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct GamutAgreement {
    /// That of the prediction.
    pub volume: f64,
    /// That of the chart.
    pub measured_volume: f64,
    /// By how much the prediction is larger.
    pub volume_error_percent: f64,
    /// The volume in only one of the two, over the chart's.
    pub mismatch_percent: f64,
}

/// The gamut of a chart, to hold predictions against.
pub(super) struct ChartGamut<'a> {
    chart: &'a Measurements,
    options: ShapeOptions,
    /// `None` if its colours enclose no volume, as those of two inks.
    shape: Option<GamutShape>,
    control: &'a Control,
}

/// A gamut that cannot be drawn does not undo a fit.
fn if_any(shape: Result<GamutShape>) -> Result<Option<GamutShape>> {
    match shape {
        Err(error) if error.kind() == ErrorKind::Cancelled => Err(error),
        other => Ok(other.ok()),
    }
}

impl<'a> ChartGamut<'a> {
    /// Under the conditions of `fitted`.
    pub fn new(chart: &'a Measurements, fitted: &InkSet, control: &'a Control) -> Result<Self> {
        const FEWEST_INKS: usize = 3;
        control.part(0.95..1.0).report("Comparing gamuts", 0.0, "");
        let options = ShapeOptions {
            space: Space::Lab,
            conditions: fitted.conditions.clone(),
            ..ShapeOptions::default()
        };
        let shape = if_any(measured(&Subject::Measured(chart.clone().into()), &options, control))?;
        Ok(Self { chart, options, shape: shape.filter(|_| fitted.inks.len() >= FEWEST_INKS), control })
    }

    fn against(&self, prediction: Subject) -> Result<Option<GamutAgreement>> {
        let Some(of_chart) = &self.shape else { return Ok(None) };
        let agreement = |predicted: GamutShape| GamutAgreement {
            volume: predicted.volume,
            measured_volume: of_chart.volume,
            volume_error_percent: percent_over(predicted.volume, of_chart.volume),
            mismatch_percent: 100.0 * Comparison::of(predicted, of_chart.clone()).mismatch,
        };
        Ok(if_any(measured(&prediction, &self.options, self.control))?.map(agreement))
    }

    /// The set's whole gamut, with no more ink and no more inks in a patch than the chart has.
    pub fn against_set(&self, fitted: &InkSet) -> Result<Option<GamutAgreement>> {
        let samples = &self.chart.samples;
        let ink_limit = samples.iter().map(|sample| sample.amounts.iter().sum()).reduce(f64::max);
        let limits =
            Limits { ink_limit, max_inks: samples.iter().map(Sample::inks_used).max(), ..Limits::default() };
        self.against(Subject::Inks(InkSet { limits, ..fitted.clone() }.into()))
    }

    /// The hull of other colours for the chart's patches.
    pub fn against_colours(&self, colours: &[Lab]) -> Result<Option<GamutAgreement>> {
        let samples = colours.iter().map(|&lab| Sample::from_lab("", Vec::new(), lab)).collect();
        self.against(Subject::Measured(Measurements { samples, ..Measurements::default() }.into()))
    }
}
