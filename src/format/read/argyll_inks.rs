//! The colorants that Argyll knows.

/// One of the colorants that Argyll knows, with a typical CIELAB colour.
pub(crate) struct ArgyllInk {
    pub code: &'static str,
    pub name: &'static str,
    pub lab: [f64; 3],
}

const fn ink(code: &'static str, name: &'static str, lab: [f64; 3]) -> ArgyllInk {
    ArgyllInk { code, name, lab }
}

/// In the order that a `COLOR_REP` must keep.
pub(crate) const ARGYLL_INKS: [ArgyllInk; 18] = [
    ink("C", "Cyan", [52.0, -32.0, -50.0]),
    ink("M", "Magenta", [47.0, 73.0, -4.0]),
    ink("Y", "Yellow", [88.0, -5.0, 90.0]),
    ink("K", "Black", [15.0, 0.0, 0.0]),
    ink("O", "Orange", [64.0, 56.0, 75.0]),
    ink("R", "Red", [48.0, 68.0, 45.0]),
    ink("G", "Green", [52.0, -70.0, 15.0]),
    ink("B", "Blue", [24.0, 30.0, -55.0]),
    ink("W", "White", [95.0, 0.0, 0.0]),
    ink("c", "Light Cyan", [78.0, -20.0, -25.0]),
    ink("m", "Light Magenta", [74.0, 35.0, -8.0]),
    ink("y", "Light Yellow", [92.0, -4.0, 40.0]),
    ink("k", "Light Black", [55.0, 0.0, 0.0]),
    ink("2c", "Medium Cyan", [65.0, -28.0, -38.0]),
    ink("2m", "Medium Magenta", [60.0, 55.0, -6.0]),
    ink("2y", "Medium Yellow", [90.0, -5.0, 65.0]),
    ink("2k", "Medium Black", [35.0, 0.0, 0.0]),
    ink("1k", "Light Light Black", [75.0, 0.0, 0.0]),
];
