//! The tables of accuracy in the manual, from the real measurements in `INKSET_TEST_DATA`.
//! With `-- --paper` it also repeats the PSS paper's experiments at full size, which takes minutes.

#[path = "../tests/support/mod.rs"]
mod support;

use inkset::{Control, GamutOptions, Method, Spacing, VerifyOptions};
use support::prints::*;
use support::*;

fn volumes() {
    table(&["Airbrush inks", "Converged", "`refined`", "`pss`", "`pss`, linear steps"]);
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

fn table(headings: &[&str]) {
    println!("\n| {} |\n|{}", headings.join(" | "), "---|".repeat(headings.len()));
}

fn gamuts() {
    table(&["Gain over CMYK, %", "Orange", "Green", "Violet", "All three"]);
    let premixed = open(&data("libraries/fogra55-solids.csv"));
    let mut halftones = premixed.clone();
    halftones.use_process(inkset::Printing::Halftone);
    for (way, gains) in [
        ("Measured", FOGRA55_GAINS),
        ("Solids, premixed", gains(&premixed)),
        ("Solids, halftone", gains(&halftones)),
        ("Candidates on the fitted CMYK", gains(&fogra55_from_its_cmyk())),
    ] {
        println!("| {way} | {} |", gains.map(|gain| format!("{gain:.1}")).join(" | "));
    }
}

fn fits() {
    table(&["Chart", "Patches shown", "Mean ΔE00 on the rest", "The fit's own estimate"]);
    for (path, shown, _) in HELD_OUT {
        let [training, unseen] = split(&chart(path), shown);
        let fit = fitted(&training);
        let (count, own) = (training.samples.len(), fit.delta_e00.unwrap());
        println!("| {path} | {count} | {:.2} | {own:.2} |", mean_error(&fit.set, &unseen));
    }
    table(&["Whole chart", "Each variant: mean ΔE00", "Gamut", "Patches only", "k₂"]);
    for (path, ..) in HELD_OUT {
        let fit = fitted(&chart(path));
        let errors: Vec<String> =
            fit.models.iter().map(|model| format!("{:.2}", model.delta_e00.mean)).collect();
        let [gamut, patches] = [fit.gamut, fit.patch_gamut].map(|found| {
            found
                .map(|found| format!("{:+.1} %, {:.1} %", found.volume_error_percent, found.mismatch_percent))
                .unwrap()
        });
        println!("| {path} | {} | {gamut} | {patches} | {:.2} |", errors.join(", "), fit.internal);
    }
    table(&["From the Lab of every 5th patch", "D50", "A", "F11"]);
    for path in CMYK_PRINTS.into_iter().chain(["prints/seven-ink.csv"]) {
        let [training, unseen] = split(&chart(path), Shown::Patches(5));
        let mut set = fitted(&without_spectra(&training)).set;
        let under = |light: &str| {
            set.conditions.illuminant = inkset::Illuminant::named(light).unwrap();
            format!("{:.2}", mean_error(&set, &unseen))
        };
        println!("| {path} | {} |", ["D50", "A", "F11"].map(under).join(" | "));
    }
}

fn paper() {
    let set = open(&data("libraries/airbrush.csv")).select(&AIRBRUSH_EIGHT).unwrap();
    let order = inkset::order(&set, &Default::default(), &Control::default()).unwrap();
    println!("\nOrder: {:.3?}\nRefined: {:.4?}", order.spread, order.refined);
    table(&[
        "Exhaustive",
        "Method",
        "Volumes",
        "Samples",
        "Seconds",
        "Range",
        "Equal or better",
        "Short by over 1",
    ]);
    for (steps, pss_steps) in [(16, 20), (16, 60), (20, 20), (20, 60)] {
        let mut options = VerifyOptions::default();
        (options.steps, options.pss_steps, options.allow_long) = (Some(steps), pss_steps, true);
        let found = inkset::verify(&set, &options, &Control::default()).unwrap();
        let refined = (pss_steps == 60).then_some(("refined".to_owned(), &found.refined));
        for (name, method) in [(format!("PSS, k = {pss_steps}"), &found.pss)].into_iter().chain(refined) {
            let (all, ours) = (found.exhaustive, method.sampling);
            println!(
                "| k = {steps} | {name} | {:.0} / {:.0} | {} / {} | {:.0} / {:.4} | \
                 {:+.1} to {:+.1} | {:.0} % | {:.1} % |",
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

/// Whether PSS holds with a white among the inks.
fn with_white() {
    table(&["`opaque` on", "`pss` volume", "`pss` short by up to", "by over 1", "`refined` short by up to"]);
    for substrate in ["Coated", "Kraft", "Black"] {
        let found = Folder::new().json(&format!("verify opaque --substrate {substrate}"));
        let [pss, refined] = ["pss", "refined"].map(|method| &found[method]);
        println!(
            "| {substrate} | {:+.1} % | {:.1} | {:.1} % | {:.2} |",
            100.0 * (number(&pss["volume"]) / number(&refined["volume"]) - 1.0),
            number(&pss["max"]),
            number(&pss["short_by_one_percent"]),
            number(&refined["max"])
        );
    }
}

/// The one model whose boundary is known exactly.
fn lights() {
    table(&["Lights", "Exact volume", "`refined`", "`pss`", "`pss` on 96 segments"]);
    let modelled = [4, 6, 8, 10, 12].map(|count| (format!("{count} modelled LEDs"), zonohedron::leds(count)));
    let mut reading = inkset::ReadOptions::default();
    reading.quantity = Some(inkset::Quantity::Emission);
    let real = |name: &str| {
        (name.to_owned(), inkset::InkSet::open(&[data(&format!("emitters/{name}.csv"))], &reading).unwrap())
    };
    for (name, set) in modelled.into_iter().chain(["projector", "ten-leds"].map(real)) {
        let exact = zonohedron::exact_volume(&set);
        let error = |(method, segments): (Method, Option<usize>)| {
            let mut options = GamutOptions::default();
            (options.method, options.segments, options.space) = (method, segments, inkset::Space::Lab);
            let found = inkset::gamut(&set, &options, &Control::default()).unwrap();
            format!("{:+.2} %", 100.0 * (found.volume / exact - 1.0))
        };
        let errors = [(Method::Refined, None), (Method::Pss, None), (Method::Pss, Some(96))].map(error);
        println!("| {name} | {exact:.0} | {} |", errors.join(" | "));
    }
}

/// The paper's comparison for larger sets, as halftones with four inks a patch.
fn many_inks() {
    table(&[
        "Inks",
        "Recipes",
        "Method",
        "Volume, against exhaustive",
        "Range",
        "Equal or better",
        "Short by over 1",
    ]);
    let more = ["Deep Yellow", "Cobalt Blue", "Opaque Brilliant Pink", "Light Green"];
    for count in [10, 12] {
        let mut set = open(&data("libraries/airbrush.csv"))
            .select(&[&AIRBRUSH_EIGHT[..], &more].concat()[..count])
            .unwrap();
        set.use_process(inkset::Printing::Coated);
        set.limits.max_inks = Some(4);
        for pss_steps in [20, 60] {
            let found = inkset::verify(
                &set,
                &VerifyOptions::default().steps(20).pss_steps(pss_steps),
                &Control::default(),
            )
            .unwrap();
            let refined = (pss_steps == 60).then_some(("`refined`".to_owned(), &found.refined));
            for (name, method) in [(format!("PSS, k = {pss_steps}"), &found.pss)].into_iter().chain(refined) {
                let volume = 100.0 * (method.sampling.volume / found.exhaustive.volume - 1.0);
                println!(
                    "| {count} | {} | {name} | {volume:+.1} % | {:+.1} to {:+.1} | {:.0} % | {:.1} % |",
                    found.exhaustive.samples,
                    method.min,
                    method.max,
                    method.equal_or_better_percent,
                    method.short_by_one_percent
                );
            }
        }
    }
}

fn main() {
    many_inks();
    gamuts();
    fits();
    volumes();
    lights();
    if std::env::args().any(|argument| argument == "--paper") {
        with_white();
        paper();
    }
}
