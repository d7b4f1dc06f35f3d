//! What holds for any inks.

use crate::support::*;
use inkset::{Boundary, Control, Gamut, GamutOptions, InkSet, Lab, Method, Model, Printing};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::HashSet;

fn sets() -> impl Strategy<Value = InkSet> {
    let library = open("library");
    let names: Vec<String> = library.inks().iter().map(|ink| ink.name().into()).collect();
    let inks = proptest::sample::subsequence(names, 4..9).prop_shuffle();
    (inks, proptest::option::of(60.0..350.0), proptest::option::weighted(0.3, 3..5usize), 0..3).prop_map(
        move |(inks, ink_limit, max_inks, way)| {
            let mut set = library.select(&inks).unwrap();
            (set.limits.ink_limit, set.limits.max_inks) = (ink_limit, max_inks);
            match way {
                0 => set.set_model(Model::SingleConstant),
                1 => set.set_model(Model::Film),
                _ => set.use_process(Printing::Halftone),
            }
            set
        },
    )
}

fn gamut(set: &InkSet, method: Method) -> Gamut {
    let mut options = GamutOptions::default();
    (options.method, options.steps) = (method, (method == Method::Exhaustive).then_some(5));
    inkset::gamut(set, &options, &Control::default()).unwrap()
}

const METHODS: [Method; 3] = [Method::Refined, Method::Pss, Method::Exhaustive];

/// Two cases each, unless `PROPTEST_CASES` asks for more.
fn few_seeded_cases() -> ProptestConfig {
    ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(2, |count| count.parse().unwrap()),
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        max_shrink_iters: 8,
        ..ProptestConfig::default()
    }
}

fn assert_closed(boundary: &Boundary) {
    let triangles = boundary.triangles();
    let edges: HashSet<(u32, u32)> =
        triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
    assert_eq!(edges.len(), 3 * triangles.len());
    assert!(edges.iter().all(|&(a, b)| edges.contains(&(b, a))));
    assert_eq!(triangles.len(), 2 * boundary.points().len() - 4);
}

fn assert_recipes_hold(boundary: &Boundary, set: &InkSet) {
    let recipes: Vec<Vec<f64>> = boundary.points().map(|point| point.amounts).collect();
    for (point, patch) in boundary.points().zip(inkset::predict_amounts(set, &recipes).unwrap().patches) {
        assert!(distance(point.point, patch.jab.0) < 0.02);
        assert!(point.amounts.iter().sum::<f64>() <= set.limits.ink_limit.unwrap_or(f64::MAX) + 1e-9);
        assert!(
            point.amounts.iter().filter(|&&amount| amount > 0.0).count() <= set.limits.max_inks.unwrap_or(32)
        );
    }
}

/// With one ink fewer, with less ink, and with three inks a patch.
fn smaller_sets(set: &InkSet) -> [InkSet; 3] {
    let fewer = set.select(&set.inks()[1..].iter().map(|ink| ink.name()).collect::<Vec<_>>()).unwrap();
    let (mut less_ink, mut fewer_at_once) = (set.clone(), set.clone());
    less_ink.limits.ink_limit = Some(set.limits.ink_limit.unwrap_or(400.0) * 0.9);
    fewer_at_once.limits.max_inks = Some(3);
    [fewer, less_ink, fewer_at_once]
}

fn gamut_on_threads(set: &InkSet, method: Method, threads: usize) -> impl PartialEq {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let found = pool.install(|| gamut(set, method));
    let points: Vec<_> = found.boundary.points().map(|point| (point.point, point.amounts)).collect();
    (found.volume, found.samples, points)
}

proptest! {
    #![proptest_config(few_seeded_cases())]

    #[test]
    fn meshes_are_closed_and_their_recipes_give_their_colours_within_the_limits(set in sets()) {
        for method in METHODS {
            let boundary = gamut(&set, method).boundary;
            assert_closed(&boundary);
            assert_recipes_hold(&boundary, &set);
        }
    }

    #[test]
    fn another_ink_or_a_looser_limit_never_shrinks_the_volume_past_its_accuracy(set in sets()) {
        let larger = gamut(&set, Method::Refined).volume;
        for smaller in smaller_sets(&set).map(|set| gamut(&set, Method::Refined)) {
            let least = smaller.volume * (1.0 - smaller.accuracy_percent.unwrap() / 100.0);
            prop_assert!(larger >= least, "{} < {}", larger, smaller.volume);
        }
    }

    #[test]
    fn one_thread_and_several_agree_exactly(set in sets()) {
        for method in METHODS {
            let [one, two, three] = [1, 2, 3].map(|threads| gamut_on_threads(&set, method, threads));
            prop_assert!(one == two && one == three);
        }
    }
}

#[test]
fn the_modelled_process_inks_have_fogra55s_published_colours() {
    let solids = [
        [56.12, -34.9, -52.52],
        [48.06, 75.29, -5.18],
        [88.94, -4.04, 92.37],
        [16.0, 0.07, -0.33],
        [65.0, 58.0, 88.0],
        [60.0, -75.0, 0.0],
        [22.0, 47.0, -56.0],
    ];
    for (name, lab) in
        ["Cyan", "Magenta", "Yellow", "Black", "Orange", "Green", "Violet"].into_iter().zip(solids)
    {
        let found =
            inkset::predict_amounts(&open("library").select(&[name]).unwrap(), &[vec![100.0]]).unwrap();
        assert!(
            found.patches[0].lab.delta_e00(Lab(lab)) < 3.0 && found.basis.modelled.contains(&name.into()),
            "{name}"
        );
    }
}

#[test]
fn pss_takes_the_samples_of_the_papers_formula() {
    let (k, n, g) = (60, 8, 256);
    let samples = gamut(&open("eight"), Method::Pss).samples;
    // Early boundaries may leave a few segments empty.
    assert!(
        (k * k * n * (n - 1) / 2 + n * (g - 8) * k..=k * k * n * (n - 1) / 2 + n * g * k).contains(&samples),
        "{samples}"
    );
}

#[test]
fn a_thin_curved_gamut_is_flagged_and_a_full_one_is_not() {
    let thin =
        gamut(&open("library").select(&["Lemon Yellow", "Yellow", "Leaf Green"]).unwrap(), Method::Refined);
    assert!(
        thin.unmixable_percent > 1.0
            && thin.accuracy_percent > Some(1.3)
            && thin.warnings[0].contains("cannot be mixed")
    );
    let full = gamut(&open("eight"), Method::Refined);
    assert!(full.unmixable_percent == 0.0 && full.accuracy_percent < Some(0.3));
}
