//! Bad input gets a message that names the cause and the place; odd input works.

use crate::support::press::{csv, joined, modelled};
use crate::support::*;

fn folder_with_inks() -> Folder {
    let folder = Folder::new();
    folder.write("inks.csv", csv(&modelled()[..6]));
    folder
}

#[test]
fn faults_in_a_set_file_name_its_line() {
    let folder = folder_with_inks();
    let head = "format = 1\nspectra = \"inks.csv\"\n[substrate]\nname = \"Paper\"\n";
    for (rest, parts) in [
        ("[[ink]]\nname = \"Majenta\"", &["line 6", "did you mean \"Magenta\""][..]),
        ("[[ink]]\nname = \"Cyan\"\nstrenght = 2", &["line 7", "unknown key \"strenght\"", "\"strength\""]),
        ("[[ink]]\nname = \"Cyan\"\nstrength = 0", &["line 7", "strength"]),
        ("[[ink]]\nname = \"Cyan\"\n[[ink]]\nname = \"Cyan\"", &["line 8", "two inks"]),
        ("[[ink]]\nname = \"X\"\nfile = \"gone.csv\"", &["line 7", "gone.csv"]),
        (
            "[[ink]]\nname = \"X\"\nstart = 500\nreflectance = [0.1, 0.2, 0.3]",
            &["line 8", "500–520 nm is too short"],
        ),
        ("[[ink]]\nname = \"X\"\nreflectance = [nan]", &["line 7", "finite"]),
        ("[viewing]\nla = 0", &["line 6", "LA"]),
        ("[viewing]\nla = 20\nyb = 0", &["line 7", "Yb"]),
        ("[viewing]\nilluminant = \"D56\"", &["line 6", "unknown illuminant"]),
        ("[limits]\nink_limit = 3", &["line 6", "in percent"]),
        ("[limits\n", &["line 5", "not valid TOML"]),
    ] {
        folder.write("set.toml", format!("{head}{rest}\n"));
        folder.refuses("gamut set.toml", &[&["set.toml, "], parts].concat());
    }
    for (text, part) in [
        ("format = 1\nspectra = \"inks.csv\"", "no substrate"),
        ("format = 2", "format 2"),
        ("name = \"x\"", "format = 1"),
    ] {
        folder.write("set.toml", text);
        folder.refuses("gamut set.toml", &["set.toml", part]);
    }
}

#[test]
fn the_library_names_its_own_options_and_the_command_line_its_own() {
    let (folder, set) = (Folder::new(), open("cmyk"));
    let mut options = inkset::GamutOptions::default();
    options.steps = Some(1);
    let refusal = inkset::gamut(&set, &options, &Default::default()).unwrap_err().to_string();
    assert_eq!(refusal, "the `steps` option must be from 2 to 4,096, not 1");
    folder.refuses("gamut cmyk --steps 1", &["error: --steps must be from 2 to 4,096, not 1"]);
    let taken = folder.write("set.toml", "");
    let refusal = set.save(taken, inkset::Overwrite::Refuse).unwrap_err().to_string();
    assert!(refusal.ends_with("give `Overwrite::Replace` to replace it"), "{refusal}");
}

#[test]
fn faults_in_the_options_name_their_cause() {
    let folder = folder_with_inks();
    folder.write("bare.csv", csv(&modelled()[1..6]));
    folder.write("many.csv", csv(&[modelled(), vec![("One more".into(), vec![0.5; 36])]].concat()));
    for (line, parts) in [
        ("gamut inks.csv --ink Cyna", &["inks.csv", "did you mean \"Cyan\""][..]),
        ("gamut inks.csv --ink Cyan --ink cyan", &["named twice"]),
        ("gamut inks.csv --ink Cyan", &["one ink has no volume"]),
        ("gamut inks.csv --ink Cyan --ink Black", &["two inks have no volume"]),
        ("gamut inks.csv --max-inks 2", &["no volume"]),
        ("gamut inks.csv --la 0", &["LA"]),
        ("gamut inks.csv --yb nan", &["Yb"]),
        ("gamut inks.csv --steps 1", &["--steps"]),
        ("gamut inks.csv --order Cyan,Black", &["each of the 5 inks"]),
        ("gamut bare.csv", &["bare.csv", "no substrate", "--substrate"]),
        ("gamut many.csv", &["33 inks", "limit of 32"]),
        ("gamut missing.csv", &["missing.csv", "no such file"]),
        ("predict inks.csv --amounts 1,2", &["2 amounts for 5 inks"]),
        ("predict inks.csv --amounts 1,2,3,4,101", &["not 101"]),
        ("optimize inks.csv --size 6", &["more than the library's 5"]),
        (
            "optimize inks.csv --size 3 --require Cyan --exclude Cyan",
            &["\"Cyan\" is both required and excluded"],
        ),
        (
            "optimize inks.csv --size 3 --require Cyan --require Black --require Yellow --require Orange",
            &["4 inks are required"],
        ),
        ("patches inks.csv -o list.doc", &["list.doc", ".csv"]),
        ("patches inks.csv -o nowhere/list.csv", &["no folder"]),
        ("", &["needs a terminal", "inkset optimize"]),
    ] {
        folder.refuses(line, parts);
    }
    for line in
        ["gamt inks.csv", "gamut", "gamut inks.csv --space rgb", "verify cmyk --shard 3/2 --checkpoint c"]
    {
        assert_eq!(folder.output(line).status.code(), Some(2), "{line}");
    }
}

#[test]
fn reflectance_out_of_range_a_white_ink_and_twins_are_ordinary() {
    let mut rows = modelled()[..4].to_vec();
    let plain = rows.clone();
    let glowing = (0..36).map(|band| if band > 20 { 1.4 } else { 0.1 }).collect();
    rows.extend([
        ("Zero".into(), vec![0.0; 36]),
        ("Below".into(), vec![-0.004; 36]),
        ("White".into(), vec![0.99; 36]),
        ("Neon".into(), glowing),
        ("Twin".into(), rows[1].1.clone()),
    ]);
    let folder = Folder::new();
    folder.write("odd.csv", csv(&rows));
    folder.write("plain.csv", csv(&plain));
    for model in ["single-constant", "film"] {
        let found = folder.json(&format!("gamut odd.csv --model {model}"));
        assert!(
            number(&found["volume"])
                > number(&folder.json(&format!("gamut plain.csv --model {model}"))["volume"])
        );
        assert!(
            number(&found["darkest"]["point"][0]) < 1.0 && number(&found["lightest"]["point"][0]) < 101.0
        );
        assert!(found["warnings"][0].as_str().unwrap().starts_with("Neon: fluorescent"));
    }
    folder.refuses("gamut odd.csv --ink Cyan --ink Twin --ink Yellow", &["no volume"]);
}

#[test]
fn faults_in_measurements_name_their_line() {
    let (folder, clean) = (Folder::new(), csv(&modelled()[..5]));
    let on_line_3 = |change: &dyn Fn(&str) -> String| {
        joined(
            clean
                .lines()
                .enumerate()
                .map(|(index, line)| if index == 2 { change(line) } else { line.into() }),
            "\n",
        )
    };
    let cell = |new: &'static str| move |line: &str| line.replace("0.8121", new);
    for (text, parts) in [
        (on_line_3(&cell("0.8l21")), &["line 3", "\"Cyan\"", "\"470\"", "not a number"][..]),
        (on_line_3(&cell("inf")), &["line 3", "not a number"]),
        (on_line_3(&cell("0,8121")), &["line 3", "decimal comma"]),
        (on_line_3(&cell("81.21")), &["line 3", "one scale"]),
        (on_line_3(&cell("81.21%")), &["percent sign"]),
        (on_line_3(&|line| line.replace("0.8121,", "")), &["line 3", "shorter than the header"]),
        (on_line_3(&|line| line.replace("Cyan\"", "Cyan")), &["line 3", "quotation mark"]),
        (on_line_3(&|line| line.replace("Cyan", "Magenta")), &["line 4", "also on line 3", "rename"]),
        (clean.replace(",470,", ",47O,"), &["line 1", "47O"]),
        ("name,500,510,520\nPaper,.9,.9,.9\n".into(), &["line 1", "500–520 nm is too short"]),
        ("name,L,a,b\nRed,50,70,40\n".into(), &["needs spectra", "only Lab"]),
        (
            "BEGIN_DATA_FORMAT\nLAB_L LAB_A LAB_B\nEND_DATA_FORMAT\nBEGIN_DATA\n1 2 3\n".into(),
            &["line 5", "cut short"],
        ),
        (
            "BEGIN_DATA_FORMAT\nLAB_L LAB_A LAB_B\nEND_DATA_FORMAT\nBEGIN_DATA\n1 2\n1 2 3\nEND_DATA\n"
                .into(),
            &["line 5", "2 values for 3 fields"],
        ),
    ] {
        folder.write("inks.csv", text);
        folder.refuses("gamut inks.csv", &[&["inks.csv"], parts].concat());
    }
}

#[test]
fn control_characters_in_a_name_never_reach_the_terminal() {
    let (folder, mut rows) = (Folder::new(), modelled()[..4].to_vec());
    rows[1].0 = "Cy\x1b[2J\u{9b}an\x07".into();
    folder.write("inks.csv", csv(&rows));
    for line in ["inspect inks.csv", "gamut inks.csv", "gamut inks.csv --json", "gamut inks.csv --ink Cyan"] {
        let output = folder.output(line);
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(text.contains("[2J") && !text.contains(|c: char| c.is_control() && c != '\n'), "{line}");
    }
}

#[test]
fn a_slip_in_an_instruments_file_is_refused_and_not_read_as_another_colour() {
    let folder = Folder::new();
    let bands = || (400..=700).step_by(10);
    let lines = |line: &dyn Fn(i32) -> String| joined(bands().map(line), "\n");
    let counts = lines(&|nm| format!("{nm},500,40000,{}", if nm == 550 { "2l000" } else { "21000" }));
    let (headings, values) = (joined(bands().map(|nm| format!("K/S {nm}")), ","), ",0.05".repeat(31));
    let points = lines(&|nm| format!("{nm}, 50"));
    for (text, parts) in [
        (format!("Wavelength,Dark,Reference,Sample\n{counts}"), &["line 17", "550 nm", "2l000"][..]),
        (format!("Name,{headings}\nPaper{values}\nCyan,0{values}"), &["line 3"]),
        (
            format!("##TITLE=Grey\n##JCAMP-DX=4.24\n##YFACTOR=0.0l\n##XYPOINTS=(XY..XY)\n{points}\n##END="),
            &["YFACTOR", "0.0l"],
        ),
    ] {
        folder.write("scan.txt", text);
        folder.refuses("inspect scan.txt", parts);
    }
    // 0.9 % is an L* of 8.1.
    folder.write("dark.csv", format!("nm,One,nm,Two\n{}", lines(&|nm| format!("{nm},0.9%,{nm},0.8%"))));
    assert!((number(&folder.json("inspect dark.csv")["samples"][0]["lab"][0]) - 8.13).abs() < 0.05);
}

#[test]
fn colours_for_one_light_never_pass_for_those_of_another() {
    let folder = Folder::new();
    folder.write("a.csv", joined((380..=730).step_by(10).map(|nm| format!("{nm},{}", 900 - nm)), "\n"));
    std::fs::create_dir(folder.path("both")).unwrap();
    folder.run("patches cmyk --count 30 -o both/1.txt");
    folder.run("patches cmyk --count 30 --illuminant a.csv -o both/2.txt");
    let warnings = |source: &str| folder.json(&format!("measured {source}"))["warnings"].to_string();
    assert!(warnings("both/2.txt").contains("CUSTOM"), "{}", warnings("both/2.txt"));
    assert!(warnings("both").contains("beside others for D50"), "{}", warnings("both"));
}
