//! A comparison of gamuts, in words.

use crate::study::Comparison;
use crate::text::grouped;

impl Comparison {
    /// Labelled lines for the overlap.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        let of_b = 100.0 * self.a_covers_b;
        let of_a = 100.0 * self.b_covers_a;
        vec![
            ("Intersection", grouped(self.intersection)),
            ("Coverage", format!("A covers {of_b:.1} % of B; B covers {of_a:.1} % of A")),
            ("GCI", format!("{:.3} (1 for equal gamuts)", self.gci)),
            ("Mismatch", format!("{:.1} % of B's volume is in only one of them", 100.0 * self.mismatch)),
        ]
    }
}
