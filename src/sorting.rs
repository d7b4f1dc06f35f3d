//! A stable sort that is compiled once. The standard one is a few thousand instructions for each closure that
//! it is given, which is worth it only in a hot loop.

use std::cmp::Ordering;

/// For each place, the index of the item that belongs there.
fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..count).collect();
    indices.sort_by(|&a, &b| compare(a, b));
    indices
}

pub(crate) trait Sorting<T> {
    fn sort_with(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// The least first. Each key is computed once.
    fn sort_by_number(&mut self, key: impl Fn(&T) -> f64);
}

impl<T> Sorting<T> for [T] {
    fn sort_with(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let sources = sorted_indices(self.len(), &|a, b| compare(&self[a], &self[b]));
        rearrange(sources, &mut |a, b| self.swap(a, b));
    }

    fn sort_by_number(&mut self, key: impl Fn(&T) -> f64) {
        let keys: Vec<f64> = self.iter().map(key).collect();
        let sources = sorted_indices(keys.len(), &|a, b| keys[a].total_cmp(&keys[b]));
        rearrange(sources, &mut |a, b| self.swap(a, b));
    }
}

/// Follows each cycle of the permutation, and marks a place as done by making it its own source.
fn rearrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        while sources[place] != start {
            swap(place, sources[place]);
            place = std::mem::replace(&mut sources[place], place);
        }
        sources[place] = place;
    }
}

/// `None` of no values.
pub(crate) fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by_number(|&value| value);
    Some((values.get(values.len() / 2)? + values[(values.len() - 1) / 2]) / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_orders_as_the_standard_stable_sort_does() {
        for count in 0..40 {
            let items: Vec<(usize, usize)> =
                (0..count).map(|index| (index * index * 7 % 11, index)).collect();
            let (mut by_number, mut compared, mut expected) = (items.clone(), items.clone(), items);
            by_number.sort_by_number(|item| item.0 as f64);
            compared.sort_with(|a, b| a.0.cmp(&b.0));
            expected.sort();
            assert!(by_number == expected && compared == expected);
        }
    }
}
