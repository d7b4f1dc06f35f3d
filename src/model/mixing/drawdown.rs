//! An ink's K and S at every amount: as they were given, or from its readings over one ground or two.
//!
//! In each band, K is what gives back the reading on the ink's own substrate, and S what gives the contrast
//! between that and the reading over black. Without noise this is Kubelka's closed form. With noise it still
//! has an answer, where that has none.

use super::Materials;
use super::halftone::Dots;
use super::term::DARKEST;
use super::two_flux::{Ground, Saunderson};
use crate::color::{BANDS, Spectrum, VISIBLE};
use crate::model::{Ink, Layer, Layers};
use crate::solve::root_of_falling;
use crate::sorting::median;

/// An instrument cannot tell a smaller contrast between two grounds from none.
const NOISE: f64 = 0.002;
/// S is known if the ground shows in this many visible bands.
const FEWEST_BANDS: usize = 3;
/// A reading over black with no reading of the bare black is taken to be on this.
pub(crate) const IDEAL_BLACK: Spectrum = Spectrum([0.0; BANDS]);

/// What had to be assumed of an ink's scattering.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Assumption {
    /// It has one reading, no lighter than its ground, and is taken not to scatter.
    Transparent,
    /// It has one reading, lighter than its ground, and is taken just to hide.
    Opaque,
    /// It hides both grounds, and is taken just to do so.
    Hides,
    /// The fitted chart leaves it open.
    NotInChart,
}

pub(crate) struct Step {
    pub amount: f64,
    pub layers: Layers,
}

pub(crate) struct LayerRamp {
    /// Ascending, with the solid last.
    pub steps: Vec<Step>,
    pub assumption: Option<Assumption>,
}

impl LayerRamp {
    /// With the ink's strength, which is a loading, and as dots under a halftone process.
    pub fn of(materials: Materials, ink: &Ink) -> Self {
        let grounds =
            Grounds::new(materials, materials.paper_of(ink), ink.over_black_at(0.0).unwrap_or(&IDEAL_BLACK));
        let mut ramp = match &ink.constants {
            Some(given) => Self {
                steps: vec![Step { amount: 1.0, layers: given.layers }],
                assumption: given.is_assumed.then_some(Assumption::NotInChart),
            },
            None => grounds.read(ink),
        };
        for layer in ramp.steps.iter_mut().flat_map(|step| &mut step.layers) {
            *layer = layer.times(ink.strength);
        }
        if materials.is_halftone && ink.tints.is_empty() {
            ramp.steps = grounds.dots(ramp.solid(), Dots::of(materials.parameters));
        }
        ramp
    }

    pub fn solid(&self) -> &Layers {
        &self.steps[self.steps.len() - 1].layers
    }
}

/// The value from `least` up at which `excess` has fallen to 0. K and S span many decades.
fn constant_where(least: f64, excess: &dyn Fn(f64) -> f64) -> f64 {
    let constant = |exponent: f64| least + exponent.exp_m1();
    constant(root_of_falling(&|exponent| excess(constant(exponent)), 0.0, Layer::MOST.ln()))
}

/// One band of one reading, on the ground that the ink is to come back on.
#[derive(Clone, Copy)]
struct BandReading {
    saunderson: Saunderson,
    ground: Ground,
    reflectance: f64,
}

impl BandReading {
    fn lighter_by(self, layer: Layer) -> f64 {
        self.saunderson.reflectance(layer, self.ground) - self.reflectance
    }

    /// The S with which a layer that absorbs nothing is as light.
    fn least_scattering(self) -> f64 {
        constant_where(0.0, &|scattering| -self.lighter_by(Layer { absorption: 0.0, scattering }))
    }

    /// The layer that gives it, with this S or the least that can.
    fn layer(self, scattering: f64) -> Layer {
        let scattering = scattering.max(self.least_scattering());
        let absorption = constant_where(0.0, &|absorption| self.lighter_by(Layer { absorption, scattering }));
        Layer { absorption, scattering }
    }

    /// The least S at which the layer that gives it is no more than `contrast` darker on `other`.
    fn scattering_for(self, other: Ground, contrast: f64) -> f64 {
        let excess = |scattering: f64| {
            let absorption =
                constant_where(0.0, &|absorption| self.lighter_by(Layer { absorption, scattering }));
            let on = |ground: Ground| self.saunderson.reflectance(Layer { absorption, scattering }, ground);
            on(self.ground) - on(other) - contrast
        };
        constant_where(self.least_scattering(), &excess)
    }
}

/// What an ink was measured on.
struct Grounds<'a> {
    saunderson: Saunderson,
    paper: &'a Spectrum,
    black: &'a Spectrum,
}

impl<'a> Grounds<'a> {
    fn new(materials: Materials, paper: &'a Spectrum, black: &'a Spectrum) -> Self {
        Self { saunderson: Saunderson::of(materials.parameters), paper, black }
    }

    fn reading(&self, on_paper: &Spectrum, band: usize) -> BandReading {
        /// A layer reflects less than all. The rest of a reading can only be its ground's glow.
        const LIGHTEST: f64 = 0.995;
        let (saunderson, paper) = (self.saunderson, self.paper.0[band]);
        let darkest = (saunderson.surface + DARKEST).min(paper.max(DARKEST));
        let reflectance = on_paper.0[band].min(LIGHTEST.max(paper)).max(darkest);
        BandReading { saunderson, ground: saunderson.ground(paper), reflectance }
    }

    fn read(&self, ink: &Ink) -> LayerRamp {
        let tints = ink.tints();
        let readings: Vec<(f64, &Spectrum)> = tints.chain([(100.0, &ink.solid)]).collect();
        // A thinner layer shows the S that a thicker one hides.
        let mut by_loading: Option<[f64; BANDS]> = None;
        let mut paired: Vec<Option<Layers>> = Vec::new();
        for &(percent, on_paper) in &readings {
            paired.push(ink.over_black_at(percent).map(|over_black| {
                let hint = by_loading.map(|scattering| scattering.map(|value| value * percent));
                let (layers, is_known) = self.of_both(on_paper, over_black, hint);
                by_loading = is_known.then(|| layers.map(|layer| layer.scattering / percent)).or(by_loading);
                layers
            }));
        }
        let (solid, assumption) = match (paired[readings.len() - 1], by_loading) {
            (Some(solid), known) => (solid, known.is_none().then_some(Assumption::Hides)),
            (None, Some(known)) => (self.with_scattering(&ink.solid, &|band| 100.0 * known[band]), None),
            (None, None) => self.of_one(&ink.solid),
        };
        let step = |(&(percent, on_paper), paired): (&(f64, &Spectrum), Option<Layers>)| Step {
            amount: percent / 100.0,
            layers: match paired {
                Some(layers) => layers,
                None if percent == 100.0 => solid,
                None => self.tint_of(&solid, on_paper, percent / 100.0),
            },
        };
        LayerRamp { steps: readings.iter().zip(paired).map(step).collect(), assumption }
    }

    fn with_scattering(&self, on_paper: &Spectrum, scattering: &dyn Fn(usize) -> f64) -> Layers {
        std::array::from_fn(|band| self.reading(on_paper, band).layer(scattering(band)))
    }

    /// Also says whether S is known. Where the ground is hidden, it is that of the nearest bands in which it
    /// shows, or else of the `hint`; but no less than hides.
    fn of_both(
        &self,
        on_paper: &Spectrum,
        over_black: &Spectrum,
        hint: Option<[f64; BANDS]>,
    ) -> (Layers, bool) {
        let contrast = |band: usize| self.reading(on_paper, band).reflectance - over_black.0[band];
        let least: [f64; BANDS] = std::array::from_fn(|band| {
            let black = self.saunderson.ground(self.black.0[band]);
            self.reading(on_paper, band).scattering_for(black, contrast(band).max(NOISE))
        });
        let showing: Vec<usize> = VISIBLE.filter(|&band| contrast(band) > NOISE).collect();
        let is_known = showing.len() >= FEWEST_BANDS;
        let scattering = |band: usize| {
            let likely = match hint {
                _ if contrast(band) > NOISE => 0.0,
                Some(hint) => hint[band],
                None if is_known => between(&showing, &least, band),
                None => VISIBLE.map(|band| least[band]).fold(0.0, f64::max),
            };
            least[band].max(likely)
        };
        (self.with_scattering(on_paper, &scattering), is_known)
    }

    /// The least S would leave a white with no absorption at all, and its mixtures lighter than it is.
    fn of_one(&self, on_paper: &Spectrum) -> (Layers, Option<Assumption>) {
        if !on_paper.is_clearly_lighter_than(self.paper) {
            return (self.with_scattering(on_paper, &|_| 0.0), Some(Assumption::Transparent));
        }
        let to_hide = |band: usize| {
            let black = self.saunderson.ground(0.0);
            self.reading(on_paper, band).scattering_for(black, NOISE)
        };
        let flat = VISIBLE.map(to_hide).fold(0.0, f64::max);
        (self.with_scattering(on_paper, &|_| flat), Some(Assumption::Opaque))
    }

    /// A tint with one reading scatters like as much of its solid as looks like it.
    fn tint_of(&self, solid: &Layers, on_paper: &Spectrum, amount: f64) -> Layers {
        /// Bands in which the solid differs less from its paper say nothing of the loading.
        const TELLING: f64 = 0.05;
        let loading_in = |band: usize| {
            let reading = self.reading(on_paper, band);
            let darkening = reading.lighter_by(Layer::default()) - reading.lighter_by(solid[band]);
            let excess = |loading: f64| darkening.signum() * reading.lighter_by(solid[band].times(loading));
            (darkening.abs() > TELLING).then(|| root_of_falling(&excess, 0.0, 1.0))
        };
        let loading = median(VISIBLE.filter_map(loading_in).collect()).unwrap_or(amount);
        self.with_scattering(on_paper, &|band| loading * solid[band].scattering)
    }

    /// The even layers that look like dots of `solid` over both grounds.
    fn dots(&self, solid: &Layers, dots: Dots) -> Vec<Step> {
        const STEPS: u32 = 10;
        let solids = [self.paper, self.black].map(|ground| (ground, self.saunderson.spectrum(solid, ground)));
        let step = |step: u32| {
            let amount = f64::from(step) / f64::from(STEPS);
            let area = dots.area(amount);
            let [on_paper, over_black] = solids.map(|(ground, solid)| {
                let tint =
                    |band: usize| dots.ramp(ground.0[band], solid.0[band], self.saunderson.surface)(area);
                Spectrum(std::array::from_fn(tint))
            });
            Step { amount, layers: self.of_both(&on_paper, &over_black, None).0 }
        };
        (1..STEPS).map(step).chain([Step { amount: 1.0, layers: *solid }]).collect()
    }
}

/// Interpolates `values` between the `known` bands, which ascend. Beyond them the nearest is repeated.
fn between(known: &[usize], values: &[f64; BANDS], band: usize) -> f64 {
    let next = known.partition_point(|&other| other < band);
    let (below, above) = (known[next.saturating_sub(1)], known[next.min(known.len() - 1)]);
    if below == above {
        return values[below];
    }
    values[below] + (values[above] - values[below]) * (band - below) as f64 / (above - below) as f64
}
