//! The table from amounts to colour.

use super::medium::Medium;
use super::tone_scale::ToneScale;
use crate::color::{Lab, Space};
use crate::control::Control;
use crate::error::Result;
use crate::icc::{LabEncoding, Lut16};
use crate::model::{InkSet, Predictor};
use crate::parallel;
use ndarray::Array2;

/// The most that version 2 allows. Light colours of a strong ink need them all.
const INPUT_ENTRIES: usize = 4096;
/// Six bytes each: with the other tables, a file that can still be read here.
pub(super) const MOST_NODES: f64 = 10e6;

/// The most nodes an ink that keep a profile to about ten megabytes.
pub(super) fn usual_nodes(inks: usize) -> usize {
    const FINEST: usize = 33;
    const NODES_FOR_EACH_FURTHER_INK: f64 = 400e3;
    let affordable = NODES_FOR_EACH_FURTHER_INK * inks.saturating_sub(3).max(1) as f64;
    (affordable.powf(1.0 / inks as f64) as usize).clamp(2, FINEST)
}

pub(super) fn table(
    set: &InkSet,
    scales: &[ToneScale],
    nodes: usize,
    medium: Medium,
    control: &Control,
) -> Result<Lut16> {
    const NODES_AT_ONCE: usize = 1 << 16;
    let predictor = Predictor::new(set, Space::Lab)?;
    let inks = scales.len();
    let levels = Array2::from_shape_fn((inks, nodes), |(ink, node)| {
        100.0 * scales[ink].amount(node as f64 / (nodes - 1) as f64)
    });
    let strides: Vec<usize> = (0..inks).rev().map(|later| nodes.pow(later as u32)).collect();
    let count = nodes * strides[0];
    let mut grid = Vec::with_capacity(3 * count);
    for first in (0..count).step_by(NODES_AT_ONCE) {
        control.check()?;
        control.report("Tabulating colours", first as f64 / count as f64, "");
        let amount =
            |(row, ink): (usize, usize)| levels[[ink, (first + row) / strides[ink] % nodes]].min(100.0);
        let colours = predictor
            .colours(Array2::from_shape_fn((NODES_AT_ONCE.min(count - first), inks), amount).view())?;
        let (colours, _) = colours.as_slice().unwrap_or_default().as_chunks();
        let encoded =
            |&lab: &[f64; 3]| LabEncoding::Legacy.encode(medium.relative(Lab(lab))).map(|value| value as f32);
        grid.extend(parallel::map_light(colours, encoded).into_flattened());
    }
    if medium.is_substrate {
        // Exactly, where the fast path has rounded.
        grid[..3]
            .copy_from_slice(&LabEncoding::Legacy.encode(Lab([100.0, 0.0, 0.0])).map(|value| value as f32));
    }
    let input_curve = |scale: &ToneScale| {
        (0..INPUT_ENTRIES).map(|entry| scale.position(entry as f64 / (INPUT_ENTRIES - 1) as f64)).collect()
    };
    Ok(Lut16 {
        input_curves: scales.iter().map(input_curve).collect(),
        nodes,
        grid,
        output_curves: vec![vec![0.0, 1.0]; 3],
    })
}
