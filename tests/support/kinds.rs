//! Fits the parameters of a kind of printing to real charts, from their paper and solids alone.

use super::prints::{CMYK_PRINTS, chart, gamut_errors, solids_of};
use super::rays::{self, Centre, Faces};
use super::{data, distance, open};
use argmin::core::{CostFunction, Executor, State};
use argmin::solver::neldermead::NelderMead;
use inkset::ndarray::Array2;
use inkset::{
    Control, Ink, InkSet, Measurements, Observer, Predictor, Printing, ShapeOptions, Space, Spectrum,
    Subject, Viewing,
};

/// The folders of `conditions/`.
pub const KINDS: [&str; 7] =
    ["coated", "flexo", "supercalendered", "heatset-news", "uncoated", "newsprint", "textile"];
/// The bands from 400 to 700 nm.
const VISIBLE: std::ops::Range<usize> = 2..33;

/// Values by the names of parameters.
pub type Values = Vec<(&'static str, f64)>;

/// A real print, with all that a prediction may know of it.
pub struct Chart {
    pub kind: &'static str,
    pub name: String,
    pub print: Measurements,
    pub solids: InkSet,
    centre: Centre,
    reach: Vec<f64>,
    /// Every fifth patch.
    recipes: Array2<f64>,
    colours: Vec<[f64; 3]>,
}

impl Chart {
    pub fn new(kind: &'static str, path: &str, mut solids: InkSet) -> Self {
        let print = chart(path);
        if kind == "textile" {
            solids.conditions.observer = Observer::TenDegree;
        }
        let options = ShapeOptions::default().space(Space::Lab).conditions(solids.conditions.clone());
        let hull = inkset::measured(&Subject::Measured(print.clone().into()), &options, &Control::default())
            .unwrap();
        let lightnesses = || hull.vertices().iter().map(|vertex| vertex[0]);
        let centre =
            [(lightnesses().fold(0.0, f64::max) + lightnesses().fold(100.0, f64::min)) / 2.0, 0.0, 0.0];
        let viewing = Viewing::new(&solids.conditions).unwrap();
        let patches: Vec<_> = print.samples.iter().step_by(5).collect();
        let colour = |patch: &&inkset::Sample| {
            patch.spectrum.map(|own| viewing.lab(viewing.xyz(&own))).or(patch.lab).unwrap().0
        };
        Self {
            kind,
            name: std::path::Path::new(path).file_stem().unwrap().to_string_lossy().replace("_Spectral", ""),
            centre,
            reach: rays::of_mesh(centre, hull.vertices(), hull.triangles()),
            recipes: Array2::from_shape_fn((patches.len(), solids.inks().len()), |(row, ink)| {
                patches[row].amounts[ink]
            }),
            colours: patches.iter().map(colour).collect(),
            print,
            solids,
        }
    }

    /// Those in `conditions/`, then the three coated prints with spectra.
    pub fn all() -> Vec<Self> {
        let mut charts = Vec::new();
        for kind in KINDS {
            let files = std::fs::read_dir(data(&format!("conditions/{kind}"))).unwrap();
            let mut names: Vec<String> =
                files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
            names.sort();
            for name in names.iter().filter(|name| !name.ends_with("-solids.csv")) {
                let solids = format!("conditions/{kind}/{}-solids.csv", name.rsplit_once('.').unwrap().0);
                charts.push(Self::new(kind, &format!("conditions/{kind}/{name}"), open(&data(&solids))));
            }
        }
        charts.extend(CMYK_PRINTS.map(|path| Self::new("coated", path, solids_of(path))));
        charts
    }

    pub fn errors(&self, set: &InkSet) -> [f64; 2] {
        gamut_errors(set, &self.print)
    }

    /// The darkest reading of each solid.
    pub fn floors(&self) -> Vec<f64> {
        self.solids.inks().iter().map(|ink| darkest(ink.solid())).collect()
    }

    pub fn paper_lightness(&self) -> f64 {
        let viewing = Viewing::new(&Default::default()).unwrap();
        viewing.lab(viewing.xyz(self.solids.substrate())).0[0]
    }

    /// The mismatch, and some of the volume error, in percent.
    fn gamut_cost(&self, faces: &Faces, set: &InkSet) -> f64 {
        const OF_VOLUME: f64 = 0.3;
        let whole: f64 = self.reach.iter().sum();
        let reach = faces.reach(self.centre, set);
        let excess =
            || reach.iter().zip(&self.reach).map(|(predicted, real)| 100.0 * (predicted - real) / whole);
        excess().map(f64::abs).sum::<f64>() + OF_VOLUME * excess().sum::<f64>().abs()
    }

    /// The mean ΔE76, without which dot gain would be left open.
    fn colour_cost(&self, set: &InkSet) -> f64 {
        let predicted = Predictor::new(set, Space::Lab).unwrap().colours(self.recipes.view()).unwrap();
        let pairs = predicted.as_slice().unwrap().as_chunks().0.iter().zip(&self.colours);
        pairs.map(|(&predicted, &real)| distance(predicted, real)).sum::<f64>() / self.colours.len() as f64
    }
}

fn darkest(spectrum: &Spectrum) -> f64 {
    spectrum.values()[VISIBLE].iter().copied().fold(1.0, f64::min)
}

pub fn printed(solids: &InkSet, values: &Values) -> InkSet {
    let mut set = solids.clone();
    set.use_process(Printing::Coated);
    for &(name, value) in values {
        set.set_parameter(name, value).unwrap();
    }
    set
}

/// The least of `cost`, whose unknowns start at 0 and have a spread of about 1.
fn minimise(unknowns: usize, cost: &dyn Fn(&[f64]) -> f64) -> Vec<f64> {
    const STEPS_AN_UNKNOWN: u64 = 40;
    struct Cost<'a>(&'a dyn Fn(&[f64]) -> f64);
    impl CostFunction for Cost<'_> {
        type Param = Vec<f64>;
        type Output = f64;

        fn cost(&self, at: &Vec<f64>) -> Result<f64, argmin::core::Error> {
            Ok(self.0(at))
        }
    }
    let corner = |moved: usize| (0..unknowns).map(|axis| if axis == moved { -0.6 } else { 0.0 }).collect();
    let solver = NelderMead::new((0..=unknowns).map(corner).collect());
    let run = Executor::new(Cost(cost), solver)
        .configure(|state| state.max_iters(STEPS_AN_UNKNOWN * unknowns as u64));
    run.run().unwrap().state.get_best_param().unwrap().clone()
}

/// The parameters with which the solids of `charts` best give their gamuts.
pub fn fit_press(charts: &[&Chart]) -> Values {
    /// A name, a typical value, its spread and its bounds. Tints change about evenly with 1/n, so that is fitted.
    const UNKNOWNS: [(&str, f64, f64, [f64; 2]); 7] = [
        ("surface_share", 0.5, 0.2, [0.1, 0.97]),
        ("internal", 0.6, 0.3, [0.0, 0.9]),
        ("trapping", 0.15, 0.15, [0.0, 2.0]),
        ("retained", 0.8, 0.5, [0.0, 2.0]),
        ("spreading", 0.9, 0.5, [-2.0, 3.0]),
        ("yule_nielsen", 0.43, 0.2, [0.01, 1.0]),
        ("dot_gain", 0.05, 0.1, [-0.3, 0.4]),
    ];
    /// What a unit of ΔE76 and the square of a spread count for, against one percent of mismatch.
    const OF_COLOUR: f64 = 0.5;
    const OF_PRIOR: f64 = 0.15;
    let highest_floor = charts.iter().flat_map(|chart| chart.floors()).fold(0.0, f64::max);
    let values_at = |spreads: &[f64]| {
        let value = |(&(name, typical, spread, [least, most]), spreads): (
            &(&'static str, f64, f64, [f64; 2]),
            &f64,
        )| {
            let value = (typical + spread * spreads).clamp(least, most);
            (name, if name == "yule_nielsen" { value.recip() } else { value })
        };
        let mut values: Values = UNKNOWNS.iter().zip(spreads).map(value).collect();
        // A paler ink than any of these gets no more surface than they have.
        values.extend([("surface", values[0].1 * highest_floor), ("matte", 0.0)]);
        values
    };
    let faces = Faces::of(charts[0].solids.inks().len());
    let cost = |spreads: &[f64]| {
        let values = values_at(spreads);
        let of_chart = |chart: &&Chart| {
            let set = printed(&chart.solids, &values);
            chart.gamut_cost(&faces, &set) + OF_COLOUR * chart.colour_cost(&set)
        };
        charts.iter().map(of_chart).sum::<f64>() + OF_PRIOR * spreads.iter().map(|own| own * own).sum::<f64>()
    };
    values_at(&minimise(UNKNOWNS.len(), &cost))
}

/// The coated process is chosen from a grid, on the three prints whose solids were measured. Gives the best choice
/// on all three, and for each print the best on the other two.
pub fn choose_coated(prints: &[Chart]) -> (Values, Vec<Values>) {
    const GRID: [(&str, &[f64]); 5] = [
        ("surface", &[0.008, 0.011, 0.014]),
        ("internal", &[0.05, 0.2]),
        ("trapping", &[0.05, 0.1, 0.15, 0.2]),
        ("yule_nielsen", &[1.7, 2.0, 2.4]),
        ("matte", &[2.0]),
    ];
    let extended = |heads: Vec<Values>, &(name, values): &(&'static str, &[f64])| {
        heads
            .iter()
            .flat_map(|head| values.iter().map(|&value| [&head[..], &[(name, value)]].concat()))
            .collect()
    };
    let choices: Vec<Values> = GRID.iter().fold(vec![Vec::new()], extended);
    let mismatches = |print: &Chart| {
        Vec::from_iter(choices.iter().map(|values| print.errors(&printed(&print.solids, values))[1]))
    };
    let by_print: Vec<Vec<f64>> = prints.iter().map(mismatches).collect();
    let best_without = |left_out: usize| {
        let sum = |choice: &usize| {
            (0..prints.len())
                .filter(|&print| print != left_out)
                .map(|print| by_print[print][*choice])
                .sum::<f64>()
        };
        choices[(0..choices.len()).min_by(|a, b| sum(a).total_cmp(&sum(b))).unwrap()].clone()
    };
    (best_without(usize::MAX), (0..prints.len()).map(best_without).collect())
}

/// The surface and density gain of coated paper, on which a move changes neither.
pub const GLOSS: [f64; 2] = [0.011, 1.0];

/// The solids of a `coated` print on another `paper`, by the formula in the manual.
pub fn moved(coated: &InkSet, paper: &Spectrum, [surface, gain]: [f64; 2]) -> InkSet {
    let ink = |ink: &Ink| {
        let own = GLOSS[0].min(0.8 * darkest(ink.solid()));
        let new = own + surface - GLOSS[0];
        let band = |band: usize| {
            let passed =
                (ink.solid().values()[band] - own).max(1e-4) / (coated.substrate().values()[band] - own);
            new + (paper.values()[band] - new) * passed.powf(gain)
        };
        Ink::new(
            ink.name(),
            Spectrum::new(&Spectrum::wavelengths(), &Vec::from_iter((0..36).map(band))).unwrap(),
        )
    };
    InkSet::new("moved", *paper, coated.inks().iter().map(ink).collect()).unwrap()
}

/// The surface and density gain with which `coated` solids best give the gamuts of `charts`, on a `press`.
pub fn fit_move(coated: &InkSet, charts: &[&Chart], press: &Values) -> [f64; 2] {
    let faces = Faces::of(coated.inks().len());
    let move_at = |spreads: &[f64]| [(0.06 + 0.04 * spreads[0]).max(GLOSS[0]), 1.0 + 0.2 * spreads[1]];
    let cost = |spreads: &[f64]| {
        let of_chart = |chart: &&Chart| {
            chart.gamut_cost(
                &faces,
                &printed(&moved(coated, chart.solids.substrate(), move_at(spreads)), press),
            )
        };
        charts.iter().map(of_chart).sum()
    };
    move_at(&minimise(2, &cost))
}
