//! The fast path against the reference path, at every instruction-set level of this machine.

use super::instruction_set::levels;
use super::*;
use crate::color::{BANDS, Spectrum};
use crate::geometry::distance;
use crate::model::simd::Lanes;
use crate::model::{Ink, InkSet, Model, Printing};
use crate::wording::Named;
use rand::{Rng, SeedableRng};

const TOLERANCE: f64 = 0.02;

/// Saturated inks on a brightened paper, with a black of reflectance 0, a lighter-than-paper ink and a ramp.
fn awkward_set() -> InkSet {
    let curve = |f: &dyn Fn(f64) -> f64| Spectrum(std::array::from_fn(|band| f(band as f64)));
    let dip = |centre: f64, depth: f64| {
        curve(&|band| 0.85 * (-depth * (-((band - centre) / 5.0).powi(4)).exp()).exp())
    };
    let ramp =
        [10.0, 35.0, 70.0, 100.0].map(|percent: f64| (percent, dip(12.0, 4.0 * (percent / 100.0).powf(1.4))));
    let inks = vec![
        Ink::new("yellow", dip(5.0, 6.0)),
        Ink::new("magenta", dip(17.0, 5.0)),
        Ink::new("cyan", dip(25.0, 6.0)),
        Ink::new("black", curve(&|band| if band < 30.0 { -0.001 } else { 0.3 })),
        Ink::new("white", curve(&|_| 1.2)),
        Ink::from_ramp("ramp", &ramp).unwrap(),
    ];
    InkSet::new("awkward", curve(&|band| 0.86 + 0.17 * (-((band - 6.0) / 3.0).powi(2)).exp()), inks).unwrap()
}

fn worst_error(kernel: &Kernel) -> f64 {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(7);
    let mut amount = move || rng.random_range(-0.6f32..1.3).clamp(0.0, 1.0).powi(4);
    let sweep = Sweep::new(kernel, &[5, 1], &[vec![0.0, 0.02, 0.3, 0.5, 1.0], vec![0.0, 0.1, 1.0]]);
    let mut worst = 0.0f64;
    for round in 0..150 {
        let parent: Vec<f32> = (0..6).map(|_| if round == 0 { 1.0 } else { amount() }).collect();
        let lanes = [(); 2].map(|()| Lanes([(); 16].map(|()| amount())));
        let mut batch = Batch::default();
        kernel.push_moved(&mut batch, &parent, &[round % 5, 5], &lanes);
        dispatch!(kernel.level, simd => {
            kernel.push_swept(simd, &mut batch, &parent, &kernel.base(simd, &parent, &sweep.inks), &sweep, 0)
        });
        kernel.finish(&mut batch);
        assert!(kernel.limits.sum_to_100 || batch.samples().count() == 16 + 15);
        for (vector, lane) in batch.samples() {
            let mut amounts = [0.0; 6];
            batch.write_amounts(vector, lane, &mut amounts);

            let error = distance(
                kernel.reference_point(&amounts.map(f64::from)),
                batch.point(vector, lane).map(f64::from),
            );
            assert!(error.is_finite());
            worst = worst.max(error);
        }
    }
    worst
}

#[test]
fn every_level_model_and_space_agrees_with_the_reference_path() {
    let changed = |change: &dyn Fn(&mut InkSet)| {
        let mut set = awkward_set();
        change(&mut set);
        set
    };
    let layers = |set: &mut InkSet| {
        set.use_process(Printing::Halftone);
        for (name, value) in [("trapping", 0.6), ("retained", 0.7), ("spreading", 0.5), ("backscatter", 0.03)]
        {
            set.set_parameter(name, value).unwrap();
        }
    };
    let scattering = |set: &mut InkSet| {
        set.set_model(Model::TwoConstant);
        set.set_parameter("surface", 0.005).unwrap();
        set.set_constants("white", &[0.0; BANDS], &[40.0; BANDS]).unwrap();
        let yellow: Vec<f64> = (0..BANDS).map(|band| if band < 12 { 300.0 } else { 1e-3 }).collect();
        set.set_constants("yellow", &yellow, &[2.0; BANDS]).unwrap();
    };
    let blends = Limits { sum_to_100: true, ..Limits::default() };
    let cases = [
        ("single-constant", awkward_set()),
        ("film", changed(&|set| set.set_film([0.0, 0.4, 0.0]))),
        ("fitted film", changed(&|set| set.set_film([0.015, 0.8, 0.15]))),
        ("halftone", changed(&|set| set.use_process(Printing::Halftone))),
        ("ink on ink", changed(&layers)),
        ("two-constant", changed(&scattering)),
        ("two-constant on black", changed(&scattering).moved_onto(Spectrum([0.004; BANDS]))),
        ("lights", InkSet::of_lights("lights", awkward_set().inks).unwrap()),
        ("two-constant blends", InkSet { limits: blends, ..changed(&scattering) }),
    ];
    for (case, set) in cases {
        for &space in Space::ALL {
            for (name, level) in levels() {
                let kernel = Kernel { level, ..Kernel::new(&set, space).unwrap() };
                let worst = worst_error(&kernel);
                assert!(worst < TOLERANCE, "{name}, {case}, {space}: {worst}");
            }
        }
    }
}

#[test]
fn a_rough_kernel_takes_fewer_bands_and_stays_near_the_exact_one() {
    for printing in [Printing::Premixed, Printing::Halftone] {
        let mut set = awkward_set();
        set.use_process(printing);
        for (name, level) in levels() {
            let rough = Kernel { level, ..Kernel::new(&set, Space::Lab).unwrap() }.rough(0.02);
            let (bands, worst) = (rough.weights.bands.len(), worst_error(&rough));
            assert!(bands < BANDS - 4 && worst < 0.5, "{name}, {printing}: {worst} on {bands} bands");
        }
    }
}
