//! The Optimise view: what to search for, and what was found.

use super::Screen;
use super::widgets::{below, fitted, paragraph};
use crate::study::{Design, Finalist, Optimization, Substitute, percent_over};
use crate::text::{grouped, signed_percent};
use crate::tui::app::{List, Mark, Proposal, Tone};
use crate::tui::workers::Slot;
use crate::wording::change_text;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};

const INTRODUCTION: &str = "Enter searches the library for the best set of this size. n shows what each further ink gains, and d designs the ink that would add most to the current set.";

impl Screen<'_> {
    pub fn optimise(&mut self, area: Rect) {
        let [request, results] =
            Layout::horizontal([Constraint::Length((area.width / 4).clamp(29, 44)), Constraint::Fill(1)])
                .areas(area);
        self.request(request);
        let (app, proposals) = (self.app, self.app.proposals());
        if let Some(progress) = app.workers.progress(Slot::Optimise) {
            let inside = self.text_panel(results, "Searching", false);
            let best = (!progress.note.is_empty()).then(|| ("Best so far", progress.note.clone()));
            let facts = self.facts(
                [("Now", progress.stage.to_owned())]
                    .into_iter()
                    .chain(best)
                    .chain([("", "Esc stops, and keeps the best so far.".into())]),
                inside.width,
            );
            self.lines(inside, facts);
        } else if let Some(proposal) = proposals.get(app.cursor(List::Proposals)) {
            let height = (proposals.len() as u16 + 3).min(results.height / 2);
            let [list, detail] =
                Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]).areas(results);
            self.proposals(list, &proposals);
            self.detail(detail, proposal);
        } else {
            let inside = self.panel(results, "Results", false);
            self.message(
                inside,
                if app.workers.progress(Slot::Design).is_some() {
                    "Designing an ink…"
                } else {
                    INTRODUCTION
                },
            );
        }
    }

    fn request(&mut self, area: Rect) {
        let (app, theme) = (self.app, self.app.theme);
        let (document, listed, focused) = (&app.document, app.listed(), app.optimise_focus == List::Inks);
        let [form, list] = Layout::vertical([Constraint::Length(4), Constraint::Fill(1)]).areas(area);
        let inside = self.text_panel(form, "Search for", false);
        self.lines(
            inside,
            self.facts(
                [("Size", format!("{} inks", app.size)), ("Objective", app.objective_text())],
                inside.width,
            ),
        );
        let count = |wanted: Mark| app.marks.values().filter(|&&mark| mark == wanted).count();
        let inside = self.panel(
            list,
            &format!("{} required, {} excluded", count(Mark::Required), count(Mark::Excluded)),
            focused,
        );
        self.list(inside, List::Inks, listed.len(), focused, |row, style| {
            let name = &document.library.inks[listed[row]].name;
            let (mark, text_style) = match app.marks.get(name) {
                Some(Mark::Required) => (Span::styled(" ✓ ", theme.tone(Tone::Good)), style.bold()),
                Some(Mark::Excluded) => (Span::styled(" ✗ ", theme.tone(Tone::Bad)), style.crossed_out()),
                None => ("   ".into(), style),
            };
            let name = Span::styled(
                format!(" {}", fitted(name, usize::from(inside.width).saturating_sub(6))),
                text_style,
            );
            Line::from(vec![mark, theme.swatch(document.swatches[listed[row]].srgb, 2), name])
        });
    }

    fn proposals(&mut self, area: Rect, proposals: &[Proposal]) {
        let (app, theme, focused) = (self.app, self.app.theme, self.app.optimise_focus == List::Proposals);
        let outdated = app.results.optimization.is_some() && app.searched_for != app.request_key();
        let inside =
            self.panel(area, if outdated { "Results of an earlier request" } else { "Results" }, focused);
        let by_coverage =
            app.results.optimization.as_ref().is_some_and(|found| found.sets[0].coverage.is_some());
        let heading =
            format!(" {:<8}{:>10}{:>9}", "", "Volume", if by_coverage { "Coverage" } else { "Change" });
        let rows = self.lines(inside, vec![Line::styled(heading, theme.quiet())]);
        let most_inks = proposals.iter().map(|proposal| proposal.set().inks.len()).max().unwrap_or(0);
        let figure = |set: &Finalist, change: Option<f64>| {
            set.coverage
                .map(|share| format!("{:.1} %", 100.0 * share))
                .or(change.map(|change| signed_percent(change, if change.abs() < 1.0 { 2 } else { 1 })))
        };
        self.list(rows, List::Proposals, proposals.len(), focused, |row, style| {
            let (label, volume, figure, words) = match proposals[row] {
                Proposal::Ranked(rank, found) => {
                    let (set, best) = (&found.sets[rank], &found.sets[0]);
                    let words =
                        if rank == 0 { "the best".into() } else { change_text(&best.inks, &set.inks) };
                    (
                        format!("#{}{}", rank + 1, if set.tied { " tied" } else { "" }),
                        set.volume,
                        figure(set, (rank > 0).then(|| percent_over(set.volume, best.volume))),
                        words,
                    )
                }
                Proposal::Size(step, found) => {
                    let (step, largest) = (&found.sizes[step], found.sets[0].volume);
                    let bar = "■".repeat(
                        (step.best.volume / largest * f64::from(rows.width.saturating_sub(46).clamp(16, 40)))
                            .round() as usize,
                    );
                    (
                        format!("{} inks", step.size),
                        step.best.volume,
                        figure(&step.best, step.gain_percent),
                        bar,
                    )
                }
                Proposal::Designed(design) => (
                    "New ink".into(),
                    design.volume,
                    Some(signed_percent(design.gain_percent, 1)),
                    "on the current set".into(),
                ),
            };
            let mut line = Line::from(Span::styled(
                format!(" {label:<8}{:>10}{:>9} ", grouped(volume), figure.unwrap_or_default()),
                style,
            ));
            let width = usize::from(rows.width > 64) + usize::from(rows.width > 90);
            let swatches = swatches(app, proposals[row].set(), width);
            let gap = " ".repeat(1 + (most_inks - swatches.len()) * width);
            line.extend([" ".repeat(width.min(1)).into()].into_iter().chain(swatches).chain([gap.into()]));
            line.push_span(fitted(&words, usize::from(rows.width).saturating_sub(line.width())));
            line
        });
    }

    fn detail(&mut self, area: Rect, proposal: &Proposal) {
        let inside = self.text_panel(area, "This set: a adopts it, i tells all", false);
        let inks = ("Inks".to_owned(), proposal.set().names().join(", "));
        let of_finalist =
            |set: &Finalist| set.order_spread.map(|spread| ("By order".to_owned(), spread.text()));
        match *proposal {
            Proposal::Ranked(0, found) => self.winner(inside, found),
            Proposal::Ranked(rank, found) => {
                let change =
                    ("Against #1".to_owned(), change_text(&found.sets[0].inks, &found.sets[rank].inks));
                self.lines(
                    inside,
                    self.facts(
                        [inks, change].into_iter().chain(of_finalist(&found.sets[rank])),
                        inside.width,
                    ),
                );
            }
            Proposal::Size(..) => _ = self.lines(inside, self.facts([inks], inside.width)),
            Proposal::Designed(design) => self.designed(inside, design),
        }
    }

    fn winner(&mut self, area: Rect, found: &Optimization) {
        let (winner, theme) = (&found.sets[0], self.app.theme);
        let name_width = winner
            .inks
            .iter()
            .map(|name| name.chars().count())
            .max()
            .unwrap_or(0)
            .clamp(3, usize::from(area.width / 3).max(3));
        let columns = |name: &str, loss: &str, hues: &str, substitute: &str| {
            let room = usize::from(area.width).saturating_sub(name_width + 14);
            let hues_width = if room > 44 { 25 } else { room };
            format!(
                " {} {loss:>8}  {}{}",
                fitted(name, name_width),
                fitted(hues, hues_width),
                fitted(substitute, room - hues_width)
            )
        };
        let mut lines = vec![Line::styled(
            format!("  {}", columns("Ink", "Without", "Lost at", "Best substitute")),
            theme.quiet(),
        )];
        lines.extend(found.contributions.iter().zip(swatches(self.app, &winner.set, 2)).map(
            |(given, swatch)| {
                let substitute = given.substitute.as_ref().map(Substitute::text);
                Line::from(vec![
                    swatch,
                    columns(
                        &given.ink,
                        &signed_percent(-given.loss_percent, 1),
                        &given.hues.join(", "),
                        &substitute.unwrap_or_default(),
                    )
                    .into(),
                ])
            },
        ));
        let facts = found.winner_facts().into_iter().chain([("Search".into(), found.stop_text())]);
        let advice: Vec<Line> = found
            .advice()
            .iter()
            .chain(&found.warnings)
            .flat_map(|advice| self.toned(advice, area.width, Tone::Warning))
            .collect();
        let mut blocks = [lines, advice, self.facts(facts, area.width)];
        // In a small window, the names and what may change the choice matter most.
        if area.width < 70 || blocks.iter().map(|block| block.len() + 1).sum::<usize>() > area.height.into() {
            let doubts = found
                .robustness
                .iter()
                .flat_map(|tests| [&tests.strength, &tests.illuminant, &tests.model])
                .filter(|test| !test.holds);
            let doubts = doubts.flat_map(|test| {
                self.toned(&format!("Not the best under {}.", test.change), area.width, Tone::Warning)
            });
            blocks = [
                paragraph(&winner.inks.join(", "), area.width, Style::new()),
                doubts.collect(),
                std::mem::take(&mut blocks[1]),
            ];
        }
        let mut rest = area;
        for block in blocks.into_iter().filter(|block| !block.is_empty()) {
            rest = below(self.lines(rest, block), usize::from(area.height > 16));
        }
    }

    fn designed(&mut self, area: Rect, design: &Design) {
        let Some((ink, made)) = design.ink.as_ref().zip(design.set.inks.last()) else { return };
        let rest = below(self.lines(area, self.facts(ink.facts(), area.width)), 1);
        let curves = [
            (&design.set.substrate.spectrum, self.app.theme.quiet(), Marker::Braille),
            (&made.solid, self.app.theme.accent(), Marker::Quadrant),
        ];
        self.reflectance(Rect { width: rest.width.min(90), height: rest.height.min(20), ..rest }, &curves);
    }
}

/// A swatch for each ink of a proposal; one that the library lacks shows as a question mark.
fn swatches(app: &crate::tui::App, set: &crate::model::InkSet, width: usize) -> Vec<Span<'static>> {
    let library = &app.document.library.inks;
    let swatch = |ink: &crate::model::Ink| match library.iter().position(|held| held.name == ink.name) {
        Some(index) => app.theme.swatch(app.document.swatches[index].srgb, width),
        None => "?".repeat(width).into(),
    };
    set.inks.iter().map(swatch).collect()
}
