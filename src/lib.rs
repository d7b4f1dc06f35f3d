//! Predicts ink mixtures from measured spectra, finds their gamut, and chooses the best set of inks.
//!
//! Open an [`InkSet`], then call a job: [`gamut`], [`predict`], [`optimize`], [`design`],
//! [`match_colours`], [`order`], [`verify`], [`patches`], [`profile`] or [`report`]. For measurements there
//! are [`inspect`], [`fit`], [`measured`] and [`compare`], and for many recipes at speed a [`Predictor`]. A
//! job prints nothing, and returns a result that serialises to what the command line's `--json` shows. Long
//! jobs take a [`Control`] for progress and cancellation, and run on rayon's current thread pool; their
//! results do not depend on its size.
//!
//! The Cargo features `command-line` and `workbench` are on by default. With `default-features = false` the
//! library is whole, but for `run_command_line`, and builds without their dependencies.
//!
//! Amounts are in percent, reflectance runs from 0 to 1, and a point is (lightness, a, b).
//! The crate does not model fluorescent inks.
//!
//! ```
//! use inkset::{Control, InkSet, OptimizeOptions, PatchOptions, ReadOptions};
//!
//! // A measurement file, an ink-set file, or a built-in set.
//! let mut library = InkSet::open(&["eight"], &ReadOptions::default())?;
//! library.limits.ink_limit = Some(300.0);
//!
//! let mut options = OptimizeOptions::default();
//! options.sizes = Some(5..=5);
//! let best = &inkset::optimize(&library, &options, &Control::default())?.sets[0];
//! println!("{:?} span {:.0}", best.inks, best.volume);
//!
//! let list = inkset::patches(&best.set, &PatchOptions::default(), &Control::default())?;
//! assert_eq!(list.patches.len(), 256);
//! # Ok::<(), inkset::Error>(())
//! ```

#![cfg_attr(
    not(feature = "workbench"),
    allow(dead_code, unused_imports, reason = "some of the crate serves only the program")
)]

#[cfg(feature = "command-line")]
mod cli;
mod color;
mod control;
mod error;
mod format;
mod gamut;
mod geometry;
mod icc;
mod long_run;
mod measurement;
mod model;
mod parallel;
mod report;
mod solve;
mod sorting;
mod study;
#[cfg(feature = "command-line")]
mod terminal;
#[cfg(feature = "workbench")]
mod tui;
mod wording;

#[cfg(feature = "command-line")]
pub use cli::run_command_line;
pub use color::{Conditions, Illuminant, Jab, Lab, Observer, Space, Spectrum, Surround, Viewing, White, Xyz};
pub use control::{Control, Progress};
pub use error::{Error, ErrorKind, Result};
pub use format::{Condition, Overwrite, ReadOptions, Scale};
pub use gamut::{Boundary, BoundaryPoint, Descriptor, Reference, Spacing};
pub use icc::Profile;
pub use measurement::{Background, Measurements, Quantity, Sample};
pub use model::{
    Basis, Ink, InkSet, Limits, Model, Opacity, Predictor, Printing, Support, TrackRecord, instruction_set,
};
/// The version of ndarray that [`Predictor::colours`] takes.
pub use ndarray;
pub use report::{Report, ReportOptions, report};
pub use study::{
    Agreement, Aim, Bin, Challenge, Changes, Chart, Comparison, Contribution, Counterexample, Cusp, Design,
    DesignOptions, DesignedInk, Difference, ErrorSummary, Estimate, Finalist, Fit, FitOptions, Gamut,
    GamutAgreement, GamutOptions, GamutShape, HalftoneWinner, InspectedSample, Inspection, MatchOptions,
    Matches, Method, Misfit, ModelError, Objective, Optimization, OptimizeOptions, OrderOptions, OrderStudy,
    OrderedVolume, Patch, PatchList, PatchOptions, Picture, PositionEffect, PredictedProfile, Prediction,
    PrintCheck, ProfileOptions, Recipe, Robustness, Rounding, Sampling, ShapeOptions, SizeStep, Spread, Stop,
    Strength, Subject, Substitute, Targets, Verification, VerifyOptions, compare, design, fit, fit_with,
    gamut, inspect, match_colours, match_with, measured, optimize, optimize_with, order, patches, predict,
    predict_amounts, profile, verify,
};
pub use wording::Warning;
