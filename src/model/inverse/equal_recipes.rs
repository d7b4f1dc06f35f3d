//! The recipes that match a colour equally well. With more than three inks there are many.

use super::invert::{EXACT, Goal, Inverter, Moved, Solution, THOROUGH_TRIES, used};

/// A recipe counts as equal while it is no more than this much worse than the nearest.
const SLACK: f64 = 0.04;
/// How many starts of one, two and three inks are tried. 66 is every pair of twelve.
const STARTS_BY_SIZE: [(usize, usize); 3] = [(1, 12), (2, 66), (3, 24)];
/// A match with no more inks than this is plain enough to end the search.
const PLAIN: usize = 2;

/// A colour to match.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    pub goal: Goal,
    /// No equal recipe is past this error if the nearest is within it.
    pub tolerance: f64,
    /// The least amount of an ink that is used, 0 to 1.
    pub least: f64,
}

impl Wanted {
    fn equal_among(&self, found: &[Solution]) -> Vec<Solution> {
        let nearest = found.iter().map(|recipe| recipe.error).fold(f64::MAX, f64::min);
        let allowed =
            (nearest + SLACK).min(if nearest <= self.tolerance { self.tolerance } else { f64::MAX });
        found.iter().filter(|recipe| recipe.error <= allowed).cloned().collect()
    }
}

fn count_of(recipe: &Solution) -> usize {
    used(&recipe.amounts).len()
}

impl Inverter<'_> {
    /// At least one. If one or two inks will do, only the recipes with the fewest. `hint` is one more start.
    pub fn equal_recipes(&self, wanted: Wanted, hint: Option<Vec<f64>>) -> Vec<Solution> {
        let Wanted { goal, .. } = wanted;
        let from = |amounts: Vec<f64>| {
            let inks = used(&amounts);
            self.moving(goal, amounts, &inks, EXACT)
        };
        let mut found = Vec::new();
        for mut recipe in [self.nearest(goal, THOROUGH_TRIES, EXACT)].into_iter().chain(hint.map(from)) {
            let allowed = recipe.error + SLACK;
            while recipe.error <= allowed {
                found.push(self.weighable(wanted, recipe.clone()));
                if count_of(&recipe) <= usize::from(self.limits.sum_to_100) {
                    break;
                }
                recipe = self.without_one_ink(goal, &recipe);
            }
        }
        let fewest_among = |equal: &[Solution]| equal.iter().map(count_of).min().unwrap_or(0);
        for (size, tries) in STARTS_BY_SIZE {
            if fewest_among(&wanted.equal_among(&found)) < size {
                break;
            }
            let starts = self.starts_near(goal, tries, |inks| inks == size);
            found.extend(starts.iter().map(|start| self.weighable(wanted, from(start.amounts.clone()))));
        }
        let mut equal = wanted.equal_among(&found);
        let fewest = fewest_among(&equal);
        equal.retain(|recipe| fewest > PLAIN || count_of(recipe) == fewest);
        equal
    }

    /// The nearer of `recipe` with its too small amounts raised, and without the smallest.
    fn weighable(&self, wanted: Wanted, recipe: Solution) -> Solution {
        let Wanted { goal, least, .. } = wanted;
        let inks = used(&recipe.amounts);
        let smallest = inks.iter().copied().min_by(|&a, &b| recipe.amounts[a].total_cmp(&recipe.amounts[b]));
        let Some(smallest) = smallest.filter(|&ink| recipe.amounts[ink] < least) else { return recipe };
        let mut fewer = recipe.amounts.clone();
        fewer[smallest] = 0.0;
        self.limits.scale_to_fit(&mut fewer);
        let rest = used(&fewer);
        let without = self.weighable(wanted, self.moving(goal, fewer, &rest, EXACT));
        if inks.len() as f64 * least > self.limits.most_in_all() {
            return without;
        }
        let mut raised = recipe.amounts;
        self.limits.raise_to(least, &mut raised, &inks);
        without.or_nearer(self.descend(goal, raised, Moved { inks: &inks, least }, EXACT))
    }
}
