//! `fit` on charts that lack ramps, solids, paper or spectra, and what such a chart cannot support.

use crate::support::dense_search::dense_volume;
use crate::support::neugebauer::Neugebauer;
use crate::support::press::{csv, joined, modelled, wavelengths};
use crate::support::prints::{fitted, lab_volume, mean_error, without_spectra};
use crate::support::*;
use inkset::{Chart, Control, ErrorKind, InkSet, Measurements, PatchOptions, Spectrum, Viewing};
use rand::{Rng, SeedableRng};

/// None of them is the built-in ink that its place would suggest.
const INKS: [&str; 3] = ["Golden Yellow", "Process Blue", "Rubine"];

/// Overprints of `at_once` of the inks, at any amounts.
fn overprints(inks: usize, at_once: usize, count: usize, seed: u64) -> Vec<Vec<f64>> {
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(seed);
    let recipe = |_| {
        let mut amounts = vec![0.0; inks];
        for ink in rand::seq::index::sample(&mut rng, inks, at_once) {
            amounts[ink] = f64::from(rng.random_range(1..=100));
        }
        amounts
    };
    (0..count).map(recipe).collect()
}

fn patches(set: &InkSet, chart: Chart) -> Vec<Vec<f64>> {
    let mut options = PatchOptions::default();
    options.chart = chart;
    inkset::patches(set, &options, &Control::default())
        .unwrap()
        .patches
        .into_iter()
        .map(|patch| patch.amounts)
        .collect()
}

/// With spectra, or else with Lab values.
fn as_csv(chart: &Measurements) -> String {
    let colours =
        if chart.samples[0].spectrum.is_some() { joined(wavelengths(), ",") } else { "L*,a*,b*".into() };
    let row = |sample: &inkset::Sample| {
        let colour = sample
            .spectrum
            .map_or_else(|| joined(sample.lab.unwrap().0, ","), |read| joined(read.values(), ","));
        format!("{},{},{colour}\n", sample.name, joined(&sample.amounts, ","))
    };
    let inks = joined(chart.channels.iter().map(|name| format!("ink:{name}")), ",");
    format!("SAMPLE_ID,{inks},{colours}\n{}", chart.samples.iter().map(row).collect::<String>())
}

#[test]
fn from_overprints_alone_the_paper_the_solids_and_the_ramps_are_estimated() {
    let press = Neugebauer::new(&INKS);
    let found = fitted(&press.measure([overprints(3, 2, 60, 1), overprints(3, 3, 20, 2)].concat()));
    let never_printed = [[0.0; 3], [100.0, 0.0, 0.0], [0.0, 100.0, 0.0], [0.0, 0.0, 100.0], [0.0, 40.0, 0.0]];
    assert!(mean_error(&found.set, &press.measure(never_printed.map(Vec::from))) < 1.5);
    let unseen = mean_error(&found.set, &press.measure(overprints(3, 3, 200, 3)));
    assert!(
        unseen < 1.0 && (found.delta_e00.unwrap() - unseen).abs() < 0.4,
        "{unseen}, {:?}",
        found.delta_e00
    );
    assert_eq!(found.basis.estimated, [&INKS[..], &["Paper"]].concat());
}

#[test]
fn what_was_measured_is_kept_and_only_the_rest_is_marked() {
    let (folder, press) = (Folder::new(), Neugebauer::new(&INKS));
    let mut recipes = vec![vec![0.0; 3], vec![0.0, 100.0, 0.0], vec![0.0, 25.0, 0.0], vec![0.0, 0.0, 100.0]];
    recipes.extend([25.0, 50.0, 75.0, 100.0].map(|percent| vec![percent, 0.0, 0.0]));
    let alone = press.measure(recipes.clone());
    let found = fitted(&press.measure([recipes, overprints(3, 2, 40, 1)].concat()));
    assert!(inkset::predict(&found.set, &alone).unwrap().delta_e00.unwrap().max < 0.05);
    assert!(found.basis.estimated.is_empty() && found.basis.estimated_tints == INKS[1..]);
    found.set.save(folder.path("set.toml"), inkset::Overwrite::Refuse).unwrap();
    assert_eq!(open(folder.path("set.toml").to_str().unwrap()), found.set);
}

#[test]
fn spectra_from_colours_are_marked_and_hold_only_under_the_charts_light() {
    let (folder, press) = (Folder::new(), Neugebauer::new(&INKS));
    folder.write("lab.csv", as_csv(&without_spectra(&press.measure(overprints(3, 2, 60, 1)))));
    folder.write("unseen.csv", as_csv(&press.measure(overprints(3, 2, 50, 2))));
    let mut own: Vec<_> =
        modelled().into_iter().filter(|row| ["Paper", INKS[1]].contains(&row.0.as_str())).collect();
    own[1].0 = "Our blue".into();
    folder.write("own.csv", csv(&own));
    // The fit is under the chart's light, whatever the set is to be viewed under.
    let found = folder.json("fit lab.csv --solids own.csv --illuminant A -o press.toml");
    let starts =
        |estimate: &serde_json::Value| (estimate["supplied"] == true, estimate["started_from"] == "Our blue");
    assert_eq!([0, 1].map(|ink| starts(&found["estimates"][ink])), [(false, false), (true, true)]);
    assert!(
        found["warnings"].to_string().contains("estimated from colours for D50/2°, so its colours for A/2°")
    );
    let predicted =
        |options: &str| folder.json(&format!("predict press.toml --patches unseen.csv {options}"));
    let own_light = predicted("--illuminant D50 -o spectra.txt");
    assert!(number(&own_light["delta_e00"]["mean"]) < 1.2 && own_light["warnings"] == serde_json::json!([]));
    assert!(predicted("--illuminant D50 --observer 10")["warnings"].to_string().contains("D50/10°"));
    assert!(folder.read("spectra.txt").contains("estimated spectra"));
    // The mark goes with an ink into another library.
    let mixed =
        folder.json("predict cmyk press.toml --ink Black --ink Rubine --amounts 0,0 --illuminant F11");
    assert!(
        mixed["basis"]["estimated"] == serde_json::json!(["Rubine"])
            && mixed["warnings"].to_string().contains("Rubine")
    );
}

#[test]
fn a_chart_with_too_little_says_what_to_measure() {
    let (folder, press) = (Folder::new(), Neugebauer::new(&INKS));
    folder.write("few.csv", as_csv(&press.measure(overprints(3, 2, 12, 1))));
    folder.refuses("fit few.csv", &["few.csv", "too few patches", "12 of the 19", "--chart calibration"]);
    let without_rubine = overprints(2, 2, 40, 1).into_iter().map(|amounts| [amounts, vec![0.0]].concat());
    folder.write("two.csv", as_csv(&press.measure(without_rubine)));
    folder.refuses("fit two.csv", &["two.csv", "no patch has any Rubine", "measure its solid"]);
    folder.write("other.csv", folder.read("few.csv").replace("Rubine", "Pink"));
    folder.refuses("fit few.csv other.csv", &["other.csv", "Pink", "not those of few.csv"]);
    folder.refuses("patches cmyk --chart gaps -o gaps.csv", &["`inkset fit`"]);
}

#[test]
fn a_fit_reports_progress_and_can_be_stopped() {
    let handle = std::sync::Arc::new(std::sync::OnceLock::<Control>::new());
    let inner = handle.clone();
    let stop_midway = move |progress: inkset::Progress| {
        if progress.stage == "Fitting models" && progress.fraction > 0.0 {
            inner.get().unwrap().cancel();
        }
    };
    let chart = Neugebauer::new(&INKS).measure(overprints(3, 2, 30, 1));
    let stopped = inkset::fit_with(
        &chart,
        &Default::default(),
        handle.get_or_init(|| Control::with_progress(stop_midway)),
    );
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
#[ignore = "slow"]
fn a_boundary_past_the_chart_gets_a_warning_and_the_gaps_mend_it() {
    let inks = ["Cyan", "Magenta", "Yellow", "Black"];
    let (folder, press) = (Folder::new(), Neugebauer::new(&inks));
    // Two inks a patch, and never cyan with magenta.
    let mut recipes = patches(&open("cmyk"), Chart::Calibration);
    recipes.retain(|amounts| amounts.iter().filter(|&&amount| amount > 0.0).count() < 2);
    recipes.extend(overprints(4, 2, 60, 1).into_iter().filter(|amounts| amounts[0] * amounts[1] == 0.0));
    folder.write("first.csv", as_csv(&press.measure(recipes)));
    let support = &folder.json("fit first.csv -o first.toml")["support"];
    assert!(
        support["max_inks"] == 2 && support["unmeasured_pairs"] == serde_json::json!([["Cyan", "Magenta"]])
    );
    let warnings = |line: &str| folder.json(&format!("gamut {line} --method pss"))["warnings"].to_string();
    assert!(
        ["more than 2 inks a patch", "Cyan with Magenta", "--chart gaps"]
            .iter()
            .all(|part| warnings("first.toml").contains(part))
    );
    assert!(!warnings("first.toml --ink Magenta --ink Yellow --ink Black").contains("Cyan"));

    let first = open(folder.path("first.toml").to_str().unwrap());
    let gaps = patches(&first, Chart::Gaps);
    assert_eq!(gaps.len(), 36);
    // The second sheet has its columns in another order.
    let mut sheet = press.measure(gaps);
    sheet.channels.reverse();
    sheet.samples.iter_mut().for_each(|sample| sample.amounts.reverse());
    folder.write("gaps.csv", as_csv(&sheet));
    let support = &folder.json("fit first.csv gaps.csv -o both.toml")["support"];
    assert!(number(&support["max_inks"]) > 2.0 && support["unmeasured_pairs"] == serde_json::json!([]));
    assert_eq!(warnings("both.toml --max-inks 3"), "[]");
    let boundary = press.measure(patches(&first, Chart::Boundary));
    let [before, after] =
        [first, open(folder.path("both.toml").to_str().unwrap())].map(|set| mean_error(&set, &boundary));
    assert!(after < 0.8 * before, "{before} before, {after} after");
}

#[test]
fn an_ink_that_hardly_occurs_is_named() {
    let mut recipes = patches(&open("cmyk"), Chart::Calibration);
    recipes.retain(|amounts| amounts[2] == 0.0 || amounts[2] == amounts.iter().sum::<f64>());
    let found = fitted(&Neugebauer::new(&["Cyan", "Magenta", "Yellow", "Black"]).measure(recipes));
    assert!(
        found.support.unwrap().rare_inks == ["Yellow"] && found.warnings[0].contains("hardly has Yellow")
    );
}

#[test]
#[ignore = "slow"]
fn the_calibration_chart_of_twelve_inks_gives_their_volume() {
    let mut twelve = open("twelve");
    (twelve.limits.ink_limit, twelve.limits.max_inks) = (Some(300.0), None);
    let press = Neugebauer::new(&twelve.inks().iter().map(|ink| ink.name()).collect::<Vec<_>>());
    let viewing = Viewing::new(&Default::default()).unwrap();
    let lab = |recipe: &Vec<f64>| {
        viewing.lab(viewing.xyz(&Spectrum::new(&wavelengths(), &press.print(recipe)).unwrap())).0
    };
    let of_press = dense_volume(&|recipes| recipes.iter().map(lab).collect(), 12, 300.0, 48, 120);
    let chart = press.measure(patches(&twelve, Chart::Calibration));
    for chart in [without_spectra(&chart), chart] {
        let mut set = fitted(&chart).set;
        set.limits = twelve.limits;
        println!("fitted {:.0}, the press {of_press:.0}", lab_volume(&set));
        assert!(percent_off(lab_volume(&set), of_press) < 5.0, "{} against {of_press}", lab_volume(&set));
    }
}
