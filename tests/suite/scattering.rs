//! Whites, opaque inks and dark substrates: the two-constant model, and parts that sum to 100 %.

use crate::support::dense_search::dense_volume;
use crate::support::paints::*;
use crate::support::press::{csv, joined, modelled, wavelengths};
use crate::support::*;
use inkset::ndarray::Array2;
use inkset::{Ink, InkSet, Model, Predictor, Space, Spectrum};
use rand::{Rng, SeedableRng};
use serde_json::Value;

const WHITE: f64 = 0.82;
const BLACK: f64 = 0.05;

fn spectrum(values: &[f64]) -> Spectrum {
    Spectrum::new(&wavelengths(), values).unwrap()
}

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(number).collect()
}

/// Rows of (name, background, spectrum): the bare card and each paint's solid.
fn drawdowns(paints: &[Paint]) -> Vec<(&'static str, &'static str, Vec<f64>)> {
    let mut rows = Vec::new();
    for (under, ground) in [("white", WHITE), ("black", BLACK)] {
        rows.push(("Paper", under, vec![ground; 36]));
        rows.extend(
            paints.chunks(1).map(|paint| (paint[0].name, under, mixed(paint, &[100.0], ground, 0.0))),
        );
    }
    rows
}

fn with_column(paints: &[Paint]) -> String {
    let row = |(name, under, values): (_, _, Vec<f64>)| format!("{name},{under},{}", joined(values, ","));
    let rows = joined(drawdowns(paints).into_iter().map(row), "\n");
    format!("Name,Background,{}\n{rows}\n", joined(wavelengths(), ","))
}

fn as_cxf(paints: &[Paint]) -> String {
    let (mut objects, mut spots) = (String::new(), String::new());
    for paint in paints.chunks(1) {
        let name = paint[0].name;
        spots += &format!(r#"<SpotInkCharacterisation SpotInkName="{name}">"#);
        for (under, ground) in [("Substrate", WHITE), ("Black", BLACK)] {
            spots += &format!(r#"<MeasurementSet Background="{under}">"#);
            for level in [0.0, 100.0] {
                let (id, values) = (format!("{name}{under}{level}"), mixed(paint, &[level], ground, 0.0));
                objects += &format!(
                    r#"<Object Name="{id}" Id="{id}"><ReflectanceSpectrum ColorSpecification="s">{}"#,
                    joined(values, " ")
                );
                objects += "</ReflectanceSpectrum></Object>";
                spots += &format!(r#"<Measurement TintLevel="{level}" ObjectRef="{id}"/>"#);
            }
            spots += "</MeasurementSet>";
        }
        spots += "</SpotInkCharacterisation>";
    }
    let grid =
        r#"<ColorSpecification Id="s"><WavelengthRange StartWL="380" Increment="10"/></ColorSpecification>"#;
    format!("<CxF>{objects}{grid}{spots}</CxF>")
}

fn assert_recovered(found: &[f64], truth: &[f64], within: f64) {
    let is_near = |(found, truth): (&f64, &f64)| (found - truth).abs() < within * (truth + 0.02);
    assert!(found.len() == 36 && found.iter().zip(truth).all(is_near), "{found:?}\nis not\n{truth:?}");
}

#[test]
fn k_and_s_are_recovered_from_drawdowns_however_they_are_written() {
    let (folder, paints) = (Folder::new(), paints(0.9));
    let named: Vec<_> = drawdowns(&paints)
        .into_iter()
        .map(|(name, under, values)| (format!("{name} over {under}"), values))
        .collect();
    folder.write("column.csv", with_column(&paints));
    folder.write("names.csv", csv(&named));
    folder.write("spot.cxf", as_cxf(&paints));
    for row in &named {
        folder.write(&format!("folder/{}.csv", row.0), csv(std::slice::from_ref(row)));
    }
    for source in ["column.csv", "names.csv", "spot.cxf", "folder"] {
        let found = folder.json(&format!("inspect {source} --model two-constant"));
        assert_eq!(found["warnings"], serde_json::json!([]), "{source}");
        for paint in &paints {
            let ink =
                found["samples"].as_array().unwrap().iter().find(|ink| ink["name"] == paint.name).unwrap();
            assert_recovered(&numbers(&ink["absorption"]), &paint.absorption, 1e-5);
            assert_recovered(&numbers(&ink["scattering"]), &paint.scattering, 1e-5);
        }
    }
    let over_black = "predict column.csv --model two-constant --substrate black --amounts 40,30,0,5";
    let found = numbers(&folder.json(over_black)["patches"][0]["reflectance"]);
    assert_recovered(&found, &mixed(&paints, &[40.0, 30.0, 0.0, 5.0], BLACK, 0.0), 1e-5);
    // The white is nearly flat, so its Y is about its reflectance at 555 nm.
    let [over_black, over_white] = [BLACK, WHITE].map(|ground| mixed(&paints, &[100.0], ground, 0.0)[18]);
    let opacity = number(&folder.json("inspect column.csv")["opacity"][0]["contrast_ratio"]);
    assert!((opacity - over_black / over_white).abs() < 0.003);
    folder.write("grey.csv", with_column(&paints).replace("Cyan,black", "Cyan,grey"));
    folder.refuses("inspect grey.csv", &["line 11", "\"grey\"", "black or white"]);
}

#[test]
fn where_a_colour_hides_its_scattering_is_that_of_the_other_bands() {
    let (folder, mut paints) = (Folder::new(), paints(12.0));
    paints.iter_mut().for_each(|paint| paint.scattering = vec![paint.scattering[0]; 36]);
    let set = open(folder.write("dense.csv", with_column(&paints)).to_str().unwrap());
    for (found, paint) in set.opacities().iter().zip(&paints) {
        assert_recovered(&found.scattering, &paint.scattering, 1e-4);
        assert_recovered(&found.absorption, &paint.absorption, 1e-4);
    }
}

#[test]
fn what_readings_cannot_tell_is_assumed_and_said() {
    let (folder, mut paints) = (Folder::new(), paints(0.9));
    (paints[0].absorption, paints[0].scattering) = (vec![2.0; 36], vec![300.0; 36]);
    let rows = with_column(&paints);
    folder.write("inks.csv", joined(rows.lines().filter(|row| !row.starts_with("Cyan,black")), "\n"));
    let found = folder.json("predict inks.csv --model two-constant --amounts 100,0,0,0 --amounts 0,0,0,100");
    let warnings = found["warnings"].to_string();
    for part in
        ["White: it hides", "a thinner layer", "Cyan: one reading", "over black", "--chart calibration"]
    {
        assert!(warnings.contains(part), "{part}: {warnings}");
    }
    let assumed: Vec<bool> = (0..4).map(|ink| found["basis"]["opacity"][ink]["assumed"] == true).collect();
    assert_eq!(assumed, [true, false, false, true]);
    for (patch, ink) in [(0, 0), (1, 3)] {
        let measured = mixed(&paints[ink..], &[100.0], WHITE, 0.0);
        assert_recovered(&numbers(&found["patches"][patch]["reflectance"]), &measured, 1e-6);
    }
}

#[test]
fn white_on_kraft_is_warned_of_and_two_constants_keep_it_no_lighter_than_the_white() {
    let (folder, file) = (Folder::new(), case("white-on-kraft.csv"));
    let mixture =
        |model: &str| folder.json(&format!("predict \"{file}\" --amounts 100,100,0,0 --model {model}"));
    for model in ["single-constant", "film"] {
        let warnings = mixture(model)["warnings"].to_string();
        assert!(warnings.contains("White, Opaque Yellow") && warnings.contains("--model two-constant"));
    }
    assert!(number(&mixture("two-constant")["patches"][0]["lab"][0]) < 93.9);
    // Neither a brightener in an ink nor an uneven sheet is a white.
    let mut rows = modelled()[..4].to_vec();
    let glow = |band: usize| if (4..10).contains(&band) { 0.15 } else { 0.03 };
    rows[0].1 = vec![0.8; 36];
    rows[1].1 = (0..36).map(|band| 0.8 + glow(band)).collect();
    assert!(
        !open(folder.write("bright.csv", csv(&rows)).to_str().unwrap())
            .warnings()
            .concat()
            .contains("lighter")
    );
}

#[test]
fn no_mixture_is_lighter_than_the_lightest_of_its_ground_and_its_inks_at_full_hiding() {
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(0);
    for _ in 0..40 {
        let mut curve = |range: std::ops::Range<f64>| -> Vec<f64> {
            (0..36).map(|_| 10f64.powf(rng.random_range(range.clone()))).collect()
        };
        let ground = curve(-1.9..0.06);
        let inks = ["a", "b", "c"].map(|name| (name, curve(-3.0..2.0), curve(-3.0..2.0)));
        let unread = inks.iter().map(|ink| Ink::new(ink.0, spectrum(&ground))).collect();
        let mut set = InkSet::new("random", spectrum(&ground), unread).unwrap();
        set.set_model(Model::TwoConstant);
        inks.iter().for_each(|(name, k, s)| set.set_constants(name, k, s).unwrap());
        let recipe = [(); 3].map(|()| 100.0 * rng.random::<f64>().powi(3));
        let found = Predictor::new(&set, Space::Lab).unwrap().reflectance(&recipe).unwrap();
        for (band, &found) in found.values().iter().enumerate() {
            let hiding = inks.iter().map(|(_, k, s)| textbook(1e9 * k[band], 1e9 * s[band], 0.5, 0.0));
            assert!((0.0..=hiding.fold(ground[band], f64::max) + 1e-9).contains(&found));
        }
    }
}

#[test]
fn constants_are_given_inline_and_saved_with_the_drawdowns() {
    let folder = Folder::new();
    let text = "format = 1\n[two_constant]\nsurface = 0.04\n[substrate]\nstart = 400\nstep = 20\n".to_owned()
        + &format!("reflectance = {:?}\n", [0.3; 16])
        + "[[ink]]\nname = \"White\"\nabsorption = 0.05\nscattering = 8\nstrength = 0.5\n";
    folder.write("white.toml", &text);
    let found = folder.json("predict white.toml --amounts 50");
    assert_eq!(found["basis"]["model"], "two-constant");
    assert_recovered(
        &numbers(&found["patches"][0]["reflectance"]),
        &[textbook(0.0125, 2.0, 0.3, 0.04); 36],
        1e-9,
    );
    for (from, to, parts) in [
        ("scattering = 8\n", "", ["line 10", "needs `scattering`"]),
        ("scattering = 8", "scattering = -8", ["line 11", "not -8"]),
        ("0.05", "[1, 2]", ["line 10", "2 values"]),
    ] {
        folder.write("bad.toml", text.replace(from, to));
        folder.refuses("inspect bad.toml", &parts);
    }
    for mut set in [open("opaque"), open(folder.path("white.toml").to_str().unwrap())] {
        set.limits.sum_to_100 = true;
        set.save(folder.path("saved.toml"), inkset::Overwrite::Replace).unwrap();
        assert_eq!(open(folder.path("saved.toml").to_str().unwrap()), set);
    }
}

#[test]
fn the_calibration_chart_gives_a_fit_that_finds_k_and_s() {
    const K1: f64 = 0.04;
    let (folder, paints) = (Folder::new(), paints(8.0));
    folder.write("solids.csv", joined(with_column(&paints).lines().take(6), "\n"));
    for extension in ["csv", "txt", "cxf", "json"] {
        folder
            .run(&format!("patches solids.csv --model two-constant --chart calibration -o list.{extension}"));
        let read = folder.json(&format!("inspect list.{extension}"));
        assert!(read["samples"][2]["background"] == "white" && read["samples"][3]["background"] == "black");
    }
    folder
        .refuses("patches solids.csv --model two-constant --chart calibration -o list.ti1", &["over black"]);
    let row = |patch: &Value| {
        let (amounts, under) = (numbers(&patch["amounts"]), patch["background"].as_str().unwrap());
        let values = mixed(&paints, &amounts, if under == "black" { BLACK } else { WHITE }, K1);
        format!("{},{under},{}", joined(amounts, ","), joined(values, ","))
    };
    let rows = joined(folder.json("inspect list.csv")["samples"].as_array().unwrap().iter().map(row), "\n");
    folder.write(
        "chart.csv",
        format!("White,Yellow,Magenta,Cyan,Background,{}\n{rows}", joined(wavelengths(), ",")),
    );
    let fit = folder.json("fit chart.csv -o fitted.toml");
    assert!(fit["model"] == "two-constant" && number(&fit["delta_e00"]) < 0.1, "{fit}");
    let set = open(folder.path("fitted.toml").to_str().unwrap());
    assert_eq!(set.parameters()[0], ("surface", K1));
    for (found, paint) in set.opacities().iter().zip(&paints) {
        assert_recovered(&found.absorption, &paint.absorption, 0.05);
        assert_recovered(&found.scattering, &paint.scattering, 0.1);
    }
    assert!(number(&folder.json("predict fitted.toml --patches chart.csv")["delta_e00"]["max"]) < 0.3);
}

#[test]
fn parts_that_must_sum_to_100_do_so_in_every_result() {
    let folder = Folder::new();
    let set = "opaque --sum-to-100 --ink White --ink Cyan --ink Magenta --ink Yellow";
    let is_whole = |recipe: &Value| (numbers(&recipe["amounts"]).iter().sum::<f64>() - 100.0).abs() < 1e-9;
    let list = folder.json(&format!("patches {set} --count 40 -o list.csv"));
    assert!(list["patches"].as_array().unwrap()[1..].iter().all(is_whole));
    folder.run(&format!("predict {set} --amounts 70,10,0,20 --amounts 97,1,2,0 -o targets.csv"));
    let matched = folder.json(&format!("match {set} --targets targets.csv --tolerance 0.05"));
    assert!(matched["coverage"] == 1.0 && matched["targets"].as_array().unwrap().iter().all(is_whole));
    assert!(
        folder.json(&format!("predict {set} --amounts 50,10,0,0"))["warnings"].to_string().contains("limits")
    );
    folder.refuses("gamut opaque --sum-to-100 --max-inks 3", &["no volume", "four"]);
    folder.refuses("gamut opaque --sum-to-100 --ink-limit 80", &["cannot sum"]);
}

#[test]
#[ignore = "slow"]
fn the_boundary_holds_with_a_white_on_any_ground() {
    let folder = Folder::new();
    for options in ["--substrate Coated", "", "--substrate Black", "--sum-to-100", "--ink-limit 150"] {
        assert_eq!(folder.json(&format!("verify opaque --steps 10 {options}"))["passed"], true, "{options}");
    }
    let on_kraft = open("opaque");
    let predictor = Predictor::new(&on_kraft, Space::Jab).unwrap();
    let colours = |recipes: &[Vec<f64>]| {
        let recipes = Array2::from_shape_vec((recipes.len(), 8), recipes.concat()).unwrap();
        let colours = predictor.colours(recipes.view()).unwrap();
        colours.rows().into_iter().map(|row| [row[0], row[1], row[2]]).collect()
    };
    let (refined, dense) = (volume(&on_kraft), dense_volume(&colours, 8, 800.0, 192, 150));
    assert!(percent_off(refined, dense) < 0.3, "{refined} against {dense}");
}

#[test]
#[ignore = "slow"]
fn white_earns_its_place_on_kraft_and_not_on_white() {
    let has_white = |substrate: &str| {
        let found = Folder::new().json(&format!("optimize opaque --size 5 --substrate {substrate}"));
        found["sets"][0]["inks"].as_array().unwrap().contains(&"White".into())
    };
    assert_eq!(["Kraft", "Black", "Coated"].map(has_white), [true, true, false]);
}

#[test]
#[ignore = "needs the real measurements"]
fn real_paint_mixtures_that_the_fit_did_not_see() {
    let watercolour = watercolour_error(0);
    assert!(watercolour <= 2.6, "{watercolour}");
    let oil = oil_paint_errors(|place| place % 5);
    assert!(oil.iter().all(|&error| error <= 3.6), "{oil:?}");
}
