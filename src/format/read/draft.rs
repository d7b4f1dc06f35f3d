//! From a file to measurements, in two steps, since a file's scale may depend on the files beside it.

use super::decode::read_bytes;
use super::detect::read_table;
use super::interpret::{Interpreted, interpret};
use super::options::ReadOptions;
use super::scale::{self, Divisor};
use crate::error::Result;
use crate::measurement::{Measurements, is_substrate_name};
use std::path::Path;

impl Measurements {
    /// Reads CGATS.17, ISO 28178, Argyll, CxF3, CSV, TSV, .xlsx or a JSON patch list, judged by content.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        Draft::open(path.as_ref(), options)?.finish()
    }
}

/// Measurements whose spectra are still on the file's scale.
pub(crate) struct Draft {
    pub measurements: Measurements,
    pub stem: String,
    divisor: Option<Divisor>,
}

impl Draft {
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self> {
        Self::parse(&read_bytes(path)?, path, options)
    }

    pub fn parse(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<Self> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let Interpreted { measurements, divisor } = read_table(bytes, options)
            .and_then(|table| interpret(&table, path, &stem, options))
            .map_err(|error| error.in_file(path.display()))?;
        Ok(Self { measurements, stem, divisor })
    }

    pub fn finish(self) -> Result<Measurements> {
        let Self { mut measurements, divisor, .. } = self;
        let source = measurements.source.clone();
        let (divisor, why) = divisor
            .map_or_else(|| scale::infer(&measurements.samples), Ok)
            .map_err(|error| error.in_file(&source))?;
        let warnings =
            scale::apply(&mut measurements.samples, divisor).map_err(|error| error.in_file(&source))?;
        if measurements.samples.iter().any(|sample| sample.spectrum.is_some()) {
            measurements.decisions.push(("scale", format!("0–{divisor} ({why})")));
        }
        measurements.warnings.extend(warnings);
        measurements.warnings.iter_mut().for_each(|warning| *warning = format!("{source}: {warning}"));
        Ok(measurements)
    }
}

/// In a library of one file an ink, a black in percent looks like a fraction. Its neighbours decide.
pub(crate) fn settle_among_files(drafts: &mut [Draft]) {
    let (mut percent, mut fraction) = (0, 0);
    let could_be_black = |draft: &Draft| {
        let plain_paper = is_substrate_name(&draft.stem)
            || draft.measurements.samples.iter().any(|sample| is_substrate_name(&sample.name));
        draft.divisor.is_none() && !plain_paper && scale::are_dark_and_flat(&draft.measurements.samples)
    };
    for draft in drafts.iter().filter(|draft| !could_be_black(draft)) {
        match draft.divisor.clone().or_else(|| scale::infer(&draft.measurements.samples).ok()) {
            Some((1.0, _)) => fraction += 1,
            Some(_) => percent += 1,
            None => {}
        }
    }
    if percent > 0 && fraction == 0 {
        for draft in drafts.iter_mut().filter(|draft| could_be_black(draft)) {
            draft.divisor = Some((100.0, "like the other files".into()));
            draft
                .measurements
                .warnings
                .push("its values are small, and are read as percent like those of the other files".into());
        }
    }
}
