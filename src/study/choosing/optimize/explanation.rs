//! What is said about a ranking: orders, the winner's inks, the ceiling, and whether the winner holds.

use super::ceiling::Ceiling;
use super::explain::{contributions, darkest_neutral, substitute};
use super::optimizer::Optimizer;
use super::outcome::{Finalist, Optimization};
use super::request::Request;
use super::robust::{Challenger, Robustness};
use super::strength::families;
use super::subset::Subset;
use crate::error::{Error, ErrorKind, Result};
use crate::gamut::{BoundaryFinder, Effort, Pss, Spacing};
use crate::geometry::{Mesh, Solid};
use crate::parallel;
use crate::study::checking::{Spread, pss_volumes, refined_volumes, sample_orders};
use std::sync::Arc;

impl Optimizer<'_> {
    fn check_in_time(&self) -> Result<()> {
        if self.search.is_cut_short() { Err(Error::new(ErrorKind::Cancelled, "cut short")) } else { Ok(()) }
    }

    /// `refined` is slow, and gets only two more orders; PSS gets a sample.
    fn with_order_spread(&self, mut finalist: Finalist) -> Result<Finalist> {
        const PSS_ORDERS: usize = 24;
        self.check_in_time()?;
        let finder = BoundaryFinder::new(self.kernel.select(&finalist.subset))?.serial();
        let inks = finalist.subset.len();
        let reversed = (0..inks).rev().collect();
        let rotated = (0..inks).map(|ink| (ink + inks / 2) % inks).collect();
        let others = [reversed, rotated];
        let mut volumes =
            refined_volumes(&finder, Effort::FULL, Spacing::Perceptual, &others, self.search.control)?;
        volumes.push(finalist.mesh.volume());
        finalist.order_spread = Some(Spread::of(&volumes));

        let pss = Pss::new(&finder, Pss::PAPER_STEPS, Spacing::Perceptual);
        let mut faces = finder.plain_maxima(Pss::PAPER_SEGMENTS);
        pss.sample_faces(&mut faces);
        let orders = sample_orders(inks, PSS_ORDERS, self.search.seed);
        finalist.pss_order_spread = Some(Spread::of(&pss_volumes(&pss, &faces, &orders)));
        Ok(finalist)
    }

    fn explain_winner(&self, found: &mut Optimization) -> Result<()> {
        let control = self.search.control;
        let winner = &found.sets[0];
        let kernel = self.kernel.select(&winner.subset);
        let mut explained = contributions(&winner.set, &kernel, control)?;
        for (contribution, &ink) in explained.iter_mut().zip(&winner.subset) {
            contribution.required = self.request.required.contains(&ink);
            contribution.substitute = substitute(&self.search, &winner.subset, ink);
        }
        self.check_in_time()?;
        found.darkest_neutral = darkest_neutral(&kernel, &Solid::new(Mesh::clone(&winner.mesh)));
        found.families = families(&explained);
        found.contributions = explained;
        Ok(())
    }

    fn find_ceiling(&self, found: &mut Optimization) -> Result<()> {
        let winner = &found.sets[0];
        let all_sets = found.sets.iter().chain(found.sizes.iter().map(|step| &step.best));
        let least = all_sets.map(|set| set.volume).fold(0.0, f64::max);
        let ceiling =
            Ceiling::of(self.kernel.select(&self.request.candidates()), least, self.search.control)?;
        self.check_in_time()?;
        found.library_hues = ceiling.hues_beyond(&Solid::new(Mesh::clone(&winner.mesh)), winner.volume);
        found.library_percent = Some(100.0 * winner.volume / ceiling.volume);
        found.library_volume = Some(ceiling.volume);
        found.ceiling = Some(Arc::new(ceiling));
        Ok(())
    }

    /// The best set of the winner's size in which no ink serves only as strength.
    fn distinct_rival(&self, winner: &Finalist) -> Result<Option<Finalist>> {
        let size = winner.inks.len();
        let request = Request { sizes: size..=size, distinct: true, ..self.request.clone() };
        let optimizer = Optimizer {
            request: &request,
            kernel: self.kernel.clone(),
            search: self.search,
            has_surveyed: true,
        };
        let found = optimizer.rank(1).sets.into_iter().next();
        self.check_in_time().map(|()| found)
    }

    fn challenge_winner(&self, found: &Optimization) -> Result<Robustness> {
        /// The winner and its closest rivals.
        const MOST_FINALISTS: usize = 5;
        let finalists: Vec<Subset> =
            found.sets.iter().take(MOST_FINALISTS).map(|finalist| finalist.subset.clone()).collect();
        let challenger = Challenger {
            library: &self.request.library,
            search: &self.search,
            space: found.space,
            criterion: &self.request.criterion,
            finalists: &finalists,
            roam: self.request.own.is_none() && !self.request.distinct,
            accuracy_percent: found.sets[0].resolution_percent(),
        };
        let robustness = challenger.run(&self.request.second_illuminant)?;
        self.check_in_time()?;
        Ok(robustness)
    }

    /// Everything beyond the ranking. What is cut short is left out whole.
    pub fn explain(&self, found: &mut Optimization) -> Result<()> {
        self.check_in_time()?;
        self.search.control.report("Trying other orders", 0.0, "");
        found.sets =
            parallel::all(parallel::map(&found.sets, |finalist| self.with_order_spread(finalist.clone())))?;
        self.search.control.report("Explaining the winner", 0.0, "");
        self.explain_winner(found)?;
        self.search.control.report("Finding the ceiling", 0.0, "");
        // Each set of lights has its own white, so a part can have more volume than the whole.
        if !self.request.library.emits() {
            self.find_ceiling(found)?;
        }
        if !found.families.is_empty() {
            found.distinct = self.distinct_rival(&found.sets[0])?;
        }
        found.robustness = Some(self.challenge_winner(found)?);
        Ok(())
    }
}
