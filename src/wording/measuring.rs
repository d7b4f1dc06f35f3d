//! A comparison of gamuts, in words.

use crate::study::Comparison;
use crate::text::grouped;

impl Comparison {
    /// Labelled lines for the overlap.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        vec![
            ("Intersection", grouped(self.intersection)),
            (
                "Coverage",
                format!(
                    "A covers {:.1} % of B; B covers {:.1} % of A",
                    100.0 * self.a_covers_b,
                    100.0 * self.b_covers_a
                ),
            ),
            ("GCI", format!("{:.3} (1 for equal gamuts)", self.gci)),
            ("Mismatch", format!("{:.1} % of B's volume is in only one of them", 100.0 * self.mismatch)),
        ]
    }
}
