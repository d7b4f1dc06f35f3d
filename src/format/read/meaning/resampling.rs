//! Makes a fine scan ready to be read at every 10 nm.

use crate::color::{BANDS, NEEDED_NM, STEP_NM, wavelength};
use crate::format::read::table::rows::Curve;
use crate::geometry::best_by;
use crate::sorting::{Sorting, median};
use std::ops::RangeInclusive;

/// Values beyond these bear on no band, and are often noise.
pub(super) const NEAR_THE_VISIBLE_NM: RangeInclusive<f64> = 300.0..=830.0;

/// A curve that lies wholly elsewhere stays as it is, so that the refusal can name its range.
pub(super) fn near_the_visible(curve: &Curve) -> Curve {
    let is_near = |nm: &f64| NEAR_THE_VISIBLE_NM.contains(nm);
    if curve.wavelengths.iter().all(is_near) || !curve.wavelengths.iter().any(is_near) {
        return curve.clone();
    }
    let near = || curve.wavelengths.iter().zip(&curve.values).filter(|(nm, _)| is_near(nm));
    Curve {
        wavelengths: near().map(|(&nm, _)| nm).collect(),
        values: near().map(|(_, &value)| value).collect(),
    }
}

/// A detector's pixels are noisy, and one in thirty of them would be a poor sample. So a fine scan that is
/// noisy, or repeats a wavelength, gets the median of each band's width. Returns whether it did.
pub(super) fn smooth_if_noisy(curve: &mut Curve) -> bool {
    /// From 420 to 680 nm: steps of under 2.5 nm.
    const FEWEST_POINTS: usize = 105;
    /// The root mean square of the second differences, as a share of the highest value.
    const NOISY: f64 = 0.01;
    let points = || curve.wavelengths.iter().copied().zip(curve.values.iter().copied());
    let inner: Vec<(f64, f64)> = points().filter(|(nm, _)| NEEDED_NM.contains(nm)).collect();
    if inner.len() < FEWEST_POINTS {
        return false;
    }
    let bends = inner.windows(3).map(|three| (three[0].1 - 2.0 * three[1].1 + three[2].1).powi(2));
    let roughness = (bends.sum::<f64>() / inner.len() as f64).sqrt();
    let highest = inner.iter().map(|point| point.1).fold(0.0, f64::max);
    if roughness <= NOISY * highest && curve.wavelengths.windows(2).all(|pair| pair[0] != pair[1]) {
        return false;
    }
    let of_band = |centre: f64| {
        let within = points().filter(|(nm, _)| (nm - centre).abs() <= STEP_NM / 2.0);
        Some((centre, median(within.map(|(_, value)| value).collect())?))
    };
    let bands: Vec<(f64, f64)> = (0..BANDS).map(wavelength).filter_map(of_band).collect();
    *curve = Curve {
        wavelengths: bands.iter().map(|band| band.0).collect(),
        values: bands.iter().map(|band| band.1).collect(),
    };
    true
}

/// The share of a band in the light at so many bands from its centre: Lagrange's cubic, as in ASTM E2022. Unlike a
/// triangle, it does not widen a peak.
fn share_at(bands_away: f64) -> f64 {
    match bands_away.abs() {
        near @ ..1.0 => (1.0 - near * near) * (2.0 - near) / 2.0,
        far @ ..2.0 => (1.0 - far) * (2.0 - far) * (3.0 - far) / 6.0,
        _ => 0.0,
    }
}

/// A light's peaks may be narrower than a band, so its power is shared among the bands. A scan in steps of 10 nm or
/// more stays as it is. Returns whether the light is too narrow even so.
pub(super) fn share_among_bands(curve: &mut Curve) -> bool {
    /// The share of the power that bands would have to give back. Below it, a volume is within about 0.5 %.
    const NARROW: f64 = 0.015;
    let mut points: Vec<(f64, f64)> =
        curve.wavelengths.iter().copied().zip(curve.values.iter().copied()).collect();
    points.sort_by_number(|point| point.0);
    if points.windows(2).all(|pair| pair[1].0 - pair[0].0 >= STEP_NM) {
        return false;
    }
    let (first, last) = (points[0].0, points[points.len() - 1].0);
    let of_band = |centre: f64| {
        let weight = |nm: f64| share_at((nm - centre) / STEP_NM);
        let (mut power, mut width) = (0.0, 0.0);
        for &[(from, at_from), (to, at_to)] in points.array_windows() {
            power += (to - from) * (weight(from) * at_from + weight(to) * at_to);
            width += (to - from) * (weight(from) + weight(to));
        }
        (width > 0.0 && (first..=last).contains(&centre)).then(|| (centre, power / width))
    };
    let (wavelengths, mut values): (Vec<f64>, Vec<f64>) =
        (0..BANDS).map(wavelength).filter_map(of_band).unzip();
    if values.len() < 2 {
        return false;
    }
    // No band can hold less than no light. What it lacks comes from its brighter neighbour, which is on the peak.
    let (power, mut lacking) = (values.iter().sum::<f64>(), 0.0);
    for band in 0..values.len() {
        let neighbours = [band.saturating_sub(1), (band + 1).min(values.len() - 1)];
        let brighter = neighbours[best_by(neighbours, |own| values[own])];
        let lack = (-values[band]).min(values[brighter]).max(0.0);
        values[band] += lack;
        values[brighter] -= lack;
        lacking += lack;
    }
    *curve = Curve { wavelengths: wavelengths.into(), values };
    lacking > NARROW * power && power > 0.0
}
