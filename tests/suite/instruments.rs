//! What was measured, under which condition, and the files of the lab's other instruments.

use crate::reading::{mutated, zipped};
use crate::support::press::{csv, joined, modelled, wavelengths};
use crate::support::*;
use inkset::{Condition, InkSet, Inspection, Measurements, Quantity, ReadOptions};
use rand::SeedableRng;

type Colour = (&'static str, [f64; 3]);

/// By colour-science, for D50 and 2°.
const FIVE: [Colour; 5] = [
    ("Paper", [94.78, 0.0, 0.0]),
    ("Cyan", [58.62, -35.14, -52.19]),
    ("Magenta", [49.96, 70.47, -22.97]),
    ("Yellow", [88.99, -1.78, 94.58]),
    ("Black", [17.97, 0.0, 0.0]),
];
const CYAN: [f64; 3] = FIVE[1].1;

fn inspected_with(path: &str, options: &ReadOptions) -> Inspection {
    inkset::inspect(&Measurements::open(path, options).unwrap(), &Default::default()).unwrap()
}

fn inspected(path: &str) -> Inspection {
    inspected_with(path, &ReadOptions::default())
}

fn under(condition: Condition) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.condition = Some(condition);
    options
}

fn decision<'a>(found: &'a Inspection, topic: &str) -> &'a str {
    found.decisions.iter().find(|(own, _)| *own == topic).map_or("", |(_, text)| text)
}

#[track_caller]
fn assert_colours(found: &Inspection, expected: &[Colour]) {
    let read: Vec<(&str, [f64; 3])> =
        found.samples.iter().map(|own| (&*own.name, own.lab.unwrap().0)).collect();
    let is_right =
        |(own, right): (&(&str, [f64; 3]), &Colour)| own.0 == right.0 && distance(own.1, right.1) < 0.25;
    assert!(read.len() == expected.len() && read.iter().zip(expected).all(is_right), "{read:.2?}");
}

fn text_of(name: &str) -> String {
    std::fs::read_to_string(case(name)).unwrap()
}

/// Cyan's transmittance at each nm from 380 to 780 by 5.
fn cyan_scan() -> Vec<(f64, f64)> {
    let point = |line: &str| {
        line.split_once(',').and_then(|(nm, value)| Some((nm.parse().ok()?, value.parse().ok()?)))
    };
    text_of("transmittance.csv")
        .lines()
        .rev()
        .filter_map(point)
        .map(|(nm, value): (f64, f64)| (nm, value / 100.0))
        .collect()
}

#[test]
fn every_layout_gives_the_five_and_their_names() {
    for name in ["ks.csv", "r-and-ks.csv", "micrometres.csv", "wavelength-pairs.csv", "inks.xls", "inks.ods"]
    {
        let found = inspected(&case(name));
        assert_colours(&found, &FIVE);
        assert!(found.channels.is_empty() && found.warnings.is_empty(), "{name}: {:?}", found.warnings);
    }
    let mut options = ReadOptions::default();
    options.quantity = Some(Quantity::KOverS);
    let found = inspected_with(&case("r-and-ks.csv"), &options);
    assert_colours(&found, &FIVE);
    assert!(decision(&found, "quantity").starts_with("K/S"));
}

#[test]
fn a_lone_scan_has_its_colour_its_name_and_its_quantity() {
    for (file, name, quantity) in [
        ("absorbance-one.txt", "Cyan", Quantity::Absorbance),
        ("absorbance.jdx", "Cyan", Quantity::Absorbance),
        ("transmittance.csv", "transmittance", Quantity::Transmittance),
        ("wavelengths-from-178.txt", "Cyan", Quantity::Reflectance),
        ("wavelengths-from-178-heading.txt", "Cyan", Quantity::Reflectance),
        ("log-after-table.csv", "Cyan", Quantity::Reflectance),
        ("counts-and-reflectance.txt", "counts-and-reflectance", Quantity::Reflectance),
        ("nul-padded.ttt", "nul-padded", Quantity::Reflectance),
    ] {
        let found = inspected(&case(file));
        assert_colours(&found, &[(name, CYAN)]);
        let is_a_layer = quantity != Quantity::Reflectance;
        assert_eq!(
            (found.samples[0].quantity, found.warnings.len()),
            (Some(quantity), usize::from(is_a_layer)),
            "{file}"
        );
        assert_eq!(decision(&found, "quantity").contains("layer"), is_a_layer);
    }
    assert_colours(&inspected(&case("mean-and-std.csv")), &[("0", CYAN), ("1", [61.13, -35.34, -49.67])]);
}

/// Cyan in other instruments' ways, with the name that it must get.
fn other_scans() -> Vec<(&'static str, String)> {
    let lines = |line: &dyn Fn(f64, f64) -> String| {
        joined(cyan_scan().into_iter().map(|(nm, own)| line(nm, own)), "\n")
    };
    let absorbance = lines(&|nm, own| format!("{nm}\t{}", -own.log10()));
    let each_ten = || cyan_scan().into_iter().step_by(2);
    let percent = |gap: &str| joined(each_ten().skip(2).take(31).map(|(_, own)| 100.0 * own), gap);
    let whole: Vec<i64> = cyan_scan().iter().map(|point| (1e4 * point.1).round() as i64).collect();
    let difference = |pair: &[i64]| {
        let digits = (pair[1] - pair[0]).abs().to_string();
        let letters = if pair[1] < pair[0] { "%jklmnopqr" } else { "%JKLMNOPQR" };
        format!("{}{}", &letters[usize::from(digits.as_bytes()[0] - b'0')..][..1], &digits[1..])
    };
    let compressed = |from: usize| {
        format!(
            "{} {}{}",
            380 + 5 * from,
            whole[from],
            joined(whole[from..=from + 40].windows(2).map(difference), "")
        )
    };
    vec![
        (
            "Cyan",
            format!(
                "TITLE\tCyan\nXUNITS\tNANOMETERS\nYUNITS\tABSORBANCE\nFIRSTX\t380\nXYDATA\n{absorbance}\n"
            ),
        ),
        ("Cyan", format!("PE UV  SUBTECH\nCyan.Sample.Raw.asc\n#GR\nnm\nA\n1.0\n#DATA\n{absorbance}\n")),
        ("Cyan", format!("Å,Cyan\n{}", lines(&|nm, own| format!("{},{own}", 10.0 * nm)))),
        (
            "scan",
            format!(
                "W\tD\tR\tS\tP\n{}",
                lines(&|nm, own| format!("{nm}\t900\t1900\t{}\t{}", 900.0 + 1e3 * own, 100.0 * own))
            ),
        ),
        (
            "scan",
            format!(
                "nm;Sample;Dark;Reference\n{}",
                lines(&|nm, own| format!("{nm};{};50;4050", 50.0 + 4e3 * own))
            ),
        ),
        (
            "Cyan",
            format!(
                "nm,Cyan Abs,Cyan %T\n{}",
                lines(&|nm, own| format!("{nm},{},{}", -own.log10(), 100.0 * own))
            ),
        ),
        (
            "Cyan",
            format!(
                "Name,{}\nCyan,{}",
                joined(each_ten().map(|(nm, _)| format!("A{nm}")), ","),
                joined(each_ten().map(|(_, own)| -own.log10()), ",")
            ),
        ),
        (
            "Cyan",
            format!(
                "##TITLE=Cyan\n##JCAMP-DX=4.24\n##XUNITS=NANOMETERS\n##YUNITS=TRANSMITTANCE\n##YFACTOR=0.0001\n##FIRSTX=380\n\
             ##LASTX=780\n##NPOINTS=81\n##XYDATA=(X++(Y..Y))\n{}\n{}\n##END=\n",
                compressed(0),
                compressed(40)
            ),
        ),
        (
            "Cyan",
            format!(
                "[STANDARD_DATA 0]\nSTD_NAME=Cyan\nSTD_REFLPOINTS=31,\nSTD_REFLINTERVAL=10,\nSTD_REFLLOW=400,\nSTD_R={},\n",
                percent(",\n")
            ),
        ),
        (
            "Cyan",
            format!(
                "[FILE INFO]\nANGLE=45\n[STANDARD]\nNAME=Cyan\n[MEASUREMENT]\nANGL=45 {}\n",
                percent(" ")
            ),
        ),
    ]
}

#[test]
fn other_instruments_ways_give_the_same_cyan() {
    let folder = Folder::new();
    for (name, text) in other_scans() {
        let found = inspected(folder.write("scan.txt", &text).to_str().unwrap());
        println!("{}", &text[..text.floor_char_boundary(60)]);
        assert_colours(&found, &[(name, CYAN)]);
    }
    let long =
        |name: &'static str| cyan_scan().into_iter().map(move |(nm, own)| format!("{name},{nm},{own}"));
    let tidy = format!("Sample,Wavelength,Reflectance\n{}", joined(long("One").chain(long("Two")), "\n"));
    assert_colours(
        &inspected(folder.write("long.csv", tidy).to_str().unwrap()),
        &[("One", CYAN), ("Two", CYAN)],
    );
}

#[test]
fn layers_become_inks_on_a_named_substrate_and_results_say_so() {
    let (folder, dyes) = (Folder::new(), case("absorbance-dyes.csv"));
    folder.refuses(&format!("gamut \"{dyes}\""), &["layer", "--substrate"]);
    let found = folder
        .json(&format!("optimize \"{dyes}\" --substrate Coated --process premixed --size 3 -o set.toml"));
    assert_eq!(found["sets"][0]["inks"], serde_json::json!(["Cyan", "Magenta", "Yellow"]));
    assert!(folder.run("predict set.toml --amounts 0,0,0").contains("computed from transmittance"));
    // The file has an absorbance of 0.0661 at 390 nm.
    let saved = open(folder.path("set.toml").to_str().unwrap());
    let expected = 0.005 + (saved.substrate().values()[1] - 0.005) * 10f64.powf(-2.0 * 0.0661);
    assert!((saved.inks()[0].solid().values()[1] - expected).abs() < 1e-12);
    folder.write("dyes.csv", text_of("absorbance-dyes.csv"));
    let paper = format!("[substrate]\nname = \"Coated\"\nfile = {:?}", repository("spectra/substrates.csv"));
    let by_label = folder.write(
        "named.toml",
        format!("format = 1\nspectra = \"dyes.csv\"\n{paper}\n[[ink]]\nname = \"Cyan Abs\""),
    );
    assert_eq!(open(by_label.to_str().unwrap()).inks()[0].solid(), saved.inks()[0].solid());
}

#[test]
fn what_is_no_reflectance_is_refused_by_name_and_what_looks_inverted_is_asked_about() {
    let folder = Folder::new();
    let scan = joined(cyan_scan().into_iter().map(|(nm, own)| format!("{nm},{own}")), "\n");
    for unit in ["PB15 (mm-1/(mg/g))", "Counts", "Molar extinction coefficient", "Irradiance"] {
        folder.write("scan.csv", format!("nm,{unit}\n{scan}"));
        folder.refuses("inspect scan.csv", &[unit.rsplit(' ').next().unwrap(), "--quantity"]);
    }
    assert!(folder.run("inspect scan.csv --quantity transmittance").contains("transmittance (as asked)"));
    folder.write("bare.csv", text_of("ks.csv").replace(" K/S", ""));
    folder.refuses("gamut bare.csv", &["\"Paper\" is black", "--quantity"]);
    let asked = folder.json("inspect bare.csv --quantity ks");
    assert!((number(&asked["samples"][3]["lab"][2]) - FIVE[3].1[2]).abs() < 0.25);
    folder.write(
        "set.toml",
        "format = 1\nspectra = \"bare.csv\"\nquantity = \"ks\"\n[substrate]\nname = \"Paper\"",
    );
    assert!((number(&folder.json("inspect set.toml")["samples"][3]["lab"][2]) - FIVE[3].1[2]).abs() < 0.25);
    let dye = wavelengths().into_iter().map(|nm| format!("{nm},{}", (-((nm - 560.0) / 50.0).powi(2)).exp()));
    folder.write("dye.csv", joined(dye, "\n"));
    folder.refuses("inspect dye.csv", &["far red", "--quantity"]);
    let by_wavenumber = wavelengths().into_iter().map(|nm| format!("{:.0},0.5", 1e7 / nm));
    folder.write("axis.csv", format!("x,y\n{}", joined(by_wavenumber, "\n")));
    folder.refuses("inspect axis.csv", &["axis of a scan"]);
    for (name, bytes, format) in [
        ("a.pdf", &b"%PDF-1.4\n"[..], "a PDF"),
        ("a.sp", b"PEPE2D constant interval\0\x01", "PerkinElmer"),
        ("a.spc", b"\x00\x4b\x01\x02\x00\x03", ".spc"),
        ("a.ProcSpec", &zipped(&[("ps.xml".into(), "<a/>".into())]), "ProcSpec"),
    ] {
        folder.write(name, bytes);
        folder.refuses(&format!("inspect {name}"), &[format, "export"]);
    }
}

#[test]
fn one_condition_of_several_is_read_and_all_are_named() {
    let (folder, chart) = (Folder::new(), case("two-conditions.mxf"));
    for (options, used, paper) in
        [(ReadOptions::default(), "M0", [94.89, 1.29, -4.24]), (under(Condition::M2), "M2", FIVE[0].1)]
    {
        let found = inspected_with(&chart, &options);
        assert!(found.samples.len() == 6 && found.channels == ["Cyan", "Magenta", "Yellow", "Black"]);
        assert!(
            found.samples[0].amounts == [0.0; 4] && distance(found.samples[0].lab.unwrap().0, paper) < 0.05
        );
        assert_eq!([decision(&found, "condition"), decision(&found, "conditions held")], [used, "M0, M2"]);
    }
    folder.refuses(&format!("inspect \"{chart}\" --condition M1"), &["M0, M2", "no M1"]);
    let sphere = inspected(&case("sci-sce.csv"));
    assert_colours(&sphere, &FIVE);
    assert!(sphere.warnings[0].contains("SCI, SCE") && sphere.warnings[0].contains("`condition`"));
    assert!(inspected_with(&case("sci-sce.csv"), &under(Condition::Sci)).samples[4].lab.unwrap().0[0] > 30.0);
    assert!(open(&case("mixed-filters")).warnings()[0].contains("M1 in"));

    // Readings that are near enough to pass for repeats: by their names, in two tables, and in two files.
    let flat = |name: &str, level: f64| (name.to_owned(), vec![level; 36]);
    let table = |condition: &str, level: f64| {
        let (fields, values) =
            (joined(wavelengths().iter().map(|nm| format!("nm{nm}")), " "), joined([level; 36], " "));
        format!(
            "MEASUREMENT_SOURCE \"MeasurementCondition={condition}\"\nBEGIN_DATA_FORMAT\nSAMPLE_NAME {fields}\n\
             END_DATA_FORMAT\nBEGIN_DATA\nPaper {values}\nGrey {}\nEND_DATA\n",
            joined([0.3; 36], " ")
        )
    };
    let named = [flat("Paper M0", 0.8), flat("Paper M1", 0.82), flat("Grey M0", 0.3), flat("Grey M1", 0.3)];
    folder.write("names.csv", csv(&named));
    folder.write("tables.txt", table("M0", 0.8) + &table("M1", 0.82));
    folder.write("files/a.txt", table("M0", 0.8));
    folder.write("files/b.txt", table("M1", 0.82));
    for source in ["names.csv", "tables.txt", "files"] {
        let paper = |options: &ReadOptions| {
            InkSet::open(&[folder.path(source)], options).unwrap().substrate().values()[9]
        };
        assert_eq!([paper(&ReadOptions::default()), paper(&under(Condition::M1))], [0.8, 0.82], "{source}");
    }
}

#[test]
fn stated_lights_scales_and_ink_names_are_honoured() {
    for (name, light) in
        [("f12.txt", "F12"), ("tl84.cxf", "TL84"), ("source-a.txt", "A"), ("illuminant-a.ti3", "A")]
    {
        assert!(inspected(&case(name)).warnings.concat().contains(&format!("are for {light}, 2°")), "{name}");
    }
    // Argyll gives this as its ALAB.
    assert!(
        distance(
            inspected(&case("illuminant-a.ti3")).samples[2].lab.unwrap().0,
            [59.3033, -55.3286, -56.9621]
        ) < 0.01
    );
    let lightness = |name: &str| {
        inspected(&case(name)).samples.iter().map(|own| own.lab.unwrap().0[0]).collect::<Vec<_>>()
    };
    assert_eq!(["dark.ti3", "pct.txt"].map(|name| lightness(name)[0].round()), [9.0, 8.0]);
    assert_eq!(
        inspected(&case("plus-colors.txt")).channels,
        ["Cyan", "Magenta", "Yellow", "Black", "Orange", "Green"]
    );
    let stale = Folder::new();
    let renamed = stale.write("stale.txt", text_of("plus-colors.txt").replace("Green|", "Red|"));
    assert!(inspected(renamed.to_str().unwrap()).warnings[0].contains("\"Red\" has another colour"));
    // 79 at 34°.
    assert_colours(&inspected(&case("lch.cxf")), &[("Red", [48.0, 65.49, 44.18])]);
    assert_colours(
        &inspected(&case("comment.txt")),
        &[("1", [48.0, 66.0, 44.0]), ("2", [30.0, 20.0, -50.0])],
    );
    assert_eq!(decision(&inspected(&case("substrate.cxf")), "substrate"), "Board 300");
    for name in ["x4-nameref.cxf", "x4-grey.cxf"] {
        assert!(distance(lightness(name).try_into().unwrap(), [95.16, 82.75, 75.02]) < 0.05, "{name}");
    }
}

#[test]
fn workbooks_keep_merged_cells_dates_and_hidden_sheets() {
    let merged = open(&case("merged.xlsx"));
    assert!(merged.inks().len() == 3 && merged.inks().iter().all(|ink| ink.tints().len() == 1));
    assert!(inspected(&case("date.xlsx")).samples.iter().any(|sample| sample.name == "2026-03-01"));
    assert!(inspected(&case("hidden.xlsx")).warnings[0].contains("hidden \"Inks\""));
    let folder = Folder::new();
    let opened = open(folder.write("merged.ods", ods(&merged_content())).to_str().unwrap());
    assert_eq!((opened.inks()[0].name(), opened.inks()[0].tints().len()), ("A & B", 1));
    let cell = r#"<table-cell value="1" number-columns-repeated="16000"/>"#;
    folder.write(
        "bomb.ods",
        ods(&format!(r#"<table><table-row number-rows-repeated="999999">{cell}</table-row></table>"#)),
    );
    folder.refuses("inspect bomb.ods", &["limit"]);
}

fn ods(content: &str) -> Vec<u8> {
    zipped(&[("content.xml".into(), content.into())])
}

/// A paper, and an ink whose name is merged over its tint and its solid.
fn merged_content() -> String {
    let text = |text: &str| format!("<table-cell><p>{text}</p></table-cell>");
    let flat = |value: f64| format!(r#"<table-cell value="{value}" number-columns-repeated="36"/>"#);
    let name = r#"<table-cell number-rows-spanned="2"><p>A <span>&amp;</span> B</p></table-cell>"#;
    let rows = [
        text("Name") + &text("Tint") + &joined(wavelengths().iter().map(|nm| text(&nm.to_string())), ""),
        text("Paper") + &text("0") + &flat(0.8),
        name.to_owned() + &text("50") + &flat(0.4),
        "<covered-table-cell/>".to_owned() + &text("100") + &flat(0.1),
    ];
    format!(
        r#"<table name="Inks">{}</table>"#,
        joined(rows.map(|row| format!("<table-row>{row}</table-row>")), "")
    )
}

#[test]
fn a_picture_whose_colours_are_not_stated_gets_a_warning() {
    let warned = |name: &str| {
        let said = Folder::new().output(&format!("measured \"{}\" --descriptor convex-hull", case(name)));
        assert!(said.status.success(), "{name}");
        String::from_utf8_lossy(&said.stderr).contains("taken as sRGB")
    };
    assert_eq!(
        ["cicp-p3.png", "chrm-adobe.png", "cmyk.jpg", "srgb-v4.png"].map(warned),
        [false, false, true, false]
    );
}

#[test]
#[ignore = "slow"]
fn no_mutation_makes_an_instruments_reader_panic_or_yield_what_is_not_a_number() {
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(5);
    let mut files: Vec<_> = std::fs::read_dir(case("")).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    let mut seeds: Vec<Vec<u8>> = files.iter().filter_map(|file| std::fs::read(file).ok()).collect();
    seeds.extend(other_scans().into_iter().map(|(_, text)| text.into_bytes()));
    seeds.extend([csv(&modelled()[..3]).into_bytes(), Vec::new()]);
    let old_workbook = std::fs::read(case("inks.xls")).unwrap();
    let mut options = ReadOptions::default();
    options.substrate = Some("Coated".into());
    let mut accepted = 0;
    // The program ends on a panic, so one that the library catches counts too.
    static HAS_PANICKED: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        HAS_PANICKED.store(true, std::sync::atomic::Ordering::Relaxed);
        report(panic);
    }));
    for round in 0..8000 {
        let bytes = match &seeds[round % seeds.len()] {
            // A binary file whose length changes is refused at once, so its bytes are changed in place.
            _ if round % 4 == 0 => overwritten(&old_workbook, &mut rng),
            // Damage inside an archive must get past its checksums.
            seed if seed.is_empty() => {
                ods(&String::from_utf8_lossy(&mutated(merged_content().as_bytes(), &mut rng)))
            }
            seed => mutated(seed, &mut rng),
        };
        if let Ok(file) = Measurements::from_bytes("file.dat", &bytes, &options) {
            let samples =
                inkset::inspect(&file, &Default::default()).map(|found| found.samples).unwrap_or_default();
            assert!(
                samples.iter().flat_map(|sample| sample.lab).flat_map(|lab| lab.0).all(f64::is_finite),
                "round {round}"
            );
            accepted += 1;
            let inks = InkSet::from_bytes("file.dat", &bytes, &options)
                .map(|set| set.opacities())
                .unwrap_or_default();
            assert!(inks.iter().all(|ink| ink.contrast_ratio.is_finite()), "round {round}");
        }
    }
    assert!(!HAS_PANICKED.load(std::sync::atomic::Ordering::Relaxed));
    assert!((800..7200).contains(&accepted), "{accepted} mutants were accepted");
}

fn overwritten(original: &[u8], rng: &mut impl rand::Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..rng.random_range(1..6) {
        bytes[rng.random_range(0..original.len())] = [0, 1, 0xff, rng.random()][rng.random_range(0..4)];
    }
    bytes
}

#[test]
#[ignore = "needs the real measurements"]
fn real_instruments_files() {
    let file = |name: &str| data(&format!("instruments/{name}"));
    assert_colours(&inspected(&file("cary-dye.csv")), &[("sample1", [84.4, -29.7, -19.9])]);
    assert_colours(&inspected(&file("perkinelmer.asc")), &[("F4-P3HT 1-10 0,5 mgml", [94.3, 3.4, -3.1])]);
    for (name, samples, first) in [
        ("i1profiler.mxf", 680, "Target1"),
        ("datacolor.qtx", 3, "Blue Nylon 33445"),
        ("xrite.mif", 11, "G7-B-1-w"),
        ("cary-filters.csv", 2, "600LP"),
        ("oceanview.txt", 1, "kco_Splice17_005"),
        ("ocean-comma.jdx", 1, "ocean-comma"),
        ("avantes.txt", 1, "avantes"),
        ("seven-ink-chart.txt", 3024, "A1"),
    ] {
        let found = inspected(&file(name));
        assert_eq!((found.samples.len(), &*found.samples[0].name), (samples, first));
    }
    Folder::new().refuses(&format!("inspect \"{}\"", file("pigments-absorption.csv")), &["mm-1"]);
}

#[test]
fn a_note_below_the_table_does_not_hide_its_conditions() {
    let folder = Folder::new();
    let plain = std::fs::read_to_string(case("sci-sce.csv")).unwrap();
    folder.write("noted.csv", format!("{}\nChecked on Monday\n", plain.trim_end()));
    let original = folder.json(&format!("inspect \"{}\"", case("sci-sce.csv")));
    assert_eq!(folder.json("inspect noted.csv")["samples"], original["samples"]);
}
