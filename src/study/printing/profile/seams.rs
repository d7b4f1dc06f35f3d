//! Where one ink hands over to another within a step of the table, their blend is another colour than either. The
//! nodes at such a seam are held ever closer to their neighbours, until the change is spread over several steps.

use super::separator::{Aim, FINEST, Recipe, STIFFNESS, Separator};
use crate::color::Lab;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::mean;
use crate::parallel;

impl Separator<'_> {
    /// For each node: the most ΔE00 by which the colour halfway to a neighbour departs from the mean of theirs.
    pub fn seam_errors(&self, recipes: &[Recipe]) -> Vec<f64> {
        let grid = FINEST;
        let nodes = Vec::from_iter(0..grid.count());
        let colours = parallel::map_light(recipes, |recipe| self.colour(&self.amounts(recipe)));
        let halfway =
            |ends: [&[f64]; 2]| Vec::from_iter(ends[0].iter().zip(ends[1]).map(|(a, b)| (a + b) / 2.0));
        let error = |[node, other]: [usize; 2]| {
            let amounts = if self.is_blend() {
                halfway([&self.amounts(&recipes[node]), &self.amounts(&recipes[other])])
            } else {
                self.amounts(&halfway([&recipes[node], &recipes[other]]))
            };
            (other, Lab(self.colour(&amounts)).delta_e00(Lab(mean(&[colours[node], colours[other]]))))
        };
        let later = |&node: &usize| {
            Vec::from_iter(
                grid.neighbours(node).filter(|&other| other > node).map(|other| error([node, other])),
            )
        };
        let mut worst = vec![0.0; nodes.len()];
        for (node, errors) in parallel::map_light(&nodes, later).into_iter().enumerate() {
            for (other, error) in errors {
                (worst[node], worst[other]) = (error.max(worst[node]), error.max(worst[other]));
            }
        }
        worst
    }

    /// Spreads each seam that is `wider` than so many ΔE00, and polishes the nodes that it moved. One that
    /// `must_hold` its colour is brought back to it. Any other keeps what it came to.
    pub fn mend_seams(
        &self,
        recipes: &mut [Recipe],
        aims: &mut [Aim],
        wider: f64,
        must_hold: &dyn Fn(usize) -> bool,
        control: &Control,
    ) -> Result<()> {
        /// Each multiplies the stiffness of the nodes that are still at a seam. More mend no more.
        const ROUNDS: usize = 4;
        const STIFFENING: f64 = 3.0;
        const SWEEPS_A_ROUND: usize = 4;
        let mut near = Vec::new();
        for _ in 0..ROUNDS {
            control.check()?;
            let at_seams = aims.iter_mut().zip(self.seam_errors(recipes)).filter(|&(_, error)| error > wider);
            if at_seams.map(|(aim, _)| aim.stiffness *= STIFFENING).count() == 0 {
                break;
            }
            let is_stiff = |node: usize| aims[node].stiffness > STIFFNESS;
            near = (0..aims.len())
                .filter(|&node| is_stiff(node) || FINEST.neighbours(node).any(is_stiff))
                .collect();
            for _ in 0..SWEEPS_A_ROUND {
                let moved = parallel::map_light(&near, |&node| {
                    self.stepped_within_count(
                        aims[node],
                        &recipes[node],
                        &self.wanted_at(FINEST, recipes, node),
                    )
                });
                near.iter().zip(moved).for_each(|(&node, recipe)| recipes[node] = recipe);
            }
        }
        for (node, aim) in aims.iter_mut().enumerate().filter(|(_, aim)| aim.stiffness > STIFFNESS) {
            *aim = Aim::at(Lab(if must_hold(node) {
                aim.colour
            } else {
                self.colour(&self.amounts(&recipes[node]))
            }));
        }
        self.polish(recipes, aims, &near);
        Ok(())
    }
}
