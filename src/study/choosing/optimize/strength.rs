//! Inks that serve only as strength for another, and the families that they make.

use super::explain::Contribution;
use crate::color::{BANDS, VISIBLE};
use crate::geometry::best_by;
use crate::model::InkSet;
use crate::model::kernel::Kernel;
use crate::sorting::Sorting;
use ndarray::Array1;

/// A stronger twin must win back this share of what is lost with an ink.
pub(super) const ONLY_STRENGTH: f64 = 0.6;

/// An ink that absorbs much like another.
pub(super) struct Twin {
    pub ink: usize,
    /// How much of the twin the other ink is worth.
    worth: f64,
}

/// The square roots of an ink's absorption. Roots keep the peaks from drowning the edges.
fn roots_of(kernel: &Kernel, ink: usize) -> Array1<f64> {
    let absorption = kernel.mixer.absorption(ink);
    let visible = (0..absorption.len()).filter(|place| VISIBLE.contains(&(place % BANDS)));
    visible.map(|place| absorption[place].max(0.0).sqrt()).collect()
}

/// For each ink, the cosine between its roots and those of `ink`; 0 for `ink` itself.
pub(super) fn likeness_to(kernel: &Kernel, ink: usize) -> Vec<f64> {
    let own = roots_of(kernel, ink);
    let cosine = |other: usize| {
        let theirs = roots_of(kernel, other);
        if other == ink {
            0.0
        } else {
            own.dot(&theirs) / (own.dot(&own) * theirs.dot(&theirs)).sqrt().max(1e-12)
        }
    };
    (0..kernel.ink_count()).map(cosine).collect()
}

/// The other ink that absorbs most like `ink`; `None` if none is close.
pub(super) fn twin_of(kernel: &Kernel, ink: usize) -> Option<Twin> {
    const ALIKE: f64 = 0.96;
    let likeness = likeness_to(kernel, ink);
    let nearest = best_by(&likeness, |&cosine| cosine);
    let [own, theirs] = [ink, nearest].map(|ink| roots_of(kernel, ink));
    (likeness[nearest] >= ALIKE).then(|| Twin { ink: nearest, worth: own.dot(&own) / theirs.dot(&theirs) })
}

impl Twin {
    /// That of `set` without `ink`, and with this twin made as much stronger as `ink` was worth.
    pub fn standing_in(&self, ink: usize, set: &InkSet, kernel: &Kernel) -> Kernel {
        let mut stronger = set.clone();
        stronger.inks[self.ink].strength *= 1.0 + self.worth;
        stronger.inks.remove(ink);
        kernel.for_other_inks(&stronger)
    }
}

/// The inks that are linked by serving as strength for each other, also in a chain. Each family starts with
/// an ink that serves no other, or else with the one that gives most.
pub(crate) fn families(contributions: &[Contribution]) -> Vec<Vec<String>> {
    let mut family_of = Vec::from_iter(0..contributions.len());
    for (ink, given) in contributions.iter().enumerate() {
        let is_served = |other: &Contribution| Some(&other.ink) == given.strength_for.as_ref();
        let Some(served) = contributions.iter().position(is_served) else { continue };
        let [kept, merged] = [family_of[served], family_of[ink]];
        family_of.iter_mut().filter(|family| **family == merged).for_each(|family| *family = kept);
    }
    let members = |family: usize| {
        let mut members: Vec<&Contribution> = contributions
            .iter()
            .zip(&family_of)
            .filter(|(_, own)| **own == family)
            .map(|(given, _)| given)
            .collect();
        members.sort_with(|a, b| {
            a.strength_for
                .is_some()
                .cmp(&b.strength_for.is_some())
                .then(b.loss_percent.total_cmp(&a.loss_percent))
        });
        members.into_iter().map(|given| given.ink.clone()).collect::<Vec<_>>()
    };
    (0..contributions.len()).map(members).filter(|members| members.len() > 1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_is_one_family_and_a_pair_another() {
        let given = |(ink, loss_percent, served): (&str, f64, &str)| Contribution {
            ink: ink.into(),
            required: false,
            loss_percent,
            hues: Vec::new(),
            substitute: None,
            strength_for: (!served.is_empty()).then(|| served.into()),
        };
        let inks = [
            ("a", 1.0, "c"),
            ("p", 1.0, "q"),
            ("c", 3.0, "d"),
            ("k", 9.0, ""),
            ("d", 2.0, ""),
            ("q", 2.0, "p"),
        ];
        assert_eq!(families(&inks.map(given)), [vec!["d", "c", "a"], vec!["q", "p"]]);
    }
}
