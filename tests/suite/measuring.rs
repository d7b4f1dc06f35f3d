//! `measured` and `compare`.

use crate::support::press::{Press, joined};
use crate::support::*;
use inkset::Descriptor::{self, *};
use inkset::{Control, GamutShape, Lab, Measurements, Sample, ShapeOptions, Space, Subject};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

const ALL: [Descriptor; 10] = [
    ModifiedHull,
    ConvexHull,
    XyzHull,
    SegmentMaxima,
    UniformSegments,
    AlphaShape,
    EqualCount,
    RayTracing,
    ShrinkWrap,
    Bezier,
];

/// A chart of `steps` an ink, with the colour that `device` gives each patch.
fn chart(inks: u32, steps: usize, device: impl Fn(&[f64]) -> [f64; 3]) -> Subject {
    let sample = |index: usize| {
        let amounts: Vec<f64> =
            (0..inks).map(|ink| (index / steps.pow(ink) % steps) as f64 / (steps - 1) as f64).collect();
        Sample::from_lab(
            "patch",
            amounts.iter().map(|amount| amount * 100.0).collect(),
            Lab(device(&amounts)),
        )
    };
    let channels = (0..inks).map(|ink| format!("Channel {ink}")).collect();
    Subject::Measured(
        Measurements::new("chart", channels, (0..steps.pow(inks)).map(sample).collect()).unwrap().into(),
    )
}

fn in_lab(descriptor: Option<Descriptor>) -> ShapeOptions {
    let mut options = ShapeOptions::default();
    (options.space, options.descriptor) = (Space::Lab, descriptor);
    options
}

fn shape(subject: &Subject, descriptor: Descriptor) -> inkset::Result<GamutShape> {
    inkset::measured(subject, &in_lab(Some(descriptor)), &Control::default())
}

fn cube(amounts: &[f64]) -> [f64; 3] {
    [20.4 + 60.0 * amounts[0], -30.0 + 60.0 * amounts[1], -30.0 + 60.0 * amounts[2]]
}

#[test]
fn every_descriptor_finds_a_cube() {
    for descriptor in ALL {
        let found = shape(&chart(3, 13, cube), descriptor).unwrap();
        let most = match descriptor {
            AlphaShape => 10.1,
            SegmentMaxima | EqualCount | UniformSegments => 5.0,
            // Shrink-wrap turns some edges across the cube's own.
            XyzHull | ShrinkWrap => 2.0,
            _ => 0.1,
        };
        assert!(percent_off(found.volume, 216_000.0) < most, "{descriptor}: {}", found.volume);
        assert!(descriptor == AlphaShape || found.contains([51.0, 11.0, -12.0]), "{descriptor}");
        assert!(!found.contains([50.0, 33.0, 0.0]) && !found.contains([85.0, 0.0, 0.0]), "{descriptor}");
    }
    assert!(percent_off(shape(&chart(3, 5, cube), RayTracing).unwrap().slice_areas[4][1], 3600.0) < 0.1);
}

#[test]
fn the_descriptors_that_can_follow_a_concavity_do() {
    // One face is pressed in by 8·16·x(1−x)·y(1−y), which takes away 8·16/36 of a unit depth over 60 × 60.
    let dented = chart(3, 15, |d| {
        [cube(d)[0], cube(d)[1], cube(d)[2] - d[2] * 128.0 * d[0] * (1.0 - d[0]) * d[1] * (1.0 - d[1])]
    });
    let (truth, in_the_dent) = (216_000.0 - 3600.0 * 128.0 / 36.0, [50.0, 0.5, 26.0]);
    for descriptor in [ModifiedHull, RayTracing, ShrinkWrap, Bezier] {
        let found = shape(&dented, descriptor).unwrap();
        assert!(
            percent_off(found.volume, truth) < 0.4 && !found.contains(in_the_dent),
            "{descriptor}: {}",
            found.volume
        );
    }
    assert!(shape(&dented, ConvexHull).unwrap().contains(in_the_dent));
    let mut options = in_lab(Some(AlphaShape));
    options.alpha = Some(6.0);
    assert!(
        percent_off(inkset::measured(&dented, &options, &Control::default()).unwrap().volume, truth) < 0.5
    );
}

#[test]
fn four_additive_inks_span_their_zonotope_even_away_from_the_lightness_axis() {
    // Three edges of 40 and the diagonal (20, 20, 20): the volume is 40³ + 3 · 40² · 20.
    let zonotope = chart(4, 5, |d| {
        [20.3 + 40.0 * d[0] + 20.0 * d[3], 5.0 + 40.0 * d[1] + 20.0 * d[3], -30.0 + 40.0 * d[2] + 20.0 * d[3]]
    });
    for descriptor in [ModifiedHull, RayTracing, Bezier] {
        let found = shape(&zonotope, descriptor).unwrap();
        assert!(
            percent_off(found.volume, 160_000.0) < 1.0
                && found.contains([50.0, 35.0, 0.0])
                && !found.contains([50.0, 2.0, 0.0]),
            "{descriptor}: {}",
            found.volume
        );
    }
    assert!(
        shape(&chart(5, 2, cube), RayTracing).unwrap_err().to_string().contains("three or four inks, not 5")
    );
}

#[test]
fn duplicate_coplanar_and_cospherical_points_give_an_answer_or_a_reason() {
    let on_sphere = |d: &[f64]| {
        let offset = cube(d).map(|value| value + 0.01);
        let scale = 30.0 / distance(offset, [50.0, 0.0, 0.0]);
        [50.0 + (offset[0] - 50.0) * scale, offset[1] * scale, offset[2] * scale]
    };
    for descriptor in ALL {
        for flat in [
            chart(3, 4, |_| [50.0, 0.0, 0.0]),
            chart(3, 4, |d| [50.0 * d[0], d[0], 0.0]),
            chart(3, 4, |d| [30.0 + d[0] + d[1], 9.0 * d[0], 7.0 * d[1]]),
        ] {
            assert_eq!(shape(&flat, descriptor).unwrap_err().kind(), inkset::ErrorKind::NoVolume);
        }
        for odd in [
            chart(3, 9, on_sphere),
            chart(4, 3, cube),
            chart(3, 2, cube),
            chart(3, 6, |d| cube(d).map(|value| (value / 30.0).round() * 30.0)),
        ] {
            assert!(
                shape(&odd, descriptor)
                    .map_or(descriptor != ModifiedHull, |found| (1.0..3e5).contains(&found.volume)),
                "{descriptor}"
            );
        }
    }
}

#[test]
fn rgb_spaces_have_the_volumes_that_colour_science_gives() {
    let folder = Folder::new();
    for (space, srgb, adobe) in [("lab", 833_209.0, 1_208_899.0), ("jab", 841_262.0, 1_165_663.0)] {
        let found = folder.json(&format!("compare sRGB adobe-rgb --space {space}"));
        assert!(
            percent_off(number(&found["a"]["volume"]), srgb) < 0.2
                && percent_off(number(&found["b"]["volume"]), adobe) < 0.2
        );
        assert!(number(&found["b_covers_a"]) > 0.999);
    }
    let found = folder.json("compare pointer display-p3 --space lab");
    assert!((0.8..0.97).contains(&number(&found["b_covers_a"])), "{found}");
}

#[test]
fn shifted_cubes_overlap_by_their_geometry() {
    let shifted = chart(3, 2, |d| [cube(d)[0], cube(d)[1] + 15.0, cube(d)[2]]);
    let found =
        inkset::compare(&chart(3, 2, cube), &shifted, None, &in_lab(Some(ConvexHull)), &Control::default())
            .unwrap();
    assert!(
        percent_off(found.intersection, 162_000.0) < 0.1
            && (found.gci - 0.5625).abs() < 0.002
            && (found.mismatch - 0.5).abs() < 0.002
    );
    assert!(found.by_hue[0].only_b > 1e4 && found.by_hue[0].only_a == 0.0 && found.by_hue[6].only_a > 1e4);
    assert!(percent_off(found.by_lightness[4].only_a, 9000.0) < 1.0 && found.by_lightness[0].only_a == 0.0);
}

#[test]
fn a_picture_of_all_colours_has_nearly_the_gamut_of_srgb() {
    let folder = Folder::new();
    let pixel = |x: u32, y: u32| [x % 64, y % 64, x / 64 + y / 64 * 8].map(|level| (level * 255 / 63) as u8);
    let pixels: Vec<u8> = (0..512 * 512).flat_map(|index| pixel(index % 512, index / 512)).collect();
    let mut png = png::Encoder::new(std::fs::File::create(folder.path("all.png")).unwrap(), 512, 512);
    png.set_color(png::ColorType::Rgb);
    png.write_header().unwrap().write_image_data(&pixels).unwrap();
    let jpeg = jpeg_encoder::Encoder::new_file(folder.path("all.jpg"), 75).unwrap();
    jpeg.encode(&pixels, 512, 512, jpeg_encoder::ColorType::Rgb).unwrap();
    let found = folder.json("measured all.png --space lab");
    assert!(
        found["descriptor"] == "equal-count"
            && percent_off(number(&found["volume"]), 833_209.0) < 2.0
            && number(&found["concave_percent"]) < 30.0,
        "{found}"
    );
    assert!((0.3..0.8).contains(&number(&folder.json("compare all.jpg cmyk")["b_covers_a"])));
}

#[test]
fn an_exported_list_that_is_shuffled_and_noisy_is_matched_to_its_prediction() {
    let (folder, mut rng) = (Folder::new(), rand_xoshiro::SplitMix64::seed_from_u64(8));
    let list = folder.json("patches eight -o list.ti1");
    let mut patches: Vec<&serde_json::Value> = list["patches"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|patch| patch["name"] != "17" && patch["name"] != "256")
        .collect();
    patches.shuffle(&mut rng);
    let mut row = |patch: &&serde_json::Value| {
        let noisy = [0, 1, 2].map(|axis| number(&patch["lab"][axis]) + rng.random_range(-0.3..0.3));
        // One misreading. It lies inside the gamut, since an outer one would rightly swell the measured
        // volume.
        let lab = if patch["name"] == "100" { [50.0, 0.0, 0.0] } else { noisy };
        (
            patch["name"].as_str().unwrap().to_owned(),
            joined(patch["amounts"].as_array().unwrap().iter().rev(), ","),
            joined(lab, ","),
        )
    };
    let rows: Vec<(String, String, String)> = patches.iter().map(&mut row).collect();
    let inks = joined(list["inks"].as_array().unwrap().iter().rev(), ",");
    folder.write(
        "amounts.csv",
        format!(
            "{inks},L,a,b\n{}",
            joined(rows.iter().map(|(_, amounts, lab)| format!("{amounts},{lab}")), "\n")
        ),
    );
    folder.write(
        "ids.csv",
        format!("SAMPLE_ID,L,a,b\n{}", joined(rows.iter().map(|(id, _, lab)| format!("{id},{lab}")), "\n")),
    );
    for (sides, matched_by) in [
        ("eight amounts.csv", "amounts"),
        ("eight ids.csv", "id"),
        ("list.ti1 amounts.csv", "amounts"),
        ("list.ti1 ids.csv", "id"),
        ("eight ids.csv --patches list.ti1", "id"),
    ] {
        let found = folder.json(&format!("compare {sides}"));
        let check = &found["patches"];
        assert!(
            check["matched_by"] == matched_by
                && check["matched"] == 254
                && check["missing"] == serde_json::json!(["17", "256"]),
            "{sides}: {check}"
        );
        assert!(
            check["worst"][0]["name"] == "100"
                && (0.1..0.4).contains(&number(&check["delta_e00"]["mean"]))
                && check["advice"].is_null(),
            "{sides}: {check}"
        );
        assert!(
            percent_off(number(&check["measured_volume"]), number(&check["predicted_volume"])) < 2.0
                && number(&found["gci"]) > 0.95,
            "{sides}: {found}"
        );
    }
}

#[test]
#[ignore = "slow"]
fn a_print_far_from_its_prediction_points_to_fit_and_an_unrelated_chart_is_not_matched() {
    let folder = Folder::new();
    folder.run("patches cmyk -o list.csv");
    folder.write("read.csv", Press::TYPICAL.measure(&folder.read("list.csv")));
    assert!(folder.run("compare cmyk read.csv").contains("inkset fit"));
    assert!(
        folder.json("compare twelve read.csv --ink Orange --ink Green --ink Violet")["patches"].is_null()
    );
}

#[test]
fn a_parameter_that_the_descriptor_lacks_gets_a_warning() {
    let folder = Folder::new();
    folder.run("patches cmyk -o list.csv");
    let warnings = |line: &str| folder.json(line)["warnings"].to_string();
    assert!(warnings("measured list.csv --descriptor convex-hull --gamma 0.5").contains("--gamma"));
    assert!(warnings("compare list.csv srgb --alpha 30").contains("--alpha"));
    assert!(!warnings("measured list.csv --gamma 0.5").contains("no effect"));
}
