//! The Check view: primary order, and exhaustive sampling.

use super::Screen;
use super::widgets::fitted;
use crate::study::{OrderStudy, Verification};
use crate::tui::terms::Tone;
use crate::tui::workers::Slot;
use crate::wording::{grouped, recipe};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

const ABOUT_ORDER: &str = "The fast method takes the inks one after another. \
    Enter tries many orders, and shows how far the volume moves.";
const ABOUT_VERIFICATION: &str =
    "Enter compares the boundary with every combination of steps, and searches for colours outside it.";

// The columns of the table: its labels, and each method's figures if there is room for all three.
const LABEL_WIDTH: usize = 15;
const FIGURE_WIDTH: usize = 18;
// The rows that must be free for each of these to be shown.
const ROWS_FOR_ALL_FACTS: u16 = 30;
const ROWS_FOR_COUNTEREXAMPLES: u16 = 22;
const ROWS_FOR_BOTH_HISTOGRAMS: u16 = 14;
// The most rows that a histogram takes.
const ORDER_HISTOGRAM_ROWS: u16 = 20;
const DISTANCE_HISTOGRAM_ROWS: u16 = 13;
const MOST_COUNTEREXAMPLES: usize = 3;

fn order_facts(study: &OrderStudy, height: u16) -> Vec<(&'static str, String)> {
    if height < ROWS_FOR_ALL_FACTS {
        return vec![
            ("Orders", grouped(study.spread.orders as f64)),
            ("PSS", study.spread.text()),
            ("Refined", study.refined.text()),
        ];
    }
    let most = &study.positions[0];
    let mut facts = study.facts();
    facts.push(("Most felt", format!("the position of {} ({:.2} %)", most.ink, most.effect_percent)));
    facts
}

impl Screen<'_> {
    pub fn check(&mut self, area: Rect) {
        let results = &self.app.results;
        let running = self.app.workers.progress(Slot::Check).is_some();
        let [left, right] = Layout::horizontal([Constraint::Fill(3), Constraint::Fill(4)]).areas(area);
        let inside = self.text_panel(left, "Does the order of inks matter?", false);
        match &results.order {
            Some(study) => self.order(inside, study),
            None if running => self.message(inside, "Trying orders…"),
            None => self.message(inside, ABOUT_ORDER),
        }
        let inside = self.text_panel(right, "Does it miss any colours?", false);
        match &results.verification {
            Some(found) => self.verification(inside, found),
            None if running => self.message(inside, "Sampling every combination…"),
            None => self.message(inside, ABOUT_VERIFICATION),
        }
    }

    fn order(&mut self, area: Rect, study: &OrderStudy) {
        let rest = self.block(area, self.toned(&study.verdict(), area.width, Tone::Good));
        let rest = self.block(rest, self.facts(order_facts(study, area.height), area.width));
        let rest = self.caption(rest, "PSS volumes about their mean");
        self.histogram(
            Rect { height: rest.height.min(ORDER_HISTOGRAM_ROWS), ..rest },
            &study.histogram,
            " %",
        );
    }

    fn verification(&mut self, area: Rect, found: &Verification) {
        let tone = if found.passed { Tone::Good } else { Tone::Bad };
        let rest = self.block(area, self.toned(&found.verdict, area.width, tone));
        let mut rest = self.block(rest, self.methods_table(found, area.width.into()));
        if rest.height >= ROWS_FOR_COUNTEREXAMPLES {
            let worst = found.counterexamples.iter().take(MOST_COUNTEREXAMPLES).map(|example| {
                (format!("{:.2} outside", example.distance), recipe(&found.inks, &example.amounts))
            });
            rest = self.block(rest, self.facts(worst, area.width));
        }
        self.distance_histograms(rest, found);
    }

    /// A narrow one leaves out exhaustive sampling and the costs.
    fn methods_table(&self, found: &Verification, width: usize) -> Vec<Line<'static>> {
        let roomy = width >= LABEL_WIDTH + 3 * FIGURE_WIDTH;
        let row = |[label, exhaustive, pss, refined]: &[String; 4]| {
            let label = fitted(label, LABEL_WIDTH);
            if roomy {
                format!("{label}{exhaustive:>FIGURE_WIDTH$}{pss:>FIGURE_WIDTH$}{refined:>FIGURE_WIDTH$}")
            } else {
                let half = (width.saturating_sub(LABEL_WIDTH) / 2).max(1);
                format!("{label}{pss:>half$}{refined:>half$}")
            }
        };
        let heading = row(&[
            if roomy { String::new() } else { format!("Against {}ⁿ", found.steps) },
            format!("All of {} steps", found.steps),
            "PSS".into(),
            "Refined".into(),
        ]);
        let mut lines = vec![Line::styled(heading, self.app.theme.quiet())];
        for cells in found.table(if roomy { " to " } else { "…" }) {
            let is_cost = ["Time", "Samples"].contains(&cells[0].as_str());
            if roomy || !is_cost {
                lines.push(Line::from(row(&cells)));
            }
        }
        lines
    }

    fn distance_histograms(&mut self, area: Rect, found: &Verification) {
        let both = [("PSS", &found.pss), ("Refined", &found.refined)];
        let shown = if area.height >= ROWS_FOR_BOTH_HISTOGRAMS { &both[..] } else { &both[1..] };
        let heights = vec![Constraint::Max(DISTANCE_HISTOGRAM_ROWS); shown.len()];
        let parts = Layout::vertical(heights).spacing(1).split(area);
        for (&(name, method), &part) in shown.iter().zip(parts.iter()) {
            let bars = self.caption(part, &format!("{name}: distances; above 0 it falls short"));
            self.histogram(bars, &method.histogram, "");
        }
    }
}
