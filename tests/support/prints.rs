//! Predictions held against real prints. The tests assert these figures, and `benches/accuracy.rs` prints
//! them.

use super::{data, open};
use inkset::{
    Control, Fit, GamutOptions, Ink, InkSet, Measurements, Model, Printing, Sample, ShapeOptions, Space,
    Spectrum, Subject,
};

/// CMYK on coated paper, with spectra.
pub const CMYK_PRINTS: [&str; 3] =
    ["prints/FOGRA51_Spectral.txt", "prints/APTEC_PC10_Spectral.txt", "prints/inkjet-cmyk.txt"];
/// What orange, green, violet and all three add to FOGRA55's CMYK, in percent: by SciPy, the modified hull of
/// the patches that have no other ink.
pub const FOGRA55_GAINS: [f64; 4] = [15.0, 21.5, 7.3, 49.9];

pub fn chart(path: &str) -> Measurements {
    Measurements::open(data(path), &Default::default()).unwrap()
}

pub fn fitted(chart: &Measurements) -> Fit {
    inkset::fit_with(chart, &Default::default(), &Control::default()).unwrap()
}

pub fn lab_volume(set: &InkSet) -> f64 {
    let mut options = GamutOptions::default();
    options.space = Space::Lab;
    inkset::gamut(set, &options, &Control::default()).unwrap().volume
}

/// The paper and the solids of a print, and nothing else.
pub fn solids_of(path: &str) -> InkSet {
    let ramps = open(&data(path));
    let inks = ramps.inks().iter().map(|ink| Ink::new(format!("New {}", ink.name()), *ink.solid()));
    InkSet::new("solids", *ramps.substrate(), inks.collect()).unwrap()
}

/// The volume error and the mismatch in percent, in CIELAB against the modified hull of the print.
pub fn gamut_errors(set: &InkSet, print: &Measurements) -> [f64; 2] {
    let options = ShapeOptions::default().space(Space::Lab).conditions(set.conditions.clone());
    // Without amounts, only the gamuts are compared.
    let colour = |sample: &Sample| match sample.spectrum {
        Some(spectrum) => Sample::from_spectrum("", Vec::new(), spectrum),
        None => Sample::from_lab("", Vec::new(), sample.lab.unwrap()),
    };
    let colours = Measurements::new("print", Vec::new(), print.samples.iter().map(colour).collect()).unwrap();
    let (set, colours) = (Subject::Inks(set.clone().into()), Subject::Measured(colours.into()));
    let found = inkset::compare(&set, &colours, None, &options, &Control::default()).unwrap();
    [100.0 * (found.a.volume / found.b.volume - 1.0), 100.0 * found.mismatch]
}

/// Each way of predicting a print's gamut, by its name in the manual.
pub fn ways_to_predict(path: &str) -> Vec<(&'static str, InkSet)> {
    let changed = |mut set: InkSet, change: &dyn Fn(&mut InkSet)| {
        change(&mut set);
        set
    };
    let press = fitted(&chart(path)).set;
    vec![
        ("Solids, `--process premixed`", solids_of(path)),
        ("Solids, `--model film`", changed(solids_of(path), &|set| set.set_model(Model::Film))),
        ("Ramps, `single-constant`", open(&data(path))),
        (
            "Solids, `--process halftone`",
            changed(solids_of(path), &|set| set.use_process(Printing::Halftone)),
        ),
        (
            "Solids, `--process SET` fitted on that print",
            changed(solids_of(path), &|set| set.use_process_of(&press)),
        ),
        ("`fit` on the whole chart", press),
    ]
}

/// As [`FOGRA55_GAINS`], from a library that has four process inks first, and those three among the others.
pub fn gains(library: &InkSet) -> [f64; 4] {
    let process_inks: Vec<&str> = library.inks()[..4].iter().map(Ink::name).collect();
    let with = |more: &[&str]| lab_volume(&library.select(&[&process_inks, more].concat()).unwrap());
    let base = with(&[]);
    [&["Orange"][..], &["Green"], &["Violet"], &["Orange", "Green", "Violet"]]
        .map(|more| 100.0 * (with(more) / base - 1.0))
}

/// The inks fitted to FOGRA55's CMYK patches, then the modelled solids of its other inks as candidates.
pub fn fogra55_from_its_cmyk() -> InkSet {
    let whole = chart("gamuts/FOGRA55.txt");
    let of_cmyk =
        whole.samples.iter().filter(|sample| sample.amounts[4..].iter().all(|&amount| amount == 0.0));
    let samples =
        of_cmyk.map(|sample| Sample::from_lab(&sample.name, sample.amounts[..4].into(), sample.lab.unwrap()));
    let cmyk =
        Measurements::new("CMYK", ["C", "M", "Y", "K"].map(String::from).into(), samples.collect()).unwrap();
    let folder = super::Folder::new();
    fitted(&cmyk).set.save(folder.path("press.toml"), inkset::Overwrite::Refuse).unwrap();
    InkSet::open(
        &[folder.path("press.toml"), data("libraries/fogra55-solids.csv").into()],
        &Default::default(),
    )
    .unwrap()
}

/// Which patches of a chart a fit is shown.
#[derive(Clone, Copy)]
pub enum Shown {
    /// The paper, the ramps, and every so many overprints.
    Overprints(usize),
    /// Every so many patches, whatever they are.
    Patches(usize),
}

/// The charts that fits are judged on, what they are shown, and the mean ΔE00 on the rest that they must not
/// pass.
pub const HELD_OUT: [(&str, Shown, f64); 6] = [
    (CMYK_PRINTS[0], Shown::Overprints(25), 0.98),
    (CMYK_PRINTS[1], Shown::Overprints(25), 1.0),
    (CMYK_PRINTS[2], Shown::Overprints(25), 1.43),
    ("prints/five-ink.csv", Shown::Overprints(5), 3.9),
    ("gamuts/FOGRA55.txt", Shown::Patches(15), 1.65),
    ("prints/seven-ink.csv", Shown::Patches(5), 1.7),
];

/// The patches that are shown, and the others.
pub fn split(whole: &Measurements, shown: Shown) -> [Measurements; 2] {
    let mut counted = 0..;
    let is_shown = |sample: &Sample| match shown {
        Shown::Overprints(_) if sample.amounts.iter().filter(|&&amount| amount > 0.0).count() < 2 => true,
        Shown::Overprints(stride) | Shown::Patches(stride) => counted.next().unwrap() % stride == 0,
    };
    let (mut training, mut unseen) = (whole.clone(), whole.clone());
    (training.samples, unseen.samples) = whole.samples.iter().cloned().partition(is_shown);
    [training, unseen]
}

pub fn mean_error(set: &InkSet, patches: &Measurements) -> f64 {
    inkset::predict(set, patches).unwrap().delta_e00.unwrap().mean
}

/// The chart with only its colours for D50 and 2°.
pub fn without_spectra(chart: &Measurements) -> Measurements {
    let viewing = inkset::Viewing::new(&Default::default()).unwrap();
    let lab = |spectrum: Spectrum| viewing.lab(viewing.xyz(&spectrum));
    let colour = |sample: &Sample| {
        Sample::from_lab(&sample.name, sample.amounts.clone(), lab(sample.spectrum.unwrap()))
    };
    Measurements::new("colours", chart.channels.clone(), chart.samples.iter().map(colour).collect()).unwrap()
}
