//! The Optimise view: what to search for, and what was found.

use super::Screen;
use super::widgets::{Curve, below, fitted, paragraph, shortened};
use crate::control::Progress;
use crate::model::{Ink, InkSet};
use crate::study::{Design, Finalist, Optimization, Substitute, percent_over};
use crate::tui::app::{App, Proposal};
use crate::tui::terms::{List, Mark, Tone};
use crate::tui::workers::Slot;
use crate::wording::results::{ceiling_text, change_text};
use crate::wording::{grouped, signed_percent};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};

const INTRODUCTION: &str = "Enter searches the library for the best set of this size. \
    n shows what each further ink gains, and d designs the ink that would add most to the current set. \
    D admits only distinct inks, and c matches spectra.";

// A list of proposals that is wider than these has swatches one column wide, and two.
const THIN_SWATCHES_ABOVE: u16 = 64;
const WIDE_SWATCHES_ABOVE: u16 = 90;
/// A narrower panel shows only the gist of the winner.
const WINNER_TABLE_FROM_WIDTH: u16 = 70;
/// A panel of no more rows than this leaves none empty between its blocks.
const CRAMPED_HEIGHT: u16 = 16;
// The largest plot of a designed ink.
const PLOT_WIDTH: u16 = 90;
const PLOT_HEIGHT: u16 = 20;

/// The text of a proposal's row, but for its volume.
struct ProposalText {
    label: String,
    /// The coverage, or else the change in volume.
    figure: String,
    remark: String,
}

impl ProposalText {
    /// `longest_bar` is the columns of a bar up to the ceiling.
    fn of(proposal: &Proposal, longest_bar: u16) -> Self {
        match *proposal {
            Proposal::Ranked(rank, found) => {
                let set = &found.sets[rank];
                let best = &found.sets[0];
                Self {
                    label: format!("#{}{}", rank + 1, if set.tied { " tied" } else { "" }),
                    figure: figure_text(set, (rank > 0).then(|| percent_over(set.volume, best.volume))),
                    remark: if rank == 0 { "the best".into() } else { change_text(&best.inks, &set.inks) },
                }
            }
            Proposal::Size(step, found) => {
                let step = &found.sizes[step];
                let share = step.best.volume / found.library_volume.unwrap_or(found.sets[0].volume);
                let filled = (share * f64::from(longest_bar)).round() as usize;
                let rest = usize::from(longest_bar).saturating_sub(filled);
                let to_ceiling =
                    found.library_volume.map(|_| format!("{}│{:.0} %", "·".repeat(rest), 100.0 * share));
                Self {
                    label: format!("{} inks", step.size),
                    figure: figure_text(&step.best, step.gain_percent),
                    remark: "■".repeat(filled) + &to_ceiling.unwrap_or_default(),
                }
            }
            Proposal::Distinct(set, found) | Proposal::WithBlack(set, found) => Self {
                label: if matches!(proposal, Proposal::Distinct(..)) { "Distinct" } else { "+ Black" }.into(),
                figure: figure_text(set, Some(percent_over(set.volume, found.sets[0].volume))),
                remark: change_text(&found.sets[0].inks, &set.inks),
            },
            Proposal::Designed(design) => Self {
                label: "New ink".into(),
                figure: signed_percent(design.gain_percent, 1),
                remark: "on the current set".into(),
            },
        }
    }
}

fn figure_text(set: &Finalist, change_percent: Option<f64>) -> String {
    match (set.objective(), change_percent) {
        (("", _), Some(change)) => signed_percent(change, if change.abs() < 1.0 { 2 } else { 1 }),
        ((_, figure), _) => figure,
    }
}

/// The swatches are padded to `most_inks`, so that the remarks line up.
fn proposal_row(app: &App, proposal: &Proposal, most_inks: usize, width: u16, style: Style) -> Line<'static> {
    let longest_bar = width.saturating_sub(62).clamp(12, 40);
    let ProposalText { label, figure, remark } = ProposalText::of(proposal, longest_bar);
    let volume = grouped(proposal.volume());
    let mut line = Line::from(Span::styled(format!(" {label:<8}{volume:>10}{figure:>9} "), style));
    let swatch_width = usize::from(width > THIN_SWATCHES_ABOVE) + usize::from(width > WIDE_SWATCHES_ABOVE);
    let set = proposal.set();
    line.push_span(" ".repeat(swatch_width.min(1)));
    line.extend(swatches(app, set, swatch_width));
    line.push_span(" ".repeat(1 + (most_inks - set.inks.len()) * swatch_width));
    line.push_span(fitted(&remark, usize::from(width).saturating_sub(line.width())));
    line
}

fn candidate_row(app: &App, ink: usize, width: u16, style: Style) -> Line<'static> {
    /// The columns of the mark, the swatch and a space.
    const BEFORE_NAME: usize = 6;
    let name = &app.document.library.inks[ink].name;
    let (mark, style) = match app.mark_of(name) {
        Some(Mark::Required) => (Span::styled(" ✓ ", app.theme.tone(Tone::Good)), style.bold()),
        Some(Mark::Excluded) => (Span::styled(" ✗ ", app.theme.tone(Tone::Bad)), style.crossed_out()),
        None => ("   ".into(), style),
    };
    let swatch = app.theme.swatch(app.document.swatches[ink].srgb, 2);
    let name = fitted(name, usize::from(width).saturating_sub(BEFORE_NAME));
    Line::from(vec![mark, swatch, Span::styled(format!(" {name}"), style)])
}

/// The bound, the ceiling, the winner for halftones, and the changes under which this one is not the best.
fn doubts(found: &Optimization) -> Vec<String> {
    // Those have rows of their own.
    let alternatives =
        found.alternatives().into_iter().filter(|(label, _)| !["Distinct", "With a black"].contains(label));
    let bound = found.bound.iter().map(|bound| ("Bound", bound.text()));
    let alternatives = bound.chain(alternatives).map(|(label, text)| format!("{label}: {text}."));
    let Some(tests) = &found.robustness else { return alternatives.collect() };
    let failed = [&tests.strength, &tests.illuminant, &tests.model].into_iter().filter(|test| !test.holds);
    alternatives.chain(failed.map(|test| format!("Not the best under {}.", test.change))).collect()
}

impl Screen<'_> {
    pub fn optimise(&mut self, area: Rect) {
        let app = self.app;
        let request_width = (area.width / 4).clamp(29, 44);
        let [request, results] =
            Layout::horizontal([Constraint::Length(request_width), Constraint::Fill(1)]).areas(area);
        self.request(request);
        let proposals = app.proposals();
        if let Some(progress) =
            app.workers.progress(Slot::Optimise).filter(|_| app.results.optimization.is_none())
        {
            self.searching(results, progress);
        } else if let Some(proposal) = proposals.get(app.cursor(List::Proposals)) {
            // The frame and the heading take three rows.
            let height = (proposals.len() as u16 + 3).min(results.height / 2);
            let [list, detail] =
                Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]).areas(results);
            self.proposals(list, &proposals);
            self.detail(detail, proposal);
        } else {
            let inside = self.panel(results, "Results", false);
            let designing = app.workers.progress(Slot::Design).is_some();
            self.message(inside, if designing { "Designing an ink…" } else { INTRODUCTION });
        }
    }

    fn searching(&mut self, area: Rect, progress: &Progress) {
        let inside = self.text_panel(area, "Searching", false);
        let mut facts = vec![("Now", progress.stage.to_owned())];
        if !progress.note.is_empty() {
            facts.push(("Best so far", progress.note.clone()));
        }
        facts.push(("", "Esc stops, and keeps the best so far.".into()));
        self.lines(inside, self.facts(facts, inside.width));
    }

    fn request(&mut self, area: Rect) {
        let app = self.app;
        let [form, list] = Layout::vertical([Constraint::Length(4), Constraint::Fill(1)]).areas(area);
        let inside = self.text_panel(form, "Search for", false);
        let facts = [
            ("Size", format!("{} {}inks", app.size, if app.distinct { "distinct " } else { "" })),
            ("Objective", app.objective_text() + if app.proves { ", proved" } else { "" }),
        ];
        self.lines(inside, self.facts(facts, inside.width));

        let required = app.count_marked(Mark::Required);
        let excluded = app.count_marked(Mark::Excluded);
        let focused = app.optimise_focus == List::Inks;
        let inside = self.panel(list, &format!("{required} required, {excluded} excluded"), focused);
        let listed = app.listed();
        self.list(inside, List::Inks, listed.len(), focused, |row, style| {
            candidate_row(app, listed[row], inside.width, style)
        });
    }

    fn proposals(&mut self, area: Rect, proposals: &[Proposal]) {
        let app = self.app;
        let focused = app.optimise_focus == List::Proposals;
        let found = app.results.optimization.as_ref();
        let title = match found.and(app.searched_for.as_ref()) {
            Some(_) if app.search_is_stale() => "Stale results: from before an edit",
            Some(searched) if searched.request != app.request_key() => "Results of an earlier request",
            _ => "Results",
        };
        let inside = self.panel(area, title, focused);
        let objective = found.map(|found| found.sets[0].objective().0).filter(|heading| !heading.is_empty());
        let heading = format!(" {:<8}{:>10}{:>9}", "", "Volume", objective.unwrap_or("Change"));
        let rows = self.caption(inside, &heading);
        let most_inks = proposals.iter().map(|proposal| proposal.set().inks.len()).max().unwrap_or(0);
        self.list(rows, List::Proposals, proposals.len(), focused, |row, style| {
            proposal_row(app, &proposals[row], most_inks, rows.width, style)
        });
    }

    fn detail(&mut self, area: Rect, proposal: &Proposal) {
        let inside = self.text_panel(area, "This set: a adopts it, i tells all", false);
        let mut facts = vec![("Inks", proposal.set().names().join(", "))];
        match *proposal {
            Proposal::Ranked(0, found) => return self.winner(inside, found),
            Proposal::Designed(design) => return self.designed(inside, design),
            Proposal::Ranked(rank, found) => {
                let set = &found.sets[rank];
                facts.push(("Against #1", change_text(&found.sets[0].inks, &set.inks)));
                if let Some(spread) = set.order_spread {
                    facts.push(("By order", spread.text()));
                }
            }
            Proposal::Distinct(set, found) => {
                facts.push(("Against #1", change_text(&found.sets[0].inks, &set.inks)));
                facts.push(("Distinct", "the best set in which no ink serves only as strength".into()));
            }
            Proposal::WithBlack(set, found) => {
                facts.push(("Against #1", change_text(&found.sets[0].inks, &set.inks)));
                facts.push(("With a black", "the best set that has a black ink".into()));
            }
            Proposal::Size(step, found) => {
                let (step, candidates) = (&found.sizes[step], found.candidates);
                let of_all = |ceiling| ceiling_text(step.size, step.best.volume, candidates, ceiling, &[]);
                facts.extend(found.library_volume.map(|ceiling| ("Ceiling", of_all(ceiling))));
            }
        }
        self.lines(inside, self.facts(facts, inside.width));
    }

    fn winner(&mut self, area: Rect, found: &Optimization) {
        let facts = [found.alternatives(), found.winner_facts(), found.search_facts()].concat();
        let mut advice = self.warnings(&found.advice(), area.width);
        advice.extend(self.warnings(&found.warnings, area.width));
        let whole =
            [self.contributions_table(found, area.width), advice.clone(), self.facts(facts, area.width)];
        let rows: usize = whole.iter().map(|block| block.len() + 1).sum();
        let blocks = if area.width >= WINNER_TABLE_FROM_WIDTH && rows <= area.height.into() {
            whole
        } else {
            // In a small window, the names and what may change the choice matter most.
            let names = paragraph(&found.sets[0].inks.join(", "), area.width, Style::new());
            [names, self.warnings(&doubts(found), area.width), advice]
        };
        let gap = usize::from(area.height > CRAMPED_HEIGHT);
        let mut rest = area;
        for block in blocks.into_iter().filter(|block| !block.is_empty()) {
            rest = below(self.lines(rest, block), gap);
        }
    }

    fn contributions_table(&self, found: &Optimization, width: u16) -> Vec<Line<'static>> {
        /// The columns of the swatch, the loss and the spaces about them.
        const BESIDE_NAME: usize = 14;
        /// With more room than this after the loss, the hues share it with the substitute.
        const SUBSTITUTE_ABOVE: usize = 44;
        const HUES_WIDTH: usize = 25;
        let winner = &found.sets[0];
        let longest_name = winner.inks.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        let name_width = longest_name.clamp(3, usize::from(width / 3).max(3));
        let room = usize::from(width).saturating_sub(name_width + BESIDE_NAME);
        let hues_width = if room > SUBSTITUTE_ABOVE { HUES_WIDTH } else { room };
        let columns = |name: &str, loss: &str, hues: &str, substitute: &str| {
            format!(
                " {} {loss:>8}  {}{}",
                fitted(name, name_width),
                fitted(&shortened(hues, hues_width.saturating_sub(1)), hues_width),
                fitted(substitute, room - hues_width)
            )
        };
        let heading = format!("  {}", columns("Ink", "Without", "Lost at", "Substitute of like hue"));
        let mut lines = vec![Line::styled(heading, self.app.theme.quiet())];
        for (given, swatch) in found.contributions.iter().zip(swatches(self.app, &winner.set, 2)) {
            let loss = signed_percent(-given.loss_percent, 1);
            let substitute = given.substitute.as_ref().map(Substitute::text).unwrap_or_default();
            let text = columns(&given.ink, &loss, &given.hues.join(", "), &substitute);
            lines.push(Line::from(vec![swatch, text.into()]));
        }
        lines
    }

    fn designed(&mut self, area: Rect, design: &Design) {
        let Some((ink, made)) = design.ink.as_ref().zip(design.set.inks.last()) else { return };
        let theme = self.app.theme;
        let rest = self.block(area, self.facts(ink.facts(), area.width));
        let curves = [
            Curve { spectrum: &design.set.substrate.spectrum, style: theme.quiet(), marker: Marker::Braille },
            Curve { spectrum: &made.solid, style: theme.accent(), marker: Marker::Quadrant },
        ];
        let plot = Rect { width: rest.width.min(PLOT_WIDTH), height: rest.height.min(PLOT_HEIGHT), ..rest };
        self.reflectance(plot, &curves);
    }
}

/// A swatch for each ink of a proposal; one that the library lacks shows as a question mark.
fn swatches(app: &App, set: &InkSet, width: usize) -> Vec<Span<'static>> {
    let library = &app.document.library.inks;
    let swatch = |ink: &Ink| match library.iter().position(|held| held.name == ink.name) {
        Some(index) => app.theme.swatch(app.document.swatches[index].srgb, width),
        None => "?".repeat(width).into(),
    };
    set.inks.iter().map(swatch).collect()
}
