//! The root of a function of one number. A library of inks needs a million of them, each in a dozen steps,
//! so argmin's executor would cost more than the search.

/// Where a falling function reaches 0, or else the nearer end of the range. By the Illinois form of false
/// position (Dowell and Jarratt, 1971).
pub(crate) fn root_of_falling(function: &dyn Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    const MOST_STEPS: usize = 100;
    const NEAR: f64 = 1e-12;
    let mut at_low = function(low);
    if at_low <= 0.0 {
        return low;
    }
    let mut at_high = function(high);
    let mut moved_low = None;
    for _ in 0..MOST_STEPS {
        if at_high >= 0.0 || high - low < NEAR {
            break;
        }
        let place = low + (high - low) * at_low / (at_low - at_high);
        let value = function(place);
        if value.abs() < NEAR {
            return place;
        }
        // An end that stays twice in a row counts half, so that both close in.
        let share = if moved_low.replace(value > 0.0) == Some(value > 0.0) { 0.5 } else { 1.0 };
        if value > 0.0 {
            (low, at_low, at_high) = (place, value, share * at_high);
        } else {
            (high, at_high, at_low) = (place, value, share * at_low);
        }
    }
    high
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_root_is_found_on_a_flat_tail_and_the_ends_stand_in_for_none() {
        let found = root_of_falling(&|x| (-2.0 * x).exp() - 1e-4, 0.0, 1000.0);
        assert!((found - 100f64.ln()).abs() < 1e-7);
        assert_eq!([-1.0, 9.0].map(|root| root_of_falling(&|x| root - x, 0.0, 2.0)), [0.0, 2.0]);
    }
}
