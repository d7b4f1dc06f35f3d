//! Which inks of a set are its cyan, magenta, yellow and black, for the formats that have a place for those.

use crate::color::Lab;
use crate::format::read::{ARGYLL_INKS, EXACT_NAME_KEYWORD};
use crate::geometry::best_by;

/// The four come first in [`ARGYLL_INKS`].
pub(super) const PROCESS_INKS: usize = 4;

/// The places of the four in the set: by their names, or else by the colours of their `solids`, if given.
pub(super) fn process_inks(names: &[String], solids: &[Lab]) -> Option<[usize; PROCESS_INKS]> {
    /// In ΔE00. A red is farther from magenta than this.
    const NEAR: f64 = 20.0;
    let place_of = |role: usize| {
        let typical = &ARGYLL_INKS[role];
        let is_called_so =
            |name: &String| [typical.name, typical.code].iter().any(|own| own.eq_ignore_ascii_case(name));
        let difference = |solid: &Lab| solid.delta_e00(Lab(typical.lab));
        let nearest = best_by(solids, |solid| -difference(solid));
        let by_colour = solids.get(nearest).filter(|solid| difference(solid) < NEAR).map(|_| nearest);
        names.iter().position(is_called_so).or(by_colour)
    };
    let places = [place_of(0)?, place_of(1)?, place_of(2)?, place_of(3)?];
    (1..PROCESS_INKS).all(|role| !places[..role].contains(&places[role])).then_some(places)
}

/// The keyword and value that keep the name of the ink in channel `number`, which the format cannot hold.
pub(super) fn exact_name(number: usize, name: &str) -> (String, String) {
    (format!("{EXACT_NAME_KEYWORD}{number}"), name.bytes().map(|byte| format!("{byte:02X}")).collect())
}
