//! From a file to measurements, in two steps, since a file's scale may depend on the files beside it.

use super::meaning::interpret::{Interpreted, interpret};
use super::meaning::inverted::sign_of_inversion;
use super::meaning::scale::{self, Divisor};
use super::options::ReadOptions;
use super::parsers::decode::{check_size, read_bytes};
use super::parsers::detect::read_table;
use super::profile_chart;
use super::table::stated::StatedCondition;
use crate::error::Result;
use crate::icc::is_profile;
use crate::measurement::{Measurements, is_substrate_name};
use crate::panics;
use crate::wording::option_name::CONDITION;
use crate::wording::{phrases, warn};
use std::path::Path;

impl Measurements {
    /// Reads CGATS.17, ISO 28178, Argyll, CxF3, CSV, TSV, a workbook, JCAMP-DX, .qtx, .mif, a spectrometer's
    /// text, a JSON patch list or a printer's ICC profile, judged by content.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        UnscaledFile::open(path.as_ref(), options)?.finish()
    }

    /// As [`open`](Self::open) would read a file called `name` that holds `bytes`.
    pub fn from_bytes(name: impl AsRef<Path>, bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        check_size(bytes, name.as_ref())?;
        UnscaledFile::parse(bytes, name.as_ref(), options)?.finish()
    }
}

/// Measurements whose spectra are still on the file's scale.
pub(crate) struct UnscaledFile {
    pub measurements: Measurements,
    /// The file's name, without its extension.
    pub stem: String,
    divisor: Option<Divisor>,
    condition: StatedCondition,
}

impl UnscaledFile {
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self> {
        Self::parse(&read_bytes(path)?, path, options)
    }

    pub fn parse(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<Self> {
        let unscaled = Self::read(bytes, path, options)?;
        unscaled.check_condition(options).map(|()| unscaled)
    }

    pub fn open_whatever_its_condition(path: &Path, options: &ReadOptions) -> Result<Self> {
        Self::read(&read_bytes(path)?, path, options)
    }

    /// Fails if the file states another condition than is asked for.
    pub fn check_condition(&self, options: &ReadOptions) -> Result<()> {
        let Some(wanted) = options.condition.filter(|&wanted| self.condition.rules_out(wanted)) else {
            return Ok(());
        };
        let listed = self.measurements.decisions.iter().find(|(topic, _)| *topic == "conditions held");
        let held = listed.map(|(_, held)| held.clone()).or(self.condition.text()).unwrap_or_default();
        Err(self
            .measurements
            .refusal(format!("it holds {held}, and no {wanted}; set {CONDITION} to what it has")))
    }

    /// Whether it has the samples of `other`, as measured in another way.
    pub fn repeats_under_another_condition(&self, other: &Self) -> bool {
        let [own, theirs] = [self, other].map(|unscaled| &unscaled.measurements.samples);
        let are_named =
            own.len() > 1 || own[0].name.contains(char::is_alphabetic) && !own[0].name.starts_with("Sample");
        self.condition.text().zip(other.condition.text()).is_some_and(|(own, theirs)| own != theirs)
            && are_named
            && own.len() == theirs.len()
            && own.iter().zip(theirs).all(|(a, b)| a.name == b.name && a.amounts == b.amounts)
    }

    fn read(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<Self> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let interpreted = panics::reading(path, || {
            if is_profile(bytes) {
                profile_chart::read(bytes, path, &stem, options)
            } else {
                read_table(bytes, path, options).and_then(|table| interpret(table, path, &stem, options))
            }
        });
        let Interpreted { mut measurements, divisor, states_quantity, condition } = interpreted?;
        if !states_quantity && let Some(sign) = sign_of_inversion(&measurements.samples) {
            if !options.is_for_a_set_file {
                return Err(measurements.refusal(phrases::looks_inverted(&sign)));
            }
            measurements.warn([warn::may_be_absorbance(&sign)]);
        }
        if let Some(wanted) = options.condition.filter(|&wanted| !condition.has(wanted)) {
            measurements.warn([warn::condition_not_stated(&wanted.to_string())]);
        }
        Ok(Self { measurements, stem, divisor, condition })
    }

    /// Puts the spectra on 0–1.
    pub fn finish(self) -> Result<Measurements> {
        let source = self.measurements.source.clone();
        let divisor = self.stated_or_inferred_divisor().map_err(|error| error.in_file(&source))?;
        let mut measurements = self.measurements;
        let warnings =
            scale::apply(&mut measurements.samples, divisor.value).map_err(|error| error.in_file(&source))?;
        if measurements
            .samples
            .iter()
            .any(|sample| sample.spectrum.is_some() && sample.quantity.has_a_scale())
        {
            measurements.decisions.push(("scale", format!("0–{} ({})", divisor.value, divisor.reason)));
        }
        measurements.warn(warnings);
        measurements.warnings.clear();
        let of_any_file = std::mem::take(&mut measurements.warning_details);
        measurements.warn(of_any_file.into_iter().map(|warning| warning.in_file(&source)));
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
pub(crate) fn settle_among_files(unscaled_files: &mut [UnscaledFile]) {
    let neighbours: Vec<Divisor> = unscaled_files
        .iter()
        .filter(|unscaled| !unscaled.could_be_black_in_percent())
        .filter(|unscaled| unscaled.measurements.samples.iter().any(|sample| sample.quantity.has_a_scale()))
        .filter_map(|unscaled| unscaled.stated_or_inferred_divisor().ok())
        .collect();
    if neighbours.is_empty() || neighbours.iter().any(|divisor| divisor.value == 1.0) {
        return;
    }
    for unscaled in unscaled_files.iter_mut().filter(|unscaled| unscaled.could_be_black_in_percent()) {
        unscaled.divisor = Some(Divisor::percent("like the other files"));
        unscaled.measurements.warn([warn::percent_like_other_files()]);
    }
}
