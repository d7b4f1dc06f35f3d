//! Inks of which only the solids are known, judged as a press prints them.

use crate::support::dense_search::dense_volume;
use crate::support::press::{Press, csv, modelled};
use crate::support::*;
use inkset::ndarray::Array2;
use inkset::{Ink, InkSet, Predictor, Printing, Space, Spectrum};

fn as_halftones(source: &str) -> InkSet {
    let mut set = open(source);
    set.use_process(Printing::Halftone);
    set
}

fn grey(reflectance: f64) -> Spectrum {
    Spectrum::new(&press::wavelengths(), &[reflectance; 36]).unwrap()
}

fn reflectance(set: &InkSet, amounts: &[f64]) -> Vec<f64> {
    Predictor::new(set, Space::Lab).unwrap().reflectance(amounts).unwrap().values().to_vec()
}

#[test]
fn a_tint_follows_yule_and_nielsen_unless_it_was_measured() {
    let measured = Ink::from_ramp("measured", &[(50.0, grey(0.2)), (100.0, grey(0.05))]).unwrap();
    let mut set = InkSet::new("greys", grey(0.82), vec![Ink::new("solid", grey(0.02)), measured]).unwrap();
    set.use_process(Printing::Halftone);
    set.set_parameter("surface", 0.01).unwrap();
    // 0.01 + (½·√0.81 + ½·√0.01)².
    assert!((reflectance(&set, &[50.0, 0.0])[9] - 0.26).abs() < 1e-9);
    assert!((reflectance(&set, &[0.0, 50.0])[9] - 0.2).abs() < 1e-9);
    // Dots of 50 % that gain 10 points, on a paper that spreads no light.
    set.set_parameter("dot_gain", 0.1).and_then(|()| set.set_parameter("yule_nielsen", 1.0)).unwrap();
    assert!((reflectance(&set, &[50.0, 0.0])[9] - (0.4 * 0.82 + 0.6 * 0.02)).abs() < 1e-9);
}

#[test]
fn a_very_dark_ink_comes_back_and_changes_nothing_for_the_rest_of_its_library() {
    let (folder, mut rows) = (Folder::new(), modelled()[..5].to_vec());
    folder.write("four.csv", csv(&rows));
    rows.extend([("Pitch".into(), vec![0.002; 36]), ("Haze".into(), vec![0.5; 36])]);
    let six = as_halftones(folder.write("six.csv", csv(&rows)).to_str().unwrap());
    for (ink, row) in rows[1..].iter().enumerate() {
        let mut amounts = [0.0; 6];
        amounts[ink] = 100.0;
        assert!(
            reflectance(&six, &amounts).iter().zip(&row.1).all(|(found, read)| (found - read).abs() < 1e-9),
            "{}",
            row.0
        );
    }
    let searched = folder.json("optimize six.csv --process halftone --size 4 --exclude Pitch --exclude Haze");
    // A search takes the inks in the order of their names.
    let volume = number(&folder.json("gamut four.csv --process halftone")["volume"]);
    assert!(percent_off(number(&searched["sets"][0]["volume"]), volume) < 0.03);
}

#[test]
fn a_halftone_set_is_saved_as_one_and_says_what_it_is_for() {
    let (folder, set) = (Folder::new(), as_halftones("cmyk"));
    set.save(folder.path("dots.toml"), inkset::Overwrite::Refuse).unwrap();
    assert_eq!(open(folder.path("dots.toml").to_str().unwrap()), set);
    let basis = |line: &str| folder.json(&format!("predict {line} --amounts 0,0,0,0"))["basis"].clone();
    let (dots, thinned) = (basis("dots.toml"), basis("dots.toml --process premixed"));
    assert!(dots["process"] == "halftone" && dots["concentrations"] == serde_json::json!([]));
    assert!(thinned == basis("cmyk") && thinned["process"] == "premixed");
    assert!(
        number(&dots["against_prints"]["mismatch_percent"][1])
            < number(&thinned["against_prints"]["mismatch_percent"][0])
    );
    folder.refuses("gamut cmyk --process halfton", &["halfton", "coated, flexo"]);
    folder.write("bad.toml", folder.read("dots.toml").replace("yule_nielsen = 2.0", "yule_nielsen = 0.5"));
    folder.refuses("gamut bad.toml", &["bad.toml", "line", "`yule_nielsen` must be from 1"]);
}

#[test]
fn a_boundary_that_needs_more_ink_than_a_press_lays_says_so() {
    let warnings = |limit: &str| {
        Folder::new().json(&format!("gamut press --method pss --ink-limit {limit}"))["warnings"].to_string()
    };
    assert!(warnings("none").contains("more than any press lays") && warnings("300") == "[]");
}

#[test]
#[ignore = "slow"]
fn a_search_on_bare_spectra_says_which_question_it_answers_and_answers_the_other_too() {
    let (folder, rows) = (Folder::new(), modelled());
    let wanted = ["Paper", "Cyan", "Magenta", "Yellow", "Amber"];
    folder.write(
        "inks.csv",
        csv(&rows.into_iter().filter(|row| wanted.contains(&row.0.as_str())).collect::<Vec<_>>()),
    );
    let search = |options: &str| folder.json(&format!("optimize inks.csv --size 3 --top 1 {options}"));
    let (bare, named, dots) = (search(""), search("--model single-constant"), search("--process halftone"));
    assert!(bare["warnings"].to_string().contains("premixed inks") && bare["sets"] == named["sets"]);
    assert!(!named["warnings"].to_string().contains("premixed") && named["halftone"].is_null());
    let other = &bare["halftone"];
    assert_eq!((&other["inks"], &other["volume"]), (&dots["sets"][0]["inks"], &dots["sets"][0]["volume"]));
    let first: Vec<String> = serde_json::from_value(bare["sets"][0]["inks"].clone()).unwrap();
    let first = volume(&as_halftones(folder.path("inks.csv").to_str().unwrap()).select(&first).unwrap());
    assert!((number(&other["loss_percent"]) - percent_off(first, number(&other["volume"]))).abs() < 0.01);
}

#[test]
fn a_press_that_release_1_fitted_hands_its_tints_on() {
    // That set was fitted to the modelled press, which here prints inks that it did not print then.
    let (folder, press) = (Folder::new(), repository("tests/fixtures/release-1/fitted.toml"));
    let tints = "SAMPLE_ID,Orange,Green,Violet\n1,40,0,0\n2,0,20,0\n3,0,60,30\n4,70,0,50\n";
    folder.write("tints.csv", Press::TYPICAL.measure(tints));
    let error =
        |line: &str| number(&folder.json(&format!("predict {line} --patches tints.csv"))["delta_e00"]["max"]);
    assert!(error(&format!("eight --process \"{press}\"")) < 1.0 && error("eight --model film") > 5.0);
}

#[test]
#[ignore = "slow"]
fn refined_agrees_with_a_dense_search_and_passes_verify() {
    for (source, limit) in [("cmyk", 400.0), ("eight", 300.0), ("twelve", 300.0), ("eight", 800.0)] {
        let mut set = as_halftones(source);
        (set.limits.ink_limit, set.limits.max_inks) = (Some(limit), None);
        let (predictor, inks) = (Predictor::new(&set, Space::Jab).unwrap(), set.inks().len());
        let colours = |recipes: &[Vec<f64>]| {
            let recipes = Array2::from_shape_vec((recipes.len(), inks), recipes.concat()).unwrap();
            let colours = predictor.colours(recipes.view()).unwrap();
            colours.rows().into_iter().map(|row| [row[0], row[1], row[2]]).collect()
        };
        let (refined, dense) = (volume(&set), dense_volume(&colours, inks, limit, 192, 150));
        println!("{source} at {limit} %: refined {refined:.0}, dense search {dense:.0}");
        assert!(percent_off(refined, dense) < 0.3, "{source}: {refined} against {dense}");
    }
    for source in ["eight --steps 10", "twelve --steps 5"] {
        assert_eq!(
            Folder::new().json(&format!("verify {source} --process halftone --ink-limit 300"))["passed"],
            true
        );
    }
}
