//! Spectra that a chart lacks, as smooth functions of a few unknowns. Each unknown is in standard deviations,
//! and at 0 they give a plausible paper, solid or ramp.

use crate::color::{BANDS, Spectrum, wavelength};
use crate::model::Tint;
use std::f64::consts::PI;

/// A spectrum is shaped between these wavelengths. Beyond them it hardly bears on a colour.
const FIRST_NM: f64 = 400.0;
const LAST_NM: f64 = 700.0;
/// A level and four bumps.
pub(super) const PAPER_UNKNOWNS: usize = 5;
/// A solid's density is shifted along the wavelengths at either end, scaled by a few broad waves, and added
/// to by bumps.
const SHIFTS: usize = 2;
const WAVES: usize = 5;
/// Yule and Nielsen's 1/n, and three sine terms of dot gain.
pub(super) const TINT_UNKNOWNS: usize = 4;
/// An estimated ramp has these steps, in percent.
const TINT_PERCENTS: [f64; 11] = [5.0, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0, 90.0, 95.0];

/// From 0 to 1.
fn along_the_visible(band: usize) -> f64 {
    ((wavelength(band) - FIRST_NM) / (LAST_NM - FIRST_NM)).clamp(0.0, 1.0)
}

/// The sum of bell curves of these heights, each about as wide as they are apart.
fn bumps(heights: &[f64], band: usize) -> f64 {
    const WIDTH_OVER_SPACING: f64 = 0.9;
    /// In widths. Further off, a bell is under a millionth.
    const REACH: f64 = 5.5;
    let place = along_the_visible(band) * (heights.len() - 1) as f64;
    let bell = |(index, height): (usize, &f64)| {
        let off = (place - index as f64) / WIDTH_OVER_SPACING;
        if off.abs() < REACH { height * (-off * off / 2.0).exp() } else { 0.0 }
    };
    heights.iter().enumerate().map(bell).sum()
}

/// What comes from under a surface. Estimates are made of this, so that none falls under the surface, where a
/// model would no longer answer to it.
fn body(reflectance: f64, surface: f64) -> f64 {
    const LEAST: f64 = 2e-4;
    (reflectance - surface).max(LEAST)
}

pub(super) fn paper(start: &Spectrum, unknowns: &[f64]) -> Spectrum {
    /// In natural density.
    const LEVEL_SPREAD: f64 = 0.3;
    const BUMP_SPREAD: f64 = 0.15;
    /// What brighteners can reach.
    const BRIGHTEST: f64 = 1.3;
    let density = |band: usize| LEVEL_SPREAD * unknowns[0] + BUMP_SPREAD * bumps(&unknowns[1..], band);
    Spectrum(std::array::from_fn(|band| (start.0[band] * (-density(band)).exp()).min(BRIGHTEST)))
}

/// An ink's natural density over its paper, in each band.
#[derive(Clone, Copy)]
pub(super) struct Density([f64; BANDS]);

impl Density {
    pub fn of(solid: &Spectrum, paper: &Spectrum) -> Self {
        /// That of a glossy print, and no more than this share of the solid's darkest reading.
        const SURFACE: f64 = 0.008;
        const SHARE_OF_DARKEST: f64 = 0.6;
        let surface = SURFACE.min(SHARE_OF_DARKEST * solid.darkest());
        Self(std::array::from_fn(|band| (body(paper.0[band], surface) / body(solid.0[band], surface)).ln()))
    }

    /// Between bands, and as at the nearer end beyond them.
    fn at(&self, place: f64) -> f64 {
        let place = place.clamp(0.0, (BANDS - 1) as f64);
        let below = (place as usize).min(BANDS - 2);
        let value = |offset: isize| self.0[below.saturating_add_signed(offset).min(BANDS - 1)];
        let [before, from, to, after] = [-1, 0, 1, 2].map(value);
        // Catmull and Rom's cubic, whose slope has no jumps.
        let t = place - below as f64;
        let cubic = 3.0 * (from - to) + after - before;
        from + t / 2.0 * (to - before + t * (2.0 * before - 5.0 * from + 4.0 * to - after + t * cubic))
    }

    /// The solid that has this density, changed by the unknowns.
    pub fn solid(&self, paper: &Spectrum, surface: f64, detail: Detail, unknowns: &[f64]) -> Spectrum {
        /// In bands.
        const SHIFT_SPREAD: f64 = 0.7;
        /// In the logarithm of the density: the strength, then ever shorter waves.
        const WAVE_SPREADS: [f64; WAVES] = [0.5, 0.15, 0.09, 0.05, 0.03];
        /// An ink does not brighten its paper. The corner at a density of 0 is rounded over about this much.
        const ROUNDING: f64 = 0.06;
        let (shifts, rest) = unknowns.split_at(SHIFTS);
        let (waves, heights) = rest.split_at(WAVES);
        Spectrum(std::array::from_fn(|band| {
            let along = along_the_visible(band);
            let shift = SHIFT_SPREAD * ((1.0 - along) * shifts[0] + along * shifts[1]);
            let wave = |order: usize| WAVE_SPREADS[order] * waves[order] * (order as f64 * PI * along).cos();
            let factor = (0..WAVES).map(wave).sum::<f64>().exp();
            let density = factor * self.at(band as f64 - shift) + detail.bump_spread * bumps(heights, band);
            let density = (density + density.hypot(ROUNDING)) / 2.0 - ROUNDING / 4.0;
            surface + body(paper.0[band], surface) * (-density).exp()
        }))
    }
}

/// How finely a chart can shape a solid.
#[derive(Clone, Copy)]
pub(super) struct Detail {
    bumps: usize,
    /// In natural density.
    bump_spread: f64,
}

impl Detail {
    /// Colours alone would use narrow bumps to make up for the model's errors, and give spectra that no ink
    /// has.
    pub fn of(has_spectra: bool) -> Self {
        if has_spectra { Self { bumps: 16, bump_spread: 1.5 } } else { Self { bumps: 8, bump_spread: 0.12 } }
    }

    pub fn solid_unknowns(self) -> usize {
        SHIFTS + WAVES + self.bumps
    }
}

/// A Yule-Nielsen ramp from paper to solid.
pub(super) struct DotRamp {
    /// 1/n.
    exponent: f64,
    gain: [f64; TINT_UNKNOWNS - 1],
    surface: f64,
    /// Their bodies, to the power 1/n.
    paper: [f64; BANDS],
    solid: [f64; BANDS],
}

impl DotRamp {
    /// `scattering` is the unknown for 1/n that all inks share, and `unknowns` are the ink's own.
    pub fn new(paper: &Spectrum, solid: &Spectrum, surface: f64, scattering: f64, unknowns: &[f64]) -> Self {
        const TYPICAL_EXPONENT: f64 = 0.5;
        const EXPONENT_SPREAD: f64 = 0.5;
        const EXPONENT_SPREAD_BY_INK: f64 = 0.4;
        /// In dot area.
        const GAIN_SPREADS: [f64; TINT_UNKNOWNS - 1] = [0.2, 0.1, 0.06];
        /// 1/n passes through 0, which is Beer's law, to the negative values of inks that soak in.
        const LEAST_SIZE: f64 = 1e-3;
        let exponent = TYPICAL_EXPONENT + EXPONENT_SPREAD * scattering + EXPONENT_SPREAD_BY_INK * unknowns[0];
        let exponent = exponent.abs().max(LEAST_SIZE).copysign(exponent);
        let root = |spectrum: &Spectrum| spectrum.0.map(|value| body(value, surface).powf(exponent));
        let gain = std::array::from_fn(|term| GAIN_SPREADS[term] * unknowns[1 + term]);
        Self { exponent, gain, surface, paper: root(paper), solid: root(solid) }
    }

    fn at(&self, percent: f64) -> Spectrum {
        let angle = PI * percent / 100.0;
        let gain: f64 =
            (1..).zip(self.gain).map(|(waves, gain)| gain * (f64::from(waves) * angle).sin()).sum();
        let area = (percent / 100.0 + gain).clamp(0.0, 1.0);
        let mean = |band: usize| (1.0 - area) * self.paper[band] + area * self.solid[band];
        Spectrum(std::array::from_fn(|band| self.surface + mean(band).powf(self.exponent.recip())))
    }

    /// The `measured` tints, and between them estimated ones that are bent to meet them.
    pub fn tints(&self, measured: &[Tint]) -> Vec<Tint> {
        /// In percent. A step nearer than this to a measured one would add nothing.
        const NEAR: f64 = 2.5;
        // Measured over estimated, which is 1 at the paper and at the solid.
        let ratio_at = |tint: &Tint| {
            let estimate = self.at(tint.percent);
            (tint.percent, std::array::from_fn(|band| tint.spectrum.0[band] / estimate.0[band]))
        };
        let ratios: Vec<(f64, [f64; BANDS])> = [(0.0, [1.0; BANDS])]
            .into_iter()
            .chain(measured.iter().map(ratio_at))
            .chain([(100.0, [1.0; BANDS])])
            .collect();
        let mut tints = Vec::new();
        for (index, pair) in ratios.windows(2).enumerate() {
            let ((from, lighter), (to, darker)) = (&pair[0], &pair[1]);
            for percent in
                TINT_PERCENTS.into_iter().filter(|percent| (from + NEAR..=to - NEAR).contains(percent))
            {
                let along = (percent - from) / (to - from);
                let estimate = self.at(percent);
                let bent =
                    |band: usize| estimate.0[band] * (lighter[band] + along * (darker[band] - lighter[band]));
                tints.push(Tint {
                    percent,
                    spectrum: Spectrum(std::array::from_fn(bent)),
                    is_estimated: true,
                });
            }
            tints.extend(measured.get(index).cloned());
        }
        tints
    }
}
