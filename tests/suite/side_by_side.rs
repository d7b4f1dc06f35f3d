//! Suppliers' sheets and brand colours: no answer contradicts another.

use crate::support::press::{blended, csv};
use crate::support::*;
use rand::SeedableRng;
use rand::seq::SliceRandom;

const PRESS: &str = "--process coated --ink-limit 300";

/// Three sheets of four inks, `a`, `b` and `c`, and each again with its rows shuffled.
fn sheets() -> Folder {
    let (folder, mut rng) = (Folder::new(), rand_xoshiro::SplitMix64::seed_from_u64(0));
    for (seed, name) in (4..).zip(["a", "b", "c"]) {
        let mut rows = blended(4, seed);
        folder.write(&format!("{name}.csv"), csv(&rows));
        rows.shuffle(&mut rng);
        folder.write(&format!("shuffled/{name}.csv"), csv(&rows));
    }
    folder
}

#[test]
fn compare_gives_what_gamut_and_match_give_in_any_order_of_rows_and_after_saving() {
    let folder = sheets();
    let compared = |sheets: &str| {
        folder.json(&format!("compare {sheets} {PRESS} --targets colorchecker"))["gamuts"].clone()
    };
    let (all, shuffled) =
        (compared("a.csv b.csv c.csv"), compared("shuffled/a.csv shuffled/b.csv shuffled/c.csv"));
    for (place, name) in ["a", "b", "c"].into_iter().enumerate() {
        let alone = folder.json(&format!("gamut {name}.csv {PRESS}"));
        let volume = alone["volume"].clone();
        folder.run(&format!("save {name}.csv {PRESS} -o {name}.toml"));
        assert_eq!(folder.json(&format!("gamut {name}.toml"))["volume"], volume);
        assert_eq!(all[place]["volume"], volume);
        assert!(
            percent_off(number(&shuffled[place]["volume"]), number(&volume))
                < 2.0 * number(&alone["accuracy_percent"]),
            "{name}: {} against {volume}, good to {}",
            shuffled[place]["volume"],
            alone["accuracy_percent"]
        );
        let coverage = folder.json(&format!("match {name}.toml --targets colorchecker"))["coverage"].clone();
        assert_eq!([&all[place]["coverage"], &shuffled[place]["coverage"]], [&coverage; 2]);
    }
}

#[test]
fn what_only_one_gamut_reaches_is_its_volume_less_what_it_shares() {
    let folder = sheets();
    let two = folder.json(&format!("compare a.csv b.csv {PRESS}"));
    let three = &folder.json(&format!("compare a.csv b.csv b.csv {PRESS}"))["gamuts"];
    let volume = number(&two["a"]["volume"]);
    assert!(
        (number(&three[0]["only_here"]) - (volume - number(&two["intersection"]))).abs() < 0.003 * volume
    );
    assert!(
        number(&three[1]["only_here"]) < 1.0
            && three[1]["too_close_to"].as_array().unwrap().contains(&2.into())
    );
    folder.refuses(&format!("compare {}", ["srgb"; 9].join(" ")), &["8"]);
}

#[test]
fn pooled_sheets_keep_each_suppliers_ink() {
    let found =
        sheets().json("gamut a.csv b.csv --ink \"Ink 0 (a)\" --ink \"Ink 0 (b)\" --ink \"Ink 1 (b)\"");
    assert_eq!(found["inks"], serde_json::json!(["Ink 0 (a)", "Ink 0 (b)", "Ink 1 (b)"]));
}

#[test]
fn brand_colours_come_as_srgb_with_weights_and_leave_as_a_spreadsheet() {
    let folder = Folder::new();
    folder.write("hex.csv", "Name,Hex,Weight\n=Grey,#777777,3\nBlue,0000ff,1\n");
    folder.write("bytes.csv", "Name,R,G,B,Weight\n=Grey,119,119,119,3\nBlue,0,0,255,1\n");
    for file in ["hex", "bytes"] {
        let found = folder.json(&format!("match press --targets {file}.csv -o {file}-recipes.csv"));
        assert_eq!(found["coverage"], 0.75);
        // Lindbloom's values for sRGB, adapted by Bradford to D50.
        for (place, lab) in [[50.03, 0.0, 0.0], [29.57, 68.30, -112.03]].into_iter().enumerate() {
            let own = &found["targets"][place];
            assert!(distance([0, 1, 2].map(|axis| number(&own["target"][axis])), lab) < 0.15, "{own}");
            assert!(
                own["amounts"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(number)
                    .all(|amount| amount == 0.0 || amount >= 0.1),
                "{own}"
            );
        }
        let recipes = folder.read(&format!("{file}-recipes.csv"));
        assert!(
            recipes.lines().count() == 3 && recipes.contains("'=Grey") && recipes.trim_end().ends_with("no"),
            "{recipes}"
        );
    }
    folder.write("bad.csv", "Name,Hex,Weight\nGrey,#777777,3\nBlue,#00gg00,1\n");
    folder.refuses("match press --targets bad.csv", &["bad.csv", "line 3", "#00gg00"]);
    folder.write("bad.csv", "Name,Hex,Weight\nGrey,#777777,3\nBlue,#0000ff,\n");
    folder.refuses("match press --targets bad.csv", &["line 3", "Blue", "Weight"]);
}
