//! What a user may tell the reader.

use crate::measurement::Quantity;
use crate::options::chained;
use crate::wording::named_enum;

named_enum! {
    /// The scale of reflectance values in a file.
    pub enum Scale {
        /// Decided from the file, which is refused if that cannot be done safely.
        #[default]
        Auto = "auto",
        /// 0 to 1.
        Fraction = "fraction",
        /// 0 to 100.
        Percent = "percent",
    }
}

named_enum! {
    /// How a sample was lit and seen.
    pub enum Condition {
        /// ISO 13655: an incandescent lamp.
        #[default]
        M0 = "M0",
        /// D50, with its ultraviolet.
        M1 = "M1",
        /// With no ultraviolet.
        M2 = "M2",
        /// With no ultraviolet, and polarised.
        M3 = "M3",
        /// In a sphere, with the gloss included.
        Sci = "SCI",
        /// With the gloss excluded.
        Sce = "SCE",
    }
}

/// Answers to what a file may leave open.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The substrate: a sample's name, a built-in substrate, or a file with one spectrum.
    /// For an ink-set file, the inks are moved onto it.
    pub substrate: Option<String>,
    /// What the spectra are, in place of what the file says. Of several in one file, the one to read.
    pub quantity: Option<Quantity>,
    /// Of several measurement conditions, the one to read.
    pub condition: Option<Condition>,
    /// The scale of reflectance values.
    pub scale: Scale,
    /// The text encoding, such as `shift_jis`, of a file that does not mark its own.
    pub encoding: Option<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The device value of a solid, where it is not 100.
    pub device_max: Option<f64>,
    /// Whether spectra that only look inverted get a warning, and no refusal. A stored set must still open.
    #[serde(skip)]
    pub(crate) is_for_a_set_file: bool,
    /// Whether sources of primaries hold emission, whatever other files do.
    #[serde(skip)]
    pub(crate) expects_lights: bool,
    /// Whether the file is read for its colours alone, as targets are.
    #[serde(skip)]
    pub(crate) expects_colours: bool,
}

chained! {
    ReadOptions { scale: Scale }
    optional {
        substrate: String,
        quantity: Quantity,
        condition: Condition,
        encoding: String,
        sheet: String,
        device_max: f64
    }
}

impl ReadOptions {
    /// For the files that hold a set's primaries.
    pub(crate) fn for_primaries(&self) -> Self {
        Self { quantity: self.quantity.or(self.expects_lights.then_some(Quantity::Emission)), ..self.clone() }
    }
}
