//! All that is known of the highlighted row, for a window too small to show it in place.

use super::app::{App, List, Proposal, Tab};
use crate::study::Optimization;
use crate::text::{grouped, recipe, signed_percent};

fn about_the_winner(found: &Optimization) -> Vec<String> {
    let inks = found.contributions.iter().map(|given| {
        let substitute = given
            .substitute
            .as_ref()
            .map(|other| format!("; best substitute {}", other.text()))
            .unwrap_or_default();
        format!(
            "Without {}: {} ({}){substitute}",
            given.label(),
            signed_percent(-given.loss_percent, 1),
            given.hues.join(", ")
        )
    });
    let facts = found.winner_facts().into_iter().map(|(label, text)| format!("{label}: {text}"));
    found
        .advice()
        .into_iter()
        .chain(found.warnings.clone())
        .chain(facts)
        .chain(inks)
        .chain([format!("Search: {}", found.stop_text())])
        .collect()
}

impl App {
    pub fn details(&self) -> Vec<String> {
        if self.tab == Tab::Patches {
            let patch = self.patch_list().map(|list| (list, &list.patches[self.cursor(List::Patches)]));
            return Vec::from_iter(patch.map(|(list, patch)| {
                format!("Patch {}, in percent: {}", patch.name, recipe(&list.inks, &patch.amounts))
            }));
        }
        let proposals = self.proposals();
        let Some(proposal) = proposals.get(self.cursor(List::Proposals)) else { return Vec::new() };
        let (volume, more) = match *proposal {
            Proposal::Ranked(0, found) => (found.sets[0].volume, about_the_winner(found)),
            Proposal::Ranked(rank, found) => (found.sets[rank].volume, Vec::new()),
            Proposal::Size(step, found) => (found.sizes[step].best.volume, Vec::new()),
            Proposal::Designed(design) => (
                design.volume,
                design
                    .ink
                    .iter()
                    .flat_map(|ink| ink.facts())
                    .map(|(label, text)| format!("{label}: {text}"))
                    .collect(),
            ),
        };
        [vec![format!("{}: {}", grouped(volume), proposal.set().names().join(", "))], more].concat()
    }
}
