//! Orders of the primaries and their volumes, as a long run.

use crate::control::Control;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Maxima, Pss, Refined, Resolution, Spacing, SweepMemory};
use crate::long_run::{Partial, Work};
use crate::parallel;
use crate::wording::option_name::COUNT;
use rand::{RngCore, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::collections::BTreeSet;
use std::ops::Range;

pub(super) fn factorial(inks: usize) -> f64 {
    (1..=inks).map(|factor| factor as f64).product()
}

fn all_orders(inks: usize) -> Vec<Vec<usize>> {
    let mut prefixes: Vec<Vec<usize>> = vec![Vec::new()];
    for _ in 0..inks {
        for prefix in std::mem::take(&mut prefixes) {
            for ink in (0..inks).filter(|ink| !prefix.contains(ink)) {
                prefixes.push([&prefix[..], &[ink]].concat());
            }
        }
    }
    prefixes
}

/// The Fisher-Yates shuffle, spelled out because checkpoints must get the same orders in every release.
fn random_order(inks: usize, rng: &mut SplitMix64) -> Vec<usize> {
    let mut order: Vec<usize> = (0..inks).collect();
    for i in (1..inks).rev() {
        order.swap(i, (rng.next_u64() % (i as u64 + 1)) as usize);
    }
    order
}

/// `count` different orders, or all if there are no more; sorted, so that neighbours share prefixes.
pub(crate) fn sample_orders(inks: usize, count: usize, seed: u64) -> Vec<Vec<usize>> {
    if factorial(inks) <= count as f64 {
        return all_orders(inks);
    }
    let mut rng = SplitMix64::seed_from_u64(seed);
    let mut orders = BTreeSet::new();
    while orders.len() < count {
        orders.insert(random_order(inks, &mut rng));
    }
    orders.into_iter().collect()
}

/// The PSS volume of each order, given the first stage. Each order starts from what it shares with the one
/// before.
pub(crate) fn pss_volumes(pss: &Pss, faces: &Maxima, orders: &[Vec<usize>]) -> Vec<f64> {
    // The maxima after 0, 1, 2, … extrusions.
    let mut stack = vec![faces.clone()];
    let mut memory = SweepMemory::new(pss, faces);
    let mut previous: &[usize] = &[];
    let mut volumes = Vec::with_capacity(orders.len());
    for order in orders {
        let shared = order.iter().zip(previous).take_while(|(a, b)| a == b).count();
        stack.truncate(shared + 1);
        for (depth, &ink) in order.iter().enumerate().skip(shared) {
            stack.push(memory.extruded(&stack[depth], ink));
        }
        volumes.push(stack[order.len()].volume());
        previous = order;
    }
    volumes
}

/// `finder` should be serial, since the orders run side by side.
pub(crate) fn refined_volumes(
    finder: &BoundaryFinder,
    resolution: Resolution,
    spacing: Spacing,
    orders: &[Vec<usize>],
    control: &Control,
) -> Result<Vec<f64>> {
    let volume =
        |order: &Vec<usize>| Ok(Refined::with(finder, resolution, spacing, order, false, control)?.volume);
    parallel::all(parallel::map(orders, volume))
}

/// The method studied, ready to take the inks in any order.
pub(super) enum Studied<'a> {
    Pss { pss: Pss<'a>, faces: Box<Maxima> },
    Refined { finder: &'a BoundaryFinder, resolution: Resolution, spacing: Spacing, control: Control },
}

impl Studied<'_> {
    fn volumes(&self, orders: &[Vec<usize>]) -> Result<Vec<f64>> {
        match self {
            Self::Pss { pss, faces } => Ok(pss_volumes(pss, faces, orders)),
            Self::Refined { finder, resolution, spacing, control } => {
                refined_volumes(finder, *resolution, *spacing, orders, control)
            }
        }
    }
}

pub(super) struct OrderWork<'a> {
    pub orders: &'a [Vec<usize>],
    pub studied: Studied<'a>,
    /// Of the orders done so far.
    pub volumes: Vec<f64>,
}

impl Work for OrderWork<'_> {
    fn items(&self) -> f64 {
        self.orders.len() as f64
    }

    fn advance(&mut self, items: Range<usize>) -> Result<()> {
        // Few and long chunks, since each starts again from the faces.
        let chunk_size = items.len().div_ceil(2 * rayon::current_num_threads());
        let chunks = Vec::from_iter(self.orders[items].chunks(chunk_size));
        let found: Vec<Vec<f64>> =
            parallel::all(parallel::map(&chunks, |orders| self.studied.volumes(orders)))?;
        self.volumes.extend(found.into_iter().flatten());
        Ok(())
    }

    fn partial(&self) -> Partial {
        Partial::Orders { volumes: self.volumes.clone() }
    }

    fn absorb(&mut self, partial: &Partial, done: usize) -> bool {
        /// Far above any gamut: a checkpoint with such a volume is damaged.
        const ABSURD_VOLUME: f64 = 1e9;
        let Partial::Orders { volumes } = partial else { return false };
        self.volumes.extend(volumes);
        volumes.len() == done && volumes.iter().all(|volume| (0.0..ABSURD_VOLUME).contains(volume))
    }

    fn smaller(&self, share: f64) -> String {
        format!("{COUNT} at {}", ((self.items() * share) as usize).max(2))
    }
}

#[cfg(all(test, feature = "slow-unit-tests"))]
mod tests {
    use super::*;
    use crate::color::Space;
    use crate::error::ErrorKind;
    use crate::long_run::LongRun;
    use crate::model::InkSet;

    #[test]
    fn a_failed_refinement_is_an_error_and_not_a_volume_of_zero() {
        let set = InkSet::open(&["cmyk"], &Default::default()).unwrap();
        let finder = BoundaryFinder::of_set(&set, Space::Jab).unwrap().serial();
        // Only the refinement sees this control, so the error cannot be the long run's own.
        let control = Control::default();
        control.cancel();
        let studied = Studied::Refined {
            finder: &finder,
            resolution: Resolution::DRAFT,
            spacing: Spacing::Perceptual,
            control,
        };
        let orders = sample_orders(4, 2, 0);
        let mut work = OrderWork { orders: &orders, studied, volumes: Vec::new() };
        let outcome =
            LongRun::default().drive(&mut work, String::new(), "Trying orders", &Control::default());
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
        assert!(work.volumes.is_empty());
    }
}
