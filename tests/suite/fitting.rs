//! `fit`, on charts from a modelled press.

use crate::support::press::{Press, joined};
use crate::support::*;

fn measured_chart(press: Press) -> Folder {
    let folder = Folder::new();
    folder.run("patches cmyk --chart calibration --count 300 -o chart.csv");
    folder.write("read.csv", press.measure(&folder.read("chart.csv")));
    folder
}

#[test]
fn the_fit_recovers_the_parameters_of_a_noisy_press() {
    for press in [Press::TYPICAL, Press { surface: 0.004, internal: 0.6, trapping: 0.0, noise: 0.004 }] {
        let found = measured_chart(press).json("fit read.csv");
        assert!(
            found["model"] == "film"
                && number(&found["delta_e00"]) < 0.25
                && number(&found["models"][0]["delta_e00"]["mean"]) > 2.0,
            "{found}"
        );
        assert!(
            (number(&found["surface"]) - press.surface).abs() < 0.001
                && (number(&found["internal"]) - press.internal).abs() < 0.03,
            "{found}"
        );
        assert!(
            found["trapping"]
                .as_array()
                .unwrap()
                .iter()
                .all(|own| (number(own) - press.trapping).abs() < 0.015),
            "{found}"
        );
    }
}

#[test]
fn a_misread_patch_is_named_first() {
    let folder = measured_chart(Press::TYPICAL);
    let mut rows: Vec<Vec<String>> =
        folder.read("read.csv").lines().map(|line| line.split(',').map(String::from).collect()).collect();
    let paper = rows[1][5..].to_vec();
    rows[200].splice(5.., paper);
    folder.write("read.csv", joined(rows.iter().map(|row| row.join(",")), "\n"));
    let found = folder.json("fit read.csv");
    assert!(found["worst"][0]["name"] == "200" && number(&found["worst"][1]["delta_e00"]) < 1.0, "{found}");
}

#[test]
fn results_say_whether_their_model_was_validated_for_their_inks() {
    let folder = measured_chart(Press::TYPICAL);
    let error = folder.json("fit read.csv -o press.toml")["delta_e00"].clone();
    std::fs::remove_file(folder.path("read.csv")).unwrap();
    let trust = |line: &str| {
        let basis = folder.json(line)["basis"].clone();
        (
            basis["model"].as_str().unwrap().to_owned(),
            basis["validated"] == true,
            basis["model_delta_e00"] == error,
        )
    };
    assert_eq!(trust("gamut press.toml"), ("film".into(), true, true));
    assert_eq!(trust("gamut press.toml --model single-constant"), ("single-constant".into(), true, false));
    assert_eq!(trust("gamut press.toml --substrate Newsprint"), ("film".into(), false, false));
    assert_eq!(
        folder.json("gamut press.toml --substrate Newsprint")["warning_details"][0]["kind"],
        "fit_is_for_another_paper"
    );
    assert_eq!(trust("gamut cmyk --process press.toml"), ("film".into(), false, true));
    assert_eq!(trust("gamut cmyk"), ("single-constant".into(), false, false));
    assert!(folder.run("gamut press.toml").contains("film, validated: mean ΔE00 0."));

    // Overprints of solids need no ramps, so the process alone predicts them for inks that it never saw.
    folder.write(
        "solids.csv",
        Press::TYPICAL.measure("SAMPLE_ID,Orange,Green,Violet\n1,100,100,0\n2,0,100,100\n3,100,100,100\n"),
    );
    let error = |options: &str| {
        number(&folder.json(&format!("predict eight --patches solids.csv {options}"))["delta_e00"]["max"])
    };
    assert!(error("--process press.toml") < 0.5 && error("--model film") > 2.0);
}

#[test]
fn a_calibration_chart_has_ramps_and_halftone_overprints_of_every_pair() {
    let found = Folder::new().json("patches eight --chart calibration --ink-limit 260 -o chart.txt");
    let recipes: Vec<Vec<f64>> = found["patches"]
        .as_array()
        .unwrap()
        .iter()
        .map(|patch| patch["amounts"].as_array().unwrap().iter().map(number).collect())
        .collect();
    assert!(
        recipes.len() == 250 && recipes.iter().all(|amounts| amounts.iter().sum::<f64>() <= 260.0 + 1e-9)
    );
    for first in 0..8 {
        assert!(
            recipes
                .iter()
                .filter(|amounts| amounts[first] > 0.0 && amounts.iter().sum::<f64>() == amounts[first])
                .count()
                >= 10
        );
        assert!((0..8).all(|second| {
            recipes.iter().any(|amounts| [first, second].iter().all(|&ink| amounts[ink] % 100.0 > 0.0))
        }));
    }
}

#[test]
fn a_chart_that_lacks_something_says_what_to_measure() {
    let folder = measured_chart(Press::TYPICAL);
    let whole = folder.read("read.csv");
    let keep = |wanted: &dyn Fn(&[bool]) -> bool| {
        let used =
            |line: &str| line.split(',').skip(1).take(4).map(|amount| amount != "0").collect::<Vec<bool>>();
        folder.write(
            "part.csv",
            joined(whole.lines().filter(|line| line.starts_with("SAMPLE") || wanted(&used(line))), "\n"),
        );
    };
    keep(&|used| used.contains(&true));
    folder.refuses("gamut part.csv", &["part.csv", "no unprinted patch", "measure", "`inkset fit`"]);
    keep(&|used| used != [false, false, true, false]);
    folder.refuses("gamut part.csv", &["\"Yellow\" is never printed alone", "measure", "`inkset fit`"]);
    folder.refuses("gamut chart.csv", &["measure spectral reflectance"]);
    keep(&|used| used.iter().filter(|&&ink| ink).count() < 2);
    let found = folder.json("fit part.csv -o ramps.toml");
    assert!(
        found["delta_e00"].is_null()
            && found["warnings"][0].as_str().unwrap().contains("nothing could be validated")
    );
    assert_eq!(folder.json("gamut ramps.toml")["basis"]["validated"], false);
}
