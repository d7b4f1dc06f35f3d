//! The Check view: primary order, and exhaustive sampling.

use super::Screen;
use super::widgets::{below, fitted};
use crate::study::{OrderStudy, Verification};
use crate::text::recipe;
use crate::tui::app::Tone;
use crate::tui::workers::Slot;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

impl Screen<'_> {
    pub fn check(&mut self, area: Rect) {
        let (results, running) = (&self.app.results, self.app.workers.progress(Slot::Check).is_some());
        let [left, right] = Layout::horizontal([Constraint::Fill(3), Constraint::Fill(4)]).areas(area);
        let inside = self.text_panel(left, "Does the order of inks matter?", false);
        match &results.order {
            Some(study) => self.order(inside, study),
            None if running => self.message(inside, "Trying orders…"),
            None => self.message(inside, "The fast method takes the inks one after another. Enter tries many orders, and shows how far the volume moves."),
        }
        let inside = self.text_panel(right, "Does it miss any colours?", false);
        match &results.verification {
            Some(found) => self.verification(inside, found),
            None if running => self.message(inside, "Sampling every combination…"),
            None => self.message(inside, "Enter compares the boundary with every combination of steps, and searches for colours outside it."),
        }
    }

    fn order(&mut self, area: Rect, study: &OrderStudy) {
        let mut facts = study.facts();
        facts.push((
            "Most felt",
            format!(
                "the position of {} ({:.2} %)",
                study.positions[0].ink, study.positions[0].effect_percent
            ),
        ));
        if area.height < 30 {
            facts = vec![
                ("Orders", crate::text::grouped(study.spread.orders as f64)),
                ("PSS", study.spread.text()),
                ("Refined", study.refined.text()),
            ];
        }
        let rest = self.lines(area, self.toned(&study.verdict(), area.width, Tone::Good));
        let rest = below(self.lines(below(rest, 1), self.facts(facts, area.width)), 1);
        let rest =
            self.lines(rest, vec![Line::styled("PSS volumes about their mean", self.app.theme.quiet())]);
        self.histogram(Rect { height: rest.height.min(20), ..rest }, &study.histogram, " %");
    }

    fn verification(&mut self, area: Rect, found: &Verification) {
        let roomy = area.width >= 69;
        let rest = self.lines(
            area,
            self.toned(&found.verdict, area.width, if found.passed { Tone::Good } else { Tone::Bad }),
        );
        let width = if roomy { 18 } else { (usize::from(area.width).saturating_sub(15) / 2).max(1) };
        let row = |[label, exhaustive, pss, refined]: &[String; 4]| {
            let exhaustive = if roomy { format!("{exhaustive:>18}") } else { String::new() };
            let [pss, refined] =
                [pss, refined].map(|cell| if roomy { cell.clone() } else { cell.replace(" to ", "…") });
            format!("{}{exhaustive}{pss:>width$}{refined:>width$}", fitted(label, 15))
        };
        let heading = row(&[
            if roomy { String::new() } else { format!("{} steps", found.steps) },
            format!("All of {} steps", found.steps),
            "PSS".into(),
            "Refined".into(),
        ]);
        let table = found
            .table()
            .into_iter()
            .filter(|cells| roomy || !["Time", "Samples"].contains(&cells[0].as_str()))
            .map(|cells| Line::from(row(&cells)));
        let mut rest = below(
            self.lines(
                below(rest, 1),
                [Line::styled(heading, self.app.theme.quiet())].into_iter().chain(table).collect(),
            ),
            1,
        );
        if rest.height >= 22 {
            let worst = found.counterexamples.iter().take(3).map(|example| {
                (format!("{:.2} outside", example.distance), recipe(&found.inks, &example.amounts))
            });
            rest = below(self.lines(rest, self.facts(worst, area.width)), 1);
        }
        let shown = if rest.height >= 14 {
            &[("PSS", &found.pss), ("Refined", &found.refined)][..]
        } else {
            &[("Refined", &found.refined)]
        };
        for (&(name, method), part) in shown
            .iter()
            .zip(Layout::vertical(shown.iter().map(|_| Constraint::Max(13))).spacing(1).split(rest).iter())
        {
            let caption =
                Line::styled(format!("{name}: distances; above 0 it falls short"), self.app.theme.quiet());
            let bars = self.lines(*part, vec![caption]);
            self.histogram(bars, &method.histogram, "");
        }
    }
}
