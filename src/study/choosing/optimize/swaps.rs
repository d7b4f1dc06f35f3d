//! Single swaps: which are worth a score, and where they lead.

use super::score::Precision;
use super::search::Search;
use super::subset::{Scored, Subset, best_first, newcomer, without};
use crate::parallel;

/// A set that screens within this share of the best may truly be better.
const SCREEN_NOISE: f64 = 0.015;
/// A swap whose estimate falls short by less than this share may truly be better.
const JOINING_NOISE: f64 = 0.004;

impl Search<'_> {
    /// The sets with another ink in place of `ink`.
    pub fn replacements(&self, subset: &[usize], ink: usize) -> Vec<Subset> {
        let mut others = self.additions(&without(subset, ink));
        others.retain(|other| other != subset);
        self.barred.least_barred(others)
    }

    /// The replacements of `ink`, the most promising first, each with its estimated score as a share of
    /// `subset`'s. They all join one boundary of the other inks, which has the given precision.
    fn promising(&self, subset: &Subset, ink: usize, precision: Precision) -> Option<Vec<Scored>> {
        /// In a smaller set, a new ink changes too much of the boundary, and a screening is cheap.
        const FEWEST_INKS: usize = 8;
        if subset.len() < FEWEST_INKS {
            return None;
        }
        let others = self.replacements(subset, ink);
        let base = without(subset, ink);
        let joining = Vec::from_iter(others.iter().filter_map(|other| newcomer(&base, other)).chain([ink]));
        let mut volumes = self.scorer.joining(&base, &joining, precision, &|| self.is_cut_short())?;
        let own = volumes.pop().filter(|&own| own > 0.0)?;
        Some(best_first(
            others
                .into_iter()
                .zip(volumes)
                .map(|(subset, volume)| Scored { subset, score: volume / own })
                .collect(),
        ))
    }

    /// The replacements of `ink` that are worth screening.
    fn worth_screening(&self, subset: &Subset, ink: usize) -> Vec<Subset> {
        const FEWEST: usize = 5;
        /// A larger library has more inks that are alike.
        const ONE_MORE_FOR_EACH: usize = 60;
        let count = FEWEST + self.pool.len() / ONE_MORE_FOR_EACH;
        let all = self.replacements(subset, ink);
        let promising =
            (all.len() > 2 * count).then(|| self.promising(subset, ink, Precision::Screen)).flatten();
        promising.map_or(all, |ranked| ranked.into_iter().take(count).map(|found| found.subset).collect())
    }

    /// Drafts of the best few replacements of `ink`, the best first.
    pub fn substitutes(&self, subset: &Subset, ink: usize) -> Vec<Scored> {
        const FEWEST_DRAFTS: usize = 2;
        const MOST_DRAFTS: usize = 6;
        match self.promising(subset, ink, Precision::Draft) {
            Some(ranked) => {
                let bar = ranked.first().map_or(0.0, |best| best.score - JOINING_NOISE / 2.0);
                self.draft_above(&ranked, bar, FEWEST_DRAFTS, MOST_DRAFTS)
            }
            None => self.draft_best(
                &self.rank(self.replacements(subset, ink), Precision::Screen),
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
        let mut best = self.scorer.scored(start.clone(), Precision::Screen);
        let mut places: Vec<usize> = start.into_iter().filter(|ink| !self.required.contains(ink)).collect();
        let mut place = 0;
        let mut settled_places = 0;
        while settled_places < places.len() && !self.is_cut_short() {
            let ink = places[place];
            match self.best(self.worth_screening(&best.subset, ink), Precision::Screen) {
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
        let close = screened
            .iter()
            .enumerate()
            .take_while(|&(rank, found)| rank < least || (rank < most && found.score >= bar));
        self.rank(close.map(|(_, found)| found.subset.clone()).collect(), Precision::Draft)
    }

    /// Drafts of those swaps that could be better, the best first.
    fn drafted_swaps(&self, subset: &Subset, least: usize, most: usize) -> Vec<Scored> {
        /// Estimates from a draft's boundary are so close that few need to be confirmed.
        const MOST_AN_INK: usize = 3;
        let places = Vec::from_iter(subset.iter().copied().filter(|ink| !self.required.contains(ink)));
        let by_place = parallel::map(&places, |&ink| self.promising(subset, ink, Precision::Draft));
        let Some(by_place) = by_place.into_iter().collect::<Option<Vec<_>>>() else {
            return self.draft_best(&self.rank(self.swaps(subset), Precision::Screen), least, most);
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

    /// Swaps again, judged by drafts, up to `most` of them a round. The scorer remembers what it finds.
    pub fn swap_by_drafts(&self, start: Subset, least: usize, most: usize) {
        let mut best = self.scorer.scored(start, Precision::Draft);
        loop {
            match self.drafted_swaps(&best.subset, least, most).into_iter().next() {
                Some(rival) if rival.score > best.score => best = rival,
                _ => return,
            }
        }
    }
}
