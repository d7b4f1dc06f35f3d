//! ICC profiles, read and written.

use crate::support::*;
use inkset::{Control, InkSet, Lab, Measurements, Printing, ShapeOptions, Space, Subject};
use rand::{Rng, SeedableRng};

const CMYK: [&str; 4] = ["Cyan", "Magenta", "Yellow", "Black"];

/// The first inks of `twelve`, on a press.
pub fn press_of(count: usize) -> InkSet {
    let twelve = open("twelve");
    let others = twelve.inks().iter().map(|ink| ink.name()).filter(|name| !CMYK.contains(name));
    let mut set = twelve.select(&Vec::from_iter(CMYK.into_iter().chain(others).take(count))).unwrap();
    set.use_process(Printing::Halftone);
    set.limits.ink_limit = Some(300.0);
    set
}

pub fn profile_bytes(set: &InkSet) -> Vec<u8> {
    inkset::profile(set, &Default::default(), &Control::default()).unwrap().bytes
}

fn lab_volume_of(path: &std::path::Path) -> inkset::Result<f64> {
    let mut options = ShapeOptions::default();
    options.space = Space::Lab;
    Ok(inkset::measured(&Subject::open(path, &Default::default())?, &options, &Control::default())?.volume)
}

fn through_little_cms(folder: &Folder, direction: &str, rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    with_intent(folder, direction, "absolute", rows)
}

/// Through the press.icc of `folder`.
pub fn with_intent(folder: &Folder, direction: &str, intent: &str, rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    folder.write("rows.json", serde_json::to_string(rows).unwrap());
    let script = repository("tests/peers/convert_colours.py");
    serde_json::from_str(
        &folder.tool(&python(), &format!("\"{script}\" press.icc {direction} rows.json {intent}")),
    )
    .unwrap()
}

pub fn colours(set: &InkSet, recipes: &[Vec<f64>]) -> Vec<Vec<f64>> {
    inkset::predict_amounts(set, recipes).unwrap().patches.iter().map(|patch| patch.lab.0.to_vec()).collect()
}

fn mean_difference(these: &[Vec<f64>], those: &[Vec<f64>]) -> f64 {
    let lab = |row: &[f64]| Lab([row[0], row[1], row[2]]);
    these.iter().zip(those).map(|(a, b)| lab(a).delta_e00(lab(b))).sum::<f64>() / these.len() as f64
}

/// Half of them have a few inks, and half have all, thinned to 300 %.
fn seeded_recipes(inks: usize) -> Vec<Vec<f64>> {
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(3);
    let recipe = |trial: usize| {
        let share_used = if trial.is_multiple_of(2) { 1.0 } else { 3.0 / inks as f64 };
        let amounts: Vec<f64> = (0..inks)
            .map(|_| f64::from(rng.random_bool(share_used)) * rng.random_range(0.0..100.0))
            .collect();
        let thinned = (299.9 / amounts.iter().sum::<f64>()).min(1.0);
        amounts.iter().map(|amount| amount * thinned).collect()
    };
    (0..1000).map(recipe).collect()
}

/// The most that an ink changes from one row to the next, in percent.
fn largest_step(rows: &[Vec<f64>]) -> f64 {
    rows.windows(2)
        .flat_map(|pair| pair[0].iter().zip(&pair[1]).map(|(a, b)| (a - b).abs()))
        .fold(0.0, f64::max)
}

#[test]
#[ignore = "needs Little CMS"]
fn little_cms_converts_both_ways_through_our_profiles() {
    for (inks, most_from_the_model) in [(4, 0.5), (7, 1.5), (8, 1.5), (12, 3.0)] {
        let (folder, set) = (Folder::new(), press_of(inks));
        folder.write("press.icc", profile_bytes(&set));
        let separated = |colours: &[Vec<f64>]| through_little_cms(&folder, "to-inks", colours);
        let recipes = seeded_recipes(inks);
        let by_model = colours(&set, &recipes);
        let from_the_model = mean_difference(&by_model, &through_little_cms(&folder, "to-lab", &recipes));
        let separations = separated(&by_model);
        let round_trip = mean_difference(&by_model, &through_little_cms(&folder, "to-lab", &separations));
        let printed = mean_difference(&by_model, &colours(&set, &separations));
        // In steps of half a unit of L*, and of a degree. The wider circle is partly outside the gamut.
        let greys = separated(&Vec::from_iter((0..=200).map(|step| vec![f64::from(step) / 2.0, 0.0, 0.0])));
        let circle = |chroma: f64| {
            let at = |hue: f64| vec![55.0, chroma * hue.to_radians().cos(), chroma * hue.to_radians().sin()];
            separated(&Vec::from_iter((0..=360).map(f64::from).map(at)))
        };
        let steps = [largest_step(&greys), largest_step(&circle(30.0)), largest_step(&circle(70.0))];
        println!(
            "{inks} inks: ΔE00 {from_the_model:.2}, round trip {round_trip:.2}, printed {printed:.2}; steps {steps:.1?}"
        );
        assert!(from_the_model <= most_from_the_model && printed <= 1.5, "{inks} inks");
        assert!(round_trip <= 1.5, "{inks} inks");
        assert!(steps[0] < 8.0 && steps[1] < 5.0 && steps[2] < 10.0, "{inks} inks");
        assert!(separations.iter().chain(&greys).all(|amounts| amounts.iter().sum::<f64>() < 300.1));
        let mid_grey = &greys[100];
        assert!(mid_grey[3] > mid_grey.iter().sum::<f64>() / 2.0, "{mid_grey:?}");
    }
}

#[test]
#[ignore = "needs ArgyllCMS"]
fn iccgamut_finds_our_volume() {
    let (folder, set) = (Folder::new(), press_of(4));
    folder.write("press.icc", profile_bytes(&set));
    let said = folder.tool("iccgamut", "-v -ia -d3 -l300 press.icc");
    let theirs = crate::peers::after(&said, "Total volume of gamut is ");
    assert!(percent_off(theirs, prints::lab_volume(&set)) < 3.0, "{theirs}");
}

#[test]
#[ignore = "needs the real measurements"]
fn real_profiles_give_their_volumes_and_serve_as_charts() {
    for (name, volume) in [("CRPC5", 330_742.0), ("FOGRA55", 595_068.0), ("rgb-inkjet", 734_251.0)] {
        let found = lab_volume_of(data(&format!("profiles/{name}.icc")).as_ref()).unwrap();
        assert!(percent_off(found, volume) < 3.0, "{name}: {found}");
    }
    let folder = Folder::new();
    let seven = folder.json(&format!("inspect \"{}\"", data("profiles/FOGRA55.icc")));
    assert!(
        seven["decisions"].to_string().contains("targ") && seven["channels"].as_array().unwrap().len() == 7
    );
    folder.run(&format!("fit \"{}\" -o press.toml", data("profiles/CRPC5.icc")));
    assert!(
        percent_off(
            number(&folder.json("gamut press.toml --space lab --ink-limit 300")["volume"]),
            330_742.0
        ) < 5.0
    );
}

#[test]
fn our_profile_reads_back_as_its_gamut_and_as_a_chart_with_its_names() {
    let (folder, mut rows) = (Folder::new(), press::modelled()[..6].to_vec());
    rows[5].0 = "Orange für Faltschachteln, Charge № 2 vom März".into();
    folder.write("inks.csv", press::csv(&rows));
    let source = "inks.csv --process halftone --ink-limit 260";
    let made = folder.json(&format!("profile {source} --nodes 7 -o press.icc"));
    assert!(
        made["description"].as_str().unwrap().contains("predicted")
            && number(&made["delta_e00"]["mean"]) < 0.5
    );
    let own = number(&folder.json(&format!("gamut {source} --space lab"))["volume"]);
    assert!(percent_off(lab_volume_of(&folder.path("press.icc")).unwrap(), own) < 2.0);
    let chart = folder.json("inspect press.icc");
    assert!(chart["channels"][4] == *rows[5].0 && chart["decisions"].to_string().contains("table"));
    folder.refuses("profile library -o more.icc", &["at most 15 inks", "--ink"]);
    folder.refuses("profile press --nodes 40 -o more.icc", &["--nodes must be from 2 to 7"]);
    folder.refuses("profile cmyk -o press.icc", &["press.icc", "--force"]);
    assert!(!folder.path("more.icc").exists());
}

#[test]
#[ignore = "needs the real measurements"]
fn no_damage_to_a_profile_makes_a_panic_or_what_is_not_a_number() {
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(1);
    let folder = Folder::new();
    for name in ["CRPC5", "FOGRA55", "rgb-inkjet"] {
        let whole = std::fs::read(data(&format!("profiles/{name}.icc"))).unwrap();
        let number_at = |offset: usize| u32::from_be_bytes(whole[offset..][..4].try_into().unwrap()) as usize;
        let tag_starts: Vec<usize> =
            (0..number_at(128)).map(|tag| number_at(136 + 12 * tag)).chain([0, 128]).collect();
        for trial in 0..60 {
            let mut bytes = whole.clone();
            if trial < 10 {
                bytes.truncate(rng.random_range(40..400 << trial).min(whole.len() / 2));
            } else {
                for _ in 0..8 {
                    let place = tag_starts[rng.random_range(0..tag_starts.len())] + rng.random_range(0..56);
                    bytes[place.min(whole.len() - 1)] = [0, 255, rng.random()][trial % 3];
                }
            }
            let outcome = lab_volume_of(&folder.write("damaged.icc", &bytes));
            assert!(
                outcome.as_ref().map_or(true, |volume| trial >= 10 && volume.is_finite()),
                "{name} {trial}"
            );
            if let Ok(chart) = Measurements::from_bytes("damaged.icc", &bytes, &Default::default()) {
                assert!(
                    chart
                        .samples
                        .iter()
                        .filter_map(|sample| sample.lab)
                        .all(|lab| lab.0.iter().all(|value| value.is_finite()))
                );
            }
        }
    }
}

#[test]
fn a_table_that_claims_a_huge_size_is_refused() {
    // A header, and one lut16Type tag of 15 inks with 255 nodes each.
    let mut bytes = vec![0; 400];
    let fields: [(usize, &[u8]); 7] = [
        (8, &[2]),
        (12, b"prtrFCLRLab "),
        (36, b"acsp"),
        (128, b"\0\0\0\x01A2B1\0\0\0\x90\0\0\x01\0"),
        (144, b"mft2"),
        (152, &[15, 3, 255]),
        (192, &[0, 2, 0, 2]),
    ];
    for (offset, field) in fields {
        bytes[offset..][..field.len()].copy_from_slice(field);
    }
    let folder = Folder::new();
    folder.write("huge.icc", &bytes);
    folder.write("short.icc", &bytes[..200]);
    folder.refuses("measured huge.icc", &["huge.icc", "claims more values than it holds"]);
    folder.refuses("fit short.icc", &["short.icc", "cut short"]);
}

#[test]
fn a_pictures_colour_tags_are_applied() {
    let folder = Folder::new();
    // Its pixels are all over the surface of the RGB cube.
    let level = |pixel: usize, channel: u32| (pixel / 16usize.pow(channel) % 16 * 17) as u8;
    let pixels: Vec<u8> =
        (0..4096).flat_map(|pixel| [0, 1, 2].map(|channel| level(pixel, channel))).collect();
    for (code_points, reference) in [([1, 13, 0, 1], "srgb"), ([12, 13, 0, 1], "display-p3")] {
        let mut encoder = png::Encoder::new(std::fs::File::create(folder.path("cube.png")).unwrap(), 64, 64);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header().unwrap();
        writer.write_chunk(png::chunk::ChunkType(*b"cICP"), &code_points).unwrap();
        writer.write_image_data(&pixels).unwrap();
        writer.finish().unwrap();
        let found = folder.json(&format!("compare cube.png {reference} --space lab"));
        assert!(percent_off(number(&found["a"]["volume"]), number(&found["b"]["volume"])) < 3.0, "{found}");
    }
}
