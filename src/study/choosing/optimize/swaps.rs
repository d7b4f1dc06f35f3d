//! Single swaps: which are worth a score, and where they lead.

use super::search::Search;
use super::subset::{LARGE_SET, Scored, Subset, best_first, newcomer, without};
use crate::gamut::Effort;
use crate::parallel;

/// A set that screens within this share of the best may truly be better.
const SCREEN_NOISE: f64 = 0.015;
/// A swap whose estimate falls short by less than this share may truly be better.
const JOINING_NOISE: f64 = 0.004;

/// The first `least` of a ranking, and up to `most` that reach the `bar`.
fn close_to(ranked: &[Scored], bar: f64, least: usize, most: usize) -> Vec<Subset> {
    let is_close = |&(rank, found): &(usize, &Scored)| rank < least || (rank < most && found.score >= bar);
    ranked.iter().enumerate().take_while(is_close).map(|(_, found)| found.subset.clone()).collect()
}

impl Search<'_> {
    /// The sets with another ink in place of `ink`.
    pub fn replacements(&self, subset: &[usize], ink: usize) -> Vec<Subset> {
        let mut others = self.additions(&without(subset, ink));
        others.retain(|other| other != subset);
        self.barred.least_barred(others)
    }

    /// The most promising replacements of `ink`, the best first, each with its estimated score as a share of
    /// `subset`'s. They all join one boundary of the other inks, and only the best are looked at more
    /// closely, up to the given effort.
    fn promising(&self, subset: &Subset, ink: usize, effort: Effort) -> Option<Vec<Scored>> {
        // How many go on from each look, in square roots of the pool: a larger one has more inks that are
        // alike.
        const TO_SCREENING: f64 = 1.5;
        const TO_SCREENING_FOR_DRAFTS: f64 = 4.0;
        const TO_DRAFTS: f64 = 1.2;
        let base = without(subset, ink);
        let hosting = self.scorer.hosting(&base).filter(|_| subset.len() >= LARGE_SET)?;
        let estimates = |sets: Vec<Subset>, effort: Effort| {
            let inks = Vec::from_iter(sets.iter().filter_map(|set| newcomer(&base, set)).chain([ink]));
            let mut volumes = hosting.volumes(&inks, effort, &|| self.is_cut_short())?;
            let own = volumes.pop().filter(|&own| own > 0.0)?;
            let share = |(subset, volume): (Subset, f64)| Scored { subset, score: volume / own };
            Some(best_first(sets.into_iter().zip(volumes).map(share).collect()))
        };
        let narrowed = |sets: Vec<Subset>, effort: Effort, roots_kept: f64| {
            let kept = (roots_kept * (self.pool.len() as f64).sqrt()) as usize;
            if sets.len() <= kept {
                return Some(sets);
            }
            Some(estimates(sets, effort)?.into_iter().take(kept).map(|found| found.subset).collect())
        };
        let sets = self.replacements(subset, ink);
        match effort {
            Effort::Coarse | Effort::Screen => {
                estimates(narrowed(sets, Effort::Coarse, TO_SCREENING)?, Effort::Screen)
            }
            Effort::Draft | Effort::Full => {
                let sets = narrowed(sets, Effort::Coarse, TO_SCREENING_FOR_DRAFTS)?;
                estimates(narrowed(sets, Effort::Screen, TO_DRAFTS)?, Effort::Draft)
            }
        }
    }

    /// The replacements of `ink` that are worth screening.
    fn worth_screening(&self, subset: &Subset, ink: usize) -> Vec<Subset> {
        const MOST: usize = 4;
        /// Of the estimates from a screening's boundary.
        const NOISE: f64 = 0.006;
        let Some(ranked) = self.promising(subset, ink, Effort::Screen) else {
            return self.replacements(subset, ink);
        };
        let best = ranked.first().map_or(0.0, |best| best.score);
        // A barred set must be left, whatever it loses.
        let to_beat = if self.barred.breaches(subset) > 0 { best } else { best.max(1.0) };
        close_to(&ranked, to_beat - NOISE, 1, MOST)
    }

    /// Drafts of the best few replacements of `ink`, the best first.
    pub fn substitutes(&self, subset: &Subset, ink: usize) -> Vec<Scored> {
        const FEWEST_DRAFTS: usize = 2;
        const MOST_DRAFTS: usize = 6;
        match self.promising(subset, ink, Effort::Draft) {
            Some(ranked) => {
                let bar = ranked.first().map_or(0.0, |best| best.score - JOINING_NOISE / 2.0);
                self.draft_above(&ranked, bar, FEWEST_DRAFTS, MOST_DRAFTS)
            }
            None => self.draft_best(
                &self.rank(self.replacements(subset, ink), Effort::Screen),
                FEWEST_DRAFTS,
                MOST_DRAFTS,
            ),
        }
    }

    pub fn swaps(&self, subset: &[usize]) -> Vec<Subset> {
        subset
            .iter()
            .filter(|ink| !self.required.contains(ink))
            .flat_map(|&ink| self.replacements(subset, ink))
            .filter(|other| self.barred.breaches(other) == 0)
            .collect()
    }

    fn is_better(&self, rival: &Scored, best: &Scored) -> bool {
        let [rivals, own] = [rival, best].map(|found| self.barred.breaches(&found.subset));
        rivals < own || rivals == own && rival.score > best.score
    }

    /// Gives each free place in turn its best ink, until a whole round changes nothing.
    pub fn swap_by_screening(&self, start: Subset, mut on_step: impl FnMut(&Scored)) -> Scored {
        let mut best = self.scorer.scored(start.clone(), Effort::Screen);
        let mut places: Vec<usize> = start.into_iter().filter(|ink| !self.required.contains(ink)).collect();
        let mut place = 0;
        let mut settled_places = 0;
        while settled_places < places.len() && !self.is_cut_short() {
            let ink = places[place];
            // One place has too little work for two threads, so the next gets its estimates meanwhile. They
            // are only remembered, and change no result.
            let looks_ahead = settled_places % 2 == 1
                && settled_places + 1 < places.len()
                && rayon::current_num_threads() > 1;
            let next = places[(place + 1) % places.len()];
            let (rival, _) = rayon::join(
                || self.best(self.worth_screening(&best.subset, ink), Effort::Screen),
                || looks_ahead.then(|| self.promising(&best.subset, next, Effort::Screen)),
            );
            match rival {
                Some(rival) if self.is_better(&rival, &best) => {
                    places[place] = newcomer(&best.subset, &rival.subset).unwrap_or(ink);
                    best = rival;
                    settled_places = 1;
                }
                _ => settled_places += 1,
            }
            on_step(&best);
            place = (place + 1) % places.len();
        }
        best
    }

    /// Drafts the candidates that screening cannot tell from the best, at least `least` and at most `most`.
    pub fn draft_best(&self, screened: &[Scored], least: usize, most: usize) -> Vec<Scored> {
        let bar = screened.first().map_or(0.0, |best| best.score * (1.0 - SCREEN_NOISE));
        self.draft_above(screened, bar, least, most)
    }

    fn draft_above(&self, screened: &[Scored], bar: f64, least: usize, most: usize) -> Vec<Scored> {
        self.rank(close_to(screened, bar, least, most), Effort::Draft)
    }

    /// Drafts of those swaps that could be better, the best first.
    fn drafted_swaps(&self, subset: &Subset, least: usize, most: usize) -> Vec<Scored> {
        /// Estimates from a draft's boundary are so close that few need to be confirmed.
        const MOST_AN_INK: usize = 3;
        let places = Vec::from_iter(subset.iter().copied().filter(|ink| !self.required.contains(ink)));
        let by_place = parallel::map(&places, |&ink| self.promising(subset, ink, Effort::Draft));
        let Some(by_place) = by_place.into_iter().collect::<Option<Vec<_>>>() else {
            return self.draft_best(&self.rank(self.swaps(subset), Effort::Screen), least, most);
        };
        let admitted =
            by_place.into_iter().flatten().filter(|found| self.barred.breaches(&found.subset) == 0);
        self.draft_above(
            &best_first(admitted.collect()),
            1.0 - JOINING_NOISE,
            least,
            least + MOST_AN_INK * subset.len(),
        )
    }

    /// Swaps again, judged by at least `least` drafts a round. Sets that share no boundary get up to `most`.
    /// The scorer remembers what it finds.
    pub fn swap_by_drafts(&self, start: Subset, least: usize, most: usize) {
        let mut best = self.scorer.scored(start, Effort::Draft);
        loop {
            match self.drafted_swaps(&best.subset, least, most).into_iter().next() {
                Some(rival) if rival.score > best.score => best = rival,
                _ => return,
            }
        }
    }
}
