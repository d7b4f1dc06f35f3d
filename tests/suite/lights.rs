//! The additive model.

use crate::support::press::{csv, joined, wavelengths};
use crate::support::prints::lab_volume;
use crate::support::terminal::Terminal;
use crate::support::zonohedron::{exact_volume, led_spectra, leds};
use crate::support::*;

const LAMP: &str = "leds.csv --model additive";

fn folder_with(count: usize) -> Folder {
    let folder = Folder::new();
    folder.write("leds.csv", csv(&led_spectra(count)));
    folder
}

#[test]
fn the_gamut_of_lights_is_their_zonohedron() {
    for count in [3, 4, 7, 12] {
        let (found, exact) = (lab_volume(&leds(count)), exact_volume(&leds(count)));
        assert!(percent_off(found, exact) < 0.3, "{count}: {found} against {exact}");
    }
}

#[test]
#[ignore = "needs the real measurements"]
fn real_emitters_give_their_exact_volumes() {
    for (file, exact) in [("ten-leds", 1_258_180.0), ("projector", 1_104_040.0)] {
        let source = data(&format!("emitters/{file}.csv"));
        let found = Folder::new().json(&format!("gamut \"{source}\" --model additive --space lab"));
        assert!(percent_off(number(&found["volume"]), exact) < 0.3, "{file}: {}", found["volume"]);
    }
}

#[test]
fn an_even_spectrum_is_white_e_in_any_unit_and_half_of_it_has_half_the_luminance() {
    let folder = Folder::new();
    for unit in [1e-12, 1.0, 6e4] {
        let third = |name: &str, bands: std::ops::Range<usize>| {
            (name.to_owned(), (0..36).map(|band| if bands.contains(&band) { unit } else { 0.0 }).collect())
        };
        folder.write("leds.csv", csv(&[third("Blue", 0..12), third("Green", 12..21), third("Red", 21..36)]));
        let found = folder.json(&format!("predict {LAMP} --amounts 50,50,50"));
        let white = &found["basis"]["white"];
        assert!((0..2).all(|axis| (number(&white["xy"][axis]) - 1.0 / 3.0).abs() < 2e-4), "{white}");
        assert!((number(&found["patches"][0]["lab"][0]) - 76.069).abs() < 1e-3, "{found}");
        assert!(number(&folder.json(&format!("gamut {LAMP} --segments 16"))["volume"]) > 5e5);
    }
}

#[test]
fn a_line_between_two_bands_keeps_its_power() {
    // Lasers of equal power, scanned at 1 nm. CIE 1931 gives them these chromaticities.
    let folder = Folder::new();
    let laser =
        |nm: i32| format!("{nm} nm laser,{}\n", joined((380..=780).map(|own| i32::from(own == nm)), ","));
    folder.write(
        "leds.csv",
        format!("name,{}\n{}", joined(380..=780, ","), [465, 535, 635].map(laser).concat()),
    );
    let found = folder.json(&format!("predict {LAMP} --amounts 0,100,0"));
    let xyz = [0, 1, 2].map(|axis| number(&found["patches"][0]["xyz"][axis]));
    let [x, y, _] = xyz.map(|value| value / xyz.iter().sum::<f64>());
    assert!((x - 0.1929).abs() < 0.005 && (y - 0.7816).abs() < 0.005, "{x} {y}");
    assert!((xyz[1] - 100.0 * 0.9149 / (0.0739 + 0.9149 + 0.2170)).abs() < 0.5, "{xyz:?}");
}

#[test]
#[ignore = "slow"]
fn each_job_takes_lights_and_a_subset_is_judged_on_its_own_white() {
    let folder = folder_with(6);
    let best = folder.json(&format!("optimize {LAMP} --size 4 --space lab -o best.toml"));
    let all = leds(6);
    let subsets = (0..64u32).filter(|bits| bits.count_ones() == 4).map(|bits| {
        let names: Vec<&str> =
            (0..6).filter(|light| bits >> light & 1 == 1).map(|light| all.inks()[light].name()).collect();
        exact_volume(&all.select(&names).unwrap())
    });
    assert!(percent_off(number(&best["sets"][0]["volume"]), subsets.fold(0.0, f64::max)) < 0.3);
    assert!(best["library_volume"].is_null() && best["basis"]["process"] == "lights");
    let stored = folder.json("gamut best.toml --space lab");
    assert!(percent_off(number(&stored["volume"]), number(&best["sets"][0]["volume"])) < 0.03);
    assert_eq!(stored["basis"]["white"], best["basis"]["white"]);
    assert_eq!(folder.json("order best.toml")["orders"], 24);
    assert_eq!(folder.json("verify best.toml --steps 20")["passed"], true);
    folder.run("patches best.toml --count 40 -o patches.csv");
    assert_eq!(folder.json("match best.toml --targets patches.csv")["coverage"], 1.0);
    assert!(number(&folder.json("match best.toml --targets colorchecker")["coverage"]) > 0.8);
    let compared = folder.json("compare leds.csv srgb --model additive");
    assert_eq!(compared["a"]["volume"], folder.json(&format!("gamut {LAMP}"))["volume"]);
    assert_eq!(compared["b"]["volume"], folder.json("measured srgb")["volume"]);
    folder.run("report best.toml -o report.html");
    assert!(folder.read("report.html").contains("all at full"));
}

#[test]
fn lights_and_inks_are_never_taken_for_each_other() {
    let folder = folder_with(4);
    folder.write("inks.csv", csv(&crate::support::press::modelled()[..5]));
    folder.write("lamp.toml", "format = 1\nmodel = \"additive\"\nspectra = \"leds.csv\"\n");
    folder.write(
        "red.csv",
        csv(&[1, 2, 3].map(|band| {
            (
                format!("Red {band}"),
                wavelengths().iter().map(|&nm| f64::from(nm == 690.0 + 10.0 * f64::from(band))).collect(),
            )
        })),
    );
    folder.run("predict lamp.toml --amounts 10,20,30,40 -o mixed.csv");
    for (line, said) in [
        ("gamut leds.csv", "--model additive"),
        ("gamut cmyk --model additive", "\"Cyan\" is an ink"),
        ("gamut inks.csv --model additive", "seems to hold prints"),
        ("gamut lamp.toml --process halftone", "is a light"),
        ("gamut lamp.toml --substrate Coated", "no substrate"),
        ("gamut lamp.toml cmyk", "is an ink"),
        ("gamut red.csv --model additive", "too far from white"),
        ("measured mixed.csv", "emission"),
        ("profile lamp.toml -o lamp.icc", "these are lights"),
        ("design lamp.toml", "these are lights"),
    ] {
        folder.refuses(line, &[said]);
    }
}

#[test]
#[cfg(unix)]
fn the_workbench_shows_lights_and_saves_them() {
    let folder = folder_with(4);
    let mut terminal = Terminal::start(&folder, LAMP, [120, 36], &[]);
    terminal
        .shows("additive")
        .shows("Volume")
        .keys("ms")
        .shows("Save the set")
        .keys("lamp\r")
        .shows("Saved")
        .keys("q")
        .ends_restored();
    assert_eq!(folder.json("gamut lamp.toml")["volume"], folder.json(&format!("gamut {LAMP}"))["volume"]);
}

#[test]
fn lights_that_add_up_to_purple_do_not_win_by_the_chroma_that_it_gives_them() {
    let led = |(name, peak, width): (&str, f64, f64)| {
        (name.to_owned(), wavelengths().iter().map(|nm| (-((nm - peak) / width).powi(2)).exp()).collect())
    };
    let leds = [
        ("Violet", 433., 25.),
        ("Blue", 478., 20.),
        ("Green", 535., 20.),
        ("Red", 641., 15.),
        ("Royal", 450., 20.),
    ];
    let folder = Folder::new();
    folder.write("leds.csv", csv(&leds.map(led)));
    let found = folder.json(&format!("optimize {LAMP} --size 3"));
    let inks = found["sets"][0]["inks"].to_string();
    assert!(inks.contains("Green") && inks.contains("Red"), "{inks}");
    let purple = folder.json(&format!("optimize {LAMP} --size 3 --exclude Green --exclude Royal"));
    assert!(purple["warnings"].to_string().contains("x 0.216"), "{}", purple["warnings"]);
}
