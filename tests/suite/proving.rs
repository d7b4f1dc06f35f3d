//! The bound on every set, and that what is said of a winner is true.

use crate::support::press::{blended, csv, modelled};
use crate::support::*;
use inkset::{Control, InkSet, Optimization, OptimizeOptions, Printing};
use serde_json::Value;
use std::collections::BTreeSet;

fn seeded_library(inks: usize, seed: u64, printing: Printing, max_inks: Option<usize>) -> InkSet {
    let folder = Folder::new();
    let mut library = open(folder.write("inks.csv", csv(&blended(inks, seed))).to_str().unwrap());
    library.use_process(printing);
    library.limits = library.limits.ink_limit(300.0).max_inks(max_inks);
    library
}

fn best(library: &InkSet, options: OptimizeOptions) -> Optimization {
    inkset::optimize(library, &options.top(1).prove(true), &Control::default()).unwrap()
}

/// The refined volume of the best set of a `size` that has the first ink and lacks the second.
fn best_by_enumeration(library: &InkSet, size: u32) -> f64 {
    let inks = library.inks();
    let volume_of = |bits: u32| {
        let names = (0..inks.len()).filter(|ink| bits >> ink & 1 == 1).map(|ink| inks[ink].name());
        let found = inkset::gamut(
            &library.select(&Vec::from_iter(names)).unwrap(),
            &Default::default(),
            &Control::default(),
        );
        found.map_or(0.0, |found| found.volume * (1.0 - found.unmixable_percent / 100.0))
    };
    (0..1 << inks.len())
        .filter(|bits: &u32| bits.count_ones() == size && bits & 3 == 1)
        .map(volume_of)
        .fold(0.0, f64::max)
}

fn assert_proves_the_best(library: &InkSet, size: usize) {
    let [first, second] = [0, 1].map(|ink| vec![library.inks()[ink].name().to_owned()]);
    let found = best(library, OptimizeOptions::default().sizes(size..=size).require(first).exclude(second));
    let (bound, expected) = (found.bound.unwrap(), best_by_enumeration(library, size as u32));
    assert!(
        bound.covers_all_recipes && bound.volume >= expected && bound.gap_percent < 1.5,
        "{bound:?} against {expected}"
    );
    assert!(percent_off(found.sets[0].volume, expected) < 0.1, "{} against {expected}", found.sets[0].volume);
}

#[test]
fn the_bound_is_just_over_the_best_of_all_sets() {
    assert_proves_the_best(&seeded_library(7, 1, Printing::Coated, None), 4);
}

#[test]
#[ignore = "slow"]
fn it_is_so_under_both_processes_and_with_three_or_four_inks_a_patch() {
    for (seed, printing, max_inks, size) in [
        (2, Printing::Coated, Some(3), 6),
        (3, Printing::Premixed, Some(3), 5),
        (4, Printing::Uncoated, Some(4), 6),
        (5, Printing::Premixed, Some(4), 6),
        (6, Printing::Premixed, None, 4),
        (7, Printing::Coated, None, 3),
    ] {
        assert_proves_the_best(&seeded_library(9, seed, printing, max_inks), size);
    }
}

#[test]
fn where_there_is_no_bound_it_says_why() {
    let folder = Folder::new();
    folder.write("many.csv", csv(&blended(160, 0)));
    for (line, reason) in [
        ("eight --size 4 --sum-to-100", "sum to 100 %"),
        ("eight --size 4 --targets colorchecker", "objective"),
        ("eight --size 5", "stopped before"),
        ("many.csv --size 8", "would take about"),
    ] {
        let found = folder.json(&format!("optimize {line} --prove --time-limit 0"));
        assert!(found["bound"].is_null() && found["warnings"].to_string().contains(reason), "{line}");
    }
}

#[test]
#[ignore = "slow"]
fn a_bound_that_is_stopped_still_holds_and_its_table_is_kept() {
    let library = seeded_library(40, 1, Printing::Coated, Some(3));
    let options = OptimizeOptions::default();
    let whole = best(&library, options.clone());
    let (handle, stages) =
        (std::sync::Arc::new(std::sync::OnceLock::<Control>::new()), std::sync::mpsc::channel());
    let inner = handle.clone();
    let control = handle.get_or_init(|| {
        Control::with_progress(move |progress| {
            stages.0.send(progress.stage).unwrap();
            inner.get().into_iter().for_each(Control::cancel);
        })
    });
    let stopped = inkset::optimize(&library, &options.top(1).prove(true), control).unwrap();
    let bound = stopped.bound.unwrap();
    assert!(!bound.is_finished && bound.volume >= whole.sets[0].volume, "{bound:?}");
    assert!(!stages.1.try_iter().any(|stage| stage.starts_with("Tabulating")));
}

/// With every list of names sorted, and without what follows the order of the rows.
fn by_name(value: &Value) -> Value {
    match value {
        Value::Array(items) => {
            let items = BTreeSet::from_iter(items.iter().map(|item| by_name(item).to_string()));
            Value::from_iter(items)
        }
        Value::Object(fields) => {
            let kept = fields.iter().filter(|(key, _)| !["seconds", "basis"].contains(&key.as_str()));
            Value::Object(kept.map(|(key, value)| (key.clone(), by_name(value))).collect())
        }
        other => other.clone(),
    }
}

#[test]
#[ignore = "slow"]
fn no_answer_depends_on_the_order_of_rows_and_the_distinct_set_is_that_of_the_option() {
    let (folder, mut rows) = (Folder::new(), modelled());
    folder.write("forward.csv", csv(&rows));
    rows.reverse();
    folder.write("backward.csv", csv(&rows));
    let search = |line: &str| folder.json(&format!("optimize {line} --size 8 --process premixed"));
    let found = search("forward.csv");
    assert_eq!(by_name(&found), by_name(&search("backward.csv")));
    let distinct = found["distinct"]["inks"].as_array().unwrap();
    assert_eq!(distinct, search("forward.csv --distinct")["sets"][0]["inks"].as_array().unwrap());
    for given in found["contributions"].as_array().unwrap() {
        assert!(!(distinct.contains(&given["ink"]) && distinct.contains(&given["strength_for"])), "{given}");
    }
}

fn assert_stronger_inks_do_as_is_claimed(found: &Optimization) {
    let winner = &found.sets[0];
    assert!(!found.stronger_inks.is_empty());
    for claim in &found.stronger_inks {
        let kept = Vec::from_iter(winner.inks.iter().filter(|ink| !claim.frees.contains(ink)));
        let mut proposed = winner.set.select(&kept).unwrap();
        proposed.set_strength(&claim.ink, claim.factor).unwrap();
        let percent = 100.0 * volume(&proposed) / winner.volume;
        assert!((percent - claim.volume_percent).abs() < 0.3 && percent > 98.7, "{claim:?}: {percent}");
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn a_stronger_ink_does_what_is_claimed_of_it() {
    for (library, printing) in [("fountain", Printing::Coated), ("airbrush", Printing::Premixed)] {
        let mut library = open(&data(&format!("libraries/{library}.csv")));
        library.use_process(printing);
        library.limits.ink_limit = Some(300.0);
        let options = OptimizeOptions::default().sizes(12..=12).top(1);
        assert_stronger_inks_do_as_is_claimed(
            &inkset::optimize(&library, &options, &Control::default()).unwrap(),
        );
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn on_the_real_libraries_the_gap_closes() {
    for (library, max_inks, sizes, most_gap) in
        [("airbrush", 3, &[8, 12][..], 1.0), ("airbrush", 4, &[8, 12], 1.0), ("fountain", 3, &[12], 2.0)]
    {
        let mut library = open(&data(&format!("libraries/{library}.csv")));
        library.use_process(Printing::Coated);
        library.limits = library.limits.ink_limit(300.0).max_inks(max_inks);
        let options = OptimizeOptions::default();
        for &size in sizes {
            let bound = best(&library, options.clone().sizes(size..=size)).bound.unwrap();
            assert!(bound.is_finished && (0.0..=most_gap).contains(&bound.gap_percent), "{bound:?}");
        }
    }
}

#[test]
#[ignore = "needs INKSET_TEST_DATA"]
fn the_best_four_of_ten_leds_add_up_to_a_white() {
    let found = Folder::new()
        .json(&format!("optimize \"{}\" --model additive --size 4", data("emitters/ten-leds.csv")));
    assert!(
        !found["warnings"].to_string().contains("far from white")
            && number(&found["basis"]["white"]["xy"][1]) > 0.2
    );
}
