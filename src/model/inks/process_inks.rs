//! Which inks of a set are its cyan, magenta, yellow and black, for the formats that have a place for those.

use crate::color::Lab;
use crate::geometry::best_by;

pub(crate) const PROCESS_INKS: usize = 4;

/// An ink that formats know by a code.
#[derive(Clone, Copy)]
pub(crate) struct TypicalInk {
    pub code: &'static str,
    pub name: &'static str,
    /// Of its solid, roughly.
    pub lab: [f64; 3],
}

impl TypicalInk {
    pub const fn new(code: &'static str, name: &'static str, lab: [f64; 3]) -> Self {
        Self { code, name, lab }
    }
}

pub(crate) const TYPICAL_CMYK: [TypicalInk; PROCESS_INKS] = [
    TypicalInk::new("C", "Cyan", [52.0, -32.0, -50.0]),
    TypicalInk::new("M", "Magenta", [47.0, 73.0, -4.0]),
    TypicalInk::new("Y", "Yellow", [88.0, -5.0, 90.0]),
    TypicalInk::new("K", "Black", [15.0, 0.0, 0.0]),
];

/// The places of the four in the set: by their names, or else by the colours of their `solids`, if given.
pub(crate) fn process_inks(names: &[String], solids: &[Lab]) -> Option<[usize; PROCESS_INKS]> {
    /// In ΔE00. A red is farther from magenta than this.
    const NEAR: f64 = 20.0;
    let place_of = |role: usize| {
        let typical = &TYPICAL_CMYK[role];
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
