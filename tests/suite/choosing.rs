//! `optimize`, `match` and `design`.

use crate::checks::timeless;
use crate::support::press::{csv, modelled};
use crate::support::*;
use inkset::{
    Aim, Control, DesignOptions, InkSet, Lab, Measurements, OptimizeOptions, Sample, Stop, Targets,
};
use rand::{Rng, SeedableRng};

fn names(set: &InkSet) -> Vec<&str> {
    set.inks().iter().map(|ink| ink.name()).collect()
}

fn targets(colours: impl IntoIterator<Item = Lab>) -> Targets {
    let samples = colours.into_iter().map(|lab| Sample::from_lab("target", Vec::new(), lab)).collect();
    Targets::Measured(Measurements::new("targets", Vec::new(), samples).unwrap().into())
}

#[test]
#[ignore = "slow"]
fn a_small_library_is_searched_completely_within_its_constraints() {
    let (folder, mut library) = (Folder::new(), open("eight"));
    library.limits.ink_limit = Some(200.0);
    let found = folder.json(
        "optimize eight --size 4 --require Black --exclude Orange --ink-limit 200 --top 3 -o best.toml",
    );
    let pool = ["Cyan", "Magenta", "Yellow", "Green", "Violet", "Scarlet"];
    let choices = (0..64u32).filter(|bits| bits.count_ones() == 3).map(|bits| {
        (0..6).filter(|ink| bits >> ink & 1 == 1).map(|ink| pool[ink]).chain(["Black"]).collect::<Vec<_>>()
    });
    let mut volumes: Vec<f64> = choices.map(|inks| volume(&library.select(&inks).unwrap())).collect();
    volumes.sort_by(|a, b| b.total_cmp(a));
    assert_eq!((&found["stopped"], &found["screened"]), (&"complete".into(), &20.into()));
    for (rank, set) in found["sets"].as_array().unwrap().iter().enumerate() {
        assert!(
            percent_off(number(&set["volume"]), volumes[rank]) < 0.03 && set["order_spread"]["orders"] == 3,
            "{set}"
        );
    }
    assert!(
        percent_off(number(&folder.json("gamut best.toml")["volume"]), number(&found["sets"][0]["volume"]))
            < 0.03
    );
    let winner = open(folder.path("best.toml").to_str().unwrap());
    for (given, ink) in found["contributions"].as_array().unwrap().iter().zip(names(&winner)) {
        let rest: Vec<&str> = names(&winner).into_iter().filter(|&other| other != ink).collect();
        assert!(
            (number(&given["loss_percent"])
                - percent_off(volume(&winner.select(&rest).unwrap()), volumes[0]))
            .abs()
                < 1.0,
            "{given}"
        );
    }
}

#[test]
fn twins_are_tied_and_a_second_copy_serves_only_as_strength() {
    let (folder, mut rows) = (Folder::new(), modelled()[..4].to_vec());
    rows.push(("Yellow again".into(), rows[3].1.clone()));
    folder.write("inks.csv", csv(&rows));
    let three = folder.json("optimize inks.csv --size 3 --model single-constant");
    assert!(
        three["sets"][0]["tied"] == true
            && three["sets"][1]["tied"] == true
            && three["warnings"].to_string().contains("could swap sets 1 and 2")
    );
    // Whichever twin is 10 % stronger than the other gains about what `gamut` gives for that.
    let of_yellow = |strength: f64| {
        let inks = "[[ink]]\nname = \"Cyan\"\n[[ink]]\nname = \"Magenta\"\n[[ink]]\nname = \"Yellow\"";
        let head = "format = 1\nspectra = \"inks.csv\"\n[substrate]\nname = \"Paper\"";
        folder.write("set.toml", format!("{head}\n{inks}\nstrength = {strength}"));
        number(&folder.json("gamut set.toml")["volume"])
    };
    let only_the_best = folder.json("optimize inks.csv --size 3 --model single-constant --top 1");
    let (drift, gain) =
        (&only_the_best["robustness"]["strength"], percent_off(of_yellow(1.05), of_yellow(0.95)));
    assert!(
        drift["holds"] == false && (number(&drift["lead_percent"]) - gain).abs() < 0.2,
        "{drift}: {gain}"
    );
    let four = folder.json("optimize inks.csv --size 4 --model single-constant");
    let twins: Vec<Option<&str>> = four["contributions"]
        .as_array()
        .unwrap()
        .iter()
        .map(|given| given["strength_for"].as_str())
        .collect();
    assert_eq!(twins, [None, None, Some("Yellow again"), Some("Yellow")]);
    assert!(
        four["contributions"][2]["hues"]
            .as_array()
            .unwrap()
            .iter()
            .any(|hue| hue == "yellow" || hue == "lime")
    );
}

#[test]
#[ignore = "slow"]
fn a_search_gives_the_same_on_any_threads_and_each_size_gains() {
    let folder = Folder::new();
    let found = timeless(folder.json("optimize library --size 3..5 --top 2 --seed 4"));
    assert_eq!(found, timeless(folder.json("optimize library --size 3..5 --top 2 --seed 4 --threads 1")));
    // Sets of eight share boundaries, and look ahead if there is a second thread.
    let eight = |threads: u32| {
        timeless(folder.json(&format!("optimize library --size 8 --process premixed --threads {threads}")))
    };
    assert_eq!(eight(1), eight(3));
    let steps = found["sizes"].as_array().unwrap();
    assert_eq!(
        steps.iter().map(|step| step["inks"].as_array().unwrap().len()).collect::<Vec<_>>(),
        [3, 4, 5]
    );
    assert!(steps.windows(2).all(|pair| {
        (number(&pair[1]["gain_percent"])
            - percent_off(number(&pair[1]["volume"]), number(&pair[0]["volume"])))
        .abs()
            < 1e-9
    }));
}

#[test]
#[ignore = "slow"]
fn each_challenge_names_the_set_that_a_search_under_its_assumption_finds() {
    let folder = Folder::new();
    let inks =
        "--ink Cyan --ink Magenta --ink Yellow --ink Rhodamine --ink \"Process Blue\" --size 3 --top 1";
    let search = |options: &str| folder.json(&format!("optimize library {inks} {options}"));
    let found = search("");
    let winner: Vec<String> = serde_json::from_value(found["sets"][0]["inks"].clone()).unwrap();
    let winner: String = winner.iter().map(|ink| format!("--ink \"{ink}\" ")).collect();
    for (challenge, option) in [("illuminant", "--illuminant A"), ("model", "--model film")] {
        let challenge = &found["robustness"][challenge];
        let best = &search(option)["sets"][0];
        let own = folder.json(&format!("gamut library {winner} {option}"));
        let lead = percent_off(number(&best["volume"]), number(&own["volume"]));
        assert!(challenge["best"] == best["inks"] && (number(&challenge["lead_percent"]) - lead).abs() < 0.5);
        assert_eq!(challenge["holds"], lead < 0.3, "{challenge} against {lead}");
    }
}

#[test]
#[ignore = "slow"]
fn a_winner_that_owes_its_place_to_the_light_does_not_hold_under_another() {
    let (folder, mut rows) = (Folder::new(), modelled()[..3].to_vec());
    // The same weak yellow twice, once with a notch at the mercury line that F11 is made of and daylight
    // hardly has.
    let yellow = |depth: f64, notch: f64| {
        (0..36)
            .map(|band| {
                rows[0].1[band]
                    * if band == 5 || band == 6 {
                        notch
                    } else if band < 12 {
                        depth
                    } else {
                        1.0
                    }
            })
            .collect::<Vec<f64>>()
    };
    rows.extend([("Broad".to_owned(), yellow(0.3, 0.3)), ("Notched".into(), yellow(0.42, 0.1))]);
    folder.write("inks.csv", csv(&rows));
    let winner =
        |options: &str| folder.json(&format!("optimize inks.csv --size 3 --model single-constant {options}"));
    let (daylight, lamp) = (winner("--second-illuminant F11"), winner("--illuminant F11"));
    assert_ne!(daylight["sets"][0]["inks"], lamp["sets"][0]["inks"]);
    assert!(
        daylight["robustness"]["illuminant"]["holds"] == false
            && daylight["robustness"]["illuminant"]["best"] == lamp["sets"][0]["inks"]
    );
}

#[test]
#[ignore = "slow"]
fn from_a_set_the_best_addition_and_swap_are_those_of_trying_each() {
    let (library, own) = (open("eight"), ["Cyan", "Magenta", "Yellow", "Black"]);
    let found = Folder::new().json("optimize eight --from cmyk");
    let best_with = |kept: Vec<&str>| {
        names(&library)[4..]
            .iter()
            .map(|&new| volume(&library.select(&[&kept[..], &[new]].concat()).unwrap()))
            .fold(0.0, f64::max)
    };
    let swap = own
        .map(|gone| best_with(own.into_iter().filter(|&ink| ink != gone).collect()))
        .into_iter()
        .fold(0.0, f64::max);
    for (change, expected) in [("addition", best_with(own.into())), ("swap", swap)] {
        assert!(percent_off(number(&found["from"][change]["volume"]), expected) < 0.03, "{change}");
    }
}

#[test]
fn a_time_limit_and_a_cancellation_return_the_best_so_far() {
    let found = Folder::new().json("optimize library --size 12 --time-limit 0");
    assert!(found["stopped"] == "time-limit" && found["sets"][0]["inks"].as_array().unwrap().len() == 12);
    let handle = std::sync::Arc::new(std::sync::OnceLock::<Control>::new());
    let inner = handle.clone();
    let control = handle.get_or_init(|| {
        Control::with_progress(move |progress| {
            inner.get().into_iter().filter(|_| progress.note.contains("about")).for_each(Control::cancel)
        })
    });
    let found = inkset::optimize(&open("library"), &OptimizeOptions::default(), control).unwrap();
    assert!(
        found.stopped == Stop::Interrupted
            && percent_off(found.sets[0].volume, volume(&found.sets[0].set)) < 0.03
    );
}

#[test]
#[ignore = "slow"]
fn coverage_chooses_the_inks_that_the_targets_need() {
    let folder = Folder::new();
    let sepia = open("library").select(&["Ochre", "Red Oxide", "Purple"]).unwrap();
    let recipes: Vec<Vec<f64>> =
        (0..27).map(|i| [i % 3, i / 3 % 3, i / 9].map(|level| [0.0, 30.0, 100.0][level]).into()).collect();
    let rows = inkset::predict_amounts(&sepia, &recipes)
        .unwrap()
        .patches
        .into_iter()
        .map(|patch| press::joined(patch.lab.0, ",") + "\n");
    folder.write("spots.csv", "L*,a*,b*\n".to_owned() + &rows.collect::<String>());
    let inks =
        "--ink Cyan --ink Magenta --ink Yellow --ink Ochre --ink \"Red Oxide\" --ink Purple --ink Green";
    let found = folder.json(&format!(
        "optimize library {inks} --size 3 --objective coverage --targets spots.csv --tolerance 0.5"
    ));
    assert_eq!(
        (&found["sets"][0]["inks"], &found["sets"][0]["coverage"]),
        (&serde_json::json!(["Ochre", "Red Oxide", "Purple"]), &1.0.into())
    );
    assert!(number(&found["sets"][1]["coverage"]) < 1.0);
}

#[test]
fn match_recovers_the_models_own_colours_within_the_limits_and_with_no_more_inks() {
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(5);
    for (source, max_inks, model) in [
        ("eight", None, inkset::Model::SingleConstant),
        ("twelve", Some(3), inkset::Model::SingleConstant),
        ("twelve", None, inkset::Model::Film),
    ] {
        let mut set = open(source);
        set.limits.max_inks = max_inks;
        set.set_model(model);
        let (count, limit) = (set.inks().len(), set.limits.ink_limit.unwrap_or(f64::MAX));
        let mut recipe = |index: usize| {
            let mut amounts = vec![0.0; count];
            for ink in rand::seq::index::sample(&mut rng, count, 1 + index % max_inks.unwrap_or(count)) {
                amounts[ink] = 100.0 * rng.random_range(0.1f64..1.2).min(1.0).powi(2);
            }
            let excess = (amounts.iter().sum::<f64>() / limit).max(1.0);
            amounts.iter().map(|amount| amount / excess).collect()
        };
        let made =
            inkset::predict_amounts(&set, &(0..300).map(&mut recipe).collect::<Vec<_>>()).unwrap().patches;
        let found = inkset::match_colours(
            &set,
            &targets(made.iter().map(|patch| patch.lab)),
            2.0,
            &Control::default(),
        )
        .unwrap();
        let again = inkset::predict_amounts(
            &set,
            &found.targets.iter().map(|target| target.amounts.clone()).collect::<Vec<_>>(),
        )
        .unwrap();
        let used = |amounts: &[f64]| amounts.iter().filter(|&&amount| amount > 0.0).count();
        assert!(found.coverage == 1.0 && again.warnings.is_empty(), "{:?}", again.warnings);
        for (made, again) in made.iter().zip(&again.patches) {
            assert!(
                made.lab.delta_e00(again.lab) < 0.1,
                "{source}, {max_inks:?}: {:?} is {} off",
                made.amounts,
                made.lab.delta_e00(again.lab)
            );
            assert!(
                used(&made.amounts) > 2 || used(&again.amounts) <= used(&made.amounts),
                "{:?} for {:?}",
                again.amounts,
                made.amounts
            );
        }
    }
}

#[test]
fn a_colour_out_of_gamut_gets_a_recipe_as_near_as_any_on_the_boundary() {
    let set = open("eight");
    let mut options = inkset::GamutOptions::default();
    options.space = inkset::Space::Lab;
    let boundary: Vec<Lab> = inkset::gamut(&set, &options, &Control::default())
        .unwrap()
        .boundary
        .points()
        .map(|at| Lab(at.point))
        .collect();
    let far = [
        [54.0, 81.0, 70.0],
        [88.0, -79.0, 81.0],
        [30.0, 68.0, -112.0],
        [91.0, -50.0, -15.0],
        [60.0, 94.0, -60.0],
        [0.0; 3],
        [100.0, 0.0, 0.0],
    ]
    .map(Lab);
    for found in inkset::match_colours(&set, &targets(far), 2.0, &Control::default()).unwrap().targets {
        let nearest = boundary.iter().map(|lab| lab.delta_e00(found.target)).fold(f64::MAX, f64::min);
        assert!(found.delta_e00 > 1.0 && found.delta_e00 < nearest + 0.05, "{found:?} against {nearest}");
    }
    let folder = Folder::new();
    assert_eq!(
        ["pointer", "colorchecker"].map(|name| {
            folder.json(&format!("match cmyk --targets {name}"))["targets"].as_array().unwrap().len()
        }),
        [576, 24]
    );
}

#[test]
#[ignore = "slow"]
fn design_wins_back_a_removed_ink_with_one_that_is_no_block_dye() {
    let (library, whole) =
        (open("library"), open("library").select(&["Cyan", "Magenta", "Yellow", "Violet"]).unwrap());
    let mut options = DesignOptions::default();
    options.aim = Aim::Replace("Cyan".into());
    let found = inkset::design(&whole, &library, &options, &Control::default()).unwrap();
    assert!(found.volume >= volume(&whole) && found.volume_before == volume(&whole));
    let rows = modelled();
    let density =
        |values: &[f64]| (2..33).map(|band| (rows[0].1[band] / values[band]).log10()).collect::<Vec<f64>>();
    let traits = |curve: Vec<f64>| {
        [
            curve.iter().copied().fold(0.0, f64::max),
            curve.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f64::max),
            -curve.iter().copied().fold(9.0, f64::min),
        ]
    };
    let designed = traits(density(&found.ink.unwrap().reflectance));
    assert!(
        (0..3).all(|i| rows[1..].iter().any(|real| traits(density(&real.1))[i] >= designed[i] - 1e-9)),
        "{designed:?}"
    );
    let folder = Folder::new();
    found.set.save(folder.path("new.toml"), inkset::Overwrite::Refuse).unwrap();
    let saved = folder.json("gamut new.toml");
    assert!(
        number(&saved["volume"]) == found.volume && saved["basis"]["hypothetical"][0] == "Hypothetical ink"
    );
}

#[test]
#[ignore = "slow"]
fn design_keeps_strengths_within_their_bounds_and_saves_them() {
    let folder = Folder::new();
    let found = folder.json("design cmyk --strengths --bounds 0.8..1.5 -o strong.toml");
    assert!(
        found["strengths"]
            .as_array()
            .unwrap()
            .iter()
            .all(|best| (0.8..=1.5).contains(&number(&best["factor"])))
    );
    assert!(
        number(&found["volume"]) > 1.05 * number(&found["volume_before"])
            && folder.json("gamut strong.toml")["volume"] == found["volume"]
    );
}

#[test]
fn the_ranking_comes_before_the_explanation_and_progress_covers_both() {
    let shares = std::sync::Arc::new(std::sync::Mutex::new(Vec::new()));
    let heard = shares.clone();
    let control = Control::with_progress(move |progress| heard.lock().unwrap().push(progress.overall));
    let mut options = OptimizeOptions::default();
    (options.sizes, options.top) = (Some(3..=4), 2);
    let mut early = None;
    let mut keep =
        |ranked: &inkset::Optimization| early = Some((ranked.clone(), shares.lock().unwrap().len()));
    let library = open("press").select(&["Cyan", "Magenta", "Yellow", "Black", "Green"]).unwrap();
    let found = inkset::optimize_with(&library, &options, &control, &mut keep).unwrap();
    let ((ranked, reports_by_then), shares) = (early.unwrap(), shares.lock().unwrap());
    let ranks = |found: &inkset::Optimization| {
        Vec::from_iter(found.sets.iter().map(|set| (set.inks.clone(), set.volume)))
    };
    assert!(
        ranks(&ranked) == ranks(&found) && ranked.contributions.is_empty() && found.contributions.len() == 4
    );
    assert!(
        shares.is_sorted() && shares[reports_by_then - 1] < 0.6 && shares[shares.len() - 1] > 0.8,
        "{shares:?}"
    );
}

#[test]
fn a_set_is_explained_in_the_same_space_whatever_the_objective() {
    let loss_of_yellow = |objective: &str| {
        let found = Folder::new().json(&format!("optimize cmyk --size 4 --process premixed {objective}"));
        number(&found["contributions"][2]["loss_percent"])
    };
    assert!((loss_of_yellow("") - loss_of_yellow("--targets colorchecker")).abs() < 0.5);
}

#[test]
#[ignore = "slow"]
fn copies_of_its_inks_do_not_raise_a_librarys_ceiling_under_a_limit_of_one_solid() {
    let (folder, rows) = (Folder::new(), modelled());
    // So many take turns on the boundary.
    let copies = (0..5).flat_map(|copy| {
        rows[1..]
            .iter()
            .map(move |(name, solid)| (format!("{name} {}", ["A", "B", "C", "D", "E"][copy]), solid.clone()))
    });
    folder.write("many.csv", csv(&Vec::from_iter([rows[0].clone()].into_iter().chain(copies))));
    folder.write("once.csv", csv(&rows));
    let found = folder.json("optimize many.csv --size 3 --top 1 --process premixed --ink-limit 100");
    let whole = folder.json("gamut once.csv --ink-limit 100");
    assert!(percent_off(number(&found["library_volume"]), number(&whole["volume"])).abs() < 0.5);
}
