//! The least of a convex quadratic within bounds, by active sets.

/// A convex quadratic in unknowns that start at 0. How its equations are solved is its own affair.
pub(super) trait BoundedQuadratic {
    fn unknowns(&self) -> usize;

    /// They have 0 between them.
    fn bounds(&self, unknown: usize) -> [f64; 2];

    /// Where each unknown would go, bounds aside: the free ones to their joint least with the others held at
    /// `x`, and a held one in the direction that it then pulls. `None` if the equations are singular.
    fn aim(&self, x: &[f64], is_free: &[bool], aims: &mut [f64]) -> Option<()>;

    /// Divides the move of an unknown, so that the moves of different ones can be compared.
    fn scale(&self, unknown: usize) -> f64;
}

pub(super) fn least_within_bounds(quadratic: &impl BoundedQuadratic) -> Vec<f64> {
    /// Active sets can cycle under rounding.
    const MOST_PASSES_AN_UNKNOWN: usize = 4;
    let count = quadratic.unknowns();
    let (mut x, mut aims) = (vec![0.0; count], vec![0.0; count]);
    let starts_inside = |[low, high]: [f64; 2]| low < 0.0 && high > 0.0;
    let mut is_free = Vec::from_iter((0..count).map(|i| starts_inside(quadratic.bounds(i))));
    for _ in 0..MOST_PASSES_AN_UNKNOWN * count {
        let Some(()) = quadratic.aim(&x, &is_free, &mut aims) else { break };
        let allowed = |i: usize| {
            let [low, high] = quadratic.bounds(i);
            aims[i].clamp(low, high)
        };
        // The free unknown that first meets a bound, and how much of its way it gets.
        let blocked = (0..count)
            .filter(|&i| is_free[i] && allowed(i) != aims[i])
            .map(|i| (i, (allowed(i) - x[i]) / (aims[i] - x[i])))
            .min_by(|(_, a), (_, b)| a.total_cmp(b));
        let share = blocked.map_or(1.0, |(_, share)| share);
        for i in (0..count).filter(|&i| is_free[i]) {
            x[i] += share * (aims[i] - x[i]);
        }
        if let Some((i, _)) = blocked {
            x[i] = allowed(i);
            is_free[i] = false;
            continue;
        }
        // Nothing is in the way, so the held unknown that pulls hardest from its bound is let go.
        let pull = |i: usize| (aims[i] - x[i]).abs() / quadratic.scale(i);
        let held = (0..count).filter(|&i| !is_free[i] && allowed(i) != x[i]);
        let Some(released) = held.max_by(|&a, &b| pull(a).total_cmp(&pull(b))) else { break };
        is_free[released] = true;
    }
    x
}
