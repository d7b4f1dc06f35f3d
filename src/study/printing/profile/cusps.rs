//! Where a gamut is most colourful at each hue.

use crate::geometry::{Solid, best_by};
use crate::parallel;

const HUES: usize = 120;

#[derive(Clone, Copy)]
pub(super) struct Cusp {
    pub lightness: f64,
    pub chroma: f64,
}

/// They change smoothly with hue, also where one ink hands over to another, since any jump would show in a picture.
pub(super) struct Cusps {
    by_hue: Vec<Cusp>,
    /// In degrees: where the cusp is both light and colourful, as that of a yellow ink is.
    pub brightest_hue: f64,
}

fn degrees_of(hue: usize) -> f64 {
    360.0 * hue as f64 / HUES as f64
}

fn weighted_mean(each: impl Iterator<Item = (Cusp, f64)>) -> Cusp {
    let (mut lightness, mut chroma, mut whole) = (0.0, 0.0, f64::MIN_POSITIVE);
    for (cusp, weight) in each {
        lightness += weight * cusp.lightness;
        chroma += weight * cusp.chroma;
        whole += weight;
    }
    Cusp { lightness: lightness / whole, chroma: chroma / whole }
}

/// The middle of the most colourful part of a slice. Its highest point alone would jump between two lobes.
fn cusp_at(solid: &Solid, degrees: f64) -> Cusp {
    const MOST_CHROMA: u32 = 150;
    /// A level with a tenth less chroma counts a quarter as much.
    const SHARPNESS: i32 = 13;
    let (sin, cos) = degrees.to_radians().sin_cos();
    let edge = |lightness: f64| {
        let is_inside = |&chroma: &f64| solid.contains([lightness, chroma * cos, chroma * sin]);
        Cusp { lightness, chroma: (0..MOST_CHROMA).rev().map(f64::from).find(is_inside).unwrap_or(0.0) }
    };
    let levels = (1..100).step_by(2).map(f64::from);
    weighted_mean(levels.map(edge).map(|edge| (edge, edge.chroma.powi(SHARPNESS))))
}

impl Cusps {
    pub fn of(solid: &Solid) -> Self {
        /// Over the hues on either side.
        const SMOOTHING: [f64; 5] = [1.0, 4.0, 6.0, 4.0, 1.0];
        let each = parallel::map_indices(HUES, |hue| cusp_at(solid, degrees_of(hue)));
        let smoothed = |hue: usize| {
            let around = (HUES + hue - SMOOTHING.len() / 2..).map(|other| each[other % HUES]);
            weighted_mean(around.zip(SMOOTHING))
        };
        let brightest = best_by(&each, |cusp| cusp.lightness * cusp.lightness * cusp.chroma);
        Self { by_hue: (0..HUES).map(smoothed).collect(), brightest_hue: degrees_of(brightest) }
    }

    pub fn at(&self, degrees: f64) -> Cusp {
        let place = degrees / 360.0 * HUES as f64;
        let [before, after] = [0, 1].map(|step| self.by_hue[(place as usize + step) % HUES]);
        weighted_mean([(before, 1.0 - place.fract()), (after, place.fract())].into_iter())
    }
}
