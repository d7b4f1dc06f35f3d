//! An ink set: a substrate, inks, a model, limits and viewing conditions.

use crate::color::{Conditions, Spectrum, Viewing};
use crate::error::{Result, ensure};
use crate::model::mixing::Materials;
use crate::model::{
    Ink, Limits, MAX_LIBRARY_INKS, MAX_SET_INKS, Mixer, Model, Origin, Parameter, Process, Rules, Stated,
    Substrate,
};
use crate::wording::option_name::SELECT;
use crate::wording::{Warning, find_name};
use std::collections::HashSet;

/// Inks on a substrate, with the model, limits and conditions under which they are judged.
///
/// A library is an `InkSet` too: jobs that choose inks take up to 5,000, and jobs that mix them all take 32.
#[derive(Clone, Debug, PartialEq)]
pub struct InkSet {
    /// What one patch may hold.
    pub limits: Limits,
    /// How the prints are viewed.
    pub conditions: Conditions,
    pub(crate) name: String,
    pub(crate) substrate: Substrate,
    pub(crate) inks: Vec<Ink>,
    /// Other inks that were saved with it to choose from. They take no part in its mixtures.
    pub(crate) candidates: Vec<Ink>,
    pub(crate) process: Process,
    pub(crate) rules: Rules,
    /// What the reader had to assume or put right.
    pub(crate) notes: Vec<Warning>,
}

impl InkSet {
    /// A set under the single-constant model and default conditions, with no limits.
    pub fn new(name: impl Into<String>, substrate: Spectrum, inks: Vec<Ink>) -> Result<Self> {
        let substrate = Substrate { name: "Paper".into(), spectrum: substrate, origin: Origin::Measured };
        Self::on(name.into(), substrate, inks)
    }

    pub(crate) fn on(name: String, substrate: Substrate, mut inks: Vec<Ink>) -> Result<Self> {
        for ink in &mut inks {
            ink.measured_on.take_if(|paper| *paper == substrate.spectrum);
        }
        let set = Self {
            process: Process::first_for(&inks),
            limits: Limits::default(),
            conditions: Conditions::default(),
            name,
            substrate,
            inks,
            candidates: Vec::new(),
            rules: Rules::default(),
            notes: Vec::new(),
        };
        set.check()?;
        Ok(set)
    }

    /// The inks, in the order that amounts are given in.
    pub fn inks(&self) -> &[Ink] {
        &self.inks
    }

    /// The library that the set was saved with from the workbench: its own inks, then its candidates.
    pub fn with_candidates(&self) -> Self {
        self.with_inks([&self.inks[..], &self.candidates].concat())
    }

    /// Its inks and its candidates.
    pub(crate) fn all_inks_mut(&mut self) -> impl Iterator<Item = &mut Ink> {
        self.inks.iter_mut().chain(&mut self.candidates)
    }

    /// The reflectance of what the inks are printed on.
    pub fn substrate(&self) -> &Spectrum {
        &self.substrate.spectrum
    }

    /// Moves the inks onto a measured substrate. They keep what they absorb and scatter, and their surface until
    /// [`use_process`](Self::use_process) names the substrate's kind of printing.
    pub fn set_substrate(&mut self, name: impl Into<String>, reflectance: Spectrum) -> Result<()> {
        let mut moved = self.clone();
        moved.move_onto(Substrate { name: name.into(), spectrum: reflectance, origin: Origin::Measured });
        moved.check()?;
        *self = moved;
        Ok(())
    }

    /// The bare black that its inks were drawn down on, if that was measured.
    pub(crate) fn black_ground(&self) -> Option<Substrate> {
        let ink = self.inks.iter().find(|ink| ink.over_black_at(0.0).is_some())?;
        let origin = if self.substrate.origin == Origin::Modelled { ink.origin } else { Origin::Measured };
        Some(Substrate { name: "Black ground".into(), spectrum: *ink.over_black_at(0.0)?, origin })
    }

    /// The same inks on another ground.
    pub(crate) fn moved_onto(&self, spectrum: Spectrum) -> Self {
        let mut moved = self.clone();
        moved.print_on(Substrate { spectrum, ..self.substrate.clone() });
        moved
    }

    /// Multiplies the absorption that an ink was measured with, by 0.01 to 100.
    pub fn set_strength(&mut self, ink: &str, strength: f64) -> Result<()> {
        let index = self.find(ink)?;
        let changed = Ink { strength, ..self.inks[index].clone() };
        changed.check()?;
        self.inks[index] = changed;
        Ok(())
    }

    /// The mixing model.
    pub fn model(&self) -> Model {
        self.process.model
    }

    /// The parameters of the model, and of a halftone's dots, under the names that ink-set files give them.
    pub fn parameters(&self) -> Vec<(&'static str, f64)> {
        let with_value = |parameter: &Parameter| (parameter.name, self.process.parameters.value(parameter));
        self.process.parameters_in_use().map(with_value).collect()
    }

    /// Sets one of the [`parameters`](Self::parameters), for all inks. The set then no longer counts as
    /// validated.
    pub fn set_parameter(&mut self, name: &str, value: f64) -> Result<()> {
        let model = self.process.model;
        let known: Vec<&Parameter> = self.process.parameters_in_use().collect();
        let names: Vec<&str> = known.iter().map(|parameter| parameter.name).collect();
        let parameter = known[find_name(&format!("parameter of the {model} model"), name, &names)?];
        self.process.set(parameter, value)?;
        self.process.validation = None;
        for ink in self.all_inks_mut() {
            ink.parameters.forget(parameter);
        }
        Ok(())
    }

    /// Chooses the mixing model. Fitted parameters are kept.
    pub fn set_model(&mut self, model: Model) {
        if matches!(self.process.stated, Stated::BySubstrate) {
            self.process = Process::default();
        }
        self.process.model = model;
        self.process.stated = Stated::Yes;
    }

    /// The set with only the named inks, in that order.
    pub fn select<S: AsRef<str>>(&self, names: &[S]) -> Result<Self> {
        let mut chosen = Vec::new();
        for name in names {
            let index = self.find(name.as_ref())?;
            ensure!(!chosen.contains(&index), "the ink \"{}\" is named twice", self.inks[index].name);
            chosen.push(index);
        }
        Ok(self.subset(&chosen))
    }

    pub(crate) fn subset(&self, indices: &[usize]) -> Self {
        self.with_inks(indices.iter().map(|&i| self.inks[i].clone()).collect())
    }

    pub(crate) fn with_inks(&self, inks: Vec<Ink>) -> Self {
        Self {
            limits: self.limits,
            conditions: self.conditions.clone(),
            name: self.name.clone(),
            substrate: self.substrate.clone(),
            inks,
            candidates: Vec::new(),
            process: self.process.clone(),
            rules: self.rules.clone(),
            notes: self.notes.clone(),
        }
    }

    pub(crate) fn find(&self, name: &str) -> Result<usize> {
        find_name("ink", name, &self.names())
    }

    pub(crate) fn names(&self) -> Vec<String> {
        self.inks.iter().map(|ink| ink.name.clone()).collect()
    }

    pub(crate) fn names_where(&self, holds: impl Fn(&Ink) -> bool) -> Vec<String> {
        self.inks.iter().filter(|ink| holds(ink)).map(|ink| ink.name.clone()).collect()
    }

    pub(crate) fn viewing(&self) -> Result<Viewing> {
        Viewing::new(&self.seen_under())
    }

    pub(crate) fn paper_of<'a>(&'a self, ink: &'a Ink) -> &'a Spectrum {
        self.materials().paper_of(ink)
    }

    pub(crate) fn materials(&self) -> Materials<'_> {
        let Process { parameters, is_halftone, .. } = &self.process;
        Materials {
            substrate: &self.substrate.spectrum,
            inks: &self.inks,
            parameters,
            is_halftone: *is_halftone,
        }
    }

    /// The set, baked for mixing.
    pub(crate) fn mixer(&self) -> Mixer {
        Mixer::new(self.process.model, self.materials())
    }

    /// The ink's own value of a parameter, or else the process's.
    pub(crate) fn value_for(&self, ink: &Ink, parameter: &Parameter) -> f64 {
        self.materials().value_for(ink, parameter)
    }

    /// A set for unit tests, which then need none of the readers.
    #[cfg(test)]
    pub(crate) fn four_dyes() -> Self {
        let dye = |name: &str, centre: f64, width: f64| {
            let density = |band: usize| 3.5 * (-((band as f64 - centre) / width).powi(4)).exp();
            Ink::new(name, Spectrum(std::array::from_fn(|band| 0.85 * (-density(band)).exp())))
        };
        let inks = vec![dye("C", 26.0, 7.0), dye("M", 16.0, 5.0), dye("Y", 5.0, 7.0), dye("K", 18.0, 40.0)];
        Self::new("four dyes", Spectrum([0.85; crate::color::BANDS]), inks).unwrap()
    }

    /// Chooses the film model, with this surface, internal reflection and trapping.
    #[cfg(test)]
    pub(crate) fn set_film(&mut self, values: [f64; 3]) {
        self.process.model = Model::Film;
        for (parameter, value) in Model::Film.definition().parameters.iter().zip(values) {
            self.process.set(parameter, value).unwrap();
        }
    }

    /// Whether every amount is a device value: a dot area, or a step of a measured ramp.
    pub(crate) fn has_device_values(&self) -> bool {
        self.process.is_halftone || self.inks.iter().all(|ink| !ink.tints.is_empty())
    }

    /// Whether it stands for a press. Under a model of mixing, measured tints may be a series of dilutions.
    pub(crate) fn prints_halftones(&self) -> bool {
        self.process.is_halftone || self.process.model.definition().is_for_presses && self.has_device_values()
    }

    /// Whether inks are taken as premixed only because nobody has said how they are used.
    pub(crate) fn is_premixed_by_default(&self) -> bool {
        !self.process.is_stated() && !self.has_device_values()
    }

    /// Moves the inks onto another substrate. They keep the absorption that they were measured with.
    pub(crate) fn print_on(&mut self, substrate: Substrate) {
        let before = self.clone();
        self.substrate = substrate;
        self.inks = before.inks.iter().map(|ink| self.with_its_absorption(&before, ink)).collect();
        self.candidates =
            before.candidates.iter().map(|ink| self.with_its_absorption(&before, ink)).collect();
    }

    pub(crate) fn check(&self) -> Result<()> {
        let count = self.inks.len() + self.candidates.len();
        let is_from_elsewhere = |ink: &Ink| ink.measured_on.is_some() || ink.constants.is_some();
        ensure!(count <= MAX_LIBRARY_INKS, "{count} inks are past the limit of 5,000 inks in a library");
        self.check_lights()?;
        ensure!(
            self.emits()
                || self.substrate.spectrum.peak() >= 0.01
                || count > 0 && self.inks.iter().all(is_from_elsewhere),
            "the substrate \"{}\" reflects under 1 % of the light; \
             is it the right sample, on the right scale?",
            self.substrate.name
        );
        if !self.emits() {
            self.substrate.spectrum.check_is_reflectance(&self.substrate.name)?;
        }
        let mut seen = HashSet::new();
        for ink in self.inks.iter().chain(&self.candidates) {
            ink.check()?;
            if !self.emits() && ink.origin != Origin::Layer {
                ink.solid.check_is_reflectance(&ink.name)?;
            }
            ensure!(seen.insert(&ink.name), "two inks are called \"{}\"", ink.name);
        }
        self.limits.check()?;
        self.conditions.check()
    }

    /// Refuses a library where all inks would have to be mixed.
    pub(crate) fn check_mixable(&self) -> Result<()> {
        let count = self.inks.len();
        ensure!(count > 0, "the set has no inks");
        ensure!(
            count <= MAX_SET_INKS,
            "{count} inks are past the limit of {MAX_SET_INKS} inks in a set; \
             pick some with {SELECT}, or let `optimize` choose"
        );
        Ok(())
    }
}
