//! Hands a press on to inks that it never printed: its parameters, and the shape of its tints.

use crate::color::{Conditions, Lab, Spectrum, Viewing};
use crate::control::Control;
use crate::model::mixing::film::SURFACE;
use crate::model::mixing::halftone::{DOT_GAIN, Dots, YULE_NIELSEN};
use crate::model::{Ink, InkSet, Printing, Process, Stated};
use crate::solve::nelder_mead;
use crate::sorting::median;

/// A measured tint, with the spectra that it lies between.
struct MeasuredTint<'a> {
    amount: f64,
    lab: Lab,
    paper: &'a Spectrum,
    solid: &'a Spectrum,
    surface: f64,
}

impl InkSet {
    /// Takes a built-in process in place of the set's model and all its parameters. Measured tints stay in
    /// use.
    ///
    /// ```
    /// use inkset::{InkSet, Printing};
    ///
    /// let mut set = InkSet::open(&["cmyk"], &Default::default())?;
    /// let lightness = |set: &InkSet| inkset::predict_amounts(set, &[vec![0.0, 0.0, 0.0, 50.0]]).map(|found| found.patches[0].lab.0[0]);
    /// let thinned = lightness(&set)?;
    /// set.use_process(Printing::Halftone);
    /// assert!(lightness(&set)? > thinned + 30.0); // half of the paper shows between the dots
    /// # Ok::<(), inkset::Error>(())
    /// ```
    pub fn use_process(&mut self, printing: Printing) {
        self.replace_process(Process::built_in(printing));
        self.give_substrate_the_surface_of(self.kind_of_press());
    }

    pub(crate) fn replace_process(&mut self, process: Process) {
        self.process = process;
        for ink in self.all_inks_mut() {
            ink.parameters = Default::default();
        }
    }

    /// Takes over the model and the parameters that were fitted for `fitted`. If that is a press with
    /// measured tints, an ink that has none gets tints like them.
    pub fn use_process_of(&mut self, fitted: &InkSet) {
        let mut fitted = fitted.clone();
        fitted.learn_tints();
        let kind = fitted.kind_of_press();
        self.give_substrate_the_surface_of(kind);
        self.process = Process { stated: Stated::Yes, ..fitted.process };
        for ink in self.all_inks_mut() {
            let same = fitted.inks.iter().find(|other| other.name == ink.name && other.solid == ink.solid);
            ink.parameters = same.map(|other| other.parameters.clone()).unwrap_or_default();
            ink.constants = same.and_then(|other| other.constants.clone()).or(ink.constants.take());
        }
        let measured_alike =
            |name: &String| self.inks.iter().any(|ink| ink.name == *name && fitted.inks.contains(ink));
        if let Some(validation) = &mut self.process.validation {
            validation.printing = kind;
            validation.inks.retain(measured_alike);
        }
    }

    /// If the set is a press, inks that join it with only a solid are then printed like its own.
    /// The colours of its own inks stay as they are.
    pub(crate) fn prepare_for_candidates(&mut self) {
        if self.inks.iter().all(|ink| !ink.tints.is_empty()) {
            self.learn_tints();
        }
    }

    /// Makes the process of a press a halftone one, with the dots that best give its measured tints.
    fn learn_tints(&mut self) {
        if self.process.is_halftone || !self.process.model.definition().is_for_presses {
            return;
        }
        let Some(dots) = self.best_dots() else { return };
        // A halftone process would otherwise judge these inks' surfaces anew.
        let surface = self.process.parameters.value(&SURFACE);
        for ink in self.inks.iter_mut().filter(|ink| !ink.tints.is_empty()) {
            ink.parameters.give_nearest(&SURFACE, ink.parameters.given(&SURFACE).unwrap_or(surface));
        }
        (self.process.is_halftone, self.process.kind) = (true, Printing::Halftone);
        self.process.set_nearest(&YULE_NIELSEN, dots.yule_nielsen);
        self.process.set_nearest(&DOT_GAIN, dots.dot_gain);
    }

    fn steps_of<'a>(&'a self, ink: &'a Ink, viewing: &Viewing) -> Vec<MeasuredTint<'a>> {
        let surface = self.value_for(ink, &SURFACE).min(ink.solid.darkest().max(0.0));
        let (paper, solid) = (self.paper_of(ink), &ink.solid);
        let step = |(percent, tint): (f64, &Spectrum)| MeasuredTint {
            amount: percent / 100.0,
            lab: viewing.lab_of(tint),
            paper,
            solid,
            surface,
        };
        ink.tints().map(step).collect()
    }

    /// The median of the dots that best give each ink's tints. Black, whose tints cannot tell n from dot
    /// gain, would pull a fit to all inks at once. `None` if no ink has tints.
    fn best_dots(&self) -> Option<Dots> {
        /// More inks than this add only time to a median.
        const MOST_INKS: usize = 16;
        let viewing = Viewing::new(&Conditions::default()).ok()?;
        let with_tints = self.inks.iter().filter(|ink| !ink.tints.is_empty()).take(MOST_INKS);
        let each: Vec<Dots> =
            with_tints.filter_map(|ink| dots_of(&self.steps_of(ink, &viewing), &viewing)).collect();
        Some(Dots {
            yule_nielsen: median(each.iter().map(|dots| dots.yule_nielsen.recip()).collect())?.recip(),
            dot_gain: median(each.iter().map(|dots| dots.dot_gain).collect())?,
        })
    }
}

/// By least squares in ΔE00.
fn dots_of(ramp: &[MeasuredTint], viewing: &Viewing) -> Option<Dots> {
    const SIMPLEX_SIZE: f64 = 0.15;
    const ITERATIONS: u64 = 60;
    /// More tints than this add only time to a fit of two numbers.
    const MOST_STEPS: usize = 25;
    // Tints change about evenly with 1/n.
    let dots_at = |shares: &[f64]| Dots {
        yule_nielsen: shares[0].max(YULE_NIELSEN.most.recip()).recip(),
        dot_gain: DOT_GAIN.least + shares[1] * (DOT_GAIN.most - DOT_GAIN.least),
    };
    let squared_error = |dots: Dots, step: &MeasuredTint| {
        let tint = |band: usize| {
            dots.ramp(step.paper.0[band], step.solid.0[band], step.surface)(dots.area(step.amount))
        };
        step.lab.delta_e00(viewing.lab_of(&Spectrum(std::array::from_fn(tint)))).powi(2)
    };
    let steps: Vec<&MeasuredTint> = ramp.iter().step_by(ramp.len().div_ceil(MOST_STEPS)).collect();
    let cost = |shares: &[f64]| steps.iter().map(|step| squared_error(dots_at(shares), step)).sum::<f64>();
    let best = nelder_mead(&cost, &[0.5, 0.5], SIMPLEX_SIZE, ITERATIONS, &Control::default()).ok()?;
    Some(dots_at(&best))
}
