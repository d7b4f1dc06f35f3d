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
    let cells = |place: usize| {
        found
            .columns
            .iter()
            .zip(found.cells_of(place))
            .map(|(heading, cell)| format!("; {heading} {cell}"))
            .collect::<String>()
    };
    lines.extend(
        found.contributions.iter().enumerate().map(|(place, given)| contribution_text(given) + &cells(place)),
    );
    lines.extend(found.search_facts().into_iter().map(labelled));
    lines
}

impl App {
    pub fn details(&self) -> Vec<String> {
        match self.tab {
            Tab::Patches => self.patch_details(),
            Tab::Match => self.recipe_details(),
            Tab::Gamut => self.side_by_side_lines(),
            _ => self.proposal_details(),
        }
    }

    fn side_by_side_lines(&self) -> Vec<String> {
        let Some(found) = &self.results.side_by_side else {
            return vec!["p or P pins a gamut to compare with.".into()];
        };
        let line = |[letter, name, volume, only_here, hues, coverage, _]: [String; 7]| {
            let [hues, coverage] = [(" at ", hues), ("; it covers ", coverage)]
                .map(|(lead, text)| if text.is_empty() { text } else { format!("{lead}{text}") });
            format!("{letter}  {name}: {volume}, of which only it has {only_here}{hues}{coverage}")
        };
        found.rows().into_iter().map(line).chain([found.verdict()]).collect()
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
            Proposal::Ranked(..) | Proposal::Size(..) | Proposal::Distinct(..) | Proposal::WithBlack(..) => {}
            Proposal::Designed(design) => {
                let facts = design.ink.iter().flat_map(|ink| ink.facts());
                lines.extend(facts.map(labelled));
            }
        }
        lines
    }
}
