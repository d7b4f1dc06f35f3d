//! The options that mean the same in every command.

use crate::color::{Conditions, Observer, Space, Surround};
use crate::error::{Error, ErrorKind, Result};
use crate::format::{
    Condition, Overwrite, ReadOptions, Scale, SourceKind, parse_number, read_illuminant, source_kind,
};
use crate::measurement::Quantity;
use crate::model::{InkSet, Model, Printing};
use crate::wording::{Named, Warning, warn};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::path::{Path, PathBuf};

pub(super) const SOURCE_HELP: &str = "An ink-set file (.toml), measurements (CSV, CGATS, CxF, workbooks, scans), a \
    folder of them, or a built-in: press, cmyk, eight, twelve, opaque, library";

/// Parses one of a named enum's values, and lists them in the help.
pub(super) fn choice<T: Named + std::str::FromStr<Err = Error> + Send + Sync>()
-> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::ALL.iter().map(|value| value.name())).try_map(|name| name.parse::<T>())
}

/// `8`, or `4..12` with both ends.
pub(super) fn range<T: std::str::FromStr>(text: &str) -> std::result::Result<(T, T), &'static str> {
    let (from, to) = text.split_once("..").or(text.split_once('-')).unwrap_or((text, text));
    match (from.trim().parse(), to.trim_start_matches('=').trim().parse()) {
        (Ok(least), Ok(most)) => Ok((least, most)),
        _ => Err("give a number, or a range such as 4..12"),
    }
}

/// A number, with or without a percent sign.
pub(super) fn percent(text: &str) -> std::result::Result<f64, &'static str> {
    parse_number(text).map(|(percent, _)| percent).ok_or("give a number in percent")
}

/// A limit, or its lifting.
#[derive(Clone, Copy)]
pub(super) struct Limit<T>(Option<T>);

fn limit<T>(text: &str, parse: impl Fn(&str) -> Option<T>) -> std::result::Result<Limit<T>, &'static str> {
    if text.eq_ignore_ascii_case("none") {
        Ok(Limit(None))
    } else {
        parse(text).map(|value| Limit(Some(value))).ok_or("give a number, or none")
    }
}

#[derive(Args)]
pub(super) struct Sources {
    #[arg(value_name = "SOURCE", required = true, help = SOURCE_HELP)]
    pub sources: Vec<PathBuf>,
}

#[derive(Args)]
pub(super) struct Shared {
    /// Use this ink of the source; give it once for each ink
    #[arg(
        long = "ink",
        value_name = "NAME",
        global = true,
        allow_hyphen_values = true,
        help_heading = "Inks"
    )]
    pub inks: Vec<String>,
    /// The substrate: a sample's name, a file with its spectrum, or Coated, Uncoated, Newsprint, Kraft or
    /// Black. Inks that have a paper of their own are moved from it
    #[arg(long, value_name = "NAME", global = true, help_heading = "Inks")]
    substrate: Option<String>,
    /// How inks mix; two-constant is for whites, opaque inks and dark substrates, additive for lights
    /// [default: the set's, or single-constant]
    #[arg(long, global = true, value_parser = choice::<Model>(), ignore_case = true, help_heading = "Inks")]
    pub model: Option<Model>,
    /// How the inks are used: printed as coated (or halftone), flexo, supercalendered, heatset-news, uncoated,
    /// newsprint or textile; premixed; or as in a set that `fit` wrote
    #[arg(long, value_name = "PROCESS", global = true, help_heading = "Inks")]
    process: Option<PathBuf>,
    /// The most total ink in a patch, or none
    #[arg(long, value_name = "PERCENT", global = true, allow_negative_numbers = true, help_heading = "Inks")]
    #[arg(value_parser = |text: &str| limit(text, |text| parse_number(text).map(|(percent, _)| percent)))]
    ink_limit: Option<Limit<f64>>,
    /// The most inks in a patch, or none
    #[arg(long, value_name = "N", global = true, help_heading = "Inks")]
    #[arg(value_parser = |text: &str| limit(text, |text| text.parse::<usize>().ok()))]
    max_inks: Option<Limit<usize>>,
    /// Mix only parts that sum to 100 %, as in a paint or a blended spot ink; =false lifts a set's own
    #[arg(long, value_name = "BOOL", global = true, help_heading = "Inks", hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    sum_to_100: Option<bool>,

    /// The space of volumes: CIECAM02, CIELAB or CAM02-UCS
    #[arg(long, global = true, default_value_t, help_heading = "Viewing")]
    #[arg(value_parser = choice::<Space>(), ignore_case = true)]
    pub space: Space,
    /// D50, D55, D65, D75, A, C, E, F2, F7, F11, LED-B3 or a spectrum file [default: D50]
    #[arg(long, value_name = "NAME", global = true, help_heading = "Viewing")]
    illuminant: Option<String>,
    /// The CIE observer, in degrees [default: 2]
    #[arg(long, global = true, value_parser = choice::<Observer>(), help_heading = "Viewing")]
    observer: Option<Observer>,
    /// The adapting luminance in cd/m² [default: 31.83]
    #[arg(long, global = true, allow_negative_numbers = true, help_heading = "Viewing")]
    la: Option<f64>,
    /// The luminance factor of the background [default: 20]
    #[arg(long, global = true, allow_negative_numbers = true, help_heading = "Viewing")]
    yb: Option<f64>,
    /// The CIECAM02 surround [default: average]
    #[arg(long, global = true, help_heading = "Viewing")]
    #[arg(value_parser = choice::<Surround>(), ignore_case = true)]
    surround: Option<Surround>,

    /// What the spectra are [default: what the file says, or reflectance]
    #[arg(long, global = true, help_heading = "Reading files")]
    #[arg(value_parser = choice::<Quantity>(), ignore_case = true)]
    quantity: Option<Quantity>,
    /// The measurement condition to read, of several in a file [default: SCE, or the first]
    #[arg(long, global = true, help_heading = "Reading files")]
    #[arg(value_parser = choice::<Condition>(), ignore_case = true)]
    condition: Option<Condition>,
    /// Whether reflectance runs to 1 or to 100
    #[arg(long, global = true, default_value_t, help_heading = "Reading files")]
    #[arg(value_parser = choice::<Scale>(), ignore_case = true)]
    scale: Scale,
    /// The text encoding of a file that does not mark it, such as windows-1250
    #[arg(long, value_name = "NAME", global = true, help_heading = "Reading files")]
    encoding: Option<String>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME", global = true, help_heading = "Reading files")]
    sheet: Option<String>,
    /// The device value of a solid, if it is not 100
    #[arg(long, value_name = "VALUE", global = true, help_heading = "Reading files")]
    device_max: Option<f64>,

    /// Print the result as one JSON object
    #[arg(long, global = true, help_heading = "General")]
    pub json: bool,
    /// Replace an output file that exists
    #[arg(long, global = true, help_heading = "General")]
    force: bool,
    /// Seeds the searches and samples; the same seed gives the same result
    #[arg(long, value_name = "N", global = true, default_value_t, help_heading = "General")]
    pub seed: u64,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", global = true, help_heading = "General")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

impl Shared {
    pub fn reading(&self) -> ReadOptions {
        ReadOptions {
            substrate: self.substrate.clone(),
            quantity: self.quantity,
            condition: self.condition,
            scale: self.scale,
            encoding: self.encoding.clone(),
            sheet: self.sheet.clone(),
            device_max: self.device_max,
            expects_lights: self.model.is_some_and(|model| model.definition().emits)
                || self.process.as_deref() == Some(Path::new(Printing::Lights.name())),
            ..ReadOptions::default()
        }
    }

    pub fn says_how_inks_are_used(&self) -> bool {
        self.process.is_some() || self.model.is_some()
    }

    /// For a second file, which `--substrate` does not mean.
    pub fn reading_other(&self) -> ReadOptions {
        ReadOptions { substrate: None, ..self.reading() }
    }

    pub fn overwrite(&self) -> Overwrite {
        if self.force { Overwrite::Replace } else { Overwrite::Refuse }
    }

    /// `base`, changed by the viewing options.
    pub fn conditions(&self, base: Conditions) -> Result<Conditions> {
        let illuminant = match &self.illuminant {
            Some(name) => read_illuminant(name, Path::new(""))?,
            None => base.illuminant,
        };
        let conditions = Conditions {
            illuminant,
            observer: self.observer.unwrap_or(base.observer),
            la: self.la.unwrap_or(base.la),
            yb: self.yb.unwrap_or(base.yb),
            surround: self.surround.unwrap_or(base.surround),
            lights: None,
        };
        conditions.check().map(|()| conditions)
    }

    /// A file hides a built-in process of the same name.
    fn apply_process(&self, set: &mut InkSet, name: &Path) -> Result<()> {
        if !matches!(source_kind(name), SourceKind::Builtin | SourceKind::Held) && !name.exists() {
            let printing = name.to_string_lossy().parse::<Printing>().map_err(|_| {
                let known = Printing::OF_INKS.map(Printing::kind_name).join(", ");
                let message =
                    format!("no such file or built-in process (those are {known}; halftone means coated)");
                Error::new(ErrorKind::Io, message).in_file(name.display())
            })?;
            set.use_process(printing);
            return Ok(());
        }
        let fitted = InkSet::open(&[name], &self.reading_other())?;
        if fitted.process == Default::default() {
            let message =
                "it holds no fitted process; make one with `inkset fit`, or give --process halftone";
            return Err(Error::input(message).in_file(name.display()));
        }
        set.use_process_of(&fitted);
        Ok(())
    }

    /// `set`, changed by the options for the model, the limits and viewing.
    pub fn adjusted(&self, mut set: InkSet) -> Result<InkSet> {
        if let Some(process) = &self.process {
            self.apply_process(&mut set, process)?;
        }
        if let Some(model) = self.model {
            set.set_model(model);
        }
        set.limits.ink_limit = self.ink_limit_or(set.limits.ink_limit);
        set.limits.max_inks = self.max_inks.map_or(set.limits.max_inks, |limit| limit.0);
        set.limits.sum_to_100 = self.sum_to_100.unwrap_or(set.limits.sum_to_100);
        set.conditions = self.conditions(set.conditions)?;
        if set.emits() && self.illuminant.is_some() {
            set.notes.push(warn::illuminant_of_lights());
        }
        set.check().map(|()| set)
    }

    pub fn ink_limit_or(&self, own: Option<f64>) -> Option<f64> {
        self.ink_limit.map_or(own, |limit| limit.0)
    }

    /// All the inks of the sources.
    pub fn library(&self, sources: &[PathBuf]) -> Result<InkSet> {
        self.adjusted(InkSet::open(sources, &self.reading())?)
    }

    /// The inks of `library` that `--ink` picks, or all.
    pub fn picked(&self, library: &InkSet, sources: &[PathBuf]) -> Result<InkSet> {
        let set = if self.inks.is_empty() {
            Ok(library.clone())
        } else {
            library.with_candidates().select(&self.inks)
        };
        set.map_err(|error| error.in_file(sources[0].display()))
    }

    pub fn set(&self, Sources { sources }: &Sources) -> Result<InkSet> {
        self.picked(&self.library(sources)?, sources)
    }

    /// A warning if ink options were given to a job that mixes no inks.
    pub fn unused_ink_options(&self, uses_ink_limit: bool) -> Option<Warning> {
        let given = [
            ("--ink", !self.inks.is_empty()),
            ("--substrate", self.substrate.is_some()),
            ("--model", self.model.is_some()),
            ("--process", self.process.is_some()),
            ("--ink-limit", self.ink_limit.is_some() && !uses_ink_limit),
            ("--max-inks", self.max_inks.is_some()),
            ("--sum-to-100", self.sum_to_100.is_some()),
        ];
        let names: Vec<&str> =
            given.into_iter().filter(|&(_, is_given)| is_given).map(|(name, _)| name).collect();
        (!names.is_empty()).then(|| warn::ink_options_unused(&names))
    }

    #[cfg(not(feature = "workbench"))]
    pub fn open_workbench(self, _: Vec<PathBuf>) -> Result<()> {
        Err(Error::input("this build has no workbench; `inkset --help` lists the commands"))
    }

    #[cfg(feature = "workbench")]
    pub fn open_workbench(self, sources: Vec<PathBuf>) -> Result<()> {
        crate::tui::require_terminal()?;
        let sources = if sources.is_empty() { vec!["press".into()] } else { sources };
        let library = self.library(&sources)?;
        let picked = if self.inks.is_empty() { None } else { Some(self.picked(&library, &sources)?) };
        crate::tui::run(crate::tui::Start {
            library,
            picked,
            sources,
            space: self.space,
            seed: self.seed,
            reading: self.reading_other(),
        })
    }
}
