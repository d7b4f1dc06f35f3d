//! The colorants that Argyll knows.

use crate::model::{TYPICAL_CMYK, TypicalInk};

/// In the order that a `COLOR_REP` must keep.
pub(crate) const ARGYLL_INKS: [TypicalInk; 18] = [
    TYPICAL_CMYK[0],
    TYPICAL_CMYK[1],
    TYPICAL_CMYK[2],
    TYPICAL_CMYK[3],
    TypicalInk::new("O", "Orange", [64.0, 56.0, 75.0]),
    TypicalInk::new("R", "Red", [48.0, 68.0, 45.0]),
    TypicalInk::new("G", "Green", [52.0, -70.0, 15.0]),
    TypicalInk::new("B", "Blue", [24.0, 30.0, -55.0]),
    TypicalInk::new("W", "White", [95.0, 0.0, 0.0]),
    TypicalInk::new("c", "Light Cyan", [78.0, -20.0, -25.0]),
    TypicalInk::new("m", "Light Magenta", [74.0, 35.0, -8.0]),
    TypicalInk::new("y", "Light Yellow", [92.0, -4.0, 40.0]),
    TypicalInk::new("k", "Light Black", [55.0, 0.0, 0.0]),
    TypicalInk::new("2c", "Medium Cyan", [65.0, -28.0, -38.0]),
    TypicalInk::new("2m", "Medium Magenta", [60.0, 55.0, -6.0]),
    TypicalInk::new("2y", "Medium Yellow", [90.0, -5.0, 65.0]),
    TypicalInk::new("2k", "Medium Black", [35.0, 0.0, 0.0]),
    TypicalInk::new("1k", "Light Light Black", [75.0, 0.0, 0.0]),
];
