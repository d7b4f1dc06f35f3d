//! Moves inks onto another substrate, which gives them its surface and may bring its kind of printing.

use crate::model::{Ink, InkSet, Moved, Origin, Printing, Process, Stated, Substrate};
use crate::wording::warn;

impl Moved {
    pub(crate) fn between(from: Printing, to: Printing) -> Self {
        let [(from_surface, from_gain), (to_surface, to_gain)] = [from, to]
            .map(|kind| kind.paper().map_or((0.0, 1.0), |paper| (paper.surface, paper.density_gain)));
        Self { from, to, from_surface, to_surface, density_gain: to_gain / from_gain }
    }
}

impl InkSet {
    /// The kind of printing that its process stands for, if that is a press of dots.
    pub(crate) fn kind_of_press(&self) -> Option<Printing> {
        self.prints_halftones().then(|| match &self.process.validation {
            Some(chart) => chart.printing.or_else(|| self.kind_by_readings()).unwrap_or(Printing::Halftone),
            None if self.process.kind.prints_dots() => self.process.kind,
            None => Printing::Halftone,
        })
    }

    /// The kind of paper that its inks were measured on, as far as anything tells.
    fn kind_as_measured(&self) -> Printing {
        if let Some(moved) = self.inks.first().and_then(|ink| ink.moved) {
            return moved.from;
        }
        let stated = self.kind_of_press().filter(|&kind| self.readings_allow(kind));
        stated.or_else(|| self.kind_by_readings()).map_or(Printing::Halftone, Printing::by_paper)
    }

    /// The kind of paper that they are printed on now.
    pub(crate) fn kind_as_printed(&self) -> Printing {
        self.inks.first().and_then(|ink| ink.moved).map_or_else(|| self.kind_as_measured(), |moved| moved.to)
    }

    /// What a user means by another substrate. [`Self::print_on`] only changes the ground.
    pub(crate) fn move_onto(&mut self, substrate: Substrate) {
        let (measured, kind) = (self.kind_as_measured(), substrate.printing());
        let press = self.kind_of_press();
        self.print_on(substrate);
        for ink in self.all_inks_mut().filter(|ink| ink.measured_on.is_some()) {
            let from = ink.moved.map_or(measured, |moved| moved.from);
            ink.moved = Some(Moved::between(from, kind.unwrap_or(from)));
        }
        match (kind, press) {
            _ if self.process.model.definition().scatters => {}
            (Some(kind), Some(press)) if kind != press.by_paper() => {
                let stated = self.process.stated;
                self.notes.extend(
                    self.process
                        .validation
                        .is_some()
                        .then(|| warn::fit_is_for_another_paper(press.kind_name(), kind.kind_name())),
                );
                self.replace_process(Process { stated, ..Process::built_in(kind) });
            }
            _ => self.take_kind_of_substrate(),
        }
    }

    /// Takes the kind of printing of a built-in paper, unless something else says how the inks are used.
    pub(crate) fn take_kind_of_substrate(&mut self) {
        let is_no_print = |ink: &Ink| ink.origin == Origin::Layer || !ink.over_black.is_empty();
        if let Some(kind) = self.substrate.printing()
            && !self.process.is_stated()
            && !self.inks.iter().any(is_no_print)
        {
            self.replace_process(Process { stated: Stated::BySubstrate, ..Process::built_in(kind) });
        }
    }

    /// A measured substrate is taken to be of the kind of printing that is named for it.
    pub(super) fn give_substrate_the_surface_of(&mut self, kind: Option<Printing>) {
        if self.substrate.printing().is_none() {
            for moved in self.all_inks_mut().filter_map(|ink| ink.moved.as_mut()) {
                *moved = Moved::between(moved.from, kind.map_or(moved.from, Printing::by_paper));
            }
        }
    }

    /// Inks of `other`, made to be printed like this set's own. Those from glossy paper get a matte one's
    /// surface. None loses its own, since pale inks cannot be told from matte ones.
    pub(crate) fn adopted<'a>(&self, other: &InkSet, inks: impl IntoIterator<Item = &'a Ink>) -> Vec<Ink> {
        let is_known = self.kind_of_press().is_some() || self.inks.iter().any(|ink| ink.moved.is_some());
        let (from, to) = (other.kind_as_measured(), self.kind_as_printed());
        let moved = (is_known && from == Printing::Halftone && to != from).then(|| Moved::between(from, to));
        let adopt = |ink: &Ink| {
            let ink = self.with_its_absorption(other, ink);
            Ink { moved: moved.filter(|_| ink.measured_on.is_some()), ..ink }
        };
        inks.into_iter().map(adopt).collect()
    }
}
