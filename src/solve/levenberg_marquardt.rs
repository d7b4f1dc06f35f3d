//! Levenberg-Marquardt: steps on a linearised problem, damped until one lowers the cost.
//!
//! argmin has no such solver, and its Gauss-Newton has neither damping, nor bounds, nor a prior.

/// A sum of squares to be made small. How a step is solved for, and kept within bounds, is its own affair.
pub(crate) trait SumOfSquares {
    /// The unknowns, with whatever was computed from them.
    type Iterate;
    type Slopes;

    fn cost(&self, at: &Self::Iterate) -> f64;

    /// It may nudge the unknowns if it puts them back. `None` ends the search where it is.
    fn linearise(&self, at: &mut Self::Iterate) -> Option<Self::Slopes>;

    /// `None` if there is no step with so little damping.
    fn step(&self, from: &Self::Iterate, slopes: &Self::Slopes, damping: f64) -> Option<Self::Iterate>;
}

/// How Marquardt's λ changes, and when a search ends. λ is in the units of its problem.
pub(crate) struct Damping {
    pub first: f64,
    /// Its factor after a step that helps, and the least that this may leave.
    pub after_success: f64,
    pub least: f64,
    /// The same after a step that fails.
    pub after_failure: f64,
    pub least_after_failure: f64,
    /// A search has stalled at this λ, or when so many steps fail in a row.
    pub highest: f64,
    pub most_failures: usize,
    pub most_steps: usize,
}

/// `is_done` is given the cost before a step and after it.
pub(crate) fn levenberg_marquardt<P: SumOfSquares>(
    problem: &P,
    mut best: P::Iterate,
    schedule: &Damping,
    is_done: impl Fn(f64, f64) -> bool,
) -> P::Iterate {
    let mut damping = schedule.first;
    for _ in 0..schedule.most_steps {
        let Some(slopes) = problem.linearise(&mut best) else { break };
        let before = problem.cost(&best);
        let mut failures = 0;
        best = loop {
            if damping >= schedule.highest || failures == schedule.most_failures {
                return best;
            }
            match problem.step(&best, &slopes, damping) {
                Some(tried) if problem.cost(&tried) < before => break tried,
                _ => damping = (damping * schedule.after_failure).max(schedule.least_after_failure),
            }
            failures += 1;
        };
        damping = (damping * schedule.after_success).max(schedule.least);
        if is_done(before, problem.cost(&best)) {
            break;
        }
    }
    best
}
