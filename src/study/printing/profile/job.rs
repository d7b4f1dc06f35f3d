//! The job: make the tables, then read the profile back and hold it against the model.

use super::forward::{self, MOST_NODES, usual_nodes};
use super::separations::{Separations, under_d50};
use super::separator::FINEST;
use super::tone_scale::ToneScale;
use crate::color::Lab;
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::icc::{Colorant, D50, MAX_CHANNELS, OutputProfile, Profile};
use crate::model::kernel::Kernel;
use crate::model::{Basis, InkSet, process_inks};
use crate::options::chained;
use crate::parallel;
use crate::study::statistics::ErrorSummary;
use crate::wording::option_name::{NODES, SELECT};
use crate::wording::{Warning, phrases, sentences, warn};
use rand::{Rng, SeedableRng};
use serde::Serialize;

/// A table that is farther from the model than this mean ΔE00 gets a warning.
const COARSE: f64 = 1.5;

/// What [`profile`] is asked.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ProfileOptions {
    /// The nodes along each ink in the table from amounts to colour; by default as many as keep the file to
    /// about ten megabytes.
    pub nodes: Option<usize>,
}

chained! {
    ProfileOptions {}
    optional { nodes: usize }
}

/// What [`profile`] made. Its errors are on seeded recipes within the limits, through the bytes of the file.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PredictedProfile {
    /// The inks, in the order of the profile's channels. Four process inks are in the order CMYK.
    pub inks: Vec<String>,
    /// What the profile calls itself.
    pub description: String,
    /// The nodes along each ink.
    pub nodes: usize,
    /// The table's colours against the model's.
    pub delta_e00: ErrorSummary,
    /// Colours of the gamut against the model's colours of their separations.
    pub separation_delta_e00: ErrorSummary,
    /// The same against the table's colours of their separations.
    pub round_trip_delta_e00: ErrorSummary,
    /// Halfway between neighbouring nodes of the tables from colour to amounts: the model's colour against the mean
    /// of theirs. It is largest along the seams where one ink hands over to another.
    pub seam_delta_e00: ErrorSummary,
    /// What the result rests on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The same as values.
    pub warning_details: Vec<Warning>,
    /// The profile.
    #[serde(skip)]
    pub bytes: Vec<u8>,
}

/// The set, and whether its inks are CMYK, which are then in that order.
fn in_order_of_channels(set: InkSet) -> Result<(InkSet, bool)> {
    let count = set.inks.len();
    ensure!(
        count <= MAX_CHANNELS,
        "an ICC profile holds at most {MAX_CHANNELS} inks, since its format has no colour space for more, \
         and the set has {count}; pick some with {SELECT}"
    );
    let (mixer, viewing) = (set.mixer(), set.viewing()?);
    let solids: Vec<Lab> = (0..count).map(|ink| viewing.lab_of(&mixer.solid(ink))).collect();
    let cmyk = process_inks(&set.names(), &solids).filter(|places| places.len() == count);
    Ok((cmyk.map(|places| set.subset(&places)).unwrap_or(set), cmyk.is_some()))
}

/// Amounts from 0 to 1, of any number of inks that the limits allow, evenly spread over their tone scales.
fn trial_recipes(kernel: &Kernel, scales: &[ToneScale]) -> Vec<Vec<f64>> {
    const TRIALS: usize = 3000;
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(0);
    let recipe = |trial: usize| {
        let mut amounts = vec![0.0; scales.len()];
        let size = 1 + trial % scales.len().min(kernel.limits.count());
        for ink in rand::seq::index::sample(&mut rng, scales.len(), size) {
            amounts[ink] = scales[ink].amount(rng.random());
        }
        kernel.limits.scale_to_fit(&mut amounts);
        amounts
    };
    (0..TRIALS).map(recipe).collect()
}

/// Of the table, of the separation, and of the round trip.
fn errors(kernel: &Kernel, profile: &Profile, recipes: &[Vec<f64>]) -> Option<[ErrorSummary; 3]> {
    let by_model = |amounts: &[f64]| kernel.viewing.lab_of(&kernel.mixer.reflectance(amounts));
    let by_table = |amounts: &[f64]| profile.xyz(amounts).to_lab(D50);
    let each = parallel::map_light(recipes, |amounts| {
        let colour = by_model(amounts);
        let separated = profile.device(colour.to_xyz(D50))?;
        Some(
            [by_table(amounts), by_model(&separated), by_table(&separated)]
                .map(|found| colour.delta_e00(found)),
        )
    });
    let summary = |kind: usize| ErrorSummary::of(each.iter().flatten().map(|errors| errors[kind]));
    Some([summary(0)?, summary(1)?, summary(2)?])
}

/// Makes an ICC output profile of a set's model, for D50 and 2°. It fails on more than 15 inks.
///
/// ```no_run
/// let set = inkset::InkSet::open(&["press"], &Default::default())?;
/// let made = inkset::profile(&set, &Default::default(), &Default::default())?;
/// println!("a mean ΔE00 of {:.2} from the model", made.delta_e00.mean);
/// made.save("press.icc", inkset::Overwrite::Refuse)?;
/// # Ok::<(), inkset::Error>(())
/// ```
pub fn profile(set: &InkSet, options: &ProfileOptions, control: &Control) -> Result<PredictedProfile> {
    let (set, relit) = under_d50(set, "an output profile")?;
    let (set, is_cmyk) = in_order_of_channels(set)?;
    let inks = set.inks.len();
    let nodes = options.nodes.unwrap_or(usual_nodes(inks));
    let most = (MOST_NODES.powf(1.0 / inks as f64) as usize).min(u8::MAX.into());
    ensure!((2..=most).contains(&nodes), "with {inks} inks, {NODES} must be from 2 to {most}, not {nodes}");

    let Separations { kernel, medium, mapping, scales, colorimetric, perceptual, seam_errors, mut warnings } =
        Separations::of(&set, &control.part(0.0..0.9))?;
    let kernel = &kernel;
    let basis = set.basis();
    let description = phrases::profile_description(
        &set.name,
        !basis.modelled.is_empty(),
        basis.model,
        &basis.process.to_string(),
    );
    let solid = |ink: usize| medium.relative(kernel.viewing.lab_of(&kernel.mixer.solid(ink)));
    let bytes = OutputProfile {
        description: description.clone(),
        copyright: phrases::PROFILE_COPYRIGHT.into(),
        colorants: set
            .names()
            .into_iter()
            .enumerate()
            .map(|(ink, name)| Colorant { name, lab: solid(ink) })
            .collect(),
        is_cmyk,
        media_white: kernel.viewing.lab(medium.white).to_xyz(D50),
        amounts_to_colour: forward::table(&set, &scales, nodes, medium, &control.part(0.9..1.0))?,
        out_of_gamut: mapping.out_of_gamut(FINEST),
        colour_to_amounts: colorimetric.table(),
        perceptual_colour_to_amounts: perceptual.table(),
    }
    .bytes();

    let read_back = Profile::parse(&bytes, set.name.clone())?;
    let Some(([delta_e00, separation_delta_e00, round_trip_delta_e00], seam_delta_e00)) =
        errors(kernel, &read_back, &trial_recipes(kernel, &scales)).zip(ErrorSummary::of(seam_errors))
    else {
        crate::error::bail!("the profile cannot be read back");
    };
    warnings.extend(relit);
    warnings.extend((delta_e00.mean > COARSE).then(|| warn::coarse_table(nodes, delta_e00.mean)));
    Ok(PredictedProfile {
        inks: set.names(),
        description,
        nodes,
        delta_e00,
        separation_delta_e00,
        round_trip_delta_e00,
        seam_delta_e00,
        basis,
        warnings: sentences(&warnings),
        warning_details: warnings,
        bytes,
    })
}
