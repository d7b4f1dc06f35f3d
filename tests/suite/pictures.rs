//! How pictures come out: through our profiles, in a proof, and as targets.

use crate::profiles::{colours, press_of, with_intent};
use crate::support::*;
use inkset::{Control, Picture};

const CORNERS: [[f64; 3]; 6] =
    [[255., 0., 0.], [255., 255., 0.], [0., 255., 0.], [0., 255., 255.], [0., 0., 255.], [255., 0., 255.]];
const BLUE: usize = 4;

fn perceptual_inks(folder: &Folder, srgb: &[[f64; 3]]) -> Vec<Vec<f64>> {
    with_intent(folder, "srgb-to-inks", "perceptual", &Vec::from_iter(srgb.iter().map(|own| own.to_vec())))
}

/// The absolute colours that the profile itself gives to its perceptual separations.
fn printed(folder: &Folder, srgb: &[[f64; 3]]) -> Vec<Vec<f64>> {
    with_intent(folder, "to-lab", "absolute", &perceptual_inks(folder, srgb))
}

#[test]
#[ignore = "needs Little CMS and the real measurements"]
fn the_corners_of_srgb_are_about_as_colourful_as_in_vendors_profiles_and_blue_stays_blue() {
    let folder = Folder::new();
    let chromas = |labs: &[Vec<f64>]| Vec::from_iter(labs.iter().map(|lab| lab[1].hypot(lab[2])));
    folder.write("press.icc", std::fs::read(data("profiles/CRPC5.icc")).unwrap());
    let of_crpc5 = chromas(&printed(&folder, &CORNERS));
    // Those that are known of PSO Coated v3: its yellow, green and magenta.
    let of_fogra51 = vec![0.0, 89.0, 55.0, 0.0, 0.0, 52.0];
    for (chart, theirs) in
        [("conditions/coated/CRPC5.txt", of_crpc5), ("prints/FOGRA51_Spectral.txt", of_fogra51)]
    {
        folder.run(&format!("fit \"{}\" -o press.toml --force", data(chart)));
        folder.run("profile press.toml --ink-limit 300 -o press.icc --force");
        let ours = printed(&folder, &CORNERS);
        let hue = ours[BLUE][2].atan2(ours[BLUE][1]).to_degrees() + 360.0;
        println!("{chart}: chroma {:.0?} against {theirs:.0?}; blue at {hue:.0}°", chromas(&ours));
        assert!(chromas(&ours).iter().zip(&theirs).all(|(ours, theirs)| *ours >= 0.85 * theirs), "{chart}");
        assert!((265.0..292.0).contains(&hue), "{chart}");
    }
}

#[test]
#[ignore = "needs Little CMS"]
fn shadows_keep_their_steps_and_no_ramp_turns_back() {
    const STEPS: usize = 128;
    let ramp = |from: [f64; 3], to: [f64; 3]| {
        (0..STEPS).map(move |step| {
            [0, 1, 2].map(|own| from[own] + (to[own] - from[own]) * step as f64 / (STEPS - 1) as f64)
        })
    };
    // From white through each corner to black; the last has the blues at which twelve inks hand over.
    let through = |corner: [f64; 3]| ramp([255.0; 3], corner).chain(ramp(corner, [0.0; 3]));
    let ramps = Vec::from_iter(CORNERS.into_iter().chain([[0.0, 31.0, 255.0]]).flat_map(through));
    for inks in [4, 8, 12] {
        let (folder, set) = (Folder::new(), press_of(inks));
        let made = inkset::profile(&set, &Default::default(), &Control::default()).unwrap();
        folder.write("press.icc", &made.bytes);
        let greys = printed(&folder, &[0.0, 12.0, 24.0, 36.0].map(|level| [level; 3]));
        let turn_back = |labs: &[Vec<f64>]| {
            let rise = |ramp: &[Vec<f64>]| {
                ramp.iter()
                    .fold((f64::MAX, 0.0), |(least, rise): (f64, f64), lab| {
                        (least.min(lab[0]), rise.max(lab[0] - least))
                    })
                    .1
            };
            labs.chunks(2 * STEPS).map(rise).fold(0.0, f64::max)
        };
        let [by_table, by_model] =
            [printed(&folder, &ramps), colours(&set, &perceptual_inks(&folder, &ramps))]
                .map(|own| turn_back(&own));
        let (span, seam) = (greys[3][0] - greys[0][0], made.seam_delta_e00.max);
        println!(
            "{inks} inks: greys span {span:.1}; ramps turn back by {by_table:.2} and {by_model:.2}; seams {seam:.1}"
        );
        assert!(span >= 5.0 && greys.is_sorted_by(|a, b| a[0] < b[0]), "{inks} inks");
        assert!(by_table <= 1.0 && by_model <= 1.0, "{inks} inks");
    }
}

/// Upright stripes of these RGBA colours and widths, four pixels high.
pub fn stripes(each: &[([u8; 4], usize)]) -> Vec<u8> {
    let row = Vec::from_iter(each.iter().flat_map(|(colour, width)| colour.repeat(*width)));
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, row.len() as u32 / 4, 4);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().unwrap().write_image_data(&row.repeat(4)).unwrap();
    file
}

const GREEN: [u8; 4] = [0, 255, 0, 255];
/// Of 100 pixels that show, 70 can be printed, 20 are too colourful and 10 too dark.
const ARTWORK: [([u8; 4], usize); 5] =
    [([255; 4], 30), ([150, 120, 100, 255], 40), (GREEN, 20), ([0, 0, 0, 255], 10), ([255, 0, 255, 0], 30)];

#[test]
fn a_proof_counts_the_pixels_that_can_be_printed_and_shows_the_rest() {
    let folder = Folder::new();
    folder.write("art.png", stripes(&ARTWORK));
    let source = "cmyk --process halftone --ink-limit 300";
    let found = folder.json(&format!("proof {source} art.png -o proof.png"));
    assert_eq!([&found["coverage"], &found["too_dark"], &found["pixels"]].map(number), [0.7, 0.1, 400.0]);
    assert!(found["note"].as_str().unwrap().contains("screen"));
    // No mapping comes nearer than the nearest recipe does.
    let nearest = folder.json(&format!("match {source} --targets art.png"));
    assert!((number(&nearest["coverage"]) - 0.7).abs() < 1e-9 && nearest["targets"][0]["name"] == "#967864");
    let [ours, least] = [&found, &nearest].map(|own| number(&own["delta_e00"]["max"]));
    assert!(least - 1.0 < ours && ours < 2.0 * least, "{ours} {least}");

    let file = std::fs::read(folder.path("proof.png")).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut pixels).unwrap();
    let row: &[[u8; 3]] = pixels[55 * frame.line_size..][..frame.line_size].as_chunks().0;
    let original = row.iter().position(|&pixel| pixel == [0, 255, 0]).unwrap() + 10;
    let [print, map] = [1, 2].map(|panel| row[original + panel * (row.len() - 24) / 3]);
    assert!(
        print[1] < 200 && print[1] > print[0] + 40 && print[1] > print[2] + 40,
        "a duller green: {print:?}"
    );
    assert!(map[0] > 100 && map[1] < 50, "marked red: {map:?}");
}

#[test]
fn a_search_finds_the_ink_for_the_colour_that_has_most_pixels() {
    let folder = Folder::new();
    let (orange, green) = ([250, 110, 20, 255], [30, 185, 90, 255]);
    for (widths, wanted) in [([90, 10], "Orange"), ([10, 90], "Green")] {
        folder.write("art.png", stripes(&[(orange, widths[0]), (green, widths[1])]));
        let inks =
            ["Cyan", "Magenta", "Yellow", "Orange", "Green"].map(|ink| format!("--ink {ink}")).join(" ");
        let rules = "--require Cyan --require Magenta --require Yellow --size 4";
        let found = folder.json(&format!(
            "optimize twelve {inks} {rules} --process halftone --objective coverage --targets art.png"
        ));
        assert!(found["sets"][0]["inks"].to_string().contains(wanted), "{}", found["sets"][0]);
    }
}

#[test]
fn a_damaged_or_huge_picture_is_refused_and_one_on_its_side_is_turned() {
    let folder = Folder::new();
    let pixels =
        Vec::from_iter((0..256 * 64 * 3u32).map(|index| (index.wrapping_mul(2_654_435_761) >> 24) as u8));
    let mut jpeg = Vec::new();
    jpeg_encoder::Encoder::new(&mut jpeg, 90).encode(&pixels, 256, 64, jpeg_encoder::ColorType::Rgb).unwrap();
    let mut huge = Vec::new();
    std::mem::forget(png::Encoder::new(&mut huge, 20_000, 20_000).write_header().unwrap());
    let png = stripes(&ARTWORK);
    for (name, bytes, cause) in [
        ("cut.jpg", &jpeg[..jpeg.len() / 2], "cannot be read"),
        ("cut.png", &png[..png.len() - 30], "cannot be read"),
        ("huge.png", &huge, "100 million pixels"),
        ("clear.png", &stripes(&[([0; 4], 3)]), "transparent"),
        ("text.png", b"Name,L,a,b", "no PNG or JPEG"),
    ] {
        folder.write(name, bytes);
        folder.refuses(&format!("proof cmyk {name} -o proof.png"), &[name, cause]);
    }
    folder.refuses("proof cmyk cut.png -o proof.tif", &["proof.tif", ".png"]);
    assert!(!folder.path("proof.png").exists());

    // Exif with one entry: orientation 6.
    let exif = b"\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let picture = Picture::open(folder.write("side.jpg", [&jpeg[..2], exif, &jpeg[2..]].concat())).unwrap();
    assert!(format!("{picture:?}").contains("width: 64"));
}

#[test]
#[ignore = "slow"]
fn the_report_shows_the_picture_on_each_set_and_more_inks_print_more_of_it() {
    let folder = Folder::new();
    folder.write("art.png", stripes(&[([250, 110, 20, 255], 50), ([150, 120, 100, 255], 50)]));
    let found = folder.json("report cmyk --against eight --against srgb --process halftone --ink-limit 300 --picture art.png -o page.html");
    assert_eq!(
        Vec::from_iter(found["proofs"].as_array().unwrap().iter().map(|own| number(&own["coverage"]))),
        [0.5, 1.0]
    );
    assert_eq!(folder.read("page.html").matches("<img").count(), 6);
}
