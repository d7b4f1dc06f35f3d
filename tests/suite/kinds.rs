//! Kinds of printing, moves onto another paper, and what a result says of its accuracy.

use crate::support::kinds::{self, KINDS};
use crate::support::press::{csv, modelled};
use crate::support::prints::*;
use crate::support::records::{Calibration, median};
use crate::support::*;
use inkset::{Ink, InkSet, Printing, ReadOptions, Spectrum};
use serde_json::Value;

fn table(text: &str) -> Vec<Vec<String>> {
    let rows = text.lines().filter(|line| !line.starts_with('#')).skip(1);
    rows.map(|line| line.split(',').map(String::from).collect()).collect()
}

fn shipped(name: &str) -> Vec<Vec<String>> {
    table(&std::fs::read_to_string(repository(&format!("inksets/printing/{name}.csv"))).unwrap())
}

fn warning<'a>(result: &'a Value, kind: &str) -> Option<&'a Value> {
    result["warning_details"].as_array().unwrap().iter().find(|warning| warning["kind"] == kind)
}

/// The built-in paper and CMYK, and the same under a surface that reflects 7 %.
fn folder_with_sheets() -> Folder {
    let (folder, mut rows) = (Folder::new(), modelled()[..5].to_vec());
    folder.write("glossy.csv", csv(&rows));
    rows[1..].iter_mut().flat_map(|row| &mut row.1).for_each(|value| *value = 0.07 + 0.85 * *value);
    folder.write("matte.csv", csv(&rows));
    folder.write("card.csv", csv(&[("Card".into(), vec![0.86; 36])]));
    folder
}

#[test]
fn each_kind_is_saved_with_its_numbers_and_coated_is_halftone() {
    let folder = folder_with_sheets();
    for kind in KINDS {
        let found = folder
            .json(&format!("optimize matte.csv --size 4 --process {kind} --time-limit 0 -o {kind}.toml"));
        let again = folder.json(&format!("gamut {kind}.toml"));
        assert_eq!(again["basis"], found["basis"], "{kind}");
        assert!(percent_off(number(&again["volume"]), number(&found["sets"][0]["volume"])).abs() < 0.05);
        assert_eq!(found["basis"]["process"], if kind == "coated" { "halftone" } else { kind });
    }
    assert!(folder.read("uncoated.toml").contains("surface_share = "));
    folder.refuses("gamut cmyk --process gravure", &["newsprint", "textile"]);
}

#[test]
fn readings_that_contradict_the_process_name_the_one_that_fits_and_get_no_figure() {
    let folder = folder_with_sheets();
    for (sheet, process, kind, fitting) in [
        ("matte", "coated", "solids_never_get_dark", "uncoated"),
        ("glossy", "newsprint", "solids_are_too_dark", "coated"),
    ] {
        let found = folder.json(&format!("gamut {sheet}.csv --process {process}"));
        assert_eq!(warning(&found, kind).unwrap()["data"]["fitting"], fitting);
        assert!(found["basis"]["against_prints"].is_null());
        let followed = folder.json(&format!("gamut {sheet}.csv --process {fitting} --ink-limit 300"));
        assert_eq!(followed["warnings"], serde_json::json!([]));
        assert!(number(&followed["basis"]["against_prints"]["charts"]) > 1.0);
    }
}

#[test]
fn one_tint_tells_dots_from_dye() {
    let cmyk = open("cmyk");
    let (paper, cyan) = (cmyk.substrate().values(), cmyk.inks()[0].solid());
    let kinds_of_warning = |mixed: fn(f64, f64) -> f64, printing: Printing| {
        let tint =
            Vec::from_iter(paper.iter().zip(cyan.values()).map(|(&paper, &solid)| mixed(paper, solid)));
        let ramp = [(50.0, Spectrum::new(&Spectrum::wavelengths(), &tint).unwrap()), (100.0, *cyan)];
        let inks = [&[Ink::from_ramp("Cyan", &ramp).unwrap()], &cmyk.inks()[1..]].concat();
        let mut set = InkSet::new("", *cmyk.substrate(), inks).unwrap();
        set.use_process(printing);
        Vec::from_iter(set.warning_details().iter().map(|warning| warning.kind().to_owned()))
    };
    let dye: fn(f64, f64) -> f64 = |paper, solid| (paper * solid).sqrt();
    let dots: fn(f64, f64) -> f64 = |paper, solid| (0.4 * paper.sqrt() + 0.6 * solid.sqrt()).powi(2);
    assert_eq!(kinds_of_warning(dye, Printing::Coated), ["tints_look_like_dye"]);
    assert_eq!(kinds_of_warning(dots, Printing::Textile), ["tints_look_like_dots"]);
    assert!(
        kinds_of_warning(dots, Printing::Coated).is_empty()
            && kinds_of_warning(dye, Printing::Textile).is_empty()
    );
}

#[test]
fn a_move_follows_the_manuals_formula_and_is_saved() {
    let (folder, coated) = (folder_with_sheets(), open("cmyk"));
    let moved = InkSet::open(&["cmyk"], &ReadOptions::default().substrate("Newsprint".to_string())).unwrap();
    let row = shipped("kinds").into_iter().find(|row| row[0] == "newsprint").unwrap();
    let expected =
        kinds::moved(&coated, moved.substrate(), [2, 1].map(|back| row[row.len() - back].parse().unwrap()));
    let saved =
        InkSet::from_bytes("moved.toml", &moved.to_bytes().unwrap(), &ReadOptions::default()).unwrap();
    for set in [&moved, &saved] {
        let black = &inkset::predict_amounts(set, &[vec![0.0, 0.0, 0.0, 100.0]]).unwrap().patches[0];
        assert!(
            black
                .reflectance
                .iter()
                .zip(expected.inks()[3].solid().values())
                .all(|(a, b)| (a - b).abs() < 1e-6)
        );
    }
    let darkest =
        |options: &str| number(&folder.json(&format!("gamut glossy.csv {options}"))["darkest"]["point"][0]);
    assert!(darkest("--process halftone --substrate Newsprint") > darkest("--process halftone") + 10.0);
}

#[test]
fn a_built_in_paper_brings_its_kind_and_a_measured_one_says_what_was_assumed() {
    let folder = folder_with_sheets();
    for (line, process) in [
        ("glossy.csv --substrate Uncoated", "uncoated"),
        ("press --substrate Newsprint", "newsprint"),
        ("glossy.csv --substrate Uncoated --process flexo", "flexo"),
        ("glossy.csv --substrate Uncoated --model single-constant", "premixed"),
        ("cmyk --substrate Uncoated", "premixed"),
    ] {
        assert_eq!(folder.json(&format!("gamut {line} --segments 8"))["basis"]["process"], process, "{line}");
    }
    let [kept, assumed] = ["coated", "uncoated"]
        .map(|kind| folder.json(&format!("gamut glossy.csv --substrate card.csv --process {kind}")));
    assert!(warning(&kept, "surface_is_kept").is_some() && warning(&assumed, "surface_is_assumed").is_some());
    assert!(number(&assumed["volume"]) < 0.7 * number(&kept["volume"]));
    // However alike the two papers are, the sheet's own is no ink.
    assert_eq!(kept["inks"], serde_json::json!(["Cyan", "Magenta", "Yellow", "Black"]));
}

#[test]
fn matte_inks_do_not_get_a_second_surface_and_glossy_candidates_get_one() {
    let folder = folder_with_sheets();
    let volume = |line: &str| number(&folder.json(&format!("gamut {line}"))["volume"]);
    let own = volume("matte.csv --process uncoated");
    assert!(percent_off(volume("matte.csv --substrate Uncoated"), own).abs() < 5.0);
    let mut rows = modelled()[..8].to_vec();
    rows.drain(1..5);
    rows[0].1.iter_mut().for_each(|value| *value *= 0.99);
    folder.write("more.csv", csv(&rows));
    folder.run("optimize matte.csv --size 4 --process uncoated --time-limit 0 -o press.toml");
    folder.run("optimize more.csv --from press.toml --size 5 --time-limit 0 -o five.toml");
    let solid = &folder.json("predict five.toml --amounts 0,0,0,0,100")["patches"][0]["reflectance"];
    assert!(solid.as_array().unwrap().iter().all(|value| number(value) > 0.07), "{solid}");
}

#[test]
fn nothing_that_was_not_tried_gets_a_figure() {
    let folder = folder_with_sheets();
    for line in ["eight --sum-to-100", "press --substrate Kraft", "matte.csv --substrate Coated", "opaque"] {
        let basis = &folder.json(&format!("gamut {line} --segments 8"))["basis"];
        assert!(basis["against_prints"].is_null() && basis["next_step"].is_string(), "{line}");
    }
    let mut set = open("press");
    set.set_parameter("trapping", 0.3).unwrap();
    assert_eq!(inkset::predict_amounts(&set, &[vec![0.0; 8]]).unwrap().basis.against_prints, None);
}

#[test]
fn the_manual_and_the_readme_have_the_figures_of_the_table() {
    let [manual, readme] =
        ["docs/accuracy.md", "README.md"].map(|path| std::fs::read_to_string(repository(path)).unwrap());
    for row in shipped("track-record") {
        let [way, kind, charts, middle, worst, least, most, volume_least, volume_most] = &row[..] else {
            panic!("{row:?}")
        };
        let found = format!("| {charts} | {middle} % | {worst} % |");
        let signed = |percent: &str| format!("{:+}", percent.parse::<i32>().unwrap()).replace('-', "−");
        let (in_manual, in_readme) = match way.as_str() {
            "paints" => (format!("{least} to {most}"), format!("{least} to {most}")),
            _ => (
                format!(
                    "{found} {least} to {most} % | {} to {} % |",
                    signed(volume_least),
                    signed(volume_most)
                ),
                match way.as_str() {
                    "solids" => format!("| `{kind}` {found}"),
                    "fitted" => {
                        format!("on {charts} charts | {middle} % at the median, and {worst} % at worst")
                    }
                    _ => String::new(),
                },
            ),
        };
        assert!(manual.contains(&in_manual) && readme.contains(&in_readme), "{row:?}");
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn the_tables_are_what_the_charts_give() {
    let found = Calibration::run();
    let (made, held) = (table(&found.track_record_table()), shipped("track-record"));
    assert_eq!(made.len(), held.len());
    for (made, held) in made.iter().zip(&held) {
        assert_eq!(made[..3], held[..3]);
        // The fits end a little apart on another instruction set, and a range is in whole percent.
        let slack = if made[0] == "paints" { 0.15 } else { 2.0 };
        let is_near = |(a, b): (&String, &String)| {
            a == b || (a.parse::<f64>().unwrap() - b.parse::<f64>().unwrap()).abs() <= slack
        };
        assert!(made[3..].iter().zip(&held[3..]).all(is_near), "{made:?} against {held:?}");
    }
    for way in ["solids", "moved", "candidates"] {
        let covered = found.covered(way);
        assert!(5 * covered.iter().filter(|&&is_covered| is_covered).count() >= 4 * covered.len(), "{way}");
    }
    let mut matte = found.trials_of("solids");
    matte.retain(|trial| !["coated", "textile"].contains(&trial.kind));
    assert!(median(matte.iter().map(|trial| trial.mismatch)) <= 9.0);
    assert!(median(matte.iter().map(|trial| trial.volume_error.abs())) <= 5.0);

    // The rows that ship were fitted to all charts of their kind, and do at least about as well.
    for chart in &found.charts {
        let mut set = chart.solids.clone();
        set.use_process(chart.kind.parse().unwrap());
        let left_out = found.trials_of("solids").into_iter().find(|trial| trial.chart == chart.name).unwrap();
        assert!(chart.errors(&set)[1] <= left_out.mismatch + 1.5, "{}", chart.name);
        assert!(
            inkset::predict_amounts(&set, &[vec![0.0; set.inks().len()]])
                .unwrap()
                .basis
                .against_prints
                .is_some()
        );
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn fogra51_on_a_built_in_paper_has_the_volume_of_that_kinds_prints() {
    let (folder, charts) = (Folder::new(), kinds::Chart::all());
    solids_of(CMYK_PRINTS[0]).save(folder.path("solids.toml"), inkset::Overwrite::Refuse).unwrap();
    for (paper, kind) in [("Uncoated", "uncoated"), ("Newsprint", "newsprint")] {
        for source in ["solids.toml".into(), data(CMYK_PRINTS[0])] {
            let path = folder.path(&source);
            let mut set =
                InkSet::open(&[path], &ReadOptions::default().substrate(paper.to_string())).unwrap();
            set.use_process(kind.parse().unwrap());
            let errors = charts.iter().filter(|chart| chart.kind == kind).map(|chart| chart.errors(&set)[0]);
            let error = median(errors);
            assert!(error.abs() <= 15.0, "{source} on {paper}: {error}");
        }
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn on_textile_green_gains_more_than_red_and_real_tints_show_their_kind() {
    let mut inks = open(&data("conditions/textile/six-ink-solids.csv"));
    inks.use_process(Printing::Textile);
    let with = |ink: &str| lab_volume(&inks.select(&["Cyan", "Magenta", "Yellow", "Black", ink]).unwrap());
    assert!(with("Green") > with("Red"));
    for (path, printing, looks_like_dye) in [
        ("conditions/textile/six-ink.txt", Printing::Coated, true),
        ("conditions/uncoated/FOGRA44L.txt", Printing::Uncoated, false),
        ("conditions/newsprint/TR002.ti3", Printing::Newsprint, false),
        (CMYK_PRINTS[2], Printing::Coated, false),
    ] {
        let mut set = fitted(&chart(path)).set;
        set.use_process(printing);
        let warnings = set.warning_details();
        assert_eq!(
            warnings.iter().any(|warning| warning.kind() == "tints_look_like_dye"),
            looks_like_dye,
            "{path}"
        );
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn a_fitted_set_quotes_its_own_chart() {
    let folder = Folder::new();
    let fit = folder.json(&format!("fit \"{}\" -o press.toml", data("prints/five-ink.csv")));
    let basis = &folder.json("gamut press.toml")["basis"];
    assert_eq!(basis["against_prints"]["mismatch_percent"][1], fit["gamut"]["mismatch_percent"]);
    assert!(basis["next_step"].as_str().unwrap().contains("gaps"));
}
