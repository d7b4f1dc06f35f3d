//! A modelled press whose equations are not the crate's: Yule and Nielsen's spectral Neugebauer model.

use super::press::{modelled, wavelengths};
use inkset::{Measurements, Sample, Spectrum};
use rand::{Rng, SeedableRng};

const YULE_NIELSEN: f64 = 2.3;
/// What the surface of any ink reflects, but at most this share of its solid.
const SURFACE: f64 = 0.012;
const SURFACE_SHARE: f64 = 0.8;
/// An ink's film is thinner by this factor for each one under it.
const TRAPPING: f64 = 0.85;
/// The largest error of a reading: a share of it in each band, and as much again in all bands at once.
const NOISE: f64 = 0.006;

pub struct Neugebauer {
    pub inks: Vec<String>,
    /// For each set of inks, one bit to an ink: its solid overprint to the power 1/n.
    primaries: Vec<Vec<f64>>,
}

impl Neugebauer {
    /// It prints built-in inks, in this order.
    pub fn new(inks: &[&str]) -> Self {
        let library = modelled();
        let solid = |name: &str| &library.iter().find(|row| row.0 == name).unwrap().1;
        let solids: Vec<&Vec<f64>> = inks.iter().map(|name| solid(name)).collect();
        let overprint = |bits: usize, band: usize| {
            let printed = || (0..inks.len()).filter(|ink| bits >> ink & 1 == 1).map(|ink| solids[ink][band]);
            let surface = printed().fold(SURFACE, |surface, solid| surface.min(SURFACE_SHARE * solid));
            let paper = library[0].1[band] - surface;
            let films = (0..)
                .zip(printed())
                .map(|(under, solid)| ((solid - surface) / paper).powf(TRAPPING.powi(under)));
            surface + paper * films.product::<f64>()
        };
        let primary =
            |bits: usize| (0..36).map(|band| overprint(bits, band).powf(1.0 / YULE_NIELSEN)).collect();
        Self {
            inks: inks.iter().map(|&name| name.into()).collect(),
            primaries: (0..1 << inks.len()).map(primary).collect(),
        }
    }

    /// Dots fall independently (Demichel), and each ink has its own dot gain.
    pub fn print(&self, percent: &[f64]) -> Vec<f64> {
        let mut areas = vec![(0, 1.0)];
        for (ink, amount) in
            percent.iter().map(|percent| percent / 100.0).enumerate().filter(|ink| ink.1 > 0.0)
        {
            let area = amount + (0.2 + 0.1 * (ink % 3) as f64) * amount * (1.0 - amount);
            let split = |&(bits, share): &(usize, f64)| {
                [(bits, share * (1.0 - area)), (bits | 1 << ink, share * area)]
            };
            areas = areas.iter().flat_map(split).filter(|part| part.1 > 0.0).collect();
        }
        let mean =
            |band: usize| areas.iter().map(|&(bits, share)| share * self.primaries[bits][band]).sum::<f64>();
        (0..36).map(|band| mean(band).powf(YULE_NIELSEN)).collect()
    }

    pub fn measure(&self, recipes: impl IntoIterator<Item = Vec<f64>>) -> Measurements {
        let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(2);
        let mut noise = move || 1.0 + NOISE * rng.random_range(-1.0..1.0);
        let sample = |(id, amounts): (usize, Vec<f64>)| {
            let level = noise();
            let read: Vec<f64> = self.print(&amounts).iter().map(|value| value * level * noise()).collect();
            Sample::from_spectrum(id.to_string(), amounts, Spectrum::new(&wavelengths(), &read).unwrap())
        };
        Measurements::new("print", self.inks.clone(), (1..).zip(recipes).map(sample).collect()).unwrap()
    }
}
