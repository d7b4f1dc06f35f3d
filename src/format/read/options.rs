//! What a user may tell the reader.

use crate::text::named_enum;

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

/// Answers to what a file may leave open.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The substrate: a sample's name, a built-in substrate, or a file with one spectrum.
    /// For an ink-set file, the inks are moved onto it.
    pub substrate: Option<String>,
    /// The scale of reflectance values.
    pub scale: Scale,
    /// The text encoding, such as `shift_jis`, of a file that does not mark its own.
    pub encoding: Option<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The device value of a solid, where it is not 100.
    pub device_max: Option<f64>,
}
