//! From a file to measurements, in two steps, since a file's scale may depend on the files beside it.

use super::decode::{check_size, read_bytes};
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

    /// As [`open`](Self::open) would read a file called `name` that holds `bytes`.
    pub fn from_bytes(name: impl AsRef<Path>, bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        check_size(bytes.len() as u64, name.as_ref())?;
        Draft::parse(bytes, name.as_ref(), options)?.finish()
    }
}

/// Measurements whose spectra are still on the file's scale.
pub(crate) struct Draft {
    pub measurements: Measurements,
    /// The file's name, without its extension.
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

    /// Puts the spectra on 0–1.
    pub fn finish(self) -> Result<Measurements> {
        let source = self.measurements.source.clone();
        let divisor = self.stated_or_inferred_divisor().map_err(|error| error.in_file(&source))?;
        let mut measurements = self.measurements;
        let warnings =
            scale::apply(&mut measurements.samples, divisor.value).map_err(|error| error.in_file(&source))?;
        if measurements.samples.iter().any(|sample| sample.spectrum.is_some()) {
            measurements.decisions.push(("scale", format!("0–{} ({})", divisor.value, divisor.reason)));
        }
        measurements.warnings.extend(warnings);
        for warning in &mut measurements.warnings {
            *warning = format!("{source}: {warning}");
        }
        Ok(measurements)
    }

    fn stated_or_inferred_divisor(&self) -> Result<Divisor> {
        self.divisor.clone().map_or_else(|| scale::infer(&self.measurements.samples), Ok)
    }

    fn could_be_black_in_percent(&self) -> bool {
        let samples = &self.measurements.samples;
        let names_paper =
            is_substrate_name(&self.stem) || samples.iter().any(|sample| is_substrate_name(&sample.name));
        self.divisor.is_none() && !names_paper && scale::are_dark_and_flat(samples)
    }
}

/// In a library of one file an ink, a black in percent looks like a fraction. Its neighbours decide.
pub(crate) fn settle_among_files(drafts: &mut [Draft]) {
    let neighbours: Vec<Divisor> = drafts
        .iter()
        .filter(|draft| !draft.could_be_black_in_percent())
        .filter_map(|draft| draft.stated_or_inferred_divisor().ok())
        .collect();
    if neighbours.is_empty() || neighbours.iter().any(|divisor| divisor.value == 1.0) {
        return;
    }
    for draft in drafts.iter_mut().filter(|draft| draft.could_be_black_in_percent()) {
        draft.divisor = Some(Divisor::percent("like the other files"));
        let warning = "its values are small, and are read as percent like those of the other files";
        draft.measurements.warnings.push(warning.into());
    }
}
