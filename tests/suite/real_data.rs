//! Against real measurements, and values computed from them by other programs.

use crate::support::*;
use inkset::{
    Control, Descriptor, InkSet, Measurements, OptimizeOptions, ShapeOptions, Space, Subject, Viewing,
};
use serde_json::Value;

fn expected(name: &str) -> Vec<Value> {
    serde_json::from_str(&std::fs::read_to_string(data(&format!("expected/{name}.json"))).unwrap()).unwrap()
}

/// The library of a case, and its inks.
fn inks_of(case: &Value) -> (InkSet, InkSet) {
    let library = open(&data(&format!("libraries/{}.csv", case["library"].as_str().unwrap())));
    let names: Vec<&str> =
        case["inks"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect();
    let set = library.select(&names).unwrap();
    (library, set)
}

fn file(path: &str) -> Measurements {
    Measurements::open(data(path), &Default::default()).unwrap()
}

fn lab_volume(path: &str, descriptor: Descriptor) -> f64 {
    let mut options = ShapeOptions::default();
    (options.space, options.descriptor) = (Space::Lab, Some(descriptor));
    inkset::measured(&Subject::Measured(file(path).into()), &options, &Control::default()).unwrap().volume
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn forty_mixtures_match_colour_science() {
    let set = open(&data("libraries/airbrush.csv")).select(&AIRBRUSH_EIGHT).unwrap();
    let text = std::fs::read_to_string(data("expected/colours.csv")).unwrap();
    let rows: Vec<Vec<f64>> = text
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.trim().parse().unwrap()).collect())
        .collect();
    let patches = inkset::predict(&set, &file("expected/colours.csv")).unwrap().patches;
    assert_eq!(patches.len(), 40);
    for (patch, row) in patches.iter().zip(rows) {
        for (found, start) in [(patch.xyz.0, 8), (patch.lab.0, 11), (patch.jab.0, 14)] {
            assert!(distance(found, row[start..start + 3].try_into().unwrap()) < 0.02, "{patch:?}");
        }
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn every_converged_volume_is_met() {
    for case in expected("volumes") {
        let mut set = inks_of(&case).1;
        (set.limits.ink_limit, set.limits.max_inks) =
            (case["ink_limit"].as_f64(), case["max_inks"].as_u64().map(|count| count as usize));
        assert!(
            percent_off(volume(&set), number(&case["volume"])) < number(&case["tolerance_percent"]),
            "{case}"
        );
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn ten_seeds_of_ten_find_each_best_known_set_or_its_equal() {
    for case in expected("selections") {
        let (library, known) = inks_of(&case);
        let bar = 0.999 * volume(&known);
        for seed in 0..10 {
            let mut options = OptimizeOptions::default();
            (options.sizes, options.seed, options.top) =
                (Some(known.inks().len()..=known.inks().len()), seed, 1);
            // The explanation is not needed.
            let control = Control::default();
            let found = inkset::optimize_with(&library, &options, &control, &mut |_| control.cancel());
            let best = found.unwrap().sets.remove(0);
            assert!(best.volume >= bar, "seed {seed} finds {:?} for {case}", best.inks);
        }
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn the_best_eight_are_said_to_stack_yellows_and_lack_black() {
    let page = Folder::new().run(&format!("optimize \"{}\" --size 8", data("libraries/airbrush.csv")));
    assert!(
        page.contains("Deep Yellow") && page.contains("would free") && page.contains("With a black"),
        "{page}"
    );
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn design_wins_back_each_ink_of_the_best_eight() {
    let (library, best) = inks_of(&expected("selections")[0]);
    let whole = volume(&best);
    for gone in best.inks() {
        let rest: Vec<&str> =
            best.inks().iter().map(|ink| ink.name()).filter(|&name| name != gone.name()).collect();
        let found =
            inkset::design(&best.select(&rest).unwrap(), &library, &Default::default(), &Control::default())
                .unwrap();
        assert!(found.volume >= whole, "{}: {} of {whole}", gone.name(), found.volume);
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn brightened_paper_and_solids_come_back_from_the_model() {
    let mut chart = file("prints/FOGRA51_Spectral.txt");
    chart.samples.retain(|sample| {
        sample.amounts.iter().sum::<f64>() % 100.0 == 0.0
            && sample.amounts.iter().filter(|&&amount| amount > 0.0).count() < 2
    });
    assert!(
        chart.samples.len() >= 5
            && chart.samples[0].spectrum.unwrap().values().iter().any(|&value| value > 1.02)
    );
    for model in [inkset::Model::SingleConstant, inkset::Model::Film] {
        let mut set = open(&data("prints/FOGRA51_Spectral.txt"));
        set.set_model(model);
        assert!(inkset::predict(&set, &chart).unwrap().delta_e00.unwrap().max < 0.1);
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn every_file_loads_with_its_count() {
    for (path, samples, channels) in [
        ("libraries/airbrush.csv", 44, 0),
        ("libraries/fountain.csv", 98, 0),
        ("prints/FOGRA51_Spectral.txt", 1617, 4),
        ("prints/APTEC_PC10_Spectral.txt", 1617, 4),
        ("prints/inkjet-cmyk.txt", 1617, 4),
        ("prints/five-ink.csv", 243, 5),
        ("gamuts/FOGRA39.txt", 1485, 4),
        ("gamuts/FOGRA51.txt", 1617, 4),
        ("gamuts/FOGRA55.txt", 4884, 7),
        ("gamuts/ISO15339-CRPC1.txt", 1617, 4),
        ("gamuts/ISO15339-CRPC6.txt", 1617, 4),
        ("dialects/barbieri.txt", 1617, 4),
        ("dialects/measuretool-lgo.txt", 10, 3),
        ("dialects/spectra-in-columns.csv", 24, 0),
        ("dialects/colorport.cxf", 144, 0),
        ("dialects/argyll-3nm.ti3", 210, 3),
        ("dialects/Türkis ramp.txt", 15, 1),
        ("dialects/cr-line-ends.txt", 928, 4),
        ("dialects/i1profiler-tab-padded.cgats", 800, 3),
        ("dialects/nix-export.csv", 10, 0),
        ("expected/colours.csv", 40, 8),
    ] {
        let found = file(path);
        assert_eq!((found.samples.len(), found.channels.len()), (samples, channels), "{path}");
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn spectra_give_the_colours_that_their_publishers_computed() {
    let viewing = Viewing::new(&Default::default()).unwrap();
    for (spectral, stored, most) in [
        ("prints/FOGRA51_Spectral.txt", "gamuts/FOGRA51.txt", 0.05),
        ("dialects/argyll-3nm.ti3", "dialects/argyll-3nm.ti3", 0.5),
        ("dialects/colorport.cxf", "dialects/colorport.cxf", 0.5),
        ("dialects/Türkis ramp.txt", "dialects/Türkis ramp.txt", 0.1),
        ("dialects/nix-export.csv", "dialects/nix-export.csv", 0.2),
    ] {
        for (ours, theirs) in file(spectral).samples.iter().zip(file(stored).samples) {
            let off = distance(viewing.lab(viewing.xyz(&ours.spectrum.unwrap())).0, theirs.lab.unwrap().0);
            assert!(off < most, "{spectral}, {}: {off}", ours.name);
        }
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn hulls_match_scipy_and_the_other_descriptors_come_near() {
    for (name, convex, modified) in [
        ("FOGRA39", 436_846.0, 400_509.0),
        ("FOGRA51", 435_720.0, 397_236.0),
        ("ISO15339-CRPC1", 89_185.0, 84_121.0),
        ("ISO15339-CRPC6", 428_245.0, 387_894.0),
        ("FOGRA55", 666_379.0, 595_068.0),
    ] {
        let off = |descriptor, expected| {
            percent_off(lab_volume(&format!("gamuts/{name}.txt"), descriptor), expected)
        };
        assert!(
            off(Descriptor::ConvexHull, convex) < 0.3 && off(Descriptor::ModifiedHull, modified) < 0.3,
            "{name}"
        );
        assert!(off(Descriptor::ShrinkWrap, modified) < 8.0, "{name}");
        assert!(
            name == "FOGRA55"
                || off(Descriptor::RayTracing, modified).max(off(Descriptor::Bezier, modified)) < 3.0,
            "{name}"
        );
    }
}
