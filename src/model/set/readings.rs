//! What a set's readings say of how they were printed.

use crate::color::{Conditions, Spectrum, VISIBLE, Viewing};
use crate::model::{Ink, InkSet, Origin, Printing};

/// Fewer inks than this may all be pale by chance.
const FEWEST_WITNESSES: usize = 3;

/// How the tints of an ink lie between its paper and its solid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TintShape {
    Dots,
    Dye,
}

impl InkSet {
    /// The least that any of its inks reflects, as measured. `None` if they are too few to tell anything.
    pub(crate) fn darkest_reading(&self) -> Option<f64> {
        let printed =
            self.inks.iter().filter(|ink| !matches!(ink.origin, Origin::Layer | Origin::Hypothetical));
        let darkest: Vec<f64> = printed.map(|ink| ink.solid.darkest()).collect();
        (darkest.len() >= FEWEST_WITNESSES).then(|| darkest.into_iter().fold(f64::MAX, f64::min))
    }

    /// The kind of paper that its inks look measured on. A surface puts a floor under every solid, so inks that
    /// get dark were on a glossy one. `None` if they are too few, or too pale to show any floor.
    pub(crate) fn kind_by_readings(&self) -> Option<Printing> {
        /// How far the charts of one kind scatter, in the logarithm of the darkest reading and in L*.
        const SCATTER: [f64; 2] = [0.25, 3.0];
        /// An ink that stays this many times above the highest floor that was seen is pale.
        const PALE: f64 = 1.5;
        let darkest = self.darkest_reading()?;
        if darkest <= Printing::Halftone.paper()?.darkest[1] {
            return Some(Printing::Halftone);
        }
        let [lightness, ..] =
            Viewing::new(&Conditions::default()).ok()?.lab_of(self.paper_of(&self.inks[0])).0;
        let matte = Printing::OF_INKS.into_iter().filter(|kind| kind.by_paper() != Printing::Halftone);
        let papers = matte.filter_map(|kind| Some((kind, kind.paper()?)));
        let distances =
            papers.filter(|(_, paper)| darkest <= PALE * paper.darkest[1]).map(|(kind, paper)| {
                let outside = (darkest / darkest.clamp(paper.darkest[0], paper.darkest[1])).ln();
                (kind, (outside / SCATTER[0]).hypot((lightness - paper.lightness) / SCATTER[1]))
            });
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(kind, _)| kind)
    }

    /// Whether its solids get about as dark as those of real prints of a `kind`.
    pub(crate) fn readings_allow(&self, kind: Printing) -> bool {
        /// A denser black than any chart had is still of its kind, up to this factor.
        const DENSER: f64 = 1.5;
        let (Some(darkest), Some(paper)) = (self.darkest_reading(), kind.paper()) else { return true };
        let is_glossy = kind.by_paper() == Printing::Halftone;
        darkest <= paper.darkest[1] && (is_glossy || DENSER * darkest >= paper.darkest[0])
    }

    /// `None` without tints, or if both shapes give them about as well.
    pub(crate) fn tint_shape(&self) -> Option<TintShape> {
        /// The powers of reflectance that mix in a straight line: by Murray and Davies and by Yule and Nielsen
        /// for dots; by Beer, nearly, and by Kubelka and Munk for a dye.
        const OF_DOTS: [f64; 2] = [1.0, 0.5];
        const OF_DYE: [f64; 2] = [0.01, -1.0];
        /// Offset prints on matte paper stay under this ratio of misfits, and cloth is well over it.
        const CLEARLY: f64 = 3.0;
        /// In the square root of reflectance. A black gives no more under either shape.
        const NOISE: f64 = 0.012;
        const MOST_INKS: usize = 16;
        let with_tints = self.inks.iter().filter(|ink| !ink.tints.is_empty()).take(MOST_INKS);
        let [dots, dye] = [OF_DOTS, OF_DYE].map(|powers| {
            let of_ink = |ink: &Ink| powers.map(|power| squared_misfit(ink, self.paper_of(ink), power));
            with_tints.clone().map(of_ink).map(|[first, second]| first.min(second)).sum::<f64>().sqrt()
        });
        let is_clear = |worse: f64, better: f64| worse > NOISE && worse > CLEARLY * better;
        is_clear(dots, dye).then_some(TintShape::Dye).or(is_clear(dye, dots).then_some(TintShape::Dots))
    }
}

/// How far the tint nearest to 50 % is from the line between paper and solid in R^`power`, whatever its dot gain.
/// It is a mean square, in the square root of reflectance.
fn squared_misfit(ink: &Ink, paper: &Spectrum, power: f64) -> f64 {
    const DARKEST: f64 = 1e-3;
    let from_half = |percent: f64| (percent - 50.0).abs();
    let Some((_, tint)) = ink.tints().min_by(|a, b| from_half(a.0).total_cmp(&from_half(b.0))) else {
        return 0.0;
    };
    let (mut tint_squared, mut solid_squared, mut product) = (0.0, f64::MIN_POSITIVE, 0.0);
    for band in VISIBLE {
        let [paper, tint, solid] = [paper, tint, &ink.solid].map(|spectrum| spectrum.0[band].max(DARKEST));
        let root_per_power = tint.powf(0.5 - power) / (2.0 * power);
        let [tint, solid] =
            [tint, solid].map(|value| root_per_power * (value.powf(power) - paper.powf(power)));
        tint_squared += tint * tint;
        solid_squared += solid * solid;
        product += tint * solid;
    }
    (tint_squared - product * product / solid_squared).max(0.0) / VISIBLE.len() as f64
}
