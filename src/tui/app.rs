//! The state of the workbench.

use super::dialog::Dialog;
use super::document::{Document, Opened};
use super::drawn::Drawn;
use super::terms::{List, Mark, Sort, Tab, Tone};
use super::theme::Theme;
use super::workers::{self, Owner, Workers};
use crate::color::{Lab, Space, chroma, hue_degrees};
use crate::error::{Error, Result};
use crate::format::ReadOptions;
use crate::model::{InkSet, Printing, Rules, Substrate, is_pattern, matches_pattern};
use crate::sorting::Sorting;
use crate::study::{
    Comparison, Design, Finalist, Gamut, KeptTable, MatchOptions, Matches, Objective, Optimization,
    OrderStudy, PatchList, PatchOptions, Picture, Proof, SideBySide, Sketch, Subject, Targets, Verification,
};
use crate::terminal::Depth;
use crate::wording::fold;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;

/// The fewest inks that a search is asked for: fewer span no volume.
pub(super) const LEAST_SIZE: usize = 3;
/// The size that is offered first.
pub(super) const USUAL_SIZE: usize = 8;

/// What the workbench opens with.
pub(crate) struct Start {
    pub library: InkSet,
    /// The inks that the user named, if any.
    pub picked: Option<InkSet>,
    pub sources: Vec<PathBuf>,
    pub space: Space,
    pub seed: u64,
    pub reading: ReadOptions,
}

pub(super) type Message = workers::Message<App>;
pub(super) type Post = workers::Post<App>;

/// Something from the optimiser's view that one key makes the current set.
pub(super) enum Proposal<'a> {
    Ranked(usize, &'a Optimization),
    Size(usize, &'a Optimization),
    /// The best set in which no ink serves only as strength.
    Distinct(&'a Finalist, &'a Optimization),
    WithBlack(&'a Finalist, &'a Optimization),
    Designed(&'a Design),
}

/// What has been computed for the current document. An edit clears what it outdates.
#[derive(Default)]
pub(super) struct Results {
    /// It stays on screen after an edit until its successor arrives.
    pub sketch: Option<Sketch>,
    pub no_volume: Option<String>,
    /// The volume before the last edit.
    pub volume_before: Option<f64>,
    pub gamut: Option<Arc<Gamut>>,
    pub gains: BTreeMap<usize, Option<f64>>,
    /// With the latest pin, and with all.
    pub comparison: Option<Comparison>,
    pub side_by_side: Option<SideBySide>,
    /// It outlasts edits, and is then marked as stale.
    pub optimization: Option<Optimization>,
    pub design: Option<Design>,
    pub order: Option<OrderStudy>,
    pub verification: Option<Verification>,
    pub patches: Option<Result<PatchList>>,
    pub matches: Option<Result<Matches>>,
}

/// What a search was run on, and asked for.
pub(super) struct Searched {
    pub library: Arc<InkSet>,
    pub space: Space,
    pub request: u64,
}

const FAILED: &str = "That did not work";

fn failure_lines(error: &Error) -> Vec<String> {
    vec![error.to_string(), "Your work is unchanged.".into()]
}

pub(super) struct App {
    pub document: Document,
    pub undo: Vec<Document>,
    pub redo: Vec<Document>,
    pub space: Space,
    pub seed: u64,
    pub reading: ReadOptions,
    /// Where the picker opens.
    pub folder: PathBuf,
    pub results: Results,
    pub workers: Workers<Self>,

    pub tab: Tab,
    pub dialog: Option<Dialog>,
    pub status: Option<(Tone, String)>,
    /// The ink under the cursor, by its place in the library.
    pub highlighted: usize,
    pub filter: String,
    pub typing_filter: bool,
    pub sort: Sort,

    /// The cursor of the gamut view. The solid turns with its hue.
    pub lightness: f64,
    pub hue: f64,
    pub tilt: f64,
    pub shows_solid: bool,
    /// The latest first.
    pub pins: Vec<Subject>,
    /// Those that have been shown.
    pub pin_warnings: Vec<String>,
    pub pin_is_new: bool,

    pub size: usize,
    pub objective: Objective,
    pub distinct: bool,
    pub proves: bool,
    pub kept_table: KeptTable,
    /// Other substrates that a set must serve too.
    pub also_on: Vec<Substrate>,
    /// Whether no set of the last search has been adopted, nor its report written.
    pub search_is_unused: bool,
    /// What the results on screen were searched for.
    pub searched_for: Option<Searched>,
    pub optimise_focus: List,
    pub proposal: usize,

    pub patch_options: PatchOptions,
    pub patch: usize,

    /// With none, the Match view starts on the ColorChecker.
    pub match_targets: Option<Targets>,
    /// The picture that was last shown, with its proof.
    pub proofed: Option<(Picture, std::sync::Arc<Proof>)>,
    pub match_options: MatchOptions,
    pub recipe: usize,

    pub theme: Theme,
    /// What the last frame put where.
    pub drawn: Drawn,
    /// From background jobs, until the user is not in a dialog or typing.
    pub waiting_notices: Vec<Dialog>,
    /// Set while quitting waits for a file to be written.
    pub quitting: bool,
    pub finished: bool,
}

/// A key that sorts colours round the hue circle. Greys have no hue, and go last, from light to dark.
fn hue_rank(Lab(lab): Lab) -> f64 {
    const GREY_BELOW_CHROMA: f64 = 10.0;
    /// Less any lightness, this is still beyond every hue.
    const AFTER_ALL_HUES: f64 = 500.0;
    /// The list starts this many degrees before 0°, so that the inks on both sides of it stay together.
    const LEAD: f64 = 20.0;
    let [lightness, ..] = lab;
    if chroma(lab) < GREY_BELOW_CHROMA {
        AFTER_ALL_HUES - lightness
    } else {
        (hue_degrees(lab) + LEAD) % 360.0
    }
}

impl Owner for App {
    fn workers(&mut self) -> &mut Workers<Self> {
        &mut self.workers
    }

    fn job_has_ended(&mut self, failure: Option<Error>) {
        if let Some(error) = failure {
            self.quitting = false;
            self.fail_in_background(&error);
        }
        self.finished |= self.quitting && !self.workers.is_writing();
    }
}

impl App {
    pub fn new(start: Start, depth: Depth, sender: Sender<Message>) -> Result<Self> {
        let Start { library, picked, sources, space, seed, reading } = start;
        let Opened { document, guessed } = Document::opened(library, picked.as_ref(), &sources, &reading)?;
        let mut app = Self {
            size: document.library.inks.len().clamp(LEAST_SIZE, USUAL_SIZE),
            document,
            undo: Vec::new(),
            redo: Vec::new(),
            space,
            seed,
            reading,
            folder: ".".into(),
            results: Results::default(),
            workers: Workers::new(sender),
            tab: Tab::Inks,
            dialog: None,
            status: None,
            highlighted: 0,
            filter: String::new(),
            typing_filter: false,
            sort: Sort::Library,
            lightness: 46.0,
            hue: 30.0,
            tilt: 20.0,
            shows_solid: false,
            pins: Vec::new(),
            pin_warnings: Vec::new(),
            pin_is_new: false,
            objective: Objective::Volume,
            distinct: false,
            proves: false,
            kept_table: KeptTable::default(),
            also_on: Vec::new(),
            search_is_unused: false,
            searched_for: None,
            optimise_focus: List::Inks,
            proposal: 0,
            patch_options: PatchOptions::default(),
            patch: 0,
            match_targets: None,
            proofed: None,
            match_options: MatchOptions::default(),
            recipe: 0,
            theme: Theme { depth },
            drawn: Drawn::default(),
            waiting_notices: Vec::new(),
            quitting: false,
            finished: false,
        };
        app.greet(guessed);
        Ok(app)
    }

    pub fn greet(&mut self, guessed: bool) {
        // A set file of the user's keeps its numbers, whatever it leaves unsaid.
        if self.document.library.is_premixed_by_default() && self.document.path().is_none() {
            let likely = self.document.library.kind_as_printed();
            let row = Printing::OF_INKS.iter().position(|&kind| kind == likely).unwrap_or(0);
            self.dialog = Some(Dialog::Printing { guessed, row });
            return;
        }
        let start = match (guessed, self.document.set().basis().modelled.is_empty()) {
            (true, _) => "The set starts with the inks nearest to CMYK.",
            (false, true) => "Space puts an ink in or out.",
            (false, false) => "o opens a file of your own inks.",
        };
        self.say(Tone::Plain, format!("{start} 3 searches for the best set."));
        self.tell(Tone::Warning, "Before you start", self.document.library.warnings());
    }

    /// Shows lines in full, unless a dialog is open, which keeps its place; then the first goes in the
    /// status line.
    pub fn tell(&mut self, tone: Tone, title: &'static str, lines: Vec<String>) {
        match (&self.dialog, lines.first()) {
            (_, None) => {}
            (None, _) => self.dialog = Some(Dialog::Notice { title, tone, lines, top: 0 }),
            (Some(_), Some(first)) => self.say(tone, first),
        }
    }

    /// For what a background job has to tell, which must not take the keys that are meant for something else.
    pub fn tell_when_free(&mut self, tone: Tone, title: &'static str, lines: Vec<String>) {
        self.waiting_notices.push(Dialog::Notice { title, tone, lines, top: 0 });
    }

    pub fn say(&mut self, tone: Tone, message: impl Into<String>) {
        self.status = Some((tone, message.into()));
    }

    pub fn fail(&mut self, error: &Error) {
        self.tell(Tone::Bad, FAILED, failure_lines(error));
    }

    pub fn fail_in_background(&mut self, error: &Error) {
        self.tell_when_free(Tone::Bad, FAILED, failure_lines(error));
    }

    /// The library's inks that pass the filter, in the order shown.
    pub fn listed(&self) -> Vec<usize> {
        let inks = &self.document.library.inks;
        let wanted = fold(&self.filter);
        let mut listed: Vec<usize> = (0..inks.len())
            .filter(|&ink| wanted.is_empty() || fold(&inks[ink].name).contains(&wanted))
            .collect();
        let hue = |ink: usize| hue_rank(self.document.swatches[ink].lab);
        let gain = |ink: usize| self.results.gains.get(&ink).copied().flatten().unwrap_or(0.0);
        match self.sort {
            Sort::Library => {}
            Sort::Hue => listed.sort_with(|&a, &b| hue(a).total_cmp(&hue(b))),
            Sort::Gain => listed.sort_with(|&a, &b| gain(b).total_cmp(&gain(a))),
            Sort::Name => listed.sort_by_cached_key(|&ink| fold(&inks[ink].name)),
        }
        listed
    }

    pub fn objective_text(&self) -> String {
        match &self.objective {
            Objective::Volume => "volume".into(),
            Objective::Coverage(Targets::Pointer, _) => "cover Pointer".into(),
            Objective::Coverage(Targets::ColorChecker, _) => "ColorChecker".into(),
            Objective::Coverage(Targets::Measured(file), _) => format!("cover {}", file.samples.len()),
            Objective::Coverage(Targets::Picture(_), _) => "cover a picture".into(),
            Objective::Spectral(targets) => format!("{} spectra", targets.spectra().len()),
        }
    }

    /// Everything that the next search would be asked. Targets count by all that they hold.
    pub fn request_key(&self) -> u64 {
        let Self { size, objective, distinct, proves, also_on, .. } = self;
        let mut hasher = DefaultHasher::new();
        format!("{size} {distinct} {proves} {also_on:?} {:?}", self.document.library.rules).hash(&mut hasher);
        std::mem::discriminant(objective).hash(&mut hasher);
        if let Objective::Coverage(targets, _) | Objective::Spectral(targets) = objective {
            std::mem::discriminant(targets).hash(&mut hasher);
            if let Targets::Picture(picture) = targets {
                picture
                    .palette()
                    .iter()
                    .for_each(|(lab, share)| (lab.0.map(f64::to_bits), share.to_bits()).hash(&mut hasher));
            }
            let samples = if let Targets::Measured(file) = targets { &file.samples[..] } else { &[] };
            for sample in samples {
                let numbers = sample
                    .lab
                    .iter()
                    .flat_map(|lab| lab.0)
                    .chain(sample.spectrum.iter().flat_map(|own| own.0));
                numbers.for_each(|number| number.to_bits().hash(&mut hasher));
                sample.columns.0.hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    /// What the rules say of an ink, by its name or by a pattern.
    pub fn mark_of(&self, name: &str) -> Option<Mark> {
        let Rules { require, exclude, .. } = &self.document.library.rules;
        let is_in = |list: &[String]| {
            list.iter().any(|rule| rule == name || is_pattern(rule) && matches_pattern(rule, name))
        };
        is_in(require).then_some(Mark::Required).or(is_in(exclude).then_some(Mark::Excluded))
    }

    /// Whether the inks or the settings have changed since the last search.
    pub fn search_is_stale(&self) -> bool {
        let is_current = |searched: &Searched| {
            searched.space == self.space && self.document.has_inks_of(&searched.library)
        };
        self.results.optimization.is_some() && !self.searched_for.as_ref().is_some_and(is_current)
    }

    pub fn proposals(&self) -> Vec<Proposal<'_>> {
        let mut proposals = Vec::new();
        if let Some(found) = &self.results.optimization {
            proposals.extend((0..found.sets.len()).map(|rank| Proposal::Ranked(rank, found)));
            proposals.extend(found.distinct.iter().map(|set| Proposal::Distinct(set, found)));
            proposals.extend(found.with_black.iter().map(|set| Proposal::WithBlack(set, found)));
            proposals.extend((0..found.sizes.len()).map(|step| Proposal::Size(step, found)));
        }
        if let Some(design) = &self.results.design {
            proposals.push(Proposal::Designed(design));
        }
        proposals
    }

    pub fn matches(&self) -> Option<&Matches> {
        self.results.matches.as_ref()?.as_ref().ok()
    }

    pub fn patch_list(&self) -> Option<&PatchList> {
        self.results.patches.as_ref()?.as_ref().ok()
    }
}

impl Proposal<'_> {
    pub fn set(&self) -> &InkSet {
        match self {
            Self::Ranked(rank, found) => &found.sets[*rank].set,
            Self::Size(step, found) => &found.sizes[*step].best.set,
            Self::Distinct(set, _) | Self::WithBlack(set, _) => &set.set,
            Self::Designed(design) => &design.set,
        }
    }

    pub fn volume(&self) -> f64 {
        match self {
            Self::Ranked(rank, found) => found.sets[*rank].volume,
            Self::Size(step, found) => found.sizes[*step].best.volume,
            Self::Distinct(set, _) | Self::WithBlack(set, _) => set.volume,
            Self::Designed(design) => design.volume,
        }
    }
}
