//! The best choice among [`Offers`], and a bound on all others.
//!
//! Let each client pay each item a price, and take the offer that leaves it most. Then, by Lagrange's relaxation,
//!
//! every choice of k  ≤  what the clients are left with  +  the k largest incomes of the items.
//!
//! Subgradient steps lower that. Where it stays above the best choice known, one item is decided each way.

use super::offers::{Budget, ByItem, Choice, Offer, Offers};
use crate::control::Control;
use crate::parallel;
use crate::sorting::Sorting;

/// The bound is lowered until it is within this share of the best choice.
const CLOSE_ENOUGH: f64 = 1e-3;
/// Steps are taken on this many offers of each client, which a pass over all of them picks.
const WORKING_OFFERS: usize = 96;
const STEPS_A_PASS: usize = 60;
/// An item is decided once two passes in a row close less than this share of the gap.
const STALLED: f64 = 0.1;
/// The first steps are this many times as long as would reach their aim, and a pass that fails shortens them.
const BOLDNESS: f64 = 1.5;
const SHORTENING: f64 = 0.6;
/// They aim at this share of the best choice, so that they do not dwindle before they reach it.
const AIM: f64 = 0.998;
const MOMENTUM: f32 = 0.7;

pub(crate) struct Proof {
    /// The best choice found, and those one swap from it, the best first.
    pub ranking: Vec<Choice>,
    /// No choice has more.
    pub bound: f64,
    pub is_finished: bool,
}

/// The choices that have some items and may have some others.
#[derive(Clone)]
struct Branch {
    required: Vec<usize>,
    open: Vec<usize>,
    /// For each client, of each open item.
    prices: Vec<f32>,
    bound: f64,
    /// The open item that the steps were least sure of, and the choice that they came to.
    in_doubt: usize,
    likely: Vec<usize>,
}

/// The relaxation of one branch.
struct Market<'a> {
    offers: &'a Offers,
    budgets: &'a [Budget],
    branch: Branch,
    /// How many open items are to be chosen.
    wanted: usize,
    working: Vec<Vec<Offer>>,
    /// Each item's place among the open ones; past their end for the others.
    places: ByItem<usize>,
}

impl Market<'_> {
    /// What a client pays for each item. One that is ruled out has no price that it could pay.
    fn tariff(&self) -> ByItem<f32> {
        let mut tariff = [0.0; 256];
        (0..self.offers.items)
            .filter(|item| !self.branch.required.contains(item))
            .for_each(|item| tariff[item] = f32::INFINITY);
        tariff
    }

    fn fill(&self, tariff: &mut ByItem<f32>, client: usize) {
        let open = &self.branch.open;
        open.iter()
            .zip(&self.branch.prices[client * open.len()..])
            .for_each(|(&item, &price)| tariff[item] = price);
    }

    /// The places of the open items with their incomes, the richest first.
    fn incomes(&self) -> Vec<(usize, f64)> {
        let mut sums = vec![0.0_f32; self.branch.open.len()];
        for prices in self.branch.prices.chunks(sums.len()) {
            sums.iter_mut().zip(prices).for_each(|(sum, price)| *sum += price);
        }
        let mut incomes = Vec::from_iter(sums.into_iter().map(f64::from).enumerate());
        for budget in self.budgets {
            incomes = self.taxed(&incomes, budget);
        }
        incomes.sort_by_number(|&(_, income)| -income);
        incomes
    }

    /// Each item is taxed on what it costs over its share of the budget. No choice within the budget pays anything in
    /// all, so the bound holds at any rate. The best rate is that at which the richest just keep to the budget.
    fn taxed(&self, incomes: &[(usize, f64)], budget: &Budget) -> Vec<(usize, f64)> {
        /// In the largest income for the dearest item: past this, a branch is plainly out of the budget's reach.
        const HIGHEST_RATE: f64 = 1e3;
        const HALVINGS: usize = 24;
        let left = budget.most - self.branch.required.iter().map(|&item| budget.costs[item]).sum::<f64>();
        let over = |place: usize| budget.costs[self.branch.open[place]] - left / self.wanted as f64;
        let at_rate = |rate: f64| {
            let mut taxed =
                Vec::from_iter(incomes.iter().map(|&(place, income)| (place, income - rate * over(place))));
            taxed.select_nth_unstable_by(self.wanted - 1, |a, b| b.1.total_cmp(&a.1));
            taxed
        };
        let is_kept = |rate: f64| {
            at_rate(rate)[..self.wanted].iter().map(|&(place, _)| over(place)).sum::<f64>() <= 0.0
        };
        let largest = incomes.iter().fold(0.0, |most, own| own.1.abs().max(most));
        let (mut low, mut high) =
            (0.0, if is_kept(0.0) { 0.0 } else { HIGHEST_RATE * largest / budget.scale() });
        for _ in 0..if high > 0.0 { HALVINGS } else { 0 } {
            let middle = (low + high) / 2.0;
            (low, high) = if is_kept(middle) { (low, middle) } else { (middle, high) };
        }
        at_rate(high)
    }

    fn richest(&self, incomes: &[(usize, f64)]) -> f64 {
        incomes[..self.wanted].iter().map(|(_, income)| income).sum()
    }

    /// Looks at every offer, and so gives a true bound. The best become the working ones.
    fn pass(&mut self) -> f64 {
        let (blank, count) = (self.tariff(), WORKING_OFFERS);
        let best_of = |client: usize| {
            let mut tariff = blank;
            self.fill(&mut tariff, client);
            let (mut best, mut bar): (Vec<(f32, Offer)>, f32) = (Vec::new(), f32::MIN);
            let thin_out = |best: &mut Vec<(f32, Offer)>| {
                let (_, last, _) = best.select_nth_unstable_by(count - 1, |a, b| b.0.total_cmp(&a.0));
                let bar = last.0;
                best.truncate(count);
                bar
            };
            for offer in &self.offers.by_client[client] {
                let left = offer.value - offer.sum_of(&tariff);
                if left > bar {
                    best.push((left, *offer));
                    bar = if best.len() == 2 * count { thin_out(&mut best) } else { bar };
                } else if offer.value <= bar {
                    break;
                }
            }
            if best.len() > count {
                thin_out(&mut best);
            }
            (
                best.iter().map(|own| own.0).fold(f32::MIN, f32::max),
                Vec::from_iter(best.into_iter().map(|own| own.1)),
            )
        };
        let (left, working): (Vec<f32>, _) =
            parallel::map_indices(self.offers.by_client.len(), best_of).into_iter().unzip();
        self.working = working;
        left.into_iter().map(f64::from).sum::<f64>() + self.richest(&self.incomes())
    }

    /// Polyak's steps toward `target`, each `boldness` times as long as would reach it. Gives how often each open
    /// item was among the richest.
    fn descend(&mut self, target: f64, boldness: f64) -> Vec<f64> {
        let (count, steps) = (self.branch.open.len(), STEPS_A_PASS);
        let mut direction = vec![0.0_f32; self.branch.prices.len()];
        let (mut shares, mut tariff) = (vec![0.0; count], self.tariff());
        for step in 0..steps {
            let incomes = self.incomes();
            let mut is_rich = vec![0.0_f32; count];
            for &(place, _) in &incomes[..self.wanted] {
                is_rich[place] = 1.0;
                shares[place] += 1.0 / steps as f64;
            }
            let (mut bound, mut squares) = (self.richest(&incomes), vec![0.0_f32; count]);
            for (client, direction) in direction.chunks_mut(count).enumerate() {
                self.fill(&mut tariff, client);
                let (mut most, mut taken) = (f32::MIN, &self.working[client][0]);
                for offer in &self.working[client] {
                    let left = offer.value - offer.sum_of(&tariff);
                    if left > most {
                        (most, taken) = (left, offer);
                    }
                }
                bound += f64::from(most);
                direction.iter_mut().zip(&is_rich).for_each(|(own, rich)| *own = MOMENTUM * *own - rich);
                for place in taken
                    .needs
                    .map(|item| self.places[usize::from(item)])
                    .into_iter()
                    .filter(|&place| place < count)
                {
                    direction[place] += 1.0;
                }
                for ((own, &price), square) in
                    direction.iter_mut().zip(&self.branch.prices[client * count..]).zip(&mut squares)
                {
                    // A price cannot fall below 0.
                    *own = if price > 0.0 || *own > 0.0 { *own } else { 0.0 };
                    *square += *own * *own;
                }
            }
            let squared: f64 = squares.into_iter().map(f64::from).sum();
            // The steps shorten, so that they end near the best prices and not on a swing about them.
            let length =
                boldness * (1.0 - step as f64 / steps as f64) * (bound - target).max(0.0) / squared.max(1.0);
            for (price, own) in self.branch.prices.iter_mut().zip(&direction) {
                let moved = *price + length as f32 * own;
                *price = if moved > 0.0 { moved } else { 0.0 };
            }
        }
        shares
    }
}

impl Branch {
    /// Without the open items at which `is_gone` holds.
    fn without(&self, is_gone: &dyn Fn(usize) -> bool) -> Self {
        let kept = Vec::from_iter((0..self.open.len()).filter(|&place| !is_gone(self.open[place])));
        let prices = self
            .prices
            .chunks(self.open.len())
            .flat_map(|prices| kept.iter().map(|&place| prices[place]))
            .collect();
        Self { open: kept.iter().map(|&place| self.open[place]).collect(), prices, ..self.clone() }
    }

    /// With its bound lowered toward `best`, the value of a known choice of `size` items.
    fn lowered(
        mut self,
        offers: &Offers,
        budgets: &[Budget],
        size: usize,
        best: f64,
        control: &Control,
    ) -> Self {
        const MOST_PASSES: usize = 40;
        let (wanted, enough) = (size - self.required.len(), best * (1.0 + CLOSE_ENOUGH));
        if wanted == 0 || wanted == self.open.len() {
            self.likely = [&self.required[..], &self.open[..wanted]].concat();
            return Self { bound: 0.0, open: Vec::new(), ..self };
        }
        let mut places = [usize::MAX; 256];
        self.open.iter().enumerate().for_each(|(place, &item)| places[item] = place);
        let mut market =
            Market { offers, budgets, branch: self.clone(), wanted, working: Vec::new(), places };
        let (mut own, mut boldness, mut stalls) = (market.pass(), BOLDNESS, 0);
        let mut incomes = market.incomes();
        let mut shares = vec![0.0; self.open.len()];
        for _ in 0..MOST_PASSES {
            if own.min(self.bound) <= enough || stalls >= 2 || control.is_cancelled() {
                break;
            }
            shares = market.descend(best * AIM, boldness);
            let bound = market.pass();
            stalls = if own - bound < STALLED * (own - best) { stalls + 1 } else { 0 };
            if bound < own {
                (own, incomes) = (bound, market.incomes());
                self.prices.clone_from(&market.branch.prices);
            } else {
                boldness *= SHORTENING;
            }
        }
        self.bound = self.bound.min(own);
        self.likely = self
            .required
            .iter()
            .copied()
            .chain(incomes[..wanted].iter().map(|&(place, _)| self.open[place]))
            .collect();
        // To take an item that is not among the richest, the poorest of those must go.
        let is_hopeless = |&&(_, income): &&(usize, f64)| own - incomes[wanted - 1].1 + income <= enough;
        let hopeless =
            Vec::from_iter(incomes[wanted..].iter().filter(is_hopeless).map(|&(place, _)| self.open[place]));
        let doubts = incomes.iter().filter(|(place, _)| !hopeless.contains(&self.open[*place]));
        let least_sure =
            doubts.min_by(|a, b| (shares[a.0] - 0.5).abs().total_cmp(&(shares[b.0] - 0.5).abs()));
        self.in_doubt = self.open[least_sure.map_or(0, |&(place, _)| place)];
        self.without(&|item| hopeless.contains(&item))
    }
}

impl Offers {
    /// The best choice of as many items as `start` has, which keeps those of them that are not in the `pool`, and the
    /// `budgets` as `start` does. It
    /// ends after `most_branches`, or when cancelled, with the bound so far. `report` hears of the best value, the
    /// bound and the share of those branches.
    pub fn prove(
        &self,
        start: Vec<usize>,
        pool: &[usize],
        budgets: &[Budget],
        most_branches: usize,
        control: &Control,
        report: &dyn Fn(f64, f64, f64),
    ) -> Proof {
        let size = start.len();
        let required = Vec::from_iter(start.iter().copied().filter(|item| !pool.contains(item)));
        let mut ranking = self.best_by_swaps(start, pool, budgets);
        let prices = vec![0.0; self.by_client.len() * pool.len()];
        let whole = Branch {
            required,
            open: pool.to_vec(),
            prices,
            bound: f64::MAX,
            in_doubt: 0,
            likely: Vec::new(),
        };
        let (mut new, mut waiting, mut count) = (vec![whole], Vec::<Branch>::new(), 0);
        loop {
            let best = ranking[0].value;
            count += new.len();
            for mut branch in
                parallel::map(&new, |branch| branch.clone().lowered(self, budgets, size, best, control))
            {
                branch.likely.sort_unstable();
                if Budget::excess(budgets, &branch.likely) == 0.0
                    && self.value_of(&branch.likely) > ranking[0].value * (1.0 + 1e-6)
                {
                    ranking = self.best_by_swaps(branch.likely.clone(), pool, budgets);
                }
                waiting.push(branch);
            }
            let enough = ranking[0].value * (1.0 + CLOSE_ENOUGH);
            waiting.retain(|branch| branch.bound > enough && !branch.open.is_empty());
            waiting.sort_by_number(|branch| branch.bound);
            let bound = waiting.last().map_or(enough, |branch| branch.bound);
            report(ranking[0].value, bound, count as f64 / most_branches as f64);
            let Some(highest) = waiting.pop_if(|_| count < most_branches && !control.is_cancelled()) else {
                return Proof { ranking, bound, is_finished: waiting.is_empty() };
            };
            let lacking = highest.without(&|item| item == highest.in_doubt);
            let having =
                Branch { required: [&highest.required[..], &[highest.in_doubt]].concat(), ..lacking.clone() };
            new = Vec::from_iter(
                [having, lacking].into_iter().filter(|own| own.required.len() + own.open.len() >= size),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    #[test]
    fn it_finds_and_bounds_the_best_of_all_choices_also_when_it_ends_early() {
        const ITEMS: usize = 11;
        for seed in 0..8 {
            let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(seed);
            let mut offer =
                |_| (rng.random_range(1.0..2.0_f32), rand::seq::index::sample(&mut rng, ITEMS, 3).into_vec());
            let listed: Vec<Vec<(f32, Vec<usize>)>> =
                (0..30).map(|_| (0..12).map(&mut offer).chain([(0.5, Vec::new())]).collect()).collect();
            let value = |bits: u32| {
                let is_met = |offer: &&(f32, Vec<usize>)| offer.1.iter().all(|item| bits >> item & 1 == 1);
                listed
                    .iter()
                    .map(|own| f64::from(own.iter().filter(is_met).map(|offer| offer.0).fold(0.0, f32::max)))
                    .sum::<f64>()
            };
            // Item 0 is required, and item 10 ruled out. Each costs its number.
            let budget = Budget {
                costs: (0..ITEMS).map(|item| item as f64).collect(),
                most: 12.0 + 3.0 * seed as f64,
            };
            let is_cheap =
                |bits: &u32| (0..10).filter(|item| bits >> item & 1 == 1).sum::<u32>() <= budget.most as u32;
            let best = (0..1_u32 << 10)
                .filter(|bits| bits.count_ones() == 5 && bits & 1 == 1 && is_cheap(bits))
                .map(value)
                .fold(0.0, f64::max);
            let offers =
                listed.iter().map(|own| own.iter().map(|(value, needs)| Offer::new(*value, needs)).collect());
            let offers = Offers::new(offers.collect(), ITEMS);
            let [early, whole] = [1, usize::MAX].map(|most| {
                offers.prove(
                    vec![0, 1, 2, 3, 4],
                    &Vec::from_iter(1..10),
                    std::slice::from_ref(&budget),
                    most,
                    &Control::default(),
                    &|_, _, _| {},
                )
            });
            assert!(
                early.bound >= best && whole.bound >= best && whole.bound <= 1.0011 * best,
                "seed {seed}"
            );
            assert!(whole.is_finished && whole.ranking[0].value >= 0.999 * best, "seed {seed}");
        }
    }
}
