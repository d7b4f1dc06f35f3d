//! Makes the tables in `inksets/printing/`, and judges each way of predicting on charts that it has not seen.

use super::kinds::{Chart, GLOSS, KINDS, Values, choose_coated, fit_move, fit_press, moved, printed};
use super::prints::{CMYK_PRINTS, chart, fitted};
use super::{data, open, paints};
use inkset::{InkSet, Model, Printing};
use rayon::prelude::*;

const PARAMETERS: [&str; 9] = [
    "surface",
    "surface_share",
    "matte",
    "internal",
    "trapping",
    "retained",
    "spreading",
    "yule_nielsen",
    "dot_gain",
];
const WAYS: [&str; 7] = ["solids", "moved", "candidates", "fitted", "premixed", "ramps", "thinned"];

/// One way of predicting, on one chart.
#[derive(Clone, Debug)]
pub struct Trial {
    pub way: &'static str,
    pub kind: &'static str,
    pub chart: String,
    /// In percent.
    pub volume_error: f64,
    pub mismatch: f64,
}

pub struct Calibration {
    pub charts: Vec<Chart>,
    pub trials: Vec<Trial>,
    coated: Values,
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

fn span(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    values.into_iter().fold([f64::MAX, f64::MIN], |[least, most], value| [least.min(value), most.max(value)])
}

fn trial(way: &'static str, chart: &Chart, set: &InkSet) -> Trial {
    let [volume_error, mismatch] = chart.errors(set);
    Trial { way, kind: chart.kind, chart: chart.name.clone(), volume_error, mismatch }
}

/// What to expect of another chart of a `kind`: the ranges of its volume error and its mismatch, in whole percent.
/// A kind has too few charts to show its own scatter, so that is pooled over all kinds.
pub fn expected(trials: &[&Trial], kind: &str) -> [[f64; 2]; 2] {
    /// Each range then holds 19 in 20 of a normal distribution, and so both hold at least 9 in 10.
    const SPREADS: f64 = 1.96;
    let range = |value: fn(&Trial) -> f64| {
        let of_kind =
            |kind: &str| Vec::from_iter(trials.iter().filter(|own| own.kind == kind).map(|own| value(own)));
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let kinds = std::collections::BTreeSet::from_iter(trials.iter().map(|own| own.kind)).len();
        let squares: f64 = trials.iter().map(|own| (value(own) - mean(&of_kind(own.kind))).powi(2)).sum();
        let own = of_kind(kind);
        let half =
            SPREADS * (squares / (trials.len() - kinds) as f64 * (1.0 + 1.0 / own.len() as f64)).sqrt();
        span(own.iter().copied().chain([mean(&own) - half, mean(&own) + half]))
    };
    let ranges = [range(|own| own.volume_error), range(|own| own.mismatch.ln()).map(f64::exp)];
    ranges.map(|[least, most]| [least.floor(), most.ceil()])
}

fn cells(values: &Values) -> String {
    let cell = |name: &str| values.iter().find(|own| own.0 == name).map(|own| format!("{:.3}", own.1));
    PARAMETERS.map(|name| cell(name).unwrap_or_default()).join(",")
}

impl Calibration {
    pub fn run() -> Self {
        let charts = Chart::all();
        let first_print = charts.len() - CMYK_PRINTS.len();
        let (coated, without_each) = choose_coated(&charts[first_print..]);
        let mut found = Self { charts, trials: Vec::new(), coated };
        let of_chart = |(place, chart): (usize, &Chart)| {
            let print = place.checked_sub(first_print);
            let mut trials = found.left_out(chart, print.map(|print| &without_each[print]));
            if let Some(print) = print {
                let mut thinned = chart.solids.clone();
                thinned.set_model(Model::Film);
                trials.extend([
                    trial("thinned", chart, &thinned),
                    trial("ramps", chart, &open(&data(CMYK_PRINTS[print]))),
                ]);
            }
            trials
        };
        let mut trials: Vec<Trial> = found.charts.par_iter().enumerate().flat_map_iter(of_chart).collect();

        let seven = Chart::new("coated", "gamuts/FOGRA55.txt", open(&data("libraries/fogra55-solids.csv")));
        trials.push(trial("solids", &seven, &printed(&seven.solids, &found.coated)));
        for path in
            ["gamuts/FOGRA55.txt", "prints/five-ink.csv", "prints/seven-ink.csv", "dialects/barbieri.txt"]
        {
            trials.push(of_fit(path, &fitted(&chart(path))));
        }
        found.trials = trials;
        found
    }

    fn of_kind(&self, kind: &str) -> Vec<&Chart> {
        self.charts.iter().filter(|chart| chart.kind == kind).collect()
    }

    /// The inks that are moved onto each other paper.
    pub fn fogra51(&self) -> &Chart {
        self.charts.iter().find(|chart| chart.name == "FOGRA51").unwrap()
    }

    /// The press of a kind, and the move onto its paper.
    fn fit(&self, kind: &str, charts: &[&Chart]) -> (Values, [f64; 2]) {
        let press = if kind == "coated" { self.coated.clone() } else { fit_press(charts) };
        let is_glossy = ["coated", "flexo"].contains(&kind);
        let onto = if is_glossy { GLOSS } else { fit_move(&self.fogra51().solids, charts, &press) };
        (press, onto)
    }

    /// `coated` stands in for the built-in process on a print that had a part in choosing that.
    fn left_out(&self, chart: &Chart, coated: Option<&Values>) -> Vec<Trial> {
        let fit = fitted(&chart.print);
        let mut candidates = chart.solids.clone();
        candidates.use_process_of(&fit.set);
        if chart.kind == "textile" {
            let mut dyed = chart.solids.clone();
            dyed.use_process(Printing::Textile);
            return vec![trial("solids", chart, &dyed), of_fit(&chart.name, &fit)];
        }
        let mut others = self.of_kind(chart.kind);
        others.retain(|other| other.name != chart.name);
        let (press, onto) = self.fit(chart.kind, &others);
        let mut trials = vec![
            trial("solids", chart, &printed(&chart.solids, coated.unwrap_or(&press))),
            trial("candidates", chart, &candidates),
            trial("premixed", chart, &chart.solids),
            of_fit(&chart.name, &fit),
        ];
        if coated.is_none() {
            let moved = moved(&self.fogra51().solids, chart.solids.substrate(), onto);
            trials.push(trial("moved", chart, &printed(&moved, &press)));
        }
        trials
    }

    pub fn trials_of(&self, way: &str) -> Vec<&Trial> {
        self.trials.iter().filter(|trial| trial.way == way).collect()
    }

    /// For each chart, whether it lies in the ranges that the other charts give. One that is alone in its kind is
    /// not counted.
    pub fn covered(&self, way: &str) -> Vec<bool> {
        let trials = self.trials_of(way);
        let is_covered = |trial: &&Trial| {
            let others = Vec::from_iter(trials.iter().copied().filter(|other| other.chart != trial.chart));
            others.iter().any(|other| other.kind == trial.kind).then(|| {
                let [volume, mismatch] = expected(&others, trial.kind).map(|[least, most]| least..=most);
                volume.contains(&trial.volume_error) && mismatch.contains(&trial.mismatch)
            })
        };
        trials.iter().filter_map(is_covered).collect()
    }

    pub fn kinds_table(&self) -> String {
        let row = |kind: &&str| {
            let charts = self.of_kind(kind);
            let (press, [surface, gain]) = self.fit(kind, &charts);
            // Black is the fourth ink, and a library may lack it.
            let floors = charts.iter().map(|chart| chart.floors());
            let [least, most] =
                span(floors.flat_map(|floors| [span(floors[..3].to_vec())[0], span(floors)[0]]));
            let lightness = median(charts.iter().map(|chart| chart.paper_lightness()));
            format!("{kind},{},{least:.4},{most:.4},{lightness:.1},{surface:.3},{gain:.2}\n", cells(&press))
        };
        let rows: String = KINDS.par_iter().filter(|&&kind| kind != "textile").map(row).collect();
        let of_paper = "darkest_least,darkest_most,paper_lightness,moved_surface,moved_density_gain";
        format!("kind,{},{of_paper}\n{rows}", PARAMETERS.join(","))
    }

    pub fn presses_table(&self) -> String {
        let row = |chart: &Chart| format!("{},{},{}\n", chart.kind, chart.name, cells(&fit_press(&[chart])));
        format!(
            "kind,chart,{}\n{}",
            PARAMETERS.join(","),
            self.charts.par_iter().map(row).collect::<String>()
        )
    }

    pub fn track_record_table(&self) -> String {
        let mut table = String::from("way,kind,charts,median,worst,least,most,volume_least,volume_most\n");
        for (way, kind) in
            WAYS.into_iter().flat_map(|way| KINDS.into_iter().chain(["any"]).map(move |kind| (way, kind)))
        {
            let trials = self.trials_of(way);
            let own =
                Vec::from_iter(trials.iter().filter(|trial| trial.kind == kind).map(|trial| trial.mismatch));
            if !own.is_empty() {
                let [[volume_least, volume_most], [least, most]] = expected(&trials, kind);
                let (charts, middle, [_, worst]) = (own.len(), median(own.clone()), span(own));
                table += &format!(
                    "{way},{kind},{charts},{middle:.1},{worst:.1},{least},{most},{volume_least},{volume_most}\n"
                );
            }
        }
        // These are in mean ΔE00, over several ways to split the mixtures.
        let splits: [fn(usize) -> usize; 3] =
            [|place| place % 5, |place| place / 2 % 5, |place| place / 3 % 5];
        let errors = Vec::from_iter(
            (0..5)
                .map(paints::watercolour_error)
                .chain(splits.into_iter().flat_map(paints::oil_paint_errors)),
        );
        let (middle, [least, most]) = (median(errors.clone()), span(errors));
        table + &format!("paints,any,2,{middle:.1},{most:.1},{least:.1},{most:.1},,\n")
    }
}

fn of_fit(name: &str, fit: &inkset::Fit) -> Trial {
    let found = fit.gamut.unwrap();
    Trial {
        way: "fitted",
        kind: "any",
        chart: name.into(),
        volume_error: found.volume_error_percent,
        mismatch: found.mismatch_percent,
    }
}
