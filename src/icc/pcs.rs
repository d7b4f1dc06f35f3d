//! The profile connection space: how a table's values from 0 to 1 stand for colours.

use crate::color::{Lab, Xyz};

/// The white of the connection space.
pub(crate) const D50: Xyz = Xyz([96.42, 100.0, 82.49]);
/// The highest value of X, Y or Z that a table can hold: just under twice the white's Y.
const HIGHEST_XYZ: f64 = 100.0 * 65535.0 / 32768.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LabEncoding {
    /// L\* 100 is the highest value.
    Full,
    /// That of 16-bit tables of version 2, where L\* 100 is 0xFF00.
    Legacy,
}

impl LabEncoding {
    fn top(self) -> f64 {
        if self == Self::Legacy { f64::from(0xFF00) / f64::from(0xFFFF) } else { 1.0 }
    }

    pub fn decode(self, values: [f64; 3]) -> Lab {
        let [l, a, b] = values.map(|value| value / self.top());
        Lab([100.0 * l, 255.0 * a - 128.0, 255.0 * b - 128.0])
    }

    pub fn encode(self, Lab([l, a, b]): Lab) -> [f64; 3] {
        [l / 100.0, (a + 128.0) / 255.0, (b + 128.0) / 255.0].map(|value| value * self.top())
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Pcs {
    Lab(LabEncoding),
    Xyz,
    /// What a matrix of colorants gives: Y is 1 at white.
    PlainXyz,
}

impl Pcs {
    pub fn decode(self, values: [f64; 3]) -> Xyz {
        match self {
            Self::Lab(encoding) => encoding.decode(values).to_xyz(D50),
            Self::Xyz => Xyz(values.map(|value| value * HIGHEST_XYZ)),
            Self::PlainXyz => Xyz(values.map(|value| value * 100.0)),
        }
    }

    pub fn encode(self, xyz: Xyz) -> [f64; 3] {
        match self {
            Self::Lab(encoding) => encoding.encode(xyz.to_lab(D50)),
            Self::Xyz => xyz.0.map(|value| value / HIGHEST_XYZ),
            Self::PlainXyz => xyz.0.map(|value| value / 100.0),
        }
    }
}
