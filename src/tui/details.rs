//! All that is known of the highlighted row, for a window too small to show it in place.

use super::app::{App, Proposal};
use super::terms::{List, Tab};
use crate::study::{Contribution, Optimization};
use crate::wording::{grouped, recipe, signed_percent};
use std::fmt::Display;

pub(super) fn labelled((label, text): (impl Display, String)) -> String {
    format!("{label}: {text}")
}

fn contribution_text(given: &Contribution) -> String {
    let loss = signed_percent(-given.loss_percent, 1);
    let substitute = match &given.substitute {
        Some(other) => format!("; best substitute {}", other.text()),
        None => String::new(),
    };
    format!("Without {}: {loss} ({}){substitute}", given.label(), given.hues.join(", "))
}

fn about_the_winner(found: &Optimization) -> Vec<String> {
    let mut lines = found.advice();
    lines.extend_from_slice(&found.warnings);
    lines.extend(found.alternatives().into_iter().map(labelled));
    lines.extend(found.winner_facts().into_iter().map(labelled));
    lines.extend(found.contributions.iter().map(contribution_text));
    lines.extend(found.search_facts().into_iter().map(labelled));
    lines
}

impl App {
    pub fn details(&self) -> Vec<String> {
        match self.tab {
            Tab::Patches => self.patch_details(),
            Tab::Match => self.recipe_details(),
            _ => self.proposal_details(),
        }
    }

    fn recipe_details(&self) -> Vec<String> {
        let Some(found) = self.matches() else { return Vec::new() };
        let own = found.facts_of(self.cursor(List::Recipes)).into_iter().map(labelled);
        let of_all = found.facts().into_iter().map(labelled).chain(found.warnings.iter().cloned());
        own.chain([String::new(), "All targets".into()]).chain(of_all).collect()
    }

    fn patch_details(&self) -> Vec<String> {
        let Some(list) = self.patch_list() else { return Vec::new() };
        let patch = &list.patches[self.cursor(List::Patches)];
        vec![format!("Patch {}, in percent: {}", patch.name, recipe(&list.inks, &patch.amounts))]
    }

    fn proposal_details(&self) -> Vec<String> {
        let proposals = self.proposals();
        let Some(proposal) = proposals.get(self.cursor(List::Proposals)) else { return Vec::new() };
        let mut lines =
            vec![format!("{}: {}", grouped(proposal.volume()), proposal.set().names().join(", "))];
        match *proposal {
            Proposal::Ranked(0, found) => lines.extend(about_the_winner(found)),
            Proposal::Ranked(..) | Proposal::Size(..) | Proposal::Distinct(..) => {}
            Proposal::Designed(design) => {
                let facts = design.ink.iter().flat_map(|ink| ink.facts());
                lines.extend(facts.map(labelled));
            }
        }
        lines
    }
}
