//! A gamut and a patch list, in words.

use crate::remark;
use crate::study::{Gamut, Method, PatchList};
use crate::text::grouped;

impl Gamut {
    /// The method with its grid.
    pub(crate) fn method_text(&self) -> String {
        remark::sampling(self.method, self.segments, (self.method != Method::Refined).then_some(self.steps))
    }
}

impl PatchList {
    /// What a boundary list spans, in words.
    pub(crate) fn span_text(&self) -> Option<String> {
        let (kept, whole) = self.volume.zip(self.gamut_volume)?;
        Some(format!(
            "{} in {}: {:.1} % of the gamut's {}",
            grouped(kept),
            self.space.title(),
            100.0 * kept / whole,
            grouped(whole)
        ))
    }
}
