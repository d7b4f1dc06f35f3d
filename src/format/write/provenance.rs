//! What a written file says about where it comes from, and how exactly it gives its values.

use crate::model::Basis;
use crate::study::PatchList;

/// The decimals that a patch list gives of an amount in percent, and of a colour's coordinate.
pub(super) const AMOUNT_DECIMALS: usize = 6;
pub(super) const COLOUR_DECIMALS: usize = 4;
/// On 0–1. The darkest overprints reflect a few ten-thousandths.
pub(super) const REFLECTANCE_DECIMALS: usize = 8;

pub(super) const ORIGINATOR: &str = concat!("inkset ", env!("CARGO_PKG_VERSION"));

/// The time now, in ISO 8601.
pub(super) fn timestamp() -> String {
    let now = time::OffsetDateTime::now_utc();
    format!("{}T{:02}:{:02}:{:02}Z", now.date(), now.hour(), now.minute(), now.second())
}

/// What a file says about itself, so that nobody takes its colours for measurements.
pub(super) fn description(contents: &str, basis: &Basis) -> String {
    let modelled = if basis.modelled.is_empty() { "" } else { " from modelled spectra" };
    let amounts = basis.amounts_note().map(|note| format!(" {note}")).unwrap_or_default();
    format!("{contents}. Colours are predicted{modelled} ({}).{amounts}", basis.headline()).replace('Δ', "d")
}

pub(super) fn patch_description(list: &PatchList) -> String {
    description(&format!("{} patches", list.chart), &list.basis)
}

/// A value of a predicted spectrum. Emission may be of any size.
pub(super) fn spectral_text(value: f64, basis: &Basis) -> String {
    if basis.white.is_some() {
        format!("{value:.6e}")
    } else {
        crate::wording::trimmed(value, REFLECTANCE_DECIMALS)
    }
}
