//! What a chemist weighs an answer by: the ceiling, distinct inks, steady recipes and honest accuracy.

use crate::support::press::{csv, joined, modelled};
use crate::support::*;
use inkset::{Control, GamutOptions, InkSet, Model, Printing, Spacing};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use serde_json::Value;

fn all(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn subsets<'a>(names: &[&'a str], size: u32) -> Vec<Vec<&'a str>> {
    let pick =
        |bits: u32| (0..names.len()).filter(|ink| bits >> ink & 1 == 1).map(|ink| names[ink]).collect();
    (0..1u32 << names.len()).filter(|bits| bits.count_ones() == size).map(pick).collect()
}

fn ink_options(names: &[&str]) -> String {
    joined(names.iter().map(|name| format!("--ink \"{name}\"")), " ")
}

fn seeded_set(seed: u64, sizes: std::ops::RangeInclusive<usize>) -> InkSet {
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(seed);
    let library = open("library");
    let size = rng.random_range(sizes);
    library
        .select(&Vec::from_iter(library.inks().choose_multiple(&mut rng, size).map(|ink| ink.name())))
        .unwrap()
}

#[test]
fn the_ceiling_is_the_sets_own_volume_if_the_library_is_the_set() {
    let found = Folder::new().json("optimize cmyk --size 3..4 --process halftone");
    assert!(found["library_volume"] == found["sets"][0]["volume"] && found["library_percent"] == 100.0);
    assert!(number(&found["sizes"][0]["volume"]) < number(&found["library_volume"]));
    assert!(all(&found["library_hues"]).is_empty());
}

#[test]
#[ignore = "slow"]
fn past_32_inks_the_ceiling_is_still_the_gamut_of_all() {
    // A 33rd ink that is all but bare paper adds nothing to the 32.
    let (folder, mut rows) = (Folder::new(), modelled());
    rows.push(("Haze".into(), rows[0].1.iter().map(|paper| paper * 0.9995).collect()));
    folder.write("inks.csv", csv(&rows[..33]));
    folder.write("more.csv", csv(&rows));
    for process in ["premixed", "halftone --ink-limit 300", "halftone --max-inks 3"] {
        let whole = number(&folder.json(&format!("gamut inks.csv --process {process}"))["volume"]);
        let found = folder.json(&format!(
            "optimize more.csv --size 4 --require Cyan --require Magenta --require Yellow --process {process}"
        ));
        assert!(
            percent_off(number(&found["library_volume"]), whole) < 0.5,
            "{process}: {} against {whole}",
            found["library_volume"]
        );
        assert!(
            all(&found["sets"]).iter().all(|set| number(&set["volume"]) < whole)
                && !all(&found["library_hues"]).is_empty()
        );
    }
}

#[test]
#[ignore = "slow"]
fn distinct_agrees_with_enumeration_and_stands_beside_a_winner_with_twins() {
    let (folder, mut rows) = (Folder::new(), modelled()[..4].to_vec());
    let paper = rows[0].1.clone();
    let thinned = |solid: &[f64], strength: f64| {
        solid.iter().zip(&paper).map(|(own, paper)| paper * (own / paper).powf(strength)).collect()
    };
    rows.push(("Yellow again".into(), rows[3].1.clone()));
    rows.push(("Faint black".into(), thinned(&modelled()[4].1, 0.002)));
    rows.push(("Faint orange".into(), thinned(&modelled()[5].1, 0.002)));
    folder.write("inks.csv", csv(&rows));
    let names: Vec<&str> = rows[1..].iter().map(|row| row.0.as_str()).collect();
    let source = "inks.csv --process premixed --size 4";
    // With no choice left, `optimize` explains the set that it is given.
    let each = subsets(&names, 4).into_iter().filter_map(|inks| {
        serde_json::from_slice::<Value>(
            &folder.output(&format!("optimize {source} {} --json", ink_options(&inks))).stdout,
        )
        .ok()
    });
    let distinct =
        each.filter(|found| all(&found["contributions"]).iter().all(|given| given["strength_for"].is_null()));
    let best = distinct.map(|found| number(&found["sets"][0]["volume"])).fold(0.0, f64::max);
    assert_eq!(number(&folder.json(&format!("optimize {source} --distinct"))["sets"][0]["volume"]), best);
    let plain = folder.json(&format!("optimize {source}"));
    assert!(number(&plain["distinct"]["volume"]) == best && number(&plain["sets"][0]["volume"]) > best);
    assert_eq!(all(&plain["families"]).iter().map(|family| all(family).len()).collect::<Vec<_>>(), [2]);
}

#[test]
#[ignore = "slow"]
fn the_spectral_objective_agrees_with_enumeration_and_finds_the_inks_that_made_the_targets() {
    let folder = Folder::new();
    let makers = ["Cyan", "Yellow", "Violet"];
    folder.run(&format!(
        "predict eight {} --amounts 20,5,0 --amounts 0,30,4 --amounts 3,0,40 --amounts 9,9,9 -o made.csv",
        ink_options(&makers)
    ));
    let search = |inks: &[&str], targets: &str| {
        let line =
            format!("optimize eight {} --size 3 --objective spectral --targets {targets}", ink_options(inks));
        folder.json(&line)["sets"][0].clone()
    };
    let pool = ["Cyan", "Magenta", "Yellow", "Orange", "Green", "Violet"];
    let exact = search(&pool, "made.csv");
    assert!(exact["inks"] == serde_json::json!(makers) && number(&exact["spectral_rms"]) < 1e-3, "{exact}");
    let errors =
        subsets(&pool, 3).into_iter().map(|inks| number(&search(&inks, "colorchecker")["spectral_rms"]));
    assert!(
        percent_off(number(&search(&pool, "colorchecker")["spectral_rms"]), errors.fold(f64::MAX, f64::min))
            < 0.01
    );
    folder.refuses("optimize eight --size 3 --objective spectral --targets pointer", &["needs the spectrum"]);
}

#[test]
fn from_keeps_a_namesake_with_another_spectrum_and_the_labs_own_warnings() {
    let (folder, mut rows) = (Folder::new(), modelled()[..5].to_vec());
    rows[2].1[25..].fill(1.3);
    folder.write("lab.csv", csv(&rows));
    let found = folder.json(&format!("optimize \"{}\" --from cmyk --top 1", case("supplier.csv")));
    let (own, addition) = (number(&found["from"]["volume"]), &found["from"]["addition"]);
    assert!(
        addition["inks"][4] == "Cyan (supplier)" && number(&addition["volume"]) > 1.1 * own,
        "{addition}"
    );
    let found = folder
        .json(&format!("optimize \"{}\" --from lab.csv --top 1 --process halftone", case("supplier.csv")));
    assert!(
        all(&found["warnings"]).iter().any(|warning| warning.to_string().contains("Magenta")),
        "{}",
        found["warnings"]
    );
}

#[test]
fn no_amount_is_under_the_least_and_the_colours_still_match() {
    let folder = Folder::new();
    let amounts = |rows: &Value| {
        Vec::from_iter(all(rows).iter().flat_map(|row| all(&row["amounts"]).iter().map(number)))
    };
    let has_small = |rows: &Value| amounts(rows).iter().any(|&amount| amount > 0.0 && amount < 3.0);
    let [free, bound] = ["0", "3"]
        .map(|least| folder.json(&format!("match press --targets colorchecker --min-amount {least}")));
    assert!(
        has_small(&free["targets"]) && !has_small(&bound["targets"]) && bound["coverage"] == free["coverage"]
    );
    let patches = |least: &str| {
        folder.json(&format!("patches eight --min-amount {least} -o {least}.csv"))["patches"].clone()
    };
    assert!(has_small(&patches("0")) && !has_small(&patches("3")));
    folder.refuses("match press --targets colorchecker --min-amount 101", &["--min-amount"]);
}

#[test]
fn drift_is_the_most_that_any_change_of_five_percent_moves_a_recipe() {
    let set = open("cmyk");
    let found =
        inkset::match_colours(&set, &inkset::Targets::ColorChecker, 2.0, &Control::default()).unwrap();
    for recipe in found.targets.iter().step_by(5) {
        let moved = |signs: u32| {
            let mut drifted = set.clone();
            for (place, ink) in set.inks().iter().enumerate() {
                drifted.set_strength(ink.name(), if signs >> place & 1 == 1 { 1.05 } else { 0.95 }).unwrap();
            }
            let predicted = inkset::predict_amounts(&drifted, std::slice::from_ref(&recipe.amounts)).unwrap();
            recipe.lab.delta_e00(predicted.patches[0].lab)
        };
        assert!((recipe.drift - (0..16).map(moved).fold(0.0, f64::max)).abs() < 0.01, "{recipe:?}");
    }
}

#[test]
#[ignore = "needs Python with colour-science"]
fn metamerism_and_inconstancy_agree_with_colour_science() {
    let folder = Folder::new();
    let targets = [5, 6, 7, 12].map(|ink| {
        (format!("Shade {ink}"), Vec::from_iter(modelled()[ink].1.iter().map(|own| 0.1 + 0.5 * own)))
    });
    folder.write("spectra.csv", csv(&targets));
    let of_spectra = folder.json("match cmyk --targets spectra.csv");
    let colours = all(&of_spectra["targets"])
        .iter()
        .map(|recipe| format!("shade,{}\n", joined(all(&recipe["target"]), ",")));
    folder.write("colours.csv", format!("Name,LAB_L,LAB_A,LAB_B\n{}", colours.collect::<String>()));
    for (place, (found, key)) in
        [(of_spectra.clone(), "metamerism"), (folder.json("match cmyk --targets colours.csv"), "inconstancy")]
            .iter()
            .enumerate()
    {
        for (recipe, (_, target)) in all(&found["targets"]).iter().zip(&targets) {
            let own =
                folder.json(&format!("predict cmyk --amounts {}", joined(all(&recipe["amounts"]), ",")));
            let line = format!(
                "\"{}\" [{}] {}",
                repository("tests/peers/second_light.py"),
                joined(target, ","),
                own["patches"][0]["reflectance"]
            );
            let theirs: Vec<f64> = serde_json::from_str(&folder.tool(&python(), &line)).unwrap();
            assert!((number(&recipe[key]) - theirs[place]).abs() < 0.03, "{recipe} against {theirs:?}");
        }
    }
}

/// The least and the most that three inks' volume can be, from the image of their cube of amounts in
/// tetrahedra. The two differ only where it folds over itself.
fn volume_of_three(set: &InkSet, exponent: i32) -> [f64; 2] {
    const NODES: usize = 49;
    const STRIDES: [usize; 3] = [1, NODES, NODES * NODES];
    let level = |step: usize| 100.0 * (step as f64 / (NODES - 1) as f64).powi(exponent);
    let recipe = |node: usize| STRIDES.map(|stride| level(node / stride % NODES)).to_vec();
    let nodes = inkset::predict_amounts(set, &Vec::from_iter((0..NODES.pow(3)).map(recipe))).unwrap().patches;
    let mut by_sense = [0.0; 2];
    for corner in
        (0..NODES.pow(3)).filter(|node| STRIDES.iter().all(|stride| node / stride % NODES + 1 < NODES))
    {
        for (first, turn, sign) in (0..3).flat_map(|first| [(first, 1, 1.0), (first, 2, -1.0)]) {
            let path = [STRIDES[first], STRIDES[first] + STRIDES[(first + turn) % 3], STRIDES.iter().sum()];
            let [a, b, c] = path
                .map(|to| [0, 1, 2].map(|axis| nodes[corner + to].jab.0[axis] - nodes[corner].jab.0[axis]));
            let volume = sign * triple_product(a, b, c) / 6.0;
            by_sense[usize::from(volume > 0.0)] += volume.abs();
        }
    }
    [by_sense[0].max(by_sense[1]), by_sense[0] + by_sense[1]]
}

fn percent_outside(found: f64, [least, most]: [f64; 2]) -> f64 {
    percent_off(found, found.clamp(least, most))
}

#[test]
#[ignore = "slow"]
fn the_true_error_lies_within_the_accuracy_on_seeded_sets() {
    let mut accuracies = Vec::new();
    for seed in 0..24 {
        let mut set = seeded_set(seed, if seed % 3 == 0 { 3..=3 } else { 4..=9 });
        match seed % 4 {
            0 => set.use_process(Printing::Halftone),
            1 => set.set_model(Model::Film),
            2 => set.set_model(Model::TwoConstant),
            _ => {}
        }
        if seed % 5 == 0 {
            for ink in set.clone().inks() {
                set.set_strength(ink.name(), 0.05).unwrap();
            }
        }
        let with = |set: &InkSet, change: &dyn Fn(&mut GamutOptions)| {
            let mut options = GamutOptions::default();
            change(&mut options);
            inkset::gamut(set, &options, &Control::default()).unwrap()
        };
        let truth = if seed % 3 == 0 {
            volume_of_three(&set, if seed % 4 == 0 { 1 } else { 3 })
        } else {
            set.limits.ink_limit = [None, Some(120.0), Some(300.0)][seed as usize / 3 % 3];
            set.limits.max_inks = (seed % 7 == 1).then_some(3);
            let fine = with(&set, &|options| options.segments = Some(192));
            [fine.volume * (1.0 - fine.unmixable_percent / 100.0); 2]
        };
        let coarse = |options: &mut GamutOptions| {
            (options.segments, options.steps, options.spacing) = (Some(16), Some(3), Spacing::Linear)
        };
        for found in [with(&set, &|_| {}), with(&set, &coarse)] {
            let accuracy = found.accuracy_percent.unwrap();
            assert!(
                percent_outside(found.volume, truth) <= accuracy,
                "seed {seed}: {} ± {accuracy} % against {truth:?}",
                found.volume
            );
            accuracies.push(accuracy);
        }
    }
    // An accuracy that is always wide would hold too.
    assert!(accuracies.iter().step_by(2).filter(|&&accuracy| accuracy < 0.5).count() >= 12, "{accuracies:?}");
    assert!(accuracies.chunks(2).all(|pair| pair[1] != pair[0]));
}

#[test]
#[ignore = "slow"]
fn verify_passes_with_three_or_four_inks_a_patch() {
    let folder = Folder::new();
    assert_eq!(folder.json("verify eight --max-inks 3")["passed"], true);
    for seed in 0..6 {
        let set = seeded_set(seed, 5..=7);
        let inks = ink_options(&Vec::from_iter(set.inks().iter().map(|ink| ink.name())));
        let process = ["premixed", "halftone", "halftone --ink-limit 260"][seed as usize % 3];
        let line = format!("verify library {inks} --process {process} --max-inks {}", 3 + seed % 2);
        assert_eq!(folder.json(&line)["passed"], true, "{line}");
    }
}

#[test]
#[ignore = "slow"]
fn thin_gamuts_are_ranked_by_what_can_be_mixed() {
    let pool = ["Yellow", "Orange", "Scarlet", "Magenta", "Rhodamine"];
    let mut library = open("library");
    library.use_process(Printing::Halftone);
    let found = Folder::new()
        .json(&format!("optimize library {} --process halftone --size 3 --top 10", ink_options(&pool)));
    assert!(
        all(&found["sets"]).iter().any(|set| number(&set["unmixable_percent"]) > 1.0),
        "{}",
        found["sets"]
    );
    assert!(all(&found["sets"]).is_sorted_by_key(|set| -number(&set["volume"])));
    for set in all(&found["sets"]) {
        let names: Vec<String> = serde_json::from_value(set["inks"].clone()).unwrap();
        let truth = volume_of_three(&library.select(&names).unwrap(), 1);
        assert!(
            percent_outside(number(&set["volume"]), truth) <= number(&set["accuracy_percent"]),
            "{set} against {truth:?}"
        );
    }
}
