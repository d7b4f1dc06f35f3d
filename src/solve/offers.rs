//! Choosing a few items so that many clients get the most. Each client takes the best of its offers whose items
//! have all been chosen: the problem of facility location, with offers that need several facilities.

use crate::parallel;

/// Items are numbered in a byte, and this one stands for none.
const NO_ITEM: u8 = u8::MAX;
/// Something for each item and for none, which needs no check of its index.
pub(super) type ByItem<T> = [T; 256];

#[derive(Clone, Copy)]
pub(crate) struct Offer {
    pub(super) value: f32,
    pub(super) needs: [u8; Offer::MOST_NEEDED],
}

impl Offer {
    pub const MOST_NEEDED: usize = 4;

    pub fn new(value: f32, needs: &[usize]) -> Self {
        Self {
            value,
            needs: std::array::from_fn(|place| needs.get(place).map_or(NO_ITEM, |&item| item as u8)),
        }
    }

    #[inline(always)]
    pub(super) fn sum_of(&self, by_item: &ByItem<f32>) -> f32 {
        let [a, b, c, d] = self.needs;
        (by_item[usize::from(a)] + by_item[usize::from(b)])
            + (by_item[usize::from(c)] + by_item[usize::from(d)])
    }
}

/// The most that the costs of the chosen items may add up to.
#[derive(Clone)]
pub(crate) struct Budget {
    pub costs: Vec<f64>,
    pub most: f64,
}

impl Budget {
    /// By how much `chosen` items pass the `budgets`, each in units of its dearest item.
    pub fn excess(budgets: &[Self], chosen: &[usize]) -> f64 {
        let of_one =
            |budget: &Self| match chosen.iter().map(|&item| budget.costs[item]).sum::<f64>() - budget.most {
                over if over > 0.0 => over / budget.scale(),
                _ => 0.0,
            };
        budgets.iter().map(of_one).fold(0.0, |sum, own| sum + own)
    }

    pub(super) fn scale(&self) -> f64 {
        self.costs.iter().fold(1e-12, |most, cost| cost.abs().max(most))
    }
}

pub(crate) struct Offers {
    /// For each client, the best first. Its last needs nothing.
    pub(super) by_client: Vec<Vec<Offer>>,
    pub(super) items: usize,
}

/// Items, ascending, and what they give all clients.
#[derive(Clone)]
pub(crate) struct Choice {
    pub items: Vec<usize>,
    pub value: f64,
}

impl Offers {
    pub const MOST_ITEMS: usize = NO_ITEM as usize;

    pub fn new(by_client: Vec<Vec<Offer>>, items: usize) -> Self {
        let by_client = Vec::from_iter(by_client.into_iter().map(std::sync::Mutex::new));
        let sorted = |offers: &std::sync::Mutex<Vec<Offer>>| {
            let mut offers = offers.lock().map(|mut offers| std::mem::take(&mut *offers)).unwrap_or_default();
            // The bits of a positive number are in its order.
            offers.sort_unstable_by_key(|offer| (!offer.value.to_bits(), offer.needs));
            offers.shrink_to_fit();
            offers
        };
        Self { by_client: parallel::map(&by_client, sorted), items }
    }

    /// What `chosen` items give, and what each other item would add.
    fn with_gains(&self, chosen: &[usize]) -> (f64, ByItem<f64>) {
        const CLIENTS_A_TASK: usize = 50;
        let mut is_lacking = [0.0; 256];
        (0..self.items).filter(|item| !chosen.contains(item)).for_each(|item| is_lacking[item] = 1.0);
        let of_some = |clients: &&[Vec<Offer>]| {
            let (mut value, mut gains) = (0.0, [0.0; 256]);
            for offers in *clients {
                let (mut best, mut held) = ([0.0_f32; 256], 0.0);
                for offer in offers.iter().filter(|offer| offer.sum_of(&is_lacking) <= 1.0) {
                    let Some(&lacking) =
                        offer.needs.iter().find(|&&item| is_lacking[usize::from(item)] > 0.0)
                    else {
                        held = offer.value;
                        break;
                    };
                    best[usize::from(lacking)] = best[usize::from(lacking)].max(offer.value);
                }
                value += f64::from(held);
                gains
                    .iter_mut()
                    .zip(best)
                    .for_each(|(gain, best)| *gain += f64::from((best - held).max(0.0)));
            }
            (value, gains)
        };
        let parts = parallel::map(&Vec::from_iter(self.by_client.chunks(CLIENTS_A_TASK)), of_some);
        (
            parts.iter().map(|part| part.0).sum(),
            std::array::from_fn(|item| parts.iter().map(|part| part.1[item]).sum()),
        )
    }

    pub fn value_of(&self, chosen: &[usize]) -> f64 {
        self.with_gains(chosen).0
    }

    /// Swaps items of the `pool` into `start` until none helps, within the `budgets`. Gives that choice and all that are one swap from
    /// it, the best first.
    pub fn best_by_swaps(&self, start: Vec<usize>, pool: &[usize], budgets: &[Budget]) -> Vec<Choice> {
        let mut best = Choice { value: self.value_of(&start), items: start };
        let mut places = Vec::from_iter(best.items.iter().copied().filter(|item| pool.contains(item)));
        let (mut around, mut settled) = (Vec::new(), 0);
        for place in (0..places.len()).cycle() {
            if settled == places.len() {
                break;
            }
            let rest = Vec::from_iter(best.items.iter().copied().filter(|&item| item != places[place]));
            let (value, gains) = self.with_gains(&rest);
            let with = |item: usize| {
                let mut items = rest.clone();
                items.insert(rest.partition_point(|&other| other < item), item);
                Choice { items, value: value + gains[item] }
            };
            let others = || {
                pool.iter().copied().filter(|&item| {
                    !rest.contains(&item) && Budget::excess(budgets, &with(item).items) == 0.0
                })
            };
            let better = others().fold(places[place], |best, item| {
                if gains[item] > gains[best] + 1e-6 * value { item } else { best }
            });
            if better != places[place] {
                (best, places[place], settled) = (with(better), better, 0);
                around.clear();
            }
            around.extend(others().filter(|&item| item != better).map(with));
            settled += 1;
        }
        around.sort_by(|a, b| b.value.total_cmp(&a.value));
        [vec![best], around].concat()
    }
}
