//! The experiment of Bakke, Farup and Hardeberg (2010): each descriptor's mismatch, in CIELAB, against the
//! dense surface of three-channel devices. Three are RGB spaces, and six are modelled printers.

#[path = "../tests/support/mod.rs"]
mod support;

use inkset::{
    Conditions, Control, Descriptor, Lab, Measurements, Model, Reference, Sample, ShapeOptions, Space,
    Subject, Viewing, Xyz,
};
use rand::{Rng, SeedableRng};

/// Linear RGB to XYZ, adapted to D50 by Bradford, as their ICC profiles have it.
const DISPLAYS: [(Reference, [[f64; 3]; 3]); 3] = [
    (Reference::Srgb, [[43.607, 38.506, 14.308], [22.250, 71.688, 6.062], [1.393, 9.710, 71.417]]),
    (Reference::AdobeRgb, [[60.976, 20.524, 14.922], [31.112, 62.566, 6.322], [1.948, 6.089, 74.484]]),
    (Reference::DisplayP3, [[51.510, 29.197, 15.715], [24.118, 69.224, 6.658], [-0.105, 4.188, 78.438]]),
];
const PRINTERS: [[&str; 3]; 3] = [
    ["Cyan", "Magenta", "Yellow"],
    ["Process Blue", "Rubine", "Golden Yellow"],
    ["Turquoise", "Rhodamine", "Lemon Yellow"],
];
const KINDS: [&str; 3] = ["Surface", "Interior", "Chart-like"];

/// Device values for each of [`KINDS`], sparse and dense. The charts have 283 and 918 patches, like TC 2.83
/// and TC 9.18.
fn samplings() -> Vec<(usize, Vec<[f64; 3]>)> {
    let grid = |steps: usize| {
        (0..steps.pow(3)).map(move |i| {
            [i % steps, i / steps % steps, i / steps / steps].map(|step| step as f64 / (steps - 1) as f64)
        })
    };
    let surface =
        |steps| grid(steps).filter(|device| device.iter().any(|value| value.fract() == 0.0)).collect();
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(0);
    let mut chart = |steps, count| {
        grid(steps)
            .chain((1..16).map(|step| [f64::from(step) / 16.0; 3]))
            .chain(std::iter::repeat_with(|| rng.random()))
            .take(count)
            .collect()
    };
    vec![
        (0, surface(6)),
        (0, surface(16)),
        (1, grid(6).collect()),
        (1, grid(14).collect()),
        (2, chart(6, 283)),
        (2, chart(9, 918)),
    ]
}

fn colours(device: &Subject, values: &[[f64; 3]]) -> Vec<Lab> {
    if let Subject::Inks(set) = device {
        let recipes: Vec<Vec<f64>> =
            values.iter().map(|device| device.map(|value| 100.0 * value.powf(2.2)).into()).collect();
        return inkset::predict_amounts(set, &recipes)
            .unwrap()
            .patches
            .iter()
            .map(|patch| patch.lab)
            .collect();
    }
    let (viewing, (_, matrix)) = (
        Viewing::new(&Conditions::default()).unwrap(),
        DISPLAYS
            .iter()
            .find(|display| matches!(device, Subject::Reference(own) if *own == display.0))
            .unwrap(),
    );
    values
        .iter()
        .map(|rgb| viewing.lab(Xyz(matrix.map(|row| (0..3).map(|i| row[i] * rgb[i].powf(2.2)).sum()))))
        .collect()
}

/// The two-sided probability of a split at least this uneven, if neither were better.
fn sign_test(wins: usize, losses: usize) -> f64 {
    let count = wins + losses;
    let ways = |k: usize| (0..k).map(|i| (count - i) as f64 / (i + 1) as f64).product::<f64>();
    (2.0 * (0..=wins.min(losses)).map(ways).sum::<f64>() / 2f64.powi(count as i32)).min(1.0)
}

fn main() {
    let mut devices: Vec<Subject> = DISPLAYS.iter().map(|display| Subject::Reference(display.0)).collect();
    for (inks, model) in PRINTERS.iter().flat_map(|inks| [(inks, Model::SingleConstant), (inks, Model::Film)])
    {
        let mut set = support::open("library").select(inks).unwrap();
        set.set_model(model);
        devices.push(Subject::Inks(set.into()));
    }
    let mut cases = Vec::new();
    for (device, (kind, values)) in
        devices.iter().flat_map(|device| samplings().into_iter().map(move |sampling| (device, sampling)))
    {
        let samples = values
            .iter()
            .zip(colours(device, &values))
            .map(|(value, lab)| Sample::from_lab("patch", value.map(|v| v * 100.0).into(), lab));
        cases.push((
            kind,
            device,
            Subject::Measured(
                Measurements::new("chart", ["1", "2", "3"].map(String::from).into(), samples.collect())
                    .unwrap()
                    .into(),
            ),
        ));
    }
    println!(
        "| Descriptor | {} | Worst | Better / worse than the default | Sign test |\n\
         |---|---|---|---|---|---|---|",
        KINDS.join(" | ")
    );
    let mut default: Option<Vec<f64>> = None;
    let plain = [
        "convex-hull",
        "xyz-hull",
        "segment-maxima",
        "uniform-segments",
        "alpha-shape",
        "equal-count",
        "ray-tracing",
        "shrink-wrap",
        "bezier",
    ]
    .map(|name| (name, 0.2));
    for (name, gamma) in
        [("modified-hull", 0.2), ("modified-hull", 0.05), ("modified-hull", 0.5)].into_iter().chain(plain)
    {
        let mut options = ShapeOptions::default();
        (options.space, options.descriptor, options.gamma) =
            (Space::Lab, Some(name.parse::<Descriptor>().unwrap()), gamma);
        let mismatch = |(_, device, chart): &(usize, &Subject, Subject)| {
            100.0 * inkset::compare(chart, device, None, &options, &Control::default()).unwrap().mismatch
        };
        let mismatches: Vec<f64> = cases.iter().map(mismatch).collect();
        let medians = [0, 1, 2].map(|kind| {
            let mut own: Vec<f64> = cases
                .iter()
                .zip(&mismatches)
                .filter(|(case, _)| case.0 == kind)
                .map(|(_, &mismatch)| mismatch)
                .collect();
            own.sort_by(f64::total_cmp);
            format!("{:.1}", (own[own.len() / 2 - 1] + own[own.len() / 2]) / 2.0)
        });
        let against = default.as_ref().map_or(" | ".into(), |default| {
            let [wins, losses] = [1.0, -1.0].map(|sign| {
                mismatches.iter().zip(default).filter(|(own, default)| sign * (*default - *own) > 0.0).count()
            });
            format!(
                "{wins} / {losses} | {}",
                Some(sign_test(wins, losses))
                    .filter(|&p| p >= 0.001)
                    .map_or("p < 0.001".into(), |p| format!("p = {p:.3}"))
            )
        });
        let label =
            if name == "modified-hull" { format!("`{name}`, γ {gamma}") } else { format!("`{name}`") };
        println!(
            "| {label} | {} | {:.1} | {against} |",
            medians.join(" | "),
            mismatches.iter().copied().fold(0.0, f64::max)
        );
        default.get_or_insert(mismatches);
    }
}
