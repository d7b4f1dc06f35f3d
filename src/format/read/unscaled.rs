//! From a file to measurements, in two steps, since a file's scale may depend on the files beside it.

use super::meaning::evidence::{Neighbour, Verdict, weigh_together};
use super::meaning::interpret::{Interpreted, interpret};
use super::options::ReadOptions;
use super::parsers::decode::{check_size, read_bytes};
use super::parsers::detect::read_table;
use super::profile_chart;
use super::table::stated::StatedCondition;
use crate::error::Result;
use crate::icc::is_profile;
use crate::measurement::Measurements;
use crate::panics;
use crate::wording::option_name::CONDITION;
use crate::wording::warn;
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
    verdict: Verdict,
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
        let held = self
            .measurements
            .decision("conditions held")
            .map(String::from)
            .or(self.condition.text())
            .unwrap_or_default();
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
        Ok(Self::of(interpreted?, stem, options))
    }

    pub(super) fn of(interpreted: Interpreted, stem: String, options: &ReadOptions) -> Self {
        let Interpreted { mut measurements, verdict, condition } = interpreted;
        if let Some(wanted) = options.condition.filter(|&wanted| !condition.has(wanted)) {
            measurements.warn([warn::condition_not_stated(&wanted.to_string())]);
        }
        Self { measurements, stem, verdict, condition }
    }

    /// Puts the spectra on 0–1.
    pub fn finish(self) -> Result<Measurements> {
        let source = self.measurements.source.clone();
        let mut measurements = self.measurements;
        self.verdict.conclude(&mut measurements).map_err(|error| error.in_file(&source))?;
        measurements.warnings.clear();
        let of_any_file = std::mem::take(&mut measurements.warning_details);
        measurements.warn(of_any_file.into_iter().map(|warning| warning.in_file(&source)));
        Ok(measurements)
    }
}

/// Lets the files of one library speak for each other.
pub(crate) fn settle_among_files(files: &mut [UnscaledFile]) {
    let neighbours = files.iter_mut().map(|file| Neighbour {
        verdict: &mut file.verdict,
        found: &mut file.measurements,
        stem: &file.stem,
    });
    weigh_together(&mut Vec::from_iter(neighbours));
}
