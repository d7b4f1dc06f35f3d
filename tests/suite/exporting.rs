//! What is written, and that it reads back.

use crate::support::press::{csv, modelled};
use crate::support::*;
use inkset::{Control, Measurements, Overwrite, PatchOptions, Rounding};
use rand::SeedableRng;
use rand::seq::{IndexedRandom, SliceRandom};
use std::collections::HashSet;

pub const AWKWARD_NAMES: [&str; 5] = ["=SUM(A1)", "<b>", "\"Türkis\", 2", "LAB_L", "400"];

/// A folder whose `inks.csv` has five inks with awkward names.
pub fn awkward_folder() -> Folder {
    let (folder, mut rows) = (Folder::new(), modelled()[..6].to_vec());
    rows[1..].iter_mut().rev().zip(AWKWARD_NAMES).for_each(|(row, name)| row.0 = name.into());
    folder.write("inks.csv", csv(&rows));
    folder
}

#[test]
fn every_format_reads_back_with_its_names_amounts_and_colours() {
    let folder = awkward_folder();
    for set in [open(folder.path("inks.csv").to_str().unwrap()), open("twelve")] {
        let list = inkset::patches(&set, &PatchOptions::default(), &Control::default()).unwrap();
        for name in ["list.csv", "list.txt", "list.ti1", "list.cxf", "list.json"] {
            list.save(folder.path(name), Overwrite::Replace).unwrap();
            let back = Measurements::open(folder.path(name), &Default::default()).unwrap();
            assert_eq!(back.channels.iter().collect::<HashSet<_>>(), list.inks.iter().collect(), "{name}");
            let again = inkset::predict(&set, &back).unwrap();
            assert!(
                again
                    .patches
                    .iter()
                    .map(|patch| &patch.amounts)
                    .eq(list.patches.iter().map(|patch| &patch.amounts)),
                "{name}"
            );
            assert!(
                again.delta_e00.unwrap().max < 0.01 && again.warnings.is_empty(),
                "{name}: {:?}",
                again.warnings
            );
        }
    }
}

#[test]
#[ignore = "slow"]
fn names_stay_text_in_a_spreadsheet_a_page_and_a_set_file() {
    let folder = awkward_folder();
    folder.run("patches inks.csv --ink =SUM(A1) --ink <b> --ink 400 -o list.ti1");
    assert!(folder.read("list.inks.csv").contains(",'=SUM(A1)\n"));
    let plain = csv(&modelled()[..4]).replace("Cyan", "=1+1").replace("Yellow", "@Gelb");
    folder.write("plain.csv", plain);
    folder.run("patches plain.csv -o list.csv");
    assert!(folder.read("list.csv").starts_with("SAMPLE_ID,'=1+1,Magenta,'@Gelb,"));
    // A prediction stands in for its own measurement, so each patch is found, and none is off.
    folder.run("patches cmyk -o printed.csv");
    let own = folder.json("report cmyk --against printed.csv -o own.html");
    let check = &own["comparison"]["patches"];
    assert!(check["matched"] == 256 && number(&check["delta_e00"]["max"]) < 0.01, "{check}");
    assert!(folder.read("own.html").contains("256 of B matched"));
    folder.run("report inks.csv --against cmyk -o page.html");
    let page = folder.read("page.html");
    assert!(
        page.contains("&lt;b&gt;")
            && !page.contains("<b>")
            && !page.contains("<script")
            && !page.contains("http")
    );
    assert!(
        page.matches("<svg").count() >= 14
            && page.contains("not fitted")
            && page.contains(env!("CARGO_PKG_VERSION"))
    );
    folder.run("optimize inks.csv --size 5 -o set.toml");
    assert_eq!(folder.json("gamut set.toml")["inks"], folder.json("gamut inks.csv")["inks"]);
}

#[test]
fn a_list_is_rounded_distinct_within_the_limits_and_keeps_the_volume() {
    let mut set = open("eight");
    (set.limits.ink_limit, set.limits.max_inks) = (Some(233.0), Some(4));
    for (rounding, levels, count, kept) in [
        (Rounding::Decimals(2), 100.0, 256, 0.985),
        (Rounding::Decimals(0), 1.0, 256, 0.96),
        (Rounding::Bits(8), 2.55, 60, 0.9),
    ] {
        let mut options = PatchOptions::default();
        (options.rounding, options.count) = (rounding, Some(count));
        let list = inkset::patches(&set, &options, &Control::default()).unwrap();
        let recipes: Vec<&[f64]> = list.patches.iter().map(|patch| &patch.amounts[..]).collect();
        assert_eq!(recipes.iter().map(|amounts| format!("{amounts:?}")).collect::<HashSet<_>>().len(), count);
        assert_eq!(recipes[0], [0.0; 8]);
        assert!(
            (0..8).all(|ink| recipes[ink + 1][ink] == 100.0 && recipes[ink + 1].iter().sum::<f64>() == 100.0)
        );
        for amounts in recipes {
            assert!(amounts.iter().all(|amount| (amount * levels - (amount * levels).round()).abs() < 1e-6));
            assert!(
                amounts.iter().sum::<f64>() <= 233.0 + 1e-9
                    && amounts.iter().filter(|&&amount| amount > 0.0).count() <= 4
            );
        }
        assert!(
            (kept..1.01).contains(&(list.volume.unwrap() / volume(&set))),
            "{rounding:?}: {:?}",
            list.volume
        );
    }
}

#[test]
#[ignore = "slow"]
fn a_file_is_replaced_only_with_force_and_a_link_stays_a_link() {
    let folder = Folder::new();
    for (line, name) in [
        ("patches cmyk", "a.csv"),
        ("gamut cmyk", "a.ply"),
        ("optimize cmyk --size 3", "a.toml"),
        ("report cmyk", "a.html"),
    ] {
        folder.write(name, "mine");
        folder.refuses(&format!("{line} -o {name}"), &[name, "--force"]);
        assert_eq!(folder.read(name), "mine");
        folder.run(&format!("{line} -o {name} --force"));
        assert!(folder.read(name).len() > 1000);
    }
    folder.write("b.inks.csv", "mine");
    folder.refuses("patches cmyk -o b.ti1", &["b.inks.csv", "--force"]);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 5);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("a.csv", folder.path("link.csv")).unwrap();
        folder.run("patches eight -o link.csv --force");
        assert!(folder.path("link.csv").is_symlink() && folder.read("a.csv").contains("Violet"));
    }
}

#[test]
fn a_ply_mesh_has_the_volume_and_colours_of_the_gamut() {
    let folder = Folder::new();
    let reported = number(&folder.json("gamut cmyk -o mesh.ply")["volume"]);
    let text = folder.read("mesh.ply");
    let rows: Vec<Vec<f64>> = text
        .split("end_header\n")
        .nth(1)
        .unwrap()
        .lines()
        .map(|line| line.split(' ').map(|cell| cell.parse().unwrap()).collect())
        .collect();
    let determinant = |corners: [&Vec<f64>; 3]| {
        let [a, b, c] = corners.map(|corner| [corner[0], corner[1], corner[2]]);
        triple_product(a, b, c)
    };
    let enclosed: f64 = rows
        .iter()
        .filter(|row| row.len() == 4)
        .map(|face| determinant([1, 2, 3].map(|i| &rows[face[i] as usize])) / 6.0)
        .sum();
    assert!(percent_off(enclosed, reported) < 0.001);
    let yellowest = rows.iter().filter(|row| row.len() == 6).max_by(|a, b| a[1].total_cmp(&b[1])).unwrap();
    assert!(yellowest[3] > 220.0 && yellowest[4] > 190.0 && yellowest[5] < 60.0);
}

#[test]
fn every_format_reads_back_for_random_sets_in_random_orders() {
    let (folder, library, mut rng) =
        (Folder::new(), open("library"), rand_xoshiro::SplitMix64::seed_from_u64(0));
    let names: Vec<&str> = library.inks().iter().map(|ink| ink.name()).collect();
    let mut options = PatchOptions::default();
    options.chart = inkset::Chart::Calibration;
    let chosen = [
        vec!["Grey", "Cyan", "Magenta", "Yellow"],
        vec!["Light Cyan", "Light Magenta", "Lemon Yellow", "Grey"],
        vec!["Warm Black", "Rubine", "Yellow", "Process Blue"],
        names[..8].to_vec(),
    ];
    let random: Vec<Vec<&str>> =
        (0..24).map(|round| names.choose_multiple(&mut rng, 1 + round % 16).copied().collect()).collect();
    let mut patch_sets = 0;
    for mut inks in chosen.into_iter().chain(random) {
        inks.shuffle(&mut rng);
        options.count = Some(1 + 6 * inks.len());
        let set = library.select(&inks).unwrap();
        let list = inkset::patches(&set, &options, &Control::default()).unwrap();
        for name in ["list.csv", "list.txt", "list.ti1", "list.cxf", "list.json", "list.pxf"] {
            if let Err(refusal) = list.save(folder.path(name), Overwrite::Replace) {
                assert!(name == "list.pxf" && refusal.to_string().contains("write CGATS"), "{refusal}");
                continue;
            }
            patch_sets += usize::from(name == "list.pxf");
            let back = Measurements::open(folder.path(name), &Default::default()).unwrap();
            let again = inkset::predict(&set, &back).unwrap();
            let is_same = again
                .patches
                .iter()
                .map(|patch| &patch.amounts)
                .eq(list.patches.iter().map(|own| &own.amounts));
            assert!(is_same && again.warnings.is_empty(), "{name} of {inks:?}: {:?}", again.warnings);
        }
    }
    assert!(patch_sets >= 2);
}

#[test]
#[cfg(unix)]
fn a_dangling_link_gets_its_target_with_ordinary_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    symlink("new.csv", folder.path("link.csv"))
        .and_then(|()| symlink("loop.csv", folder.path("loop.csv")))
        .unwrap();
    folder.run("patches cmyk --chart calibration -o link.csv --force");
    let mode = |path| std::fs::metadata(path).unwrap().permissions().mode();
    assert!(
        folder.path("link.csv").is_symlink()
            && mode(folder.path("new.csv")) == mode(folder.write("plain", ""))
    );
    folder.refuses("patches cmyk --chart calibration -o loop.csv --force", &["loop.csv", "circle"]);
}
