//! What every method starts from: an ink set with a volume, and its sampling shared among threads.

use super::sampler::Sampler;
use crate::color::Space;
use crate::error::{Error, ErrorKind, Result};
use crate::gamut::{Frame, Maxima, MaximaList};
use crate::model::InkSet;
use crate::model::kernel::Kernel;
use crate::parallel;
use crate::wording::phrases;
use std::ops::Range;

/// An ink set that has a volume, with the frame in which its boundary is sought.
#[derive(Clone)]
pub(crate) struct BoundaryFinder {
    pub kernel: Kernel,
    pub frame: Frame,
    /// Whether to use all threads. A search over many sets gives each set one thread.
    pub parallel: bool,
}

fn no_volume(reason: &str) -> Error {
    Error::new(ErrorKind::NoVolume, format!("{reason}; a volume needs three different inks in a patch"))
}

/// Fails if the set, or a patch of it, has fewer than three inks.
fn check_ink_count(kernel: &Kernel) -> Result<()> {
    match (kernel.ink_count(), kernel.limits.count()) {
        (0, _) => Err(no_volume("a set with no inks has no volume")),
        (1, _) => Err(no_volume("one ink has no volume: its colours lie on a curve")),
        (2, _) => Err(no_volume("two inks have no volume: their colours lie on a surface")),
        (_, most @ ..=2) => {
            let shape = if most <= 1 { "curves" } else { "surfaces" };
            Err(no_volume(&format!(
                "with at most {most} in a patch, inks have no volume: their colours lie on {shape}"
            )))
        }
        (inks, most) if inks.min(most) < kernel.limits.fewest_for_a_volume() => {
            Err(Error::new(ErrorKind::NoVolume, phrases::THREE_PARTS_HAVE_NO_VOLUME))
        }
        _ => Ok(()),
    }
}

impl BoundaryFinder {
    pub fn new(kernel: Kernel) -> Result<Self> {
        check_ink_count(&kernel)?;
        if kernel.has_white
            && kernel.mixer.spans_a_volume()
            && let Some(frame) = Frame::inside(&kernel)
        {
            return Ok(Self { kernel, frame, parallel: true });
        }
        Err(no_volume("these inks have no volume: some differ only in strength, or not at all"))
    }

    /// For a set whose inks are all to be mixed.
    pub fn of_set(set: &InkSet, space: Space) -> Result<Self> {
        Self::new(Kernel::mixing_all(set, space)?)
    }

    /// The same, on one thread.
    pub fn serial(self) -> Self {
        Self { parallel: false, ..self }
    }

    pub fn ink_order(&self) -> Vec<usize> {
        (0..self.kernel.ink_count()).collect()
    }

    /// Empty segments about the centre, in the space's own axes, as the PSS paper has them.
    pub fn plain_maxima(&self, segments: usize) -> Maxima {
        Maxima::new(Frame::at(self.frame.centre), segments, self.kernel.ink_count())
    }

    /// Many parts, so that a thread on a slower core does not keep the others waiting.
    fn parts_for(&self, items: usize) -> usize {
        /// Each part begins by copying the maxima's radii, so it should not be much smaller.
        const ITEMS_A_PART: usize = 32;
        const FEWEST_A_THREAD: usize = 2;
        const MOST_A_THREAD: usize = 16;
        let threads = rayon::current_num_threads();
        let wanted = (items / ITEMS_A_PART).clamp(FEWEST_A_THREAD * threads, MOST_A_THREAD * threads);
        if self.parallel && threads > 1 { wanted.min(items).max(1) } else { 1 }
    }

    /// Runs `work` for each item, and returns the samples that beat `maxima`. Absorbed in order,
    /// they give the same result however the items were shared among threads.
    pub fn find(
        &self,
        maxima: &Maxima,
        items: Range<usize>,
        work: impl Fn(&mut Sampler, usize) + Sync,
    ) -> Vec<MaximaList> {
        if items.is_empty() {
            return Vec::new();
        }
        let parts = self.parts_for(items.len());
        let run = |part: usize| {
            let mut sampler = Sampler::new(&self.kernel, maxima);
            let edge = |part: usize| items.start + items.len() * part / parts;
            for item in edge(part)..edge(part + 1) {
                work(&mut sampler, item);
            }
            sampler.finish()
        };
        if parts == 1 { vec![run(0)] } else { parallel::map_indices(parts, run) }
    }

    /// Like [`Self::find`], but the samples go into `maxima`, which `work` sees as it was before.
    pub fn sample(
        &self,
        maxima: &mut Maxima,
        items: Range<usize>,
        work: impl Fn(&mut Sampler, &Maxima, usize) + Sync,
    ) {
        let found = self.find(maxima, items, |sampler, item| work(sampler, maxima, item));
        for list in &found {
            maxima.absorb(list);
        }
    }
}
