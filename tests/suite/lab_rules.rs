//! The lab's rules, against enumeration of a small library.

use crate::support::press::{Named, blended, csv, modelled};
use crate::support::*;
use inkset::{Control, InkSet, OptimizeOptions, Printing, Rules};
use serde_json::{Value, json};

const PRICES: [u32; 8] = [60, 25, 80, 45, 30, 70, 55, 20];
const LIGHTFASTNESS: [u32; 8] = [7, 6, 8, 4, 6, 7, 8, 6];

/// A sheet with a price, a lightfastness, a supplier and a mark for every third ink. The paper's cells are empty.
fn with_columns(rows: &[Named]) -> String {
    let line = |(index, line): (usize, &str)| {
        let (name, spectrum) = line.split_once(',').unwrap();
        let own = match index.checked_sub(2) {
            None if index == 0 => "Price,Lightfastness,Supplier,Yellow".into(),
            None => ",,,".into(),
            Some(ink) => format!(
                "{},{},{},{}",
                PRICES[ink],
                LIGHTFASTNESS[ink],
                ["Acme", "Borg"][ink % 2],
                u8::from(ink % 3 == 0)
            ),
        };
        format!("{name},{own},{spectrum}\n")
    };
    csv(rows).lines().enumerate().map(line).collect()
}

fn priced(seed: u64) -> Folder {
    let folder = Folder::new();
    folder.write("inks.csv", with_columns(&blended(8, seed)));
    folder
}

/// Each set of three, as its inks and its volume.
fn all_sets(library: &InkSet) -> Vec<(Vec<usize>, f64)> {
    let measure = |bits: u32| {
        let inks = Vec::from_iter((0..8).filter(|ink| bits >> ink & 1 == 1));
        let set =
            library.select(&Vec::from_iter(inks.iter().map(|&ink| library.inks()[ink].name()))).unwrap();
        let found = inkset::gamut(&set, &Default::default(), &Control::default());
        (inks, found.map_or(0.0, |found| found.volume * (1.0 - found.unmixable_percent / 100.0)))
    };
    (0..256).filter(|bits: &u32| bits.count_ones() == 3).map(measure).collect()
}

fn largest(sets: &[(Vec<usize>, f64)], is_allowed: impl Fn(&[usize]) -> bool) -> f64 {
    sets.iter().filter(|(inks, _)| is_allowed(inks)).map(|set| set.1).fold(0.0, f64::max)
}

#[test]
#[ignore = "slow"]
fn the_winner_the_bound_and_each_rules_cost_agree_with_enumeration() {
    for seed in 0..3 {
        let mut library = open(priced(seed).path("inks.csv").to_str().unwrap());
        library.use_process(Printing::Coated);
        let sets = all_sets(&library);
        let is_fast = |inks: &[usize]| inks.iter().all(|&ink| LIGHTFASTNESS[ink] >= 6);
        let is_cheap = |inks: &[usize]| inks.iter().map(|&ink| PRICES[ink]).sum::<u32>() <= 130;
        let is_mixed = |inks: &[usize]| inks.iter().filter(|&ink| ink % 2 == 1).count() <= 2;
        let expected = largest(&sets, |inks| is_fast(inks) && is_cheap(inks) && is_mixed(inks));
        library.set_rules(
            Rules::default()
                .each(vec!["Lightfastness>=6".into()])
                .total(vec!["Price<=130".into(), "Supplier=Borg<=2".into()]),
        );
        let options = OptimizeOptions::default().sizes(3..=3).prove(true);
        let found = inkset::optimize(&library, &options, &Control::default()).unwrap();
        let winner = &found.sets[0];
        assert!(
            percent_off(winner.volume, expected) < 0.1,
            "{seed}: {:?} with {} against {expected} in {sets:?}",
            winner.inks,
            winner.volume
        );
        let bound = found.bound.unwrap();
        assert!(
            bound.volume >= 0.999 * expected && bound.gap_percent < 5.0,
            "{seed}: {bound:?} against {expected}"
        );
        let without = [
            largest(&sets, |inks| is_cheap(inks) && is_mixed(inks)),
            largest(&sets, |inks| is_fast(inks) && is_mixed(inks)),
            largest(&sets, |inks| is_fast(inks) && is_cheap(inks)),
        ];
        assert_eq!(found.rules.len(), without.len());
        for (rule, free) in found.rules.iter().zip(without) {
            assert!(
                (rule.cost_percent - 100.0 * (1.0 - expected / free)).abs() < 0.2,
                "{seed}: {rule:?} against {free} in {sets:?}"
            );
        }
    }
}

#[test]
fn rules_that_cannot_be_used_or_met_are_named() {
    let folder = priced(0);
    let refuses =
        |rule: &str, parts: &[&str]| folder.refuses(&format!("optimize inks.csv --size 3 {rule}"), parts);
    refuses("--where Prise<4", &["Prise", "did you mean \"Price\""]);
    refuses("--where Supplier>Acme", &["Supplier>Acme", "needs a number"]);
    refuses("--total Price<=70", &["Price<=70", "75"]);
    refuses("--total Yellow>=4", &["Yellow>=4"]);
    refuses("--where Lightfastness>=8", &["Lightfastness>=8"]);
    refuses("--require Green*", &["Green*"]);
}

#[test]
#[ignore = "slow"]
fn an_ink_with_no_value_is_left_out_by_name_and_rules_are_saved_with_the_columns() {
    let folder = priced(1);
    folder.write("inks.csv", folder.read("inks.csv").replace(",60,7,", ",60,,"));
    let rules = "--where Lightfastness>=6 --total Price<=150 --exclude *7 --require \"Ink 1\"";
    let found = folder.json(&format!("optimize inks.csv --size 3 --process coated {rules} -o best.toml"));
    assert!(found["warnings"].to_string().contains("Ink 0: left out"), "{}", found["warnings"]);
    let inks = found["sets"][0]["inks"].to_string();
    assert!(
        inks.contains("Ink 1") && !["Ink 0", "Ink 3", "Ink 7"].iter().any(|ink| inks.contains(ink)),
        "{inks}"
    );
    let saved = open(folder.path("best.toml").to_str().unwrap());
    let lists = json!({"require": ["Ink 1"], "exclude": ["*7"], "where": ["Lightfastness>=6"], "total": ["Price<=150"]});
    assert_eq!(json!(saved.rules()), lists);
    folder.refuses("optimize best.toml --size 3 --total Price<=1", &["Price<=1"]);
    let next = folder.json("optimize inks.csv --from best.toml --size 3");
    assert!(!next["sets"].to_string().contains("Ink 3"), "{}", next["sets"]);
}

fn winner(found: &Value) -> (Value, f64) {
    (found["sets"][0]["inks"].clone(), number(&found["sets"][0]["volume"]))
}

#[test]
#[ignore = "slow"]
fn the_set_with_a_black_is_that_of_a_search_that_requires_it() {
    let folder = Folder::new();
    folder.write("inks.csv", csv(&modelled()[..10]));
    let search = |more: &str| folder.json(&format!("optimize inks.csv --size 4 --process coated {more}"));
    let (beside, (inks, volume)) = (search("")["with_black"].clone(), winner(&search("--require Black")));
    assert_eq!((&beside["inks"], number(&beside["volume"])), (&inks, volume));
}

#[test]
#[ignore = "slow"]
fn the_loss_on_each_substrate_is_against_its_own_winner() {
    let folder = priced(2);
    let search = |more: &str| folder.json(&format!("optimize inks.csv --size 4 --process coated {more}"));
    let both = search("--also-on Uncoated");
    let own = [search(""), folder.json("optimize inks.csv --size 4 --substrate Uncoated")];
    for (place, own) in own.iter().enumerate() {
        let (on, (inks, volume)) = (&both["substrates"][place], winner(own));
        assert!(
            on["best"] == inks && percent_off(number(&on["best_volume"]), volume) < 0.1,
            "{on} against {volume}"
        );
        assert!(
            (number(&on["loss_percent"]) - 100.0 * (1.0 - number(&on["volume"]) / volume)).abs() < 0.1,
            "{on}"
        );
    }
}
