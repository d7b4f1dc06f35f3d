//! Other programs accept what we write, and agree with what we compute.

use crate::exporting::{AWKWARD_NAMES, awkward_folder};
use crate::support::*;

/// The number that follows `label` in `text`.
pub fn after(text: &str, label: &str) -> f64 {
    text.split(label)
        .nth(1)
        .and_then(|rest| rest.split_whitespace().next()?.parse().ok())
        .unwrap_or_else(|| panic!("no {label} in {text}"))
}

#[test]
#[ignore = "needs ArgyllCMS"]
fn printtarg_lays_out_our_charts_and_keeps_their_amounts() {
    let folder = awkward_folder();
    for source in ["inks.csv", "eight", "twelve", "library --ink Scarlet --ink Green --ink Violet"] {
        folder.run(&format!("patches {source} -o chart.ti1 --force"));
        folder.tool("printtarg", "-ii1 -pA4 -t72 chart");
        let (ours, theirs) = (folder.json("inspect chart.ti1"), folder.json("inspect chart.ti2"));
        assert_eq!(
            (&theirs["channels"], theirs["samples"].as_array().unwrap().len()),
            (&ours["channels"], 256)
        );
        let amounts = |file: &serde_json::Value| {
            file["samples"]
                .as_array()
                .unwrap()
                .iter()
                .flat_map(|sample| sample["amounts"].as_array().unwrap())
                .map(number)
                .collect::<Vec<_>>()
        };
        // An 8-bit TIFF has 255 steps.
        assert!(amounts(&ours).iter().zip(amounts(&theirs)).all(|(a, b)| (a - b).abs() < 0.2), "{source}");
    }
}

#[test]
#[ignore = "needs ArgyllCMS"]
fn viewgam_finds_our_volumes_and_intersections() {
    let folder = Folder::new();
    folder.run("optimize library --size 4 --exclude Cyan --require Orange -o other.toml");
    for (a, b) in [("cmyk", "other.toml"), ("twelve", "eight")] {
        folder.run(&format!("gamut {a} -o a.gam --force"));
        folder.run(&format!("gamut {b} --space lab -o b.gam --force"));
        let (theirs, ours) = (
            folder.tool("viewgam", "-i a.gam b.gam view"),
            folder.json(&format!("compare {a} {b} --space lab")),
        );
        assert!(percent_off(after(&theirs, "'a.gam' volume = "), number(&ours["a"]["volume"])) < 0.5);
        assert!(percent_off(after(&theirs, "'b.gam' volume = "), number(&ours["b"]["volume"])) < 0.5);
        assert!(percent_off(after(&theirs, "Intersecting volume = "), number(&ours["intersection"])) < 1.0);
    }
}

#[test]
#[ignore = "needs Little CMS, and Python with colour-cxf"]
fn little_cms_loads_our_cgats_and_colour_cxf_parses_our_cxf() {
    let folder = awkward_folder();
    for (source, options) in [("inks.csv", ""), ("twelve", "--illuminant LED-B3 --observer 10")] {
        for name in ["list.txt", "list.cxf"] {
            let ours = folder.json(&format!("patches {source} {options} -o {name} --force"));
            let theirs =
                folder.tool(&python(), &format!("\"{}\" {name}", repository("tests/peers/read_patches.py")));
            let theirs: serde_json::Value = serde_json::from_str(&theirs).unwrap();
            let amounts: Vec<&serde_json::Value> =
                ours["patches"].as_array().unwrap().iter().map(|patch| &patch["amounts"]).collect();
            let pairs = amounts
                .iter()
                .zip(theirs["amounts"].as_array().unwrap())
                .flat_map(|(a, b)| a.as_array().unwrap().iter().zip(b.as_array().unwrap()));
            assert_eq!(
                pairs.filter(|(a, b)| (number(a) - number(b)).abs() < 1e-6).count(),
                256 * ours["inks"].as_array().unwrap().len(),
                "{name}"
            );
            assert!(
                name == "list.txt"
                    || source == "twelve"
                    || AWKWARD_NAMES
                        .iter()
                        .all(|name| theirs["inks"].as_array().unwrap().contains(&(*name).into()))
            );
        }
    }
}

#[test]
#[ignore = "needs xmllint, and the CxF3 schema among the real measurements"]
fn our_cxf_and_pxf_are_valid() {
    let folder = awkward_folder();
    for (options, name) in [
        ("inks.csv --illuminant LED-B3 --observer 10", "a.cxf"),
        ("opaque --chart calibration", "b.cxf"),
        ("cmyk", "c.pxf"),
        ("press", "d.pxf"),
    ] {
        folder.run(&format!("patches {options} -o {name}"));
        folder.tool(
            "xmllint",
            &format!("--noout --nonet --schema \"{}\" {name}", data("schemas/CxF3_Core.xsd")),
        );
    }
}

#[test]
#[ignore = "needs ArgyllCMS"]
fn txt2ti3_keeps_the_amounts_of_a_cmyk_list() {
    let folder = Folder::new();
    for inks in ["cmyk", "library --ink Yellow --ink \"Warm Black\" --ink Cyan --ink Rubine"] {
        let ours = folder.json(&format!("patches {inks} --count 30 -o list.txt --force"));
        folder.tool("txt2ti3", "list.txt converted");
        let theirs = folder.json("inspect converted.ti3");
        assert_eq!(theirs["channels"], serde_json::json!(["Cyan", "Magenta", "Yellow", "Black"]));
        let places = if inks == "cmyk" { [0, 1, 2, 3] } else { [2, 3, 0, 1] };
        for patch in 0..30 {
            for (channel, ink) in places.into_iter().enumerate() {
                let amount = number(&theirs["samples"][patch]["amounts"][channel]);
                assert!((amount - number(&ours["patches"][patch]["amounts"][ink])).abs() < 1e-3);
            }
        }
    }
}

#[test]
#[ignore = "needs GNU parallel"]
fn shards_run_by_gnu_parallel_merge_to_the_single_run() {
    let folder = Folder::new();
    for job in ["verify eight --steps 7", "order eight --count 300"] {
        let shard = format!("--threads 1 --shard {{}}/5 --checkpoint {}{{}}.json", &job[..5]);
        folder.tool("parallel", &format!("--will-cite {BINARY} {job} {shard} ::: 1 2 3 4 5"));
        let parts: Vec<String> = (1..=5).map(|index| format!("{}{index}.json", &job[..5])).collect();
        assert_eq!(
            crate::checks::timeless(folder.json(&format!("{job} --merge {}", parts.join(" ")))),
            crate::checks::timeless(folder.json(job))
        );
    }
}

#[test]
#[ignore = "needs Python with colour-science"]
fn other_lights_observers_and_surrounds_match_colour_science() {
    let folder = Folder::new();
    for (light, observer, la, yb, surround) in
        [("D65", 10, 64.0, 18.0, "dim"), ("A", 2, 318.31, 50.0, "dark"), ("F11", 10, 4.0, 20.0, "average")]
    {
        let script = format!(
            "\"{}\" \"{}\" {light} {observer} {la} {yb} {surround}",
            repository("tests/peers/appearance.py"),
            repository("spectra/inks.csv")
        );
        let theirs: serde_json::Value = serde_json::from_str(&folder.tool(&python(), &script)).unwrap();
        let viewing =
            format!("--illuminant {light} --observer {observer} --la {la} --yb {yb} --surround {surround}");
        let ours = folder.json(&format!("predict cmyk --amounts 100,0,0,0 {viewing}"));
        for space in ["xyz", "lab", "jab", "ucs"] {
            let point = |value: &serde_json::Value| [0, 1, 2].map(|axis| number(&value[space][axis]));
            assert!(distance(point(&ours["patches"][0]), point(&theirs)) < 0.005, "{light}, {space}");
        }
    }
}

#[test]
#[ignore = "needs Python with colour-science"]
fn the_generator_makes_the_shipped_spectra() {
    let folder = Folder::new();
    folder.tool(&python(), &format!("\"{}\" .", repository("spectra/generate.py")));
    for name in ["observers", "illuminants", "pointer", "colorchecker", "substrates", "inks", "drawdowns"] {
        let (made, shipped) = (
            folder.read(&format!("{name}.csv")),
            std::fs::read_to_string(repository(&format!("spectra/{name}.csv"))).unwrap(),
        );
        let cells = |text: &str| {
            text.replace(if name == "drawdowns" { ',' } else { '.' }, ".")
                .split([',', ';', '\n'])
                .map(String::from)
                .collect::<Vec<_>>()
        };
        // The fit may end a last digit apart on another machine.
        let alike = |(a, b): (&String, &String)| {
            a == b || a.parse::<f64>().is_ok_and(|a| percent_off(a, b.parse().unwrap()) < 1.0)
        };
        assert!(
            cells(&made).len() == cells(&shipped).len()
                && cells(&made).iter().zip(&cells(&shipped)).all(alike),
            "{name}"
        );
    }
}
