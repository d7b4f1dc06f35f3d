//! The tints of an ink that is printed as dots, from its solid alone. By Yule and Nielsen, in each band,
//!
//! tint = s + ( (1 − area)·(paper − s)^(1/n) + area·(solid − s)^(1/n) )^n,
//!
//! where s is what the surface reflects, and n grows as the paper spreads light under the dots.

use crate::model::Parameter;
use crate::model::inks::parameter::Parameters;

/// n: 1 for dots on a paper that spreads no light, 2 for one that spreads it far. A thinned ink has no bound.
pub(crate) const YULE_NIELSEN: Parameter = Parameter::new("halftone", "yule_nielsen", 2.0, 1.0..=100.0);
/// The area that a dot of 50 % gains in printing, as a share of the whole, apart from what n accounts for.
pub(crate) const DOT_GAIN: Parameter = Parameter::new("halftone", "dot_gain", 0.0, -0.45..=0.45);
/// How fast the surface reflection rises for an ink that never gets dark. 0 takes every print as glossy.
pub(crate) const MATTE: Parameter = Parameter::new("halftone", "matte", 0.0, 0.0..=10.0);
/// An ink's surface reflects no more than this share of its darkest reading, which so comes back as measured.
pub(crate) const SURFACE_SHARE: Parameter = Parameter::new("halftone", "surface_share", 0.8, 0.0..=0.97);
pub(crate) const PARAMETERS: &[Parameter] = &[YULE_NIELSEN, DOT_GAIN, MATTE, SURFACE_SHARE];

#[derive(Clone, Copy)]
pub(crate) struct Dots {
    pub yule_nielsen: f64,
    pub dot_gain: f64,
}

impl Dots {
    pub fn of(parameters: &Parameters) -> Self {
        Self { yule_nielsen: parameters.value(&YULE_NIELSEN), dot_gain: parameters.value(&DOT_GAIN) }
    }

    /// The share of the paper that is covered, on a curve that rises from 0 to 1 whatever the gain.
    pub fn area(self, amount: f64) -> f64 {
        let odds = (0.5 + self.dot_gain) / (0.5 - self.dot_gain);
        odds * amount / (1.0 + (odds - 1.0) * amount)
    }

    /// The reflectance of a tint in one band, as a function of its dot area.
    pub fn ramp(self, paper: f64, solid: f64, surface: f64) -> impl Fn(f64) -> f64 {
        let root = |reflectance: f64| (reflectance - surface).max(0.0).powf(self.yule_nielsen.recip());
        let (paper, solid) = (root(paper), root(solid));
        move |area| surface + ((1.0 - area) * paper + area * solid).powf(self.yule_nielsen)
    }
}
