//! What a dialog asks the user about: a file to read or write, a setting, or a step that would lose work.

use super::picker::Purpose;
use crate::format::ReadOptions;
use std::path::PathBuf;

/// A file to read, and what for.
#[derive(Clone)]
pub(super) struct FileRequest {
    pub purpose: Purpose,
    pub path: PathBuf,
    pub options: ReadOptions,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Output {
    /// With the step that waits for it.
    Set(Option<Leaving>),
    Patches,
    /// Those that the model gives the patches.
    Spectra,
    /// Those for the targets.
    Recipes,
    Report,
    Profile,
    /// The one that was last shown.
    Proof,
}

/// A step that would lose unsaved work.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Leaving {
    Quit,
    Pick(Purpose),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting {
    Strength,
    Substrate,
    Process,
    Model,
    InkLimit,
    MaxInks,
    SumTo100,
    Illuminant,
    Observer,
    La,
    Yb,
    Surround,
    Space,
    MinAmount,
    SecondLight,
    Require,
    Exclude,
    Where,
    Total,
    AlsoOn,
}

/// In the order of the dialog.
pub(super) const SETTINGS: [Setting; 20] = [
    Setting::Strength,
    Setting::Substrate,
    Setting::Model,
    Setting::InkLimit,
    Setting::MaxInks,
    Setting::Process,
    Setting::SumTo100,
    Setting::Illuminant,
    Setting::Observer,
    Setting::La,
    Setting::Yb,
    Setting::Surround,
    Setting::Space,
    Setting::MinAmount,
    Setting::SecondLight,
    Setting::Require,
    Setting::Exclude,
    Setting::Where,
    Setting::Total,
    Setting::AlsoOn,
];

impl Setting {
    pub fn label(self) -> &'static str {
        match self {
            Self::Strength => "Strength",
            Self::Substrate => "Substrate",
            Self::Process => "Process",
            Self::Model => "Model",
            Self::InkLimit => "Ink limit, %",
            Self::MaxInks => "Inks a patch",
            Self::SumTo100 => "Sum to 100 %",
            Self::Illuminant => "Illuminant",
            Self::Observer => "Observer, °",
            Self::La => "LA, cd/m²",
            Self::Yb => "Yb",
            Self::Surround => "Surround",
            Self::Space => "Space",
            Self::MinAmount => "Least ink, %",
            Self::SecondLight => "Second light",
            Self::Require => "Require",
            Self::Exclude => "Exclude",
            Self::Where => "Where",
            Self::Total => "Total",
            Self::AlsoOn => "Also on",
        }
    }
}
