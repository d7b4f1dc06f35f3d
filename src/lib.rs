//! Predicts ink mixtures from measured spectra, finds their gamut, and chooses the best set of inks.
//!
//! Open an [`InkSet`], then call a job: [`gamut`], [`predict`], [`optimize`], [`design`],
//! [`match_colours`], [`order`], [`verify`], [`patches`], [`profile`] or [`report`]. For measurements there
//! are [`inspect`], [`fit`], [`measured`] and [`compare`], and for many recipes at speed a [`Predictor`]. A
//! job prints nothing, and returns a result that serialises to what the command line's `--json` shows. Long
//! jobs take a [`Control`] for progress and cancellation, and run on rayon's current thread pool; their
//! results do not depend on its size.
//!
//! Options chain, as below, and deserialise from their fields' names. Each module's items are also at the root.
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
//! let options = OptimizeOptions::default().sizes(5..=5).top(3);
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
mod options;
mod panics;
mod parallel;
#[cfg(feature = "python")]
mod python;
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
pub use control::{Control, Progress};
pub use error::{Error, ErrorKind, Result};
/// The version of ndarray that [`Predictor`] and [`Boundary`] use.
pub use ndarray;
#[doc(hidden)]
pub use study::optimize_in_stages as optimize_with;
pub use wording::Warning;
#[doc(no_inline)]
pub use {checking::*, choosing::*, colour::*, files::*, measuring::*, predicting::*, printing::*, sets::*};

/// Start here: a set of inks on a substrate, how it is printed, and what its predictions rest on.
pub mod sets {
    pub use crate::model::{
        Basis, Ink, InkSet, Limits, Model, Opacity, Printing, Rules, Substrate, Support, TrackRecord,
    };
}

/// Spectra, colours, and the conditions under which they are seen.
pub mod colour {
    pub use crate::color::{
        Conditions, Illuminant, Jab, Lab, Observer, Space, Spectrum, Surround, Viewing, White, Xyz,
    };
}

/// What files hold, and how they are read and written.
pub mod files {
    pub use crate::format::{Condition, Overwrite, ReadOptions, Scale};
    pub use crate::icc::Profile;
    pub use crate::measurement::{Background, Measurements, Quantity, Sample};
    pub use crate::study::{InspectedSample, Inspection, Picture, Subject, inspect};
}

/// The colours of recipes, the recipes for colours, and a set's gamut.
pub mod predicting {
    pub use crate::gamut::{Boundary, BoundaryPoint, Spacing};
    pub use crate::model::{Predictor, instruction_set};
    pub use crate::study::{
        Cusp, Gamut, GamutOptions, MatchOptions, Matches, Method, Patch, Prediction, Recipe, Targets, gamut,
        match_colours, match_with, predict, predict_amounts,
    };
}

/// The best set of a library, and the ink that a set lacks.
pub mod choosing {
    pub use crate::study::{
        Aim, Bound, Challenge, Changes, Contribution, Design, DesignOptions, DesignedInk, Finalist,
        HalftoneWinner, Objective, OnSubstrate, Optimization, OptimizeOptions, Robustness, RuleCost,
        SizeStep, Stop, Strength, StrongerInk, Substitute, design, optimize, optimize_in_stages,
    };
}

/// A boundary against primary order and exhaustive sampling.
pub mod checking {
    pub use crate::study::{
        Agreement, Bin, Counterexample, OrderOptions, OrderStudy, OrderedVolume, PositionEffect, Sampling,
        Spread, Verification, VerifyOptions, order, verify,
    };
}

/// What a measured print teaches: a fitted model, its gamut, and how it departs from another.
pub mod measuring {
    pub use crate::gamut::{Descriptor, Reference};
    pub use crate::study::{
        ComparedGamut, Comparison, Difference, ErrorSummary, Estimate, Fit, FitOptions, GamutAgreement,
        GamutShape, Misfit, ModelError, PrintCheck, ShapeOptions, SideBySide, compare, fit, fit_with,
        measured, side_by_side,
    };
}

/// Patch lists, ICC profiles, proofs of pictures, and reports.
pub mod printing {
    pub use crate::report::{Report, ReportOptions, report};
    pub use crate::study::{
        Chart, Intent, PatchList, PatchOptions, PredictedProfile, ProfileOptions, Proof, ProofOptions,
        Rounding, patches, profile, proof,
    };
}
