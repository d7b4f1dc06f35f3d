//! Files that invite a wrong guess. Those in fixtures/guesses are invented; their colours are from sums at 1 nm.

use crate::support::press::{csv, modelled};
use crate::support::*;
use serde_json::Value;

const PAPER: [f64; 3] = [94.31, -0.16, 0.37];
const CYAN: [f64; 3] = [50.80, -14.55, -60.64];
const MAGENTA: [f64; 3] = [50.47, 66.84, -23.17];
const YELLOW: [f64; 3] = [88.95, -3.11, 95.07];
const BLACK: [f64; 3] = [13.92, -0.04, 0.10];
const THE_FIVE: [[f64; 3]; 5] = [PAPER, CYAN, MAGENTA, YELLOW, BLACK];
/// The cyan of the CxF, .qtx and JCAMP-DX files.
const OTHER_CYAN: [f64; 3] = [52.92, -32.11, -48.91];

/// A folder that holds all the fixtures.
fn guesses() -> Folder {
    let folder = Folder::new();
    for entry in std::fs::read_dir(repository("tests/fixtures/guesses")).unwrap().map(Result::unwrap) {
        folder.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    folder
}

fn lab(of: &Value) -> [f64; 3] {
    [0, 1, 2].map(|axis| number(&of["lab"][axis]))
}

fn warnings(result: &Value) -> Vec<&str> {
    result["warning_details"].as_array().unwrap().iter().map(|own| own["kind"].as_str().unwrap()).collect()
}

/// `colours` are those of the first samples.
#[track_caller]
fn reads(folder: &Folder, line: &str, count: usize, colours: &[[f64; 3]], kinds: &[&str]) -> Value {
    let found = folder.json(&format!("inspect {line}"));
    let samples = found["samples"].as_array().unwrap();
    assert_eq!((samples.len(), warnings(&found)), (count, kinds.to_vec()), "{line}");
    for (sample, &expected) in samples.iter().zip(colours) {
        assert!(distance(lab(sample), expected) < 0.3, "{line}: {sample}");
    }
    found
}

#[test]
fn each_kind_of_file_gives_its_samples_and_only_the_warnings_that_it_deserves() {
    const LAYER: &[&str] = &["colours_of_layers"];
    let folder = guesses();
    for name in ["inks.csv", "white-base-abs.xlsx", "flag-column.csv", "deviation-table.csv"] {
        reads(&folder, name, 5, &THE_FIVE, &[]);
    }
    reads(&folder, "rgb-chart-black.txt", 27, &[[3.16, 0.0, 0.0]], &[]);
    reads(&folder, "jcamp-peak-table.jdx", 1, &[YELLOW], &[]);
    reads(&folder, "heading-nm-a.csv", 1, &[[68.55, 40.58, -10.00]], LAYER);
    reads(&folder, "technique.csv", 1, &[[60.09, 72.05, -33.71]], LAYER);
    reads(&folder, "jcamp-variance.jdx", 1, &[[78.18, 44.09, 16.94]], &["other_units_left_out", LAYER[0]]);
    reads(&folder, "k-s-beside-r.csv", 1, &[CYAN], &[]);
    reads(&folder, "qtx-joined-lines.qtx", 2, &[CYAN, YELLOW], &[]);
    reads(&folder, "stale-tail.qtx", 5, &[], &["surplus_values_dropped"]);
    reads(&folder, "decimal-comma.jdx", 1, &[[58.62, -35.14, -52.19]], &[]);
    reads(&folder, "question-mark.jdx", 1, &[OTHER_CYAN], &[]);
    reads(&folder, "uv-noise.csv", 15, &[CYAN, MAGENTA, YELLOW], &[]);
    reads(&folder, "short-column.csv", 2, &[PAPER, CYAN], &["faulty_samples_left_out"]);
    reads(&folder, "id-first.csv", 1, &[YELLOW], &["quantity_guessed"]);
    reads(&folder, "hidden-sheet.ods", 5, &[[94.74, 0.0, 0.0], OTHER_CYAN], &[]);
    reads(&folder, "angles.cxf", 5, &[[94.74, 0.0, 0.0], OTHER_CYAN], &["several_angles"]);
    reads(&folder, "two-labs.cxf", 1, &[[45.0, -5.0, -45.0]], &[]);
    reads(&folder, "screen-targets.csv", 2, &[[52.59, -30.95, -3.29], [47.77, 38.96, 34.12]], &[]);
    assert_eq!(reads(&folder, "dose-row.xlsx", 12, &[MAGENTA], &[])["channels"], serde_json::json!([]));
    assert_eq!(
        reads(&folder, "maxrange.cxf", 5, &[], &[])["samples"][1]["amounts"],
        serde_json::json!([0.0, 100.0, 100.0])
    );
    assert_eq!(reads(&folder, "polarised.cxf --condition M3", 2, &[], &[])["samples"][0]["name"], "Yellow");
    let lights = reads(&folder, "inspect-lights.csv --model additive", 3, &[], &[]);
    assert!(distance(lab(&lights["samples"][0]), [58.2, 99.5, 100.3]) < 1.5);
}

#[test]
fn names_make_the_inks_that_a_person_would_see() {
    let folder = guesses();
    let inks = |name: &str| {
        Vec::from_iter(
            open(folder.path(name).to_str().unwrap()).inks().iter().map(|ink| ink.name().to_owned()),
        )
    };
    assert_eq!(inks("solid-beside-tint.csv"), ["Cyan", "Magenta", "Yellow", "Black"]);
    assert_eq!(inks("media-in-a-name.csv"), ["Cyan", "Magenta", "Mixed Media Yellow"]);
    assert_eq!(folder.json("inspect media-in-a-name.csv")["samples"][4]["amounts"][2], 100.0);
    assert_eq!(inks("batch-names.qtx")[..3], ["Cyan", "Cyan, Batch 1", "Magenta"]);
    let tint = folder.json("inspect solid-beside-tint.csv")["samples"][5].clone();
    let predicted = folder.json("predict solid-beside-tint.csv --amounts 50,0,0,0");
    assert!(distance(lab(&predicted["patches"][0]), lab(&tint)) < 0.05);

    // A stored set that took the tint for an ink keeps it.
    folder.write("stored.toml", "format = 1\nspectra = \"solid-beside-tint.csv\"\n[substrate]\nname = \"Paper\"\n[[ink]]\nname = \"Cyan 50%\"\n");
    assert!(distance(lab(&folder.json("inspect stored.toml")["samples"][1]), lab(&tint)) < 0.05);
}

#[test]
fn what_cannot_be_read_is_refused_as_what_it_is_and_without_useless_advice() {
    let folder = guesses();
    for (line, cause, useless) in [
        ("inspect error-cell.ods", "\"Yellow\" under \"570\" is \"#DIV/0!\"", "--"),
        ("inspect stated-emission.txt", "emission of a lamp", "--scale"),
        ("inspect bispectral.txt", "bispectral", "absorbance"),
        ("inspect lost-line.jdx", "line 13", "--"),
        ("inspect negative-xyz.csv", "is -1, which is no colour", "--"),
        ("inspect xtf.xtf", ".xtf", ".qtx"),
        ("inspect device-max-advice.txt", "no spectra, Lab values or ink amounts", "--"),
        ("gamut lights-by-colour.csv --model additive", "emission spectra", "reflectance"),
        ("gamut display-white.ti3", "`measured`", "fit"),
        ("inspect short-record.xls", "short-record.xls: the file seems to be damaged", "panicked"),
    ] {
        folder.refuses(line, &[cause]);
        assert!(!String::from_utf8_lossy(&folder.output(line).stderr).contains(useless), "{line}");
    }
}

#[test]
fn advice_helps_when_it_is_followed() {
    let folder = guesses();
    let inks = folder.read("inks.csv");
    folder.write("bytes.csv", "Cyan,Magenta\n0,255\n255,128\n");
    folder.write("deep.csv", "Cyan,Magenta\n0,1023\n1023,512\n");
    let values: Vec<String> = modelled()[1].1.iter().map(|value| (100.0 * value).to_string()).collect();
    let fields: Vec<String> = (38..=73).map(|band| format!("SPECTRAL_NM{band}0")).collect();
    folder.write(
        "norm.txt",
        format!(
            "SPECTRAL_NORM 1\nBEGIN_DATA_FORMAT\n{}\nEND_DATA_FORMAT\nBEGIN_DATA\n{}\nEND_DATA\n",
            fields.join(" "),
            values.join(" ")
        ),
    );
    for (line, advice, option) in [
        ("inspect bytes.csv", "solid is 255 in this file, set --device-max", "--device-max 255"),
        ("inspect deep.csv", "solid is 1023 in this file, set --device-max", "--device-max 1023"),
        ("inspect norm.txt", "--scale to percent", "--scale percent"),
        ("inspect inspect-lights.csv", "--model additive", "--model additive"),
        ("gamut narrow-leds.csv", "--model additive", "--model additive"),
        ("inspect stated-emission.txt", "--quantity", "--quantity reflectance"),
        ("inspect bispectral.txt", "--quantity to reflectance", "--quantity reflectance"),
        ("gamut uv-noise.csv", "--substrate", "--substrate Paper1 --ink Cyan1 --ink Magenta1 --ink Yellow1"),
    ] {
        folder.refuses(line, &[advice]);
        folder.run(&format!("{line} {option}"));
    }
    folder.run("predict inks.csv --amounts 100,0,0,0 --illuminant stated-emission.txt");
    // One slip is mended in the file, and by no option.
    folder.write("slip.csv", "Cyan,Magenta\n0,100\n150,50\n100,0\n");
    folder.write("counts.csv", inks.replace("Cyan,0.5695", "Cyan,5695"));
    for line in ["inspect slip.csv", "inspect counts.csv --scale fraction"] {
        let output = folder.output(line);
        assert!(
            !output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("--"),
            "{line}"
        );
    }
}

/// The five under `titles`, with each value changed, and perhaps with their colours.
fn rewritten(folder: &Folder, titles: &str, with_lab: bool, change: fn(f64) -> f64) -> String {
    let row = |(place, line): (usize, &str)| {
        let (name, values) = line.split_once(',').unwrap();
        let changed = values.split(',').map(|value| change(value.parse().unwrap()).to_string());
        let (values, colour) = match place {
            0 => (values.to_owned(), ",L*,a*,b*".to_owned()),
            _ => {
                (Vec::from_iter(changed).join(","), THE_FIVE[place - 1].map(|own| format!(",{own}")).concat())
            }
        };
        format!("{name}{},{values}\n", if with_lab { &colour } else { "" })
    };
    folder.write(
        "again.csv",
        titles.to_owned() + &String::from_iter(folder.read("inks.csv").lines().enumerate().map(row)),
    );
    "again.csv".into()
}

#[test]
fn stored_colours_outweigh_a_statement_and_a_statement_outweighs_the_shape() {
    let folder = guesses();
    let same: fn(f64) -> f64 = |value| value;
    let absorbance: fn(f64) -> f64 = |value| -value.log10();
    let five = |titles, with_lab, change, kinds| {
        reads(&folder, &rewritten(&folder, titles, with_lab, change), 5, &THE_FIVE, kinds)
    };
    five("Mode,Absorbance\n", true, same, &["quantity_disproved"]);
    five("", true, absorbance, &["colours_of_layers"]);
    five("Mode,Reflectance\n", true, |value| (1.0 - value).powi(2) / (2.0 * value), &["quantity_disproved"]);
    five("SPECTRAL_NORM,100\n", true, same, &[]);
    five("Y Mode,Abs\n", false, absorbance, &["colours_of_layers"]);
    for titles in
        ["WhiteBase=Abs\n", "White base,Abs\n", "Density mode,Abs\n", "Material type: ABS\n", "Absolute\n"]
    {
        five(titles, false, same, &[]);
    }
    folder
        .refuses(&format!("inspect {}", rewritten(&folder, "", false, absorbance)), &["\"Paper\" is black"]);
    let doubted = folder.json(&format!("inspect {}", rewritten(&folder, "Mode,Absorbance\n", false, same)));
    assert!(warnings(&doubted).contains(&"paper_reads_as_dark"), "{doubted}");
}

#[test]
fn a_guess_that_nothing_backs_is_told_in_every_command_until_the_user_or_another_file_settles_it() {
    let folder = guesses();
    folder.write("three.csv", folder.read("inks.csv").replace("Cyan", "Blue"));
    for name in ["arbitrary-units.jdx", "bare-absorbance.txt"] {
        for line in [
            format!("inspect {name}"),
            format!("predict {name} --substrate Coated --amounts 50"),
            format!("gamut three.csv {name}"),
            format!("match inks.csv --targets {name}"),
        ] {
            assert!(warnings(&folder.json(&line)).contains(&"quantity_guessed"), "{line}");
            assert!(
                !warnings(&folder.json(&format!("{line} --quantity reflectance")))
                    .contains(&"quantity_guessed")
            );
        }
    }
    for row in &modelled()[..4] {
        folder.write(&format!("lab/{}.csv", row.0), csv(std::slice::from_ref(row)));
    }
    assert_eq!(warnings(&folder.json("gamut lab")), [""; 0]);
}

#[test]
fn a_missing_amount_or_srgb_value_costs_only_its_own_row() {
    let folder = Folder::new();
    folder.write("chart.csv", "Name,CMY_C,CMY_M,CMY_Y,L*,a*,b*\nGrey,50,40,40,50,0,0\nRed,0,,100,47,68,48\n");
    reads(&folder, "chart.csv", 1, &[[50.0, 0.0, 0.0]], &["faulty_samples_left_out"]);
    folder.write("brand.csv", "Name,R,G,B\nRed,,30,40\nSky,90,160,220\n");
    let found = folder.json("match cmyk --targets brand.csv");
    assert!(found["warnings"].to_string().contains(r#"left out: \"Red\" (line 2"#), "{found}");
    folder.write("brand.csv", "Name,R,G,B\nRed,about 200,30,40\nSky,90,160,220\n");
    folder.refuses("match cmyk --targets brand.csv", &["line 2", "no sRGB colour"]);
}

#[test]
fn a_sample_that_was_not_measured_costs_only_itself() {
    let folder = guesses();
    let inks = folder.read("inks.csv");
    let without_magenta = [PAPER, CYAN, YELLOW, BLACK];
    for gap in ["", "NaN", "n/a"] {
        folder.write("gap.csv", inks.replace(",0.1862,", &format!(",{gap},")));
        let found = reads(&folder, "gap.csv", 4, &without_magenta, &["faulty_samples_left_out"]);
        assert!(found["warnings"][0].as_str().unwrap().contains("\"Magenta\" (line 4"));
        assert_eq!(warnings(&folder.json("gamut gap.csv"))[0], "faulty_samples_left_out");
    }
    folder.write("paper.csv", inks.replace(",0.8583,", ",,"));
    folder.refuses("gamut paper.csv", &["line 2", "\"Paper\" under \"450\" is missing"]);
    folder.write("xyz.csv", "Name,X,Y,Z\nGrey,17.76,18.42,15.20\nRed,-1,-1,-1\n");
    reads(&folder, "xyz.csv", 1, &[[50.0, 0.0, 0.0]], &["faulty_samples_left_out"]);
    folder.write("two.jdx", folder.read("lost-line.jdx") + &folder.read("question-mark.jdx"));
    reads(&folder, "two.jdx", 1, &[OTHER_CYAN], &["faulty_samples_left_out"]);
    folder.write("few.qtx", folder.read("qtx-joined-lines.qtx").replace("65.226, ", ""));
    reads(&folder, "few.qtx", 1, &[YELLOW], &["faulty_samples_left_out"]);
}

#[test]
fn displays_and_lamps_are_taken_on_their_own_white() {
    let folder = guesses();
    let volume = |line: &str| number(&folder.json(&format!("{line} --space lab"))["volume"]);
    folder.write("unsaid.txt", folder.read("display-candelas.txt").replace("DISPLAY_TYPE \"LCD\"\n", ""));
    for name in ["display-white.ti3", "display-candelas.txt", "unsaid.txt"] {
        assert!(percent_off(volume(&format!("measured {name}")), 833_213.0) < 1.0, "{name}");
    }
    assert_eq!(warnings(&folder.json("inspect unsaid.txt")), ["colours_on_own_white"]);
    assert!(percent_off(volume("gamut narrow-leds.csv --model additive"), 731_352.0) < 0.2);
    assert!(percent_off(volume("measured mch-signature.icc"), 421_132.0) < 0.1);

    let cyan_under =
        |lamp: &str| folder.json(&format!("predict inks.csv --amounts 100,0,0,0 --illuminant {lamp}"));
    for lamp in ["lamp-meter.csv", "side-notes.csv"] {
        assert!(distance(lab(&cyan_under(lamp)["patches"][0]), [45.86, -13.67, -69.97]) < 0.3, "{lamp}");
    }
    assert_eq!(warnings(&cyan_under("purple-lamp.csv")), ["coloured_illuminant"]);
}

#[test]
fn a_designers_red_green_and_blue_are_targets_and_a_bad_one_is_named() {
    let folder = guesses();
    folder.write("rgb.csv", "Name,R,G,B\nT1,42,140,130\nT2,180,83,58\n");
    for name in ["rgb.csv", "screen-targets.csv"] {
        let found = folder.json(&format!("match inks.csv --targets {name}"));
        let first = [0, 1, 2].map(|axis| number(&found["targets"][0]["target"][axis]));
        assert!(distance(first, [52.59, -30.95, -3.29]) < 0.3, "{name}");
    }
    folder.write("bad.csv", "Name,R,G,B\nT1,42,140,130\nT2,180,8e,58\n");
    folder.refuses("match inks.csv --targets bad.csv", &["line 3", "no sRGB colour"]);
}

#[test]
fn a_file_name_of_250_bytes_is_written() {
    let (folder, name) = (Folder::new(), "n".repeat(246) + ".csv");
    folder.run(&format!("patches cmyk --count 20 -o {name}"));
    folder.run(&format!("patches cmyk --count 30 -o {name} --force"));
    assert_eq!(folder.read(&name).lines().count(), 31);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn a_version_4_table_of_more_than_ten_million_values_is_read() {
    // Seven inks on nine nodes in eight bits. L* falls with the first ink alone, from 100 to 20.
    const NODES: usize = 9;
    let curves = |count: usize| b"curv\0\0\0\0\0\0\0\0".repeat(count);
    let [after, before, grid] = [32, 32 + 36, 32 + 36 + 84].map(u32::to_be_bytes);
    let mut table =
        [&b"mAB \0\0\0\0\x07\x03\0\0"[..], &after, &[0; 8], &grid, &before, &curves(3), &curves(7)].concat();
    table.extend([NODES as u8; 7].into_iter().chain([0; 9]).chain([1, 0, 0, 0]));
    for node in 0..NODES {
        table.extend([(255.0 - 25.5 * node as f64).round() as u8, 128, 128].repeat(NODES.pow(6)));
    }
    let mut bytes = vec![0; 144];
    let size = (table.len() as u32).to_be_bytes();
    for (offset, field) in [
        (8, &[4][..]),
        (12, b"prtr7CLRLab "),
        (36, b"acsp"),
        (128, b"\0\0\0\x01A2B1\0\0\0\x90"),
        (140, &size),
    ] {
        bytes[offset..][..field.len()].copy_from_slice(field);
    }
    bytes.extend(table);
    let chart = inkset::Measurements::from_bytes("large.icc", &bytes, &Default::default()).unwrap();
    for sample in &chart.samples {
        assert!(
            distance(sample.lab.unwrap().0, [100.0 - 0.8 * sample.amounts[0], 0.0, 0.0]) < 0.3,
            "{sample:?}"
        );
    }
}
