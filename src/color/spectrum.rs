//! Reflectance on the working grid, and resampling onto it.

use crate::error::{Result, ensure};
use crate::sorting::Sorting;
use crate::wording::trimmed;

pub(crate) const BANDS: usize = 36;
pub(crate) const FIRST_NM: f64 = 380.0;
pub(crate) const STEP_NM: f64 = 10.0;
/// The bands from 400 to 700 nm. Those beyond hardly colour, and are often noise.
pub(crate) const VISIBLE: std::ops::Range<usize> = 2..33;
/// A measurement must span this range: outside it lies about 3 % of X and Z, and less of Y.
pub(crate) const NEEDED_NM: std::ops::Range<f64> = 420.0..680.0;
/// Lets the 20 nm steps of older instruments pass.
const WIDEST_GAP_NM: f64 = 25.0;

/// No reflectance factor is above this, the limit of CxF.
pub(crate) const HIGHEST_REFLECTANCE: f64 = 3.0;

pub(crate) fn wavelength(band: usize) -> f64 {
    FIRST_NM + STEP_NM * band as f64
}

/// Reflectance factors (1 is the perfect diffuser) from 380 to 730 nm in steps of 10 nm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spectrum(pub(crate) [f64; BANDS]);

impl Spectrum {
    /// The wavelength of each band, in nm.
    pub fn wavelengths() -> [f64; BANDS] {
        std::array::from_fn(wavelength)
    }

    /// Resamples a measurement, in any order of wavelengths (nm). Missing ends repeat the nearest band.
    ///
    /// Fails on values that are not finite, on a range shorter than 420–680 nm, and on gaps over 25 nm. A light
    /// may be in any unit, so percentages are refused where the spectrum is used as a reflectance; give those
    /// to [`from_percent`](Self::from_percent).
    pub fn new(wavelengths: &[f64], reflectance: &[f64]) -> Result<Self> {
        ensure!(
            wavelengths.len() == reflectance.len(),
            "{} reflectance values for {} wavelengths",
            reflectance.len(),
            wavelengths.len()
        );
        let (nm, values) = ascending(wavelengths, reflectance)?;
        Ok(Self(std::array::from_fn(|band| interpolate_monotone(&nm, &values, wavelength(band)))))
    }

    /// As [`new`](Self::new), for reflectance from 0 to 100.
    pub fn from_percent(wavelengths: &[f64], percent: &[f64]) -> Result<Self> {
        Ok(Self(Self::new(wavelengths, percent)?.0.map(|value| value / 100.0)))
    }

    /// Refuses what no surface reflects. `name` is whose spectrum it is.
    pub(crate) fn check_is_reflectance(&self, name: &str) -> Result<()> {
        ensure!(
            self.peak() <= HIGHEST_REFLECTANCE,
            "\"{name}\" reflects {}, on a scale of 0 to 1; if that is in percent, use `Spectrum::from_percent`",
            trimmed(self.peak(), 1)
        );
        Ok(())
    }

    /// The 36 reflectance factors.
    pub fn values(&self) -> &[f64] {
        &self.0
    }

    /// The least reflectance from 400 to 700 nm.
    pub(crate) fn darkest(&self) -> f64 {
        self.0[VISIBLE].iter().copied().fold(f64::MAX, f64::min)
    }

    /// Whether it is lighter than `ground` by more than noise, an uneven sheet or a brightener can make it.
    pub(crate) fn is_clearly_lighter_than(&self, ground: &Spectrum) -> bool {
        /// Brighteners glow below this wavelength, in nm.
        const BRIGHTENED_BELOW: f64 = 490.0;
        const MARGIN: f64 = 0.05;
        const MARGIN_IF_BRIGHTENED: f64 = 0.2;
        const FEWEST_BANDS: usize = 3;
        let is_lighter = |&band: &usize| {
            let margin = if wavelength(band) < BRIGHTENED_BELOW { MARGIN_IF_BRIGHTENED } else { MARGIN };
            self.0[band] > ground.0[band] + margin
        };
        VISIBLE.filter(is_lighter).count() >= FEWEST_BANDS
    }

    pub(crate) fn peak(&self) -> f64 {
        self.0.iter().copied().fold(f64::MIN, f64::max)
    }

    pub(crate) fn mean<'a>(spectra: impl IntoIterator<Item = &'a Spectrum>) -> Option<Self> {
        let spectra: Vec<&Spectrum> = spectra.into_iter().collect();
        let mean = |band: usize| spectra.iter().map(|s| s.0[band]).sum::<f64>() / spectra.len() as f64;
        (!spectra.is_empty()).then(|| Self(std::array::from_fn(mean)))
    }
}

/// The wavelengths and values of a spectral table, sorted. Fails unless it covers the visible range.
pub(super) fn ascending(wavelengths: &[f64], values: &[f64]) -> Result<(Vec<f64>, Vec<f64>)> {
    ensure!(!values.is_empty(), "the spectrum is empty");
    ensure!(
        wavelengths.iter().chain(values).all(|v| v.abs() < 1e30),
        "the spectrum holds a value that is not a finite number"
    );
    let mut order: Vec<usize> = (0..wavelengths.len().min(values.len())).collect();
    order.sort_by_number(|&index| wavelengths[index]);
    let nm: Vec<f64> = order.iter().map(|&index| wavelengths[index]).collect();
    let first = nm[0];
    let last = nm[nm.len() - 1];
    ensure!(
        first <= NEEDED_NM.start && last >= NEEDED_NM.end,
        "the wavelength range {}–{} nm is too short: colour needs at least {}–{} nm",
        trimmed(first, 1),
        trimmed(last, 1),
        NEEDED_NM.start,
        NEEDED_NM.end
    );
    for &[from, to] in nm.array_windows() {
        ensure!(to > from, "the wavelength {from} nm occurs twice");
        ensure!(
            to - from <= WIDEST_GAP_NM || to <= NEEDED_NM.start || from >= NEEDED_NM.end,
            "there is no value between {from} and {to} nm; \
             wavelength steps may be at most {WIDEST_GAP_NM} nm"
        );
    }
    Ok((nm, order.iter().map(|&index| values[index]).collect()))
}

/// Piecewise cubic Hermite interpolation that never overshoots its points (Fritsch and Butland's
/// slopes). `xs` ascends strictly; beyond its ends the nearest value is repeated.
pub(crate) fn interpolate_monotone(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    let last = xs.len() - 1;
    let i = xs.partition_point(|&knot| knot <= x).saturating_sub(1);
    if i == last || x <= xs[i] {
        return ys[i];
    }
    let width = |j: usize| xs[j + 1] - xs[j];
    let secant = |j: usize| (ys[j + 1] - ys[j]) / width(j);
    let end_slope = |near: usize, far: usize| {
        let slope = secant(near) + (secant(near) - secant(far)) * width(near) / (width(near) + width(far));
        slope.clamp((3.0 * secant(near)).min(0.0), (3.0 * secant(near)).max(0.0))
    };
    let slope = |j: usize| match j {
        _ if last == 1 => secant(0),
        0 => end_slope(0, 1),
        _ if j == last => end_slope(last - 1, last - 2),
        _ if secant(j - 1) * secant(j) <= 0.0 => 0.0,
        _ => {
            // The weighted harmonic mean of the two secants.
            let before = 2.0 * width(j) + width(j - 1);
            let after = width(j) + 2.0 * width(j - 1);
            (before + after) / (before / secant(j - 1) + after / secant(j))
        }
    };
    let t = (x - xs[i]) / width(i);
    let bend = (slope(i) - secant(i)) * (1.0 - t) - (slope(i + 1) - secant(i)) * t;
    ys[i] + width(i) * t * (secant(i) + (1.0 - t) * bend)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grid(from: i32, to: i32, step: usize) -> Vec<f64> {
        (from..=to).step_by(step).map(f64::from).collect()
    }

    #[test]
    fn coarse_and_descending_grids_recover_a_smooth_curve_and_repeat_their_ends() {
        let curve = |nm: f64| 0.5 + 0.4 * ((nm - 400.0) / 60.0).sin();
        let nm: Vec<f64> = grid(400, 700, 20).into_iter().rev().collect();
        let spectrum = Spectrum::new(&nm, &nm.iter().map(|&nm| curve(nm)).collect::<Vec<_>>()).unwrap();
        for band in 0..BANDS {
            assert!((spectrum.0[band] - curve(wavelength(band).clamp(400.0, 700.0))).abs() < 0.004);
        }
    }

    #[test]
    fn interpolation_does_not_overshoot_a_step() {
        for x in 0..=40 {
            let y = interpolate_monotone(&[0., 1., 2., 3., 4.], &[0., 0., 0.1, 1., 1.], f64::from(x) / 10.0);
            assert!((0.0..=1.0).contains(&y));
        }
    }

    #[test]
    fn unusable_grids_are_named() {
        let refusal = |nm: Vec<f64>| Spectrum::new(&nm, &vec![0.5; nm.len()]).unwrap_err().to_string();
        assert!(refusal(grid(450, 650, 10)).contains("450–650 nm is too short"));
        assert!(refusal(grid(400, 700, 50)).contains("between 400 and 450"));
        assert!(refusal([grid(400, 700, 10), vec![500.0]].concat()).contains("500 nm occurs twice"));
    }
}
