//! The tables of accuracy in the manual, from the real measurements in `INKSET_TEST_DATA`.
//! With `-- --paper` it also repeats the PSS paper's experiments at full size, which takes minutes.

#[path = "../tests/support/mod.rs"]
mod support;

use inkset::{Control, GamutOptions, Method, Spacing, VerifyOptions};
use support::*;

fn volumes() {
    println!(
        "| Airbrush inks | Converged | `refined` | `pss` | `pss`, linear steps |\n|---|---|---|---|---|"
    );
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(&std::fs::read_to_string(data("expected/volumes.json")).unwrap()).unwrap();
    for case in cases {
        let inks: Vec<&str> =
            case["inks"].as_array().unwrap().iter().filter_map(|name| name.as_str()).collect();
        let mut set = open(&data("libraries/airbrush.csv")).select(&inks).unwrap();
        (set.limits.ink_limit, set.limits.max_inks) =
            (case["ink_limit"].as_f64(), case["max_inks"].as_u64().map(|count| count as usize));
        let errors = [
            (Method::Refined, Spacing::Perceptual),
            (Method::Pss, Spacing::Perceptual),
            (Method::Pss, Spacing::Linear),
        ]
        .map(|(method, spacing)| {
            let mut options = GamutOptions::default();
            (options.method, options.spacing) = (method, spacing);
            format!(
                "{:+.2} %",
                100.0
                    * (inkset::gamut(&set, &options, &Control::default()).unwrap().volume
                        / number(&case["volume"])
                        - 1.0)
            )
        });
        let limit = set
            .limits
            .ink_limit
            .map(|limit| format!(", limit {limit} %"))
            .or(set.limits.max_inks.map(|count| format!(", {count} a patch")));
        println!(
            "| {}{} | {} | {} |",
            inks.len(),
            limit.unwrap_or_default(),
            case["volume"],
            errors.join(" | ")
        );
    }
}

fn fits() {
    println!("\n| Print | Overprints fitted | single-constant | Fitted film |\n|---|---|---|---|");
    for (chart, stride) in [
        ("FOGRA51_Spectral.txt", 25),
        ("APTEC_PC10_Spectral.txt", 25),
        ("inkjet-cmyk.txt", 25),
        ("five-ink.csv", 5),
    ] {
        let [film, single_constant] = held_out_error(&data(&format!("prints/{chart}")), stride);
        println!("| {chart} | every {stride}th | {single_constant:.2} | {film:.2} |");
    }
}

fn paper() {
    let set = open(&data("libraries/airbrush.csv")).select(&AIRBRUSH_EIGHT).unwrap();
    let order = inkset::order(&set, &Default::default(), &Control::default()).unwrap();
    println!("\nOrder: {:.3?}\nRefined: {:.4?}", order.spread, order.refined);
    println!(
        "\n| Exhaustive | Method | Volumes | Samples | Seconds | Range | Equal or better | Short by over 1 |\n|---|---|---|---|---|---|---|---|"
    );
    for (steps, pss_steps) in [(16, 20), (16, 60), (20, 20), (20, 60)] {
        let mut options = VerifyOptions::default();
        (options.steps, options.pss_steps, options.allow_long) = (Some(steps), pss_steps, true);
        let found = inkset::verify(&set, &options, &Control::default()).unwrap();
        let refined = (pss_steps == 60).then_some(("refined".to_owned(), &found.refined));
        for (name, method) in [(format!("PSS, k = {pss_steps}"), &found.pss)].into_iter().chain(refined) {
            let (all, ours) = (found.exhaustive, method.sampling);
            println!(
                "| k = {steps} | {name} | {:.0} / {:.0} | {} / {} | {:.0} / {:.4} | {:+.1} to {:+.1} | {:.0} % | {:.1} % |",
                all.volume,
                ours.volume,
                all.samples,
                ours.samples,
                all.seconds,
                ours.seconds,
                method.min,
                method.max,
                method.equal_or_better_percent,
                method.short_by_one_percent
            );
        }
    }
}

fn main() {
    volumes();
    fits();
    if std::env::args().any(|argument| argument == "--paper") {
        paper();
    }
}
