//! Quick answers for trying inks one after another.

use super::{Gamut, percent_over, survey_of};
use crate::color::{Lab, Space, Viewing};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::{Boundary, BoundaryPoint, Cut, Effort, Survey};
use crate::geometry::{Point, Solid, best_by, distance};
use crate::model::kernel::Kernel;
use crate::model::{InkSet, MAX_SET_INKS};

/// A boundary made ready for drawing.
pub(crate) struct Sketch {
    pub inks: Vec<String>,
    pub volume: f64,
    pub boundary: Boundary,
    pub solid: Solid,
    /// The sRGB of each vertex.
    pub colours: Vec<[u8; 3]>,
    pub viewing: Viewing,
    /// Whether it is a draft, about 0.5 % low.
    pub provisional: bool,
}

impl Sketch {
    fn new(inks: Vec<String>, boundary: Boundary, viewing: Viewing, provisional: bool) -> Self {
        let colours = boundary
            .mesh
            .vertices
            .iter()
            .map(|&point| viewing.srgb_of_point(point, boundary.space))
            .collect();
        Self {
            inks,
            volume: boundary.mesh.volume(),
            solid: Solid::new(boundary.mesh.clone()),
            boundary,
            colours,
            viewing,
            provisional,
        }
    }

    /// It stays on the calling thread, so that a busy pool cannot hold it up.
    pub fn draft(set: &InkSet, space: Space, control: &Control) -> Result<Self> {
        let survey = survey_of(set, space)?.serial();
        let boundary = Boundary::new(&survey.refine(Effort::DRAFT, control)?, &survey.kernel)?;
        Ok(Self::new(set.names(), boundary, Viewing::clone(&survey.kernel.viewing), true))
    }

    pub fn of(gamut: &Gamut) -> Result<Self> {
        Ok(Self::new(
            gamut.inks.clone(),
            gamut.boundary.clone(),
            Viewing::new(&gamut.basis.conditions)?,
            false,
        ))
    }

    pub fn srgb(&self, point: Point) -> [u8; 3] {
        self.viewing.srgb_of_point(point, self.boundary.space)
    }

    /// The sRGB at a place in a cut, if that is inside the gamut.
    pub fn srgb_in(&self, cut: Cut, place: [f64; 2]) -> Option<[u8; 3]> {
        Some(cut.point(place)).filter(|&point| self.solid.contains(point)).map(|point| self.srgb(point))
    }

    /// The vertex nearest to where the gamut ends at a lightness and hue.
    pub fn edge(&self, lightness: f64, hue: f64) -> BoundaryPoint {
        let crossing = |[from, to]: [[f64; 2]; 2]| {
            ((from[1] > lightness) != (to[1] > lightness))
                .then(|| from[0] + (to[0] - from[0]) * (lightness - from[1]) / (to[1] - from[1]))
        };
        let chroma = Cut::Hue(hue).outline(&self.boundary.mesh).filter_map(crossing).fold(0.0, f64::max);
        let aim = Cut::Hue(hue).point([chroma, lightness]);
        self.boundary.best(|point| -distance(point, aim))
    }
}

/// For each ink of `library`, the percent by which the volume of `chosen` changes if that ink is put
/// in or taken out. `None` where there is no volume to compare. Each goes to `report` as it is found.
pub(crate) fn gains(
    library: &InkSet,
    chosen: &[usize],
    space: Space,
    control: &Control,
    mut report: impl FnMut(usize, Option<f64>),
) -> Result<()> {
    let kernel = Kernel::new(library, space)?;
    let volume = |inks: &[usize]| {
        Survey::new(kernel.select(inks)).map_or(0.0, |survey| survey.serial().draft_volume())
    };
    let base = volume(chosen);
    for ink in (0..library.inks.len()).filter(|_| base > 0.0) {
        control.check()?;
        let mut changed: Vec<usize> = chosen.iter().copied().filter(|&other| other != ink).collect();
        changed.extend((changed.len() == chosen.len()).then_some(ink));
        // An added ink cannot shrink a gamut, nor a removed one grow it; the other sign is the draft's noise.
        let signed =
            |change: f64| if changed.len() > chosen.len() { change.max(0.0) } else { change.min(0.0) };
        report(ink, (changed.len() <= MAX_SET_INKS).then(|| signed(percent_over(volume(&changed), base))));
    }
    Ok(())
}

/// The four solids nearest to process cyan, magenta, yellow and black, ascending: a set to start from.
pub(crate) fn process_inks(solids: &[Lab]) -> Vec<usize> {
    let mut chosen: Vec<usize> = Vec::new();
    for aim in [[38.0, -14.0, -53.0], [48.0, 75.0, -5.0], [89.0, -4.0, 92.0], [5.0, 0.0, 0.0]]
        .into_iter()
        .take(solids.len())
    {
        chosen.push(best_by(0..solids.len(), |ink| {
            if chosen.contains(&ink) { f64::MIN } else { -distance(solids[ink].0, aim) }
        }));
    }
    chosen.sort_unstable();
    chosen
}
