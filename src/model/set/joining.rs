//! Brings the inks of one set into another.

use crate::color::VISIBLE;
use crate::model::{Ink, InkSet};
use crate::wording::warn;
use std::collections::HashMap;

impl Ink {
    /// Whether two solids are one measurement, give or take rounding and resampling.
    fn agrees_with(&self, other: &Ink) -> bool {
        /// In the square root of reflectance, since a small difference shows more in the dark.
        const ALIKE: f64 = 0.005;
        let root = |ink: &Ink, band: usize| ink.solid.0[band].max(0.0).sqrt();
        VISIBLE.into_iter().all(|band| (root(self, band) - root(other, band)).abs() <= ALIKE)
    }
}

impl InkSet {
    /// An ink of `other`, made to keep its absorption on this set's substrate.
    pub(super) fn with_its_absorption(&self, other: &InkSet, ink: &Ink) -> Ink {
        let measured_on = Some(*other.paper_of(ink)).filter(|paper| *paper != self.substrate.spectrum);
        // Parameters that were fitted with another process mean nothing under this one.
        let parameters =
            if other.process == self.process { ink.parameters.clone() } else { Default::default() };
        Ink { measured_on, moved: ink.moved.filter(|_| measured_on.is_some()), parameters, ..ink.clone() }
    }

    /// This set, then those inks of `other` that it does not have. One that only shares a name with its own
    /// is called after `other` too.
    pub(crate) fn joined(&self, other: &InkSet) -> Self {
        let held: HashMap<&str, &Ink> = self.inks.iter().map(|ink| (ink.name(), ink)).collect();
        let mut new: Vec<Ink> = Vec::new();
        let mut renamed = Vec::new();
        for ink in self.adopted(other, &other.inks) {
            let is_another = |name: &String| {
                held.get(name.as_str()).is_some_and(|own| !own.agrees_with(&ink))
                    || *name != ink.name && other.inks.iter().chain(&new).any(|sibling| sibling.name == *name)
            };
            let longer = |name: &String| Some(format!("{name} ({})", other.name));
            let name = std::iter::successors(Some(ink.name.clone()), longer).find(|name| !is_another(name));
            let Some(name) = name.filter(|name| !held.contains_key(name.as_str())) else { continue };
            renamed.extend((name != ink.name).then(|| name.clone()));
            new.push(Ink { name, ..ink });
        }
        let mut joined = self.with_inks(self.inks.clone());
        joined.take_in(new);
        joined.notes.extend(other.notes.iter().filter(|note| !self.notes.contains(note)).cloned());
        joined.notes.extend(warn::namesake(&renamed));
        joined
    }

    /// Adds inks that have been [adopted](Self::adopted). If the set is a press, they are printed like its own.
    pub(crate) fn take_in(&mut self, inks: Vec<Ink>) {
        if inks.iter().any(|ink| ink.tints.is_empty()) {
            self.prepare_for_candidates();
        }
        self.inks.extend(inks);
    }
}
