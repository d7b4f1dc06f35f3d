//! The same spectra in every form that people save them in.

use crate::support::press::{Named, csv, joined, modelled, wavelengths};
use crate::support::*;
use inkset::{InkSet, Measurements, ReadOptions};
use rand::{Rng, SeedableRng};
use std::io::Write;

fn inks() -> Vec<Named> {
    let mut rows = modelled()[..5].to_vec();
    rows[1].0 = "Türkis 2".into();
    rows
}

fn in_percent(rows: &[Named]) -> Vec<Named> {
    rows.iter()
        .map(|(name, values)| {
            (name.clone(), values.iter().map(|value| (value * 1e6).round() / 1e4).collect())
        })
        .collect()
}

fn in_columns(rows: &[Named]) -> String {
    let line = |band: usize| {
        format!("{},{}\n", wavelengths()[band], joined(rows.iter().map(|row| row.1[band]), ","))
    };
    format!(
        "Wavelength (nm),{}\n{}",
        joined(rows.iter().map(|row| &row.0), ","),
        (0..36).rev().map(line).collect::<String>()
    )
}

fn cgats(rows: &[Named], head: &str, band: &str) -> String {
    let fields = joined(wavelengths().iter().map(|nm| band.replace("{}", &nm.to_string())), "\t");
    let data: String = (1..)
        .zip(rows)
        .map(|(id, (name, values))| format!("{id}\t\"{name}\"\t{}\n", joined(values, "\t")))
        .collect();
    format!(
        "{head}\nBEGIN_DATA_FORMAT\nSAMPLE_ID\tSAMPLE_NAME\t{fields}\nEND_DATA_FORMAT\n\
            NUMBER_OF_SETS {}\nBEGIN_DATA\n{data}END_DATA\n",
        rows.len()
    )
}

fn cxf(rows: &[Named], custom: &str) -> String {
    let object = |(id, (name, values)): (usize, &Named)| {
        let spectrum = format!(
            r#"<x:ReflectanceSpectrum ColorSpecification="s" StartWL="380">{}</x:ReflectanceSpectrum>"#,
            joined(values, " ")
        );
        format!(
            "<x:Object Id=\"o{id}\" Name=\"{name}\" ObjectType=\"Standard\">\
            <x:ColorValues>{spectrum}</x:ColorValues></x:Object>\n"
        )
    };
    format!(
        r#"<?xml version="1.0"?><x:CxF xmlns:x="http://colorexchangeformat.com/CxF3-core"><x:Resources><x:ObjectCollection>{}</x:ObjectCollection>
        <x:ColorSpecification Id="s"><x:WavelengthRange StartWL="380" Increment="10"/></x:ColorSpecification></x:Resources>{custom}</x:CxF>"#,
        rows.iter().enumerate().map(object).collect::<String>()
    )
}

/// A workbook with a sheet for each CSV text.
fn xlsx(sheets: &[&str]) -> Vec<u8> {
    let cell = |cell: &str| {
        if cell.parse::<f64>().is_ok() {
            format!("<c><v>{cell}</v></c>")
        } else {
            format!("<c t=\"inlineStr\"><is><t>{}</t></is></c>", cell.trim_matches('"'))
        }
    };
    let sheet = |text: &str| {
        text.lines()
            .map(|line| format!("<row>{}</row>", line.split(',').map(cell).collect::<String>()))
            .collect::<String>()
    };
    let each = |template: &str| {
        (0..sheets.len()).map(|index| template.replace("{}", &index.to_string())).collect::<String>()
    };
    let relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut parts = vec![
        (
            "_rels/.rels".to_owned(),
            format!(
                r#"<Relationships><Relationship Id="w" Type="{relations}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
            ),
        ),
        (
            "xl/workbook.xml".into(),
            format!(
                r#"<workbook xmlns:r="{relations}"><sheets>{}</sheets></workbook>"#,
                each(r#"<sheet name="Sheet{}" r:id="r{}"/>"#)
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels".into(),
            format!(
                "<Relationships>{}</Relationships>",
                each(&format!(
                    r#"<Relationship Id="r{{}}" Type="{relations}/worksheet" Target="worksheets/sheet{{}}.xml"/>"#
                ))
            ),
        ),
    ];
    parts.extend(sheets.iter().enumerate().map(|(index, text)| {
        (
            format!("xl/worksheets/sheet{index}.xml"),
            format!("<worksheet><sheetData>{}</sheetData></worksheet>", sheet(text)),
        )
    }));
    zipped(&parts)
}

pub fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Text in each encoding and with each kind of line end.
fn encoded(text: &str) -> Vec<Vec<u8>> {
    let wide = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let latin = text.chars().map(|c| c as u8).collect();
    let plain = [
        text.into(),
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', "\n\n"),
        text.trim_end().into(),
    ];
    plain
        .map(String::into_bytes)
        .into_iter()
        .chain([
            wide(u16::to_le_bytes, "\u{feff}"),
            wide(u16::to_be_bytes, "\u{feff}"),
            wide(u16::to_le_bytes, ""),
            latin,
        ])
        .collect()
}

fn forms() -> Vec<String> {
    let (rows, clean) = (inks(), csv(&inks()));
    let european = |text: &str| text.replace(',', ";").replace('.', ",");
    let signed = joined(
        csv(&in_percent(&rows)).lines().enumerate().map(|(index, line)| {
            if index == 0 { line.into() } else { line.replace(',', "%,").replacen("%,", ",", 1) + "%" }
        }),
        "\n",
    );
    let pairs: Vec<Named> = rows
        .iter()
        .map(|(name, values)| {
            (
                name.clone(),
                wavelengths().into_iter().zip(values).flat_map(|(nm, &value)| [nm, value]).collect(),
            )
        })
        .collect();
    let tabbed = cgats(&rows, "CGATS.17", "nm{}");
    vec![
        clean.replace(',', "\t"),
        format!("sep=;\n{}", european(&clean)),
        format!("Ink lab, 2024\n,,,\nBatch,512\n{}Measured on Monday\n", clean.replacen("name", "NAME", 1)),
        clean.replace(',', ", "),
        csv(&in_percent(&rows)),
        european(&signed),
        in_columns(&rows),
        joined(
            in_columns(&rows)
                .lines()
                .map(|line| line.split_once(',').map(|(nm, rest)| format!("{rest},{nm}")).unwrap()),
            "\n",
        ),
        format!("Drawdowns\n{}", european(&in_columns(&in_percent(&rows)))),
        tabbed.replace('\t', " "),
        tabbed.replace('"', "").replace('\n', "\t\t\t\n").replace('.', ","),
        tabbed.replace('"', "\"\"\""),
        tabbed.replace('\t', ";").replace('\n', ";;\n"),
        tabbed.replace("DATA", "data").replace("SAMPLE", "sample").replace("SETS 5", "SETS 9"),
        cgats(&in_percent(&rows), "CTI3\nSPECTRAL_NORM \"100.0\"", "SPEC_{}"),
        cgats(&rows, "# no identifier", "R_{}"),
        cgats(&pairs, "ISO28178", "SPECTRAL_NM\tSPECTRAL_DEC"),
        cxf(&rows, ""),
        clean,
    ]
}

#[track_caller]
fn assert_holds(found: &Measurements, rows: &[Named], form: &str) {
    assert_eq!(found.samples.len(), rows.len(), "{form}");
    for (sample, (name, values)) in found.samples.iter().zip(rows) {
        assert_eq!(&sample.name, name, "{form}");
        assert!(
            sample.spectrum.unwrap().values().iter().zip(values).all(|(a, b)| (a - b).abs() < 1e-9),
            "{form}"
        );
    }
}

#[test]
fn every_form_in_every_encoding_gives_the_clean_values() {
    let folder = Folder::new();
    let workbooks = [xlsx(&["Notes only", &csv(&inks())]), xlsx(&[&in_columns(&in_percent(&inks()))])];
    for bytes in forms().iter().flat_map(|form| encoded(form)).chain(workbooks) {
        let form: String = String::from_utf8_lossy(&bytes).chars().take(600).collect();
        let found = Measurements::open(folder.write("inks.dat", bytes), &ReadOptions::default());
        assert_holds(&found.unwrap_or_else(|error| panic!("{error}\n{form}")), &inks(), &form);
    }
}

#[test]
fn a_set_file_reads_the_same_however_it_was_saved() {
    let folder = Folder::new();
    folder.write("data/inks.csv", csv(&inks()));
    let clean = "format = 1\nspectra = 'data/inks.csv'\nmodel = \"film\"\n[substrate]\n\
            name = \"Paper\"\n[limits]\nink_limit = 250.5\n[[ink]]\nname = \"Türkis 2\"\n";
    let typed = clean
        .replace("250.5", "\"250,5 %\"")
        .replace("model = \"film", "Model = \"FILM")
        .replace("data/", "data\\");
    let read = |bytes: &[u8]| {
        let set = InkSet::open(&[folder.write("set.toml", bytes)], &ReadOptions::default()).unwrap();
        (
            set.inks().to_vec(),
            set.limits,
            inkset::predict_amounts(&set, &[vec![40.0]]).unwrap().patches[0].lab,
        )
    };
    assert_eq!(read(clean.as_bytes()).1.ink_limit, Some(250.5));
    encoded(clean)
        .into_iter()
        .chain(encoded(&typed))
        .for_each(|bytes| assert_eq!(read(&bytes), read(clean.as_bytes())));
}

#[test]
fn a_library_may_be_one_file_several_or_a_folder_in_which_the_black_follows_its_neighbours() {
    let (folder, mut rows) = (Folder::new(), inks());
    rows[4].1 = vec![0.009; 36];
    folder.write("all.csv", csv(&rows));
    folder.write("first.csv", csv(&rows[..3]));
    folder.write("second.txt", cgats(&rows[3..], "CGATS.17\nFILTER M2", "nm{}"));
    for (name, values) in in_percent(&rows) {
        folder.write(&format!("each/{name}.csv"), in_columns(&[("Reflectance".into(), values)]));
    }
    let darkest = |source: &str| {
        folder.json(&format!("predict {source} --ink \"Türkis 2\" --ink Black --amounts 50,50"))["patches"][0]
            ["lab"]
            .to_string()[..12]
            .to_owned()
    };
    assert_eq!([darkest("first.csv second.txt"), darkest("each")], [darkest("all.csv"), darkest("all.csv")]);
    folder.write(
        "first.txt",
        cgats(&rows[..3], "CGATS.17\nMEASUREMENT_SOURCE \"MeasurementCondition=M1\"", "nm{}"),
    );
    assert!(
        folder.json("inspect first.txt second.txt")["warnings"][0]
            .as_str()
            .unwrap()
            .contains("conditions are mixed")
    );
}

#[test]
fn what_is_ambiguous_names_the_option_that_settles_it() {
    let folder = Folder::new();
    folder.write("dark.csv", csv(&[("Sample".into(), vec![1.6; 36])]));
    folder.refuses("inspect dark.csv", &["black in percent", "--scale"]);
    assert!(
        (number(&folder.json("inspect dark.csv --scale percent")["samples"][0]["lab"][0]) - 13.23).abs()
            < 0.01
    );
    folder.write("two.xlsx", xlsx(&[&csv(&inks()), &csv(&inks()[..2])]));
    folder.refuses("inspect two.xlsx", &["Sheet0, Sheet1", "--sheet"]);
    assert_eq!(folder.json("inspect two.xlsx --sheet Sheet1")["samples"].as_array().unwrap().len(), 2);
    folder.write("bytes.csv", "CMYK_C,CMYK_M,CMYK_Y,CMYK_K\n255,51,0,0\n");
    folder.refuses("inspect bytes.csv", &["line 2", "--device-max"]);
    assert_eq!(folder.json("inspect bytes.csv --device-max 255")["samples"][0]["amounts"][1], 20.0);
    folder.write(
        "ten.txt",
        "CGATS.17\nOBSERVER \"10\"\nBEGIN_DATA_FORMAT\nLAB_L LAB_A LAB_B\n\
            END_DATA_FORMAT\nBEGIN_DATA\n50 0 0\nEND_DATA\n",
    );
    assert!(folder.json("inspect ten.txt")["warnings"][0].as_str().unwrap().contains("for D50, 10°"));
}

#[test]
fn tint_ramps_come_from_cxf_x4_and_from_a_file_named_by_percentages() {
    let (folder, rows) = (Folder::new(), inks());
    let half: Vec<f64> =
        rows[0].1.iter().zip(&rows[2].1).map(|(paper, solid)| (paper + solid) / 2.0).collect();
    let ramp = [("0".to_owned(), rows[0].1.clone()), ("40".into(), half), ("100".into(), rows[2].1.clone())];
    let tints = r#"<Measurement TintLevel="0" ObjectRef="o0"/><Measurement TintLevel="40" ObjectRef="o1"/><Measurement TintLevel="100" ObjectRef="o2"/>"#;
    let on_black = r#"<MeasurementSet Background="Process Black"><Measurement TintLevel="100" ObjectRef="o3"/></MeasurementSet>"#;
    let custom = format!(
        r#"<SpotInkCharacterization SpotInkName="Rose"><MeasurementSet Background="Substrate">{tints}</MeasurementSet>{on_black}</SpotInkCharacterization>"#
    );
    folder.write("spot.cxf", cxf(&[&ramp[..], &rows[4..]].concat(), &custom));
    folder.write("Rose.csv", csv(&ramp));
    for file in ["spot.cxf", "Rose.csv"] {
        let found = folder.json(&format!("predict {file} --patches Rose.csv"));
        assert!(
            found["inks"][0] == "Rose"
                && found["patches"][1]["amounts"][0] == 40.0
                && number(&found["delta_e00"]["max"]) < 0.01,
            "{found}"
        );
    }
}

#[test]
fn an_illuminant_may_be_an_argyll_spectrum() {
    let folder = Folder::new();
    let fields = joined((36..=78).map(|band| format!("SPEC_{band}0")), " ");
    folder.write(
        "flat.sp",
        format!(
            "SPECT\nBEGIN_DATA_FORMAT\n{fields}\nEND_DATA_FORMAT\nBEGIN_DATA\n{}\nEND_DATA\n",
            "730.5 ".repeat(43)
        ),
    );
    let white = |light: &str| {
        number(
            &folder.json(&format!("predict cmyk --amounts 0,0,0,0 --illuminant {light}"))["patches"][0]["xyz"]
                [2],
        )
    };
    assert!((white("flat.sp") - white("E")).abs() < 1e-9 && (white("E") - white("D50")).abs() > 10.0);
}

#[test]
fn input_past_the_limits_and_bombs_are_refused_by_name() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge.csv")).unwrap().set_len(65 << 20).unwrap();
    folder.write("long.csv", format!("L,a,b\n{}", "50,0,0\n".repeat(200_001)));
    folder.write("wide.csv", "1,".repeat(20_000));
    folder.write(
        "library.csv",
        csv(&(0..5002)
            .map(|index| (if index == 0 { "Paper".into() } else { format!("Ink {index}") }, vec![0.5; 36]))
            .collect::<Vec<_>>()),
    );
    folder.write(
        "entities.cxf",
        r#"<?xml version="1.0"?><!DOCTYPE CxF [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><CxF>&b;</CxF>"#,
    );
    folder.write("deep.cxf", format!("<CxF>{}", "<a>".repeat(200_000)));
    folder.write("deep.json", format!("{{\"x\":{}", "[".repeat(200_000)));
    folder.write("deep.toml", format!("format = 1\nname = {}", "[".repeat(200_000)));
    let mut bomb = zipped(&[("xl/workbook.xml".into(), " ".repeat(100_000))]);
    let entry = bomb.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    for (name, declared) in [("bomb.xlsx", 3u32 << 30), ("liar.xlsx", 10)] {
        bomb[entry + 24..entry + 28].copy_from_slice(&declared.to_le_bytes());
        folder.write(name, &bomb);
    }
    for (file, part) in [
        ("huge.csv", "64 MB"),
        ("long.csv", "200,000 rows"),
        ("wide.csv", "16,384 columns"),
        ("library.csv", "5,000 inks"),
        ("entities.cxf", "DOCTYPE"),
        ("deep.cxf", "nested"),
        ("deep.json", "not a patch list"),
        ("deep.toml", "not valid TOML"),
        ("bomb.xlsx", "256 MB unpacked"),
        ("liar.xlsx", "workbook"),
    ] {
        folder.refuses(&format!("gamut {file}"), &[file, part]);
    }
}

pub fn mutated(original: &[u8], rng: &mut impl Rng) -> Vec<u8> {
    const WORDS: [&str; 16] = [
        "\"",
        "\n",
        ",",
        "\t",
        "%",
        "-",
        "1e308",
        "0",
        "ü",
        "<",
        "END_DATA",
        "BEGIN_DATA_FORMAT\n",
        "#",
        "=",
        "[",
        "nan",
    ];
    let mut bytes = original.to_vec();
    for _ in 0..rng.random_range(1..4) {
        let start = rng.random_range(0..=bytes.len());
        let end = (start + [0, 1, 5, 60, 5000][rng.random_range(0..5)]).min(bytes.len());
        let new = match rng.random_range(0..4) {
            0 => vec![rng.random()],
            1 => bytes[start..end].repeat(2),
            2 => Vec::new(),
            _ => WORDS[rng.random_range(0..WORDS.len())].into(),
        };
        bytes.splice(start..end, new);
    }
    bytes
}

#[test]
#[ignore = "slow"]
fn no_mutation_makes_a_reader_panic_or_yield_what_is_not_a_number() {
    let (folder, mut rng) = (Folder::new(), rand_xoshiro::SplitMix64::seed_from_u64(3));
    let mut seeds: Vec<(&str, Vec<u8>)> =
        forms().into_iter().map(|form| ("file.dat", form.into_bytes())).collect();
    for name in ["list.json", "list.ti1", "list.cxf", "list.txt"] {
        folder.run(&format!("patches cmyk --count 13 -o {name}"));
        seeds.push((name, folder.read(name).into()));
    }
    seeds.extend([
        ("set.toml", std::fs::read(repository("tests/fixtures/format-1.toml")).unwrap()),
        ("file.xlsx", xlsx(&[&csv(&inks())])),
    ]);
    let mut accepted = 0;
    for round in 0..4000 {
        let (name, original) = &seeds[round % seeds.len()];
        // Damage inside a workbook must get past the archive's checksums to reach its reader.
        let inside = |rng: &mut _| xlsx(&[&String::from_utf8_lossy(&mutated(csv(&inks()).as_bytes(), rng))]);
        let bytes =
            if *name == "file.xlsx" && rng.random() { inside(&mut rng) } else { mutated(original, &mut rng) };
        let path = folder.write(name, bytes);
        if let Ok(file) = Measurements::open(&path, &ReadOptions::default()) {
            let samples = inkset::inspect(&file, &Default::default()).unwrap().samples;
            assert!(
                samples.iter().flat_map(|sample| sample.lab).flat_map(|lab| lab.0).all(f64::is_finite),
                "round {round}"
            );
        }
        if let Ok(set) = InkSet::open(&[&path], &ReadOptions::default()) {
            let patches = inkset::predict_amounts(&set, &[vec![30.0; set.inks().len()]])
                .map(|found| found.patches)
                .unwrap_or_default();
            assert!(patches.iter().flat_map(|patch| patch.jab.0).all(f64::is_finite), "round {round}");
            accepted += 1;
        }
    }
    assert!((200..3000).contains(&accepted), "{accepted} mutants were accepted");
}

/// A chart of paper, solids, tints and one overprint, under the given headings, with `extra` after the
/// amounts.
fn chart(headings: &str, extra: &str) -> String {
    let rows = inks();
    let mix = |amounts: [f64; 3]| {
        (0..36)
            .map(|band| {
                (0..3).fold(rows[0].1[band], |r, ink| {
                    r * (rows[ink + 1].1[band] / rows[0].1[band]).powf(amounts[ink] / 100.0)
                })
            })
            .collect::<Vec<_>>()
    };
    let alone = (0..9).map(|index| {
        std::array::from_fn(|ink| if ink == index / 3 { [25.0, 50.0, 100.0][index % 3] } else { 0.0 })
    });
    let patches = [[0.0; 3]; 2].into_iter().chain(alone).chain([[50.0, 50.0, 100.0]]);
    let lines =
        patches.map(|amounts| format!("{}{extra},{}\n", joined(amounts, ","), joined(mix(amounts), ",")));
    format!("{headings},{}\n{}", joined(wavelengths(), ","), lines.collect::<String>())
}

#[test]
fn every_ink_column_is_found_whatever_it_is_called_and_no_other_column_is_an_ink() {
    let folder = Folder::new();
    for (headings, extra, expected) in [
        ("Cyan,Lab Red,426", "", ["Cyan", "Lab Red", "426"]),
        ("CMYK_C,CMYK_M,Spot 1", "", ["Cyan", "Magenta", "Spot 1"]),
        ("C (%),M (%),Y (%),Gloss,Page", ",63.5,1", ["C", "M", "Y"]),
    ] {
        folder.write("chart.csv", chart(headings, extra));
        assert_eq!(folder.json("gamut chart.csv")["inks"], serde_json::json!(expected));
    }
    folder.write(
        "few.csv",
        "Name,Cyan,Magenta,Yellow,Black,L,a,b\nOne,10,0,30,100,50,0,0\nTwo,20,0,35,0,50,0,0\n",
    );
    assert_eq!(
        folder.json("predict cmyk --patches few.csv")["patches"][1]["amounts"],
        serde_json::json!([20.0, 0.0, 35.0, 0.0])
    );
}

#[test]
fn a_misread_repeat_or_tint_is_named() {
    let (folder, clean) = (Folder::new(), chart("A,B,C", ""));
    let lines: Vec<&str> = clean.lines().collect();
    let misread = |amounts: &str| format!("{amounts},{}\n", lines[8].splitn(4, ',').last().unwrap());
    folder.write("clean.csv", &clean);
    folder.write("outvoted.csv", clean.clone() + &misread("0,0,0"));
    let found = folder.json("gamut outvoted.csv");
    assert!(
        found["volume"] == folder.json("gamut clean.csv")["volume"]
            && found["warnings"][0].as_str().unwrap().contains("line 14")
    );
    folder.write("tied.csv", clean.clone() + &misread("100,0,0"));
    folder.refuses("gamut tied.csv", &["line 14", "misread"]);
    folder.write("tint.csv", clean.clone() + &misread("75,0,0"));
    assert!(folder.json("gamut tint.csv")["warnings"][0].as_str().unwrap().contains("75 % tint of \"A\""));
}

#[test]
fn names_and_columns_that_only_look_like_something_else() {
    let (folder, rows) = (Folder::new(), inks());
    let renamed = |names: [&str; 5]| {
        csv(&names.iter().zip(&rows).map(|(name, row)| (name.to_string(), row.1.clone())).collect::<Vec<_>>())
    };
    folder
        .write("codes.csv", renamed(["Paper", "21", "32", "100", "Average"]).replacen("name", "Pantone", 1));
    let found = folder.json("gamut codes.csv");
    assert!(
        found["inks"] == serde_json::json!(["21", "32", "100"])
            && found["warnings"][0].as_str().unwrap().contains("Average")
    );
    folder.write("no ramp.csv", renamed(["7", "21", "32", "100", "72"]));
    assert_eq!(folder.json("inspect \"no ramp.csv\"")["samples"][3]["name"], "100");
    folder.write("media.csv", renamed(["White", "Cyan", "Mixed Media Magenta", "Yellow", "Black"]));
    folder.refuses("gamut media.csv", &["no substrate", "\"White\""]);
    folder.write("both.csv", "LAB_L,LAB_A,LAB_B,L*,a*,b*\n50,0,0,42,0,0\n");
    folder.refuses("inspect both.csv", &["2 sets of Lab"]);
    for text in
        ["Name,L*(D65),a*(D65),b*(D65)\nRed,50,60,-5\n", "Illuminant: D65/2\nName,L,a,b\nRed,50,60,-5\n"]
    {
        folder.write("lit.csv", text);
        assert!(folder.json("inspect lit.csv")["warnings"][0].as_str().unwrap().contains("are for D65"));
    }
    let shown_as_percent = chart("A,B,C", "")
        .replace("\n25,", "\n0.25,")
        .replace(",25,", ",0.25,")
        .replace("50,50,", "50,.5,")
        .replace("\n50,", "\n0.5,")
        .replace(",50,", ",0.5,")
        .replace("\n100,", "\n1,")
        .replace(",100,", ",1,");
    folder.write("percent.xlsx", xlsx(&[&shown_as_percent]));
    assert_eq!(
        folder.json("inspect percent.xlsx")["samples"][11]["amounts"],
        serde_json::json!([50.0, 50.0, 100.0])
    );
}
